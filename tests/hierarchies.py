"""Random class hierarchies, and programs that call them through devirtualized pointers.

A hierarchy is a chain of classes with further bases at its sides. Some of them declare the virtual
function `subject`, whose result tells the class that declares it, that class's data, the dynamic
type of the object and the arguments. The generator knows each result, so neither a wrong pointer
nor a harmed virtual call can hide behind the other.
"""

from dataclasses import dataclass, replace

# The type of each parameter, and its argument.
PARAMETERS = {
    "int": "{}",
    "double": "{}.0",
    "Small": "Small{{{}}}",
    "Large": "Large{{{}}}",
    "Counted": "Counted{{{}}}",
    "Pinned": "Pinned{{{}}}",
    "Anchored": "Anchored{{{}}}",
    "const Counted&": "Counted{{{}}}",
    "Pinned&&": "Pinned{{{}}}",
}
RESULTS = ("int", "int", "Small", "Large", "Counted", "Pinned")
QUALIFIERS = ("", "const", "&", "const&", "&&", "const volatile")
NAMES = ("subject", "subject", "subject", "operator()")
# The parameter of a class template, and its argument.
PORTABLE_ARGUMENTS = (
    ("class", "int"),
    ("class", "List<char, const Small*>"),
    ("int", "-3"),
    ("auto", "Mode::second"),
)
INTERNAL_ARGUMENT = ("class", "Internal")
# Compilers mangle some of these differently, so a function with an ellipsis is refused.
DISPUTED_ARGUMENTS = (("auto", "nullptr"), ("auto", "&anchor"), ("class", "decltype(nullptr)"))
PLACES = ("external", "external", "unnamed", "local")
VISIBILITIES = ("", "", '[[gnu::visibility("default")]]', '[[gnu::visibility("hidden")]]')


@dataclass(frozen=True)
class Level:
    """One class of the chain. Without an `access`, it does not declare the function."""

    access: str | None
    is_virtual_base: bool
    has_first_base: bool
    has_diamond: bool
    is_outlined: bool


@dataclass(frozen=True)
class Site:
    """Points to the function of the class `owner`, from within the class `home` or from outside."""

    owner: int
    home: int | None
    form: str
    is_inlined: bool


@dataclass(frozen=True)
class Hierarchy:
    name: str
    place: str
    template: tuple[str, str] | None
    visibility: str
    destructor: str
    function: str
    result: str
    parameters: tuple[str, ...]
    is_variadic: bool
    qualifiers: str
    is_noexcept: bool
    has_overload: bool
    levels: tuple[Level, ...]
    sites: tuple[Site, ...]

    @property
    def is_shared(self):
        """Whether both units have the classes."""
        return self.place == "external" and self.template != INTERNAL_ARGUMENT

    def type(self, level):
        return f"C{level}<{self.template[1]}>" if self.template else f"C{level}"


def generate(random, name):
    place = random.choice(PLACES)
    is_variadic = place != "local" and random.random() < 0.3
    arguments = [*PORTABLE_ARGUMENTS, INTERNAL_ARGUMENT]
    arguments += [] if is_variadic else DISPUTED_ARGUMENTS
    template = random.choice(arguments) if place != "local" and random.random() < 0.45 else None
    parameters = tuple(random.choices(list(PARAMETERS), k=random.randrange(4)))
    levels = []
    for index in range(random.randint(2, 4)):
        declares = index == 0 or random.random() < 0.7
        access = random.choice(("public", "public", "protected", "private")) if declares else None
        is_outlined = place != "local" and not template and random.random() < 0.4
        levels.append(Level(access, *(random.random() < 0.35 for _ in range(3)), is_outlined))
    owners = [index for index, level in enumerate(levels) if level.access]
    sites = [_site(random, place, levels, random.choice(owners)) for _ in range(3)]
    # GCC takes no alias for a member of a template, and no shim for a template argument.
    if is_variadic and template and (place == "unnamed" or template == INTERNAL_ARGUMENT):
        sites = [site for site in sites if site.form != "template argument"]
    is_visible = place == "external" and not template
    return Hierarchy(
        name,
        place,
        template,
        visibility=random.choice(VISIBILITIES) if is_visible else "",
        destructor=random.choice(("", "virtual")),
        function=random.choice(NAMES),
        result=random.choice(RESULTS),
        parameters=(*parameters, "int") if is_variadic else parameters,
        is_variadic=is_variadic,
        qualifiers=random.choice(QUALIFIERS),
        is_noexcept=random.random() < 0.3,
        has_overload=random.random() < 0.3,
        levels=tuple(levels),
        sites=tuple(sites),
    )


