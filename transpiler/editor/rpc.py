"""The framing of the language server protocol.

Messages stay plain JSON. A typed model would drop what it does not know, and most of what clangd
adds to the protocol must pass through untouched.
"""

from __future__ import annotations

import json
import threading
from collections.abc import Callable
from typing import IO, Any

Json = Any
CANCELLED, CONTENT_MODIFIED, REQUEST_FAILED = -32800, -32801, -32803


def listen(stream: IO[bytes], receive: Callable[[Json | None], None]) -> None:
    """Calls `receive` from another thread with each message, and with None at the end."""

    def run() -> None:
        try:
            while (length := _content_length(stream)) is not None:
                try:
                    message = json.loads(stream.read(length).decode(errors="replace"))
                except ValueError:
                    continue
                if isinstance(message, dict):
                    receive(message)
        finally:
            receive(None)

    threading.Thread(target=run, daemon=True).start()


def _content_length(stream: IO[bytes]) -> int | None:
    length = None
    for line in stream:
        name, _, value = line.partition(b":")
        if name.lower() == b"content-length" and value.strip().isdigit():
            length = int(value)
        elif not line.strip() and length is not None:
            return length
    return None


def send(stream: IO[bytes], message: Json) -> None:
    """A stream that has closed is for its reader to notice."""
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    try:
        stream.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        stream.flush()
    except (OSError, ValueError):
        return


def failure(request: Json, code: int, text: str) -> Json:
    return {"id": request["id"], "error": {"code": code, "message": text}}
