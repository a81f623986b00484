"""`template for`. Its body becomes a generic lambda, so a site has a key for each copy.

`runtime_headers/clang/expansion_statement.hpp` calls the copies in order, and follows `break`,
`continue` and `return`, since a constant expression may run the statement.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..base.diagnostics import Diagnostic
from ..clang.findings import Findings, Note, Place, Problem
from ..engine.disagreements import Reliance
from ..engine.reports import Reporter
from ..engine.unit import Unit
from ..rewrite.plan import Copy, Keep, Piece, Rewrite
from ..syntax.brackets import SyntaxProblem
from ..syntax.parser import parse_arguments
from ..syntax.tokens import Tokens
from .code import OPAQUE_STATEMENT, Code
from .functions import comma_separated, function_around, has_deduced_result
from .results import written_result
from .rule import Rule
from .statements import declarators, own_tokens, statement_end

_FLOW = "::declcall_expansion_flow"
_COROUTINE_KEYWORDS = {"co_await", "co_yield", "co_return"}
_NOT_EXPANDED = (
    "cannot resolve this {}: libclang cannot expand the 'template for' around it; "
    "expand over a braced list, or over something whose size libclang can evaluate"
)


class Expansion(NamedTuple):
    """`setup` is the init-statement."""

    whole: range
    setup: range
    declaration: range
    initializer: range
    body: range

    @property
    def number(self) -> str:
        """The name of the template parameter that tells the copies apart."""
        return f"declcall_copy_{self.whole.start}"


def expansion_at(tokens: Tokens, keyword: int) -> Expansion | None:
    opener = keyword + 2
    if [tokens.word(keyword + i) for i in range(3)] != ["template", "for", "("]:
        return None
    closer = tokens.partner(opener)
    level = [*tokens.level(opener + 1, closer)]
    first = next((i + 1 for i in level if tokens.word(i) == ";"), opener + 1)
    colon = next((i for i in level if i > first and tokens.word(i) == ":"), None)
    if colon is None:
        return None
    end = statement_end(tokens, closer + 1)
    parts = range(opener + 1, first), range(first, colon), range(colon + 1, closer)
    return Expansion(range(keyword, end), *parts, range(closer + 1, end))


class ExpansionStatements(Rule):
    def __init__(self, code: Code) -> None:
        super().__init__(code)
        self._problems: Sequence[Problem] = ()
        self._found = [e for at in code.find("template") if (e := expansion_at(self.tokens, at))]
        for each in self._found:
            self.rewrites.append(Rewrite(*code.span(each.whole), self._statement(each)))
        own = {i for each in self._found for i in own_tokens(self.tokens, each.body)}
        self.rewrites += (rewrite for index in sorted(own) for rewrite in self._in_lambda(index))

    def _in_lambda(self, index: int) -> Iterator[Rewrite]:
        """A lambda has a name of its own, and no jump leaves it."""
        word = self.tokens.word(index)
        if word in ("__func__", "__FUNCTION__"):
            function = function_around(self.tokens, index)
            name = "".join(map(self.tokens.word, function.name)) if function else ""
            if name.isidentifier():
                yield Rewrite(*self.tokens.span(index, index + 1), [f'"{name}"'])
        elif word == "goto" and self.tokens.word(index + 2) == ";":
            yield Rewrite(*self.tokens.span(index, index + 3), [OPAQUE_STATEMENT])

    def _statement(self, each: Expansion) -> list[Piece]:
        code, tokens = self.code, self.tokens
        words = {tokens.word(index) for index in own_tokens(tokens, each.body)}
        function = function_around(tokens, each.whole.start)
        ahead, element = self._elements(each)
        setup: list[Piece] = [code.keep(each.setup)] if each.setup else []
        start = ["{ ", *setup, *ahead, f"auto declcall_flow = {_FLOW}::next; "]
        copy = [*self._declaration(each, element), "{ ", code.keep(each.body), " }"]
        if function is None or words.isdisjoint({"return", *_COROUTINE_KEYWORDS}):
            return [*start, *_run(each.number, ["void"], copy), "}"]
        result = written_result(code, function)
        if words & _COROUTINE_KEYWORDS:
            run = "::declcall_expansion_instantiate<declcall_size>("
            return [*start, run, *_lambda(each.number, result, _once(copy)), "); }"]
        returned = f"if (declcall_flow == {_FLOW}::returned) "
        leave = f"{returned}return declcall_outcome.take(); "
        if not has_deduced_result(tokens, function):
            return [*start, *_run(each.number, result, copy), leave, "}"]
        # The copies are observed where they deduce the result, and are repeated to be run.
        quiet = [Copy(p.start, p.end) if isinstance(p, Keep | Copy) else p for p in copy]
        deduced = "decltype(::declcall_expansion_result<0, declcall_size>(declcall_deducing))"
        return [
            *(
                *start,
                "auto declcall_deducing = ",
                *_lambda(each.number, result, _once(copy)),
                "; ",
            ),
            *(f"using declcall_deduced = typename {deduced}::type; ",),
            *_run(each.number, ["declcall_deduced"], quiet),
            f"if constexpr (!__is_void(declcall_deduced)) {{ {leave}}} ",
            f"else {returned}{OPAQUE_STATEMENT} }}",
        ]

    def _declaration(self, each: Expansion, element: Sequence[Piece]) -> list[Piece]:
        """An element may name what the variable hides."""
        tokens, declaration = self.tokens, self.code.keep(each.declaration)
        declared = {*map(tokens.word, declarators(tokens, each.declaration))}
        if tokens.word(each.initializer.start) != "{" or declared.isdisjoint(
            map(tokens.word, each.initializer)
        ):
            return [declaration, " = ", *element, "; "]
        specifiers = "static constexpr auto" if self._is_constant(each) else "auto&&"
        value = " = static_cast<decltype(declcall_element)&&>(declcall_element); "
        return [f"{specifiers} declcall_element = ", *element, "; ", declaration, value]

    def _is_constant(self, each: Expansion) -> bool:
        return "constexpr" in map(self.tokens.word, each.declaration)

    def _elements(self, each: Expansion) -> tuple[list[Piece], list[Piece]]:
        """What declares `declcall_size`, and the initializer for the copy with `each.number`."""
        code, tokens, initializer = self.code, self.tokens, each.initializer
        if tokens.word(initializer.start) == "{":
            return _listed(each.number, self._list(initializer.start))
        specifiers = "static constexpr decltype(auto)" if self._is_constant(each) else "auto&&"
        ahead: list[Piece] = [f"{specifiers} declcall_range = (", code.keep(initializer), "); "]
        ahead += [
            "constexpr auto declcall_size = ",
            "::declcall_expansion_is_iterable<decltype(declcall_range)>",
            *(" ? ::declcall_expansion_distance((", code.copy(initializer), "))"),
            " : ::declcall_expansion_bindings<decltype(declcall_range)>(); ",
        ]
        return ahead, [
            f"::declcall_expansion_element<{each.number}, decltype(declcall_range)>",
            "(declcall_range)",
        ]

    def _list(self, opener: int) -> list[tuple[int, int, bool]]:
        """The offsets of each element without its ellipsis, and whether it has one."""
        tokens = self.tokens
        try:
            nodes = parse_arguments(tokens.group(opener))
            items = [range(tokens.index_at(n.start), tokens.index_at(n.end)) for n in nodes]
        except SyntaxProblem:
            items = comma_separated(tokens, self.code.inside(opener))
        packs = [tokens.word(item.stop - 1) == "..." for item in items]
        return [
            (*tokens.span(item.start, item.stop - is_pack), is_pack)
            for item, is_pack in zip(items, packs, strict=True)
        ]

    def start(self, unit: Unit) -> None:
        """Clang 23 crashes on a comma operator in the initializer."""
        for each in () if unit.is_gcc else self._found:
            sites = self.code.sites_in(each.initializer)
            unit.without_comma.update(self.tokens[index].start for index in sites)

    def learn(self, findings: Findings) -> None:
        self._problems = findings.problems

    def amended(
        self, errors: list[Diagnostic], sites: Sequence[Reliance], reporter: Reporter
    ) -> list[Diagnostic]:
        if errors:
            return errors
        for each in self._found:
            start, end = self.code.span(each.whole)
            if cause := next((p for p in self._problems if _is_in_frame(p, start)), None):
                notes = [Note("the expansion statement is here", Place(start))]
                notes.append(Note(cause.message, Place(start)))
                unseen = (s for s in sites if start < s.start < end and s.target is None)
                errors += [
                    reporter.error(s.start, _NOT_EXPANDED.format(s.what), notes) for s in unseen
                ]
        return errors


def _is_in_frame(problem: Problem, start: int) -> bool:
    """Whether the error is in the text that stands for the statement, or in what that calls."""
    if not problem.place.is_generated or problem.place.owner:
        return False
    return any(each.offset == start for each in (problem.place, *(n.place for n in problem.notes)))


def _listed(number: str, items: Sequence[tuple[int, int, bool]]) -> tuple[list[Piece], list[Piece]]:
    if not any(is_pack for _, _, is_pack in items):
        # The built-in keeps all that an expression is: a constant, a bit-field, a null pointer.
        chosen: list[Piece] = []
        for position, (start, end, _) in enumerate(items):
            chosen += [
                f"__builtin_choose_expr({number} == {position}, ",
                Copy(start, end, True),
                ", ",
            ]
        last = f"::declcall_expansion_nth<{number}>()" + ")" * len(items)
        return [f"constexpr auto declcall_size = {len(items)}; "], [*chosen, last]
    types: list[Piece] = []
    values: list[Piece] = []
    for start, end, is_pack in items:
        types += [", ", "decltype((", Copy(start, end), "))" + "..." * is_pack]
        values += [", ", Copy(start, end, observed=True), "..." * is_pack]
    size = ["constexpr auto declcall_size = ::declcall_expansion_count<", *types[1:], ">; "]
    return size, [f"::declcall_expansion_nth<{number}", *types, ">(", *values[1:], ")"]


def _lambda(number: str, result: Sequence[Piece], body: Sequence[Piece]) -> list[Piece]:
    return [f"[&]<int {number}>() -> ", *result, " { ", *body, " }"]


def _once(copy: Sequence[Piece]) -> list[Piece]:
    return ["do { ", *copy, " } while (false);"]


def _run(number: str, result: Sequence[Piece], copy: Sequence[Piece]) -> list[Piece]:
    """The condition of the loop is reached by `continue` and from the end, and not by `break`."""
    body = [
        f"declcall_flow = {_FLOW}::returned; do {{ ",
        *copy,
        f" }} while ((declcall_flow = {_FLOW}::next), false); ",
        f"if (declcall_flow != {_FLOW}::next) declcall_flow = {_FLOW}::broken; ",
        "return ::declcall_expansion_nothing<declcall_result>();",
    ]
    return [
        *("using declcall_result = ", *result, "; auto declcall_outcome = "),
        "::declcall_expansion_expand<declcall_result, 0, declcall_size>(declcall_flow, ",
        *(*_lambda(number, ["declcall_result"], body), "); "),
    ]
