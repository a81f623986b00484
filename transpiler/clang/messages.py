"""The only reader of the text of Clang's diagnostics, whose identifiers libclang does not give.

A message quotes the user's names and types, and may end in the user's own words, as that of a
static assertion does. So each pattern starts at the start of the message and spells out Clang's
own words, which no name can imitate, since a name has no blank and no quotation mark.
"""

from __future__ import annotations

import re
from enum import Enum

_ACCESS = "(?:private|protected)"
_DIGEST = "[0-9a-f]{12}"
_GENERATED_NAME = re.compile(
    r"\bdeclcall_probe_|/declcall-probe\."
    r"|\bdeclcall_(?:lowered|thunks|sets|direct|box|value|holder|none)\b"
    rf"|\bdeclcall_[a-z]+_{_DIGEST}"
)
_INSTANTIATED = re.compile(r"in instantiation of [a-z ]+ '(.*)' requested here")
_UNCAPTURED = re.compile(
    r"(?:candidate template ignored: substitution failure.*: )?"
    r"variable '(\w+)' cannot be implicitly captured in a lambda with no capture-default "
)


class Kind(Enum):
    """What a message says. One message can be of several kinds."""

    # Errors of syntax and of lookup.
    EXPECTED = "expected "
    UNDECLARED = "use of undeclared "
    NO_MEMBER = "no member named |member reference "
    MISSPELT = "use of undeclared |unknown type name |no (?:member|type|template|namespace) named "
    NOT_IN_LIBRARY = "no (?:member|type|template|namespace) named '.*' in (?:namespace )?'std\\b"
    NO_PACK = "pack expansion does not contain any unexpanded "
    NO_TEMPLATE = "no template named "
    CONSTRUCTOR_NAME = "(?:ISO C.. specifies that )?qualified reference to '.*' is a constructor "
    NEEDS_AN_OBJECT = (
        "(?:call to|reference to|invalid use of|use of) non-static "
        "|invalid use of 'this' outside of a non-static "
    )
    NEEDS_A_QUALIFIER = (
        "must explicitly qualify name of member function "
        "|cannot create a non-constant pointer to member function"
    )
    UNRESOLVED_OVERLOAD = (
        "(?:reference to|address of|reinterpret_cast cannot resolve) overloaded function "
        "|template argument is the type of an unresolved overloaded function"
        "|[a-z][a-z ]* '<overloaded function type>'"
    )
    NO_OVERLOAD_OF_TYPE = (
        "address of overloaded function '.*' (?:cannot be static_cast to|does not match required) "
    )
    UNEVALUATED_LAMBDA = "lambda expression in an unevaluated operand"
    CAPTURE_DEFAULT = (
        "non-local lambda expression cannot have a capture-default"
        "|variable '.*' cannot be implicitly captured in a lambda with no capture-default "
    )

    # Errors of overload resolution, and of the call that follows it.
    NO_MATCH = "no matching "
    AMBIGUOUS = (
        "ambiguous |(?:call to|use of overloaded|reference|conversion|lookup of|address of) "
        ".* is ambiguous"
    )
    DELETED_FUNCTION = (
        "call to deleted (?:member )?function |overload resolution selected deleted operator "
        "|attempt to use a deleted function|conversion function .* invokes a deleted function"
    )
    UNUSABLE_CONSTRUCTOR = (
        "call to (?:implicitly-)?deleted (?:\\w+ )?constructor of |call to constructor of "
        f"|calling a {_ACCESS} constructor |no matching constructor for "
        "|copying parameter of type .* invokes deleted constructor"
    )
    INACCESSIBLE = (
        f"(?:friend function )?'.*' is a {_ACCESS} member of '"
        f"|cannot cast (?:'.*' to its )?{_ACCESS} base class '"
    )
    INACCESSIBLE_SPECIAL_MEMBER = (
        f"calling a {_ACCESS} (?:con|de)structor |temporary of type '.*' has {_ACCESS} destructor"
    )
    CALL_OF_AN_OBJECT = "(?:no matching function for |incomplete type in )?call to object of type "
    USED_BEFORE_DEFINED = "(?:immediate )?function '.*' .*used before it is defined"
    NOT_BOOL = "return type '.*' of selected 'operator==' function for rewritten "
    NO_MANGLING = "cannot (?:yet )?mangle "

    # Errors in declarations.
    REDECLARATION = "out-of-line |conflicting types for |redefinition of "
    LATE_SPECIALIZATION = "(?:explicit|partial) specialization of '.*' after instantiation"
    CONSTEXPR_WITH_VIRTUAL_BASE = "constexpr member function not allowed in "
    OVERRIDES_NOTHING = "'.*' marked 'override' but does not override "
    ABSTRACT_CLASS = (
        "[a-z]+ type '.*' is an abstract class|[a-z][-a-z ]* of abstract (?:class )?type '"
    )
    STATIC_ASSERTION = "static assertion failed"

    # Notes that lead from an error to the code that caused the instantiation.
    CONTEXT = "(?:in|while|during) "
    INSTANTIATION = "in instantiation of "
    FUNCTION_INSTANTIATION = "in instantiation of function template specialization "
    REQUEST = "(?:in|while) .* requested here$"
    SUBSTITUTION = "while substituting (?:explicitly-specified|deduced) template arguments "

    # Other notes.
    PREVIOUS_DECLARATION = "previous declaration is here"
    VIABLE_CANDIDATE = "candidate function(?! (?:template )?not viable)|conversion candidate"
    DELETED_CANDIDATE = (
        "candidate function .*has been (?:ex|im)plicitly (?:made unavailable|deleted)"
        "|'.*' has been explicitly marked deleted here"
    )
    PARAMETER = "passing argument to parameter"
    NOT_DEDUCED = "candidate template ignored: couldn't infer |candidate .* no overload of '"
    OVERLOADED_ARGUMENT = ".*template parameter .*<overloaded function"
    PURE_VIRTUAL = "unimplemented pure virtual method "

    # The warnings through which the probe reports.
    FIRST_USE = "'declcall_probe_mark' (?:is deprecated|has been explicitly marked deprecated)"
    TRIAL_BEGINS = "'declcall_probe_begin' is deprecated"
    TRIAL_ENDS = "'declcall_probe_end' is deprecated"

    # Errors in what the features generate.
    NO_ANSWER = "[a-z][a-z ]*(?:'value' in )?'(?:::)?declcall_lowered::answer<"
    OBSERVED_MOVE = "constraints not satisfied for alias template 'unobserved' "
    CIRCULAR_ANSWER = "function 'declcall_probe_answered_.*used before it is defined"
    NO_TARGET = "[a-z][a-z ]* '(?:as_target|declcall_value)'"


