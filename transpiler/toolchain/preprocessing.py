"""The one run of the user's compiler: `-E -v` gives the text, the target and the search list."""

from __future__ import annotations

import os
import subprocess
import time
from collections.abc import Sequence
from typing import IO, TYPE_CHECKING, Literal, NamedTuple

from ..base.errors import SetupError
from ..base.system import unnamed_file
from . import options
from .front_end import front_end_options
from .options import Option
from .provenance import Provenance, provenance
from .verbose_log import VerboseLog, read_log

if TYPE_CHECKING:
    from .differences import Difference


class Answer(NamedTuple):
    """All that one run of the compiler told."""

    text: bytes
    log: VerboseLog
    front_end: tuple[Option, ...]
    provenance: Provenance


class Preprocessed(NamedTuple):
    """What the compiler made of a file. Folders are as it spells them, so may be relative."""

    text: bytes
    family: Literal["gcc", "clang"]
    target: str
    quote_dirs: tuple[str, ...]
    angle_dirs: tuple[str, ...]
    missing_dirs: tuple[str, ...]
    clang_arguments: tuple[str, ...]
    differences: tuple[Difference, ...]
    answer: Answer
    flags: Sequence[str]


class Preprocessing:
    """A running preprocessor. It writes to unnamed files, so it never waits for a reader."""

    def __init__(
        self,
        command: Sequence[str],
        flags: Sequence[str],
        cwd: str,
        path: str,
        defines: Sequence[str],
        root: str = "",
    ) -> None:
        """With `root`, the compiler runs in a mirror of the file system, which has that path."""
        self._root = os.fsencode(root)
        inside = root + path if os.path.isabs(path) else path
        self.started_ns = time.time_ns()
        self._name = " ".join(command)
        self._command = command
        self._flags = flags
        self._path = path
        self._defined = [define.partition("=")[0] for define in defines]
        self._answer: Answer | None = None
        self._cwd = cwd
        arguments = [
            *command,
            *options.bypassing_precompiled_headers(flags),
            *(f"-D{define}" for define in defines),
            *("-w", "-x", "c++", "-E", "-dD", "-dI", "-v"),
            f"./{path}" if inside.startswith(("-", "@")) else inside,
        ]
        environment = {k: v for k, v in os.environ.items() if k not in options.DEPFILE_VARIABLES}
        self._stdout, self._stderr = unnamed_file(), unnamed_file()
        try:
            self._process = subprocess.Popen(
                arguments,
                cwd=root + cwd,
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

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    def finish(self) -> Answer:
        """Wait for the compiler, and raise its errors if it had any."""
        self._answer = self._answer or self._read_answer()
        return self._answer

    def _read_answer(self) -> Answer:
        try:
            status = self._process.wait()
            text, said = _contents(self._stdout), _contents(self._stderr)
            if self._root:
                text, said = text.replace(self._root, b""), said.replace(self._root, b"")
            messages = os.fsdecode(said)
        finally:
            self.cancel()
        if status != 0:
            from .failures import explain_failure

            raise explain_failure(self._name, status, messages, self._cwd)
        log = read_log(messages)
        if log is None:
            raise SetupError(f"the compiler '{self._name}' is not supported: use GCC or Clang")
        # A wrapper may keep the front end's command to itself.
        front_end = front_end_options(messages) or tuple(options.parse(self._flags))
        origin = provenance(self._command, self._flags, messages, self._cwd)
        return Answer(text, log, front_end, origin)

    def wait(self) -> Preprocessed:
        """The compiler's answer, with what the later stages need to know of it."""
        from .differences import differences
        from .libclang_arguments import libclang_arguments
        from .predefined import read_predefined

        text, log, front_end, _ = answer = self.finish()
        macros = read_predefined(text, ignored=self._defined)
        return Preprocessed(
            text=text,
            family=log.family,
            target=log.target,
            quote_dirs=log.quote_dirs,
            angle_dirs=log.angle_dirs,
            missing_dirs=log.missing_dirs,
            clang_arguments=libclang_arguments(text, front_end, log, macros, self._path, self._cwd),
            differences=differences(front_end, macros, log.family),
            answer=answer,
            flags=self._flags,
        )

    def cancel(self) -> None:
        """Stop the compiler if it still runs, and release its output."""
        self._process.terminate()
        self._process.wait()
        self._close()

    def _close(self) -> None:
        self._stdout.close()
        self._stderr.close()


def _contents(file: IO[bytes]) -> bytes:
    file.seek(0)
    return file.read()
