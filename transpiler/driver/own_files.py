"""Evidence that the tool is as it was: an edited checkout is another version of it."""

from __future__ import annotations

import os

from ..base.resources import resource_dir
from ..cache import stamps


def own_stamps(started_ns: int) -> list[stamps.Stamp] | None:
    package = os.path.dirname(os.path.dirname(__file__))
    resources = map(resource_dir, ("templates", "runtime_headers"))
    found: list[stamps.Stamp] = []
    for root in (package, *(each for each in resources if os.path.dirname(each) != package)):
        if (taken := stamps.take_own_folder(root, started_ns)) is None:
            return None
        found += taken
    return found
