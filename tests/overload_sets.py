"""Random overload sets and calls to them, as C++ text. It never guesses which overload wins."""

import itertools
import re
from dataclasses import dataclass
from random import Random

CALLS_PER_SET = 8
CONSTRAINTS = ["class", "Arithmetic", "Integral", "Class"]
QUALIFIER_FAMILIES = [["", "const", "volatile", "const volatile"], ["&", "const&", "&&", "const&&"]]
OBJECTS = ["{}&", "const {}&", "{}&&", "const {}&&"]
# These have no type that a template argument could carry.
LITERAL_ARGUMENTS = ["0", "{}", "{1}"]


@dataclass(frozen=True)
class Theme:
    """Types that convert to each other, so that a call has several viable candidates."""

    parameters: list[str]
    arguments: dict[str, str]  # From a type with its value category to an expression of it.


def values(*types: str) -> dict[str, str]:
    return {type_: f"value<{type_}>()" for type_ in types}


THEMES = [
    Theme(
        ["int", "long", "unsigned", "double", "char", "bool", "FromInt", "Colour", "T", "const T&"],
        {"int": "1", "long": "1L", "char": "'c'", "float": "1.0f", "bool": "true", "Colour": "red"}
        | {"ToLong": "ToLong{}", "short&": "stored<short>"},
    ),
    Theme(
        ["int&", "const int&", "int&&", "const int&&", "volatile int&", "long", "T&", "T&&"],
        {"int": "1", "int&": "stored<int>"} | values("const int&", "int&&", "const int&&", "long&"),
    ),
    Theme(
        ["Animal", "Animal&", "const Animal&", "Cat&&", "const Cat&", "Box<T>", "const T&", "T&&"],
        {"Cat": "Cat{}", "Animal": "Animal{}", "Cat&": "stored<Cat>", "Box<int>": "Box<int>{}"}
        | values("const Cat&", "Animal&", "const Box<Cat>&"),
    ),
    Theme(
        ["Animal*", "const Animal*", "Cat*", "const void*", "const char*", "bool", "T*", "T"],
        {"const char (&)[2]": '"s"', "decltype(nullptr)": "nullptr"}
        | values("Cat*", "const Cat*", "Animal*", "int*&"),
    ),
]


@dataclass(frozen=True)
class Call:
    """The template arguments of one call, and the expressions that stand for them in plain code."""

    types: tuple[str, ...]
    operands: tuple[str, ...]


@dataclass(frozen=True)
class OverloadSet:
    """`form` is a call with `$0`, `$1`... for its operands. The first may be an object."""

    name: str
    declarations: str
    form: str
    generic_operands: tuple[str, ...]
    calls: tuple[Call, ...]

    def spell(self, operands: tuple[str, ...]) -> str:
        return re.sub(r"\$(\d)", lambda hole: operands[int(hole[1])], self.form)

    @property
    def template_head(self) -> str:
        return f"template <{', '.join(f'class A{i}' for i in range(len(self.generic_operands)))}>"


@dataclass(frozen=True)
class Signature:
    """What overloads of one parameter list must share, or they could not be declared together."""

    parameters: tuple[str, ...]
    has_default: bool
    is_noexcept: bool
    is_static: bool
    qualifiers: list[str]

    @property
    def is_template(self) -> bool:
        return any(re.search(r"\bT\b", parameter) for parameter in self.parameters)


