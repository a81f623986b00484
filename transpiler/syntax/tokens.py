"""All tokens of preprocessed text by index, for syntax that no keyword announces."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator

from .brackets import CLOSERS, Group, Item, read_group
from .lexer import Token, code_tokens

# After each of these, an operand starts.
OPERAND_KEYWORDS = frozenset({
    "return", "co_return", "co_yield", "co_await", "throw", "else", "do", "case", "sizeof",
    "delete", "requires", "and", "or", "not", "xor", "bitand", "bitor", "compl", "not_eq",
    "and_eq", "or_eq", "xor_eq",
})  # fmt: skip
TYPE_KEYWORDS = frozenset({
    "void", "bool", "char", "wchar_t", "char8_t", "char16_t", "char32_t", "short", "int", "long",
    "signed", "unsigned", "float", "double", "const", "volatile", "auto",
})  # fmt: skip
_CONTROL = frozenset({"if", "while", "for", "switch", "catch", "constexpr"})
_ACCESS = ("public", "protected", "private")
_NOTHING = Token("other", "", 0, 0)


class Tokens:
    """An index outside the text gives an empty token. Directives are left out."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._all = [token for token in code_tokens(text) if token.kind != "directive"]
        self._starts = [token.start for token in self._all]
        self._partners: dict[int, int] = {}
        self._parents: list[int] = []
        self._by_text: dict[str, list[int]] = {}
        stack = [-1]
        for index, token in enumerate(self._all):
            if len(stack) > 1 and token.text == CLOSERS[self._all[stack[-1]].text]:
                opener = stack.pop()
                self._partners[opener], self._partners[index] = index, opener
            self._parents.append(stack[-1])
            self._by_text.setdefault(token.text, []).append(index)
            if token.text in CLOSERS:
                stack.append(index)

    def __len__(self) -> int:
        return len(self._all)

    def __getitem__(self, index: int) -> Token:
        return self._all[index] if 0 <= index < len(self._all) else _NOTHING

    def word(self, index: int) -> str:
        return self[index].text

    def is_name(self, index: int) -> bool:
        return self[index].kind == "identifier" and self.word(index) not in OPERAND_KEYWORDS

    def find(self, word: str) -> list[int]:
        return self._by_text.get(word, [])

    def index_at(self, offset: int) -> int:
        """Of the first token that starts at `offset` or later."""
        return bisect_left(self._starts, offset)

    def span(self, first: int, stop: int) -> tuple[int, int]:
        """The offsets of the tokens from `first` up to `stop`."""
        start = self[first].start
        return start, self[stop - 1].end if stop > first else start

    def partner(self, index: int) -> int:
        """The other bracket of a pair; any other token is its own."""
        return self._partners.get(index, index)

    def parent(self, index: int) -> int:
        """The bracket that is open around a token, or -1."""
        return self._parents[index] if 0 <= index < len(self._parents) else -1

    def after(self, index: int) -> int:
        """The next token of the same bracket level."""
        return max(index, self.partner(index)) + 1

    def level(self, first: int, stop: int) -> Iterator[int]:
        while first < stop:
            yield first
            first = self.after(first)

    def group(self, opener: int) -> Group:
        return read_group(self[opener], iter(self._all[opener + 1 : self.partner(opener) + 1]))

    def items(self, first: int, stop: int) -> list[Item]:
        return [
            self.group(i) if self.word(i) in CLOSERS else self[i] for i in self.level(first, stop)
        ]

    def after_angles(self, opener: int) -> int | None:
        """The token after the `>` that would close a `<`."""
        depth, index = 0, opener
        while (word := self.word(index)) not in ("", ";", ")", "]", "}"):
            depth += word == "<" and (index == opener or self.is_name(index - 1))
            depth -= {">": 1, ">>": 2}.get(word, 0)
            index = self.after(index)
            if depth <= 0:
                return index
        return None

    def open_angle(self, index: int, depth: int = 1) -> int | None:
        """The `<` of the template arguments that would hold the token, that many levels out."""
        while (word := self.word(index := index - 1)) not in ("", ";", "(", "[", "{", "?", "||"):
            depth += {">": 1, ">>": 2}.get(word, 0) - (word == "<")
            if not depth:
                return index if self.is_name(index - 1) else None
            if word == "&&" and self.word(index + 1) not in (">", ">>", ",", "..."):
                break
            index = self.partner(index)
        return None

    def name_start(self, index: int) -> int:
        """The first token of the qualified name whose last part starts at `index`."""
        while self.word(before := index - 1 - (self.word(index - 1) == "template")) == "::":
            scope: int | None = before - 1
            if (word := self.word(before - 1)) in (">", ">>"):
                scope = (angle := self.open_angle(before - 1, len(word))) and angle - 1
            elif word == ")" and self.word(self.partner(before - 1) - 1) == "decltype":
                scope = self.partner(before - 1) - 1
            if scope is None or not self.is_name(scope) or self.word(scope) in TYPE_KEYWORDS:
                return before
            index = scope
        return index

    def postfix_start(self, last: int) -> int:
        """The first token of the postfix-expression that ends with the token `last`."""
        while True:
            word, first = self.word(last), self.partner(last)
            if word in (")", "]", "}", "++", "--"):
                if word == "}" and (introducer := self._lambda_start(first)) is not None:
                    return introducer
                if not self._ends_operand(first - 1):
                    return first
                last = first - 1
                continue
            if word in (">", ">>") and self.word(last - 1) != "operator":
                first = (self.open_angle(last, len(word)) or last + 1) - 1
            first = self.name_start(first - (self.word(first - 1) == "operator"))
            link = first - 1 - (self.word(first - 1) == "template")
            if self.word(link) not in (".", "->") or not self._ends_operand(link - 1):
                return first
            last = link - 1

    def brackets_of_call(self, index: int) -> list[int]:
        """The `(` or `[` of the call that clang locates at a token.

        That is the bracket itself, but in an instantiation the first token of the callee. Then
        these are all the brackets that follow in the postfix-expression.
        """
        if self.word(index) in ("(", "[") and self._ends_operand(index - 1):
            return [index]
        found = []
        for each in self.level(self.after(index), len(self)):
            if self.word(each) in (";", ",", ")", "]", "}"):
                break
            if self.word(each) in ("(", "[") and self.postfix_start(self.partner(each)) == index:
                found.append(each)
        return found

    def _lambda_start(self, body: int) -> int | None:
        index = self.partner(body - 1)
        while self.word(index) in ("(", "mutable", "noexcept", "constexpr"):
            index = self.partner(index - 1)
        return index if self.word(index) == "[" and not self._ends_operand(index - 1) else None

    def _ends_operand(self, index: int) -> bool:
        return self.ends_operand(index) is not False and (
            self.word(index) not in (">", ">>")
            or self.word(index - 1) == "operator"
            or self.open_angle(index, len(self.word(index))) is not None
        )

    def ends_operand(self, index: int) -> bool | None:
        """Whether an operand ends with this token. None if that depends on what names mean."""
        token, before = self[index], self.partner(index) - 1
        if token.kind != "punctuator":
            return token.kind == "literal" or self.is_name(index)
        if self.word(index - 1) == "operator":
            return token.text not in CLOSERS
        if token.text == ")":
            inside = self.word(index - 1)
            if self.word(before) in _CONTROL:
                return False
            if self.is_name(before) or self.word(before) in (")", "]"):
                return self.ends_operand(before) or None
            if inside in TYPE_KEYWORDS or inside in ("*", "&", "&&"):
                return False
            return None if self.is_name(index - 1) or inside in (">", ">>") else True
        if token.text == "}":
            return False if self.is_block(before + 1) else self.is_name(before) or None
        if token.text == "]":
            return self.word(before + 2) != "[" or self.word(index - 1) != "]"
        if token.text in ("++", "--"):
            return self.ends_operand(index - 1)
        return None if token.text in (">", ">>") else False

    def is_block(self, opener: int) -> bool:
        word = self.word(opener - 1)
        if word == ")":
            return self.word(self.partner(opener - 1) - 1) in _CONTROL
        return word in ("else", "do", "try", "consteval", ";", "{", "}")

    def declaration_start(self, index: int) -> int:
        """The first token of the declaration or statement that holds a token of its own level."""
        while (word := self.word(index - 1)) not in ("", ";", "{", "(", "["):
            before = self.partner(index - 1) - 1
            if word == "}":
                keyword = self.partner(before) - 1 if self.word(before) == ")" else before
                if self.word(keyword) != "requires" and self.word(index) not in (",", ">", "{"):
                    break
            elif word == ":" and self.word(before) in _ACCESS:
                break
            index = before + 1
        return index

    def access_at(self, index: int, default: str) -> str:
        """For a token at the level of a class's members."""
        labels = (i for i in self.level(self.parent(index) + 1, index) if self.word(i + 1) == ":")
        return [default, *(self.word(i) for i in labels if self.word(i) in _ACCESS)][-1]
