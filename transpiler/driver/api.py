"""The Python API: one function."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..base import isolation, process, python_compilers, timings
from ..base.errors import InternalError, SetupError
from ..base.macros import FEATURE_TEST
from ..cache import stamps
from ..cache.store import Store
from ..emit.writing import Destination
from ..features.registry import known_extensions
from ..source.input_file import check_contents, check_readable
from ..toolchain.compiler import Toolchain
from . import compiled_entry
from .entry import Entry, PlainResult
from .job import Job

if TYPE_CHECKING:
    from ..base.results import Result
    from ..cache.stamps import Stamp
    from .entry import SearchList

_FORCING = "-include|-imacros|-f?trigraphs|-finput-charset=(?!(?i:utf-?8))"


def lower(
    path: str | os.PathLike[str],
    *,
    compiler: str | os.PathLike[str] | Sequence[str] | None = None,
    flags: Sequence[str] = (),
    enable: Iterable[str] = (),
    output: str | os.PathLike[str] | None = None,
    cache: bool | str | os.PathLike[str] = True,
    cwd: str | os.PathLike[str] | None = None,
) -> Result:
    """Lower the translation unit at `path` to standard C++.

    `compiler` and `flags` are those that will compile the result; the compiler defaults to `$CXX`,
    then `c++`. They and `path` are relative to `cwd`. `enable` names extensions. If `output` is
    given, the code is written there atomically, and a refused input removes what an earlier run
    left there. `cache` is False for none, or a folder in place of the default.

    Raises `LowerError`, whose `diagnostics` hold every error found.
    """
    if isinstance(flags, str) or isinstance(enable, str):
        raise TypeError("flags and enable each take a list of strings, not one string")
    if isinstance(compiler, os.PathLike):
        compiler = [os.fspath(compiler)]
    plain = run(os.fspath(path), compiler, flags, enable, cache, output, os.fspath(cwd or ""))
    from ..base.results import Result

    return Result.from_plain(**vars(plain))


def run(
    path: str,
    compiler: str | Sequence[str] | None,
    flags: Sequence[str],
    enable: Iterable[str],
    cache: bool | str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    base: str = "",
    is_launched: bool = False,
    tried: Entry | None = None,
) -> PlainResult:
    """As `lower`. The result is in separate files if the compiler `is_launched` on it at once.

    `tried` is an entry that the caller has already failed to load.
    """
    file = os.path.join(base, path)
    extensions = known_extensions(enable)
    check_readable(file)
    destination = None if output is None else Destination(os.fspath(output), file)
    output_dir = destination.folder if destination else None
    toolchain = Toolchain.create(compiler, flags, base)

    store = Store.open(cache)
    is_indirect = any("@" in word for word in (*flags, str(compiler or os.environ.get("CXX"))))
    command = (
        (toolchain.command, toolchain.flags + toolchain.module_flags)
        if is_indirect
        else (compiler, flags)
    )
    entry = Entry(store, path, *command, extensions, toolchain.cwd, output_dir, is_launched)
    if tried and tried.is_for_same_command(entry):
        entry = tried
    is_text = False
    try:
        check_contents(file)
        is_text = True
        if not (result := entry.load(lambda: search_list(toolchain))):
            job = Job(toolchain, path, extensions, output_dir, is_launched, store, entry)
            try:
                result = isolation.run(lambda: _preprocess_and_lower(job))
            except InternalError:  # A crash may be due to a shortcut.
                plainly = job._replace(takes_shortcuts=False)
                result = isolation.run(lambda: _preprocess_and_lower(plainly))
    except SetupError:
        raise  # The command may be wrong about the output too, so leave that alone.
    except Exception:
        if destination:
            from .stale_output import remove_stale_output

            remove_stale_output(destination, file, toolchain if is_text else None)
        raise
    if destination:
        with timings.phase("write the output"):
            dependencies = (os.path.join(base, name) for name in result.dependencies)
            destination.write(result.code, dependencies)
    return result


def _preprocess_and_lower(job: Job) -> PlainResult:
    with job.toolchain.start_preprocessing(job.path, ["=".join(FEATURE_TEST)]) as preprocessing:
        if plain := job.entry.load_if_same(preprocessing.finish):
            return plain
        with timings.phase("load the tool"):  # The compiler runs meanwhile.
            if process.is_command:
                python_compilers.remember_dataclasses()
            from .pipeline import lower_unit
        result = lower_unit(job, preprocessing)
    compiled_entry.save(job.store)
    return PlainResult(*result.to_plain())


def search_list(toolchain: Toolchain) -> tuple[list[Stamp] | None, SearchList] | None:
    """None if the command itself brings in code."""
    if any(re.search(f"declcall|{_FORCING}", flag) for flag in toolchain.flags):
        return None
    with toolchain.start_preprocessing(os.devnull, []) as preprocessing:
        _, log, options, provenance = preprocessing.finish()
    if any(
        re.match(_FORCING, name) or (name.startswith("-D") and "declcall" in f"{name}{value}")
        for name, value, _ in options
    ):
        return None
    search = (log.quote_dirs, log.angle_dirs)
    evidence = stamps.take_or_absent(provenance.places, preprocessing.started_ns)
    if evidence is None or not provenance.is_complete:
        return None, search
    missing = [(os.path.join(toolchain.cwd, folder), None) for folder in log.missing_dirs]
    return [*evidence, *missing], search
