"""The rewriter of real_code wraps the right calls, and samples of each library pass through it."""

import json
import sys
from pathlib import Path

import pytest
from build_tools import lack

from real_code.blame import blame
from real_code.builds import Builder, StepFailed
from real_code.compare import compare
from real_code.libraries import LIBRARIES
from real_code.retry import build_what_can_be
from real_code.rewrite import Sources
from real_code.survey import survey

ROOT = Path(__file__).parent.parent
HEADER = """\
#define TWICE(x) (one(x) + one(x))
inline int one(int n) { return n; }
inline int one(double) { return 7; }
inline int padded(int n, int more = 1) { return n + more; }
struct Base { virtual int get(int n) const { return n; } };
struct Box : Base {
    int get(int n) const override { return Base::get(n) + 1; }
    int size() const { return 2; }
};
struct Fixed { static int size() { return 3; } };
struct Hidden : private Base { using Base::get; };
struct Handle { Box* operator->() const { return box; } Box* box; };
template <class T> int generic(T value) { return (one)(value); }
template <class T> int mixed(T value) { return value.size(); }
template <class T> int unused(T value) { return one(value); }
inline int all(Box& box, Box* pointer, int (*indirect)(int)) {
    int sum = box // This is the object.
        .get(one(1)) + pointer->get(2);
    sum += padded(1) + TWICE(1) + indirect(1) + Hidden().get(1) + Handle{pointer}->size();
    return sum + __builtin_abs(-1) + one([] { return 1; }());
}
"""
MAIN = """\
#include <small.hpp>
int main() {
    Box box;
    return all(box, &box, one) + generic(1) + generic(1.0) + mixed(box) + mixed(Fixed());
}
"""


def flags(workspace):
    return ["-std=c++23", f"-I{workspace.root}/library"]


@pytest.fixture
def found(workspace, gcc):
    workspace.write("library/small.hpp", HEADER)
    return survey(
        workspace.write("main.cpp", MAIN), workspace.root / "library", flags(workspace), gcc
    )


def site_of(found, operand):
    [site] = (site for site in found.sites if site.operand == operand)
    return site


def test_only_calls_that_keep_their_meaning_are_wrapped(found):
    Sources(found.sites).write(found.sites)
    lines = zip(
        HEADER.splitlines(), Path("library/small.hpp").read_text().splitlines(), strict=True
    )
    assert [new.strip() for old, new in lines if new != old] == [
        "int get(int n) const override { return (this->*declcall(Base::get(n)))(n) + 1; }",
        "template <class T> int generic(T value) { return declcall((one)(value))(value); }",
        "int sum = ((box // This is the object.",
        ").*declcall(box   .get(one(1))))(declcall(one(1))(1))"
        " + ((pointer)->*declcall(pointer->get(2)))(2);",
    ]
    assert found.left["static member named through an object"] == 1


def test_each_instantiation_is_seen(found):
    site = site_of(found, "(one)(value)")
    assert site.in_template and site.dependent
    assert {callee.name for callee in site.callees} == {"one(int)", "one(double)"}


def test_builds_agree_and_a_wrong_function_is_noticed(workspace, found, gcc):
    builder = Builder(workspace.root, gcc, flags(workspace), workspace.command, 300)
    original = builder.plain("original")
    sources = Sources(found.sites)
    sources.write(found.sites, control=True)
    assert builder.plain("control").behaves_like(original)
    layout = sources.write(found.sites)
    assert builder.lowered().behaves_like(original)
    path = workspace.root / "report.json"
    assert compare(path, layout).right == len(found.sites)

    report = json.loads(path.read_text())
    next(each for each in report["sites"] if each["operand"] == "one(1)")["declared_at"]["line"] = 3
    path.write_text(json.dumps(report))
    assert list(compare(path, layout).wrong) == [site_of(found, "one(1)")]


def test_an_error_falls_on_its_site(workspace, found):
    layout = Sources(found.sites).write(found.sites)
    column = Path("library/small.hpp").read_text().splitlines()[17].index("declcall(one") + 1
    log = f"library/small.hpp:18:{column}: error: refused\n"
    assert blame(log, layout, workspace.root, columns=True) == {site_of(found, "one(1)"): "refused"}
    log = "library/small.hpp:13:9:   required from here\nother.hpp:1:1: error: broken\n"
    blamed = blame(log, layout, workspace.root, columns=False)
    assert blamed == {site_of(found, "(one)(value)"): "broken"}


@pytest.mark.parametrize("retries", [1, 12])
def test_a_crash_is_bisected_within_the_retries(workspace, found, retries):
    culprit, written = site_of(found, "one(1)"), []

    def write(sites):
        written[:] = sites
        return {}

    def build():
        if culprit in written:
            raise StepFailed("lower", "it crashed")
        return "built"

    outcome = build_what_can_be(found.sites, write, build, workspace.root / "log", retries)
    expected = ("built", [culprit]) if retries > 1 else (None, [])
    assert (outcome.built, list(outcome.failed)) == expected


@pytest.mark.parametrize("name", LIBRARIES)
def test_a_sample_of_each_library(workspace, clang, name):
    if not LIBRARIES[name].sources.is_dir():
        lack(LIBRARIES[name].package)
    options = ["--compiler", clang, "--sample=5", "--retries=0"]
    done = workspace.run(sys.executable, "-m", "real_code", name, *options, cwd=ROOT)
    assert done.returncode == 0, done.stdout + done.stderr
