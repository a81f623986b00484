"""A call that may pick a replacement function. One that never does is left as it is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...base.diagnostics import Diagnostic
from ...calls.bindings import (
    Binding,
    Refusal,
    names_a_lambda_in,
    plain_binding,
    redirected_binding,
    signature_of,
)
from ...calls.errors import UNRESOLVED
from ...calls.site import CallSite, Decision
from ...calls.syntax import CallSyntax
from ...calls.text import CallText, Form, Operands, called, listed
from ...clang.facts import Outcome, TentativeCall
from ...clang.findings import Direct, NoCall
from ...clang.messages import Kind
from ...clang.model import Function, Pointer
from ...engine.attribution import Attribution
from ...engine.reports import Reporter, as_note
from ...engine.unit import Unit
from ...rewrite.plan import Copy, Keep, Owner, Piece
from ...syntax.lexer import one_line
from ...syntax.nodes import Call, Member, Name, Node, Operation, Subscript
from ...syntax.parser import parse_arguments, unparenthesized
from . import ReplacementFunctions

# The operators that evaluate their left operand first, and those that evaluate it last.
_LEFT_FIRST = ("", "<<", ">>", "->*", "&&", "||", ",")
_RIGHT_FIRST = ("=", "+=", "-=", "*=", "/=", "%=", "^=", "&=", "|=", "<<=", ">>=")
_MAY_SKIP_AN_OPERAND = ("&&", "||", ",")
_SOMETIMES_BUILT_IN = (
    "cannot lower this operator: it is built in for some instantiations, and a replacement "
    "function for others"
)


class PossibleCall(CallText):
    """`form` is "free", "member" or "operator"."""

    def __init__(
        self,
        unit: Unit,
        node: Call | Subscript | Operation,
        by_name: bool,
        is_outside_templates: bool,
    ) -> None:
        self.node, self.form = node, "operator"
        self.is_outside_templates = is_outside_templates
        name, arrow = None, False
        nodes: list[Node]
        if isinstance(node, Operation):
            nodes = list(node.operands)
        elif isinstance(node, Subscript):
            nodes = [node.object, *parse_arguments(node.arguments)]
        else:
            callee, nodes = unparenthesized(node.callee), parse_arguments(node.arguments)
            if by_name and isinstance(callee, Member):
                self.form, name, arrow, nodes = (
                    "member",
                    callee.name,
                    callee.arrow,
                    [callee.object, *nodes],
                )
            elif by_name and isinstance(callee, Name):
                self.form, name = "free", callee
            else:
                nodes = [node.callee, *nodes]
        super().__init__(unit, node, nodes, name, arrow)

    @property
    def symbol(self) -> str:
        return self.node.operator if isinstance(self.node, Operation) else ""

    @property
    def has_argument_dependent_lookup(self) -> bool:
        return isinstance(self.node, Call) and isinstance(self.node.callee, Name)

    def as_written(self, operands: Operands) -> list[Piece]:
        node = self.node
        if isinstance(node, Operation):
            *left, right = operands
            return [*(left[0] if left else ()), f" {node.operator} ", *right]
        if isinstance(node, Subscript):
            return [*operands[0], "[", *listed(operands[1:]), "]"]
        if self.form == "free":
            return called([Copy(node.callee.start, node.callee.end)], operands)
        name = [".", *self.member_name()] if self.form == "member" else []
        return called(["(", *operands[0], ")", *name], operands[1:])


class ReplacedCallSite(CallSite):
    feature = ReplacementFunctions.name
    is_always_lowered = False
    first: PossibleCall

    def __init__(self, unit: Unit, calls: Sequence[PossibleCall]) -> None:
        super().__init__(unit, calls, False)
        self._refusals: set[Refusal] = set()

    def is_no_call(self, attribution: Attribution) -> bool:
        """Whether what seemed an operand is none, such as the type in `T()`."""
        first = self.first
        owners = (Owner(first.number, "operand", index) for index in range(len(first.nodes)))
        problems = (problem for owner in owners for problem in attribution.of(owner))
        return any(p.place.is_generated and p.is_a(Kind.EXPECTED) for p in problems)

    def doubts(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        yield from super().doubts(attribution, reporter)
        start, end = self.first.start, self.first.end
        earlier = [each for each in attribution.problems if (each.place.offset or 0) < end]
        # Clang must have come to the call, and made nothing of it.
        if earlier and self.first.is_outside_templates and not self.instances:
            yield reporter.error(start, UNRESOLVED, as_note(earlier[-1], start))

    def forms(self, call: CallText) -> dict[str, Form]:
        assert isinstance(call, PossibleCall)
        return {call.form: call.as_written}

    def callee(self, call: CallText) -> str:
        if call.name:
            return one_line(call.text[call.name.identifier.start : call.name.identifier.end])
        node, symbol = self.first.node, self.first.symbol
        if isinstance(node, Operation):
            return f"{{0}} {symbol} {{1}}" if len(node.operands) > 1 else f"{symbol}{{0}}"
        return "{0}[{2}]" if isinstance(node, Subscript) else "{0}({2})"

    def function_name(self, call: CallText) -> str:
        if call.name:
            return self.callee(call)
        brackets = "[]" if isinstance(self.first.node, Subscript) else "()"
        return f"operator {self.first.symbol or brackets}"

    def natural(self, call: CallText, form: str, quiet: bool) -> list[Piece]:
        return [Keep(call.start, call.end, quiet)]

    def unresolved(self, call: CallText) -> list[Piece]:
        return self.natural(call, "", not call.has_lambda)

    def decide(self, attribution: Attribution) -> list[Decision]:
        form = self.first.form
        return [
            self._decide(call, tentative, outcomes[form]) if form in outcomes else None
            for call, tentative, outcomes in self.instances
        ]

    def _decide(self, call: CallText, tentative: TentativeCall, outcome: Outcome) -> Decision:
        form, target, operands = self.first.form, outcome.target, call.operand_types(tentative)
        if form == "operator" and isinstance(self.first.node, Call) and operands[0]:
            self.unit.called_objects.setdefault(call.end, set()).add(operands[0])
        function = target.function if isinstance(target, Direct) else None
        has_object = form == "member" or (
            form == "operator" and (function.kind != "free" if function else not self.first.symbol)
        )
        # The declared parameters are never initialized, so it is no error that they cannot be.
        problems = [
            p
            for p in outcome.problems
            if not (function and function.redirection and p.is_a(Kind.UNUSABLE_CONSTRUCTOR))
        ]
        if problems or target is None:
            if not problems:
                return None
            refusal = Refusal(problems[0].message, problems[0].notes)
            self._refusals |= {refusal} if function and function.redirection else set()
            return refusal
        is_object = isinstance(target, Direct) and not target.by_name and form != "operator"
        plain = self._sequenced(plain_binding(form, target, operands, has_object, is_object))
        if not isinstance(target, Direct) or not target.function.redirection or is_object:
            if isinstance(target, NoCall) and self.first.symbol in _MAY_SKIP_AN_OPERAND:
                return Refusal(_SOMETIMES_BUILT_IN, is_soft=False)
            return plain
        binding = redirected_binding(form, target, operands, has_object)
        if isinstance(binding, Refusal):
            self._refusals.add(binding)
        elif not outcome.problems and self._forwarder_serves(call, target.function, binding):
            return plain
        else:
            binding = self._sequenced(binding)
        return binding

    def _sequenced(self, binding: Binding) -> Binding:
        """An operator function takes its operands in the order of the built-in operator."""
        symbol = self.first.symbol
        if binding.form != "operator" or binding.skips:
            return binding
        if symbol in _RIGHT_FIRST:
            return replace(binding, sequence="last")
        return replace(binding, sequence="first" if symbol in _LEFT_FIRST else "")

    def _forwarder_serves(self, call: CallText, function: Function, binding: Binding) -> bool:
        if names_a_lambda_in(binding, call.start, call.end) or call.is_in_signature:
            return True
        pointer = function.pointer_type
        own, target = function.type, signature_of(pointer)
        assert target and isinstance(pointer, Pointer)
        is_alike = (own.parameters, own.qualifiers) == (target.parameters, target.qualifiers)
        is_alike &= (function.kind == "member") == (pointer.owner is not None)
        # An operator then keeps its order of evaluation.
        return binding.form == "operator" and is_alike and not binding.passes_a_class

    def choose_syntax(self, bindings: list[Binding]) -> CallSyntax | None:
        if all(binding.natural for binding in bindings):
            is_refused = any(each in self._refusals for each in self.decisions.values())
            return (
                (CallSyntax("natural", self.first.form) if bindings else CallSyntax("function"))
                if is_refused
                else None
            )
        return super().choose_syntax(bindings)
