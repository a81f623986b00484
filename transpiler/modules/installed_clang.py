"""Finds a Clang that can write module files, and the libclang of the same build that reads them."""

from __future__ import annotations

import os
from typing import NamedTuple

from ..base.errors import SetupError
from ..base.macros import CLANG_VARIABLE
from ..base.paths import find_program

MAJOR = 22
_USUAL = (
    *(f"clang++-{MAJOR}", f"clang-{MAJOR}", "clang++", "clang"),
    *(f"/usr/lib/llvm-{MAJOR}/bin/clang", f"/usr/lib64/llvm{MAJOR}/bin/clang"),
)
_LIBRARIES = (
    *(f"libclang-{MAJOR}.so.1", f"libclang.so.{MAJOR}.1"),
    *("libclang.so.13", "libclang.so", "libclang.dylib"),
)
_ADVICE = (
    f"install them (on Debian and Ubuntu, clang-{MAJOR} and libclang1-{MAJOR}), or name that "
    f"Clang with --clang or {CLANG_VARIABLE}"
)


class InstalledClang(NamedTuple):
    program: str
    library: str


def installed_clang() -> InstalledClang:
    named = os.environ.get(CLANG_VARIABLE)
    for name in [named] if named else _USUAL:
        if (program := find_program(name)) and (found := _installation(program)):
            return found
    lack = f"'{named}' is not that" if named else "none was found"
    raise SetupError(
        f"a file that has sites and imports a module needs Clang {MAJOR} with its libclang, and "
        f"{lack}: {_ADVICE}"
    )


def _installation(program: str) -> InstalledClang | None:
    """The folder of its builtin headers tells the version."""
    program = os.path.realpath(program)
    prefix = os.path.dirname(os.path.dirname(program))
    folders = [os.path.join(prefix, name) for name in ("lib", "lib64")]
    if not any(os.path.isdir(os.path.join(each, "clang", str(MAJOR))) for each in folders):
        return None
    paths = (os.path.join(folder, name) for folder in folders for name in _LIBRARIES)
    library = next(filter(os.path.isfile, paths), None)
    is_clang = os.path.basename(program).startswith("clang")
    return InstalledClang(program, library) if library and is_clang else None
