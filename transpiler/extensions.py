"""The names that `--enable` accepts, and the macro that tells of `declcall` itself."""

FEATURE_TEST = ("__cpp_declcall", "202506L")
EXTENSIONS: tuple[str, ...] = ()
