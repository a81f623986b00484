"""The command line."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence

import click

from ..base import timings
from ..base.diagnostics import Diagnostic
from ..base.errors import InternalError, LowerError, SetupError
from ..base.macros import CLANG_VARIABLE
from ..base.version import VERSION
from ..emit.depfile import rules
from ..emit.writing import Destination
from .presentation import render, wants_colour

_STDOUT = "-"
_EPILOG = """\b
Examples:
  declcall-lower in.cpp -o out.cpp && c++ -std=c++23 out.cpp
  declcall-lower in.cpp -o out.cpp --compiler clang++ -- -Iinclude -DNDEBUG
  declcall-lower in.cpp --check --explain
  declcall-lower src/in.cpp -o out.cpp -p build --depfile out.d

\b
Exit status:
  0 lowered, 1 the input was refused, 2 usage or environment, 3 internal error
"""


class CommandWithFlags(click.Command):
    """Keeps what follows `--` apart, so that a stray word before it is a usage error."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        end = args.index("--") if "--" in args else len(args)
        try:
            rest = super().parse_args(ctx, args[:end])
        except click.NoSuchOption as error:
            if error.option_name.startswith("--"):
                raise
            word = next((a for a in args if a.startswith(error.option_name)), error.option_name)
            message = f"no such option '{word}'; flags for the compiler go after '--'"
            raise click.UsageError(message) from None
        ctx.params["flags"] = args[end + 1 :]
        return rest

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [f"{self.options_metavar} [-- COMPILER FLAGS]"]


def _print_cmake_folder(context: click.Context, _: click.Parameter, is_given: bool) -> None:
    if is_given:
        from ..integration.cmake_package import cmake_folder

        _print(os.fsencode(cmake_folder()) + b"\n")
        context.exit()


