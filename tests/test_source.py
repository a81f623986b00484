"""From preprocessed text back to the files. The files are unsaved, and no compiler runs."""

import pytest

from declcall_lower.base.diagnostics import Location
from declcall_lower.base.errors import LowerError, SetupError
from declcall_lower.base.workspace import WORKSPACE
from declcall_lower.driver import plain_file
from declcall_lower.emit.single_file import single_file
from declcall_lower.rewrite.plan import Keep, Plan, Rewrite
from declcall_lower.source.expanded import Expanded
from declcall_lower.source.file import Source
from declcall_lower.source.input_file import check_contents, check_readable
from declcall_lower.source.libraries import belongs_to_toolchain
from declcall_lower.source.origins import Origins
from declcall_lower.source.trace import Trace
from declcall_lower.syntax.preprocessed import file_changes
from declcall_lower.toolchain.header_search import HeaderSearch
from declcall_lower.toolchain.preprocessing import Answer, Preprocessed

FILES = {
    "main.cpp": """\
#include "own.hpp"
#include <lib.hpp>
#define TWICE(x) x + x
int  sum = TWICE(one) /* why */ * factor;
#undef TWICE
""",
    "own.hpp": "#pragma once\nint one = 1;\n",
    "system/lib.hpp": "int factor;\n",
}
PREPROCESSED = b"""\
# 1 "main.cpp"
#include "own.hpp"
# 1 "own.hpp" 1

int one = 1;
# 2 "main.cpp" 2
#include <lib.hpp>
# 1 "system/lib.hpp" 1 3
int factor;
# 3 "main.cpp" 2
#define TWICE(x) x + x
int sum = one + one * factor;
#undef TWICE
"""


@pytest.fixture
def hold(workspace):
    """Gives a file of the current folder unsaved text, for one test."""
    names = []

    def hold(name, text):
        names.append(str(workspace.root / name))
        WORKSPACE.hold(name, text.encode())

    yield hold
    for name in names:
        WORKSPACE.release(name)


@pytest.fixture
def trace(workspace, hold):
    for name, text in FILES.items():
        hold(name, text)
    answer = Answer(PREPROCESSED, log=None, front_end=(), provenance=None)
    preprocessed = Preprocessed(PREPROCESSED, "gcc", "", (), ("system",), (), (), (), answer, ())
    return Trace(preprocessed, "main.cpp", str(workspace.root))


@pytest.fixture
def origins(trace):
    return Origins(Expanded(trace, set()))


def test_unsaved_text_hides_the_disk_until_it_is_released(workspace, hold):
    path = str(workspace.write("a.cpp", "auto p = declcall(f());"))
    hold("./a.cpp", "int unsaved;")
    assert Source("a.cpp", path).text == plain_file.read(path) == "int unsaved;"
    WORKSPACE.release(path)
    assert Source("a.cpp", path).text == "auto p = declcall(f());"


def test_the_checks_of_the_input_see_unsaved_text(hold):
    with pytest.raises(SetupError, match="No such file"):
        check_readable("new.cpp")
    hold("new.cpp", "i\0n\0t\0")
    check_readable("new.cpp")
    with pytest.raises(LowerError, match="UTF-16LE"):
        check_contents("new.cpp")


def test_the_order_of_a_header_search():
    search = HeaderSearch("/cwd", ["quote"], ["/angle"])
    assert search.candidates('"a.h"', "/home") == ["/home/a.h", "/cwd/quote/a.h", "/angle/a.h"]
    assert search.candidates("<a.h>", "/home") == ["/angle/a.h"]
    assert search.candidates("</b/a.h>", "/home") == ["/b/a.h"]


def test_line_markers_escape_file_names():
    [change] = file_changes('\n# 1 "a\\"b\\\\c\\040d\\n" 1 3 4\n# 2 "other"\n')
    assert change == (1, 'a"b\\c d\n', True, True)


