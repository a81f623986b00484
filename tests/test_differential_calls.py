"""A call through an extension must do just what the hand-written call does, or be refused.

DECLCALL_DIFFERENTIAL_CALLS=COUNT[:SEED] sets the number of calls. Each extension alone has a
quarter of them, as do all together. DECLCALL_DIFFERENTIAL_BUILDS lists a flag for each build,
in place of the one with AddressSanitizer.

    DECLCALL_DIFFERENTIAL_CALLS=5000:1 pytest -n 2 tests/test_differential_calls.py
"""

import itertools
import os
import re
from collections import Counter
from pathlib import Path
from random import Random

import pytest
from conftest import STRICT
from logged_calls import EXTENSIONS, difference, disorder, generate, program

LONG_RUN = os.environ.get("DECLCALL_DIFFERENTIAL_CALLS")
COUNT, _, SEED = (LONG_RUN or "28").partition(":")
CALLS_PER_PROGRAM, MOST_REFUSED = 25, 0.11
MOST_SHOWN, MOST_CHARACTERS = 40, 4000
INCLUDE = f"-I{Path(__file__).parent}"
BUILDS = os.environ.get("DECLCALL_DIFFERENTIAL_BUILDS", "-fsanitize=address").split()
SANITIZER = {"ASAN_OPTIONS": "detect_stack_use_after_return=1:detect_leaks=0:symbolize=0"}
CONFIGURATIONS = [*((each,) for each in EXTENSIONS), EXTENSIONS]


def batches(compiler):
    """The extensions to enable and the calls, for each program.

    Without a seed each compiler gets calls of its own, so that a short run covers more.
    """
    seed = SEED or int("clang" in compiler)
    for offset, enabled in enumerate(CONFIGURATIONS):
        numbers = range(offset, int(COUNT), len(CONFIGURATIONS))
        for first in range(0, len(numbers), CALLS_PER_PROGRAM):
            chosen = numbers[first : first + CALLS_PER_PROGRAM]
            yield enabled, [generate(Random(f"{seed}/{n}"), f"c{n}", enabled) for n in chosen]


def blamed(messages, owners):
    """The message about each call at which there is an error, by the name of the call."""
    found = {}
    for line in messages.splitlines():
        place = re.match(r"(?:\S*/)?main\.cpp:(\d+):\d+: (?:fatal )?error: ", line)
        if place and (call := owners.get(int(place[1]))):
            found.setdefault(call.name, line)
    return found


def mentioned(messages, owners):
    """The names of the calls that a compiler's messages point at, also in a backtrace."""
    lines = re.findall(r"(?m)^(?:\S*/)?main\.cpp:(\d+):", messages)
    return {call.name for line in lines if (call := owners.get(int(line)))}