@click.command(
    cls=CommandWithFlags,
    options_metavar="IN [-o OUT] [OPTIONS]",
    epilog=_EPILOG,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.argument("path", metavar="IN", required=False)
@click.option("-o", "--output", metavar="OUT", help="Write here instead of to standard output.")
@click.option(
    "--compiler", metavar="CXX", help="The GCC or Clang that will compile OUT. [default: $CXX, c++]"
)
@click.option(
    "-p",
    "build_dir",
    metavar="BUILD_DIR",
    help="Take the compiler and the flags from its compile_commands.json.",
)
@click.option("--enable", metavar="NAME", multiple=True, help="Turn on an extension. Repeatable.")
@click.option("--explain", is_flag=True, help="Print each site's function and how it was lowered.")
@click.option("--report", metavar="FILE", help="Write the same as JSON.")
@click.option("--check", is_flag=True, help="Only diagnose; write no code.")
@click.option("--depfile", metavar="FILE", help="Write what OUT depends on, for Make or Ninja.")
@click.option("--no-cache", is_flag=True, help="Neither read nor write the cache.")
@click.option("--cache-dir", metavar="DIR", help="Keep the cache here.")
@click.option("--clang", metavar="PATH", help="The Clang 22 that reads imported modules.")
@click.option("--cache-size", is_flag=True, help="Show the size of the cache and exit.")
@click.option("--clear-cache", is_flag=True, help="Empty the cache and exit.")
@click.option(
    "--timings",
    "is_timed",
    is_flag=True,
    help="Print where the time went, and what the cache served.",
)
@click.option(
    "--cmakedir",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_print_cmake_folder,
    help="Show the folder of the CMake package and exit.",
)
@click.version_option(VERSION, message="%(prog)s %(version)s")
def command(
    path: str | None,
    output: str | None,
    compiler: str | None,
    build_dir: str | None,
    enable: Sequence[str],
    explain: bool,
    report: str | None,
    check: bool,
    depfile: str | None,
    no_cache: bool,
    cache_dir: str | None,
    clang: str | None,
    cache_size: bool,
    clear_cache: bool,
    is_timed: bool,
    flags: Sequence[str],
) -> None:
    """Lower each declcall(expr) in the C++ file IN to standard C++23.

    After --, give the flags that IN is compiled with: include paths, macros, the target and the
    standard, which defaults to -std=c++23.
    """
    if clang:
        os.environ[CLANG_VARIABLE] = clang
    if cache_dir == "":
        raise SetupError("the name of the cache folder is empty")
    if cache_size or clear_cache:
        from .cache_actions import perform

        if path is not None:
            raise click.UsageError("--cache-size and --clear-cache take no input file")
        _print(perform(cache_dir, clear_cache, cache_size).encode())
        return
    if path is None:
        raise click.UsageError("Missing argument 'IN'.")
    if is_timed:
        timings.start()
    from ..driver.api import lower

    if check:
        output = None
    elif output is None:
        output = _STDOUT
    if report is not None and output is not None:
        _check_apart(report, output)
    report_file = None if report is None or report == _STDOUT else Destination(report, path)
    output_file = None if output == _STDOUT else output
    rule_file = None if depfile is None else _depfile(depfile, path, output_file, report)
    cache = False if no_cache else cache_dir or True

    if build_dir is None:
        result = lower(
            path, compiler=compiler, flags=flags, enable=enable, output=output_file, cache=cache
        )
    else:
        from ..integration.database import lower_as_built

        result = lower_as_built(path, build_dir, compiler, flags, enable, output_file, cache)

    show(result.warnings)
    if report is not None or explain:
        from . import reporting
    try:
        if rule_file and output_file:
            rule_file.write(rules(output_file, result.dependencies), result.dependencies)
        if report_file:
            report_file.write(reporting.report(path, result.sites), result.dependencies)
    except SetupError:
        if output_file is not None:
            Destination(output_file, path).discard()
        raise
    if report == _STDOUT:
        _print(reporting.report(path, result.sites))
    if output == _STDOUT:
        _print(result.code)
    if explain:
        text = reporting.explanation(path, result.sites)
        _print(text.encode(), to_stderr=bool({output, report} & {_STDOUT, "/dev/stdout"}))


def run(arguments: Sequence[str]) -> int:
    return run_command(command, "declcall-lower", arguments)


def run_command(chosen: click.Command, name: str, arguments: Sequence[str]) -> int:
    """Do what `arguments` ask, report any failure, and return the exit status."""
    try:
        with chosen.make_context(name, list(arguments)) as context:
            chosen.invoke(context)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.ClickException as error:
        hint = Diagnostic(f"run '{name} --help' for the usage")
        return _fail(SetupError(Diagnostic(error.format_message(), notes=(hint,))))
    except BrokenPipeError:
        raise
    except Exception as error:
        return report_failure(error)
    return 0


def report_failure(error: Exception) -> int:
    """Print `error`, and return the exit status that it calls for."""
    return _fail(error if isinstance(error, LowerError) else _internal_error(error))


def _depfile(depfile: str, path: str, output: str | None, report: str | None) -> Destination:
    if output is None:
        raise SetupError("--depfile needs a file as its target: give -o OUT, and no --check")
    destination = Destination(depfile, path)
    for role, other in (("output", output), ("report", report)):
        if other and os.path.realpath(depfile) == os.path.realpath(other) != os.devnull:
            raise SetupError(f"the {role} and the depfile are the same file, '{depfile}'")
    return destination


def _check_apart(report: str, output: str) -> None:
    if report == output == _STDOUT:
        raise SetupError("the code and the report cannot share standard output: add -o or --check")
    if os.path.realpath(report) == os.path.realpath(output) != os.devnull:
        raise SetupError(f"the output and the report are the same file, '{report}'")


def _print(data: bytes, *, to_stderr: bool = False) -> None:
    """Write past Python's buffer, which would meet a failure again at exit."""
    rest = memoryview(data)
    try:
        while rest:
            rest = rest[os.write(2 if to_stderr else 1, rest) :]
    except BrokenPipeError:
        raise
    except OSError as error:
        name = "error" if to_stderr else "output"
        raise SetupError(f"cannot write to standard {name}: {error.strerror}") from None


def _internal_error(error: Exception) -> InternalError:
    if os.environ.get("DECLCALL_LOWER_DEBUG"):
        import traceback

        traceback.print_exception(error)
    detail = str(error).partition("\n")[0][:200]
    hint = Diagnostic("this is a bug in declcall-lower; set DECLCALL_LOWER_DEBUG=1 to see where")
    message = f"internal error: {type(error).__name__}: {detail}".removesuffix(": ")
    return InternalError(Diagnostic(message, notes=(hint,)))


def show(diagnostics: Sequence[Diagnostic]) -> None:
    if diagnostics and sys.stderr is not None:
        sys.stderr.write(render(diagnostics, colour=wants_colour(sys.stderr)))
        sys.stderr.flush()


def _fail(error: LowerError) -> int:
    show(error.diagnostics)
    return error.exit_status
