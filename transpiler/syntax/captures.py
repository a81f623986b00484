"""What a lambda's introducer captures."""

from __future__ import annotations

import re

from .brackets import SyntaxProblem, read_group
from .lexer import code_tokens

_INITIALIZER = re.compile(r" (?:=|\(\)|\{\}).*")


def captures_by_copy(text: str, lambda_start: int, name: str) -> bool:
    tokens = code_tokens(text, lambda_start)
    opener = next(tokens)
    try:
        items = read_group(opener, tokens).items if opener.text == "[" else []
    except SyntaxProblem:
        return False
    listed = " ".join(item.text for item in items if item.text != "...").split(" , ")
    captures = [_INITIALIZER.sub("", each) for each in listed]
    return name in captures or (captures[0] == "=" and f"& {name}" not in captures)
