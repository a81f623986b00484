"""The outcomes of a run, as a table for people and as JUnit XML for CI."""

from __future__ import annotations

import re
from collections.abc import Sequence
from xml.etree import ElementTree

from ..base.columns import width_of
from ..integration.verification import Outcome
from .presentation import printable


def table(outcomes: Sequence[Outcome]) -> str:
    """A row for each file and a column for each compiler, then the totals."""
    verdicts = {(each.file, each.compiler): each.verdict for each in outcomes}
    compilers = list(dict.fromkeys(each.compiler for each in outcomes))
    rows = [["file", *map(printable, compilers)]]
    for file in dict.fromkeys(each.file for each in outcomes):
        rows.append([printable(file), *(verdicts[file, compiler] for compiler in compilers)])
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(c + " " * (w - _width(c)) for c, w in zip(row, widths, strict=True)).rstrip()
        for row in rows
    ]
    failed = _failures(outcomes)
    return "\n".join([*lines, "", f"{len(outcomes) - failed} passed, {failed} failed", ""])


def details(outcome: Outcome) -> str:
    """What a stage printed, with nothing in it that would steer a terminal."""
    lines = outcome.output.replace("\r\n", "\n").removesuffix("\n").split("\n")
    return "".join(f"{_shown(line)}\n" for line in lines) if outcome.output else ""


def junit(outcomes: Sequence[Outcome]) -> bytes:
    """A suite for each compiler and a case for each file."""
    root = ElementTree.Element("testsuites", _totals("declcall-verify", outcomes))
    for compiler in dict.fromkeys(each.compiler for each in outcomes):
        own = [each for each in outcomes if each.compiler == compiler]
        suite = ElementTree.SubElement(root, "testsuite", _totals(compiler, own))
        for outcome in own:
            names = {"classname": _shown(compiler), "name": _shown(outcome.file)}
            case = ElementTree.SubElement(suite, "testcase", names, time=f"{outcome.seconds:.3f}")
            if outcome.failed_stage:
                kind = {"type": outcome.failed_stage, "message": outcome.reason}
                ElementTree.SubElement(case, "failure", kind).text = details(outcome)
            elif outcome.output:
                ElementTree.SubElement(case, "system-out").text = details(outcome)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _totals(name: str, outcomes: Sequence[Outcome]) -> dict[str, str]:
    return {
        "name": _shown(name),
        "tests": str(len(outcomes)),
        "failures": str(_failures(outcomes)),
        "errors": "0",
        "time": f"{sum(each.seconds for each in outcomes):.3f}",
    }


def _failures(outcomes: Sequence[Outcome]) -> int:
    return sum(each.failed_stage is not None for each in outcomes)


def _shown(line: str) -> str:
    """XML cannot hold a control character or a non-character, even escaped."""
    return re.sub("[\ufffe\uffff]", "\ufffd", printable(line.expandtabs()))


def _width(text: str) -> int:
    return sum(map(width_of, text))
