"""declcall-clangd, driven through editing sequences with a real clangd behind it."""

import asyncio
import os
import re
import signal
import sys
from pathlib import Path

import pytest
import pytest_asyncio
from build_tools import find_tool
from editor import SERVER, Editor, units, write_database
from lsprotocol import types

HEADER = """\
#pragma once
int pick(int whole);
int pick(double part);
template <class T> int through(T value) { return declcall(pick(value))(value); }
inline auto fixed = declcall(pick(1)); inline int after_site = 0;
"""
MAIN = """\
#include "pick.hpp"
#define CHECK(condition) ((condition) ? 0 : 1)
namespace app {
struct Box { int size(int) const; int size(double) const; int weight; };
int first = 0;
int run(Box box, int count) {
  const char* text = "\U0001f600"; auto chosen = declcall(pick(count)); int later = chosen(count);
  auto member = declcall(box.size(1.5));
  return later + through(0.5) + after_site + CHECK(declcall(pick(count))(count)) + *text + !member;
}
}
"""


@pytest_asyncio.fixture
async def editor(workspace, gcc):
    root = workspace.root / "my project"
    workspace.write(root / "include/pick.hpp", HEADER)
    workspace.write(root / "main.cpp", MAIN)
    workspace.write(root / "plain.cpp", "int plain() { return missing; }\n")
    write_database(root, ["main.cpp", "plain.cpp"], gcc, "-std=c++23", "-Wall", "-Iinclude")
    found = Editor(root)
    clangd = f"--clangd={find_tool('clangd-22')}"
    await found.start(SERVER, clangd, "--log=error", "--background-index=0")
    yield found
    if found.client._server.returncode is None:
        await found.client.shutdown_session()
    await found.client.stop()


async def test_reading(editor):
    main = editor.open("main.cpp")
    assert await main.diagnostics() == []

    site = await main.hover("= decl|call(pick(count))")
    assert "int pick(int)" in site and "int (*)(int)" in site
    [target] = await main.ask("Definition", "= decl|call(box")
    assert (target.uri, target.range.start) == (main.uri, main.at("int |size(double)"))

    variable = await main.hover("auto cho|sen")
    assert "int (*)(int)" in variable
    assert "sizeof" not in variable and "declcall_" not in variable.replace("\\", "")
    assert "whole" in await main.hover("declcall(pi|ck(count));")
    later = await main.ask("Hover", "int la|ter")
    assert main.text_in(later.range) == "later"

    [found] = await main.ask("Definition", "after_|site")
    assert found.uri.endswith("include/pick.hpp")
    assert found.range.start == types.Position(4, HEADER.splitlines()[4].index("after_site"))

    context = types.ReferenceContext(include_declaration=True)
    uses = await main.ask("Reference", "int co|unt", context=context)
    assert [main.text_in(each.range) for each in uses] == ["count"] * MAIN.count("count")

    [app] = await main.ask("DocumentSymbol")
    assert (app.name, [each.name for each in app.children]) == ("app", ["Box", "first", "run"])

    data, line, column, words = (await main.ask("SemanticTokens")).data, 0, 0, []
    for down, right, length in zip(data[::5], data[1::5], data[2::5], strict=True):
        line, column = line + down, right if down else column + right
        ends = (types.Position(line, each) for each in (column, column + length))
        words += [main.text_in(types.Range(*ends))] * (line == 6)
    names = ["text", "chosen", "pick", "count", "later", "chosen", "count"]
    assert [word for word in words if word.isidentifier()] == names

    hints = await main.ask("InlayHint", range=main.whole)
    labels = {(h.position.line, h.position.character): h.label[0].value for h in hints}
    place = main.at("declcall(pick(|count));")
    assert labels[place.line, place.character] == "whole:"
    assert not any("declcall" in label for label in labels.values())


async def test_typing_a_site(editor):
    main = editor.open("main.cpp")
    await main.diagnostics()
    for half in ("declcall(", "declcall()", "declcall(box.)", "declcall(box.size(nullptr))"):
        main.type("declcall(box.size(1.5))", half)
        found = [each for each in await main.diagnostics() if each.severity == 1]
        assert [(each.source, each.range.start.line) for each in found] == [("declcall", 7)], found
        if half == "declcall(box.)":
            items = (await main.ask("Completion", "declcall(box.|)")).items
            assert {"size", "weight"} <= {item.filter_text for item in items}
        assert "int pick(int)" in await main.hover("= decl|call(pick(count))")
        main.type(f"member = {half}", "member = declcall(box.size(1.5))")
    assert await main.diagnostics() == []
    signatures = (await main.ask("SignatureHelp", "box.size(|1.5")).signatures
    assert len(signatures) == 2
    items = (await main.ask("Completion", "CHECK(declcall(pick(cou|nt")).items
    assert main.text_in(items[0].text_edit.range) == "cou"
    assert "Box::*)(double) const" in await main.hover("auto mem|ber")
    main.type("int later =", "int unused; int later = declc +")
    items = (await main.ask("Completion", "declc| +")).items
    assert not [item.label for item in items if "declcall_" in item.label.lower()]
    main.type("declc +", "")
    [unused] = await main.diagnostics()
    assert main.text_in(unused.range) == "unused"
    assert unused.range.start.character == units(main.text.splitlines()[6].partition("unused")[0])


