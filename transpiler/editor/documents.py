"""Keeps clangd's text for each open file up to date with the editor's, by lowering it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count

from ..integration.compilation import DEFAULT_STANDARD
from ..rewrite.file_view import FileView
from ..rewrite.unit_view import View
from ..toolchain import options
from .build_commands import BuildCommands
from .document import Document, Shown, encoded
from .headers import Headers
from .positions import Mapping, path_of, uri_of
from .rpc import Json
from .tasks import Task

_LANGUAGES = ("cpp", "c++")


class Documents:
    def __init__(self, folder: str, notify: Callable[[str, Json], None]) -> None:
        """`notify` sends to clangd, which reads lowered headers from `folder`."""
        self.encoding = "utf-16"
        self.commands = BuildCommands()
        self.headers = Headers(folder)
        self._notify = notify
        self._by_path: dict[str, Document] = {}
        self._versions = count(1)

    def __iter__(self) -> Iterator[Document]:
        return iter(list(self._by_path.values()))

    def find(self, uri: str) -> Document | None:
        """clangd and the editor escape a path in different ways."""
        return self._by_path.get(path_of(uri) or "")

    def uri_of(self, real_path: str) -> str:
        return next((each.uri for each in self if each.real_path == real_path), uri_of(real_path))

    def open(self, item: Json) -> bool:
        """Returns whether the file may be C++, and so is ours to pass on."""
        path = path_of(item["uri"])
        if path is None or not (
            item.get("languageId") in _LANGUAGES or path.endswith((".h", ".cpp", ".hpp"))
        ):
            return False
        text, language = encoded(item["text"]), item.get("languageId", "cpp")
        self._by_path[path] = Document(item["uri"], path, language, text, item.get("version"))
        self._touch_includers(self._by_path[path])
        return True

    def change(self, document: Document, params: Json) -> None:
        version = params["textDocument"].get("version")
        if (
            document.edit(params["contentChanges"], version, self.encoding)
            and not document.is_stale
        ):
            assert document.shown
            mapping = Mapping(FileView(document.text), self.encoding)
            document.shown = document.shown._replace(version=version, mapping=mapping)
            self.send_text(document, document.text)
        else:
            document.revision += 1
            # The file that is being edited is lowered ahead of its includers.
            self._by_path[document.path] = self._by_path.pop(document.path)
        self._touch_includers(document)

    def close(self, document: Document) -> None:
        del self._by_path[document.path]
        if document.shown:
            self._notify("textDocument/didClose", {"textDocument": {"uri": document.uri}})
        self._touch_includers(document)

    def touch_all(self) -> None:
        """Files on the disk, or the build's commands, may have changed."""
        for document in self:
            document.revision += 1

    def next_stale(self) -> Document | None:
        stale = [each for each in self if each.is_stale][::-1]
        return max(stale, key=lambda each: bool(each.waiting), default=None)

    def task(self, document: Document) -> Task:
        """Raises `LowerError`."""
        includers = [each.real_path for each in self if each.includes(document.real_path)]
        texts = {each.real_path: each.text for each in self}
        sources = document.shown.view.sources if document.shown else []
        return Task(document.path, self.commands.find(document.path, includers), texts, sources)

    def show(self, document: Document, task: Task | None, view: View) -> bool:
        """Gives clangd the view. Returns whether that is news to it."""
        views = {document.real_path: FileView(document.text)}
        if task and view.is_changed:  # clangd reads headers from the disk.
            views |= {path: FileView(task.texts[path]) for path in view.unsaved}
        views |= view.files
        earlier = document.shown
        command = self._command(document, task, view, views) if task else None
        mapping = Mapping(views[document.real_path], self.encoding)
        document.shown = Shown(document.version, view, mapping, command)
        document.shown_revision = document.revision
        document.is_plain = bool(
            task and not (view.is_changed or view.errors or task.command.enable)
        )
        if earlier and earlier.command == command:
            if earlier.mapping.view.text == mapping.view.text:
                return False
            self.send_text(document, mapping.view.text)
            return True
        # clangd would go on for a while with the headers that it parsed under the old command.
        if earlier:
            self._notify("textDocument/didClose", {"textDocument": {"uri": document.uri}})
        self.introduce(document)
        return True

    def introduce(self, document: Document) -> None:
        """Opens the file in clangd."""
        assert document.shown
        if command := document.shown.command:
            settings = {"compilationDatabaseChanges": {document.path: command}}
            self._notify("workspace/didChangeConfiguration", {"settings": settings})
        text = _decoded(document.shown.mapping.view.text)
        item = self._identifier(document) | {"languageId": document.language, "text": text}
        self._notify("textDocument/didOpen", {"textDocument": item})

    def send_text(self, document: Document, text: bytes, **more: bool) -> None:
        changes = [{"text": _decoded(text)}]
        params = {"textDocument": self._identifier(document), "contentChanges": changes}
        self._notify("textDocument/didChange", params | more)

    def _identifier(self, document: Document) -> Json:
        document.sent, document.diagnostics = next(self._versions), None
        return {"uri": document.uri, "version": document.sent}

    def _command(
        self, document: Document, task: Task, view: View, views: dict[str, FileView]
    ) -> Json | None:
        """None where clangd's own command will do. One that it has been given, it keeps."""
        command = task.command
        if not (
            view.is_changed or command.is_launched or (document.shown and document.shown.command)
        ):
            return None
        flags: list[str] = []
        if view.is_changed:
            headers = {path: each for path, each in views.items() if path != document.real_path}
            flags = self.headers.flags(view, headers)
            if not any(map(options.is_standard, options.parse([*command.flags, *command.added]))):
                flags.append(DEFAULT_STANDARD)
        return command.for_clangd(document.path, flags)

    def _touch_includers(self, header: Document) -> None:
        for each in self:
            is_affected = not each.is_plain or not header.is_plain or header.is_stale
            if (
                each is not header
                and is_affected
                and (each.is_stale or each.includes(header.real_path))
            ):
                each.revision += 1


def _decoded(text: bytes) -> str:
    return text.decode(errors="replace")
