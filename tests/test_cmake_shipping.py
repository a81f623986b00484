"""A library passes lowering on to the targets that link it."""

import re
import shutil
from pathlib import Path

import pytest
from build_tools import SCRIPTS
from cmake_projects import PICKER, USER, Projects

from declcall_lower.features.registry import EXTENSIONS

EXAMPLES = Path(__file__).parent.parent / "examples"
PAIRINGS = [
    ("system", "launcher"),
    ("newest", "custom"),
    ("newest", "launcher"),
    ("system", "custom"),
]
SETS, UNIFIED = "overload-sets", "unified-call"


def lowering(command):
    """None if the target is not lowered, or else its extensions."""
    return set(re.findall(r"--enable=(\S+)", command)) if "declcall-launch" in command else None


def standard(command):
    return "".join(re.findall(r"(?<= -std=gnu\+\+)\w+", command)).replace("2b", "23")


@pytest.mark.parametrize(("version", "way"), PAIRINGS)
def test_which_targets_are_lowered(workspace, version, way):
    projects = Projects(workspace, version, way)
    workspace.write("p/a.cpp", "")
    workspace.write("p/a.c", "")
    # Each entry is what an executable links, and how it must be lowered.
    users = {
        "direct": ("header", {SETS}),
        "aliased": ("ns::header", {SETS}),
        "transitive": ("open", {SETS}),
        "behind_private": ("closed", None),
        "behind_forwarder": ("forwarder", {SETS}),
        "of_public": ("public", {UNIFIED}),
        "of_interface": ("interface_only", set()),
        "of_private": ("private", None),
        "merged": ("header public", {SETS, UNIFIED}),
        "in_cycle": ("ring_a", {SETS}),
        "in_build": ('"$<BUILD_INTERFACE:m;ns::header>"', {SETS}),
        "in_install": ("$<INSTALL_INTERFACE:header>", None),
        "switched_on": ("$<$<BOOL:ON>:header>", {SETS}),
        "switched_off": ("$<$<BOOL:OFF>:header>", None),
        "chosen": ("$<IF:$<NOT:$<BOOL:>>,public,header>", {UNIFIED}),
        "in_debug": ("$<$<CONFIG:Debug,Other>:header>", {SETS}),
        "partly": ("public $<$<AND:1,$<CONFIG:Release>>:header>", {UNIFIED}),
        "if_exists": ("$<TARGET_NAME_IF_EXISTS:ns::header>", {SETS}),
        "by_compiler": ("$<$<CXX_COMPILER_ID:GNU>:header>", {SETS}),
        "objects_only": ("$<TARGET_OBJECTS:objects>", None),
        "unrelated": ("m", None),
    }
    made = "".join(
        f"add_executable({name} ../a.cpp)\ntarget_link_libraries({name} PRIVATE {links})\n"
        for name, (links, _) in users.items()
    )
    # The users' directory ends before any other has loaded the package.
    projects.write("p/users", made)
    projects.write(
        "p/libraries",
        f"""
        FIND
        add_library(header INTERFACE)
        add_library(ns::header ALIAS header)
        declcall_lower(TARGETS ns::header ENABLE {SETS})
        foreach(name public interface_only private)
          add_library(${{name}} ../a.cpp)
        endforeach()
        declcall_lower(TARGETS PUBLIC public ENABLE {UNIFIED})
        declcall_lower(INTERFACE TARGETS interface_only)
        declcall_lower(TARGETS private PRIVATE)
        """,
    )
    projects.write(
        "p",
        f"""
        set(CMAKE_CXX_COMPILER_LAUNCHER env OWN=launcher)
        add_subdirectory(users)
        add_subdirectory(libraries)
        foreach(name open closed ring_a ring_b own in_release late)
          add_library(${{name}} a.cpp)
        endforeach()
        add_library(objects OBJECT a.cpp)
        add_library(forwarder INTERFACE)
        add_library(only_c a.c)
        target_link_libraries(open PUBLIC header)
        target_link_libraries(objects PUBLIC header)
        target_link_libraries(closed PRIVATE header)
        target_link_libraries(forwarder INTERFACE open)
        target_link_libraries(ring_a PUBLIC ring_b)
        target_link_libraries(ring_b PUBLIC ring_a header)
        target_link_libraries(only_c PRIVATE header)
        target_link_libraries(own PRIVATE header)
        target_link_libraries(in_release optimized header)
        declcall_lower(TARGETS own ENABLE {UNIFIED})
        cmake_language(DEFER CALL target_link_libraries late PRIVATE header)
        """,
        "C CXX",
    )
    projects.configure("p", "-DCMAKE_BUILD_TYPE=Debug")
    commands = projects.commands("p")
    expected = {name: extensions for name, (_, extensions) in users.items()}
    expected |= {name: {SETS} for name in ("open", "closed", "ring_a", "ring_b", "objects", "late")}
    expected |= {"own": {SETS, UNIFIED}, "public": {UNIFIED}, "private": set()}
    expected |= {"interface_only": None, "only_c": None}
    # The list of sources cannot depend on the configuration.
    expected["in_release"] = set() if way == "custom" else None
    assert {name: lowering(command) for name, command in commands.items()} == expected
    for name in commands.keys() - {"only_c"}:
        is_raised = expected[name] is not None and name != "in_release"
        assert standard(commands[name]) == ("23" if is_raised else ""), name
        assert re.search(r"(^|[^\"'] )env OWN=launcher \S*\+\+ ", commands[name], re.M), name


