"""Turns the findings in the view of a unit into those of the text that the user wrote."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence

from ...driver.view import View
from ...rewrite.file_view import FileView
from ..tool_arguments import GENERATED_NAME
from . import places
from .findings import Edit, Finding, Message
from .fixes import Fixes

_ERROR = "clang-diagnostic-error"
# The arguments of a site only stand for their types, so these warnings of a call do not apply.
_ABOUT_VALUES = re.compile(r"clang-diagnostic-(format.*|nonnull|null-conversion|zero-as-null.*)")
_MACRO_NOTE = "expanded from "
_LAMBDA = re.compile(r"( at )([^()]+?):(\d+):(\d+)(?=\))")


class Translation:
    def __init__(self, view: View, cwd: str, folder: str) -> None:
        """`folder` holds the preface."""
        self._view, self._cwd, self._folder = view, cwd, folder
        self._sources = {os.path.realpath(os.path.join(cwd, each)) for each in view.sources}
        self._fixes = Fixes(view.files, sorted(self._sources))

    def findings(self, found: Sequence[Finding]) -> list[Finding]:
        if not self._view.is_changed:
            return list(found)
        pairs = [(each, own) for each in found if (own := self._finding(each))]
        # To rename only some overloads would change which one a call reaches.
        stuck = {(each.check, self._renamed(each)) for each, own in pairs if own.is_declined}
        stuck |= {(each.check, self._blocked_name(each)) for each in found}
        stuck = {(check, name) for check, name in stuck if name}
        return [
            own.declined() if stuck and (each.check, self._renamed(each)) in stuck else own
            for each, own in pairs
        ]

    def _renamed(self, finding: Finding) -> str | None:
        return self._fixes.replaced_name(finding.message.edits) if _may_rename(finding) else None

    def _blocked_name(self, finding: Finding) -> str | None:
        """The name of a declaration that has no fix, perhaps because generated code mentions it."""
        if finding.message.edits or self._placed(finding.message) is None:
            return None
        return self._fixes.generated_name_at(finding.message.file, finding.message.offset)

    def _finding(self, finding: Finding) -> Finding | None:
        message = self._placed(finding.message)
        if finding.check == _ERROR:  # The analysis is incomplete, wherever the error is.
            message = message or self._nearest(finding.message)
        elif message is None or self._is_about_generated_code(finding):
            return None
        notes = (own for each in finding.notes if (own := self._placed(each)))
        messages = [message, *notes]
        edits = [self._fixes.carried(each.edits, _may_rename(finding)) for each in messages]
        is_declined = None in edits
        first, *rest = (
            each._replace(edits=own or ()) for each, own in zip(messages, edits, strict=True)
        )
        finding = finding._replace(message=first, notes=tuple(rest), is_declined=is_declined)
        return finding.without_fixes() if is_declined else finding

    def _is_about_generated_code(self, finding: Finding) -> bool:
        """For a finding whose own place is the user's."""
        if _ABOUT_VALUES.fullmatch(finding.check) and self._is_in_operand(finding.message):
            return True
        if self._only_removes_generated_code(finding.message):
            return True
        causes = [each for each in finding.notes if not each.text.startswith(_MACRO_NOTE)]
        if causes and all(map(self._is_in_added_code, causes)):
            return True
        # clang-tidy shows a finding in a library only for its notes in the project.
        inside = [each for each in causes if os.path.realpath(each.file) in self._sources]
        is_outside = os.path.realpath(finding.message.file) not in self._sources
        return is_outside and bool(inside) and not any(map(self._placed, inside))

    def _only_removes_generated_code(self, message: Message) -> bool:
        """As for redundant parentheses at the start of a site."""
        view = self._file(message.file)
        change = view and places.change_at(view, message.offset)
        if not (
            view and change and message.edits and places.is_start(view, change, message.offset)
        ):
            return False
        return all(
            not each.text and (at := places.change_at(view, each.start)) and each.end <= at.last
            for each in message.edits
        )

    def _is_in_added_code(self, message: Message) -> bool:
        view = self._file(message.file)
        change = view and places.change_at(view, message.offset)
        is_declared = view and change and places.is_declaration(view, change)
        return bool(is_declared) or self._is_preface(message.file)

    def _is_in_operand(self, message: Message) -> bool:
        path, view = os.path.realpath(message.file), self._file(message.file)
        offset = places.place(view, message.offset) if view else None
        if view is None or offset is None:
            return False
        for site in self._view.sites:
            if site.feature == "declcall" and site.location.file == path:
                start = _offset_of(view.original, site.location.line, site.location.column)
                if start <= offset < places.call_end(view.original, start):
                    return True
        return False

    def _placed(self, message: Message) -> Message | None:
        """The edits stay those of the view."""
        if self._is_preface(message.file) or self._names_generated_code(message.text):
            return None
        view = self._file(message.file)
        offset = places.place(view, message.offset) if view else message.offset
        if offset is None:
            return None
        ranges = tuple(filter(None, map(self._range, message.ranges)))
        text = _LAMBDA.sub(self._position, message.text)
        return message._replace(text=text, offset=offset, ranges=ranges)

    def _nearest(self, message: Message) -> Message:
        if self._is_preface(message.file):
            return Message(message.text)
        view = self._file(message.file)
        change = view and places.change_at(view, message.offset)
        offset = places.place(view, message.offset) if view else message.offset
        return Message(message.text, message.file, change.start if change else offset or 0)

    def _range(self, marked: Edit) -> Edit | None:
        view = self._file(marked.file)
        if view is None:
            return None if self._is_preface(marked.file) else marked
        span = places.span(view, marked.start, marked.end)
        return span and Edit(marked.file, *span)

    def _position(self, match: re.Match[str]) -> str:
        """Clang names a lambda or an unnamed class by its position."""
        view = self._file(os.path.join(self._cwd, match[2]))
        if view is None:
            return match[0]
        offset = places.place(view, _offset_of(view.text, int(match[3]), int(match[4])))
        if offset is None:
            return match[0]
        column = offset - view.original.rfind(b"\n", 0, offset)
        return f"{match[1]}{match[2]}:{match[3]}:{column}"

    def _names_generated_code(self, text: str) -> bool:
        """The user's own names may look like ours."""
        words = [word for word in re.findall(r"\w+", text) if GENERATED_NAME.search(word)]
        texts = [self._view.preface, *(each.text for each in self._view.files.values())]
        return any(
            any(word in each for each in texts)
            and not any(word in each.original for each in self._view.files.values())
            for word in map(str.encode, words)
        )

    def _is_preface(self, path: str) -> bool:
        return os.path.dirname(path) == self._folder

    def _file(self, path: str) -> FileView | None:
        return self._view.files.get(os.path.realpath(path)) if path else None


def _may_rename(finding: Finding) -> bool:
    """These checks replace one use of a name, such as `NULL`, and leave its other uses valid."""
    return not finding.check.startswith(("modernize-", "hicpp-", "clang-diagnostic-"))


def _offset_of(text: bytes, line: int, column: int) -> int:
    return sum(map(len, text.splitlines(keepends=True)[: line - 1])) + column - 1
