"""When the output leaves out the call in an operand.

It usually stays, unevaluated, for the compiler to check. But compilers warn even of such a call, as
of a null argument or a format, though the arguments of a site only stand for their types. GCC
takes no pragma within an expression. So a call that may draw a warning gives way to its arguments.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from ...clang.findings import Direct, Indirect
from ...clang.model import Builtin, Function, Pointer, Signature, plain
from ...engine.keys import Hints
from ...syntax.influence import is_in_body
from ...syntax.lexer import code_tokens
from .confirmation.call import RepeatedCall
from .occurrence import Occurrence

if TYPE_CHECKING:
    from .site import DeclcallSite

_SUBSTITUTED = {"requires", "decltype", "noexcept", "sizeof"}
# These are matched against tokens with one blank between them.
_NULL_MACRO = re.compile(r"\b__null\b")
_NULL_OBJECT = re.compile(r"\b(?:nullptr|0)(?: \))+ (?:->|\.) ")
_ZERO = re.compile(r"[(,] 0[uUlL]* [,)]")


def returns_void(site: DeclcallSite) -> bool:
    """To cast such a call to `void` is useless."""
    target = site.selection.searches[0].observation.target
    of = target.function.type if isinstance(target, Direct) else None
    if isinstance(target, Indirect) and isinstance(target.type, Pointer):
        of = target.type.inner if isinstance(target.type.inner, Signature) else None
    return of is not None and plain(of.result) == Builtin("void")


def call_to_omit(site: DeclcallSite) -> RepeatedCall | None:
    """None if the call stays. A deprecated function is to warn once, at the site."""
    functions, first = _functions(site), site.first
    if site.is_in_signature or site.unit.is_for_view or not functions:
        return None
    is_deprecated = any("deprecated" in each.specifiers for each in functions)
    may_warn = any(_may_warn(site, each) for each in functions)
    if site.selection.lookup and site.key:
        is_omitted = may_warn and not is_deprecated and not _must_fail_softly(site)
        return first.repeated_call(site.key.hints) if is_omitted else None
    if not (_names_function(site, functions[0]) if is_deprecated else may_warn):
        return None
    return first.repeated_call(Hints.of(first.text, first.operand, site.observations[0]))


def _names_function(site: DeclcallSite, function: Function) -> bool:
    """Whether the pointer that stands in place has the name of the function, as no thunk does."""
    pointer = site.selection.in_place and site.selection.in_place.expression
    return bool(pointer and pointer.strategy == "cast" and function.name in pointer.text)


def _must_fail_softly(site: DeclcallSite) -> bool:
    """Whether an ill-formed operand may have to be a substitution failure."""
    is_in_function = all(each.surroundings.is_in_function for each in site.observations)
    return not (is_in_function and site.is_evaluated) or may_fail_softly(site, site.first)


def may_fail_softly(site: DeclcallSite, occurrence: Occurrence) -> bool:
    """Whether the site may stand in an immediate context."""
    tokens = site.unit.expanded.tokens
    index = tokens.index_at(occurrence.start)
    is_in_function, opener = is_in_body(tokens, index), tokens.parent(index)
    while opener >= 0:
        before = tokens.partner(opener - 1) if tokens.word(opener - 1) == ")" else opener
        if {tokens.word(opener - 1), tokens.word(before - 1)} & _SUBSTITUTED:
            return True
        opener = tokens.parent(opener)
    return not is_in_function


def _functions(site: DeclcallSite) -> list[Function]:
    targets = dict.fromkeys(each.target for each in site.observations)
    return [each.function for each in targets if isinstance(each, Direct) and each.is_as_written]


def _may_warn(site: DeclcallSite, function: Function) -> bool:
    if "checked" in function.specifiers or function.type.is_variadic:
        return True
    first = site.first
    words = " ".join(token.text for token in code_tokens(first.text, *first.inner))
    has_pointer = any(
        isinstance(each, Pointer) and each.sigil == "*" for each in function.type.parameters
    )
    return bool(
        _NULL_MACRO.search(words)
        or _NULL_OBJECT.search(words)
        or (has_pointer and _ZERO.search(words))
    )
