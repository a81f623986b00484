"""Sites in and beside named modules, with the current compilers and the installed Clang."""

import os
import shutil
import sys
from pathlib import Path

import pytest
from build_tools import LAUNCH, cmake_from_pypi, find_tool, lack
from conftest import STRICT, find_compiler

from declcall_lower.base.errors import SetupError
from declcall_lower.modules.installed_clang import installed_clang
from declcall_lower.modules.module_map import ModuleMap
from declcall_lower.syntax.module_directives import module_directives

EXAMPLE = Path(__file__).parent.parent / "examples" / "modules"
BOTH = pytest.mark.parametrize("build", ["new-gcc", "new-clang"], indirect=True)


class Build:
    """Compiles units by hand, in the order given. A module's file is named after the module."""

    def __init__(self, workspace, family):
        self.workspace, self.compiler = workspace, find_compiler(family)
        self.is_gcc = family == "new-gcc"
        self.flags = ["-fmodules"] if self.is_gcc else ["-fprebuilt-module-path=."]
        self.options = []
        self.objects = {}

    def compile(self, name, text=None, launch=True):
        if text is not None:
            self.workspace.write(name, text)
        stem, suffix = os.path.splitext(name)
        output = [f"-fmodule-output={stem}.pcm"] if suffix == ".cppm" and not self.is_gcc else []
        command = [self.compiler, *STRICT, *self.flags, *output, "-c", name, "-o", f"{name}.o"]
        self.objects[f"{name}.o"] = None
        return self.workspace.run(*([LAUNCH, *self.options] if launch else []), *command)

    def add(self, name, text=None, launch=True):
        done = self.compile(name, text, launch)
        assert done.returncode == 0, done.stderr

    def refuse(self, name, text):
        done = self.compile(name, text)
        assert done.returncode in (1, 2) and "Traceback" not in done.stderr, done.stderr
        return done.stderr

    def status(self, main=None):
        self.add("main.cpp", main)
        self.workspace.succeed(self.compiler, *self.flags, *self.objects, "-o", "program")
        return self.workspace.run("./program").returncode


@pytest.fixture
def build(request, workspace, monkeypatch):
    monkeypatch.delenv("DECLCALL_LOWER_CLANG", raising=False)
    try:
        installed_clang()
    except SetupError:
        lack("Clang 22 with its libclang")
    return Build(workspace, getattr(request, "param", "new-gcc"))


def test_the_directives_of_a_unit():
    text = 'module;\nint import;\nexport module a.b :p;\nimport :q [[x]];\nimport "h";\n'
    text += "module :private;"
    found = module_directives(text)
    assert (found.name, found.is_importable, found.fragment) == ("a.b:p", True, (0, 7))
    assert [each.name for each in found.imports] == ["a.b:q", None]
    assert [each.name for each in module_directives("module m;\n").imports] == ["m"]
    assert module_directives('auto s = R"(\nimport m;\n)";\nmodule::type x;').start is None


def test_a_mapper_is_read_only_if_it_is_a_file(workspace):
    workspace.write("map", "$root out\nm a b.gcm\n")
    assert ModuleMap(["-fmodule-mapper=map"], "").candidates("m") == ["out/a b.gcm"]
    assert ModuleMap(["-fmodules", "-fmodule-mapper=|map"], "").candidates("m") == []


@BOTH
def test_the_example(workspace, build):
    cmake, _ = cmake_from_pypi(), find_tool("ninja")
    shutil.copytree(EXAMPLE, "p")
    with open("p/CMakeLists.txt", "a") as file:  # CMake then compiles units.cppm a second time.
        file.write("target_compile_options(modules PRIVATE -fno-strict-aliasing)\n")
    package = workspace.succeed(*workspace.command, "--cmakedir").strip()
    settings = (f"CMAKE_CXX_COMPILER={build.compiler}", f"declcall-lower_DIR={package}")
    workspace.succeed(cmake, "-S", "p", "-B", "b", "-G", "Ninja", *(f"-D{s}" for s in settings))
    workspace.succeed(cmake, "--build", "b")
    assert workspace.succeed("b/modules") == "3 grams\ncrate number\n"
    assert "no work to do" in workspace.succeed(cmake, "--build", "b")
    # The edit is two imports away, in a target that is not lowered.
    units = Path("p/units.cppm")
    units.write_text(units.read_text().replace("\nnamespace units", "\nexport namespace units"))
    workspace.succeed(cmake, "--build", "b")
    assert workspace.succeed("b/modules").startswith("-1 grams")


