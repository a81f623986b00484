"""What each kind of answer needs, beyond its locations, before the editor may see it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..integration.tool_arguments import GENERATED_NAME
from .locations import Declined, Locations
from .positions import Mapping
from .rpc import Json

_NAMESPACE = 3  # A kind of symbol.
_TOKEN_FIELDS = 5
# How a site starts whose lowered text has no generated name.
_LOWERED = re.compile(rf"{GENERATED_NAME.pattern}|declcall\\_\w|\(void\)\s*sizeof")


class Asked(NamedTuple):
    """A request about the file `uri`, whose text in clangd `mapping` is for."""

    uri: str
    mapping: Mapping | None
    locations: Locations


def for_editor(method: str, result: Json, asked: Asked) -> Json:
    """Raises `Declined`."""
    if result is None:
        return None
    if handler := _HANDLERS.get(method):
        return handler(result, asked)
    return asked.locations.carried(result, asked.uri)


def _completion(result: Json, asked: Asked) -> Json:
    def items(given: list[Json]) -> Iterator[Json]:
        for item in given:
            if GENERATED_NAME.search(item["label"]):
                continue
            item = {key: value for key, value in item.items() if not _is_generated_text(value)}
            try:
                if more := item.get("additionalTextEdits"):
                    item["additionalTextEdits"] = asked.locations.text_edits(more, asked.uri)
            except Declined:
                continue
            if edit := item.pop("textEdit", None):
                # Without an edit, the editor replaces the word at the cursor.
                own = asked.locations.carried(edit, asked.uri)
                item |= {"textEdit": own} if own else {"insertText": edit["newText"]}
            yield item

    if isinstance(result, list):
        return list(items(result))
    return result | {"items": list(items(result["items"]))}


def _is_generated_text(value: Json) -> bool:
    return bool(GENERATED_NAME.search(str(value)))


def _signatures(result: Json, _: Asked) -> Json:
    given = result["signatures"]
    kept = [each for each in given if not GENERATED_NAME.search(each["label"])]
    return result if kept == given else result | {"signatures": kept, "activeSignature": 0}


def _hover(result: Json, asked: Asked) -> Json:
    result = dict(result)
    if "range" in result and asked.mapping:
        result["range"] = asked.mapping.range(result["range"])
        if result["range"] is None:
            return None
    contents = result["contents"]
    if isinstance(contents, dict) and _LOWERED.search(contents["value"]):
        paragraphs = map(_without_lowered_text, contents["value"].split("\n\n"))
        result["contents"] = contents | {"value": "\n\n".join(filter(None, paragraphs))}
    return result


def _without_lowered_text(paragraph: str) -> str:
    """A declaration loses its initializer, and any other line is left out."""
    lowered = _LOWERED.search(paragraph)
    if lowered is None:
        return paragraph
    code = max(paragraph.find("```"), 0)
    initializer = re.compile(r"(?m)^(?!template|Value).*?(\s=\s|(?<=\w)[{(])").search(
        paragraph, code
    )
    if initializer and initializer.start(1) < lowered.start() and "`" not in initializer[0]:
        return paragraph[: initializer.start(1)] + ("\n```" if "```" in paragraph else "")
    return "\n".join(line for line in paragraph.split("\n") if not _LOWERED.search(line))


def _outline(result: Json, asked: Asked) -> Json:
    """Generated code leaves a namespace and opens it again, which makes two of one."""
    mapping = asked.mapping
    if mapping is None or any("location" in each for each in result):
        return asked.locations.carried(result, asked.uri)
    symbols: list[Json] = []
    for symbol in result:
        name, whole = (mapping.range(symbol[key]) for key in ("selectionRange", "range"))
        is_same = symbols and symbols[-1]["name"] == symbol["name"]
        if name is None and whole and symbol["kind"] == _NAMESPACE and is_same:
            earlier = symbols[-1]
            earlier["children"] = [*earlier.get("children", ()), *symbol.get("children", ())]
            earlier["range"] = earlier["range"] | {"end": whole["end"]}
        elif name and not GENERATED_NAME.search(symbol["name"]):
            symbols.append(symbol | {"selectionRange": name, "range": whole or name})
    for symbol in symbols:
        if _is_generated_text(symbol.get("detail")):
            del symbol["detail"]
        if "children" in symbol:
            symbol["children"] = _outline(symbol["children"], asked)
    return symbols


def _semantic_tokens(result: Json, asked: Asked) -> Json:
    mapping, data = asked.mapping, result["data"]
    if mapping is None:
        return result
    tokens: dict[tuple[int, int], list[int]] = {}
    line = column = 0
    for index in range(0, len(data), _TOKEN_FIELDS):
        down, right, length, *kind = data[index : index + _TOKEN_FIELDS]
        line, column = line + down, right if down else column + right
        start, end = ({"line": line, "character": each} for each in (column, column + length))
        for found in mapping.ranges({"start": start, "end": end}):
            first, last = found["start"], found["end"]
            if (first["line"], first["character"] + length) == (last["line"], last["character"]):
                tokens.setdefault((first["line"], first["character"]), [length, *kind])
    encoded: list[int] = []
    last_line = last_column = 0
    for (line, column), rest in sorted(tokens.items()):
        encoded += [line - last_line, column - last_column * (line == last_line), *rest]
        last_line, last_column = line, column
    return result | {"data": encoded}


def _inlay_hints(result: Json, asked: Asked) -> Json:
    mapping, hints = asked.mapping, []
    if mapping is None:
        return result
    for hint in result:
        offset = mapping.lowered.offset(hint["position"])
        # A hint that is padded on its right belongs to the token after it.
        is_generated = mapping.view.is_generated(offset - (not hint.get("paddingRight")))
        found = mapping.kept({"start": hint["position"], "end": hint["position"]})
        if found and not is_generated and not _is_generated_text(hint["label"]):
            hint = {key: value for key, value in hint.items() if key != "range"}
            label = asked.locations.carried(hint["label"], asked.uri)
            hints.append(
                hint | {"position": found["start"], "label": label or _plain(hint["label"])}
            )
    return hints


def _plain(label: list[Json]) -> str:
    return "".join(part["value"] for part in label)


def _selection_ranges(result: Json, asked: Asked) -> Json:
    def chain(node: Json | None) -> Json | None:
        if node is None or asked.mapping is None:
            return node
        found, parent = asked.mapping.range(node["range"]), chain(node.get("parent"))
        if found is None or (parent and parent["range"] == found):
            return parent
        return {"range": found, **({"parent": parent} if parent else {})}

    return [chain(each) or each for each in result]


_HANDLERS: dict[str, Callable[[Json, Asked], Json]] = {
    "textDocument/completion": _completion,
    "textDocument/signatureHelp": _signatures,
    "textDocument/hover": _hover,
    "textDocument/documentSymbol": _outline,
    "textDocument/semanticTokens/full": _semantic_tokens,
    "textDocument/inlayHint": _inlay_hints,
    "textDocument/selectionRange": _selection_ranges,
    "textDocument/rename": lambda result, asked: asked.locations.workspace_edit(result),
    "textDocument/codeAction": lambda result, asked: asked.locations.actions(result, asked.uri),
}
