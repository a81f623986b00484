"""The launcher with ccache, distcc, Make and Meson."""

import contextlib
import os
import shutil
import socket
import subprocess
import time
from pathlib import Path

import pytest
from build_tools import LAUNCH, SCRIPTS, find_tool
from conftest import HANG_SECONDS

PICK = """\
#pragma once
inline int pick(long) { return 1; }
template <class T> constexpr auto picker = declcall(pick(T()));
"""
BETTER = PICK.replace("template", "inline int pick(int) { return 2; }\ntemplate")
CMAKE_LISTS = """\
cmake_minimum_required(VERSION 3.21)
project(p CXX)
add_executable(app main.cpp plain.cpp)
find_package(declcall-lower CONFIG REQUIRED)
declcall_lower(TARGETS app)
"""


@pytest.fixture(autouse=True)
def project(workspace, monkeypatch):
    for name in [name for name in os.environ if name.startswith(("CCACHE_", "DISTCC_"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PATH", f"{os.environ['PATH']}{os.pathsep}{SCRIPTS}")
    workspace.write("src/pick.hpp", PICK)
    workspace.write("src/main.cpp", '#include "pick.hpp"\nint main() { return picker<int>(0); }\n')
    workspace.write("src/plain.cpp", "int plain() { return 0; }\n")
    workspace.write("src/CMakeLists.txt", CMAKE_LISTS)


def build_afresh(workspace, compiler, launcher):
    cmake, _ = find_tool("cmake"), find_tool("ninja")
    shutil.rmtree("build", ignore_errors=True)
    workspace.succeed(
        *(cmake, "-S", "src", "-B", "build", "-G", "Ninja", "-DCMAKE_BUILD_TYPE=Debug"),
        *(f"-DCMAKE_CXX_COMPILER={compiler}", f"-DCMAKE_CXX_COMPILER_LAUNCHER={launcher}"),
    )
    workspace.succeed(cmake, "--build", "build")
    assert workspace.run("build/app").returncode == 1


def test_ccache_hits_on_a_second_clean_build(workspace, compiler, monkeypatch):
    ccache = find_tool("ccache")
    monkeypatch.setenv("CCACHE_DIR", str(workspace.root / "ccache"))
    monkeypatch.setenv("CCACHE_CONFIGPATH", str(workspace.write("ccache.conf", "")))
    build_afresh(workspace, compiler, ccache)
    workspace.succeed(ccache, "--zero-stats")
    build_afresh(workspace, compiler, ccache)
    counts = dict(map(str.split, workspace.succeed(ccache, "--print-stats").splitlines()))
    assert int(counts["direct_cache_hit"]) + int(counts["preprocessed_cache_hit"]) == 2
    assert counts["cache_miss"] == counts["called_for_preprocessing"] == "0"

    # The depfile that came from the cache names the header too.
    workspace.write("src/pick.hpp", BETTER)
    workspace.succeed("ninja", "-C", "build")
    assert workspace.run("build/app").returncode == 2


@contextlib.contextmanager
def distcc_server(log):
    """Yields its port, on loopback."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [find_tool("distccd"), "--daemon", "--no-detach", "--jobs=2", f"--port={port}"]
    command += ["--listen=127.0.0.1", "--allow=127.0.0.1", "--log-stderr", "--log-level=info"]
    # Started by root it changes its user, and then needs a temporary folder that is open to all.
    environment = {name: value for name, value in os.environ.items() if name != "TMPDIR"}
    with open(log, "wb") as messages:
        server = subprocess.Popen(command, stderr=messages, env=environment, process_group=0)
    try:
        deadline = time.monotonic() + HANG_SECONDS
        while "listening on" not in log.read_text():
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.02)
        yield port
    finally:
        server.terminate()
        server.wait()


def test_distcc_compiles_the_output(workspace, gcc, monkeypatch):
    log = workspace.root / "distccd.log"
    with distcc_server(log) as port:
        monkeypatch.setenv("DISTCC_HOSTS", f"127.0.0.1:{port}/2")
        monkeypatch.setenv("DISTCC_FALLBACK", "0")
        monkeypatch.setenv("DISTCC_DIR", str(workspace.root))
        build_afresh(workspace, gcc, find_tool("distcc"))
        workspace.write("src/pick.hpp", BETTER)
        workspace.succeed("ninja", "-C", "build")
    assert workspace.run("build/app").returncode == 2
    jobs = [line for line in log.read_text().splitlines() if "COMPILE_OK" in line]
    assert any("main.cpp.o.lowered/main.cpp" in job for job in jobs), log.read_text()


def test_make(workspace, gcc):
    workspace.write(
        "src/Makefile",
        "CXXFLAGS = -std=c++23 -MMD -MP\napp: main.o plain.o\n\t$(CXX) $^ -o $@\n-include *.d\n",
    )
    make = [find_tool("make"), "-C", "src", f"CXX='{LAUNCH}' {gcc}"]
    workspace.succeed(*make, "-j2")
    assert workspace.run("src/app").returncode == 1
    workspace.succeed(*make, "--question")
    assert workspace.run(*make, "--question", "--what-if=pick.hpp").returncode == 1

    Path("src/pick.hpp").unlink()
    workspace.write(
        "src/main.cpp", BETTER.partition("\n")[2] + "int main() { return picker<int>(0); }"
    )
    workspace.succeed(*make)
    assert workspace.run("src/app").returncode == 2


def test_meson(workspace, gcc, monkeypatch):
    meson, ninja = find_tool("meson"), find_tool("ninja")
    workspace.write(
        "src/meson.build",
        "project('p', 'cpp', default_options: ['cpp_std=c++23'])\n"
        "assert(meson.get_compiler('cpp').has_header('cstddef'))\n"
        "executable('app', 'main.cpp', 'plain.cpp')\n",
    )
    monkeypatch.setenv("CXX", f"declcall-launch {gcc}")
    workspace.succeed(meson, "setup", "build", "src")
    workspace.succeed(ninja, "-C", "build")
    assert workspace.run("build/app").returncode == 1
    assert "no work to do" in workspace.succeed(ninja, "-C", "build")
    workspace.succeed(*workspace.command, "src/main.cpp", "-p", "build", "--check")
