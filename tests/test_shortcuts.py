"""A shortcut changes no byte of any result.

By default all shortcuts together are compared with none, with g++. DECLCALL_ALL_SHORTCUTS=1 also
tries some alone, and with the other standard libraries.
"""

import os
import re
import shlex
import shutil
from pathlib import Path

import pytest
from conftest import find_compiler

from declcall_lower import LowerError, lower
from declcall_lower.driver import needs, passes, shared_library, shortcuts
from declcall_lower.driver.entry import Entry
from declcall_lower.driver.kept_plans import KeptPlans
from declcall_lower.engine import generate
from declcall_lower.engine.omissions import Relevance
from declcall_lower.source.expanded import Expanded

IS_LONG = bool(os.environ.get("DECLCALL_ALL_SHORTCUTS"))
CASES = Path(__file__).parent / "conformance"
LIBRARIES = [("gcc", []), *[("new-gcc", []), ("clang", ["-stdlib=libc++"])] * IS_LONG]
TURNED_OFF = {
    "module": (shortcuts, "shared_library", lambda *_: None),
    "omissions": (needs, "relevance", lambda *_, **__: Relevance()),
    "plans": (KeptPlans, "of", lambda *_: None),
    "blanks": (generate, "_with_blanks", lambda value, _: value),
    "unnumbered lines": (Expanded, "asks_for_location", True),
}
WITHOUT = [TURNED_OFF, *[("plans",), ("plans", "module"), ("plans", "omissions")] * IS_LONG]
AHEAD = b"int edited_ahead(int edited) { return edited + 1; }"
BEHIND = b"\nstruct EditedBehind { int member; };\nEditedBehind edited_behind;\n"


def cases(folder):
    """Those with a dialect of their own would each need a module of their own."""
    for entry in sorted((CASES / folder).iterdir()):
        path = entry / "main.cpp" if entry.is_dir() else entry
        text = path.read_text("latin-1") if path.suffix == ".cpp" and path.exists() else None
        flags = shlex.split(" ".join(re.findall(r"(?m)^// flags: (.*)", text or "")))
        if text and (IS_LONG or not any(re.match("-[fmO]|-std", flag) for flag in flags)):
            yield path, flags, " ".join(re.findall(r"(?m)^// enable: (.*)", text)).split()


FOLDERS = sorted(each.name for each in CASES.iterdir() if each.is_dir() and any(cases(each.name)))


@pytest.mark.parametrize(("family", "library"), LIBRARIES)
@pytest.mark.parametrize("folder", FOLDERS)
def test_every_case_gives_the_same_bytes(monkeypatch, tmp_path, folder, family, library):
    """Each is lowered, edited where no site can tell, and lowered with shortcuts and without."""
    compiler, saved, served = find_compiler(family), [], []
    shutil.copytree(CASES / folder, tmp_path / folder, symlinks=True)
    monkeypatch.setattr(shared_library, "_LEAST_BYTES", 1)
    monkeypatch.setattr(Entry, "load", lambda *_: None)
    monkeypatch.setattr(Entry, "load_if_same", lambda *_: None)
    monkeypatch.setattr(Entry, "save", lambda *_: None)
    settle, load, save = passes.settle, KeptPlans.load, KeptPlans.save
    # A guess from one run would stand in for the passes of the next.
    monkeypatch.setattr(passes, "settle", lambda *given: settle(*given[:4], None, *given[5:]))
    monkeypatch.setattr(KeptPlans, "load", lambda self: served.append(load(self)) or served[-1])
    monkeypatch.setattr(KeptPlans, "save", lambda *given: saved.append(save(*given)))

    def outcome(path, flags, enable, without=()):
        with monkeypatch.context() as patch:
            for name in without:
                patch.setattr(*TURNED_OFF[name])
            try:
                options = {"flags": [*library, *flags], "enable": enable, "cwd": path.parent}
                result = lower(path.name, compiler=compiler, **options)
            except LowerError as error:
                return str(error)
        return result.code, result.sites

    for original, flags, enable in cases(folder):
        path = tmp_path / original.relative_to(CASES)
        if not enable:  # No plan is kept for an extension.
            outcome(path, flags, enable)
        text = path.read_bytes()
        keeps_lines = text.startswith(b"//") and b"<cassert>" in text  # `assert` has __LINE__.
        path.write_bytes(AHEAD + (b"" if keeps_lines else b"\n") + text + BEHIND)
        expected = outcome(path, flags, enable)
        for names in WITHOUT:
            assert outcome(path, flags, enable, names) == expected, original
    assert sum(map(bool, served)) >= len(saved) // 2
