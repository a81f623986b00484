"""Where lowered files stand while the compiler reads them."""

from __future__ import annotations

import contextlib
import os

from ..base.errors import SetupError
from .command import Command, Input


class Scratch:
    """For `-o x/a.o`, the folder `x/a.o.lowered`. Its name is the same each time, for ccache.

    A file keeps its name there, since the compiler derives other names from that.
    """

    def __init__(self, command: Command) -> None:
        self._command = command
        self._folder: str | None = None
        self._written: list[str] = []
        self._is_temporary = self._is_kept = False

    def path_of(self, source: Input) -> str:
        name = os.path.basename(source.path)
        earlier = self._command.sources[: self._command.sources.index(source)]
        count = sum(os.path.basename(each.path) == name for each in earlier)
        return os.path.join(str(count), name) if count else name

    def write(self, name: str, data: bytes) -> str:
        """Returns the path of the file."""
        path = os.path.join(self._folder or self._choose_folder(), name)
        self._written.append(path)
        try:
            os.makedirs(os.path.dirname(path), exist_ok=True)
            with contextlib.suppress(FileNotFoundError):
                os.unlink(path)
            with open(path, "xb") as file:
                file.write(data)
        except OSError as error:
            raise SetupError(f"cannot write '{path}': {error.strerror}") from None
        return path

    def keep_if_needed(self) -> None:
        """Clang checks that the source of a precompiled header or a module is still there."""
        command = self._command
        is_header = any(each.language in ("c++-header", "c++-module") for each in command.sources)
        is_asked = any(o.name.lstrip("-").startswith("save-temps") for o in command.options)
        self._is_kept = (is_header or is_asked) and not self._is_temporary

    def close(self) -> None:
        """Leaves nothing for `make clean` to miss, or for a search for sources to find."""
        if self._is_kept or self._folder is None:
            return
        for path in self._written:
            with contextlib.suppress(OSError):
                os.unlink(path)
        for folder in (*map(os.path.dirname, reversed(self._written)), self._folder):
            with contextlib.suppress(OSError):
                os.rmdir(folder)

    def _choose_folder(self) -> str:
        command = self._command
        output = command.output or os.path.basename(command.sources[0].path)
        is_stream = output == "-" or output.startswith(("/dev/std", "/dev/fd/", "/proc/"))
        is_device = os.path.exists(output) and not os.path.isfile(output)
        has_home = os.path.isdir(os.path.dirname(output) or os.curdir)
        if is_stream or is_device or not has_home or command.has("-fsyntax-only"):
            import tempfile

            self._folder, self._is_temporary = tempfile.mkdtemp(prefix="declcall-"), True
        else:
            self._folder = ("./" if output.startswith(("-", "@")) else "") + f"{output}.lowered"
        return self._folder
