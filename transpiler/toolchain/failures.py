"""Turns the messages of a failed preprocessing run into our own error."""

from __future__ import annotations

import os
import re
from dataclasses import replace

from ..base.columns import byte_column
from ..base.diagnostics import Diagnostic, Location
from ..base.errors import LowerError, SetupError
from ..base.workspace import WORKSPACE
from ..syntax.preprocessed import PSEUDO_FILES

_LOCATED = re.compile(
    r"(?! *\d* \| )(?P<file>.+?):(?P<line>\d+):(?:(?P<column>\d+):)? "
    r"(?P<kind>fatal error|error|note): (?P<text>.*)"
)
_UNLOCATED = re.compile(r"(?:\S.*?: )?(?:fatal )?error: (.*)")
_MOST_ERRORS = 20


def explain_failure(compiler: str, status: int, messages: str, cwd: str) -> LowerError:
    """Errors in a file are the input's fault. Any other is that of the flags or the compiler."""
    gcc = re.search(r"^gcc version (\d+)", messages, re.MULTILINE)
    counts_display_columns = gcc is not None and int(gcc[1]) >= 11
    errors: list[Diagnostic] = []
    complaints: list[str] = []
    for line in messages.split("\n"):
        found = _LOCATED.fullmatch(line)
        if found is None or found["file"] in PSEUDO_FILES:
            if complaint := _UNLOCATED.fullmatch(line):
                complaints.append(complaint[1])
        elif found["kind"] != "note":
            if len(errors) == _MOST_ERRORS:
                break
            errors.append(_diagnostic(found, cwd, counts_display_columns))
        elif errors:
            note = _diagnostic(found, cwd, counts_display_columns)
            errors[-1] = replace(errors[-1], notes=(*errors[-1].notes, note))

    if errors:
        return LowerError(*errors)
    if complaints:
        return SetupError(f"the compiler '{compiler}' failed: {complaints[0]}")
    ending = f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"
    last_words = tuple(Diagnostic(line) for line in messages.strip().splitlines()[-1:])
    message = f"the compiler '{compiler}' {ending}; it must be a working GCC or Clang"
    return SetupError(Diagnostic(message, notes=last_words))


def _diagnostic(found: re.Match[str], cwd: str, counts_display_columns: bool) -> Diagnostic:
    line, column = int(found["line"]), int(found["column"] or 1)
    source_line = _source_line(os.path.join(cwd, found["file"]), line)
    if source_line is not None and counts_display_columns:
        column = byte_column(source_line, column)
    return Diagnostic(found["text"], Location(found["file"], line, column), source_line)


def _source_line(path: str, number: int) -> bytes | None:
    if not WORKSPACE.is_file(path):  # `#line` can name anything.
        return None
    try:
        lines = WORKSPACE.read(path).removeprefix(b"\xef\xbb\xbf").splitlines()
    except OSError:
        return None
    return lines[number - 1] if 0 < number <= len(lines) else None
