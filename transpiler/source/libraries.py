"""Tells the toolchain's own headers from those of other libraries.

The C++ library, the builtin headers and the C library adapt themselves to the compiler that reads
them, and include one another, so libclang must read them itself. Any other library reaches it as
the user's compiler preprocessed it, wherever it is installed.
"""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Iterator

from .trace import Inclusion

# The headers of ISO C and of POSIX, and those that the C and C++ libraries build on.
_C_HEADERS = """
    assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign
    stdarg stdatomic stdbit stdbool stddef stdint stdio stdlib string tgmath threads time uchar
    wchar wctype aio dirent dlfcn fcntl iconv langinfo libintl nl_types poll pthread sched semaphore
    strings syscall ucontext unistd alloca endian features malloc stdc-predef xlocale newlib reent
    _ansi byteswap cpio err execinfo fmtmsg fnmatch ftw getopt glob grp ifaddrs libgen monetary
    mqueue netdb pwd regex search spawn syslog tar termios ulimit utime utmpx wordexp
"""
_C_FOLDERS = (
    "bits",
    "sys",
    "gnu",
    "asm",
    "asm-generic",
    "linux",
    "machine",
    "arpa",
    "net",
    "netinet",
)
# Without reflection and contracts these are empty, and do not even include other headers.
_EMPTY_FOR_LIBCLANG = ("meta", "contracts")
# A folder that holds all the files of one of these groups is a root of that kind.
_CXX_ROOT = (("cstddef", "type_traits"), ("bits/c++config.h",), ("__config_site",))
_BUILTIN_ROOT = (("stdint-gcc.h",), ("__stddef_max_align_t.h",), ("syslimits.h", "limits.h"))
_C_ROOT = (("stdio.h", "errno.h"), ("sys/types.h", "sys/stat.h"))


def library_headers(includer: Inclusion) -> Iterator[Inclusion]:
    """The system headers that are not the toolchain's own, nor included by one that is."""
    for header in includer.children:
        if not header.is_system:
            yield from library_headers(header)
        elif not belongs_to_toolchain(header.source.path):
            yield header
            yield from library_headers(header)


def lost_includes(header: Inclusion) -> list[str]:
    """What a header of the C++ library includes for the compiler, and would not for libclang."""
    path = header.source.path
    if os.path.basename(path) not in _EMPTY_FOR_LIBCLANG or not belongs_to_toolchain(path):
        return []
    return re.findall(r"(?m)^#\s*include <(\w+)>", header.source.text)


def belongs_to_toolchain(path: str) -> bool:
    root = header = os.path.realpath(path) if os.pardir in path else os.path.normpath(path)
    while root != os.path.dirname(root):
        root = os.path.dirname(root)
        if _is_root(root, _CXX_ROOT) or _is_root(root, _BUILTIN_ROOT):
            return True
        if _is_root(root, _C_ROOT):  # A folder within a root may look like one, as glibc's `bits`.
            first, *rest = header.removeprefix(root).lstrip(os.sep).split(os.sep)
            if first in _C_FOLDERS if rest else first.removesuffix(".h") in _C_HEADERS.split():
                return True
    return False


@functools.cache
def _is_root(folder: str, groups: tuple[tuple[str, ...], ...]) -> bool:
    return any(
        all(os.path.isfile(os.path.join(folder, name)) for name in group) for group in groups
    )
