"""Runs one command, without a shell, and measures it."""

import contextlib
import os
import signal
import subprocess
import tempfile
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Finished:
    """The time is the sum over the command's processes, and the memory that of the largest."""

    status: int
    output: str
    errors: str
    cpu_seconds: float
    peak_kib: int


def run(command: Sequence[str], folder: Path, timeout: float) -> Finished:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=errors,
            env=os.environ | {"LC_ALL": "C"},
            process_group=0,
        )
        timer = threading.Timer(timeout, _stop, [process.pid])
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            _stop(process.pid)
            raise
        finally:
            timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        printed, logged = (each.read().decode(errors="replace") for each in (output, errors))
    if process.returncode == -signal.SIGKILL:
        logged += f"\nerror: killed, at the latest by the limit of {timeout:g} seconds\n"
    seconds = usage.ru_utime + usage.ru_stime
    return Finished(process.returncode, printed, logged, seconds, usage.ru_maxrss)


def _stop(group: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(group, signal.SIGKILL)
