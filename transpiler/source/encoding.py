"""The encoding that `-finput-charset` names. GCC converts to UTF-8 before it does anything else.

So do we, since in Shift-JIS, Big5 and GBK the second byte of a character may look like a backslash.
"""

from __future__ import annotations

import codecs
from collections.abc import Sequence

from ..toolchain.differences import text_codec
from ..toolchain.options import Option, last_value

_ESCAPE = "declcall-universal-character-name"
_ESCAPED_BYTES = range(0xDC80, 0xDD00)


class Encoding:
    def __init__(self, options: Sequence[Option] = ()) -> None:
        """`options` are those of the compiler's front end."""
        name = last_value([option.name for option in options], "-finput-charset=")
        codec = text_codec(name) if name else None
        self.codec = None if codec == "utf-8" else codec

    def decoded(self, data: bytes) -> str:
        """As all text in the package: the bytes of UTF-8, read as Latin-1."""
        if self.codec:
            data = data.decode(self.codec, "surrogateescape").encode("utf-8", "surrogateescape")
        return data.decode("latin-1")

    def encoded(self, text: str) -> bytes:
        data = text.encode("latin-1")
        if self.codec is None:
            return data
        codecs.register_error(_ESCAPE, _escape)
        return data.decode("utf-8", "surrogateescape").encode(self.codec, _ESCAPE)


def _escape(error: UnicodeError) -> tuple[bytes | str, int]:
    """A byte that was no character goes back as it came."""
    assert isinstance(error, UnicodeEncodeError)
    code = ord(error.object[error.start])
    return bytes([code & 0xFF]) if code in _ESCAPED_BYTES else f"\\U{code:08x}", error.start + 1
