"""Writes the contest between a site's function and one rival."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count, takewhile
from typing import NamedTuple

from ...edits.plan import RUNTIME, Declaration, Header, Support
from ...semantics.findings import Direct
from ...semantics.model import GLOBAL, Function, Named, Namespace, Type, Value, namespaces
from ...semantics.observations import Pattern
from ..generate import digest, render
from ..spelling import Speller, Style, Unspellable, describe, namespace_blocks
from . import rivals
from .call import RepeatedCall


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
        subject = self._subject
        shape = (parameters, self._arguments, self._is_second_choice, self._types, self._owner())
        callee = (describe(self._function), self._callee(speller), base and base.template)
        name = digest(subject.identity, shape, callee)
        values: dict[str, object] = {"lookup": (), "member": None}
        names = [each for pack in self._types for each in pack]
        declarations: list[Declaration] = []
        further: list[Type] = []
        if self._call.form == "member":
            further = list(speller.wildcards)
            hidden = list(speller.wildcards.values())
            values["member"], call = self._member(parameters, hidden, speller)
            names += hidden
            if self._call.naming_class is None and self._call.object is None:
                assert isinstance(self._function.scope, Named)
                further.insert(0, self._function.scope)
                names.insert(len(names) - len(hidden), "DeclcallOwner")
        else:
            rival, values["lookup"] = self._free_rival(
                f"declcall_rival_{name}", parameters, speller
            )
            declarations.append(rival)
            call = self._free_call(speller)
        text = render(
            "contest",
            namespace=f"declcall_site_{name}",
            id=f"0x{name}",
            base=base and base.template,
            parameters=names,
            call=call,
            message=subject.message,
            **values,
        )
        home = GLOBAL if self._call.form == "member" else subject.namespace
        declarations.append(Declaration(text, namespace_blocks(home)))
        headers = ["contest", "member_contest"] if self._call.form == "member" else ["contest"]
        return Check(
            f"{speller.qualifier(home)}declcall_site_{name}::declcall_check",
            tuple(further),
            tuple(declarations),
            (*map(Header, headers), *speller.supports),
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

    def _member(
        self, parameters: rivals.Parameters, hidden: list[str], speller: Speller
    ) -> tuple[dict[str, object], str]:
        """The values for the template, and the call."""
        call, function = self._call, self._function
        of_object = None
        if call.object is not None:
            kind = "pointee" if call.is_arrow else "object"
            of_object = f"typename {RUNTIME}{kind}<{self._types[call.object][0]}>"
        if call.naming_class is not None:
            naming_class = f"typename {RUNTIME}object<{self._types[call.naming_class][0]}>::type"
        else:
            naming_class = f"{of_object}::type" if of_object else "DeclcallOwner"
        joined = f"declcall_joined<{', '.join([naming_class, *hidden])}>"
        start = (
            f"{RUNTIME}operand<{of_object}::template as<{joined}>>()."
            if of_object
            else f"{joined}::"
        )
        keyword = "" if self._subject.written is None else "template "
        values: dict[str, object] = {
            "name": function.name,
            "rival": rivals.member_function(function, parameters),
            "hidden_types": hidden,
            "naming_class": naming_class,
            "owner": None if naming_class == "DeclcallOwner" else self._owner(),
        }
        return values, f"{start}{keyword}{self._callee(speller)}({', '.join(self._arguments)})"

    def _owner(self) -> str | None:
        """The class that declares the member, which the class of the call must derive from."""
        owner, speller = self._function.scope, Speller(self._style)
        try:
            text = speller.type(owner) if isinstance(owner, Named) else None
        except Unspellable:
            return None
        return None if speller.supports else text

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
        text = render("rival", namespace=namespace, declarations=texts)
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
