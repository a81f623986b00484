"""What one parse of the probe shows."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import astuple, dataclass, field
from typing import Any, Literal, NamedTuple

from ..base.diagnostics import Location
from .facts import Construct, Outcome, Overloads, Pattern, TentativeCall
from .messages import Kind, is_of_kind
from .model import GLOBAL, Function, Named, Namespace, Type

Key = tuple[Type, ...]
Why = Literal[
    "constructor",
    "destructor",
    "built-in function",
    "built-in operator",
    "rewritten",
    "new",
    "delete",
    "cast",
    "function name",
    "other",
]


@dataclass(frozen=True)
class Direct:
    """A call of a known function. It is `by_name` unless operator syntax reached it."""

    function: Function
    is_devirtualized: bool = False
    by_name: bool = field(default=True, compare=False)
    object_class: Named | None = field(default=None, compare=False)
    # False if the call is one that an extension's lowering makes.
    is_as_written: bool = field(default=True, compare=False)
    passes_bit_field: bool = field(default=False, compare=False)


@dataclass(frozen=True)
class Indirect:
    """A call whose callee is a value."""

    type: Type
    through: Literal["pointer", "surrogate", "member pointer"]


@dataclass(frozen=True)
class NoCall:
    why: Why
    detail: str = ""


Target = Direct | Indirect | NoCall


class Place(NamedTuple):
    """In the expanded text (`offset`), in a system header (`location`), or in neither."""

    offset: int | None = None
    location: Location | None = None
    owner: Hashable = None
    is_generated: bool = False
    # For generated text, the end of what it replaces.
    replaced_end: int = 0

    def to_plain(self) -> tuple[Any, ...]:
        """As built-in types, for a place in the user's text or in a header."""
        return self.offset, self.location and astuple(self.location)

    @classmethod
    def from_plain(cls, fields: tuple[Any, ...]) -> Place:
        offset, location = fields
        return cls(offset, location and Location(*location))


class Reference(NamedTuple):
    """What a name in an operand turned out to be.

    `lambdas` stand between a local variable and the operand, the innermost first. Each is an
    offset, and whether its call operator is const.
    """

    is_function: bool = False
    is_member: bool = False
    is_const: bool = False
    lambdas: tuple[tuple[int, bool], ...] = ()


@dataclass(frozen=True)
class Surroundings:
    """The same for each observation of a site."""

    classes: tuple[Named, ...] = ()
    references: Mapping[int, Reference] = field(default_factory=dict)
    namespace: Namespace = GLOBAL
    is_in_function: bool = False
    # The value of `__func__`.
    function_name: str = ""


@dataclass
class Observation:
    """An operand as clang resolved it, outside any template or in one instantiation.

    `value_type` and `denotes_target` tell what the site's lowering came to: its type, if it was
    well-formed, and whether it denotes the function of `target`.
    """

    target: Target
    is_instantiated: bool
    is_dependent: bool
    surroundings: Surroundings
    key: Key | None = None
    value_type: Type | None = None
    denotes_target: bool = False
    # Whether the function is `consteval`, which is asked only of a dependent operand.
    is_immediate: bool = False
    # Whether it took more than one substitution, as in a generic lambda in a template.
    is_instantiated_twice: bool = False
    # Whether substitution can fail in the operand, which is asked only outside function bodies.
    mentions_template_parameter: bool = False
    # What a contest needs: the template of the function, and the types of the call in packs.
    pattern: Pattern | None = None
    call_types: tuple[Key, ...] | None = None
    # For an extension's call, what its tentative calls came to.
    outcomes: Mapping[str, Outcome] = field(default_factory=dict)

    @property
    def shows_lowering(self) -> bool:
        return self.value_type is not None or bool(self.outcomes)


class Note(NamedTuple):
    message: str
    place: Place

    def is_a(self, *kinds: Kind) -> bool:
        return is_of_kind(self.message, *kinds)


class Problem(NamedTuple):
    """One of clang's errors."""

    message: str
    place: Place
    notes: tuple[Note, ...]
    is_fatal: bool = False
    # The end of the first stretch of text that the message is about.
    subject_end: int | None = None
    # After an error of syntax, Clang skips text until it finds a place to go on from.
    is_syntax_error: bool = False

    def is_a(self, *kinds: Kind) -> bool:
        return is_of_kind(self.message, *kinds)

    def to_plain(self) -> tuple[Any, ...]:
        notes = [(note.message, note.place.to_plain()) for note in self.notes]
        return self.message, self.place.to_plain(), notes, *self[3:]

    @classmethod
    def from_plain(cls, fields: tuple[Any, ...]) -> Problem:
        message, place, plain_notes, *rest = fields
        notes = tuple(Note(text, Place.from_plain(at)) for text, at in plain_notes)
        return cls(message, Place.from_plain(place), notes, *rest)


class FirstUse(NamedTuple):
    """The user's text that first needs a key, and how clang prints that key."""

    offset: int
    printed: str
    # Whether the instantiation waited for the end of the unit.
    is_deferred: bool = False


@dataclass
class Findings:
    """Sites go by the number that they gave their probes."""

    observations: dict[int, list[Observation]] = field(default_factory=dict)
    first_uses: dict[int, dict[Key, FirstUse]] = field(default_factory=dict)
    # For a site that was not observed, the type of each answer and the function that it denotes.
    constants: dict[int, dict[Key, tuple[Type, Function | None] | None]] = field(
        default_factory=dict
    )
    evaluated: set[int] = field(default_factory=set)
    problems: list[Problem] = field(default_factory=list)
    # The owners of text in which clang warns of a side effect that never happens.
    side_effects: set[Hashable] = field(default_factory=set)
    constructs: dict[int, Construct] = field(default_factory=dict)
    names: dict[int, Overloads | None] = field(default_factory=dict)
    tentative_calls: dict[int, list[TentativeCall]] = field(default_factory=dict)
    # The calls of functions that have a `DECLCALL_MARK`, each with its label.
    marks: list[Note] = field(default_factory=list)
