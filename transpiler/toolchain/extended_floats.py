"""Stand-ins for the floating-point types that GCC has and libclang lacks.

Each of `_Float32` and its kin is a type of its own, which no `typedef` can give. A bit-precise
integer is one too, converts to and from every arithmetic type without a user-defined conversion,
and is nothing that GCC's C++ can name.
"""

from __future__ import annotations

import re

from .predefined import Predefined

# The widths give the right sizes, and are ones that code for Clang has no cause to use.
_STAND_INS = {
    "_Float32": "_BitInt(29)",
    "_Float64": "_BitInt(59)",
    "_Float32x": "_BitInt(61)",
    "_Float64x": "_BitInt(121)",
    "_Float128": "_BitInt(123)",
}
_REAL_NAMES = {stand_in: name for name, stand_in in _STAND_INS.items()}
_FIRST_GCC = 13


def has_extended_floats(macros: Predefined) -> bool:
    return macros.number("__GNUC__") >= _FIRST_GCC and "__clang__" not in macros.builtin


def stand_in_arguments(macros: Predefined) -> list[str]:
    """The headers in `runtime_headers/extended_floats` read the `__declcall` macros."""
    arguments = ["-D__float80=__decltype(0.0L)"] if "__SIZEOF_FLOAT80__" in macros.builtin else []
    if has_extended_floats(macros):
        for name, stand_in in _STAND_INS.items():
            if f"__FLT{name.removeprefix('_Float').upper()}_DIG__" in macros.builtin:
                arguments.append(f"-D{name}={stand_in}")
        standard = (n for n in macros.builtin if re.fullmatch(r"__STDCPP_B?FLOAT\d+_T__", n))
        arguments += [f"-D__declcall{name.removeprefix('_')}" for name in standard]
    return arguments


def with_real_names(text: str) -> str:
    """`text` is something that libclang printed."""
    if "_BitInt" not in text:
        return text
    pattern = r"(?<!unsigned )\b_BitInt\(\d+\)"
    return re.sub(pattern, lambda found: _REAL_NAMES.get(found[0], found[0]), text)
