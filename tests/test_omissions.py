"""Which code a probe leaves out. What must stay mentions `kept`, and all other code `idle`."""

import re
from types import SimpleNamespace

import pytest

from declcall_lower.engine.omissions import relevance
from declcall_lower.syntax.outline import Outline

BOX = "struct Box { template <class T> Box(T t) { declcall(f(t)); } };\n"
SHOW = "template <class T> int show(T t) { return declcall(f(t))(t); }\n"


class Text:
    """As much of the expanded text as the analysis needs."""

    def __init__(self, text):
        self.text, self.outline = text, Outline(text)
        self.end_of_headers = text.rfind("\n#include") + 1
        self.lines = [SimpleNamespace(inclusion=SimpleNamespace(parent="the main file"))]

    def index_at(self, offset):
        return 0


def check(source, is_open):
    stretches = relevance(Text(source), ["declcall"], is_open).omitted
    omitted = " ".join(source[a:b] for a, b in stretches)
    assert "kept" not in omitted
    assert len(re.findall(r"\bidle\b", omitted)) == len(re.findall(r"\bidle\b", source))


@pytest.mark.parametrize(
    "source",
    [
        "void a() { idle(); } void b() { idle(); kept(declcall(f(1))); idle(); }",
        "void a() { kept(declcall(f(1))); } void b() { idle(a()); }",
        "constexpr int a() { return kept(); } auto b() { return kept(); } auto p = declcall(f());",
        "template <class T> void a() { kept(); } void b(auto) { kept(); } auto p = declcall(f());",
        SHOW + "void a() { { idle(); } if (x) { idle(); } else idle(); kept(show(1)); }",
        SHOW + "void a() { if (x) idle2(); else { kept(show(1)); } do { idle(); } while (x); }",
        SHOW + "void a() { try { kept(); } catch (...) { show(1); } return idle(); }",
        SHOW + "void a() { auto x = kept(); auto y = idle(); auto z = kept(x); show(z); }",
        SHOW + "void a() { using A = kept; struct B { A kept; }; int c = idle(); show(B{}); }",
        SHOW + "void a() { using namespace kept; using kept::x; idle(); show(x); }",
        SHOW + "void a() { auto [x, y] = kept(); enum { e = kept }; show(y + e); idle(); }",
        SHOW + "void a() { auto g = [](auto t) { show(t); }; kept(g(1)); idle(); }",
        SHOW + "void a() { kept(); goto end; end: show(1); }",
        SHOW + "void a() { start: long n = kept; show(n); }",
        SHOW + "void a() { if (x) [[likely]] { idle(); } long n = kept; show(n); }",
        SHOW + "void a() { switch (x) case 1: { idle(); } using T = kept; show(T()); }",
        "template <class T> If<n == 8, N ? 1 : 2> put(T t) { declcall(f(t)); }"
        "template <class T> If<N >= 1> go(T t) { put(t); } void a() { kept(go(1)); idle(); }",
        "namespace n {} template <class T> bool n::operator==(W<T>, W<T>) { declcall(f(T())); }"
        "void a() { kept(x == y); }",
        SHOW + "void a() { kept();\n#pragma pack(1)\n show(1); }",
        "template <class T> int go(T t) { return show(t); }\n" + SHOW + "void a() { kept(go(1)); }",
        SHOW + "auto g = [](auto t) { show(t); }, h = g; void a() { kept(h(1)); idle(); }",
        BOX + "int take(Box); void a() { kept(take(1)); idle(); }",
        BOX + "int (*take)(Box); void a() { kept(take(1)); idle(); }",
        BOX + "using Row = std::vector<Box>; void a() { Row r; kept(r.emplace_back(1)); idle(); }",
        BOX + "struct D { Box b; void m(); }; void D::m() { kept(b = 1); }",
        "template <class T> int t$t() { declcall(f(T())); } void a() { kept(t$t<int>()); idle(); }",
        "template <class T> struct A { friend int h(Tag) { declcall(f(T())); } };\n"
        "A<int> x; void a() { kept(h(Tag())); idle(); }",
        "template <class T> struct A { friend int operator+(Tag, Tag) { declcall(f(T())); } };\n"
        "A<int> x; void a() { kept(Tag() + Tag()); }",
        "template <class T> struct A { friend int operator+(A, A) { declcall(f(T())); } };\n"
        "void a() { idle(1 + 2); }",
        BOX + "void a(Box& b) { kept(b = 1); }",
        BOX + "std::vector<Box> all(); void a() { kept(all().push_back(1)); std::idle(); }",
        BOX + "int operator+(Box, Box); void a() { kept(x + y); }",
        BOX + "void swap(Box, Box); void a() { kept(std::sort(x, y)); }",
        "template <class T> struct std::hash<W<T>> { int h = declcall(f(T())); };\n"
        "void a() { kept(); }",
        "namespace std { template <class T> int h(T t) { declcall(f(t)); } } void a() { kept(); }",
        "template <class T> template <class U> A<T>::A(U u) { declcall(f(u)); }\n"
        "void a() { kept(A<int>(1)); idle(); }",
        "struct A {}; template <class T> T A::operator()(T t) { declcall(f(t)); }\n"
        "void a() { kept(A()(1)); idle(); }",
        "template <class T = int, int N = (1 > 0)> void g() { declcall(f(T())); }\n"
        "void a() { kept(g()); }",
    ],
)
def test_only_statements_that_cannot_reach_a_site_are_left_out(source):
    check(source, is_open=True)


SITE = " auto p = declcall(f(x));"


