"""Finds the calls of a library that can be wrapped in every instantiation that libclang shows."""

import functools
import os
import re
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from clang import cindex
from clang.cindex import Cursor, CursorKind, TranslationUnit

from . import text
from .rules import Shape, Unfit, callee_of, shape_of
from .sites import Callee, SetupError, Site, Survey
from .walk import Call, Walk, is_dependent, template_of

_PRIVATE_FOLDER = re.compile(r".*/(gcc/[^/]+|clang)/\d[^/]*/include")
_IMPLICIT = (CursorKind.CONSTRUCTOR, CursorKind.CONVERSION_FUNCTION)
_real_path = functools.cache(os.path.realpath)


@dataclass
class _Seen:
    """What the instantiations of one written call have shown."""

    shapes: set[Shape] = field(default_factory=set)
    callees: set[Callee] = field(default_factory=set)
    reason: str | None = None
    in_template: bool = False
    dependent: bool = False


def survey(program: Path, library: Path, flags: Sequence[str], compiler: str) -> Survey:
    sys.setrecursionlimit(20_000)
    unit = _parse(program, [*flags, *_search_path(compiler)])
    finder = _Finder(unit, f"{library.resolve()}{os.sep}")
    walk = Walk(unit, lambda cursor: _file(cursor).startswith((finder.root, str(program))))
    for call in walk.calls():
        finder.note(call)
    return finder.result()


class _Finder:
    def __init__(self, unit: TranslationUnit, root: str) -> None:
        self.root = root
        self._read = functools.cache(text.read)
        self._seen: dict[tuple[str, int, int], _Seen] = defaultdict(_Seen)
        self._in_macro: dict[str, set[int]] = defaultdict(set)
        for child in unit.cursor.get_children():
            if child.kind == CursorKind.MACRO_INSTANTIATION and _file(child).startswith(root):
                extent = child.extent
                self._in_macro[_file(child)].update(range(extent.start.offset, extent.end.offset))

    def note(self, call: Call) -> None:
        cursor = call.cursor
        file, function = _file(cursor), callee_of(cursor)
        if not file.startswith(self.root):
            return
        # An implicit call may have the extent of the written call that is its operand.
        if function is not None and (function.kind in _IMPLICIT or cursor.spelling == "operator->"):
            return
        start, end = cursor.extent.start.offset, cursor.extent.end.offset
        seen = self._seen[file, start, end]
        if call.context.pattern:
            seen.in_template = True
            seen.dependent |= is_dependent(cursor)
            return
        if seen.reason:
            return
        try:
            if {start, end - 1, cursor.location.offset} & self._in_macro[file] or end <= start:
                raise Unfit("in a macro")
            if call.holds_statements:
                raise Unfit("holds a lambda or a statement expression")
            seen.shapes.add(shape_of(cursor, self._read(file), call.context.this_class))
            if self._is_immediate(function):
                raise Unfit("immediate function")
            seen.callees.add(_callee(function))
        except Unfit as unfit:
            seen.reason = str(unfit)

    def _is_immediate(self, function: Cursor) -> bool:
        file = _file(function)
        before = slice(function.extent.start.offset, function.location.offset)
        return bool(file) and "consteval" in self._read(file)[before].lower()

    def result(self) -> Survey:
        sites: list[Site] = []
        left: Counter[str] = Counter()
        replaced: dict[str, set[int]] = defaultdict(set)
        for (file, start, end), seen in sorted(self._seen.items()):
            source = self._read(file)
            operand = text.one_line(source[start:end])
            if seen.reason or not seen.shapes:
                left[seen.reason or "no instantiation seen"] += 1
            elif len(seen.shapes) > 1:
                left["kind differs between instantiations"] += 1
            elif operand is None:
                left["holds a directive or a literal of several lines"] += 1
            elif end - 1 in replaced[file]:
                left["in the name of a wrapped function"] += 1
            else:
                [shape] = seen.shapes
                replaced[file].update(range(shape.name_start, shape.arguments_start))
                line = source.count("\n", 0, shape.name_start) + 1
                where = (file, start, end, shape.name_start, shape.arguments_start, line)
                facts = (seen.in_template, seen.dependent, frozenset(seen.callees))
                sites.append(Site(*where, shape.form, operand, *facts))
        return Survey(sites, dict(left.most_common()))


def _file(cursor: Cursor) -> str:
    file = cursor.location.file
    return "" if file is None else str(_real_path(file.name))


def _callee(function: Cursor) -> Callee:
    declarations = []
    each: Cursor | None = function
    while each is not None:
        declarations += [each, each.canonical, each.get_definition()]
        each = template_of(each)
    places = frozenset((_file(d), d.location.line) for d in declarations if d is not None)
    return Callee(function.displayname, places)


def _parse(program: Path, arguments: Sequence[str]) -> TranslationUnit:
    options = TranslationUnit.PARSE_DETAILED_PROCESSING_RECORD
    unit = cindex.Index.create().parse(str(program), [*arguments, "-w"], options=options)
    errors = [str(each) for each in unit.diagnostics if each.severity >= cindex.Diagnostic.Error]
    if errors:
        raise SetupError("libclang rejects the unrewritten program:\n" + "\n".join(errors[:5]))
    return unit


def _search_path(compiler: str) -> list[str]:
    """Gives libclang the compiler's standard library, and its own built-in headers."""
    command = [compiler, "-E", "-v", "-xc++", os.devnull]
    log = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"LC_ALL": "C"})
    listed = log.stderr.partition("<...> search starts here:")[2].partition("End of search")[0]
    built_in = Path(cindex.__file__).parent / "native" / "resource" / "include"
    arguments = ["-nostdinc"]
    if "gcc version" in log.stderr:  # The C library declares `const` overloads only for GCC.
        arguments += ["-D__CORRECT_ISO_CPP_WCHAR_H_PROTO"]
    for line in listed.strip().splitlines():
        folder = os.path.realpath(line.strip())
        arguments += ["-isystem", str(built_in) if _PRIVATE_FOLDER.fullmatch(folder) else folder]
    return arguments
