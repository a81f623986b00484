"""One call of libclang's parser, on a stack that deep recursion in a program does not exhaust."""

from __future__ import annotations

import ctypes
import os
import threading
from collections.abc import Callable, Sequence

from clang import cindex

from ..base import process
from ..base.errors import LowerError
from ..base.isolation import crash
from ..base.system import address_space_limit
from .library import library

# Only the pages that are used take memory. A limit on the address space may allow less.
_STACK_SIZES = (1 << 30, 128 << 20, 8 << 20)
_MOST_OF_ADDRESS_SPACE = 1 / 8
_STACK_SIZE_LOCK = threading.Lock()
_CRASHED = 2  # CXError_Crashed
# A command frees a unit while the next one is parsed, and leaves the last to its exit.
_last: list[cindex.TranslationUnit] = []


def parse(
    index: cindex.Index, name: str, text: bytes, arguments: Sequence[str], options: int
) -> cindex.TranslationUnit:
    """The bindings' own function does not tell a crash from a rejected argument."""
    words = (ctypes.c_char_p * len(arguments))(*map(os.fsencode, arguments))
    files = cindex.TranslationUnit.process_unsaved_files([(name, text)])
    unit = cindex.c_object_p()
    given = (os.fsencode(name), words, len(words), files, 1, options, ctypes.byref(unit))
    status = _on_large_stack(lambda: library().clang_parseTranslationUnit2(index, *given))
    if status == _CRASHED:
        raise crash()
    if not unit:
        raise LowerError("libclang cannot parse this file: it rejects a flag")
    parsed = cindex.TranslationUnit(unit, index)
    if process.is_command:
        _last.append(parsed)
    return parsed


def free_last_unit() -> None:
    _last.clear()


def parse_nothing() -> None:
    """The first parse of a process also sets up Clang and reads in much of its code."""
    parse(cindex.Index.create(), "/empty.cpp", b"", ["-std=c++20"], 0)


def _on_large_stack(call: Callable[[], int]) -> int:
    results: list[int] = []
    limit = address_space_limit()
    for size in _STACK_SIZES:
        if limit is not None and size > limit * _MOST_OF_ADDRESS_SPACE:
            continue
        thread = threading.Thread(target=lambda: results.append(call()))
        with _STACK_SIZE_LOCK:
            try:
                usual = threading.stack_size(size)
            except ValueError:  # Windows allows less than 256 MB.
                continue
            try:
                thread.start()
            except RuntimeError:
                continue
            finally:
                threading.stack_size(usual)
        free_last_unit()
        thread.join()
        return results[0]
    return call()
