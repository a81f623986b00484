"""The answers of a site whose function depends on the instantiation.

Each answer is a specialization of `answer`, placed ahead of the first declaration that needs it.
A type that has no name there becomes a parameter of a partial specialization.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from ..clang.findings import Direct, FirstUse, Key, Observation, Problem, Target
from ..clang.messages import Kind, is_about_answer
from ..clang.model import Named
from ..features.declcall.confirmation.confirmation import Confirmation
from ..pointers import goal as strategies
from ..rewrite.plan import Declaration, Header, Plan, Support
from ..syntax.lexer import string_literal
from .attribution import Attribution
from .classes import tag
from .generate import render
from .goals import TYPE_ONLY, Expression, Goal, PointerGoal, Strategy, Unit, is_confirmed
from .spelling import Speller, Style, Unspellable

HEADERS = (Header("core"), Header("lookup"))
_discoveries = itertools.count(1)


@dataclass(frozen=True)
class Record:
    """One attempt at an answer. With no expression, the site is ill-formed for the key.

    It stands ahead of the offset `at`, or else of the key's first use.
    """

    style: Style
    pattern: tuple[str, ...]
    wildcards: tuple[tuple[Named, str], ...]
    expression: Expression | None
    supports: tuple[Support, ...]
    latest: int
    at: int | None = None

    @property
    def member(self) -> str | None:
        if self.expression is None:
            return None
        if self.expression.strategy == TYPE_ONLY:
            return f"static decltype({self.expression.text}) value;"
        return f"static constexpr auto value = {self.expression.text};"


class Answer:
    """`goal` is None if the paper makes the site ill-formed; `record`, if all have failed."""

    def __init__(
        self,
        unit: Unit,
        key: Key,
        target: Target,
        goal: PointerGoal | Goal | None,
        use: FirstUse,
        site: int | None,
    ) -> None:
        """With `site`, the first attempt stands ahead of the site itself."""
        self.key = key
        self.target = target
        self.goal = goal
        self.use = use
        # An answer that another one's signature needs is found in an earlier pass, and goes first.
        self.rank = next(_discoveries)
        self.is_live = True
        self.is_confirmed = False
        self.obstacle: Problem | None = None
        self.declaration: Declaration | None = None
        self.supports: list[Support] = []
        # The contest, with the types of its call, and the check that the last plan made of it.
        self.confirmation: tuple[Confirmation, Sequence[Key]] | None = None
        self.check: str | None = None
        self._too_late: set[Style] = set()
        self._records = itertools.chain(self._ahead_of(unit, site), self._attempts(unit))
        self.record = next(self._records, None)

    def judge(self, observations: Sequence[Observation], attribution: Attribution) -> None:
        """Moves on to the next attempt unless the probe bore this one out."""
        record = self.record
        if record is None or self.declaration is None:
            return
        problems = attribution.of(self.declaration, self.supports)
        is_too_early = record.at is not None and attribution.has_late_specialization
        is_too_early &= isinstance(self.target, Direct) and self.target.function.is_instance
        if not (problems or is_too_early) and (
            record.expression is None
            or (self.goal and is_confirmed(self.goal, record.expression, observations))
        ):
            self.is_confirmed = True
            return
        self.is_confirmed = False
        if record.at is None and self.has_come_too_late(attribution):
            self._too_late.add(record.style)
        attribution.has_rejected = True
        self.obstacle = self.obstacle or next(iter(problems), None)
        self.record = next(self._records, None)

    def spell_check(self, before: int) -> tuple[str, Sequence[Support]] | None:
        """The check for an answer that stands ahead of that offset, and what it needs."""
        if self.confirmation is None or self.record is None or self.record.expression is None:
            return None
        confirmation, packs = self.confirmation
        speller = Speller(replace(self.record.style, before=before))
        speller.wildcards = dict(self.record.wildcards)
        try:
            types = [speller.type(of) for pack in packs for of in pack]
        except Unspellable:
            return None
        use = confirmation.use(before, [len(pack) for pack in packs], speller)
        if use is None:
            return None
        return f"{use.template}<{', '.join(['void', *types, *use.last_arguments])}>", use.supports

    def has_come_too_late(self, attribution: Attribution) -> bool:
        problems = attribution.of(self.declaration) if self.declaration else ()
        return any(problem.is_a(Kind.LATE_SPECIALIZATION) for problem in problems)

    def _ahead_of(self, unit: Unit, site: int | None) -> Iterator[Record]:
        if site is None or self.goal is None or self.use.offset <= site:
            return
        style = Style(before=unit.expanded.outline.before(site).offset)
        records = (
            self._spell(style, strategy) for strategy in strategies.strategies(unit, self.goal)
        )
        record = next(filter(None, records), None)
        if record and not record.wildcards and record.latest < (style.before or 0):
            yield replace(record, at=site)

    def _attempts(self, unit: Unit) -> Iterator[Record]:
        early = Style(before=unit.expanded.outline.before(self.use.offset).offset)
        styles = (
            Style(),
            early,
            replace(early, cautious=True),
            Style(elaborate=True),
            Style(eager=True),
        )
        tiers: list[Sequence[Strategy | None]] = [[None]]
        if self.goal:
            makers = (strategies.strategies, strategies.last_resorts)
            tiers = [list(tier(unit, self.goal)) for tier in makers]
        tried = set()
        for tier, style in itertools.product(tiers, styles):
            for strategy in tier[: 1 if style.elaborate or style.eager else None]:
                record = None if style in self._too_late else self._spell(style, strategy)
                if record and (record.pattern, record.expression, style.eager) not in tried:
                    tried.add((record.pattern, record.expression, style.eager))
                    yield record

    def _spell(self, style: Style, strategy: Strategy | None) -> Record | None:
        speller = Speller(style)
        try:
            pattern = tuple(map(speller.pattern, self.key))
            expression = strategy(speller) if strategy else None
        except Unspellable:
            return None
        wildcards = tuple(speller.wildcards.items())
        return Record(
            style, pattern, wildcards, expression, tuple(speller.supports), speller.latest
        )


def is_about(problem: Problem, name: str, use: FirstUse) -> bool:
    """Whether the error is that the site's answer for that key has no value."""
    return is_about_answer(problem.message, int(name, 16), use.printed)


