"""What the server says of a site itself: its function, and its errors."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ..base.diagnostics import Diagnostic, Location
from ..base.results import Resolution
from ..base.workspace import WORKSPACE
from ..integration.tool_arguments import GENERATED_NAME
from ..rewrite.file_view import Span
from ..syntax.lexer import code_tokens
from .document import Document
from .locations import Locations
from .positions import Lines, uri_of
from .rpc import Json

_KEYWORD = re.compile(rb"\bdeclcall\b")
_ERROR = 1
_MOST_INSTANTIATIONS = 12


def keyword_at(lines: Lines, position: Json) -> Span | None:
    offset = lines.offset(position)
    spans = (
        match.span() for match in _KEYWORD.finditer(lines.text, *lines.line_span(position["line"]))
    )
    return next((span for span in spans if span[0] <= offset < span[1]), None)


def resolutions_at(
    sites: Iterable[Resolution], path: str, lines: Lines, span: Span
) -> list[Resolution]:
    """One for each instantiation. Those that have a function come first."""
    found = {
        (each.function, each.instantiation): each
        for each in sites
        if each.location.file == path and _offset(lines, each.location) == span[0]
    }
    return [each for each in found.values() if each.type] or list(found.values())


def hover(found: list[Resolution], lines: Lines, span: Span) -> Json:
    parts = []
    for each in found[:_MOST_INSTANTIATIONS]:
        if each.instantiation:
            parts.append(f"For `{each.instantiation}`:")
        if each.function:
            parts.append(f"```cpp\n{each.function}\n```")
        parts.append(f"Type: `{each.type}`" if each.type else f"No function: {each.strategy}.")
    if len(found) > _MOST_INSTANTIATIONS:
        parts.append(f"And {len(found) - _MOST_INSTANTIATIONS} more instantiations.")
    value = "\n\n".join(["### declcall", *parts])
    return {"contents": {"kind": "markdown", "value": value}, "range": lines.range(span)}


class Places:
    """The protocol's locations for ours, whose columns count bytes."""

    def __init__(self, documents: Iterable[Document], encoding: str) -> None:
        self._documents = {each.real_path: each for each in documents}
        self._encoding = encoding

    def location(self, at: Location) -> Json:
        document = self._documents.get(at.file)
        try:
            lines = Lines(document.text if document else WORKSPACE.read(at.file), self._encoding)
        except OSError:
            lines = Lines(b"", self._encoding)
        uri = document.uri if document else uri_of(at.file)
        return {"uri": uri, "range": lines.range(_word(lines, _offset(lines, at)))}


def merged(document: Document, locations: Locations, places: Places) -> list[Json]:
    """clangd's diagnostics and ours. One of ours stands for all that clangd says of its site."""
    assert document.shown
    mapping = document.shown.mapping
    lines = mapping.original
    theirs = [
        e for each in document.diagnostics or () if (e := _carried(each, document, locations))
    ]
    view, ours = document.shown.view, []
    if not view.is_changed and b"declcall" not in lines.text:
        return theirs  # Nothing is known to need lowering, so no failure of it matters.
    for error in view.errors:
        own = _diagnostic(error, document, lines, places)
        if site := _site_around(lines, lines.offset(own["range"]["start"])):
            theirs = [each for each in theirs if not _is_within(each, site, lines)]
        if site or not any(
            _tells_of(each, own, is_preprocessed=bool(view.sources)) for each in theirs
        ):
            ours.append(own)
    # Where lowering has stopped early, the sites are still as they were written.
    theirs = [each for each in theirs if not (view.errors and "'declcall'" in each["message"])]
    return [*ours, *theirs]


def _tells_of(theirs: Json, ours: Json, is_preprocessed: bool) -> bool:
    """The user's own mistake, or a missing header, is for clangd to tell, with its fixes."""
    if is_preprocessed:
        return bool(theirs["message"].lower().startswith(ours["message"].lower()))
    is_on_the_line: bool = theirs["range"]["start"]["line"] == ours["range"]["start"]["line"]
    return is_on_the_line and "'declcall'" not in theirs["message"]


def _carried(diagnostic: Json, document: Document, locations: Locations) -> Json | None:
    mapping = locations.mapping(document.uri, diagnostic["range"])
    found = mapping.subject(diagnostic["range"]) if mapping else diagnostic["range"]
    notes = diagnostic.get("relatedInformation") or []
    own_notes = locations.carried(notes, document.uri)
    is_elsewhere = diagnostic["message"].startswith(("In included file", "In template"))
    if found is None or (is_elsewhere and notes and not locations.carried(notes[:1], document.uri)):
        return None
    head, *more = diagnostic["message"].split("\n\n")
    head = re.sub(r"(?:::)?\bdeclcall_[\w:]+", "declcall", head)
    message = "\n\n".join([head, *(each for each in more if not GENERATED_NAME.search(each))])
    result = diagnostic | {"range": found, "message": message}
    if notes:
        result["relatedInformation"] = own_notes
    if "codeActions" in result:
        result["codeActions"] = locations.actions(result["codeActions"], document.uri)
    return result


def _diagnostic(error: Diagnostic, document: Document, lines: Lines, places: Places) -> Json:
    located = [each for each in (error, *error.notes) if each.location]
    here = next(
        (e.location for e in located if e.location and e.location.file == document.real_path), None
    )
    is_elsewhere = error.location is not None and here is not error.location
    span = _word(lines, _offset(lines, here)) if here else next(_fallbacks(lines, error))
    related = [
        {"location": places.location(each.location), "message": each.message}
        for each in located
        if each.location and (each is not error or is_elsewhere)
    ]
    return {
        "range": lines.range(span),
        "severity": _ERROR,
        "source": "declcall",
        "message": f"In included file: {error.message}" if is_elsewhere else error.message,
        "relatedInformation": related,
    }


def _fallbacks(lines: Lines, error: Diagnostic) -> Iterator[Span]:
    """For an error that is not in this file: the `#include` of its file, a site, or the top."""
    if error.location:
        name = re.escape(error.location.file.rpartition("/")[2].encode(errors="replace"))
        yield from (m.span() for m in re.finditer(rb'[<"][^\n<>"]*%b[>"]' % name, lines.text))
    yield from (match.span() for match in _KEYWORD.finditer(lines.text) if not error.location)
    yield lines.line_span(0)


def _offset(lines: Lines, at: Location) -> int:
    start, end = lines.line_span(at.line - 1)
    return min(start + at.column - 1, end)


def _word(lines: Lines, offset: int) -> Span:
    word = re.compile(rb"[\w$\x80-\xff]+|\S|").match(lines.text, offset)
    return word.span() if word else (offset, offset)


def _site_around(lines: Lines, offset: int) -> Span | None:
    """From the keyword to its closing parenthesis, or else to the end of the statement."""
    start = lines.text.rfind(b"declcall", 0, offset + len(b"declcall"))
    if start < 0:
        return None
    depth, end = 0, len(lines.text)
    for token in code_tokens(lines.text.decode("latin-1"), start + len(b"declcall")):
        depth += (token.text == "(") - (token.text == ")")
        if depth <= 0 or token.text == ";":
            end = token.end
            break
    return (start, end) if offset <= end else None


def _is_within(diagnostic: Json, site: Span, lines: Lines) -> bool:
    start, end = lines.span(diagnostic["range"])
    return start <= site[1] and site[0] <= end
