"""`declcall-launch CXX ARGS...`. It runs for every command of a build, so it imports late."""

from __future__ import annotations

import contextlib
import gc
import os
import stat
import sys

from ..base import process, timings
from ..base.errors import LowerError, SetupError
from ..base.macros import CLANG_VARIABLE, FEATURE_FLAG
from ..features.registry import known_extensions
from ..integration import processes
from ..integration.command import Command
from ..toolchain.options import for_lowering, is_standard
from . import timing_table

_HELP = """\
Usage: declcall-launch [OPTIONS] [LAUNCHER]... CXX [ARGUMENTS]...

  Run the compiler command, with each declcall(expr) in its C++ sources lowered first.
  A command that compiles no C++ is run as it is.

Options:
  --enable NAME    Turn on an extension. Repeatable.
  --no-cache       Neither read nor write the cache.
  --cache-dir DIR  Keep the cache here.
  --clang PATH     The Clang 22 that reads imported modules.
  --cache-size     Show the size of the cache and exit.
  --clear-cache    Empty the cache and exit.
  --timings        Print where the time went, and what the cache served.
  --version        Show the version and exit.
  -h, --help       Show this message and exit.

Examples:
  declcall-launch g++ -std=c++23 -c in.cpp -o in.o
  make CXX="declcall-launch ccache g++"
"""
# Between the CMake package and us; no part of the interface.
_CUSTOM_COMMAND = "--cmake-custom-command"
_DEFAULT_STANDARD = "--cmake-default-standard"
_RECORD_MODULES = "--cmake-record-modules"
_MODULES = "--cmake-modules="
_MSVC = ("cl", "clang-cl")


def main() -> int:
    process.is_command = True
    gc.disable()  # A run is short, and frees little.
    processes.unwind_on_signals()
    try:
        status = _run(sys.argv[1:])
    except processes.Stopped as stopped:
        return processes.end_by(stopped.number)
    except Exception as error:
        from .lower import report_failure

        status = report_failure(error)
    timing_table.show()
    process.exit_at_once(status)


def _run(words: list[str]) -> int:
    if len(words) > 1 and words[0].startswith(_MODULES):
        from ..integration.synthetic import options_for

        if (own := options_for(words.pop(0).removeprefix(_MODULES), words)) is None:
            processes.become(words)
        words = [*own, *words]
    names = ("--enable", "--cache-dir", "--clang", _CUSTOM_COMMAND, _DEFAULT_STANDARD)
    values: dict[str, list[str]] = {name: [] for name in names}
    switches = dict.fromkeys(("--no-cache", "--timings", "--cache-size", "--clear-cache"), False)
    switches[_RECORD_MODULES] = False
    while words and words[0].startswith("-"):
        word = words.pop(0)
        name, equals, value = word.partition("=")
        if name in values:
            if words and not equals:
                value = words.pop(0)
            if not value:
                raise _usage_error(f"the option '{name}' needs a value")
            values[name].append(value)
        elif word in switches:
            switches[word] = True
        elif word in ("-h", "--help", "--version"):
            from ..base.version import VERSION

            print(f"declcall-launch {VERSION}\n" if word == "--version" else _HELP, end="")
            return 0
        else:
            raise _usage_error(f"no such option '{word}'; the compiler comes before its flags")
    try:
        known_extensions(values["--enable"])
    except SetupError as error:
        raise _usage_error(error.diagnostics[0].message) from None
    folder = values["--cache-dir"][-1] if values["--cache-dir"] else None
    if switches["--cache-size"] or switches["--clear-cache"]:
        from .cache_actions import perform

        if words:
            raise _usage_error("--cache-size and --clear-cache take no compiler command")
        print(perform(folder, switches["--clear-cache"], switches["--cache-size"]), end="")
        return 0
    if values["--clang"]:
        os.environ[CLANG_VARIABLE] = values["--clang"][-1]
    if switches["--timings"]:
        timings.start()
    enable, cache = values["--enable"], False if switches["--no-cache"] else folder or True

    if values[_CUSTOM_COMMAND]:
        from ..integration.custom_command import lower_described
        from ..integration.settings import Settings

        lower_described(values[_CUSTOM_COMMAND][-1], Settings(enable, cache))
        return 0
    if not words:
        raise _usage_error("name the compiler to run")
    if switches[_RECORD_MODULES]:
        _record_modules(words, values[_DEFAULT_STANDARD])
        processes.become(words)
    return _launch(words, enable, cache, values[_DEFAULT_STANDARD])


def _record_modules(words: list[str], standards: list[str]) -> None:
    """For a target that is not lowered, and whose modules a lowered one may import."""
    from ..integration.interfaces import record

    with contextlib.suppress(LowerError):
        command = Command(words)
        if standards and not any(map(is_standard, command.options)):
            command = Command([*words, f"-std={standards[-1]}"])
        for source in command.sources:
            record(command, source, for_lowering(command.flags()))


def _launch(words: list[str], enable: list[str], cache: bool | str, standards: list[str]) -> int:
    try:
        command = Command(words)
    except LowerError:
        processes.become(words)  # The compiler has its own words for it, or another reading.
    if os.path.basename(command.program[-1]).lower().removesuffix(".exe") in _MSVC:
        from ..toolchain.compiler import Toolchain

        Toolchain.create(command.program[-1:], [])  # Refuses it, whatever the arguments.
    if not command.sources or command.only_asks:
        processes.become(words)
    if command.only_preprocesses:  # It must take the branches that the compilation will.
        words = [*words, FEATURE_FLAG]
    if command.only_scans or (command.only_preprocesses and not _is_saved(command)):
        processes.become(words)

    from ..integration.compilation import Compilation
    from ..integration.settings import Settings

    if standards and not any(map(is_standard, command.options)):
        command = Command([*words, f"-std={standards[-1]}"])
    try:
        status = Compilation(command, Settings(enable, cache)).run()
    except LowerError as error:
        if not command.only_preprocesses:
            raise
        from dataclasses import replace

        from .lower import show

        # What is only preprocessed need not be a program.
        show([replace(each, severity="warning") for each in error.diagnostics])
        status = None
    if status is None:
        timings.note("the source is compiled as it is, after this table")
        timing_table.show()
        processes.become(words)
    return status


def _is_saved(command: Command) -> bool:
    """Whether preprocessed text goes to a file, which a later command may compile."""
    if command.output not in (None, "-"):
        return True
    try:
        return stat.S_ISREG(os.fstat(1).st_mode)
    except OSError:
        return False


def _usage_error(message: str) -> Exception:
    from ..base.diagnostics import Diagnostic

    hint = Diagnostic("run 'declcall-launch --help' for the usage")
    return SetupError(Diagnostic(message, notes=(hint,)))
