"""Finds the preprocessing directives of a source file without lexing the rest."""

from __future__ import annotations

import re
from typing import NamedTuple

from .literals import LITERAL, QUOTED, SPLICE

_BLOCK_COMMENT = r"/\*(?s:.*?)(?:\*/|\Z)"
_LINE_COMMENT = rf"//(?:{SPLICE}|[^\r\n])*"
_SPLICED_STRING = rf'"(?:(?>{SPLICE}|\\.|[^"\\\r\n]))*"'
_HEADER_NAME = r"<[^>\r\n]*>"
_GAP = rf"(?:[ \t\f\v]|{SPLICE}|(?>{_BLOCK_COMMENT}))*"
_SCAN = re.compile(
    rf"(?:(?<![^\r\n])|\A\xef\xbb\xbf){_GAP}(?P<hash>\#|%:){_GAP}"
    rf"(?P<name>(?P<include>include(?:_next)?\b|import\b)|(?:\w|{SPLICE})*){_GAP}"
    rf"(?P<body>(?(include)(?:{_HEADER_NAME})?)"
    rf"(?:{SPLICE}|{_BLOCK_COMMENT}|{_LINE_COMMENT}|{_SPLICED_STRING}|{QUOTED}|[^\r\n])*)"
    rf"|{_BLOCK_COMMENT}|{_LINE_COMMENT}|{LITERAL}|{_SPLICED_STRING}"
    rf"|{SPLICE}{_GAP}(?:\#|%:)?"  # A continued line of code is no directive.
)


class Directive(NamedTuple):
    """From the `#` up to the line break that ends it. The body starts after the name."""

    name: str
    body: str
    start: int
    end: int

    @property
    def body_start(self) -> int:
        return self.end - len(self.body)

    @property
    def is_include(self) -> bool:
        return self.name in ("include", "include_next", "import")

    @property
    def is_pragma_once(self) -> bool:
        return self.name == "pragma" and bool(re.match(r"once\b", self.body))

    @property
    def is_pragma_system_header(self) -> bool:
        return bool(re.match(r"(GCC|clang)\s+system_header", self.body))


def find_directives(text: str) -> list[Directive]:
    return [
        Directive(
            re.sub(SPLICE, "", match["name"]), match["body"], match.start("hash"), match.end()
        )
        for match in _SCAN.finditer(text)
        if match["hash"]
    ]
