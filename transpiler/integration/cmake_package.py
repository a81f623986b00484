"""Finds the CMake package that was installed with this tool."""

from __future__ import annotations

import os
import site
import sys
from pathlib import Path

from ..base.errors import SetupError

_FOLDER = os.path.join("share", "cmake", "declcall-lower")


def cmake_folder() -> str:
    # A wheel's prefix is above the package. An editable install leaves the package elsewhere.
    above = map(str, Path(os.path.abspath(__file__)).parents[2:6])
    script = Path(os.path.realpath(sys.argv[0]))
    for prefix in (*above, str(script.parent.parent), sys.prefix, site.getuserbase()):
        folder = os.path.join(prefix, _FOLDER)
        if os.path.isfile(os.path.join(folder, "declcall-lower-config.cmake")):
            return folder
    raise SetupError("cannot find the CMake package: reinstall declcall-lower with pip")
