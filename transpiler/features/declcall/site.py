"""Works a site toward its lowering, pass by pass.

A site in a function template's signature recurs in each declaration of it. All must be lowered
alike, though clang instantiates only one, so they share a site.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Sequence
from functools import cached_property

from ...base.diagnostics import Diagnostic
from ...base.results import Resolution
from ...clang.findings import Direct, Findings, Indirect, NoCall, Observation, Problem, Target
from ...engine.attribution import Attribution
from ...engine.disagreements import Reliance
from ...engine.generate import digest
from ...engine.goals import PointerGoal, Unit, is_confirmed
from ...engine.in_place import InPlace
from ...engine.keys import USUAL_HINTS, Hints, written_arguments
from ...engine.lookup import HEADERS, Lookup, is_about
from ...engine.probing import PENDING, Probes, marked
from ...engine.reports import Reporter, as_note, instantiation_notes
from ...engine.spelling import Speller, Style, describe
from ...rewrite.plan import RUNTIME, Copy, Header, Keep, Owned, Piece, Plan, Rewrite
from ...syntax.lexer import readable, string_literal
from . import messages
from .confirmation.confirmation import Confirmation, Use, can_be_confirmed
from .confirmation.contest import Subject
from .occurrence import Occurrence


class DeclcallSite:
    def __init__(self, unit: Unit, sites: Sequence[Occurrence]) -> None:
        self.unit = unit
        self.sites = sites
        self.observations: list[Observation] = []
        self.is_in_dispute = False
        self._is_evaluated = False
        self._is_formed_early = False
        self._guesses_key = any(site.is_in_template for site in sites)
        self._in_place: InPlace | None = None
        self._lookup: tuple[Lookup, Hints] | None = None
        self._dropped: set[int] = set()
        # The contest of a site that is lowered in place, and the check that the last plan made.
        self._confirmation: Confirmation | None = None
        self._check: Use | None = None
        self._side_effects: Collection[Hashable] = ()

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        sites = self.sites
        self.observations = [
            s for site in sites for s in findings.observations.get(site.number, ())
        ]
        self._side_effects = findings.side_effects
        self._is_evaluated |= sites[0].number in findings.evaluated
        self._is_formed_early = any(site.number in findings.first_uses for site in sites)
        if self._guesses_key and not self._lookup:
            parts = (p for site in sites for p in site.key_parts(USUAL_HINTS, ()))
            if any(attribution.of(part.owner) for part in parts if isinstance(part, Owned)):
                self._guesses_key = False
                return
        if self._drop_bad_parts(findings, attribution) or not self.observations:
            return
        seen = next(site for site in sites if site.number in findings.observations)
        first, had_value = self.observations[0], self._in_place is not None
        if seen.note_copies(first.surroundings.references):
            return
        if self._lookup:
            lookup = self._lookup[0]
            uses = {
                k: v for s in sites[::-1] for k, v in findings.first_uses.get(s.number, {}).items()
            }
            lookup.learn(self.observations, uses, self._ask, attribution, self._confirm)
            self.is_in_dispute = lookup.conflict is not None
        elif any(s.target != first.target for s in self.observations) and not first.is_dependent:
            self.is_in_dispute = True
        elif first.is_dependent or not self._learn_in_place(attribution):
            self._in_place = self._confirmation = None
            hints = Hints.of(seen.text, seen.operand, first)
            self._lookup = Lookup(self.unit, self._name), hints
            was_guessed = self._guesses_key and not had_value and len(sites) == 1
            usual, own = (
                (seen.key_parts(each, ()), self._call_types(seen, each))
                for each in (USUAL_HINTS, hints)
            )
            if was_guessed and usual == own:
                self.learn(findings, attribution)

    def _learn_in_place(self, attribution: Attribution) -> bool:
        """Whether there is still hope of it."""
        goal, current = self._ask(self.observations[0]), self._in_place
        if goal is None or any(self._errors_in(site, attribution) for site in self.sites):
            self._in_place = self._confirmation = None
            return True
        if current is None or current.goal != goal:
            current = self._in_place = InPlace(self.unit, goal)
            self._confirmation = self._confirm(self.observations[0])
        elif attempt := current.attempt:
            failed = any(
                attribution.of((site.number, "value"), attempt.supports) for site in self.sites
            )
            if failed or not is_confirmed(goal, attempt.expression, self.observations):
                attribution.has_rejected = True
                current.advance()
            if self._confirmation:
                self._confirmation.judge(attribution)
        return current.attempt is not None

    def _drop_bad_parts(self, findings: Findings, attribution: Attribution) -> bool:
        """A part that fails, or warns, outside any instantiation does not depend on one."""
        if not self._lookup:
            return False
        hints, before = self._lookup[1], len(self._dropped)
        for site in self.sites:
            for part in site.key_parts(hints, self._dropped):
                assert isinstance(part, Owned) and isinstance(part.owner, tuple)
                errors = [p for p in attribution.of(part.owner) if not instantiation_notes(p)]
                if part.owner in findings.side_effects or (
                    errors and not self._errors_in(site, attribution)
                ):
                    self._dropped.add(part.owner[2])
        if len(self._dropped) > before:
            self._lookup = Lookup(self.unit, self._name), hints
        return len(self._dropped) > before

    def _ask(self, observation: Observation) -> PointerGoal | None:
        target = observation.target
        if isinstance(target, NoCall) or (isinstance(target, Indirect) and self._is_evaluated):
            return None
        if isinstance(target, Direct) and target.function.is_null:
            return None
        is_argument = False
        if isinstance(target, Direct) and target.is_devirtualized:
            if any(site.is_template_argument for site in self.sites):
                self.unit.template_arguments.add(target.function)
            is_argument = target.function in self.unit.template_arguments
        classes, written = (
            observation.surroundings.classes,
            written_arguments(observation.key or ()),
        )
        callee = self.sites[0].callee
        count = len(callee.template_arguments or ()) if callee else 0
        return PointerGoal(
            target, self._is_evaluated, is_argument, not self._lookup, classes, written, count
        )

    @property
    def _is_in_signature(self) -> bool:
        """Whether the site's text is mangled, or must be the same in several declarations."""
        if len(self.sites) > 1:
            return True
        around = (s.surroundings for s in self.observations if s.is_instantiated)
        return self.sites[0].may_be_in_signature and any(not a.is_in_function for a in around)

    def _confirm(self, observation: Observation) -> Confirmation | None:
        site, target = self.sites[0], observation.target
        if self._is_in_signature or not (self.unit.confirms and isinstance(target, Direct)):
            return None
        hints = self._lookup[1] if self._lookup else Hints.of(site.text, site.operand, observation)
        call = site.repeated_call(hints)
        if call is None or not can_be_confirmed(call, observation):
            return None
        written = None
        if call.name and call.name.template_arguments is not None:
            count = len(call.name.template_arguments)
            written = (
                written_arguments(observation.key or ())
                or (target.function.arguments or ())[:count]
            )
            if len(written) < count and not self._lookup:
                return None
        where = self.unit.where(site.start)
        message = string_literal(messages.UNCONFIRMED.format(where))
        namespace, identity = observation.surroundings.namespace, site.identity
        subject = Subject(call, target, written, namespace, identity, message)
        owner = None if self._lookup else (site.number, "check")
        return Confirmation(subject, observation.pattern, owner)

    def _call_types(self, site: Occurrence, hints: Hints) -> list[list[Piece]] | None:
        """They are parts of the key, so the probe can ask for them unless one was dropped."""
        call = site.repeated_call(hints)
        if call and self._dropped - call.omitted_key_parts:
            return None
        return [[Owned((site.number, "check"), part)] for part in call.types] if call else None

    def _checked(self, site: Occurrence) -> list[Piece]:
        """The class whose instantiation holds the contest of a site that is lowered in place."""
        assert self._check and self._confirmation
        types = [piece for part in self._confirmation.subject.call.types for piece in (", ", *part)]
        last = (f", {text}" for text in self._check.last_arguments)
        return [f"{self._check.template}<void", *types, *last, ">"]

    def _use_confirmation(self, plan: Plan) -> Use | None:
        if self._confirmation is None or self._is_in_signature:
            return None
        start, types = self.sites[0].start, self._confirmation.subject.call.types
        before = self.unit.expanded.outline.before(start).offset
        speller = Speller(Style(local_names=True, expose=False))
        use = self._confirmation.use(before, [1] * len(types), speller)
        if use:
            plan.need([Header("core"), *use.supports], start)
        return use

    def prune(self) -> bool:
        return self._lookup is not None and self._lookup[0].prune()

    @cached_property
    def _name(self) -> str:
        return f"0x{digest(self.sites[0].identity)}"

    def contribute(self, plan: Plan) -> None:
        attempt = self._in_place.attempt if self._in_place else None
        self._check = self._use_confirmation(plan) if attempt else None
        if attempt:
            plan.need(attempt.supports, self.sites[0].start)
        elif self._lookup or not plan.is_probe:
            lookup = self._lookup[0] if self._lookup else Lookup(self.unit, self._name)
            lookup.declare(plan, self.sites[0].start)
            lookup.contribute(plan)
            if self._has_checked_answers:
                plan.need([Header("checked")], 0)
        elif self._guesses_key:
            plan.need(HEADERS, 0)
        if plan.is_probe:
            plan.need([Header("contest")], 0)
        for site in self.sites:
            plan.rewrites.append(self._probe(site) if plan.is_probe else self._output(site))
            for name in site.copies if plan.is_probe or self._lookup or self._check else ():
                pieces: list[Piece] = [f"{RUNTIME}as_copied(", Keep(name.start, name.end), ")"]
                plan.rewrites.append(Rewrite(name.start, name.end, pieces))
                plan.need([Header("core")], 0)

    @property
    def _has_checked_answers(self) -> bool:
        return bool(self._lookup and any(each.check for each in self._lookup[0].answers.values()))

    def _value(self, site: Occurrence) -> list[Piece] | None:
        if self._lookup:
            return site.looked_up(self._name, site.key_parts(self._lookup[1], self._dropped), False)
        if self._in_place and self._in_place.attempt:
            return ["(", *site.pointer(self._in_place.attempt.expression.text), ")"]
        return None

    def _probe(self, site: Occurrence) -> Rewrite:
        probes, value = Probes(site.number), self._value(site)
        owner, is_apart = (site.number, "operand"), self.unit.has_extensions
        if is_apart:  # Clang does not survive a tentative call in the parameter of a lambda.
            probes.observe([Owned(owner, ["decltype(void((", Copy(*site.inner, True), ")))"])])
        probes.seen(Copy(*site.inner, observed=not is_apart), owner)
        if self._lookup:
            parts = site.key_parts(self._lookup[1], self._dropped)
            probes.keyed(["void", *parts], self._call_types(site, self._lookup[1]))
            probes.first_use([*site.validity(False), *parts])
            probes.lowered([Owned((site.number, "value"), value or ())], ["void", *parts])
            if self._has_checked_answers:
                probes.checked([f"{RUNTIME}checked<{self._name}, void", *parts, ">"])
        elif value:
            probes.lowered([Owned((site.number, "value"), value)])
            if self._check:
                probes.checked([Owned((site.number, "check"), self._checked(site))])
        else:
            probes.first_use(site.validity(False))
            if self._guesses_key:  # A good guess at the key saves a pass.
                parts = site.key_parts(USUAL_HINTS, ())
                probes.keyed(["void", *parts], self._call_types(site, USUAL_HINTS))
                probes.first_use([*site.validity(False), *parts])
        value = value or [PENDING]
        evaluation = None if site.is_plainly_unevaluated else self.sites[0].number
        pieces = probes.ahead_of([Owned((site.number, "value"), value)], evaluation)
        return Rewrite(site.start, site.end, pieces, marked(value, evaluation))

    def _output(self, site: Occurrence) -> Rewrite:
        if self._in_place and self._in_place.attempt:
            pointer = site.pointer(self._in_place.attempt.expression.text)
            pieces = site.in_place(pointer, self._retention(site))
            return Rewrite(site.start, site.end, pieces, site.in_place(pointer, None))
        if self._lookup:
            parts = site.key_parts(self._lookup[1], self._dropped)
        else:  # Nothing instantiates the site, so its key only has to stay dependent.
            parts = [", decltype([] {})"] if self._is_formed_early else []
        template = "checked" if self._has_checked_answers else "answer"
        return Rewrite(site.start, site.end, site.looked_up(self._name, parts, True, template))

    def _retention(self, site: Occurrence) -> list[Piece] | None:
        has_side_effect = (site.number, "operand") in self._side_effects
        if self._check:
            return site.retained(has_side_effect, self._checked(site))
        # A signature keeps only what substitution can fail in, since it is all mangled.
        if self._is_in_signature and not any(
            s.mentions_template_parameter for s in self.observations
        ):
            return None
        return site.retained(has_side_effect, None)

    def _errors_in(self, site: Occurrence, attribution: Attribution) -> list[Problem]:
        return attribution.of((site.number, "operand"))

    def errors(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        for site in self.sites:
            if problems := self._errors_in(site, attribution):
                for problem in {tuple(instantiation_notes(p)): p for p in problems[::-1]}.values():
                    yield reporter.error(site.start, problem.message, problem.notes)
            elif self._lookup and self.observations:
                yield from self._lookup_errors(site, self._lookup[0], attribution, reporter)
            elif self.observations and self._in_place is None:
                yield reporter.error(site.start, messages.ill_formed(self.observations[0].target))

    def _lookup_errors(
        self, site: Occurrence, lookup: Lookup, attribution: Attribution, reporter: Reporter
    ) -> Iterator[Diagnostic]:
        if lookup.conflict:
            yield reporter.error(site.start, messages.conflict(*lookup.conflict))
        if any(observation.key is None for observation in self.observations):
            yield reporter.error(site.start, messages.NO_KEY)
        problems = attribution.of((site.number, "value"))
        is_explained = False
        for answer in lookup.answers.values():
            problem = next((p for p in problems if is_about(p, self._name, answer.use)), None)
            notes = instantiation_notes(problem) if problem else []
            if answer.record is None:
                message = messages.unwritable(answer.target)
                notes = [*as_note(answer.obstacle, site.start), *notes]
            elif answer.goal is None and problem:  # Otherwise it was a substitution failure.
                message = messages.ill_formed(answer.target)
            else:
                continue
            is_explained = True
            yield reporter.error(site.start, message, notes)
        refused = [answer.target for answer in lookup.answers.values() if answer.goal is None]
        if refused and problems and not is_explained:
            notes = instantiation_notes(problems[0])
            yield reporter.error(site.start, messages.ill_formed(refused[0]), notes)

    def may_be_reached_unseen(self, attribution: Attribution) -> bool:
        """Whether code that clang skipped could instantiate the site, or evaluate it."""
        if not self.observations:
            return not self.is_reached_unseen(attribution)
        is_unevaluated = all(site.is_plainly_unevaluated for site in self.sites)
        return self.observations[0].is_instantiated or not (self._is_evaluated or is_unevaluated)

    def is_reached_unseen(self, attribution: Attribution) -> bool:
        """Whether clang got to a site and still made nothing of its operand."""
        return not self.observations and any(
            attribution.of((s.number, "value")) for s in self.sites
        )

    def reliances(self) -> Iterator[Reliance]:
        site = self.sites[0]
        if not self.observations:
            yield Reliance("declcall", site.start, site.end, None, (), False)
        elif self._in_place:
            target = self.observations[0].target
            yield Reliance("declcall", site.start, site.end, target, (), bool(self._check))
        for each in self._lookup[0].answers.values() if self._lookup else ():
            yield Reliance(
                "declcall", site.start, site.end, each.target, each.key, bool(each.check)
            )

    def resolutions(self, reporter: Reporter) -> Iterator[Resolution]:
        outcomes: list[tuple[Target | None, str, str | None, bool]] = []
        if self._in_place and self._in_place.attempt:
            strategy = self._in_place.attempt.expression.strategy
            outcomes.append((self.observations[0].target, strategy, None, bool(self._check)))
        for answer in self._lookup[0].answers.values() if self._lookup else ():
            expression = answer.record and answer.record.expression
            strategy = f"look-up, {expression.strategy}" if expression else "substitution failure"
            key = readable(", ".join(map(describe, answer.key[1:])))
            outcomes.append(
                (answer.target if expression else None, strategy, key or None, bool(answer.check))
            )
        for site in self.sites:
            location = reporter.origins.location(site.start)
            unused = (None, "not instantiated", None, False)
            for target, strategy, instantiation, is_checked in outcomes or [unused]:
                function = target.function if isinstance(target, Direct) else None
                of = (
                    target.type
                    if isinstance(target, Indirect)
                    else function and function.pointer_type
                )
                yield Resolution(
                    location,
                    "declcall",
                    site.operand_text,
                    readable(describe(function)) if function else None,
                    reporter.location(function.declared_at) if function else None,
                    readable(describe(of)) if of else None,
                    strategy,
                    instantiation,
                    is_checked,
                )
