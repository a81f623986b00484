"""What clang-tidy finds, and the format in which it exports that."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from . import yaml_files

_AS_ERROR = ",-warnings-as-errors"


class Edit(NamedTuple):
    """Replaces bytes of a file. A range that is only marked has no text."""

    file: str
    start: int
    end: int
    text: str = ""


class Message(NamedTuple):
    """One with no place has no `file`."""

    text: str
    file: str = ""
    offset: int = 0
    edits: tuple[Edit, ...] = ()
    ranges: tuple[Edit, ...] = ()


class Finding(NamedTuple):
    """`label` is what clang-tidy prints in brackets: the check, its aliases and its promotion."""

    check: str
    label: str
    level: str
    message: Message
    notes: tuple[Message, ...]
    directory: str
    is_declined: bool = False

    @property
    def is_promoted(self) -> bool:
        return self.label.endswith(_AS_ERROR)

    @property
    def is_compiler_error(self) -> bool:
        return self.level == "Error" and not self.is_promoted

    @property
    def identity(self) -> tuple[str, int, str, str]:
        message = self.message
        file = message.file and os.path.realpath(message.file)
        return file, message.offset, self.check, message.text

    def without_fixes(self) -> Finding:
        notes = tuple(each._replace(edits=()) for each in self.notes)
        return self._replace(message=self.message._replace(edits=()), notes=notes)

    def declined(self) -> Finding:
        has_fix = any(each.edits for each in (self.message, *self.notes))
        return self.without_fixes()._replace(is_declined=self.is_declined or has_fix)


def parse(exported: bytes, printed: str) -> Iterator[Finding]:
    """Only the `printed` text has the labels. Both list the findings in the same order."""
    position = 0
    for entry in yaml_files.load(exported).get("Diagnostics", ()):
        check, directory = entry["DiagnosticName"], entry.get("BuildDirectory", "")
        message = _message(entry["DiagnosticMessage"], directory)
        notes = tuple(_message(each, directory) for each in entry.get("Notes", ()))
        level, label = entry.get("Level", "Warning"), check
        pattern = rf"(?m) \[({re.escape(check)}(?:,[^\s\]]*)?)\]\r?$"
        if match := re.compile(pattern).search(printed, position):
            label, position = match[1], match.end()
        yield Finding(check, label, level, message, notes, directory)


def _message(entry: dict[str, Any], directory: str) -> Message:
    def edit(each: dict[str, str], key: str) -> Edit:
        start, file = int(each[key]), os.path.join(directory, each["FilePath"])
        return Edit(file, start, start + int(each["Length"]), each.get("ReplacementText", ""))

    return Message(
        entry["Message"],
        entry.get("FilePath", "") and os.path.join(directory, entry["FilePath"]),
        int(entry.get("FileOffset", 0)),
        tuple(edit(each, "Offset") for each in entry.get("Replacements", ())),
        tuple(edit(each, "FileOffset") for each in entry.get("Ranges", ())),
    )


def exported(source: str, findings: Iterable[Finding]) -> bytes:
    entries = [
        {
            "DiagnosticName": each.check,
            "DiagnosticMessage": _entry(each.message),
            **({"Notes": [*map(_entry, each.notes)]} if each.notes else {}),
            "Level": each.level,
            "BuildDirectory": each.directory,
        }
        for each in findings
    ]
    return yaml_files.dump({"MainSourceFile": source, "Diagnostics": entries})


def _entry(message: Message) -> dict[str, Any]:
    entry = {
        "Message": message.text,
        "FilePath": message.file,
        "FileOffset": message.offset,
        "Replacements": [
            {"FilePath": file, "Offset": start, "Length": end - start, "ReplacementText": text}
            for file, start, end, text in message.edits
        ],
    }
    ranges = [
        {"FilePath": file, "FileOffset": start, "Length": end - start}
        for file, start, end, _ in message.ranges
    ]
    return {**entry, "Ranges": ranges} if ranges else entry
