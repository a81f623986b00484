"""One call that is linked to a unified call introducer: [over.call.unified]."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from ...base.diagnostics import Location
from ...calls.bindings import (
    Binding,
    Refusal,
    is_class,
    plain_binding,
    redirected_binding,
    signature_of,
)
from ...calls.site import CallSite, Decision, Outcomes
from ...calls.text import ARGUMENT_DEPENDENT, CallText, Form, Operands, called
from ...clang.facts import TentativeCall, TentativeOwner
from ...clang.findings import Direct, NoCall, Note, Place
from ...clang.messages import Kind
from ...clang.model import Type, plain
from ...engine.attribution import Attribution
from ...engine.generate import digest
from ...engine.reports import instantiation_notes
from ...engine.search import Request, State
from ...engine.selection import Selection
from ...engine.unit import Unit
from ...rewrite.plan import Copy, Declaration, Piece, Plan
from ...syntax.lexer import one_line
from ...syntax.nodes import Call, Member, Name
from ...syntax.parser import parse_arguments
from . import UnifiedCall
from .ranking import SLOT, RankedCandidate, Ranking, Unrankable

_NOTHING_FOUND = (Kind.NO_MEMBER, Kind.UNDECLARED, Kind.NO_TEMPLATE, Kind.NO_MATCH)
_NO_MATCH = "no matching member or free function for the unified call to '{}'"
_UNRANKABLE = "cannot lower this unified call: cannot tell which '{}' is the best; call it directly"

_TAKES_THE_OBJECT = (
    "cannot lower this unified call: it picks a replaced call operator whose target takes the "
    "function object, and an argument could be converted or moved once more; leave out the dot"
)


class LinkedCall(CallText):
    def __init__(self, unit: Unit, node: Call) -> None:
        callee, nodes = node.callee, parse_arguments(node.arguments)
        self.has_dot = isinstance(callee, Member)
        if isinstance(callee, Member):
            super().__init__(unit, node, [callee.object, *nodes], callee.name, callee.arrow)
        else:
            assert isinstance(callee, Name)
            super().__init__(unit, node, nodes, callee, False)
        assert self.name
        self.identifier = one_line(self.text[self.name.identifier.start : self.name.identifier.end])

    def as_member(self, operands: Operands) -> list[Piece]:
        return called(["(", *operands[0], ").", *self.member_name()], operands[1:])

    def as_free(self, operands: Operands) -> list[Piece]:
        assert self.name
        start = self.name.start if self.name.qualifier else self.name.identifier.start
        return called([Copy(start, self.name.end)], operands)


class UnifiedCallSite(CallSite):
    feature = UnifiedCall.name
    first: LinkedCall

    def restart(self) -> None:
        super().restart()
        self._rankings = Selection(self.unit, f"0x{digest(self.selection.name)}")
        self._comparison_count = 0

    @property
    def _asks_the_arguments(self) -> bool:
        """Whether the name hides the lookup in the arguments' namespaces, which still applies."""
        link = self.first
        is_hidden = self.finds == "members" or (self.finds == "variable" and link.has_dot)
        return (
            is_hidden and link.identifier.isidentifier() and not (link.name and link.name.qualifier)
        )

    def forms(self, call: CallText) -> dict[str, Form]:
        assert isinstance(call, LinkedCall)
        forms: dict[str, Form] = {"member": call.as_member} if call.is_typed(0) else {}
        forms["free"] = call.as_free
        if self._asks_the_arguments:
            forms[ARGUMENT_DEPENDENT] = call.as_free
        return forms

    def callee(self, call: CallText) -> str:
        return self.first.identifier

    def tried(self, call: CallText) -> dict[str, list[Piece]]:
        closures, value = super().tried(call), self._rankings.value(["DeclcallKey..."])
        for number in range(self._comparison_count if value else 0):
            comparison = [f"decltype(::declcall_probe_nth<{number}>(", *(value or ()), "))::pick"]
            closures[SLOT.format(number)] = call.closure(
                SLOT.format(number), partial(called, comparison)
            )
        return closures

    def contribute(self, plan: Plan) -> None:
        super().contribute(plan)
        if plan.is_probe:
            self._rankings.contribute(plan, self.first.start)
        if plan.is_probe and self._asks_the_arguments:
            text = f"template <class> void {self.first.identifier}();"
            plan.preface[Declaration(text, ("namespace declcall_probe_shields",))] = None

    def prune(self) -> bool:
        return any([super().prune(), self._rankings.prune()])

    def decide(self, attribution: Attribution) -> list[Decision]:
        rankings = [
            Ranking(
                tuple(self._entries(call, tentative, outcomes)),
                tuple(call.operand_types(tentative)),
            )
            for call, tentative, outcomes in self.instances
        ]
        requests = [
            Request(instance.observation(NoCall("other")), ranking)
            for instance, ranking in zip(self.instances, rankings, strict=True)
            if ranking.comparisons
        ]
        self._rankings.learn(requests, self.first_uses, attribution)
        self._comparison_count = max(
            [self._comparison_count, *(len(ranking.comparisons) for ranking in rankings)]
        )
        return [
            self._decide(*each, ranking)
            for each, ranking in zip(self.instances, rankings, strict=True)
        ]

    def _entries(
        self, call: CallText, tentative: TentativeCall, outcomes: Outcomes
    ) -> Iterator[RankedCandidate]:
        first = next(iter(call.operand_types(tentative)), None)
        of = first and plain(first)
        has_members = of is not None and is_class(of)
        for form in self.forms(call):
            outcome = outcomes.get(form)
            if outcome is None or (form == "member" and not has_members):
                continue
            by_name = not isinstance(outcome.target, Direct) or outcome.target.by_name
            is_member = form == "member" or (form == "free" and self.finds == "members")
            for candidate in outcome.candidates:
                by_name &= (
                    not candidate.description.startswith("operator()")
                    or "(" in self.first.identifier
                )
                yield RankedCandidate(form, candidate, form == "member", by_name, is_member)

    def _decide(
        self, call: CallText, tentative: TentativeCall, outcomes: Outcomes, ranking: Ranking
    ) -> Decision:
        name, entries = self.first.identifier, ranking.entries
        if call.starts_with_pack and not tentative.operands[0] and len(call.nodes) > 1:
            return Refusal(
                "cannot lower a unified call that starts with an empty pack", is_soft=False
            )
        if not entries:
            free = outcomes.get("free")
            if free and free.type and not free.problems and free.target and not self.first.has_dot:
                return Binding("free", True, free.target, None)  # a conversion, or a built-in
            return self._no_match(outcomes)
        winner = entries[0] if len(entries) == 1 else None
        if ranking.comparisons:
            try:
                search = self._rankings.search_for(tentative.key)
                state = search.state if search else State.UNSEEN
                if state is State.REFUSED:
                    raise Unrankable
                slots = [SLOT.format(number) for number in range(len(ranking.comparisons))]
                if state is not State.VERIFIED or slots[-1] not in outcomes:
                    return None
                winner = ranking.winner(lambda number: outcomes[slots[number]])
            except Unrankable:
                return Refusal(_UNRANKABLE.format(name), _candidates(entries), is_soft=False)
        if winner is None:
            return Refusal(f"the unified call to '{name}' is ambiguous", _candidates(entries))
        return self._binding(call, tentative, outcomes, winner)

    def _binding(
        self, call: CallText, tentative: TentativeCall, outcomes: Outcomes, winner: RankedCandidate
    ) -> Decision:
        outcome, operands = outcomes[winner.form], call.operand_types(tentative)
        target = outcome.target
        # An error in the function's own body is the compiler's to report, or another site's.
        problems = [p for p in outcome.problems if isinstance(p.place.owner, TentativeOwner)]
        if target is None or problems:
            return Refusal(problems[0].message, problems[0].notes) if problems else None
        is_object = not (isinstance(target, Direct) and target.by_name)
        if isinstance(target, Direct) and target.function.redirection and not self.is_pointed_to:
            if not is_object:
                return redirected_binding(winner.form, target, operands, winner.has_object)
            if found := _past_function_object(winner, target, operands, self.is_evaluated):
                return found
        is_variable = is_object and winner.form == "free"
        binding = plain_binding(
            "variable" if is_variable else winner.form,
            target,
            operands,
            winner.has_object,
            is_object,
        )
        is_written = winner.form != ARGUMENT_DEPENDENT and not (
            winner.has_object and call.starts_with_pack
        )
        # The variable is an overload set, whose call operator would forward.
        is_written &= is_object or winner.form != "free" or self.finds != "variable"
        return binding if is_written else binding.unwritten()

    def _no_match(self, outcomes: Outcomes) -> Refusal:
        notes, link = [], self.first
        untyped = (node for index, node in enumerate(link.nodes) if not link.is_typed(index))
        self.unit.unmatched_operands.update(node.start for node in untyped)
        for form in self.forms(self.first):
            for problem in outcomes[form].problems[:1] if form in outcomes else ():
                if not problem.is_a(*_NOTHING_FOUND):
                    notes.append(
                        Note(f"as a {form} call: {problem.message}", Place(self.first.start))
                    )
                notes += [
                    note for note in problem.notes if note not in instantiation_notes(problem)
                ]
        return Refusal(_NO_MATCH.format(link.identifier), tuple(notes))


