"""Writes the contest between a site's function and one rival."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count, takewhile
from typing import NamedTuple

from ....clang.facts import Pattern
from ....clang.findings import Direct
from ....clang.model import GLOBAL, Function, Named, Namespace, Type, Value, namespaces
from ....engine.generate import digest, render
from ....engine.spelling import Speller, Style, Unspellable, describe, namespace_blocks
from ....rewrite.plan import RUNTIME, Declaration, Support
from . import rivals
from .call import RepeatedCall

# Stands for the class that declares a member, where the site gives no type to look it up in.
_OWNER = "DeclcallOwner"
# The message has a line number. It stays out of the probe, so that an edit above changes little.
_MESSAGE = "\0"


@dataclass(frozen=True)
class Subject:
    """What is to be confirmed. `written` are the template arguments that the call spells out."""

    call: RepeatedCall
    target: Direct
    written: tuple[Type | Value, ...] | None
    namespace: Namespace
    identity: object
    message: str


class Check(NamedTuple):
    """A class template, whose instantiation holds the contest.

    Its arguments are `void`, the types of the call, and then `further_types`.
    """

    template: str
    further_types: tuple[Type, ...]
    declarations: tuple[Declaration, ...]
    supports: tuple[Support, ...]


class Contest:
    """For a place ahead of the offset `before`, and a call whose types have these `pack_sizes`.

    With `is_second_choice`, the function is looked up where it is declared, and not as the site
    looks it up. That serves where a declaration in a block steers the site's lookup.
    """

    def __init__(
        self, subject: Subject, before: int, pack_sizes: Sequence[int], is_second_choice: bool
    ) -> None:
        self._subject = subject
        self._call = subject.call
        self._function = subject.target.function
        self._is_second_choice = is_second_choice
        self._style = Style(before=before)
        numbers = count()
        self._types = [[f"A{next(numbers)}" for _ in range(size)] for size in pack_sizes]
        operands = [[f"{RUNTIME}operand<{name}>()" for name in pack] for pack in self._types]
        self._arguments = self._call.arguments(operands)

    def against_instantiation(self) -> Check:
        speller = Speller(self._style)
        written = self._subject.written or ()
        parameters = rivals.instantiated(self._function, written, self._parameter_count, speller)
        return self._check(parameters, speller, None)

    def against_template(self, pattern: Pattern, base: Check) -> Check:
        """It holds the contest of `base` too."""
        written = self._subject.written or ()
        parameters = rivals.declared(pattern, written, self._parameter_count)
        return self._check(parameters, Speller(self._style), base)

    @property
    def _parameter_count(self) -> int:
        if self._call.form == "operator":
            return len(self._function.type.parameters)
        return len(self._arguments) + (self._function.kind == "explicit object")

    def _check(self, parameters: rivals.Parameters, speller: Speller, base: Check | None) -> Check:
        subject, home = self._subject, self._home()
        shape = (parameters, self._arguments, self._is_second_choice, self._types, home)
        callee = (describe(self._function), self._callee(speller), base and base.template)
        name = digest(subject.identity, shape, callee)
        names = [each for pack in self._types for each in pack]
        declarations: list[Declaration] = []
        further: dict[Named, str] = {}
        member, lookup = None, list[str]()
        if self._call.form == "member":
            member, call = self._member(parameters, speller)
            further = speller.wildcards
        else:
            rival, lookup = self._free_rival(f"declcall_rival_{name}", parameters, speller)
            declarations.append(rival)
            call = self._free_call(speller)
        further_types: list[Type] = [*further]
        if self._naming_class() == _OWNER and isinstance(self._function.scope, Named):
            further_types.insert(0, self._function.scope)
            names.append(_OWNER)
        text = render(
            "declcall/contest",
            namespace=f"declcall_site_{name}",
            id=f"0x{name}",
            lookup=lookup,
            member=member,
            home=home,
            base=base and base.template,
            parameters=[*names, *further.values()],
            call=call,
            message=_MESSAGE,
        )
        namespace = GLOBAL if member else subject.namespace
        declarations.append(
            Declaration(
                text.replace(_MESSAGE, subject.message),
                namespace_blocks(namespace),
                text.replace(_MESSAGE, '""'),
            )
        )
        return Check(
            f"{speller.qualifier(namespace)}declcall_site_{name}::declcall_check",
            tuple(further_types),
            tuple(declarations),
            tuple(speller.supports),
        )

    def _callee(self, speller: Speller) -> str:
        name, written = self._function.name, self._subject.written
        if written is None:
            return name
        # The wildcards of a rival are no names here.
        outside = Speller(self._style)
        name = f"{name} <{outside.types(written)}>"
        speller.need(*outside.supports)
        return name

    def _object(self) -> str | None:
        """The traits of the object expression."""
        index = 0 if self._call.form == "operator" else self._call.object
        if index is None:
            return None
        traits = "pointee" if self._call.is_arrow else "object"
        return f"typename {RUNTIME}{traits}<{self._types[index][0]}>"

    def _naming_class(self) -> str | None:
        """The class in which the name of a member is looked up."""
        if self._function.kind == "free":
            return None
        if self._call.naming_class is not None:
            return f"typename {RUNTIME}object<{self._types[self._call.naming_class][0]}>::type"
        traits = None if self._call.is_named_in_owner else self._object()
        return f"{traits}::type" if traits else _OWNER

    def _member(
        self, parameters: rivals.Parameters, speller: Speller
    ) -> tuple[dict[str, object], str]:
        """The values for the template, and the call."""
        hidden, traits = list(speller.wildcards.values()), self._object()
        joined = f"declcall_joined<{', '.join([self._naming_class() or '', *hidden])}>"
        start = f"{RUNTIME}operand<{traits}::template as<{joined}>>()." if traits else f"{joined}::"
        keyword = "" if self._subject.written is None else "template "
        values: dict[str, object] = {
            "name": self._function.name,
            "rival": rivals.member_function(self._function, parameters),
            "hidden_types": hidden,
            # The constraints of a member of a class template would subsume none of the user's.
            "is_templated": bool(hidden) or rivals.is_constrained_non_template(self._function),
        }
        return values, f"{start}{keyword}{self._callee(speller)}({', '.join(self._arguments)})"

    def _home(self) -> dict[str, str | None] | None:
        """What shows that the name of a member is still found in the class that declares it."""
        function, naming_class = self._function, self._naming_class()
        if naming_class in (None, _OWNER) or not isinstance(function.scope, Named):
            return None
        may_be_hidden = self._subject.target.object_class != function.scope
        has_pointer = function.is_public and (may_be_hidden or self._call.naming_class is not None)
        speller = Speller(self._style)
        try:
            owner = speller.type(function.scope)
            pointer = speller.type(function.pointer_type) if has_pointer else None
        except Unspellable:
            return None
        home = {
            "name": function.name,
            "naming_class": naming_class,
            "owner": owner,
            "pointer": pointer,
        }
        return None if speller.supports else home

    def _free_call(self, speller: Speller) -> str:
        if self._call.form == "operator":
            return self._call.operation(self._arguments)
        callee = self._callee(speller)
        if not self._call.uses_argument_dependent_lookup:
            callee = f"({callee})"
        # The empty pack keeps the call dependent, whatever its arguments are.
        return f"{callee}({', '.join([*self._arguments, f'{RUNTIME}operand<None>()...'])})"

    def _free_rival(
        self, namespace: str, parameters: rivals.Parameters, speller: Speller
    ) -> tuple[Declaration, list[str]]:
        """The rival, and the lines that put it in sight together with the other candidates."""
        function, qualifier = self._function, self._call.qualifier
        home = _namespace_of(function)
        is_visible = isinstance(function.scope, Namespace) and not function.is_hidden_friend
        if qualifier or self._is_second_choice:
            level = GLOBAL
            if self._is_second_choice:
                qualifier = speller.qualifier(home) if is_visible else None
            qualifiers = filter(None, (qualifier, f"::{namespace}::"))
            lookup = [f"using {each}{function.name};" for each in qualifiers]
        else:
            # The rival appears in the namespace where the site's unqualified lookup ends, so
            # that whatever hides the function from the site hides the rival too.
            level = _common_ancestor(home, self._subject.namespace)
            nominated = speller.qualifier(home) if is_visible else "::"
            lookup = [f"using namespace {namespace};"]
            if not speller.qualifier(level).startswith(nominated):
                lookup.append(f"using namespace {nominated.removesuffix('::')};")
        signatures = self._with_object(parameters, speller)
        wildcards = list(speller.wildcards.values())
        texts = [rivals.free_function(function, rivals.deducing(s, wildcards)) for s in signatures]
        text = render("declcall/rival", namespace=namespace, declarations=texts)
        return Declaration(text, namespace_blocks(level)), lookup

    def _with_object(
        self, parameters: rivals.Parameters, speller: Speller
    ) -> list[rivals.Parameters]:
        """The rival of a member operator is no member, and takes the object first."""
        function, owner = self._function, self._function.scope
        if function.kind != "member" or not isinstance(owner, Named):
            return [parameters]
        if self._is_second_choice:  # A using-declaration may have put it in the object's class.
            owner = self._subject.target.object_class or owner
        firsts = map(speller.pattern, rivals.object_parameters(function, owner))
        return [parameters._replace(types=[first, *parameters.types]) for first in firsts]


def _namespace_of(function: Function) -> Namespace:
    return function.scope if isinstance(function.scope, Namespace) else GLOBAL


def _common_ancestor(first: Namespace, second: Namespace) -> Namespace:
    pairs = zip(namespaces(first), namespaces(second), strict=False)
    return [GLOBAL, *(one for one, _ in takewhile(lambda pair: pair[0] == pair[1], pairs))][-1]
