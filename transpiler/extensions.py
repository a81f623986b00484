"""The names that `--enable` accepts."""

EXTENSIONS: tuple[str, ...] = ()
