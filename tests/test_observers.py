"""What tools see of a launched compilation equals what they see of casts that are written by hand.

`Pair` builds one tree twice: as it is, through the launcher, and with each site replaced by a cast
of the same length, directly.
"""

import json
import os
import re
import shutil
from pathlib import Path

import pytest
from build_tools import LAUNCH, find_tool

STD = "-std=c++23"
SITE, CAST = "declcall(pick(1000000))", "((int (*)(int))(&pick))"
PICK = "#pragma once\nint pick(int);\nint pick(double);\n"
DEFINED = "inline int pick(int x) { return x; }\ninline int pick(double) { return -1; }\n"


class Pair:
    def __init__(self, workspace, files):
        self.workspace = workspace
        for name, text in files.items():
            workspace.write(f"lowered/{name}", text.replace("SITE", SITE))
            workspace.write(f"by_hand/{name}", text.replace("SITE", CAST))

    def each(self, *command, cwd="", **options):
        """The folder and the finished command, for the launcher and then for the oracle."""
        for tree, prefix in (("lowered", [LAUNCH]), ("by_hand", [])):
            folder = self.workspace.root / tree / cwd
            folder.mkdir(exist_ok=True)
            words = [word.replace("ROOT", str(self.workspace.root / tree)) for word in command]
            done = self.workspace.run(*prefix, *words, cwd=folder, **options)
            assert done.returncode == 0, done.stderr
            yield folder, done

    def same(self, observe, *command, **options):
        found = [observe(*each) for each in self.each(*command, **options)]
        lowered, by_hand = (re.sub("/(lowered|by_hand)\\b", "/TREE", str(each)) for each in found)
        assert lowered == by_hand
        return found[0]


def places(_, done):
    """The messages without the quoted lines."""
    return [line for line in done.stderr.splitlines() if not re.match(r"\s*\d* \|", line)]


def rule(text):
    return text.replace("\\\n", "").split()


TREE = {
    "src/main.cpp": '#include "own.hpp"\n#include "site.hpp"\n#include <outer.hpp>\n'
    '#include "own.hpp"\nconst char* names[] = {own, inner, far, config, outer, __FILE__};\n'
    "int use(int unused) { return SITE(2); }\n",
    "src/own.hpp": '#pragma once\n#include "../far/far.hpp"\nconst char* own = __FILE__;\n',
    "far/far.hpp": PICK + "const char* far = __FILE__;\n[[deprecated]] int a;\nint b = a;\n",
    "include/site.hpp": '#include "sub/inner.hpp"\nauto chosen = SITE;\n',
    "include/sub/inner.hpp": "const char* inner = __FILE__;\n",
    "include/outer.hpp": '#include "config.hpp"\nconst char* outer = __FILE__;\n',
    "generated/config.hpp": "const char* config = __FILE__;\n",
    "src/config.hpp": "#error The folder of the source is on no search list.\n",
}


@pytest.mark.parametrize(
    ("cwd", "source", "top"),
    [("", "src/main.cpp", ""), ("src", "main.cpp", "../"), ("out", "ROOT/src/main.cpp", "ROOT/")],
)
def test_each_file_keeps_its_name(workspace, compiler, cwd, source, top):
    def seen(folder, done):
        names = re.findall(r'\.(?:string|asciz)\s+"(.*pp)"', (folder / "m.s").read_text())
        return sorted(set(names)), rule((folder / "m.d").read_text()), places(folder, done)

    flags = [STD, f"-I{top}include", f"-I{top}generated", "-Wextra", "-MMD", "-MP", "-S"]
    names, words, messages = Pair(workspace, TREE).same(
        seen, compiler, *flags, source, "-o", "m.s", cwd=cwd
    )
    assert len(names) == 6
    assert len(words) == 14
    assert any("In file included from" in line for line in messages)


