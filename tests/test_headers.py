"""Sites in headers, and includes that must keep their meaning in another folder."""

import shutil
from pathlib import Path

import pytest

PICK = "inline int pick(int) { return 1; }\ninline int pick(double) { return 2; }\n"
LIBRARY = """\
#pragma once
#include "detail/more.hpp"
namespace lib {
template <class T> auto drawer(const T& value) { return declcall(draw(value)); }
inline int sloppy(int unused) { return (int)1.5 + more; }
struct Shape { virtual int sides(int n) { return n; } friend int draw(Shape) { return 7; } };
}
"""


def test_library_behind_isystem(workspace, compiler):
    workspace.write("sys/lib/lib.hpp", LIBRARY)
    workspace.write("sys/lib/detail/more.hpp", "#pragma once\nstatic int more = 1, spare;\n")
    source = """
        #include <lib/lib.hpp>
        #include <lib/lib.hpp>
        int main() { return lib::drawer(lib::Shape{})({}) != 7; }
    """
    flags = ["-isystem", "sys", "-Wold-style-cast"]
    assert workspace.lower_and_run(source, compiler, flags=flags) == ""


def test_units_link_under_lto_without_odr_trouble(workspace, compiler):
    workspace.write("detail/more.hpp", "inline int more = 1;\n")
    workspace.write("lib.hpp", LIBRARY.replace("int unused", "int"))
    workspace.write(
        "shared.hpp",
        """
        #pragma once
        struct Pin { Pin() {} Pin(Pin&&) = delete; };
        struct Base { virtual int take(Pin) { return 1; } virtual int plain() { return 2; } };
        struct Derived : Base { int take(Pin) override { return 0; } int plain() override; };
        int (*other_drawer())(struct Shape*);
        """,
    )
    uses = '#include "lib.hpp"\n#include "shared.hpp"\n'
    other = uses + "void* other() { return (void*)lib::drawer(lib::Shape{}); }\n"
    main = (
        uses
        + """
        void* other();
        int main() {
            Derived d;
            return other() != (void*)lib::drawer(lib::Shape{})
                || (d.*declcall(d.Base::take(Pin{})))(Pin{}) != 1
                || (d.*declcall(d.Base::plain()))() != 2;
        }
    """
    )
    workspace.write("plain.cpp", '#include "shared.hpp"\nint Derived::plain() { return 0; }\n')
    flags = ["-O2", "-flto", "-Wodr"] if "clang" not in compiler else ["-O2"]
    shutil.copy(workspace.lower(other, compiler, flags=flags, name="other.cpp"), "first.cpp")
    output = workspace.lower(main, compiler, flags=flags)
    assert (
        workspace.compile_and_run(output, compiler, flags=[*flags, "first.cpp", "plain.cpp"]) == ""
    )


def test_a_header_is_lowered_alike_in_every_unit(workspace, gcc):
    workspace.write("detail/more.hpp", "inline int more = 1;\n")
    workspace.write("lib.hpp", LIBRARY)
    use = "auto p = lib::drawer(lib::Shape{});\n"
    sources = {
        "a.cpp": f'#include "lib.hpp"\n{use}',
        "deep/b.cpp": f'{PICK}auto q = declcall(pick(1));\n#include "../lib.hpp"\n{use}',
    }
    outputs = [workspace.lower(text, gcc, name=name).read_text() for name, text in sources.items()]
    first, second = ([x for x in text.splitlines() if "auto drawer" in x] for text in outputs)
    assert first == second != []


def test_the_output_folder_shadows_nothing(workspace, compiler):
    workspace.write("include/config.hpp", "#define RIGHT 0\n")
    workspace.write("lowered/config.hpp", "#error the wrong one\n")
    workspace.write("lowered/optional.hpp", "")
    workspace.write("beside.hpp", "")
    source = """
        #include "config.hpp"
        #if __has_include("optional.hpp") || !__has_include("beside.hpp")
        #error answered from the wrong folder
        #endif
        #define NAME "beside.hpp"
        #include NAME
        int main() { return RIGHT; }
    """
    assert workspace.lower_and_run(source, compiler, flags=["-Iinclude"]) == ""


def test_a_header_without_a_guard_is_lowered_at_each_reading(workspace, compiler):
    workspace.write("row.inc", "declcall(pick(TYPE{}))(0),")
    source = f"""{PICK}
        int rows[] = {{
        #define TYPE char
        #include "row.inc"
        #undef TYPE
        #define TYPE float
        #include "row.inc"
        }};
        int main() {{ return rows[0] != 1 || rows[1] != 2; }}
    """
    assert workspace.lower_and_run(source, compiler) == ""


