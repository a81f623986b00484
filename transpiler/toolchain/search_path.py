"""Gives libclang the header search list of the user's compiler."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from importlib.util import find_spec

from ..base.errors import SetupError
from ..base.resources import resource_dir
from .extended_floats import has_extended_floats
from .options import Option
from .predefined import Predefined
from .verbose_log import VerboseLog

_PRIVATE_FOLDER = re.compile(r".*/(gcc(-cross)?/[^/]+|clang)/\d[^/]*/include")
_PRIVATE_HEADERS = ("stdint-gcc.h", "__stddef_max_align_t.h")


def search_arguments(
    options: Sequence[Option], log: VerboseLog, cwd: str, macros: Predefined
) -> list[str]:
    """The compiler's list, with libclang's builtin headers in place of the compiler's own.

    Those (`<immintrin.h>`) use builtins that only their compiler has. Their folder goes last, for
    what libclang lacks (`<quadmath.h>`). There is always a separate `-isystem`: without one, the
    wheel's bindings add the wheel's libc++.
    """
    given = [o.value or o.name.removeprefix("-I") for o in options if o.name.startswith("-I")]
    if "CPATH" in os.environ:
        given += os.environ["CPATH"].split(os.pathsep)
    user = {_identity(folder, cwd) for folder in given}
    user -= {_identity(folder, cwd) for folder in log.overruled_dirs}

    arguments = ["-nostdinc"]
    for folder in log.quote_dirs:
        arguments += ["-iquote", _absolute(folder, cwd)]
    system: list[str] = []
    for folder in log.angle_dirs:
        if not system and user and _identity(folder, cwd) in user:
            arguments += ["-I", _absolute(folder, cwd)]
        else:
            system.append(_absolute(folder, cwd))

    private = next(filter(_is_private, system), None)
    if private:
        place = system.index(private)
        system[place] = _builtin_headers()
        if log.family == "gcc":
            system.insert(place, _own_headers("gcc_types"))
            arguments += _type_header_macros(private, macros)
    if has_extended_floats(macros):
        system.insert(0, _own_headers("extended_floats"))
    for folder in [*system, private or _builtin_headers()]:
        arguments += ["-isystem", folder]
    for folder in log.framework_dirs:
        arguments += ["-iframework", _absolute(folder, cwd)]
    return arguments


def _type_header_macros(private: str, macros: Predefined) -> Iterator[str]:
    """Tells the headers in `gcc_types` where GCC's are.

    One that hands on to the C library's cannot be read by its path, and libclang's does the same.
    """
    for name in ("stdint", "stddef"):
        path = os.path.join(private, f"{name}.h")
        try:
            with open(path, "rb") as file:
                hands_on = b"include_next" in file.read()
        except OSError:
            continue
        if not (hands_on and macros.number("__STDC_HOSTED__")) and not re.search(r'["\n]', path):
            yield f'-D__declcall_{name}_h="{path}"'


def _own_headers(name: str) -> str:
    return os.path.join(resource_dir("runtime_headers"), "toolchain", name)


def _identity(folder: str, cwd: str) -> str:
    return os.path.realpath(os.path.join(cwd, folder))


def _absolute(folder: str, cwd: str) -> str:
    """Links are left alone, unless a `..` may step out of one."""
    path = os.path.join(cwd, folder)
    return os.path.realpath(path) if os.pardir in path.split(os.sep) else os.path.normpath(path)


def _is_private(folder: str) -> bool:
    return _PRIVATE_FOLDER.fullmatch(folder) is not None or any(
        os.path.exists(os.path.join(folder, header)) for header in _PRIVATE_HEADERS
    )


def _builtin_headers() -> str:
    package = find_spec("clang")
    for root in (package and package.submodule_search_locations) or ():
        folder = os.path.join(root, "native", "resource", "include")
        if os.path.isdir(folder):
            return folder
    raise SetupError("cannot find libclang's builtin headers: reinstall the libclang-ng package")
