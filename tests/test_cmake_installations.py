"""The CMake package runs the tool that it was installed with, and no other."""

import os
import shutil
from pathlib import Path

import pytest
from build_tools import SCRIPTS
from cmake_projects import Projects

PACKAGE = "share/cmake/declcall-lower"
ASKING = """\
find_package(declcall-lower 5 EXACT CONFIG REQUIRED)
get_target_property(tool declcall-lower::tool IMPORTED_LOCATION)
message(STATUS "tool: ${tool}.")
"""


@pytest.fixture
def projects(workspace):
    """`own` has version 5, and `other`, which every search would find first, has version 6."""
    package = workspace.tool("--cmakedir").stdout.removesuffix("\n")
    for prefix, version in (("own", 5), ("other", 6)):
        folder = shutil.copytree(package, workspace.root / prefix / PACKAGE)
        with open(folder / "declcall-lower-config.cmake", "a") as file:
            file.write(f"# Version {version}\n")
        workspace.script(f"{prefix}/bin/declcall-launch", f"echo declcall-launch {version}")
        workspace.script(f"{prefix}/bin/declcall-lower", f"echo '{folder}'")
    made, other = Projects(workspace), workspace.root / "other"
    made.write("p", ASKING, "NONE")
    folders = [f"{other}/bin", *(each for each in os.get_exec_path() if each != SCRIPTS)]
    made.environment |= {
        "PATH": os.pathsep.join(folders),
        "CMAKE_PREFIX_PATH": str(other),
        "CMAKE_PROGRAM_PATH": f"{other}/bin",
    }
    return made


def tool_of(projects, package):
    done = projects.try_to_configure("p", f"-Ddeclcall-lower_DIR={Path(package).absolute()}")
    assert done.returncode == 0, done.stdout
    return os.path.relpath(done.stdout.partition("tool: ")[2].partition(".\n")[0])


def test_a_plain_prefix(projects):
    """So are a virtual environment, that of pipx, and `pip install --user`."""
    assert tool_of(projects, f"own/{PACKAGE}") == "own/bin/declcall-lower"


def test_a_link_to_the_package_in_another_prefix(projects, workspace):
    shutil.rmtree(f"other/{PACKAGE}")
    Path("other", PACKAGE).symlink_to(workspace.root / "own" / PACKAGE)
    assert tool_of(projects, f"other/{PACKAGE}") == "own/bin/declcall-lower"


def test_a_link_to_each_file(projects, workspace):
    for file in Path("other", PACKAGE).iterdir():
        file.unlink()
        file.symlink_to(workspace.root / "own" / PACKAGE / file.name)
    assert tool_of(projects, f"other/{PACKAGE}") == "own/bin/declcall-lower"


def test_a_prefix_whose_data_is_elsewhere(projects, workspace):
    Path("own/share").symlink_to(Path("own/share").rename(workspace.root / "data"))
    assert tool_of(projects, f"own/{PACKAGE}") == "own/bin/declcall-lower"


def test_programs_apart_from_the_package(projects, workspace):
    Path("own/bin").rename("scripts")
    projects.write("p", ASKING.replace(" 5 EXACT", ""), "NONE")
    done = projects.try_to_configure("p", f"-Ddeclcall-lower_DIR={workspace.root}/own/{PACKAGE}")
    assert done.returncode != 0
    assert "reinstall declcall-lower" in " ".join(done.stdout.split())

    projects.environment["PATH"] += f"{os.pathsep}{workspace.root}/scripts"
    assert tool_of(projects, f"own/{PACKAGE}") == "scripts/declcall-lower"
