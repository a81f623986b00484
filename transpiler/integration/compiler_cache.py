"""What ccache would do to a command, and cannot do to the names inside a lowered file."""

from __future__ import annotations

import contextlib
import os

from ..base.paths import find_program
from ..toolchain.options import FOLDER_OPTIONS
from .command import Command


def as_passed_on(command: Command) -> Command:
    """Under `base_dir`, ccache makes paths relative, so that `__FILE__` suits every checkout."""
    paths = [*(each.path for each in command.sources), *command.values(*FOLDER_OPTIONS)]
    base = _base_dir(command.program) if any(map(os.path.isabs, paths)) else ""
    if not base:
        return command

    def relative(path: str) -> str:
        if not os.path.join(path, "").startswith(os.path.join(base, "")):
            return path
        found = os.path.relpath(path)
        is_same = os.path.realpath(found) == os.path.realpath(path)
        return found if is_same and not found.startswith(("-", "@")) else path

    words = {each.place: [relative(each.path)] for each in command.sources}
    for option, place in command.located:
        if option.name in FOLDER_OPTIONS and option.value and not option.via:
            words |= {index: [] for index in place}
            words[place.start] = option._replace(value=relative(option.value)).words()
    return Command([*command.program, *command.rewritten(words)])


def _base_dir(program: list[str]) -> str:
    """ccache may also stand on the path under the compiler's name."""
    found = (os.path.realpath(path) for word in program if (path := find_program(word)))
    ccache = next((path for path in found if os.path.basename(path) == "ccache"), None)
    if ccache is None:
        return ""
    settings = dict(
        word.split("=", 1) for word in program if word.startswith("CCACHE_") and "=" in word
    )
    environment = os.environ | settings
    if "CCACHE_BASEDIR" not in environment and not _may_be_configured(ccache, environment):
        return ""
    import subprocess

    try:
        done = subprocess.run(
            [ccache, "--get-config", "base_dir"],
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
    except OSError:
        return ""
    base = os.fsdecode(done.stdout).rstrip("\n")
    return base if done.returncode == 0 and os.path.isabs(base) else ""


def _may_be_configured(ccache: str, environment: dict[str, str]) -> bool:
    """Most builds have no `base_dir`, and are spared a process."""
    home, prefix = environment.get("HOME", ""), os.path.dirname(os.path.dirname(ccache))
    folders = [
        environment.get("CCACHE_DIR", ""),
        os.path.join(environment.get("XDG_CONFIG_HOME") or os.path.join(home, ".config"), "ccache"),
        *(os.path.join(home, name) for name in (".ccache", "Library/Preferences/ccache")),
        *("/etc", os.path.join(prefix, "etc")),
    ]
    paths = [os.path.join(folder, "ccache.conf") for folder in folders]
    for path in (environment.get("CCACHE_CONFIGPATH", ""), *paths):
        with contextlib.suppress(OSError), open(path, "rb") as file:
            if b"base_dir" in file.read():
                return True
    return False
