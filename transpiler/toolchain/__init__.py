"""Asks the user's compiler for its target, include paths and macros; translates its flags."""

from .compiler import Toolchain
from .preprocessing import Preprocessed, Preprocessing

__all__ = ["Preprocessed", "Preprocessing", "Toolchain"]
