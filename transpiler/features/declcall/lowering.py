"""Every `declcall` of a translation unit."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ...base.diagnostics import Diagnostic
from ...clang.findings import Findings, Key, Target
from ...engine.attribution import Attribution
from ...engine.legacy import Legacy
from ...engine.lowering import Lowering
from ...engine.probing import PENDING
from ...engine.reports import Reporter
from ...engine.unit import Unit
from ...rewrite.plan import Plan, Rewrite
from ...syntax.context import statement_before
from .exported import answers_of, exported
from .gates import Gates
from .occurrence import Occurrence
from .pace import Pace
from .site import DeclcallSite
from .syntax import Keyword
from .uncaptured import UncapturedConstants

# What `declcall` takes from these is C++17, unlike the runtime of the extensions.
_RUNTIME_FOLDERS = ("clang", "declcall", "emit", "engine", "pointers")


class DeclcallLowering(Lowering):
    def __init__(self, unit: Unit, keywords: Sequence[Keyword]) -> None:
        super().__init__(unit)
        self._text = unit.expanded.text
        self._malformed = [each for each in keywords if each.operand is None]
        occurrences = [
            Occurrence(unit, each.start, each.operand) for each in keywords if each.operand
        ]
        for one in occurrences:  # It is a guess, and a wrong one costs only time.
            one.is_in_template = unit.expanded.outline.follows_template_keyword(one.start)
        self._sites = [DeclcallSite(unit, group) for group in self._groups(occurrences)]
        self._needs_bodies = any(each.is_in_template for each in occurrences)
        self._constants = UncapturedConstants(unit, occurrences)
        # Tentative calls would take a speculated call for the user's.
        # The last probe of an importable unit must report in full to its importers.
        self._is_importable = unit.expanded.modules.is_importable
        self._gates = Gates(unit)
        self._pace = Pace(
            self._sites, may_speculate=not (unit.has_extensions or self._is_importable)
        )

    @property
    def sites(self) -> Sequence[DeclcallSite]:
        return self._sites

    def _groups(self, occurrences: Sequence[Occurrence]) -> list[list[Occurrence]]:
        """Those that may be one site in several declarations of a template, and the rest alone."""
        groups, alike = [], dict[object, list[Occurrence]]()
        in_contracts: dict[object, list[Occurrence]] = {}
        for one in occurrences:
            if (first := self.unit.first_occurrences.get(one.start)) is not None:
                in_contracts.setdefault((first, one.shape), []).append(one)
            elif one.may_be_in_signature:
                alike.setdefault(one.shape, []).append(one)
            else:
                groups.append([one])
        for group in alike.values():
            is_redeclared = any(
                self.unit.expanded.outline.is_in_template_head(s.start) for s in group[1:]
            )
            groups += [group] if is_redeclared else [[one] for one in group]
        return sorted([*groups, *in_contracts.values()], key=lambda group: group[0].start)

    def prepare(self) -> None:
        for site in self._sites:
            _ = site.first.node

    def contribute(self, plan: Plan) -> None:
        plan.needs_bodies |= self._needs_bodies
        if not self.unit.has_extensions:
            plan.runtime_folders = _RUNTIME_FOLDERS
        plan.rewrites += [Rewrite(site.start, site.end, [PENDING]) for site in self._malformed]
        super().contribute(plan)
        self._constants.contribute(plan)
        for site in self._sites if self._is_importable else ():
            self._gates.contribute(plan, site)

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        super().learn(findings, attribution)
        self._constants.learn(findings.problems)
        self._gates.learn(attribution)
        sites = []
        for site in self._sites:
            is_mixed = len(site.occurrences) > 1 and site.is_in_dispute
            sites += self._split(site.occurrences) if is_mixed else [site]
        self._sites = sites
        for site in sites if self.unit.fragile_names or self.unit.spoiling_rivals else ():
            site.avoid_rivals(attribution)
        self._pace.advance(sites, attribution.rejections > 0)

    def stop_speculating(self) -> bool:
        return self._pace.end_speculation(self._sites, for_good=True)

    def _split(self, occurrences: Sequence[Occurrence]) -> list[DeclcallSite]:
        """Some only looked alike. Each stays with the likest earlier one that agrees with it."""
        answers: dict[Occurrence, dict[Key | None, Target]] = {
            one: {s.key: s.target for s in self.findings.observations.get(one.number, ())}
            for one in occurrences
        }
        words = {
            one: set(re.findall(r"\w+", statement_before(self._text, one.start)))
            for one in occurrences
        }
        homes = {one: self.unit.expanded.outline.before(one.start).blocks for one in occurrences}
        groups: list[list[Occurrence]] = []
        for one in occurrences:
            known = answers[one].items()
            agreeing = [
                (len(words[one] & words[other]), homes[one] == homes[other], index)
                for index, group in enumerate(groups)
                if all(
                    answers[each].get(key, target) == target
                    for each in group
                    for key, target in known
                )
                for other in group
            ]
            if agreeing:
                groups[max(agreeing)[2]].append(one)
            else:
                groups.append([one])
        if len(groups) == 1:
            groups = [[one] for one in occurrences]
        return [DeclcallSite(self.unit, group) for group in groups]

    def prune(self) -> bool:
        if self._pace.end_speculation(self._sites):
            return True
        has_pruned = super().prune()
        if self._is_importable and not has_pruned:
            has_pruned = any([site.open_to_importers() for site in self._sites])  # noqa: C419
        if self._needs_bodies:
            return has_pruned
        self._needs_bodies = any(s.may_be_reached_unseen(self.attribution) for s in self._sites)
        return has_pruned or self._needs_bodies

    def bequeath(self, legacy: Legacy) -> None:
        for site in self._sites:
            if lookup := site.selection.lookup:
                legacy.sites.append(tuple(exported(site, lookup, self._gates.names(site))))
                legacy.answers.extend(answers_of(site.selection.name, lookup))

    def errors(self, reporter: Reporter) -> Iterator[Diagnostic]:
        for keyword in self._malformed:
            yield reporter.error(keyword.start, keyword.problem or "")
        yield from super().errors(reporter)
