"""A lowered file is moved with its tree, taken out of it, or installed as a header."""

import shutil
from pathlib import Path

import pytest
from conftest import STRICT

from declcall_lower import lower

PICK = "#pragma once\ninline int pick(int x) { return x; }\ninline int pick(double) { return 9; }\n"


@pytest.mark.parametrize("call", ["declcall(pick(1))(0)", "pick(0)"])
@pytest.mark.parametrize("output", ["src/out.cpp", "build/out.cpp"])
def test_the_output_moves_with_its_tree_and_without_it(workspace, gcc, call, output):
    workspace.write("here/src/pick.hpp", PICK)
    workspace.write("here/include/pick.hpp", "#error This one is never meant.\n")
    workspace.write("here/src/a.cpp", f'#include "pick.hpp"\nint main() {{ return {call}; }}\n')
    Path("here/build").mkdir()
    done = workspace.tool("src/a.cpp", "-o", output, "--", "-Iinclude", cwd="here")
    assert done.returncode == 0, done.stderr
    shutil.copy(f"here/{output}", "alone.cpp")
    workspace.compile_and_run("alone.cpp", gcc, flags=["-Ihere/include"])
    Path("here").rename("there")
    workspace.compile_and_run(f"there/{output}", gcc, flags=["-Ithere/include"])


def test_installed_headers_share_what_they_inline(workspace, compiler):
    workspace.write("lib/detail/pick.hpp", PICK)
    workspace.write(
        "lib/detail/common.hpp",
        '#pragma once\n#include "pick.hpp"\ninline auto chosen = declcall(pick(1));\n'
        "struct Coin { friend int worth(Coin) { return 0; } };\n",
    )
    Path("out").mkdir()
    for name in "ab":
        text = '#pragma once\n#include "detail/common.hpp"\n'
        workspace.write(f"lib/{name}.hpp", text + f"auto {name} = declcall(worth(Coin{{}}));\n")
        done = workspace.tool(f"lib/{name}.hpp", "-o", f"out/{name}.hpp", "--compiler", compiler)
        assert (done.returncode, done.stderr) == (0, "")
    shutil.move("out", "installed")
    workspace.write("installed/detail/pick.hpp", PICK)
    shutil.rmtree("lib")
    includes = "#include <a.hpp>\n#include <b.hpp>\n#include <a.hpp>\n"
    workspace.write("user.cpp", includes + "int main() { return chosen(0) + a({}) + b({}); }\n")
    workspace.succeed(compiler, *STRICT, "-Iinstalled", "user.cpp", "-o", "program")
    workspace.succeed("./program")


def test_a_header_whose_site_depends_on_its_user(workspace, gcc):
    workspace.write(
        "lib.hpp",
        PICK + "inline auto fixed() { return declcall(pick(1)); }\n"
        "template <class T> auto open(T t) { return declcall(pick(t)); }\n"
        "inline auto own = open(1);\n",
    )
    for _ in ("lowered", "from the cache"):
        done = workspace.tool("lib.hpp", "-o", "out.hpp", "--compiler", gcc)
        assert done.returncode == 0
        [warning] = [line for line in done.stderr.splitlines() if "warning" in line]
        assert warning.startswith("lib.hpp:5:44: warning: this site is in a template")
    [found] = lower("lib.hpp", compiler=gcc).warnings
    assert (found.severity, found.location.line) == ("warning", 5)