def test_include_next_and_once_through_an_unchanged_header(workspace, compiler):
    workspace.write(
        "a/pick.hpp", "#pragma once\n#include_next <pick.hpp>\nauto p = declcall(pick(1));"
    )
    workspace.write("b/pick.hpp", f"#pragma once\n{PICK}")
    workspace.write("b/user.hpp", "#include <pick.hpp>\ninline int use() { return p(0); }\n")
    source = "#include <pick.hpp>\n#include <user.hpp>\nint main() { return use() != 1; }\n"
    flags = ["-isystem", "a", "-isystem", "b"]
    assert workspace.lower_and_run(source, compiler, flags=flags) == ""


def test_unused_entities_of_an_inlined_header_draw_no_warning(workspace, compiler):
    header = f"{PICK}static const int n = 1;\ninline auto f = declcall(pick(1));"
    workspace.write("pick.hpp", f"\ufeff{header} // no final newline".replace("\n", "\r\n"))
    assert workspace.lower_and_run('#include "pick.hpp"\nint main() {}\n', compiler) == ""


def test_line_directives_of_the_user_are_kept(workspace, compiler):
    source = f"""{PICK}
#line 100 "grammar.y"
struct Token {{ friend int kind(Token) {{ return 0; }} }};
int first = declcall(kind(Token{{}}))({{}}); static_assert(__LINE__ == 101);
static_assert(__LINE__ == 102 && __FILE__[0] == 'g');
int main() {{ return first; }}
"""
    assert workspace.lower_and_run(source, compiler) == ""


def test_compiler_errors_and_debug_info_name_the_original(workspace, compiler):
    workspace.write(
        "pick.hpp", f"{PICK}inline int run() {{\n  return declcall(pick(1))(BAD);\n}}\n"
    )
    source = '#include "pick.hpp"\nint main() { return run(); }\n'
    output = workspace.lower(source, compiler, flags=["-DBAD=absent"])
    errors = workspace.run(compiler, "-std=c++23", "-DBAD=absent", "-c", output).stderr
    assert "pick.hpp:4:" in errors
    assembly = workspace.succeed(compiler, "-std=c++23", "-DBAD=0", "-g", "-S", "-o", "-", output)
    assert 'pick.hpp"' in assembly


@pytest.mark.parametrize("flag", ["-std=c++20", "-std=gnu++23", "-fno-rtti", "-fno-exceptions"])
def test_other_dialects(workspace, compiler, flag):
    source = f"""{PICK}
        template <class T> int run(T t) {{ return declcall(pick(t))(t); }}
        int main() {{ return run(1.f) != 2 || declcall(pick('c'))(0) != 1; }}
    """
    assert workspace.lower_and_run(source, compiler, flags=[flag]) == ""


def test_user_files_are_never_modified(workspace, gcc):
    workspace.write("pick.hpp", f"{PICK}auto p = declcall(pick(1));\n")
    before = Path("pick.hpp").read_bytes()
    workspace.lower('#include "pick.hpp"\n', gcc)
    assert Path("pick.hpp").read_bytes() == before
    assert workspace.files() == ["lowered/out.cpp", "main.cpp", "pick.hpp"]


def test_a_system_header_after_a_site_sees_the_macros_of_one_before(workspace, compiler):
    workspace.write("sys/first.h", "#define width width\n#define scale(x) scale(x, 2)\n")
    workspace.write("sys/second.h", "#ifdef scale\ninline int late(int) { return 0; }\n#endif\n")
    source = f"""
        #include <first.h>
        {PICK}
        int (scale)(int a, int b) {{ return a * b; }}
        auto p = declcall(pick(scale(1)));
        #include <second.h>
        int main() {{ return declcall(late(1))(1); }}
    """
    assert workspace.lower_and_run(source, compiler, flags=["-isystem", "sys"]) == ""


def test_a_link_to_a_header_with_pragma_once_may_share_its_name_with_another(workspace, gcc):
    site = "#pragma once\ninline int f(int) { return 0; }\ninline auto p = declcall(f(1));\n"
    workspace.write("a/site.hpp", site).with_name("util.hpp").symlink_to("site.hpp")
    workspace.write("a/user.hpp", '#include "util.hpp"\n')
    workspace.write("b/util.hpp", "struct Other {};\n")
    includes = "".join(f'#include "{name}.hpp"\n' for name in ("b/util", "a/site", "a/user"))
    assert workspace.lower_and_run(includes + "int main() { return p(1); }\n", gcc) == ""
