"""Makes the view of a unit as clang-tidy's own Clang will preprocess it."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ...base import isolation
from ...base.errors import LowerError
from ...base.macros import UNCONFIRMED_MACRO
from ...base.workspace import WORKSPACE
from ...cache.store import Store
from ...driver.view import View, view_of
from ...toolchain import options
from ...toolchain.compiler import Toolchain
from .. import wrappers
from ..compilation import DEFAULT_STANDARD
from ..tool_arguments import enabled_by
from . import programs, yaml_files
from .arguments import Arguments
from .commands import Unit

_CLANGS_STANDARD = "-std=gnu++17"
# clang-tidy defines the first. The second leaves out code that would stand in the way of renames.
_MACROS = ("-D__clang_analyzer__", f"-D{UNCONFIRMED_MACRO}")
_WITH_TARGET = re.compile(r".+-.+-(g\+\+|c\+\+|gcc|cc|clang\+\+|clang)\b.*")


class Reading(NamedTuple):
    """`standard` is a flag that the command lacks, and `configuration` is clang-tidy's."""

    unit: Unit
    view: View
    standard: list[str]
    configuration: dict[str, Any]

    @property
    def is_plain(self) -> bool:
        return self.unit.is_as_given and not (self.view.is_changed or self.view.errors)

    @property
    def is_current(self) -> bool:
        try:
            files = self.view.files.items()
            return all(WORKSPACE.read(path) == each.original for path, each in files)
        except OSError:
            return False


def read(unit: Unit, clang_tidy: str, arguments: Arguments) -> Reading:
    configuration = _configuration(unit.source, clang_tidy, arguments)
    if not unit.command.sources:
        return Reading(unit, View(), [], configuration)
    flags = _flags(unit, arguments, configuration)
    enable = sorted({*arguments.values("enable"), *enabled_by(unit.command)})
    standard = []
    if not any(map(options.is_standard, options.parse(flags))):
        standard = [DEFAULT_STANDARD if enable or unit.is_launched else _CLANGS_STANDARD]
    view = View()
    for compiler in _compilers(unit, clang_tidy):
        view = _view(unit, compiler, [*standard, *flags, *_MACROS], enable)
        if view.sources:
            return Reading(unit, view, standard, configuration)
    # The unit could not be preprocessed. clang-tidy tells why, unless it would blame a site too.
    with suppress(OSError), open(unit.source, "rb") as file:
        if re.search(rb"\bdeclcall\b", file.read()):
            return Reading(unit, view, standard, configuration)
    return Reading(unit, View(), standard, configuration)


def _configuration(source: str, clang_tidy: str, arguments: Arguments) -> dict[str, Any]:
    """A fault in it is for the run itself to report."""
    words = [clang_tidy, *arguments.options("p"), "--dump-config", source, "--"]
    # The options of the checks are most of the text, and none of our business.
    text = re.sub(rb"(?m)^CheckOptions:.*\n( .*\n)*", b"", programs.captured(words).stdout)
    return yaml_files.load(text)


def _flags(unit: Unit, arguments: Arguments, configuration: dict[str, Any]) -> list[str]:
    removed = [*configuration.get("RemovedArgs", ()), *arguments.values("removed-arg")]
    flags = [
        *configuration.get("ExtraArgsBefore", ()),
        *arguments.values("extra-arg-before"),
        *(each for each in unit.command.flags() if each not in removed),
        *arguments.values("extra-arg"),
        *configuration.get("ExtraArgs", ()),
    ]
    return [each for each in flags if not each.startswith("--driver-mode=")]


def _compilers(unit: Unit, clang_tidy: str) -> list[list[str]]:
    """The Clang that came with clang-tidy takes the same flags, and the same `#if` branches."""
    own, clang = wrappers.compiler_of(unit.command.program), programs.beside(clang_tidy, "clang++")
    has_target = unit.is_from_database and _WITH_TARGET.fullmatch(os.path.basename(own[-1]))
    return [[clang], own] if clang and not has_target else [own]


def _view(unit: Unit, compiler: Sequence[str], flags: Sequence[str], enable: list[str]) -> View:
    try:
        toolchain = Toolchain.create(compiler, flags, unit.command.cwd)
    except LowerError as error:
        return View(errors=list(error.diagnostics))
    return isolation.run(lambda: view_of(toolchain, unit.source, enable, Store.open(True)))
