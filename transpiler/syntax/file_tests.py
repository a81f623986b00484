"""Finds where source text asks about a file: `__has_include`, `__has_embed` and `#embed`."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .directives import Directive
from .lexer import IDENTIFIER, lex
from .quick_scan import HEADER_NAME

_GAP = r"(?:\s|\\\r?\n|/\*(?s:.*?)\*/)*"
# Any mention of the name. A `fallback` is a definition for a compiler that lacks the operator.
HAS_INCLUDE = re.compile(
    rf"__has_include(?:_next)?\b(?:{_GAP}(?P<call>\(){_GAP}"
    rf"(?:(?P<header>{HEADER_NAME})|(?P<fallback>\w+\s*\)\s*[01]\s))?)?"
)
# A whole test, which can be replaced by its answer.
WHOLE_TEST = re.compile(rf"__has_include(?P<next>_next)?\s*\(\s*(?P<header>{HEADER_NAME})\s*\)")
STRING_OR_MACRO = re.compile(rf'"[^"\n]*"|{IDENTIFIER}')
_FILE_TEST = re.compile(r"__has_(?:embed|include)\s*\(\s*")
_CONDITION = re.compile(r"\s*(?:#|%:)\s*(?:el)?if\b")


def file_names(text: str, directive: Directive) -> Iterator[re.Match[str]]:
    """The tokens that may stand for a file's name, but for those in a `WHOLE_TEST`.

    A string in a condition can only be a file's name, whichever macro it is passed to.
    """
    starts = {test.end() for test in _FILE_TEST.finditer(text, directive.start, directive.end)}
    if directive.name == "embed":
        starts.add(directive.body_start)
    elif directive.name in ("if", "elif"):
        strings = (token for token in lex(directive.body) if token.text.startswith('"'))
        starts.update(directive.body_start + token.start for token in strings)
    answered = WHOLE_TEST.finditer(text, directive.start, directive.end) if starts else ()
    for start in sorted(starts - {test.start("header") for test in answered}):
        if written := STRING_OR_MACRO.match(text, start, directive.end):
            yield written


def follows_defined(text: str, offset: int) -> bool:
    return text[max(offset - 80, 0) : offset].rstrip("( \t\\\r\n").endswith("defined")


def is_in_comment(text: str, offset: int) -> bool:
    line = text[text.rfind("\n", 0, offset) + 1 : offset]
    if _CONDITION.match(line):  # A header name may hold two slashes, and a comment may have ended.
        line = re.sub(r'"[^"]*"|<[^>\s]*>|/\*.*?\*/', "", line)
    return "//" in line or "/*" in line.rpartition("*/")[2] or line.lstrip().startswith("* ")
