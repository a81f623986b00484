"""What a probe shows of syntax that has no keyword: places, names and tried calls."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

from ..base.diagnostics import Location
from .model import Function, Named, Namespace, Type

if TYPE_CHECKING:
    from .findings import Key, Problem, Target


class Parameter(NamedTuple):
    """`at` is where its name stands, or would."""

    name: str
    start: int
    at: int
    is_pack: bool


class Declared(NamedTuple):
    """A function's declaration. `enclosing` is the class whose body holds it."""

    parameters: tuple[Parameter, ...]
    template_parameters: tuple[Parameter, ...]
    enclosing: str | None
    enclosing_keyword: str
    enclosing_at: int
    facts: frozenset[str]


class Construct(NamedTuple):
    """What a token is part of. `operation` spans the nearest use of an operator around it."""

    role: Literal["declaration", "expression", "reference", "unknown"]
    declared: Declared | None = None
    operation: tuple[int, int] | None = None
    names_function: bool = False
    overloads: Overloads | None = None
    is_outside_templates: bool = False
    # For a name alone: a variable that is not const, or a member of `*this`.
    denotes: Literal["variable", "member"] | None = None


class Overloads(NamedTuple):
    """What a name finds. `members` tells each function from all others, alike in every unit.

    `homes` declare the name, or the class `owner` does, and `latest` is the offset of the last
    declaration. `internal` has the offsets of the functions that other units lack. `classes` are
    around the name, each with its offset.
    """

    members: tuple[str, ...]
    homes: tuple[Namespace, ...]
    owner: str | None
    is_local: bool
    internal: tuple[int, ...]
    is_public: bool
    latest: int
    classes: tuple[tuple[str, int], ...]
    has_deprecated: bool = False


class Pattern(NamedTuple):
    """A function template's deducible parts, as text for the global scope.

    `constrained_head` is the head with its concepts, if they are all the constraints that it has.
    """

    head: str
    parameters: tuple[str, ...]
    explicit_object: str | None
    constraint: str
    constrained_head: str | None


@dataclass(frozen=True)
class Candidate:
    """A viable candidate that no other of its lookup beats.

    `parameters` leave out the object's, and are None if only the `pattern` is known. `object` is
    the class, for an implicit object, or the type of an explicit one.
    """

    parameters: tuple[Type, ...] | None
    is_variadic: bool
    object: Type | None
    qualifiers: str | None
    is_member: bool
    pattern: Pattern | None
    description: str
    declared_at: int | Location | None


class TentativeOwner(NamedTuple):
    """The owner of the text of a tentative call."""

    site: int
    slot: str


@dataclass
class Outcome:
    """One tried expression. With `problems` it is ill-formed, though it may have a target.

    `finds` tells what the name of its callee stands for. `reaches` is the user's function that
    generated code leads to, or the type that holds a redirection's target.
    """

    problems: list[Problem]
    type: Type | None = None
    target: Target | None = None
    candidates: tuple[Candidate, ...] = ()
    finds: Literal["functions", "members", "variable"] = "functions"
    reaches: Function | Named | None = None
    # The `decltype` of the expression, which tells its value category too.
    result: Type | None = None


@dataclass
class TentativeCall:
    """The tried expressions of a site, outside any template or in one instantiation."""

    key: Key
    operands: tuple[tuple[Type, ...], ...]
    is_instantiated: bool
    classes: tuple[Named, ...]
    outcomes: list[Outcome] = field(default_factory=list)
