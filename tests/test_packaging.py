"""The installed tool does the main job from a clean environment outside the checkout."""

import os
import shutil
import sys
import zipfile
from pathlib import Path

import pytest
from build_tools import find_tool

from declcall_lower import __version__

ROOT = Path(__file__).parent.parent
INSTALLED_AS = {
    "transpiler": "declcall_lower",
    "templates": "declcall_lower/templates",
    "runtime_headers": "declcall_lower/runtime_headers",
}


@pytest.fixture
def checkout(workspace, monkeypatch):
    """A copy of the working tree, so that building leaves the real one alone."""
    monkeypatch.delenv("PYTHONPATH", raising=False)
    anywhere = shutil.ignore_patterns(".*", "__pycache__", "*.egg-info")

    def clutter(folder, names):
        at_the_top = {"build", "dist", "tests"} if Path(folder) == ROOT else set()
        return anywhere(folder, names) | at_the_top

    return shutil.copytree(ROOT, workspace.root / "checkout", ignore=clutter)


def install_and_lower(workspace, requirement, checkout, compiler):
    """Return what two examples print; between them they need the templates and the shim."""
    workspace.succeed(sys.executable, "-m", "venv", "--without-pip", "venv")
    workspace.succeed(
        sys.executable, "-m", "pip", "--python", "venv/bin/python", "install", requirement
    )
    shutil.rmtree(checkout)
    printed = ""
    for name in ("hidden_friend.cpp", "skip_virtual_dispatch.cpp"):
        shutil.copy(ROOT / "examples" / name, name)
        workspace.succeed("venv/bin/declcall-lower", name, "-o", "out.cpp", "--compiler", compiler)
        printed += workspace.compile_and_run("out.cpp", compiler)
    return printed


def test_wheel(workspace, checkout, gcc, monkeypatch):
    expected = {
        f"{package}/{path.relative_to(checkout / folder)}"
        for folder, package in INSTALLED_AS.items()
        for path in (checkout / folder).rglob("*")
        if path.is_file()
    }
    data = f"declcall_lower-{__version__}.data/data/share/cmake/declcall-lower"
    expected |= {f"{data}/{path.name}" for path in (checkout / "cmake").iterdir()}
    workspace.succeed(sys.executable, "-m", "build", "--outdir", "dist", checkout)
    [wheel] = Path("dist").glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == expected
        metadata = archive.read(f"declcall_lower-{__version__}.dist-info/METADATA").decode()
    head, _, description = metadata.partition("\n\n")
    assert description.strip() == (ROOT / "README.md").read_text().strip()
    assert {
        "Description-Content-Type: text/markdown",
        "Requires-Python: >=3.11",
        "Classifier: Programming Language :: Python :: 3.11",
        "Classifier: Operating System :: POSIX :: Linux",
    } <= set(head.splitlines())

    printed = install_and_lower(workspace, wheel, checkout, gcc)
    assert "115.25" in printed
    assert "list price 300" in printed

    cmake, package = find_tool("cmake"), workspace.root / "venv/share/cmake/declcall-lower"
    assert workspace.succeed("venv/bin/declcall-lower", "--cmakedir") == f"{package}\n"
    monkeypatch.setenv("PATH", f"{workspace.root / 'venv/bin'}{os.pathsep}{os.environ['PATH']}")
    example = ROOT / "examples" / "cmake_project"
    workspace.succeed(cmake, "-S", example, "-B", "built", f"-DCMAKE_CXX_COMPILER={gcc}")
    assert f"declcall-lower_DIR:PATH={package}\n" in Path("built/CMakeCache.txt").read_text()
    workspace.succeed(cmake, "--build", "built")
    assert "0 cents" in workspace.succeed("built/cmake_project")


def test_pip_install_from_git(workspace, checkout, gcc):
    shutil.copy(ROOT / ".gitignore", checkout)
    git = ["git", "-C", checkout, "-c", "user.name=Test", "-c", "user.email=test@example.com"]
    workspace.succeed(*git, "init")
    workspace.succeed(*git, "add", ".")
    workspace.succeed(*git, "commit", "--no-gpg-sign", "-m", "Snapshot")

    printed = install_and_lower(workspace, f"git+{checkout.as_uri()}", checkout, gcc)
    assert "115.25" in printed
    assert "list price 300" in printed
