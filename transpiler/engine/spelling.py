"""Writes types and names as C++ that means the same in any scope. Clang's printer does not."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ..clang.model import (
    Array,
    Body,
    Builtin,
    Function,
    Named,
    Namespace,
    Pointer,
    Qualified,
    Scope,
    Signature,
    Type,
    Value,
    namespaces,
)
from ..clang.printed import explicit_arguments
from ..rewrite.plan import RUNTIME, Declaration, Support
from ..syntax.tokens import TYPE_KEYWORDS
from .generate import digest

_PLAIN_VALUE = re.compile(r"(\([\w ]+\))?(-?\d+[UL]*|\w*'.+')|true|false|nullptr")
_VA_LIST_POINTER = "decltype(+*static_cast<__builtin_va_list*>(nullptr))"


class Unspellable(Exception):
    """The entity has no name in the chosen style."""


@dataclass(frozen=True)
class Style:
    """What may be named, and how.

    `local_names`: a local class goes by its bare name.
    `expose`: a private type is reached through an explicit instantiation.
    `elaborate`: with its class key and inline namespaces, in case something hides it, and with
    numbers that convert to an enumeration.
    `before`: only what is declared before this offset may be named.
    `cautious`: nothing in an unnamed namespace, and only numbers as non-type template arguments.
    `eager`: an answer stands right after what it names, ahead of later overloads.
    """

    local_names: bool = False
    expose: bool = True
    elaborate: bool = False
    before: int | None = None
    cautious: bool = False
    eager: bool = False


class Speller:
    """Collects what its text needs: `supports`, and the `latest` declaration that it names."""

    def __init__(self, style: Style) -> None:
        self.style = style
        self.supports: list[Support] = []
        self.latest = -1
        self.wildcards: dict[Named, str] = {}
        self._binds = False

    def pattern(self, of: Type) -> str:
        """A type in a place where deduction happens: what has no name becomes a wildcard."""
        self._binds = True
        try:
            return self.type(of)
        finally:
            self._binds = False

    def need(self, *supports: Support) -> None:
        self.supports += supports

    def type(self, of: Type, declarator: str = "") -> str:
        if isinstance(of, Pointer | Array) and _is_va_tag(of.inner):
            name = _VA_LIST_POINTER if isinstance(of, Pointer) else "__builtin_va_list"
            return _join(name, declarator)
        if isinstance(of, Qualified):
            if isinstance(of.inner, Pointer):
                return self.type(of.inner, _join(f" {of.qualifiers}", declarator))
            return f"{of.qualifiers} {self.type(of.inner, declarator)}"
        if isinstance(of, Pointer):
            owner = self.qualifier(of.owner) if isinstance(of.owner, Named) else ""
            declarator = f"{owner}{of.sigil}{declarator}"
            # After a name, the `::` of the class would go on with that name.
            is_wrapped = isinstance(of.inner, Array | Signature)
            is_wrapped |= bool(owner) and not _ends_in_keyword(of.inner)
            return self.type(of.inner, f"({declarator})" if is_wrapped else declarator)
        if isinstance(of, Array):
            return self.type(of.inner, f"{declarator}[{'' if of.size is None else of.size}]")
        if isinstance(of, Signature):
            parameters = [*map(self.type, of.parameters), *(["..."] if of.is_variadic else [])]
            return self.type(of.result, f"{declarator}({', '.join(parameters)}){suffix(of)}")
        return _join(of.name if isinstance(of, Builtin) else self._named(of), declarator)

    def types(self, types: Iterable[Type | Value]) -> str:
        return ", ".join(map(self.argument, types))

    def argument(self, argument: Type | Value) -> str:
        if not isinstance(argument, Value):
            return self.type(argument)
        if self._is_hidden_value(argument):
            raise Unspellable
        if argument.number is not None:
            return f"{RUNTIME}number<{argument.number}>{{}}"
        if self.style.elaborate and re.fullmatch(r"-?\d+", argument.text):
            return f"{RUNTIME}number<{argument.text}>{{}}"
        return argument.text

    def qualifier(self, scope: Scope) -> str:
        """With its trailing `::`."""
        if isinstance(scope, Named):
            return f"{self._name(scope)}::"
        if isinstance(scope, Body):
            return ""
        if scope.parent is None:
            return "::"
        # The standard library's inline namespaces are noise, and differ between its builds.
        is_implied = scope.is_inline and scope.name.startswith("_") and not self.style.elaborate
        outer = self.qualifier(scope.parent)
        return outer if is_implied or not scope.name else f"{outer}{scope.name}::"

    def is_dependent(self, scope: Scope) -> bool:
        return any(part in self.wildcards for part in named_parts(scope))

    def function_name(self, function: Function, result: str | None = None) -> str:
        """The last part of the name. `result` spells the type of a conversion function."""
        if not function.is_conversion:
            return function.name
        return f"operator {RUNTIME}identity<{result or self.type(function.type.result)}>"

    def mention(self, offset: object) -> None:
        """Notes that the text names what is declared at `offset`."""
        if isinstance(offset, int):
            if self.style.before is not None and offset >= self.style.before:
                raise Unspellable
            self.latest = max(self.latest, offset)

    def _named(self, of: Named) -> str:
        name = self._name(of)
        if of in self.wildcards or name.startswith(RUNTIME) or name == "__builtin_va_list":
            return name
        if self.is_dependent(of.scope):
            return f"typename {name}"
        return f"{of.keyword} {name}" if self.style.elaborate else name

    def _name(self, of: Named) -> str:
        if of in self.wildcards:
            return self.wildcards[of]
        if of.name == "__va_list":
            return "__builtin_va_list"
        is_nested_in_hidden = any(map(self._is_hidden, named_parts(of.scope)))
        if self._binds and (self._is_hidden(of) or is_nested_in_hidden):
            return self.wildcards.setdefault(of, f"T{len(self.wildcards)}")
        if self._is_hidden(of):
            raise Unspellable
        if self.style.expose and not of.is_public and self._can_expose(of):
            return self._exposed(of)
        self.mention(of.offset)
        qualifier = self.qualifier(of.scope)
        if of.arguments is None:
            return qualifier + of.name
        keyword = "template " if self.is_dependent(of.scope) else ""
        return f"{qualifier}{keyword}{of.name}<{self.types(of.arguments)}>"

    def _is_hidden(self, of: Named) -> bool:
        style = self.style
        return (
            not of.name
            or (style.cautious and any(not each.name for each in namespaces(of.scope)))
            or (isinstance(of.scope, Body) and not style.local_names)
            or (style.before is not None and of.offset is not None and of.offset >= style.before)
            or any(isinstance(a, Value) and self._is_hidden_value(a) for a in of.arguments or ())
            or (not of.is_public and style.expose and not self._can_expose(of))
        )

    def _is_hidden_value(self, value: Value) -> bool:
        if self.style.cautious:
            return not _PLAIN_VALUE.fullmatch(value.text)
        return "(lambda)" in value.text or "(unnamed" in value.text

    def _can_expose(self, of: Named) -> bool:
        outside = Speller(replace(self.style, local_names=False, expose=False))
        return not any(map(outside._is_hidden, named_parts(of)))

    def _exposed(self, of: Named) -> str:
        outside = Speller(replace(self.style, expose=False))
        name = outside.type(of)
        self.mention(outside.latest)
        handle = f"0x{digest(name)}"
        instantiation = Declaration(f"template struct expose<{handle}, {name}>;")
        self.need(instantiation)
        return f"{RUNTIME}exposed<{handle}>"


def namespace_blocks(scope: Scope) -> tuple[str, ...]:
    """The heads of the blocks that reopen a namespace."""
    heads = (("inline " if n.is_inline else "") + f"namespace {n.name}" for n in namespaces(scope))
    return tuple(head.strip() for head in heads)


def suffix(signature: Signature) -> str:
    """What follows the parameters."""
    return signature.qualifiers + (" noexcept" if signature.is_noexcept else "")


def _join(name: str, declarator: str) -> str:
    return name + declarator if declarator[:1] in "*&[ " else f"{name} {declarator}"


def _ends_in_keyword(of: Type) -> bool:
    if isinstance(of, Qualified):
        return _ends_in_keyword(of.inner)
    return isinstance(of, Builtin) and of.name.rpartition(" ")[2] in TYPE_KEYWORDS


def _is_va_tag(of: Type) -> bool:
    return isinstance(of, Named) and of.name == "__va_list_tag"


def named_parts(of: Type | Value | Scope | None) -> Iterator[Named]:
    """Each class and enumeration that spelling this would name."""
    inner: Iterable[Type | Value | Scope | None] = ()
    if isinstance(of, Named):
        yield of
        inner = (of.scope, *(of.arguments or ()))
    elif isinstance(of, Signature):
        inner = (of.result, *of.parameters)
    elif isinstance(of, Pointer):
        inner = (of.inner, of.owner)
    elif isinstance(of, Array | Qualified):
        inner = (of.inner,)
    for each in inner:
        yield from named_parts(each)


class _Describer(Speller):
    def _name(self, of: Named) -> str:
        name = of.name or ("(lambda)" if of.is_closure else "(unnamed)")
        arguments = "" if of.arguments is None else f"<{self.types(of.arguments)}>"
        return f"{self.qualifier(of.scope)}{name}{arguments}"

    def argument(self, argument: Type | Value) -> str:
        return argument.text if isinstance(argument, Value) else self.type(argument)

    def qualifier(self, scope: Scope) -> str:
        is_global = isinstance(scope, Namespace) and scope.parent is None
        return "" if is_global else super().qualifier(scope)


def describe(what: Type | Function) -> str:
    """For people, not for a compiler."""
    describer = _Describer(Style())
    if not isinstance(what, Function):
        return describer.type(what)
    name = describer.qualifier(what.scope) + what.name
    if what.arguments is not None:
        lists = (explicit_arguments([each]) for each in what.printed_arguments)
        printed = ", ".join(argument for each in lists for argument in each)
        name += f"<{printed or describer.types(what.arguments)}>"
    target = f" = {what.redirection.target or 'nullptr'}" if what.redirection else ""
    return describer.type(what.type, name) + target
