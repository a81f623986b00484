"""The parts of the engine that need no parse."""

from dataclasses import dataclass

import pytest

from declcall_lower.clang.findings import (
    Findings,
    NoCall,
    Note,
    Observation,
    Place,
    Problem,
    Surroundings,
)
from declcall_lower.clang.messages import Kind, is_of_kind, names_generated_code
from declcall_lower.clang.model import (
    GLOBAL,
    Array,
    Body,
    Builtin,
    Named,
    Namespace,
    Pointer,
    Qualified,
    Signature,
)
from declcall_lower.engine.attribution import Attribution
from declcall_lower.engine.goals import Expression, Goal
from declcall_lower.engine.search import Request, State
from declcall_lower.engine.selection import Selection
from declcall_lower.engine.spelling import Speller, Style, Unspellable
from declcall_lower.rewrite.plan import Declaration, Owner
from declcall_lower.syntax.influence import Influence
from declcall_lower.syntax.tokens import Tokens

INT = Builtin("int")
VARIADIC = Signature(INT, (), True, " const", True)
OWNER = Owner(0, "value")
SEEN = Observation(NoCall("other"), False, False, Surroundings())


@dataclass(frozen=True)
class Listed(Goal):
    """Proposes each of its texts, of which only `right` is borne out."""

    texts: tuple[str, ...]
    right: str
    classes = ()

    def strategies(self, unit):
        return (lambda _, text=text: Expression(text, "listed") for text in self.texts)

    def is_met(self, expression, observations):
        return expression.text == self.right


def run_pass(selection, goal, *problems):
    attribution = Attribution(Findings(problems=list(problems)))
    selection.learn([Request(SEEN, goal)], {}, attribution, lambda: False)
    return selection.state, selection.text_in_place, attribution.rejections == 1


def test_a_site_goes_through_its_proposals_until_one_is_verified():
    selection, goal = Selection(None, "0x1", [OWNER]), Listed(("a", "b"), "b")
    assert selection.state is State.UNSEEN
    assert run_pass(selection, goal) == (State.PROPOSED, "a", False)
    assert run_pass(selection, goal) == (State.PROPOSED, "b", True)
    assert run_pass(selection, goal) == (State.VERIFIED, "b", False)
    assert run_pass(selection, Listed(("c",), "c")) == (State.PROPOSED, "c", False)


def test_an_error_in_its_text_rejects_a_proposal_and_the_last_one_leads_to_a_look_up():
    selection, goal = Selection(None, "0x1", [OWNER]), Listed(("a",), "a")
    run_pass(selection, goal)
    run_pass(selection, goal, Problem("no", Place(0, None, Owner(1, "value"), True), ()))
    assert selection.state is State.VERIFIED
    run_pass(selection, goal, Problem("no", Place(0, None, OWNER, True), ()))
    assert selection.in_place is None
    assert selection.value(["void"]) == ["::declcall_lowered::answer<0x1, ", "void", ">::value"]


def test_an_ill_formed_site_is_refused():
    assert run_pass(Selection(None, "0x1"), None) == (State.REFUSED, None, False)


def test_an_error_in_a_generated_template_counts_against_the_site_that_used_it():
    thunk = Declaration("template")
    request = Note("in instantiation of 'f' requested here", Place(5, None, OWNER, True))
    problem = Problem("no", Place(1, None, thunk, True), (request,))
    attribution = Attribution(Findings(problems=[problem]))
    assert attribution.of(OWNER) == [problem]
    assert attribution.of(Owner(1, "value"), [thunk]) == []


def named(name, scope=GLOBAL, arguments=None, offset=None):
    return Named(scope, name, arguments, None, "struct", offset, True, False, 1)


@pytest.mark.parametrize(
    ("of", "text"),
    [
        (Pointer(Qualified(INT, "const")), "const int*"),
        (Qualified(Pointer(INT), "const"), "int* const"),
        (Pointer(Array(INT, 3), "&"), "int (&)[3]"),
        (Pointer(VARIADIC, "*", named("A")), "int (::A::*)(...) const noexcept"),
        (named("Box", Namespace(Namespace(GLOBAL, "geo"), ""), (INT,)), "::geo::Box<int>"),
    ],
)
def test_a_type_is_spelled_for_any_scope(of, text):
    assert Speller(Style()).type(of) == text


@pytest.mark.parametrize("hidden", [named("Local", Body(())), named("Late", offset=9)])
def test_a_type_with_no_name_is_a_wildcard_only_where_deduction_happens(hidden):
    box = named("Box", arguments=(hidden,))
    assert Speller(Style(before=5)).pattern(box) == "::Box<T0>"
    with pytest.raises(Unspellable):
        Speller(Style(before=5)).type(box)


@pytest.mark.parametrize(
    "name", ["constructor", "deleted", "ambiguous", "private", "expected", "declcall_test"]
)
def test_a_name_does_not_change_the_kind_of_a_message(name):
    def kinds(message):
        return [kind for kind in Kind if is_of_kind(message, kind)], names_generated_code(message)

    for form in (
        "'{0}' is a private member of '{0}'",
        "no matching function for call to '{0}'",
        "call to deleted function '{0}'",
        "static assertion failed: explicit specialization of '{0}' after instantiation",
    ):
        assert kinds(form.format(name)) == kinds(form.format("f"))
        assert len(kinds(form.format(name))[0]) == 1


@pytest.mark.parametrize(
    ("text", "is_spoiled"),
    [
        ("struct A : B { ODD x; }; A* a; int n = SITE(a);", True),
        ("using A = ODD; struct C { A a; }; void f(C c) { SITE(c); }", True),
        ("enum E { one = ODD }; int n = SITE(one);", True),
        ("auto g() { return ODD; } int n = SITE(g());", True),
        ("void f() { auto x = ODD; { SITE(x); } }", True),
        ("int g() { return ODD; } int n = SITE(g());", False),
        ("struct A { int g() { return ODD; } }; A a; int n = SITE(a);", False),
        ("void f() { auto x = ODD; } void h(int x) { SITE(x); }", False),
        ("namespace n { ODD x; int y; } int z = SITE(n::y);", False),
    ],
)
def test_what_a_doubtful_token_bears_on(text, is_spoiled):
    tokens = Tokens(text)
    influence = Influence(tokens)
    influence.add_token(tokens.find("ODD")[0], "cause")
    start = text.index("SITE")
    assert (influence.within(start, text.index(";", start)) == "cause") is is_spoiled
