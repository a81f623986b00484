"""The template argument that a user-defined string literal gives its operator: [lex.ext]."""

from __future__ import annotations

from ..syntax.lexer import code_tokens


def string_of(text: str, start: int, end: int) -> str:
    """The string literals between two offsets without their suffix. Empty if more stands there."""
    words = [token.text for token in code_tokens(text, start, end) if token.kind != "directive"]
    words = [word for word in words if word not in ("(", ")")]
    if not words or '"' not in words[0] or not all('"' in w or w.isidentifier() for w in words):
        return ""
    return " ".join(word[: word.rindex('"') + 1] for word in words if '"' in word)
