"""Asks the user's compiler for its target, include paths and macros; translates its flags."""

TYPE_CHECKING = False  # The launcher reads flags for every command, and seldom needs the rest.
if TYPE_CHECKING:
    from .compiler import Toolchain
    from .preprocessing import Preprocessed, Preprocessing

__all__ = ["Preprocessed", "Preprocessing", "Toolchain"]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import compiler, preprocessing

    return getattr(compiler if name == "Toolchain" else preprocessing, name)
