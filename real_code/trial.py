"""Tries one library with one compiler, and prints what came of it."""

import random
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from .builds import Builder, Built, StepFailed
from .compare import compare
from .libraries import Library
from .retry import build_what_can_be
from .rewrite import Sources
from .sites import SetupError, Site
from .survey import survey

_MOST_FAILURES = 1 / 1000
_MESSAGE_LENGTH = 400


@dataclass(frozen=True)
class Options:
    tool: Sequence[str]
    sample: int | None
    seed: int
    retries: int
    timeout: float
    rewrite_only: bool
    control: bool


def trial(library: Library, compiler: str, folder: Path, options: Options) -> bool:
    """Returns whether the library passes."""
    flags = library.copy_to(folder)
    # A child's peak memory starts at that of its parent, so the parent never holds a syntax tree.
    with ProcessPoolExecutor(1) as pool:
        found = pool.submit(
            survey, folder / "main.cpp", folder / "library", flags, compiler
        ).result()
    sites = found.sites
    if options.sample is not None and options.sample < len(sites):
        sites = sorted(random.Random(options.seed).sample(sites, options.sample))
    if not sites:
        raise SetupError("no call can be wrapped")
    _say("wrapped", f"{len(sites)} of {len(found.sites)} sites")
    dependent = sum(site.dependent for site in sites)
    _say("in templates", f"{sum(site.in_template for site in sites)} ({dependent} dependent)")
    _say("left alone", "; ".join(f"{count} {reason}" for reason, count in found.left.items()))

    sources = Sources(sites)
    builder = Builder(folder, compiler, flags, options.tool, options.timeout)
    passed = True
    if options.control or not options.rewrite_only:
        original = _original(builder)
        if not options.rewrite_only:
            passed = _lowering(sites, sources, builder, original, options)
        if options.control or not passed:
            passed &= _control(sites, sources, builder, original, options)
    sources.write(sites)
    return passed


def _original(builder: Builder) -> Built:
    try:
        original = builder.plain("original")
    except StepFailed as failure:
        raise SetupError(f"the unrewritten program does not build: {failure}") from None
    if original.ran.status != 0:
        raise SetupError(f"the unrewritten program ends with status {original.ran.status}")
    return original


def _lowering(
    sites: Sequence[Site], sources: Sources, builder: Builder, original: Built, options: Options
) -> bool:
    logs = builder.folder / "lowered"
    outcome = build_what_can_be(sites, sources.write, builder.lowered, logs, options.retries)
    _say("failed", f"{len(outcome.failed)}, in {outcome.attempts} attempts")
    _list(outcome.failed, builder.folder)
    built = outcome.built
    if built is None or built.lowered is None:
        _say("gave up", outcome.last_error[:_MESSAGE_LENGTH])
        return False
    equal = built.behaves_like(original)
    _say("behaviour", "equal" if equal else "DIFFERS: compare original.txt with lowered.txt")
    result = compare(builder.folder / "report.json", outcome.layout)
    _say("confirmed", f"{result.confirmed} of {result.right + len(result.wrong)} reported")
    _say("wrong functions", str(len(result.wrong)))
    _list(result.wrong, builder.folder)
    _say("more functions", str(len(result.wider)))
    _list(result.wider, builder.folder)
    _say("not reported", str(len(result.unreported)))
    _list(dict.fromkeys(result.unreported, "it counts neither way"), builder.folder)
    for label, step in (("lowering", built.lowered), ("its compile", built.compiled)):
        time = step.cpu_seconds / original.compiled.cpu_seconds
        memory = step.peak_kib / original.compiled.peak_kib
        cost = f"{step.cpu_seconds:.1f} s, {step.peak_kib // 1024} MiB"
        _say(label, f"{time:.2f} x CPU, {memory:.2f} x memory of the original compile ({cost})")
    time = built.lowered.cpu_seconds / built.compiled.cpu_seconds
    memory = built.lowered.peak_kib / built.compiled.peak_kib
    _say("their ratio", f"{time:.2f} x CPU, {memory:.2f} x memory")
    few = len(outcome.failed) <= (len(sites) - len(result.unreported)) * _MOST_FAILURES
    return equal and few and result.right > 0 and not result.wrong


def _control(
    sites: Sequence[Site], sources: Sources, builder: Builder, original: Built, options: Options
) -> bool:
    """What fails without `declcall` is a mistake of the rewriter."""
    outcome = build_what_can_be(
        sites,
        lambda chosen: sources.write(chosen, control=True),
        lambda: builder.plain("control"),
        builder.folder / "control",
        options.retries,
    )
    equal = outcome.built is not None and outcome.built.behaves_like(original)
    behaviour = "equal" if equal else "DIFFERS" if outcome.built else "unknown"
    _say("control", f"{len(outcome.failed)} fail without declcall too; behaviour {behaviour}")
    _list(outcome.failed, builder.folder)
    return equal and not outcome.failed


def _say(label: str, value: str) -> None:
    print(f"  {label + ':':17}{value}", flush=True)


def _list(messages: Mapping[Site, str], folder: Path) -> None:
    for site, message in sorted(messages.items()):
        print(f"    {Path(site.file).relative_to(folder)}:{site.line}: {site.operand[:120]}")
        print(f"        {message[:_MESSAGE_LENGTH]}", flush=True)
