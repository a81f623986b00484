"""A replacement function whose type is settled elsewhere: it is virtual, or declared before.

It becomes an ordinary definition that calls the target, which must have its parameters.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...base.diagnostics import Diagnostic
from ...clang.messages import Kind
from ...clang.redirections import ALIAS
from ...engine.attribution import Attribution
from ...engine.reports import Reporter, instantiation_notes
from ...rewrite.plan import RUNTIME, Copy, Keep, Owned, Owner, Piece, Plan, Rewrite
from .declaration import Declaration
from .head import Parts


def is_virtual(parts: Parts) -> bool:
    is_marked = "virtual" in parts.specifiers or bool(parts.trailing & {"override", "final"})
    return is_marked or "virtual" in parts.facts


def is_fixed(parts: Parts) -> bool:
    head, tokens = parts.head, parts.tokens
    is_elsewhere = tokens.name_start(head.name.start) < head.name.start or (
        not parts.name.startswith("operator ") and len(head.name) > 1
    )
    return is_virtual(parts) or is_elsewhere or bool(parts.facts & {"redeclared", "conversion"})


class Fixed(Declaration):
    @property
    def strategy(self) -> str:  # type: ignore[override]
        return "pure virtual" if self._is_pure else "definition that calls the target"

    @property
    def _is_pure(self) -> bool:
        is_null = self.parts.text(self.parts.target) == "nullptr"
        return is_virtual(self.parts) and (is_null or bool(self.report and self.report.is_null))

    def rewrites(self, plan: Plan) -> Iterator[Rewrite]:
        parts, head = self.parts, self.parts.head
        if is_virtual(parts) and parts.has_deduced_result:
            target = [f"{RUNTIME}as_target(", *parts.take(Copy, parts.target), ")"]
            result = [Owned(self.owner, [f"{RUNTIME}result_of<decltype(", *target, ")> "])]
            yield Rewrite(*self.tokens.span(parts.result.start, parts.result.stop), result)
        if self._is_pure:
            yield Rewrite(*self.tokens.span(head.equals + 1, head.semicolon), ["0"])
            return
        rest = parts.take(Keep, range(head.qualifiers.start, head.equals))
        pieces = [*parts.parameter_list(Keep), *rest, *self.body(plan)]
        yield Rewrite(self.tokens[head.parameters].start, parts.end, [Owned(self.owner, pieces)])

    def body(self, plan: Plan, may_be_null: bool = False) -> list[Piece]:
        parts = self.parts
        types = "".join(f", decltype({each.name}){each.dots}" for each in parts.parameters)
        fits = f"{RUNTIME}has_parameters<{ALIAS}{types}>"
        if not (is_virtual(parts) or parts.has_deduced_result or "conversion" in parts.facts):
            fits += f" && {RUNTIME}has_result<{ALIAS}, {parts.text(parts.result)}>"
        statements: list[Piece] = [
            Owned(Owner(self.number, "signature"), [f"static_assert({fits}); "]),
            f"return {parts.forwarding_call(ALIAS)}; ",
        ]
        if may_be_null:
            unused = "".join(f"(void){each.name}; " for each in parts.parameters)
            opening = f"if constexpr (!{RUNTIME}has_value<{ALIAS}>) {{ {unused}__builtin_trap(); }}"
            statements = [f"{opening} else {{ ", *statements, "} "]
        alias = f"using {ALIAS} = decltype({self.holder(plan)}()); "
        return ["{ ", *self.bound(Keep), alias, *self.reporting(plan), *statements, "}"]

    def errors(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        yield from super().errors(attribution, reporter)
        why = "is virtual" if is_virtual(self.parts) else "has another declaration"
        for problem in attribution.of(Owner(self.number, "signature"))[:1]:
            if problem.is_a(Kind.STATIC_ASSERTION):
                message = (
                    f"'{self.parts.name}' {why}, so its signature and its target's must match, "
                    "and the target cannot be null"
                ).removesuffix(", and the target cannot be null" if is_virtual(self.parts) else "")
                yield reporter.error(self.name_offset, message, instantiation_notes(problem))