class Generator:
    def __init__(self, random: Random, name: str) -> None:
        self.random = random
        self.name = name
        self.theme = random.choice(THEMES)
        self.numbers = itertools.count(1)

    def overload_set(self) -> OverloadSet:
        kinds = [self.free_functions, self.friends, self.members, self.members]
        return self.random.choice(kinds)()

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def some(self, choices: list, most: int) -> list:
        return self.random.sample(choices, self.random.randint(1, min(most, len(choices))))

    def signatures(self, arity: int, *, is_operator: bool) -> list[Signature]:
        found = {}
        for _ in range(self.random.randint(3, 6)):
            has_default = not is_operator and self.chance(0.2)
            parameters = tuple(self.random.choices(self.theme.parameters, k=arity))
            parameters += ("int",) * has_default
            qualifiers = self.random.choice(QUALIFIER_FAMILIES)
            found[parameters] = Signature(
                parameters, has_default, self.chance(0.3), self.chance(0.2), qualifiers
            )
        return list(found.values())

    def define(
        self,
        name: str,
        signature: Signature,
        *,
        specifier: str = "",
        first: str = "",
        qualifier: str | None = None,
    ) -> list[str]:
        """One function, or templates that differ in constraints. A `qualifier` implies `this`."""
        parameters = ", ".join(filter(None, [first, *signature.parameters]))
        parameters += " = 0" * signature.has_default
        suffix = f"{qualifier or ''}{' noexcept' * signature.is_noexcept}"
        specialization = "&identity_of<T>" if signature.is_template else "nullptr"
        self_ = "nullptr" if qualifier is None else "this"
        heads = [f"template <{each} T> " for each in self.some(CONSTRAINTS, 3)]
        return [
            f"{head}{specifier}Reached {name}({parameters}) {suffix} "
            f"{{ return {{{next(self.numbers)}, {specialization}, {self_}}}; }}"
            for head in (heads if signature.is_template else [""])
        ]

    def free_functions(self) -> OverloadSet:
        arity = self.random.choice([1, 1, 2])
        signatures = self.signatures(arity, is_operator=False)
        lines = [line for signature in signatures for line in self.define("f", signature)]
        if self.chance(0.3):
            lines.append("inline Reached f(...) { return {0, nullptr, nullptr}; }")
        if self.chance(0.3):
            lines = ["namespace inner {", *lines, "}", "using inner::f;"]
        callees = ["f", "f", "(f)", f"::{self.name}::f"]
        if any(signature.is_template for signature in signatures):
            callees += ["f<>", "f<long>"]
        holes = ["$0", *self.arguments(arity - 1)]
        return self.finish(lines, f"{self.random.choice(callees)}({', '.join(holes)})", [])

    def friends(self) -> OverloadSet:
        symbol = self.random.choice(["", "", "+", "<<", "<"])
        name = f"operator{symbol}" if symbol else "f"
        is_template = self.chance(0.4)
        base = "Base<int>" if is_template else "Base"
        hidden, visible = [], []
        for signature in self.signatures(1, is_operator=bool(symbol)):
            for first in self.some(["{}", *OBJECTS], 2):
                if self.chance(0.7):
                    specifier = self.random.choice(["friend ", "friend constexpr "])
                    hidden += self.define(
                        name, signature, specifier=specifier, first=first.format("Base")
                    )
                else:
                    owner = self.random.choice([base, "Derived"])
                    visible += self.define(name, signature, first=first.format(owner))
        lines = [
            f"{'template <class> ' * is_template}struct Base {{",
            *hidden,
            "};",
            f"struct Derived : {base} {{}};",
            *visible,
        ]
        form = f"$0 {symbol} $1" if symbol else f"f($0, {self.arguments(1)[0]})"
        return self.finish(lines, form, [base, "Derived"])

    def members(self) -> OverloadSet:
        symbol = self.random.choice(["", "", "", "", "()", "[]", "-", "+="])
        name = f"operator{symbol}" if symbol else "f"
        arity = 1 if symbol not in ("", "()") else self.random.choice([0, 1, 1, 1, 2])
        signatures = self.signatures(arity, is_operator=symbol not in ("", "()"))
        virtual = "virtual " if self.chance(0.5) else ""
        lines = [
            "struct Padding { virtual void pad() {} long padding = 0; };",
            "struct Base {",
            "int data = 0;",
            *self.member_lines(name, signatures, virtual),
            "};",
            f"struct Derived : Padding, {'virtual ' * self.chance(0.2)}Base {{",
            *[f"using Base::{name};"] * self.chance(0.7),
            *self.member_lines(name, self.some(signatures, 3), ""),
            "};",
        ]
        arguments = ", ".join(self.arguments(arity))
        forms = [f"$0.{name}({arguments})", f"$0.Base::{name}({arguments})"]
        if symbol in ("()", "[]"):
            forms += [f"$0{symbol[0]}{arguments}{symbol[1]}"] * 2
        elif symbol:
            forms += [f"$0 {symbol} $1"] * 3
            lines += self.define(name, self.random.choice(signatures), first="const Base&")
        return self.finish(lines, self.random.choice(forms), ["Base", "Derived", "Derived"])

    def member_lines(self, name: str, signatures: list[Signature], virtual: str) -> list[str]:
        lines = []
        for signature in signatures:
            if signature.is_static and name == "f":
                lines += self.define(name, signature, specifier="static ")
                continue
            specifier = "" if signature.is_template else virtual
            for qualifier in self.some(signature.qualifiers, 3):
                lines += self.define(name, signature, specifier=specifier, qualifier=qualifier)
        return lines

    def arguments(self, count: int) -> list[str]:
        """What follows `$0`, which keeps the call dependent in a template."""
        arguments = [f"${i + 1}" for i in range(count)]
        if arguments and self.chance(0.1):
            arguments[-1] = self.random.choice(LITERAL_ARGUMENTS)
        return arguments

    def finish(self, lines: list[str], form: str, classes: list[str]) -> OverloadSet:
        """With `classes`, the first operand is a Derived that is seen as one of them."""
        count = form.count("$")
        generic = [f"value<A{i}>()" for i in range(count)]
        if classes:
            generic[0] = "object<A0, Derived>()"
        calls = []
        for _ in range(CALLS_PER_SET):
            operands = self.random.choices(list(self.theme.arguments.items()), k=count)
            if classes:
                type_ = self.random.choice(OBJECTS).format(self.random.choice(classes))
                operands[0] = (type_, f"object<{type_}, Derived>()")
            calls.append(Call(*zip(*operands, strict=True)))
        unique = tuple(dict.fromkeys(calls))
        return OverloadSet(self.name, "\n".join(lines), form, tuple(generic), unique)


