"""Times declcall-lower against the compiler, and prints the ratios.

Usage: python benchmarks/run.py [--tool PATH] [--repeat N]
"""

import argparse
import os
import shlex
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
_OTHER_FILES = 3
# The tool keeps nothing that rests on a file as young as its run.
_SETTLING_SECONDS = 0.02


class Bench:
    def __init__(self, tool: str, folder: Path, repeat: int) -> None:
        self.source, self.output, self.cache = (folder / n for n in ("in.cpp", "out.cpp", "cache"))
        self.tool, self.files, self.compiler = tool, 0, "g++"
        self.compile = ["g++", "-std=c++23", "-c", str(self.output), "-o", os.devnull]
        self.repeat = repeat

    @property
    def lower(self) -> Command:
        options = [
            "-o",
            str(self.output),
            "--compiler",
            self.compiler,
            "--cache-dir",
            str(self.cache),
        ]
        return [self.tool, str(self.source), *options]

    def empty_cache(self) -> None:
        shutil.rmtree(self.cache, ignore_errors=True)

    def edit(self) -> None:
        with self.source.open("a") as file:
            file.write(f"int edit{time.time_ns()};\n")

    def edit_overloads(self) -> None:
        """Declares one more overload of a function that sites call, which they do not choose."""
        overload = f"int pick(double);\nint pick(char (*)[{time.time_ns() % 10**9 + 1}]);\n"
        self.source.write_text(self.source.read_text().replace("int pick(double);\n", overload))
        time.sleep(_SETTLING_SECONDS)

    def another_file(self) -> None:
        """It has a name, an order of includes and a class that the cache has not seen."""
        self.files += 1
        text = programs.variant(self.source.read_text(), self.files)
        self.source = self.source.with_name(f"in{self.files}.cpp")
        self.source.write_text(text)
        time.sleep(_SETTLING_SECONDS)

    def renamed(self) -> None:
        """The same file, under a name and with a class that the cache has not seen."""
        self.files += 1
        text = self.source.read_text().replace("Shape", f"Shape{self.files}")
        self.source = self.source.with_name(f"in{self.files}.cpp")
        self.source.write_text(text)
        time.sleep(_SETTLING_SECONDS)

    def lower_others(self) -> None:
        self.empty_cache()
        for _ in range(_OTHER_FILES):
            self.another_file()
            run(self.lower)

    def lower_unlike_files(self) -> None:
        """Leaves a cache that has met none of the source's kinds of operand."""
        source = self.source
        self.empty_cache()
        for number in range(_OTHER_FILES):
            self.source = source.with_name(f"other{number}.cpp")
            self.source.write_text(programs.with_one_site(number))
            time.sleep(_SETTLING_SECONDS)
            run(self.lower)
        self.source = source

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
    print(f"{what:<92} {ratio:6.2f}   {detail}", flush=True)


def importer_of_std(bench: Bench, gcc: str) -> None:
    """Both the compiler's `std` and ours are built before anything is timed."""
    folder = bench.source.parent
    (folder / "map").write_text(f"std {folder / 'std.gcm'}\n")
    compiler = [gcc, "-std=c++23", "-fmodules", f"-fmodule-mapper={folder / 'map'}"]
    run([*compiler, "-fmodule-only", "-fsearch-include-path", "-c", "bits/std.cc"])
    bench.compiler = shlex.join(compiler)
    bench.compile = [*compiler, "-c", str(bench.output), "-o", os.devnull]
    for name, prints in (("20 sites", False), ("20 sites and a function that prints", True)):
        bench.source.write_text(programs.importing_std(prints))
        run(bench.lower)
        for label, prepare in (("new to the cache", bench.renamed), ("after an edit", bench.edit)):
            ratio, seconds = bench.ratio(prepare)
            show(f"import std, {name}, {label} / g++ 16 -c", ratio, f"{seconds:.3f} s")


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
        overloaded = ("after an edit that bears on the sites", bench.edit_overloads)
        for name, text, runs in (
            ("20 sites", programs.with_sites(20), (cold, edited, overloaded, unchanged)),
            ("20 sites, one in a template", programs.with_a_template(), (cold, edited, overloaded)),
            ("no sites", programs.with_sites(20, lowered=False), (cold, edited, unchanged)),
        ):
            bench.source.write_text(text)
            for label, prepare in runs:
                ratio, seconds = bench.ratio(prepare)
                show(f"{name}, {label} / g++ -c", ratio, f"{seconds:.3f} s")
            if name != "no sites":
                bench.lower_others()
                ratio, seconds = bench.ratio(bench.another_file)
                label = "new to the cache, on a machine that has lowered others"
                show(f"{name}, {label} / g++ -c", ratio, f"{seconds:.3f} s")
                ratio, seconds = bench.ratio(bench.lower_unlike_files)
                show(
                    f"{name}, the same if those were unlike it / g++ -c", ratio, f"{seconds:.3f} s"
                )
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
        installed = Path(__file__).parent.parent / "build/compilers/gcc/bin/g++"
        if gcc := shutil.which(os.environ.get("GXX_NEW", "g++-16")) or shutil.which(str(installed)):
            importer_of_std(bench, gcc)


if __name__ == "__main__":
    main()
