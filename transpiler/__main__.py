"""The entry point of the process."""

import gc
import os
import sys

from .base import process
from .cli import timing_table

# What a shell reports for a process that SIGINT or SIGPIPE ended.
_INTERRUPTED = 130
_BROKEN_PIPE = 141


def main() -> int:
    try:
        process.is_command = True
        gc.disable()  # A run is short, and frees little.
        status = _run(sys.argv[1:])
        timing_table.show()
        process.exit_at_once(status)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes both streams at exit, and would complain.
        for descriptor in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        return _BROKEN_PIPE


def _run(arguments: list[str]) -> int:
    from .cli.shortcut import Step  # Here, so that Ctrl-C is quiet during the imports too.

    step = Step.parse(arguments)
    if step is None:
        from .cli.lower import run

        return run(arguments)
    try:
        step.run()
    except BrokenPipeError:
        raise
    except Exception as error:
        from .cli.lower import report_failure

        return report_failure(error)
    return 0


if __name__ == "__main__":
    sys.exit(main())
