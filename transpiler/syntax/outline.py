"""The namespace-scope declarations of preprocessed text: the places where more can be declared."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from .lexer import LITERAL, Token, code_tokens
from .pragmas import Pragmas, Region

_STRUCTURE = re.compile(rf"(?m:^\#.*)|{LITERAL}|(?P<mark>[;{{}}()]|<%|%>)")
_ATTRIBUTE = re.compile(
    r"(?m:^\#.*)|\[\[(?s:.*?)\]\]|\b(?:__attribute(?:__)?|alignas|decltype)\s*\(\)"
)
_EXTENDED_LETTER = re.compile(r"[$\x80-\xff]")
_BLOCK_HEAD = re.compile(
    r'\s*(?:export\s*|(?:export\s+)?(?:(?:inline\s+)?namespace\b[^=]*|extern\s*"C(?:\+\+)?"\s*))'
)
_CLASS_KEY = re.compile(r"\b(?:struct|class|union|enum)\b")
# What looks like an angle bracket or the start of a class, and is neither.
_LOOKALIKE = re.compile(
    r"\boperator\s*[-<=>]+|->\s*(?:const\s+)?(?:(?:struct|class|union|enum)\b)?"
)
_GAP = re.compile(r"(?:\s+|#.*)*+")
_ANGLES = re.compile(r"<[^<>]*>")
_REQUIREMENT = re.compile(
    r"(?:(?:\b(?:requires|and|or)|&&|\|\|)\s*requires\s*\(\)|\brequires)\s*\Z"
)
# Here the && is a ref-qualifier, and the parentheses hold a constraint.
_RVALUE_MEMBER = re.compile(
    r"::\s*(?:operator\b.*?|\w+)\s*\(\)\s*(?:(?:const|volatile)\s*)*&&\s*requires\s*\(\)\s*\Z"
)
# The pragmas that apply to the declaration that follows them, and so are a part of it.
_BINDING = re.compile(r"#pragma\s+(?:omp\s+declare\s+(?:simd|variant)|acc\s+routine)\b")
_CONTINUATIONS = frozenset({"catch", "and", "or", "xor", "bitand", "bitor", "not_eq"})


class Boundary(NamedTuple):
    """The first token of a declaration, and the heads of the namespaces that are open there.

    A head is on one line and keeps its attributes, so `HEAD {` reopens the block as it was.
    """

    offset: int
    blocks: tuple[str, ...]


class Extent(NamedTuple):
    """A declaration at namespace scope. `head` is its text with each pair of brackets emptied.

    If it is the definition of a function, `body` is the offset of the last brace that opens.
    """

    start: int
    end: int
    blocks: tuple[str, ...]
    head: str
    body: int | None


class Outline:
    def __init__(self, text: str) -> None:
        self._text = text
        self._ends: list[int] = [0]
        self._blocks: list[tuple[str, ...]] = [()]
        self._boundaries: dict[int, Boundary] = {}
        self._extents: list[Extent] = []
        self._scan()

    @cached_property
    def declarations(self) -> list[Extent]:
        """Each starts after the directives ahead of it."""
        gaps = (_GAP.match(self._text, each.start) for each in self._extents)
        return [
            each._replace(start=gap.end(), head=_plain(each.head))
            for each, gap in zip(self._extents, gaps, strict=True)
            if gap
        ]

    def before(self, offset: int) -> Boundary:
        """The start of the declaration that holds `offset`."""
        return self._boundary(bisect_right(self._ends, offset) - 1)

    def after(self, offset: int) -> Boundary:
        """The start of the declaration after the one that holds `offset`."""
        return self.before(self.end_of(offset))

    def end_of(self, offset: int) -> int:
        """The end of the declaration that holds `offset`, which counts as part of the next one."""
        return self._ends[min(bisect_right(self._ends, offset), len(self._ends) - 1)]

    def open_at(self, boundary: Boundary) -> tuple[str | Region, ...]:
        """The heads of its blocks and the regions of pragmas around it, from the outermost."""
        entered: list[str | Region] = []
        depth = 0
        for offset, region in self._pragmas.regions_at(boundary.offset):
            pairs = zip(self.before(offset).blocks, boundary.blocks, strict=False)
            shared = max(depth, sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], pairs)))
            entered += [*boundary.blocks[depth:shared], region]
            depth = shared
        return (*entered, *boundary.blocks[depth:])

    @cached_property
    def _pragmas(self) -> Pragmas:
        return Pragmas(self._text)

    def is_between_declarations(self, offset: int) -> bool:
        """Whether the text can be cut here, at global scope."""
        boundary = self.before(offset)
        return not boundary.blocks and boundary.offset >= offset

    def follows_template_keyword(self, offset: int) -> bool:
        """Whether the word comes ahead of the place in its declaration."""
        nearest = bisect_left(self._template_keywords, offset)
        return nearest > 0 and self._template_keywords[nearest - 1] >= self.before(offset).offset

    @cached_property
    def _template_keywords(self) -> list[int]:
        return [word.start() for word in re.finditer(r"template\b(?<!\wtemplate)", self._text)]

    def is_in_template_head(self, offset: int) -> bool:
        """Whether the place is in a template's declaration, ahead of any body."""
        head = self._text[self.before(offset).offset : offset]
        head = re.sub(r"(?m)^#.*\s*|\brequires\s*(\([^{}]*\))?\s*\{|\{\}", "", head)
        return head.removeprefix("export").lstrip().startswith("template") and "{" not in head

    def _boundary(self, index: int) -> Boundary:
        if index not in self._boundaries:
            tokens = code_tokens(self._text, self._ends[index])
            starts = (t.start for t in tokens if t.kind != "directive" or _BINDING.match(t.text))
            self._boundaries[index] = Boundary(next(starts, len(self._text)), self._blocks[index])
        return self._boundaries[index]

    def _tokens(self, start: int, end: int | None = None) -> Iterator[Token]:
        return (t for t in code_tokens(self._text, start, end) if t.kind != "directive")

    def _spelling(self, start: int, end: int) -> str:
        """The code in a span, with one space for each gap."""
        parts = []
        for token in self._tokens(start, end):
            parts.append((" " if token.start > start else "") + token.text)
            start = token.end
        return "".join(parts).lstrip(" ")

    def _scan(self) -> None:
        blocks: tuple[str, ...] = ()
        depth = last = opened = 0
        head = ""  # the declaration so far, with its brackets emptied
        for match in _STRUCTURE.finditer(self._text):
            mark = match["mark"]
            if not mark:
                continue
            if not depth:
                head += self._text[last : match.start()]
            last = match.end()
            ends = False
            if mark == ";":
                ends = not depth
            elif mark in ("(", "{", "<%"):
                if not depth and mark != "(" and _BLOCK_HEAD.fullmatch(_plain(head)):
                    blocks, ends = (*blocks, self._spelling(self._ends[-1], match.start())), True
                else:
                    opened = opened if depth else match.start()
                    depth += 1
            elif depth:
                depth -= 1
                if not depth:
                    ends = mark != ")" and self._ends_function(_plain(head), last)
                    head += "()" if mark == ")" else "{}"
            elif mark != ")":
                blocks, ends = blocks[:-1], True
            if ends:
                if mark == ";" or head.endswith("{}"):
                    body = None if mark == ";" else opened
                    self._extents.append(Extent(self._ends[-1], last, blocks, head, body))
                self._ends.append(last)
                self._blocks.append(blocks)
                head = ""

    def _ends_function(self, head: str, offset: int) -> bool:
        """Whether the braces after `head` were a function's body, which needs no semicolon."""
        following = next(self._tokens(offset), None)
        if following and not self._may_start_declaration(following):
            return False
        if _REQUIREMENT.search(head) and not _RVALUE_MEMBER.search(head):
            return False
        if head.strip() == "consteval":
            return True
        *before_class_key, declarator = _CLASS_KEY.split(_LOOKALIKE.sub(" ", head))
        while before_class_key and _ANGLES.search(declarator):
            declarator = _ANGLES.sub("", declarator)
        return "()" in declarator

    def _may_start_declaration(self, token: Token) -> bool:
        if token.kind == "identifier":
            return token.text not in _CONTINUATIONS
        return token.text in ("}", "::") or self._text.startswith("[[", token.start)


def _plain(head: str) -> str:
    """`head` without directives and attributes, and in ASCII, where `\\b` and `\\s` are right."""
    return _ATTRIBUTE.sub(" ", with_basic_letters(head))


def with_basic_letters(text: str) -> str:
    """Of the same length, with `_` for each other byte that can be part of a name."""
    return _EXTENDED_LETTER.sub("_", text)
