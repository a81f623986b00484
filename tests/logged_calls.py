"""Generates calls that use the extensions, each beside the call that one would write by hand.

A call is one expression with one or more instances. Each instance has a namespace with a class `S`,
callees of its own kinds, and two functions: `extended` reaches the expression, and `written` is the
oracle, which is no template. logged_calls.hpp has the types that log.

The object has the tag 1. The callees of a chain have 10, 20 and 30; their arguments come next.
"""

from collections import Counter
from dataclasses import dataclass, field

UNIFIED, REPLACEMENT, SETS = "unified-call", "replacement-functions", "overload-sets"
EXTENSIONS = (UNIFIED, REPLACEMENT, SETS)

FROM_RVALUE = ("Value", "const Value&", "Value&&")
# Each kind of argument has its text, the parameters that can take it, and its weight.
ARGUMENTS = {
    "lvalue": ("lvalue<Value>(@)", ("Value", "const Value&", "Value&"), 3),
    "constant": ("constant<Value>(@)", ("Value", "const Value&"), 1),
    "xvalue": ("xvalue<Value>(@)", FROM_RVALUE, 3),
    "prvalue": ("prvalue<Value>(@)", FROM_RVALUE, 4),
    "converting": ("prvalue<Source>(@)", (*FROM_RVALUE, "double", "const double&"), 4),
    "fraction": ("fraction(@)", ("double", "const double&", "int"), 4),
    "pinned": ("prvalue<Pinned>(@)", ("Pinned", "const Pinned&"), 1),
    "braced": ('{evaluate(@), "construct"}', ("Value", "const Value&"), 1),
    "lambda": (
        "[v = prvalue<Value>(@)]() -> const Value& { return v; }",
        ("const Callback&", "F", "const F&"),
        2,
    ),
}
DEFAULTS = (
    ("Location", "Location::current()"),
    ("Location", "Location::current()"),
    ("Value", "prvalue<Value>(@)"),
    ("const Value&", "prvalue<Value>(@)"),
    ("const Value&", "prvalue<Source>(@)"),
    ("const double&", "fraction(@)"),
)
OBJECTS = {
    "lvalue": ("S&", "const S&"),
    "constant": ("const S&",),
    "xvalue": ("S&&", "const S&"),
    "prvalue": ("S&&", "const S&"),
}
QUALIFIERS = {"S&": "&", "const S&": "const&", "S&&": "&&"}
RESULT_CATEGORIES = {"S": "prvalue", "S&": "lvalue", "const S&": "constant", "S&&": "xvalue"}

# A kind of callee that reads "a=b" is a replacement function of kind a with a target of kind b.
REPLACED_MEMBERS = ("member=free", "member=free", "member=member")
REPLACED_FREE = ("free=free", "free=declcall", "free=member")
# Each syntax has the kinds of callee that it can reach in C++23, and those that are replaced.
KINDS = {
    ".x.f()": (
        ("member", "member", "free", "free", "friend", "static", "field"),
        REPLACED_MEMBERS + REPLACED_FREE,
    ),
    ".f(x)": (("member", "free", "friend", "field"), REPLACED_MEMBERS + REPLACED_FREE),
    "x.f()": (("member", "member", "static", "field"), REPLACED_MEMBERS),
    "f(x)": (("free", "friend"), REPLACED_FREE),
    "callee(x)": (("pointer", "functor"), ("functor=free",)),
    "x.*callee": (("member pointer",), ()),
    "operator": (("member", "free"), REPLACED_MEMBERS + REPLACED_FREE),
}
SYNTAXES = {
    UNIFIED: (".x.f()", ".x.f()", ".x.f()", ".f(x)", ".f(x)", "callee(x)"),
    REPLACEMENT: ("x.f()", "x.f()", "f(x)", "f(x)", "callee(x)", *["operator"] * 4),
    SETS: ("callee(x)", "callee(x)", "x.*callee"),
}
OPERATORS = ("<<", "<<", "<<", "<<", "[]", "=", "+=", "+", "()", "==", "!=")
MEMBER_OPERATORS = ("[]", "=", "()")
POINTERS = ("pointer", "member pointer", "field")


@dataclass
class Instance:
    """The declarations and the oracle of one instantiation."""

    kinds: list = field(default_factory=list)
    ahead: list = field(default_factory=list)
    members: list = field(default_factory=list)
    behind: list = field(default_factory=list)
    callee: str = ""
    written: str = ""
    # Each entry is an event, a later one, and whether the syntax of the oracle orders them too.
    order: list = field(default_factory=list)


