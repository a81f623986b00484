"""Makes the shadow of each module that a unit imports, directly or not."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ..base.diagnostics import Diagnostic, Location
from ..base.errors import LowerError
from ..base.macros import FEATURE_TEST
from ..base.workspace import WORKSPACE
from ..cache import stamps
from ..cache.store import Store
from ..clang.library import use_library
from ..clang.probe import NamedModules
from ..engine.fixed_point import module_rewrites, whole_probe
from ..engine.legacy import Legacy
from ..engine.outside import Outside
from ..engine.unit import Unit
from ..modules import records
from ..modules.installed_clang import MAJOR, installed_clang
from ..modules.module_map import ModuleMap
from ..modules.precompiling import ModuleFile, Precompiler, Rejected, import_arguments
from ..modules.records import Record
from ..modules.shadow import Shadow
from ..modules.standard import STANDARD_MODULES, standard_source
from ..newer_syntax import hide, suspected
from ..rewrite.numbering import numbered
from ..rewrite.rendering import chunks_of
from ..rewrite.source_map import SourceMap
from ..source.origins import Origins
from ..source.trace import Trace
from ..toolchain.compiler import Toolchain
from ..toolchain.library_arguments import library_arguments
from . import evidence
from .analysis import Inheritance, libclang_arguments
from .job import Job, Outcome
from .needs import Needs, find_needs

_HEADER_UNIT = "this file has sites, and imports a module that is a header unit; include the header"
_UNKNOWN = (
    "this file imports a module, '{}', whose source is not known: compile that module with "
    "declcall-launch, or under CMake, build it in this project"
)


class _Unavailable(Exception):
    """A module that has no shadow: the message for its import, and the notes."""


class _Module(NamedTuple):
    """`closure` has the names of all modules that it imports."""

    file: ModuleFile
    shadow: Shadow | None
    closure: frozenset[str]


class Shadows:
    """For one unit. `resolve` lowers an imported one, and comes back here for its imports."""

    def __init__(
        self,
        job: Job,
        origins: Origins,
        store: Store,
        started_ns: int,
        resolve: Callable[[Job, Origins, Needs, int, Shadows], Outcome],
    ) -> None:
        self._job, self._store, self._started_ns, self._resolve = job, store, started_ns, resolve
        self._arguments = libclang_arguments(origins.expanded.trace)
        self._modules: dict[str, _Module] = {}
        self._begun: set[str] = set()
        self._precompiler: Precompiler | None = None
        # All that the shadows rest on. None if no file's status can vouch for one of them.
        self.evidence: list[stamps.Stamp] | None = []
        self.sources: dict[str, None] = {}

    def of(self, toolchain: Toolchain, origins: Origins) -> Inheritance:
        """What the unit, or one that it imports, gets from its imports."""
        modules = {name: self._modules[name] for name in sorted(self._closure(toolchain, origins))}
        shadows = {name: each for name, each in modules.items() if each.shadow}
        outline = origins.expanded.outline
        imported = NamedModules(
            self._import_arguments(modules),
            {each.file.source: each.shadow.place for each in shadows.values() if each.shadow},
            max(
                (outline.after(each.offset).offset for each in origins.expanded.modules.imports),
                default=0,
            ),
        )
        legacies = {
            name: Legacy(*each.shadow.legacy) for name, each in shadows.items() if each.shadow
        }
        return Inheritance(imported, legacies)

    def _closure(self, toolchain: Toolchain, origins: Origins) -> set[str]:
        found: set[str] = set()
        for name, offset in origins.expanded.modules.imports:
            try:
                if name is None:
                    raise _Unavailable(_HEADER_UNIT)
                found |= self._closure_of([name], toolchain)
            except _Unavailable as error:
                raise LowerError(origins.diagnostic(offset, *error.args)) from None
        return found

    def _closure_of(self, names: Iterable[str], toolchain: Toolchain) -> frozenset[str]:
        return frozenset(
            x for name in names for x in (name, *self._module(name, toolchain).closure)
        )

    def _import_arguments(self, names: Iterable[str]) -> list[str]:
        return import_arguments({name: self._modules[name].file.path for name in names})

    def _module(self, name: str, toolchain: Toolchain) -> _Module:
        if name not in self._modules:
            if name in self._begun:
                raise _Unavailable(f"the module '{name}' imports itself")
            self._begun.add(name)
            is_standard = name in STANDARD_MODULES
            found = self._standard(name) if is_standard else self._recorded(name, toolchain)
            self._modules[name] = found
            self._rest_on(found.file.evidence)
        return self._modules[name]

    def _compiler(self) -> Precompiler:
        """From here on, libclang is that of the installed Clang."""
        if self._precompiler is None:
            clang = installed_clang()
            use_library(clang.library)
            self._precompiler = Precompiler(clang, self._store)
        return self._precompiler

    def _rest_on(self, more: Sequence[stamps.Stamp] | None) -> None:
        self.evidence = None if more is None or self.evidence is None else [*self.evidence, *more]

    def _standard(self, name: str) -> _Module:
        """A project's own macros and folders are left out, so that all its units share one file."""
        toolchain, library = self._job.toolchain, library_arguments(self._arguments)
        if (source := standard_source(name, library.root, toolchain)) is None:
            raise _Unavailable(
                f"this file imports a module, '{name}', that its standard library lacks"
            )
        closure = self._closure_of(STANDARD_MODULES[name], toolchain)
        folders = (word for folder in source.include_folders for word in ("-isystem", folder))
        arguments = [*library.arguments, *folders, *self._import_arguments(closure)]
        try:
            return _Module(self._compiler().of_file(name, source.path, arguments), None, closure)
        except Rejected as error:
            raise _rejection(name, error, None) from None

    def _recorded(self, name: str, importer: Toolchain) -> _Module:
        record = self._record(name, importer)
        compiler = self._compiler()
        toolchain = Toolchain.create(record.compiler, record.flags, record.cwd)
        entry = self._store.path("shadow", tuple(record))
        direct, arguments, fields, found = self._store.load(entry) or ((), None, (), None)
        try:
            is_current = arguments == self._import_arguments(self._closure_of(direct, toolchain))
        except _Unavailable as error:
            raise _Unavailable(
                f"cannot follow the imports of the module '{name}'",
                Diagnostic(error.args[0]),
                *error.args[1:],
            ) from None
        if is_current:
            shadow = Shadow(*fields)
        else:
            direct, shadow, found = self._lower(name, record, toolchain)
        closure = self._closure_of(direct, toolchain)
        arguments = self._import_arguments(closure)
        if found and not is_current:
            self._store.save(entry, found, (direct, arguments, tuple(shadow), found))
        self._rest_on(found)
        self.sources.update(dict.fromkeys(path for path, _ in shadow.lines))
        try:
            file = compiler.of_text(name, shadow.text, [*shadow.arguments, *arguments])
        except Rejected as error:
            raise _rejection(
                name, error, shadow if error.file.startswith(self._store.folder) else None
            ) from None
        return _Module(file, shadow, closure)

    def _record(self, name: str, importer: Toolchain) -> Record:
        module_map = ModuleMap(importer.module_flags, importer.cwd)
        candidates = module_map.candidates(name)
        compiled = next(filter(os.path.exists, candidates), None)
        if compiled is None or (record := Record.read(compiled)) is None:
            raise _Unavailable(_UNKNOWN.format(name))
        missing = candidates[: candidates.index(compiled)]
        paths = [*module_map.sources, *missing, compiled + records.SUFFIX]
        self._rest_on(stamps.take_or_absent(paths, self._started_ns))
        try:
            digest = stamps.fingerprint(WORKSPACE.read(os.path.join(record.cwd, record.path))).hex()
        except (OSError, LowerError):
            digest = ""
        if digest != record.digest:
            raise _Unavailable(
                f"'{record.path}' has changed since the launcher compiled the module '{name}' from "
                "it; compile it again"
            )
        return record

    def _lower(
        self, name: str, record: Record, toolchain: Toolchain
    ) -> tuple[list[str], Shadow, list[stamps.Stamp] | None]:
        """The names that the module imports, its shadow, and the evidence for that."""
        job = self._job._replace(
            toolchain=toolchain, path=record.path, enable=frozenset(record.enable or ())
        )
        defines = [] if record.enable is None else ["=".join(FEATURE_TEST)]
        with toolchain.start_preprocessing(record.path, defines) as run:
            trace = Trace(run.wait(), record.path, toolchain.cwd)
        needs = find_needs(trace, job.enable, is_parsed=True)
        expanded, origins = needs.expanded, Origins(needs.expanded)
        if expanded.modules.name != name:
            raise _Unavailable(_UNKNOWN.format(name))
        outcome = self._resolve(job, origins, needs, run.started_ns, self)
        probe = outcome.probe or _probe_without_sites(origins)
        legacy = tuple(outcome.legacy or Legacy([], [], [], []))
        shadow = Shadow.of(expanded, probe, libclang_arguments(trace), legacy)
        direct = [each.name for each in expanded.modules.imports if each.name]
        self._closure(toolchain, origins)  # A module with no sites has not asked for its imports.
        return direct, shadow, evidence.gather(expanded, run.started_ns, self._store)


def _probe_without_sites(origins: Origins) -> SourceMap:
    expanded = origins.expanded
    if disguise := hide(suspected(expanded), expanded, (), has_extensions=False, is_open=False):
        is_gcc = expanded.trace.preprocessed.family == "gcc"
        return whole_probe(
            expanded, [disguise(Unit(origins, Outside(expanded), is_gcc, False, ()))]
        )
    chunks = chunks_of(expanded.text, module_rewrites(expanded, is_probe=True))
    return SourceMap(numbered(expanded, chunks))


def _rejection(name: str, error: Rejected, shadow: Shadow | None) -> _Unavailable:
    at = Location(error.file, error.line, error.column) if error.file else None
    note = Diagnostic(error.message, shadow.location(error.line, error.column) if shadow else at)
    return _Unavailable(
        f"cannot resolve the sites of this file: Clang {MAJOR} rejects the module '{name}'", note
    )
