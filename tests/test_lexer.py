"""The lexer, and the scan for directives."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from declcall_lower.syntax.directives import find_directives
from declcall_lower.syntax.lexer import code_tokens, lex, one_line, readable, string_literal

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=400)
FRAGMENTS = [
    "\\\n", "\\ \r\n", "\\", "\n", "\r", " ", '"', "'", 'R"x(', ')x"', "/*", "*/", "//", "#", "%:",
    "<:", "::", ">", "1", "e+", ".", "u8", "a", "\xef\xbb\xbf", "\xa0", "\0", "\\u00e9", "include",
]  # fmt: skip
TEXTS = st.one_of(
    st.binary().map(lambda data: data.decode("latin-1")),
    st.lists(st.sampled_from(FRAGMENTS), max_size=30).map("".join),
)


def words(text):
    return [token.text for token in lex(text) if token.kind not in ("space", "newline")]


@SEEDED
@given(TEXTS)
def test_tokens_tile_any_bytes(text):
    tokens = list(lex(text))
    assert "".join(text[token.start : token.end] for token in tokens) == text
    assert [0, *(token.end for token in tokens)] == [*(token.start for token in tokens), len(text)]
    assert all(token.start < token.end for token in tokens)


@SEEDED
@given(TEXTS, st.integers(0, 40), st.integers(0, 40))
def test_code_tokens_are_ordered_and_stay_in_their_span(text, start, end):
    for token in code_tokens(text, start, end):
        assert start <= token.start < token.end <= min(end, len(text))
        start = token.end


@SEEDED
@given(TEXTS)
def test_directives_of_any_bytes_point_into_the_text(text):
    for directive in find_directives(text):
        assert text.startswith(("#", "%:"), directive.start)
        assert text[directive.body_start : directive.end] == directive.body
        assert text[directive.end : directive.end + 1] in ("", "\r", "\n")


@SEEDED
@given(TEXTS)
def test_a_string_literal_is_one_token_that_holds_the_bytes(text):
    literal = string_literal(text)
    assert [token.kind for token in lex(literal)] == ["literal"]
    if "??" not in text:  # Python has no \? escape.
        assert literal[1:-1].encode("latin-1").decode("unicode_escape") == text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a+++b", ["a", "++", "+", "b"]),
        ("a<=>b->*c...", ["a", "<=>", "b", "->*", "c", "..."]),
        ("1'000ull 0x1p-3 1e+5 .5f", ["1'000ull", "0x1p-3", "1e+5", ".5f"]),
        (r"""u8"a\"b"_s L'\'' """, [r'u8"a\"b"_s', r"L'\''"]),
        ('LR"x(a)"\n)x"_y;', ['LR"x(a)"\n)x"_y', ";"]),
        ("<: :> <% %> %: %:%:", ["[", "]", "{", "}", "#", "##"]),
        ("v<::T> a<::>", ["v", "<", "::", "T", ">", "a", "[", "]"]),
        ("decl\\\ncall decl\\ \r\ncall", ["declcall", "declcall"]),
        ("a // b \\\n c\nd", ["a", "// b  c", "d"]),
        ("a/* ' */b /* open", ["a", "/* ' */", "b", "/* open"]),
        ("don't", ["don", "'", "t"]),
        ("\xef\xbb\xbfvoil\xc3\xa0 $x \\u00e9t", ["voil\xc3\xa0", "$x", "\\u00e9t"]),
    ],
)
def test_tokens(text, expected):
    assert words(text) == expected


def test_a_directive_line_is_one_code_token():
    tokens = code_tokens('a\n# 3 "it\'s (.cpp"\nb # c')
    assert [(token.kind, token.text) for token in tokens] == [
        ("identifier", "a"),
        ("directive", '# 3 "it\'s (.cpp"'),
        ("identifier", "b"),
        ("punctuator", "#"),
        ("identifier", "c"),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("f(a,  b)", "f(a,  b)"),
        ("f(a,\n   b)\n", "f(a, b) "),
        ('a\n# 7 "x.cpp"\nb', "a  b"),
        ('a\n#pragma message("x\\y??")\nb', 'a _Pragma("message(\\"x\\\\y??\\")") b'),
        ('f(u8R"x(a"\nb)x"_s, R"(\\)")', 'f(u8"a\\"\\012b"_s, R"(\\)")'),
    ],
)
def test_one_line(text, expected):
    assert one_line(text) == expected


def test_a_string_literal_holds_no_trigraph():
    assert string_literal("???/") == r'"?\?\?/"'


def test_readable():
    assert readable("\xc3\xa9 \xe9") == "é \N{REPLACEMENT CHARACTER}"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("#if A\r\n  #  endif\r\n", [("if", "A"), ("endif", "")]),
        ("\xef\xbb\xbf#pragma once", [("pragma", "once")]),
        ("%:define A \\\n 1\n#", [("define", "A \\\n 1"), ("", "")]),
        ("#def\\\nine A", [("define", "A")]),
        ("/* a\n */ # /**/ if /* b */ 1 /* c\n */ + 1\n", [("if", "1 /* c\n */ + 1")]),
        ('#define A "/*"\n#endif', [("define", 'A "/*"'), ("endif", "")]),
        ("#include <a/*b>\n#endif", [("include", "<a/*b>"), ("endif", "")]),
        ("#error don't\n#endif", [("error", "don't"), ("endif", "")]),
        ("int a = 1'000; char b = '\"';\n#endif", [("endif", "")]),
        ('auto s = "a\\\n/*";\n#endif', [("endif", "")]),
        ("/*\n#if 0\n*/", []),
        ("// a \\\n#if 0", []),
        ('R"(\n#if 0\n)"', []),
        ("a \\\r\n#if 0", []),
        ("a # if", []),
    ],
)
def test_directives(text, expected):
    assert [(directive.name, directive.body) for directive in find_directives(text)] == expected