@dataclass
class Call:
    name: str
    label: str
    instances: list
    source: str
    source_by_hand: str


@dataclass
class Shape:
    """What the instances of a call have in common."""

    syntax: str
    operator: str
    category: str
    has_arrow: bool
    steps: list  # Each call of the chain is a list of kinds of argument.

    def object(self):
        return "*pointer<T>(1)" if self.has_arrow else f"{self.category}<T>(1)"

    def arguments(self, step):
        kinds = enumerate(self.steps[step], 10 * step + 11)
        return [tagged(ARGUMENTS[kind][0], tag) for tag, kind in kinds]

    def name(self, step):
        return f"operator{self.operator.replace('!', '=')}" if self.operator else f"f{step}"


def tagged(text, tag):
    return text.replace("@", str(tag))


def listed(*parts):
    return ", ".join(parts)


def operation(operator, left, arguments):
    right = listed(*arguments)
    special = {"[]": f"({left})[({right})]", "()": f"({left})({right})"}
    return special.get(operator, f"(({left}) {operator} {right})")


def random_shape(random, syntax):
    operator = random.choice(OPERATORS) if syntax == "operator" else ""
    is_binary = operator not in ("", "()")
    weights = {kind: each[2] for kind, each in ARGUMENTS.items()}
    if is_binary:
        del weights["braced"]

    def arguments():
        count = 1 if is_binary else random.choice((0, 1, 1, 2, 2, 3))
        return random.choices(list(weights), list(weights.values()), k=count)

    if operator == "<<":
        steps = [arguments()] * random.randint(1, 3)
    elif operator or "callee" in syntax:
        steps = [arguments()]
    else:
        steps = [arguments() for _ in range(random.choice((1, 1, 2, 2, 3)))]
    category = random.choice(list(OBJECTS))
    has_arrow = category == "lvalue" and syntax.startswith(("x.", ".x.")) and random.random() < 0.5
    return Shape(syntax, operator, category, has_arrow, steps)


def random_kind(random, shape, enabled, must_extend):
    """Unless the syntax is itself an extension, the first callee has to need one."""
    plain, replaced = KINDS[shape.syntax]
    special = list(replaced) if REPLACEMENT in enabled else []
    if SETS in enabled and "callee" in shape.syntax:
        base = "member" if shape.syntax == "x.*callee" else "free"
        special += [f"set of {base}"] * 3
        if REPLACEMENT in enabled:
            special += [f"set of {base}=free", f"set of {base}={base}"]
    kinds = special if special and (must_extend or random.random() < 0.55) else plain
    if shape.operator in MEMBER_OPERATORS:
        kinds = [kind for kind in kinds if kind.startswith("member")]
    return random.choice(kinds)


def random_parameters(random, arguments, may_deduce):
    """The types of the parameters, of which at most one is deduced."""
    types = []
    for kind in arguments:
        choices = ARGUMENTS[kind][1]
        if not may_deduce or is_generic(types):
            choices = [each for each in choices if not is_generic([each])]
        types.append(random.choice(choices))
    return types


def is_generic(types):
    return "F" in types or "const F&" in types


def declared_type(random, argument, actual):
    """What a replacement function declares, which must not affect the argument."""
    if argument == "lambda":
        return actual
    if argument == "pinned":
        return "const Pinned&"
    if argument == "fraction":
        return random.choice(("int", "int", "double"))
    return random.choice(ARGUMENTS[argument][1])


def random_result(random, shape, step, tag, object_type, types):
    """The result type and the returned expression. A reference is likely to be to a temporary."""
    if shape.operator in ("==", "!="):
        return "bool", "p0 != static_cast<int>(p0)" if "double" in types[0] else "true"
    if shape.operator == "<<" or step + 1 < len(shape.steps):
        choices = [("S", f'S({tag}, "construct")')]
        if object_type is None:
            choices.append(("S&", f"variable<S>({tag})"))
        elif object_type != "S":
            choices += [(object_type, f"static_cast<{object_type}>(self)")] * 2
        return random.choice(choices)
    choices = [("Value", f'Value({tag}, "construct")'), ("double", f"{tag}.5")]
    for index, each in enumerate(types):
        if each.endswith("&") and not is_generic([each]):
            choices += [(each, f"static_cast<{each}>(p{index})")] * 3
    return random.choice(choices)


