"""The sources of the standard library's modules, which a build compiles without the launcher."""

from __future__ import annotations

import json
import os
import subprocess
from collections.abc import Sequence
from typing import NamedTuple

from ..toolchain.compiler import Toolchain

# Each with the modules that it imports.
STANDARD_MODULES: dict[str, tuple[str, ...]] = {"std": (), "std.compat": ("std",)}


class StandardSource(NamedTuple):
    path: str
    include_folders: Sequence[str] = ()


def standard_source(name: str, root: str | None, toolchain: Toolchain) -> StandardSource | None:
    """`root` holds the library's headers, and libstdc++ keeps its modules among those."""
    if root and os.path.isfile(path := os.path.join(root, "bits", f"{name}.cc")):
        return StandardSource(path)
    if root is None or not os.path.isfile(os.path.join(root, "__config")):
        return None
    question = [*toolchain.command, *toolchain.flags, "-print-library-module-manifest-path"]
    try:
        said = subprocess.run(
            question, cwd=toolchain.cwd, stdin=subprocess.DEVNULL, capture_output=True
        )
        manifest = os.path.join(toolchain.cwd, os.fsdecode(said.stdout).strip())
        with open(manifest, "rb") as file:
            module = next(
                each for each in json.load(file)["modules"] if each["logical-name"] == name
            )
        folders = module.get("local-arguments", {}).get("system-include-directories", ())
        home = os.path.dirname(manifest)
        path, *folders = (
            os.path.realpath(os.path.join(home, each)) for each in (module["source-path"], *folders)
        )
    except (OSError, ValueError, KeyError, StopIteration):
        return None
    return StandardSource(path, folders)