def _past_function_object(
    winner: RankedCandidate, target: Direct, operands: Sequence[Type | None], is_evaluated: bool
) -> Decision:
    """For a variable or a data member whose call operator is a replacement function.

    None if the call can be left to the forwarder.
    """
    given = operands if winner.has_object else [None, *operands]
    binding = redirected_binding(winner.form, target, given, True)
    if isinstance(binding, Refusal):
        return binding
    if binding.skips and winner.has_object:
        return binding
    if binding.skips:
        parameters = (binding.parameters or ())[1:]
        return replace(binding, parameters=parameters, operands=tuple(operands), skips=0)
    # The target takes the function object, which is none of the operands.
    function, signature = target.function, signature_of(target.function.pointer_type)
    assert signature
    own = function.type.parameters[function.kind == "explicit object" :]
    is_alike = own == signature.parameters[not binding.is_member :]
    by_value = (*function.type.parameters, *signature.parameters)
    if is_evaluated and (not is_alike or any(map(is_class, by_value))):
        return Refusal(_TAKES_THE_OBJECT, is_soft=False)
    return None


def _candidates(entries: Sequence[RankedCandidate]) -> tuple[Note, ...]:
    def place(at: int | Location | None) -> Place:
        return Place(at) if isinstance(at, int) else Place(None, at)

    return tuple(
        Note(
            f"candidate {'member' if each.is_member else 'function'}: {each.candidate.description}",
            place(each.candidate.declared_at),
        )
        for each in entries
    )
