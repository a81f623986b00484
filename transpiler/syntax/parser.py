"""Parses one bracket level of an expression with the grammar in `operand.peg`."""

from __future__ import annotations

import functools
import os
import pickle
import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..base import compiled
from .brackets import Group, Item, SyntaxProblem
from .lexer import Token
from .nodes import Bracketed, Call, Expansion, Member, Name, Node, Operation, Subscript

if TYPE_CHECKING:
    from parsimonious.expressions import Expression
    from parsimonious.nodes import Node as ParseNode

_KEYWORDS = frozenset({
    "new", "delete", "throw", "sizeof", "alignof", "co_await", "co_yield", "requires", "typename",
    "template", "operator", "decltype",
})  # fmt: skip
# C++17 has these as names. No operand of a later standard holds one of them in such a place.
_NAME_IN_CXX17 = re.compile(
    r"requires (?!(?:\(\) )?\{\} )|(?<!operator )co_(?:await|yield) (?!id |lit |:: |\{\} )"
)
_ALTERNATIVES = {
    "and": "&&", "or": "||", "not": "!", "xor": "^", "bitand": "&", "bitor": "|", "compl": "~",
    "and_eq": "&=", "or_eq": "|=", "xor_eq": "^=", "not_eq": "!=",
}  # fmt: skip
# From the operators that bind last; the first level groups from the right.
_LEVELS = [
    "= += -= *= /= %= ^= &= |= <<= >>= ?:", "||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<=>",
    "<< >>", "+ -", "* / %", ".* ->*",
]  # fmt: skip
_PRECEDENCE = {symbol: level for level, row in enumerate(_LEVELS) for symbol in row.split()}


class Tree(NamedTuple):
    """A match of a named rule over the items `first` up to `last`."""

    rule: str
    first: int
    last: int
    children: tuple[Tree, ...]

    def all(self, rule: str) -> list[Tree]:
        return [child for child in self.children if child.rule == rule]


def parse_expression(items: Sequence[Item]) -> Node:
    """The expression that `items` spell, without the parentheses around it."""
    visitor = _Visitor(items)
    return _inside_parentheses(visitor.visit(visitor.parse("expression")))


def parse_postfix(items: Sequence[Item], offset: int) -> Node:
    """The postfix-expression that `items` start with. They stand at `offset`."""
    visitor = _Visitor(items)
    try:
        return visitor.visit(visitor.parse("leading").children[0])
    except SyntaxProblem:
        raise SyntaxProblem(offset, "expected a name or an operand") from None


def parse_arguments(group: Group) -> list[Node]:
    visitor = _Visitor(group.items)
    return [visitor.visit(tree) for tree in visitor.parse("arguments").all("argument")]


def unparenthesized(node: Node) -> Node:
    """Parentheses that hold no expression stay, for clang to judge."""
    try:
        return _inside_parentheses(node)
    except SyntaxProblem:
        return node


def _inside_parentheses(node: Node) -> Node:
    if not isinstance(node, Bracketed) or node.group.text != "()":
        return node
    items = node.group.items
    while len(items) == 1 and isinstance(items[0], Group) and items[0].text == "()":
        items = items[0].items
    try:
        return parse_expression(items) if items else node
    except SyntaxProblem:
        if any(item.text == "..." for item in items):
            return node  # A fold, whose parentheses are part of it.
        raise


@functools.cache
def _rules() -> dict[str, Expression]:
    import parsimonious

    with open(os.path.join(os.path.dirname(__file__), "operand.peg"), encoding="ascii") as file:
        text = file.read()
    # Another installation of either library may not read what this one has pickled.
    libraries = (parsimonious, parsimonious.expressions.re)
    installed = [os.stat(each.__file__).st_ctime_ns for each in libraries]
    key: compiled.Key = ("grammar", text, *installed)
    data = compiled.recall(key, lambda: pickle.dumps(dict(parsimonious.Grammar(text))))
    return dict(pickle.loads(data))


@functools.lru_cache(maxsize=4096)
def _match(rule: str, skeleton: str) -> Tree | None:
    """Operands of one shape share a skeleton, so few are ever parsed."""
    plain = compiled.recall(("operand", rule, skeleton), lambda: _parse(rule, skeleton))
    return plain and _tree(plain)


def _tree(plain: tuple[Any, ...]) -> Tree:
    rule, first, last, children = plain
    return Tree(rule, first, last, tuple(map(_tree, children)))


def _parse(rule: str, skeleton: str) -> tuple[Any, ...] | None:
    from parsimonious.exceptions import ParseError

    index = {0: 0}
    for offset, character in enumerate(skeleton, 1):
        if character == " ":
            index[offset] = len(index)

    def named(node: ParseNode) -> Iterator[tuple[Any, ...]]:
        children = tuple(tree for child in node.children for tree in named(child))
        if node.expr_name:
            yield node.expr_name, index[node.start], index[node.end], children
        else:
            yield from children

    try:
        return next(named(_rules()[rule].parse(skeleton)))
    except (ParseError, RecursionError):
        return None


