"""Passes on a file that plainly has nothing to lower, without preprocessing it.

It follows every `#include` of every branch, short of the C++ standard library, and gives up at the
first sign of new syntax, of an error, or of anything that it cannot follow.
"""

from __future__ import annotations

import os
import re

from ..base.workspace import WORKSPACE
from ..emit.header_names import HeaderNames, is_header, is_spellable
from ..emit.opening import BOM, opening
from ..features.registry import CORE, EXTENSIONS
from ..features.suspicion import SMALL_UNIT
from ..syntax.literals import quoted_name
from ..syntax.quick_scan import may_fail, may_look_for_files, possible_includes, spliced
from ..toolchain.header_search import HeaderSearch, find_beside

_MAX_BYTES = 1 << 20


def read(path: str) -> str | None:
    """The text of a file that has no new keyword."""
    try:
        text = WORKSPACE.read(path, _MAX_BYTES).decode("latin-1")
    except OSError:
        return None
    is_odd = len(text) == _MAX_BYTES or "\0" in text
    code, keywords = spliced(text), (k for each in (CORE, *EXTENSIONS) for k in each.keywords)
    return None if is_odd or any(keyword in code for keyword in keywords) else text


def pass_on(
    name: str, text: str, cwd: str, search: HeaderSearch, output_dir: str | None
) -> tuple[bytes, tuple[str, ...]] | None:
    """The output, and the files that it depends on."""
    path = os.path.join(cwd, name)
    files, pending = {os.path.realpath(path): name}, [(path, text, True)]
    for includer, content, is_project in pending:
        if is_project and may_fail(content):
            return None
        for match in possible_includes(content):
            if not match["header"]:
                return None
            is_quoted = match["header"][0] == '"'
            found = search.find(match["header"], os.path.dirname(includer))
            if is_project and not found:
                return None
            for header in found if match["next"] else found[:1]:
                identity = os.path.realpath(header) if os.pardir in header else header
                if identity not in files and "/include/c++/" not in header:
                    files[identity] = header
                    if (inner := read(header)) is None:
                        return None
                    pending.append((header, inner, is_project and is_quoted))
    own = [content for _, content, is_project in pending if is_project]
    others = [c for name, c, is_project in pending if not (is_project or name.startswith("/usr/"))]
    own += others if sum(map(len, others)) <= SMALL_UNIT else []
    # Such a header must know where the search found it, and a header may be inlined elsewhere too.
    if any("include_next" in each for each in own) or (is_header(name) and "once" in text):
        return None
    if any(extension.is_suspected(own) for extension in EXTENSIONS):
        return None
    names = HeaderNames(path, output_dir, cwd, search)
    body = _relocated(text, os.path.dirname(path), search, output_dir, names)
    if body is None:
        return None
    code = (
        f"{opening(text)}{names.definitions}#line 1 {quoted_name(name)}\n{body.removeprefix(BOM)}"
    )
    return code.encode("latin-1"), tuple(files.values())


def _relocated(
    text: str, home: str, search: HeaderSearch, output_dir: str | None, names: HeaderNames
) -> str | None:
    """With each quoted include finding from the output's folder what it found from `home`."""
    if may_look_for_files(text):
        return None
    if not re.search(r'include[ \t]*"', spliced(text)):
        return text
    from ..syntax.directives import find_directives

    for directive in reversed(find_directives(text)):
        if directive.name == "include" and not directive.body.startswith("<"):
            written = re.match(r'"[^"\\\r\n]+"', directive.body)
            found = search.find(written[0], home) if written else None
            if not written or not found or not is_spellable(found[0]):
                return None
            if find_beside(written[0], home, output_dir):
                start = directive.body_start
                text = text[:start] + names.spelling(found[0]) + text[start + written.end() :]
    return text
