"""Runs one case with one compiler, for CTest. tests/conformance/README.md gives the format."""

from __future__ import annotations

import argparse
import contextlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SKIPPED = 77
EXTENSIONS = ("replacement-functions", "overload-sets", "unified-call")
BOM = b"\xef\xbb\xbf"
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
FEATURE_PROBES = {
    "explicit-this": "struct S { void f(this S) {} };",
    "static-call": "struct S { static void operator()() {} };",
    "contracts": "int half(int n) pre(n >= 0) { return n / 2; }",
    "expansion-statements": "void each() { template for (auto item : {1, 'c'}) (void)item; }",
    "reflection": "struct S {}; struct T : [:^^S:] {};",
    "constexpr-exceptions": "constexpr bool f() { try { throw 0; } catch (int) { return true; } }"
    "static_assert(f());",
    "embed": "#ifndef __has_embed\n#error no embed\n#endif",
    "extended-float": "auto sample = 1.0f32;",
    "lto": "",
}


class Refused(Exception):
    """The lowering or the compiler stopped at a site where the case allows that."""


class Case:
    def __init__(self, path: Path) -> None:
        is_folder = path.is_dir()
        self.folder = path if is_folder else path.parent
        self.main = path / "main.cpp" if is_folder else path
        self.is_project = (path / "CMakeLists.txt").exists()
        self.sources = sorted(path.glob("*.cpp")) if is_folder else [path]
        files = filter(Path.is_file, path.rglob("*")) if is_folder else [path]
        lines = {
            (file.name, number): line
            for file in files
            for number, line in enumerate(file.read_text(errors="replace").split("\n"), 1)
        }
        self.expected_errors = {
            place: mark[1].strip()
            for place, line in lines.items()
            if (mark := re.search(r"// error:(.*)", line))
        }
        self.refusable_lines = [
            f"{name}:{number}:" for (name, number), line in lines.items() if "// may refuse" in line
        ]

    def directive(self, name: str) -> list[str]:
        text = self.main.read_text(errors="replace")
        return shlex.split(" ".join(re.findall(rf"^// {name}:(.*)", text, re.MULTILINE)))

    def run(self, command: list[str], expected_status: int = 0) -> str:
        """Run `command` in the case's folder and return its messages."""
        print("+", shlex.join(command), flush=True)
        done = subprocess.run(command, cwd=self.folder, stderr=subprocess.PIPE)
        messages = done.stderr.decode(errors="replace")
        print(messages, end="", flush=True)
        if done.returncode != expected_status:
            is_ours = done.returncode == 1 and re.search(r"error: .*\bdeclcall\b", messages)
            is_ours = is_ours or (done.returncode == 1 and command[0].endswith("declcall-lower"))
            if is_ours and any(line in messages for line in self.refusable_lines):
                raise Refused
            sys.exit(f"expected exit status {expected_status}, got {done.returncode}")
        return messages


def supports(compiler: str, feature: str, case: Case) -> bool:
    command = [compiler, "-std=c++23", *case.directive("flags"), "-xc++", "-", "-o", os.devnull]
    program = f"{FEATURE_PROBES[feature]}\nint main() {{}}\n"
    probe = subprocess.run(command, input=program, cwd=case.folder, capture_output=True, text=True)
    return probe.returncode == 0


def missing_tool(options: argparse.Namespace) -> str | None:
    for program in filter(None, (options.compiler, options.emulator)):
        if not shutil.which(program):
            return program
    if options.needs_runtime:
        command = [options.compiler, *shlex.split(options.flags), "-xc++", "-", "-o", os.devnull]
        if subprocess.run(command, input=b"#include <cstddef>\nint main() {}").returncode:
            return f"the libraries for {options.flags}"
    return None


