"""The forms of an answer's member `value`.

An answer stands ahead of the site's first use. To name a specialization there may instantiate it,
ahead of the answers that its own sites need, or while its class is incomplete. So such a constant
is a member template, which is instantiated only by the site, just as the call itself would.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum

from ..clang.model import Function, Named, Scope, Type
from ..rewrite.plan import RUNTIME
from .spelling import Speller, Style, named_parts

PARAMETER = "Delay"


class Form(IntEnum):
    """All answers of a site have one form, the last that any of them asks for."""

    VARIABLE = 0
    TEMPLATE = 1
    # No variable may point to an immediate function.
    FUNCTION = 2

    @property
    def access(self) -> str:
        """What follows the answer at the site."""
        return ("::value", "::template value<>::pointer", "::template value<>()")[self]


class DelayingSpeller(Speller):
    """Makes an expression depend on `PARAMETER`: its first type, and a specialization as scope."""

    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self._is_nested = False
        self._has_delayed_type = False

    def pattern(self, of: Type) -> str:
        with self._nested():
            return super().pattern(of)

    def type(self, of: Type, declarator: str = "") -> str:
        is_first = not (self._is_nested or self._has_delayed_type or declarator)
        self._has_delayed_type |= is_first
        with self._nested():
            text = super().type(of, declarator)
        return _delayed(text) if is_first else text

    def qualifier(self, scope: Scope) -> str:
        is_delayed = self._delays(scope)
        with self._nested():
            if is_delayed and isinstance(scope, Named):
                return f"{_delayed(super().type(scope))}::"
            return super().qualifier(scope)

    def is_dependent(self, scope: Scope) -> bool:
        return self._delays(scope) or super().is_dependent(scope)

    def _delays(self, scope: Scope) -> bool:
        return not self._is_nested and is_in_instance(scope)

    @contextmanager
    def _nested(self) -> Iterator[None]:
        was_nested, self._is_nested = self._is_nested, True
        try:
            yield
        finally:
            self._is_nested = was_nested


def is_templated(function: Function) -> bool:
    """A hidden friend is declared only once its class is instantiated."""
    return function.arguments is not None or is_in_instance(function.friend_of or function.scope)


def is_in_instance(scope: Scope) -> bool:
    return any(each.arguments is not None for each in named_parts(scope))


def _delayed(text: str) -> str:
    return f"{RUNTIME}delayed<{PARAMETER}, {text}>"