def test_two_checkouts_give_one_object(workspace, compiler):
    Pair(workspace, TREE)
    shutil.copytree("lowered", "another checkout")
    for tree in map(os.path.abspath, ("lowered", "another checkout")):
        flags = [STD, "-g3", f"-ffile-prefix-map={tree}=.", "-Iinclude", f"-I{tree}/generated"]
        command = [LAUNCH, compiler, *flags, "-c", "src/main.cpp", "-o", f"{tree}/m.o"]
        assert workspace.run(*command, cwd=tree).returncode == 0
    assert Path("lowered/m.o").read_bytes() == Path("another checkout/m.o").read_bytes()


@pytest.mark.parametrize("is_in_a_file", [False, True])
def test_ccache_serves_another_checkout_of_absolute_paths(workspace, gcc, is_in_a_file):
    Pair(workspace, TREE)
    shutil.copytree("lowered", "second")
    environment = os.environ | {"CCACHE_DIR": str(workspace.root / "ccache")}
    for tree in map(os.path.abspath, ("lowered", "second")):
        flags = [STD, f"-I{tree}/include", "-I", f"{tree}/generated", "-c", f"{tree}/src/main.cpp"]
        settings = environment | ({} if is_in_a_file else {"CCACHE_BASEDIR": tree})
        workspace.write("ccache/ccache.conf", f"base_dir = {tree}\n" * is_in_a_file)
        done = workspace.run(LAUNCH, find_tool("ccache"), gcc, *flags, cwd=tree, env=settings)
        assert done.returncode == 0, done.stderr
    counts = workspace.run("ccache", "--print-stats", env=environment).stdout
    assert re.search(r"(?m)^cache_miss\t1$", counts)
    assert re.search(r"(?m)^(direct|preprocessed)_cache_hit\t1$", counts)


COLUMNS = PICK.partition("\n")[2] + (
    "[[deprecated]] int old();\n#define TWICE(x) ((x) + (x))\n"
    "template <class T> int through(T t) { return declcall(pick(t))(t) + old(); }\n"
    "int a = 1; int b = through(1) + old();\n"
    "\tint c = TWICE(declcall(pick(1))(2)) + old(); auto d = declcall(pick(\n"
    "  1)); int e = old();\n"
)


@pytest.mark.parametrize("is_launched", [True, False])
def test_columns_to_the_right_of_a_site(workspace, clang, is_launched):
    workspace.write("main.cpp", COLUMNS)
    command = (
        [LAUNCH, clang, "main.cpp"] if is_launched else [clang, workspace.lower(COLUMNS, clang)]
    )
    done = workspace.run(*command, STD, "-fsyntax-only")
    lines = list(enumerate(COLUMNS.splitlines(), 1))[3:]
    expected = {(str(n), str(line.index("old") + 1)) for n, line in lines if "old" in line}
    assert set(re.findall(r"main.cpp:(\d+):(\d+): warning", done.stderr)) == expected


def test_a_system_macro_is_spared_and_its_argument_is_not(workspace, compiler):
    files = {
        "vendor/check.h": "#define CHECK(c, n) ((c) ? (int)sizeof(#c) : (int)(long)(n))\n",
        "main.cpp": "#include <check.h>\nint pick(int);\nint pick(double);\n"
        "#define OWN(c) CHECK(c, 1L)\nunsigned u;\n"
        "int first = OWN(declcall(pick(1))(2) == 2);\n"
        "int second = CHECK(declcall(pick(1))(2) < u, 2L);\n"
        "template <class T> auto third(T t) { return declcall(pick(CHECK(t, 3L) * t)); }\n"
        "auto fourth = third(1);\n",
    }
    Pair(workspace, files)
    flags = [STD, "-isystem", "lowered/vendor", "-Wold-style-cast", "-Wsign-compare", "-Wpedantic"]
    done = workspace.run(LAUNCH, compiler, *flags, "-fsyntax-only", "lowered/main.cpp")
    assert done.returncode == 0, done.stderr
    warnings = re.findall(r":(\d+):\d+: warning: .*\[-W(.*)\]", done.stderr)
    assert warnings == [("7", "sign-compare")], done.stderr


