"""Visits the calls in a library's function bodies, in each instantiation that can be reached.

libclang hides implicit instantiations from a walk of the tree. They are reached through the
expressions that name them, also by way of the standard library.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from clang.cindex import Cursor, CursorKind, TranslationUnit, TypeKind, conf, cursor_visit_callback

K = CursorKind
_MEMBERS = {K.CXX_METHOD, K.CONSTRUCTOR, K.DESTRUCTOR, K.CONVERSION_FUNCTION}
_FUNCTIONS = _MEMBERS | {K.FUNCTION_DECL}
_TEMPLATES = {K.FUNCTION_TEMPLATE, K.CLASS_TEMPLATE, K.CLASS_TEMPLATE_PARTIAL_SPECIALIZATION}
_CLASSES = {K.CLASS_DECL, K.STRUCT_DECL, K.UNION_DECL}
_NAMES = {K.CALL_EXPR, K.DECL_REF_EXPR, K.MEMBER_REF_EXPR}
_NAME_IDS = {kind.value for kind in _NAMES}
_RECURSE = 2  # This is CXChildVisit_Recurse.
_BODIES = {K.COMPOUND_STMT, K.CXX_TRY_STMT}


@dataclass(frozen=True)
class Context:
    """What the enclosing function tells of a call."""

    pattern: bool
    this_class: Cursor | None


@dataclass(frozen=True)
class Call:
    cursor: Cursor
    context: Context
    holds_statements: bool  # It holds a lambda expression or a statement expression.


class Walk:
    def __init__(self, unit: TranslationUnit, is_ours: Callable[[Cursor], bool]) -> None:
        self._is_ours = is_ours
        self._seen: set[Cursor] = set()
        self._pending: list[Cursor] = []
        self._calls: list[Call] = []
        self._declarations(unit.cursor)

    def calls(self) -> Iterator[Call]:
        while self._pending:
            self._function(self._pending.pop())
            yield from self._calls
            self._calls.clear()

    def _declarations(self, scope: Cursor) -> None:
        for child in scope.get_children():
            if child.kind.is_preprocessing() or not self._is_ours(child):
                continue
            if child.kind in _FUNCTIONS or child.kind == K.FUNCTION_TEMPLATE:
                self._reach(child)
            elif child.kind in (K.VAR_DECL, K.FIELD_DECL):
                self._follow_names(child)
            else:
                self._declarations(child)

    def _reach(self, declaration: Cursor) -> None:
        if declaration in self._seen:
            return
        self._seen.add(declaration)
        if declaration.kind in _CLASSES:
            # No expression need name a virtual function or a destructor.
            for method in declaration.type.get_methods():
                if method.kind == K.DESTRUCTOR or method.is_virtual_method():
                    self._reach(method)
            return
        if declaration.kind == K.CONSTRUCTOR:
            self._reach(declaration.semantic_parent)
        definition = declaration.get_definition()
        if definition is not None and definition == declaration:
            self._pending.append(definition)
        elif definition is not None:
            self._reach(definition)

    def _function(self, function: Cursor) -> None:
        if not self._is_ours(function):
            self._follow_names(function)
            return
        context = Context(_is_pattern(function), _this_class(function))
        for child in function.get_children():
            is_initializer = function.kind == K.CONSTRUCTOR and child.kind.is_expression()
            if child.kind in _BODIES or is_initializer:
                self._expression(child, context)

    def _follow_names(self, declaration: Cursor) -> None:
        """No call is recorded here, so libclang can do the recursion, which is much faster."""
        names: list[Cursor] = []

        def visit(node: Cursor, _parent: Cursor, _data: object) -> int:
            if node._kind_id in _NAME_IDS:
                names.append(node)
            return _RECURSE

        conf.lib.clang_visitChildren(declaration, cursor_visit_callback(visit), None)
        for name in names:
            name._tu = declaration.translation_unit
            self._follow(name)

    def _follow(self, name: Cursor) -> None:
        named = name.referenced
        if named is not None and named.kind in _FUNCTIONS:
            self._reach(named)

    def _expression(self, node: Cursor, context: Context) -> bool:
        """Records the calls in the node, and returns whether it holds statements."""
        kind = node.kind
        if kind in _FUNCTIONS:
            self._reach(node)
            return False
        if kind in (K.PARM_DECL, K.FIELD_DECL):
            return False
        if kind in _NAMES:
            self._follow(node)
        holds = kind in (K.LAMBDA_EXPR, K.StmtExpr)
        if kind == K.LAMBDA_EXPR and _is_generic(node):
            context = Context(True, context.this_class)
        for child in node.get_children():
            holds |= self._expression(child, context)
        if kind == K.CALL_EXPR:
            self._calls.append(Call(node, context, holds))
        return holds


def template_of(declaration: Cursor) -> Cursor | None:
    """Returns the template or the member from which the declaration was instantiated."""
    found = conf.lib.clang_getSpecializedCursorTemplate(declaration)
    return Cursor.from_cursor_result(found, declaration)


def is_dependent(call: Cursor) -> bool:
    return bool(call.type.kind == TypeKind.DEPENDENT)


def _is_generic(closure: Cursor) -> bool:
    return any(
        child.kind in (K.TEMPLATE_TYPE_PARAMETER, K.TEMPLATE_NON_TYPE_PARAMETER)
        or (child.kind == K.PARM_DECL and "auto" in child.type.spelling.replace("&", " ").split())
        for child in closure.get_children()
    )


def _scopes(declaration: Cursor | None) -> Iterator[Cursor]:
    while declaration is not None and declaration.kind != K.TRANSLATION_UNIT:
        yield declaration
        declaration = declaration.semantic_parent


def _is_pattern(function: Cursor) -> bool:
    scopes = [*_scopes(function), *_scopes(function.lexical_parent)]
    return any(scope.kind in _TEMPLATES for scope in scopes)


def _this_class(function: Cursor) -> Cursor | None:
    """In a lambda expression, `this` is that of the enclosing member function."""
    classes = (scope for scope in _scopes(function) if scope.kind in _CLASSES)
    return next((each for each in classes if not each.spelling.startswith("(lambda")), None)
