"""What an operand calls, by [expr.declcall], and what a lowered expression denotes."""

from __future__ import annotations

import re

from clang.cindex import BinaryOperator, Cursor, CursorKind, StorageClass, TypeKind

from .findings import Direct, Indirect, NoCall, Reference, Surroundings, Target, Why
from .library import (
    CLASSES,
    FUNCTIONS,
    as_bytes,
    has_global_storage,
    initializer,
    is_dynamic_call,
    is_half_built,
    node_of,
)
from .model import Named, Namespace, Pointer, Signature, plain
from .reader import Reader
from .redirections import holder_call, holder_of

_NAMES = (CursorKind.DECL_REF_EXPR, CursorKind.MEMBER_REF_EXPR)
_WRAPPERS = (CursorKind.PAREN_EXPR, CursorKind.UNEXPOSED_EXPR)
_TEMPLATE_PARAMETERS = (
    CursorKind.TEMPLATE_TYPE_PARAMETER,
    CursorKind.TEMPLATE_NON_TYPE_PARAMETER,
    CursorKind.TEMPLATE_TEMPLATE_PARAMETER,
)
_BUILT_IN = re.compile(r"__(builtin|sync|atomic|c11_atomic)_")
_NOT_CALLS: dict[CursorKind, Why] = {
    CursorKind.CXX_NEW_EXPR: "new",
    CursorKind.CXX_DELETE_EXPR: "delete",
    CursorKind.BINARY_OPERATOR: "built-in operator",
    CursorKind.UNARY_OPERATOR: "built-in operator",
    CursorKind.COMPOUND_ASSIGNMENT_OPERATOR: "built-in operator",
    CursorKind.CONDITIONAL_OPERATOR: "built-in operator",
    CursorKind.ARRAY_SUBSCRIPT_EXPR: "built-in operator",
    CursorKind.CSTYLE_CAST_EXPR: "cast",
    CursorKind.CXX_STATIC_CAST_EXPR: "cast",
    CursorKind.CXX_FUNCTIONAL_CAST_EXPR: "cast",
}


def unwrapped(expression: Cursor) -> Cursor:
    """Without parentheses, and without the nodes that clang adds around an expression."""
    while expression.kind in _WRAPPERS and not _is_rewritten(expression):
        children = list(expression.get_children())
        if len(children) != 1 or not children[0].kind.is_expression():
            break
        expression = children[0]
    return expression


def _past_generated(reader: Reader, operand: Cursor) -> Cursor:
    """The call that another feature's lowering comes to, past its commas and its adapters."""
    call = unwrapped(operand)
    if call.binary_operator == BinaryOperator.Comma and reader.place(call.location).is_generated:
        return _past_generated(reader, list(call.get_children())[-1])
    function = function_called(call)
    if function is None or not reader.place(function.location).is_generated:
        return call
    results = (c for c in function.get_children() if c.kind.is_expression())
    inner = next((c for c in results if c.kind != CursorKind.CONCEPT_SPECIALIZATION_EXPR), None)
    return call if inner is None else _past_generated(reader, inner)


def _is_rewritten(expression: Cursor) -> bool:
    is_unexposed = expression.kind == CursorKind.UNEXPOSED_EXPR
    return bool(is_unexposed and expression.binary_operator != BinaryOperator.Invalid)


def callee_of(call: Cursor) -> tuple[Cursor, bool] | None:
    """The expression that is called, and whether operator syntax implies it."""
    children = list(call.get_children())
    if call.kind != CursorKind.CALL_EXPR or not children:
        return None
    first = next(call.get_arguments(), None)
    if first is not None and len(children) > 1 and node_of(first) == node_of(children[0]):
        return children[1], True
    return children[0], False


def function_named(expression: Cursor) -> Cursor | None:
    name = unwrapped(expression)
    found = name.referenced if name.kind in _NAMES else None
    return found if found is not None and found.kind in FUNCTIONS else None


def function_called(operand: Cursor) -> Cursor | None:
    callee = callee_of(unwrapped(operand))
    return function_named(callee[0]) if callee else None


