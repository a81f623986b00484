"""The Python API."""

import sys
from pathlib import Path

import pytest

import declcall_lower
from declcall_lower import LowerError, Result, lower

SOURCE = '#include "f.hpp"\nauto p = declcall(f(ARGUMENT));\n'


@pytest.fixture(autouse=True)
def sources(workspace):
    workspace.write("f.hpp", "int f(int);\nint f(double);\n")
    workspace.write("main.cpp", SOURCE)


def test_public_names():
    assert dir(declcall_lower) == ["LowerError", "Result", "__version__", "lower"]
    assert not hasattr(declcall_lower, "Toolchain")


def test_import_is_light(workspace):
    modules = workspace.succeed(
        sys.executable, "-c", "import declcall_lower, sys; print(*sys.modules)"
    )
    ours = {name for name in modules.split() if name.startswith("declcall_lower")}
    assert ours == {"declcall_lower", "declcall_lower.base", "declcall_lower.base.version"}


def test_result(workspace, compiler):
    result = lower(Path("main.cpp"), compiler=compiler, flags=["-DARGUMENT=1.5"])
    assert isinstance(result, Result)
    [site] = result.sites
    assert str(site.location) == "main.cpp:2:10"
    assert (Path(site.declared_at.file).name, site.declared_at.line) == ("f.hpp", 2)
    assert "f.hpp" in {Path(path).name for path in result.dependencies}
    assert workspace.files() == ["f.hpp", "main.cpp"]


def test_output_is_the_same_on_every_run(gcc):
    options = {"compiler": [gcc], "flags": ["-DARGUMENT=1"], "output": Path("out.cpp")}
    assert lower("main.cpp", **options).code == lower("main.cpp", **options).code
    assert b"static_cast" in Path("out.cpp").read_bytes()


def test_refusal_carries_diagnostics_and_removes_a_stale_output(workspace, gcc):
    workspace.write("out.cpp", "stale")
    with pytest.raises(LowerError, match=r"main\.cpp:2:\d+: error: .*ambiguous") as raised:
        lower("main.cpp", compiler=gcc, flags=["-DARGUMENT=1L"], output="out.cpp")
    assert raised.value.exit_status == 1
    assert raised.value.diagnostics[0].source_line.startswith(b"auto p")
    assert not Path("out.cpp").exists()


@pytest.mark.parametrize(
    "source",
    ["", "auto p = declcall(f(1));", "auto p = declcall(f());", '#include "absent.hpp"'],
    ids=["no sites", "lowered", "refused", "not preprocessed"],
)
def test_a_header_given_as_the_output_survives(workspace, gcc, source):
    workspace.write("outer.hpp", '#include "f.hpp"\n')
    workspace.write("main.cpp", f'#include "outer.hpp"\n{source}\n')
    with pytest.raises(LowerError):
        lower("main.cpp", compiler=gcc, output="f.hpp")
    assert Path("f.hpp").read_text() == "int f(int);\nint f(double);\n"


def test_a_usage_error_leaves_the_output_alone():
    with pytest.raises(LowerError, match=r"cannot read 'typo\.cpp'"):
        lower("typo.cpp", output="main.cpp")
    assert Path("main.cpp").read_text() == SOURCE


def test_unknown_extension_lists_the_known_ones():
    known = "overload-sets, replacement-functions, unified-call"
    with pytest.raises(LowerError, match=f"'three'.*: {known}") as raised:
        lower("main.cpp", enable=["unified-call", "three"])
    assert raised.value.exit_status == 2


def test_flags_must_be_a_list():
    with pytest.raises(TypeError, match="list of strings"):
        lower("main.cpp", flags="-O2 -g")


def test_the_slow_modules_wait_until_the_compiler_runs(workspace):
    code = "import declcall_lower.driver.api, sys; print(*sys.modules)"
    loaded = set(workspace.succeed(sys.executable, "-c", code).split())
    assert "declcall_lower.toolchain.preprocessing" in loaded
    assert not loaded & {"dataclasses", "clang.cindex", "jinja2", "parsimonious", "click"}
