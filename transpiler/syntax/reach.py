"""Finds, by name, the declarations through which code could instantiate a template with a site.

It errs on the side of too much. A declaration *leads* to a site if it holds one, or mentions a name
that leads to one. Then so do the names that it declares, unless it is a plain function and only its
body leads there: no call of such a function instantiates anything in that body.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from .outline import Extent
from .tokens import OPERAND_KEYWORDS, TYPE_KEYWORDS

WORD = r"[\w\\]+"
KEYWORDS = (
    OPERAND_KEYWORDS
    | TYPE_KEYWORDS
    | {"struct", "class", "union", "enum", "template", "typename", "using", "typedef", "namespace"}
    | {"static", "extern", "inline", "constexpr", "consteval", "constinit", "thread_local"}
    | {"noexcept", "decltype", "final", "override", "static_assert", "explicit", "try", "catch"}
    | {"concept", "friend", "virtual", "mutable", "new", "true", "false", "nullptr", "this"}
)
# The language and the standard library call these by argument-dependent lookup, unseen.
_UNSEEN_NAMES = """
    operator swap begin end rbegin rend size data empty get iter_move iter_swap make_error_code
    make_error_condition strong_order weak_order partial_order from_stream to_stream tag_invoke
    submdspan_mapping abs acos asin atan atan2 cos cosh exp log log10 pow sin sinh sqrt tan tanh
"""
FOUND_UNSEEN = frozenset(_UNSEEN_NAMES.split())
_NOT_PLAIN = r"\b(?:template|auto|constexpr|consteval)\b"
_TEMPLATE_HEAD = r"\btemplate\s*<([^<>]*)>"
_NESTED_DECLARATOR = (
    rf"\((?:[\w\s:<>,]*::)?[\s*&(]*[*&](?:const\b|[\s*&(])*({WORD})|\(\s*({WORD})\s*\)\s*[(\[]"
)


def is_plain_function(text: str, extent: Extent) -> bool:
    """Whether it defines a function whose body gives no type and no constant to other code."""
    return extent.body is not None and not re.search(_NOT_PLAIN, text[extent.start : extent.body])


def names_that_lead_to(
    text: str, extents: Sequence[Extent], sites: Iterable[int]
) -> set[str] | None:
    """None if code could get to a site without a name for it, as through an operator."""
    starts = [extent.start for extent in extents]
    names: set[str] = set()
    pending = {
        index
        for site in sites
        if (index := bisect_right(starts, site) - 1) >= 0
        and site < _end_of_interface(text, extents[index])
    }
    users, done = _users(text, extents) if pending else {}, set[int]()
    while pending:
        index = pending.pop()
        done.add(index)
        declared = _declared_names(text, extents[index])
        if declared is None:
            return None
        for name in declared - names:
            pending.update(each for each in users.get(name, ()) if each not in done)
        names |= declared
    return names


def injected_friends(text: str, extents: Sequence[Extent]) -> Iterator[int]:
    """The offsets of the friends that a template defines for other code to find, or to miss.

    Any instantiation of it may so change the result of a call, and counts like that of a site.
    """
    starts = [extent.start for extent in extents]
    for friend in re.finditer(r"friend\b(?<!\wfriend)[^;{]*\{", text):
        extent = extents[max(bisect_right(starts, friend.start()) - 1, 0)]
        names = unrelated_friends(friend[0], set()) - FOUND_UNSEEN
        if names and re.search(_NOT_PLAIN, friend[0]):
            ahead = text[extent.start : friend.start()]
            if "template" in ahead and names & unrelated_friends(friend[0], _class_at_end(ahead)):
                yield friend.start()


def _class_at_end(code: str) -> set[str]:
    """The name of the innermost class that is open, if that can be told."""
    depth = 0
    for brace in reversed(list(re.finditer("[{}]", code))):
        depth += 1 if brace[0] == "}" else -1
        if depth < 0:
            head = code[max(map(code[: brace.start()].rfind, ";{}")) + 1 : brace.start()]
            return set(re.findall(rf"\b(?:struct|class)\s+({WORD})", head)[-1:])
    return set()


def _end_of_interface(text: str, extent: Extent) -> int:
    return (extent.body or 0) if is_plain_function(text, extent) else extent.end


def _users(text: str, extents: Sequence[Extent]) -> dict[str, list[int]]:
    users: defaultdict[str, list[int]] = defaultdict(list)
    words = re.compile(WORD).findall
    for index, extent in enumerate(extents):
        for name in set(words(text, extent.start, _end_of_interface(text, extent))):
            users[name].append(index)
    return users


def unrelated_friends(definition: str, own_names: set[str]) -> set[str]:
    """The friend functions that a call can reach with no argument of the class's own type."""
    found = set()
    for friend in re.finditer(r"\bfriend\b([^;{]*)", definition):
        declarators = re.findall(rf"(operator|{WORD})[^\w(]*\(([^()]*)", friend[1])
        if "operator" in re.findall(WORD, friend[1]):
            declarators = [("operator", friend[1].partition("operator")[2].partition("(")[2])]
        for name, parameters in declarators:
            if own_names.isdisjoint(re.findall(WORD, parameters)):
                found.add(name)
    return found


