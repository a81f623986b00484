"""Reads the few facts that libclang gives only as printed text."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ..syntax.lexer import QUOTED

_MARK = re.compile(rf"{QUOTED}|->|\boperator(?:<=>|[<>]{{1,2}}=?|,)|(?P<mark>[<>()\[\]{{}},])")
_POSITION = re.compile(r"\((lambda|(?:unnamed|anonymous)(?: \w+)?) at .*?:\d+:\d+\)")


def without_positions(text: str) -> str:
    """A position in the probe changes from pass to pass, and means nothing to the user."""
    return _POSITION.sub(r"(\1)", text) if " at " in text else text


def template_arguments(text: str, opener: int) -> list[str]:
    """The arguments of the list that opens at `text[opener]`."""
    arguments = []
    depth, start = 0, opener + 1
    for match in _MARK.finditer(text, opener):
        mark = match["mark"] or "none"
        depth += (mark in "<([{") - (mark in ">)]}")
        if depth == 0 or (depth == 1 and mark == ","):
            arguments.append(text[start : match.start()].strip())
            start = match.end()
            if depth == 0:
                break
    return [a.replace("(anonymous namespace)::", "") for a in arguments if a]


def specialization_arguments(declaration: str, name: str) -> list[str]:
    """The template arguments in the printed declaration of a function's specialization."""
    declaration = without_positions(declaration)
    found = re.search(rf"(?<![\w:]){re.escape(name)} ?<", declaration)
    return template_arguments(declaration, found.end() - 1) if found else []


def explicit_arguments(arguments: Iterable[str]) -> list[str]:
    """Printed template arguments as a template-id lists them.

    Clang prints a pack in brackets of its own. The first pack takes every argument that is left.
    """
    listed: list[str] = []
    for argument in arguments:
        if argument.startswith("<"):
            return [*listed, *template_arguments(argument, 0)]
        listed.append(argument)
    return listed


def method_qualifiers(function: str, result: str, parameters: str) -> str:
    """The cv-qualifiers in a printed function type, whose result type may wrap around them."""
    declarator = next((i for i, c in enumerate(result) if c != function[i]), len(result))
    after = function.find(parameters, declarator) + len(parameters)
    qualifiers = re.compile(r"( const)?( volatile)?").match(function, after)
    return qualifiers[0] if qualifiers else ""
