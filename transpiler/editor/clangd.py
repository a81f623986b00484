"""The user's clangd, as a process."""

from __future__ import annotations

import contextlib
import glob
import os
import subprocess
from collections.abc import Callable, Sequence

from ..base.errors import SetupError
from ..base.paths import find_program
from . import rpc
from .rpc import Json

_SECONDS_TO_END = 2


def find_clangd(name: str | None, own_path: str) -> str:
    """Passes over this very program, which may have been linked to the name `clangd`."""
    if name:
        if found := find_program(name):
            return found
        raise SetupError(f"cannot find '{name}', which --clangd names")
    folders = os.get_exec_path()
    versioned = (
        p for f in folders for p in glob.glob(os.path.join(glob.escape(f), "clangd-[0-9]*"))
    )
    newest_first = sorted(
        versioned, key=lambda path: path.rpartition("-")[2].zfill(8), reverse=True
    )
    for path in (*(os.path.join(folder, "clangd") for folder in folders), *newest_first):
        if find_program(path) and os.path.realpath(path) != os.path.realpath(own_path):
            return path
    raise SetupError("cannot find clangd on PATH: install it, or name it with --clangd=PROGRAM")


class Clangd:
    def __init__(
        self, words: Sequence[str], receive: Callable[[Clangd, Json | None], None]
    ) -> None:
        try:
            self._process = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        except OSError as error:
            raise SetupError(f"cannot run '{words[0]}': {error.strerror}") from None
        assert self._process.stdout
        rpc.listen(self._process.stdout, lambda message: receive(self, message))

    def send(self, message: Json) -> None:
        assert self._process.stdin
        rpc.send(self._process.stdin, message)

    def notify(self, method: str, params: Json) -> None:
        self.send({"method": method, "params": params})

    def close(self) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError):
            self._process.stdin.close()
        try:
            self._process.wait(_SECONDS_TO_END)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
