"""What libclang cannot be made to read as the compiler does, and the tokens on which that bears."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .extended_floats import has_extended_floats
from .options import Option, is_on, last_value
from .predefined import Predefined


class Difference(NamedTuple):
    """`cause` completes the sentence "libclang cannot follow ...".

    `pattern` is a regular expression over preprocessed text. Its matches start at the tokens whose
    type or meaning may differ.
    """

    cause: str
    pattern: str


_NAME = r"[A-Za-z_$\x80-\xff][\w$\x80-\xff]*"
# The name of a bit-field follows a type or a comma, and no parenthesis closes around its width.
_BIT_FIELD = (
    r"(?:(?<=[\w>,)\]\s]\s)|(?<=[>,)\]]))(?<!class )(?<!struct )(?<!enum )(?<!case )"
    rf"(?!(?:public|protected|private|default|final|noexcept)\b){_NAME}"
    r"(?=\s*(?:\[\[[^;]*?\]\]\s*)?:(?!:)[^;{}()]*[;{(])"
)
_LAYOUT = r"\b(?:sizeof|alignof|__alignof(?:__)?|__builtin_offsetof)\b"
_VECTOR = r"\b(?:(?:__)?vector_size(?:__)?|__m(?:64|128|256|512)\w*|(?:u?int|float)\d+x\d+_t)\b"
_EXTENDED_FLOAT = (
    r"\b(?:_Float(?:16|32|64|128)x?|b?float(?:16|32|64|128)_t|__bf16)\b"
    r"|(?<![\w.])(?:0[xX][\da-fA-F.']*[pP]|(?=\.?\d)(?!0[xX]))[\d.']*(?:[eE]?[-+]?[\d']+)?"
    r"(?:[fF](?:16|32|64|128)x?|bf16|BF16)\b"
)
# In a constraint, such a name is a substitution failure for Clang, of which it says nothing.
_GCC_BUILTIN = (
    r"\b__(?:builtin_(?:shuffle|has_attribute|clear_padding|assoc_barrier|speculation_safe_value"
    r"|is_corresponding_member|is_pointer_interconvertible_with_class|\w+_overflow_p)"
    r"|bases|direct_bases|integer_pack)\b"
)
_NOT_ASCII = r"(?:[^\x00-\x7f]|\\[uUN])"
_CXX17 = 201703
_FIRST_ABI_WITH_CLANGS_LAYOUT = 12
_ASCII = bytes(range(32, 127)) + b"\a\b\t\n\v\f\r"

# Under each of these options of GCC, the tokens that it bears on.
_GCC_OPTIONS = {
    "-flax-vector-conversions": _VECTOR,
    "-fno-new-inheriting-ctors": rf"\busing\s+[^;=]*?\b({_NAME})\s*(?:<[^;]*>)?\s*::\s*\1\s*;",
    "-fimplicit-constexpr": r"\b(?:requires|__builtin_is_constant_evaluated)\b",
    "-fno-pretty-templates": r"\bsource_location\b",
    "-mint8": rf"{_LAYOUT}|(?<![\w.])\d{{3}}",
}
_OTHER_ABIS = {
    "ilp32": rf"{_LAYOUT}|\blong\b|(?<![\w.])\d[\w']{{9}}",
    "apcs-gnu": _LAYOUT,
    "atpcs": _LAYOUT,
    "ms": r"\b(?:\w*va_list|(?:__)?(?:ms|sysv)_abi(?:__)?)\b",
}


def differences(
    options: Sequence[Option], macros: Predefined, family: str
) -> tuple[Difference, ...]:
    """`options` are those of the compiler's front end."""
    names = [option.name for option in options]
    found = [*_of_character_sets(names), *(_of_gcc(names, macros) if family == "gcc" else ())]
    is_cxx17 = macros.describes_the_target and macros.number("__cplusplus") >= _CXX17
    if is_cxx17 and "__cpp_template_template_args" not in macros.builtin:
        cause = "the older matching of template template arguments"
        found.append(Difference(cause, r"\btemplate\s*<[^;{}]*?\btemplate\s*<"))
    return tuple(found)


def _of_gcc(names: Sequence[str], macros: Predefined) -> Iterator[Difference]:
    yield Difference("the type that GCC gives __builtin_LINE", r"\b__builtin_(?:LINE|COLUMN)\b")
    # The C library's `assert` only passes it on as a pointer.
    yield Difference(
        "the length of GCC's __PRETTY_FUNCTION__", r"(?<!__extension__ )\b__PRETTY_FUNCTION__\b"
    )
    yield Difference("a built-in that only GCC has", _GCC_BUILTIN)
    if "long" in macros.text("__UINT32_TYPE__"):
        yield Difference("the type that GCC gives __builtin_bswap32", r"\b__builtin_bswap32\b")
    if has_extended_floats(macros):
        yield Difference("GCC's extended floating-point types", _EXTENDED_FLOAT)
    signs = [name for name in names if re.fullmatch(r"-f(no-)?(un)?signed-bitfields", name)]
    if signs and signs[-1] in ("-funsigned-bitfields", "-fno-signed-bitfields"):
        yield Difference(signs[-1], _BIT_FIELD)
    for option, pattern in _GCC_OPTIONS.items():
        if is_on(names, option, option.replace("no-", "", 1)):
            yield Difference(option, pattern)
    # GCC packs every class as the attribute does, also a member with an alignment of its own.
    if is_on(names, "-fpack-struct"):
        yield Difference("-fpack-struct", r"\b(?:alignas|aligned|__aligned__)\b")
    version = last_value(names, "-fabi-version=") or "0"
    if version.isdecimal() and 0 < int(version) < _FIRST_ABI_WITH_CLANGS_LAYOUT:
        yield Difference(f"-fabi-version={version}", _LAYOUT)
    if (boundary := last_value(names, "-mstructure-size-boundary=")) not in (None, "8"):
        yield Difference(f"-mstructure-size-boundary={boundary}", _LAYOUT)
    is_i386 = "__i386__" in macros.builtin
    for option in ("-m128bit-long-double", "-malign-double") if is_i386 else ():
        if is_on(names, option, "-m96bit-long-double"):
            yield Difference(option, r"\b(?:long\s+double|double\s+long|__float80)\b")
    abi = last_value(names, "-mabi=")
    if abi in _OTHER_ABIS and "__riscv" not in macros.builtin:
        yield Difference(f"-mabi={abi}", _OTHER_ABIS[abi])


def _of_character_sets(names: Sequence[str]) -> Iterator[Difference]:
    narrow = last_value(names, "-fexec-charset=")
    if narrow and text_codec(narrow) != "utf-8":
        is_like_ascii = _ASCII.decode().encode(text_codec(narrow) or "utf-16", "replace") == _ASCII
        pattern = _literals(r"""(?<![\w'"])R?""", _NOT_ASCII if is_like_ascii else "")
        yield Difference(f"-fexec-charset={narrow}", pattern)
    if wide := last_value(names, "-fwide-exec-charset="):
        yield Difference(f"-fwide-exec-charset={wide}", _literals(r"\bLR?", ""))


def _literals(prefix: str, content: str) -> str:
    """A pattern for the string and character literals that have `prefix` and hold `content`."""
    inside = r"(?:[^{0}\\\n]|\\.)*"
    each = (f"{q}{inside.format(q)}?{content}{inside.format(q)}{q}" for q in "\"'")
    return f"{prefix}(?:{'|'.join(each)})"


def text_codec(name: str) -> str | None:
    try:
        "".encode(name)  # This rejects a codec that is not one for text, too.
    except (LookupError, UnicodeError):
        return None
    return codecs.lookup(name).name
