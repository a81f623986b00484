"""Shows the compiler's preprocessor text that has not been saved. GCC has no option for that.

The mirror is a tree of symbolic links to the real files, with the unsaved ones written out. The
compiler runs inside it, and the path of its root is then taken out of all that the compiler said.
"""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import PurePath

from . import options
from .compiler import Toolchain
from .options import FOLDER_OPTIONS
from .preprocessing import Preprocessing

_FILE_OPTIONS = ("-include", "-imacros")


class Mirror:
    def __init__(self, root: str) -> None:
        """`root` is an empty folder."""
        self._root = os.path.realpath(root)
        # For each folder that is more than a link, the time of the real one when it was listed.
        self._listed: dict[str, int] = {}
        self._written: dict[str, bytes] = {}

    def start_preprocessing(
        self,
        toolchain: Toolchain,
        path: str,
        defines: Sequence[str],
        unsaved: Mapping[str, bytes],
        headers: Iterable[str],
    ) -> Preprocessing:
        """`unsaved` is by real path. `headers` are known includers, whose `..` must stay inside."""
        cwd, given = toolchain.cwd, options.parse(toolchain.flags)
        files = [
            path,
            *unsaved,
            *headers,
            *(o.value or "" for o in given if o.name in _FILE_OPTIONS),
        ]
        folders = [
            *map(os.path.dirname, files),
            *(o.value or "" for o in given if o.name in FOLDER_OPTIONS),
        ]
        self._refresh(
            {os.path.normpath(os.path.join(cwd, each)) for each in ("", *folders)}, unsaved
        )
        moved = (
            each._replace(value=self._inside(each.value or ""))
            if each.name in (*FOLDER_OPTIONS, *_FILE_OPTIONS)
            else each
            for each in given
        )
        flags = [word for each in moved for word in each.words()]
        return Preprocessing(toolchain.command, flags, cwd, path, defines, self._root)

    def _inside(self, path: str) -> str:
        return self._root + path if os.path.isabs(path) else path

    def _refresh(self, folders: set[str], unsaved: Mapping[str, bytes]) -> None:
        parents = {str(parent) for folder in folders for parent in PurePath(folder).parents}
        for folder in sorted(folders | parents, key=len):
            with contextlib.suppress(OSError):
                self._list(folder)
        by_folder: dict[str, list[str]] = {}
        for path in unsaved:
            by_folder.setdefault(os.path.dirname(path), []).append(path)
        wanted = {
            os.path.join(folder, os.path.basename(path)): unsaved[path]
            for folder in self._listed
            for path in by_folder.get(os.path.realpath(folder), ())
        }
        for path in self._written.keys() | wanted.keys():
            if self._written.get(path) != wanted.get(path):
                self._put(path, wanted.get(path))
        self._written = wanted

    def _list(self, folder: str) -> None:
        changed_ns, own = os.stat(folder).st_mtime_ns, self._root + folder
        if self._listed.get(folder) == changed_ns:
            return
        names = set(os.listdir(folder))
        if os.path.islink(own):
            os.unlink(own)
        os.makedirs(own, exist_ok=True)
        self._listed[folder] = changed_ns
        for name in names.difference(os.listdir(own)):
            os.symlink(os.path.join(folder, name), os.path.join(own, name))

    def _put(self, path: str, text: bytes | None) -> None:
        """It never writes through a link, since only listed folders are on the way."""
        own = self._root + path
        with contextlib.suppress(FileNotFoundError):
            os.unlink(own)
        if text is None:
            os.symlink(path, own)
        else:
            with open(own, "xb") as file:
                file.write(text)
