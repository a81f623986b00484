"""The best candidates of a call, whether it picked one, is ambiguous or picked a deleted one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from clang import cindex
from clang.cindex import Cursor, CursorKind, TranslationUnit

from .facts import Candidate, Pattern
from .library import FUNCTIONS, as_bytes, declaration_text, node_of
from .messages import Kind, instantiated_entity, is_of_kind
from .model import Named, Signature, Type, namespaces
from .printed import without_positions
from .reader import Reader

_PARAMETER = re.compile(r"\b(type|value|template)-parameter-\d+-(\d+)")
# For each kind of error, the kind of the notes that point to the best candidates.
_BEST = {
    Kind.AMBIGUOUS: Kind.VIABLE_CANDIDATE,
    Kind.DELETED_FUNCTION: Kind.DELETED_CANDIDATE,
    Kind.UNUSABLE_CONSTRUCTOR: Kind.PARAMETER,
}


def of_signature(signature: Signature, description: str) -> Candidate:
    """For a call through a pointer."""
    return Candidate(
        signature.parameters, signature.is_variadic, None, None, False, None, description, None
    )


def of_function(reader: Reader, function: Cursor, object_class: Cursor | None) -> Candidate:
    """`function` may be a template. `object_class` is where the search for a member started."""
    template = function
    if function.kind != CursorKind.FUNCTION_TEMPLATE:
        template = function.specialized_template or function
    pattern = (
        pattern_of(reader, template) if template.kind == CursorKind.FUNCTION_TEMPLATE else None
    )
    signature = reader.type(function.type) if not is_dependent(function) else None
    parameters = signature.parameters if isinstance(signature, Signature) else None
    owner, of, qualifiers = reader.scope(function.semantic_parent), None, None
    first = next((c for c in function.get_children() if c.kind == CursorKind.PARM_DECL), None)
    if first is not None and declaration_text(first).startswith("this "):
        of, parameters = (parameters[0], parameters[1:]) if parameters else (None, None)
    elif isinstance(owner, Named) and not function.is_static_method():
        of = _naming_class(reader, object_class, function.spelling) or owner
        reference = ("", " &", " &&")[function.type.get_ref_qualifier().value]
        qualifiers = (" const" if function.is_const_method() else "") + reference
    place = reader.place(function.location)
    return Candidate(
        parameters,
        function.type.is_function_variadic(),
        of,
        qualifiers,
        isinstance(owner, Named),
        pattern,
        without_positions(as_bytes(function.displayname)),
        place.location or place.offset,
    )


def is_dependent(function: Cursor) -> bool:
    holders = (function, function.semantic_parent, function.lexical_parent)
    return any(each is not None and "TEMPLATE" in each.kind.name for each in holders)


def _naming_class(reader: Reader, start: Cursor | None, name: str) -> Type | None:
    """A member that a using-declaration brings in counts as one of the class that has it."""
    if start is None:
        return None
    members = list(start.get_children())
    if start.specialized_template and not any(c.kind.is_declaration() for c in members):
        members = list(start.specialized_template.get_children())
    if named := [c for c in members if c.spelling == name]:
        is_used = any(c.kind not in FUNCTIONS for c in named)
        return reader.type(start.type) if is_used else None
    bases = (base.type.get_canonical().get_declaration() for base in start.type.get_bases())
    return next(filter(None, (_naming_class(reader, base, name) for base in bases)), None)


def pattern_of(reader: Reader, template: Cursor) -> Pattern:
    children = list(template.get_children())
    parameters = [c for c in children if c.kind == CursorKind.PARM_DECL]
    texts = [as_bytes(parameter.type.get_canonical().spelling) for parameter in parameters]
    listed = " ".join(texts)
    packs = {m[2] for text in texts if "..." in text for m in _PARAMETER.finditer(text)}
    kinds = {"type": "class", "value": "auto", "template": "template <class...> class"}
    head = [
        f"{kinds[kind]}{'...' if index in packs else ''} T{index}"
        for kind, index in sorted(set(_PARAMETER.findall(listed)), key=lambda each: int(each[1]))
    ]
    for child in children:
        name = as_bytes(child.spelling)
        is_value = child.kind == CursorKind.TEMPLATE_NON_TYPE_PARAMETER
        if is_value and name and re.search(rf"\b{re.escape(name)}\b", listed):
            head.append(f"auto{'...' if '...' in declaration_text(child) else ''} {name}")
    texts = [_PARAMETER.sub(r"T\2", text) for text in texts]
    is_explicit = bool(parameters) and declaration_text(parameters[0]).startswith("this ")
    concepts = (
        c.spelling
        for child in children
        if child.kind != CursorKind.COMPOUND_STMT
        for c in child.walk_preorder()
        if c.kind == CursorKind.TEMPLATE_REF and c.referenced.kind == CursorKind.CONCEPT_DECL
    )
    clauses = re.findall(r"\brequires\b", declaration_text(template))
    return Pattern(
        ", ".join(head) or "class = void",
        tuple(texts[is_explicit:]),
        texts[0] if is_explicit else None,
        " ".join([*concepts, *clauses]),
        None if clauses else _constrained_head(reader, children, head),
    )


def _constrained_head(reader: Reader, children: Sequence[Cursor], head: list[str]) -> str | None:
    """None unless all parameters are types, and their concepts take no further arguments."""
    parameters = [c for c in children if c.kind == CursorKind.TEMPLATE_TYPE_PARAMETER]
    if len(parameters) != len(head) or not all(each.startswith("class") for each in head):
        return None
    constrained = []
    for parameter, text in zip(parameters, head, strict=True):
        names = (
            c.referenced for c in parameter.get_children() if c.kind == CursorKind.TEMPLATE_REF
        )
        concept = next((each for each in names if each.kind == CursorKind.CONCEPT_DECL), None)
        if concept is not None:
            if "<" in declaration_text(parameter):
                return None
            path = [each.name for each in namespaces(reader.scope(concept.semantic_parent))]
            name = "::".join(["", *filter(None, path), as_bytes(concept.spelling)])
            text = name + text.removeprefix("class")
        constrained.append(text)
    return ", ".join(constrained)


def named_by_errors(
    unit: TranslationUnit,
    errors: Sequence[cindex.Diagnostic],
    object_class: Cursor | None,
    instantiated: Sequence[Cursor],
) -> Iterator[Cursor]:
    """The functions at which overload resolution stopped, in a call that is ill-formed anyway.

    `instantiated` are the latest functions whose bodies clang has instantiated.
    """
    for error in errors:
        notes = list(error.children)
        names = filter(None, (instantiated_entity(note.spelling) for note in notes))
        if inner := list(takewhile(lambda name: "declcall_probe_" not in name, names))[:-1]:
            # A result type had to be deduced, and the body did not compile.
            pattern = r"(?:^|::){}(?:<|$)"
            for function in reversed(instantiated):
                if re.search(pattern.format(re.escape(function.spelling)), inner[-1]):
                    yield function
                    return
        for kind, wanted in _BEST.items():
            if is_of_kind(error.spelling, kind):
                for note in (note for note in notes if is_of_kind(note.spelling, wanted)):
                    if function := _function_at(unit, note.location, object_class):
                        yield function
                return


def _function_at(
    unit: TranslationUnit, location: cindex.SourceLocation, object_class: Cursor | None
) -> Cursor | None:
    """Of a class template's member, the one that the object's class has."""
    found = Cursor.from_location(unit, location)
    while found is not None and found.kind == CursorKind.PARM_DECL:
        found = found.semantic_parent
    if found is None or found.kind not in FUNCTIONS:
        return None
    classes = [] if object_class is None else [object_class.type]
    for of in classes if is_dependent(found) else ():
        classes += [base.type.get_canonical() for base in of.get_bases()]
        for method in of.get_methods():
            if node_of(method.specialized_template or method) == node_of(found):
                return method
    return found
