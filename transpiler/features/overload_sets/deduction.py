"""A name that may be overloaded, in a place where C++23 cannot pick one function for it."""

from __future__ import annotations

from ...clang.facts import Overloads
from ...clang.findings import Findings
from ...clang.overloads import has_static_member
from ...engine.probing import PENDING, Probes
from ...engine.unit import Unit
from ...rewrite.plan import RUNTIME, Copy, Keep, Owned, Owner, Piece, Plan, Rewrite, Surround
from ...syntax.lexer import one_line
from .rivals import RivalFinder, Rivals
from .syntax import UNIVERSAL_NAMES, BareName
from .types import SETS, FunctionSet, MemberSet, local_set

NOTHING = Overloads((), (), None, False, (), True, 0, ())


class Deduction:
    """`cause` is the offset of the error that led to it, which may say what the name is."""

    def __init__(self, unit: Unit, bare: BareName, cause: int, is_constructor: bool) -> None:
        self._is_constructor = is_constructor
        self.tokens = tokens = unit.expanded.tokens
        self.bare = bare
        self.cause = cause
        self.number = next(unit.numbers)
        self.start, self.end = tokens.span(bare.first, bare.stop)
        self.text = one_line(tokens.text[self.start : self.end])
        self.name = " ".join(map(tokens.word, range(bare.last, bare.arguments)))
        self.is_qualified = bare.name < bare.last
        self.overloads: Overloads | None = None
        self.set: FunctionSet | MemberSet | None = None
        # For a template argument, the offset of the template's name.
        in_decltype = tokens.word(bare.first - 2) == "decltype" and tokens.word(bare.stop) == ")"
        argument = range(bare.first - 2 * in_decltype, bare.stop + in_decltype)
        angle = tokens.open_angle(argument.start)
        self._template = None if angle is None else tokens[angle - 1].start
        # The template-id around it, less the name itself.
        around = range(angle - 1, tokens.after_angles(angle) or 0) if angle else ()
        self.instance = "".join(tokens.word(i) for i in around if i not in argument).rstrip(">")
        # Whether it is the argument of a class, variable or alias template.
        self.is_for_a_class = angle is not None

    @property
    def special(self) -> str | None:
        """The template for a constructor's or a destructor's name."""
        tokens, scope = self.tokens, self._part_ending(self.bare.last - 1)
        if self.bare.link is not None:
            return None
        if self.name.startswith("~") and self.is_qualified:
            return "destructor"
        is_address = self.bare.first < self.bare.name or self._template is not None
        is_repeated = self._is_constructor or self.name == tokens.word(scope)
        return "constructors" if self.is_qualified and is_address and is_repeated else None

    def goal(self, plan: Plan) -> None:
        """Asks what the name finds. In a template that nothing instantiates, inspection tells."""
        probes = Probes(self.number)
        address = "&" if self.is_qualified and self.bare.first == self.bare.name else ""
        is_access = self.bare.link is not None
        probes.named(["&", *self._name()] if is_access else [address, Copy(self.start, self.end)])
        plan.rewrites.append(Rewrite(self.start, self.end, probes.ahead_of([PENDING], None)))
        plan.inspected.add(self.tokens[self.bare.last].start)

    def answer(self, findings: Findings) -> Overloads | None:
        construct = findings.constructs.get(self.tokens[self.bare.last].start)
        found = findings.names.get(self.number) or (construct.overloads if construct else None)
        # Named through an object, a non-static member can only be called.
        return found if found and (self.bare.link is None or has_static_member(found)) else None

    def learn(self, findings: Findings) -> None:
        if construct := findings.constructs.get(self._template or -1):
            self.is_for_a_class &= not construct.names_function

    def accept(self, overloads: Overloads, finder: RivalFinder) -> None:
        self.overloads = overloads
        has_arguments = self.bare.arguments < self.bare.stop
        if overloads.owner is not None and not has_arguments:
            self.set = MemberSet(self.name)
        elif overloads.owner is None and not overloads.is_local and self._has_portable_arguments:
            arguments = " ".join(map(self.tokens.word, range(self.bare.arguments, self.bare.stop)))
            rivals = (
                Rivals(False) if self.is_qualified else finder.of(self.name, overloads, self.start)
            )
            self.set = FunctionSet(self.name, overloads, *rivals, arguments)

    @property
    def _has_portable_arguments(self) -> bool:
        """Whether its template arguments, if any, mean the same in every scope."""
        tokens, inside = self.tokens, range(self.bare.arguments, self.bare.stop)
        names = {tokens.word(i) for i in inside if tokens.is_name(i) and tokens.word(i - 1) != "::"}
        words = [tokens.word(index) for index in inside]
        is_balanced = words.count("<") == words.count(">") + 2 * words.count(">>")
        return not inside or (is_balanced and self.name.isidentifier() and names <= UNIVERSAL_NAMES)

    def _class(self) -> list[Piece]:
        bare, tokens = self.bare, self.tokens
        if bare.link is not None and bare.last <= bare.link + 2:
            return [f"{RUNTIME}bare<decltype(", *self._object(Copy), ")>"]
        if not self.is_qualified:
            return [self.overloads.owner or "" if self.overloads else ""]
        stop = bare.last - 1 - (tokens.word(bare.last - 1) == "template")
        is_nested = tokens.word(self._part_ending(stop) - 1) in ("::", "template")
        first = bare.name if bare.link is None else bare.link + 1
        return ["typename " if is_nested else "", Keep(*tokens.span(first, stop))]

    def _object(self, take: type[Keep | Copy]) -> list[Piece]:
        """That of a class member access."""
        link = self.bare.link
        assert link is not None
        text = take(*self.tokens.span(self.bare.name, link))
        return [f"*{RUNTIME}arrow(", text, ")"] if self.tokens.word(link) == "->" else [text]

    def _name(self) -> list[Piece]:
        """The name, without an `&` and without an object."""
        bare, tokens = self.bare, self.tokens
        if bare.link is None:
            return [Copy(tokens[bare.name].start, self.end)]
        keyword = "template " * (bare.arguments < bare.stop)
        name = Copy(tokens[bare.last].start, self.end)
        if bare.last > bare.link + 2:
            return [Copy(tokens[bare.link + 1].start, self.end)]
        return [*self._class(), f"::{keyword}", name]

    def _part_ending(self, stop: int) -> int:
        """The name of the part of the qualifier that ends there."""
        word = self.tokens.word(stop - 1)
        return (
            (self.tokens.open_angle(stop - 1, len(word)) or 0) - 1
            if word in (">", ">>")
            else stop - 1
        )

    def contribute(self, plan: Plan, chosen: FunctionSet | MemberSet | None) -> None:
        """`chosen` is its own set, or the one that a class template has for the name."""
        self._keep_in_use(plan)
        plan.inspected.update([self._template] if self._template else [])
        pieces: list[Piece]
        if self.special:
            pieces = [f"{SETS}{self.special}<", *self._class(), ">{}"]
        elif isinstance(chosen, FunctionSet):
            pieces = [f"{chosen.type}{{}}"]
        elif isinstance(chosen, MemberSet):
            pieces = [f"{RUNTIME}deduced<{chosen.template}<", *self._class(), "> >()"]
            self._befriend(plan, chosen)
        else:
            pieces = local_set(self._name(), self._name())
        if self.bare.link is not None:
            pieces = ["((void)(", *self._object(Keep), "), ", *pieces, ")"]
        plan.rewrites.append(
            Rewrite(self.start, self.end, [" ", Owned(Owner(self.number, "set"), pieces), " "])
        )

    def _keep_in_use(self, plan: Plan) -> None:
        """A set uses all its functions, though the compiler sees only those that are called."""
        tokens = self.tokens
        for offset in filter(None, self.overloads.internal if self.overloads else ()):
            name = tokens.index_at(offset)
            opener = tokens.after(name + (tokens.word(name) == "operator"))
            if tokens.word(opener) == "(" and tokens[name].start == offset:
                plan.need([Surround(*tokens.span(opener, opener + 1), " [[maybe_unused]] ", "")], 0)

    def _befriend(self, plan: Plan, members: MemberSet) -> None:
        """Deduced inside the class, the set has the access that the class has."""
        overloads, tokens = self.overloads, self.tokens
        for name, offset in overloads.classes if overloads and not overloads.is_public else ():
            rest = tokens.level(tokens.index_at(offset), len(tokens))
            body = next((index for index in rest if tokens.word(index) == "{"), None)
            if body is not None and overloads and name == overloads.owner:
                friend = f" friend struct {members.template}<{name}>;"
                plan.need([Surround(*tokens.span(body, body + 1), "", friend)], 0)
