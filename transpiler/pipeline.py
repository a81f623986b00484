"""One translation unit, from the compiler's view of it to the lowered bytes."""

from __future__ import annotations

import os
import re

from .background import Background
from .cache import evidence, stamps
from .edits.plan import Plan
from .emit.assembly import assemble
from .errors import LowerError
from .extensions import FEATURE_TEST, REPLACEMENT_FUNCTIONS
from .features import Needs, headers_to_open
from .job import Job
from .results import Resolution, Result
from .syntax.sites import Site, find_words
from .toolchain import Preprocessing
from .unit.expanded import Expanded
from .unit.origins import Origins
from .unit.trace import Trace


def lower_unit(job: Job, preprocessing: Preprocessing) -> Result:
    with open(os.path.join(job.toolchain.cwd, job.path), "rb") as file:
        if b"declcall" in file.read():
            from .analysis import load_libclang  # A file with no sites never pays for this.

            load_libclang()
    trace = Trace(preprocessing.wait(), job.path, job.toolchain.cwd)
    expanded = Expanded(trace, headers_to_open(trace, job.enable))
    origins = Origins(expanded)
    started_ns = preprocessing.started_ns
    gathered = Background(lambda: evidence.gather(expanded, started_ns) if job.store else None)
    plan, resolutions, files_read = Plan(is_probe=False), list[Resolution](), set[str]()
    needs = Needs(expanded, job.enable)
    if needs.older_keyword is not None:
        message = f"this older spelling of declcall needs --enable {REPLACEMENT_FUNCTIONS}"
        raise LowerError(origins.diagnostic(needs.older_keyword, message))
    if needs.sites or needs.extensions:
        from .analysis import analyze

        _refuse_early(origins, needs.sites)
        plan, resolutions, files_read = analyze(job, origins, needs, started_ns, gathered.start)
    is_changed = bool(plan.rewrites) or any(
        FEATURE_TEST[0] in source.text for source in trace.sources.values()
    )
    code = assemble(origins, plan, job.output_dir)
    result = Result(code, tuple(resolutions), tuple(trace.sources), is_changed)
    if found := gathered.result():
        more = stamps.take(files_read.difference(path for path, _ in found), started_ns)
        if more is not None:
            job.entry.save(found + more, result.to_plain())
    return result


def _refuse_early(origins: Origins, sites: list[Site]) -> None:
    """What libclang should not be given."""
    text = origins.expanded.text
    for word in find_words(text, "module|import"):
        line = text[text.rfind("\n", 0, word.start()) + 1 : text.find("\n", word.start())]
        if re.fullmatch(r'\s*(export\s+)?(module|import)\b\s*([\w.:]*|<.*>|".*")\s*;\s*', line):
            message = "a file that declares or imports a module cannot be lowered"
            raise LowerError(origins.diagnostic(word.start(), message))
    if deep := next((site for site in sites if "nested" in (site.problem or "")), None):
        raise LowerError(origins.diagnostic(deep.start, deep.problem or ""))
