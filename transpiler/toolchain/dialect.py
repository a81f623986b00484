"""Gives libclang the compiler's dialect. An option that is not listed here never reaches it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from .options import Option, is_on
from .predefined import Predefined

# A front end that has one of these spells it as Clang's driver does.
_SHARED = re.compile(
    r"""-std=(c|gnu)\+\+(98|03|0x|11|1y|14|1z|17|2a|20|2b|23|2c|26) | -O[0-3sgz]?
    | -trigraphs | -ffreestanding | -fhosted | -fno-builtin(-\w+)?
    | -f(no-)?(exceptions|rtti|signed-char|unsigned-char|short-wchar|short-enums|char8_t
        |access-control|operator-names|gnu-keywords|asm|dollars-in-identifiers|ms-extensions
        |sized-deallocation|aligned-new|pack-struct|wrapv)
    | -f(template-depth|constexpr-(depth|steps)|bracket-depth|operator-arrow-depth|pack-struct)=\d+
    | -m(no-)?ms-bitfields""",
    re.VERBOSE,
)
_RESPELLED = (
    (r"-ansi", r"-std=c++98"),
    (r"-std=(c|gnu)\+\+(2[d-z7-9]|3\w)", r"-std=\1++26"),
    (r"-O(fast|[4-9]|\d\d+)", r"-O3"),
    (r"-ftemplate-depth-(\d+)", r"-ftemplate-depth=\1"),
    (r"-faligned-new=\d+", r"-faligned-new"),
)
# These go from Clang's front end straight to libclang's. A run with GCC never compiles this.
_CLANG_FRONT_END = r"""(?x)
    -f(blocks|declspec|no-declspec|borland-extensions|ms-compatibility|ms-volatile
        |delayed-template-parsing|experimental-library|aligned-allocation|no-aligned-allocation
        |aligned-alloc-unavailable|coro-aligned-allocation|enable-matrix|fixed-point|zvector
        |padding-on-unsigned-fixed-point|native-half-type|native-half-arguments-and-returns
        |no-wchar|signed-wchar|no-signed-wchar|no-const-strings|writable-strings|pascal-strings
        |trigraphs|no-trigraphs|no-digraphs|raw-string-literals|no-raw-string-literals
        |no-bitfield-type-align|apple-pragma-pack|xl-pragma-pack|openmp|openmp-simd
        |experimental-relative-c\+\+-abi-vtables|experimental-new-constant-interpreter
        |coroutines|complete-member-pointers|no-threadsafe-statics)
    | -f(max-type-align|new-alignment|openmp-version|ms-compatibility-version)=[\d.]+
    | -f(lax-vector-conversions|wchar-type|altivec-src-compat|fp-eval-method|c\+\+-abi
        |default-calling-conv|ms-memptr-rep)=[\w-]+
    | -m(long-double-\d+|double=\d+|align-double|vscale-(min|max)=\d+
        |abi=ieeelongdouble)
    | -fms-layout-compatibility=(itanium|microsoft) | -cl-single-precision-constant"""
# Headers ask for these with __has_feature.
_SANITIZERS = ("address", "kernel-address", "hwaddress", "thread", "memory", "leak", "dataflow")
_GCC_CONSTEXPR_LIMIT = re.compile(r"-fconstexpr-(?:ops|loop)-limit=(\d+)")
_GCC_DEFAULT_CONSTEXPR_OPERATIONS = 1 << 25
_MOST_CONSTEXPR_STEPS = (1 << 31) - 1
_LIBCLANG_VERSION = 22
_SWITCHES = {
    "__cpp_exceptions": "exceptions",
    "__cpp_rtti": "rtti",
    "__cpp_char8_t": "char8_t",
    "__cpp_sized_deallocation": "sized-deallocation",
    "__cpp_aligned_new": "aligned-new",
    "__CHAR_UNSIGNED__": "unsigned-char",
}
_WIDE_CHARACTERS = {1: "char", 2: "short", 4: "int"}


def dialect_arguments(options: Sequence[Option], macros: Predefined, family: str) -> list[str]:
    """`options` are those of the compiler's front end. What the macros tell has the last word."""
    # Clang gives its front end some of the limits as two words.
    names = [o.name if o.value is None else f"{o.name}={o.value}" for o in options]
    arguments = []
    for name in names:
        if _SHARED.fullmatch(name):
            arguments.append(name)
        else:
            matches = ((re.fullmatch(old, name), new) for old, new in _RESPELLED)
            arguments += [match.expand(new) for match, new in matches if match]
    arguments += _of_gcc(names) if family == "gcc" else _of_clang(names, macros)
    if macros.describes_the_target:
        arguments += _told_by(macros)
    return arguments