class Trial:
    """Lowers, builds and runs programs, and keeps what became of each call."""

    def __init__(self, workspace, compiler, by_hand=False):
        self.workspace, self.compiler, self.by_hand = workspace, compiler, by_hand
        self.refused, self.failed = {}, {}

    def fail(self, call, what, details):
        source = call.source_by_hand if self.by_hand else call.source
        kinds = " | ".join(", ".join(each.kinds) for each in call.instances)
        summary = f"{call.name}: {call.label} [{kinds}]: {what}"
        self.failed.setdefault(call.name, (summary, f"{source}{details}"))

    def check(self, calls, enabled):
        """Try the calls, and again without those that keep the program from being built."""
        while calls := [call for call in calls if call.name not in self.refused | self.failed]:
            text, owners = program(calls, self.by_hand)
            path = self.workspace.write("main.cpp", text).name
            if not self.by_hand:
                options = ["--compiler", self.compiler, *(f"--enable={each}" for each in enabled)]
                done = self.workspace.tool(path, "-o", "out.cpp", *options, "--", INCLUDE)
                is_clean = done.returncode == 1 and "Traceback" not in done.stderr
                if is_clean and (refused := blamed(done.stderr, owners)):
                    self.refused |= refused
                    continue
                if done.returncode:
                    self.divide(calls, enabled, "not lowered", done.stderr)
                    return
                path = "out.cpp"
            for build in BUILDS:
                done = self.workspace.run(self.compiler, *STRICT, INCLUDE, build, path, "-o", "run")
                if done.returncode:
                    break
                self.compare(calls, build)
            else:
                return
            suspects = mentioned(done.stderr, owners)
            if not suspects:
                self.divide(calls, enabled, "not built", done.stderr)
                return
            for call in calls:
                if call.name in suspects:
                    self.fail(call, "not built", done.stderr[:MOST_CHARACTERS])

    def divide(self, calls, enabled, what, messages):
        """Find the calls behind a failure whose messages point at none."""
        if len(calls) == 1:
            self.fail(calls[0], what, messages)
            return
        failures = len(self.failed)
        self.check(calls[: len(calls) // 2], enabled)
        self.check(calls[len(calls) // 2 :], enabled)
        if len(self.failed) == failures:
            self.fail(calls[0], f"{what} together with the calls up to {calls[-1].name}", messages)

    def logs(self, count):
        """The log of each function of the program, which is restarted behind one that crashes."""
        logs = []
        while len(logs) < count:
            done = self.workspace.run("./run", str(len(logs)), env=os.environ | SANITIZER)
            sections = re.findall(r"(?ms)^begin [^\n]*\n(.*?)(^end |\Z)", done.stdout)
            assert sections, done.stderr
            logs += [text.splitlines() for text, _ in sections]
            if not sections[-1][1]:
                cause = re.search(r"AddressSanitizer: \S+", done.stderr)
                logs[-1].append(f"crash 0 {cause[0] if cause else done.returncode}")
            else:
                assert done.returncode == 0, done.stderr
        return logs

    def compare(self, calls, build):
        instances = [(call, *each) for call in calls for each in enumerate(call.instances)]
        logs = self.logs(2 * len(instances))
        for (call, index, instance), expected, actual in zip(
            instances, logs[::2], logs[1::2], strict=True
        ):
            by_syntax = [pair for pair in instance.order if pair[2]]
            flaws = [line for line in expected if re.search("crash|dead|elsewhere", line)]
            if flaw := flaws or disorder(expected, by_syntax):
                what = f"the oracle is wrong: {flaw}"
            else:
                what = difference(expected, actual, by_syntax if self.by_hand else instance.order)
            if what:
                rows = itertools.zip_longest(
                    ["BY HAND", *expected], ["WITH THE EXTENSION", *actual], fillvalue=""
                )
                table = "".join(f"  {left:<36} {right}\n" for left, right in rows)
                self.fail(call, f"k{index} with {build}: {what}", table)

    def conclude(self, capsys):
        total, refused, failed = int(COUNT), len(self.refused), len(self.failed)
        reasons = Counter(line.partition("error: ")[2] for line in self.refused.values())
        counts = (
            f"{self.compiler}{', by hand' * self.by_hand}: {total} calls,"
            f" {total - refused - failed} equal, {refused} refused, {failed} failed"
        )
        with capsys.disabled():
            print(f"\n{counts}", *(f"  {n} x {why}" for why, n in reasons.most_common()), sep="\n")
        report = ["\n".join(each) for each in list(self.failed.values())[:MOST_SHOWN]]
        report += [summary for summary, _ in self.failed.values()]
        if refused > MOST_REFUSED * total:
            calls = (call for _, batch in batches(self.compiler) for call in batch)
            shown = [call for call in calls if call.name in self.refused][:MOST_SHOWN]
            report += [f"{self.refused[call.name]}\n{call.source}" for call in shown]
            report.append(f"More than {MOST_REFUSED:.0%} of the calls were refused.")
        if report:
            pytest.fail("\n".join([counts, *report]), pytrace=False)


def test_a_call_does_what_the_written_call_does(workspace, compiler, capsys):
    trial = Trial(workspace, compiler)
    for enabled, calls in batches(compiler):
        trial.check(calls, enabled)
    trial.conclude(capsys)


def test_the_harness_accepts_two_written_calls(workspace, compiler, capsys):
    trial = Trial(workspace, compiler, by_hand=True)
    calls = [call for _, batch in batches(compiler) for call in batch]
    for first in range(0, len(calls), 4 * CALLS_PER_PROGRAM):
        trial.check(calls[first : first + 4 * CALLS_PER_PROGRAM], ())
    trial.conclude(capsys)


LOG = (
    *("evaluate 1 -", "evaluate 11 -", "evaluate 12 -", "construct 12 Value", "call 10 member"),
    *("receive 11 number 11.5", "drop 11 Value", "use 12 constant 12.5", "destroy 12 Value"),
)


@pytest.mark.parametrize(
    ("positions", "verdict"),
    [
        ("023145678", None),
        ("012345768", None),
        ("102345678", "order"),
        ("012345687", "lifetime"),
        ("0123345678", "events"),
        ("01234578", "events"),
    ],
)
def test_logs_may_differ_only_where_the_order_is_open(positions, verdict):
    order = [(("evaluate", 1), ("evaluate", tag), True) for tag in (11, 12)]
    found = difference(LOG, [LOG[int(each)] for each in positions], order)
    assert (found and found.partition(":")[0]) == verdict
