"""Reads what the templates of `runtime_headers/clang/tentative.hpp` report."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from clang import cindex
from clang.cindex import Cursor, CursorKind, TranslationUnit, TypeKind

from . import candidates
from .facts import Outcome, TentativeCall
from .findings import Direct, Findings, Indirect, Key, Problem
from .library import CLASSES, FUNCTIONS, call_operator, overloads_of
from .messages import Kind
from .model import Function, Named, Pointer, Signature, Type
from .operands import classify, function_denoted, surroundings_of, unwrapped
from .reader import Reader


class TentativeCalls:
    """`errors` has those of each tentative call, in the order in which the tentative calls end."""

    def __init__(
        self,
        unit: TranslationUnit,
        reader: Reader,
        findings: Findings,
        errors: Iterator[list[cindex.Diagnostic]],
        problem: Callable[[cindex.Diagnostic], Problem],
    ) -> None:
        self._unit = unit
        self._reader = reader
        self._findings = findings
        self._errors = errors
        self._problem = problem
        self._outcomes: dict[int, list[Outcome]] = {}

    def tried(self, number: int, channel: Cursor) -> None:
        operands, key, place = (channel.get_template_argument_type(i) for i in (1, 2, 3))
        count = len(_arguments(channel.get_template_argument_type(4))) - 1
        outcomes = self._outcomes.get(number, [])
        count = min(count, len(outcomes))
        method = call_operator(place)
        tentative = TentativeCall(
            self._listed(key),
            tuple(map(self._listed, _arguments(operands))),
            method.specialized_template is not None,
            surroundings_of(self._reader, place.get_declaration(), method, False).classes,
            outcomes[len(outcomes) - count :],
        )
        del outcomes[len(outcomes) - count :]
        self._findings.tentative_calls.setdefault(number, []).append(tentative)

    def _listed(self, of: cindex.Type) -> Key:
        return tuple(map(self._reader.type, _arguments(of)))

    def attempt(self, number: int, channel: Cursor, instantiated: Sequence[Cursor]) -> None:
        errors = next(self._errors, [])
        outcome = Outcome([self._problem(error) for error in errors])
        self._outcomes.setdefault(number, []).append(outcome)
        method = _callee(_callee(channel, "declcall_probe_try"), "operator()")
        if method is None:
            return
        pattern = _expression(method.specialized_template)
        outcome.finds = _finds(pattern) if pattern else "functions"  # type: ignore[assignment]
        object_class = _object_class(method)
        expression = _expression(method)
        is_built = all(problem.is_a(Kind.INACCESSIBLE) for problem in outcome.problems)
        if expression and is_built and expression.type.kind != TypeKind.DEPENDENT:
            outcome.type = self._reader.type(expression.type)
            outcome.result = self._reader.type(_aliases(method)[-1].underlying_typedef_type)
            if any(c.spelling == "denoted" for c in _aliases(method)):
                outcome.reaches = self._denoted(expression)
            else:
                self._read_call(outcome, expression, object_class)
            return
        best = list(candidates.named_by_errors(self._unit, errors, object_class, instantiated))
        reader = self._reader
        outcome.candidates = tuple(candidates.of_function(reader, f, object_class) for f in best)
        if len(best) == 1 and not candidates.is_dependent(best[0]):
            is_operator = best[0].spelling == "operator()"
            outcome.target = Direct(reader.function(best[0]), by_name=not is_operator)

    def _denoted(self, expression: Cursor) -> Function | Named | None:
        reached = function_denoted(self._reader, expression)
        if reached is not None and reached.kind in FUNCTIONS:
            return self._reader.function(reached)
        holder = self._reader.scope(reached)
        return holder if isinstance(holder, Named) else None

    def _read_call(self, outcome: Outcome, expression: Cursor, object_class: Cursor | None) -> None:
        reader = self._reader
        outcome.target = target = classify(reader, expression)[0]
        called = unwrapped(expression).referenced
        if isinstance(target, Direct) and called is not None and called.kind in FUNCTIONS:
            outcome.candidates = (candidates.of_function(reader, called, object_class),)
        elif isinstance(target, Indirect) and (signature := _pointee(target.type)):
            outcome.candidates = (candidates.of_signature(signature, "a function pointer"),)


def _callee(caller: Cursor | None, name: str) -> Cursor | None:
    cursors = () if caller is None else caller.walk_preorder()
    called = (c.referenced for c in cursors if c.kind == CursorKind.CALL_EXPR)
    return next((each for each in called if each is not None and each.spelling == name), None)


def _pointee(of: Type) -> Signature | None:
    return of.inner if isinstance(of, Pointer) and isinstance(of.inner, Signature) else None


def _arguments(of: cindex.Type) -> list[cindex.Type]:
    of = of.get_canonical()
    return [of.get_template_argument_type(i) for i in range(of.get_num_template_arguments())]


def _aliases(method: Cursor | None) -> list[Cursor]:
    bodies = (c for c in method.get_children() if c.kind.is_statement()) if method else ()
    return [
        alias for body in bodies for each in body.get_children() for alias in each.get_children()
    ]


def _expression(method: Cursor | None) -> Cursor | None:
    """The operand of the `decltype` in the lambda's body."""
    children = (c for alias in _aliases(method) for c in alias.get_children())
    return next((c for c in children if c.kind == CursorKind.PAREN_EXPR), None)


def _object_class(method: Cursor) -> Cursor | None:
    """The class of the first operand."""
    lists = [_arguments(parameter.type.get_pointee()) for parameter in method.get_arguments()]
    first = next(iter(lists[1]), None) if len(lists) > 1 else None
    while first is not None and first.get_pointee().kind != TypeKind.INVALID:
        first = first.get_pointee()
    found = None if first is None else first.get_declaration()
    return found if found is not None and found.kind in CLASSES else None


def _finds(pattern: Cursor) -> str:
    callee = next(unwrapped(pattern).get_children(), None)
    while callee is not None and callee.kind == CursorKind.UNEXPOSED_EXPR:
        callee = next(callee.get_children(), None)
    if callee is None:
        return "functions"
    found = overloads_of(callee) or [callee.referenced]
    # A template parameter that is substituted refers to nothing, and has its value as a child.
    is_name = callee.kind == CursorKind.DECL_REF_EXPR
    if is_name and found[0] is None and any(c.kind.is_expression() for c in callee.get_children()):
        return "variable"
    homes = [each.semantic_parent for each in found if each is not None]
    if callee.kind == CursorKind.MEMBER_REF_EXPR or any(h and h.kind in CLASSES for h in homes):
        return "members"
    variables = (CursorKind.VAR_DECL, CursorKind.PARM_DECL, CursorKind.TEMPLATE_NON_TYPE_PARAMETER)
    is_binding = not overloads_of(callee) and callee.kind == CursorKind.DECL_REF_EXPR
    kind = None if found[0] is None else found[0].kind
    is_variable = kind in variables or (is_binding and kind == CursorKind.UNEXPOSED_DECL)
    return "variable" if is_variable else "functions"
