"""The macros that this tool defines or obeys."""

# The name and the value of the feature-test macro.
FEATURE_TEST = ("__cpp_declcall", "202506L")
# Leaves out the compiler's confirmation, for code that must serve several sets of flags.
UNCONFIRMED_MACRO = "__declcall_unconfirmed"
# The environment variable that names the Clang which compiles imported modules for libclang.
CLANG_VARIABLE = "DECLCALL_LOWER_CLANG"
FEATURE_FLAG = "-D" + "=".join(FEATURE_TEST)


def use_of(names: list[str]) -> str:
    """Directives that count as a use of each macro. GCC 12 has no pragma for -Wunused-macros."""
    # Clang does not count a test that `||` or `&&` skips.
    rows = (" + ".join(f"defined {n}" for n in names[i : i + 3]) for i in range(0, len(names), 3))
    tests = " \\\n    + ".join(rows)
    return f"#if {tests}\n#endif  // For -Wunused-macros.\n" if names else ""
