"""[basic.link]: no declaration of an importable unit may name an entity with internal linkage.

GCC enforces that, also on generated declarations. The body of a plain function is exempt.
"""

from __future__ import annotations

import functools
import re

from ...clang.findings import Direct, Observation
from ...clang.model import Namespace, namespaces
from ...engine.spelling import named_parts
from ...source.expanded import Expanded
from ...syntax.lexer import IDENTIFIER
from .occurrence import Occurrence

INTERNAL_CALLEE = (
    "cannot lower this declcall: in a template of a module interface, GCC does not let the answer "
    "name a function with internal linkage; give the overloads of '{}' module linkage, with no "
    "'static' and outside of unnamed namespaces"
)


def names_internal_function(expanded: Expanded, occurrence: Occurrence) -> bool:
    """Whether the callee's name may find one."""
    callee = occurrence.callee
    name = (
        occurrence.text[callee.identifier.start : callee.identifier.end] if callee else "operator"
    )
    return name in _internal_functions(expanded)


def has_internal_type(observation: Observation) -> bool:
    function = observation.target.function if isinstance(observation.target, Direct) else None
    own = (function.type, function.scope, *(function.arguments or ())) if function else ()
    scopes = (part.scope for of in (*own, *(observation.key or ())) for part in named_parts(of))
    return any(
        not n.name for each in scopes if isinstance(each, Namespace) for n in namespaces(each)
    )


@functools.lru_cache(maxsize=1)
def _internal_functions(expanded: Expanded) -> set[str]:
    return {
        name
        for each in expanded.outline.declarations
        if "namespace" in each.blocks or re.search(r"\bstatic\b", each.head)
        for name in re.findall(rf"{IDENTIFIER}(?=\s*\(\))|\boperator\b", each.head)
    }