def _site(random, place, levels, owner):
    homes = {
        "public": [None, None, None, *range(owner, len(levels))],
        "protected": range(owner, len(levels)),
        "private": [owner],
    }
    forms = ["plain", "plain", "opaque", "constant", "template argument"]
    forms += [] if place == "local" else ["dependent"]
    home = random.choice(homes[levels[owner].access])
    return Site(owner, home, random.choice(forms), random.random() < 0.5)


def without_sites(hierarchy):
    """The same classes and results, with a qualified call in place of each pointer."""
    sites = tuple(replace(site, form="direct") for site in hierarchy.sites)
    return replace(hierarchy, sites=sites)


def _arguments(hierarchy):
    arguments = [PARAMETERS[of].format(i + 1) for i, of in enumerate(hierarchy.parameters)]
    return ", ".join([*arguments, "20", "30.0"] if hierarchy.is_variadic else arguments)


def _expected(hierarchy, owner, dynamic):
    arguments = sum(range(len(hierarchy.parameters) + 1)) + (50 if hierarchy.is_variadic else 0)
    return 100000 * (owner + 1) + 10000 * (owner + 2) + 1000 * (dynamic + 1) + arguments


def _signature(hierarchy, qualifier=""):
    parameters = [f"{of} p{i}" for i, of in enumerate(hierarchy.parameters)]
    listed = ", ".join([*parameters, "..."] if hierarchy.is_variadic else parameters)
    suffix = f"{hierarchy.qualifiers}{' noexcept' if hierarchy.is_noexcept else ''}"
    return f"{hierarchy.result} {qualifier}{hierarchy.function}({listed}) {suffix}"


def _body(hierarchy, level):
    terms = [f"value_of(p{i})" for i in range(len(hierarchy.parameters))]
    total = " + ".join([str(100000 * (level + 1)), f"10000 * data{level}", "this->hook()", *terms])
    lines = [f"int total = {total};"]
    if hierarchy.is_variadic:
        lines += [
            f"__builtin_va_list rest; __builtin_va_start(rest, p{len(terms) - 1});",
            "total += __builtin_va_arg(rest, int);",
            "total += value_of(__builtin_va_arg(rest, double)); __builtin_va_end(rest);",
        ]
    return f"{{ {' '.join(lines)} return {hierarchy.result}{{total}}; }}"


def _object(hierarchy):
    is_moved = hierarchy.qualifiers == "&&"
    return "static_cast<Object&&>(object)" if is_moved else "object"


def _caller(hierarchy, index, site):
    """A function that calls through the pointer."""
    is_inside = site.home is not None
    own = f"C{site.home}" if is_inside else hierarchy.type(site.owner)
    owner = hierarchy.type(site.owner)
    if is_inside and hierarchy.template:
        owner = f"C{site.owner}<T>"
    receiver, arguments = _object(hierarchy), _arguments(hierarchy)
    operand = f"{receiver}.{owner}::{hierarchy.function}({arguments})"
    pointer = f"declcall({operand})"
    value = {
        "opaque": f"auto pointer = opaque({pointer});",
        "constant": f"static constexpr auto pointer = {pointer};",
        "template argument": f"auto pointer = constant<{pointer}>;",
    }.get(site.form, f"auto pointer = {pointer};")
    call = f"({receiver}.*pointer)({arguments})"
    if site.form == "direct":
        value, call = "", operand
    head, alias = "", f"using Object [[maybe_unused]] = {own};"
    if site.form == "dependent":
        head, alias, own = "template <class Object> ", "", "Object"
    attribute = "" if site.is_inlined else "__attribute__((noinline)) "
    body = f"{alias} {value} return value_of({call});"
    return f"{head}{attribute}static int site{index}({own}& object) {{ {body} }}"


