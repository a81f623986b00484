"""One command of a build: which C++ files it compiles, with what, and to where."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..base.paths import is_clang
from ..toolchain import options, response_files
from ..toolchain.options import Option
from . import wrappers

_LANGUAGE_OF = {
    **dict.fromkeys((".cc", ".cp", ".cxx", ".cpp", ".CPP", ".c++", ".C"), "c++"),
    **dict.fromkeys((".hh", ".H", ".hp", ".hxx", ".hpp", ".HPP", ".h++", ".tcc"), "c++-header"),
    **dict.fromkeys((".c", ".h", ".S", ".sx", ".m", ".mm", ".M", ".cu"), "other"),
    **dict.fromkeys((".cppm", ".ccm", ".cxxm", ".c++m", ".ixx"), "c++-module"),
}
_SCANNING = ("-M", "-MM", "--dependencies", "--user-dependencies")
_PREPROCESSING_ONLY = ("-E", "--preprocess", *_SCANNING)
_NOT_LINKING = ("-c", "-S", "-fsyntax-only", "--compile", "--assemble", "--analyze", "--precompile")
_QUESTIONS = ("-###", "--version", "--help", "-dumpversion", "-dumpmachine", "-print-", "--print-")


class Input(NamedTuple):
    """A file among the arguments. One that is not preprocessed, as an object, has no language."""

    path: str
    language: str | None
    place: int


class Command:
    def __init__(self, words: Sequence[str], cwd: str = "") -> None:
        """Raises `LowerError` for a command that no compiler would take."""
        length = wrappers.program_length(words)
        self.cwd = cwd
        self.program = list(words[:length])
        self.arguments = list(response_files.expand(words[length:], cwd))
        self.located = list(options.locate(self.arguments))
        self.options = [option for option, _ in self.located]
        self.inputs = list(self._inputs())
        self.sources = [
            each
            for each in self.inputs
            if each.language in ("c++", "c++-header", "c++-module") and self._is_file(each.path)
        ]

    def has(self, *names: str) -> bool:
        return any(option.name in names for option in self.options)

    def values(self, *names: str) -> list[str]:
        return [o.value for o in self.options if o.name in names and o.value is not None]

    @property
    def output(self) -> str | None:
        return next(reversed(self.values("-o")), None)

    @property
    def only_preprocesses(self) -> bool:
        return self.has(*_PREPROCESSING_ONLY)

    @property
    def only_scans(self) -> bool:
        """Whether it lists dependencies or macros, and gives no text that could be compiled."""
        is_for_modules = any(option.name.startswith("-fdeps-") for option in self.options)
        return self.has(*_SCANNING) or (
            self.only_preprocesses and (is_for_modules or self.has("-dM"))
        )

    @property
    def links(self) -> bool:
        return not (self.only_preprocesses or self.has(*_NOT_LINKING))

    @property
    def is_for_clang(self) -> bool:
        return is_clang(self.program[-1], "")

    @property
    def only_asks(self) -> bool:
        return any(option.name.startswith(_QUESTIONS) for option in self.options)

    @property
    def forced_headers(self) -> list[str]:
        """In the order of reading: the driver hands on its own first."""
        forced = (option for option in self.options if option.name == "-include")
        return [o.value or "" for o in sorted(forced, key=lambda o: o.via is not None)]

    def flags(self, without: Sequence[str] = ()) -> list[str]:
        """The arguments, but for the inputs and the options named in `without`."""
        return self.rewritten({each.place: [] for each in self.inputs}, without)

    def rewritten(self, inputs: Mapping[int, list[str]], without: Sequence[str] = ()) -> list[str]:
        """The arguments as they were spelled, with other words at the given places."""
        words: list[list[str]] = [[word] for word in self.arguments]
        dropped = {i for option, place in self.located if option.name in without for i in place}
        for index in dropped:
            words[index] = []
        for option, place in self.located:
            if place.start in dropped and option.name not in without:  # It shared a -Wp, list.
                words[place.start].append(",".join(["-Wp", *option._replace(via=None).words()]))
        return [word for index, group in enumerate(words) for word in inputs.get(index, group)]

    def as_object(self, path: str, source: Input) -> list[str]:
        """The words that name an object file in the place of a source."""
        chosen = [o.value for o, at in self.located if o.name == "-x" and at.start < source.place]
        return ["-x", "none", path, "-x", chosen[-1]] if chosen and chosen[-1] else [path]

    def _inputs(self) -> Iterator[Input]:
        chosen = None
        for option, place in self.located:
            if option.name == "-x" and not option.via:
                chosen = None if option.value == "none" else option.value
            elif _is_bare(option):
                suffix = os.path.splitext(option.name)[1]
                is_header = suffix == ".h" and "++" in os.path.basename(self.program[-1])
                language = "c++-header" if is_header else _LANGUAGE_OF.get(suffix)
                # Any other word is the value of an option that we do not know.
                if language or option.name == "-" or self._is_file(option.name):
                    yield Input(option.name, chosen or language, place.start)

    def _is_file(self, path: str) -> bool:
        return os.path.isfile(os.path.join(self.cwd, path))


def _is_bare(option: Option) -> bool:
    return option.via is None and (option.name == "-" or not option.name.startswith("-"))
