"""Carries the edits of one fix from the views to the original files, or declines them all."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from ...base.workspace import WORKSPACE
from ...rewrite.file_view import Change, FileView
from ...syntax.directives import find_directives
from ...syntax.lexer import IDENTIFIER, code_tokens
from ..tool_arguments import GENERATED_NAME
from . import places
from .findings import Edit

_LONGEST_NAME = 1024
_WORD = re.compile(rb"[\w$\x80-\xff]+")


class Fixes:
    def __init__(self, views: dict[str, FileView], sources: Sequence[str]) -> None:
        """`views` are by real path, and `sources` are the project's files in the unit."""
        self._views, self._sources = views, sources

    def carried(self, edits: Sequence[Edit], is_rename: bool) -> tuple[Edit, ...] | None:
        """None if the fix cannot be made rightly in the user's own text."""
        kept, generated = [], []
        for edit in edits:
            view = self._view(edit)
            if view is None:
                kept.append(edit)
            elif span := view.kept(edit.start, edit.end):
                if _alters_object(view, edit):
                    return None
                kept.append(edit._replace(start=span[0], end=span[1]))
            else:
                generated.append(edit)
        if any(self._holds_lowered_text(each.text, edits) for each in kept):
            return None
        name = self.replaced_name(edits) if is_rename and kept else None
        if name is None:
            return None if generated else tuple(kept)
        more = self._renamed_in_changes(name, edits[0].text, generated)
        return None if more is None else tuple(dict.fromkeys([*kept, *more]))

    def replaced_name(self, edits: Sequence[Edit]) -> str | None:
        """The identifier for which each of the edits writes the same other one."""
        pairs = {(self._text_at(each), each.text.encode().decode("latin-1")) for each in edits}
        if len(pairs) != 1:
            return None
        [(old, new)] = pairs
        return old if re.fullmatch(IDENTIFIER, old) and re.fullmatch(IDENTIFIER, new) else None

    def generated_name_at(self, file: str, offset: int) -> str | None:
        """The identifier at a place, if generated code has it too."""
        word = re.match(IDENTIFIER, self._text_at(Edit(file, offset, offset + _LONGEST_NAME)))
        return word[0] if word and word[0] in self._generated_words else None

    def _renamed_in_changes(
        self, name: str, new: str, generated: Sequence[Edit]
    ) -> list[Edit] | None:
        """clang-tidy cannot see a name that the lowering took away, so its copies must tell."""
        edits = []
        for path, stretches in self._stretches.items():
            renamed = {each.start for each in generated if os.path.realpath(each.file) == path}
            for removed, added in stretches:
                originals = [each for each in removed if each.text == name]
                copies = [each.start in renamed for each in added if each.text == name]
                if any(copies):
                    hidden = self._behind_macros(each.text for each in removed)
                    if name in hidden or "##" in hidden or (originals and not all(copies)):
                        return None
                    edits += [Edit(path, each.start, each.end, new) for each in originals]
                elif originals and (not copies or self._is_in_declaration(generated)):
                    return None
        return edits

    def _is_in_declaration(self, generated: Sequence[Edit]) -> bool:
        """A call that is looked up names its function only in a declaration."""
        found = ((view, each) for each in generated if (view := self._view(each)))
        changes = ((view, places.change_at(view, each.start)) for view, each in found)
        return any(change and places.is_declaration(view, change) for view, change in changes)

    def _behind_macros(self, words: Iterable[str]) -> set[str]:
        """The tokens of the macros among `words`, at any depth."""
        found: set[str] = set()
        pending = list(words)
        while pending:
            fresh = self._macros.get(pending.pop(), set()) - found
            found |= fresh
            pending += fresh
        return found

    def _holds_lowered_text(self, text: str, edits: Sequence[Edit]) -> bool:
        """A fix may move or repeat an expression, which it then reads from the view."""
        data = text.encode()
        for view in filter(None, dict.fromkeys(map(self._view, edits))):
            if data in view.original:
                continue
            if GENERATED_NAME.search(text) or any(_is_in(data, view, c) for c in view.changes):
                return True
        return False

    def _view(self, edit: Edit) -> FileView | None:
        return self._views.get(os.path.realpath(edit.file))

    def _text_at(self, edit: Edit) -> str:
        view = self._view(edit)
        try:
            text = view.text if view else WORKSPACE.read(edit.file)
        except OSError:
            return ""
        return text[edit.start : edit.end].decode("latin-1")

    @cached_property
    def _stretches(self) -> dict[str, list[places.Stretch]]:
        return {path: list(places.stretches(view)) for path, view in self._views.items()}

    @cached_property
    def _generated_words(self) -> set[str]:
        texts = (view.text[c.first : c.last] for view in self._views.values() for c in view.changes)
        return {word.decode("latin-1") for text in texts for word in _WORD.findall(text)}

    @cached_property
    def _macros(self) -> dict[str, set[str]]:
        """The tokens in the definitions of each of the project's macros, but for parameters."""
        macros: dict[str, set[str]] = {}
        for path in self._sources:
            for directive in find_directives(WORKSPACE.read(path).decode("latin-1")):
                if directive.name == "define" and (tokens := list(code_tokens(directive.body))):
                    name, *body = (each.text for each in tokens)
                    has_parameters = directive.body.startswith("(", tokens[0].end) and ")" in body
                    parameters = body[: body.index(")")] if has_parameters else []
                    macros.setdefault(name, set()).update(set(body).difference(parameters))
        return macros


def _is_in(data: bytes, view: FileView, change: Change) -> bool:
    """Whether text has a change, together with the byte on one side of it."""
    if not view.text[change.first : change.last].strip():
        return False
    before, after = max(change.first - 1, 0), change.last + 1
    return view.text[before : change.last] in data or view.text[change.first : after] in data


def _alters_object(view: FileView, edit: Edit) -> bool:
    """What is right for the `x` of `f(x)`, such as `*x`, may be wrong for that of `x.f()`."""
    if _WORD.fullmatch(view.text[edit.start : edit.end]) and _WORD.fullmatch(edit.text.encode()):
        return False
    for change in view.changes:
        removed = view.original[change.start : change.end]
        if change.first == edit.end and removed.startswith((b".", b"->")):
            return True
        added = view.text[change.first : change.last]
        if change.last == edit.start and not removed and added.count(b"(") > added.count(b")"):
            return True
    return False
