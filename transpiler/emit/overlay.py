"""The output for the parts of Clang that ignore `#line`: coverage, profiles and lists of files.

Clang reads each changed file under the name of the original. For llvm-cov, every line stays where
it was.
"""

from __future__ import annotations

import os

from ..base.copies import Copy
from ..cache.stamps import fingerprint
from ..source.trace import Inclusion
from ..syntax.lexer import one_line
from .separate_files import SeparateFiles
from .source_edits import SourceEdit

_NOT_COVERED = """
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wpragma-clang-attribute"
#pragma clang diagnostic ignored "-Wignored-attributes"
#pragma clang attribute ours.push(__attribute__((no_profile_instrument_function)),apply_to=function)
{}
#pragma clang attribute ours.pop
#pragma clang diagnostic pop
"""


class Overlay(SeparateFiles):
    def overlays(self) -> list[Copy] | None:
        """None if a file has no one text, or if Clang's option cannot name it."""
        main, changed = self._trace.main, self._edits.by_inclusion
        texts: dict[str, bytes] = {}
        # A reading that has no code, as under an include guard, takes any text.
        for inclusion in dict.fromkeys([main, *(line.inclusion for line in self._expanded.lines)]):
            path = inclusion.source.path
            if inclusion is main or any(each.source.is_file(path) for each in changed):
                text = self._encoded(inclusion, "", ())
                name = next(filter(lambda n: self._trace.sources[n].is_file(path), texts), None)
                if texts.setdefault(name or inclusion.source.name, text) != text:
                    return None
        if any(";" in name for name in texts):
            return None
        copies = [Copy("", name, "overlay", text) for name, text in texts.items()]
        return [_named_by_content(each) for each in (self._preface_file(), *copies)]

    def _declaration(self, text: str) -> str:
        return _NOT_COVERED.format(text)

    def _realignment(
        self, inclusion: Inclusion, start: int, end: int, is_inside: bool
    ) -> str | None:
        if self._observers.llvm_cov:
            return None
        return super()._realignment(inclusion, start, end, is_inside)

    def _replacement(self, edit: SourceEdit, inclusion: Inclusion) -> str:
        return super()._replacement(in_its_line(edit, inclusion), inclusion)


def in_its_line(edit: SourceEdit, inclusion: Inclusion) -> SourceEdit:
    """A directive that follows needs a line of its own."""
    if edit.position is None or inclusion.source.text.startswith("#", edit.end):
        return edit
    return edit._replace(text=one_line(edit.text))


def _named_by_content(copy: Copy) -> Copy:
    """A compiler cache sees the name on the command line, and does not see the file."""
    digest = fingerprint(os.fsencode(copy.original), copy.text).hex()
    return copy._replace(name=f"declcall-{digest}.h")