UNUSED = {
    "site.hpp": "#ifndef GUARD\n#define GUARD\n#define SPARE 1\nint pick(int);\n"
    "int pick(double);\nstatic const int spare = 1;\ninline auto chosen = SITE;\n#endif\n",
    "main.cpp": '#include "site.hpp"\n#define CALL(f) f(1)\n#define NEVER 1\n'
    "int result = CALL(SITE);\n",
}


def test_warnings_for_a_main_file_alone(workspace, compiler):
    flags = [STD, "-Wunused-macros", "-Wunused-const-variable=1" if compiler == "g++" else "-Wall"]
    found = Pair(workspace, UNUSED).same(places, compiler, *flags, "-fsyntax-only", "main.cpp")
    assert sum("warning:" in line for line in found) == 1
    workspace.write("site.hpp", UNUSED["site.hpp"].replace("= SITE", f"= {SITE}"))
    lowered = workspace.lower(UNUSED["main.cpp"].replace("SITE", SITE), compiler, flags=flags)
    done = workspace.run(compiler, *flags, "-fsyntax-only", lowered)
    assert (done.stderr.count("warning:"), "NEVER" in done.stderr) == (1, True), done.stderr


def test_a_system_header_with_a_site(workspace, compiler):
    files = {
        "vendor/lib.h": '#include "part.h"\nint f(int unused) { return SITE(1); }\n',
        "vendor/part.h": PICK + "void g(int unused) {}\n",
        "main.cpp": "#include <lib.h>\nvoid h(int unused) {}\n",
    }
    pair, flags = Pair(workspace, files), [STD, "-isystem", "vendor", "-Wextra", "-fsyntax-only"]
    for option, count in (("-MMD", 2), ("-MD", 4)):
        words, _ = pair.same(
            lambda folder, done: (rule(done.stdout), places(folder, done)),
            *(compiler, *flags, "-ffreestanding", option, "-MF", "-", "main.cpp"),
        )
        assert len(words) == count


def test_a_forced_header_with_a_site_leaves_the_source_a_main_file(workspace, compiler):
    files = {
        "first.hpp": '#include "pick.hpp"\ninline auto chosen = SITE;\n',
        "pick.hpp": PICK,
        "main.cpp": "static_assert(__INCLUDE_LEVEL__ == 0);\n#define NEVER 1\n",
    }
    flags = [STD, "-include", "first.hpp", "-include", "pick.hpp", "-Wunused-macros", "-c", "-MMD"]
    words, messages = Pair(workspace, files).same(
        lambda folder, done: (rule((folder / "main.d").read_text()), places(folder, done)),
        *(compiler, *flags, "main.cpp"),
    )
    assert words == ["main.o:", "main.cpp", "first.hpp", "pick.hpp"]
    assert "-Wunused-macros" in messages[0]


def test_include_next_through_plain_folders(workspace, compiler):
    files = {
        "a/layer.h": "#include_next <layer.h>\nauto chosen = SITE;\n",
        "b/layer.h": "#include_next <layer.h>\nint middle = pick(1);\n",
        "c/layer.h": PICK + "void f(int unused) {}\n",
        "main.cpp": "#include <layer.h>\nint last = middle;\n",
    }
    flags = [STD, "-IROOT/a", "-IROOT/b", "-isystem", "ROOT/c", "-Wextra", "-fsyntax-only"]
    assert not Pair(workspace, files).same(places, compiler, *flags, "main.cpp")


def test_gcc_takes_a_header_and_its_copy_for_one(workspace, gcc):
    header = f"#pragma once\nauto chosen = {SITE};\n"
    shutil.copy2(workspace.write("a/one.hpp", header), workspace.write("b/two.hpp", ""))
    workspace.write("b/user.hpp", "#include <two.hpp>\n")
    source = DEFINED + '#include "a/one.hpp"\n#include <user.hpp>\nint main() { return chosen(0); }'
    workspace.lower_and_run(source, gcc, flags=["-Ib"])
    workspace.succeed(LAUNCH, gcc, STD, "-Ib", "-fsyntax-only", "main.cpp")


