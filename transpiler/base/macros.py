"""The macros that this tool defines or obeys."""

# The name and the value of the feature-test macro.
FEATURE_TEST = ("__cpp_declcall", "202506L")
# Leaves out the compiler's confirmation, for code that must serve several sets of flags.
UNCONFIRMED_MACRO = "__declcall_unconfirmed"
FEATURE_FLAG = "-D" + "=".join(FEATURE_TEST)
