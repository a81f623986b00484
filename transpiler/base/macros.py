"""The macros by which the preprocessor and this tool tell each other something."""

FEATURE_TEST = ("__cpp_declcall", "202506L")
# Leaves out the compiler's confirmation, for code that must serve several sets of flags.
UNCONFIRMED_MACRO = "__declcall_unconfirmed"
