"""Lowers C++ `declcall(expr)` to standard C++23."""

from .base.version import VERSION as __version__

TYPE_CHECKING = False  # Type checkers know the name; importing `typing` would slow every run.
if TYPE_CHECKING:
    from .base.errors import LowerError
    from .base.results import Result
    from .driver.api import lower

__all__ = ["LowerError", "Result", "__version__", "lower"]

_MODULE_OF = {"lower": ".driver.api", "LowerError": ".base.errors", "Result": ".base.results"}


def __getattr__(name: str) -> object:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module(_MODULE_OF[name], __name__), name)


def __dir__() -> list[str]:
    return list(__all__)
