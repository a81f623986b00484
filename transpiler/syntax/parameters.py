"""Finds a name on which an expression in a template can be made to depend."""

from __future__ import annotations

from typing import NamedTuple

from .tokens import TYPE_KEYWORDS, Tokens

_NO_NAMES = TYPE_KEYWORDS | {"class", "typename"}
# A name that follows one of these is that of a type.
_AHEAD_OF_TYPES = ("::", "<", ",", "(", "]")


class Parameter(NamedTuple):
    """A template parameter, or a parameter of a generic lambda."""

    name: str
    is_pack: bool
    is_of_lambda: bool
    # If it has no name yet, the span of the token after which `name` is to be declared.
    unnamed: tuple[int, int] | None = None


def innermost_parameter(tokens: Tokens, offset: int) -> Parameter | None:
    """One of the innermost template or generic lambda around the place."""
    index = tokens.index_at(offset)
    while index >= 0:
        for each in range(index - 1, tokens.declaration_start(index) - 1, -1):
            if tokens.parent(each) != tokens.parent(index):
                continue
            if tokens.word(each) == "template" and tokens.word(each + 1) == "<":
                if _is_nested(tokens, each):
                    continue
                stop = (tokens.after_angles(each + 1) or 0) - 1
                if found := _first(tokens, each + 1, min(stop, index), False):
                    return found
            elif _has_generic_lambda(tokens, each, index):
                return _first(tokens, each, tokens.partner(each), True)
        index = tokens.parent(index)
    return None


def _is_nested(tokens: Tokens, keyword: int) -> bool:
    """Whether `template` starts a template template parameter."""
    return tokens.word(keyword - 1) in ("<", ",")


def _has_generic_lambda(tokens: Tokens, opener: int, body: int) -> bool:
    """Whether the parentheses have the parameters of a generic lambda with that body."""
    if (tokens.word(opener - 1), tokens.word(opener), tokens.word(body)) != ("]", "(", "{"):
        return False
    if any(tokens.word(each) == "{" for each in tokens.level(opener, body)):
        return False
    inside = tokens.level(opener + 1, tokens.partner(opener))
    return any(tokens.word(each) == "auto" for each in inside)


def _first(tokens: Tokens, opener: int, stop: int, is_of_lambda: bool) -> Parameter | None:
    """The first parameter in a list; of a lambda's, the first that is declared with `auto`."""
    index, is_apt = opener + 1, not is_of_lambda
    while index < stop:
        word = tokens.word(index)
        is_apt |= word == "auto"
        after = (word == "<" and tokens.after_angles(index)) or tokens.after(index)
        if is_apt and (after >= stop or tokens.word(after) in (",", "=")):
            last = after - 1
            before = tokens.word(last - 1)
            is_name = (
                tokens.is_name(last) and word not in _NO_NAMES and before not in _AHEAD_OF_TYPES
            )
            if is_name:
                return Parameter(word, before == "...", is_of_lambda)
            if word in ("(", "["):  # The name would go inside the declarator.
                return None
            span = tokens.span(last, after)
            return Parameter(_unique_name(tokens, opener), word == "...", is_of_lambda, span)
        index = after
    return None


def _unique_name(tokens: Tokens, index: int) -> str:
    """One that hides that of no template or lambda further out."""
    depth = 0
    while (index := tokens.parent(index)) >= 0:
        depth += 1
    return f"declcall_parameter_{depth}"