def classify(reader: Reader, operand: Cursor) -> tuple[Target, Cursor | None]:
    """The target, and the function if there is one; for a redirection, the holder of its target."""
    call = _past_generated(reader, operand)
    if call.kind != CursorKind.CALL_EXPR:
        return _no_call(call), None
    referenced, found = call.referenced, callee_of(call)
    if found is None or (referenced is not None and referenced.kind == CursorKind.CONSTRUCTOR):
        return NoCall("constructor"), None
    callee, is_operator = found
    function = function_named(callee)
    if function is None:
        return _indirect(reader, callee), None
    if function.kind == CursorKind.DESTRUCTOR:
        return NoCall("destructor"), None
    if _BUILT_IN.match(function.spelling):
        return NoCall("built-in function", as_bytes(function.spelling)), None
    model, name = reader.function(function), unwrapped(callee)
    is_access = name.kind == CursorKind.MEMBER_REF_EXPR
    is_devirtualized = is_access and bool(model.symbol) and not is_dynamic_call(name)
    holder = next((call if is_operator else name).get_children(), None)
    object_class = None
    if isinstance(model.scope, Named) and holder is not None and holder.kind.is_expression():
        of = plain(reader.type(unwrapped(holder).type))
        of = plain(of.inner) if isinstance(of, Pointer) else of
        object_class = of if isinstance(of, Named) else None
    if model.redirection and (holder_function := holder_call(function)):
        function = holder_of(holder_function)[0]
    is_as_written = node_of(call) == node_of(unwrapped(operand))
    is_as_written &= not reader.place(name.location).is_generated
    passes_bit_field = any(map(_is_bit_field, call.get_arguments()))
    target = Direct(
        model, is_devirtualized, not is_operator, object_class, is_as_written, passes_bit_field
    )
    return target, function


def _is_bit_field(argument: Cursor) -> bool:
    member = unwrapped(argument)
    field = member.referenced if member.kind == CursorKind.MEMBER_REF_EXPR else None
    return field is not None and bool(field.is_bitfield())


def mentions_template_parameter(pattern: Cursor) -> bool:
    """Whether anything in an expression of a template may differ between its instantiations."""
    for node in pattern.walk_preorder():
        is_name = node.kind in _NAMES or node.kind.is_reference()
        if (
            node.type.kind == TypeKind.DEPENDENT
            or "-parameter-" in node.type.get_canonical().spelling
        ):
            return True
        found = node.referenced if is_name else None
        while found is not None and found.kind != CursorKind.PARM_DECL:
            if found.kind in _TEMPLATE_PARAMETERS:
                return True
            found = found.semantic_parent
            if found is not None and "TEMPLATE" in found.kind.name:
                return True
    return False


def _no_call(expression: Cursor) -> NoCall:
    kind = expression.kind
    if _is_rewritten(expression):
        return NoCall("rewritten")
    if kind == CursorKind.CXX_FUNCTIONAL_CAST_EXPR:
        is_class = expression.type.get_canonical().kind == TypeKind.RECORD
        return NoCall("constructor" if is_class else "cast")
    if function_named(expression):
        return NoCall("function name")
    return NoCall(_NOT_CALLS.get(kind, "other"))


def _indirect(reader: Reader, callee: Cursor) -> Target:
    inner = unwrapped(callee)
    of = plain(reader.type(callee.type))
    of = Pointer(of) if isinstance(of, Signature) else of
    if isinstance(of, Pointer):
        source = inner.referenced if inner.kind == CursorKind.CALL_EXPR else None
        is_surrogate = source is not None and source.kind == CursorKind.CONVERSION_FUNCTION
        return Indirect(of, "surrogate" if is_surrogate else "pointer")
    if inner.kind == CursorKind.BINARY_OPERATOR:
        return Indirect(plain(reader.type(list(inner.get_children())[1].type)), "member pointer")
    return NoCall("destructor")


