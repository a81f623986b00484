"""Lowers, compiles and runs one file with one compiler."""

from __future__ import annotations

import os
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from typing import NamedTuple

from ..base.errors import InternalError
from ..base.system import kill_group
from ..toolchain import options, response_files

_MOST_OUTPUT_BYTES = 64 << 10


class Compiler(NamedTuple):
    """`name` is as the user gave it, and `words` run it."""

    name: str
    words: Sequence[str]


class Outcome(NamedTuple):
    file: str
    compiler: str
    seconds: float
    failed_stage: str | None = None
    reason: str = ""
    output: str = ""

    @property
    def is_internal_error(self) -> bool:
        return self.failed_stage == "lower" and self.reason == _ending(InternalError.exit_status)

    @property
    def verdict(self) -> str:
        return f"FAILED to {self.failed_stage}" if self.failed_stage else "passed"


def try_file(
    file: str, compiler: Compiler, flags: Sequence[str], enable: Sequence[str], seconds: float
) -> Outcome:
    """Each stage may take `seconds`."""
    started = time.monotonic()
    given = options.parse(response_files.expand([*compiler.words[1:], *flags], os.curdir))
    if not any(map(options.is_standard, given)):
        flags = ["-std=c++23", *flags]
    with tempfile.TemporaryDirectory(prefix="declcall-verify-") as folder:
        lowered, program = os.path.join(folder, "lowered.cpp"), os.path.join(folder, "program")
        source = f"./{file}" if file.startswith("-") else file
        stages = {
            "lower": [
                *(sys.executable, "-P", "-m", "declcall_lower", source, "-o", lowered),
                *("--compiler", shlex.join(compiler.words)),
                *(f"--enable={name}" for name in enable),
                *("--", *flags),
            ],
            "compile": [*compiler.words, lowered, *flags, "-o", program],
            "run": [program],
        }
        for stage, words in stages.items():
            reason, output = _run(words, seconds)
            if reason:
                elapsed = time.monotonic() - started
                return Outcome(file, compiler.name, elapsed, stage, reason, output)
    return Outcome(file, compiler.name, time.monotonic() - started, output=output)


def _run(words: Sequence[str], seconds: float) -> tuple[str, str]:
    """Why the command failed, if it did, and what it printed."""
    with tempfile.TemporaryFile() as log:
        try:
            process = subprocess.Popen(
                words, stdin=subprocess.DEVNULL, stdout=log, stderr=log, process_group=0
            )
        except OSError as error:
            return f"cannot start it: {error.strerror}", ""
        try:
            reason = _ending(process.wait(seconds))
        except subprocess.TimeoutExpired:
            reason = f"stopped after {seconds:g} seconds"
        finally:
            if process.returncode is None:
                kill_group(process)
                process.wait()
        size, half = log.seek(0, os.SEEK_END), _MOST_OUTPUT_BYTES // 2
        log.seek(0)
        output = log.read(half)
        if size > _MOST_OUTPUT_BYTES:
            output += b"\n[%d bytes left out]\n" % (size - _MOST_OUTPUT_BYTES)
            log.seek(size - half)
        return reason, (output + log.read(half)).decode(errors="surrogateescape")


def _ending(status: int) -> str:
    if status < 0:
        return f"killed by signal {-status} ({signal.strsignal(-status)})"
    return f"exit status {status}" if status else ""
