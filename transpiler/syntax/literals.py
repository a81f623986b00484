"""Writes text as a C++ string literal."""

import re

from ..base.paths import from_path


def string_literal(text: str) -> str:
    """A literal that holds exactly these bytes."""
    escaped = re.sub(r'["\\]|(?<=\?)\?', r"\\\g<0>", text)
    return '"' + re.sub(r"[\x00-\x1f\x7f]", lambda c: f"\\{ord(c[0]):03o}", escaped) + '"'


def quoted_name(path: str) -> str:
    """A file name as `#line` takes it."""
    return string_literal(from_path(path))
