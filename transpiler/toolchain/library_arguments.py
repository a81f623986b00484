"""Separates what one project adds to libclang's arguments from what the standard library needs."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

# They tell how code is generated, and differ between the targets of one project.
_POSITION_INDEPENDENCE = ("__PIC__", "__pic__", "__PIE__", "__pie__")
_FOLDER_OPTIONS = ("-I", "-iquote", "-isystem")
# A folder that holds one of these is the toolchain's.
_LANDMARKS = (
    *("type_traits", "bits/c++config.h", "__config_site", "backward_warning.h"),
    *("stddef.h", "stdio.h", "sys/types.h", "syslimits.h"),
)


class LibraryArguments(NamedTuple):
    """The library reads alike with just `arguments`, unless `macros` or `folders` bear on it.

    `root` holds the public headers of the C++ library.
    """

    arguments: tuple[str, ...]
    macros: frozenset[str]
    folders: tuple[str, ...]
    system_folders: tuple[str, ...]
    root: str | None


def library_arguments(arguments: Sequence[str]) -> LibraryArguments:
    kept: list[str] = []
    macros, folders, system = set[str](), list[str](), list[str]()
    words = iter(arguments)
    for word in words:
        if word in _FOLDER_OPTIONS:
            folder = next(words)
            is_toolchains = word == "-isystem" and _holds_any(folder, *_LANDMARKS)
            (system if is_toolchains else folders).append(folder)
            kept += [word, folder] if is_toolchains else []
        elif word.startswith(("-D", "-U")) and _is_projects(name := _macro_name(word)):
            macros.add(name)
        elif not word.startswith("--embed-dir"):
            kept.append(word)
    root = next((folder for folder in system if _holds_any(folder, "cstddef")), None)
    return LibraryArguments(tuple(kept), frozenset(macros), tuple(folders), tuple(system), root)


def _holds_any(folder: str, *names: str) -> bool:
    return any(os.access(os.path.join(folder, name), os.F_OK) for name in names)


def _macro_name(option: str) -> str:
    return option[2:].partition("=")[0].partition("(")[0]


def _is_projects(macro: str) -> bool:
    """A library is configured by reserved names, and GCC predefines some such as `linux`."""
    is_librarys = macro.startswith("_") or macro == "NDEBUG" or macro.islower()
    return macro in _POSITION_INDEPENDENCE or not is_librarys
