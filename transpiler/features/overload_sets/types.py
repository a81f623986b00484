"""The generated types that stand for overload sets."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

from ...clang.facts import Overloads
from ...engine.generate import digest, render
from ...engine.probing import Probes
from ...engine.spelling import Speller, Style
from ...rewrite.plan import RUNTIME, Declaration, Piece
from . import forwarded

SETS = "::declcall_sets::"
# Any of the types, in a message of clang's.
PRINTED = re.compile(
    r"(?:(?:::)?declcall_sets::)?(?:\(anonymous namespace\)::)?"
    r"(?:(?P<id>set_[0-9a-f]{12})::declcall_set"
    r"|(?P<template>members_[0-9a-f]{12}|(?<=sets::)(?:constructors|destructor)))"
)
_BLOCK = "namespace declcall_sets"
_UNARY = ("+", "-", "*", "&", "!", "~", "++", "--")
_NOT_BINARY = ("!", "~", "++", "--", "(", "[", "->", "=")
# The member operators that a comparison may be rewritten to.
_REWRITTEN = {
    "==": "==",
    "!=": "==",
    "<": "<=>",
    ">": "<=>",
    "<=": "<=>",
    ">=": "<=>",
    "<=>": "<=>",
}


@dataclass(frozen=True)
class FunctionSet:
    """Its name comes from its content, so that units which see the same functions share it."""

    name: str
    overloads: Overloads
    # Whether argument-dependent lookup can add to it, and whether it can add internal functions.
    is_unqualified: bool
    finds_internal: bool = False
    # The explicit template arguments, with their angle brackets.
    arguments: str = ""

    @cached_property
    def id(self) -> str:
        return f"set_{digest(self.called, self.overloads.members, self.is_unqualified)}"

    @property
    def called(self) -> str:
        return self.name + self.arguments

    @property
    def type(self) -> str:
        return f"{SETS}{self.id}::declcall_set"

    @property
    def symbol(self) -> str:
        return self.name.removeprefix("operator").strip() * (not self.name.isidentifier())

    def has_the_name_of(self, other: object) -> bool:
        """The same qualified name, whatever each has seen of its overloads."""
        if not isinstance(other, FunctionSet) or other.called != self.called:
            return False
        return not set(self.overloads.homes).isdisjoint(other.overloads.homes)

    def declaration(self, number: int, watcher: int | None) -> Declaration:
        """In the probe, it reports under `number` what its using-declarations found.

        Under `watcher`, it reports the calls that it forwards.
        """
        speller = Speller(Style(elaborate=True))
        shape = {
            "id": self.id,
            "name": self.name,
            "called": self.called,
            "homes": sorted({speller.qualifier(home) for home in self.overloads.homes}),
            "is_unqualified": self.is_unqualified,
            "symbol": self.symbol,
            "infix": self._infix(),
        }
        probes = Probes(number)
        probes.named([self.name])
        check = "".join(map(str, probes.as_type())) if self.overloads.members else ""
        callee = self.called if self.is_unqualified else f"{self.id}::{self.called}"
        report = "" if watcher is None else forwarded.report(watcher, callee + "({})")
        text = render("overload_sets/function_set", check="", report="", **shape)
        checked = render("overload_sets/function_set", check=check, report=report, **shape)
        return Declaration(text, self._blocks, checked, may_warn=self.overloads.has_deprecated)

    @property
    def _blocks(self) -> tuple[str, ...]:
        return (_BLOCK, *(["namespace"] if self.overloads.internal or self.finds_internal else []))

    def beside(self, text: str) -> Declaration:
        """One that sees the functions of the set, and that the set brings along as an argument."""
        return Declaration(text, (*self._blocks, f"namespace {self.id}"))

    def _infix(self) -> list[tuple[list[str], str, list[str]]]:
        """For each arity: the operands' types, the operation, and the members it would find."""
        symbol, types = self.symbol * self.is_unqualified, ["DeclcallA0", "DeclcallA1"]
        left, right = (f"{RUNTIME}as<{each}>()" for each in types)
        forms = []
        if symbol in _UNARY:
            forms.append((types[:1], f"{symbol}{left}", [f"{left}.operator {symbol}()"]))
        if symbol and not symbol.startswith(("(", "[")) and symbol not in _NOT_BINARY:
            members = [f"{left}.operator {symbol}({right})"]
            if other := _REWRITTEN.get(symbol):
                members += [
                    f"{left}.operator {other}({right})",
                    f"{right}.operator {other}({left})",
                ]
            forms.append((types, f"{left} {symbol} {right}", list(dict.fromkeys(members))))
        return forms


@dataclass(frozen=True)
class MemberSet:
    """A template: a class is complete, so its overloads are the same at every point."""

    name: str

    @property
    def id(self) -> str:
        return f"members_{digest(self.name)}"

    @property
    def template(self) -> str:
        return SETS + self.id

    def declaration(self, watcher: int | None) -> Declaration:
        """In the probe, it reports under `watcher` the calls that it forwards."""
        receiver = f"{RUNTIME}invoked_on<DeclcallClass>({RUNTIME}as<DeclcallT&&>())."
        reports = [
            "" if watcher is None else forwarded.report(watcher, scope + self.name + "({})")
            for scope in (receiver, "DeclcallC::")
        ]
        text, watched = (
            render("overload_sets/member_set", id=self.id, name=self.name, reports=each)
            for each in (["", ""], reports)
        )
        return Declaration(text, (_BLOCK,), watched)


def local_set(callee: list[Piece], name: list[Piece]) -> list[Piece]:
    """For functions that only the site's own scope can name."""
    call = [*callee, "(static_cast<decltype(declcall_a)&&>(declcall_a)...)"]
    address = ["static_cast<typename decltype(declcall_to)::type>(&", *name, ")"]

    def returning(value: list[Piece]) -> list[Piece]:
        return [
            " noexcept(noexcept(",
            *value,
            ")) -> decltype(",
            *value,
            ") { return ",
            *value,
            "; }",
        ]

    lambdas = [
        "[](auto&&... declcall_a)",
        *returning(call),
        # The outer lambda lets a key tell two closure types that have one place in the source.
        ", [] { return [](auto declcall_to)",
        *returning(address),
        "; }()",
    ]
    return [f"{RUNTIME}make_set(", *lambdas, ")"]
