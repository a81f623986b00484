"""Makes what the compiler writes name the original files, though it read lowered ones."""

from __future__ import annotations

import contextlib
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence

from ..base.errors import SetupError
from ..base.macros import FEATURE_FLAG
from ..emit import depfile
from ..syntax.literals import quoted_name
from ..toolchain.options import DEPFILE_VARIABLES
from .command import Command, Input
from .scratch import Scratch
from .stand_in import StandIn

_STANDARD_OUTPUT = ("-", "/dev/stdout")
_DEPFILE_OPTIONS = ("-MF", "-MD", "-MMD", "-dependency-file")


class OriginalNames:
    def __init__(self, command: Command, stand_ins: Sequence[StandIn], scratch: Scratch) -> None:
        self._command = command
        self._scratch = scratch
        self._sources = {each.path: each.source.path for each in stand_ins}
        self._copies = {path: copy for each in stand_ins for path, copy in each.copies.items()}

    def flags(self) -> Iterator[str]:
        """`#line` names each line's file. These name the unit, and the files in `-g3`'s tables."""
        command, names = self._command, dict(self._sources)
        if command.has("-g3", "-ggdb3", "-fdebug-macro"):
            names |= {path: copy.original or copy.name for path, copy in self._copies.items()}
        # Clang's __BASE_FILE__ follows #line, and a map for macros would have it tidy all names.
        for kind in ("debug",) if command.is_for_clang else ("debug", "macro"):
            for path, name in names.items():
                original = _as_mapped(name, command, kind)
                if path != name and "=" not in path + original:  # The flag cannot escape it.
                    yield f"-f{kind}-prefix-map={path}={original}"

    @contextlib.contextmanager
    def corrected(self) -> Iterator[None]:
        """Corrects what a compiler that runs meanwhile writes."""
        command = self._command
        jobs = [
            (path, self._rules) for each in command.sources for path in _depfiles(command, each)
        ]
        jobs += [(path, self._database_entries) for path in command.values("-MJ")]
        if command.only_preprocesses:
            jobs.append((command.output or "-", self._line_markers))
        jobs = list(dict.fromkeys(jobs))
        printed = [correct for path, correct in jobs if path in _STANDARD_OUTPUT]
        try:
            with self._filtered(printed) if printed else contextlib.nullcontext():
                yield
        finally:
            for path, correct in jobs:
                if path not in _STANDARD_OUTPUT and os.path.isfile(path):
                    _rewrite(path, correct)

    @contextlib.contextmanager
    def _filtered(self, corrections: Sequence[Callable[[bytes], bytes]]) -> Iterator[None]:
        """Holds back the standard output, and passes it on corrected."""
        saved = os.dup(1)
        with open(self._scratch.write("standard-output", b""), "a+b") as held:
            os.dup2(held.fileno(), 1)
            try:
                yield
            finally:
                os.dup2(saved, 1)
                os.close(saved)
            held.seek(0)
            text = held.read()
        for correct in corrections:
            text = correct(text)
        with (
            contextlib.suppress(BrokenPipeError),
            open(sys.stdout.fileno(), "wb", closefd=False) as out,
        ):
            out.write(text)

    def _rules(self, text: bytes) -> bytes:
        lists_all = self._command.has("-MD", "--write-dependencies")
        names: dict[str, str | None] = dict(self._sources)
        for path, copy in self._copies.items():
            is_listed = copy.role != "preface" and (lists_all or copy.role != "system header")
            names[path] = copy.original if is_listed else None
        return depfile.renamed(text, names)

    def _line_markers(self, text: bytes) -> bytes:
        names = self._sources | {
            p: c.original or "<declcall-lower>" for p, c in self._copies.items()
        }
        quoted = {
            quoted_name(prefix + path): quoted_name(name)
            for path, name in names.items()
            for prefix in ("", "./")
        }
        marker = re.compile(r'^(#(?:line)? \d+ )(".*")', re.MULTILINE)
        new = marker.sub(lambda m: m[1] + quoted.get(m[2], m[2]), text.decode("latin-1"))
        return new.encode("latin-1")

    def _database_entries(self, text: bytes) -> bytes:
        """Clang writes a line for each source, which ends in a comma."""
        import json

        lines = []
        for line in os.fsdecode(text).splitlines():
            with contextlib.suppress(ValueError):
                entry = json.loads(line.removesuffix(","))
                entry["file"] = self._sources.get(entry["file"], entry["file"])
                entry["arguments"] = list(self._original_arguments(entry["arguments"]))
                line = json.dumps(entry, ensure_ascii=False) + ","
            lines.append(f"{line}\n")
        return os.fsencode("".join(lines))

    def _original_arguments(self, words: Sequence[str]) -> Iterator[str]:
        added = set(self.flags())
        names = self._sources | {
            p: c.original for p, c in self._copies.items() if c.role == "forced"
        }
        kept: list[str] = []
        for word in words:
            if (word in self._copies and word not in names) or word.partition(";")[
                2
            ] in self._copies:
                del kept[-3:]  # It is the value of an option that -Xclang passes on.
            elif word == FEATURE_FLAG.removeprefix("-D"):
                del kept[-1]
            elif word not in added:
                kept.append(names.get(word, word))
        return iter(kept)


def _rewrite(path: str, correct: Callable[[bytes], bytes]) -> None:
    try:
        with open(path, "rb") as file:
            written = file.read()
        if (text := correct(written)) != written:
            target = os.path.realpath(path)
            os.unlink(target)  # It may be a hard link into a compiler cache.
            with open(target, "wb") as file:
                file.write(text)
    except OSError as error:
        raise SetupError(f"cannot rewrite '{path}': {error.strerror}") from None


def _as_mapped(path: str, command: Command, kind: str) -> str:
    """`path` after the user's own maps, as a compiler applies only one."""
    for option in reversed(command.options):
        flag, _, mapping = option.name.partition("=")
        old, _, new = mapping.rpartition("=")
        if flag in ("-ffile-prefix-map", f"-f{kind}-prefix-map") and path.startswith(old):
            return new + path.removeprefix(old)
    return path


def _depfiles(command: Command, source: Input) -> list[str]:
    """Each name that GCC or Clang may have chosen."""
    if named := command.values(*_DEPFILE_OPTIONS):
        return named
    if not command.has("-MD", "-MMD", "--write-dependencies", "--write-user-dependencies"):
        return [os.environ.get(name, "").partition(" ")[0] for name in DEPFILE_VARIABLES]
    if command.output:
        return [f"{os.path.splitext(command.output)[0]}.d"]
    stem = os.path.splitext(os.path.basename(source.path))[0]
    return [f"{stem}.d", f"a-{stem}.d"]
