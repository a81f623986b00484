"""Sites, brackets and the shape of an operand."""

import dataclasses

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from declcall_lower.features.declcall.syntax import find_keywords
from declcall_lower.syntax.brackets import MAX_NESTING, Group, SyntaxProblem, read_group
from declcall_lower.syntax.lexer import code_tokens
from declcall_lower.syntax.nodes import (
    Bracketed,
    Call,
    Expansion,
    Member,
    Name,
    Node,
    Operation,
    Subscript,
)
from declcall_lower.syntax.parser import parse_arguments, parse_expression
from declcall_lower.syntax.words import has_lambda

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=400)
WORDS = [
    "a", "b", "1", '"s"', "()", "(a)", "(a, b)", "[]", "{}", "<", ">", ">>", ">>=", "::", ".", "->",
    ",", "...", "?", ":", "+", "++", "*", "&&", "~", "=", ".*", "not", "and", "new", "delete",
    "throw", "sizeof", "operator", "template", "typename", "decltype", "requires", "@", "#",
]  # fmt: skip
SOUP = st.lists(st.sampled_from(WORDS), max_size=8).map(" ".join)
RAGGED_SOUP = st.lists(st.sampled_from([*WORDS, *"()[]{};'\"\n", "declcall("])).map(" ".join)
FORMS = [
    "({})", "-{}", "{} + {}", "{} ? {} : {}", "{}, {}", "f({}, {})", "({}).template g<T, 1>({})",
    "({})[{}]", "n::T<U<V>>{{{}}}", "[&] {{ return {}; }}()", "static_cast<T&&>({})", "{} = {}",
]  # fmt: skip
EXPRESSIONS = st.recursive(
    st.sampled_from(["a", "1", "::n::b", "p->c"]),
    lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner, inner),
    max_leaves=12,
)


def group_of(text):
    tokens = code_tokens(text)
    return read_group(next(tokens), tokens)


def shape(node, text):
    """A node as nested tuples of source text."""
    match node:
        case Call():
            return ("call", shape(node.callee, text), shape(node.arguments, text))
        case Subscript():
            return ("index", shape(node.object, text), shape(node.arguments, text))
        case Member():
            return ("->" if node.arrow else ".", shape(node.object, text), shape(node.name, text))
        case Operation():
            return (node.operator, *(shape(operand, text) for operand in node.operands))
        case Expansion():
            return ("...", shape(node.pattern, text))
    return node and text[node.start : node.end]


def parse(expression):
    text = f"({expression})"
    return parse_expression(group_of(text).items), text


def assert_nested(node, start, end):
    assert start <= node.start < node.end <= end
    if isinstance(node, Node):
        for field in dataclasses.fields(node):
            value = getattr(node, field.name)
            for child in value if isinstance(value, tuple) else [value]:
                if isinstance(child, Node | Group):
                    assert_nested(child, node.start, node.end)


@SEEDED
@given(SOUP | RAGGED_SOUP | st.binary().map(lambda data: data.decode("latin-1")))
def test_any_operand_parses_or_is_diagnosed(operand):
    text = f"declcall({operand})"
    sites = list(find_keywords(text))
    assert sites[0].start == 0
    for site in sites:
        assert (site.operand is None) == bool(site.problem)
        if site.operand is None:
            continue
        for read in (lambda group: [parse_expression(group.items)], parse_arguments):
            try:
                nodes = read(site.operand)
            except SyntaxProblem as problem:
                assert site.start <= problem.offset < site.end
            else:
                for node in nodes:
                    assert_nested(node, site.operand.inner_start, site.operand.inner_end)


@SEEDED
@given(EXPRESSIONS)
def test_a_well_formed_expression_parses(expression):
    node, text = parse(expression)
    assert_nested(node, 1, len(text) - 1)
    assert shape(*parse(f"{text}.f(1)")) == ("call", (".", text, "f"), "(1)")


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("f(1, 2)", ("call", "f", "(1, 2)")),
        ("((f(1)))", ("call", "f", "(1)")),
        ("(f)(x)", ("call", "(f)", "(x)")),
        ("(f<Ts...>())", ("call", "f<Ts...>", "()")),
        ("::a::f<b<c>>(x)", ("call", "::a::f<b<c>>", "(x)")),
        ("a.get(0)(1)", ("call", ("call", (".", "a", "get"), "(0)"), "(1)")),
        ("p->B::template f<1>()", ("call", ("->", "p", "B::template f<1>"), "()")),
        ("s.S::~S()", ("call", (".", "s", "S::~S"), "()")),
        ("T{1}.f()", ("call", (".", "T{1}", "f"), "()")),
        ("s.operator()(1)", ("call", (".", "s", "operator()"), "(1)")),
        ("s.operator>>(1)", ("call", (".", "s", "operator>>"), "(1)")),
        ("s.operator const char*()", ("call", (".", "s", "operator const char*"), "()")),
        ("s.operator typename T::U()", ("call", (".", "s", "operator typename T::U"), "()")),
        ("operator new[](1)", ("call", "operator new[]", "(1)")),
        ('operator""_km(1)', ("call", 'operator""_km', "(1)")),
        ("(s.*m)(1)", ("call", "(s.*m)", "(1)")),
        ("[]<class T>(T) -> int {}(1)", ("call", "[]<class T>(T) -> int {}", "(1)")),
        ("a<:1, 2:>", ("index", "a", "<:1, 2:>")),
        ("a + b * c", ("+", "a", "b * c")),
        ("a - b - c", ("-", "a - b", "c")),
        ("a = b += c", ("=", "a", "b += c")),
        ("a >> b", (">>", "a", "b")),
        ("a >>= b", (">>=", "a", "b")),
        ("a < b || c > d", ("||", "a < b", "c > d")),
        ("a <=> b < 0", ("<", "a <=> b", "0")),
        ("a and not b", ("&&", "a", ("!", "b"))),
        ("(a) - b", ("-", "(a)", "b")),
        ("a ? b, c : d = e", ("?:", "a", "d = e")),
        ("a, b, c", (",", "a, b", "c")),
        ("-*a++", ("-", ("*", ("++", "a")))),
        ("co_await a", ("co_await", "a")),
        ("sizeof(a) + 1", ("+", "sizeof(a)", "1")),
        ("(long)f(1)", "(long)f(1)"),
        ("new (p) T<A, B>(1)", "new (p) T<A, B>(1)"),
        ("throw f(1)", "throw f(1)"),
        ("1_km", "1_km"),
    ],
)
def test_shape(expression, expected):
    assert shape(*parse(expression)) == expected


