"""A shortcut changes no byte of any result.

By default both shortcuts together are compared with none, with g++. DECLCALL_ALL_SHORTCUTS=1 also
tries each alone, and with the other standard libraries.
"""

import os
import re
import shlex
from pathlib import Path

import pytest
from conftest import find_compiler

from declcall_lower import LowerError, lower
from declcall_lower.driver import analysis, shared_library, shortcuts
from declcall_lower.driver.entry import Entry

IS_LONG = bool(os.environ.get("DECLCALL_ALL_SHORTCUTS"))
CASES = Path(__file__).parent / "conformance"
LIBRARIES = [("gcc", []), *[("new-gcc", []), ("clang", ["-stdlib=libc++"])] * IS_LONG]
WITHOUT = [("shared_library", "omissions"), *[("shared_library",), ("omissions",)] * IS_LONG]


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
def test_every_case_gives_the_same_bytes(monkeypatch, folder, family, library):
    compiler, taken = find_compiler(family), []
    monkeypatch.setattr(shared_library, "_LEAST_BYTES", 1)
    monkeypatch.setattr(Entry, "load", lambda *_: None)
    monkeypatch.setattr(Entry, "load_if_same", lambda *_: None)
    monkeypatch.setattr(Entry, "save", lambda *_: None)
    settle, choose = analysis.settle, shortcuts.Shortcuts
    # A guess from the first run would stand in for the passes of the second.
    monkeypatch.setattr(analysis, "settle", lambda *given: settle(*given[:4], None, *given[5:]))
    monkeypatch.setattr(
        analysis, "Shortcuts", lambda *given: taken.append(choose(*given)) or taken[-1]
    )

    def outcome(path, flags, enable):
        try:
            result = lower(
                path.name,
                compiler=compiler,
                flags=[*library, *flags],
                enable=enable,
                cwd=path.parent,
            )
        except LowerError as error:
            return str(error)
        return result.code, result.sites

    for case in cases(folder):
        taken.clear()
        expected = outcome(*case)
        for names in WITHOUT if any(each.were_taken for each in taken) else ():
            with monkeypatch.context() as patch:
                for name in names:
                    patch.setattr(shortcuts, name, lambda *_: ())
                assert outcome(*case) == expected, case[0]
