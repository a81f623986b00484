"""Reads what the function templates of `runtime_headers/clang/probe.hpp` report.

Each instantiation of one is a child of the translation unit, in the order in which clang made
them, so the rest of the tree is never walked.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from clang.cindex import Cursor, CursorKind, TranslationUnit, TypeKind

from . import overloads
from .candidates import pattern_of
from .facts import Pattern
from .findings import Direct, Findings, FirstUse, Key, Observation, Surroundings
from .library import as_bytes, call_operator, declaration_text, node_of
from .model import Function, Named, Type, plain
from .operands import (
    classify,
    function_called,
    function_denoted,
    mentions_template_parameter,
    place_of,
    surroundings_of,
)
from .printed import without_positions
from .probe import END_OF_UNIT, PREFIX
from .reader import Reader
from .tentative_calls import TentativeCalls


class Channels:
    def __init__(
        self,
        reader: Reader,
        findings: Findings,
        uses: Iterator[int],
        tentative_calls: TentativeCalls,
        after_headers: int,
    ) -> None:
        """`uses` has the outermost place that instantiates each `first_use`, in order.

        `after_headers` is an offset past the last `#include` of the expanded text.
        """
        self._reader = reader
        self._findings = findings
        self._uses = uses
        self._tentative_calls = tentative_calls
        self._instantiated: deque[Cursor] = deque(maxlen=8)
        self._immediate: dict[int, bool] = {}
        self._patterns: dict[int, Pattern] = {}
        self._functions: dict[int, Cursor | None] = {}
        self._surroundings: dict[tuple[int, int], Surroundings] = {}
        self._answers: dict[tuple[int, Key], Cursor | None] = {}
        self._after_headers = after_headers
        self._has_unit_ended = False

    def read(self, unit: TranslationUnit) -> None:
        for child in unit.cursor.get_children():
            if child._kind_id == CursorKind.FUNCTION_DECL.value:
                name = child.spelling
                if name.startswith(PREFIX) and child.get_num_template_arguments() > 0:
                    number = child.get_template_argument_value(0)
                    getattr(self, f"_{name.removeprefix(PREFIX)}")(number, child)
                    continue
                self._has_unit_ended |= name == END_OF_UNIT
            self._instantiated.append(child)
        for number, observations in self._findings.observations.items() if self._answers else ():
            for each in observations:
                if (value := self._answers.get((number, each.key or ()))) is not None:
                    self._compare(each, value)

    def _try(self, number: int, channel: Cursor) -> None:
        """This is listed before its lambda is instantiated, and so out of order."""

    def _enclose(self, number: int, channel: Cursor) -> None:
        self._tentative_calls.attempt(number, channel, self._instantiated)

    def _tried(self, number: int, channel: Cursor) -> None:
        self._tentative_calls.tried(number, channel)

    def _named(self, number: int, channel: Cursor) -> None:
        names = self._findings.names
        names[number] = names.get(number) or overloads.of_channel(self._reader, channel)

    def _evaluated(self, number: int, _: Cursor) -> None:
        self._findings.evaluated.add(number)

    def _seen(self, number: int, channel: Cursor) -> None:
        closure = channel.get_template_argument_type(1)
        method = _call_operator(channel)
        operand = _expression(method)
        # Comparing two declarations' constraints substitutes into them only in part.
        if operand is None or operand.type.kind == TypeKind.DEPENDENT:
            return
        target, function = classify(self._reader, operand)
        pattern = method
        while (earlier := pattern.specialized_template) is not None:
            pattern = earlier
        is_instantiated = pattern is not method
        is_dependent = is_instantiated and not _is_fixed(_expression(pattern), function)
        declaration = closure.get_declaration()
        where = (number, node_of(declaration.lexical_parent or declaration))
        if where not in self._surroundings:
            is_first = number not in self._findings.observations
            found = surroundings_of(self._reader, declaration, operand, is_dependent and is_first)
            namespace, is_in_function = place_of(self._reader, pattern.semantic_parent)
            found = replace(found, namespace=namespace, is_in_function=is_in_function)
            self._surroundings[where] = found
        observation = Observation(target, is_instantiated, is_dependent, self._surroundings[where])
        if is_instantiated and not (is_dependent or observation.surroundings.is_in_function):
            written = _expression(pattern)
            observation.mentions_template_parameter = bool(
                written and mentions_template_parameter(written)
            )
        if isinstance(target, Direct) and function and isinstance(target.function.declared_at, int):
            observation.pattern = self._pattern(function)
        if is_dependent:
            observation.is_instantiated_twice = node_of(method.specialized_template) != node_of(
                pattern
            )
        if is_dependent and function:
            observation.is_immediate = self._is_immediate(function)
        self._functions[id(observation)] = function
        self._findings.observations.setdefault(number, []).append(observation)

    def _is_immediate(self, function: Cursor) -> bool:
        pattern = function.specialized_template or function
        if (node := node_of(pattern)) not in self._immediate:
            self._immediate[node] = "consteval" in declaration_text(pattern).split()
        return self._immediate[node]

    def _keyed(self, number: int, channel: Cursor) -> None:
        observations = self._findings.observations.get(number, [])
        if observation := next((s for s in reversed(observations) if s.key is None), None):
            observation.key = self._key(channel, 2)
            if lists := self._key(channel, 3):
                observation.call_types = tuple(map(_listed, lists[1:]))

    def _checked(self, number: int, channel: Cursor) -> None:
        """Only the errors of a contest matter."""

    def _pattern(self, function: Cursor) -> Pattern | None:
        template = function.specialized_template
        if template is None or template.kind != CursorKind.FUNCTION_TEMPLATE:
            return None
        if node_of(template) not in self._patterns:
            self._patterns[node_of(template)] = pattern_of(self._reader, template)
        return self._patterns[node_of(template)]

    def _first_use(self, number: int, channel: Cursor) -> None:
        offset = next(self._uses, 0)
        if self._has_unit_ended:  # The notes may end in a template, ahead of the key's headers.
            offset = max(offset, self._after_headers)
        spelling = as_bytes(channel.get_template_argument_type(1).spelling)
        printed = without_positions(spelling.partition("<")[2][:-1])
        use = FirstUse(offset, printed, self._has_unit_ended)
        self._findings.first_uses.setdefault(number, {}).setdefault(self._key(channel, 1), use)

    def _lowered(self, number: int, channel: Cursor) -> None:
        key = self._key(channel, 2) or None
        observations = reversed(self._findings.observations.get(number, []))
        observation = next((s for s in observations if s.key == key and s.value_type is None), None)
        value = _expression(_call_operator(channel))
        if observation is not None and value is not None:
            self._compare(observation, value)

    def _answered_variable(self, number: int, channel: Cursor) -> None:
        """The body is one `if constexpr`, which keeps the constant only if there is one."""
        node: Cursor | None = channel
        while node is not None and node.kind != CursorKind.CXX_UNARY_EXPR:
            node = next(reversed([*node.get_children()]), None)
        key, value = self._key(channel, 2), node and next(node.get_children())
        self._answers[number, key] = value
        if number not in self._findings.observations:
            self._findings.constants.setdefault(number, {})[key] = value and self._constant(value)

    def _constant(self, value: Cursor) -> tuple[Type, Function | None]:
        found = function_denoted(self._reader, value)
        return plain(self._reader.type(value.type)), found and self._reader.function(found)

    _answered_template = _answered_function = _answered_variable

    def _compare(self, observation: Observation, value: Cursor) -> None:
        observation.value_type = plain(self._reader.type(value.type))
        expected = self._functions[id(observation)]
        found = function_denoted(self._reader, value) if expected else None
        if expected is None or found is None or not isinstance(observation.target, Direct):
            return
        # Each copy of an operand has closure types of its own, which only the model takes for one.
        observation.denotes_target = node_of(found.canonical) == node_of(expected.canonical) or (
            "(lambda at" in expected.type.spelling + expected.semantic_parent.type.spelling
            and self._reader.function(found) == observation.target.function
        )

    def _key(self, channel: Cursor, index: int) -> Key:
        return _listed(self._reader.type(channel.get_template_argument_type(index)))


def _listed(of: Type) -> Key:
    assert isinstance(of, Named)
    return tuple(part for part in of.arguments or () if isinstance(part, Type))


def _call_operator(channel: Cursor) -> Cursor:
    return call_operator(channel.get_template_argument_type(1))


def _expression(method: Cursor) -> Cursor | None:
    """The operand of the `decltype` in the lambda's parameter."""
    holder = next(method.get_arguments())
    return next((c for c in holder.get_children() if c.kind == CursorKind.PAREN_EXPR), None)


def _is_fixed(pattern: Cursor | None, function: Cursor | None) -> bool:
    """Whether the template's own text already calls the function that this instantiation does."""
    if pattern is None or function is None or pattern.type.kind == TypeKind.DEPENDENT:
        return False
    called = function_called(pattern)
    return called is not None and node_of(called.canonical) == node_of(function.canonical)
