"""One `declcall`, whose constant is the pointer to the function that its operand calls."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...base.diagnostics import Diagnostic
from ...clang.findings import Direct, Findings, Indirect, NoCall, Observation
from ...clang.messages import Kind
from ...engine.attribution import Attribution
from ...engine.forms import Form
from ...engine.generate import digest
from ...engine.keys import USUAL_HINTS, Hints, written_arguments
from ...engine.probing import PENDING, Probes, evaluated, marked
from ...engine.reports import Reporter
from ...engine.search import Check, CheckUse, Request, State
from ...engine.selection import Selection
from ...engine.site import SUBSTITUTION_FAILURE, Site, Verdict
from ...engine.spelling import Speller, Style
from ...engine.unit import Unit
from ...pointers.goal import PointerGoal
from ...rewrite.plan import RUNTIME, Copy, Keep, Owned, Owner, Piece, Plan, Rewrite
from .confirmation.confirmation import Confirmation, confirmation_of
from .errors import doubts_of, errors_of
from .key import SiteKey
from .occurrence import Occurrence


class DeclcallSite(Site[Occurrence]):
    feature = noun = "declcall"

    def __init__(self, unit: Unit, occurrences: Sequence[Occurrence]) -> None:
        name = f"0x{digest(occurrences[0].identity)}"
        owners = [Owner(each.number, "value") for each in occurrences]
        super().__init__(unit, occurrences, Selection(unit, name, owners, None, self._confirmation))
        self.observations: list[Observation] = []
        self._findings = Findings()
        is_in_template = any(each.is_in_template for each in occurrences)
        self._key = SiteKey(USUAL_HINTS, is_guess=True) if is_in_template else None
        # Whether the probe has the call that the site is applied to, in place of the pointer.
        self.speculates = False
        # Whether the last pass changed what is proposed for it.
        self.has_moved = False
        self._captures = False
        self._is_in_generic_lambda = False

    @property
    def is_applied(self) -> bool:
        return len(self.occurrences) == 1 and self.first.application is not None

    @property
    def _is_resting(self) -> bool:
        """While others are mended, a site that is done is left out of the probe."""
        return self.speculates and not self.has_moved and self.state is State.VERIFIED

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        if not self._is_resting:
            before = self._progress(attribution)
            super().learn(findings, attribution)
            self.has_moved = self._progress(attribution) != before

    def _progress(self, attribution: Attribution) -> object:
        copies = sum(len(each.copies) for each in self.occurrences)
        forms = (self._key, self._captures, copies)
        return attribution.rejections, self.selection.lookup, self.selection.searches, forms

    @property
    def is_in_dispute(self) -> bool:
        """Whether the occurrences call different functions for one key."""
        if self.selection.lookup:
            return self.selection.lookup.conflict is not None
        targets = {each.target for each in self.observations}
        return len(targets) > 1 and not self.observations[0].is_dependent

    def observe(self, findings: Findings, attribution: Attribution) -> bool:
        self._findings = findings
        numbers = (each.number for each in self.occurrences)
        self.observations = [o for each in numbers for o in findings.observations.get(each, ())]
        self._is_in_generic_lambda |= any(o.is_instantiated_twice for o in self.observations)
        if self._learns_to_capture(attribution):
            return False
        key = self._key
        if key and key.is_guess and key.has_errors(self.occurrences, attribution):
            self._key = None
            return False
        if self._drops_parts(attribution) or not self.observations:
            return False
        if self.selection.lookup and key and not key.hints.is_call and self._call:
            self._key = SiteKey(Hints.of(self._seen.text, self._seen.operand, self._call))
            self.selection.start_lookup()
            return False
        return not self._seen.note_copies(self.observations[0].surroundings.references)

    @property
    def _call(self) -> Observation | None:
        """The first observation in which the operand is a call."""
        return next((o for o in self.observations if not isinstance(o.target, NoCall)), None)

    def _learns_to_capture(self, attribution: Attribution) -> bool:
        problems = (problem for each in self.occurrences for problem in each.errors(attribution))
        if self._captures or not any(each.is_a(Kind.CAPTURE_DEFAULT) for each in problems):
            return False
        self._captures = True
        return True

    def requests(self, attribution: Attribution) -> list[Request] | None:
        if self.is_in_dispute and not self.selection.lookup:
            return None
        is_fixed = not (self.selection.lookup or self.observations[0].is_dependent)
        if is_fixed and any(each.errors(attribution) for each in self.occurrences):
            return [Request(each, None) for each in self.observations]
        return [
            Request(each, self._goal(each, is_fixed), form) for each, form in self._with_forms()
        ]

    def _with_forms(self) -> Iterator[tuple[Observation, Form]]:
        # The text of a signature is mangled, so it is the same whatever the unit instantiates.
        is_free = self.is_evaluated and not self._is_in_signature
        for each in self.observations:
            is_instance = isinstance(each.target, Direct) and each.target.function.is_instance
            if is_free and each.is_immediate:
                yield each, Form.FUNCTION
            else:
                yield each, Form.TEMPLATE if is_free and is_instance else Form.VARIABLE

    def prepare_key(self, attribution: Attribution) -> bool:
        guess, seen = self._key, self._seen
        self._key = SiteKey(Hints.of(seen.text, seen.operand, self._call or self.observations[0]))
        self.first_uses = self.first_uses if self._was_guessed(guess) else {}
        return self._was_guessed(guess) and not self._drops_parts(attribution)

    def _was_guessed(self, guess: SiteKey | None) -> bool:
        first = self.observations[0]
        is_usable = first.is_dependent and first.key is not None and len(self.occurrences) == 1
        return bool(is_usable and guess and self._key and guess.reads_like(self._key, self.first))

    def _drops_parts(self, attribution: Attribution) -> bool:
        """The answers so far are void when the key changes."""
        key = self._key if self.selection.lookup else None
        if key and key.drop_bad_parts(self.occurrences, self._findings, attribution):
            self.selection.start_lookup()
            return True
        return False

    @property
    def _seen(self) -> Occurrence:
        return next(each for each in self.occurrences if each.number in self._findings.observations)

    def _goal(self, observation: Observation, in_place: bool) -> PointerGoal | None:
        """None if the paper makes the site ill-formed."""
        target, arguments = observation.target, self.unit.template_arguments
        if isinstance(target, NoCall) or (isinstance(target, Indirect) and self.is_evaluated):
            return None
        if isinstance(target, Direct) and target.function.is_null:
            return None
        is_argument = False
        if isinstance(target, Direct) and target.is_devirtualized:
            if any(each.is_template_argument for each in self.occurrences):
                arguments.add(target.function)
            is_argument = target.function in arguments
        callee = self.first.callee
        return PointerGoal(
            target,
            self.is_evaluated,
            is_argument,
            in_place,
            observation.surroundings.classes,
            written_arguments(observation.key or ()),
            len(callee.template_arguments or ()) if callee else 0,
        )

    @property
    def _is_in_signature(self) -> bool:
        """Whether the site's text is mangled, or must be the same in several declarations."""
        if len(self.occurrences) > 1:
            return True
        around = (each.surroundings for each in self.observations if each.is_instantiated)
        return self.first.may_be_in_signature and any(not each.is_in_function for each in around)

    def _confirmation(self, observation: Observation) -> Confirmation | None:
        if self._is_in_signature or not self.unit.confirms:
            return None
        key = self._key if self.selection.lookup else None
        return confirmation_of(self.unit, self.first, observation, key.hints if key else None)

    def contribute(self, plan: Plan) -> None:
        if self._is_resting and (application := self.first.application):
            pieces = application.speculated([], None)
            plan.rewrites.append(Rewrite(application.start, application.end, pieces))
            return
        search, use = self.selection.in_place, None
        if search and search.proposal:
            use = search.check_use = self._use_check(search.check)
        plan.need(use.supports if use else (), self.first.start)
        super().contribute(plan)
        is_repeated = plan.is_probe or self.selection.lookup or use
        for name in (name for each in self.occurrences for name in each.copies if is_repeated):
            pieces = [f"{RUNTIME}as_captured(", Keep(name.start, name.end), ")"]
            plan.rewrites.append(Rewrite(name.start, name.end, pieces))

    def _use_check(self, check: Check | None) -> CheckUse | None:
        if self._is_in_signature or not isinstance(check, Confirmation):
            return None
        before = self.unit.expanded.outline.before(self.first.start).offset
        speller = Speller(Style(local_names=True, expose=False))
        return check.use(before, [1] * len(check.subject.call.types), speller)

    def _check_in_place(self) -> list[Piece] | None:
        """The class whose instantiation holds the contest."""
        search = self.selection.in_place
        if not (search and search.check_use and isinstance(search.check, Confirmation)):
            return None
        types = (piece for part in search.check.subject.call.types for piece in (", ", *part))
        last = (f", {text}" for text in search.check_use.last_arguments)
        return [f"{search.check_use.template}<void", *types, *last, ">"]

    @property
    def _lookup_template(self) -> str:
        is_checked = any(search.check_use for search in self.selection.searches)
        return "checked" if is_checked else "answer"

    def probe(self, occurrence: Occurrence) -> Rewrite:
        number, name, key = occurrence.number, self.selection.name, self._key
        probes = Probes(number, self._captures)
        operand, owner = Owner(number, "operand"), Owner(number, "value")
        is_apart = self.unit.has_extensions
        if is_apart:  # Clang does not survive a tentative call in the parameter of a lambda.
            nested = Copy(*occurrence.inner, observed=True)
            probes.observe([Owned(operand, ["decltype(void((", nested, ")))"])])
        probes.seen(Copy(*occurrence.inner, observed=not is_apart), operand)
        value: list[Piece] = [PENDING]
        if pointer := self.selection.text_in_place:
            value = ["(", *occurrence.pointer(pointer), ")"]
            probes.lowered([Owned(owner, value)])
            if check := self._check_in_place():
                probes.checked([Owned(Owner(number, "check"), check)])
        elif not self.selection.lookup:
            probes.first_use(occurrence.validity(False))
        if key and not pointer:
            parts, void = key.parts(occurrence), self._delayed(["void"])
            probes.keyed(["void", *parts], key.call_types(occurrence))
            probes.first_use([*self._delayed(occurrence.validity(False)), *parts])
            if lookup := self.selection.lookup:
                value = self._looked_up(occurrence, "answer", parts, in_place=False)
                answer = [f"{RUNTIME}answer<{name}, ", *void, *parts, ">"]
                probes.answered(answer, ["void", *parts], lookup.form)
            if self._lookup_template == "checked":
                probes.checked([f"{RUNTIME}checked<{name}, ", *void, *parts, ">"])
        evaluation = None if occurrence.is_plainly_unevaluated else self.first.number
        if self.speculates and (call := occurrence.application):
            guess = Owner(number, "speculation")
            pieces = call.speculated(probes.reports(evaluation), guess)
            quiet = call.speculated([evaluated(evaluation)], guess)
            return Rewrite(call.start, call.end, pieces, quiet)
        pieces = probes.ahead_of([Owned(owner, value)], evaluation)
        return Rewrite(occurrence.start, occurrence.end, pieces, marked(value, evaluation))

    def _delayed(self, void: list[Piece]) -> list[Piece]:
        """Keeps a key dependent until the lambda around it is instantiated.

        A compiler may otherwise form it for the template around a generic lambda that is never
        called there. GCC keeps a closure type dependent, and Clang 19 only the function's name.
        """
        if not self._is_in_generic_lambda or self._is_in_signature:
            return void
        dependency = "[] {}" if self.unit.is_gcc else "__PRETTY_FUNCTION__"
        return [f"{RUNTIME}delayed<decltype({dependency}), ", *void, ">"]

    def _looked_up(
        self, occurrence: Occurrence, template: str, parts: Sequence[Piece], in_place: bool
    ) -> list[Piece]:
        lookup = self.selection.lookup
        access = (lookup.form if lookup else Form.VARIABLE).access
        validity = self._delayed(occurrence.validity(in_place))
        value = [f"{RUNTIME}{template}<{self.selection.name}, ", *validity, *parts, f">{access}"]
        is_folded = self.is_applied and self.is_evaluated and not self._is_in_signature
        return occurrence.looked_up(value, in_place, is_folded)

    def output(self, occurrence: Occurrence) -> Rewrite:
        span = (occurrence.start, occurrence.end)
        if text := self.selection.text_in_place:
            pointer = occurrence.pointer(text)
            pieces = occurrence.in_place(pointer, self._retention(occurrence))
            return Rewrite(*span, pieces, occurrence.in_place(pointer, None))
        if self.selection.lookup and self._key:
            parts = self._key.parts(occurrence)
        else:  # Nothing instantiates the site, so its key only has to stay dependent.
            parts = [", decltype([] {})"] if self.is_formed_early else []
        return Rewrite(*span, self._looked_up(occurrence, self._lookup_template, parts, True))

    def _retention(self, occurrence: Occurrence) -> list[Piece] | None:
        # A signature keeps only what substitution can fail in, since it is all mangled.
        can_fail = any(each.mentions_template_parameter for each in self.observations)
        if self._is_in_signature and not can_fail:
            return None
        has_side_effect = Owner(occurrence.number, "operand") in self._findings.side_effects
        return occurrence.retained(has_side_effect, self._check_in_place())

    def errors(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        return errors_of(self, attribution, reporter)

    def doubts(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        return doubts_of(self, attribution, reporter)

    def may_be_reached_unseen(self, attribution: Attribution) -> bool:
        """Whether code that Clang skipped could instantiate the site, or evaluate it."""
        if not self.observations:
            return not self.is_reached_unseen(attribution)
        is_unevaluated = all(each.is_plainly_unevaluated for each in self.occurrences)
        return self.observations[0].is_instantiated or not (self.is_evaluated or is_unevaluated)

    def is_reached_unseen(self, attribution: Attribution) -> bool:
        """Whether Clang got to the site and still made nothing of its operand."""
        owners = (Owner(each.number, "value") for each in self.occurrences)
        return not self.observations and any(map(attribution.of, owners))

    def verdicts(self) -> Iterator[Verdict]:
        is_keyed = self.selection.lookup is not None
        for search in self.selection.searches:
            expression, observation = search.expression, search.observation
            strategy = SUBSTITUTION_FAILURE
            if expression:
                strategy = f"look-up, {expression.strategy}" if is_keyed else expression.strategy
            key = observation.key if is_keyed else None
            yield Verdict(key, observation.target, strategy, search.check_use is not None)
