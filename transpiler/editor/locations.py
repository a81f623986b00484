"""Carries the locations and edits in clangd's answers back to the original files."""

from __future__ import annotations

import os
import re

from ..integration.tool_arguments import GENERATED_NAME
from .documents import Documents
from .positions import Mapping, path_of
from .rpc import Json

_NAME = re.compile(r"[\w$]+")
_RANGE_KEYS = (
    "range",
    "selectionRange",
    "targetRange",
    "targetSelectionRange",
    "insert",
    "replace",
)
_URI_KEYS = ("uri", "targetUri", "target")
_TEXT_KEYS = ("name", "containerName", "label", "detail", "message")


class Declined(Exception):
    """An edit would write lowered text into a user's file, or change what only that has."""


class Locations:
    """clangd knows an open file by its view, and a lowered header by the name of our copy.

    Its index may still have an open file as it is on the disk. The `name` that the request was
    about tells which of the two a range is for.
    """

    def __init__(self, documents: Documents, name: bytes = b"", is_original: bool = False) -> None:
        """With `is_original`, clangd has answered from the text as it was written."""
        shown = ((each.real_path, each.shown) for each in documents)
        self._open = {path: each.mapping for path, each in shown if each and not is_original}
        self._documents = documents
        self._copies_read: dict[str, Mapping] = {}
        self._name = name

    def original_uri(self, uri: str) -> str | None:
        """None for a file that is all generated."""
        path, headers = _real_path(uri), self._documents.headers
        if found := headers.originals.get(path):
            return self._documents.uri_of(found[0])
        return None if headers.is_here(path) else uri

    def mapping(self, uri: str, of: Json) -> Mapping | None:
        path = _real_path(uri)
        if found := self._documents.headers.originals.get(path):
            return self._copies_read.setdefault(path, Mapping(found[1], self._documents.encoding))
        known = self._open.get(path)
        if known and self._name and known.text_at(of) != self._name:
            plain = known.without_changes()
            return plain if plain.text_at(of) == self._name else known
        return known

    def carried(self, node: Json, uri: str) -> Json:
        """`uri` is the file of ranges that name none. None if all of the answer is generated."""
        if isinstance(node, list):
            found = (each for item in node for each in self._copies(item, uri))
            return list({repr(each): each for each in found}.values())
        return next(iter(self._copies(node, uri)), None)

    def _copies(self, node: Json, uri: str) -> list[Json]:
        """A name in the expansion of a macro stands for each of its like in the invocation."""
        if not isinstance(node, dict):
            return [self.carried(node, uri)] if isinstance(node, list) else [node]
        if any(isinstance(node.get(k), str) and GENERATED_NAME.search(node[k]) for k in _TEXT_KEYS):
            return []
        origin = uri
        uri = node.get("uri") or node.get("targetUri") or node.get("from", {}).get("uri") or uri
        if self.original_uri(uri) is None:
            return []
        if node.keys() == {"start", "end"}:
            mapping = self.mapping(uri, node)
            return mapping.ranges(node) if mapping else [node]
        result = dict(node)
        main = next(
            (node[k] for k in ("targetSelectionRange", "selectionRange", "range") if k in node),
            None,
        )
        mapping = main and self.mapping(uri, main)
        for key, value in node.items():
            if key in _RANGE_KEYS and isinstance(value, dict):
                own = mapping or self.mapping(uri, value)
                result[key] = own.range(value) if own else value
            elif key in _URI_KEYS and isinstance(value, str):
                result[key] = self.original_uri(value)
            elif key != "data" and isinstance(value, dict | list):
                result[key] = self.carried(value, origin if key == "originSelectionRange" else uri)
            if result[key] is None and value is not None:
                return []
        if mapping and main is node.get("range"):
            return [result | {"range": each} for each in mapping.ranges(main)]
        return [result]

    def text_edits(self, edits: list[Json], uri: str) -> list[Json]:
        """Raises `Declined`. A name that changes in generated text changes there by itself."""
        found: dict[str, Json] = {}
        for edit in edits:
            mapping = self.mapping(uri, edit["range"])
            if GENERATED_NAME.search(edit["newText"]):
                raise Declined
            ranges = [mapping.kept(edit["range"]) if mapping else edit["range"]]
            if mapping and not ranges[0]:
                old = mapping.text_at(edit["range"]).decode(errors="replace")
                if not (_NAME.fullmatch(old) and _NAME.fullmatch(edit["newText"])):
                    raise Declined
                ranges = mapping.ranges(edit["range"])
            found |= {repr((each, edit["newText"])): edit | {"range": each} for each in ranges}
        return list(found.values())

    def workspace_edit(self, edit: Json) -> Json:
        """Raises `Declined`. One file may have come under several names."""
        documents = edit.get("documentChanges") or []
        given = [*(edit.get("changes") or {}).items()]
        given += (
            (each["textDocument"]["uri"], each["edits"]) for each in documents if "edits" in each
        )
        changes: dict[str, list[Json]] = {}
        for uri, edits in given:
            if original := self.original_uri(uri):
                own = self._documents.find(original)
                found = changes.setdefault(own.uri if own else original, [])
                found += (each for each in self.text_edits(edits, uri) if each not in found)
        if not documents:
            return edit | {"changes": changes}
        # The versions that clangd knows are not the editor's.
        edited = [
            {"textDocument": {"uri": uri, "version": None}, "edits": each}
            for uri, each in changes.items()
        ]
        return edit | {
            "documentChanges": [*edited, *(each for each in documents if "edits" not in each)]
        }

    def actions(self, actions: list[Json], uri: str) -> list[Json]:
        """Without those whose edits are declined. A command's arguments stay as they are."""
        found = []
        for action in actions:
            try:
                if "edit" in action:
                    action = action | {"edit": self.workspace_edit(action["edit"])}
                if action.get("command") == "clangd.applyFix":
                    for edit in action["arguments"]:
                        self.workspace_edit(edit)
            except Declined:
                continue
            if "diagnostics" in action:
                action = action | {"diagnostics": self.carried(action["diagnostics"], uri)}
            if action.get("diagnostics") != [] and not GENERATED_NAME.search(action["title"]):
                found.append(action)
        return found


def _real_path(uri: str) -> str:
    return os.path.realpath(path_of(uri) or os.devnull)