def test_import_std(workspace, build):
    workspace.succeed(
        build.compiler,
        "-std=c++23",
        "-fmodules",
        "-fsearch-include-path",
        "-fmodule-only",
        "-c",
        "bits/std.cc",
    )
    main = """import std;
    long y0(long) { return 70; }  // The C library has a better match, which std does not export.
    int main() {
        std::vector<int> numbers;
        (numbers.*declcall(numbers.push_back(1)))(5);
        return declcall(y0(0.5))(1) + declcall(std::to_string(7u))(4000000000u).size() + numbers[0];
    }"""
    assert build.status(main) == 85
    build.flags += ["-DANOTHER_TARGET", "-I."]
    build.options = ["--timings"]
    done = build.compile("other.cpp", "import std;\nauto p = declcall(std::abs(1L));\n")
    assert done.returncode == 0 and "compile the module" not in done.stderr, done.stderr


@BOTH
def test_the_units_of_one_module(workspace, build):
    """Two of them need the same generated code, and one has a site in its fragment."""
    workspace.write(
        "h.hpp", "int half(int);\nint half(long);\ninline auto halve = declcall(half(1));\n"
    )
    build.add(
        "m-base.cppm",
        """export module m:base;
        struct Base { virtual int id() const; virtual ~Base() = default; };
        struct Derived : Base { int id() const override { return 2; } };
        export int in_partition() { Derived d; return (d.*declcall(d.Base::id()))(); }
        """,
    )
    build.add(
        "m.cppm",
        """// A comment comes first.
        module;
        #include "h.hpp"
        export module m;
        export import :base;
        static int own(int) { return __cpp_declcall / 202506 * 10; }
        export { int in_interface() { return declcall(own('a'))(0) + halve(40); } }
        export int in_implementation();
        """,
    )
    build.add(
        "m.cpp",
        """module m;
        int Base::id() const { return 1; }
        int in_implementation() { Derived d; return (d.*declcall(d.Base::id()))(); }
        """,
    )
    main = """import m;
    int half(int n) { return n / 2; }
    int main() { return in_partition() + in_interface() + in_implementation(); }"""
    assert build.status(main) == 32


TEMPLATES = """export module t;
namespace lib {
int kind(int) { return 1; }
export template <class T> int kind_of(T value) { return declcall(kind(value))(value); }
export template <class T> int fixed() { return declcall(kind('a'))(0); }
export auto called(auto function) { return declcall(function(0)); }
export template <class T> struct Box {
    int get(int) { return sizeof(T); }
    int get(char*) { return 0; }
    int run() { return (this->*declcall(get(T{})))(0); }
};
}
"""


@BOTH
def test_importers_answer_the_sites_of_templates(build):
    build.add("t.cppm", TEMPLATES)
    build.add(
        "u.cppm",
        "export module u;\nexport import t;\nexport int one() { return lib::kind_of(1); }\n",
    )
    main = """import u;
    struct Own { int operator()(long) const { return 20; } };
    int kind(Own) { return 10; }
    int main() {
        int boxes = lib::Box<char>().run() + lib::Box<short>().run();
        int kinds = one() + lib::kind_of(2) + lib::kind_of('c') + lib::kind_of(Own{});
        return boxes + kinds + lib::fixed<void>() + (Own{}.*lib::called(Own{}))(0);
    }"""
    assert build.status(main) == 37


def test_templates_that_use_the_headers_of_their_module(workspace, build):
    """The importer shares one header, and cannot name the result of the other's function."""
    workspace.write(
        "h.hpp",
        "#pragma once\ninline int k(int) { return 1; }\n"
        "template <class T> int k_of(T v) { return declcall(k(v))(v); }\n",
    )
    workspace.write("own.hpp", "struct Own { int n; };\ninline Own make(long) { return {4}; }\n")
    build.add(
        "m.cppm",
        """module;
        #include "h.hpp"
        #include "own.hpp"
        export module m;
        export int one() { return k_of(1); }
        export int made(auto value) { return declcall(make(value))(value).n; }
        """,
    )
    assert (
        build.status(
            '#include "h.hpp"\nimport m;\n'
            "int main() { return one() + k_of(2) + k_of(true) + made(1); }"
        )
        == 7
    )


