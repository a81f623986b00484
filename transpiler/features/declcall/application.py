"""A site that is called at once, as in `declcall(f(a))(b)` or `(x.*declcall(x.m(a)))(b)`.

Until its pointer is known, the probe can speculate that the call is `f(b)` or `(x).m(b)`. The
callee is then instantiated in the same pass, with the sites that it holds, and so on down.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from ...rewrite.plan import Copy, Keep, Owned, Piece
from ...syntax import context
from ...syntax.nodes import Call, Member, Name, Node
from ...syntax.parser import unparenthesized

_POINTER_TO_MEMBER = re.compile(r"(\.|->)\*\s*\Z")
_CLOSED_AND_CALLED = re.compile(r"\s*\)(?=\s*\()")


class Application(NamedTuple):
    """The speculation for the text from `start` to `end`. It closes one more parenthesis."""

    start: int
    end: int
    before: Sequence[Piece]
    callee: Sequence[Piece]
    after: Sequence[Piece]

    def speculated(self, reports: Sequence[Piece], owner: Hashable) -> list[Piece]:
        """`reports` are expressions, each with a comma after it."""
        return ["(", *reports, *self.before, Owned(owner, self.callee), *self.after]


def may_be_applied(text: str, end: int) -> bool:
    """Whether arguments follow the site that ends there. This needs no parse of its operand."""
    return bool(context.parentheses_at(text, end) or _CLOSED_AND_CALLED.match(text, end))


def application_of(text: str, start: int, end: int, operand: Node | None) -> Application | None:
    """For the site that spans `start` to `end`."""
    if not isinstance(operand, Call):
        return None
    callee = operand.callee
    if arguments := context.parentheses_at(text, end):
        written: list[Piece] = [Keep(arguments.start, arguments.end), ")"]
        return Application(start, arguments.end, [], [Copy(callee.start, callee.end)], written)
    operator = _POINTER_TO_MEMBER.search(text, max(start - 64, 0), start)
    closer = _CLOSED_AND_CALLED.match(text, end)
    callee = unparenthesized(callee)
    name = callee.name if isinstance(callee, Member) else callee
    if not (operator and closer and isinstance(name, Name)):
        return None
    if (opener := context.open_parenthesis(text, operator.start())) is None:
        return None
    is_template = name.template_arguments is not None and name.qualifier is None
    keyword = "template " if is_template and not text.startswith("template", name.start) else ""
    of_object: list[Piece] = [Keep(opener + 1, operator.start()), ")"]
    member: list[Piece] = [operator[1] + keyword, Copy(name.start, name.end)]
    return Application(opener, closer.end(), of_object, member, [])
