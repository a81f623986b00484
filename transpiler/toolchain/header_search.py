"""Retraces the compiler's search for the file that a header name stands for ([cpp.include])."""

from __future__ import annotations

import os
from collections.abc import Iterable

from ..base.paths import to_path
from ..base.workspace import WORKSPACE


class HeaderSearch:
    """A `spelling` is `"name"` or `<name>`, and `home` is the folder of the including file."""

    def __init__(self, cwd: str, quote_dirs: Iterable[str], angle_dirs: Iterable[str]) -> None:
        # Each of these ends in a separator.
        self.angle_dirs = [os.path.join(cwd, folder, "") for folder in angle_dirs]
        self.all_dirs = [os.path.join(cwd, folder, "") for folder in quote_dirs] + self.angle_dirs

    def candidates(self, spelling: str, home: str) -> list[str]:
        """The paths that the compiler tries, in order."""
        name = to_path(spelling[1:-1])
        folders = (
            [os.path.join(home, ""), *self.all_dirs] if spelling[0] == '"' else self.angle_dirs
        )
        return [name if name.startswith(os.sep) else folder + name for folder in folders]

    def find(self, spelling: str, home: str) -> list[str]:
        """The candidates that exist. `#include` takes the first, `#include_next` a later one."""
        return list(filter(WORKSPACE.is_file, self.candidates(spelling, home)))


def find_beside(spelling: str, *folders: str | None) -> str | None:
    """What a quoted name finds ahead of the search list, if its includer is in one of `folders`."""
    paths = (os.path.join(folder, to_path(spelling[1:-1])) for folder in folders if folder)
    return next(filter(WORKSPACE.is_file, paths), None)
