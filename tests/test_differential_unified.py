"""A unified call must pick what the compiler picks for an operator with the same overloads.

An operator merges members and non-members in the same way, but has no rule for a tie.
DECLCALL_DIFFERENTIAL=COUNT[:SEED] sets the number of calls, of which a fifth are made here.
"""

import itertools
import os
from random import Random

import pytest

COUNT, _, SEED = os.environ.get("DECLCALL_DIFFERENTIAL", "300").partition(":")
SETS_PER_PROGRAM, CALLS_PER_SET = 10, 6
FIRST_FREE = 100

PRELUDE = """\
#include <cstdio>
struct Root {};
struct Leaf : Root {};
struct FromInt { FromInt(int) {} };
struct ToInt { operator int() const { return 0; } };
template <class T> T&& make() { static T object{}; return static_cast<T&&>(object); }
template <class T> T& variable() { static T object{}; return object; }
"""
QUALIFIERS = (("", "const"), ("&", "const&", "&&", "const&&"))
OBJECT_PARAMETERS = ("S&", "const S&", "S&&", "S", "Base&", "const Base&", "const U&", "U&&")
PARAMETERS = (
    *("int", "long", "double", "const int&", "int&", "int&&", "FromInt", "Root&", "const Root&"),
    *("Leaf", "Root*", "void*", "T", "T&", "const T&", "T&&", "T*"),
)
OBJECTS = ("variable<S>()", "variable<const S>()", "make<S>()", "make<const S>()", "S{}")
ARGUMENTS = (
    *("1", "2L", "1.0f", "'c'", "variable<int>()", "variable<const int>()", "ToInt{}", "Leaf{}"),
    *("variable<Leaf>()", "variable<Leaf*>()"),
)


def overloads(signatures, first):
    """Each as a function and as an operator, and returning a number of its own."""
    for number, (parameters, qualifiers) in enumerate(signatures, first):
        words = parameters.replace("&", " ").replace("*", " ").replace(",", " ").split()
        names = [f"class {name}" for name in "UT" if name in words]
        head = f"template <{', '.join(names)}> " * bool(names)
        for name in ("f", "operator%"):
            yield f"{head}int {name}({parameters}) {qualifiers} {{ return {number}; }}\n"


def declarations(random):
    members = list(itertools.product(PARAMETERS, random.choice(QUALIFIERS)))
    free = [(f"{a}, {b}", "") for a, b in itertools.product(OBJECT_PARAMETERS, PARAMETERS)]
    own = "".join(overloads(random.sample(members, random.randint(2, 5)), 1))
    classes = random.choice(
        (
            f"struct Base {{}}; struct S : Base {{\n{own}}};",
            f"struct Base {{\n{own}}}; struct S : Base {{}};",
        )
    )
    return (
        classes + "\n" + "".join(overloads(random.sample(free, random.randint(2, 6)), FIRST_FREE))
    )


def program(sets, call):
    """Prints what each call returns, or 0 if it is ill-formed."""
    text = PRELUDE
    for number, (declared, calls) in enumerate(sets):
        text += f"namespace set{number} {{\n{declared}template <class S> void run() {{\n"
        for operands in calls:
            written = call.format(*operands)
            text += f'if constexpr (requires {{ {written}; }}) std::printf("%d\\n", {written});\n'
            text += 'else std::puts("0");\n'
        text += "} }\n"
    runs = "".join(f"set{n}::run<set{n}::S>();\n" for n in range(len(sets)))
    return f"{text}int main() {{\n{runs}}}\n"


@pytest.mark.parametrize("first", range(0, int(COUNT) // 5, SETS_PER_PROGRAM * CALLS_PER_SET))
def test_the_call_picks_what_an_operator_picks(workspace, first, compiler, gcc, clang):
    random = Random(f"{SEED or 0}/{first}")
    operands = list(itertools.product(OBJECTS, ARGUMENTS))
    sets = [
        (declarations(random), random.sample(operands, CALLS_PER_SET))
        for _ in range(SETS_PER_PROGRAM)
    ]
    oracle = workspace.write("oracle.cpp", program(sets, "{} % {}"))
    expected = [workspace.compile_and_run(oracle, each).split() for each in (gcc, clang)]
    source = program(sets, ".{}.f({})")
    picked = workspace.lower_and_run(source, compiler, enable=["unified-call"]).split()
    calls = [(f"set{n}", each) for n, (_, own) in enumerate(sets) for each in own]
    assert any(number != "0" for number in picked)
    for call, number, by_gcc, by_clang in zip(calls, picked, *expected, strict=True):
        if by_gcc == by_clang == "0":
            assert int(number) < FIRST_FREE, f"{call} in {workspace.root / 'main.cpp'}"
        elif by_gcc == by_clang:
            assert number == by_gcc, f"{call} in {workspace.root / 'main.cpp'}"
