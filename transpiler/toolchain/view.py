"""Turns the compiler's answer into what the later stages need to know of it."""

from __future__ import annotations

from collections.abc import Collection

from .differences import differences
from .libclang_arguments import embed_arguments, libclang_arguments
from .predefined import read_predefined
from .preprocessing import Answer, Preprocessed


def view_of(answer: Answer, path: str, cwd: str, own_macros: Collection[str]) -> Preprocessed:
    """`own_macros` were defined for the compiler's run alone."""
    text, log, options, _ = answer
    macros = read_predefined(text, own_macros)
    return Preprocessed(
        text=text,
        family=log.family,
        target=log.target,
        quote_dirs=log.quote_dirs,
        angle_dirs=log.angle_dirs,
        missing_dirs=log.missing_dirs,
        clang_arguments=(
            *libclang_arguments(options, log, macros, cwd),
            *embed_arguments(options, text, path, cwd),
        ),
        differences=differences(options, macros, log.family),
        answer=answer,
    )