def test_the_include_tree(trace):
    own, library = trace.main.children
    assert (own.source.name, own.is_system) == ("own.hpp", False)
    assert (library.source.name, library.is_system) == ("system/lib.hpp", True)
    assert list(trace.main.project_files()) == [trace.main, own]
    assert trace.inclusion_at(trace.text.index("int one")) is own
    assert trace.inclusion_at(trace.text.index("int sum")) is trace.main
    assert trace.find_header("<lib.hpp>", own) == library.source.path
    assert trace.find_header("<own.hpp>", own) is None


def test_the_history_of_a_macro(trace):
    assert trace.macro_at("TWICE", trace.text.index("int one")) is None
    assert trace.macro_at("TWICE", trace.text.index("int sum")).text == "(x) x + x"
    assert trace.macro_at("TWICE", len(trace.text)) is None


def test_a_system_header_stays_an_include_unless_it_is_wanted(trace):
    assert "#include <lib.hpp>\n" in Expanded(trace, set()).text
    assert "int factor;" not in Expanded(trace, set()).text
    assert "int factor;" in Expanded(trace, {trace.main.children[1]}).text


def test_an_invocation_is_paired_with_its_whole_expansion(origins):
    text = origins.expanded.text
    spans = origins.spans(origins.expanded.index_at(text.index("sum")))
    pairs = [(text[s.start : s.end], "".join(token.text for token in s.tokens)) for s in spans]
    assert [pair for pair in pairs if pair[0] != pair[1]] == [("one + one", "TWICE(one)")]
    assert [span.is_macro for span in spans] == [False] * 3 + [True] + [False] * 3


@pytest.mark.parametrize(
    ("first", "through", "written"),
    [
        ("sum", None, "sum"),
        ("factor", None, "factor"),
        ("sum", "factor", "sum = TWICE(one) /* why */ * factor"),
        ("sum", "+", "sum = TWICE(one)"),
    ],
)
def test_the_range_of_a_diagnostic_is_as_written(origins, first, through, written):
    text = origins.expanded.text
    end = through and text.index(through) + len(through)
    found = origins.diagnostic(text.index(first), "bad", end=end)
    assert (found.location.file, found.location.line, found.end.line) == ("main.cpp", 4, 4)
    assert found.source_line[found.location.column - 1 : found.end.column - 1].decode() == written


def test_a_diagnostic_in_an_expansion_has_a_note_at_the_macro(origins):
    found = origins.diagnostic(origins.expanded.text.index("+"), "bad")
    [note] = found.notes
    assert (found.severity, found.location) == ("error", Location("main.cpp", 4, 12))
    assert (note.severity, note.location) == ("note", Location("main.cpp", 3, 20))


def test_the_map_of_the_output_leads_to_each_file_and_back(trace, origins):
    one = origins.expanded.text.index("1;")
    plan = Plan(is_probe=False, rewrites=[Rewrite(one, one + 1, ["(", Keep(one, one + 1), ")"])])
    output = single_file(origins, plan, None)
    assert '#line 1 "own.hpp"\n\nint one = (1);\n' in output.text
    for inclusion, word in ((trace.main, "sum"), (trace.main.children[0], "one")):
        offset = inclusion.source.text.index(word)
        assert output.positions([offset], inclusion) == {offset: output.text.index(word)}
    for position, character in enumerate(output.text):
        offset, chunk = output.origin(position)
        if not chunk.is_generated:
            assert chunk.owner.source.text[offset] == character
            assert output.positions([offset], chunk.owner) == {offset: position}


def test_each_header_of_the_c_library_belongs_to_the_toolchain(workspace):
    own = ["stdio.h", "errno.h", "netinet/in.h", "bits/stdio.h", "bits/errno.h", "bits/types.h"]
    others = ["zlib.h", "other/types.h"]
    paths = {name: str(workspace.write(f"include/{name}", "")) for name in (*own, *others)}
    assert [name for name, path in paths.items() if belongs_to_toolchain(path)] == own
