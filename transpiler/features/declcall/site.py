"""One `declcall`, whose constant is the pointer to the function that its operand calls."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...base.diagnostics import Diagnostic
from ...clang.findings import Direct, Findings, Indirect, Key, NoCall, Observation, Target
from ...clang.messages import Kind
from ...engine.attribution import Attribution
from ...engine.forms import Form, is_templated
from ...engine.generate import digest
from ...engine.keys import USUAL_HINTS, Hints, written_arguments
from ...engine.reports import Reporter
from ...engine.search import Check, CheckUse, Request, State
from ...engine.selection import Selection
from ...engine.site import SUBSTITUTION_FAILURE, Site, Verdict
from ...engine.spelling import Speller, Style
from ...engine.unit import Unit
from ...pointers.goal import PointerGoal
from ...pointers.literals import string_of
from ...rewrite.plan import RUNTIME, Keep, Owner, Plan, Rewrite
from .confirmation.confirmation import Confirmation, confirmation_of
from .errors import doubts_of, errors_of
from .exported import hints_from_text, least_form
from .exposure import INTERNAL_CALLEE, has_internal_type, names_internal_function
from .key import SiteKey
from .occurrence import Occurrence
from .pace import recalled
from .text import output_of, parameter_names, probe_of


class DeclcallSite(Site[Occurrence]):
    feature = noun = "declcall"

    def __init__(self, unit: Unit, occurrences: Sequence[Occurrence]) -> None:
        name = f"0x{digest(occurrences[0].identity)}"
        owners = [Owner(each.number, "value") for each in occurrences]
        super().__init__(unit, occurrences, Selection(unit, name, owners, None, self._confirmation))
        self.observations: list[Observation] = []
        self._findings = Findings()
        is_in_template = any(each.is_in_template for each in occurrences)
        self.key = SiteKey(USUAL_HINTS, is_guess=True) if is_in_template else None
        # Whether the probe has the call that the site is applied to, in place of the pointer.
        self.speculates = False
        # Whether the probe leaves out what earlier passes have shown of the site.
        self.is_brief = False
        self.puts_off_contests = False
        self.keeps_contests = False
        # Whether the last pass changed what is proposed for it.
        self.has_moved = False
        # Whether it showed another function than the pass before, where a guess had steered it.
        self.was_misled = False
        self.captures = False
        self.is_in_generic_lambda = False
        # One observation for each key, once the key has its final form.
        self._known: list[Observation] = []
        self._has_surprised = False

    @property
    def is_applied(self) -> bool:
        return len(self.occurrences) == 1 and self.first.application is not None

    @property
    def is_recalled(self) -> bool:
        """Whether the probe asks only for the answers of the keys that are known."""
        return self.is_brief and self.is_applied and bool(self._known)

    @property
    def _is_done(self) -> bool:
        return not self.has_moved and self.state is State.VERIFIED

    @property
    def holds_contests(self) -> bool:
        """Whether the probe has them. A contest that has passed needs no second try."""
        has_passed = self.is_brief and self._is_done and not self.keeps_contests
        return not (self.puts_off_contests or has_passed)

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        if not (self.speculates and self._is_done):
            before, targets = self._progress(attribution), self._targets
            super().learn(findings, attribution)
            self.has_moved = self.puts_off_contests or self._progress(attribution) != before
            self.was_misled = any(
                targets.get(key, target) != target for key, target in self._targets.items()
            )
            if not self._known and not self._has_surprised and not self.first.errors(attribution):
                self._remember()

    def open_to_importers(self) -> bool:
        """Gives a key to a site that only importers instantiate. Returns whether it changed."""
        # A template need not have the keyword, and only an error hides a site outside of one.
        if self.observations or (
            self._findings.problems and not self.first.is_in_template and not self.selection.lookup
        ):
            return False
        if not self.selection.lookup:
            self.key = SiteKey(hints_from_text(self.unit, self.first))
            self.selection.start_lookup()
            return True
        was_delayed = self.is_in_generic_lambda
        self.is_in_generic_lambda |= self.is_formed_early  # It keeps the key dependent.
        return self.is_in_generic_lambda != was_delayed

    def avoid_rivals(self, attribution: Attribution) -> None:
        """Learns from what the other sites have met in this pass."""
        for search in self.selection.searches:
            while search.avoid_rivals(self.unit, attribution):
                self.has_moved = True

    @property
    def _targets(self) -> dict[Key | None, Target]:
        searches = self.selection.searches
        is_keyed = self.selection.lookup is not None
        return {s.observation.key if is_keyed else None: s.observation.target for s in searches}

    def _progress(self, attribution: Attribution) -> object:
        copies = sum(len(each.copies) + len(each.function_names) for each in self.occurrences)
        forms = (self.key, self.captures, copies, self._has_surprised)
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
        if self.is_recalled:
            return self._recall(findings, attribution)
        self._known = []
        numbers = (each.number for each in self.occurrences)
        self.observations = [o for each in numbers for o in findings.observations.get(each, ())]
        self.is_in_generic_lambda |= any(o.is_instantiated_twice for o in self.observations)
        if self._learns_to_capture(attribution):
            return False
        if not self.observations:
            self.selection.learn_unobserved(attribution)
        key = self.key
        if key and key.is_guess and key.has_errors(self.occurrences, attribution):
            self.key = None
            return False
        if self._drops_parts(attribution) or not self.observations:
            return False
        if self.selection.lookup and key and not key.hints.is_call and self._call:
            self.key = SiteKey(Hints.of(self._seen.text, self._seen.operand, self._call))
            self.selection.start_lookup()
            return False
        around, seen = self.observations[0].surroundings, self._seen
        has_copies = seen.note_copies(around.references)
        return not (seen.note_function_name(around.function_name) or has_copies)

    def _recall(self, findings: Findings, attribution: Attribution) -> bool:
        """A new key, or an error that no answer explains, has the operand observed again."""
        found = recalled(self._known, findings, self.first.number)
        owners = (Owner(self.first.number, role) for role in ("value", "report"))
        if found is None or (self._is_done and any(map(attribution.of, owners))):
            self._known, self._has_surprised = [], True
            return False
        self.observations = found
        return bool(found)

    def _remember(self) -> None:
        lookup = self.selection.lookup
        if (
            lookup
            and not lookup.conflict
            and all(o.key in lookup.answers for o in self.observations)
        ):
            self._known = list({each.key: each for each in self.observations}.values())

    @property
    def _call(self) -> Observation | None:
        """The first observation in which the operand is a call."""
        return next((o for o in self.observations if not isinstance(o.target, NoCall)), None)

    def _learns_to_capture(self, attribution: Attribution) -> bool:
        problems = (problem for each in self.occurrences for problem in each.errors(attribution))
        if self.captures or not any(each.is_a(Kind.CAPTURE_DEFAULT) for each in problems):
            return False
        self.captures = True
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
        is_free = self.is_evaluated and not self.is_in_signature
        for each in self.observations:
            target = each.target
            # GCC does not take the member of a shim for a pointer to member in a dependent cast.
            is_plain = isinstance(target, Direct) and not target.is_devirtualized
            is_instance = is_plain and isinstance(target, Direct) and is_templated(target.function)
            if is_free and each.is_immediate:
                yield each, Form.FUNCTION
            else:
                yield each, Form.TEMPLATE if is_free and is_instance else Form.VARIABLE

    def prepare_key(self, attribution: Attribution) -> bool:
        guess, seen = self.key, self._seen
        self.key = SiteKey(Hints.of(seen.text, seen.operand, self._call or self.observations[0]))
        self.first_uses = self.first_uses if self._was_guessed(guess) else {}
        return self._was_guessed(guess) and not self._drops_parts(attribution)

    def _was_guessed(self, guess: SiteKey | None) -> bool:
        first = self.observations[0]
        is_usable = first.is_dependent and first.key is not None and len(self.occurrences) == 1
        return bool(is_usable and guess and self.key and guess.reads_like(self.key, self.first))

    def _drops_parts(self, attribution: Attribution) -> bool:
        """The answers so far are void when the key changes."""
        key = self.key if self.selection.lookup else None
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
            string_of(self.first.text, *self.first.inner),
            self.is_in_signature,
        )

    @property
    def is_in_signature(self) -> bool:
        """Whether the site's text is mangled, or must be the same in several declarations."""
        if len(self.occurrences) > 1:
            return True
        around = (each.surroundings for each in self.observations if each.is_instantiated)
        return self.first.may_be_in_signature and any(not each.is_in_function for each in around)

    @property
    def _is_exposed(self) -> bool:
        return self.unit.is_gcc and self.unit.expanded.modules.is_importable

    @property
    def _may_call_internal(self) -> bool:
        return names_internal_function(self.unit.expanded, self.first)

    def _confirmation(self, observation: Observation) -> Confirmation | None:
        if self.is_in_signature or not self.unit.confirms:
            return None
        if self._is_exposed and (self._may_call_internal or has_internal_type(observation)):
            return None
        key = self.key if self.selection.lookup else None
        return confirmation_of(self.unit, self.first, observation, key.hints if key else None)

    def contribute(self, plan: Plan) -> None:
        # While others are mended, a site that is done is left out of the probe.
        if self.speculates and self._is_done and (application := self.first.application):
            pieces = application.speculated([], None)
            plan.rewrites.append(Rewrite(application.start, application.end, pieces))
            return
        search, use = self.selection.in_place, None
        if search and search.proposal:
            use = search.check_use = self._use_check(search.check)
        holds_contests = self.holds_contests or not plan.is_probe
        plan.need(use.supports if use and holds_contests else (), self.first.start)
        if self.selection.lookup:
            self.selection.lookup.holds_checks = holds_contests
            self.selection.lookup.least_form = least_form(self)
        super().contribute(plan)
        plan.need(parameter_names(self, plan.is_probe), self.first.start)
        if plan.is_probe:
            plan.rewrites += (name for each in self.occurrences for name in each.function_names)
        is_repeated = plan.is_probe or self.selection.lookup or use
        for name in (name for each in self.occurrences for name in each.copies if is_repeated):
            pieces = [f"{RUNTIME}as_captured(", Keep(name.start, name.end), ")"]
            plan.rewrites.append(Rewrite(name.start, name.end, pieces))

    def _use_check(self, check: Check | None) -> CheckUse | None:
        if self.is_in_signature or not isinstance(check, Confirmation):
            return None
        before = self.unit.expanded.outline.before(self.first.start).offset
        speller = Speller(Style(local_names=True, expose=False))
        return check.use(before, [1] * len(check.subject.call.types), speller)

    def has_side_effect(self, occurrence: Occurrence) -> bool:
        return Owner(occurrence.number, "operand") in self._findings.side_effects

    def probe(self, occurrence: Occurrence) -> Rewrite:
        return probe_of(self, occurrence)

    def output(self, occurrence: Occurrence) -> Rewrite:
        return output_of(self, occurrence)

    def errors(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        yield from errors_of(self, attribution, reporter)
        for each in self.observations if self._is_exposed and self.selection.lookup else ():
            function = each.target.function if isinstance(each.target, Direct) else None
            if (
                function
                and "internal" in function.specifiers
                and self._may_call_internal
                and not has_internal_type(each)
            ):
                yield reporter.error(self.first.start, INTERNAL_CALLEE.format(function.name))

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
