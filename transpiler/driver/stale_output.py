"""Removes the output of an earlier run when this one fails."""

from __future__ import annotations

import os

from ..base.errors import LowerError
from ..base.macros import FEATURE_TEST
from ..base.paths import from_path, is_same_file
from ..base.workspace import WORKSPACE
from ..emit.writing import Destination
from ..syntax.preprocessed import file_changes
from ..syntax.quick_scan import may_include
from ..toolchain.compiler import Toolchain

_UNIT_SUFFIXES = (".cpp", ".cc", ".cxx", ".c++", ".cp", ".C", ".ii")


def remove_stale_output(destination: Destination, path: str, toolchain: Toolchain | None) -> None:
    """Remove the file at `destination`, unless it may be a header that `path` includes.

    A failed run has no list of dependencies, so this asks the compiler for one. `toolchain` is
    None for a file that the compiler should not be given.
    """
    if not destination.holds_a_file():
        return
    headers = _included_files(path, toolchain) if toolchain else None
    if headers is None:
        is_source = not destination.path.endswith(_UNIT_SUFFIXES) or _names(path, destination.path)
    else:
        is_source = any(is_same_file(destination.path, header) for header in headers)
    if not is_source:
        destination.discard()


def _included_files(path: str, toolchain: Toolchain) -> set[str] | None:
    defines = ["=".join(FEATURE_TEST)]
    try:
        answer = toolchain.start_preprocessing(os.path.abspath(path), defines).finish()
    except LowerError:
        return None
    changes = file_changes(answer.text.decode("latin-1"))
    return {os.path.join(toolchain.cwd, change.name) for change in changes if change.is_entry}


def _names(path: str, other: str) -> bool:
    """Whether an `#include` near the top of `path` has the file name of `other`."""
    try:
        head = WORKSPACE.read(path, 1 << 20).decode("latin-1")
    except OSError:
        return False
    return may_include(head, from_path(os.path.basename(other)))
