"""The files from which clangd reads lowered headers.

It is told of them by an overlay that keeps their own names. Under the names of the originals, they
would seem to clangd to have changed at every keystroke, and it would parse all headers anew.
"""

from __future__ import annotations

import json
import os
from collections.abc import Mapping

from ..cache.stamps import fingerprint
from ..integration.tool_arguments import view_flags
from ..rewrite.file_view import FileView
from ..rewrite.unit_view import View


class Headers:
    def __init__(self, folder: str) -> None:
        self._folder = os.path.join(os.path.realpath(folder), "")
        # For each file here, the real path of the header that it stands for, and its view.
        self.originals: dict[str, tuple[str, FileView]] = {}

    def is_here(self, path: str) -> bool:
        return path.startswith(self._folder)

    def flags(self, unit: View, views: Mapping[str, FileView]) -> list[str]:
        """`views` are those of the unit's headers, by real path."""
        flags, roots = view_flags(unit.preface, {}, self._folder), []
        for path in sorted({*map(os.path.normpath, unit.sources), *views}):
            if view := views.get(real := os.path.realpath(path)):
                own = self._copy(real, view.text)
                self.originals[own] = real, view
                roots.append({"type": "file", "name": path, "external-contents": own})
        if roots:
            overlay = json.dumps({"version": 0, "roots": roots}, ensure_ascii=False)
            flags += ["-ivfsoverlay", self._copy("overlay.json", os.fsencode(overlay))]
        return flags

    def _copy(self, path: str, text: bytes) -> str:
        """It keeps the file's name, which clangd shows."""
        folder = os.path.join(self._folder, fingerprint(os.fsencode(path), text).hex())
        copy = os.path.join(folder, os.path.basename(path))
        if not os.path.exists(copy):
            os.makedirs(folder, exist_ok=True)
            with open(copy, "wb") as file:
                file.write(text)
        return copy