def test_standards(workspace):
    projects = Projects(workspace)
    workspace.write("p/a.cpp", "")
    projects.write(
        "p",
        """
        FIND
        set(CMAKE_CXX_STANDARD 17)
        foreach(name raising keeping modern)
          add_library(${name} INTERFACE)
        endforeach()
        declcall_lower(TARGETS raising keeping modern)
        declcall_lower(KEEP_STANDARD TARGETS keeping)
        target_compile_features(modern INTERFACE cxx_std_20)
        function(user name)
          add_executable(${name} a.cpp)
          target_link_libraries(${name} PRIVATE ${ARGN})
        endfunction()
        user(raised raising)
        user(kept keeping)
        user(both raising keeping)
        user(enough modern)
        user(insists raising)
        user(named keeping)
        declcall_lower(TARGETS insists KEEP_STANDARD)
        declcall_lower(TARGETS named)
        """,
        "CXX",
    )
    projects.configure("p")
    commands = projects.commands("p")
    assert all(lowering(command) == set() for command in commands.values())
    assert {name: standard(command) for name, command in commands.items()} == {
        **dict.fromkeys(("raised", "both", "named"), "23"),
        **dict.fromkeys(("kept", "insists"), "17"),
        "enough": "20",
    }


def install_picker(projects, workspace, config):
    """Installs a library that needs no compiler, exports its build tree, and returns the prefix."""
    workspace.write("picker/include/picker.hpp", PICKER)
    workspace.write("picker/config", f"{config}include(${{CMAKE_CURRENT_LIST_DIR}}/targets.cmake)")
    projects.write(
        "picker",
        f"""
        FIND
        add_library(picker INTERFACE)
        target_include_directories(picker INTERFACE
          $<BUILD_INTERFACE:${{PROJECT_SOURCE_DIR}}/include> $<INSTALL_INTERFACE:include>)
        declcall_lower(TARGETS picker ENABLE {UNIFIED})
        install(TARGETS picker EXPORT targets)
        install(DIRECTORY include DESTINATION .)
        install(EXPORT targets NAMESPACE picker:: DESTINATION share/picker)
        install(FILES config DESTINATION share/picker RENAME picker-config.cmake)
        export(EXPORT targets NAMESPACE picker:: FILE targets.cmake)
        configure_file(config picker-config.cmake COPYONLY)
        """,
        "NONE",
    )
    projects.configure("picker")
    projects.succeed("--install", "picker-build", "--prefix", workspace.root / "staged")
    return Path("staged").rename(workspace.root / "prefix")


DEPENDENCY = "include(CMakeFindDependencyMacro)\nfind_dependency(declcall-lower)\n"


@pytest.mark.parametrize(("version", "way"), PAIRINGS[:2])
def test_an_installed_library(workspace, version, way):
    projects = Projects(workspace, version, way)
    prefix = install_picker(projects, workspace, DEPENDENCY)
    shutil.rmtree("picker")
    for file in prefix.rglob("*.cmake"):
        assert str(workspace.root) not in file.read_text()
        assert str(Path(SCRIPTS).parent) not in file.read_text()

    workspace.write("p/main.cpp", USER.replace("through(1)", "[](int i) { return .i.pick(); }(1)"))
    workspace.write("p/a.cpp", "")
    # Only this directory sees the imported target and its alias, and it never loads the package.
    projects.write(
        "p/middle",
        """
        find_package(picker CONFIG REQUIRED)
        add_library(local ALIAS picker::picker)
        add_library(middle INTERFACE)
        target_link_libraries(middle INTERFACE local)
        add_executable(beside ../a.cpp)
        target_link_libraries(beside PRIVATE picker::picker)
        """,
    )
    workspace.write("p/other/other-config.cmake", DEPENDENCY)
    projects.write(
        "p",
        """
        find_package(other CONFIG REQUIRED PATHS other)
        add_executable(app main.cpp)
        add_executable(apart a.cpp)
        target_link_libraries(app PRIVATE middle)
        add_subdirectory(middle)
        """,
        "CXX",
    )
    projects.configure("p", f"-DCMAKE_PREFIX_PATH={prefix}")
    found = {name: lowering(command) for name, command in projects.commands("p").items()}
    assert found == {"app": {UNIFIED}, "beside": {UNIFIED}, "apart": None}
    projects.build("p", "--target", "app")
    workspace.succeed("p-build/app")


