"""The predicate of a contract as a statement of the probe, with its names made const.

In a predicate, a variable from outside it is const, and so is `*this`: [expr.prim.id.unqual],
[expr.prim.this]. A first pass has only the names, and shows which of them are variables.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ..clang.facts import Construct
from ..engine.unit import Unit
from ..rewrite.plan import Owned, Piece, Plan, Rewrite
from ..syntax.reach import KEYWORDS
from .code import Code
from .functions import comma_separated, function_with_body, is_introducer
from .statements import declarators, statement_around

_CONST_THIS = "static_cast<const __remove_pointer(decltype(this))*>(this)"
_OTHER_KEYWORDS = (
    *("if", "for", "while", "switch", "break", "continue", "default", "alignof", "typeid"),
    *("static_cast", "const_cast", "dynamic_cast", "reinterpret_cast", "operator"),
)
_NO_EXPRESSION_AFTER = (".", "->", "typename", "struct", "class", "operator")


class Predicate:
    def __init__(self, code: Code, part: range, is_in_template: bool) -> None:
        self._code, self._tokens = code, code.tokens
        self.part = part
        self._is_in_template = is_in_template
        self._captures = {i for opener in self._introducers() for i in self._captured(opener)}
        self._inner = [*self._inner_names()]
        # Each name, by the offset of its last identifier.
        self._names = {self._tokens[i].start: name for i in part if (name := self._name_at(i))}
        self._has_const_pointer = True
        self._denoted: dict[int, Construct] | None = None

    def start(self, unit: Unit) -> None:
        self._has_const_pointer = not unit.is_gcc_before(17)
        self._denoted = None if self._names else {}

    def learn(self, constructs: Mapping[int, Construct]) -> None:
        if self._denoted is None and self._names.keys() <= constructs.keys():
            self._denoted = {offset: constructs[offset] for offset in self._names}

    def statement(self, plan: Plan) -> list[Piece]:
        """Adds to the plan what the statement needs."""
        if self._denoted is None:
            plan.inspected.update(self._names)
            return [Owned(self, [p for name in self._names.values() for p in self._trial(name)])]
        plan.rewrites += self._made_const(self._denoted)
        pieces: list[Piece] = ["(void)static_cast<bool>(", self._code.keep(self.part), "); "]
        # With no site in it, its errors are left to the compiler.
        return pieces if self._code.sites_in(self.part) else [Owned("predicate", pieces)]

    def _trial(self, name: range) -> list[Piece]:
        """Clang keeps the operands of a call that fails, whatever they are."""
        if self._tokens.word(name.stop) == "(":
            return [self._code.copy(name), "(); "]
        return ["::declcall_probe_pending(", self._code.copy(name), "); "]

    def _made_const(self, denoted: Mapping[int, Construct]) -> Iterator[Rewrite]:
        code, tokens = self._code, self._tokens
        for index in self.part:
            if tokens.word(index) == "this" and index not in self._captures:
                yield from self._const_this(index)
        for offset, name in self._names.items():
            is_pointer_to_member = tokens.word(name.start - 1) == "&" and len(name) > 1
            is_pointer_to_member &= not tokens.ends_operand(name.start - 2)
            if denoted[offset].denotes == "variable":
                cast = ("static_cast<const __remove_reference_t(decltype((", ")))&>(")
                pieces: list[Piece] = [cast[0], code.copy(name), cast[1], code.keep(name), ")"]
                yield Rewrite(*code.span(name), pieces)
            elif denoted[offset].denotes == "member" and not is_pointer_to_member:
                yield Rewrite(*code.span(name), [f"{_CONST_THIS}->", code.keep(name)])

    def _const_this(self, index: int) -> Iterator[Rewrite]:
        """GCC 16 makes only the object const, and overlooks `this->` in a template."""
        tokens = self._tokens
        if self._has_const_pointer or tokens.word(index - 1) == "*":
            yield Rewrite(*tokens.span(index, index + 1), [_CONST_THIS])
        elif tokens.word(index + 1) == "->" and not self._is_in_template:
            yield Rewrite(*tokens.span(index, index + 2), [f"{_CONST_THIS}->"])

    def _name_at(self, index: int) -> range | None:
        """The id-expression that ends with an identifier, if that may be from outside."""
        tokens, word = self._tokens, self._tokens.word(index)
        if not tokens.is_name(index) or word in KEYWORDS or word in _OTHER_KEYWORDS:
            return None
        first, stop = tokens.name_start(index), index + 1
        if tokens.word(stop) == "<" and self._is_variable_template(word):
            stop = tokens.after_angles(stop) or stop
        before, after = [*map(tokens.word, (first - 2, first - 1))], tokens.word(stop)
        is_apart = (before in (["decltype", "("], ["...", "("]) and after == ")") or (
            after == "..." and tokens.word(stop + 1) == "["
        )
        is_inner = first == index and any(word == w and index in scope for w, scope in self._inner)
        if is_apart or is_inner or after == "::" or before[1] in _NO_EXPRESSION_AFTER:
            return None
        if index in self._captures or self._code.sites_in(range(index, stop)):
            return None
        return None if self._code.is_masked(index) else range(first, stop)

    def _is_variable_template(self, word: str) -> bool:
        tokens = self._tokens
        ends = (i for i in tokens.find(word) if tokens.word(i + 1) in ("=", ";", "{"))
        heads = (tokens.declaration_start(i) for i in ends if tokens.open_angle(i) is None)
        return any((tokens.word(i), tokens.word(i + 1)) == ("template", "<") for i in heads)

    def _introducers(self) -> Iterator[int]:
        tokens = self._tokens
        return (i for i in self.part if tokens.word(i) == "[" and is_introducer(tokens, i))

    def _captured(self, introducer: int) -> Iterator[int]:
        """The tokens of the captures, without their initializers."""
        tokens = self._tokens
        for capture in comma_separated(tokens, self._code.inside(introducer)):
            yield from range(capture.start, self._initializer(capture))

    def _initializer(self, part: range) -> int:
        return next((i for i in part if self._tokens.word(i) in ("=", "{", "(")), part.stop)

    def _inner_names(self) -> Iterator[tuple[str, range]]:
        """Those that the predicate declares, each with its scope."""
        tokens = self._tokens
        for index in self.part:
            word = tokens.word(index)
            if word == "requires" and tokens.word(index + 1) == "(":
                yield from self._declared(index + 1, tokens.after(tokens.after(index + 1)))
            elif word in ("for", "if", "while", "switch") and tokens.word(index + 1) == "(":
                head = self._code.inside(index + 1)
                end = (statement_around(tokens, index) or self.part).stop
                yield from ((tokens.word(i), range(i, end)) for i in declarators(tokens, head))
            elif word == "{" and (function := function_with_body(tokens, index)):
                body = range(index, tokens.after(index))
                if function.parameters is not None:
                    yield from self._declared(function.parameters, body.stop)
                for capture in comma_separated(tokens, self._code.inside(function.start)):
                    if (end := self._initializer(capture)) < capture.stop:
                        yield tokens.word(end - 1), body
            elif tokens.word(index - 1) in ("{", ";", "}") and index > self.part.start:
                statement = statement_around(tokens, index)
                end = tokens.partner(tokens.parent(index))
                for name in declarators(tokens, statement) if statement else ():
                    if name >= index:
                        yield tokens.word(name), range(name, end)

    def _declared(self, parameters: int, end: int) -> Iterator[tuple[str, range]]:
        tokens = self._tokens
        for parameter in comma_separated(tokens, self._code.inside(parameters)):
            name = self._initializer(parameter) - 1
            if name > parameter.start:
                yield tokens.word(name), range(name, end)
