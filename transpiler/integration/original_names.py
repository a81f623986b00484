"""Makes what the compiler writes name the original files, though it read lowered ones."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..base.errors import SetupError
from ..driver.entry import PlainResult
from ..emit.depfile import corrected
from ..syntax.literals import quoted_name
from ..toolchain.options import DEPFILE_VARIABLES
from .command import Command, Input


class StandIn(NamedTuple):
    """The file at `path` holds `lowered`, and is compiled in place of `source`."""

    source: Input
    path: str
    lowered: PlainResult


def naming_flags(command: Command, stand_ins: Sequence[StandIn]) -> Iterator[str]:
    """`#line` names each line's file. These name the unit, for a debugger and `__BASE_FILE__`."""
    for kind in ("debug", "macro"):
        for source, path, _ in stand_ins:
            original = _as_mapped(source.path, command, kind)
            if "=" not in path + original:  # The flag has no way to escape it.
                yield f"-f{kind}-prefix-map={path}={original}"


def correct_depfiles(command: Command, stand_ins: Sequence[StandIn]) -> None:
    """The compiler saw neither the source nor the headers that were inlined."""
    for stand_in in stand_ins:
        for path in filter(os.path.isfile, _depfiles(command, stand_in.source)):
            files = [stand_in.source.path, *_headers(command, stand_in)]
            try:
                with open(path, "rb") as file:
                    written = file.read()
                rules = corrected(written, stand_in.path, files, is_phony=command.has("-MP"))
                if rules != written:
                    os.unlink(path)  # It may be a hard link into a compiler cache.
                    with open(path, "wb") as file:
                        file.write(rules)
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
    if named := command.values("-MF", "-MD", "-MMD", "-dependency-file"):
        return named
    if not command.has("-MD", "-MMD", "--write-dependencies", "--write-user-dependencies"):
        return [os.environ.get(name, "").partition(" ")[0] for name in DEPFILE_VARIABLES]
    if command.output:
        return [f"{os.path.splitext(command.output)[0]}.d"]
    stem = os.path.splitext(os.path.basename(source.path))[0]
    return [f"{stem}.d", f"a-{stem}.d"]


def _headers(command: Command, stand_in: StandIn) -> list[str]:
    skipped = {os.path.abspath(stand_in.path), os.path.abspath(stand_in.source.path)}
    lowered = stand_in.lowered
    headers = [name for name in lowered.dependencies if os.path.abspath(name) not in skipped]
    if command.has("-MD", "--write-dependencies"):
        return headers
    # System headers are not wanted. Of the others, the compiler lists all that were not inlined.
    return [h for h in headers if f"#line 1 {quoted_name(h)}\n".encode("latin-1") in lowered.code]
