"""The user's compiler and flags."""

from __future__ import annotations

import os
import re
import shlex
from collections.abc import Sequence
from typing import NamedTuple

from ..base.errors import SetupError
from ..base.paths import default_compiler, find_program, is_clang
from . import options, response_files
from .preprocessing import Preprocessing

_UNSUPPORTED = re.compile(r"(cl|clang-cl|icl|icx-cl|icpc|nvcc|nvc\+\+)(-[\d.]+)?(\.exe)?", re.I)
# GCC preprocesses without its flag for modules, which would have it load header units.
_GCC_MODULES = "-D__cpp_modules=201810L"


class Toolchain(NamedTuple):
    """A GCC or Clang, the flags that bear on the source, and the folder they are relative to."""

    command: tuple[str, ...]
    flags: tuple[str, ...]
    cwd: str
    module_flags: tuple[str, ...] = ()

    @classmethod
    def create(
        cls, compiler: str | Sequence[str] | None, flags: Sequence[str], cwd: str | None = None
    ) -> Toolchain:
        """Check and normalize what the user gave. This starts no process."""
        cwd = os.path.abspath(cwd or os.curdir)
        if compiler is None:
            compiler = default_compiler()
        words = _split(compiler, cwd) if isinstance(compiler, str) else list(compiler)
        if not words:
            raise SetupError("the name of the compiler is empty")
        if any("\0" in word for word in (*words, *flags)):
            raise SetupError("the compiler command holds a null character")

        # In CXX="ccache g++ -m32", the last word is a flag like any other.
        end = next((i for i, w in enumerate(words) if i and w.startswith(("-", "@"))), len(words))
        command = tuple(words[:end])
        all_flags = list(response_files.expand([*words[end:], *flags], cwd))
        _check(command, all_flags, cwd)
        kept, module_flags = options.for_preprocessing(all_flags), options.module_flags(all_flags)
        if {"-fmodules", "-fmodules-ts"} & {*module_flags} and not is_clang(command[-1], cwd):
            kept = (_GCC_MODULES, *(flag for flag in kept if flag != _GCC_MODULES))
        return cls(command, kept, cwd, module_flags)

    def start_preprocessing(self, path: str, defines: Sequence[str]) -> Preprocessing:
        """Start the compiler's `-E` on `path`, and return at once.

        Each of `defines` is `NAME` or `NAME=VALUE`. They hold for this run alone, and are not
        among the arguments for libclang.
        """
        return Preprocessing(self.command, self.flags, self.cwd, path, defines)


def _split(compiler: str, cwd: str) -> list[str]:
    if not re.search(r"""[\s'"\\]""", compiler):
        return [compiler] if compiler else []
    if find_program(compiler, cwd):
        return [compiler]
    try:
        return shlex.split(compiler)
    except ValueError as error:
        raise SetupError(f"cannot read the compiler command '{compiler}': {error}") from None


def _check(command: tuple[str, ...], flags: Sequence[str], cwd: str) -> None:
    names = [os.path.basename(word) for word in command]
    if any(map(_UNSUPPORTED.fullmatch, names)) or "--driver-mode=cl" in flags:
        raise SetupError(
            f"the compiler '{' '.join(command)}' is not supported: "
            "use GCC, or Clang with its GCC-style command line"
        )
    if not find_program(command[0], cwd):
        raise SetupError(
            f"cannot find the compiler '{command[0]}': name one with --compiler or $CXX"
        )
