"""The programs that the benchmark lowers."""

import random
import re

HEADERS = ("algorithm", "functional", "iostream", "map", "memory", "string", "tuple", "vector")
_PROLOGUE = "".join(f"#include <{name}>\n" for name in HEADERS) + (
    """
struct Shape {
    virtual ~Shape() = default;
    virtual int scale(int factor) const { return factor; }
    int scale(double) const { return 0; }
    friend int area(const Shape&) { return 1; }
};
int pick(int);
int pick(double);
template <class T> int visit(const T&) { return sizeof(T); }
template <class T> void keep(T value) { static T kept; kept = value; }
"""
)
_OBJECTS = (
    "Shape& shape, std::vector<int>& numbers, std::string& text, "
    "std::map<int, std::string>& names, std::tuple<int, long>& pair"
)
# Each with an expression that stands in for it in the file that has no sites.
_CALLS = {
    "pick(1.0f)": "static_cast<int (*)(double)>(pick)",
    "numbers.push_back(1)": "&std::vector<int>::pop_back",
    'text.append("!")': "&std::string::clear",
    "names[1]": "&std::map<int, std::string>::clear",
    "std::get<0>(pair)": "std::get<0>(pair)",
    "std::cout << 1": "&std::ostream::flush",
    "std::make_unique<int>(1)": "&std::make_unique<int>",
    "shape.Shape::scale(1)": "shape.Shape::scale(1)",
    "area(shape)": "area(shape)",
    "visit(text)": "&visit<std::string>",
}


def with_sites(count: int, lowered: bool = True) -> str:
    """Ten sites to a function."""
    sites = [f"declcall({call})" if lowered else other for call, other in _CALLS.items()]
    body = "".join(f"    keep({site});\n" for site in sites)
    functions = (f"void use{n}({_OBJECTS}) {{\n{body}}}\n" for n in range(count // len(sites)))
    return _PROLOGUE + "".join(functions)


def importing_std(prints: bool) -> str:
    """Twenty sites, with an import in place of the headers, and maybe a function with none."""
    report = 'void report(std::vector<int> v) { std::ranges::sort(v); std::println("{}", v[0]); }\n'
    return "import std;\n" + with_sites(20).split("\n", len(HEADERS))[-1] + report * prints


def with_instantiations(count: int) -> str:
    """One site in a template, and a function of its own for each instantiation."""
    template = "template <class T> int show(const T& item) { return declcall(draw(item))(item); }\n"
    uses = (
        f"namespace n{n} {{ struct Item {{}}; int draw(Item);\n"
        "int use() { return show(Item{}); } }\n"
        for n in range(count)
    )
    return _PROLOGUE + template + "".join(uses)


def with_a_template() -> str:
    """Twenty sites, one of them in a template."""
    text = with_sites(20).replace("declcall(visit(text))", "chosen(text)", 1)
    template = "template <class T> auto chosen(const T& item) { return declcall(visit(item)); }\n"
    return text.replace("void use0", template + "void use0")


def variant(text: str, number: int) -> str:
    """One of the programs above, with its includes in another order and its class renamed."""
    lines = text.splitlines(keepends=True)
    includes, rest = lines[: len(HEADERS)], "".join(lines[len(HEADERS) :])
    random.Random(number).shuffle(includes)
    return "".join(includes) + re.sub(r"\bShape\d*", f"Shape{number}", rest)


def with_one_site(number: int) -> str:
    """It has nothing in common with the programs above but two headers."""
    site = f"int only{number}(long);\nauto pointer = declcall(only{number}(1));\n"
    return f"#include <string>\n#include <vector>\n{site}"
