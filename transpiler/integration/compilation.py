"""Lowers the sources of one command, and runs the compiler on the result."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import closing

from ..base.errors import SetupError
from ..toolchain import options, response_files
from . import forced, original_names, processes, wrappers
from .command import Command
from .original_names import StandIn
from .scratch import Scratch
from .settings import Settings

_DEFAULT_STANDARD = "-std=gnu++23"
# Far below the limit of any system. ccache and distcc do best with plain arguments.
_MOST_ARGUMENT_BYTES = 64 << 10


class Compilation:
    def __init__(self, command: Command, settings: Settings) -> None:
        self._command = command
        self._settings = settings
        self._compiler = wrappers.compiler_of(command.program)
        self._scratch = Scratch(command)
        has_standard = any(map(options.is_standard, command.options))
        self._added = [] if has_standard else [_DEFAULT_STANDARD]
        self._dropped: Sequence[str] = ()

    def run(self) -> int | None:
        """The compiler's exit status; None if no source needs a change, and nothing was run."""
        command = self._command
        with closing(self._scratch):
            stand_ins = self._lower_beside_forced() if command.forced_headers else self._lower()
            if not stand_ins:
                return None
            self._scratch.keep_if_needed()
            try:
                return processes.run([*command.program, *self._arguments(stand_ins)])
            finally:
                original_names.correct_depfiles(command, stand_ins)

    def _flags(self, without: Sequence[str] = ()) -> Sequence[str]:
        return options.for_preprocessing([*self._command.flags(without), *self._added])

    def _lower(self) -> list[StandIn]:
        stand_ins, flags = [], self._flags()
        for source in self._command.sources:
            lowered = self._settings.lower(source.path, self._compiler, flags)
            if lowered.is_changed:
                path = self._scratch.write(self._scratch.path_of(source), lowered.code)
                stand_ins.append(StandIn(source, path, lowered))
        return stand_ins

    def _lower_beside_forced(self) -> list[StandIn]:
        command, settings, scratch = self._command, self._settings, self._scratch
        headers, flags = forced.locate(command), self._flags(without=forced.FLAGS)
        # Written first: the cache does not trust a file that changed a moment ago.
        paths = [
            scratch.write(
                scratch.path_of(source),
                forced.including([*headers, os.path.join(os.getcwd(), source.path)]),
            )
            for source in command.sources
        ]
        if not any(forced.holds_a_site(each, settings, self._compiler, flags) for each in headers):
            try:
                return self._lower()
            except Exception as error:
                if not forced.is_refusal(error):
                    raise
        if other := next(
            (i for i in command.inputs if i.language and i not in command.sources), None
        ):
            raise SetupError(
                f"a header that -include names needs lowering, which '{other.path}' cannot share: "
                "compile that file in a command of its own"
            )
        self._dropped = forced.FLAGS
        stand_ins = []
        for source, path in zip(command.sources, paths, strict=True):
            lowered = settings.lower(path, self._compiler, flags)
            scratch.write(scratch.path_of(source), lowered.code)
            stand_ins.append(StandIn(source, path, lowered))
        return stand_ins

    def _arguments(self, stand_ins: Sequence[StandIn]) -> list[str]:
        command = self._command
        inputs = {each.source.place: each.path for each in stand_ins}
        arguments = command.rewritten(inputs, self._dropped)
        arguments += [*self._added, *original_names.naming_flags(command, stand_ins)]
        if command.output is None and [each.language for each in command.inputs] == ["c++-header"]:
            # The default is beside the input. Clang's driver takes GCC's suffix too.
            suffix = ".pch" if "clang" in os.path.basename(command.program[-1]) else ".gch"
            arguments += ["-o", command.inputs[0].path + suffix]
        if sum(map(len, arguments)) > _MOST_ARGUMENT_BYTES:
            return ["@" + self._scratch.write("arguments.rsp", response_files.join(arguments))]
        return arguments
