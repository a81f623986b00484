"""Prints the CPU time of whole builds through declcall-launch, as ratios to a build without it.

The build without it compiles the same project, written by hand in standard C++.
"""

import argparse
import os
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


def cpu_seconds(command: list[str], unit: Path, output: str) -> float:
    """Of one compilation, with all its processes."""
    words = [*command, "-c", unit.name, "-o", output]
    process = subprocess.Popen(words, cwd=unit.parent)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        sys.exit(f"failed: {shlex.join(words)}")
    return usage.ru_utime + usage.ru_stime


def ratio(launched: list[str], by_hand: list[str], units: list[Path], jobs: int) -> float:
    """Each unit is compiled in both ways in turn, so that the two builds meet the same load."""

    def both(unit: Path) -> tuple[float, float]:
        output = f"{unit.stem}.o"
        return cpu_seconds(launched, unit, output), cpu_seconds(by_hand, unit, output)

    time.sleep(_SETTLING_SECONDS)
    with ThreadPoolExecutor(jobs) as pool:
        ours, plain = map(sum, zip(*pool.map(both, units), strict=True))
    return ours / plain


def json_with_sites(options: argparse.Namespace, folder: Path) -> Path:
    """A copy of nlohmann/json in which some calls go through declcall."""
    sample = ["--sample", str(options.json_sites), "--seed", str(options.seed)]
    command = [sys.executable, "-m", "real_code", "json", "--rewrite-only", "--keep", str(folder)]
    root = Path(__file__).parent.parent
    subprocess.run([*command, *sample], cwd=root, check=True, stdout=subprocess.DEVNULL)
    [library] = folder.glob("*/library")
    return library


def measure(options: argparse.Namespace, folder: Path) -> dict[str, float]:
    cache = folder / "cache"
    compiler = [*shlex.split(options.compiler), *shlex.split(options.flags)]
    launched = [options.tool, "--cache-dir", str(cache), *compiler]
    by_hand = [*compiler, project_sources.BY_HAND]
    if options.json_sites:
        launched += ["-isystem", str(json_with_sites(options, folder / "json"))]
    first, second = (
        project_sources.write(folder / name, seed, options.units, bool(options.json_sites))
        for name, seed in (("first", options.seed), ("second", options.seed + 1))
    )

    def build(units: list[Path]) -> float:
        return ratio(launched, by_hand, units, options.jobs)

    figures = {"empty cache": build(first), "nothing changed": build(first)}
    project_sources.declare_function(folder / "first")
    figures["a shared header edited"] = build(first)
    project_sources.add_member(folder / "first")
    figures["an edit that bears on its sites"] = build(first)
    figures["another project"] = build(second)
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
    parser.add_argument(
        "--json-sites", type=count, help="each unit also uses nlohmann/json, with so many sites"
    )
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
