"""Finds the user's clang-tidy and the programs that came with it, and runs them."""

from __future__ import annotations

import contextlib
import os
import re
import subprocess
from collections.abc import Iterator, Sequence

from ...base.errors import SetupError
from ...base.paths import find_program

VARIABLE = "DECLCALL_CLANG_TIDY"
_NAME = re.compile(r"clang-tidy(-(\d+)[\d.]*)?(\.exe)?")


def find_clang_tidy(named: str | None) -> str:
    """The plain name comes first, and then the highest version."""
    named = named or os.environ.get(VARIABLE)
    for path in [find_program(named)] if named else _on_path():
        # The user may have put this command in the place of clang-tidy.
        if path and not os.path.basename(os.path.realpath(path)).startswith("declcall-"):
            return os.path.abspath(path)
    what = f"the clang-tidy '{named}'" if named else "clang-tidy on PATH"
    raise SetupError(f"cannot find {what}: name one with --clang-tidy or ${VARIABLE}")


def _on_path() -> Iterator[str | None]:
    found = []
    for folder in os.get_exec_path():
        with contextlib.suppress(OSError):
            for match in filter(None, map(_NAME.fullmatch, os.listdir(folder or os.curdir))):
                found.append((match, os.path.join(folder or os.curdir, match[0])))
    found.sort(key=lambda each: (bool(each[0][2]), -int(each[0][2] or 0)))
    return (find_program(path) for _, path in found)


def beside(clang_tidy: str, name: str) -> str | None:
    """The program of that name from the same installation."""
    real, match = os.path.realpath(clang_tidy), _NAME.fullmatch(os.path.basename(clang_tidy))
    paths = [os.path.join(os.path.dirname(real), name)]
    if match and match[1]:
        paths.append(os.path.join(os.path.dirname(clang_tidy), name + match[1]))
    return next(filter(None, map(find_program, paths)), None)


def captured(words: Sequence[str]) -> subprocess.CompletedProcess[bytes]:
    try:
        return subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True)
    except OSError as error:
        raise SetupError(f"cannot run '{words[0]}': {error.strerror}") from None
