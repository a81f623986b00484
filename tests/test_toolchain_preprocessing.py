"""The compiler's -E run, and what libclang makes of the arguments drawn from it."""

import platform

import pytest
from clang.cindex import Diagnostic, Index

from declcall_lower.base.diagnostics import Location
from declcall_lower.base.errors import LowerError, SetupError
from declcall_lower.toolchain.compiler import Toolchain

x86_only = pytest.mark.skipif(platform.machine() != "x86_64", reason="needs an x86-64 compiler")


@pytest.fixture
def preprocess(workspace):
    def run(source, compiler, *flags, name="main.cpp", defines=()):
        workspace.write(name, source)
        return Toolchain.create(compiler, flags).start_preprocessing(name, defines).wait()

    return run


def libclang_complaints(preprocessed):
    unit = Index.create().parse("main.cpp", preprocessed.clang_arguments)
    return [str(d) for d in unit.diagnostics if d.severity >= Diagnostic.Warning]


def test_text_keeps_directives(preprocess, workspace, compiler):
    workspace.write("a.hpp", "int from_header;\n")
    source = '#include "a.hpp"\n#define B 2\nint a = A;\n'
    result = preprocess(source, compiler, defines=["A=1"])
    for part in (b'#include "a.hpp"', b"int from_header;", b"#define B 2", b"int a = 1;"):
        assert part in result.text
    assert result.family == ("clang" if "clang" in compiler else "gcc")
    assert result.target == workspace.succeed(compiler, "-dumpmachine").strip()
    assert "-DA=1" not in result.clang_arguments


def test_one_process_that_never_blocks(workspace, gcc):
    body = f'echo "$LC_ALL" >>runs; {gcc} "$@" && echo finished >signal'
    workspace.succeed("mkfifo", "signal")
    workspace.write("main.cpp", "int a;\n" * 100_000)
    running = Toolchain.create(workspace.script("cxx", body), []).start_preprocessing(
        "main.cpp", []
    )
    assert workspace.succeed("cat", "signal") == "finished\n"
    assert running.wait().text.count(b"int a;") == 100_000
    assert (workspace.root / "runs").read_text() == "C\n"


@pytest.mark.parametrize("name", ["-odd.cpp", "@odd.cpp", "no extension", "sub/../main.c"])
def test_any_file_name_is_cxx_input(preprocess, compiler, name):
    text = preprocess("long standard = __cplusplus;\n", compiler, name=name).text
    assert b"standard = 202" in text
    assert f'{name}"'.encode() in text


def test_no_file_is_written(preprocess, workspace, compiler, monkeypatch):
    monkeypatch.setenv("DEPENDENCIES_OUTPUT", "env.d")
    preprocess("", compiler, "-c", "-o", "a.o", "-MD", "-Wp,-MMD,b.d", "-save-temps")
    assert workspace.files() == ["main.cpp"]


def test_search_list(preprocess, workspace, compiler):
    for folder in ("quoted", "user", "system", "both", "after"):
        workspace.write(f"{folder}/{folder}.hpp", "")
    flags = "-iquote quoted -Iuser -Iboth -Iabsent -isystem both -isystem system -idirafter after"
    result = preprocess("", compiler, *flags.split())
    assert result.quote_dirs == ("quoted",)
    assert result.angle_dirs[:3] == ("user", "both", "system")
    assert "absent" in result.missing_dirs
    arguments = result.clang_arguments
    kinds = {"quoted": "-iquote", "user": "-I", "both": "-isystem", "after": "-isystem"}
    for folder, kind in kinds.items():
        assert arguments[arguments.index(str(workspace.root / folder)) - 1] == kind


@pytest.mark.parametrize("suffix", [".gch", ".pch"])
def test_forced_header_is_read_as_text(preprocess, workspace, compiler, suffix):
    workspace.write("forced.hpp", "int forced;\n")
    workspace.succeed(compiler, "-std=c++17", "forced.hpp", "-o", f"forced.hpp{suffix}")
    result = preprocess("", compiler, "-include", "forced.hpp")
    assert b"int forced;" in result.text
    assert not any("forced" in argument for argument in result.clang_arguments)


@pytest.mark.parametrize(
    "flags",
    [
        "-include-pch forced.hpp.pch",
        "-Xclang -include-pch -Xclang forced.hpp.pch -Xclang -include -Xclang forced.hpp",
    ],
)
def test_named_precompiled_header_is_read_as_text(preprocess, workspace, clang, flags):
    workspace.write("forced.hpp", "int forced;\n")
    workspace.succeed(clang, "-std=c++23", "forced.hpp", "-o", "forced.hpp.pch")
    result = preprocess("", clang, *flags.split())
    assert result.text.count(b"int forced;") == 1
    assert not any("forced" in argument for argument in result.clang_arguments)


