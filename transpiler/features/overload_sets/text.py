"""The text of a call that may go through a set, and the forms in which it is tried and written."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

from ...calls.text import CallText, Form, Operands, called, listed
from ...engine.unit import Unit
from ...rewrite.plan import RUNTIME, Copy, Declaration, Keep, Owned, Piece
from ...syntax.lexer import code_tokens
from ...syntax.nodes import Expansion, Node
from ...syntax.parser import parse_arguments
from .types import SETS, FunctionSet, MemberSet

# "qualified" is the call of the name in the namespace of the one set that the call gets. The
# others go through a constant: in place of the set, or of a static or an explicit object member.
# `branching.py` writes "branches".
Shape = Literal["qualified", "routed", "static", "explicit object", "branches"]
_LIST = "::declcall_probe_list"
_DEPENDENT: list[Piece] = ["declcall_none..."]


class SetCall(CallText):
    """The operands are the object, if there is a `.*` or `->*`, the set, and the arguments."""

    def __init__(self, unit: Unit, first: int, opener: int, operator: int | None) -> None:
        tokens = unit.expanded.tokens
        spans = [(first, opener)]
        if operator is not None:
            spans = [(first + 1, operator), (operator + 1, opener - 1)]
        nodes = [Node(*tokens.span(*span)) for span in spans]
        nodes += parse_arguments(tokens.group(opener))
        super().__init__(unit, Node(*tokens.span(first, tokens.after(opener))), nodes, None, False)
        self.has_object = operator is not None
        self.has_named_object = operator == first + 2
        self.has_named_callee = operator == opener - 3 and tokens.is_name(opener - 2)
        self.has_arrow = operator is not None and tokens.word(operator) == "->*"

    @cached_property
    def is_order_observable(self) -> bool:
        """An argument can change what a variable points to."""
        return (self.has_arrow and len(self.nodes) > 2) or super().is_order_observable

    def received(self, operands: Operands) -> Operands:
        """The object and the arguments of a call with `.*` or `->*`."""
        of, _, arguments = self._split(operands)
        return [of, *arguments]

    def _split(self, operands: Operands) -> tuple[list[Piece], list[Piece], Operands]:
        at = int(self.has_object)
        return (
            [f"({'*' * self.has_arrow}(", *operands[0], "))"],
            ["(", *operands[at], ")"],
            operands[at + 1 :],
        )

    def forwarded(self, operands: Operands) -> list[Piece]:
        of, callee, arguments = self._split(operands)
        bound = called([f"{RUNTIME}bind"], [of, callee])
        return called(bound if self.has_object else callee, arguments)

    def by_member_pointer(self, operands: Operands) -> list[Piece]:
        of, callee, arguments = self._split(operands)
        return called(["(", *of, ".*", *callee, ")"], arguments)

    def trivial_moves(self, operands: Operands) -> list[Piece]:
        """Well-formed if each argument that is a prvalue can be moved unnoticed."""
        types = ([each] for each in self._types(operands))
        return [f"{RUNTIME}if_forwardable<", *listed([["int"], *types]), ">{}"]

    def _types(self, operands: Operands) -> list[str]:
        """Those of the stand-ins for the arguments in a tentative call."""
        texts = (each[0] for each in self._split(operands)[2] if isinstance(each[0], str))
        return [f"decltype({t.removesuffix('...')}){'...' * t.endswith('...')}" for t in texts]

    def envoy(self, of: FunctionSet) -> Declaration | None:
        """For the probe: makes the call by name, for a site that stands ahead of the functions.

        None if an argument that has no type may need the scope of the site.
        """
        head, parameters, arguments = ["class DeclcallSet"], ["const DeclcallSet&"], []
        for index, node in list(enumerate(self.nodes))[1:]:
            if self.is_typed(index):
                dots = "..." * isinstance(node, Expansion)
                head.append(f"class{dots} Declcall{index}")
                parameters.append(f"{_LIST}<Declcall{index}{dots}>*")
                arguments.append(f"{RUNTIME}as<Declcall{index}>(){dots}")
                continue
            words = list(code_tokens(self.text, node.start, node.end))
            if any(each.kind == "identifier" and each.text != "__null" for each in words):
                return None
            arguments.append(" ".join(each.text for each in words))
        name = of.called if of.is_unqualified else f"{of.id}::{of.called}"
        call = f"{name}({', '.join([*arguments, 'declcall_none...'])})"
        return of.beside(
            f"template <{', '.join(head)}> auto {self._envoy}({', '.join(parameters)}, "
            f"auto... declcall_none) -> decltype({call});"
        )

    def by_envoy(self, operands: Operands) -> list[Piece]:
        lists = ([f"static_cast<{_LIST}<{each}>*>(nullptr)"] for each in self._types(operands))
        return called([self._envoy], [operands[0], *lists])

    @property
    def _envoy(self) -> str:
        return f"declcall_probe_envoy_{self.number}"

    def by_name(self, of: FunctionSet | MemberSet, is_qualified: bool) -> Form:
        def form(operands: Operands) -> list[Piece]:
            receiver, callee, arguments = self._split(operands)
            name: list[Piece]
            if isinstance(of, FunctionSet):
                name = [f"{SETS}{of.id}::" * is_qualified + of.called]
            elif self.has_object:
                name = called([f"{RUNTIME}receiver<{of.template}>"], [receiver, callee])
                name.append(f".{of.name}")
            else:
                name = [f"{RUNTIME}class_of<{of.template}, decltype(", *callee, f")>::{of.name}"]
            return called(name, [*arguments, _DEPENDENT])

        return form

    def closure_using(self, slot: str, form: Form, of: FunctionSet) -> list[Piece]:
        """A tentative call in which the name finds the functions of the set."""
        *before, closure = self.closure(slot, form)
        assert isinstance(closure, Owned)
        head, opening, *body = closure.pieces
        using = f"using {SETS}{of.id}::{of.name}; "
        return [*before, Owned(closure.owner, [head, opening, using, *body])]

    def qualified(self, of: FunctionSet, operands: Operands) -> list[Piece]:
        check = called([f"{RUNTIME}same<{of.type}>"], operands[:1])
        return ["(", *check, ", ", *called([f"{SETS}{of.id}::{of.called}"], operands[1:]), ")"]

    def through(self, shape: Shape, value: Sequence[Piece], operands: Operands) -> list[Piece]:
        of, callee, arguments = self._split(operands)
        routed = called([f"{RUNTIME}routed"], [value, callee])
        if not self.has_object:
            return called(routed, arguments)
        if shape == "routed":
            return called(["(", *of, ".*", *routed, ")"], arguments)
        if shape == "static":
            return ["((void)", *of, ", ", *called(routed, arguments), ")"]
        # The object is a name, so it does not matter when it is evaluated.
        copy = [Copy(p.start, p.end) if isinstance(p, Keep) else p for p in of]
        return called(routed, [copy, *arguments])
