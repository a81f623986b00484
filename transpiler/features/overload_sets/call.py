"""A call through an object of an overload set type, written as the call of the name itself.

The call operator of such a type forwards, which an immovable argument or a braced list does not
survive. Each form here asserts the object's type, so it fails where a template gets another.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...clang.findings import Findings, Problem
from ...clang.messages import Kind
from ...engine.attribution import Attribution
from ...engine.probing import Probes
from ...engine.unit import Unit
from ...rewrite.plan import RUNTIME, Copy, Keep, Owned, Owner, Piece, Plan, Rewrite
from ...syntax.context import is_statement
from .types import SETS, FunctionSet, MemberSet

CONSTRUCTORS = "constructors"
Callee = FunctionSet | MemberSet | str | None


class Attempt(NamedTuple):
    """`finds` is what the name in the pieces must find, if it is looked up at the site."""

    strategy: str
    pieces: list[Piece]
    finds: FunctionSet | None = None


class Call:
    """The tokens from `first` up to `opener` are the callee. `operator` is a `.*` or `->*` in it.

    `failure` is the error of the call as it was written, if it has one.
    """

    def __init__(
        self,
        unit: Unit,
        first: int,
        opener: int,
        operator: int | None,
        callee: Callee,
        failure: Problem | None,
    ) -> None:
        self.tokens = tokens = unit.expanded.tokens
        self.number = next(unit.numbers)
        self.callee = callee
        self.failure = failure
        self.start, self.end = tokens.span(first, tokens.after(opener))
        self._object = tokens.span(first, opener)
        self._arguments = Keep(*tokens.span(opener, tokens.after(opener)))
        # GCC would warn that the right operand of our comma has no effect.
        self._discard = "(void)" if is_statement(tokens.text, self.start, self.end) else ""
        self._is_through_member = operator is not None
        attempts = (
            self._for_object() if operator is None else self._for_member(first, operator, opener)
        )
        self._attempts = list(attempts)
        # What the name itself made of the call, which tells more than the call operator's error.
        self.problem: Problem | None = None

    @property
    def attempt(self) -> Attempt | None:
        return next(iter(self._attempts), None)

    def _checked(self, *pieces: Piece) -> Owned:
        return Owned(Owner(self.number, "type"), pieces)

    def _for_object(self) -> Iterator[Attempt]:
        callee, arguments = self.callee, self._arguments
        if isinstance(callee, FunctionSet):
            same: list[Piece] = [
                f"{self._discard}(",
                self._checked(f"{RUNTIME}same<{callee.type}>(", Keep(*self._object), ")"),
                ", ",
            ]
            if not callee.is_unqualified:
                yield Attempt(
                    "direct call", [*same, f"{SETS}{callee.id}::{callee.called}", arguments, ")"]
                )
                return
            if not callee.symbol:
                yield Attempt("direct call", [*same, callee.called, arguments, ")"], callee)
            using = f"using {SETS}{callee.id}::{callee.name}; " if callee.overloads.members else ""
            for capture in ("&", "") if self.failure else ():
                start = f"[{capture}]() -> decltype(auto) {{ {using}return {callee.called}"
                yield Attempt("call in a lambda", [*same, start, arguments, "; }())"])
        elif callee:
            template = callee.template if isinstance(callee, MemberSet) else SETS + CONSTRUCTORS
            owner = self._checked(
                f"{RUNTIME}class_of<{template}, decltype(", Copy(*self._object), ")>"
            )
            member = f"::{callee.name}" if isinstance(callee, MemberSet) else ""
            yield Attempt(
                "direct call",
                ["((void)(", Keep(*self._object), "), ", owner, member, arguments, ")"],
            )

    def _for_member(self, first: int, operator: int, opener: int) -> Iterator[Attempt]:
        tokens, callee = self.tokens, self.callee
        star = "*" if tokens.word(operator) == "->*" else ""
        operands: list[Piece] = [f"({star}(", Keep(*tokens.span(first + 1, operator)), "), "]
        operands += [Keep(*tokens.span(operator + 1, opener - 1)), ")"]
        if isinstance(callee, MemberSet):
            receiver = self._checked(f"{RUNTIME}receiver<{callee.template}>", *operands)
            yield Attempt("direct call", [receiver, f".{callee.name}", self._arguments])
        yield Attempt("forwarded call", [f"{RUNTIME}bind", *operands, self._arguments])

    def contribute(self, plan: Plan) -> None:
        if attempt := self.attempt:
            pieces = quiet = attempt.pieces
            if attempt.finds and plan.is_probe:
                probes = Probes(self.number)
                probes.named([Owned(Owner(self.number, "type"), [attempt.finds.name])])
                pieces = probes.ahead_of(pieces, None)
            plan.rewrites.append(
                Rewrite(self.start, self.end, [Owned(Owner(self.number, "call"), pieces)], quiet)
            )

    def judge(self, findings: Findings, attribution: Attribution) -> bool:
        """Moves on unless the last pass bore the attempt out. Returns whether it did move on."""
        attempt = self.attempt
        if attempt is None:
            return False
        found = findings.names.get(self.number)
        is_other = attempt.finds and (
            found is None or found.members != attempt.finds.overloads.members
        )
        problems = [
            p
            for p in attribution.of(Owner(self.number, "call"))
            if self.start <= (p.place.offset or 0) < self.end
        ]
        if is_other or attribution.of(Owner(self.number, "type")):
            problems = []
        elif not problems:
            self.problem = None
            return False
        self.problem = self.problem or next(
            (p for p in problems if not p.is_a(Kind.CAPTURE_DEFAULT)), None
        )
        is_access = any(
            p.is_a(Kind.INACCESSIBLE, Kind.INACCESSIBLE_SPECIAL_MEMBER) for p in problems
        )
        # Only std::invoke may pass the object as an argument.
        is_final = (
            isinstance(self.callee, MemberSet) and not self._is_through_member and not is_access
        )
        if problems and (is_final or (len(self._attempts) == 1 and self.failure)):
            return False
        del self._attempts[0]
        return True

    def error(self, attribution: Attribution) -> Problem | None:
        return self.problem if self.attempt and attribution.of(Owner(self.number, "call")) else None