@pytest.mark.parametrize("fold", ["(... + a)", "(f(a), ...)", "(a << ... << b.c())"])
def test_a_fold_keeps_its_parentheses(fold):
    node, text = parse(fold)
    assert isinstance(node, Bracketed)
    assert shape(node, text) == fold


@pytest.mark.parametrize(
    ("name", "qualifier", "identifier", "arguments"),
    [
        ("f", None, "f", None),
        ("::f<>", "::", "f", []),
        ("a<b>::template f<c<d, e>>", "a<b>::", "f", ["c<d, e>"]),
        ("decltype(x)::f<(1 > 2), T&&...>", "decltype(x)::", "f", ["(1 > 2)", ("...", "T&&")]),
        ("n::operator< <int>", "n::", "operator<", ["int"]),
    ],
)
def test_parts_of_a_name(name, qualifier, identifier, arguments):
    node, text = parse(name)
    assert isinstance(node, Name)
    assert (shape(node.qualifier, text), shape(node.identifier, text)) == (qualifier, identifier)
    found = node.template_arguments
    assert (None if found is None else [shape(each, text) for each in found]) == arguments


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("()", []),
        ("(a, {1, 2}, T<b, c>{})", ["a", "{1, 2}", "T<b, c>{}"]),
        ("(a < b, c > d)", [("<", "a", "b"), (">", "c", "d")]),
        ("(new T<a, b>, c)", ["new T<a, b>", "c"]),
        ("(f<T>(a)...)", [("...", ("call", "f<T>", "(a)"))]),
        ("{.x = 1, .y{2},}", ["1", "{2}"]),
    ],
)
def test_arguments(text, expected):
    assert [shape(node, text) for node in parse_arguments(group_of(text))] == expected


@pytest.mark.parametrize("expression", ["a +", "a b", "(a.)", "@"])
def test_what_is_no_expression_is_diagnosed(expression):
    with pytest.raises(SyntaxProblem, match="expected an expression"):
        parse(expression)


def test_endless_prefixes_are_diagnosed():
    with pytest.raises(SyntaxProblem):
        parse("!" * 5000 + "a")


def test_long_and_deep_expressions_parse():
    assert shape(*parse("a + " * 2000 + "b"))[2] == "b"
    assert shape(*parse("(" * 200 + "f()" + ")" * 200)) == ("call", "f", "()")


def test_a_group_has_the_coordinates_of_its_brackets():
    group = group_of('<% a\n# 1 "("\n[b] %> c')
    assert (group.start, group.inner_start, group.inner_end, group.end) == (0, 2, 17, 19)
    assert [group.text, *(item.text for item in group.items)] == ["{}", "a", "[]"]


def test_the_limit_of_nesting():
    group_of("(" * MAX_NESTING + ")" * MAX_NESTING)
    with pytest.raises(SyntaxProblem, match=f"more than {MAX_NESTING} deep"):
        group_of("(" * (MAX_NESTING + 1) + ")" * (MAX_NESTING + 1))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("declcall (f(')'))(2)", ["declcall (f(')'))"]),
        ("declcall(f(declcall(g())))", ["declcall(f(declcall(g())))", "declcall(g())"]),
        ("declcall([] { a; }())", ["declcall([] { a; }())"]),
        ("1'0 + declcall(f()) + 1'0", ["declcall(f())"]),
        ('declcall\n# 2 "a"\n(f())', ['declcall\n# 2 "a"\n(f())']),
        ('"declcall(a)" R"(" declcall(a))"\n#pragma declcall(a)', []),
        ("my_declcall(a) declcall2(a) \xc3\xa9declcall(a)", []),
    ],
)
def test_sites(text, expected):
    assert [text[site.start : site.end] for site in find_keywords(text)] == expected


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("int declcall;", "expected '(' after 'declcall'"),
        ("declcall( );", "is empty"),
        ("declcall(f(1);", "never closed: expected ')'"),
        ("declcall(a[1);", "never closed: expected ']'"),
        ("declcall(" * 1000 + ";", "nested more than"),
    ],
    ids=["no parentheses", "empty", "unclosed", "mismatched", "too deep"],
)
def test_a_malformed_site_has_one_problem_and_spares_the_next(text, problem):
    bad, good = find_keywords(text + " declcall(g());")
    assert problem in bad.problem
    assert good.operand


@pytest.mark.parametrize(
    ("text", "expected"),
    [("(f(g([](int) {})))", True), ("([] {}())", True), ("(T{}[0])", False), ("(f(a))", False)],
)
def test_has_lambda(text, expected):
    assert has_lambda(group_of(text)) == expected
