"""Lowers, compiles, links and runs the translation unit in one scratch folder."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .processes import Finished, run

_RUN_SECONDS = 60


class StepFailed(Exception):
    def __init__(self, step: str, log: str) -> None:
        super().__init__(f"{step} failed:\n{log}")
        self.step, self.log = step, log


@dataclass(frozen=True)
class Built:
    compiled: Finished
    ran: Finished
    lowered: Finished | None = None

    def behaves_like(self, other: "Built") -> bool:
        ours, theirs = self.ran, other.ran
        return (ours.status, ours.output, ours.errors) == (
            theirs.status,
            theirs.output,
            theirs.errors,
        )


@dataclass(frozen=True)
class Builder:
    folder: Path
    compiler: str
    flags: Sequence[str]
    tool: Sequence[str]
    timeout: float

    def plain(self, name: str) -> Built:
        return Built(*self._build(name, "main.cpp"))

    def lowered(self) -> Built:
        shutil.rmtree(self.folder / "cache", ignore_errors=True)
        options = ["--compiler", self.compiler, "--cache-dir", "cache", "--report", "report.json"]
        command = [*self.tool, "main.cpp", "-o", "lowered.cpp", *options, "--", *self.flags]
        lowered = self._step("lower", command)
        return Built(*self._build("lowered", "lowered.cpp"), lowered)

    def _build(self, name: str, source: str) -> tuple[Finished, Finished]:
        command = [self.compiler, *self.flags, "-w", "-c", source, "-o", f"{name}.o"]
        compiled = self._step("compile", command)
        self._step("link", [self.compiler, f"{name}.o", "-pthread", "-o", name])
        ran = run([f"./{name}"], self.folder, _RUN_SECONDS)
        (self.folder / f"{name}.txt").write_text(ran.output + ran.errors)
        return compiled, ran

    def _step(self, step: str, command: Sequence[str]) -> Finished:
        finished = run(command, self.folder, self.timeout)
        if finished.status != 0:
            raise StepFailed(step, finished.errors)
        return finished