COVERED = {
    "lib.hpp": DEFINED + "template <class T> int through(T t) {\n  if (t > 5)\n    return 7;\n"
    "  return CHOICE(t);\n}\n",
    "main.cpp": '#include "lib.hpp"\nint other();\nint main() {\n'
    "  return through(0) + other();\n}\n",
    "other.cpp": "struct Coin {\n  friend int worth(Coin) { return 0; }\n};\nint never() {\n"
    "  return 1;\n}\nint other() {\n  return WORTH(Coin{});\n}\n",
}


def covered(workspace):
    for tree, choice, worth in (
        ("lowered", "declcall(pick(t))", "declcall(worth(Coin{}))"),
        ("by_hand", "static_cast<int (*)(T)>(pick)", "worth"),
    ):
        for name, text in COVERED.items():
            workspace.write(
                f"{tree}/{name}", text.replace("CHOICE", choice).replace("WORTH", worth)
            )
    return Pair(workspace, {})


def test_gcovr(workspace, gcc):
    def lines(folder, _):
        workspace.succeed(folder / "app")
        done = workspace.run(find_tool("gcovr"), "--root", ".", "--json", cwd=folder)
        assert (done.returncode, done.stderr) == (0, "")
        files = json.loads(done.stdout)["files"]
        return sorted(
            (each["file"], sorted({x["line_number"] for x in each["lines"] if not x["count"]}))
            for each in files
        )

    flags = [STD, "--coverage", "main.cpp", "other.cpp", "-o", "app"]
    found = covered(workspace).same(lines, gcc, *flags)
    assert [name for name, _ in found] == ["lib.hpp", "main.cpp", "other.cpp"]


def test_llvm_cov(workspace, clang):
    def lines(folder, _):
        raw, data = folder / "app.profraw", folder / "app.profdata"
        workspace.run(folder / "app", env=os.environ | {"LLVM_PROFILE_FILE": str(raw)})
        workspace.succeed(find_tool("llvm-profdata-19"), "merge", raw, "-o", data)
        export = ["export", folder / "app", f"-instr-profile={data}", "-format=lcov"]
        return re.findall(
            r"(?m)^(?:SF|DA|FNF):.*", workspace.succeed(find_tool("llvm-cov-19"), *export)
        )

    flags = [STD, "-fprofile-instr-generate", "-fcoverage-mapping", "-Wall", "-Werror"]
    found = covered(workspace).same(lines, clang, *flags, "main.cpp", "other.cpp", "-o", "app")
    assert "DA:5,0" in found
    assert not list(Path("lowered").glob("*.lowered"))


@pytest.mark.parametrize("flags", [[], ["-fprofile-instr-generate", "-fcoverage-mapping"]])
def test_the_database_entry_of_clang(workspace, clang, flags):
    def entry(folder, _):
        found = json.loads((folder / "m.json").read_text().rstrip(",\n"))
        return found["file"], found["arguments"]

    pair = Pair(workspace, {"main.cpp": '#include "p.hpp"\nauto p = SITE;\n', "p.hpp": PICK})
    found = pair.same(entry, clang, STD, *flags, "-MJ", "m.json", "-c", "main.cpp")
    assert found[0] == "main.cpp"


