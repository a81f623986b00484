"""The types that an operand's meaning depends on, written as a list of template arguments."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..clang.findings import Direct, Key, NoCall, Observation, Reference
from ..clang.model import Named, Pointer, Type, Value
from ..rewrite.plan import RUNTIME, Copy, Piece
from ..syntax.brackets import Group, SyntaxProblem
from ..syntax.lexer import code_tokens
from ..syntax.nodes import Bracketed, Call, Expansion, Member, Name, Node, Operation, Subscript
from ..syntax.parser import parse_arguments, unparenthesized

Part = Sequence[Piece]
# The same in every instantiation, or of a type that differs between compilers.
_CONSTANT = re.compile(r"""(?:u8|[uUL])?R?["']|__(?:PRETTY_FUNCTION|FUNCTION|func)__\Z""")


@dataclass(frozen=True)
class Hints:
    """What the syntax leaves open. `roles` is by token index, so that it fits a redeclaration."""

    roles: Mapping[int, Reference]
    calls_by_name: bool
    calls_member: bool
    is_call: bool
    enclosing_class: str | None
    # Whether a member that is called by its name alone has `*this` as its object.
    has_this: bool = False
    # The name of the class that declares the member.
    owner: str | None = None

    @classmethod
    def of(cls, text: str, operand: Group, observation: Observation) -> Hints:
        target, around = observation.target, observation.surroundings
        roles = {
            index: around.references[token.start]
            for index, token in enumerate(code_tokens(text, operand.start, operand.end))
            if token.start in around.references
        }
        by_name = isinstance(target, Direct) and target.by_name
        is_member = isinstance(target, Direct) and isinstance(target.function.scope, Named)
        enclosing = next((each.name for each in around.classes if each.name), None)
        is_call = not isinstance(target, NoCall)
        has_this = isinstance(target, Direct) and is_member and target.function.kind != "static"
        scope = target.function.scope if isinstance(target, Direct) else None
        owner = scope.name if isinstance(scope, Named) else None
        return cls(roles, by_name, by_name and is_member, is_call, enclosing, has_this, owner)


# Right for most sites: a call of a function by its name.
USUAL_HINTS = Hints({}, True, False, True, None)


