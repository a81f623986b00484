"""Looks for directives in source text at less cost than `directives.py`, which is slow to load.

Comments and literals are not skipped, so these scans may find what is not there.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

HEADER_NAME = r'"[^"\n]*"|<[^>\n]*>'
_INCLUDE = (
    r"(?:#|%:)[ \t]*"
    r'(?:include(?P<next>_next)?\b[ \t]*(?P<header>"[^"\n]+"|<[^>\n]+>)?|/\*|import\b)'
)


def spliced(text: str) -> str:
    return text.replace("\\\r\n", "").replace("\\\n", "")


def possible_includes(text: str) -> Iterator[re.Match[str]]:
    """The group `header` is None where it is unclear what the directive includes."""
    return re.finditer(_INCLUDE, spliced(text))


def may_include(text: str, file_name: str) -> bool:
    """Whether an `#include` names a file that is called so, in whichever folder."""
    return bool(re.search(rf'include[ \t]*["<](.{{,255}}/)?{re.escape(file_name)}[">]', text))


def may_fail(text: str) -> bool:
    """Whether the preprocessor may report an error."""
    if "/*" in text[text.rfind("*/") + 1 :] or re.search(r"#\s*error", text):
        return True
    return len(re.findall(r"#\s*if", text)) != len(re.findall(r"#\s*endif", text))


def may_look_for_files(text: str) -> bool:
    """Whether anything but a plain `#include` may depend on the folder that holds the text."""
    # A header name in a condition may be for a macro that stands for __has_include.
    return bool(re.search(r'__has_include|include_next|embed\b|#\s*(el)?if\b.*"', spliced(text)))
