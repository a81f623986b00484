"""Names by which a lowered file finds a header that stood beside its source."""

from __future__ import annotations

import os
import re

from ..base.paths import from_path
from ..cache.stamps import fingerprint
from ..toolchain.header_search import HeaderSearch

_HEADER_SUFFIXES = (".h", ".hh", ".H", ".hp", ".hpp", ".hxx", ".h++", ".tcc", ".inl", ".ipp", "")


def is_header(path: str) -> bool:
    return os.path.splitext(path)[1] in _HEADER_SUFFIXES


def is_spellable(path: str) -> bool:
    """Whether a header name in quotes can hold the path."""
    return not re.search(r'["\r\n]|\\\Z', path)


def absolute_spelling(path: str) -> str:
    """For `#include`. Links are left alone, unless a `..` may step out of one."""
    folder, name = os.path.split(path)
    folder = (
        os.path.realpath(folder) if os.pardir in folder.split(os.sep) else os.path.abspath(folder)
    )
    return f'"{from_path(os.path.join(folder, name))}"'


class HeaderNames:
    """An output that may move with its headers tries a relative name, and then the absolute one.

    A macro holds the choice, so that the `#include` keeps its one line.
    """

    def __init__(self, source: str, output_dir: str | None, cwd: str, search: HeaderSearch) -> None:
        self._home = os.path.realpath(os.path.dirname(source))
        self._is_header = is_header(source)
        self._output_dir = output_dir
        self._tree = os.path.join(os.path.realpath(cwd), "")
        self._search = search
        self._definitions: dict[str, str] = {}

    @property
    def definitions(self) -> str:
        """The lines that must come ahead of all spellings."""
        return "".join(self._definitions.values())

    def spelling(self, path: str) -> str:
        """What follows `#include`."""
        absolute, tried = absolute_spelling(path), self._relative_spellings(path)
        if not tried:
            return absolute
        macro = f"DECLCALL_HEADER_{fingerprint(ascii((tried, absolute)).encode()).hex()[:8]}"
        tests = "#el".join(f"if __has_include({name})\n#define {macro} {name}\n" for name in tried)
        # The last test uses the macro, whose #include may be in a group that is skipped.
        self._definitions[macro] = (
            f"#undef {macro}\n#{tests}#else\n#define {macro} {absolute}\n#endif\n"
            f"#ifdef {macro}\n#endif\n"
        )
        return macro

    def _relative_spellings(self, path: str) -> list[str]:
        if self._output_dir is None:
            return []
        folder, name = os.path.split(path)
        path = os.path.join(os.path.realpath(folder), name)
        # A lowered header is installed in the place of its source.
        starts = [self._home] if self._is_header else []
        ends = (path, os.path.join(self._output_dir, ""))
        is_in_tree = self._tree != os.sep and all(each.startswith(self._tree) for each in ends)
        if is_in_tree or self._output_dir == self._home:
            starts.append(self._output_dir)
        found = (self._unambiguous(path, start) for start in dict.fromkeys(starts))
        return [each for each in found if each]

    def _unambiguous(self, path: str, start: str) -> str | None:
        """A name that finds no other file on the search list, should the output leave `start`."""
        relative = os.path.relpath(path, start)
        for name in (relative, os.path.join(os.pardir, os.path.basename(start), relative)):
            others = (os.path.join(folder, name) for folder in self._search.all_dirs)
            rivals = (o for o in others if os.path.isfile(o) and not os.path.samefile(o, path))
            if is_spellable(name) and not any(rivals):
                return f'"{from_path(name)}"'
        return None
