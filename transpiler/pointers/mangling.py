"""Which of libclang's mangled names every compiler of the Itanium ABI is known to share.

Compilers and their versions differ on template arguments that are not types or integers, on local
and unnamed types, on extended types, and on the substitutions in a pointer to member. So this reads
the part of the ABI's grammar on which they agree, and takes any other name for a disputed one.
"""

from __future__ import annotations

import re

_BUILTIN = r"[vwbcahstijlmxynofdez]|D[isu]"
_SUBSTITUTION = r"S[0-9A-Z]*_|S[tabsiod]"
_CALL_OPERATOR = "cl"


class _Disputed(Exception):
    """The name has a part that is outside the common grammar."""


def is_portable(symbol: str) -> bool:
    """Whether the symbol of a member function is the same for the user's compiler."""
    try:
        _Recognizer(symbol).member_function()
    except _Disputed:
        return False
    return True


def is_internal(symbol: str) -> bool:
    """Whether the symbol names something of an unnamed namespace, and so is local to its unit."""
    return "12_GLOBAL__N_1" in symbol


class _Recognizer:
    def __init__(self, symbol: str) -> None:
        self._rest = symbol

    def member_function(self) -> None:
        self._expect("_?_ZNV?K?[RO]?")
        is_templated = False
        while not self._take("E"):
            is_templated |= self._rest.startswith("I")
            # Compilers differ on which ABI tags a member of a template takes from its result.
            if is_templated and self._rest.startswith("B"):
                raise _Disputed
            if not self._take(_CALL_OPERATOR):
                self._component()
        while self._rest:
            self._type()

    def _component(self) -> None:
        if self._take("I"):
            self._template_arguments()
        elif not self._take(_SUBSTITUTION):
            length = int(self._expect(r"B?\d+").removeprefix("B"))
            # Clang numbers an unnamed type that has no linkage in a way of its own.
            if self._rest.startswith("$_"):
                raise _Disputed
            self._rest = self._rest[length:]

    def _template_arguments(self) -> None:
        while not self._take("E"):
            if self._take("J"):
                self._template_arguments()
            elif self._take("L(?![fde])"):
                self._type()
                self._expect(r"n?\d+E")
            else:
                self._type()

    def _type(self) -> None:
        self._take(r"([PROVK]|A\d+_)*")
        if self._take(_BUILTIN):
            return
        if self._take("F"):
            while not self._take("E"):
                self._type()
        elif self._take("N"):
            while not self._take("E"):
                self._component()
        else:
            self._take("St")
            self._component()
            while self._rest.startswith(("B", "I")):
                self._component()

    def _take(self, pattern: str) -> str:
        found = re.match(pattern, self._rest)
        taken = found[0] if found else ""
        self._rest = self._rest[len(taken) :]
        return taken

    def _expect(self, pattern: str) -> str:
        if taken := self._take(pattern):
            return taken
        raise _Disputed
