"""Sets up libclang and the features for a unit that has new syntax, and runs them."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from importlib import import_module

from ..base import memo
from ..base.background import Background
from ..base.results import Resolution
from ..cache import stamps
from ..clang.library import library
from ..clang.session import Session
from ..engine.fixed_point import Feature, settle
from ..engine.reports import Reporter
from ..rewrite.plan import Plan
from ..source.origins import Origins
from . import evidence
from .job import Job
from .needs import Needs


def load_libclang() -> None:
    library()


def analyze(
    job: Job, origins: Origins, needs: Needs, started_ns: int, meanwhile: Callable[[], None]
) -> tuple[Plan, list[Resolution], set[str]]:
    """The plan of the output, what each site came to, and the files that libclang read."""
    expanded, store = origins.expanded, job.store
    preprocessed = expanded.trace.preprocessed
    is_gcc = preprocessed.family == "gcc"
    # Clang gives library builtins such as abs a type of its own, where GCC takes the header's.
    arguments = [*preprocessed.clang_arguments, *(["-fno-builtin"] if is_gcc else [])]
    key = ("guess", job.path, job.toolchain.cwd, arguments, sorted(job.enable))
    memory, results = (store and store.load(store.path(key))) or (None, {})
    memo.restore(results)
    if needs.extensions:  # They learn from passes before the last, which a guess does not have.
        memory = None

    def features() -> list[Feature]:
        from ..engine.goals import Unit

        return needs.features(Unit(expanded, is_gcc, bool(needs.extensions)))

    def headers(offset: int) -> bytes:
        return stamps.fingerprint(*expanded.headers_before(offset))

    def prepare() -> None:
        if memory or results:  # The memo has most of what the grammar and templates would give.
            import_module("..features.declcall.lowering", __package__)
        else:
            from ..engine.generate import environment
            from ..syntax.parser import grammar

            grammar()
            environment()
        meanwhile()

    with closing(Session(arguments, store, headers, Background(prepare))) as session:
        settled = settle(expanded, features, session, Reporter(origins), memory)
    if store and (own := stamps.take(evidence.own_files(), started_ns)):
        store.save(store.path(key), own, (settled.memory, memo.snapshot()))
    return settled.plan, settled.resolutions, session.files_read
