"""Joins the findings of several units, and makes their fixes as `clang-tidy --fix` does."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterable, Sequence

from ...base.errors import SetupError
from ...base.paths import find_program
from . import findings, programs
from .findings import Edit, Finding

_APPLIER = "clang-apply-replacements"


def joined(runs: Iterable[Sequence[Finding]]) -> list[Finding]:
    """Each unit knows its own uses of a name in a header, and any of them may decline the fix."""
    found: dict[tuple[str, int, str, str], Finding] = {}
    for finding in (each for run in runs for each in run):
        first = found.setdefault(finding.identity, finding)
        known = set(map(_real, first.message.edits))
        more = (each for each in finding.message.edits if _real(each) not in known)
        first = first._replace(message=first.message._replace(edits=(*first.message.edits, *more)))
        is_declined = first.is_declined or finding.is_declined
        found[finding.identity] = first.declined() if is_declined else first
    return [found[key] for key in sorted(found)]


def fix_of(finding: Finding, takes_notes: bool) -> tuple[Edit, ...]:
    in_notes = [each.edits for each in finding.notes if each.edits]
    return finding.message.edits or (in_notes[0] if takes_notes and len(in_notes) == 1 else ())


def compatible(fixes: Sequence[tuple[Edit, ...]]) -> list[tuple[Edit, ...]]:
    """Each fix, or no edits in place of one that overlaps an earlier one."""
    taken: dict[str, list[Edit]] = {}
    chosen = []
    for fix in fixes:
        edits = [*map(_real, fix)]
        is_free = not any(_overlap(a, b) for a in edits for b in taken.get(a.file, ()))
        chosen.append(fix if is_free else ())
        for edit in edits if is_free else ():
            taken.setdefault(edit.file, []).append(edit)
    return chosen


def apply(edits: Iterable[Edit], clang_tidy: str, style: str) -> None:
    """LLVM's tool also tidies up commas, and formats."""
    applier = programs.beside(clang_tidy, _APPLIER) or find_program(_APPLIER)
    if applier is None:
        raise SetupError(f"no fix was applied: that needs {_APPLIER}, beside clang-tidy or on PATH")
    by_file: dict[str, list[Edit]] = {}
    for edit in map(_real, edits):
        own = by_file.setdefault(edit.file, [])
        if edit.start == edit.end or edit not in own:
            own.append(edit)
    for path, own in by_file.items():  # Each file may have a style of its own.
        with tempfile.TemporaryDirectory(prefix="declcall-tidy-") as folder:
            message = findings.Message("fix", path, 0, tuple(own))
            finding = Finding("fix", "fix", "Warning", message, (), os.path.dirname(path))
            with open(os.path.join(folder, "fixes.yaml"), "wb") as saved:
                saved.write(findings.exported(path, [finding]))
            formats = ["-format", f"-style={style}", f"-style-config={path}"]
            words = [applier, "-ignore-insert-conflict", *(formats if style != "none" else ())]
            done = programs.captured([*words, folder])
        if done.returncode or done.stderr:
            reason = done.stderr.decode(errors="replace").strip()
            raise SetupError(f"cannot apply the fixes to '{path}': {reason}")


def _real(edit: Edit) -> Edit:
    return edit._replace(file=os.path.realpath(edit.file))


def _overlap(first: Edit, second: Edit) -> bool:
    return first != second and first.start < second.end and second.start < first.end
