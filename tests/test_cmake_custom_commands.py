"""Custom commands lower a source with what it is compiled with, and Qt works in both ways."""

import re
import time
from pathlib import Path

import pytest
from build_tools import lack
from cmake_projects import PICKER, USER, Projects

# The lowering preprocesses the file, so each of these checks holds for it and for the compiler.
CHECKED = r"""
#include "first.hpp"
#include "second.hpp"
template <class T> struct Box {};
int pick(int) { return 1; }
int pick(int, double) { return 2; }
int pick(Box<int>) { return 3; }
int pick(const char (&)[8]) { return 4; }
int pick(char) { return 5; }
#if defined NEVER || !defined FOR_CXX || ONE + TWO != 3 || !defined SPLIT
#error The flags differ.
#endif
int main() {
    return declcall(pick(OF_TARGET))(0, 0) == 2 && declcall(pick(OF_SOURCE))(0, 0) == 2 &&
           declcall(pick(OF_OPTION))(0, 0) == 2 && declcall(pick(OF_FLAGS))(0, 0) == 2 &&
           declcall(pick(IN_DEBUG))(0, 0) == 2 && declcall(pick(BOX{}))({}) == 3 &&
           declcall(pick(TEXT))(TEXT) == 4 && declcall(pick(TARGET_TEXT))(TEXT) == 4 &&
           declcall(pick(LETTER))(0) == 5 ? 0 : 1;
}
"""


@pytest.mark.parametrize("version", ["system", "newest"])
def test_flags_arrive_whole(workspace, version):
    projects = Projects(workspace, version, "custom")
    workspace.write("p,q/main.cpp", CHECKED)
    workspace.write("p,q/a,b/first.hpp", "")
    workspace.write("p,q/c>d e/second.hpp", "")
    projects.write(
        "p,q",
        r"""
        FIND
        add_executable(app main.cpp)
        declcall_lower(TARGETS app)
        target_compile_definitions(app PRIVATE "OF_TARGET=1,0.5" [[TARGET_TEXT="a\;b, >'"]]
          "NEVER=#")
        target_compile_options(app PRIVATE "SHELL:-D SPLIT")
        target_include_directories(app PRIVATE a,b)
        set_property(SOURCE main.cpp PROPERTY COMPILE_DEFINITIONS "OF_SOURCE=2,0.5" "BOX=Box<int>"
          [[TEXT="a\;b, >'"]] "LETTER='>'" "$<$<CONFIG:Debug>:IN_DEBUG=1,.5>"
          "$<$<CONFIG:Release>:NEVER>" "$<$<COMPILE_LANGUAGE:CXX>:FOR_CXX>")
        set_property(SOURCE main.cpp PROPERTY COMPILE_OPTIONS -DOF_OPTION=1,.5 -D ONE=1 -D TWO=2)
        set_property(SOURCE main.cpp PROPERTY COMPILE_FLAGS "$<1:-DOF_FLAGS=1,.5> -Wl,-z,now")
        set_property(SOURCE main.cpp PROPERTY INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/c>d e")
        """,
        "CXX",
    )
    projects.configure("p,q", "-DCMAKE_BUILD_TYPE=Debug")
    projects.build("p,q")
    workspace.succeed("p,q-build/app")


@pytest.mark.parametrize("way", ["launcher", "custom"])
def test_keep_standard(workspace, way):
    """With no standard, or one that the compiler's default meets, CMake passes no flag."""
    projects = Projects(workspace, way=way)
    macros = workspace.succeed(projects.environment["CXX"], "-xc++", "-dM", "-E", "/dev/null")
    [default] = re.findall(r"__cplusplus (\d+)", macros)
    workspace.write(
        "p/main.cpp",
        "#if __cplusplus != WANTED\n#error The standard was changed.\n#endif\n"
        "static_assert(__cplusplus == WANTED);\n"
        "int pick(int) { return 0; }\nint main() { return declcall(pick(1))(0); }\n",
    )
    projects.write(
        "p",
        f"""
        FIND
        add_executable(stated main.cpp)
        set_target_properties(stated PROPERTIES CXX_STANDARD 17 COMPILE_DEFINITIONS WANTED=201703)
        add_executable(unstated main.cpp)
        target_compile_features(unstated PRIVATE cxx_std_11)
        target_compile_definitions(unstated PRIVATE WANTED={default})
        declcall_lower(TARGETS stated unstated KEEP_STANDARD)
        """,
        "CXX",
    )
    projects.configure("p")
    projects.build("p")


def test_a_user_with_generated_and_later_sources(workspace):
    """The rule for a generated file is known only in a directory that never names the package."""
    projects = Projects(workspace, way="custom", generator="Unix Makefiles")
    workspace.write("p/picker.hpp", PICKER)
    workspace.write("p/user/main.in", USER)
    workspace.write("p/later.cpp", "#include <picker.hpp>\nint later = through(1);\n")
    projects.write(
        "p/user",
        """
        add_custom_command(OUTPUT main.cpp
          COMMAND "${CMAKE_COMMAND}" -E copy "${CMAKE_CURRENT_SOURCE_DIR}/main.in" main.cpp)
        add_executable(app main.cpp)
        target_link_libraries(app PRIVATE picker)
        """,
    )
    projects.write(
        "p",
        """
        FIND
        add_library(picker INTERFACE)
        target_include_directories(picker INTERFACE .)
        declcall_lower(TARGETS picker)
        add_subdirectory(user)
        target_sources(app PRIVATE later.cpp)
        """,
        "CXX",
    )
    projects.configure("p")
    projects.build("p")
    workspace.succeed("p-build/user/app")


