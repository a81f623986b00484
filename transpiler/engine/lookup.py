"""The answers of a site whose constant depends on the instantiation."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ..clang.findings import FirstUse, Key, Observation, Problem, Target
from ..clang.messages import is_about_answer
from ..rewrite.plan import Declaration, Plan, Support
from ..source.standard import CXX20
from ..syntax.literals import string_literal
from .answer import Answer, Specialization
from .attribution import Attribution
from .classes import tag
from .forms import PARAMETER, Form
from .generate import digest, render
from .goals import TYPE_ONLY, Expression
from .search import Check, Request
from .unit import Unit

CheckMaker = Callable[[Observation], Check | None]


@dataclass
class _Distinction:
    """The constraints that tell an answer from others with the same pattern, and what they need."""

    answer: Answer
    proposal: Specialization
    conditions: tuple[str, ...] = ()
    tags: list[Support] = field(default_factory=list)
    # The conditions of the answers that are more constrained, and so take precedence.
    yields_to: list[tuple[str, ...]] = field(default_factory=list)

    @property
    def constraint(self) -> str:
        """No two are met at once, since nothing else would order the specializations."""
        exclusions = (f"(!({' && '.join(each)}))" for each in self.yields_to)
        return " && ".join((*self.conditions, *exclusions))


class Lookup:
    def __init__(self, unit: Unit, name: str, site: int | None = None) -> None:
        """`site` is given if the key may depend on values only, as `decltype((N))` does.

        Clang waits for an instantiation then, and GCC does not, so a lone key is answered early.
        """
        self._unit = unit
        self._name = name
        self._site = site
        self.answers: dict[Key, Answer] = {}
        # Two functions that the site calls for one key.
        self.conflict: tuple[Target, Target] | None = None
        # Whether the next plan is to have the checks of the answers.
        self.holds_checks = True
        # The text of a site in a module has one form for the answers of all importers.
        self.least_form = Form.VARIABLE

    @property
    def form(self) -> Form:
        return max([self.least_form, *(each.form for each in self.answers.values())])

    def learn(
        self,
        requests: Sequence[Request],
        uses: Mapping[Key, FirstUse],
        attribution: Attribution,
        make_check: CheckMaker,
    ) -> None:
        by_key: defaultdict[Key, list[Request]] = defaultdict(list)
        for request in requests:
            if (key := request.observation.key) is not None and key in uses:
                by_key[key].append(request)
        has_new_key = not by_key.keys() <= self.answers.keys()
        self.conflict = None
        for each in self.answers.values():
            each.is_live = each.key in by_key
            if not each.is_live:
                each.learn_unobserved(attribution)
        for key, alike in by_key.items():
            observations = [request.observation for request in alike]
            first = observations[0]
            if other := next((each for each in observations if each.target != first.target), None):
                self.conflict = (first.target, other.target)
            answer, use = self.answers.get(key), uses[key]
            if answer is not None and use.offset > answer.use.offset:
                use = answer.use
            if answer is None or not answer.serves(alike[0]):
                site = self._site if len(by_key) == 1 else None
                self.answers[key] = Answer(self._unit, alike[0], use, site, make_check(first))
                continue
            answer.use = use
            # Until a new key has its own answer, it may match another's wildcards and fail there.
            if not other and not (has_new_key and answer.proposal and answer.proposal.wildcards):
                answer.learn(observations, attribution)

    def prune(self) -> bool:
        """Drops what only an earlier pass instantiated, when some site had no answer yet."""
        count = len(self.answers)
        self.answers = {key: answer for key, answer in self.answers.items() if answer.is_live}
        return len(self.answers) < count

    def is_missing(self, use: FirstUse, problem: Problem) -> bool:
        """Whether the error is that the answer for that key has no value."""
        return is_about_answer(problem.message, int(self._name, 16), use.printed)

    def contribute(self, plan: Plan, site: int) -> None:
        """A key that has no answer of its own gets an error that names the site."""
        where = self._unit.outside.where(site)
        message = f"declcall-lower did not see this instantiation of the site at {where}"
        message += self._unit.unseen_because
        literal = None if plan.is_probe else string_literal(message)
        text = render("engine/unanswered", site=self._name, message=literal)
        # In a view it would have clangd parse all headers anew whenever the site changes its line.
        if plan.is_probe or not self._unit.is_for_view:
            plan.preface[Declaration(text)] = None
        plan.looked_up.add(site)
        self.declare_answers(plan)

    def declare_answers(self, plan: Plan) -> None:
        by_pattern: defaultdict[tuple[str, ...], list[_Distinction]] = defaultdict(list)
        for answer in self.answers.values():
            if answer.proposal:
                by_pattern[answer.proposal.pattern].append(_Distinction(answer, answer.proposal))
        form = self.form
        for alike in by_pattern.values():
            self._tell_apart(alike)
            checks: defaultdict[tuple[str, ...], set[str | None]] = defaultdict(set)
            for each in alike:
                check = each.answer.spell_check() if self.holds_checks else None
                checks[each.conditions].add(check)
            for each in alike:
                # Answers that share a specialization can have a check only if it is the same one.
                check, *others = checks[each.conditions]
                self._declare(plan, each, form, None if others else check)

    def _declare(
        self, plan: Plan, distinction: _Distinction, form: Form, check: str | None
    ) -> None:
        answer, proposal = distinction.answer, distinction.proposal
        expression = proposal.expression
        text = render(
            "engine/answer",
            site=self._name,
            wildcards=[name for _, name in proposal.wildcards],
            constraint=distinction.constraint,
            has_concepts=self._unit.standard >= CXX20,
            key=proposal.pattern,
            constant=expression and expression.text,
            is_type_only=expression is not None and expression.strategy == TYPE_ONLY,
            form=form,
            waits=answer.form is not Form.VARIABLE,
            check=check,
        )
        answer.declaration = Declaration(text)
        answer.supports = [*proposal.supports, *distinction.tags]
        use = answer.check_use if check else None
        if self.holds_checks:
            answer.check_use = use
        needed = [*answer.supports, *(use.supports if use else ()), answer.declaration]
        plan.need(needed, answer.place, answer.rank)

    def _tell_apart(self, alike: Sequence[_Distinction]) -> None:
        """Adds as few constraints as leave no two answers in dispute."""
        for constrain in (self._by_tag, _by_size, _by_validity):
            members: defaultdict[tuple[str, ...], set[Expression | None]] = defaultdict(set)
            for each in alike:
                members[each.conditions].add(each.proposal.expression)
            for each in [each for each in alike if len(members[each.conditions]) > 1]:
                constrain(each)
        distinct = dict.fromkeys(each.conditions for each in alike)
        for each in alike:
            each.yields_to = [other for other in distinct if set(each.conditions) < set(other)]

    def _by_tag(self, distinction: _Distinction) -> None:
        for of, name in distinction.proposal.wildcards:
            if found := tag(self._unit, of):
                distinction.conditions += (f"tagged<{name}, {found.name}>",)
                distinction.tags.append(found.change)


def _by_size(distinction: _Distinction) -> None:
    sized = ((name, of.size) for of, name in distinction.proposal.wildcards if of.size > 0)
    distinction.conditions += tuple(f"(sizeof({name}) == {size})" for name, size in sized)


def _by_validity(distinction: _Distinction) -> None:
    if expression := distinction.proposal.expression:
        text = expression.text.replace(f"<{PARAMETER}, ", "<void, ")
        names = [name for _, name in distinction.proposal.wildcards]
        trait = f"is_valid_{digest(text, names)}"
        declaration = render("engine/validity", trait=trait, wildcards=names, expression=text)
        distinction.conditions += (f"{trait}<{', '.join(['void', *names])}>",)
        distinction.tags.append(Declaration(declaration))
