"""How diagnostics look."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from declcall_lower.base.diagnostics import Diagnostic, Location
from declcall_lower.cli.presentation import render


def excerpt(line, column):
    """The source line and the caret line as shown, without the margin."""
    text = render([Diagnostic("bad", Location("a.cpp", 3, column), line)])
    _, source, caret, _ = text.split("\n")
    return source[8:], caret[8:]


def test_error_with_notes():
    notes = (Diagnostic("candidate", Location("b.hpp", 123456, 5), b"int f();"), Diagnostic("hint"))
    assert render([Diagnostic("bad", Location("a.cpp", 3, 3), b"x f(1);\r\n", notes)]) == (
        "a.cpp:3:3: error: bad\n"
        "    3 | x f(1);\n"
        "      |   ^\n"
        "b.hpp:123456:5: note: candidate\n"
        "123456 | int f();\n"
        "       |     ^\n"
        "declcall-lower: note: hint\n"
    )


@pytest.mark.parametrize(
    ("before", "shown", "indent"),
    [
        (b"a\tb\t", "a       b       ", 16),
        ("é".encode(), "é", 1),
        ("e\u0301".encode(), "e\u0301", 1),
        ("日本".encode(), "日本", 4),
        (b"\xe9\x93", "<E9><93>", 8),
        (b"\x1b[2J", "<U+001B>[2J", 11),
        (b"\xef\xbb\xbf", "", 0),
    ],
)
def test_caret_stands_under_its_character(before, shown, indent):
    assert excerpt(before + b"X", len(before) + 1) == (shown + "X", " " * indent + "^")


def test_huge_line_is_windowed():
    filler = "é".encode() * 500_000
    source, caret = excerpt(filler + b" X " + filler, len(filler) + 2)
    assert source == f"...{'é' * 40} X {'é' * 39}..."
    assert caret.index("^") == source.index("X")


def test_colour_adds_only_escapes():
    error = Diagnostic("bad", Location("a.cpp", 1, 1))
    coloured = "\x1b[1ma.cpp:1:1:\x1b[0m \x1b[1;31merror:\x1b[0m bad\n"
    assert render([error], colour=True) == coloured


@settings(derandomize=True, deadline=None, database=None)
@given(st.binary(max_size=400), st.integers(0, 500))
def test_any_bytes_give_two_clean_lines(line, column):
    source, caret = excerpt(line, column)
    assert caret.strip() == "^"
    assert min(source.encode(), default=32) >= 32