async def test_edits_change_only_the_users_text(editor):
    main = editor.open("main.cpp")
    renamed = await main.ask("Rename", "int co|unt", new_name="total")
    edits = renamed.changes[main.uri] if renamed.changes else renamed.document_changes[0].edits
    assert main.edited(edits) == MAIN.replace("count", "total")

    options = types.FormattingOptions(tab_size=2, insert_spaces=True)
    formatted = main.edited(await main.ask("DocumentFormatting", options=options))
    assert "\n  auto chosen = declcall(pick(count));\n" in formatted
    assert "".join(formatted.split()).replace("//namespaceapp", "") == "".join(MAIN.split())

    main.type("chosen(count);", "chosen(count) + firstt;")
    [typo] = await main.diagnostics(until=len)
    context = types.CodeActionContext([typo], only=["quickfix"])
    [fix] = await main.ask("CodeAction", range=typo.range, context=context)
    edits = fix.edit.changes[main.uri] if fix.edit.changes else fix.edit.document_changes[0].edits
    assert main.edited(edits) == main.text.replace("firstt", "first")


async def test_unsaved_text_in_a_header(editor):
    main, header = editor.open("main.cpp"), editor.open("include/pick.hpp")
    assert await header.diagnostics() == []
    assert "int pick(int)" in await header.hover("fixed = decl|call")
    await main.hover("auto cho|sen")
    assert "int pick(double)" in await header.hover("return decl|call")
    header.type("int pick(int whole);", "long pick(int whole);")
    assert "long pick(int)" in await main.hover("= decl|call(pick(count))")
    header.type("after_site", "renamed")
    [error] = await main.diagnostics(until=len)
    assert main.text_in(error.range) == "after_site"
    assert "long (*)(int)" in await main.hover("auto cho|sen")
    assert header.path.read_text() == HEADER


async def test_a_plain_file_and_its_first_site(editor):
    plain = editor.open("plain.cpp")
    [error] = await plain.diagnostics()
    assert (error.source, plain.text_in(error.range)) == ("clang", "missing")
    plain.type("int plain", "#include <absent.h>\nint plain")
    assert {each.source for each in await plain.diagnostics()} == {"clang"}
    plain.type("#include <absent.h>\n", "")
    plain.type("missing", "0")
    assert await plain.diagnostics() == []
    plain.type("0; }", "0; } auto p = declcall(plain());")
    assert await plain.diagnostics() == []
    assert "int (*)()" in await plain.hover("auto |p")


@pytest.mark.parametrize(
    "command", ["declcall-launch --enable unified-call g++", "g++ -DDECLCALL_ENABLE_UNIFIED_CALL"]
)
async def test_extensions_come_from_the_build(editor, workspace, command):
    workspace.write(
        editor.root / "a.cpp", "struct S {}; int size(S s);\nint n = .S{}.size(), m = n;\n"
    )
    write_database(editor.root, ["a.cpp"], *command.split(), "-std=c++23")
    file = editor.open("a.cpp")
    assert await file.diagnostics() == []
    [target] = await file.ask("Definition", "m = |n")
    assert target.range.start == file.at("int |n")


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


async def test_crashes_and_the_end(editor):
    main = editor.open("main.cpp")
    await main.diagnostics()
    victims = editor.children()
    assert len(victims) == 2
    for pid in victims.values():
        os.kill(pid, signal.SIGKILL)
    while any(map(is_running, victims.values())):
        await asyncio.sleep(0.01)
    main.type("int later", "int unused; int later")
    await main.diagnostics(
        until=lambda found: [each.code for each in found] == ["-Wunused-variable"]
    )
    assert "int (*)(int)" in await main.hover("auto cho|sen")

    children = editor.children().values()
    os.kill(editor.pid, signal.SIGKILL)
    async with asyncio.timeout(60):
        while any(map(is_running, children)) or editor.client._server.returncode is None:
            await asyncio.sleep(0.01)


def test_there_is_no_clangd(workspace):
    done = workspace.run(SERVER, env={"PATH": str(workspace.root)}, input="")
    assert (done.returncode, done.stdout) == (2, "")
    assert "cannot find clangd on PATH" in done.stderr


def test_the_other_commands_do_not_load_the_server(workspace, gcc):
    workspace.write("a.cpp", "int f(); auto p = declcall(f());")
    done = workspace.run(sys.executable, "-X", "importtime", *workspace.command[1:], "a.cpp")
    assert "declcall_lower.clang.session" in done.stderr
    assert not re.search(r"declcall_lower\.editor|yaml", done.stderr)
