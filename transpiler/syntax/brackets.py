"""Balances brackets, so that the grammar sees one level at a time and never recurses on them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from .lexer import Token

# Clang stops at 256 levels, and a lowered site adds a few of its own.
MAX_NESTING = 224
CLOSERS = {"(": ")", "[": "]", "{": "}"}


class SyntaxProblem(Exception):
    """The one way out of this package for bad input."""

    def __init__(self, offset: int, message: str) -> None:
        super().__init__(message)
        self.offset = offset
        self.message = message


@dataclass(eq=False, slots=True)
class Group:
    """A pair of brackets and what stands between them. `text` is the pair, such as `()`."""

    text: str
    items: list[Token | Group]
    start: int
    end: int
    inner_start: int
    inner_end: int
    kind: str = "group"


Item = Token | Group


def read_group(opener: Token, tokens: Iterator[Token]) -> Group:
    """Consumes `tokens` up to the bracket that closes `opener`."""
    stack = [_open(opener)]
    for token in tokens:
        if token.kind == "directive":
            continue
        top = stack[-1]
        if token.kind != "punctuator":
            top.items.append(token)
        elif token.text in CLOSERS:
            if len(stack) >= MAX_NESTING:
                raise SyntaxProblem(
                    opener.start, f"brackets are nested more than {MAX_NESTING} deep, the limit"
                )
            stack.append(_open(token))
        elif token.text == top.text[1]:
            top.inner_end, top.end = token.start, token.end
            stack.pop()
            if not stack:
                return top
            stack[-1].items.append(top)
        elif token.text in ")]}" or (token.text == ";" and all(g.text != "{}" for g in stack)):
            break
        else:
            top.items.append(token)
    bracket = "parenthesis" if stack[-1].text == "()" else f"'{stack[-1].text[0]}'"
    raise SyntaxProblem(
        opener.start, f"a {bracket} is never closed: expected '{stack[-1].text[1]}'"
    )


def _open(token: Token) -> Group:
    pair = token.text + CLOSERS[token.text]
    return Group(pair, [], token.start, token.end, token.end, token.end)
