"""What the survey of a translation unit finds."""

from dataclasses import dataclass, field
from enum import Enum

Place = tuple[str, int]  # This is a real path and a line.


class Form(Enum):
    """How the postfix expression of a call names its function."""

    FREE = "free or static"
    DOT = "."
    ARROW = "->"
    THIS = "implicit this"


@dataclass(frozen=True)
class Callee:
    """A function that a call reaches, with the places of the declarations that libclang gives."""

    name: str
    places: frozenset[Place]


@dataclass(frozen=True, order=True)
class Site:
    """A call that can be wrapped. The offsets count bytes of the unrewritten file."""

    file: str
    start: int
    end: int
    name_start: int  # The text from here to the argument list gives way to the pointer.
    arguments_start: int
    line: int
    form: Form = field(compare=False)
    operand: str = field(compare=False)
    in_template: bool = field(compare=False)
    dependent: bool = field(compare=False)
    callees: frozenset[Callee] = field(compare=False)


@dataclass
class Survey:
    """The calls that can be wrapped, and how many others were left for each reason."""

    sites: list[Site]
    left: dict[str, int]


class SetupError(Exception):
    """A run cannot start, through no fault of declcall-lower."""