def check_errors(case: Case, messages: str) -> None:
    reported: dict[tuple[str, int], list[str]] = {}
    for file, line, text in re.findall(r"^(.*?):(\d+):\d+: error: (.*)", messages, re.MULTILINE):
        reported.setdefault((Path(file).name, int(line)), []).append(text)
    for (file, line), pattern in case.expected_errors.items():
        if not any(re.search(pattern, text, re.I) for text in reported.get((file, line), [])):
            sys.exit(f"no error matching /{pattern}/ at {file}:{line}")
    for file, line in reported.keys() - case.expected_errors.keys():
        sys.exit(f"follow-on error at {file}:{line}")


def check_project(case: Case, setting: argparse.Namespace, scratch: Path) -> None:
    package = subprocess.check_output([setting.tool, "--cmakedir"], text=True).rstrip("\n")
    definitions = [
        f"-Ddeclcall-lower_DIR={package}",
        f"-DCMAKE_CXX_COMPILER={setting.compiler}",
        f"-DCMAKE_CXX_FLAGS={shlex.join(STRICT)} {setting.flags}",
    ]
    case.run([setting.cmake, "-S", ".", "-B", str(scratch), *definitions])
    case.run([setting.cmake, "--build", str(scratch)])
    case.run([str(scratch / case.folder.name)])


def check_unchanged(case: Case, command: list[str], flags: list[str]) -> None:
    """A lowered file is plain C++23, in which no extension may find anything to do."""
    again = Path(f"{command[1]}.again")
    enable = [f"--enable={name}" for name in EXTENSIONS]
    case.run([*command, "-o", str(again), *enable, "--", *flags])
    if not again.read_bytes().endswith(Path(command[1]).read_bytes().removeprefix(BOM)):
        sys.exit(f"lowering {command[1]} again, with every extension, changed it")


def check(case: Case, setting: argparse.Namespace, scratch: Path) -> None:
    tool, compiler = setting.tool, setting.compiler
    flags = ["-std=c++23", *shlex.split(setting.flags), *case.directive("flags")]
    options = ["--compiler", compiler, *(f"--enable={name}" for name in case.directive("enable"))]

    def lowering(source: Path) -> list[str]:
        return [tool, source.name, "-o", str(scratch / source.name), *options, "--", *flags]

    if case.expected_errors:
        check_errors(case, case.run(lowering(case.main), expected_status=1))
        if any(scratch.iterdir()):
            sys.exit("a refused input left an output file")
        return
    units = []
    for source in case.sources:
        if source.name.endswith(".plain.cpp"):
            units.append(str(source))
        else:
            case.run(lowering(source))
            units.append(str(scratch / source.name))
            # The extensions need C++20.
            if setting.again and not any(flag.endswith("++17") for flag in flags):
                check_unchanged(case, [tool, units[-1], "--compiler", compiler], flags)
    program = str(scratch / "program")
    case.run([compiler, *STRICT, *flags, *units, "-o", program])
    case.run([setting.emulator, program] if setting.emulator else [program])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path)
    parser.add_argument("--tool", required=True)
    parser.add_argument("--compiler", required=True)
    parser.add_argument("--flags", default="")
    parser.add_argument("--cmake", default="cmake")
    parser.add_argument("--emulator", help="runs the programs of a cross compiler")
    parser.add_argument("--needs-runtime", action="store_true", help="of the flags; may be absent")
    parser.add_argument("--again", action="store_true", help="lowers the output once more")
    options = parser.parse_args()

    if missing := missing_tool(options):
        print(f"not installed: {missing}")
        return 1 if os.environ.get("CI") else SKIPPED
    case = Case(options.case.resolve())
    for feature in case.directive("needs"):
        if not supports(options.compiler, feature, case):
            print(f"{options.compiler} lacks {feature}")
            return SKIPPED
    with tempfile.TemporaryDirectory() as scratch, contextlib.suppress(Refused):
        (check_project if case.is_project else check)(case, options, Path(scratch))
    return 0


if __name__ == "__main__":
    sys.exit(main())
