"""Follows, by name, what a few doubtful tokens can bear on. It errs on the side of too much.

A token bears on the names that its declaration declares, and on the class around that. Each use of
such a name is then doubtful in turn. The body of a function bears on nothing outside it, unless
its result type is deduced or it can run in a constant expression.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Generic, NamedTuple, TypeVar

from .tokens import OPERAND_KEYWORDS, TYPE_KEYWORDS, Tokens

Cause = TypeVar("Cause", bound=Hashable)

_CLASS_KEYS = ("struct", "class", "union", "enum")
_VISIBLE_BODY = ("auto", "constexpr", "consteval")
_NO_NAMES = (
    OPERAND_KEYWORDS
    | TYPE_KEYWORDS
    | {*_CLASS_KEYS, *_VISIBLE_BODY, "template", "typename", "using", "typedef", "namespace"}
    | {"noexcept", "decltype", "alignas", "final", "override", "static_assert", "explicit", "try"}
    | {"if", "for", "while", "switch", "catch", "new", "goto", "public", "protected", "private"}
    | {"__attribute__", "__asm__", "__asm", "asm", "__typeof__", "mutable", "virtual", "extern"}
)
_AFTER_A_DECLARATOR = ("(", "=", ";", "{", "[", ":", ",", ")", "final", "__attribute__")
_BEFORE_A_DECLARATOR = (">", ">>", "*", "&", "&&", "...", "}", "]", ")", ",")


class Declared(NamedTuple):
    """A name in a declaration. `owner` is the class of a member."""

    name: str
    token: int
    is_function: bool
    owner: str | None
    is_local: bool


class Influence(Generic[Cause]):
    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self._doubtful: dict[int, Cause] = {}
        self._statements: set[int] = set()
        self.names: dict[str, Cause] = {}

    def add_token(self, index: int, cause: Cause) -> None:
        self._spread([index], cause)

    def add_name(self, name: str, cause: Cause) -> None:
        self.names.setdefault(name, cause)
        self._spread(list(self._tokens.find(name)), cause)

    def within(self, start: int, end: int) -> Cause | None:
        """What the text between two offsets may rest on."""
        indices = range(self._tokens.index_at(start), self._tokens.index_at(end))
        return next((self._doubtful[i] for i in indices if i in self._doubtful), None)

    def _spread(self, pending: list[int], cause: Cause) -> None:
        tokens = self._tokens
        while pending:
            index = pending.pop()
            if index in self._doubtful:
                continue
            self._doubtful[index] = cause
            for statement in _statements_around(tokens, index):
                if statement.start in self._statements:
                    continue
                self._statements.add(statement.start)
                for declared in _declared_in(tokens, statement):
                    uses = tokens.find(declared.name)
                    if declared.is_local:
                        end = _scope_end(tokens, declared.token, statement)
                        pending += (use for use in uses if declared.token <= use < end)
                    elif declared.name not in self.names:
                        self.names[declared.name] = cause
                        pending += uses


def declared_around(tokens: Tokens, index: int) -> list[Declared]:
    """What the innermost declaration or statement that holds a token declares."""
    return list(_declared_in(tokens, next(_statements_around(tokens, index))))


def statement_of(tokens: Tokens, index: int) -> range:
    """The innermost declaration or statement that holds a token."""
    return _statement(tokens, index)


def names_around(tokens: Tokens, index: int) -> Iterator[str]:
    """The names of the functions, classes and variables whose definitions hold a token."""
    while index >= 0 and not (tokens.word(index) == "{" and _opens_namespace(tokens, index)):
        yield from (each.name for each in declared_around(tokens, index) if not each.is_local)
        index = tokens.parent(_at_brace_level(tokens, index))


def is_in_body(tokens: Tokens, index: int) -> bool:
    """Whether a token is in the body of a function, and not in its declarator."""
    return _is_local(tokens, _at_brace_level(tokens, index))


def skipped_after(tokens: Tokens, index: int) -> range:
    """The tokens that Clang may skip after an error of syntax at `index`."""
    rest = tokens.level(_at_brace_level(tokens, index), len(tokens))
    return range(index, next((i for i in rest if tokens.word(i) in (";", "}")), len(tokens)))


def declarations_in(tokens: Tokens, skipped: range) -> Iterator[int]:
    """A token of each declaration that starts within what was skipped."""
    rest = tokens.level(_at_brace_level(tokens, skipped.start), skipped.stop)
    return (index for index in rest if tokens.word(index - 1) == "}")


def _at_brace_level(tokens: Tokens, index: int) -> int:
    while tokens.word(parent := tokens.parent(index)) in ("(", "["):
        index = parent
    return index


def _statements_around(tokens: Tokens, index: int) -> Iterator[range]:
    """From the innermost outward, as far as the token matters."""
    statement = _statement(tokens, index)
    yield statement
    opener = tokens.parent(statement.start)
    while opener >= 0 and not _opens_namespace(tokens, opener):
        statement = _statement(tokens, opener)
        words = [tokens.word(each) for each in tokens.level(statement.start, opener)]
        is_body = "()" in _head_shape(tokens, opener) and "=" not in words
        if is_body and not _is_local(tokens, statement.start):
            if not any(word in words for word in _VISIBLE_BODY):
                return
            yield statement
        elif not is_body:
            yield statement
        opener = tokens.parent(statement.start)


def _statement(tokens: Tokens, index: int) -> range:
    index = _at_brace_level(tokens, index)
    index = min(index, tokens.partner(index))
    start = tokens.declaration_start(index)
    for each in tokens.level(index, len(tokens)):
        word = tokens.word(each)
        is_block = each == start + 1 and tokens.word(start) == "consteval" and word == "{"
        if word in (";", "}") or is_block or (word == "{" and "()" in _head_shape(tokens, each)):
            return range(start, tokens.after(each) if word != "}" else each)
    return range(start, len(tokens))


def _head_shape(tokens: Tokens, opener: int) -> list[str]:
    """The words ahead of a brace, from the last class key on. A list of parameters is `()`."""
    shape: list[str] = []
    for each in tokens.level(tokens.declaration_start(opener), opener):
        word, before = tokens.word(each), tokens.word(each - 1)
        if word in _CLASS_KEYS and before not in ("<", ","):
            shape = []
        is_argument = before in ("alignas", "__attribute__", "decltype")
        shape.append("()" if word == "(" and not is_argument else word)
    return shape


def _opens_namespace(tokens: Tokens, opener: int) -> bool:
    shape = _head_shape(tokens, opener)
    return "namespace" in shape or (
        shape[:1] == ["extern"] and tokens[opener - 1].kind == "literal"
    )


def _is_local(tokens: Tokens, index: int) -> bool:
    opener = tokens.parent(index)
    while opener >= 0:
        if tokens.word(opener) != "{" or "()" in _head_shape(tokens, opener):
            return True
        opener = tokens.parent(opener)
    return False


def _scope_end(tokens: Tokens, name: int, statement: range) -> int:
    """A parameter ends with its function, and any other local name with its block."""
    opener = tokens.parent(statement.start)
    is_parameter = tokens.word(tokens.parent(name)) == "("
    if opener < 0 or (is_parameter and not _is_local(tokens, statement.start)):
        return statement.stop
    return tokens.partner(opener)


def _declared_in(tokens: Tokens, statement: range) -> Iterator[Declared]:
    opener, is_local = tokens.parent(statement.start), _is_local(tokens, statement.start)
    shape = _head_shape(tokens, opener) if opener >= 0 else []
    keyed = shape[1:] if shape and shape[0] in _CLASS_KEYS else []
    owner = next((word for word in keyed if word.isidentifier() and word not in _NO_NAMES), None)
    is_initializer = tokens.word(statement.start) in ("return", "co_return", "throw", "(")
    for each in tokens.level(statement.start, statement.stop):
        word, after = tokens.word(each), tokens.word(each + 1)
        if word == "operator":
            rest = range(each, each + 2 if after != "(" and after != "[" else each + 3)
            yield Declared("".join(map(tokens.word, rest)), each, True, owner, is_local)
        elif word in ("=", ","):
            is_initializer = word == "=" and not _is_in_template_head(tokens, each, statement)
        elif word in ("(", "[") and not is_initializer and _may_declare(tokens, each):
            inside = range(each + 1, tokens.partner(each))
            is_nested_declarator = tokens.word(each + 1) in ("*", "&")
            for inner in inside:
                if _is_declarator(tokens, inner) or (word == "[" and tokens.is_name(inner)):
                    is_inner = is_local or not is_nested_declarator
                    yield Declared(tokens.word(inner), inner, False, owner, is_inner)
        elif is_initializer or _is_in_template_head(tokens, each, statement):
            continue
        elif _is_declarator(tokens, each) or (shape[:1] == ["enum"] and tokens.is_name(each)):
            yield Declared(word, each, after == "(", owner, is_local)


def _may_declare(tokens: Tokens, opener: int) -> bool:
    """Whether the brackets may hold parameters, a condition, bindings or a nested declarator."""
    before = tokens.word(opener - 1)
    if tokens.word(opener) == "[":
        return before in ("auto", "&", "&&")
    after = tokens.word(tokens.after(opener))
    return (
        (tokens.word(opener + 1) in ("*", "&") and after in ("(", "["))
        or before in ("for", "if", "while", "switch", "catch", "constexpr", "]")
        or "operator" in map(tokens.word, range(opener - 3, opener))
        or (tokens.is_name(opener - 1) and not _is_local(tokens, opener))
        or _is_declarator(tokens, opener - 1)
    )


def _is_in_template_head(tokens: Tokens, index: int, statement: range) -> bool:
    start = statement.start
    return tokens.word(start) == "template" and index < (tokens.after_angles(start + 1) or 0)


def _is_declarator(tokens: Tokens, index: int) -> bool:
    if tokens[index].kind != "identifier" or tokens.word(index) in _NO_NAMES:
        return False
    before = tokens.name_start(index) - 1
    if tokens.word(before) in ("if", "while", "goto", "new", "namespace"):
        return False
    follows_type = tokens.is_name(before) or tokens.word(before) in _BEFORE_A_DECLARATOR
    return follows_type and tokens.word(index + 1) in _AFTER_A_DECLARATOR
