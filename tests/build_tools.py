"""Finds the programs that builds use. A missing one skips its test, or fails it in CI."""

import os
import shutil
import sysconfig
from importlib import metadata

import pytest

SCRIPTS = sysconfig.get_path("scripts")
LAUNCH = os.path.join(SCRIPTS, "declcall-launch")
VERIFY = os.path.join(SCRIPTS, "declcall-verify")


def lack(name):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")


def find_tool(name):
    """The system's own, ahead of one that pip installed."""
    folders = [folder for folder in os.get_exec_path() if folder != SCRIPTS]
    return shutil.which(name, path=os.pathsep.join([*folders, SCRIPTS])) or lack(name)


def cmake_from_pypi():
    try:
        return str(metadata.distribution("cmake").locate_file("cmake/data/bin/cmake"))
    except metadata.PackageNotFoundError:
        return lack("the cmake package of PyPI")
