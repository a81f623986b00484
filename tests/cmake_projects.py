"""Small CMake projects, written by the tests themselves."""

import os
import re
import subprocess
import textwrap

from build_tools import SCRIPTS, cmake_from_pypi, find_tool
from conftest import find_compiler

FIND = "find_package(declcall-lower CONFIG REQUIRED)\n"
PICKER = """\
#pragma once
inline int pick(int) { return 1; }
inline int pick(double) { return 2; }
template <class T> int through(T value) { return declcall(pick(value))(value); }
"""
USER = "#include <picker.hpp>\nint main() { return through(1) == 1 && through(.5) == 2 ? 0 : 1; }\n"


class Projects:
    """Configures and builds with one version of CMake, which finds the package through PATH."""

    def __init__(self, workspace, version="system", way="launcher", generator="Ninja"):
        self.workspace = workspace
        self.cmake = find_tool("cmake") if version == "system" else cmake_from_pypi()
        self.builder = find_tool("ninja" if "Ninja" in generator else "make")
        self.environment = os.environ | {
            "PATH": f"{SCRIPTS}{os.pathsep}{os.environ['PATH']}",
            "CXX": find_compiler("gcc"),
        }
        self._options = [
            f"-G{generator}",
            f"-DDECLCALL_LOWER_CUSTOM_COMMANDS={way == 'custom'}",
        ]

    def write(self, folder, body, languages=None):
        """With `languages`, the folder is a project of its own."""
        head = f"cmake_minimum_required(VERSION 3.21)\nproject(p {languages})\n"
        text = (head if languages else "") + textwrap.dedent(body).replace("FIND\n", FIND)
        self.workspace.write(f"{folder}/CMakeLists.txt", text)

    def run(self, *arguments):
        return self.workspace.run(
            self.cmake, *arguments, env=self.environment, stderr=subprocess.STDOUT
        )

    def succeed(self, *arguments):
        done = self.run(*arguments)
        assert done.returncode == 0, done.stdout
        return done.stdout

    def try_to_configure(self, folder, *options):
        return self.run("-S", folder, "-B", f"{folder}-build", *self._options, *options)

    def configure(self, folder, *options, may_warn=False):
        done = self.try_to_configure(folder, *options)
        assert done.returncode == 0, done.stdout
        assert may_warn or "Warning" not in done.stdout, done.stdout

    def build(self, folder, *options):
        return self.succeed("--build", f"{folder}-build", *options)

    def commands(self, folder):
        """For each target, the commands that lower and compile its sources, which are not run."""
        found = {}
        listed = self.workspace.succeed(self.builder, "-C", f"{folder}-build", "-t", "commands")
        for line in listed.splitlines():
            if step := re.search(r"(?: -o|--cmake-custom-command) \S*CMakeFiles/(\w+)\.d", line):
                found[step[1]] = f"{found.get(step[1], '')}{line}\n"
        return found
