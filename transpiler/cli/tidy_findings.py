"""Prints findings as clang-tidy does, with the text that the user wrote."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..base.workspace import WORKSPACE
from ..integration.tidy.findings import Edit, Finding, Message
from .presentation import lay_out, painted, printable

_DECLINED = "this fix is not offered, since it cannot be carried over to the text of a lowered site"
_APPLIED = "FIX-IT applied suggested code changes"
_LINE_BREAK = re.compile(rb"[\r\n]|\Z")


def render(finding: Finding, applied: Sequence[Edit], colour: bool) -> str:
    message = finding.message
    labelled = message._replace(text=f"{message.text} [{finding.label}]")
    lines = _lines(labelled, finding.level.lower(), colour)
    for edit in applied:
        lines += _lines(Message(_APPLIED, edit.file, edit.start), "note", colour)[:1]
    for note in finding.notes:
        lines += _lines(note, "note", colour)
    if finding.is_declined:
        lines += _lines(Message(_DECLINED), "note", colour)
    return "".join(f"{line}\n" for line in lines)


def _lines(message: Message, kind: str, colour: bool) -> list[str]:
    def paint(text: str, style: str) -> str:
        return painted(text, style) if colour else text

    text = "\n".join(map(printable, message.text.split("\n")))
    head = f"{paint(f'{kind}:', 'note' if kind == 'remark' else kind)} {text}"
    try:
        source = WORKSPACE.read(message.file)
    except OSError:
        return [head]
    offset = min(message.offset, len(source))
    start = max(source.rfind(b"\n", 0, offset), source.rfind(b"\r", 0, offset)) + 1
    end = next(_LINE_BREAK.finditer(source, offset)).start()
    number = len(source[:start].splitlines()) + 1

    def column(at: int) -> int:
        return lay_out(source[start : min(max(at, start), end)], 0)[1]

    marks, hints = [" "] * (column(end) + 1), ""
    for each in (*message.ranges, *message.edits):
        if each.file == message.file:
            first, last = column(each.start), column(each.end)
            marks[first:last] = "~" * (last - first)
    marks[column(offset)] = "^"
    for each in sorted(message.edits):
        is_here = each.file == message.file and start <= each.start <= end
        if is_here and each.text and each.text.isprintable():
            hints = hints.ljust(max(column(each.start), len(hints))) + each.text
    place = paint(f"{printable(message.file)}:{number}:{offset - start + 1}:", "place")
    below = filter(None, ("".join(marks).rstrip(), hints))
    return [
        f"{place} {head}",
        f"{number:5} | {lay_out(source[start:end], 0)[0]}",
        *(f"{' ' * len(f'{number:5}')} | {paint(each, 'caret')}" for each in below),
    ]
