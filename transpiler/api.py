"""The Python API: one function."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence

from .diagnostics import SetupError
from .emit.writing import Destination
from .extensions import EXTENSIONS
from .input_file import check_contents, check_readable
from .results import Result
from .toolchain import Toolchain


def lower(
    path: str | os.PathLike[str],
    *,
    compiler: str | os.PathLike[str] | Sequence[str] | None = None,
    flags: Sequence[str] = (),
    enable: Iterable[str] = (),
    output: str | os.PathLike[str] | None = None,
) -> Result:
    """Lower the translation unit at `path` to standard C++.

    `compiler` and `flags` are those that will compile the result; the compiler defaults to `$CXX`,
    then `c++`. `enable` names extensions. If `output` is given, the code is written there
    atomically, and a refused input removes what an earlier run left there.

    Raises `LowerError`, whose `diagnostics` hold every error found.
    """
    if isinstance(flags, str) or isinstance(enable, str):
        raise TypeError("flags and enable each take a list of strings, not one string")
    path = os.fspath(path)
    extensions = _known_extensions(enable)
    check_readable(path)
    destination = None if output is None else Destination(os.fspath(output), path)
    if isinstance(compiler, os.PathLike):
        compiler = [os.fspath(compiler)]
    toolchain = Toolchain.create(compiler, flags)

    is_text = False
    try:
        check_contents(path)
        is_text = True
        from .pipeline import lower_unit

        result = lower_unit(
            toolchain, path, extensions, destination.folder if destination else None
        )
    except SetupError:
        raise  # The command may be wrong about the output too, so leave that alone.
    except Exception:
        if destination:
            from .stale_output import remove_stale_output

            remove_stale_output(destination, path, toolchain if is_text else None)
        raise
    if destination:
        destination.write(result.code, result.dependencies)
    return result


def _known_extensions(enable: Iterable[str]) -> frozenset[str]:
    names = frozenset(enable)
    if unknown := sorted(names.difference(EXTENSIONS)):
        known = ", ".join(EXTENSIONS) or "none"
        raise SetupError(f"unknown extension '{unknown[0]}' (known extensions: {known})")
    return names
