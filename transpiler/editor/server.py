"""Passes messages between the editor and clangd. One thread handles them all, in order."""

from __future__ import annotations

import queue
import re
import sys
import time
import traceback
from collections.abc import Callable, Sequence
from functools import partial
from typing import IO, NamedTuple

from ..base.errors import LowerError, SetupError
from ..rewrite.unit_view import View
from . import rpc, sites
from .answers import Asked, for_editor
from .clangd import Clangd
from .document import Document
from .documents import Documents
from .locations import Declined, Locations
from .positions import Mapping
from .rpc import Json
from .tasks import Task, Worker

_AGAIN = "declcall-initialize"
_DECLINED = "this edit would change or copy text that declcall-lower generates"
# These read only the text, so clangd gets the original for as long as it takes to ask.
_ON_THE_ORIGINAL = tuple(
    f"textDocument/{name}"
    for name in (
        "formatting",
        "rangeFormatting",
        "rangesFormatting",
        "onTypeFormatting",
        "foldingRange",
    )
)
_WHILE_TYPING = ("textDocument/completion", "textDocument/signatureHelp")
_GO_TO = ("textDocument/definition", "textDocument/declaration")
_MOST_SECONDS_BETWEEN_STARTS = 30


class _Pending(NamedTuple):
    """A request that clangd has. Its answer goes on as it is if nothing was `asked`."""

    request: Json
    asked: Asked | None