def is_of_kind(message: str, *kinds: Kind) -> bool:
    return any(re.match(kind.value, message) for kind in kinds)


def names_generated_code(message: str) -> bool:
    return _GENERATED_NAME.search(message) is not None


def instantiated_entity(message: str) -> str | None:
    """The specialization that a note says was being instantiated."""
    match = _INSTANTIATED.fullmatch(message)
    return match[1] if match else None


def uncaptured_variable(message: str) -> str | None:
    """The variable that a lambda cannot capture, by an error or by a substitution failure."""
    match = _UNCAPTURED.match(message)
    return match[1] if match else None


def names_in_template_arguments(message: str) -> list[str]:
    """The names among the template arguments of what a note says was being instantiated."""
    return re.findall(r"[A-Za-z_]\w*", (instantiated_entity(message) or "").partition("<")[2])


def is_about_answer(message: str, site: int, printed_key: str) -> bool:
    """Whether the error says that the answer of a site has no value for that key."""
    head, _, key = _without_qualifiers(message).partition(",")
    is_of_site = is_of_kind(message, Kind.NO_ANSWER) and f"<{site}" in head
    return is_of_site and key == _without_qualifiers(f"{printed_key}>'")


def names_specialization(entity: str, described: str) -> bool:
    """Whether Clang's name of a function is that of one that `describe` has spelled."""
    name = re.sub(r"(?<=\d)[UL]+\b", "", _without_qualifiers(entity.rpartition(">::")[2]))
    return name in re.sub(r"(?<=\d)[UL]+\b", "", _without_qualifiers(described))


def _without_qualifiers(printed: str) -> str:
    """Clang prints a key as it was last written, with or without qualifiers."""
    return re.sub(r"(\w*::)+|\s", "", printed)
