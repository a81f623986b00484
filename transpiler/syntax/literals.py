"""Writes text as a C++ string literal."""

import re


def string_literal(text: str) -> str:
    """A literal that holds exactly these bytes."""
    escaped = re.sub(r'["\\]|(?<=\?)\?', r"\\\g<0>", text)
    return '"' + re.sub(r"[\x00-\x1f\x7f]", lambda c: f"\\{ord(c[0]):03o}", escaped) + '"'
