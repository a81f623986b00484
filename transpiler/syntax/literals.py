"""The spelling of literals, for code that need not wait for the lexer to load."""

import re

from ..base.paths import from_path

SPLICE = r"\\[ \t]*(?:\r\n?|\n)"
WORD_CHARACTER = r"[0-9A-Za-z_$\x80-\xff]"
RAW_STRING = r'R"(?P<delimiter>[^\s()\\]{0,16})\((?s:.*?)\)(?P=delimiter)"'
QUOTED = r""""(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)+'"""
# What a scan for anything else must step over. Only a number with a separator can hide a quote.
LITERAL = rf"{RAW_STRING}|{QUOTED}|(?<!{WORD_CHARACTER})[0-9][0-9a-fA-FxX.]*(?:'[0-9a-zA-Z.]+)+"


def string_literal(text: str) -> str:
    """A literal that holds exactly these bytes."""
    escaped = re.sub(r'["\\]|(?<=\?)\?', r"\\\g<0>", text)
    return '"' + re.sub(r"[\x00-\x1f\x7f]", lambda c: f"\\{ord(c[0]):03o}", escaped) + '"'


def quoted_name(path: str) -> str:
    """A file name as `#line` takes it."""
    return string_literal(from_path(path))
