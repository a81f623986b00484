"""The command line of a build step, `IN -o OUT ...`, served without loading click.

Starting Python and importing are most of the cost of a run that finds its result in the cache.
Any other command line, and any that is wrong, is left to `lower.py`.
"""

from __future__ import annotations

import os

from ..base import timings
from ..cache.store import Store
from ..driver.entry import Entry
from ..emit.writing import Destination

_WITH_VALUE = {"-o", "--compiler", "--enable", "--cache-dir"}


class Step:
    def __init__(self, path: str, values: dict[str, list[str]], flags: list[str]) -> None:
        self.path = path
        self.flags = flags
        self.output = values["-o"][-1]
        self.compiler = values["--compiler"][-1] if "--compiler" in values else None
        self.enable = values.get("--enable", [])
        self.cache = values["--cache-dir"][-1] if "--cache-dir" in values else True

    @classmethod
    def parse(cls, arguments: list[str]) -> Step | None:
        paths, values = [], dict[str, list[str]]()
        words = iter(arguments)
        for word in words:
            if word == "--":
                break
            name, equals, value = word.partition("=") if word.startswith("--") else (word, "", "")
            if name in _WITH_VALUE:
                values.setdefault(name, []).append(value if equals else next(words, ""))
            elif word == "--timings":
                timings.start()
            else:
                paths.append(word)
        given = [*paths, *(value for each in values.values() for value in each)]
        is_plain = all(word and not word.startswith("-") for word in given)
        is_complete = len(paths) == 1 and "-o" in values
        return cls(paths[0], values, list(words)) if is_plain and is_complete else None

    def run(self) -> None:
        command, entry = (self.compiler, self.flags, self.enable), None
        if store := Store.open(self.cache):
            destination = Destination(self.output, self.path)
            entry = Entry(store, self.path, *command, os.getcwd(), destination.folder)
            cached = entry.load()
            if cached and not cached.warnings:
                with timings.phase("write the output"):
                    destination.write(cached.code, cached.dependencies)
                return
        from ..driver.api import run

        result = run(self.path, *command, self.cache, self.output, tried=entry)
        if result.warnings:
            from ..base.results import Result
            from .lower import show

            show(Result.from_plain(**vars(result)).warnings)
