"""`pre`, `post` and `contract_assert`, which bear on no type and on no overload.

They are masked. A predicate that may reach a site becomes a statement that never runs: at the start
of the function's body, or in a function of its own beside a declaration that has no body.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ..clang.findings import Findings
from ..engine.unit import Unit
from ..rewrite.plan import Owned, Piece, Plan, Rewrite
from .code import Code
from .functions import (
    Function,
    functions_before,
    has_deduced_result,
    past_attributes,
    template_heads,
)
from .predicates import Predicate
from .redeclarations import call_from, definitions_of, is_in_template, signature_of
from .results import written_result
from .rule import Rule


class Contracts(Rule):
    def __init__(self, code: Code) -> None:
        super().__init__(code)
        tokens = self.tokens
        # Each by its keyword.
        self._predicates: dict[int, Predicate] = {}
        self._assertions: list[range] = []
        self._functions: list[Function] = []
        for keyword in code.find("contract_assert"):
            if tokens.word(self._opener(keyword)) == "(":
                whole = range(keyword, tokens.after(self._opener(keyword)))
                if self._keeps(keyword):
                    self._assertions.append(whole)
                else:
                    code.mask(whole, "(void)0")
        for function in dict.fromkeys(self._with_contracts()):
            if [keyword for keyword in function.contracts if self._keeps(keyword)]:
                self._functions.append(function)
            else:
                code.mask(range(function.contracts[0], function.end))
        self._definitions = {each: [*definitions_of(tokens, each)] for each in self._functions}

    def _with_contracts(self) -> Iterator[Function]:
        for keyword in (*self.code.find("pre"), *self.code.find("post")):
            if self.tokens.word(self._opener(keyword)) == "(":
                found = functions_before(self.tokens, keyword)
                if function := next((each for each in found if keyword in each.contracts), None):
                    yield function

    def _opener(self, keyword: int) -> int:
        return past_attributes(self.tokens, keyword + 1)

    def _result_name(self, keyword: int) -> int | None:
        name = self._opener(keyword) + 1
        is_named = self.tokens.word(past_attributes(self.tokens, name + 1)) == ":"
        return name if is_named and self.tokens.word(keyword) == "post" else None

    def _keeps(self, keyword: int) -> bool:
        part = self.code.inside(self._opener(keyword))
        if (name := self._result_name(keyword)) is not None:
            part = range(past_attributes(self.tokens, name + 1) + 1, part.stop)
        if part and self.code.may_reach_site(part):
            self._predicates[keyword] = Predicate(
                self.code, part, is_in_template(self.tokens, keyword)
            )
        return keyword in self._predicates

    def start(self, unit: Unit) -> None:
        for predicate in self._predicates.values():
            predicate.start(unit)
        # A redeclaration that repeats the contracts must have the same text for their sites.
        alike: defaultdict[object, list[int]] = defaultdict(list)
        for function in (each for each in self._functions if each.name):
            sites = self.code.sites_in(range(function.contracts[0], function.end))
            for number, site in enumerate(sites):
                alike[signature_of(self.tokens, function), number].append(self.tokens[site].start)
        for offsets in alike.values():
            unit.first_occurrences.update(dict.fromkeys(offsets, offsets[0]))

    def learn(self, findings: Findings) -> None:
        for predicate in self._predicates.values():
            predicate.learn(findings.constructs)

    def contribute(self, plan: Plan) -> None:
        code = self.code
        for whole in self._assertions:
            check = self._predicates[whole.start].statement(plan)
            pieces = ["do if (false) { ", *check, "} while (false)"]
            plan.rewrites.append(Rewrite(*code.span(whole), pieces))
        for function in self._functions:
            checks = [
                piece for at in function.contracts for piece in self._check(plan, function, at)
            ]
            if function.body is None:
                plan.rewrites += self._beside(function, checks)
            else:
                head = range(function.end, function.body + 1)
                span = code.span(range(function.contracts[0], head.stop))
                plan.rewrites.append(Rewrite(*span, [code.keep(head), *checks]))

    def _check(self, plan: Plan, function: Function, keyword: int) -> list[Piece]:
        if keyword not in self._predicates:
            return []
        predicate, result = self._predicates[keyword], list[Piece]()
        if (name := self._result_name(keyword)) is not None:
            word = self.tokens.word(name)
            if word in map(self.tokens.word, predicate.part):
                value = f"; declcall_result {word} = ((declcall_result (*)())nullptr)(); "
                result = [Owned("result", [*self._result(function), value])]
        return [" if (false) { ", *result, *predicate.statement(plan), "} "]

    def _result(self, function: Function) -> list[Piece]:
        """Declares `declcall_result`. Where that is deduced, a lambda repeats the body."""
        written = written_result(self.code, function)
        if function.body is None or not has_deduced_result(self.tokens, function):
            return ["using declcall_result = ", *written]
        body: list[Piece] = ["{ ", self.code.copy(self.code.inside(function.body)), " }; "]
        deduced = "using declcall_result = decltype(declcall_body())"
        return ["auto declcall_body = [&]() -> ", *written, *body, deduced]

    def _beside(self, function: Function, checks: list[Piece]) -> Iterator[Rewrite]:
        """The definitions of a template call the added function, and so instantiate it."""
        code, tokens = self.code, self.tokens
        rest = tokens.level(function.end, len(tokens))
        end = next((i for i in rest if tokens.word(i) == ";"), function.end) + 1
        heads, name = template_heads(tokens, function), f"declcall_contract_{function.start}"
        specifiers = {*map(tokens.word, range(heads.stop, function.name.start))}
        assert function.parameters is not None
        pieces: list[Piece] = [
            *(code.keep(range(function.end, end)), " ", *code.repeat(heads)),
            *(f" {word}" for word in ("static", "friend") if word in specifiers),
            *(f" void {name}", code.copy(range(function.parameters, function.qualifiers.stop))),
            *(" { ", *checks, "}"),
        ]
        yield Rewrite(*code.span(range(function.contracts[0], end)), pieces)
        for each in self._definitions[function]:
            assert each.body is not None
            brace = range(each.body, each.body + 1)
            call = Owned("contract", call_from(code, each, name, bool(heads)))
            yield Rewrite(*code.span(brace), [code.keep(brace), call])
