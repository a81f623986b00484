"""Reads redirections: generated functions that stand for a constant pointer.

The body of such a forwarder starts with an alias for the result type of its holder function, which
is never called. That type holds the pointer.
"""

from __future__ import annotations

from clang.cindex import Cursor, CursorKind

ALIAS = "declcall_holder"


def holder_call(function: Cursor) -> Cursor | None:
    """The call of the holder function that a forwarder's body starts with.

    None for any other function.
    """
    definition = function.get_definition()
    body = None if definition is None else next(reversed(list(definition.get_children())), None)
    if body is None or body.kind != CursorKind.COMPOUND_STMT:
        return None
    statement = next(body.get_children(), None)
    alias = None if statement is None else next(statement.get_children(), None)
    if alias is None or alias.spelling != ALIAS:
        return None
    call = next((c for c in alias.walk_preorder() if c.kind == CursorKind.CALL_EXPR), None)
    if call is None or call.referenced is None:
        return None
    name = call.type.get_canonical().get_declaration().spelling
    return call if name in ("target", "null_target", "with_defaults") else None


def holder_of(call: Cursor) -> tuple[Cursor, int]:
    """The class that holds the target, and how many default arguments come with it."""
    of = call.type.get_canonical()
    if of.get_declaration().spelling != "with_defaults":
        return of.get_declaration(), 0
    return of.get_template_argument_type(0).get_declaration(), of.get_num_template_arguments() - 1
