"""All that a result rests on: the files that were read, and those that were looked for in vain."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from ..resources import resource_dir
from ..unit.expanded import Expanded
from ..unit.trace import Trace, to_path
from . import stamps

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .stamps import Stamp

_INCLUDE = re.compile(r'\n#(include|include_next|import) ("[^"\n]*"|<[^>\n]*>)')
_TEST = re.compile(r'__has_include(_next)?\s*\(\s*(?:("[^"\n]*"|<[^>\n]*>)|\w+\s*\)\s*[01]\s)?')
_UNTRACKED = re.compile(r"__(?:DATE|TIME|TIMESTAMP)__|__has_embed|#\s*embed")


def own_files() -> Iterator[str]:
    """An edited checkout is another version of the tool."""
    package = os.path.dirname(os.path.dirname(__file__))
    for root in {package, resource_dir("templates"), resource_dir("runtime_headers")}:
        for folder, inner, names in os.walk(root):
            inner[:] = [name for name in inner if name != "__pycache__"]
            yield from (os.path.join(folder, name) for name in names)


def gather(expanded: Expanded, started_ns: int) -> list[Stamp] | None:
    """None if the result depends on something that no stamp can follow."""
    trace = expanded.trace
    search = _Search(trace)
    for match in _INCLUDE.finditer(trace.text):
        folder = trace.inclusion_at(match.start() + 1).source.path if match[2][0] == '"' else None
        search.follow(match[2], folder, is_exhaustive=match[1] == "include_next")
    for child in trace.main.children:  # One that -include names has no directive.
        for folder in search.folders:
            if child.source.path.startswith(folder):
                search.follow(
                    f'"{child.source.path.removeprefix(folder)}"', trace.cwd + os.sep, False
                )
    for source in trace.sources.values():
        for test in _TEST.finditer(source.text):
            if test[2]:
                search.follow(test[2], source.path, is_exhaustive=True)
            elif test[0].rstrip().endswith("(") and not _is_comment(source.text, test.start()):
                return None
    if any(_UNTRACKED.search(inclusion.source.text) for inclusion in expanded.opened):
        return None
    read = [source.path for source in trace.sources.values()]
    files = {*read, *search.found, *trace.preprocessed.programs, *own_files()}
    evidence = stamps.take(files, started_ns)
    missing = [os.path.join(trace.cwd, folder) for folder in trace.preprocessed.missing_dirs]
    return evidence and [*evidence, *((path, None) for path in {*missing, *search.absent})]


def _is_comment(content: str, offset: int) -> bool:
    line = content[content.rfind("\n", 0, offset) + 1 : offset]
    return "//" in line or line.lstrip().startswith(("/*", "* "))


class _Search:
    """Retraces the compiler's searches for headers."""

    def __init__(self, trace: Trace) -> None:
        listed = trace.preprocessed
        self._angle = [os.path.join(trace.cwd, folder, "") for folder in listed.angle_dirs]
        self.folders = [os.path.join(trace.cwd, d, "") for d in listed.quote_dirs] + self._angle
        self._done: set[tuple[str, str | None, bool]] = set()
        self.found: set[str] = set()
        self.absent: set[str] = set()

    def follow(self, spelling: str, includer: str | None, is_exhaustive: bool) -> None:
        home = includer and os.path.join(os.path.dirname(includer), "")
        if (spelling, home, is_exhaustive) in self._done:
            return
        self._done.add((spelling, home, is_exhaustive))
        name = to_path(spelling[1:-1])
        for folder in [home or "", *self.folders] if spelling[0] == '"' else self._angle:
            path = name if name.startswith(os.sep) else folder + name
            if not os.access(path, os.F_OK):
                self.absent.add(path)
            elif not os.path.isdir(path):
                self.found.add(path)
                if not is_exhaustive:
                    return
