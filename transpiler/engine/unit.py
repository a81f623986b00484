"""What every site of a translation unit shares."""

from __future__ import annotations

import sys
import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count

from ..base.macros import UNCONFIRMED_MACRO
from ..clang.model import Function, Type
from ..source.expanded import Expanded
from ..source.origins import Origins
from ..source.standard import standard_of
from ..syntax import context
from ..syntax.brackets import Group
from .legacy import Legacy
from .outside import Outside

_OWN_NUMBERS = 1 << 20
_MODULE_NUMBERS = (1 << 31) - 2 * _OWN_NUMBERS


@dataclass
class Unit:
    origins: Origins
    outside: Outside
    is_gcc: bool
    has_extensions: bool
    # The spellings of `declcall` that are enabled.
    keywords: tuple[str, ...]
    # Whether a tool will read the output in place of the source. Each operand then stays whole.
    is_for_view: bool = False
    # What each module that it imports, directly or not, has left for it.
    legacies: dict[str, Legacy] = field(default_factory=dict)
    # Virtual functions whose devirtualized pointer is some template's argument.
    template_arguments: set[Function] = field(default_factory=set)
    # The pointers that make Clang instantiate an ill-formed overload of their function.
    spoiling_rivals: set[tuple[Function, object]] = field(default_factory=set)
    # The names of which an overload fails hard on the template arguments of another.
    fragile_names: set[str] = field(default_factory=set)
    # Each occurrence takes one for its probes.
    numbers: Iterator[int] = field(default_factory=count)
    # The ends of the calls that one feature lowers, and that no other may take for its own.
    claimed_calls: set[int] = field(default_factory=set)
    # The types of the callees of a call that may pick a replaced call operator, by where it ends.
    called_objects: dict[int, set[Type]] = field(default_factory=dict)
    # The offsets of operands that a claimed call finds no function for. One may lack a type.
    unmatched_operands: set[int] = field(default_factory=set)
    # For a site in a contract, the offset of the same site in the function's first declaration.
    first_occurrences: dict[int, int] = field(default_factory=dict)
    # The sites, by offset, in which the compiler does not survive an evaluated comma operator.
    without_comma: set[int] = field(default_factory=set)
    # What the output adds to its message about an instantiation that libclang did not see.
    unseen_because: str = ""
    _bodies: dict[int, Group | None] = field(default_factory=dict)
    _repeats: Counter[object] = field(default_factory=Counter)

    def __post_init__(self) -> None:
        """The sites of a module report in the passes of its importers, so their numbers differ."""
        modules = self.expanded.modules
        if modules.is_importable:
            self.numbers = count(
                _OWN_NUMBERS + zlib.crc32(ascii(modules.name).encode()) % _MODULE_NUMBERS
            )

    @property
    def expanded(self) -> Expanded:
        return self.origins.expanded

    @property
    def confirms(self) -> bool:
        """Whether the output is to have the compiler confirm its sites."""
        return UNCONFIRMED_MACRO not in self.expanded.trace.macros

    @property
    def standard(self) -> int:
        return standard_of(self.expanded.trace)

    def is_gcc_before(self, major: int) -> bool:
        version = self.is_gcc and self.expanded.trace.macro_at("__GNUC__", sys.maxsize)
        return bool(version and int(version.text) < major)

    def braces_after(self, offset: int) -> Group | None:
        """The body of the class or lambda that starts there, without its contents."""
        if offset not in self._bodies:
            body = context.braces_after(self.expanded.text, offset)
            self._bodies[offset] = body and replace(body, items=[])
        return self._bodies[offset]

    def identity(self, start: int, end: int) -> object:
        """Tells a site from all others, alike in every unit that has its file. Ask once."""
        content = (self.outside.file_name(start), "".join(self.expanded.text[start:end].split()))
        self._repeats[content] += 1
        return content, self._repeats[content]
