"""One translation unit, from its file to the lowered bytes."""

from __future__ import annotations

import re

from .diagnostics import LowerError
from .edits.plan import Plan
from .emit.assembly import FEATURE_TEST, assemble
from .results import Resolution, Result
from .syntax.sites import Site, find_sites, find_words
from .toolchain import Toolchain
from .unit.expanded import Expanded
from .unit.origins import Origins
from .unit.trace import Trace


def lower_unit(
    toolchain: Toolchain, path: str, enable: frozenset[str], output_dir: str | None
) -> Result:
    preprocessed = toolchain.start_preprocessing(path, ["=".join(FEATURE_TEST)]).wait()
    trace = Trace(preprocessed, path, toolchain.cwd)
    expanded = Expanded(trace, set(trace.mentions(r"declcall\s*\(")))
    origins = Origins(expanded)
    plan, resolutions = Plan(is_probe=False), list[Resolution]()
    if sites := list(find_sites(expanded.text)):
        _refuse_modules(origins)
        if deep := next((site for site in sites if "nested" in (site.problem or "")), None):
            raise LowerError(origins.diagnostic(deep.start, deep.problem or ""))
        plan, resolutions = _lower(toolchain, origins, sites)
    files = tuple(name for name in trace.sources)
    return Result(assemble(origins, plan, output_dir), tuple(resolutions), files)


def _lower(
    toolchain: Toolchain, origins: Origins, sites: list[Site]
) -> tuple[Plan, list[Resolution]]:
    # A file with no sites never pays for these imports.
    from .lowering.attempts import Unit
    from .lowering.declcall import Declcall
    from .lowering.fixed_point import settle
    from .lowering.reports import Reporter
    from .semantics.session import Session

    expanded = origins.expanded
    preprocessed = expanded.trace.preprocessed
    is_gcc = preprocessed.family == "gcc"
    unit = Unit(expanded, is_gcc, any(flag.startswith("-flto") for flag in toolchain.flags))
    features = [Declcall(unit, sites)]
    reporter = Reporter(origins)
    # Clang gives library builtins such as abs a type of its own, where GCC takes the header's.
    with Session([*preprocessed.clang_arguments, *["-fno-builtin"] * is_gcc]) as session:
        plan = settle(expanded, features, session, reporter)
    return plan, [each for feature in features for each in feature.resolutions(reporter)]


def _refuse_modules(origins: Origins) -> None:
    text = origins.expanded.text
    for word in find_words(text, "module|import"):
        line = text[text.rfind("\n", 0, word.start()) + 1 : text.find("\n", word.start())]
        if re.fullmatch(r'\s*(export\s+)?(module|import)\b\s*([\w.:]*|<.*>|".*")\s*;\s*', line):
            message = "a file that declares or imports a module cannot be lowered"
            raise LowerError(origins.diagnostic(word.start(), message))
