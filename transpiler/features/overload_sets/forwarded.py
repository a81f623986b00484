"""Refuses a call that the call operator of a set would forward to a replacement function in vain.

Such a call stands where no text can be edited, as in a system header. The forwarder of the
replacement function would convert the argument to a parameter type that the target does not have.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...base.diagnostics import Diagnostic
from ...calls.bindings import signature_of
from ...clang.findings import Direct, Findings, Key
from ...clang.model import Function, plain
from ...engine.probing import Probes
from ...engine.reports import Reporter
from ...engine.spelling import describe
from ...rewrite.plan import RUNTIME, Owned, Piece
from ...syntax.tokens import Tokens

_CONVERTS = (
    "cannot lower this use of an overload set: a call that cannot be edited picks '{}', and would "
    "convert an argument to that function's own parameter type; pass a lambda that calls the name"
)
_QUALIFIERS = ("const", "volatile", "&", "&&", "noexcept", "(")


def may_be_replaced(tokens: Tokens, name: str) -> bool:
    """Whether a declaration of the name seems to have a target."""
    for index in tokens.find(name.split()[0]):
        opener = tokens.after(index + (tokens.word(index) == "operator"))
        after = tokens.after(opener)
        while tokens.word(after) in _QUALIFIERS:
            after = tokens.after(after)
        if tokens.word(after) in ("->", "requires"):
            rest = tokens.level(after, len(tokens))
            after = next((i for i in rest if tokens.word(i) in ("=", ";", "{")), after)
        is_defined = tokens.word(after) == "=" and tokens.word(after + 1) != "delete"
        if tokens.word(opener) == "(" and is_defined:
            return True
    return False


def report(number: int, call: str) -> str:
    """A statement for the probe's call operator. `call` has a `{}` for the arguments."""
    probes, key = Probes(number), ["void, DeclcallA&&..."]
    probes.seen(call.format(f"{RUNTIME}as<DeclcallA&&>()..."), None)
    probes.keyed(key, None)
    probes.first_use(key)
    return f"{_flattened(probes.as_type())}();"


def _flattened(pieces: Iterable[Piece]) -> str:
    return "".join(_flattened(p.pieces) if isinstance(p, Owned) else str(p) for p in pieces)


def errors(number: int, findings: Findings, reporter: Reporter) -> Iterator[Diagnostic]:
    for observation in findings.observations.get(number, ()):
        target, key = observation.target, observation.key or ()
        use = findings.first_uses.get(number, {}).get(key)
        if use and isinstance(target, Direct) and _converts(target.function, key[1:]):
            yield reporter.error(use.offset, _CONVERTS.format(describe(target.function)))


def _converts(function: Function, arguments: Key) -> bool:
    target = signature_of(function.pointer_type)
    if function.redirection is None or target is None:
        return False
    declared = function.type.parameters[function.kind == "explicit object" :]
    # The target may take the object first.
    wanted = target.parameters[max(len(target.parameters) - len(declared), 0) :]
    return any(
        plain(own) not in (plain(argument), plain(final))
        for argument, own, final in zip(arguments, declared, wanted, strict=False)
    )