def logging(name, type_name, tag):
    if type_name == "Location":
        return f"locate({tag}, {name});"
    is_borrowed = type_name.endswith("&") or type_name in ("int", "double")
    return f"{'receive' if is_borrowed else 'own'}({name}{'()' * is_generic([type_name])});"


def declare(random, shape, step, kind, category, instance):
    """Add a callee to the instance.

    Return the category of its result, and a function that writes the call by hand.
    """
    tag, name, arguments = 10 * step + 10, shape.name(step), shape.steps[step]
    is_set = kind.startswith("set of ")
    outer, _, target = kind.removeprefix("set of ").partition("=")
    actual = target or outer
    is_member = actual in ("member", "member pointer")

    object_type = None
    if actual not in ("static", "field"):
        # The one operator of a fold must take its own result as well as the first object.
        choices = ("const S&",) if shape.operator == "<<" else OBJECTS[category]
        may_copy = not is_member and outer != "member" and random.random() < 0.25
        object_type = "S" if may_copy else random.choice(choices)
    types = random_parameters(random, arguments, outer not in POINTERS and target != "declcall")
    defaults = []
    if outer not in POINTERS and shape.operator in ("", "()"):
        for offset in range(random.choice((0, 0, 1, 1, 2))):
            type_name, value = random.choice(DEFAULTS)
            defaults.append((type_name, tagged(value, tag + 5 + offset)))
    all_types = types + [type_name for type_name, _ in defaults]
    result, returned = random_result(random, shape, step, tag, object_type, all_types)

    head = "template <class F> " * is_generic(types)
    named = [f"{each} p{index}" for index, each in enumerate(all_types)]
    initializers = [""] * len(types) + [f" = {value}" for _, value in defaults]
    defaulted = [each + value for each, value in zip(named, initializers, strict=True)]
    first = [f"{object_type} self"] if object_type else []
    statements = [f'note("call", {tag}, "{kind}");', *["const S& view = *this;"] * is_member]
    if object_type:
        statements.append(logging("view" if is_member else "self", object_type, tag))
    statements += [logging(f"p{index}", each, tag) for index, each in enumerate(all_types)]
    if is_member:
        returned = returned.replace("self", "*this")
    body = f"{{ {' '.join(statements)} return {returned}; }}"
    qualifier = QUALIFIERS.get(object_type)

    own_name = f"target{step}" if target or outer == "field" else name
    own = named if target else defaulted
    signature = f"{result} {own_name}({listed(*first, *own)})"
    if is_member:
        instance.members.append(f"{head}{result} {own_name}({listed(*own)}) {qualifier} {body}")
    elif actual in ("friend", "static"):
        instance.members.append(f"{head}{actual} {signature} {body}")
    elif actual == "functor":
        call_operator = f"{head}{result} operator()({listed(*first, *own)}) const {body}"
        instance.behind.append(f"struct Functor {{ {call_operator} }};")
    else:
        if outer in ("member", "field"):
            instance.ahead.append(f"{head}{signature};")
        instance.behind.append(f"{head}{signature} {body}")
    if outer == "field":
        instance.members.append(f"{result} (*{name})({listed(*types)}) = &{own_name};")

    if target:
        declared = [declared_type(random, *each) for each in zip(arguments, types, strict=True)]
        declared += [f"{type_name} = {value}" for type_name, value in defaults]
        address = f"&{'S::' * is_member}{own_name}{'<F>' * is_generic(types)}"
        if target == "declcall":
            operands = [f"any<{each}>()" for each in (object_type, *all_types)]
            address = f"declcall({own_name}({listed(*operands)}))"
        start = f"{head}{'bool' if result == 'bool' else 'auto'}"
        with_object = listed("const S&" if object_type == "S" else object_type, *declared)
        if outer == "member":
            text = f"{start} {name}({listed(*declared)}) {qualifier} = {address};"
            instance.members.append(Extended(text))
        elif outer == "functor":
            text = f"struct Functor {{ {start} operator()({with_object}) const = {address}; }};"
            instance.behind.append(Extended(text))
        else:
            instance.behind.append(Extended(f"{start} {name}({with_object}) = {address};"))
    if is_set:
        place = instance.members if outer == "member" else instance.behind
        place.append(f"void {name}(Never, Never, Never) {{}}")

    if outer == "functor":
        instance.callee = "Functor{}"
    elif shape.syntax == "x.*callee":
        instance.callee = f"&S::{name}"
    elif shape.syntax == "callee(x)":
        instance.callee = random.choice(("", "&", "INSTANCE::")) + name

    def by_hand(left, values):
        """The call, and whether its syntax puts the operands in the order of the original."""
        if target:
            values = [*values, *(value for _, value in defaults)]
        elif shape.operator:
            return operation(shape.operator, left, values), True
        negation = "!" * (shape.operator == "!=")
        if actual == "member pointer":
            return f"(({left}).*&S::{name})({listed(*values)})", True
        if is_member or actual in ("static", "field"):
            member = own_name if target else name
            return f"{negation}({left}).{member}({listed(*values)})", "=" not in shape.operator
        function = "Functor{}" if actual == "functor" else own_name
        return f"{negation}{function}({listed(left, *values)})", False

    return RESULT_CATEGORIES.get(result), by_hand


