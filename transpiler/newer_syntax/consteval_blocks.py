"""`consteval { ... }`, whose only effects on other code are those of reflection."""

from __future__ import annotations

from ..rewrite.plan import Piece, Rewrite
from .code import Code
from .rule import Rule


class ConstevalBlocks(Rule):
    """One that may reach a site becomes a lambda in an assertion, which is never called."""

    def __init__(self, code: Code) -> None:
        super().__init__(code)
        tokens = self.tokens
        for keyword in code.find("consteval"):
            starts_declaration = tokens.word(keyword - 1) in ("", ";", "{", "}", ":")
            if not starts_declaration or tokens.word(keyword + 1) != "{":
                continue
            whole = range(keyword, tokens.after(keyword + 1))
            if code.may_reach_site(whole):
                pieces: list[Piece] = ["static_assert(((void)[]() ", code.keep(whole), ", true));"]
                self.rewrites.append(Rewrite(*code.span(whole), pieces))
            else:
                code.mask(whole, ";")
