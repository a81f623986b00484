"""`declcall-clangd [--clangd=PROGRAM] ARGS...`, which an editor starts in place of clangd."""

from __future__ import annotations

import os
import sys
import tempfile

from ..base import system
from ..editor.clangd import find_clangd
from ..editor.server import Server
from ..integration import processes
from .lower import report_failure

_HELP = """\
Usage: declcall-clangd [--clangd=PROGRAM] [ARGUMENTS OF CLANGD]...

  A language server on standard input and output: clangd, for files that use declcall.

Options:
  --clangd PROGRAM  The clangd to run. [default: the one on PATH]
  -h, --help        Show this message and exit.
"""
# clangd does these and ends, with no editor.
_ONE_OFF = ("version", "check", "help-hidden", "help-list")


def main() -> int:
    processes.unwind_on_signals()
    try:
        return _run(sys.argv[1:])
    except system.Stopped as stopped:
        return processes.end_by(stopped.number)
    except Exception as error:
        return report_failure(error)


def _run(words: list[str]) -> int:
    if {"-h", "--help"}.intersection(words):
        print(_HELP, end="")
        return 0
    program, rest = _take("clangd", words)
    command = [find_clangd(program, sys.argv[0]), *rest]
    if any(word.lstrip("-").partition("=")[0] in _ONE_OFF for word in rest):
        processes.become(command)
    with tempfile.TemporaryDirectory(prefix="declcall-clangd-") as folder:
        # A stream of its own, since Python waits at exit for a thread that reads `sys.stdin`.
        editor, output = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        server = Server(command, folder, output)
        if database := _take("compile-commands-dir", rest)[0]:
            server.documents.commands.folder = os.path.abspath(database)
        return server.run(editor)


def _take(name: str, words: list[str]) -> tuple[str | None, list[str]]:
    """The value of an option, and the other words."""
    value, others, given = None, [], iter(words)
    for word in given:
        option, equals, attached = word.partition("=")
        if option in (f"-{name}", f"--{name}"):
            value = attached if equals else next(given, None)
        else:
            others.append(word)
    return value, others