def test_libclang_sees_the_same_language(preprocess, compiler):
    source = """
        #include <cstddef>
        #if !defined __GLIBCXX__ && defined __linux__
        #error another standard library
        #endif
        #if defined __cpp_exceptions || defined __cpp_rtti || defined __cpp_char8_t || defined GONE
        #error a flag was lost
        #endif
        enum Small { one };
        static_assert(__cplusplus == 202002L && __OPTIMIZE__ && _REENTRANT && A + B == 3);
        static_assert(char(-1) > 0 && sizeof(wchar_t) == 2 && sizeof(Small) == 1);
        class Closed { static constexpr bool secret = true; };
        static_assert(Closed::secret);
    """
    flags = """-std=c++20 -O2 -pthread -fno-exceptions -fno-rtti -fno-char8_t -funsigned-char
        -fshort-wchar -fshort-enums -fno-access-control -D A=1 -Wp,-DB=2 -DGONE -UGONE"""
    assert libclang_complaints(preprocess(source, compiler, *flags.split())) == []


def test_libclang_is_not_fortified(preprocess, compiler):
    source = "#ifdef _FORTIFY_SOURCE\nstatic_assert(false);\n#endif\n"
    assert libclang_complaints(preprocess(source, compiler, "-O2", "-D_FORTIFY_SOURCE=2")) == []


def test_gcc_only_flags_stay_away_from_libclang(preprocess, gcc):
    flags = """-fconcepts-diagnostics-depth=2 -fcoroutines -fno-gnu-unique -fipa-pta -Wlogical-op
        -fconstexpr-ops-limit=99999999999 -ftemplate-depth-2000 -Ofast --param max-unroll-times=2"""
    result = preprocess("", gcc, *flags.split())
    assert libclang_complaints(result) == []
    assert {"-fconstexpr-steps=2147483647", "-ftemplate-depth=2000"} <= set(result.clang_arguments)


@x86_only
@pytest.mark.parametrize(
    ("flags", "condition"),
    [
        ("-m32", "sizeof(void*) == 4"),
        ("-mavx2", "__AVX2__"),
        ("-march=nano-x4 -mfpmath=both -mno-fancy-math-387", "__SSE4_1__"),
        ("-march=sapphirerapids", "__AVX512FP16__ && __AMX_TILE__"),
        ("-march=native", "__SSE2__"),
    ],
)
def test_libclang_sees_the_same_target(preprocess, gcc, flags, condition):
    result = preprocess(f"static_assert({condition});\n", gcc, *flags.split())
    assert libclang_complaints(result) == []


@x86_only
def test_gcc_private_headers_parse(preprocess, gcc):
    source = """
        #include <immintrin.h>
        #include <quadmath.h>
        __m256i twice(__m256i a) { return _mm256_add_epi32(a, a); }
        __float128 root(__float128 a) { return sqrtq(a); }
    """
    assert libclang_complaints(preprocess(source, gcc, "-mavx2")) == []


def test_nostdinc_adds_no_standard_library(preprocess, compiler):
    source = "#if __has_include(<vector>)\nstatic_assert(false);\n#endif\n"
    # With no folder at all to search, g++ rejects __has_include.
    assert libclang_complaints(preprocess(source, compiler, "-nostdinc", "-I.")) == []


@pytest.mark.parametrize(
    ("line", "column", "word"),
    [
        ('\t#include "absent.hpp"', 11, "absent.hpp"),
        ("#error not: 1:2: error: today", 2, "today"),
        ('auto s = "é日本"; /* open', 22, "unterminated"),
    ],
)
def test_errors_in_the_input(preprocess, compiler, line, column, word):
    with pytest.raises(LowerError) as raised:
        preprocess(f"int a;\r\n{line}\r\n", compiler, name="a b.cpp")
    [error] = raised.value.diagnostics
    assert raised.value.exit_status == 1
    assert error.location == Location("a b.cpp", 2, column)
    assert error.source_line == line.encode()
    assert word in error.message


def test_all_errors_are_reported_where_they_are(preprocess, workspace, compiler):
    workspace.write("a.hpp", "#error first\n")
    with pytest.raises(LowerError) as raised:
        preprocess('#include "a.hpp"\n#if 1\n', compiler)
    places = [
        (d.location.file.removeprefix("./"), d.location.line) for d in raised.value.diagnostics
    ]
    assert places == [("a.hpp", 1), ("main.cpp", 2)]


@pytest.mark.parametrize("flag", ["-fno-such-flag", "-std=c++99", "-includeabsent.hpp"])
def test_a_bad_flag_is_not_the_fault_of_the_input(preprocess, compiler, flag):
    with pytest.raises(SetupError) as raised:
        preprocess("", compiler, flag)
    assert flag[-5:] in str(raised.value)


@pytest.mark.parametrize(
    ("body", "message"),
    [("exit 4", "exited with status 4"), ("kill -9 $$", "signal 9"), ("echo hi", "not supported")],
)
def test_broken_compiler(preprocess, workspace, body, message):
    with pytest.raises(SetupError, match=f"odd-cxx.*{message}"):
        preprocess("", workspace.script("odd-cxx", body))


def test_compiler_that_cannot_start(preprocess, workspace):
    workspace.write("odd-cxx", b"\0\1\2").chmod(0o755)
    with pytest.raises(SetupError, match="cannot run the compiler"):
        preprocess("", "./odd-cxx")
