"""How much of each site the next probe holds, so that a unit takes few passes and cheap ones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ...clang.findings import Direct, Findings, Observation
from ...engine.search import State

if TYPE_CHECKING:
    from .site import DeclcallSite

# From this many sites on, operands that have been observed are left out of later probes. That
# costs a unit the guess after an edit, which needs every observation in the last pass.
LARGE_UNIT = 300


class Pace:
    """Speculation is for the first pass, and for the passes that mend a setback.

    The second pass counts on the first proposals, which nearly always hold. A failure there would
    hide the sites in its callee, and those below them, one level for each pass.
    """

    def __init__(self, sites: Sequence[DeclcallSite], may_speculate: bool) -> None:
        self._may_speculate = may_speculate
        self._is_large = may_speculate and len(sites) >= LARGE_UNIT
        self._is_first_pass = True
        self._speculate(sites, True)

    def advance(self, sites: Sequence[DeclcallSite], has_rejections: bool) -> None:
        """Runs after each pass."""
        applied = [site for site in sites if site.is_applied and site.first.is_in_template]
        has_setback = any(
            site.has_moved and (site.state is State.UNSEEN or not self._is_first_pass)
            for site in applied
        )
        if self._is_large:
            has_setback = any(site.has_moved for site in sites)
        # If what is left are first proposals, the next pass may well be the last.
        has_setback &= self._is_first_pass or has_rejections or not all(map(_is_ready, sites))
        # A site that is called with other arguments than its operand's can make a guess wrong.
        self._may_speculate &= not any(site.was_misled for site in sites)
        self._speculate(sites, has_setback and len(applied) > 1)
        for site in sites:
            site.is_brief = self._is_large
            site.puts_off_contests = False
            # A probe that stays the same once they have passed is the last.
            site.keeps_contests = not has_setback and site.holds_contests
        if self._is_large and self._is_first_pass:
            # Contests take most of the memory of a pass. Half of them wait for the next one.
            for site in [site for site in sites if site.state is State.PROPOSED][::2]:
                site.puts_off_contests = True
        self._is_first_pass = False

    def end_speculation(self, sites: Sequence[DeclcallSite], for_good: bool = False) -> bool:
        """Returns whether there was any."""
        self._may_speculate &= not for_good
        was_on = any(site.speculates for site in sites)
        self._speculate(sites, False)
        return was_on

    def _speculate(self, sites: Sequence[DeclcallSite], is_wanted: bool) -> None:
        for site in sites:
            site.speculates = is_wanted and self._may_speculate and site.is_applied


def _is_ready(site: DeclcallSite) -> bool:
    return not (site.has_moved and site.state is State.UNSEEN)


def recalled(
    known: Sequence[Observation], findings: Findings, number: int
) -> list[Observation] | None:
    """The observations of an earlier pass, with the answers that this one had for their keys.

    None if this pass has met a key that they lack.
    """
    constants = findings.constants.get(number, {})
    if not constants.keys() <= {each.key for each in known}:
        return None
    observations = []
    for each in (each for each in known if each.key in constants):
        of, function = constants[each.key or ()] or (None, None)
        expected = each.target.function if isinstance(each.target, Direct) else None
        is_same = bool(function and expected and function == expected)
        is_same &= not (function and expected) or function.declared_at == expected.declared_at
        observations.append(replace(each, value_type=of, denotes_target=is_same))
    return observations
