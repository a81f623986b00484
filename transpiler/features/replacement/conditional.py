"""A virtual function of a class template that is pure in some instantiations and not in others.

No declaration can be both. So a generated base class declares it, and has a specialization for
each case. The one that implements it calls a second virtual function, which holds the target.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ...base.diagnostics import Diagnostic
from ...clang.findings import Findings, Place
from ...clang.messages import Kind
from ...engine.attribution import Attribution
from ...engine.generate import render
from ...engine.reports import Reporter, as_note
from ...engine.unit import Unit
from ...rewrite import plan as edits
from ...rewrite.plan import RUNTIME, Copy, Keep, Owned, Owner, Piece, Plan, Rewrite
from ...syntax.tokens import Tokens
from .fixed import Fixed, is_virtual
from .head import Parts

_BASE_WORDS = ("public", "protected", "private", "virtual")


def condition(parts: Parts, target: range) -> str:
    """A constant that is true if the target is not null, and names as little of it as can be."""
    tokens = parts.tokens
    while tokens.word(target.start) == "(" and tokens.after(target.start) == target.stop:
        target = range(target.start + 1, target.stop - 1)
    marks = [i for i in tokens.level(target.start, target.stop) if tokens.word(i) in "?:"]
    if marks and tokens.word(marks[0]) == "?":
        depths = (sum(1 if tokens.word(i) == "?" else -1 for i in marks if i <= m) for m in marks)
        colon = next(
            (mark for mark, depth in zip(marks, depths, strict=True) if not depth), target.stop
        )
        sides = (range(marks[0] + 1, colon), range(colon + 1, target.stop))
        first, second = (condition(parts, side) for side in sides)
        test = parts.text(range(target.start, marks[0]))
        return first if first == second else f"(({test}) ? {first} : {second})"
    text = re.sub(r"\Astatic_cast\s*<.*>\s*\((.*)\)\Z", r"\1", parts.text(target)).strip()
    if text == "nullptr":
        return "false"
    members = tokens.level(tokens.parent(parts.head.first) + 1, parts.head.first)
    is_member = any(tokens.word(i) == text and tokens.word(i + 1) == "(" for i in members)
    if is_member or re.match(r"[&+\[]|(declcall|__builtin_calltarget)\b", text):
        return "true"
    return f"!{RUNTIME}is_null<{RUNTIME}as_target({parts.text(target)})>"


def is_conditional(parts: Parts) -> bool:
    is_open = condition(parts, parts.target) not in ("true", "false")
    return is_virtual(parts) and "templated" in parts.facts and is_open


class Conditional(Fixed):
    strategy = "generated base class"

    def __init__(self, unit: Unit, parts: Parts) -> None:
        super().__init__(unit, parts)
        self.alias = f"declcall_base_{self.digest}"
        self.class_body = self.tokens.parent(parts.head.first)
        self.bases = _bases(self.tokens, parts.declared.enclosing_at, self.class_body)
        is_new = "virtual" in parts.specifiers and "override" not in parts.trailing
        # The base class whose function it overrides, which the generated one then derives from.
        self.overridden = None if is_new or not self.bases else 0

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        super().learn(findings, attribution)
        is_wrong = any(p.is_a(Kind.OVERRIDES_NOTHING) for p in attribution.of(self._template()))
        if is_wrong and self.overridden is not None and self.overridden + 1 < len(self.bases):
            self.overridden += 1

    def is_declared_at(self, place: Place) -> bool:
        return place.owner == self._template()

    def _suffix(self) -> str:
        parts, tokens = self.parts, self.tokens
        rest = tokens.level(parts.head.qualifiers.stop, parts.head.equals)
        at = next((index for index in rest if tokens.word(index) == "noexcept"), None)
        stop = at and tokens.after(at + (tokens.word(at + 1) == "("))
        return f"{parts.qualifiers} {parts.text(range(at, stop)) if at and stop else ''}".strip()

    def _template(self) -> edits.Declaration:
        base = None if self.overridden is None else self.bases[self.overridden]
        text = render(
            "replacement/conditional_virtual",
            digest=self.digest,
            name=self.parts.text(self.parts.head.name),
            suffix=self._suffix(),
            is_moved=self.parts.qualifiers.endswith("&&"),
            overrides=base is not None,
            is_final="final" in self.parts.trailing,
            is_virtual_base=base is not None
            and any(self.tokens.word(i) == "virtual" for i in base),
        )
        return edits.Declaration(text)

    def layer(self, base: str) -> str:
        parts = self.parts
        listed = (parts.text(range(each.first, each.stop)) for each in parts.parameters)
        signature = f"auto({', '.join(listed)}) -> {parts.text(parts.result)}"
        return (
            f"{RUNTIME}layer_{self.digest}<{condition(parts, parts.target)}, {base}, {signature}>"
        )

    def rewrites(self, plan: Plan) -> Iterator[Rewrite]:
        parts, name = self.parts, self.parts.text(self.parts.head.name)
        plan.need([self._template()], parts.start)
        checks = ""
        for base in self.bases if self.overridden is None else ():
            lacks = (
                f"[]<class DeclcallT>(DeclcallT*) {{ return !requires {{ &DeclcallT::{name}; }}; }}"
            )
            if plan.is_probe and self.tokens.word(base.stop - 1) != "...":
                checks += (
                    f"static_assert({lacks}(static_cast<{base_type(parts, base)}*>(nullptr))); "
                )
        pieces = [
            f"using {self.alias}::{name}; ",
            Owned(Owner(self.number, "bases"), [checks]),
            f"auto declcall_virtual_{self.digest}",
            *parts.parameter_list(Keep),
            *(f"{self._suffix()} -> ", *parts.take(Copy, parts.result)),
            "override " if self._class_says_override() else "final ",
            *self.body(plan, may_be_null=True),
        ]
        yield Rewrite(parts.start, parts.end, [Owned(self.owner, pieces)])

    def _class_says_override(self) -> bool:
        """Clang warns of a class that marks only some of its overriders."""
        members = self.tokens.level(self.class_body + 1, self.tokens.partner(self.class_body))
        return any(self.tokens.word(index) == "override" for index in members)

    def errors(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        start = f"cannot lower '{self.parts.name}', which is pure in only some instantiations: "
        problems = attribution.of(Owner(self.class_body, "base classes")) or attribution.of(
            self._template()
        )
        if any(each.default for each in self.parts.parameters):
            yield reporter.error(self.name_offset, f"{start}it cannot have default arguments")
        elif problems:
            message = f"{start}its condition and signature can use nothing of the class itself"
            yield reporter.error(self.name_offset, message, as_note(problems[0], self.name_offset))
        elif attribution.of(Owner(self.number, "bases")):
            message = f"{start}a base class has a member of that name; write 'override'"
            yield reporter.error(self.name_offset, message)
        else:
            yield from super().errors(attribution, reporter)


def _bases(tokens: Tokens, class_name: int, body: int) -> list[range]:
    head = tokens.level(tokens.index_at(class_name), body)
    start = index = next((i for i in head if tokens.word(i) == ":"), body) + 1
    found = []
    while index <= body:
        if index == body or tokens.word(index) == ",":
            found.append(range(start, index))
            start = index + 1
        is_angle = tokens.word(index) == "<"
        index = (tokens.after_angles(index) or body) if is_angle else tokens.after(index)
    return found


def _type_part(tokens: Tokens, base: range) -> range:
    return range(next(i for i in base if tokens.word(i) not in _BASE_WORDS), base.stop)


def base_type(parts: Parts, base: range) -> str:
    text = parts.text(_type_part(parts.tokens, base))
    return ("typename " if re.search(r"::\s*\w+\Z", text) else "") + text


def class_rewrites(functions: Sequence[Conditional]) -> Iterator[Rewrite]:
    """Puts the generated classes among the bases of the one class that holds the functions."""
    first = functions[0]
    tokens, body, owner = first.tokens, first.class_body, Owner(first.class_body, "base classes")
    aliases, added = "", []
    for position in dict.fromkeys(each.overridden for each in functions):
        base = None if position is None else first.bases[position]
        text = (
            f"{RUNTIME}no_base<0x{first.digest}>" if base is None else base_type(first.parts, base)
        )
        for each in (each for each in functions if each.overridden == position):
            text, alias = each.layer(text), each.alias
            aliases += f" using {alias} = {text};"
        if base is None:
            added = [f"{',' if first.bases else ':'} public {text} "]
            continue
        words = [tokens.word(i) for i in base if tokens.word(i) in _BASE_WORDS]
        access = "".join(f"{word} " for word in words if word != "virtual")
        yield Rewrite(*tokens.span(base.start, base.stop), [Owned(owner, [access + text])])
        if "virtual" not in words:
            yield from _initializers(tokens, body, _type_part(tokens, base), alias)
    start, end = tokens.span(body, body + 1)
    pieces: list[Piece] = [*added, Keep(start, end), aliases]
    yield Rewrite(start, end, [Owned(owner, pieces)])


def _initializers(tokens: Tokens, body: int, base: range, alias: str) -> Iterator[Rewrite]:
    """The constructors now initialize, or are inherited from, the generated class."""
    words = [tokens.word(index) for index in base]
    for index in tokens.level(body + 1, tokens.partner(body)):
        stop, before = index + len(words), tokens.word(index - 1)
        if [tokens.word(i) for i in range(index, stop)] != words:
            continue
        if before in (":", ",") and tokens.word(stop) in ("(", "{"):
            yield Rewrite(*tokens.span(index, stop), [alias])
        elif before == "using" and tokens.word(stop) == "::" and tokens.word(stop + 1) in words:
            yield Rewrite(*tokens.span(index, stop + 2), [f"{alias}::{alias}"])