def function_denoted(reader: Reader, expression: Cursor) -> Cursor | None:
    """The user's function that a lowered expression comes to, through any generated code."""
    expression = unwrapped(expression)
    if expression.kind not in _NAMES:
        children = list(expression.get_children())
        return function_denoted(reader, children[-1]) if children else None
    found = expression.referenced
    if found is None:
        return None
    if found.kind == CursorKind.VAR_DECL:
        if found.semantic_parent.spelling == "target" and reader.place(found.location).is_generated:
            return found.semantic_parent
        value = initializer(found)
        return function_denoted(reader, value) if value else None
    if found.kind not in FUNCTIONS:
        return None
    if not reader.place(found.location).is_generated:
        return found
    definition = found.get_definition()
    if definition is None:
        return found
    reached = []
    for statement in list(definition.get_children())[-1].get_children():
        value = next(statement.get_children()) if statement.kind == CursorKind.RETURN_STMT else None
        called = None if value is None else function_called(value)
        reached.append(called or function_denoted(reader, value or statement))
    nodes = {None if each is None else node_of(each.canonical) for each in reached}
    return reached[0] if len(nodes) == 1 else None


def surroundings_of(reader: Reader, closure: Cursor, operand: Cursor, wanted: bool) -> Surroundings:
    """Looks through the operand only if its names are `wanted`, or a lambda may capture them."""
    classes, lambdas, function = [], [], None
    # The call operator of a lambda starts after its init-captures, and after its parameters.
    bodies: dict[int, int] = {}
    parent = closure.lexical_parent
    while parent is not None and (parent.kind in CLASSES or parent.kind in FUNCTIONS):
        if parent.kind in FUNCTIONS:
            function = None if is_half_built(parent) else parent
        elif isinstance(scope := reader.scope(parent), Named) and not scope.is_closure:
            classes.append(scope)
        elif isinstance(scope, Named) and scope.offset is not None and function is not None:
            lambdas.append((scope.offset, bool(function.is_const_method())))
            bodies[scope.offset] = reader.place(function.extent.start).offset or 0
        owner = parent.semantic_parent
        parent = owner if owner is not None and owner.kind in CLASSES else parent.lexical_parent
    references = {}
    for node in operand.walk_preorder() if wanted or lambdas else ():
        found = node.referenced if node.kind in _NAMES else None
        place = reader.place(node.location) if found is not None else None
        if found is None or place is None or place.offset is None or place.is_generated:
            continue
        home = found.semantic_parent
        is_member = home is not None and home.kind in CLASSES
        declared = reader.place(found.location).offset or 0 if _is_automatic(found) else None
        is_parameter = found.kind == CursorKind.PARM_DECL
        crossed = tuple(
            (at, is_const)
            for at, is_const in lambdas
            if declared is not None and declared < (at if is_parameter else max(at, bodies[at]))
        )
        is_const = found.type.get_canonical().is_const_qualified()
        references[place.offset] = Reference(found.kind in FUNCTIONS, is_member, is_const, crossed)
    around = closure.lexical_parent
    if around is None or around.kind not in FUNCTIONS:
        return Surroundings(tuple(classes), references)
    return Surroundings(tuple(classes), references, function_name=_name_of(around))


def _name_of(function: Cursor) -> str:
    name = as_bytes(function.spelling)
    return name if name.startswith("operator") else name.partition("<")[0]


def place_of(reader: Reader, closure: Cursor) -> tuple[Namespace, bool]:
    """The innermost namespace around a lambda as it was written, and whether a function is."""
    parent, is_in_function = closure.semantic_parent, False
    while parent is not None and parent.kind != CursorKind.NAMESPACE:
        is_in_function |= parent.kind in FUNCTIONS
        parent = parent.semantic_parent
    namespace = reader.scope(parent)
    assert isinstance(namespace, Namespace)
    return namespace, is_in_function


def _is_automatic(variable: Cursor) -> bool:
    home = variable.semantic_parent
    if variable.kind == CursorKind.UNEXPOSED_DECL and home is not None and home.kind in FUNCTIONS:
        # A structured binding has the storage of the declaration whose child it is.
        whole = (c for c in home.walk_preorder() if c.kind == CursorKind.UNEXPOSED_DECL)
        return not any(has_global_storage(c) for c in whole if variable in c.get_children())
    return (
        variable.kind in (CursorKind.VAR_DECL, CursorKind.PARM_DECL)
        and home is not None
        and home.kind in FUNCTIONS
        and variable.storage_class in (StorageClass.NONE, StorageClass.AUTO)
    )