@pytest.mark.parametrize("is_redirected", [False, True])
def test_preprocessing_and_then_compiling(workspace, compiler, is_redirected):
    workspace.write("pick.hpp", DEFINED)
    workspace.write("main.cpp", f'#include "pick.hpp"\nint main() {{ return {SITE}(0); }}\n')
    if is_redirected:
        with open("main.ii", "wb") as file:
            workspace.run(LAUNCH, compiler, STD, "-E", "main.cpp", stdout=file, check=True)
    else:
        workspace.succeed(LAUNCH, compiler, STD, "-E", "main.cpp", "-o", "main.ii")
    assert not re.search(r"\.lowered|declcall-\w+\.h|/tmp/", Path("main.ii").read_text())
    workspace.succeed(LAUNCH, compiler, STD, "main.ii", "-o", "app")
    workspace.succeed("./app")


def test_specs_as_two_words(workspace, gcc):
    workspace.write("wide.specs", "*cpp:\n+ -DARGUMENT=1.0\n\n")
    workspace.write("a.cpp", DEFINED + "int main() { return declcall(pick(ARGUMENT))(0) + 1; }")
    workspace.succeed(LAUNCH, gcc, STD, "-specs", "wide.specs", "a.cpp")
    workspace.succeed("./a.out")


def test_two_machines_are_refused(workspace, clang):
    workspace.write("a.cpp", PICK + f"auto p = {SITE};")
    done = workspace.run(LAUNCH, clang, "-arch", "arm64", "-arch", "x86_64", "-c", "a.cpp")
    assert done.returncode == 2
    assert "2 machines with -arch" in done.stderr


@pytest.mark.parametrize(("charset", "letter"), [("CP932", "表"), ("BIG5", "功"), ("LATIN1", "é")])
def test_an_input_charset(workspace, gcc, charset, letter):
    source = (
        "#define SAME(x) x\nconstexpr int pick(const char* s) { return s[0] + s[1]; }\n"
        f'// {letter}\nconstexpr int pick(int) {{ return 0; }}\nconst char* a = "{letter}"; '
        f'constexpr int b = SAME(declcall(pick("{letter}"))("{letter}"));\n'
        f'static_assert(b == pick("\\u{ord(letter):04x}"));\nint main() {{}}\n'
    )
    flags = [f"-finput-charset={charset}", "-Wno-comment"]
    workspace.lower_and_run(source.encode(charset), gcc, flags=flags)
    assert letter.encode(charset) in Path("lowered/out.cpp").read_bytes()
    workspace.succeed(LAUNCH, gcc, STD, *flags, "-fsyntax-only", "main.cpp")


@pytest.mark.parametrize("head", ["", '#include "pick.hpp"\n'])
def test_gcc_spares_the_main_file_a_warning_about_linkage(workspace, gcc, head):
    source = f"{head}int pick(int); int pick(double);\nnamespace {{ struct Own {{}}; }}\n"
    source += f"struct Holder {{ Own own; }};\nauto p = {SITE};\nstatic_assert(__LINE__ == LAST);"
    source = source.replace("LAST", str(source.count("\n") + 1))
    workspace.write("pick.hpp", f"{PICK}inline auto q = {SITE};\n")
    workspace.succeed(gcc, STD, "-Werror", "-fsyntax-only", workspace.lower(source, gcc))
    workspace.succeed(LAUNCH, gcc, STD, "-Werror", "-fsyntax-only", "main.cpp")


def test_a_list_of_files_for_a_sanitizer_and_the_time_stamp(workspace, clang):
    files = {
        "main.cpp": f"{DEFINED}int f(int* p) {{ return *p + SITE(1); }}\nauto* at = __TIMESTAMP__;",
        "ignored": "src:main.cpp\n",
    }
    pair = Pair(workspace, files)
    for tree in ("lowered", "by_hand"):
        os.utime(f"{tree}/main.cpp", (10**9, 10**9))
    for flags, text in (([], " 2001"), (["-fsanitize-ignorelist=ignored"], "main.cpp")):
        is_checked, is_there = pair.same(
            lambda _, done, text=text: ("__asan_report_load" in done.stdout, text in done.stdout),
            *(clang, STD, "-fsanitize=address", *flags, "-S", "main.cpp", "-o", "-"),
        )
        assert (is_checked, is_there) == (not flags, True)
