"""At -O2 a site costs the instructions of what one would write by hand."""

import re

PROGRAM = """
int pick(int);
int pick(double);
struct Shape {
    int size(int) const;
    int size(char*) const;
    virtual int sides(int) const;
    friend int area(const Shape&, long);
};
template <class T> auto dependent(T value) { return DEPENDENT; }
extern "C" {
auto free_site() { return FREE; }
auto member_site(Shape& s) { return MEMBER; }
auto dependent_site() { return dependent(1.0f); }
auto friend_site(Shape& s) { return FRIEND; }
int friend_call(Shape& s) { return FRIEND(s, 2); }
int devirtualized_call(Shape& s, int n) { return CALL; }
}
"""
LOWERED = {
    "FREE": "declcall(pick('c'))",
    "MEMBER": "declcall(s.size(1))",
    "DEPENDENT": "declcall(pick(value))",
    "FRIEND": "declcall(area(s, 1))",
    "CALL": "(s.*declcall(s.Shape::sides(n)))(n)",
}
BY_HAND = {
    "FREE": "static_cast<int (*)(int)>(pick)",
    "MEMBER": "static_cast<int (Shape::*)(int) const>(&Shape::size)",
    "DEPENDENT": "static_cast<int (*)(double)>(pick)",
    "FRIEND": "(&area)",
    "CALL": "s.Shape::sides(n)",
}


def program(expressions):
    return re.sub("|".join(expressions), lambda match: expressions[match[0]], PROGRAM)


def instructions(workspace, compiler, path):
    assembly = workspace.succeed(compiler, "-std=c++23", "-O2", "-w", "-S", "-o", "-", path)
    bodies = re.findall(r"^(\w+_(?:site|call)):(.*?)^\s\.size", assembly, re.MULTILINE | re.DOTALL)
    return {name: re.findall(r"^\t[a-z].*", body, re.MULTILINE) for name, body in bodies}


def test_the_instructions_are_those_of_the_hand_written_code(workspace, compiler):
    visible = program(BY_HAND).replace("template", "int area(const Shape&, long);\ntemplate")
    expected = instructions(workspace, compiler, workspace.write("hand.cpp", visible))
    assert len(expected) == 6
    assert all(expected.values())
    lowered = workspace.lower(program(LOWERED), compiler)
    assert instructions(workspace, compiler, lowered) == expected
