"""One `declcall` in the text, and the forms that it can take."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

from ...clang.findings import Problem, Reference
from ...engine.attribution import Attribution
from ...engine.goals import WRITTEN
from ...engine.keys import Hints, KeyWriter, Part
from ...engine.unit import Unit
from ...rewrite.plan import Copy, Keep, Owner, Piece, Rewrite
from ...syntax import context
from ...syntax.brackets import Group, SyntaxProblem
from ...syntax.captures import captures_by_copy
from ...syntax.lexer import Token, code_tokens, one_line, readable, string_literal
from ...syntax.nodes import Call, Member, Name, Node
from ...syntax.parser import parse_expression, unparenthesized
from ...syntax.words import has_lambda, shape_of
from .application import Application, application_of, may_be_applied
from .confirmation.call import RepeatedCall, Unrepeatable


class Occurrence:
    def __init__(self, unit: Unit, start: int, operand: Group) -> None:
        self.identity = unit.identity(start, operand.end)
        self.text = text = unit.expanded.text
        self.number = next(unit.numbers)
        self.start = start
        self.end = operand.end
        self.operand = operand
        self.inner = (operand.inner_start, operand.inner_end)
        self.is_in_template = False
        self.copies: list[Token] = []
        # In the probe's closure, `__func__` would be the closure's. These stand for it there.
        self.function_names: list[Rewrite] = []
        self.is_plainly_unevaluated = context.is_plainly_unevaluated(text, start, self.end)
        self._discard = "(void)" if context.is_statement(text, start, self.end) else ""
        self._avoids_comma = start in unit.without_comma
        self._parts: tuple[Hints, list[Part]] | None = None
        self._call: tuple[Hints, RepeatedCall | None] | None = None

    @cached_property
    def node(self) -> Node | None:
        try:
            return parse_expression(self.operand.items)
        except SyntaxProblem:
            return None

    @cached_property
    def callee(self) -> Name | None:
        callee = unparenthesized(self.node.callee) if isinstance(self.node, Call) else None
        callee = callee.name if isinstance(callee, Member) else callee
        return callee if isinstance(callee, Name) else None

    @cached_property
    def application(self) -> Application | None:
        if not may_be_applied(self.text, self.end):
            return None
        return application_of(self.text, self.start, self.end, self.node)

    @cached_property
    def may_be_in_signature(self) -> bool:
        return context.may_be_in_signature(self.text, self.start)

    @cached_property
    def is_template_argument(self) -> bool:
        return context.is_template_argument(self.text, self.start, self.end)

    @cached_property
    def shape(self) -> tuple[object, ...]:
        return shape_of(self.text, *self.inner)

    @property
    def written(self) -> str:
        return readable(one_line(self.text[slice(*self.inner)]).strip())

    def note_copies(self, references: Mapping[int, Reference]) -> bool:
        """Finds names of variables that a lambda would hold a const copy of; whether any are new.

        Such a name is const, captured or not: [expr.prim.id.unqual]. Clang needs to be told.
        """
        if self.copies:
            return False
        for offset, reference in references.items():
            if reference.lambdas and not reference.is_const:
                name = context.token_at(self.text, offset)
                copiers = (
                    c for at, c in reference.lambdas if captures_by_copy(self.text, at, name.text)
                )
                is_named_only = context.is_plainly_unevaluated(self.text, offset, name.end)
                self.copies += [name] if next(copiers, False) and not is_named_only else []
        return bool(self.copies)

    def note_function_name(self, name: str) -> bool:
        """Returns whether the operand has to be observed again, with the name spelled out."""
        if self.function_names or not name or "__" not in self.text[slice(*self.inner)]:
            return False
        self.function_names = [
            Rewrite(token.start, token.end, [string_literal(name)])
            for token in code_tokens(self.text, *self.inner)
            if token.text in ("__func__", "__FUNCTION__")
        ]
        return bool(self.function_names)

    def pointer(self, expression: str) -> list[Piece]:
        """The expression, with this site's explicit template arguments filled in."""
        before, mark, after = expression.partition(WRITTEN)
        if arguments := mark and self.callee and self.callee.template_arguments:
            return [before, Copy(arguments[0].start, arguments[-1].end), after]
        return [before + after]

    def in_place(self, pointer: Sequence[Piece], check: Sequence[Piece] | None) -> list[Piece]:
        """`check` is an unevaluated expression that retains the operand.

        That has the compiler substitute into it, and keeps its variables in use.
        """
        if check is None:
            return [f"{self._discard}(", *pointer, ")"]
        if self._avoids_comma:
            return ["(sizeof((void)", *check, ", 0) ? ", *pointer, " : nullptr)"]
        return [f"{self._discard}((void)", *check, ", ", *pointer, ")"]

    def retained(
        self, has_side_effect: bool, check: Sequence[Piece] | None, is_void: bool
    ) -> list[Piece]:
        """An expression with the operand in its place, which then instantiates the class `check`.

        Under `decltype`, GCC would overlook a narrowing that depends on a template parameter.
        """
        if has_lambda(self.operand):  # GCC 12 mishandles one under `sizeof`.
            return ["noexcept(", Keep(*self.inner), ")"]
        operand: list[Piece] = ["(" if is_void else "(void)(", Keep(*self.inner), ")"]
        if has_side_effect:  # Clang warns of one in any other unevaluated operand.
            operand = ["(void)sizeof(__typeof__(", *operand, ")*)"]
        # An object of the class would have the comma look for operators, and instantiate more.
        return ["sizeof(", *operand, ", ", *(["sizeof(", *check, ")"] if check else ["0"]), ")"]

    def repeated_call(self, hints: Hints) -> RepeatedCall | None:
        if self._call is None or self._call[0] != hints:
            try:
                self._call = hints, RepeatedCall(self.text, self.operand, self.node, hints)
            except Unrepeatable:
                self._call = hints, None
        return self._call[1]

    def key_parts(self, hints: Hints) -> list[Part]:
        if self._parts is None or self._parts[0] is not hints:
            writer = KeyWriter(self.text, (self.operand.start, self.end), hints)
            self._parts = hints, writer.parts(self.node)
        return self._parts[1]

    def errors(self, attribution: Attribution) -> list[Problem]:
        """Those in its operand."""
        return attribution.of(Owner(self.number, "operand"))

    def validity(self, in_place: bool) -> list[Piece]:
        """`void`, or a substitution failure if the operand is ill-formed."""
        operand = Keep(*self.inner, quiet=True) if in_place else Copy(*self.inner)
        return ["decltype(void((", operand, ")))"]

    def looked_up(
        self, value: Sequence[Piece], in_place: bool, around: tuple[str, str]
    ) -> list[Piece]:
        discard = self._discard if in_place else ""
        return [f"{discard}({around[0]}", *value, f"{around[1]})"]
