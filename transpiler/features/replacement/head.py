"""The parts of a replacement function's declaration, as pieces for generated code."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from ...clang.facts import Declared
from ...rewrite.plan import RUNTIME, Copy, Piece
from ...syntax.lexer import one_line
from ...syntax.tokens import Tokens
from .syntax import SPECIFIERS, Head

Take = Callable[[int, int], Piece]
_ATTRIBUTES = ("[", "alignas", "__attribute__")


def observed(start: int, end: int) -> Piece:
    return Copy(start, end, observed=True)


class Parameter(NamedTuple):
    """`first` and `stop` are tokens, and leave out the default argument. `at` is an offset."""

    name: str
    dots: str
    first: int
    stop: int
    at: int | None
    default: range


class Parts:
    def __init__(self, tokens: Tokens, head: Head, declared: Declared) -> None:
        self.tokens = tokens
        self.head = head
        self.declared = declared
        self.facts = declared.facts
        self.name = "".join(f"{tokens.word(i)} " for i in head.name).strip()
        self.start, self.end = tokens.span(head.first, head.semicolon + 1)
        self.target = range(head.equals + 1, head.semicolon)
        self.attributes: list[range] = []
        self.specifiers: list[str] = []
        self.leading_result: list[int] = []
        self._read_specifiers()
        self.qualifiers = " ".join(map(tokens.word, head.qualifiers))
        self.trailing = {tokens.word(i) for i in tokens.level(head.qualifiers.stop, head.equals)}
        self.is_explicit_object = tokens.word(head.parameters + 1) == "this"
        self.is_member = declared.enclosing is not None and "friend" not in self.specifiers
        self.is_member |= "member" in self.facts
        # Whether the target may bring default arguments along.
        self.inherits = False
        self.has_this = self.is_member and not (self.is_explicit_object or "static" in self.facts)

    def _read_specifiers(self) -> None:
        tokens = self.tokens
        index, stop = self.head.specifiers, tokens.name_start(self.head.name.start)
        while index < stop:
            word, after = tokens.word(index), tokens.after(index)
            if word in _ATTRIBUTES:
                after = after if word == "[" else tokens.after(after)
                self.attributes.append(range(index, after))
            elif word in SPECIFIERS or (self.specifiers[-1:] == ["extern"] and word[0] == '"'):
                self.specifiers.append(word)
            else:
                after = (tokens.after_angles(index) or after) if word == "<" else after
                self.leading_result += range(index, after)
            index = after

    def take(self, take: Take, part: range) -> list[Piece]:
        return [take(*self.tokens.span(part.start, part.stop)), " "] if part else []

    def text(self, part: range) -> str:
        return one_line(self.tokens.text[slice(*self.tokens.span(part.start, part.stop))])

    def template_head(self, take: Take) -> list[Piece]:
        return self.take(take, range(self.head.first, self.head.specifiers))

    @property
    def result(self) -> range:
        leading = self.leading_result
        return self.head.result or range(leading[0], leading[-1] + 1) if leading else range(0)

    @property
    def has_deduced_result(self) -> bool:
        return any(self.tokens.word(index) == "auto" for index in self.result)

    def constraint(self, take: Take, with_result: bool) -> list[Piece]:
        """A result type that can fail to substitute becomes a part of it, if asked."""
        written = self.take(take, self.head.constraint)
        can_fail = re.search(r"enable_if|decltype|typename|::|_t\s*<", self.text(self.result))
        if with_result and "template" in self.facts and can_fail and not self.has_deduced_result:
            result = [
                f"requires {{ typename {RUNTIME}identity<",
                *self.take(observed, self.result),
                ">; }",
            ]
            written = [*result, *([" && (", *written, ")"] if written else [])]
        return [" requires ", *written] if written else []

    @cached_property
    def parameters(self) -> list[Parameter]:
        tokens, opener = self.tokens, self.head.parameters
        firsts = [tokens.index_at(each.start) for each in self.declared.parameters]
        for position, first in enumerate(firsts):
            while tokens.word(first - 1) != "," and first - 1 > opener:
                first -= 1
            firsts[position] = first
        closer = tokens.partner(opener)
        stops = [first - 1 for first in firsts[1:]] + [closer - self._ellipsis_length]
        found = []
        for position, (each, first, stop) in enumerate(
            zip(self.declared.parameters, firsts, stops, strict=False)
        ):
            marks = (i for i in tokens.level(first, stop) if tokens.word(i) == "=")
            equals = next(marks, stop)
            name, at = each.name or f"declcall_p{position}", None if each.name else each.at
            found.append(
                Parameter(
                    name, "..." if each.is_pack else "", first, equals, at, range(equals + 1, stop)
                )
            )
        return found

    @property
    def _ellipsis_length(self) -> int:
        """In tokens, with its comma."""
        last = self.tokens.partner(self.head.parameters) - 1
        return ("variadic" in self.facts) * (1 + (self.tokens.word(last - 1) == ","))

    def parameter_list(self, take: Take, is_holder: bool = False) -> list[Piece]:
        """Each with a name. A holder function's have no `this` and no default arguments."""
        pieces: list[Piece] = []
        for parameter in self.parameters:
            first = parameter.first + (is_holder and self.tokens.word(parameter.first) == "this")
            start, end = self.tokens.span(first, parameter.stop)
            pieces += [", ", "[[maybe_unused]] " if is_holder else ""]
            if parameter.at is None:
                pieces.append(take(start, end))
            else:
                at = min(parameter.at, end)
                pieces += [take(start, at), f" {parameter.name}", take(at, end)]
            if parameter.default and not is_holder:
                pieces += [" = ", *self.take(take, parameter.default)]
        if "variadic" in self.facts and not is_holder:
            pieces += [", ", "..."]
        return ["(", *pieces[1:], ") "]

    def forwarded(self) -> Iterator[str]:
        if self.has_this:
            is_moved = self.qualifiers.endswith("&&")
            yield f"{RUNTIME}moved(*this)" if is_moved else "*this"
        for each in self.parameters:
            yield f"{RUNTIME}passed<decltype({each.name})>({each.name}){each.dots}"
        if "variadic" in self.facts:
            yield f"{RUNTIME}ellipsis_cannot_be_forwarded{{}}"

    def forwarding_call(self, holder: str) -> str:
        function = "forward_member_call" if self.has_this else "forward_call"
        callee = f"inheritor<{holder}>::{function}" if self.inherits else f"{function}<{holder}>"
        return f"{RUNTIME}{callee}({', '.join(self.forwarded())})"

    def access(self, token: int) -> str:
        """At a place in the class that holds the declaration."""
        default = "private" if self.declared.enclosing_keyword == "class" else "public"
        return self.tokens.access_at(token, default)
