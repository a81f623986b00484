"""Encodings, line ends, odd paths, bad input and limits, through the whole tool."""

import platform
from pathlib import Path

import pytest

PROGRAM = """\
extern "C" int printf(const char*, ...);
int pick(int) { return 1; }
int pick(const char*) { return 2; }
int main() {
    /* café */ auto chosen = declcall(pick(
        "déjà"));
    printf("%d %d %s\\n", chosen(""), __LINE__, __FILE__);
}
"""
UTF8 = PROGRAM.encode()


@pytest.mark.parametrize(
    "source",
    [UTF8, b"\xef\xbb\xbf" + UTF8, UTF8.replace(b"\n", b"\r\n"), UTF8.rstrip()],
    ids=["UTF-8", "BOM", "CRLF", "no final newline"],
)
def test_same_program_in_any_form(workspace, compiler, source):
    assert workspace.lower_and_run(source, compiler) == "2 7 main.cpp\n"


def test_windows_1252_bytes_are_kept(workspace, compiler):
    flags = ["-Wno-invalid-source-encoding", "-Wno-invalid-utf8"] if "clang" in compiler else []
    output = workspace.lower(PROGRAM.encode("cp1252"), compiler, flags=flags)
    assert b"/* caf\xe9 */" in output.read_bytes()
    assert workspace.compile_and_run(output, compiler, flags=flags) == "2 7 main.cpp\n"


def test_crlf_is_kept(workspace, gcc):
    source = UTF8.replace(b"\n", b"\r\n")
    output = workspace.lower(source, gcc).read_bytes()
    # The site's check is declared ahead of the function that holds it.
    function, site = source.index(b"int main"), source.index(b"declcall")
    assert source[:function] in output
    assert source[function:site] in output
    assert output.endswith(source[source.index(b";", site) :])


@pytest.mark.parametrize(
    "name",
    ["a b/c d.cpp", 'it\'s "quoted".cpp', "back\\slash\\n.cpp", "été/日本.cpp", "$(a){{b}}%s"],
)
def test_odd_paths(workspace, compiler, name):
    assert workspace.lower_and_run(PROGRAM, compiler, name=name) == f"2 7 {name}\n"


def test_header_in_an_odd_folder(workspace, compiler):
    workspace.write("é 'x' \\y/pick.hpp", "inline int pick(int) { return 0; }\n")
    source = '#include "pick.hpp"\nint main() { return declcall(pick(1))(1); }\n'
    assert workspace.lower_and_run(source, compiler, flags=["-Ié 'x' \\y"]) == ""


def test_empty_file(workspace, gcc):
    output = workspace.lower("", gcc)
    assert workspace.succeed(gcc, "-std=c++23", "-E", "-P", output).strip() == ""


@pytest.mark.parametrize("mark", ["", "\ufeff"], ids=["bare", "BOM"])
@pytest.mark.parametrize("encoding", ["UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"])
def test_wide_encodings_are_refused_by_name(workspace, gcc, encoding, mark):
    messages = workspace.refuse((mark + PROGRAM).encode(encoding), gcc)
    assert messages.startswith(f"main.cpp:1:1: error: the file is encoded in {encoding}")


@pytest.mark.parametrize(
    ("line", "word"),
    [('#include "absent.hpp"', "absent.hpp"), ("/* open", "unterminated"), ("#error no", "no")],
)
def test_one_clear_error_and_no_stale_output(workspace, compiler, line, word):
    workspace.write("refused.cpp", "stale")
    messages = workspace.refuse(f"{PROGRAM}{line}\n", compiler)
    [error] = [each for each in messages.splitlines() if ": error: " in each]
    assert error.startswith("main.cpp:9:")
    assert word in error
    assert Path("main.cpp").read_text() == f"{PROGRAM}{line}\n"


def nested(depth):
    argument = "(" * depth + "1" + ")" * depth
    return f"int f(int) {{ return 0; }}\nint main() {{ return declcall(f({argument}))(1); }}\n"


def test_brackets_200_deep(workspace, compiler):
    assert workspace.lower_and_run(nested(200), compiler) == ""


@pytest.mark.parametrize("depth", [225, 100_000])
def test_deeper_nesting_is_refused(workspace, gcc, depth):
    messages = workspace.refuse(nested(depth), gcc)
    assert "nest" in messages
    assert "224" in messages
    assert len(messages) < 1000


def test_a_huge_file_is_refused_without_the_compiler(workspace):
    compiler = workspace.script("c++", "touch compiler-ran")
    workspace.write("refused.cpp", "stale")
    assert "the limit is 32 MiB" in workspace.refuse(b"\n" * (32 * 2**20 + 1), compiler)
    assert not Path("compiler-ran").exists()


@pytest.mark.skipif(platform.machine() != "x86_64", reason="needs an x86-64 compiler")
def test_gcc_headers_and_flags(workspace, gcc):
    source = """
        #include <immintrin.h>
        #include <quadmath.h>
        int lanes(__m128) { return 4; }
        int lanes(__m128d) { return 2; }
        int lanes(__float128) { return 1; }
        int main() {
            return declcall(lanes(_mm_setzero_pd()))(_mm_setzero_pd()) != 2
                || declcall(lanes(sqrtq(4)))(0) != 1;
        }
    """
    flags = ["-fconcepts-diagnostics-depth=2", "-fno-gnu-unique", "-mtune=intel", "-Wlogical-op"]
    assert workspace.lower_and_run(source, gcc, flags=flags) == ""