class KeyWriter:
    """A part that is ill-formed in the template itself depends on nothing, and gets dropped."""

    def __init__(self, text: str, span: tuple[int, int], hints: Hints) -> None:
        self._text = text
        self._hints = hints
        tokens = enumerate(code_tokens(text, *span))
        self._roles = {token.start: hints.roles[i] for i, token in tokens if i in hints.roles}

    def parts(self, node: Node | None) -> list[Part]:
        return list(self._of_call(node))

    def _of_call(self, node: Node | None) -> Iterator[Part]:
        if isinstance(node, Call):
            yield from self._of_callee(unparenthesized(node.callee))
            yield from self._of_list(node.arguments)
        elif isinstance(node, Subscript):
            yield from self.of_argument(node.object)
            yield from self._of_list(node.arguments)
        elif isinstance(node, Operation):
            for operand in node.operands:
                yield from self.of_argument(operand)
        elif isinstance(node, Bracketed):
            yield from self._of_fold(node.group)

    def _of_callee(self, callee: Node) -> Iterator[Part]:
        hints = self._hints
        if isinstance(callee, Member):
            yield self.type_of(callee.object)
            yield from self.of_name(callee.name, True, is_callee=True)
        elif isinstance(callee, Operation) and callee.operator in (".*", "->*"):
            yield from map(self.type_of, callee.operands)
        elif isinstance(callee, Name) and hints.calls_by_name:
            yield from self.of_name(callee, hints.calls_member, is_callee=True)
            if hints.calls_member and callee.qualifier is None and hints.enclosing_class:
                yield [hints.enclosing_class]
        elif isinstance(callee, Name) and callee.qualifier and self._role(callee).is_member:
            yield from self.of_name(callee, True)
        elif hints.is_call:
            yield self.type_of(callee)

    def of_name(self, name: Name, is_member: bool, is_callee: bool = False) -> Iterator[Part]:
        text = self._text
        if is_member and (qualifier := self.class_qualifier(name)):
            yield qualifier
        if conversion := re.compile(r"operator\s+(?!new|delete|co_await)(?=[\w:])").match(
            text, name.identifier.start
        ):
            yield [Copy(conversion.end(), name.end)]
        arguments = name.template_arguments or ()
        if arguments and not any(text[a.end - 1] == '"' or text[a.start] == "{" for a in arguments):
            yield _list(
                [_template_argument(a) for a in arguments], "written" if is_callee else "parts"
            )

    def class_qualifier(self, name: Name) -> Part | None:
        """The class that the qualifier of a member names, as a type."""
        if name.qualifier is None:
            return None
        start = name.qualifier.start
        end = self._text.rindex("::", start, name.qualifier.end)
        outline = self._text[start:end]
        while (simpler := re.sub(r"<[^<>]*>|\([^()]*\)", "", outline)) != outline:
            outline = simpler
        is_nested = "::" in outline
        return ["typename " if is_nested else "", Copy(start, end)] if end > start else None

    def names_overloads(self, argument: Node) -> bool:
        inner = _addressed(argument)
        return isinstance(inner, Name) and self._is_overloadable(inner)

    def _of_list(self, group: Group) -> Iterator[Part]:
        try:
            arguments = parse_arguments(group)
        except SyntaxProblem:
            return  # Clang reports it, or else two instantiations that differ in it.
        for argument in arguments:
            yield from self.of_argument(argument)

    def of_argument(self, node: Node) -> Iterator[Part]:
        inner = _addressed(node)
        if isinstance(node, Expansion):
            parts = list(self.of_argument(node.pattern))
            yield [*(parts[0] if len(parts) == 1 else _list(parts)), "..."]
        elif isinstance(node, Bracketed) and node.group.text == "{}":
            yield _list(list(self._of_list(node.group)))
        elif isinstance(inner, Name) and self._is_overloadable(inner):
            yield from self.of_name(inner, self._role(inner).is_member)
        elif not _CONSTANT.match(self._text, node.start, node.end) or self._is_compound(node):
            yield self.type_of(node)

    def _of_fold(self, group: Group) -> Iterator[Part]:
        dots = next((i for i, item in enumerate(group.items) if item.text == "..."), 0)
        sides = [group.items[: max(dots - 1, 0)], group.items[dots + 2 :]]
        yield [*_list([self.type_of(Node(s[0].start, s[-1].end)) for s in sides if s]), "..."]

    def _role(self, name: Name) -> Reference:
        return self._roles.get(name.identifier.start, Reference())

    def _is_overloadable(self, name: Name) -> bool:
        """Whether the name may stand for several functions, which `decltype` cannot take."""
        is_parameterized = name.qualifier is not None or name.template_arguments is not None
        return is_parameterized and self._role(name).is_function

    def _is_compound(self, node: Node) -> bool:
        return (
            sum(1 for t in code_tokens(self._text, node.start, node.end) if t.kind != "literal") > 1
        )

    def type_of(self, node: Node, keyword: str = "decltype") -> Part:
        # In a lambda, GCC 12 takes `decltype((variable))` for a use that needs a capture.
        is_outer = isinstance(node, Name) and self._role(node).lambdas
        opener = f"{keyword}({RUNTIME}as_lvalue(" if is_outer else f"{keyword}(("
        return [opener, Copy(node.start, node.end), "))"]


def _addressed(node: Node) -> Node:
    """Without its parentheses and a leading `&`."""
    inner = unparenthesized(node)
    is_address = isinstance(inner, Operation) and inner.operator == "&" and len(inner.operands) == 1
    return (
        unparenthesized(inner.operands[0]) if is_address and isinstance(inner, Operation) else inner
    )


def _template_argument(node: Node) -> Part:
    if isinstance(node, Expansion):
        return [*_template_argument(node.pattern), "..."]
    return [f"decltype({RUNTIME}argument<", Copy(node.start, node.end), ">())"]


def _list(parts: Sequence[Part], template: str = "parts") -> Part:
    separated = [piece for part in parts for piece in (", ", *part)]
    return [f"{RUNTIME}{template}<", *separated[1:], ">"]


def written_arguments(key: Key) -> tuple[Type | Value, ...] | None:
    """The callee's explicit template arguments, as one instantiation has them."""
    for part in key:
        if isinstance(part, Named) and part.name == "written" and part.offset is None:
            boxes = [box.inner for box in part.arguments or () if isinstance(box, Pointer)]
            return tuple(
                box.arguments[0] for box in boxes if isinstance(box, Named) and box.arguments
            )
    return None
