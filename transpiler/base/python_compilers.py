"""Has the standard library take what it compiles from `compiled`.

A pattern, each method of a dataclass and each field of a named tuple are compiled anew in every
process, which would be a third of a run. Python offers no cache for them, so this module reaches
into those that compile them. Where a version of Python does it otherwise, that costs only time.
Only our own commands do this: a program that calls the API keeps its modules as they are.
"""

from __future__ import annotations

import collections
import re
import sys
import typing
from importlib import import_module
from types import CodeType, ModuleType, SimpleNamespace
from typing import Any

from . import compiled

# A shorter one compiles in less time than it takes to save the table, and may hold a user's name.
_LONG_PATTERN = 100


def remember_patterns() -> None:
    """`re` compiles in Python, and hands the outcome to its engine as built-in types."""
    compiler = getattr(re, "_compiler", None)
    if compiler is None or not hasattr(compiler, "_sre"):
        return
    engine, compile_anew = compiler._sre, compiler.compile
    outcomes: dict[object, tuple[Any, ...]] = {}

    def hand_over(*arguments: Any) -> Any:
        pattern = engine.compile(*arguments)
        outcomes[id(pattern)] = arguments
        return pattern

    def compile_pattern(text: Any, flags: int = 0) -> Any:
        if type(text) not in (str, bytes):
            return compile_anew(text, flags)
        key = ("pattern", text, int(flags))
        try:
            return engine.compile(*compiled.find(key))
        except KeyError:
            pass
        pattern = compile_anew(text, flags)
        if outcome := outcomes.pop(id(pattern), None):
            compiled.add(key, _plain(outcome), is_cheap=len(text) < _LONG_PATTERN)
        return pattern

    compiler._sre = SimpleNamespace(**vars(engine) | {"compile": hand_over})
    compiler.compile = compile_pattern


def _plain(value: Any) -> Any:
    """Flags and operation codes are of classes that derive from `int`."""
    if isinstance(value, list | tuple):
        return type(value)(map(_plain, value))
    return int(value) if isinstance(value, int) else value


def remember_named_tuples() -> None:
    """A module's own names hide the built-in ones."""
    vars(collections)["eval"] = _evaluate
    vars(typing)["compile"] = _code


def remember_dataclasses() -> None:
    """The module is slow to import, so this is for a process that will need it.

    Most of that time goes to `inspect`, with which it writes docstrings that no command shows.
    """
    is_new = not {"dataclasses", "inspect"} & sys.modules.keys()
    if is_new:
        stand_in = sys.modules["inspect"] = ModuleType("inspect")
        vars(stand_in).update(signature=lambda _: "", __getattr__=_from_inspect)
    try:
        vars(import_module("dataclasses"))["exec"] = _execute
    finally:
        if is_new:
            del sys.modules["inspect"]


def _from_inspect(name: str) -> Any:
    if name.startswith("__") or "__file__" not in vars(import_module("inspect")):
        raise AttributeError(name)
    return getattr(sys.modules["inspect"], name)


def _evaluate(text: str, *scopes: Any) -> Any:
    return eval(_code(text, "<string>", "eval"), *scopes)


def _execute(text: str, *scopes: Any) -> None:
    exec(_code(text, "<string>", "exec"), *scopes)


def _code(text: str, name: str, mode: str) -> CodeType:
    code: CodeType = compiled.recall(
        ("code", text, name, mode), lambda: compile(text, name, mode, dont_inherit=True)
    )
    return code