@pytest.mark.parametrize("version", ["system", "newest"])
def test_a_library_that_adds_sources(workspace, version):
    projects = Projects(workspace, version, "custom")
    workspace.write("p/a,b.cpp", "int f() { return 0; } int added() { return declcall(f())(); }")
    workspace.write("p/unlinked.cpp", "#error This library is not linked.\n")
    workspace.write("p/main.cpp", "int added(); int main() { return added(); }")
    projects.write(
        "p",
        """
        FIND
        add_library(linked INTERFACE)
        add_library(unlinked INTERFACE)
        target_sources(linked INTERFACE a,b.cpp)
        target_sources(unlinked INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/unlinked.cpp>")
        declcall_lower(TARGETS linked unlinked)
        add_executable(app main.cpp)
        target_link_libraries(app PRIVATE linked $<$<CXX_COMPILER_ID:MSVC>:unlinked>)
        """,
        "CXX",
    )
    projects.configure("p")
    projects.build("p")
    workspace.succeed("p-build/app")


# Qt's own tools run here, but their output meets the least of a header that it needs, since Qt's
# headers would make each unit take seconds. That holds for moc's output only behind `#if 0`, so a
# wrapper keeps its includes, and turns the rest into one function that names the class.
MOC = r"""
"$REAL_MOC" "$@" || exit
for word; do [ "${last-}" = -o ] && output=$word; last=$word; done
[ -n "${output-}" ] || exit 0
class=$(sed -n 's/^const QMetaObject \*\(.*\)::metaObject() const$/\1/p' "$output")
{ grep '^#include "' "$output"; echo "int $class::moc() { return 0; }"; } >"$output.short"
mv "$output.short" "$output"
"""
CLASS = """\
class {0} : public QObject {{
    Q_OBJECT
public:
    int site() {{ return declcall(pick(1))(0) + moc(); }}
}};
"""


@pytest.mark.parametrize(
    ("version", "way", "generator"),
    [
        ("system", "launcher", "Ninja"),
        ("system", "custom", "Unix Makefiles"),
        ("newest", "custom", "Ninja Multi-Config"),
    ],
)
def test_qt(workspace, version, way, generator):
    projects = Projects(workspace, version, way, generator)
    moc = Path("/usr/lib/qt5/bin/moc")
    if not moc.exists():
        lack("qtbase5-dev")
    projects.environment["REAL_MOC"] = str(moc)
    workspace.write(
        "p/base.hpp",
        "#pragma once\n#ifndef Q_MOC_RUN\n#define Q_OBJECT int moc();\n#endif\n"
        "struct QObject {};\ninline int pick(int) { return 0; }\nint pick(double);\n",
    )
    for name in ("Gathered", "Included"):
        text = f'#pragma once\n#include "base.hpp"\n{CLASS.format(name)}'
        workspace.write(f"p/{name.lower()}.hpp", text)
    workspace.write("p/gathered.cpp", "int shared() { return 0; }\n")
    workspace.write("p/plain.cpp", "int shared();\nint main() { return shared(); }\n")
    workspace.write("p/form.ui", '<ui version="4.0"><class>F</class><widget class="QWidget"/></ui>')
    workspace.write("p/files.qrc", "<RCC><qresource><file>form.ui</file></qresource></RCC>")
    workspace.write(
        "p/main.cpp",
        '#include "gathered.hpp"\n#include "included.hpp"\n'
        '#if 0\n#include "ui_form.h"\n#endif\n'
        '#if !__has_include("ui_form.h")\n#error AUTOUIC has not run.\n#endif\n'
        f"{CLASS.format('Local')}"
        "int qInitResources_files();\n"
        "int main() {\n"
        "    return Local().site() + Gathered().site() + Included().site() +\n"
        "           !qInitResources_files();\n"
        '}\n#include "main.moc"\n#include "moc_included.cpp"\n',
    )
    projects.write(
        "p",
        f"""
        FIND
        find_package(Qt5 REQUIRED COMPONENTS Core Widgets)
        add_executable(app main.cpp gathered.cpp included.hpp files.qrc)
        set_target_properties(app PROPERTIES AUTOMOC ON AUTOUIC ON AUTORCC ON
          AUTOMOC_EXECUTABLE "{workspace.script("moc", MOC)}")
        target_link_libraries(app PRIVATE Qt5::Core)
        declcall_lower(TARGETS app)
        add_executable(plain plain.cpp gathered.cpp)
        """,
        "CXX",
    )
    projects.configure("p")
    projects.build("p")
    folder = Path("p-build", "Debug" if "Multi" in generator else "")
    workspace.succeed(folder / "app")
    workspace.succeed(folder / "plain")
    assert not re.search("Building|Lowering|Linking", projects.build("p"))

    time.sleep(0.05)  # File times are coarse.
    header = Path("p/gathered.hpp")
    header.write_text(header.read_text().replace("+ moc()", "+ moc() + 7"))
    projects.build("p")
    assert workspace.run(folder / "app").returncode == 7


def test_automoc_without_qt(workspace):
    """CMake only warns of this, so it must build."""
    projects = Projects(workspace, way="custom")
    workspace.write("p/main.cpp", "int f() { return 0; } int main() { return declcall(f())(); }")
    body = "FIND\nset(CMAKE_AUTOMOC ON)\nadd_executable(app main.cpp)\ndeclcall_lower(TARGETS app)"
    projects.write("p", body, "CXX")
    projects.configure("p", may_warn=True)
    projects.build("p")
    workspace.succeed("p-build/app")
