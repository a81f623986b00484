"""What a call through a set reaches in one instantiation, and whether forwarding would show."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...calls.bindings import Binding, signature_of, takes_temporaries
from ...clang.model import Builtin, Function, Named, Namespace, Pointer, Type, plain
from ...engine.spelling import named_parts
from ...syntax.tokens import Tokens
from .syntax import UNIVERSAL_NAMES

_TELLS_PLACE = re.compile(r"\bcurrent\s*\(|\b__builtin_(?:LINE|COLUMN|FILE|FUNC|source_location)")


class Default(NamedTuple):
    """A default argument that the call uses. `text` is empty if it is not known."""

    type: Type
    text: str
    # Whether the text means the same in the namespace around the function.
    can_be_copied: bool

    @property
    def tells_place(self) -> bool:
        is_location = any(part.name == "source_location" for part in named_parts(self.type))
        return is_location or bool(_TELLS_PLACE.search(self.text))

    @property
    def belongs_to_caller(self) -> bool:
        """Whether it tells its place, or may make a temporary that outlives the function."""
        is_member = not self.can_be_copied and re.fullmatch(r"[A-Za-z_:][\w:]*", self.text)
        is_view = not is_reference(self.type) and bool(re.search(r"[)}]", self.text[:-1]))
        is_view |= not self.text and is_users_class(self.type)
        return self.tells_place or is_view or (takes_temporaries(self.type) and not is_member)


@dataclass(frozen=True)
class Route:
    """`arguments` has None for one with no type, and `parameters` a type for each argument.

    `binding` is None for a pointer to member. With `forwards`, the call operator of the set reaches
    the same function. With `moves_trivially`, so does each argument that is a prvalue.
    """

    binding: Binding | None
    arguments: tuple[Type | None, ...]
    parameters: tuple[Type, ...]
    defaults: tuple[Default, ...]
    forwards: bool
    moves_trivially: bool

    @property
    def function(self) -> Function | None:
        return self.binding.function if self.binding else None

    @property
    def is_redirected(self) -> bool:
        return bool(self.function and self.function.redirection)

    @property
    def conversions(self) -> list[int]:
        """The arguments that may be converted to a temporary, or that cannot be deduced from."""
        return [
            position
            for position, (argument, parameter) in enumerate(self._pairs)
            if argument is None
            or (takes_temporaries(parameter) and plain(argument) != plain(parameter))
        ]

    @property
    def moves(self) -> bool:
        """Whether an adapter would call a move constructor that the program can notice."""
        return not self.moves_trivially and any(
            is_users_class(parameter)
            and argument is not None
            and not is_reference(argument)
            and plain(argument) == plain(parameter)
            for argument, parameter in self._pairs
        )

    @property
    def may_show(self) -> bool:
        """Whether anything but the lifetime of an object of the library's may tell an adapter."""
        is_held = any(map(is_users_class, self.parameters))
        has_default = any(each.belongs_to_caller for each in self.defaults)
        converts = any(self._is_temporary(position) for position in self.conversions)
        return self.is_redirected or not self.forwards or converts or is_held or has_default

    @property
    def shows(self) -> bool:
        """Whether it is better to refuse the call than to forward it."""
        temporaries = (self.parameters[i] for i in self.conversions if self._is_temporary(i))
        return (
            not self.forwards
            or self.moves
            or self._is_converted_on_the_way
            or any(map(self._may_be_missed, temporaries))
            or any(map(self.needs, self.defaults))
        )

    def needs(self, default: Default) -> bool:
        """Whether the program can tell that an adapter evaluates the default argument."""
        is_held = default.belongs_to_caller and not isinstance(default.type, Builtin)
        return default.tells_place or (is_held and self._may_be_missed(default.type))

    def _may_be_missed(self, temporary: Type) -> bool:
        """Whether its destructor may be the user's, or the result may refer to it."""
        result = self.function.type.result if self.function else None
        owns = isinstance(result, Builtin) or (
            isinstance(result, Named) and result.name in ("basic_string", "vector")
        )
        return is_users_class(plain(temporary)) or not owns

    def _is_temporary(self, position: int) -> bool:
        """An argument with no type that can be forwarded is the literal `0`."""
        parameter = self.parameters[position]
        is_zero = self.arguments[position] is None and plain(parameter) == Builtin("int")
        return takes_temporaries(parameter) and not is_zero

    @property
    def _is_converted_on_the_way(self) -> bool:
        """Whether the forwarder of a replacement function has other parameters than its target."""
        function = self.function
        if function is None or not function.redirection:
            return False
        declared = function.type.parameters[function.kind == "explicit object" :]
        is_copied = any(map(is_users_class, declared))
        return is_copied or declared[: len(self.parameters)] != self.parameters

    @property
    def _pairs(self) -> Iterator[tuple[Type | None, Type]]:
        return zip(self.arguments, self.parameters, strict=False)


def is_reference(of: Type) -> bool:
    return isinstance(of, Pointer) and of.sigil != "*"


def is_users_class(of: Type) -> bool:
    """Whether copying or destroying an object of the type may run the user's code."""
    classes = (part for part in named_parts(of) if part.keyword != "enum")
    return isinstance(of, Named) and any(part.offset is not None for part in classes)


def defaults_of(tokens: Tokens, function: Function, given: int) -> tuple[Default, ...]:
    """Those that a call with so many arguments uses."""
    types = function.type.parameters[given + (function.kind == "explicit object") :]
    if types and function.redirection and (target := signature_of(function.pointer_type)):
        # They initialize the declared parameters in the forwarder, and else those of the target.
        types += tuple(of for of in target.parameters[-len(types) :] if of not in types)
    spans = list(_default_arguments(tokens, function))[-len(types) :] if types else []
    if len(spans) < len(types):
        return tuple(Default(of, "", False) for of in types)
    is_in_class = function.is_hidden_friend or not isinstance(function.scope, Namespace)
    # The names of its template parameters are among those that stand ahead of its own.
    name = tokens.index_at(function.declared_at) if isinstance(function.declared_at, int) else 0
    ahead = range(tokens.declaration_start(name), name) if function.is_instance else ()
    local = {tokens.word(i) for i in ahead if tokens.word(i + 1) in (",", ">", "=")}
    defaults = []
    for of, span in zip(types, spans, strict=True):
        names = {tokens.word(i) for i in span if tokens.is_name(i) and tokens.word(i - 1) != "::"}
        names -= UNIVERSAL_NAMES
        is_free = not (names if is_in_class else names & local)
        text = " ".join(map(tokens.word, span)).replace(" :: ", "::")
        defaults.append(Default(of, text, is_free))
    return tuple(defaults)


def _default_arguments(tokens: Tokens, function: Function) -> Iterator[range]:
    if not isinstance(function.declared_at, int):
        return
    name = tokens.index_at(function.declared_at)
    opener = tokens.after(name + (tokens.word(name) == "operator"))
    if tokens.word(opener) != "(" or function.redirection:
        return
    closer = tokens.partner(opener)
    signs = [i for i in tokens.level(opener + 1, closer) if tokens.word(i) == "="]
    for sign, limit in zip(signs, [*signs[1:], closer], strict=False):
        index = sign + 1
        while index < limit and tokens.word(index) != ",":
            is_angle = tokens.word(index) == "<" and tokens.is_name(index - 1)
            after = tokens.after_angles(index) if is_angle else None
            index = after if after and after <= limit else tokens.after(index)
        yield range(sign + 1, index)
