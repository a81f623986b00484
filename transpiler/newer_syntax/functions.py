"""The parts of a function's declaration or of a lambda, told from their tokens alone."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..syntax.tokens import TYPE_KEYWORDS, Tokens

_NO_FUNCTION = TYPE_KEYWORDS | {
    *("if", "for", "while", "switch", "catch", "constexpr", "new", "decltype", "noexcept"),
    *("explicit", "alignas", "__attribute__", "__typeof__", "contract_assert", "static_assert"),
}
_QUALIFIERS = ("const", "volatile", "&", "&&", "__restrict", "__restrict__")
_AFTER_QUALIFIERS = ("override", "final", "mutable", "constexpr", "consteval", "static")
_NO_PART_OF_TYPE = ("static", "inline", "constexpr", "consteval", "virtual", "friend", "extern")
_HEADS_OF_SCOPES = ("struct", "class", "union", "namespace", "extern")
_NEEDS_OPERAND = ("->", "::", ".", "requires", "||", "or", "and")


class Function(NamedTuple):
    """All are indices of tokens. `name` is empty for a lambda, and `start` is its introducer.

    `contracts` has each `pre` and `post`, and `end` is the token after the last of them.
    """

    start: int
    name: range
    parameters: int | None
    qualifiers: range
    trailing_type: range | None
    contracts: tuple[int, ...]
    end: int
    body: int | None


def function_with_body(tokens: Tokens, opener: int) -> Function | None:
    return next((each for each in functions_before(tokens, opener) if each.body == opener), None)


def function_around(tokens: Tokens, index: int) -> Function | None:
    while (index := tokens.parent(index)) >= 0:
        if tokens.word(index) == "{" and (found := function_with_body(tokens, index)):
            return found
    return None


def functions_before(tokens: Tokens, stop: int) -> Iterator[Function]:
    """What may start between a token and the start of its declaration or statement."""
    start = tokens.declaration_start(stop)
    index, may_declare = _past_template_heads(tokens, start), True
    while index < stop:
        word, found = tokens.word(index), None
        if word == "[" and is_introducer(tokens, index):
            found = _lambda(tokens, index)
        elif word == "operator" and may_declare:
            rest = tokens.level(tokens.after(index + 1), stop)
            opener = next((i for i in rest if _opens_parameters(tokens, i)), stop)
            found, index = _named(tokens, start, range(index, opener)), opener
        elif word == "=":
            may_declare = False
        elif tokens.is_name(index) and word not in _NO_FUNCTION and may_declare:
            end = (tokens.word(index + 1) == "<" and tokens.after_angles(index + 1)) or index + 1
            found = _named(tokens, start, range(index, end))
            index = end - 1 if end <= stop else index
        elif word == "(" and may_declare and _is_nested_declarator(tokens, index):
            found = _named(tokens, start, range(index, tokens.after(index)))
        if found:
            yield found
        index = tokens.after(index)


def is_introducer(tokens: Tokens, opener: int) -> bool:
    is_other = tokens.word(opener + 1) in ("[", ":") or tokens.word(opener - 1) in ("[", "operator")
    return not is_other and tokens.ends_operand(opener - 1) is not True


def _opens_parameters(tokens: Tokens, index: int) -> bool:
    return tokens.word(index) == "(" and tokens.word(index - 1) != "decltype"


def _is_nested_declarator(tokens: Tokens, opener: int) -> bool:
    """As in `int (max)(int, int)`, or where the result is a pointer to a function."""
    before = tokens.word(opener - 1)
    is_after_type = before in TYPE_KEYWORDS or before in ("*", "&", ">")
    return (is_after_type or tokens.is_name(opener - 1)) and _is_among_declarations(tokens, opener)


def _is_among_declarations(tokens: Tokens, index: int) -> bool:
    """Whether a token is directly in a class or a namespace."""
    opener = tokens.parent(index)
    if opener < 0 or tokens.word(opener) != "{":
        return opener < 0
    head = map(tokens.word, tokens.level(tokens.declaration_start(opener), opener))
    return any(w in _HEADS_OF_SCOPES for w in head) and not function_with_body(tokens, opener)


def _named(tokens: Tokens, start: int, name: range) -> Function | None:
    opener = past_attributes(tokens, name.stop)
    found = _rest(tokens, start, name, opener) if tokens.word(opener) == "(" else None
    if found and found.body is None and not _is_among_declarations(tokens, opener):
        # In a block, `f(x) && pre(y)` and `f(x)->a * pre(y)` are expressions.
        before = tokens.word((*found.contracts, found.end)[0] - 1)
        return found if before in (")", "noexcept") else None
    return found


def _lambda(tokens: Tokens, introducer: int) -> Function | None:
    index = tokens.after(introducer)
    if tokens.word(index) == "<":
        index = _past_constraint(tokens, tokens.after_angles(index) or index)
    found = _rest(tokens, introducer, range(0), past_attributes(tokens, index))
    return found if found and found.body == found.end else None


def _rest(tokens: Tokens, start: int, name: range, index: int) -> Function | None:
    """From the parameters on."""
    parameters = index if tokens.word(index) == "(" else None
    first = index = index if parameters is None else tokens.after(index)
    while tokens.word(index) in _QUALIFIERS:
        index += 1
    qualifiers, trailing_type, contracts = range(first, index), None, []
    while True:
        word = tokens.word(index := past_attributes(tokens, index))
        if word in _AFTER_QUALIFIERS:
            index += 1
        elif word in ("noexcept", "throw"):
            index = tokens.after(index + 1) if tokens.word(index + 1) == "(" else index + 1
        elif word == "->":
            trailing_type = range(index + 1, _end_of_type(tokens, index + 1))
            index = trailing_type.stop
        elif word == "requires":
            index = _past_constraint(tokens, index)
        elif _is_contract(tokens, index):
            contracts.append(index)
            index = tokens.after(past_attributes(tokens, index + 1))
        else:
            break
    if word not in ("{", "try", ":", ";", "=", ","):
        return None
    body = _body(tokens, index) if word in ("{", "try", ":") else None
    if word == ":" and (body is None or not _is_among_declarations(tokens, index)):
        return None
    return Function(start, name, parameters, qualifiers, trailing_type, (*contracts,), index, body)


def _is_contract(tokens: Tokens, index: int) -> bool:
    if tokens.word(index) not in ("pre", "post") or tokens.word(index - 1) in _NEEDS_OPERAND:
        return False
    return tokens.word(past_attributes(tokens, index + 1)) == "("


def _body(tokens: Tokens, end: int) -> int | None:
    """It follows any initializers of members."""
    for index in tokens.level(end, len(tokens)):
        word, before = tokens.word(index), tokens.word(index - 1)
        if word in (";", "}", ")"):
            break
        if word == "{" and (index == end or before in (")", "}", "...", "try")):
            return index
    return None


def _end_of_type(tokens: Tokens, index: int) -> int:
    ends = ("", "{", ";", "=", ",", ")", "}", "try", "requires", "override", "final")
    while tokens.word(index) not in ends and not _is_contract(tokens, index):
        index = (tokens.word(index) == "<" and tokens.after_angles(index)) or tokens.after(index)
    return index


def _past_constraint(tokens: Tokens, index: int) -> int:
    """Past a requires-clause, if one starts there."""
    joints: tuple[str, ...] = ("requires",)
    while tokens.word(index) in joints:
        joints, index = ("&&", "||", "and", "or"), index + 1
        if tokens.word(index) == "requires":
            index = tokens.after(index + 1) if tokens.word(index + 1) == "(" else index + 1
        while True:
            index += tokens.word(index) == "::"
            index = tokens.after(index + (tokens.word(index) == "template"))
            index = (tokens.word(index) == "<" and tokens.after_angles(index)) or index
            if tokens.word(index) != "::":
                break
    return index


def _past_template_heads(tokens: Tokens, index: int) -> int:
    while (tokens.word(index), tokens.word(index + 1)) == ("template", "<"):
        index = _past_constraint(tokens, tokens.after_angles(index + 1) or index + 1)
    return index


def past_attributes(tokens: Tokens, index: int) -> int:
    while (word := tokens.word(index)) == "__attribute__" or word == tokens.word(index + 1) == "[":
        index = tokens.after(index + (word != "["))
    return index


def template_heads(tokens: Tokens, function: Function) -> range:
    return range(function.start, _past_template_heads(tokens, function.start))


def result_type(tokens: Tokens, function: Function) -> list[range] | None:
    """The runs of tokens that spell it. None for a lambda that has no trailing return type."""
    if function.trailing_type or not function.name:
        return [function.trailing_type] if function.trailing_type else None
    name, runs = function.name, list[range]()
    stop = tokens.name_start(name.start - (tokens.word(name.start - 1) == "~"))
    index = template_heads(tokens, function).stop
    while (index := past_attributes(tokens, index)) < stop:
        end = (tokens.word(index) == "<" and tokens.after_angles(index)) or tokens.after(index)
        if tokens.word(index) == "explicit":
            end = tokens.after(end) if tokens.word(end) == "(" else end
        elif tokens.word(index) not in _NO_PART_OF_TYPE and tokens[index].kind != "literal":
            runs.append(range(index, end))
        index = end
    return runs or ([name[1:]] if tokens.word(name.start) == "operator" else [])


def has_deduced_result(tokens: Tokens, function: Function) -> bool:
    runs = result_type(tokens, function)
    return runs is None or any(tokens.word(index) == "auto" for run in runs for index in run)


def comma_separated(tokens: Tokens, part: range) -> list[range]:
    items, first, index = [], part.start, part.start
    while index < part.stop:
        if tokens.word(index) == ",":
            items.append(range(first, index))
            first = index + 1
        end = tokens.word(index) == "<" and tokens.is_name(index - 1) and tokens.after_angles(index)
        index = end if end and end <= part.stop else tokens.after(index)
    return [*items, range(first, part.stop)] if first < part.stop else items
