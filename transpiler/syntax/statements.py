"""The statements of a function's body, and the names that each may declare for later ones."""

from __future__ import annotations

from collections.abc import Iterator

from .reach import KEYWORDS
from .tokens import Tokens

_COMPOUND = ("{", "if", "for", "while", "switch", "try", "template", "consteval")
_NO_DECLARATION = (*_COMPOUND, "do", "return", "throw", "delete", "break", "continue")
_AFTER_A_TYPE = ("<", "*", "&", "&&", "(", "...")
_ACCESS = (".", "->", "::")


def statements(tokens: Tokens) -> list[range] | None:
    """Those of the outermost block. None if they cannot be taken apart, as with a label."""
    if tokens.find("goto") or tokens.find("co_await") or tokens.find("co_return"):
        return None
    found: list[range] = []
    start, stop = 1, tokens.partner(0)
    for index in tokens.level(start, stop):
        word, end = tokens.word(index), tokens.after(index)
        if (word == "do" and tokens.word(end) != "{") or (word == ":" and index == start + 1):
            return None
        # No expression goes on with what starts a declaration, whatever stands ahead of the braces.
        may_declare = tokens.is_name(end) or tokens.word(end) in ("::", "[")
        is_block = word == "{" and tokens.word(start) in _COMPOUND
        is_block = is_block and (tokens.is_block(index) or may_declare)
        is_last = word == ";" or (is_block and tokens.word(index - 1) != "do")
        if is_last and tokens.word(end) not in ("else", "catch"):
            found.append(range(start, end))
            start = end
    return found if start == stop else None


def declared_by(tokens: Tokens, statement: range) -> set[str] | None:
    """It errs on the side of too much. None for what brings in names that it does not spell."""
    first = statement.start
    word, after = tokens.word(first), tokens[first + 1]
    if word in _NO_DECLARATION or (tokens[first].kind != "identifier" and word not in ("[", "::")):
        return set()
    if word == "using" and after.text in ("namespace", "enum"):
        return None
    is_operand = after.kind == "punctuator" and after.text not in (*_AFTER_A_TYPE, "::", "[", "{")
    if is_operand and tokens.is_name(first):
        return set()
    if word == "using" and tokens.word(first + 2) != "=":
        return None
    return set(_outside_initializers(tokens, statement)) - KEYWORDS


def _outside_initializers(tokens: Tokens, statement: range) -> Iterator[str]:
    is_initializer = False
    for index in tokens.level(statement.start, statement.stop):
        if tokens.word(index) in ("=", ","):
            is_initializer = tokens.word(index) == "="
        elif not is_initializer:
            for each in range(index, tokens.after(index)):
                is_qualified = tokens.word(each - 1) in _ACCESS or tokens.word(each + 1) == "::"
                if tokens[each].kind == "identifier" and not is_qualified:
                    yield tokens.word(each)