def generate(random: Random, name: str) -> OverloadSet:
    return Generator(random, name).overload_set()


def survey_program(sets: list[OverloadSet]) -> str:
    """Prints the label of each call that is well-formed and reaches one of the overloads."""

    def body(each: OverloadSet) -> list[str]:
        call = each.spell(each.generic_operands)
        return [
            f"{each.template_head} concept Viable = requires {{ {{ {call} }} -> IsReached; }};",
            "void run() {",
            *(
                f'if (Viable<{", ".join(call.types)}>) std::puts("{label(each, call)}");'
                for call in each.calls
            ),
            "}",
        ]

    return _program({each: body(each) for each in sets})


def comparing_program(sets: list[OverloadSet]) -> str:
    """Prints a verdict on each call in plain code, and one on the same call in a template."""

    def comparison(each: OverloadSet, title: str, operands: tuple[str, ...]) -> str:
        call = each.spell(operands)
        return f"compare({title}, {call}, through(declcall({call}), {operands[0]}));"

    def body(each: OverloadSet) -> list[str]:
        generic = comparison(each, "label", each.generic_operands)
        lines = [f"{each.template_head} void generic(const char* label) {{ {generic} }}"]
        lines.append("void run() {")
        for call in each.calls:
            lines.append(comparison(each, f'"{label(each, call)}, plain"', call.operands))
            lines.append(f'generic<{", ".join(call.types)}>("{label(each, call)}, template");')
        return [*lines, "}"]

    return _program({each: body(each) for each in sets})


def label(overload_set: OverloadSet, call: Call) -> str:
    return f"{overload_set.name} <{', '.join(call.types)}>"


def _program(bodies: dict[OverloadSet, list[str]]) -> str:
    lines = ['#include "overload_sets.hpp"']
    for each, body in bodies.items():
        lines += [f"namespace {each.name} {{", each.declarations, *body, "}"]
    return "\n".join([*lines, "int main() {", *(f"{each.name}::run();" for each in bodies), "}\n"])
