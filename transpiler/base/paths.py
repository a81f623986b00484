"""File names, and the search for a program on `PATH`."""

import os

from .system import PROGRAM_SUFFIXES


def to_path(text: str) -> str:
    """The file name that a piece of source text spells. Such text is bytes read as Latin-1."""
    return os.fsdecode(text.encode("latin-1"))


def from_path(path: str) -> str:
    return os.fsencode(path).decode("latin-1")


def is_same_file(first: str, second: str) -> bool:
    """Whether both exist and are one file, under any links."""
    try:
        return os.path.samefile(first, second)
    except (OSError, ValueError):
        return False


def program_candidates(name: str, cwd: str = "") -> list[str]:
    """The paths at which a shell would look for a program, in order."""
    has_folder = bool(os.path.dirname(name))
    folders = [""] if has_folder else os.environ.get("PATH", os.defpath).split(os.pathsep)
    return [os.path.join(cwd, folder, name + end) for folder in folders for end in PROGRAM_SUFFIXES]


def find_program(name: str, cwd: str = "") -> str | None:
    paths = program_candidates(name, cwd)
    return next((path for path in paths if os.path.isfile(path) and os.access(path, os.X_OK)), None)


def default_compiler() -> str:
    return os.environ.get("CXX", "").strip() or "c++"


def is_clang(program: str, cwd: str) -> bool:
    names = (program, os.path.realpath(find_program(program, cwd) or ""))
    return any("clang" in os.path.basename(name) for name in names)
