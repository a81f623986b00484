"""Notes the source of each module file that a command writes, for the lowering of its importers."""

from __future__ import annotations

import contextlib
import os
import re
from collections.abc import Iterator, Sequence

from ..base.errors import SetupError
from ..cache.stamps import fingerprint
from ..modules.module_map import ModuleMap
from ..modules.records import Record
from ..toolchain import options
from . import wrappers
from .command import Command, Input

# Comments and raw strings are matched so that they are stepped over.
_DECLARATION = (
    rb'//[^\n]*|/\*.*?\*/|R"([^\s()\\]{0,16})\(.*?\)\1"|"(?:[^"\\\n]|\\.)*"'
    rb"|(?P<export>\bexport\s+)?\bmodule[ \t]+(?P<name>\w[\w.: \t\x80-\xff]*)[;\[]"
)


def record(
    command: Command,
    source: Input,
    flags: Sequence[str],
    enable: Sequence[str] | None = None,
    is_open: bool = False,
) -> None:
    """A unit that `is_open` has sites for its importers to answer, so they must learn of it."""
    is_for_modules = options.module_flags(command.arguments) or source.language == "c++-module"
    if command.only_preprocesses or not (is_for_modules or command.has("--precompile")):
        return
    try:
        with open(source.path, "rb") as file:
            text = file.read()
        for compiled in _outputs(command, source, text):
            compiler = tuple(wrappers.compiler_of(command.program))
            names = None if enable is None else tuple(sorted(enable))
            described = (os.getcwd(), source.path, fingerprint(text).hex(), names)
            if os.path.basename(folder := os.path.dirname(compiled)) == "gcm.cache":
                with contextlib.suppress(FileExistsError):  # The compiler has yet to make it.
                    os.mkdir(folder)
            Record(*described, compiler, tuple(flags)).write(compiled, is_open)
    except OSError as error:
        if is_open:
            raise SetupError(f"cannot write '{error.filename}': {error.strerror}") from None


def _outputs(command: Command, source: Input, text: bytes) -> Iterator[str]:
    if b"module" not in text:
        return
    names = [option.name for option in command.options]
    stem = os.path.splitext(command.output or os.path.basename(source.path))[0]
    if command.has("--precompile"):
        if command.output != "-":
            yield command.output or f"{stem}.pcm"
    elif named := options.last_value(names, "-fmodule-output="):
        yield named
    elif command.has("-fmodule-output"):
        yield f"{stem}.pcm"
    elif not command.is_for_clang:
        module_map = ModuleMap(names, os.getcwd())
        for match in re.finditer(_DECLARATION, text, re.DOTALL):
            if match["name"] and (match["export"] or b":" in match["name"]):
                yield from module_map.candidates("".join(os.fsdecode(match["name"]).split()))[:1]
