"""Passes on a file that plainly has nothing to lower, without preprocessing it.

It follows every `#include` of every branch, short of the C++ standard library, and gives up at the
first sign of new syntax, of an error, or of anything that it cannot follow.
"""

from __future__ import annotations

import os
import re

from ..emit.opening import BOM, absolute_spelling, opening, quoted_name
from ..features.registry import CORE, EXTENSIONS
from ..features.suspicion import SMALL_UNIT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    SearchList = tuple[Sequence[str], Sequence[str]]

_INCLUDE = r'(?:#|%:)[ \t]*(?:include(_next)?\b[ \t]*("[^"\n]+"|<[^>\n]+>)?|/\*|import\b)'
_MAX_BYTES = 1 << 20


def read(path: str) -> str | None:
    """The text of a file that has no new keyword."""
    try:
        with open(path, "rb") as file:
            text = file.read(_MAX_BYTES).decode("latin-1")
    except OSError:
        return None
    is_odd = len(text) == _MAX_BYTES or "\0" in text
    code, keywords = _spliced(text), (k for each in (CORE, *EXTENSIONS) for k in each.keywords)
    return None if is_odd or any(keyword in code for keyword in keywords) else text


def pass_on(
    name: str, text: str, cwd: str, search: SearchList, output_dir: str | None
) -> tuple[bytes, tuple[str, ...]] | None:
    """The output, and the files that it depends on. `search` is the quote and the angle list."""
    path = os.path.join(cwd, name)
    quote, angle = ([os.path.join(cwd, folder) for folder in each] for each in search)
    files, pending = {os.path.realpath(path): name}, [(path, text, True)]
    for includer, content, is_project in pending:
        if is_project and _may_fail(content):
            return None
        for match in re.finditer(_INCLUDE, _spliced(content)):
            if not match[2]:
                return None
            is_quoted = match[2][0] == '"'
            folders = [os.path.dirname(includer), *quote, *angle] if is_quoted else angle
            found = _find(match[2], folders)
            if is_project and not found:
                return None
            for header in found if match[1] else found[:1]:
                identity = os.path.realpath(header) if os.pardir in header else header
                if identity not in files and "/include/c++/" not in header:
                    files[identity] = header
                    if (inner := read(header)) is None:
                        return None
                    pending.append((header, inner, is_project and is_quoted))
    own = [content for _, content, is_project in pending if is_project]
    others = [c for name, c, is_project in pending if not (is_project or name.startswith("/usr/"))]
    own += others if sum(map(len, others)) <= SMALL_UNIT else []
    if any(extension.is_suspected(own) for extension in EXTENSIONS):
        return None
    body = _relocated(text, os.path.dirname(path), [*quote, *angle], output_dir)
    if body is None:
        return None
    code = f"{opening(text)}#line 1 {quoted_name(name)}\n{body.removeprefix(BOM)}"
    return code.encode("latin-1"), tuple(files.values())


def _spliced(text: str) -> str:
    return text.replace("\\\r\n", "").replace("\\\n", "")


def _may_fail(text: str) -> bool:
    """Whether the preprocessor may have something to say, which is then ours to report."""
    if "/*" in text[text.rfind("*/") + 1 :] or re.search(r"#\s*error", text):
        return True
    return len(re.findall(r"#\s*if", text)) != len(re.findall(r"#\s*endif", text))


def _find(spelling: str, folders: Sequence[str]) -> list[str]:
    name = os.fsdecode(spelling[1:-1].encode("latin-1"))
    return [path for folder in folders if os.path.isfile(path := os.path.join(folder, name))]


def _relocated(text: str, home: str, folders: list[str], output_dir: str | None) -> str | None:
    """With each quoted include finding from the output's folder what it found from `home`."""
    # A header name in a condition may be for a macro that stands for __has_include.
    if re.search(r'__has_include|include_next|embed\b|#\s*(el)?if\b.*"', _spliced(text)):
        return None
    if not re.search(r'include[ \t]*"', _spliced(text)):
        return text
    from ..syntax.directives import find_directives

    for directive in reversed(find_directives(text)):
        if directive.name == "include" and not directive.body.startswith("<"):
            written = re.match(r'"[^"\\\r\n]+"', directive.body)
            found = _find(written[0], [home, *folders]) if written else None
            if not written or not found or re.search(r'["\r\n]', found[0]):
                return None
            if _find(written[0], [home, output_dir or home]):
                start = directive.body_start
                text = text[:start] + absolute_spelling(found[0]) + text[start + written.end() :]
    return text