class Extended(str):
    """A declaration that is left out of a program that is written wholly by hand."""


def required_order(shape, step, kind):
    """The pairs of events that the syntax of the call orders."""
    left = ("call", 10 * step) if step else ("evaluate", 1)
    if step and shape.operator:
        left = ("receive", 10 * step + 1)
    rights = [("evaluate", 10 * step + 11 + index) for index in range(len(shape.steps[step]))]
    if shape.operator in ("=", "+="):
        return [(right, left) for right in rights]
    # A unified call that picks a non-member is the free call, whose arguments have no order.
    is_member = not kind.startswith(("free", "friend"))
    if shape.operator in ("<<", "[]", "()") or (
        shape.syntax in ("x.f()", ".x.f()", "x.*callee") and is_member
    ):
        return [(left, right) for right in rights]
    return []


def random_instance(random, shape, enabled, must_extend):
    instance = Instance(written=shape.object())
    category = shape.category
    for step in range(len(shape.steps)):
        if not (step and shape.operator):
            kind = random_kind(random, shape, enabled, must_extend and not step)
            instance.kinds.append(kind)
            category, by_hand = declare(random, shape, step, kind, category, instance)
        instance.written, is_ordered = by_hand(instance.written, shape.arguments(step))
        instance.order += [(*pair, is_ordered) for pair in required_order(shape, step, kind)]
    return instance


def expression(shape, has_dot):
    """The call as the extensions let one write it."""
    text = shape.object()
    for step in range(len(shape.steps)):
        name, values = shape.name(step), shape.arguments(step)
        has_arrow = shape.has_arrow and not step
        if shape.operator:
            text = operation(shape.operator, text, values)
        elif shape.syntax == "x.*callee":
            access = f"{text[1:]}->*" if has_arrow else f"{text}.*"
            text = f"({access}callee)({listed(*values)})"
        elif shape.syntax.endswith("x.f()"):
            # The parentheses keep the call that gives the object out of the unified chain.
            text = text if step else f"{'.' * has_dot}({text.removeprefix('*')})"
            text += f"{'->' if has_arrow else '.'}{name}({listed(*values)})"
        else:
            function = "callee" if shape.syntax == "callee(x)" else name
            text = f"{'.' * has_dot}{function}({listed(text, *values)})"
    return text


def caller(context, statement, has_callee):
    """The definition that holds the statement, and the way for an instance to reach it."""
    parameter, argument = ("auto callee", "CALLEE") if has_callee else ("", "")
    constant, value = (", auto callee", ", CALLEE") if has_callee else ("", "")
    body = f"{{\n  HERE(); {statement};\n}}"
    return {
        "function template": (
            f"template <class T> void site({parameter}) {body}",
            f"site<S>({argument});",
        ),
        "class template": (
            f"template <class T{constant}> struct Site {{ void run() {body} }};",
            f"Site<S{value}>().run();",
        ),
        "generic lambda": (
            f"constexpr auto site = []<class T>(T*{', auto callee' * has_callee}) {body};",
            f"site(static_cast<S*>(nullptr){value});",
        ),
        "lambda in a template": (
            f"template <class T> void site({parameter}) {{ [&] {body}(); }}",
            f"site<S>({argument});",
        ),
        "fold": (
            f"template <class T, int... I> void site({parameter}) {body}",
            f"site<S, PACK>({argument});",
        ),
        "function": ("", "auto callee = CALLEE;" * has_callee + f"\n  HERE(); {statement};\n"),
    }[context]


