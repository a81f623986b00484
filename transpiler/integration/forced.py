"""Headers that `-include` names, as precompiled ones are, when they need lowering.

The compiler reads them ahead of the lowered file, where no edit reaches. So the flags are dropped,
and a file that includes those headers and then the source is lowered in the source's place.
"""

from __future__ import annotations

import os
from collections.abc import Sequence

from ..base.errors import InternalError, LowerError, SetupError
from ..base.paths import from_path
from ..toolchain.header_search import HeaderSearch
from .command import Command
from .settings import Settings

FLAGS = ("-include", "-include-pch")


def locate(command: Command) -> list[str]:
    """The path of each header, or its name if only the compiler's own folders can hold it."""
    cwd, angle_dirs = os.getcwd(), [*command.values("-I"), *command.values("-isystem")]
    search = HeaderSearch(cwd, command.values("-iquote"), angle_dirs)
    return [
        next(iter(search.find(f'"{from_path(name)}"', cwd)), name)
        for name in command.forced_headers
    ]


def holds_a_site(
    header: str, settings: Settings, compiler: Sequence[str], flags: Sequence[str]
) -> bool:
    """The units of a target share this answer through the cache."""
    try:
        return settings.lower(header, compiler, flags).is_changed
    except SetupError:
        return False
    except InternalError:
        raise
    except LowerError:
        return True  # It may need the headers before it. If not, the unit has the error too.


def is_refusal(error: Exception) -> bool:
    """Whether a site elsewhere needs an edit in such a header."""
    diagnostics = error.diagnostics if isinstance(error, LowerError) else ()
    return any("through -include" in each.message for each in diagnostics)


def including(paths: Sequence[str]) -> bytes:
    """A file that includes each of `paths`."""
    lines = []
    for path in paths:
        if "\n" in path or "\r" in path or ('"' in path and ">" in path):
            raise SetupError(f"no #include can name {path!r}")
        lines.append(f"#include <{path}>\n" if '"' in path else f'#include "{path}"\n')
    return os.fsencode("".join(lines))