class Lookup:
    def __init__(self, unit: Unit, name: str, site: int | None = None) -> None:
        """`site` is given if the key may depend on values only, as `decltype((N))` does.

        Clang waits for an instantiation then, and GCC does not, so a lone key is answered early.
        """
        self._site = site
        self.unit = unit
        self.name = name
        self.answers: dict[Key, Answer] = {}
        self.conflict: tuple[Target, Target] | None = None

    def learn(
        self,
        observations: Sequence[Observation],
        uses: dict[Key, FirstUse],
        ask: Callable[[Observation], PointerGoal | Goal | None],
        attribution: Attribution,
        confirm: Callable[[Observation], Confirmation | None] = lambda _: None,
    ) -> None:
        by_key: dict[Key, list[Observation]] = {}
        for observation in observations:
            if observation.key in uses:
                by_key.setdefault(observation.key, []).append(observation)
        has_new_key = not by_key.keys() <= self.answers.keys()
        self.conflict = None
        for each in self.answers.values():
            each.is_live = each.key in by_key
            if not each.is_live and each.has_come_too_late(attribution):
                each.judge(
                    [], attribution
                )  # The error has kept the template from being instantiated.
        for key, (first, *others) in by_key.items():
            if rival := next((s for s in others if s.target != first.target), None):
                self.conflict = (first.target, rival.target)
            answer, goal, use = self.answers.get(key), ask(first), uses[key]
            if answer is not None and use.offset > answer.use.offset:
                use = answer.use
            if answer is None or (answer.target, answer.goal) != (first.target, goal):
                site = self._site if len(by_key) == 1 else None
                answer = self.answers[key] = Answer(self.unit, key, first.target, goal, use, site)
                if first.call_types is not None and (confirmation := confirm(first)):
                    answer.confirmation = confirmation, first.call_types
                continue
            answer.use = use
            # Until a new key has its own answer, it may match another's wildcards and fail there.
            if not rival and not (has_new_key and answer.record and answer.record.wildcards):
                answer.judge([first, *others], attribution)
                if answer.is_confirmed and answer.confirmation:
                    answer.confirmation[0].judge(attribution)

    def prune(self) -> bool:
        """Drops what only an earlier pass instantiated, when some site had no answer yet."""
        count = len(self.answers)
        self.answers = {key: answer for key, answer in self.answers.items() if answer.is_live}
        return len(self.answers) < count

    def declare(self, plan: Plan, site: int) -> None:
        """Adds the answer to every key that has none of its own: an error that names the site."""
        where = self.unit.where(site)
        message = f"declcall-lower did not see this instantiation of the site at {where}"
        literal = None if plan.is_probe else string_literal(message)
        plan.need(HEADERS, 0)
        plan.preface[Declaration(render("unanswered", site=self.name, message=literal))] = None

    def contribute(self, plan: Plan) -> None:
        by_pattern: dict[tuple[str, ...], list[tuple[Answer, Record]]] = {}
        for answer in self.answers.values():
            if answer.record:
                by_pattern.setdefault(answer.record.pattern, []).append((answer, answer.record))
        for sharers in by_pattern.values():
            constraints = self._tell_apart([record for _, record in sharers])
            places = [self._place(answer, record) for answer, record in sharers]
            outline = self.unit.expanded.outline
            checks = [
                answer.spell_check(outline.before(at).offset)
                for (answer, _), at in zip(sharers, places, strict=True)
            ]
            # Answers that share a specialization can have a check only if it is the same one.
            texts: dict[tuple[str, ...], set[str | None]] = {}
            for (conditions, _), check in zip(constraints, checks, strict=True):
                texts.setdefault(tuple(conditions), set()).add(check and check[0])
            for (answer, record), (conditions, tags), at, check in zip(
                sharers, constraints, places, checks, strict=True
            ):
                check = check if len(texts[tuple(conditions)]) == 1 else None
                answer.check = check[0] if check else None
                answer.declaration = self._declaration(record, conditions, answer.check)
                answer.supports = [*record.supports, *tags]
                plan.need([*answer.supports, *(check[1] if check else ())], at)
                plan.need([answer.declaration], at, answer.rank)

    def _place(self, answer: Answer, record: Record) -> int:
        """An offset in the declaration that the answer stands ahead of."""
        at = answer.use.offset if record.at is None else record.at
        if record.latest < 0:
            return at
        after = self.unit.expanded.outline.after(record.latest).offset
        return after if record.style.eager else max(at, after)

    def _declaration(
        self, record: Record, constraints: list[str], check: str | None
    ) -> Declaration:
        text = render(
            "answer",
            site=self.name,
            wildcards=[name for _, name in record.wildcards],
            constraints=constraints,
            key=record.pattern,
            member=record.member,
            check=check,
        )
        return Declaration(text)

    def _tell_apart(self, records: Sequence[Record]) -> list[tuple[list[str], list[Support]]]:
        """Constraints for records of one pattern: as few as leave no two in dispute."""
        result: list[tuple[list[str], list[Support]]] = [([], []) for _ in records]
        for step in ("tag", "size", "validity"):
            members: dict[tuple[str, ...], set[str | None]] = {}
            for record, (conditions, _) in zip(records, result, strict=True):
                members.setdefault(tuple(conditions), set()).add(record.member)
            for record, (conditions, supports) in zip(records, result, strict=True):
                if len(members[tuple(conditions)]) == 1:
                    continue
                for of, name in record.wildcards:
                    if step == "tag" and (found := tag(self.unit, of)):
                        conditions.append(f"tagged<{name}, {found[0]}>")
                        supports += found[1]
                    elif step == "size" and of.size > 0:
                        conditions.append(f"(sizeof({name}) == {of.size})")
                if step == "validity" and record.expression:
                    conditions.append(f"requires {{ {record.expression.text}; }}")
        return result
