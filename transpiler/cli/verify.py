"""The command line of `declcall-verify`."""

from __future__ import annotations

import os
import shlex
import sys
from collections.abc import Sequence
from itertools import product

import click

from ..base.errors import InternalError
from ..base.paths import default_compiler, find_program, is_same_file
from ..base.version import VERSION
from ..emit.writing import Destination
from ..features.registry import known_extensions
from ..integration import processes
from ..integration.verification import Compiler, Outcome, try_file
from ..source.input_file import check_readable
from ..toolchain.compiler import Toolchain
from . import verify_summaries as summaries
from .lower import CommandWithFlags, run_command
from .presentation import printable

_BROKEN_PIPE = 141
_EPILOG = """\b
Example:
  declcall-verify tests/*.cpp --compiler g++ --compiler clang++ --junit out.xml -- -O2

\b
Exit status:
  0 all passed, 1 some failed, 2 usage or environment, 3 internal error
"""


@click.command(
    cls=CommandWithFlags,
    options_metavar="FILE... [OPTIONS]",
    epilog=_EPILOG,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--compiler",
    "compilers",
    metavar="CXX",
    multiple=True,
    help="A GCC or Clang to try. Repeatable. [default: $CXX, c++]",
)
@click.option("--enable", metavar="NAME", multiple=True, help="Turn on an extension. Repeatable.")
@click.option("--junit", metavar="FILE", help="Write the outcomes as JUnit XML.")
@click.option(
    "--timeout",
    metavar="SECONDS",
    type=click.IntRange(1, 86_400),
    default=300,
    help="The limit for each stage. [default: 300]",
)
@click.version_option(VERSION, message="%(prog)s %(version)s")
def command(
    files: Sequence[str],
    compilers: Sequence[str],
    enable: Sequence[str],
    junit: str | None,
    timeout: int,
    flags: Sequence[str],
) -> None:
    """Lower, compile and run each FILE, a whole program, with each compiler.

    A program passes if it exits with status 0. The flags after -- go to every compiler.
    """
    files = list(dict.fromkeys(files))
    names = dict.fromkeys(compilers or [default_compiler()])
    chosen = [_compiler(name, flags) for name in names]
    for file in files:
        check_readable(file)
    known_extensions(enable)
    report = None
    if junit is not None:
        report = Destination(junit, next((f for f in files if is_same_file(junit, f)), files[0]))

    outcomes: list[Outcome] = []
    for file, compiler in product(files, chosen):
        count = f"[{len(outcomes) + 1}/{len(files) * len(chosen)}]"
        click.echo(printable(f"{count} {file} with {compiler.name}: "), nl=False, err=True)
        outcomes.append(outcome := try_file(file, compiler, flags, enable, timeout))
        if outcome.failed_stage:
            text = f"{outcome.verdict}: {outcome.reason}\n{summaries.details(outcome)}"
            click.echo(text, nl=False, err=True)
        else:
            click.echo(outcome.verdict, err=True)
    if report:
        report.write(summaries.junit(outcomes), files)
    click.echo(summaries.table(outcomes), nl=False)
    if any(outcome.is_internal_error for outcome in outcomes):
        raise click.exceptions.Exit(InternalError.exit_status)
    if any(outcome.failed_stage for outcome in outcomes):
        raise click.exceptions.Exit(1)


def _compiler(name: str, flags: Sequence[str]) -> Compiler:
    Toolchain.create(name, flags)  # Refuses a compiler or flags that cannot serve.
    return Compiler(name, [name] if find_program(name) else shlex.split(name))


def main() -> int:
    processes.unwind_on_signals()
    try:
        return run_command(command, "declcall-verify", sys.argv[1:])
    except processes.Stopped as stopped:
        return processes.end_by(stopped.number)
    except BrokenPipeError:
        os._exit(_BROKEN_PIPE)  # Python would flush the stream at exit, and complain.
