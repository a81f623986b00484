"""The calls that only some systems have, each with what stands in for it on the others.

Every run loads this module, so it imports others only in the functions that need them.
"""

from __future__ import annotations

import os
import sys
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from subprocess import Popen
    from typing import IO, NoReturn

PROGRAM_SUFFIXES = ("", ".exe") if sys.platform == "win32" else ("",)
_DESCRIPTORS = "/dev/fd"


def is_private(status: os.stat_result) -> bool:
    """Whether a file is this user's alone. Where that cannot be told, it is not."""
    return hasattr(os, "geteuid") and status.st_uid == os.geteuid() and not status.st_mode & 0o077


def unnamed_file() -> IO[bytes]:
    try:
        return open(os.memfd_create("declcall-lower"), "w+b")
    except (AttributeError, OSError):  # Only Linux has it.
        import tempfile

        return tempfile.TemporaryFile()


def descriptor_path(file: IO[bytes]) -> str | None:
    """A path that leads to an open file even after its name is removed."""
    path = f"{_DESCRIPTORS}/{file.fileno()}"
    return path if os.path.exists(path) else None


class locked:
    """Holds the lock that a path names, and tells whether it got it in time.

    The system releases it when its holder dies. Where there are no locks, nobody gets it.
    """

    def __init__(self, path: str, most_seconds: float) -> None:
        self._path, self._most_seconds = path, most_seconds
        self._descriptor: int | None = None

    def __enter__(self) -> bool:
        import time

        try:
            import fcntl

            self._descriptor = os.open(self._path, os.O_RDWR | os.O_CREAT, 0o600)
        except (ImportError, OSError):
            return False
        deadline = time.monotonic() + self._most_seconds
        while time.monotonic() < deadline:
            try:
                fcntl.flock(self._descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                time.sleep(0.05)
            except OSError:
                break
            else:
                return True
        return False

    def __exit__(self, *_: object) -> None:
        if self._descriptor is not None:
            os.close(self._descriptor)


def address_space_limit() -> int | None:
    try:
        import resource
    except ImportError:
        return None
    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    return None if limit == resource.RLIM_INFINITY else limit


def cpu_seconds() -> float:
    """Those of this process, and of the children that it has waited for."""
    try:
        import resource
    except ImportError:
        return time.process_time()
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def ending_signals() -> list[int]:
    """Those by which a build asks a command to end."""
    return _signals("SIGINT", "SIGTERM", "SIGHUP")


def _ignored_signals() -> list[int]:
    """Python ignores these, and a child would inherit that."""
    return _signals("SIGPIPE", "SIGXFSZ")


def _signals(*names: str) -> list[int]:
    import signal

    return [getattr(signal, name) for name in names if hasattr(signal, name)]


def _has_posix_processes() -> bool:
    """Windows has `exec` and `kill` too, but the first does not wait, and the second only kills."""
    return hasattr(os, "posix_spawnp")


def fork() -> int | None:
    """0 in the child and its id in the parent, or None if there can be no child."""
    try:
        return os.fork()
    except (AttributeError, OSError):
        return None


def wait_for_fork(child: int) -> int:
    """The exit status, or the negated signal."""
    try:
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    except ChildProcessError:  # The command was started with SIGCHLD ignored.
        return 0


def interrupting_signal() -> int:
    """The one that `interrupt` sends. Both exist wherever `fork` does.

    LLVM takes over SIGUSR1, SIGUSR2 and the usual ending signals once it writes a file.
    """
    import signal

    return signal.SIGALRM


def interrupt(thread: int) -> None:
    import signal

    signal.pthread_kill(thread, interrupting_signal())


def raise_by_default(number: int) -> None:
    """Ends this process by a signal. It returns where a parent could not tell that."""
    import signal

    if _has_posix_processes():
        signal.signal(number, signal.SIG_DFL)
        os.kill(os.getpid(), number)


def become(words: Sequence[str]) -> NoReturn:
    """The program takes this process's place, or else its exit status becomes this one's."""
    import signal

    if not _has_posix_processes():
        sys.exit(run(words))
    for number in _ignored_signals():
        signal.signal(number, signal.SIG_DFL)
    os.execvp(words[0], list(words))


class Stopped(BaseException):
    """The build asked this process to end."""

    def __init__(self, number: int) -> None:
        self.number = number


def run(words: Sequence[str]) -> int:
    """The exit status, or the negated signal. If `Stopped` is raised, the program ends first."""
    return _spawn(words) if _has_posix_processes() else _run_as_subprocess(words)


def _spawn(words: Sequence[str]) -> int:
    import signal

    # A signal waits until there is a child to hand it to.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, ending_signals())
    child = os.posix_spawnp(
        words[0], list(words), os.environ, setsigdef=_ignored_signals(), setsigmask=mask
    )
    try:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    except Stopped as stopped:
        try:
            if os.waitpid(child, os.WNOHANG) == (0, 0):
                os.kill(child, stopped.number)
                os.waitpid(child, 0)
        except ChildProcessError:  # It has ended just before.
            pass
        raise


def _run_as_subprocess(words: Sequence[str]) -> int:
    import subprocess

    with subprocess.Popen(words, close_fds=False) as child:
        try:
            return child.wait()
        except Stopped:
            child.terminate()
            raise


def kill_group(leader: Popen[bytes]) -> None:
    """Kills a process that was started with `process_group=0`, and where possible its children."""
    import contextlib
    import signal

    with contextlib.suppress(ProcessLookupError):
        if hasattr(os, "killpg"):
            os.killpg(leader.pid, signal.SIGKILL)
        else:
            leader.kill()