def _is_class(text: str, name: str) -> bool:
    return bool(
        re.search(rf"(?:struct|class|union)\s+{re.escape(name)}\s*(?:final\s*)?[:{{]", text)
    )


def _without_initializers(head: str) -> str:
    """And without base clauses. Within a list of template arguments, `=` and `:` start neither."""
    head = re.sub("[<>=!]=", " ", head)
    for sign in re.finditer(r"=|(?<!:):(?!:)", head):
        before = head[: sign.start()]
        if before.count("<") <= before.count(">"):
            return before + re.sub(r"=[^,]*|(?<!:):(?!:)[^{]*", " ", head[sign.start() :])
    return head


def _declared_names(text: str, extent: Extent) -> set[str] | None:
    """Those outside of brackets and initializers, and so also some names of types."""
    head = extent.head
    if any(re.search(r"\bstd\b", block) for block in extent.blocks):
        return None
    if re.search(
        r"\b(?:struct|class)\s*(?:::\s*)?std\s*::|\bstd\s*::\s*\w+\s*(?:<.*>\s*)?(?:\(\)|=|::.*\(\))",
        head,
    ):
        return None
    parameters: set[str] = set()
    while match := re.search(_TEMPLATE_HEAD, head):
        last_words = re.findall(rf"({WORD})\s*(?:=[^,]*)?(?:,|\Z)", match[1])
        parameters.update(last_words)
        head = head[: match.start()] + head[match.end() :]
    # A member operator is reached through its class, whose name is among the words.
    member = re.search(rf"(?:>|(?<![\w\\])({WORD}+))\s*(::\s*operator\b[^(]*)", head)
    if member and (not member[1] or _is_class(text, member[1])):
        head = head.replace(member[2], " ")
    if re.search(r"\boperator\b", head):
        return None
    # Where a template head is left, its `=` starts no initializer.
    if not re.search(r"\btemplate\s*<", head):
        head = _without_initializers(head)
    head = re.sub(rf"\bstd(?:\s*::\s*{WORD})+", " ", head)
    names = set(re.findall(WORD, head))
    if "{}" not in extent.head.partition("()")[0]:
        outside = text[extent.start : extent.body or extent.end]
        names.update("".join(each) for each in re.findall(_NESTED_DECLARATOR, outside))
    names |= unrelated_friends(text[extent.start : extent.end], names - KEYWORDS - parameters)
    if not names.isdisjoint(FOUND_UNSEEN):
        return None
    names = {name for name in names - KEYWORDS - parameters if not name[0].isdigit()}
    is_assertion = re.match(r"\s*(?:static_assert\b|consteval\s*\{)", extent.head)
    # An unnamed union or enumeration declares what is inside its braces.
    return names if names or is_assertion else None
