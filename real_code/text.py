"""The little lexing that copying an operand takes. Text is Latin-1, so offsets count bytes."""

import re
from pathlib import Path

_TOKEN = re.compile(
    r"""(?P<comment> //[^\n]* | /\*.*?\*/ )
      | (?:u8|[uUL])?R"(?P<delimiter>[^(\s]*)\(.*?\)(?P=delimiter)"
      | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*' | \d[\w.']* | \w+
      | (?P<space> \s+ ) | -> | .""",
    re.VERBOSE | re.DOTALL,
)


def read(path: str) -> str:
    return Path(path).read_bytes().decode("latin-1")


def tokens(text: str, start: int, end: int) -> list[tuple[int, str]]:
    """Returns the offset and the spelling of each token in the range."""
    found = _TOKEN.finditer(text, start, end)
    return [(m.start(), m[0]) for m in found if not (m["comment"] or m["space"])]


def one_line(text: str) -> str | None:
    """Returns the same tokens on one line, unless a directive or a literal needs its new-line."""
    parts = [" " if m["comment"] or m["space"] else m[0] for m in _TOKEN.finditer(text)]
    if any(part in ("#", "\\") or "\n" in part for part in parts):
        return None
    return "".join(parts)


def argument_list(text: str, start: int, end: int) -> int | None:
    """Returns the offset of the parenthesis whose partner ends the range."""
    depth = 0
    for offset, token in reversed(tokens(text, start, end)):
        depth += (token == ")") - (token == "(")
        if depth == 0:
            return offset if token == "(" else None
    return None