def test_an_exported_build_tree_and_fetched_content(workspace):
    projects = Projects(workspace, "newest")
    install_picker(projects, workspace, DEPENDENCY)
    workspace.write("p/a.cpp", "")
    projects.write(
        "p/found",
        f"""
        find_package(picker CONFIG REQUIRED PATHS "{workspace.root}/picker-build")
        add_executable(found ../a.cpp)
        target_link_libraries(found PRIVATE picker::picker)
        include(CheckCXXSourceCompiles)
        set(CMAKE_REQUIRED_LIBRARIES picker::picker)
        check_cxx_source_compiles("int main() {{}}" links)
        if(NOT links)
          message(FATAL_ERROR "A check cannot link the library.")
        endif()
        """,
    )
    projects.write(
        "p",
        f"""
        add_subdirectory(found)
        include(FetchContent)
        FetchContent_Declare(picker SOURCE_DIR "{workspace.root}/picker")
        FetchContent_MakeAvailable(picker)
        add_executable(fetched a.cpp)
        target_link_libraries(fetched PRIVATE picker)
        """,
        "CXX",
    )
    projects.configure("p")
    found = {name: lowering(command) for name, command in projects.commands("p").items()}
    assert found == {"found": {UNIFIED}, "fetched": {UNIFIED}}


def test_a_config_file_that_forgets_the_dependency(workspace):
    projects = Projects(workspace)
    prefix = install_picker(projects, workspace, "")
    workspace.write("p/a.cpp", "")
    body = "find_package(picker)\nadd_executable(a a.cpp)\ntarget_link_libraries(a picker::picker)"
    projects.write("p", body, "CXX")
    done = projects.try_to_configure("p", f"-DCMAKE_PREFIX_PATH={prefix}")
    assert done.returncode != 0
    assert "declcall-lower::lowering but the target was not found" in " ".join(done.stdout.split())


def test_a_project_without_cxx_may_link_the_library(workspace):
    projects = Projects(workspace)
    prefix = install_picker(projects, workspace, DEPENDENCY)
    workspace.write("p/a.c", "int main(void) { return 0; }\n")
    body = "find_package(picker)\nadd_executable(a a.c)\ntarget_link_libraries(a picker::picker)"
    projects.write("p", body, "C")
    projects.configure("p", f"-DCMAKE_PREFIX_PATH={prefix}")
    assert lowering(projects.commands("p")["a"]) is None


def test_each_extension_has_a_marker(workspace):
    projects = Projects(workspace)
    names = [feature.name for feature in EXTENSIONS]
    checks = [f"get_target_property(_ declcall-lower::enable-{name} TYPE)\n" for name in names]
    projects.write("p", "FIND\n" + "".join(checks), "NONE")
    projects.configure("p")


def test_the_example_for_users_with_the_tool(workspace):
    """CTest builds the examples with their libraries in a subdirectory, and these install them."""
    projects = Projects(workspace)
    shutil.copytree(EXAMPLES / "shipped_library", "p")
    Path("p/describe").rename("describe")
    projects.configure("describe")
    projects.succeed("--install", "describe-build", "--prefix", workspace.root / "prefix")
    projects.configure("p", f"-DCMAKE_PREFIX_PATH={workspace.root}/prefix")
    projects.build("p")
    assert workspace.succeed("p-build/shipped_library") == "a large order\nan integer\n"


def test_the_example_for_users_without_the_tool(workspace, clang):
    projects = Projects(workspace)
    shutil.copytree(EXAMPLES / "lowered_header", "p")
    Path("p/units").rename("units")
    projects.configure("units")
    projects.build("units")
    projects.succeed("--install", "units-build", "--prefix", workspace.root / "prefix")
    for folder in ("units", "units-build"):
        shutil.rmtree(folder)
    assert str(workspace.root) not in Path("prefix/include/units.hpp").read_text()

    projects.configure(
        "p",
        f"-DCMAKE_PREFIX_PATH={workspace.root}/prefix",
        f"-DCMAKE_CXX_COMPILER={clang}",
        "-DCMAKE_DISABLE_FIND_PACKAGE_declcall-lower=ON",
        may_warn=True,  # CMake says that nothing read these options.
    )
    assert "declcall-l" not in projects.build("p", "--verbose")
    assert workspace.succeed("p-build/lowered_header") == "3.0 m\n3218.7 m\n"