def test_an_answer_of_a_module_is_not_taken_for_another_function(build):
    build.add(
        "t.cppm",
        """export module t;
        export struct Item { operator int() const { return 0; } };
        export int rank(int) { return 1; }
        export template <int, class T> int ranked(T item) { return declcall(rank(item))(item); }
        export int first() { return ranked<0>(Item{}); }
        """,
    )
    main = "import t;\nint rank(Item) { return 2; }\nint main() { return ranked<1>(Item{}); }\n"
    assert "a module has lowered it to another function" in build.refuse("main.cpp", main)


def test_clang_is_needed_only_where_sites_meet_imports(workspace, build):
    build.options = ["--clang", sys.executable]
    build.add(
        "m.cppm",
        "export module m;\nexport int f(long) { return 4; }\nexport auto p = declcall(f(1));\n",
    )
    assert build.status("import m;\nint main() { return p(0); }\n") == 4
    messages = build.refuse("main.cpp", "import m;\nauto q = declcall(f(1));\n")
    assert "needs Clang 22" in messages and "libclang1-22" in messages


def test_what_cannot_be_lowered_is_refused_by_name(workspace, build):
    site = "int f(long);\nauto p = declcall(f(1));\n"
    build.add("m.cppm", "export module m;\nexport int f(int);\n", launch=False)
    assert "'m', whose source is not known" in build.refuse("a.cpp", f"import m;\n{site}")
    assert "header unit" in build.refuse("a.cpp", f"import <vector>;\n{site}")
    build.add("m.cppm")
    workspace.write("m.cppm", "export module m;\n")
    assert "'m.cppm' has changed" in build.refuse("a.cpp", f"import m;\n{site}")
    build.add(
        "m.cppm",
        "export module m;\n\nexport int g() { return __builtin_has_attribute(g, cold); }\n",
    )
    messages = build.refuse("a.cpp", f"import m;\n{site}")
    assert "Clang 22 rejects the module 'm'" in messages and "m.cppm:3:" in messages
    internal = """export module n;
    static int s(int) { return 1; }
    template <class T> auto t(T v) { return declcall(s(v)); }
    int use() { return t(1)(1); }"""
    assert "internal linkage" in build.refuse("n.cppm", internal)
    build.options = ["--enable", "unified-call"]
    unified = "export module n;\nstruct S {};\nint f(S);\nint g() { return .f(S{}); }\n"
    assert "cannot be lowered in a module interface" in build.refuse("n.cppm", unified)


@pytest.mark.parametrize("build", ["new-gcc"], indirect=True)
def test_a_module_may_have_contracts_and_expansion_statements(build):
    build.flags += ["-std=c++26", "-fcontract-evaluation-semantic=quick_enforce"]
    scales = """
        export module scales;
        export int weigh(double) pre(true) { return 1; }
        export int weigh(int n) pre(n > 0) { contract_assert(n < 9); return 2; }
        export template <class Pan> int both(Pan pan) {
            int sum = 0;
            template for (auto load : {1, 2.0}) { sum = sum * 10 + pan(load); }
            return sum;
        }
    """
    build.add("scales.cppm", scales)
    main = """
        import scales;
        int main() { return both([](auto load) { return declcall(weigh(load))(load); }); }
    """
    assert build.status(main) == 21


def test_an_import_and_what_only_its_templates_name_stay_in_the_probe(workspace, new_clang):
    workspace.write(
        "post.cppm",
        "export module post;\nexport int stamps(long) { return 0; }\n"
        "export template <class T> auto weight(T item) { return weigh(item); }\n",
    )
    workspace.write(
        "main.cpp",
        "import post;\nint stamps(double) { return 1; }\n"
        "struct Parcel {};\nlong weigh(Parcel) { return 1; }\n"
        "int main() { return declcall(stamps(1L))(1) + declcall(stamps(weight(Parcel())))(1); }\n",
    )
    launch = [str(Path(sys.executable).with_name("declcall-launch")), new_clang, "-std=c++23"]
    workspace.succeed(*launch, "-fmodule-output=post.pcm", "-c", "post.cppm", "-o", "post.o")
    for site in ("stamps(weight(Parcel()))", "stamps(2L)"):
        text = Path("main.cpp").read_text().replace("stamps(weight(Parcel()))", site)
        workspace.write("main.cpp", text)
        workspace.succeed(*launch, "-fmodule-file=post=post.pcm", "main.cpp", "post.o", "-o", "app")
        workspace.succeed("./app")
