"""All that a result rests on: the files that were read, and those that were looked for in vain."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from ..base.resources import resource_dir
from ..cache import stamps
from ..source.expanded import Expanded
from ..source.trace import Inclusion, Trace, to_path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..cache.stamps import Stamp

_INCLUDE = re.compile(r'\n#(include|include_next|import) ("[^"\n]*"|<[^>\n]*>)')
_GAP = r"(?:\s|\\\r?\n|/\*(?s:.*?)\*/)*"
_TEST = re.compile(
    rf"__has_include(?:_next)?\b(?:{_GAP}(?P<call>\(){_GAP}"
    r'(?:(?P<header>"[^"\n]*"|<[^>\n]*>)|(?P<fallback>\w+\s*\)\s*[01]\s))?)?'
)
_TESTING_MACRO = re.compile(r"#define \w+(?P<parameters>\()?")
_CONDITION = re.compile(r"\s*(?:#|%:)\s*(?:el)?if\b")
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
    if not (_follow_tests(trace, search) and _follow_macros(trace, search)):
        return None
    if any(_UNTRACKED.search(inclusion.source.text) for inclusion in expanded.opened):
        return None
    if any(stamps.may_have_vanished(path, started_ns) for path in search.tested):
        return None
    read = [source.path for source in trace.sources.values()]
    evidence = stamps.take({*read, *search.found, *own_files()}, started_ns)
    compiler = stamps.take_or_absent(trace.preprocessed.answer.provenance.places, started_ns)
    if evidence is None or compiler is None:
        return None
    missing = [os.path.join(trace.cwd, folder) for folder in trace.preprocessed.missing_dirs]
    return [*evidence, *compiler, *((path, None) for path in {*missing, *search.absent})]


def _follow_tests(trace: Trace, search: _Search) -> bool:
    """Follows each `__has_include` in the files. False if it is unclear what one asks for."""
    own = {trace.main.source, *(each.source for each in _project_files(trace.main))}
    for source in trace.sources.values():
        for test in _TEST.finditer(source.text):
            if test["header"]:
                known = set(search.absent)
                search.follow(test["header"], source.path, is_exhaustive=True)
                if source in own:
                    search.tested |= search.absent - known
            elif test["call"] and not (test["fallback"] or _is_comment(source.text, test.start())):
                return False
    return True


def _follow_macros(trace: Trace, search: _Search) -> bool:
    """The same for the macros that were in force, those of the command line among them."""
    text = trace.text
    for use in re.finditer(r"__(?:has_include|has_embed|DATE__|TIME__|TIMESTAMP__)", text):
        macro = _TESTING_MACRO.match(text, text.rfind("\n", 0, use.start()) + 1)
        if macro is None or _follows_defined(text, use.start()):
            continue
        test = _TEST.match(text, use.start())
        if test is None or not test["header"] or macro["parameters"]:
            return False
        # The name is not yet a header name here, so its words may be macros too.
        if test["header"][0] == "<" and trace.macros.keys() & re.findall(r"\w+", test["header"]):
            return False
        is_quoted = test["header"][0] == '"'  # Then it matters which file expands the macro.
        for source in trace.sources.values() if is_quoted else [trace.main.source]:
            search.follow(test["header"], source.path, is_exhaustive=True)
    return True


def _project_files(inclusion: Inclusion) -> Iterator[Inclusion]:
    for child in inclusion.children:
        if not child.is_system:
            yield child
            yield from _project_files(child)


def _follows_defined(content: str, offset: int) -> bool:
    return content[max(offset - 80, 0) : offset].rstrip("( \t\\\r\n").endswith("defined")


def _is_comment(content: str, offset: int) -> bool:
    line = content[content.rfind("\n", 0, offset) + 1 : offset]
    if _CONDITION.match(line):  # A header name may hold two slashes, and a comment may have ended.
        line = re.sub(r'"[^"]*"|<[^>\s]*>|/\*.*?\*/', "", line)
    return "//" in line or "/*" in line.rpartition("*/")[2] or line.lstrip().startswith("* ")


class _Search:
    """Retraces the compiler's searches for headers."""

    def __init__(self, trace: Trace) -> None:
        listed = trace.preprocessed
        self._angle = [os.path.join(trace.cwd, folder, "") for folder in listed.angle_dirs]
        self.folders = [os.path.join(trace.cwd, d, "") for d in listed.quote_dirs] + self._angle
        self._done: set[tuple[str, str | None, bool]] = set()
        self.found: set[str] = set()
        self.absent: set[str] = set()
        self.tested: set[str] = set()
        """The absent files that the project's own `__has_include` asked for."""

    def follow(self, spelling: str, includer: str | None, is_exhaustive: bool) -> None:
        is_quoted = spelling[0] == '"'
        home = os.path.join(os.path.dirname(includer), "") if includer and is_quoted else None
        if (spelling, home, is_exhaustive) in self._done:
            return
        self._done.add((spelling, home, is_exhaustive))
        name = to_path(spelling[1:-1])
        for folder in [home or "", *self.folders] if is_quoted else self._angle:
            path = name if name.startswith(os.sep) else folder + name
            if not os.access(path, os.F_OK):
                self.absent.add(path)
            elif not os.path.isdir(path):
                self.found.add(path)
                if not is_exhaustive:
                    return
