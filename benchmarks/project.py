"""Prints the CPU time of whole builds through declcall-launch, as ratios to a build without it.

The build without it compiles the same project, written by hand in standard C++.
"""

import argparse
import resource
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import project_sources

_CACHE_SIZE = "cache after both projects, MiB"
# The tool keeps nothing that rests on a file as young as its run.
_SETTLING_SECONDS = 0.05


def build(command: list[str], units: list[Path], jobs: int) -> float:
    """The CPU seconds of all processes."""

    def compile_unit(unit: Path) -> None:
        words = [*command, "-c", unit.name, "-o", f"{unit.stem}.o"]
        if subprocess.run(words, cwd=unit.parent).returncode:
            sys.exit(f"failed: {shlex.join(words)}")

    time.sleep(_SETTLING_SECONDS)
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with ThreadPoolExecutor(jobs) as pool:
        list(pool.map(compile_unit, units))
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure(options: argparse.Namespace, folder: Path) -> dict[str, float]:
    cache = folder / "cache"
    compiler = [*shlex.split(options.compiler), *shlex.split(options.flags)]
    launched = [options.tool, "--cache-dir", str(cache), *compiler]
    by_hand = [*compiler, project_sources.BY_HAND]
    first = project_sources.write(folder / "first", options.seed, options.units)
    second = project_sources.write(folder / "second", options.seed + 1, options.units)

    def ratio(units: list[Path], plain: float) -> float:
        return build(launched, units, options.jobs) / plain

    plain = build(by_hand, first, options.jobs)
    figures = {"empty cache": ratio(first, plain), "nothing changed": ratio(first, plain)}
    project_sources.edit_header(folder / "first")
    figures["a shared header edited"] = ratio(first, plain)
    figures["another project"] = ratio(second, build(by_hand, second, options.jobs))
    size = sum(path.stat().st_size for path in cache.rglob("*") if path.is_file())
    return figures | {_CACHE_SIZE: size / 2**20}


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def program(name: str) -> str:
    """The builds run in other folders, so a relative path is resolved here."""
    return str(Path(name).absolute()) if "/" in name else name


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    launcher = str(Path(sys.executable).with_name("declcall-launch"))
    parser.add_argument("--tool", type=program, default=launcher, help="the launcher")
    parser.add_argument("--compiler", default="g++", help="a name on PATH, or an absolute path")
    parser.add_argument("--flags", default="-std=c++23 -g", help="written as --flags='-O2 ...'")
    parser.add_argument("--seed", type=int, default=1, help="picks each unit's headers")
    parser.add_argument("--units", type=count, default=24, help="in each of the two projects")
    parser.add_argument("--jobs", type=count, default=2, help="compilations at a time")
    parser.add_argument("--repeat", type=count, default=3, help="rounds, each with a new cache")
    options = parser.parse_args()
    rounds = []
    for _ in range(options.repeat):
        with tempfile.TemporaryDirectory() as folder:
            rounds.append(measure(options, Path(folder)))
    print(f"{'':32} {'median':>7} {'least':>7} {'most':>7}")
    for name in rounds[0]:
        values = [each[name] for each in rounds]
        print(f"{name:32} {statistics.median(values):7.2f} {min(values):7.2f} {max(values):7.2f}")


if __name__ == "__main__":
    main()
