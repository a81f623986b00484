"""What a tool that is built on Clang needs in order to read a view, and to learn from a build."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from itertools import pairwise

from ..base.macros import FEATURE_FLAG
from ..cache.stamps import fingerprint
from ..features.registry import EXTENSIONS
from .command import Command

# Each name that is generated has one of these in it.
GENERATED_NAME = re.compile(r"declcall_\w|DECLCALL_(?!ENABLE_)\w")


def enabled_by(command: Command) -> list[str]:
    """The launcher's options tell, and so do the macros by which CMake's database shows them."""
    words, macros = command.program, {each.partition("=")[0] for each in command.values("-D")}
    given = {value for name, value in pairwise(words) if name == "--enable"}
    given.update(word.removeprefix("--enable=") for word in words)
    return [
        each.name
        for each in EXTENSIONS
        if each.name in given or f"DECLCALL_ENABLE_{each.name.upper().replace('-', '_')}" in macros
    ]


def view_flags(preface: bytes, texts: Mapping[str, bytes], folder: str) -> list[str]:
    """Has Clang read each of the `texts` in place of the file that it is for.

    The files that this writes in `folder` are named by their contents.
    """
    flags = [FEATURE_FLAG]
    if preface:
        flags += ["-include", _written(preface, folder)]
    for path, text in sorted(texts.items()):
        flags += ["-Xclang", "-remap-file", "-Xclang", f"{path};{_written(text, folder)}"]
    return flags


def _written(text: bytes, folder: str) -> str:
    path = os.path.join(folder, f"declcall_{fingerprint(text).hex()}.h")
    if not os.path.exists(path):
        with open(path, "wb") as file:
            file.write(text)
    return path
