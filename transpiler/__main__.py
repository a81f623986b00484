"""The entry point of the process."""

import os
import sys

# What a shell reports for a process that SIGINT or SIGPIPE ended.
_INTERRUPTED = 130
_BROKEN_PIPE = 141


def main() -> int:
    try:
        from .cli import run  # Here, so that Ctrl-C is quiet during the imports too.

        return run(sys.argv[1:])
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes both streams at exit, and would complain.
        for descriptor in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        return _BROKEN_PIPE


if __name__ == "__main__":
    sys.exit(main())
