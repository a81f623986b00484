"""Tells which place in the user's text a finding in the view of a file is about, if any."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...rewrite.file_view import Change, FileView, Span
from ...syntax.lexer import Token, code_tokens

# A replaced invocation may stay as the argument of this macro, so that its macros count as used.
_COUNTED = b"DECLCALL_COUNT("
_DECLARATION = re.compile(rb"\s*(#|DECLCALL_BEGIN\b)")


class Stretch(NamedTuple):
    """The tokens that some changes took from the original, and those that they put in the view."""

    removed: list[Token]
    added: list[Token]


def change_at(view: FileView, offset: int) -> Change | None:
    return next((each for each in view.changes if each.first <= offset < each.last), None)


def is_declaration(view: FileView, change: Change) -> bool:
    """Whether a change only adds declarations, which stand for none of the user's text."""
    is_added = change.start == change.end
    return is_added and bool(_DECLARATION.match(view.text, change.first, change.last))


def is_start(view: FileView, change: Change, offset: int) -> bool:
    return not view.text[change.first : offset].strip()


def place(view: FileView, offset: int) -> int | None:
    """None for a place in generated code."""
    change = change_at(view, offset)
    if change is None:
        kept = view.kept(offset, offset + 1)
        return kept[0] if kept else view.originals(offset, offset + 1)[0][0]
    if is_declaration(view, change):
        return None
    # An expression is reported where it starts, so this is about the site or about what holds it.
    if is_start(view, change, offset):
        return change.start
    return _copied_from(stretch_of(view, change), offset)


def span(view: FileView, first: int, last: int) -> Span | None:
    """What to mark for a range."""
    change = change_at(view, first)
    if change and last <= change.last:
        return (change.start, change.end) if (first, last) == change[2:] else None
    return view.originals(first, last)[0]


def stretch_of(view: FileView, change: Change) -> Stretch:
    end = change.end
    if view.text.endswith(_COUNTED, change.first, change.last):
        end = next((each.start for each in view.changes if each.first > change.last), end)
    removed = _tokens(view.original, change.start, end)
    return Stretch(removed, _tokens(view.text, change.first, change.last))


def stretches(view: FileView) -> Iterator[Stretch]:
    """Changes belong together until their parentheses close, as in `x.f(y)` and `f(x, y)`."""
    joined = Stretch([], [])
    for change in view.changes:
        if is_declaration(view, change):
            continue
        removed, added = stretch_of(view, change)
        joined = Stretch(joined.removed + removed, joined.added + added)
        if _depth(joined.removed) == _depth(joined.added):
            yield joined
            joined = Stretch([], [])
    yield joined


def _copied_from(stretch: Stretch, offset: int) -> int | None:
    """The expansion of a macro has copies of its arguments. A copy has the same neighbours."""
    removed, added = stretch
    at = next((i for i, each in enumerate(added) if each.start == offset), None)
    if at is None:
        return None
    originals = [i for i in range(len(removed)) if _is_like(removed, i, added, at)]
    if not originals:
        return None
    rank = sum(_is_like(removed, originals[0], added, i) for i in range(at))
    return removed[originals[rank % len(originals)]].start


def _is_like(removed: list[Token], index: int, added: list[Token], at: int) -> bool:
    text = removed[index].text
    if text != added[at].text or not (0 < index < len(removed) - 1 and 0 < at < len(added) - 1):
        return False
    # At the edge of an argument, the neighbour comes from the macro.
    before, after = removed[index - 1].text, removed[index + 1].text
    is_word = text not in "(),"
    return (before == added[at - 1].text or (is_word and before in "(,")) and (
        after == added[at + 1].text or (is_word and after in "),")
    )


def _tokens(text: bytes, start: int, end: int) -> list[Token]:
    found = code_tokens(text[start:end].decode("latin-1"))
    return [each._replace(start=each.start + start, end=each.end + start) for each in found]


def _depth(tokens: list[Token]) -> int:
    return sum((each.text == "(") - (each.text == ")") for each in tokens)


def call_end(text: bytes, start: int) -> int:
    """The end of the first parentheses from `start` on."""
    depth = 0
    for token in code_tokens(text.decode("latin-1"), start):
        depth += (token.text == "(") - (token.text == ")")
        if token.text == ")" and depth <= 0:
            return token.end
    return start
