"""Where a statement starts and ends, and what it declares."""

from __future__ import annotations

from collections.abc import Iterator

from ..syntax.tokens import Tokens
from .functions import function_with_body, past_attributes

_NO_DECLARATION = ("if", "for", "while", "switch", "do", "try", "goto", "template", "{")
_IN_A_TYPE = ("::", "*", "&", "&&", "...")


def statement_end(tokens: Tokens, first: int) -> int:
    """The token after the statement that starts with `first`."""
    first = past_attributes(tokens, _past_labels(tokens, first))
    word = tokens.word(first)
    if word == "{":
        return tokens.after(first)
    if word in ("if", "for", "while", "switch", "template"):
        rest = tokens.level(first, len(tokens))
        head = next((i for i in rest if tokens.word(i) in ("(", "consteval")), len(tokens))
        end = statement_end(tokens, tokens.after(head))
        return statement_end(tokens, end + 1) if (word, tokens.word(end)) == ("if", "else") else end
    if word == "try":
        end = tokens.after(first + 1)
        while tokens.word(end) == "catch":
            end = tokens.after(tokens.after(end + 1))
        return end
    rest = tokens.level(statement_end(tokens, first + 1) if word == "do" else first, len(tokens))
    last = next((i for i in rest if tokens.word(i) in (";", "}")), len(tokens) - 1)
    return last + (tokens.word(last) != "}")


def _past_labels(tokens: Tokens, first: int) -> int:
    while tokens.word(first) == "case" or (tokens.is_name(first) and tokens.word(first + 1) == ":"):
        rest = tokens.level(first, len(tokens))
        first = next((i for i in rest if tokens.word(i) == ":"), len(tokens)) + 1
    return first


def statement_around(tokens: Tokens, index: int) -> range | None:
    """The statement of the innermost block that holds a token. None outside of functions."""
    block = tokens.parent(index)
    while block >= 0 and not _is_block(tokens, block):
        block = tokens.parent(block)
    first = block + 1
    while block >= 0 and first <= index:
        first = _past_labels(tokens, first)
        end = max(statement_end(tokens, first), first + 1)
        if first <= index < end:
            return range(first, end)
        first = end
    return None


def _is_block(tokens: Tokens, opener: int) -> bool:
    if tokens.word(opener) != "{":
        return False
    if tokens.word(opener - 1) in ("{", ":"):
        return tokens.parent(opener) >= 0 and _is_block(tokens, tokens.parent(opener))
    return tokens.is_block(opener) or function_with_body(tokens, opener) is not None


def own_tokens(tokens: Tokens, part: range) -> Iterator[int]:
    """Those outside the bodies of the lambdas and the local classes' functions within."""
    index = part.start
    while index < part.stop:
        yield index
        is_nested = tokens.word(index) == "{" and function_with_body(tokens, index)
        index = tokens.after(index) if is_nested else index + 1


def declarators(tokens: Tokens, statement: range) -> list[int]:
    """The names that a simple declaration declares. There are none in any other statement."""
    first = index = past_attributes(tokens, statement.start)
    if tokens.word(first) in _NO_DECLARATION:
        return []
    while index < statement.stop:
        word, after = tokens.word(index), tokens.word(index + 1)
        if word == "[" and tokens.word(index - 1) in ("auto", "&", "&&") and after != ":":
            return [i for i in range(index, tokens.partner(index)) if tokens.is_name(i)]
        if word == "decltype" or (word, after) == ("[", ":"):
            index = tokens.after(index + (word == "decltype"))
        elif word == "<" and (end := tokens.after_angles(index)):
            index = end
        elif word in _IN_A_TYPE or tokens.is_name(index):
            index += 1
            is_last = after in ("=", "(", "{", "[", ";", ",", ":") and tokens.word(index + 1) != ":"
            if is_last and _is_declarator(tokens, first, index - 1):
                return [index - 1, *_later_declarators(tokens, range(index, statement.stop))]
        else:
            break
    return []


def _is_declarator(tokens: Tokens, first: int, index: int) -> bool:
    is_name = tokens.is_name(index) and tokens.word(index) != "auto"
    return is_name and index > first and tokens.word(index - 1) != "::"


def _later_declarators(tokens: Tokens, rest: range) -> Iterator[int]:
    for index in tokens.level(rest.start, rest.stop):
        name = index + 1 + (tokens.word(index + 1) in ("*", "&"))
        if tokens.word(index) == "," and tokens.word(name + 1) in ("=", "{", ";"):
            yield name
