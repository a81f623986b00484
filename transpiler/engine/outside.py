"""What the sites learn from outside of the code that bears on them. Each answer is remembered."""

from __future__ import annotations

import os
import re

from ..base.paths import from_path
from ..source.expanded import Expanded
from ..syntax import context


class Outside:
    def __init__(self, expanded: Expanded) -> None:
        self._expanded = expanded
        self.file_names: dict[int, str] = {}
        self.lines: dict[int, str] = {}
        self.positions: dict[int, tuple[str, int, int]] = {}
        self.heads: dict[str, list[str]] = {}

    def file_name(self, offset: int) -> str:
        """Without its folder, so that it is the same in every unit."""
        line = self._expanded.lines[self._expanded.index_at(offset)]
        return self.file_names.setdefault(offset, os.path.basename(line.inclusion.source.name))

    def where(self, offset: int) -> str:
        """The file and line, for a message in the output. It must have no other effect."""
        number = self._expanded.lines[self._expanded.index_at(offset)].number
        return self.lines.setdefault(offset, f"{from_path(self.file_name(offset))}:{number}")

    def stable_position(self, offset: int) -> tuple[str, int, int]:
        return self.positions.setdefault(offset, self._expanded.stable_position(offset))

    def template_heads(self, name: str) -> list[str]:
        """The text ahead of the name, wherever a function template may be declared with it."""
        if name not in self.heads:
            text, spelled = self._expanded.text, re.escape(name).replace("operator", r"operator\s*")
            uses = (match.start() for match in re.finditer(rf"{spelled}\s*\(", text))
            heads = (
                context.statement_before(text, at)
                for at in uses
                if not re.match(r"[\w.]", text[at - 1])
            )
            self.heads[name] = [head for head in heads if re.search(r"\btemplate\s*<", head)]
        return self.heads[name]
