"""Small steps that a run will need, for the time in which the preprocessor runs."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module

# Each list is in the order of first use.
_TO_READ = ("toolchain.libclang_arguments",)
_TO_PARSE = ("clang.library", "driver.analysis")
_TO_PROBE = (
    *("clang.model", "clang.findings", "clang.reading", "engine.fixed_point", "engine.keys"),
    *("engine.lookup", "driver.passes", "features.declcall.lowering"),
)
_TO_FINISH = ("driver.evidence", "emit.layouts")


def steps(needs_libclang: bool) -> Iterator[None]:
    yield from _imports(_TO_READ)
    if needs_libclang:
        yield from _imports(_TO_PARSE)
        from ..clang.library import library
        from ..clang.parsing import parse_nothing

        library()
        yield from _imports(_TO_PROBE)
        from ..rewrite.runtime import runtime_for

        runtime_for((), "probe")
        yield
        parse_nothing()
    yield from _imports(_TO_FINISH)


def load_the_rest() -> None:
    list(_imports(_TO_FINISH))


def _imports(names: tuple[str, ...]) -> Iterator[None]:
    for name in names:
        yield
        import_module(f"..{name}", __package__)
