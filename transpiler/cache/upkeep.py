"""Measures and empties a cache. Only files that `store.py` has named count."""

from __future__ import annotations

import contextlib
import os
import re
import shutil
from collections.abc import Iterator

from ..base.errors import SetupError

_OWN_NAME = re.compile(r"declcall-(?:[0-9a-f]{40}|[0-9a-f]{16}\.tmp)(?:[.-].*)?")


def sizes(folder: str) -> list[int]:
    """The bytes of each file. Other jobs may add and remove files meanwhile."""
    found = []
    for path in _own(folder):
        inner = () if os.path.islink(path) else os.walk(path)
        for file in [os.path.join(at, name) for at, _, names in inner for name in names] or [path]:
            with contextlib.suppress(OSError):
                found.append(os.lstat(file).st_size)
    return found


def clear(folder: str) -> None:
    for path in _own(folder):
        try:
            is_folder = os.path.isdir(path) and not os.path.islink(path)
            shutil.rmtree(path) if is_folder else os.unlink(path)
        except FileNotFoundError:
            pass
        except OSError as error:
            raise SetupError(f"cannot remove '{path}': {error.strerror}") from None


def _own(folder: str) -> Iterator[str]:
    try:
        names = os.listdir(folder)
    except FileNotFoundError:
        names = []
    except OSError as error:
        raise SetupError(f"cannot read the cache '{folder}': {error.strerror}") from None
    return (os.path.join(folder, name) for name in names if _OWN_NAME.fullmatch(name))