class Server:
    def __init__(self, clangd: Sequence[str], folder: str, output: IO[bytes]) -> None:
        self._words, self._output = clangd, output
        self._events: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._clangd = self._start_clangd()
        self._worker, self._is_lowering = Worker(folder), False
        self.documents = Documents(
            folder, lambda method, params: self._clangd.notify(method, params)
        )
        self._pending: dict[object, _Pending] = {}
        # What a new clangd must be told again.
        self._initialize: Json | None = None
        self._settings: list[Json] = []
        self._is_initialized = self._is_shut_down = False
        self._pause = 0.0
        self._status: int | None = None

    def run(self, editor: IO[bytes]) -> int:
        """The exit status. Raises `SetupError` if clangd never answers."""
        rpc.listen(editor, lambda message: self._events.put(partial(self._from_editor, message)))
        try:
            while self._status is None:
                try:
                    self._events.get()()
                    if self._events.empty():
                        self._lower_next()
                except SetupError:
                    raise
                except Exception:  # One odd message must not end the session.
                    traceback.print_exc(file=sys.stderr)
            return self._status
        finally:
            self._worker.close()
            self._clangd.close()

    def _reply(self, message: Json) -> None:
        rpc.send(self._output, message)

    def _from_editor(self, message: Json | None) -> None:
        if message is None or message.get("method") == "exit":
            self._clangd.notify("exit", None)
            self._status = 0 if self._is_shut_down else 1
        elif "method" not in message:
            self._clangd.send(message)
        elif "id" in message:
            self._request(message)
        elif self._note(message["method"], message.get("params") or {}):
            self._clangd.send(message)

    def _note(self, method: str, params: Json) -> bool:
        """Returns whether the notification is to be passed on."""
        documents = self.documents
        document = documents.find(params.get("textDocument", {}).get("uri", ""))
        if method == "textDocument/didOpen":
            return not documents.open(params["textDocument"])
        if document and method in ("textDocument/didChange", "textDocument/didClose"):
            self._give_up(document, rpc.CONTENT_MODIFIED, lambda _: True)
            if method.endswith("Close"):
                documents.close(document)
            else:
                documents.change(document, params)
            return False
        if method == "$/cancelRequest":
            for each in documents:
                self._give_up(each, rpc.CANCELLED, lambda request: request["id"] == params["id"])
        elif method == "workspace/didChangeConfiguration":
            self._settings.append(params)
            documents.commands.configure(params.get("settings") or {})
        if method.endswith(("didSave", "didChangeWatchedFiles", "didChangeConfiguration")):
            documents.touch_all()
        return True

    def _give_up(self, document: Document, code: int, is_meant: Callable[[Json], bool]) -> None:
        for request in [each for each in document.waiting if is_meant(each)]:
            document.waiting.remove(request)
            self._reply(rpc.failure(request, code, "the request is out of date"))

    def _request(self, request: Json) -> None:
        method, params = request["method"], request.get("params") or {}
        if method == "initialize":
            self._initialize = request
            self.documents.commands.configure(params.get("initializationOptions") or {})
        self._is_shut_down |= method == "shutdown"
        uri = params.get("textDocument", {}).get("uri") or params.get("item", {}).get("uri", "")
        document = self.documents.find(uri)
        if document and document.is_stale:
            document.waiting.append(request)
            return
        mapping = document.shown.mapping if document and document.shown else None
        if document and mapping and self._answers_itself(request, document, mapping):
            return
        if document and mapping and mapping.view.is_changed and _needs_original(request, mapping):
            self.documents.send_text(document, document.text, wantDiagnostics=False)
            is_typing = method in _WHILE_TYPING
            self._ask(
                request,
                Asked(uri, None, Locations(self.documents, is_original=True))
                if is_typing
                else None,
            )
            self.documents.send_text(document, mapping.view.text)
            return
        is_untouched = method in _ON_THE_ORIGINAL or not any(
            each.shown and each.shown.view.is_changed for each in self.documents
        )
        locations = Locations(self.documents, _name_at(mapping, params.get("position")))
        changed = mapping if mapping and mapping.view.is_changed else None
        if changed:
            request = request | {"params": _in_view(params, changed)}
        self._ask(request, None if is_untouched else Asked(uri, changed, locations))

    def _ask(self, request: Json, asked: Asked | None) -> None:
        self._pending[request["id"]] = _Pending(request, asked)
        self._clangd.send(request)

    def _answers_itself(self, request: Json, document: Document, mapping: Mapping) -> bool:
        """For a request about the keyword."""
        method, lines = request["method"], mapping.original
        if method not in ("textDocument/hover", *_GO_TO):
            return False
        span = sites.keyword_at(lines, request["params"]["position"])
        known = (site for each in self.documents if each.shown for site in each.shown.view.sites)
        found = span and sites.resolutions_at(known, document.real_path, lines, span)
        if not (span and found):
            return False
        places = sites.Places(self.documents, self.documents.encoding)
        declarations = dict.fromkeys(each.declared_at for each in found)
        targets = [places.location(each) for each in declarations if each]
        result = targets if method in _GO_TO else sites.hover(found, lines, span)
        self._reply({"id": request["id"], "result": result})
        return True

    def _lower_next(self) -> None:
        while not self._is_lowering and (document := self.documents.next_stale()):
            try:
                task = self.documents.task(document)
            except LowerError as error:
                self._show(document, None, View(errors=list(error.diagnostics)))
                continue
            self._is_lowering = True
            done = partial(self._lowered, document, document.revision, task)
            self._worker.submit(task, lambda view: self._events.put(partial(done, view)))  # noqa: B023

    def _lowered(self, document: Document, revision: int, task: Task, view: View) -> None:
        self._is_lowering = False
        if document.revision == revision and self.documents.find(document.uri) is document:
            self._show(document, task, view)

    def _show(self, document: Document, task: Task | None, view: View) -> None:
        if not self.documents.show(document, task, view) and document.diagnostics is not None:
            self._publish(document)
        waiting, document.waiting = document.waiting, []
        for request in waiting:
            self._request(request)

    def _publish(self, document: Document) -> None:
        assert document.shown
        places = sites.Places(self.documents, self.documents.encoding)
        diagnostics = sites.merged(document, Locations(self.documents), places)
        params = {"uri": document.uri, "diagnostics": diagnostics}
        version = {} if document.shown.version is None else {"version": document.shown.version}
        self._reply({"method": "textDocument/publishDiagnostics", "params": params | version})

    def _start_clangd(self) -> Clangd:
        def receive(sender: Clangd, message: Json | None) -> None:
            self._events.put(partial(self._from_clangd, sender, message))

        self._started = time.monotonic()
        return Clangd(self._words, receive)

    def _from_clangd(self, sender: Clangd, message: Json | None) -> None:
        if sender is not self._clangd:
            return
        if message is None:
            self._restart()
        elif "method" not in message:
            self._answer(message)
        elif message["method"] == "workspace/applyEdit":
            self._apply_edit(message)
        else:
            self._tell(message)

    def _answer(self, message: Json) -> None:
        request, asked = self._pending.pop(message.get("id"), (None, None))
        if request is None:
            return
        if request["method"] == "initialize" and "result" in message:
            self._initialized(message["result"])
        elif asked and "result" in message:
            try:
                message["result"] = for_editor(request["method"], message["result"], asked)
            except Declined:
                message = rpc.failure(request, rpc.REQUEST_FAILED, _DECLINED)
            except Exception as error:
                message = rpc.failure(request, rpc.REQUEST_FAILED, f"internal error: {error!r}")
        self._reply(message)

    def _initialized(self, result: Json) -> None:
        self._is_initialized, capabilities = True, result["capabilities"]
        chosen = capabilities.get("positionEncoding") or result.get("offsetEncoding")
        self.documents.encoding = chosen or self.documents.encoding
        # A difference between two lists of tokens cannot be mapped.
        if tokens := capabilities.get("semanticTokensProvider"):
            tokens["full"] = True

    def _apply_edit(self, request: Json) -> None:
        try:
            edit = Locations(self.documents).workspace_edit(request["params"]["edit"])
        except Declined:
            result = {"applied": False, "failureReason": _DECLINED}
            self._clangd.send({"id": request["id"], "result": result})
        else:
            self._reply(request | {"params": request["params"] | {"edit": edit}})

    def _tell(self, message: Json) -> None:
        params = message.get("params") or {}
        uri = params.get("uri") or params.get("textDocument", {}).get("uri", "")
        document = self.documents.find(uri)
        if document and message["method"] == "textDocument/publishDiagnostics":
            if params.get("version") == document.sent and document.shown:
                document.diagnostics = params["diagnostics"]
                self._publish(document)
            return
        if document and "regions" in params:
            params["regions"] = Locations(self.documents).carried(params["regions"], uri)
        self._reply(message)

    def _restart(self) -> None:
        self._clangd.close()
        for request, _ in self._pending.values():
            is_met = request["method"] == "shutdown"
            failure = rpc.failure(request, rpc.REQUEST_FAILED, "clangd has ended")
            self._reply({"id": request["id"], "result": None} if is_met else failure)
        self._pending.clear()
        if self._is_shut_down:
            return
        if not (self._is_initialized and self._initialize):
            raise SetupError(f"'{self._words[0]}' ended before it had answered the editor")
        # One that crashes on an open file would otherwise be started without a break.
        is_soon = time.monotonic() - self._started < _MOST_SECONDS_BETWEEN_STARTS
        time.sleep(self._pause if is_soon else 0)
        self._pause = min(2 * self._pause + 0.1, 5) if is_soon else 0
        self._clangd = self._start_clangd()
        self._clangd.send(self._initialize | {"id": _AGAIN})
        self._clangd.notify("initialized", {})
        for settings in self._settings:
            self._clangd.notify("workspace/didChangeConfiguration", settings)
        for document in self.documents:
            if document.shown:
                self.documents.introduce(document)


def _needs_original(request: Json, mapping: Mapping) -> bool:
    """The arguments of a macro that holds a site are not in the view as they were typed."""
    if request["method"] in _WHILE_TYPING:
        offset = mapping.original.offset(request["params"]["position"])
        return any(each.start < offset < each.end for each in mapping.view.changes)
    return request["method"] in _ON_THE_ORIGINAL


def _name_at(mapping: Mapping | None, position: Json | None) -> bytes:
    if mapping is None or position is None:
        return b""
    lines = mapping.original
    words = re.compile(rb"[\w$\x80-\xff]+").finditer(lines.text, *lines.line_span(position["line"]))
    offset = lines.offset(position)
    return next((word[0] for word in words if word.start() <= offset <= word.end()), b"")


def _in_view(node: Json, mapping: Mapping) -> Json:
    """The parameters of a request about one file."""
    if isinstance(node, list):
        return [_in_view(each, mapping) for each in node]
    if not isinstance(node, dict):
        return node
    if node.keys() == {"start", "end"}:
        return mapping.range_in_view(node)
    if node.keys() == {"line", "character"}:
        return mapping.position_in_view(node)
    return {key: _in_view(value, mapping) for key, value in node.items()}
