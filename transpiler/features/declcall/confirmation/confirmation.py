"""Finds a check that raises no alarm in the probe. A site that has none is left unconfirmed."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress

from ....clang.facts import Pattern
from ....clang.findings import Direct, Observation
from ....clang.model import Named
from ....engine.attribution import Attribution
from ....engine.keys import Hints, written_arguments
from ....engine.search import CheckUse
from ....engine.spelling import Speller, Unspellable
from ....engine.unit import Unit
from ....rewrite.plan import Owner
from ....syntax.literals import string_literal
from .. import messages
from ..occurrence import Occurrence
from .call import RepeatedCall
from .contest import Check, Contest, Subject
from .rivals import is_constrained_non_template


def confirmation_of(
    unit: Unit, occurrence: Occurrence, observation: Observation, key_hints: Hints | None
) -> Confirmation | None:
    """`key_hints` are given for a site that is looked up."""
    hints = key_hints or Hints.of(occurrence.text, occurrence.operand, observation)
    call, target = occurrence.repeated_call(hints), observation.target
    if not (call and isinstance(target, Direct) and _is_worth_a_try(call, target, observation)):
        return None
    written = None
    if call.name and call.name.template_arguments is not None:
        count = len(call.name.template_arguments)
        leading = (target.function.arguments or ())[:count]
        written = written_arguments(observation.key or ()) or leading
        if len(written) < count and key_hints is None:
            return None
    message = string_literal(messages.UNCONFIRMED.format(unit.outside.where(occurrence.start)))
    namespace = observation.surroundings.namespace
    subject = Subject(call, target, written, namespace, occurrence.identity, message)
    owner = None if key_hints else Owner(occurrence.number, "check")
    return Confirmation(subject, observation.pattern, owner)


def _is_worth_a_try(call: RepeatedCall, target: Direct, observation: Observation) -> bool:
    """The probe has the last word on a contest that is."""
    if not target.is_as_written or target.passes_bit_field:
        return False
    function = target.function
    if call.form != "member":
        is_apt = call.form == "operator" or function.kind == "free"
        return is_apt and not is_constrained_non_template(function)
    around = observation.surroundings
    is_incomplete = function.scope in around.classes and not around.is_in_function
    deduces_object = function.kind == "explicit object" and function.arguments is not None
    lacks_object = call.object is None and function.kind != "static"
    classes = (each for each in (target.object_class, function.scope) if isinstance(each, Named))
    return (
        function.kind != "free"
        and function.is_public
        and not (function.is_conversion or is_incomplete or deduces_object or lacks_object)
        and not any(each.is_final or each.keyword == "union" for each in classes)
    )


class Confirmation:
    def __init__(self, subject: Subject, pattern: Pattern | None, owner: Hashable) -> None:
        """`owner` owns the text that names the check at the site, if any does."""
        self.subject = subject
        self._pattern = pattern
        self._owner = owner
        self._has_pattern = pattern is not None
        # For each way to look the function up that is left, whether it is the second choice.
        self._lookups = [False] if subject.call.form == "member" else [False, True]
        self._checks: list[Check] = []
        self._known: dict[Hashable, list[Check]] = {}

    def use(self, before: int, pack_sizes: Sequence[int], speller: Speller) -> CheckUse | None:
        """The check to try next, as `speller` names it. None if all have failed."""
        self._checks = []
        while self._lookups:
            try:
                return self._spelled(self._written(before, pack_sizes), speller)
            except Unspellable:
                del self._lookups[0]
        return None

    def _written(self, before: int, pack_sizes: Sequence[int]) -> list[Check]:
        """Each plan asks for them anew."""
        key = (before, tuple(pack_sizes), self._lookups[0], self._has_pattern)
        if key not in self._known:
            contest = Contest(self.subject, before, pack_sizes, self._lookups[0])
            checks = [contest.against_instantiation()]
            if self._pattern and self._has_pattern:
                with suppress(Unspellable):
                    checks.append(contest.against_template(self._pattern, checks[0]))
            self._known[key] = checks
        return self._known[key]

    def _spelled(self, checks: list[Check], speller: Speller) -> CheckUse:
        last_arguments = tuple(map(speller.type, checks[0].further_types))
        self._checks = checks
        needed = (each for check in checks for each in (*check.supports, *check.declarations))
        return CheckUse(checks[-1].template, last_arguments, (*speller.supports, *needed))

    def judge(self, attribution: Attribution) -> None:
        """Moves on if the check that was last used led to any error."""
        if not self._checks:
            return
        first, last = (
            any(map(attribution.involves, (*check.declarations, *check.supports)))
            for check in (self._checks[0], self._checks[-1])
        )
        if last and not first:
            self._has_pattern = False
        elif first:
            del self._lookups[0]
            self._has_pattern = self._pattern is not None
        elif attribution.involves(self._owner):
            self._lookups = []
        else:
            return
        self._checks = []
        attribution.rejections += 1
