"""The sites in the templates of imported modules, answered for what this unit instantiates."""

from __future__ import annotations

from collections.abc import Iterator

from ...base.diagnostics import Diagnostic, Location
from ...base.results import Resolution
from ...clang.findings import (
    Direct,
    Findings,
    FirstUse,
    Indirect,
    Key,
    NoCall,
    Note,
    Observation,
    Place,
)
from ...engine.attribution import Attribution
from ...engine.disagreements import Reliance
from ...engine.forms import Form, is_templated
from ...engine.keys import written_arguments
from ...engine.legacy import Legacy
from ...engine.lookup import Lookup
from ...engine.lowering import Lowering
from ...engine.reports import Reporter, as_note
from ...engine.search import Request, State
from ...engine.site import SUBSTITUTION_FAILURE
from ...engine.spelling import describe
from ...engine.unit import Unit
from ...pointers.goal import PointerGoal
from ...rewrite.plan import Owner, Plan
from ...syntax.lexer import readable
from . import messages
from .exported import ExportedSite, answers_of, in_words
from .messages import Words

_UNNAMED = (
    "cannot lower the declcall that this instantiates in an imported module: this file cannot name "
    "{}; export that function and the types of its arguments, or instantiate the template in "
    "the module"
)
_ANSWERED = (
    "cannot lower the declcall that this file instantiates in an imported module: it calls '{}' "
    "here, and a module has lowered it to another function for the same argument types; declare "
    "the same overloads in both"
)


class _Site:
    def __init__(self, unit: Unit, described: ExportedSite) -> None:
        self.described = described
        self.lookup = Lookup(unit, described.name)
        self.lookup.least_form = Form(described.form)
        self.observations: list[Observation] = []
        self.uses: dict[Key, FirstUse] = {}

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        """A key that a module has answered has no first use here, and so gets no second answer."""
        numbers = self.described.numbers
        self.observations = [o for each in numbers for o in findings.observations.get(each, ())]
        for number in reversed(numbers):
            self.uses |= findings.first_uses.get(number, {})
        requests = [Request(o, self._goal(o), self._form(o)) for o in self.observations]
        self.lookup.learn(requests, self.uses, attribution, lambda _: None)

    def _goal(self, observation: Observation) -> PointerGoal | None:
        target, site = observation.target, self.described
        if isinstance(target, NoCall) or (isinstance(target, Indirect) and site.is_evaluated):
            return None
        if isinstance(target, Direct) and target.function.is_null:
            return None
        return PointerGoal(
            target,
            site.is_evaluated,
            site.is_template_argument and isinstance(target, Direct) and target.is_devirtualized,
            False,
            observation.surroundings.classes,
            written_arguments(observation.key or ()),
            site.written_count,
            site.string,
            site.is_in_signature,
            tuple(site.gates),
        )

    def _form(self, observation: Observation) -> Form:
        """No answer may ask for more than the site's text has."""
        target, most = observation.target, Form(self.described.form)
        is_plain = isinstance(target, Direct) and not target.is_devirtualized
        is_instance = is_plain and isinstance(target, Direct) and is_templated(target.function)
        if observation.is_immediate:
            return most
        return min(most, Form.TEMPLATE) if is_instance else Form.VARIABLE


class ImportedSites(Lowering):
    def __init__(self, unit: Unit) -> None:
        super().__init__(unit)
        legacies = unit.legacies.values()
        self._sites = [_Site(unit, ExportedSite(*s)) for each in legacies for s in each.sites]
        self._answered = {answer for each in legacies for answer in each.answers}

    def contribute(self, plan: Plan) -> None:
        plan.needs_bodies = True
        for site in self._sites:
            site.lookup.declare_answers(plan)

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        super().learn(findings, attribution)
        for site in self._sites:
            site.learn(findings, attribution)

    def prune(self) -> bool:
        pruned = [site.lookup.prune() for site in self._sites]
        answers = (each for site in self._sites for each in site.lookup.answers.values())
        return any([*pruned, *(each.give_up_waiting() for each in answers)])

    def bequeath(self, legacy: Legacy) -> None:
        for site in self._sites:
            legacy.answers.extend(answers_of(site.described.name, site.lookup))

    def errors(self, reporter: Reporter) -> Iterator[Diagnostic]:
        for site in self._sites:
            here = Note("the declcall is here", Place(None, Location(*site.described.location)))
            for offset, message, notes in self._errors(site):
                yield reporter.error(offset, message, [here, *notes])

    def _errors(self, site: _Site) -> Iterator[tuple[int, str, list[Note]]]:
        """Each stands at the first use of its key, or else at the first import."""
        described, lookup = site.described, site.lookup
        start = self.unit.expanded.modules.imports[0].offset
        if lookup.conflict:
            yield start, messages.conflict(*lookup.conflict), []
        for each in site.observations:
            if each.key is None:
                yield start, messages.NO_KEY, []
            elif each.key not in site.uses:
                answer = in_words(described.name, each.key, each.target)
                if answer not in self._answered:
                    yield start, _ANSWERED.format(answer[2]), []
        problems = [p for n in described.numbers for p in self.attribution.of(Owner(n, "value"))]
        for found in lookup.answers.values():
            target, at = found.observation.target, found.use.offset or start
            if found.state is State.REFUSED:
                yield at, _UNNAMED.format(messages.name_of(target)), as_note(found.obstacle, at)
            elif found.goal is None and any(lookup.is_missing(found.use, p) for p in problems):
                yield at, messages.ill_formed(target, Words(described.written)), []

    def reliances(self) -> Iterator[Reliance]:
        outline = self.unit.expanded.outline
        for site in self._sites:
            for key, answer in site.lookup.answers.items():
                at = answer.use.offset
                span = outline.before(at).offset, outline.after(at).offset
                yield Reliance("imported declcall", *span, answer.observation.target, key, False)

    def resolutions(self, reporter: Reporter) -> Iterator[Resolution]:
        for site in self._sites:
            for key, answer in site.lookup.answers.items():
                target, expression = answer.observation.target, answer.expression
                function = target.function if expression and isinstance(target, Direct) else None
                yield Resolution(
                    Location(*site.described.location),
                    "declcall",
                    site.described.written,
                    readable(describe(function)) if function else None,
                    reporter.location(function.declared_at) if function else None,
                    readable(describe(function.pointer_type)) if function else None,
                    f"imported, {expression.strategy}" if expression else SUBSTITUTION_FAILURE,
                    readable(", ".join(map(describe, key[1:]))) or None,
                )
