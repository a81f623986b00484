"""The list of features. Nothing else outside a feature's folder names it."""

from __future__ import annotations

from ..base.errors import SetupError
from .declcall import Declcall
from .feature import Feature
from .overload_sets import OverloadSets
from .replacement import ReplacementFunctions
from .unified_call import UnifiedCall

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

CORE: Feature = Declcall()
# Each is behind `--enable`. Of two that rewrite the same tokens, the earlier is the outer one.
EXTENSIONS: tuple[Feature, ...] = (UnifiedCall(), ReplacementFunctions(), OverloadSets())


def known_extensions(enable: Iterable[str]) -> frozenset[str]:
    names, known = frozenset(enable), sorted(each.name for each in EXTENSIONS)
    if unknown := sorted(names.difference(known)):
        raise SetupError(f"unknown extension '{unknown[0]}' (known extensions: {', '.join(known)})")
    return names
