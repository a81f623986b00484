"""Types and functions as values, equal from one parse to the next.

An `offset` is into the expanded text. What a system header declares has none.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from ..base.diagnostics import Location
from .printed import explicit_arguments


@dataclass(frozen=True)
class Builtin:
    name: str


@dataclass(frozen=True)
class Qualified:
    inner: Type
    qualifiers: str


@dataclass(frozen=True)
class Pointer:
    """A pointer or reference; with an `owner`, a pointer to member."""

    inner: Type
    sigil: str = "*"
    owner: Type | None = None


@dataclass(frozen=True)
class Array:
    inner: Type
    size: int | None


@dataclass(frozen=True)
class Signature:
    """`qualifiers` is what follows the parameters, `noexcept` aside."""

    result: Type
    parameters: tuple[Type, ...]
    is_variadic: bool
    qualifiers: str
    is_noexcept: bool


@dataclass(frozen=True)
class Value:
    """A template argument that is not a type, as clang prints it.

    `number` is given for an integer or an enumerator whose text means it only in some scope.
    """

    text: str
    number: int | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Namespace:
    """The global one has no parent, an unnamed one no name."""

    parent: Namespace | None
    name: str
    is_inline: bool = False


@dataclass(frozen=True)
class Body:
    """The inside of a function, told from every other by `identity`."""

    identity: tuple[object, ...]


@dataclass(frozen=True)
class Named:
    """A class or enumeration. One with no name, or a local one, is told apart by `identity`."""

    scope: Scope
    name: str
    arguments: tuple[Type | Value, ...] | None
    identity: object
    keyword: str = field(compare=False)
    offset: int | None = field(compare=False)
    is_public: bool = field(compare=False)
    is_closure: bool = field(compare=False)
    size: int = field(compare=False)
    is_final: bool = field(default=False, compare=False, repr=False)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Template arguments nest deeply, and each key is looked up many times."""
        return hash((self.scope, self.name, self.arguments, self.identity))


Type = Builtin | Qualified | Pointer | Array | Signature | Named
Scope = Namespace | Body | Named
GLOBAL = Namespace(None, "")


@dataclass(frozen=True)
class Redirection:
    """The constant pointer that a generated function stands for.

    The result type of `holder_function` is `holder`, which has the pointer, and the last `defaults`
    default arguments.
    """

    holder_function: Function
    holder: Named
    defaults: int

    @property
    def pointer(self) -> Type:
        assert self.holder.arguments and not isinstance(self.holder.arguments[0], Value)
        return self.holder.arguments[0]

    @property
    def target(self) -> str | None:
        return label_of(self.holder)


def label_of(holder: Named) -> str | None:
    """The target as clang prints it; None if it is null."""
    label = (holder.arguments or ())[-1]
    if not isinstance(label, Named) or not label.arguments:
        return None
    box = label.arguments[0]
    return box.text.rpartition(">{")[2].removesuffix("}") if isinstance(box, Value) else None


@dataclass(frozen=True)
class Function:
    """`arguments` are a specialization's template arguments, up to its first pack."""

    scope: Scope
    name: str
    type: Signature
    kind: Literal["free", "static", "member", "explicit object"]
    arguments: tuple[Type | Value, ...] | None
    printed_arguments: tuple[str, ...]
    declared_at: int | Location = field(compare=False)
    is_public: bool = field(compare=False)
    is_conversion: bool = field(compare=False)
    # The class that declares a hidden friend.
    friend_of: Scope | None = field(compare=False)
    # Read only where a thunk or a shim may be needed:
    specifiers: frozenset[str] = field(compare=False)
    symbol: str = field(compare=False)
    redirection: Redirection | None = None

    @property
    def is_hidden_friend(self) -> bool:
        return self.friend_of is not None

    @property
    def explicit_arguments(self) -> list[str]:
        """The printed template arguments that a template-id can give, those of a pack included."""
        return explicit_arguments(self.printed_arguments)

    @property
    def is_instance(self) -> bool:
        """Whether it comes from a template, its own or its class's."""
        in_template = isinstance(self.scope, Named) and self.scope.arguments is not None
        return in_template or self.arguments is not None

    @property
    def is_null(self) -> bool:
        return self.redirection is not None and self.redirection.target is None

    @property
    def pointer_type(self) -> Type:
        if self.redirection:
            return self.redirection.pointer
        if self.kind == "member" and isinstance(self.scope, Named):
            return Pointer(self.type, "*", self.scope)
        return Pointer(self.type)


def plain(of: Type) -> Type:
    """Without reference and qualifiers."""
    if isinstance(of, Pointer) and of.sigil != "*":
        of = of.inner
    return of.inner if isinstance(of, Qualified) else of


def namespaces(scope: Scope) -> Iterator[Namespace]:
    """From the outermost inward, the global one aside."""
    if isinstance(scope, Namespace) and scope.parent:
        yield from namespaces(scope.parent)
        yield scope
