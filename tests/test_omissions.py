"""Which statements a probe leaves out. Each that must stay calls `kept`, and each other `idle`."""

import re

import pytest

from declcall_lower.engine.omissions import omissions
from declcall_lower.syntax.outline import Outline

BOX = "struct Box { template <class T> Box(T t) { declcall(f(t)); } };\n"
SHOW = "template <class T> int show(T t) { return declcall(f(t))(t); }\n"


class Text:
    """As much of the expanded text as the analysis needs, with nothing precompiled."""

    def __init__(self, text):
        self.text, self.outline = text, Outline(text)

    def leading_end(self, limit):
        return 0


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
        "template <class T> T A::operator()(T t) { declcall(f(t)); }\n"
        "void a() { kept(A()(1)); idle(); }",
        "template <class T = int, int N = (1 > 0)> void g() { declcall(f(T())); }\n"
        "void a() { kept(g()); }",
    ],
)
def test_only_what_cannot_reach_a_site_is_left_out(source):
    omitted = " ".join(source[a:b] for a, b in omissions(Text(source), ["declcall"]))
    assert "kept" not in omitted
    assert len(re.findall(r"\bidle\b", omitted)) == len(re.findall(r"\bidle\b", source))
