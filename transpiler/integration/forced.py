"""Headers that `-include` names, as precompiled ones are, when they need lowering."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence

from ..base.copies import Copy
from ..base.errors import SetupError
from ..base.paths import from_path, is_same_file
from ..toolchain.header_search import HeaderSearch
from .command import Command

FLAGS = ("-include", "-include-pch")


def replaced(command: Command, copies: Mapping[str, Copy]) -> Iterator[str]:
    """What `-include` is to name, given the `copies` by their paths."""
    pending = {path: copy for path, copy in copies.items() if copy.role == "forced"}
    cwd = os.getcwd()
    angle_dirs = command.values("-I", "-isystem", "-idirafter")
    search = HeaderSearch(cwd, command.values("-iquote"), angle_dirs)
    for name in command.forced_headers:
        found = search.find(f'"{from_path(name)}"', cwd)
        same = [
            path
            for path, copy in copies.items()
            if (is_same_file(copy.original, found[0]) if found else copy.original.endswith(name))
        ]
        if path := next((each for each in same if each in pending), None):
            del pending[path]
            yield path
        elif not same:  # Otherwise a copy has been read, and the compiler passed over this one.
            yield name
    for copy in pending.values():
        raise SetupError(
            f"'{copy.original}' needs lowering, but a wrapper or a specs file has the compiler "
            "read it: name it with -include in the command"
        )


def including(paths: Sequence[str]) -> bytes:
    """A file that includes each of `paths`."""
    lines = []
    for path in paths:
        if "\n" in path or "\r" in path or ('"' in path and ">" in path):
            raise SetupError(f"no #include can name {path!r}")
        lines.append(f"#include <{path}>\n" if '"' in path else f'#include "{path}"\n')
    return os.fsencode("".join(lines))