def generate(random, name, enabled):
    """One call for a program that is lowered with the extensions in `enabled`."""
    extension = random.choice(enabled)
    shape = random_shape(random, random.choice(SYNTAXES[extension]))
    contexts = ["function"] * 3 + ["function template"] * 3
    contexts += ["class template", "generic lambda", "lambda in a template"]
    context = random.choice(contexts + ["fold"] * (9 if shape.operator == "<<" else 1))
    count = 1 if context == "function" else random.choice((1, 2, 2, 3))
    has_dot = extension == UNIFIED
    instances = [
        random_instance(random, shape, enabled, not has_dot and not index) for index in range(count)
    ]
    random.shuffle(instances)

    statement, oracle, pack = f"use({expression(shape, has_dot)})", "use(@)", ""
    if context == "fold" and shape.operator == "<<":
        operand = tagged(ARGUMENTS[shape.steps[0][0]][0], "I")
        statement = f"use(({shape.object()} << ... << {operand}))"
        pack = listed(*(str(10 * step + 11) for step in range(len(shape.steps))))
    elif context == "fold":
        statement, oracle, pack = f"((void(I), {statement}), ...)", "use(@), use(@)", "0, 1"
    definition, reach = caller(context, statement, "callee" in shape.syntax)
    is_ahead = random.random() < 0.25

    def source(by_hand):
        def lines(declarations, indent=""):
            kept = (each for each in declarations if not (by_hand and isinstance(each, Extended)))
            return "".join(f"{indent}{each}\n" for each in kept)

        declarations = callers = ""
        for index, each in enumerate(instances):
            declarations += (
                f"namespace k{index} {{\nstruct S;\n{lines(each.ahead)}"
                f"struct S : Object {{\n  using Object::Object;\n{lines(each.members, '  ')}}};\n"
                f"{lines(each.behind)}}}\n"
            )
            written = f"\n  HERE(); {tagged(oracle, each.written)};\n"
            callee = each.callee.replace("INSTANCE", f"k{index}")
            extended = written if by_hand else reach.replace("CALLEE", callee).replace("PACK", pack)
            callers += (
                f"namespace k{index} {{\nusing T = S;\nvoid extended() {{ {extended}}}\n"
                f"void written() {{{written}}}\n}}\n"
            )
        site = "" if by_hand or not definition else f"{definition}\n"
        parts = site + declarations if is_ahead else declarations + site
        return f"namespace {name} {{\n{parts}{callers}}}\n"

    label = f"{'.' * (has_dot and 'callee' in shape.syntax)}{shape.syntax}{shape.operator}"
    return Call(name, f"{label} in a {context}", instances, source(False), source(True))


def program(calls, by_hand):
    """The text of a program, and for each of its lines the call that it belongs to, or None.

    For each instance in turn, the program runs the oracle and then the call.
    """
    text = '#include "logged_calls.hpp"\nusing namespace logged;\ntemplate <class T> T any();\n'
    owners = [None] * (text.count("\n") + 1)
    functions = []
    for call in calls:
        source = call.source_by_hand if by_hand else call.source
        text += source
        owners += [call] * source.count("\n")
        for index in range(len(call.instances)):
            functions += [f"{call.name}::k{index}::{side},\n" for side in ("written", "extended")]
    text += f"void (*const functions[])() = {{\n{''.join(functions)}}};\n"
    text += f"int main(int, char** argv) {{ return run(functions, {len(functions)}, argv[1]); }}\n"
    return text, dict(enumerate(owners))


def key(line):
    event, _, rest = line.partition(" ")
    tag = rest.partition(" ")[0]
    return event, int(tag) if tag.isdigit() else None


def history(log, tag):
    """The events of one operand or callee among those of the consumer, whose order C++ fixes."""
    return [
        line
        for line in log
        if key(line)[0] == "use" or (key(line)[1] == tag and key(line)[0] != "drop")
    ]


def disorder(log, order):
    """The first of the required orders that the log violates, in words."""
    keys = [key(line) for line in log]
    for early, late, _ in order:
        if early not in keys or late not in keys or keys.index(early) > keys.index(late):
            return f"order: '{early[0]} {early[1]}' must come before '{late[0]} {late[1]}'"
    return None


def difference(expected, actual, order):
    """How the log of a call departs from that of its oracle, or None if C++ allows both."""
    missing, extra = Counter(expected) - Counter(actual), Counter(actual) - Counter(expected)
    if missing or extra:
        return f"events: missing {list(missing.elements())}, extra {list(extra.elements())}"
    for tag in sorted({key(line)[1] for line in expected}):
        if history(expected, tag) != history(actual, tag):
            return f"lifetime: the events with the tag {tag} come in another order"
    calls = [[line for line in log if key(line)[0] == "call"] for log in (expected, actual)]
    if calls[0] != calls[1]:
        return "order: the callees run in another order"
    return disorder(actual, order)
