"""The changes that one pass asks for. Offsets are into the expanded text."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..syntax.outline import Boundary, Outline
from ..syntax.pragmas import Region

NAMESPACE = "declcall_lowered"
RUNTIME = f"::{NAMESPACE}::"
# Generated declarations draw no warning between these two macros.
QUIET, END_QUIET = "DECLCALL_BEGIN", "DECLCALL_END"


class Keep(NamedTuple):
    """The user's text, left where it stands. With `quiet`, rewrites in it take their quiet form."""

    start: int
    end: int
    quiet: bool = False


class Copy(NamedTuple):
    """The user's text once more. Rewrites in it take their quiet form, unless it is `observed`."""

    start: int
    end: int
    observed: bool = False


@dataclass(frozen=True, slots=True)
class Owner:
    """One part of the text that the probe has for an occurrence or a declaration."""

    number: int
    role: str
    index: int = 0


class Owned(NamedTuple):
    """Pieces whose errors in the probe are laid at the door of `owner`."""

    owner: Hashable
    pieces: Sequence[Piece]


Piece = str | Keep | Copy | Owned


@dataclass(frozen=True)
class Rewrite:
    """Replaces a run of tokens. The quiet form means the same, but observes and retains nothing."""

    start: int
    end: int
    pieces: Sequence[Piece]
    quiet: Sequence[Piece] | None = None


@dataclass(frozen=True)
class Declaration:
    """Generated code at namespace scope. `blocks` are the heads of the namespaces around it."""

    text: str
    blocks: tuple[str, ...] = (f"namespace {NAMESPACE}",)
    # The same, with more for libclang to check.
    probe_text: str | None = None
    # Whether what needs it can do without, so that its errors count against nothing.
    is_optional: bool = False
    # Whether it makes a call of the user's, whose warning nothing else would give.
    may_warn: bool = False

    @property
    def identity(self) -> str:
        return "{".join((*self.blocks, self.text))


@dataclass(frozen=True)
class Surround:
    """Generated text on both sides of a run of tokens."""

    start: int
    end: int
    before: str
    after: str


Support = Declaration | Surround


@dataclass
class Plan:
    """Either the probe that libclang reads, or the output."""

    is_probe: bool
    # Whether a site may be reached from the function bodies of the leading headers.
    needs_bodies: bool = False
    # Those of `runtime_headers` that it can need. A user's name may match a part in any other.
    runtime_folders: tuple[str, ...] | None = None
    # The tokens, by offset, of which clang is to tell what they are part of.
    inspected: set[int] = field(default_factory=set)
    # The sites, by offset, whose constants depend on the instantiation.
    looked_up: set[int] = field(default_factory=set)
    # The declarations that another unit of the same module has made, as `declarations` gives them.
    provided: frozenset[str] = frozenset()
    rewrites: list[Rewrite] = field(default_factory=list)
    preface: dict[Declaration, None] = field(default_factory=dict)
    _needed_at: dict[Declaration, int] = field(default_factory=dict)
    _ranks: dict[Declaration, int] = field(default_factory=dict)
    surrounds: dict[Surround, None] = field(default_factory=dict)
    _own_count: int | None = None

    def need(self, supports: Iterable[Support], at: int, rank: int = 0) -> None:
        """Puts each in place once, ahead of the namespace-scope declaration that holds `at`.

        Declarations in one place are ordered by `rank`, then as they came.
        """
        for support in supports:
            if isinstance(support, Surround):
                self.surrounds[support] = None
            elif not self.provided or support.identity not in self.provided:
                self._needed_at[support] = min(at, self._needed_at.get(support, at))
                self._ranks[support] = min(rank, self._ranks.get(support, rank))

    def declarations(self, start: int) -> list[str]:
        """The identities of those that stand after an offset."""
        return [each.identity for each, at in self._needed_at.items() if at > start]

    def generated_text(self) -> Iterator[str]:
        """All that the plan adds to the user's text, once the supports are among its rewrites."""
        pending = [*self.spelled(self.preface)]
        for rewrite in self.rewrites:
            pending += [*rewrite.pieces, *(rewrite.quiet or ())]
        for piece in pending:
            if isinstance(piece, str):
                yield piece
            elif isinstance(piece, Owned):
                pending += piece.pieces

    @property
    def needed(self) -> list[tuple[Declaration, int, int]]:
        """Each declaration, with the offset that needs it and its rank."""
        return [(each, at, self._ranks[each]) for each, at in self._needed_at.items()]

    @property
    def own_rewrites(self) -> list[Rewrite]:
        """Those that came ahead of `place_supports`."""
        return self.rewrites[: self._own_count]

    def place_supports(self, outline: Outline) -> None:
        """Adds the rewrites that put the supports in place. Each support owns its text."""
        self._own_count = len(self.rewrites)
        self.rewrites += [
            Rewrite(
                s.start, s.end, [Owned(s, [s.before]), Keep(s.start, s.end), Owned(s, [s.after])]
            )
            for s in self.surrounds
        ]
        groups: dict[Boundary, list[Declaration]] = {}
        for declaration in sorted(self._ranks, key=self._ranks.__getitem__):
            groups.setdefault(outline.before(self._needed_at[declaration]), []).append(declaration)
        for boundary, declarations in groups.items():
            pieces = self.spelled(declarations, outline.open_at(boundary))
            self.rewrites.append(Rewrite(boundary.offset, boundary.offset, pieces))

    def spelled(
        self, declarations: Iterable[Declaration], blocks: tuple[str | Region, ...] = ()
    ) -> list[Piece]:
        """Leaves the open `blocks` for each declaration's own, and comes back."""
        pieces: list[Piece] = []
        current = blocks
        for declaration in declarations:
            text = declaration.probe_text if self.is_probe else None
            own: list[Piece] = [Owned(declaration, [text or declaration.text]), "\n"]
            if declaration.may_warn and not self.is_probe:
                own = [f"{END_QUIET}\n", *own, f"{QUIET}\n"]
            pieces += [_move(current, declaration.blocks), *own]
            current = declaration.blocks
        # The probe reports through warnings.
        before, after = (
            f"{each}\n" * bool(pieces and not self.is_probe) for each in (QUIET, END_QUIET)
        )
        return [f"\n{before}", *pieces, _move(current, blocks) + after]


def _move(old: tuple[str | Region, ...], new: tuple[str | Region, ...]) -> str:
    while old and new and old[0] == new[0]:
        old, new = old[1:], new[1:]
    ends = ("}" if isinstance(each, str) else each.end for each in reversed(old))
    starts = (f"{each} {{" if isinstance(each, str) else each.start for each in new)
    return "".join(f"{line}\n" for line in (*ends, *starts))
