"""The one run of the user's compiler: `-E -v` gives the text, the target and the search list."""

from __future__ import annotations

import os
import re
import subprocess
import time
from collections.abc import Sequence
from typing import IO, Any, Literal, NamedTuple

from ..errors import SetupError
from . import options
from .verbose_log import VerboseLog, read_log

# Each of these would have the preprocessor write a file.
_OUTPUT_VARIABLES = ("DEPENDENCIES_OUTPUT", "SUNPRO_DEPENDENCIES")
# The compiler proper, which the driver runs, and any file of options that the driver read.
_PROGRAM = (
    r'(?m)^(?: "?(?=.*(?:cc1plus"? -E| -cc1 ))|Reading specs from |Configuration file: )(/[^"\s]*)'
)


class Preprocessed(NamedTuple):
    """What the compiler made of a file. Folders are as it spells them, so may be relative."""

    text: bytes
    family: Literal["gcc", "clang"]
    target: str
    quote_dirs: tuple[str, ...]
    angle_dirs: tuple[str, ...]
    missing_dirs: tuple[str, ...]
    clang_arguments: tuple[str, ...]
    programs: tuple[str, ...]
    differences: tuple[Any, ...] = ()


class Preprocessing:
    """A running preprocessor. It writes to unnamed files, so it never waits for a reader."""

    def __init__(
        self,
        command: Sequence[str],
        flags: Sequence[str],
        cwd: str,
        path: str,
        defines: Sequence[str],
    ) -> None:
        self.started_ns = time.time_ns()
        self._name = " ".join(command)
        self._flags = flags
        self._cwd = cwd
        arguments = [
            *command,
            *options.bypassing_precompiled_headers(flags),
            *(f"-D{define}" for define in defines),
            *("-w", "-x", "c++", "-E", "-dD", "-dI", "-v"),
            f"./{path}" if path.startswith(("-", "@")) else path,
        ]
        environment = {k: v for k, v in os.environ.items() if k not in _OUTPUT_VARIABLES}
        self._stdout, self._stderr = _unnamed_file(), _unnamed_file()
        try:
            self._process = subprocess.Popen(
                arguments,
                cwd=cwd,
                env=environment | {"LC_ALL": "C"},
                stdin=subprocess.DEVNULL,
                stdout=self._stdout,
                stderr=self._stderr,
            )
        except OSError as error:
            self._close()
            raise SetupError(f"cannot run the compiler '{self._name}': {error.strerror}") from None

    def __enter__(self) -> Preprocessing:
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel()

    def finish(self) -> tuple[VerboseLog, list[str], bytes]:
        """Wait for the compiler, and raise its errors if it had any. Call this or `wait`, once.

        Returns what it told of itself, the programs that it ran, and the preprocessed text.
        """
        try:
            status = self._process.wait()
            text, messages = _contents(self._stdout), os.fsdecode(_contents(self._stderr))
        finally:
            self.cancel()
        if status != 0:
            from .failures import explain_failure

            raise explain_failure(self._name, status, messages, self._cwd)
        log = read_log(messages)
        if log is None:
            raise SetupError(f"the compiler '{self._name}' is not supported: use GCC or Clang")
        return log, re.findall(_PROGRAM, messages), text

    def wait(self) -> Preprocessed:
        from .libclang_arguments import libclang_arguments

        log, programs, text = self.finish()
        return Preprocessed(
            text=text,
            family=log.family,
            target=log.target,
            quote_dirs=log.quote_dirs,
            angle_dirs=log.angle_dirs,
            missing_dirs=log.missing_dirs,
            clang_arguments=libclang_arguments(options.parse(self._flags), log, text, self._cwd),
            programs=tuple(programs),
        )

    def cancel(self) -> None:
        """Stop the compiler if it still runs, and release its output."""
        self._process.terminate()
        self._process.wait()
        self._close()

    def _close(self) -> None:
        self._stdout.close()
        self._stderr.close()


def _unnamed_file() -> IO[bytes]:
    try:
        return open(os.memfd_create("declcall-lower"), "w+b")
    except (AttributeError, OSError):  # Only Linux has it.
        import tempfile

        return tempfile.TemporaryFile()


def _contents(file: IO[bytes]) -> bytes:
    file.seek(0)
    return file.read()
