"""Has libclang parse the C++ standard library as one module, with a submodule for each header.

With local visibility, an `#include` of such a header shows just what the header's text would.
"""

from __future__ import annotations

import glob
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from clang import cindex

from ..base.paths import from_path
from ..syntax.lexer import string_literal
from ..syntax.make_rules import files_in
from ..toolchain.dialect import for_front_end
from ..toolchain.header_search import HeaderSearch
from .library import diagnostics, included_files
from .parsing import parse

_IMPORTER = "/declcall-import.cpp"
_SKIPS_BODIES = cindex.TranslationUnit.PARSE_SKIP_FUNCTION_BODIES
_NAME = "declcall_standard_library"
# Internal headers that many public ones include. Each of those would otherwise have a copy, and a
# pass would merge the copies. In libstdc++ 11 to 16, these mean the same when they are read alone.
LIBSTDCXX_PARTS = """
    bits/alloc_traits.h bits/allocator.h bits/atomic_base.h bits/char_traits.h bits/chrono.h
    bits/codecvt.h bits/cpp_type_traits.h bits/enable_special_members.h bits/functexcept.h
    bits/functional_hash.h bits/gthr.h bits/invoke.h bits/ios_base.h bits/iterator_concepts.h
    bits/locale_classes.h bits/locale_facets.h bits/localefwd.h bits/move.h bits/node_handle.h
    bits/parse_numbers.h bits/ptr_traits.h bits/range_access.h bits/ranges_cmp.h bits/refwrap.h
    bits/shared_ptr.h bits/std_function.h bits/std_mutex.h bits/stl_algobase.h bits/stl_construct.h
    bits/stl_function.h bits/stl_iterator.h bits/stl_iterator_base_types.h bits/stl_pair.h
    bits/stl_tempbuf.h bits/stl_tree.h bits/stl_uninitialized.h bits/uniform_int_dist.h
    bits/unique_ptr.h bits/uses_allocator.h bits/utility.h ext/alloc_traits.h ext/numeric_traits.h
    ext/type_traits.h
    """.split()  # noqa: SIM905


class Built(NamedTuple):
    """The files of a module, their identifiers, and the names that it declares at global scope."""

    sources: list[str]
    words: set[str]
    global_names: set[str]


def build(
    arguments: Sequence[str], search: HeaderSearch, names: Iterable[str], bodies: bool, path: str
) -> Built | None:
    """Writes the module of the named headers to `path`. None if one has an error."""
    headers = _found(search, names)
    if parts := _found(search, LIBSTDCXX_PARTS):  # In another release, one may not stand alone.
        built = _build(arguments, [*headers, *parts], bodies, path)
        return built or _build(arguments, headers, bodies, path)
    return _build(arguments, [*headers, *_parts_of_libcxx(arguments, headers)], bodies, path)


def _found(search: HeaderSearch, names: Iterable[str]) -> list[str]:
    """As a search finds them, which may be in a folder of ours."""
    return [path for name in sorted(names) for path in search.find(f"<{name}>", "")[:1]]


def _build(
    arguments: Sequence[str], headers: Sequence[str], bodies: bool, path: str
) -> Built | None:
    with tempfile.TemporaryDirectory(prefix="declcall-lower-") as folder:
        module_map, depfile = (os.path.join(folder, name) for name in ("module.map", "files.d"))
        with open(module_map, "w", encoding="latin-1") as file:
            file.write(_module_map(headers))
        # libclang writes a module only as a side effect of importing it.
        options = [
            *(f"-fmodule-map-file={module_map}", f"-fmodules-cache-path={folder}"),
            *for_front_end("-fno-modules-global-index", "-sys-header-deps", "-MT", "module"),
            *for_front_end("-dependency-file", depfile),
        ]
        text = f"#pragma clang module import {_NAME}.header0\n".encode()
        unit = parse(
            cindex.Index.create(),
            _IMPORTER,
            text,
            [*arguments, *options],
            0 if bodies else _SKIPS_BODIES,
        )
        has_failed = any(each.severity >= cindex.Diagnostic.Error for each in diagnostics(unit))
        made = glob.glob(os.path.join(glob.escape(folder), "*", f"{_NAME}-*.pcm"))
        if has_failed or len(made) != 1:
            return None
        global_names = set(_names_in(unit.cursor))
        shutil.move(made[0], path)
        with open(depfile, "rb") as rules:
            files = files_in(os.fsdecode(rules.read()))
    sources = [name for name in files if os.path.isabs(name) and os.path.isfile(name)]
    return Built(sources, _words_in(sources), global_names)


def _parts_of_libcxx(arguments: Sequence[str], headers: Sequence[str]) -> list[str]:
    """The small headers of libc++ stand alone, and Clang cannot merge two copies of some."""
    root = os.path.dirname(headers[0])
    if not os.path.isfile(os.path.join(root, "__config")):
        return []
    includes = "".join(f"#include <{os.path.basename(path)}>\n" for path in headers)
    text = f"void skipped() {{\n{includes}}}\n".encode()  # So they are only preprocessed.
    as_text = [*arguments, "-fno-modules"]
    unit = parse(cindex.Index.create(True), _IMPORTER, text, as_text, _SKIPS_BODIES)
    part = re.compile(rf"{re.escape(root)}/__\w+/.*\.h")
    return list(filter(part.fullmatch, included_files(unit)))


def _names_in(scope: cindex.Cursor) -> Iterator[str]:
    for child in scope.get_children():
        if child.kind == cindex.CursorKind.LINKAGE_SPEC:
            yield from _names_in(child)
        elif child.kind != cindex.CursorKind.NAMESPACE and child.spelling.isidentifier():
            yield child.spelling


def _words_in(paths: Sequence[str]) -> set[str]:
    """The identifiers of the files, in all branches, outside of comments and literals."""
    skipped = re.compile(rb'//[^\n]*|/\*.*?\*/|"[^"\n]*"|include\s*<[^>\n]*>', re.DOTALL)
    gaps = bytes(c if (chr(c).isalnum() and c < 128) or chr(c) in "_$" else 32 for c in range(256))
    found: set[bytes] = set()
    for path in paths:
        with open(path, "rb") as file:
            found.update(skipped.sub(b" ", file.read()).translate(gaps).split())
    return {word.decode() for word in found}


def _module_map(headers: Sequence[str]) -> str:
    submodules = "".join(
        f"  module header{number} {{ header {string_literal(from_path(path))} export * }}\n"
        for number, path in enumerate(headers)
    )
    return f"module {_NAME} [system] {{\n{submodules}}}\n"
