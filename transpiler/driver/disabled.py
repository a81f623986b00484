"""An extension that is not enabled, in a unit that seems to use it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol

from ..base.diagnostics import Diagnostic
from ..base.errors import LowerError
from ..engine.fixed_point import Feature
from ..engine.reports import Reporter
from ..features.registry import EXTENSIONS


class Extension(Feature, Protocol):
    def sites(self) -> list[int]:
        """The offsets at which the unit is known to use it."""


def disabled(name: str, extension: Extension) -> Feature:
    """It is lowered all the same, so that its uses are found and no other error follows."""

    class Disabled:
        contribute, learn, prune = extension.contribute, extension.learn, extension.prune

        def errors(self, reporter: Reporter) -> Iterable[Diagnostic]:
            message = f"{EXTENSIONS[name]} needs --enable {name}"
            if offsets := sorted(set(extension.sites())):
                raise LowerError(*(reporter.error(offset, message) for offset in offsets))
            return ()

        def doubts(self, reporter: Reporter) -> tuple[()]:
            return ()

        resolutions = doubts

        def reliances(self) -> tuple[()]:
            return ()

    return Disabled()