def _word(item: Item) -> str:
    if item.kind == "identifier":
        return item.text if item.text in _KEYWORDS else _ALTERNATIVES.get(item.text, "id")
    return {"literal": "lit", "other": "@"}.get(item.kind, item.text)


class _Visitor:
    """Turns a match into nodes. A rule without a method gives a plain `Node`."""

    def __init__(self, items: Sequence[Item]) -> None:
        self.items: list[Item] = []
        for item in items:
            if item.text == ">>":
                middle = item.start + 1
                self.items.append(Token(item.kind, ">", item.start, middle))
                self.items.append(Token(item.kind, ">", middle, item.end))
            else:
                self.items.append(item)

    def parse(self, rule: str) -> Tree:
        skeleton = "".join(_word(item) + " " for item in self.items)
        tree = _match(rule, _NAME_IN_CXX17.sub("id ", skeleton))
        if tree is None:
            offset = self.items[0].start if self.items else 0
            raise SyntaxProblem(
                offset, "expected an expression whose outermost call is plain to see"
            )
        return tree

    def visit(self, tree: Tree) -> Node:
        node: Node = getattr(self, f"visit_{tree.rule}", self.span)(tree)
        return node

    def span(self, tree: Tree) -> Node:
        return Node(self.items[tree.first].start, self.items[tree.last - 1].end)

    def symbol(self, tree: Tree) -> str:
        symbol = "".join(_word(item) for item in self.items[tree.first : tree.last])
        return "?:" if symbol.startswith("?") else symbol

    def group(self, tree: Tree) -> Group:
        item = self.items[tree.first]
        assert isinstance(item, Group)
        return item

    def visit_expression(self, tree: Tree) -> Node:
        """expression = operation (comma operation)*"""
        *rest, last = map(self.visit, tree.all("operation"))
        if not rest:
            return last
        return Operation(rest[0].start, last.end, ",", (Node(rest[0].start, rest[-1].end), last))

    def visit_argument(self, tree: Tree) -> Node:
        """argument = designator? operation ellipsis?"""
        node = self.visit(tree.all("operation")[0])
        return Expansion(node.start, self.span(tree).end, node) if tree.all("ellipsis") else node

    def visit_operation(self, tree: Tree) -> Node:
        """operation = unary (infix unary)*"""
        operands = [self.visit(child) for child in tree.all("unary")]
        symbols = [self.symbol(child) for child in tree.all("infix")]
        if not symbols:
            return operands[0]
        levels = [_PRECEDENCE[symbol] for symbol in symbols]
        candidates = [i for i, level in enumerate(levels) if level == min(levels)]
        split = candidates[0 if min(levels) == 0 else -1]
        left, right = (
            side[0] if len(side) == 1 else Node(side[0].start, side[-1].end)
            for side in (operands[: split + 1], operands[split + 1 :])
        )
        return Operation(left.start, right.end, symbols[split], (left, right))

    def visit_unary(self, tree: Tree) -> Node:
        """unary = allocation / throw / prefixed / cast / postfix"""
        return self.visit(tree.children[0])

    def visit_prefixed(self, tree: Tree) -> Node:
        """prefixed = prefix unary"""
        prefix, operand = tree.children
        whole, symbol = self.span(tree), self.symbol(prefix)
        if symbol.startswith(("sizeof", "alignof")):
            return whole
        return Operation(whole.start, whole.end, symbol, (self.visit(operand),))

    def visit_postfix(self, tree: Tree) -> Node:
        """postfix = ". "? primary suffix*"""
        node = self.visit(tree.children[0].children[0])
        for suffix in (child.children[0] for child in tree.children[1:]):
            start, end = node.start, self.span(suffix).end
            if suffix.rule == "parentheses":
                node = Call(start, end, node, self.group(suffix))
            elif suffix.rule == "brackets":
                node = Subscript(start, end, node, self.group(suffix))
            elif suffix.rule == "member":
                arrow = self.items[suffix.first].text == "->"
                node = Member(start, end, node, arrow, self.visit_name(suffix.children[0]))
            elif suffix.rule == "step":
                node = Operation(start, end, self.symbol(suffix), (node,))
            else:
                node = Node(start, end)
        return node

    def visit_parentheses(self, tree: Tree) -> Node:
        group = self.group(tree)
        return Bracketed(group.start, group.end, group)

    visit_braces = visit_parentheses

    def visit_name(self, tree: Tree) -> Name:
        """name = "typename "? qualifier "template "? unqualified template_args?"""
        qualifier, identifier, *rest = tree.children
        whole = self.span(tree)
        return Name(
            whole.start,
            whole.end,
            self.span(qualifier) if qualifier.last > qualifier.first else None,
            self.span(identifier),
            tuple(map(self.visit, rest[0].all("template_arg"))) if rest else None,
        )

    def visit_template_arg(self, tree: Tree) -> Node:
        whole = self.span(tree)
        if tree.last - tree.first > 1 and self.items[tree.last - 1].text == "...":
            pattern = Node(whole.start, self.items[tree.last - 2].end)
            return Expansion(whole.start, whole.end, pattern)
        return whole
