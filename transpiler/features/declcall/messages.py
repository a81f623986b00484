"""Why a site is refused, and what to write instead."""

from __future__ import annotations

from typing import NamedTuple

from ...clang.findings import Direct, Indirect, NoCall, Target, Why
from ...engine.classes import is_local
from ...engine.spelling import describe


class Words(NamedTuple):
    """The user's own text. `pointer` points to the object of a call of a member."""

    operand: str
    callee: str | None = None
    pointer: str | None = None


_NO_CALL: dict[Why, str] = {
    "constructor": "the operand of declcall calls a constructor, which has no address; "
    "wrap the construction in a function or a lambda, as in +[] {{ return {operand}; }}",
    "destructor": "the operand of declcall calls a destructor, which has no address; "
    "write declcall(std::destroy_at({pointer}))",
    "built-in function": "'{detail}' is a built-in function, which has no address; "
    "write a function that calls it, and name that one",
    "built-in operator": "the operand of declcall uses a built-in operator, which is not a "
    "function; a function object such as std::plus has a call operator to point to",
    "rewritten": "this comparison is rewritten in terms of operator<=> or operator==, and the "
    "synthesized candidate has no address; in place of {operand}, write the comparison that is "
    "declared, with <=> or == and the operands in its order",
    "new": "a new-expression is not a function call; to name the allocation function, "
    "write declcall(operator new(size))",
    "delete": "a delete-expression is not a function call; to name the deallocation function, "
    "write declcall(operator delete(pointer))",
    "cast": "a cast is not a function call; to name a conversion function, "
    "write declcall(object.operator Type())",
    "function name": "the operand of declcall is not a call; "
    "add the arguments, as in declcall(({operand})(...))",
    "other": "the operand of declcall is not a function call; write the call whose function "
    "you want, as in declcall(f({operand}))",
}
_THROUGH = {
    "pointer": "a pointer or reference to a function",
    "surrogate": "a surrogate (a conversion to a function pointer)",
    "member pointer": "a pointer to member",
}


def not_a_call(callee: str) -> str:
    return (
        f"the operand of declcall is not a call; to point to the function that a call of "
        f"'{callee}' reaches, give its arguments, as in declcall({callee}(...))"
    )


def ill_formed(target: Target, words: Words) -> str:
    if isinstance(target, NoCall):
        pointer = words.pointer or "pointer"
        return _NO_CALL[target.why].format(
            detail=target.detail, operand=words.operand, pointer=pointer
        )
    if isinstance(target, Direct):
        name = target.function.name
        return (
            f"the target of '{name}' is null, so that it acts as deleted; give '{name}' a target, "
            "or pass arguments that select another overload"
        )
    callee = words.callee or "callee"
    instead = f"use '{callee}' itself"
    if target.through == "member pointer":
        instead = f"use the pointer in '{callee}' itself"
    elif target.through == "surrogate":
        instead = f"write static_cast<decltype(declcall({words.operand}))>({callee})"
    return (
        f"this call goes through {_THROUGH[target.through]}, whose value only evaluation would "
        f"give, so the declcall may not be evaluated; {instead}"
    )


def name_of(target: Target) -> str:
    if isinstance(target, Direct):
        return f"'{describe(target.function)}'"
    return f"a '{describe(target.type)}'" if isinstance(target, Indirect) else "no function"


def unwritable(target: Target, words: Words) -> str:
    return (
        f"cannot lower this declcall: C++23 has no way to point to {name_of(target)} from here; "
        f"{_way_around(target, words)}"
    )


def _way_around(target: Target, words: Words) -> str:
    wrap = f"write a function or a lambda that calls {words.operand}"
    if not isinstance(target, Direct):
        return wrap
    function = target.function
    if function.is_hidden_friend:
        return f"declare '{function.name}' outside its class too, or {wrap}"
    if target.is_devirtualized and function.type.is_variadic:
        return f"give '{function.name}' a counterpart that takes a va_list, and name that one"
    if is_local(function.scope):
        return f"declare '{function.name}' or its class outside the function, or {wrap}"
    return f"give this overload of '{function.name}' a name of its own, or {wrap}"


def conflict(first: Target, second: Target) -> str:
    return (
        f"cannot lower this declcall: with the same argument types, it calls {name_of(first)} in "
        f"one instantiation and {name_of(second)} in another; make the difference show in the "
        "operand, as by casting an argument to the type of its parameter"
    )


NO_KEY = (
    "cannot lower this declcall: in one instantiation, an argument has no type to look it up by; "
    "cast an overloaded name to a pointer type, and write the type ahead of a braced list"
)
LAMBDA_NEEDS_CXX20 = (
    "a lambda in the operand of declcall needs -std=c++20 or later, since the operand is "
    "not evaluated; give the lambda a name"
)
IN_LAMBDA_RESULT = (
    "cannot lower a declcall in the trailing return type of a generic lambda; let the lambda "
    "deduce its result, and constrain it with requires requires { declcall(...); }"
)
UNRESOLVED = (
    "cannot resolve this declcall: libclang rejects code that it depends on; give the arguments "
    "types that do not come from that code, as in std::declval<int>(), or cast the function's "
    "name by hand"
)
UNCONFIRMED = "the declcall at {} calls another function with this compiler than it was lowered to"
