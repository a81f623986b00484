"""An editor for the tests: pytest-lsp's client, with positions that are found by their text."""

import asyncio
import json
import os
from pathlib import Path

from build_tools import SCRIPTS
from lsprotocol import types
from pygls.protocol import default_converter
from pytest_lsp import LanguageClient, client_capabilities

SERVER = os.path.join(SCRIPTS, "declcall-clangd")
HANG_SECONDS = 120


def write_database(root, sources, *words):
    entries = [
        {"directory": str(root), "file": name, "arguments": [*words, "-c", name]}
        for name in sources
    ]
    Path(root, "build").mkdir(exist_ok=True)
    Path(root, "build/compile_commands.json").write_text(json.dumps(entries))


def units(text):
    return len(text.encode("utf-16-le")) // 2


class File:
    def __init__(self, editor, name):
        self.client, self.path = editor.client, editor.root / name
        self.uri, self.text, self.version = self.path.as_uri(), self.path.read_text(), 1
        self.id = types.TextDocumentIdentifier(self.uri)
        item = types.TextDocumentItem(self.uri, "cpp", 1, self.text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def at(self, marked):
        """The position of the `|` in a piece of the text."""
        before = self.text[: self.text.index(marked.replace("|", "", 1)) + marked.index("|")]
        return types.Position(before.count("\n"), units(before.rpartition("\n")[2]))

    def offset(self, position):
        lines = self.text.splitlines(keepends=True)
        line = [*lines, ""][position.line].encode("utf-16-le")[: 2 * position.character]
        return len("".join(lines[: position.line])) + len(line.decode("utf-16-le"))

    def text_in(self, where):
        return self.text[self.offset(where.start) : self.offset(where.end)]

    @property
    def whole(self):
        return types.Range(types.Position(0, 0), types.Position(self.text.count("\n"), 0))

    def type(self, old, new):
        where = types.Range(self.at(f"|{old}"), self.at(f"{old}|"))
        self.text, self.version = self.text.replace(old, new, 1), self.version + 1
        identifier = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        change = types.TextDocumentContentChangePartial(where, new)
        self.client.text_document_did_change(
            types.DidChangeTextDocumentParams(identifier, [change])
        )

    def edited(self, edits):
        text = self.text
        for edit in sorted(edits, key=lambda each: self.offset(each.range.start), reverse=True):
            start, end = self.offset(edit.range.start), self.offset(edit.range.end)
            text = text[:start] + edit.new_text + text[end:]
        return text

    async def diagnostics(self, until=lambda _: True):
        async with asyncio.timeout(HANG_SECONDS):
            while True:
                found = self.client.published.get(self.uri)
                if found and found.version == self.version and until(found.diagnostics):
                    return list(found.diagnostics)
                await asyncio.sleep(0.005)

    async def ask(self, method, marked=None, **more):
        params = getattr(types, f"{method}Params")
        more |= {"position": self.at(marked)} if marked else {}
        names = {"Reference": "references", "SemanticTokens": "semanticTokens/full"}
        names |= {"DocumentFormatting": "formatting"}
        name = names.get(method, method[0].lower() + method[1:])
        request = params(text_document=self.id, **more)
        async with asyncio.timeout(HANG_SECONDS):
            return await self.client.protocol.send_request_async(f"textDocument/{name}", request)

    async def hover(self, marked):
        return (await self.ask("Hover", marked)).contents.value


class Editor:
    def __init__(self, root):
        self.root, self.client = root, LanguageClient(converter_factory=default_converter)
        self.client.published = {}

        @self.client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def publish(params):
            self.client.published[params.uri] = params

        @self.client.feature(types.WORKSPACE_SEMANTIC_TOKENS_REFRESH)
        def refresh(params):
            return None

    async def start(self, *command):
        await self.client.start_io(*command)
        capabilities = client_capabilities("visual-studio-code")
        params = types.InitializeParams(capabilities=capabilities, root_uri=self.root.as_uri())
        self.capabilities = (await self.client.initialize_session(params)).capabilities

    def open(self, name):
        return File(self, name)

    @property
    def pid(self):
        return self.client._server.pid

    def children(self):
        """By the first words of their commands."""
        tasks = Path(f"/proc/{self.pid}/task").glob("*/children")
        pids = [int(pid) for each in tasks for pid in each.read_text().split()]
        return {Path(f"/proc/{pid}/cmdline").read_text().replace("\0", " "): pid for pid in pids}
