"""The macros that the compiler defines before it reads a file, as `-dD` prints them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from ..syntax.preprocessed import LINE_MARKER, MACRO, PSEUDO_FILES

_LINE = re.compile(rf"^(?:{LINE_MARKER}|{MACRO})".encode(), re.MULTILINE)

# libclang keeps its own. They name the compiler, or stand for syntax, builtins or types that a
# header must not use unless its reader has them.
_OWN = re.compile(
    r"""__(clang|llvm|apple_build|GNUC|GNUG|VERSION|GXX_ABI|GXX_CONSTEXPR_ASM|INTEL|CLANG)\w*
    | __(B?FLT\d*X?|L?DBL|DEC\w*|STDCPP_B?FLOAT\d+)_\w+ | __(cpp|has|ATOMIC|OPENCL|BITINT)_\w+
    | __(SIZEOF_(FLOAT128|IBM128|IEEE128|INT128)|FLOAT128|FLOAT128_TYPE|SEG_[FG]S)(__)?
    | __(GLIBCXX_(TYPE|BITSIZE)_INT_N_\d|U?(S|L|LL)?(FRACT|ACCUM)_\w+|U?[QHSDT][QA]_[FI]BIT__)
    | __(STDC_EMBED_\w+|STDC_HOSTED__|STDCPP_DEFAULT_NEW_ALIGNMENT__|HAVE_SPECULATION_SAFE_VALUE)
    | __(ARM_FEATURE_SVE_(BITS|\w+_OPERATORS)|ARM_FP16_FORMAT_ALTERNATIVE|seg_[fg]s)""",
    re.VERBOSE,
)
# libclang may define these by default, where the compiler does not.
_OPTIONAL = """
    __PIC__ __pic__ __PIE__ __pie__ __NO_INLINE__ __OPTIMIZE__ __OPTIMIZE_SIZE__ __DEPRECATED
    __STRICT_ANSI__ _GNU_SOURCE __STDCPP_THREADS__ __NO_MATH_ERRNO__ __SSP__ __SSP_STRONG__
    __GCC_HAVE_DWARF2_CFI_ASM __GXX_WEAK__ __ELF__ linux unix i386 __ARM_FP __ARM_NEON
"""
# The feature-test macros of libclang 22, each with the latest revision that it implements.
_FEATURES = """
    aggregate_bases=201603 aggregate_nsdmi=201304 aggregate_paren_init=201902
    alias_templates=200704 aligned_new=201606 attributes=200809 auto_cast=202110
    binary_literals=201304 capture_star_this=201603 char8_t=202207 concepts=202002
    conditional_explicit=201806 consteval=202211 constexpr=202406 constexpr_dynamic_alloc=201907
    constexpr_in_decltype=201711 constinit=201907 decltype=200707 decltype_auto=201304
    deduction_guides=201907 delegating_constructors=200604 deleted_function=202403
    designated_initializers=201707 digit_separators=201309 enumerator_attributes=201411
    exceptions=199711 explicit_this_parameter=202110 fold_expressions=201603
    generic_lambdas=201707 guaranteed_copy_elision=201606 hex_float=201603 if_consteval=202106
    if_constexpr=201606 impl_coroutine=201902 impl_destroying_delete=201806
    impl_three_way_comparison=201907 implicit_move=202207 inheriting_constructors=201511
    init_captures=201803 initializer_lists=200806 inline_variables=201606 lambdas=200907
    modules=1 multidimensional_subscript=202211 named_character_escapes=202207
    namespace_attributes=201411 nested_namespace_definitions=201411 noexcept_function_type=201510
    nontype_template_args=201911 nontype_template_parameter_auto=201606
    nontype_template_parameter_class=201806 nsdmi=200809 pack_indexing=202311
    placeholder_variables=202306 pp_embed=202502 range_based_for=202211 raw_strings=200710
    ref_qualifiers=200710 return_type_deduction=201304 rtti=199711 rvalue_reference=200610
    rvalue_references=200610 size_t_suffix=202011 sized_deallocation=201309 static_assert=202306
    static_call_operator=202207 structured_bindings=202411 template_auto=201606
    template_template_args=201611 threadsafe_static_init=200806 trivial_relocatability=202502
    unicode_characters=201411 unicode_literals=200710 user_defined_literals=200809
    using_enum=201907 variable_templates=201304 variadic_friend=202403 variadic_templates=200704
    variadic_using=201611
"""
_CXX20 = 201709


class Definition(NamedTuple):
    """`parameters` has its parentheses, and is empty for an object-like macro."""

    parameters: str
    body: str


class Predefined(NamedTuple):
    """`given` is what the command line made of a name: None where it removed the macro."""

    builtin: Mapping[str, Definition]
    given: Mapping[str, Definition | None]

    @property
    def describes_the_target(self) -> bool:
        """False under `-undef`."""
        return "__SIZEOF_INT__" in self.builtin

    def text(self, name: str) -> str:
        """The body of a builtin macro; empty if there is none."""
        return self.builtin[name].body if name in self.builtin else ""

    def number(self, name: str) -> int:
        """The value of a builtin macro; 0 if there is none."""
        digits = re.match(r"\d+", self.text(name))
        return int(digits[0]) if digits else 0


def read_predefined(text: bytes, ignored: Collection[str] = ()) -> Predefined:
    builtin: dict[str, Definition] = {}
    given: dict[str, Definition | None] = {}
    file, has_begun = "", False
    for line in _LINE.finditer(text):
        if line["file"] is not None:
            file = line["file"].decode("latin-1")
            if has_begun and file not in PSEUDO_FILES:
                break
            has_begun = file in PSEUDO_FILES
            continue
        if not has_begun:
            break
        name, rest = (part.decode(errors="surrogateescape") for part in line.group("name", "text"))
        end = rest.find(")") + 1 if rest.startswith("(") else 0
        parameters, body = rest[:end], rest[end:].removeprefix(" ")
        definition = Definition(parameters, body) if line["directive"] == b"define" else None
        if definition and file == "<built-in>":
            builtin[name] = definition
        elif name not in ignored:
            given[name] = definition
    return Predefined(builtin, given)


def macro_arguments(macros: Predefined) -> list[str]:
    """Gives the headers that libclang reads the compiler's macros, as far as it can bear them."""
    wanted: dict[str, Definition | None] = {}
    if macros.describes_the_target:
        wanted |= dict.fromkeys(_OPTIONAL.split())
        wanted |= dict(_feature_tests(macros))
    wanted |= {name: each for name, each in macros.builtin.items() if not _OWN.fullmatch(name)}
    wanted |= macros.given
    # For Clang, glibc's fortified functions are overloads or macros that no cast can name.
    wanted["_FORTIFY_SOURCE"] = None
    return [
        *("-Wno-macro-redefined", "-Wno-builtin-macro-redefined"),
        *(f"-D{n}{d.parameters}={d.body}" if d else f"-U{n}" for n, d in wanted.items()),
    ]


def _feature_tests(macros: Predefined) -> Iterator[tuple[str, Definition | None]]:
    """Each feature as far as both front ends have it."""
    for feature in _FEATURES.split():
        name, _, latest = f"__cpp_{feature}".partition("=")
        value = min(macros.number(name), int(latest))
        if name == "__cpp_concepts" and macros.number("__cplusplus") < _CXX20:
            value = 0  # GCC has -fconcepts, and Clang has nothing like it.
        yield name, Definition("", f"{value}L") if value else None
