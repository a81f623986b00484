"""libclang, and what its Python bindings lack."""

from __future__ import annotations

import ctypes
import functools
import os
from typing import Any

from clang import cindex
from clang.cindex import Cursor, CursorKind, PrintingPolicy, PrintingPolicyProperty, TypeKind

from ..base.errors import SetupError
from ..toolchain.extended_floats import with_real_names

FUNCTIONS = frozenset(
    {
        CursorKind.FUNCTION_DECL,
        CursorKind.CXX_METHOD,
        CursorKind.CONVERSION_FUNCTION,
        CursorKind.CONSTRUCTOR,
        CursorKind.DESTRUCTOR,
        CursorKind.FUNCTION_TEMPLATE,
    }
)
CLASSES = frozenset(
    {
        CursorKind.STRUCT_DECL,
        CursorKind.CLASS_DECL,
        CursorKind.UNION_DECL,
        CursorKind.CLASS_TEMPLATE,
        CursorKind.CLASS_TEMPLATE_PARTIAL_SPECIALIZATION,
    }
)
_TEMPLATE_PARAMETERS = range(
    CursorKind.TEMPLATE_TYPE_PARAMETER.value, CursorKind.TEMPLATE_TEMPLATE_PARAMETER.value + 1
)
_NULL_CURSOR = CursorKind.INVALID_FILE.value
_EXTRA = {
    "clang_Cursor_isDynamicCall": ctypes.c_int,
    "clang_Cursor_isInlineNamespace": ctypes.c_uint,
    "clang_Cursor_getVarDeclInitializer": Cursor,
    "clang_Cursor_hasVarDeclGlobalStorage": ctypes.c_int,
    "clang_getTemplateCursorKind": ctypes.c_uint,
}


@functools.cache
def library() -> Any:
    # Otherwise it parses on a thread of its own, whose stack has a fixed size.
    os.putenv("LIBCLANG_NOTHREADS", "1")
    try:
        lib = cindex.conf.lib
    except cindex.LibclangError as error:
        raise SetupError(f"cannot load libclang; reinstall libclang-ng: {error}") from None
    # The bindings ask this before each use of a cursor, and would call into the library for it.
    Cursor.is_null = lambda self: self._kind_id == _NULL_CURSOR and not self.data[0]
    # They also construct an enumerator each time that a kind is asked for.
    cursor_kinds, type_kinds = functools.cache(CursorKind), functools.cache(TypeKind)
    Cursor.kind = property(lambda self: cursor_kinds(self._kind_id))
    cindex.Type.kind = property(lambda self: type_kinds(self._kind_id))
    for name, result in _EXTRA.items():
        getattr(lib, name).argtypes = [Cursor]
        getattr(lib, name).restype = result
    return lib


def use_library(path: str) -> None:
    """Takes another build of libclang for the rest of the process."""
    if not cindex.Config.loaded:
        cindex.Config.set_library_file(path)
    if library()._name != path:
        raise SetupError(
            "a file that imports a module needs the libclang of the installed Clang, and this "
            "process has loaded another: lower the file in a process of its own"
        )


def is_dynamic_call(cursor: Cursor) -> bool:
    return bool(library().clang_Cursor_isDynamicCall(cursor))


def is_inline_namespace(cursor: Cursor) -> bool:
    return bool(library().clang_Cursor_isInlineNamespace(cursor))


def has_global_storage(variable: Cursor) -> bool:
    return bool(library().clang_Cursor_hasVarDeclGlobalStorage(variable) == 1)


def initializer(variable: Cursor) -> Cursor | None:
    return Cursor.from_result(library().clang_Cursor_getVarDeclInitializer(variable), variable)


def template_kind(template: Cursor) -> CursorKind:
    return CursorKind.from_id(library().clang_getTemplateCursorKind(template))


def is_final(declaration: Cursor) -> bool:
    """Attributes are the first children, so the members of a class are not walked."""
    found = []

    def visit(child: Cursor, *_: object) -> int:
        found.append(child._kind_id)
        return int(child.kind.is_attribute() or child._kind_id in _TEMPLATE_PARAMETERS)

    if library().clang_Cursor_hasAttrs(declaration) or "TEMPLATE" in declaration.kind.name:
        library().clang_visitChildren(declaration, cindex.cursor_visit_callback(visit), None)
    return CursorKind.CXX_FINAL_ATTR.value in found


def template_parameters(template: Cursor) -> list[Cursor]:
    return [each for each in template.get_children() if each._kind_id in _TEMPLATE_PARAMETERS]


def is_half_built(function: Cursor) -> bool:
    """A lambda whose signature failed has no type, and libclang crashes if asked about it."""
    return bool(function.type.kind == TypeKind.INVALID)


def call_operator(closure: cindex.Type) -> Cursor:
    return next(method for method in closure.get_methods() if method.spelling == "operator()")


def overloads_of(name: Cursor) -> list[Cursor]:
    """The declarations that an unresolved name, or a using-declaration, finds."""
    cursors = (name, *name.get_children())
    found = next((c for c in cursors if c.kind == CursorKind.OVERLOADED_DECL_REF), None)
    count = 0 if found is None else library().clang_getNumOverloadedDecls(found)
    each = (library().clang_getOverloadedDecl(found, index) for index in range(count))
    return [Cursor.from_result(one, name) for one in each]


def as_plain_function(cursor: Cursor) -> Cursor:
    """libclang gives template arguments for a cursor of this kind, but not for a method's."""
    forged = Cursor.from_buffer_copy(cursor)
    forged._kind_id = CursorKind.FUNCTION_DECL.value
    forged._tu = cursor._tu
    return forged


def node_of(cursor: Cursor) -> int:
    """The address of the declaration or expression: its identity within one parse."""
    return int(cursor.data[1 if cursor._kind_id in range(100, 400) else 0] or 0)


def declaration_text(cursor: Cursor) -> str:
    """A declaration as clang prints it, without a body or default arguments."""
    policy = PrintingPolicy.create(cursor)
    policy.set_property(PrintingPolicyProperty.TerseOutput, 1)
    policy.set_property(PrintingPolicyProperty.SuppressInitializers, 1)
    return as_bytes(cursor.pretty_printed(policy))


def as_bytes(text: str) -> str:
    """From what the bindings return to the package's Latin-1 text, in the compiler's words."""
    text = with_real_names(text)
    return text if text.isascii() else text.encode().decode("latin-1")


def included_files(unit: cindex.TranslationUnit) -> list[str]:
    files: list[object] = []
    visitor = cindex.translation_unit_includes_callback(lambda file, *_: files.append(file))
    library().clang_getInclusions(unit, visitor, None)
    names = dict.fromkeys(cindex.File(file).name for file in files)
    return [name for name in names if os.path.exists(name)]


def diagnostics(unit: cindex.TranslationUnit) -> list[cindex.Diagnostic]:
    """The bindings ask the unit for each in turn, and it builds the whole set anew each time."""
    lib = library()
    lib.clang_getDiagnosticSetFromTU.argtypes = [cindex.TranslationUnit]
    lib.clang_getDiagnosticSetFromTU.restype = cindex.c_object_p
    found = lib.clang_getDiagnosticSetFromTU(unit)
    count = lib.clang_getNumDiagnosticsInSet(found)
    return [cindex.Diagnostic(lib.clang_getDiagnosticInSet(found, i)) for i in range(count)]
