"""Where the declarations of preprocessed text begin, and which namespaces are open there."""

import pytest
from clang import cindex
from hypothesis import given, settings
from hypothesis import strategies as st

from declcall_lower.syntax.lexer import code_tokens
from declcall_lower.syntax.outline import Boundary, Outline

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=200)
DECLARATIONS = [
    "int a = 1'000, b{2};",
    'const char* s = "};", *r = R"(\n#})", c = \'{\';',
    "void f() { for (;;) {} }",
    "void f() <% %>",
    "[[nodiscard]] int f(struct X x = {}) noexcept(true) { return {}; }",
    "::T f() {}",
    "__attribute__((cold)) void f() {}",
    "struct X f() {}",
    "void \xc3\xa9class() {}",
    "S::S() : a{1}, b(2), c{3} {}",
    'S::S() : a{1}\n# 9 "s.cpp"\n, b{2}\n# 20 "s.cpp"\n{}',
    "template <class... B> S<B...>::S() : B{}... {}",
    "void f() try {} catch (int) {} catch (...) {}",
    'S::S() try : a{1} {}\n# 30 "s.cpp"\ncatch (...) {}',
    "auto f() -> decltype(T{}) {}",
    "auto f() -> struct X {}",
    "template <class T> auto operator<<(T, T) -> V<T> {}",
    "template <class T> auto operator<(T, T) -> bool {}",
    "template <class T, auto = [] {}> void f() {}",
    "template <class T> requires requires(T t) { t; } void f(T) {}",
    "template <class T> requires (A<T>) && requires(T t) { t; } void f(T) {}",
    "template <class T> requires (A<T>) and requires(T t) { t; } void f(T) {}",
    "template <class T> requires (A<T>) || requires { T{}; } struct X {};",
    "template <class T> void f(T) requires (A<T>) {}",
    "template <class T> void f(T) requires requires(T t) { t; } {}",
    "template <class T> void S<T>::f() const && requires (A<T>) {}",
    "template <class T> concept C = requires(T t) { t; } and A<T>;",
    "auto l = [](int) { return 1; };",
    'auto l = []() {}\n# 40 "s.cpp"\n;',
    "int a = [] { return 1; }(), b = [](int) { return 2; }(3);",
    "bool b = f() + T{} or U{};",
    "struct X {} x;",
    "struct alignas(8) X : B<int()>, decltype(f()) { void g() {} } const x{}, *y;",
    "typedef struct __attribute__((packed)) { int a; } X;",
    "struct X {} __attribute__((packed));",
    "enum class E : decltype(0) { a } e;",
    'extern "C" int f() {}',
    'extern "C" struct X {} x;',
    "namespace a = b;",
    "using namespace a;",
]
HEADS = [
    "namespace",
    "namespace a::inline b",
    "namespace voil\xc3\xa0",
    'extern "C"',
    'extern "C++"',
    'namespace std __attribute__ ((__visibility__ ("default")))',
    'namespace [[gnu::visibility("hidden")]] a',
    'namespace [[deprecated("a  = {b}")]] a',
    'inline namespace v1 __attribute__((__abi_tag__("v1")))',
]
HEADERS = [
    "algorithm",
    "chrono",
    "cmath",
    "coroutine",
    "functional",
    "iostream",
    "ranges",
    "variant",
]


def boundaries(text):
    outline = Outline(text)
    boundary = outline.before(0)
    while boundary.offset < len(text):
        yield boundary
        boundary = outline.after(boundary.offset)


@pytest.mark.parametrize("declaration", DECLARATIONS)
def test_a_declaration_is_one_piece(declaration):
    text = f"int before; {declaration} int after;"
    assert [each.offset for each in boundaries(text)] == [0, 12, text.index("int after")]


