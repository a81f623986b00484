"""The names that `--enable` accepts, and the macro that tells of `declcall` itself."""

FEATURE_TEST = ("__cpp_declcall", "202506L")
# Leaves out the compiler's confirmation, for code that must serve several sets of flags.
UNCONFIRMED_MACRO = "__declcall_unconfirmed"
REPLACEMENT_FUNCTIONS = "replacement-functions"
OVERLOAD_SETS = "overload-sets"
UNIFIED_CALL = "unified-call"
# Each with what a message calls its syntax.
EXTENSIONS = {
    REPLACEMENT_FUNCTIONS: "a replacement function",
    OVERLOAD_SETS: "deducing from an overloaded name",
    UNIFIED_CALL: "a unified call",
}
