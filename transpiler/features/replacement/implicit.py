"""Calls that have no text to rewrite: those of a range `for`, a structured binding and `->`.

They go through the forwarder, and are refused where that shows.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ...clang.findings import Findings
from ...clang.model import Type
from ...engine.probing import Probes
from ...engine.unit import Unit
from ...rewrite.plan import Copy, Keep, Piece, Rewrite
from ...syntax.tokens import Tokens
from .fidelity import Reach, picked, reach_of, spellings
from .operators import LIST, closure, stand_in


class Attempt(NamedTuple):
    """`text` is a format for the operands, which are indices into the types of the construct."""

    form: str
    text: str
    operands: tuple[int, ...]


class ImplicitCalls:
    """The tokens from `first` up to `stop` are the expression that the calls start from."""

    def __init__(self, unit: Unit, noun: str, at: int, first: int, stop: int) -> None:
        self.noun = noun
        self.at = at
        self._number = next(unit.numbers)
        self._span = unit.expanded.tokens.span(first, stop)
        self._types: list[list[Piece]] = []
        # Of each group, the first well-formed attempt that is not rewritten is the call.
        self._groups: list[list[Attempt]] = []

    @property
    def type(self) -> list[Piece]:
        return ["decltype((", Copy(*self._span), "))"]

    def add_type(self, *pieces: Piece) -> int:
        self._types.append([*pieces])
        return len(self._types) - 1

    def add(self, *attempts: Attempt) -> None:
        self._groups.append([*attempts])

    def add_named(self, name: str, operand: int) -> None:
        keyword = "template " * name.endswith(">")
        self.add(
            Attempt("member", f"{{0}}.{keyword}{name}()", (operand,)),
            Attempt("free", f"{name}({{0}})", (operand,)),
        )

    def probe(self) -> Rewrite:
        probes, count = Probes(self._number), len(self._types)
        texts = (a.text.format(*map(stand_in, a.operands)) for g in self._groups for a in g)
        closures = [
            piece
            for slot, text in enumerate(texts)
            for piece in closure(self._number, str(slot), count, [text])
        ]
        lists = [piece for each in self._types for piece in (", ", f"{LIST}<", *each, ">")]
        probes.observe(["decltype((", Copy(*self._span, observed=True), "))"])
        probes.tried(lists[1:], ["void"], closures)
        kept = [Keep(*self._span)]
        return Rewrite(*self._span, probes.ahead_of(kept, None), kept)

    def complaints(self, findings: Findings, costly: Collection[Type]) -> Iterator[str]:
        return filter(None, (reach.complaint(costly) for reach in self._reaches(findings)))

    def _reaches(self, findings: Findings) -> Iterator[Reach]:
        for tentative in findings.tentative_calls.get(self._number, ()):
            outcomes = iter(tentative.outcomes)
            for group in self._groups:
                pairs = zip(group, outcomes, strict=False)
                formed = {a.text: (a, outcome) for a, outcome in pairs if not outcome.problems}
                slot = picked({text: outcome for text, (_, outcome) in formed.items()})
                if slot in formed:
                    attempt, outcome = formed[slot]
                    types = [tentative.operands[index][0] for index in attempt.operands]
                    yield from filter(None, [reach_of(outcome, attempt.form, types)])


def implicit_calls(unit: Unit, index: int) -> tuple[int, ImplicitCalls] | None:
    """Those of the construct in which Clang locates a call at a token, after a token of its own."""
    tokens = unit.expanded.tokens
    if tokens.word(index) == "->":
        first = tokens.postfix_start(index - 1)
        calls = ImplicitCalls(unit, "'->'", tokens[index].start, first, index)
        calls.add(Attempt("member", "{0}.operator->()", (calls.add_type(*calls.type),)))
        return None if _is_beyond_decltype(tokens, first, index) else (index, calls)
    opener = tokens.parent(index)
    if _is_binding_list(tokens, opener):
        if _colon_of(tokens, tokens.parent(opener)) == tokens.after(opener):
            return _range_for(unit, tokens.after(opener))
        return _structured_binding(unit, opener)
    colon = _colon_of(tokens, opener)
    return _range_for(unit, colon) if colon and index in (colon, colon + 1) else None


def _colon_of(tokens: Tokens, opener: int) -> int | None:
    """That of the range `for` whose parenthesis this is."""
    if tokens.word(opener) != "(" or tokens.word(opener - 1) != "for":
        return None
    open_conditionals = 0
    for index in tokens.level(opener + 1, tokens.partner(opener)):
        if tokens.word(index) == ":" and not open_conditionals:
            return index
        open_conditionals += {"?": 1, ":": -1}.get(tokens.word(index), 0)
    return None


def _is_binding_list(tokens: Tokens, opener: int) -> bool:
    before = opener - 1
    while tokens.word(before) in ("&", "&&", "const", "volatile"):
        before -= 1
    return tokens.word(opener) == "[" and tokens.word(before) == "auto"


def _is_beyond_decltype(tokens: Tokens, first: int, stop: int) -> bool:
    words = {tokens.word(index) for index in range(first, stop)}
    return first >= stop or tokens.word(first) == "{" or bool(words & {"co_await", "co_yield"})


def _range_for(unit: Unit, colon: int) -> tuple[int, ImplicitCalls] | None:
    tokens = unit.expanded.tokens
    stop = tokens.partner(tokens.parent(colon))
    if _is_beyond_decltype(tokens, colon + 1, stop):
        return None
    calls = ImplicitCalls(unit, "range 'for'", tokens[colon].start, colon + 1, stop)
    whole = calls.add_type("__add_lvalue_reference(", *calls.type, ")")
    at, end = (
        calls.add_type(f"::declcall_probe_{name}<", *calls.type, ">&")
        for name in ("iterator", "sentinel")
    )
    calls.add_named("begin", whole)
    calls.add_named("end", whole)
    # Clang rewrites a comparison only to an `==` whose result a plain call has deduced.
    calls.add(Attempt("operator", "(void)({0} == {1})", (end, at)))
    calls.add(Attempt("operator", "(void)({0} == {1})", (at, end)))
    calls.add(
        *(
            Attempt("operator", spellings("!=")[slot], operands)
            for slot, operands in (("operator", (at, end)), ("primary", (at, end)))
        ),
        Attempt("operator", "({0} == {1})", (end, at)),
    )
    for symbol in ("++", "*"):
        calls.add(Attempt("operator", f"{symbol}{{0}}", (at,)))
    if _is_binding_list(tokens, opener := tokens.partner(colon - 1)):
        _add_bindings(calls, tokens, opener, ["::declcall_probe_element<", *calls.type, ">"])
    return colon, calls


def _structured_binding(unit: Unit, opener: int) -> tuple[int, ImplicitCalls] | None:
    tokens = unit.expanded.tokens
    start = tokens.after(opener)
    stop = tokens.partner(start)
    if tokens.word(start) == "=":
        ends = (i for i in tokens.level(start, len(tokens)) if tokens.word(i) in (";", ")"))
        stop = next(ends, start)
    if _is_beyond_decltype(tokens, start + 1, stop):
        return None
    calls = ImplicitCalls(unit, "structured binding", tokens[opener].start, start + 1, stop)
    _add_bindings(calls, tokens, opener, calls.type)
    return opener, calls


def _add_bindings(calls: ImplicitCalls, tokens: Tokens, opener: int, of: Sequence[Piece]) -> None:
    """The variable is an xvalue unless it is an lvalue reference, by [dcl.struct.bind]."""
    words = {tokens.word(index) for index in range(tokens.declaration_start(opener), opener)}
    bare = "__remove_reference_t(" if words & {"&", "&&"} else "__remove_cvref("
    whole = [bare, *of, ") const" if "const" in words else ")", "&" if "&" in words else "&&"]
    if "&&" in words:
        whole = ["__add_rvalue_reference(", *of, ")"]
    operand = calls.add_type(*whole)
    names = [i for i in tokens.level(opener + 1, tokens.partner(opener)) if tokens.is_name(i)]
    for position in range(len(names)):
        calls.add_named(f"get<{position}>", operand)
