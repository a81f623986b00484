"""Lowers the sources of one command, and runs the compiler on the result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import closing

from ..base import timings
from ..base.errors import SetupError
from ..base.macros import FEATURE_FLAG
from ..driver.entry import PlainResult
from ..toolchain import options, response_files
from . import compiler_cache, forced, interfaces, processes, wrappers
from .command import Command, Input
from .original_names import OriginalNames
from .scratch import Scratch
from .settings import Settings
from .stand_in import StandIn, has_own_flags

DEFAULT_STANDARD = "-std=gnu++23"
# Far below the limit of any system. ccache and distcc do best with plain arguments.
_MOST_ARGUMENT_BYTES = 64 << 10


class Compilation:
    def __init__(self, command: Command, settings: Settings) -> None:
        self._command = command
        self._settings = settings
        has_standard = any(map(options.is_standard, command.options))
        self._standard = [] if has_standard else [DEFAULT_STANDARD]

    def run(self) -> int | None:
        """The compiler's exit status; None if no source needs a change, and nothing was run."""
        command = compiler_cache.as_passed_on(self._command)
        lowered = self._lower(command)
        if not any(each.is_changed for each in lowered.values()):
            return None
        changed = {source: each for source, each in lowered.items() if each.copies}
        compiled = [each for each in command.inputs if each.language]
        if len(compiled) > 1 and any(map(has_own_flags, changed.values())):
            return self._run_apart(command, changed)
        return self._compile(command, changed)

    def _lower(self, command: Command) -> dict[Input, PlainResult]:
        compiler = wrappers.compiler_of(command.program)
        flags = options.for_lowering([*command.flags(), *self._standard])
        lowered = {}
        for source in command.sources:
            with timings.phase(f"lower {source.path!r}"):
                lowered[source] = self._settings.lower(
                    source.path, compiler, flags, is_launched=True
                )
            is_open = lowered[source].has_open_sites
            interfaces.record(command, source, flags, self._settings.enable, is_open)
        return lowered

    def _compile(self, command: Command, changed: Mapping[Input, PlainResult]) -> int:
        with closing(Scratch(command)) as scratch:
            stand_ins = [StandIn(source, lowered, scratch) for source, lowered in changed.items()]
            scratch.keep_if_needed()
            names = OriginalNames(command, stand_ins, scratch)
            arguments = self._arguments(command, stand_ins, names)
            if sum(map(len, arguments)) > _MOST_ARGUMENT_BYTES:
                arguments = ["@" + scratch.write("arguments.rsp", response_files.join(arguments))]
            with names.corrected(), timings.phase("compile"):
                return processes.run([*command.program, *arguments])

    def _arguments(
        self, command: Command, stand_ins: Sequence[StandIn], names: OriginalNames
    ) -> list[str]:
        own = [flag for each in stand_ins for flag in each.flags(command)]
        inputs = {each.source.place: [each.path] for each in stand_ins}
        arguments = command.rewritten(inputs, forced.FLAGS if own else ())
        arguments += [*self._standard, FEATURE_FLAG, *own, *names.flags()]
        is_header = [each.language for each in command.inputs] == ["c++-header"]
        if is_header and command.output is None and not command.only_preprocesses:
            # The default is beside the input. Clang's driver takes GCC's suffix too.
            suffix = ".pch" if command.is_for_clang else ".gch"
            arguments += ["-o", command.inputs[0].path + suffix]
        return arguments

    def _run_apart(self, command: Command, changed: Mapping[Input, PlainResult]) -> int:
        """Compiles each source in a command of its own, and then links if the command does."""
        others = [i for i in command.inputs if i.language and i not in command.sources]
        if others and command.forced_headers:
            raise SetupError(
                f"a header that -include names needs lowering, which '{others[0].path}' cannot "
                "share: compile that file in a command of its own"
            )
        with closing(Scratch(command)) as scratch:
            status, rest = 0, dict[int, list[str]]()
            for number, source in enumerate(command.sources):
                words = command.rewritten({i.place: [] for i in command.inputs if i != source})
                rest[source.place] = []
                if command.links:
                    path = scratch.write(f"{number}.o", b"")
                    words += ["-c", "-o", path, *_quiet(command)]
                    rest[source.place] = command.as_object(path, source)
                alone = Command([*command.program, *words])
                own = {alone.sources[0]: changed[source]} if source in changed else {}
                status = self._compile(alone, own) or status
            if not status and (others or command.links):
                words = [*command.rewritten(rest), *_quiet(command)]
                status = processes.run([*command.program, *words])
            return status


def _quiet(command: Command) -> list[str]:
    """Clang warns of a linker's flag when it compiles, and the other way around."""
    return ["-Qunused-arguments"] if command.is_for_clang else []
