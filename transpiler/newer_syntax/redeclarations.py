"""Matches the declarations of one function by their tokens."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..rewrite.plan import Piece
from ..syntax.tokens import TYPE_KEYWORDS, Tokens
from .code import Code
from .functions import Function, comma_separated, functions_before, template_heads


class _Parameter(NamedTuple):
    """`type` lacks the name and the default argument."""

    type: range
    name: int | None


def _parameters(tokens: Tokens, inside: range) -> Iterator[_Parameter]:
    for part in comma_separated(tokens, inside):
        level = tokens.level(part.start, part.stop)
        last = next((i for i in level if tokens.word(i) == "="), part.stop) - 1
        words = [*map(tokens.word, range(part.start, last))]
        is_named = tokens.is_name(last) and tokens.word(last) not in TYPE_KEYWORDS
        if is_named and words not in ([], ["const"]) and words[-1] != "::":
            yield _Parameter(range(part.start, last), last)
        elif [*words, tokens.word(last)] != ["void"]:
            yield _Parameter(range(part.start, last + 1), None)


def _own_parameters(tokens: Tokens, function: Function) -> list[_Parameter]:
    if (opener := function.parameters) is None:
        return []
    return [*_parameters(tokens, range(opener + 1, tokens.partner(opener)))]


def _template_parameters(tokens: Tokens, function: Function) -> list[list[_Parameter]]:
    """One list for each template head."""
    heads = template_heads(tokens, function)
    openers = (i + 1 for i in heads if (tokens.word(i), tokens.word(i + 1)) == ("template", "<"))
    lists = (range(i + 1, (tokens.after_angles(i) or 0) - 1) for i in openers)
    return [[*_parameters(tokens, each)] for each in lists]


def _class_of(tokens: Tokens, function: Function) -> tuple[str, bool]:
    """The name of the class around the declaration, and whether any of those is a template."""
    name, is_templated, opener = "", False, function.start
    while (opener := tokens.parent(opener)) >= 0:
        start = tokens.declaration_start(opener)
        is_templated |= tokens.word(start) == "template"
        first = (tokens.word(start) == "template" and tokens.after_angles(start + 1)) or start
        keys = (i for i in range(first, opener) if tokens.word(i) in ("struct", "class", "union"))
        name = name or next((tokens.word(i + 1) for i in keys), "")
    return name, is_templated


def is_in_template(tokens: Tokens, index: int) -> bool:
    """Whether a token is in a templated function, or in an expansion statement."""
    while index >= 0:
        if tokens.word(tokens.declaration_start(index)) == "template":
            return True
        for each in functions_before(tokens, index):
            types = (tokens.word(i) for p in _own_parameters(tokens, each) for i in p.type)
            if index in (each.body, *each.contracts) and "auto" in types:
                return True
        index = tokens.parent(index)
    return False


def _qualifier(tokens: Tokens, function: Function) -> str:
    """The last name in it."""
    last = function.name.start - 2
    if tokens.word(last + 1) != "::":
        return ""
    if (word := tokens.word(last)) in (">", ">>"):
        last = (tokens.open_angle(last, len(word)) or 0) - 1
    return tokens.word(last)


def signature_of(tokens: Tokens, function: Function) -> object:
    """What two declarations have in common, if they spell their types alike."""
    own = {
        tokens.word(p.name or -1) for head in _template_parameters(tokens, function) for p in head
    }
    owner = _class_of(tokens, function)[0]
    if "friend" in map(tokens.word, range(function.start, function.name.start)):
        owner = ""
    if function.body is not None and not owner:
        owner = _qualifier(tokens, function)
        heads = (i for i in tokens.find(owner) if tokens.word(i - 1) == "namespace")
        owner = "" if next(heads, None) else owner
    elif owner:
        own |= _parameters_of_classes(tokens, function)
    types = tuple(
        tuple("" if w in own else w for w in map(tokens.word, each.type) if w != "const")
        for each in _own_parameters(tokens, function)
    )
    return owner, (*map(tokens.word, function.name), *map(tokens.word, function.qualifiers)), types


def _parameters_of_classes(tokens: Tokens, function: Function) -> set[str]:
    names, opener = set[str](), function.start
    while (opener := tokens.parent(opener)) >= 0:
        around = function._replace(start=tokens.declaration_start(opener))
        heads = _template_parameters(tokens, around)
        names.update(tokens.word(each.name or -1) for head in heads for each in head)
    return names


def definitions_of(tokens: Tokens, declaration: Function) -> Iterator[Function]:
    """Those of a templated function that come later, and do not repeat its contracts."""
    if declaration.body is not None:
        return
    if not (template_heads(tokens, declaration) or _class_of(tokens, declaration)[1]):
        return
    signature = signature_of(tokens, declaration)
    for name in tokens.find(tokens.word(declaration.name.start)):
        rest = tokens.level(name + 1, min(name + 64, len(tokens)))
        stop = next((i for i in rest if i > name + 1 and tokens.word(i - 1) == ")"), name)
        for each in functions_before(tokens, stop) if name > declaration.end else ():
            is_definition = each.body is not None and not each.contracts
            if is_definition and name in each.name[:1] and signature_of(tokens, each) == signature:
                yield each


def call_from(code: Code, definition: Function, name: str, is_template: bool) -> list[Piece]:
    """A statement for its body that calls a function with the same parameters, and never runs."""
    tokens = code.tokens

    def dots(parameter: _Parameter) -> str:
        return "..." * (tokens.word(parameter.type.stop - 1) == "...")

    head = [[], *_template_parameters(tokens, definition)][-1] if is_template else []
    named = [tokens.word(each.name) + dots(each) for each in head if each.name]
    callee = f"{name}<{', '.join(named)}>" if named and len(named) == len(head) else name
    arguments: list[Piece] = []
    for each in _own_parameters(tokens, definition):
        unnamed = code.copy(each.type[: -1 if dots(each) else None])
        of = f"decltype({tokens.word(each.name)})" if each.name else unnamed
        arguments += [", ", "::declcall_expansion_unknown<", of, f">(){dots(each)}"]
    return [f" if (false) {callee}(", *arguments[1:], "); "]
