"""Writes the chosen calls as calls through `declcall`, and keeps every line's number."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from . import text
from .sites import Form, Place, Site

# For each line, this gives the sites on it, each with the column of its keyword.
Layout = dict[Place, list[tuple[int, Site]]]
_Edit = tuple[int, int, str, Site | None]


class Sources:
    """The files that hold sites, which can be written again with any subset of them."""

    def __init__(self, sites: Iterable[Site]) -> None:
        self._original = {file: text.read(file) for file in {site.file for site in sites}}

    def write(self, sites: Iterable[Site], *, control: bool = False) -> Layout:
        """The control splits and copies the same text, but needs no lowering."""
        edits: dict[str, list[_Edit]] = defaultdict(list)
        for site in sorted(sites, key=lambda site: (site.start, -site.end)):
            source = self._original[site.file]
            edits[site.file] += _control(site) if control else _wrapped(site, source)
        layout: Layout = defaultdict(list)
        for file, source in self._original.items():
            result, position = "", 0
            for start, end, new, owner in sorted(edits[file], key=lambda edit: edit[:2]):
                result += source[position:start]
                if owner is not None:
                    column = len(result) - result.rfind("\n") + max(new.find("declcall"), 0)
                    layout[file, result.count("\n") + 1].append((column, owner))
                result += new
                position = end
            Path(file).write_bytes((result + source[position:]).encode("latin-1"))
        return dict(layout)


def _wrapped(site: Site, source: str) -> Iterator[_Edit]:
    pointer = f"declcall({site.operand})"
    if site.form is Form.THIS:
        pointer = f"(this->*{pointer})"
    elif site.form is not Form.FREE:
        yield site.start, site.start, "((", None
        pointer = f"){site.form.value}*{pointer})"
    elif source[site.start - 1].isalnum():
        pointer = f" {pointer}"
    new_lines = "\n" * source.count("\n", site.name_start, site.arguments_start)
    yield site.name_start, site.arguments_start, pointer + new_lines, site


def _control(site: Site) -> Iterator[_Edit]:
    copy = f"((void)static_cast<decltype({site.operand}) (*)()>(nullptr), "
    if site.form in (Form.DOT, Form.ARROW):
        yield site.start, site.start, copy + "(", site
        yield site.name_start, site.name_start, ")", None
    else:
        yield site.start, site.start, copy + "this->" * (site.form is Form.THIS), site
    yield site.end, site.end, ")", None
