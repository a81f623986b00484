"""P2825: every `declcall` of a translation unit."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from ...base.diagnostics import Diagnostic
from ...base.results import Resolution
from ...clang.findings import Findings, Key, Target
from ...engine.attribution import Attribution
from ...engine.disagreements import Reliance
from ...engine.goals import Unit
from ...engine.probing import PENDING
from ...engine.reports import Reporter, as_note
from ...rewrite.plan import Plan, Rewrite
from ...syntax.context import statement_before
from ...syntax.words import Site
from . import messages
from .occurrence import Occurrence
from .site import DeclcallSite


class Declcall:
    def __init__(self, unit: Unit, sites: Sequence[Site]) -> None:
        self._unit = unit
        self._text = unit.expanded.text
        self._malformed = [site for site in sites if site.operand is None]
        occurrences = list(self._occurrences(sites))
        self._find_templates(occurrences)
        self._sites = [DeclcallSite(unit, group) for group in self._groups(occurrences)]
        self._needs_bodies = any(site.is_in_template for site in occurrences)
        self._findings = Findings()
        self._attribution = Attribution(self._findings)

    def _occurrences(self, sites: Sequence[Site]) -> Iterator[Occurrence]:
        unit = self._unit
        for site in sites:
            if site.operand:
                identity = unit.identity(site.start, site.end)
                yield Occurrence(self._text, next(unit.numbers), site.start, site.operand, identity)

    def _groups(self, sites: Sequence[Occurrence]) -> list[list[Occurrence]]:
        """Sites that may be one site in several declarations of a template, and the rest alone."""
        groups, alike = [], dict[object, list[Occurrence]]()
        for site in sites:
            if site.may_be_in_signature:
                alike.setdefault(site.shape, []).append(site)
            else:
                groups.append([site])
        for twins in alike.values():
            is_redeclared = any(
                self._unit.expanded.outline.is_in_template_head(s.start) for s in twins[1:]
            )
            groups += [twins] if is_redeclared else [[site] for site in twins]
        return sorted(groups, key=lambda group: group[0].start)

    def _find_templates(self, sites: Sequence[Occurrence]) -> None:
        """A guess at which sites are in templates. A wrong one costs time, nothing more."""
        words = [word.start() for word in re.finditer(r"\btemplate\b", self._text)]
        for site in sites:
            if nearest := bisect_left(words, site.start):
                start = self._unit.expanded.outline.before(site.start).offset
                site.is_in_template = words[nearest - 1] >= start

    def contribute(self, plan: Plan) -> None:
        plan.needs_bodies |= self._needs_bodies
        plan.rewrites += [Rewrite(site.start, site.end, [PENDING]) for site in self._malformed]
        for site in self._sites:
            site.contribute(plan)

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        self._findings, self._attribution = findings, attribution
        sites = []
        for site in self._sites:
            site.learn(findings, attribution)
            if site.is_in_dispute and len(site.sites) > 1:
                sites += self._split(site.sites)
            else:
                sites.append(site)
        self._sites = sites

    def _split(self, sites: Sequence[Occurrence]) -> list[DeclcallSite]:
        """Some only looked alike. Each stays with the likest earlier one that agrees with it."""
        answers: dict[Occurrence, dict[Key | None, Target]] = {
            site: {s.key: s.target for s in self._findings.observations.get(site.number, ())}
            for site in sites
        }
        words = {
            site: set(re.findall(r"\w+", statement_before(self._text, site.start)))
            for site in sites
        }
        homes = {site: self._unit.expanded.outline.before(site.start).blocks for site in sites}
        groups: list[list[Occurrence]] = []
        for site in sites:
            known = answers[site].items()
            agreeing = [
                (len(words[site] & words[other]), homes[site] == homes[other], index)
                for index, group in enumerate(groups)
                if all(
                    answers[each].get(key, target) == target
                    for each in group
                    for key, target in known
                )
                for other in group
            ]
            if agreeing:
                groups[max(agreeing)[2]].append(site)
            else:
                groups.append([site])
        if len(groups) == 1:
            groups = [[site] for site in sites]
        return [DeclcallSite(self._unit, group) for group in groups]

    def prune(self) -> bool:
        pruned = [site.prune() for site in self._sites]
        if not self._needs_bodies:
            self._needs_bodies = any(
                r.may_be_reached_unseen(self._attribution) for r in self._sites
            )
            pruned.append(self._needs_bodies)
        return any(pruned)

    def errors(self, reporter: Reporter) -> Iterator[Diagnostic]:
        for site in self._malformed:
            yield reporter.error(site.start, site.problem or "")
        for each in self._sites:
            yield from each.errors(self._attribution, reporter)

    def doubts(self, reporter: Reporter) -> Iterator[Diagnostic]:
        """Errors that any other error may have caused."""
        foreign = [p for p in self._findings.problems if not p.place.is_generated]
        for site in self._sites:
            start = site.sites[0].start
            if site.is_reached_unseen(self._attribution):
                earlier = [p for p in foreign if (p.place.offset or 0) <= site.sites[0].end]
                cause = next(reversed(earlier or foreign), None)
                yield reporter.error(start, messages.UNRESOLVED, as_note(cause, start))

    def reliances(self) -> Iterator[Reliance]:
        for site in self._sites:
            yield from site.reliances()

    def resolutions(self, reporter: Reporter) -> Iterator[Resolution]:
        for site in self._sites:
            yield from site.resolutions(reporter)
