"""The arguments with which libclang sees the program that the user's compiler sees."""

from __future__ import annotations

import os
from collections.abc import Sequence

from .dialect import dialect_arguments
from .extended_floats import stand_in_arguments
from .options import Option
from .predefined import Predefined, macro_arguments
from .search_path import search_arguments
from .target import target_arguments
from .verbose_log import VerboseLog


def libclang_arguments(
    text: bytes, options: Sequence[Option], log: VerboseLog, macros: Predefined, path: str, cwd: str
) -> tuple[str, ...]:
    """`options` are the front end's. Forced includes are left out: `text` names them."""
    return (
        *("-x", "c++"),
        *target_arguments(options, log, macros),
        *dialect_arguments(options, macros, log.family),
        *stand_in_arguments(macros),
        *macro_arguments(macros),
        *search_arguments(options, log, cwd, macros),
        *_embed_arguments(options, text, path, cwd),
    )


def _embed_arguments(options: Sequence[Option], text: bytes, path: str, cwd: str) -> list[str]:
    """Where `#embed` looks. The text that libclang reads is in no folder, so it gets the source's.

    Only a text that needs it does, since files in different folders can share precompiled headers.
    """
    folders = [os.path.dirname(path)] if b"\n#embed" in text else []
    for option in options:
        name, _, folder = option.name.partition("=")
        if name in ("--embed-dir", "--embed-directory"):
            folders.append(folder)
    return [f"--embed-dir={os.path.join(cwd, folder)}" for folder in folders]
