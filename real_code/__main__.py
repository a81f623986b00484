"""Rewrites the calls of real libraries to go through declcall, lowers them, and compares runs.

The exit status is 0 if at least 999 in 1,000 sites pass, none has a wrong function, and the
behaviour is equal. It is 1 otherwise, and 2 if a run cannot start.
"""

import argparse
import os
import shutil
import signal
import sys
import tempfile
from pathlib import Path

from .libraries import LIBRARIES
from .sites import SetupError
from .trial import Options, trial


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m real_code", description=__doc__)
    add = parser.add_argument
    add("libraries", nargs="*", metavar="LIBRARY", help=f"{', '.join(LIBRARIES)}; default: all")
    add("--compiler", action="append", metavar="CXX", help="repeatable; default: g++")
    add("--sample", type=int, metavar="N", help="wrap only N sites, chosen at random")
    add("--seed", type=int, default=0, metavar="S", help="the seed of that choice")
    add("--keep", type=Path, metavar="DIR", help="keep the sources, outputs and logs here")
    add("--tool", metavar="PATH", help="the declcall-lower to try; default: this Python's")
    add("--rewrite-only", action="store_true", help="rewrite the sources, and do not lower them")
    add("--control", action="store_true", help="build the control even if nothing fails")
    add("--retries", type=int, default=12, metavar="N", help="further builds; default: 12")
    add("--timeout", type=float, default=1800, metavar="SECONDS", help="the limit for one step")
    given = parser.parse_args()
    for name in given.libraries:
        if name not in LIBRARIES:
            parser.error(f"{name} is not one of {', '.join(LIBRARIES)}")
    if (given.sample is not None and given.sample < 1) or given.retries < 0 or given.timeout <= 0:
        parser.error("--sample and --timeout must be positive, and --retries not negative")
    return given


def _program(name: str) -> str:
    found = shutil.which(name)
    if found is None:
        raise SetupError(f"cannot find the program {name}")
    return os.path.abspath(found)


def _run(given: argparse.Namespace, root: Path) -> bool:
    tool = [_program(given.tool)] if given.tool else [sys.executable, "-m", "declcall_lower"]
    options = Options(
        tool,
        given.sample,
        given.seed,
        given.retries,
        given.timeout,
        given.rewrite_only,
        given.control,
    )
    compilers = [_program(name) for name in given.compiler or ["g++"]]
    passed = True
    for name in given.libraries or LIBRARIES:
        for number, compiler in enumerate(compilers, 1):
            folder = root / f"{name}-{number}-{Path(compiler).name}"
            print(f"{name} with {compiler}" + (f", in {folder}" if given.keep else ""), flush=True)
            result = trial(LIBRARIES[name], compiler, folder, options)
            if not given.rewrite_only or given.control:
                print("  PASS" if result else "  FAIL", flush=True)
            passed &= result
    return passed


def main() -> int:
    given = _arguments()
    # Each step has its own process group, which only an interrupt of this process ends.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with tempfile.TemporaryDirectory(prefix="real-code-") as scratch:
            return 0 if _run(given, (given.keep or Path(scratch)).resolve()) else 1
    except (SetupError, OSError) as error:
        print(f"real_code: error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
