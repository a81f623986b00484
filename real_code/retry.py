"""Unwraps the sites that fail and builds again, so that one failure does not hide the others."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .blame import blame, first_error
from .builds import Built, StepFailed
from .rewrite import Layout
from .sites import Site


@dataclass
class Outcome:
    """`built` is None if the retries ran out."""

    failed: dict[Site, str] = field(default_factory=dict)
    built: Built | None = None
    layout: Layout = field(default_factory=dict)
    attempts: int = 0
    last_error: str = ""


def build_what_can_be(
    sites: Sequence[Site],
    write: Callable[[Sequence[Site]], Layout],
    build: Callable[[], Built],
    logs: Path,
    retries: int,
) -> Outcome:
    """An error that names no site, such as a crash, is found by bisection."""
    outcome = Outcome()
    wrapped = list(sites)
    # The first `good` sites build together, and the first `bad` do not.
    good, bad = 0, None
    while outcome.attempts <= retries:
        outcome.attempts += 1
        count = len(wrapped) if bad is None else (good + bad) // 2
        outcome.layout = write(wrapped[:count])
        blamed: dict[Site, str] = {}
        try:
            built = build()
        except StepFailed as failure:
            logs.with_name(f"{logs.name}-{outcome.attempts}.log").write_text(failure.log)
            outcome.last_error = f"{failure.step}: {first_error(failure.log)}"
            found = blame(failure.log, outcome.layout, logs.parent, columns=failure.step == "lower")
            blamed = {site: f"{failure.step}: {message}" for site, message in found.items()}
            bad = count
            if count == 0:
                break
        else:
            if count == len(wrapped):
                outcome.built = built
                break
            good = count
        if not blamed and bad == good + 1:
            blamed = {wrapped[good]: f"{outcome.last_error} (found by bisection)"}
        if blamed:
            outcome.failed |= blamed
            wrapped = [site for site in wrapped if site not in blamed]
            good, bad = 0, None
    return outcome
