"""`declcall-clang-tidy`, which takes the arguments of clang-tidy and ends as that would."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from ..base import process, system
from ..base.errors import SetupError
from ..features.registry import known_extensions
from ..integration import processes
from ..integration.tidy import applying, findings, programs, running
from ..integration.tidy.arguments import Arguments
from ..integration.tidy.commands import units_of
from ..integration.tidy.findings import Edit, Finding
from ..integration.tidy.reading import Reading, read
from . import tidy_findings
from .lower import report_failure, show
from .presentation import wants_colour

_HELP = f"""\
Usage: declcall-clang-tidy [OPTIONS] SOURCE... [-- COMPILER FLAGS]

  Run clang-tidy on sources that may use declcall. Findings and fixes are for the text as written.

Options:
  --clang-tidy PROGRAM  The one to run. [default: ${programs.VARIABLE}, the one on PATH]
  --enable NAME         Turn on an extension that the build does not show. Repeatable.

Every other option is that of clang-tidy.

"""
_BROKEN_PIPE = 141
_MOST_ATTEMPTS = 5


def main() -> int:
    process.is_command = True
    processes.unwind_on_signals()
    try:
        return _run(Arguments(sys.argv[1:]))
    except processes.Stopped as stopped:
        return processes.end_by(stopped.number)
    except BrokenPipeError:
        os._exit(_BROKEN_PIPE)  # Python would flush the stream at exit, and complain.
    except Exception as error:
        return report_failure(error)


def _run(arguments: Arguments) -> int:
    if arguments.asks_for_help:
        print(_HELP, end="", flush=True)
    known_extensions(arguments.values("enable"))
    clang_tidy = programs.find_clang_tidy(arguments.value("clang-tidy"))
    if arguments.reads_no_source:
        _pass_on(clang_tidy, arguments)
    readings, runs = _checked(clang_tidy, arguments)
    errors = list(dict.fromkeys(error for each in readings for error in each.view.errors))
    show(errors)
    sys.stderr.write("".join(each.remarks for each in runs))
    found = applying.joined(each.findings for each in runs)
    has_errors = bool(errors) or any(each.is_compiler_error for each in found)
    status = next((each.status for each in runs if each.status), 0)
    if (export := arguments.value("export-fixes")) and found:
        _export(export, readings[0].unit.source, found)

    wants_fixes = any(map(arguments.is_on, ("fix", "fix-errors", "fix-notes")))
    is_blocked = bool(status) or (has_errors and not arguments.is_on("fix-errors"))
    fixes = [applying.fix_of(each, arguments.is_on("fix-notes")) for each in found]
    chosen = applying.compatible(fixes) if wants_fixes and not is_blocked else [()] * len(found)
    _print_and_fix(found, chosen, readings, clang_tidy)
    if any(chosen):
        counts = f"{sum(map(len, chosen))} of {sum(map(len, fixes))}"
        print(f"clang-tidy applied {counts} suggested fixes.", file=sys.stderr)
    elif wants_fixes and is_blocked and has_errors:
        print("Found compiler errors, but -fix-errors was not specified.", file=sys.stderr)
        print("Fixes have NOT been applied.", file=sys.stderr)
    return status or _verdict(found, has_errors, bool(errors), arguments)


def _checked(clang_tidy: str, arguments: Arguments) -> tuple[list[Reading], list[running.Run]]:
    """In a parallel build, the check of another unit may fix a shared header meanwhile."""
    units = units_of(arguments)
    for _ in range(_MOST_ATTEMPTS):
        readings = [read(unit, clang_tidy, arguments) for unit in units]
        if all(each.is_plain for each in readings):
            _pass_on(clang_tidy, arguments)
        sound = (each for each in readings if not each.view.errors)
        runs = [running.run(each, clang_tidy, arguments) for each in sound]
        if all(each.is_current for each in readings):
            return readings, runs
    raise SetupError("the sources keep changing while they are checked")


def _pass_on(clang_tidy: str, arguments: Arguments) -> NoReturn:
    try:
        system.become([clang_tidy, *arguments.passed_on()])
    except OSError as error:
        raise SetupError(f"cannot run '{clang_tidy}': {error.strerror}") from None


def _export(path: str, source: str, found: Sequence[Finding]) -> None:
    try:
        with open(path, "wb") as file:
            file.write(findings.exported(source, found))
    except OSError as error:
        raise SetupError(f"cannot write '{path}': {error.strerror}") from None


def _print_and_fix(
    found: Sequence[Finding],
    chosen: Sequence[tuple[Edit, ...]],
    readings: Sequence[Reading],
    clang_tidy: str,
) -> None:
    """The findings quote the text from before the fixes, and claim none that has failed."""
    configuration = readings[0].configuration
    wish = configuration.get("UseColor")
    colour = wants_colour(sys.stdout) if wish is None else wish == "true"
    pairs = list(zip(found, chosen, strict=True))
    texts = [tidy_findings.render(each, (), colour) for each in found]
    try:
        if any(chosen):
            fixed = [tidy_findings.render(each, fix, colour) for each, fix in pairs]
            edits = (edit for fix in chosen for edit in fix)
            applying.apply(edits, clang_tidy, configuration.get("FormatStyle", "none"))
            texts = fixed
    finally:
        sys.stdout.buffer.write("".join(texts).encode())
        sys.stdout.buffer.flush()


def _verdict(
    found: Sequence[Finding], has_errors: bool, is_refused: bool, arguments: Arguments
) -> int:
    if count := sum(each.is_promoted for each in found):
        plural = "s" * (count > 1)
        summary = f"{count} warning{plural} treated as error{plural}"
    elif is_refused or (has_errors and not arguments.is_on("fix-errors")):
        summary = "Found compiler error(s)."
    else:
        return 0
    if not arguments.is_on("quiet"):
        print(summary, file=sys.stderr)
    return 1
