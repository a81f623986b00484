"""What the messages say, and a refusal for each limit that the manual lists."""

import re

import pytest

PICK = "int pick(long);\nint pick(unsigned);\n"


def errors(messages):
    return [line for line in messages.splitlines() if ": error: " in line]


def notes(messages):
    return [line for line in messages.splitlines() if ": note: " in line]


def test_an_ambiguity_lists_the_candidates(workspace, gcc):
    messages = workspace.refuse(f"{PICK}auto p = declcall(pick(1));\n", gcc)
    assert errors(messages) == ["main.cpp:3:10: error: call to 'pick' is ambiguous"]
    assert sorted(note.split(": ")[0] for note in notes(messages)) == [
        "main.cpp:1:5",
        "main.cpp:2:5",
    ]


def test_an_error_in_a_macro_points_to_the_expansion_and_the_definition(workspace, compiler):
    source = f"{PICK}#define GET(x) declcall(pick(x))\nauto p =   GET(1);\n"
    messages = workspace.refuse(source, compiler)
    assert errors(messages)[0].startswith("main.cpp:4:12: error:")
    assert notes(messages)[0] == "main.cpp:3:16: note: expanded from macro 'GET'"


@pytest.mark.parametrize(
    ("operand", "cause"),
    [
        ("t + t", "built-in operator"),
        ("T(1)", "cast"),
        ("pick(t)", "ambiguous"),
        ("t.f()", "base type"),
    ],
)
def test_an_error_in_a_template_has_notes_on_the_instantiation(workspace, gcc, operand, cause):
    source = f"{PICK}template <class T> void f(T t) {{ (void)declcall({operand}); }}\n"
    source += "void g() { f(1); }"
    messages = workspace.refuse(source, gcc)
    [error] = errors(messages)
    assert error.startswith("main.cpp:3:40:")
    assert cause in error
    assert any(
        re.match(r"main.cpp:4:12: note: in instantiation of .*f<int>", n) for n in notes(messages)
    )
    assert not re.search("probe|declcall_", messages)


def test_an_error_that_cannot_affect_a_site_is_left_to_the_compiler(workspace, gcc):
    source = """
        int pick(int) { return 0; }
        int gcc_only(int n) { return __builtin_va_arg_pack_len == n; }
        int main() { return declcall(pick(1))(1); }
    """
    assert b"static_cast<int (*)(int)>" in workspace.lower(source, gcc).read_bytes()


def test_a_mistake_has_clangs_notes_and_one_on_the_site(workspace, compiler):
    source = f"{PICK}struct Widget {{ decltype(pick(1)) width; }} widget;\n"
    source += "int f() { return declcall(pick(widget.width))(1); }\n"
    messages = workspace.refuse(source, compiler)
    assert errors(messages) == ["main.cpp:3:26: error: call to 'pick' is ambiguous"]
    *candidates, site = notes(messages)
    assert len(candidates) == 2
    assert site.startswith("main.cpp:4:18: note: this declcall may depend on that code")


def test_a_missing_semicolon_is_shown_where_it_is(workspace, gcc):
    source = f"{PICK}struct Widget {{ long width }} \nint f(Widget w) {{\n"
    source += "return declcall(pick(w.height))(1); }\n"
    assert errors(workspace.refuse(source, gcc))[0].startswith("main.cpp:3:")


def test_a_misspelling_that_no_site_uses_is_left_to_the_compiler(workspace, gcc):
    source = f"{PICK}struct Widget {{ itn width; }};\nauto p = declcall(pick(1L));\n"
    assert b"itn width" in workspace.lower(source, gcc).read_bytes()


@pytest.mark.parametrize(
    ("operand", "advice"),
    [
        ("w.~Widget()", "declcall(std::destroy_at(&w))"),
        ("(&w)->~Widget()", "declcall(std::destroy_at((&w)))"),
        ("Widget(w)", "+[] { return Widget(w); }"),
        ("callback(1)", "use 'callback' itself"),
        ("w.size", "declcall(w.size(...))"),
    ],
)
def test_a_refusal_says_what_to_write_in_the_words_of_the_operand(workspace, gcc, operand, advice):
    source = "struct Widget { int size; ~Widget(); } w;\nint (*callback)(int);\n"
    [error] = errors(workspace.refuse(f"{source}auto p = declcall({operand});\n", gcc))
    assert advice in error


LIMITS = {
    "does not settle": (
        """
        template <int N> struct Step {};
        template <int N> Step<N + 1> next(Step<N>);
        template <class T> void walk(T t) { walk(declcall(next(t))(t)); }
        void start() { walk(Step<0>{}); }
        """,
        "not settled after 128 passes",
    ),
    "same types, another function": (
        """
        template <class T> int use() { int local(T); return declcall(local(0))(0); }
        int both = use<int>() + use<long>();
        """,
        "with the same argument types",
    ),
    "friend template with an immovable parameter": (
        """
        struct Pin { Pin() {} Pin(Pin&&) = delete; template <class T> friend void f(Pin, T) {} };
        auto p = declcall(f(Pin{}, 1));
        """,
        r"no way to point to 'void f<int>\(Pin, int\)'",
    ),
    "virtual of a local class with an ellipsis": (
        """
        void f() {
            struct Local { virtual void g(...) {} auto h() { return declcall(Local::g()); } };
        }
        """,
        "no way to point to",
    ),
    "declaration that only GCC accepts": (
        """
        int pick(long);
        int pick(_Fract);
        auto p = declcall(pick(1));
        """,
        "libclang rejects a declaration of 'pick'",
    ),
    "operand that depends on what only GCC accepts": (
        """
        int pick(long);
        void f() { auto n = __builtin_va_arg_pack_len(); auto p = declcall(pick(n)); }
        """,
        "libclang rejects code that it depends on",
    ),
    "module": ("export module m;\nint f(int);\nauto p = declcall(f(1));\n", "module"),
    "computed #line": ("#define N 50\n#line N\nint f(int);\nauto p = declcall(f(1));\n", "#line"),
    "keyword as a name": ("int declcall = 1;\n", "keyword"),
}


@pytest.mark.parametrize("limit", LIMITS)
def test_limit(workspace, gcc, limit):
    source, expected = LIMITS[limit]
    [error] = errors(workspace.refuse(source, gcc))
    assert re.search(expected, error)


def test_a_site_in_a_forced_include_is_refused(workspace, compiler):
    workspace.write("forced.hpp", "int f(int);\nauto p = declcall(f(1));\n")
    [error] = errors(workspace.refuse("", compiler, flags=["-include", "forced.hpp"]))
    assert "forced.hpp:1:1:" in error
    assert "-include" in error


def test_an_instantiation_that_only_the_compiler_makes_names_the_site(workspace, gcc):
    source = """int f(int); int f(double);
        template <class T> concept Has = requires(T t) { declcall(f(t)); };
        static_assert(Has<int>);
    """
    output = workspace.lower(source, gcc)
    output.write_text(output.read_text() + "constexpr bool later = Has<double>;\n")
    messages = workspace.run(gcc, "-std=c++23", "-fsyntax-only", output).stderr
    assert "did not see this instantiation of the site at main.cpp:2" in messages
