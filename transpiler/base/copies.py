"""The files that the launcher has the compiler read beside a lowered source."""

from typing import Literal, NamedTuple

Role = Literal["preface", "header", "system header", "forced", "overlay", "resource"]


class Copy(NamedTuple):
    """A file called `name`, which stands for the one that the compiler would call `original`.

    A "forced" header is one that `-include` names. An "overlay" is to be read under the original's
    name. A "resource" has no text: it is the original itself, under an absolute name.
    """

    name: str
    original: str
    role: Role
    text: bytes = b""
