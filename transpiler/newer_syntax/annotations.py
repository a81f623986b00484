"""Annotations, `[[=value]]`. Only reflection can tell that one is there."""

from __future__ import annotations

from ..rewrite.plan import Piece, Rewrite
from .code import Code
from .rule import Rule


class Annotations(Rule):
    """One that may reach a site becomes Clang's attribute, which also takes constants."""

    def __init__(self, code: Code) -> None:
        super().__init__(code)
        tokens = self.tokens
        for opener in code.find("["):
            if (tokens.word(opener + 1), tokens.word(opener + 2)) != ("[", "="):
                continue
            whole, inside = range(opener, tokens.after(opener)), code.inside(opener + 1)
            if not code.names_way_to_site(whole):
                code.mask(whole)
                continue
            for index in tokens.level(inside.start, inside.stop):
                if tokens.word(index) == "=":
                    code.mask(range(index, index + 1))
            pieces: list[Piece] = ['[[clang::annotate("", ', code.keep(inside), ")]]"]
            self.rewrites.append(Rewrite(*code.span(whole), pieces))