def _class(hierarchy, index):
    level, is_template = hierarchy.levels[index], hierarchy.template is not None
    head = f"template <{hierarchy.template[0]} T> " if is_template else ""
    key, arguments = f"struct {hierarchy.visibility}", "<T>" if is_template else ""
    lines, bases = [], []
    if level.has_first_base:
        lines.append(
            f"{key} First{index} {{ long first{index} = 7; virtual void a{index}() {{}} }};"
        )
        bases.append(f"First{index}")
    if index:
        base = f"{'virtual ' if level.is_virtual_base else ''}C{index - 1}{arguments}"
        if level.is_virtual_base and level.has_diamond:
            lines.append(f"{head}{key} Side{index} : {base} {{ int side{index} = 9; }};")
            bases.append(f"Side{index}{arguments}")
        bases.append(base)
    lines += [
        f"{head}{key} C{index}{' : ' if bases else ''}{', '.join(bases)} {{",
        f"    int data{index} = {index + 2};",
        f"    virtual int hook() const volatile {{ return {1000 * (index + 1)}; }}",
    ]
    if index == 0:
        call = f"{_object(hierarchy)}.{hierarchy.function}({_arguments(hierarchy)})"
        lines += [
            "    virtual ~C0() = default;" if hierarchy.destructor else "",
            "    static int dispatch(C0& object) {",
            f"        using Object [[maybe_unused]] = C0; return value_of({call}); }}",
        ]
    lines += [
        f"    {_caller(hierarchy, i, site)}"
        for i, site in enumerate(hierarchy.sites)
        if site.home == index
    ]
    if level.access:
        body = ";" if level.is_outlined else _body(hierarchy, index)
        lines += [f"{level.access}:", f"    virtual {_signature(hierarchy)} {body}"]
        if hierarchy.has_overload:
            lines.append(
                f"    virtual void {hierarchy.function}(List<>) {hierarchy.qualifiers} {{}}"
            )
    return [*lines, "};"]


def _classes(hierarchy):
    return [line for index in range(len(hierarchy.levels)) for line in _class(hierarchy, index)]


def _definitions(hierarchy):
    return [
        f"{_signature(hierarchy, f'C{index}::')} {_body(hierarchy, index)}"
        for index, level in enumerate(hierarchy.levels)
        if level.access and level.is_outlined
    ]


def _outside_callers(hierarchy):
    callers = [_caller(hierarchy, i, s) for i, s in enumerate(hierarchy.sites) if s.home is None]
    return ["struct Outside {", *callers, "};"]


def _checks(hierarchy):
    """One line for each call."""
    lines = []
    for dynamic in range(len(hierarchy.levels)):
        calls = []
        for index, site in enumerate(hierarchy.sites):
            home = "Outside" if site.home is None else hierarchy.type(site.home)
            static = site.owner if site.home is None else site.home
            if dynamic >= static:
                arguments = f"<{hierarchy.type(static)}>" if site.form == "dependent" else ""
                calls.append((f"{home}::site{index}{arguments}", site.owner))
        overrider = max(i for i in range(dynamic + 1) if hierarchy.levels[i].access)
        calls.append((f"{hierarchy.type(0)}::dispatch", overrider))
        lines += [
            f"{{ {hierarchy.type(dynamic)} object; "
            f'expect("{hierarchy.name} {callee} on C{dynamic}", '
            f"{callee}(object), {_expected(hierarchy, owner, dynamic)}); }}"
            for callee, owner in calls
        ]
    return lines


def _in_namespace(hierarchy, lines):
    inner = ["namespace {", *lines, "}"] if hierarchy.place == "unnamed" else lines
    return [f"namespace {hierarchy.name} {{", *inner, "}"]


def _unit(hierarchies, unit):
    """Each unit runs all checks of the shared hierarchies, and the first has the others too."""
    lines, runs = ['#include "classes.hpp"'], []
    for each in hierarchies:
        if unit == "second" and not each.is_shared:
            continue
        classes, callers = _classes(each), _outside_callers(each)
        if each.place == "local":
            body = [f"void {unit}() {{", *classes, *callers, *_checks(each), "}"]
        else:
            body = [f"void {unit}() {{", *_checks(each), "}"]
            if not each.is_shared:
                body = [*classes, *callers, *_definitions(each), *body]
            elif unit == "second":
                body = [*_definitions(each), *body]
        lines += _in_namespace(each, body)
        runs.append(f"{each.name}::{unit}();")
    return [*lines, f"void {unit}_unit() {{ {' '.join(runs)} }}"]


def program(hierarchies):
    """The text of each file. `whole.cpp` is the same program as `first.cpp` with `second.cpp`."""
    header = ["#pragma once", '#include "hierarchies.hpp"', "namespace { struct Internal; }"]
    for each in hierarchies:
        if each.is_shared:
            header += _in_namespace(each, [*_classes(each), *_outside_callers(each)])
    main = [
        "void second_unit();",
        "int main() {",
        "    first_unit(); second_unit();",
        '    __builtin_printf("%d checks, %d alive\\n", checks, alive);',
        "}",
    ]
    files = {
        "classes.hpp": header,
        "first.cpp": [*_unit(hierarchies, "first"), *main],
        "second.cpp": _unit(hierarchies, "second"),
        "whole.cpp": ['#include "first.cpp"', '#include "second.cpp"'],
    }
    return {name: "\n".join([*lines, ""]) for name, lines in files.items()}


def expected_output(hierarchies):
    count = sum(len(_checks(each)) * (2 if each.is_shared else 1) for each in hierarchies)
    return f"{count} checks, 0 alive\n"
