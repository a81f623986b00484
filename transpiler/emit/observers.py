"""The tools that the compiler's options turn on, where they ask something of the output."""

from __future__ import annotations

import os
from typing import NamedTuple

from ..toolchain.options import is_on
from ..toolchain.preprocessing import Preprocessed

_GCOV_OPTIONS = ("-ftest-coverage", "-fprofile-arcs", "-coverage", "--coverage")
_BY_FILE_NAME = (
    *("-fcoverage-mapping", "-fsanitize-ignorelist", "-fsanitize-blacklist", "-fprofile-list"),
    *("-fprofile-generate", "-fprofile-use", "-fprofile-instr-", "-fsanitize-coverage-"),
)


class Observers(NamedTuple):
    gcov: bool
    llvm_cov: bool
    # Whether Clang acts on the name under which it reads a file, whatever `#line` says.
    file_names: bool
    unused_macros: bool

    @classmethod
    def of(cls, preprocessed: Preprocessed) -> Observers:
        # A driver keeps some options from a front end that only preprocesses.
        names = [*preprocessed.flags, *(option.name for option in preprocessed.answer.front_end)]
        return cls(
            gcov=any(name.startswith(_GCOV_OPTIONS) for name in names),
            llvm_cov=is_on(names, "-fcoverage-mapping"),
            file_names=preprocessed.family == "clang"
            and any(n.startswith(_BY_FILE_NAME) for n in names),
            unused_macros=is_on(names, "-Wunused-macros") or "-Weverything" in names,
        )

    @property
    def generated_file(self) -> str:
        """What generated lines are called. gcov must be able to open every file that has code."""
        return os.devnull if self.gcov else "<declcall-lower>"
