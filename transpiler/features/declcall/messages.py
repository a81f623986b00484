"""Why a site is refused, and what to write instead."""

from __future__ import annotations

from ...clang.findings import Direct, Indirect, NoCall, Target, Why
from ...engine.spelling import describe

_NO_CALL: dict[Why, str] = {
    "constructor": "the operand of declcall calls a constructor, which has no address; "
    "wrap the construction in a function or a lambda",
    "destructor": "the operand of declcall calls a destructor, which has no address; "
    "use std::destroy_at(pointer) as the operand",
    "built-in function": "'{}' is a built-in function, which has no address; wrap it in a function",
    "built-in operator": "the operand of declcall uses a built-in operator, which is not a "
    "function; a function object such as std::plus has a call operator to point to",
    "rewritten": "this comparison is rewritten in terms of operator<=> or operator==, and the "
    "synthesized candidate has no address; write the comparison that is declared",
    "new": "a new-expression is not a function call; to name the allocation function, "
    "write declcall(operator new(size))",
    "delete": "a delete-expression is not a function call; to name the deallocation function, "
    "write declcall(operator delete(pointer))",
    "cast": "a cast is not a function call; to name a conversion function, "
    "write declcall(object.operator Type())",
    "function name": "the operand of declcall names a function but does not call it; "
    "add the arguments, as in declcall(f(1))",
    "other": "the operand of declcall is not a function call; write one, as in declcall(f(1))",
}
_THROUGH = {
    "pointer": "a pointer or reference to a function",
    "surrogate": "a surrogate (a conversion to a function pointer)",
    "member pointer": "a pointer to member",
}


def ill_formed(target: Target) -> str:
    if isinstance(target, NoCall):
        return _NO_CALL[target.why].format(target.detail)
    if isinstance(target, Direct):
        return f"the target of '{target.function.name}' is null, so that it acts as deleted"
    return (
        f"this call goes through {_THROUGH[target.through]}, whose value only evaluation would "
        "give, so the declcall may not be evaluated; use the pointer itself, or "
        "static_cast<decltype(declcall(...))>(callee)"
    )


def name_of(target: Target) -> str:
    if isinstance(target, Direct):
        return f"'{describe(target.function)}'"
    return f"a '{describe(target.type)}'" if isinstance(target, Indirect) else "no function"


def unwritable(target: Target) -> str:
    return f"cannot lower this declcall: C++23 has no way to point to {name_of(target)} from here"


def conflict(first: Target, second: Target) -> str:
    return (
        f"cannot lower this declcall: with the same argument types, it calls {name_of(first)} in "
        f"one instantiation and {name_of(second)} in another"
    )


NO_KEY = (
    "cannot lower this declcall: in one instantiation, an argument has no type to look it up by"
)
UNRESOLVED = "cannot resolve this declcall: libclang rejects code that it depends on"
UNCONFIRMED = "the declcall at {} calls another function with this compiler than it was lowered to"