@pytest.mark.parametrize("head", HEADS)
def test_a_head_is_kept_as_written(head):
    text = f"void f() {{}}\n#pragma once\n{head}\n{{ int inside; }} int outside;"
    outline = Outline(text)
    assert outline.before(text.index("inside")) == Boundary(text.index("int inside"), (head,))
    assert outline.before(text.index("outside")) == Boundary(text.index("int outside"), ())


def test_a_head_loses_its_line_markers():
    text = 'namespace a\n# 1 "a.h" 3\n  __attribute__((\n# 2 "a.h"\nunused))\n{ int x; }'
    assert Outline(text).before(text.index("x;")).blocks == (
        "namespace a __attribute__(( unused))",
    )


def test_after_the_last_declaration_of_a_namespace_is_still_inside():
    text = "namespace a { void f() {} }"
    assert Outline(text).after(text.index("f")) == Boundary(len(text) - 1, ("namespace a",))


def test_where_the_text_can_be_cut():
    text = 'int a;\n# 1 "b.h"\nnamespace n { int b; }\nint c;'
    outline = Outline(text)
    cuts = {"#": True, "namespace": True, "int b": False, "int c": True, "c;": False}
    assert {mark: outline.is_between_declarations(text.index(mark)) for mark in cuts} == cuts


@SEEDED
@given(st.lists(st.sampled_from([*DECLARATIONS, *(f"{head} {{" for head in HEADS), "}"])))
def test_any_sequence_of_declarations(pieces):
    text, blocks, expected = "", (), []
    for piece in pieces:
        if piece == "}" and not blocks:
            continue
        expected.append(Boundary(len(text), blocks))
        text += piece + "\n"
        if piece == "}":
            blocks = blocks[:-1]
        elif piece.endswith("{"):
            blocks = (*blocks, piece.removesuffix(" {"))
    assert list(boundaries(text)) == expected


@SEEDED
@given(st.lists(st.sampled_from([*"(){};<>\"'\n#", "namespace ", "struct ", "requires "])))
def test_ill_formed_text_has_an_outline(pieces):
    text = "".join(pieces)
    outline = Outline(text)
    for offset in range(len(text) + 1):
        assert 0 <= outline.before(offset).offset <= outline.after(offset).offset <= len(text)


def preprocessed_library(workspace, compiler):
    workspace.write("all.cpp", "".join(f"#include <{header}>\n" for header in HEADERS))
    return workspace.succeed(compiler, "-std=c++23", "-E", "all.cpp")


def test_the_standard_library_can_be_left_and_reopened_at_each_boundary(workspace, compiler):
    text = preprocessed_library(workspace, compiler)
    parts, last = [], 0
    for offset, blocks in boundaries(text):
        reopened = "".join(f"{head} {{" for head in blocks)
        parts += [text[last:offset], "}" * len(blocks), "namespace global {}", reopened]
        last = offset
    workspace.write("cut.ii", "".join([*parts, text[last:], "using namespace ::global;\n"]))
    workspace.succeed(compiler, "-std=c++23", "-fsyntax-only", "cut.ii")


def test_each_function_of_the_standard_library_ends_at_a_boundary(workspace, clang):
    text = preprocessed_library(workspace, clang)
    workspace.write("library.cpp", text)
    unit = cindex.Index.create().parse("library.cpp", ["-std=c++23"])
    text = text.encode().decode("latin-1")
    starts = {boundary.offset for boundary in boundaries(text)} | {len(text)}
    kinds = cindex.CursorKind
    pending, checked = list(unit.cursor.get_children()), 0
    while pending:
        cursor = pending.pop()
        children = list(cursor.get_children())
        if cursor.kind in (kinds.NAMESPACE, kinds.LINKAGE_SPEC):
            pending += children
        elif children and children[-1].kind in (kinds.COMPOUND_STMT, kinds.CXX_TRY_STMT):
            tokens = code_tokens(text, cursor.extent.end.offset)
            following = next((t for t in tokens if t.kind != "directive"), None)
            assert not following or following.text == ";" or following.start in starts
            checked += 1
    assert checked > 1000