def for_front_end(*words: str) -> list[str]:
    return [part for word in words for part in ("-Xclang", word)]


def _of_gcc(names: Sequence[str]) -> Iterator[str]:
    # Enough of Clang's steps for whatever GCC evaluates within its own limits.
    limits = [int(match[1]) for match in map(_GCC_CONSTEXPR_LIMIT.fullmatch, names) if match]
    steps = min(max([_GCC_DEFAULT_CONSTEXPR_OPERATIONS, *limits]), _MOST_CONSTEXPR_STEPS)
    yield f"-fconstexpr-steps={steps}"
    is_lax = is_on(names, "-flax-vector-conversions")
    yield f"-flax-vector-conversions={'integer' if is_lax else 'none'}"
    if is_on(names, "-fcoroutines"):
        yield from for_front_end("-fcoroutines")
    if is_on(names, "-fsingle-precision-constant"):
        yield from for_front_end("-cl-single-precision-constant")
    # The C library uses it in inline functions once it sees a GCC that is new enough.
    yield "-D__builtin_va_arg_pack()=0"


def _of_clang(names: Sequence[str], macros: Predefined) -> Iterator[str]:
    yield from for_front_end(*(name for name in names if re.fullmatch(_CLANG_FRONT_END, name)))
    if "-triple" in (name.partition("=")[0] for name in names) and "-fcxx-exceptions" not in names:
        yield "-fno-exceptions"
    version = macros.number("__clang_major__") or _LIBCLANG_VERSION
    for name in names:
        if asked := re.fullmatch(r"-fclang-abi-compat=(\d+)(\.\d)?", name):
            version = int(asked[1])
        elif name.startswith("-fsanitize="):
            known = (each for each in name.partition("=")[2].split(",") if each in _SANITIZERS)
            yield from for_front_end(*(f"-fsanitize={each}" for each in known))
    if version < _LIBCLANG_VERSION:
        yield f"-fclang-abi-compat={'3.8' if version <= 3 else version}"


def _told_by(macros: Predefined) -> Iterator[str]:
    for macro, switch in _SWITCHES.items():
        yield f"-f{switch}" if macro in macros.builtin else f"-fno-{switch}"
    parts = ("__GNUC__", "__GNUC_MINOR__", "__GNUC_PATCHLEVEL__")
    yield f"-fgnuc-version={'.'.join(str(macros.number(part)) for part in parts)}"
    if not macros.number("__STDC_HOSTED__"):
        yield "-ffreestanding"
    if smallest := macros.number("__ARM_SIZEOF_MINIMAL_ENUM"):
        yield "-fshort-enums" if smallest == 1 else "-fno-short-enums"
    if alignment := macros.number("__STDCPP_DEFAULT_NEW_ALIGNMENT__"):
        yield f"-fnew-alignment={alignment}"
    if wide := _WIDE_CHARACTERS.get(macros.number("__SIZEOF_WCHAR_T__")):
        is_unsigned = "unsigned" in macros.text("__WCHAR_TYPE__")
        sign = "-fno-signed-wchar" if is_unsigned else "-fsigned-wchar"
        yield from for_front_end(f"-fwchar-type={wide}", sign)
