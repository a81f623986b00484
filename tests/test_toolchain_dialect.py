"""libclang reads a file with the compiler's target, dialect and macros, or says where it cannot."""

import os
import platform
import re
import shutil

import pytest
from clang.cindex import Diagnostic, Index

from declcall_lower import lower
from declcall_lower.toolchain.compiler import Toolchain

x86_only = pytest.mark.skipif(platform.machine() != "x86_64", reason="needs an x86-64 compiler")


def installed(name, what):
    if not (name and shutil.which(name)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")
    return name


@pytest.fixture
def arm_gcc():
    return installed("arm-none-eabi-g++", "arm-none-eabi-g++")


@pytest.fixture
def view(workspace):
    def run(compiler, *flags, source=""):
        workspace.write("main.cpp", source)
        return Toolchain.create(compiler, flags).start_preprocessing("main.cpp", []).wait()

    return run


@pytest.fixture
def agree(workspace):
    """Checks that the compiler and libclang give each expression the same type."""

    def check(compiler, flags, preamble, *expressions):
        lines = [preamble, "template <class T> T same(T);"]
        for number, each in enumerate(expressions):
            lines.append(f"auto pointer{number} = declcall(same({each}));")
            types = f"decltype(pointer{number}({each})), decltype(same({each}))"
            lines.append(f"static_assert(__is_same({types}));")
        output = workspace.lower("\n".join(lines) + "\n", compiler, flags=flags)
        workspace.succeed(compiler, "-std=c++23", *flags, "-fsyntax-only", output)

    return check


def errors(preprocessed):
    unit = Index.create().parse("main.cpp", preprocessed.clang_arguments)
    return [str(d) for d in unit.diagnostics if d.severity >= Diagnostic.Error]


INTEGERS = [
    f"{sign}int{kind}_t()"
    for sign in ("", "u")
    for kind in ("8", "32", "64", "_least32", "_fast8", "_fast16", "_fast32", "ptr", "max")
]
TYPES = "#include <stddef.h>\n#include <stdint.h>\nenum Mode { idle };\n"
TYPES += "template <int> struct Number {};\nstruct Padded { char c; long long n; };\n"
TYPES += "using Underlying = __underlying_type(Mode);"
OTHERS = ["size_t()", "Underlying()", "+L'a'", "Number<char(-1)>()", "Number<sizeof(Padded)>()"]


@pytest.mark.parametrize("flags", [[], ["-ffreestanding"], ["-fno-short-enums", "-fsigned-char"]])
def test_the_types_of_a_bare_metal_target(agree, arm_gcc, flags):
    agree(arm_gcc, ["-mcpu=cortex-m4", *flags], TYPES, *INTEGERS, *OTHERS)


@pytest.mark.parametrize(
    "added", ["-ffreestanding", "-funsigned-char -fshort-enums -fshort-wchar -fpack-struct=2"]
)
def test_flags_that_a_wrapper_adds(agree, workspace, compiler, added):
    wrapper = workspace.script("site cxx", f'exec {compiler} "$@" {added}')
    agree(wrapper, ["-fsigned-char"], TYPES, *INTEGERS, *OTHERS)


def test_flags_that_a_specs_file_adds(agree, workspace, gcc):
    workspace.write("board.specs", "*cc1:\n+ -fshort-enums -fpack-struct\n\n")
    agree(gcc, ["-specs=board.specs"], TYPES, *OTHERS)


def test_flags_that_a_configuration_file_adds(agree, workspace, clang):
    workspace.write("board.cfg", "-fshort-enums -fpack-struct\n")
    agree(clang, ["--config=./board.cfg"], TYPES, *OTHERS)


def test_a_macro_that_looks_like_a_flag_is_none(agree, compiler):
    agree(compiler, ["-DBUILT_WITH=-O2 -fshort-enums -g"], TYPES, *OTHERS)


def test_single_precision_constants(agree, gcc):
    agree(gcc, ["-fsingle-precision-constant"], "", "0.5", "0.5L", "2 * 1e3")


def test_const_overloads_of_the_c_library(agree, compiler):
    preamble = "#include <string.h>\n#include <wchar.h>"
    agree(compiler, [], preamble, "wcschr(L\"a\", L'a')", "strchr(\"a\", 'a')")


def test_vector_conversions(workspace, compiler):
    source = """
        using Ints = int __attribute__((vector_size(16)));
        using Shorts = short __attribute__((vector_size(16)));
        struct Boxed { Boxed(Shorts) {} };
        int sum(Ints) { return 1; }
        int sum(Boxed) { return 2; }
        int main() { return declcall(sum(Shorts{}))(Shorts{}) != sum(Shorts{}); }
    """
    workspace.lower_and_run(source, compiler)


@pytest.mark.parametrize(
    ("flag", "condition"),
    [
        ("-fopenmp", "defined _OPENMP"),
        ("-ffast-math", "defined __FAST_MATH__ && __FINITE_MATH_ONLY__"),
        ("-fno-pic", "!defined __PIC__ && !defined __PIE__"),
        ("-fPIC", "__PIC__ == 2 && !defined __PIE__"),
        ("-fstack-protector-all", "defined __SSP_ALL__"),
        ("-fsanitize=address", "defined __SANITIZE_ADDRESS__ || __has_feature(address_sanitizer)"),
        ("-DTWICE(x)=(x) * 2", "TWICE(2) == 4"),
    ],
)
def test_headers_see_the_macros_of_a_flag(view, workspace, compiler, flag, condition):
    wrapper = workspace.script("cxx", f"exec {compiler} '{flag}' \"$@\"")
    preprocessed = view(wrapper)
    workspace.write("main.cpp", f"#if !({condition})\n#error\n#endif\n")
    assert errors(preprocessed) == []


def test_headers_see_the_features_that_both_front_ends_have(view, workspace, new_gcc):
    preprocessed = view(new_gcc, "-std=c++26", "-O2", "-fhardened")
    condition = "defined _GLIBCXX_ASSERTIONS && __GNUC__ > 12 && __cpp_deduction_guides == 201907"
    condition += " && !defined __cpp_contracts && !defined __cpp_trivial_relocatability"
    workspace.write("main.cpp", f"#if !({condition})\n#error\n#endif\n")
    assert errors(preprocessed) == []


def test_the_whole_library_of_a_current_gcc_parses(view, new_gcc):
    source = "#include <bits/stdc++.h>\n#include <complex.h>\n#include <error.h>\n"
    assert errors(view(new_gcc, "-std=gnu++26", source=source)) == []


@x86_only
def test_extended_floating_point_types_are_types_of_their_own(agree, workspace, new_gcc):
    names = ["_Float16", "_Float32", "_Float64", "_Float32x", "_Float64x", "_Float128", "__float80"]
    names += [f"std::{each}_t" for each in ("float32", "float64", "float128", "bfloat16")]
    preamble = "#include <stdlib.h>\n#include <stdfloat>\n#include <type_traits>\n"
    preamble += "template <class T> struct Box {};"
    more = ["Box<_Float32>()", "std::is_floating_point<_Float64>::type()"]
    agree(new_gcc, [], preamble, *(f"{name}(1)" for name in names), *more)
    assert "_Float32" in lower("main.cpp", compiler=new_gcc).sites[1].function


def test_embed_finds_the_files_of_the_source(view, workspace, new_gcc):
    workspace.write("data/far.bin", "far")
    workspace.write("near.bin", "n" * 1000)
    source = "".join(
        f"constexpr unsigned char {name}[] = {{\n#embed {file}\n}};\n"
        for name, file in (("near", '"near.bin"'), ("far", "<far.bin>"))
    )
    preprocessed = view(new_gcc, "-std=c++26", "--embed-dir=data", source=source)
    assert errors(preprocessed) == []
    assert f"--embed-dir={workspace.root}/" in preprocessed.clang_arguments


def marked(preprocessed, text):
    """The rest of the word at which each match starts."""
    matches = (m for each in preprocessed.differences for m in re.finditer(each.pattern, text))
    return [re.match(r"[^\s;,:)]+", text[match.start() :])[0] for match in matches]


@pytest.mark.parametrize(
    ("flag", "text", "expected"),
    [
        ("-O2", 'int a = __builtin_LINE(), b : 2; auto c = "\\u00e9";', ["__builtin_LINE("]),
        (
            "-funsigned-bitfields",
            "struct S : B { public: int code : 4, more:W{}; std::size_t n; int whole; };"
            "void f() { for (int each : all) g(each ? 1 : 0); }",
            ["code", "more"],
        ),
        (
            "-fexec-charset=ISO-8859-1",
            'f("plain", "\\u00e9", u8"\\u00e9", \'\xc3\xa9\');',
            ['"\\u00e9"', "'\xc3\xa9'"],
        ),
        ("-fexec-charset=IBM1047", "f(\"plain\", 'a', u8'a');", ['"plain"', "'a'"]),
        ("-fexec-charset=utf8", 'f("\\u00e9");', []),
        ("-fwide-exec-charset=UTF-32BE", 'f("a", L"a");', ['L"a"']),
        ("-fno-new-inheriting-ctors", "struct D : B { using B::f; using B::B; };", ["using"]),
        ("-fabi-version=2", "int a = sizeof (S);", ["sizeof"]),
    ],
)
def test_differences_name_the_tokens_that_they_bear_on(view, gcc, flag, text, expected):
    assert marked(view(gcc, flag), text) == expected


def test_extended_floating_point_types_are_a_difference(view, new_gcc):
    text = "_Float32 a = 1.5f32; float32_t b = 0xf32, c = 1e3F64, f32;"
    assert marked(view(new_gcc), text) == ["_Float32", "1.5f32", "float32_t", "1e3F64"]


@x86_only
def test_libclang_takes_the_options_of_clangs_front_end(view, clang):
    flags = """-mms-bitfields -fbracket-depth=300 -fconstexpr-steps=99 -foperator-arrow-depth=9
        -fblocks -fenable-matrix -fclang-abi-compat=14 -fsanitize=thread,undefined -fopenmp"""
    source = "struct Bits { char a : 1; int b : 1; };\nstatic_assert(sizeof(Bits) == 8);\n"
    assert errors(view(clang, *flags.split(), source=source)) == []


def test_clang_has_no_differences(view, clang):
    assert view(clang).differences == ()