@pytest.mark.parametrize(
    "source",
    [
        "int idle; int f(int kept); long f(long kept); int g(int idle);" + SITE,
        "struct A { int kept; }; struct B { int idle; }; using C = A; C x; A idle();" + SITE,
        "template <class T = int> struct A { T kept; }; template <> struct A<char> { int kept; };"
        "template <class T> struct C { T idle; }; template <class T> struct B<T*> { T kept; };"
        "A<char> x;" + SITE,
        "enum class A { idle }; enum B { kept }; union { int kept; }; typedef int idle;" + SITE,
        "template <class T> concept idle = true; template <class T> constexpr int v = idle<T>;"
        + SITE,
        "int a = kept, x; int b(kept), f(int); bool c = kept < 1, f(long), d = 1 > 2;" + SITE,
        "Kept (x)(kept); const Kept (f)(kept); n::Kept (x); static Kept (*f)(kept);" + SITE,
        "auto [kept, x] = y; struct A {} kept, x; struct B {} x[kept];" + SITE,
        "template <class T> requires A<T> or (B<T>) void f(T kept);" + SITE,
        "namespace n { int f(kept); int idle(); } using namespace kept; using n::kept;" + SITE,
        "int operator+(kept, kept); void swap(kept); int _Hook(kept); int idle(A);" + SITE,
        "template <> struct std::hash<kept> {}; namespace std { int g(kept); }" + SITE,
        "template struct A<kept>; static_assert(kept); A(kept) -> A<int>;" + SITE,
        "struct A { friend int f(int kept); }; struct B { friend int f(B idle); };" + SITE,
        "struct A { A(); int g(); }; A::A() : kept(1), b(2) {} int A::g(kept) {} A x;" + SITE,
        "struct A { int idle; }; A::A() : idle(1), b(2) {} int A::g(idle) {}" + SITE,
        "\n#pragma omp declare variant(g)\nint kept();\nstruct A {\n#pragma pack(1)\nint kept; };"
        + SITE,
        'int f(int) asm("kept"); extern "C" int idle(); extern "C" { int idle; }' + SITE,
        "template <class T> struct W { friend auto flag(Tag) { return T(); } };"
        "W<int> kept; void a() { W<long> kept; idle(); } auto p = declcall(f(flag(Tag())));",
        "template <> constexpr bool ranges::enable_view<kept> = 1; template <> void g(kept);"
        "template <class T> struct hash<W<T>> { T kept; }; int A<kept>:: g() {}" + SITE,
        "long kept[1 << 3], x[16 >> 1]; auto g() -> X<kept < 2>, f() -> int; int idle[1 < 2];"
        + SITE,
        "void g(struct x* kept); struct A { union x* kept; }; void h(struct y* idle);" + SITE,
        "using A = enum : int { x = kept }; using B = decltype(idle{});" + SITE,
        BOX + "enum class C {}; Box kept(C::a); Box kept2(.5); Box kept3(::g); Box idle(C);",
        "template <class K> struct A { struct Tag {}; template <class T> struct W {"
        " friend auto flag(Tag) { return T(); } }; }; A<int>::W<long> kept;" + SITE,
        "struct A { template <class T> struct W { friend auto flag(Tag) { return T(); } }; };"
        "A::W<long> kept;" + SITE,
        "template <class T> struct A { struct B { friend auto g(B) { return 1; } }; };"
        "A<int> idle;" + SITE,
        SHOW + "int kept = show(1); int idle = other(1); struct A { int a = kept; };",
        SHOW + "template <class T> void g() { kept(show(1)); } int f(kept); int idle();",
        BOX + "int idle(Box); Box idle(const Box&, int) noexcept; Box* idle();",
        BOX + "Box kept(one); Box kept2(a * b); int kept3(Box = 1); int kept4(Box::type);",
        BOX + "template <class T> using A = Box; int kept(A<int>); int kept2(Box b) {}",
        "template <class T> struct A { int a = declcall(f(T())); }; using B = A<int>;"
        "int kept(B::type); int kept2(B);",
    ],
)
def test_only_declarations_that_no_site_needs_are_left_out(source):
    check(source, is_open=False)


def test_a_unit_that_only_includes_sites_leads_to_them_from_nowhere_else():
    source = BOX + "int take(Box); struct A {}; int operator+(A, A); int a() { return 1; }"
    [shared] = relevance(Text(source), ["declcall"]).shared
    assert source[shared.start : shared.end] == BOX.strip()


def test_a_long_literal_is_read_once():
    source = SHOW + 'int a() { return show("' + "\\x41" * 200_000 + '"); }'
    assert relevance(Text(source), ["declcall"]).omitted == []


@pytest.mark.parametrize(
    ("source", "is_sealed"),
    [
        (SHOW + "int v = show(1); int a(int* b) { return v + show(b[0]); }", 1),
        (SHOW + "template <class T> using R = decltype(show(T()));", 0),
        (SHOW + "template <class T> int v = show(T());", 0),
        (SHOW + "void a() { std::visit([](auto t) { show(t); }, v); }", 0),
        (SHOW + "template <class T> auto a() { struct L { int b() { return show(1); } }; }", 0),
        (SHOW + "struct A { template <class T> void operator()(T t) { show(t); } };", 0),
        (SHOW + "template <class T> void A<T>::b() { show(T()); }", 0),
        (SHOW + "template <class T> void swap(W<T>&, W<T>&) { show(T()); }", 0),
        ("template <class T> void a(T t) { show(t); }\n#include <vector>\n" + SHOW, 0),
        (BOX, 0),
    ],
)
def test_the_headers_reach_a_site_only_through_a_class_or_a_name(source, is_sealed):
    assert relevance(Text(source), ["declcall"]).is_sealed == is_sealed
