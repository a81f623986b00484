"""Output that was lowered before a header gained a better overload must no longer compile.

Random overload sets are lowered with some of their functions left out, and compiled with all of
them. The compiler's own calls tell which sites the new functions win. DECLCALL_MUTATION=SETS[:SEED]
sets the number of overload sets, and `pytest -s` prints the counts.
"""

import os
import re
from collections import Counter
from random import Random

from overload_sets import generate
from test_differential import FLAGS

SETS, _, SEED = os.environ.get("DECLCALL_MUTATION", "60").partition(":")
SETS_PER_PROGRAM = 60


def thinned(random, declarations):
    """Without some functions. The first of each scope stays, for the using-declarations."""
    lines = declarations.split("\n")
    return "\n".join(
        line
        for previous, line in zip(["", *lines], lines, strict=False)
        if not ("Reached" in line and "Reached" in previous and random.random() < 0.6)
    )


def write_headers(workspace, texts):
    for name, text in texts.items():
        workspace.write(f"include/{name}.hpp", f"namespace {name} {{\n{text}\n}}\n")


def opening(sets):
    return ['#include "overload_sets.hpp"', *(f"#include <{each.name}.hpp>" for each in sets)]


def reached(workspace, compiler, sets):
    """The number of the overload that each well-formed call reaches."""
    lines, runs = opening(sets), []
    for each in sets:
        call = each.spell(each.generic_operands)
        lines.append(
            f"namespace {each.name} {{ {each.template_head} void show(int index) {{ "
            f"if constexpr (requires {{ {{ {call} }} -> IsReached; }}) "
            f'std::printf("{each.name} %d %d\\n", index, ({call}).number); }} void run() {{'
        )
        lines += [f"show<{', '.join(c.types)}>({index});" for index, c in enumerate(each.calls)]
        lines.append("} }")
        runs.append(f"{each.name}::run();")
    survey = workspace.write("survey.cpp", "\n".join([*lines, "int main() {", *runs, "}"]))
    printed = workspace.compile_and_run(survey, compiler, flags=[*FLAGS, "-Iinclude", "-w"])
    return {(name, int(i)): number for name, i, number in map(str.split, printed.splitlines())}


def program(sets, calls):
    """Each site has a line of its own. Returns the text, and what stands on each such line."""
    lines, sites = opening(sets), {}
    for name, index in calls:
        each = next(each for each in sets if each.name == name)
        call = each.calls[index]
        kind = "operator" if "operator" in each.declarations else "function"
        kind = "member" if re.match(r"\$0[.(\[]", each.form) else kind
        generic = f"(void)declcall({each.spell(each.generic_operands)});"
        for context, text in {
            "plain": f"void plain{index}() {{ (void)declcall({each.spell(call.operands)}); }}",
            "template": f"{each.template_head} void generic{index}() {{ {generic} }} "
            f"void use{index}() {{ generic{index}<{', '.join(call.types)}>(); }}",
        }.items():
            lines.append(f"namespace {name} {{ {text} }}")
            sites[len(lines)] = (name, index), f"{kind}, {context}"
    return "\n".join(lines), sites


def declaration(declarations, number):
    return next(line for line in declarations.split("\n") if f"return {{{number}," in line)


def mutate(workspace, compiler, clang, random, count):
    """Yields the kind of each site, whether its function changed, and whether it is reported."""
    sets = [generate(random, f"set{number}") for number in range(count)]
    whole = {each.name: each.declarations for each in sets}
    write_headers(workspace, whole)
    after = reached(workspace, compiler, sets)
    write_headers(workspace, {name: thinned(random, text) for name, text in whole.items()})
    before = reached(workspace, compiler, sets)
    # The lowering refuses a call that a current Clang finds ambiguous.
    accepted = before if compiler == clang else reached(workspace, clang, sets)
    calls = [call for call in before if call in after and accepted.get(call) == before[call]]
    source, sites = program(sets, calls)
    flags = [*FLAGS, "-Iinclude"]
    output = workspace.lower(source, compiler, flags=flags)
    inlined = set(re.findall(r'#line 1 "include/(\w+)\.hpp"', output.read_text()))
    write_headers(workspace, whole)
    no_limit = "-ferror-limit=0" if "clang" in compiler else "-fmax-errors=0"
    errors = workspace.run(compiler, "-std=c++23", *flags, no_limit, "-fsyntax-only", output).stderr
    reported = set(map(int, re.findall(r"error: .*the declcall at main\.cpp:(\d+) ", errors)))
    for line, (call, kind) in sites.items():
        if call[0] not in inlined:
            yield (
                kind,
                before[call] != after[call],
                line in reported,
                "\n  ".join(
                    [
                        source.split("\n")[line - 1],
                        *(declaration(whole[call[0]], each[call]) for each in (before, after)),
                    ]
                ),
            )


def test_a_better_overload_is_caught_and_nothing_else_is(workspace, any_compiler, new_clang):
    changed, caught, false_alarms = Counter(), Counter(), []
    for first in range(0, int(SETS), SETS_PER_PROGRAM):
        random, count = Random(f"{SEED or 0}/{first}"), min(SETS_PER_PROGRAM, int(SETS) - first)
        outcomes = mutate(workspace, any_compiler, new_clang, random, count)
        for kind, is_changed, is_reported, text in outcomes:
            changed[kind] += is_changed
            caught[kind] += is_changed and is_reported
            if is_changed != is_reported:
                print("missed:" if is_changed else "false alarm:", text)
            if is_reported and not is_changed:
                false_alarms.append(text)
    print({kind: f"{caught[kind]}/{changed[kind]}" for kind in sorted(changed)})
    assert false_alarms == []
    assert len(+changed) == 6
    assert caught.total() >= 0.95 * changed.total()
