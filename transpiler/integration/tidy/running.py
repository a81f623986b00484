"""Runs clang-tidy on the view of one unit. It never changes a file here, and only exports fixes."""

from __future__ import annotations

import json
import os
import re
import tempfile
from typing import NamedTuple

from ...base.errors import SetupError
from ...toolchain import options
from ..tool_arguments import view_flags
from . import findings, programs
from .arguments import Arguments
from .findings import Finding
from .reading import Reading
from .translation import Translation

_DONE_BY_US = ("p", "export-fixes", "fix", "fix-errors", "fix-notes", "use-color")
# These lines count or judge findings, of which some may be about generated code.
_SUMMARY = re.compile(
    r"(?m)^(\d+ (warning|error).* (generated\.|treated as errors?)|Suppressed \d+ warnings.*"
    r"|Use -header-filter=.*|Error while processing .*|Found compiler error.*)\r?\n"
)


class Run(NamedTuple):
    """`status` is not zero only for a failure that no finding explains."""

    findings: list[Finding]
    remarks: str
    status: int


def run(reading: Reading, clang_tidy: str, arguments: Arguments) -> Run:
    unit = reading.unit
    with tempfile.TemporaryDirectory(prefix="declcall-tidy-") as folder:
        words = _command(reading, clang_tidy, folder)
        entry = {"directory": unit.command.cwd, "file": unit.source, "arguments": words}
        with open(os.path.join(folder, "compile_commands.json"), "wb") as file:
            file.write(os.fsencode(json.dumps([entry], ensure_ascii=False)))
        with open(export := os.path.join(folder, "findings.yaml"), "wb"):
            pass
        ours = [f"-p={folder}", f"--export-fixes={export}", "--use-color=false"]
        done = programs.captured([clang_tidy, *arguments.options(*_DONE_BY_US), *ours, unit.source])
        with open(export, "rb") as saved:
            exported = saved.read()
    printed = done.stdout.decode(errors="replace")
    found = list(findings.parse(exported, printed))
    if exported and not found:
        raise SetupError(f"cannot read the findings that '{clang_tidy}' exported")
    is_explained = done.returncode == 1 and any(each.level == "Error" for each in found)
    status = 0 if is_explained else done.returncode
    remarks = done.stderr.decode(errors="replace")
    remarks = (remarks if status else _SUMMARY.sub("", remarks)) + ("" if found else printed)
    translation = Translation(reading.view, unit.command.cwd, folder)
    return Run(translation.findings(found), remarks, status if status >= 0 else 128 - status)


def _command(reading: Reading, clang_tidy: str, folder: str) -> list[str]:
    unit, view = reading.unit, reading.view
    compiler = unit.command.program[-1]
    if not unit.is_from_database:  # This is the name that clang-tidy gives it.
        compiler = os.path.join(os.path.dirname(os.path.realpath(clang_tidy)), "clang-tool")
    if not view.is_changed:
        return [compiler, *unit.command.arguments]
    for path in view.files:
        if ";" in path:
            raise SetupError(f"Clang cannot read other text for '{path}', whose name has a ';'")
    ours = view_flags(view.preface, {path: each.text for path, each in view.files.items()}, folder)
    # A precompiled header holds lowered text, so its source is read in its place.
    flags = unit.command.flags(["-include-pch"] if unit.command.forced_headers else [])
    flags = options.bypassing_precompiled_headers(flags)
    return [compiler, *reading.standard, *ours, *flags, unit.source]
