"""Times declcall-lower against the compiler, and prints the ratios.

Usage: python benchmarks/run.py [--tool PATH] [--repeat N]
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import programs

Command = list[str]


class Bench:
    def __init__(self, tool: str, folder: Path, repeat: int) -> None:
        self.source, self.output, self.cache = (folder / n for n in ("in.cpp", "out.cpp", "cache"))
        self.lower = [tool, str(self.source), "-o", str(self.output), "--compiler", "g++"]
        self.lower += ["--cache-dir", str(self.cache)]
        self.compile = ["g++", "-std=c++23", "-c", str(self.output), "-o", os.devnull]
        self.repeat = repeat

    def empty_cache(self) -> None:
        shutil.rmtree(self.cache, ignore_errors=True)

    def edit(self) -> None:
        with self.source.open("a") as file:
            file.write(f"int edit{time.time_ns()};\n")

    def ratio(self, prepare: Callable[[], None]) -> tuple[float, float]:
        """Lowering and compiling take turns, so that both meet the same load."""
        pairs = []
        for _ in range(self.repeat):
            prepare()
            pairs.append((run(self.lower)[0], run(self.compile)[0]))
        lowering, compiling = map(statistics.median, zip(*pairs, strict=True))
        return lowering / compiling, lowering

    def cold(self, text: str) -> float:
        self.source.write_text(text)
        times = []
        for _ in range(self.repeat):
            self.empty_cache()
            times.append(run(self.lower)[0])
        return statistics.median(times)


def run(command: Command) -> tuple[float, int]:
    """Wall seconds, and the peak memory of the largest process."""
    start = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    return time.perf_counter() - start, usage.ru_maxrss


def show(what: str, ratio: float, detail: str) -> None:
    print(f"{what:<58} {ratio:6.2f}   {detail}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", default=str(Path(sys.executable).with_name("declcall-lower")))
    parser.add_argument("--repeat", type=int, default=5)
    options = parser.parse_args()
    clang = shutil.which("clang++-19") or shutil.which("clang++")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.tool, Path(folder), options.repeat)
        cold, edited = ("cold", bench.empty_cache), ("after an edit", bench.edit)
        unchanged = ("nothing changed", lambda: None)
        for name, text, runs in (
            ("20 sites", programs.with_sites(20), (cold, edited, unchanged)),
            ("20 sites, one in a template", programs.with_a_template(), (cold, edited)),
            ("no sites", programs.with_sites(20, lowered=False), (cold, edited, unchanged)),
        ):
            bench.source.write_text(text)
            for label, prepare in runs:
                ratio, seconds = bench.ratio(prepare)
                show(f"{name}, {label} / g++ -c", ratio, f"{seconds:.3f} s")
            if clang and name != "no sites":
                bench.empty_cache()
                ours = run(bench.lower)[1]
                theirs = run([clang, "-std=c++23", "-fsyntax-only", str(bench.output)])[1]
                show(f"{name}, peak memory / clang++", ours / theirs, f"{ours >> 10} MiB")
        for name, make, few in (
            ("sites", programs.with_sites, 200),
            ("instantiations", programs.with_instantiations, 100),
        ):
            small, large = bench.cold(make(few)), bench.cold(make(10 * few))
            show(f"{10 * few} {name} / {few}, cold", large / small, f"{large:.2f} s, {small:.2f} s")


if __name__ == "__main__":
    main()
