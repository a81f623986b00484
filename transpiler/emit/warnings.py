"""Compilers spare a header some warnings, and a system header all. An inlined one keeps that."""

from __future__ import annotations

import re

from ..source.trace import Inclusion

_MAIN_FILE_ONLY = {
    "gcc": "unused-const-variable unused-macros",
    "clang": "unused-const-variable unused-macros unused-function unneeded-internal-declaration "
    "unused-template unused-member-function",
}
# GCC has no pragma for "all": -Wall and -Wextra do not reach the warnings that they turn on.
_GCC_WARNINGS = """
    pragmas unknown-pragmas pedantic address array-bounds attributes bool-compare cast-align
    cast-function-type cast-qual catch-value char-subscripts class-memaccess comma-subscript comment
    conditionally-supported conversion ctor-dtor-privacy dangling-else delete-non-virtual-dtor
    deprecated deprecated-copy deprecated-copy-dtor deprecated-declarations
    deprecated-enum-enum-conversion deprecated-enum-float-conversion double-promotion
    duplicated-branches duplicated-cond effc++ empty-body enum-compare extra extra-semi
    float-conversion float-equal format format-nonliteral format-security ignored-attributes
    ignored-qualifiers implicit-fallthrough init-self int-in-bool-context invalid-offsetof
    literal-suffix logical-not-parentheses logical-op maybe-uninitialized misleading-indentation
    mismatched-tags missing-braces missing-declarations missing-field-initializers narrowing
    noexcept non-template-friend non-virtual-dtor null-dereference old-style-cast overflow
    overloaded-virtual parentheses
    pessimizing-move pointer-arith range-loop-construct redundant-decls redundant-move
    reorder return-type shadow sign-compare sign-conversion sign-promo strict-aliasing
    subobject-linkage suggest-override switch switch-default switch-enum type-limits undef
    uninitialized unused-but-set-parameter unused-but-set-variable unused-function unused-label
    unused-local-typedefs unused-parameter unused-result unused-value unused-variable useless-cast
    variadic-macros vla volatile write-strings zero-as-null-pointer-constant
"""


def header_pragmas(header: Inclusion, is_gcc: bool) -> tuple[str, str]:
    """The lines that go before the inlined text, and those that go after it."""
    source = header.source.text
    is_system = header.is_system or re.search(r"pragma\s+(GCC|clang)\s+system_header", source)
    warnings = _MAIN_FILE_ONLY["gcc" if is_gcc else "clang"].split()
    if is_system:
        warnings = [*_GCC_WARNINGS.split(), *warnings] if is_gcc else ["everything"]
    elif _leaves_diagnostics_changed(source):
        return "", ""
    ignored = "".join(f'#pragma GCC diagnostic ignored "-W{name}"\n' for name in warnings)
    return f"#pragma GCC diagnostic push\n{ignored}", "#pragma GCC diagnostic pop\n"


def _leaves_diagnostics_changed(source: str) -> bool:
    """A header may set warnings for its includer, which a pop of ours would undo."""
    depth = 0
    for word in re.findall(r"\bdiagnostic\s+(push|pop|ignored|warning|error)\b", source):
        depth += (word == "push") - (word == "pop")
        if depth < 0 or (depth == 0 and word != "pop"):
            return True
    return depth > 0
