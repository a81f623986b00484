"""A lossless lexer for preprocessing tokens.

Text is bytes decoded as Latin-1 throughout the package, so that an offset counts bytes and any
encoding survives the round trip.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from .literals import LITERAL as LITERAL
from .literals import QUOTED as QUOTED
from .literals import RAW_STRING as RAW_STRING
from .literals import SPLICE
from .literals import WORD_CHARACTER as WORD_CHARACTER
from .literals import string_literal as string_literal

COMMENT = r"//[^\r\n]*|/\*(?s:.*?)(?:\*/|\Z)"
IDENTIFIER = rf"(?![0-9])(?:{WORD_CHARACTER}|\\u[0-9a-fA-F]{{4}}|\\U[0-9a-fA-F]{{8}})+"
NUMBER = rf"\.?[0-9](?:[eEpP][+-]|'?{WORD_CHARACTER}|\.)*"

_PUNCTUATOR = (
    r"%:%:|\.\.\.|<=>|<<=|>>=|->\*|\#\#|::|\.\*|->|\+\+|--|<<|>>|&&|\|\||[-+*/%^&|=!<>]="
    r"|<:(?!:[^:>])|:>|<%|%>|%:|[-+*/%^&|~!=<>?:;,.#(){}\[\]]"
)
_TOKEN = re.compile(
    r"(?P<space>[ \t\f\v]+|\A\xef\xbb\xbf)|(?P<newline>\r\n?|\n)"
    rf"|(?P<literal>(?:u8|[uUL])?(?:{RAW_STRING}|{QUOTED})(?:{IDENTIFIER})?|{NUMBER})"
    rf"|(?P<identifier>{IDENTIFIER})|(?P<comment>{COMMENT})"
    rf"|(?P<punctuator>{_PUNCTUATOR})|(?P<other>(?s:.))"
)
_SPLICE = re.compile(SPLICE)
_RAW_LITERAL = re.compile(r'(\w*)R"([^(]*)\((.*)\)\2"([^"]*)', re.DOTALL)
_DIGRAPHS = {"<:": "[", ":>": "]", "<%": "{", "%>": "}", "%:": "#", "%:%:": "##"}
_TRIVIA = frozenset({"space", "newline", "comment"})


class Token(NamedTuple):
    """`text` has no line splices and no digraphs; `start` and `end` span what was written."""

    kind: str
    text: str
    start: int
    end: int


def lex(text: str) -> Iterator[Token]:
    """Every token, white space and comments too. Their spans tile the text."""
    joints: list[int] = []
    removed = [0]
    for splice in _SPLICE.finditer(text):
        joints.append(splice.start() - removed[-1])
        removed.append(removed[-1] + len(splice[0]))
    start = 0
    for match in _TOKEN.finditer(_SPLICE.sub("", text) if joints else text):
        end = match.end() + removed[bisect_right(joints, match.end())]
        yield Token(match.lastgroup or "other", _DIGRAPHS.get(match[0], match[0]), start, end)
        start = end
    if start < len(text):
        yield Token("space", "", start, len(text))


def code_tokens(text: str, start: int = 0, end: int | None = None) -> Iterator[Token]:
    """The tokens of preprocessed text, lazily. A directive line is one token of that kind."""
    end = len(text) if end is None else min(end, len(text))
    while start < end:
        for match in _TOKEN.finditer(text, start, end):
            kind = match.lastgroup or "other"
            if kind in _TRIVIA:
                continue
            begin, start = match.span()
            if match[0] == "#" and (begin == 0 or text[begin - 1] == "\n"):
                start = text.find("\n", begin, end) % (end + 1)
                yield Token("directive", text[begin:start], begin, start)
                break
            yield Token(kind, _DIGRAPHS.get(match[0], match[0]), begin, start)
        else:
            return


def one_line(text: str) -> str:
    """Preprocessed text on a single line: pragmas become `_Pragma`, long raw strings plain."""
    if "\n" not in text and not text.startswith("#"):
        return text
    parts = []
    last = 0
    for token in code_tokens(text):
        parts.append(" " if token.start > last else "")
        if "\n" in token.text and (raw := _RAW_LITERAL.fullmatch(token.text)):
            parts.append(raw[1] + string_literal(raw[3].replace("\r\n", "\n")) + raw[4])
        elif token.kind != "directive":
            parts.append(text[token.start : token.end])
        elif token.text.startswith("#pragma"):
            # The operator undoes only these two escapes.
            pragma = re.sub(r'["\\]', r"\\\g<0>", token.text[7:].strip(" \t\r"))
            parts.append(f'_Pragma("{pragma}")')
        last = token.end
    return "".join(parts) + (" " if last < len(text) else "")


def readable(text: str) -> str:
    """Latin-1 text as a person reads it, taking the bytes for UTF-8."""
    return text.encode("latin-1").decode("utf-8", "replace")
