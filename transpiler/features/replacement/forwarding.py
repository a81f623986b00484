"""The usual replacement function: a holder function that holds the target, and a forwarder."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import takewhile

from ...clang.findings import Findings
from ...clang.messages import Kind
from ...clang.model import Builtin, Named, Type
from ...clang.redirections import ALIAS
from ...engine.attribution import Attribution
from ...engine.probing import Probes
from ...engine.unit import Unit
from ...rewrite.plan import END_QUIET, QUIET, RUNTIME, Copy, Keep, Owned, Piece, Plan, Rewrite
from .declaration import Declaration
from .defaults import default_arguments
from .head import Parts, Take, observed
from .inheriting import InheritedDefaults

# The labels of the marks on a call or subscript operator, on any other, and on a function that a
# range `for` or a structured binding may call.
BRACKETS, OPERATOR, IMPLIED = "brackets", "operator", "implied"
_IMPLIED_NAMES = ("begin", "end", "get")


class Forwarding(Declaration):
    def __init__(self, unit: Unit, parts: Parts, with_defaults: Collection[str]) -> None:
        """`with_defaults` names the earlier ones that may have default arguments."""
        super().__init__(unit, parts)
        self._holder_name = f"declcall_holder_{self.digest}"
        self._first = parts.head.first
        self._may_be_constexpr = True
        # Clang 19 rewrites `!=` only to an `==` whose result it knows without instantiating it.
        self._is_bool = parts.name == "operator ==" and "templated" in parts.facts
        self._results = next(unit.numbers)
        self._costs = next(unit.numbers)
        self.inherited = InheritedDefaults.of(unit, parts, with_defaults)
        parts.inherits = self.inherited is not None

    @property
    def strategy(self) -> str:  # type: ignore[override]
        return "deleted" if self.report and self.report.is_null else "twin and forwarder"

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        super().learn(findings, attribution)
        results = findings.first_uses.get(self._results, ())
        self._is_bool &= all(key == (Builtin("bool"),) for key in results)
        for problem in findings.problems:
            owners = {problem.place.owner, *(note.place.owner for note in problem.notes)}
            if self.owner in owners and problem.is_a(Kind.USED_BEFORE_DEFINED):
                self._move_ahead_of(self.tokens.index_at(problem.place.offset or 0))
            elif self.owner in owners and problem.is_a(Kind.CONSTEXPR_WITH_VIRTUAL_BASE):
                self._may_be_constexpr = False

    def costly(self, findings: Findings) -> Iterator[Type]:
        """The classes that it or its target takes by value, and that do not move trivially."""
        for key in findings.first_uses.get(self._costs, ()):
            lists = (each.arguments or () for each in key if isinstance(each, Named))
            yield from (of for each in lists for of in each if isinstance(of, Named))

    def _reporting_costs(self, plan: Plan) -> list[Piece]:
        if not plan.is_probe:
            return []
        own = ", ".join(f"decltype({each.name}){each.dots}" for each in self.parts.parameters)
        taken = f"{RUNTIME}parts_of<typename {ALIAS}::pointer>"
        lists = (f"typename ::declcall_probe_costs<{of}>::list" for of in (f"void({own})", taken))
        probes = Probes(self._costs)
        probes.first_use([", ".join(lists)])
        return [*probes.as_type(), "(); "]

    def _move_ahead_of(self, use: int) -> None:
        """A class's bodies are compiled in order, and a caller needs the deduced result type."""
        tokens, body = self.tokens, self.tokens.parent(self.parts.head.first)
        while use >= 0 and tokens.parent(use) != body:
            use = tokens.parent(use)
        if use >= 0 and self.parts.declared.enclosing:
            self._first = min(self._first, tokens.declaration_start(use))

    def rewrites(self, plan: Plan) -> Iterator[Rewrite]:
        parts, is_moved = self.parts, self._first != self.parts.head.first
        holder_function, forwarder = (
            self._holder_text(plan, observed if is_moved else Keep),
            self._forwarder(plan),
        )
        if parts.name in ("operator ++", "operator --") and not plan.is_probe:
            forwarder = [f"{QUIET} ", *forwarder, f" {END_QUIET}"]  # -Weffc++ misreads its result.
        here, own = parts.access(self._first), parts.access(parts.head.first)
        if parts.declared.enclosing and {here, own} != {"public"}:
            holder_function, forwarder = (
                ["public: ", *holder_function],
                [f"{own}: ", *forwarder, f" {here}:"],
            )
        pieces = [Owned(self.owner, [*holder_function, " ", *forwarder])]
        if is_moved:
            at = self.tokens[self._first].start
            yield Rewrite(at, at, [*pieces, " "])
        yield Rewrite(parts.start, parts.end, [] if is_moved else pieces)

    def _holder_text(self, plan: Plan, take: Take) -> list[Piece]:
        parts = self.parts
        is_static = "static" in parts.specifiers or (
            parts.declared.enclosing and not parts.has_this
        )
        head = f"[[maybe_unused]] {'static ' if is_static else ''}inline auto {self._holder_name}"
        held = [f"{self.holder(plan)}(", *default_arguments(parts), ")"]
        if self.inherited:
            held = [f"{RUNTIME}inheriting(", *held, ", ", *self.inherited.value(), ")"]
        return [
            *parts.template_head(take),
            head,
            *parts.parameter_list(take, is_holder=True),
            parts.qualifiers.replace("&", ""),
            *parts.constraint(take, with_result=False),
            " { ",
            *(self.inherited.reporting() if self.inherited and plan.is_probe else ()),
            *self.bound(take),
            *("return ", *held, "; }"),
        ]

    def _holder_result(self) -> str:
        """The type that the holder function returns for the forwarder's own arguments."""
        parts, holder_function = self.parts, self._holder_name
        named = list(takewhile(lambda each: each.name, parts.declared.template_parameters))
        packs = (position + 1 for position, each in enumerate(named) if each.is_pack)
        if listed := [
            each.name + ("..." if each.is_pack else "") for each in named[: next(packs, None)]
        ]:
            holder_function += f"<{', '.join(listed)}>"
        arguments = (f"{RUNTIME}as<decltype({p.name})>(){p.dots}" for p in parts.parameters)
        return f"decltype({holder_function}({', '.join(arguments)}))"

    @property
    def _needs_declared_result(self) -> bool:
        """To pick a target of the same name, GCC instantiates this very template's declaration.

        So neither its result nor its exception specification can depend on the target.
        """
        parts = self.parts
        names_itself = any(self.tokens.word(index) == parts.name for index in parts.target)
        is_rival = parts.is_explicit_object and "template" in parts.facts and names_itself
        return self.unit.is_gcc and is_rival and not parts.has_deduced_result

    def _forwarder(self, plan: Plan) -> list[Piece]:
        parts, report = self.parts, self.report
        is_templated = "templated" in parts.facts
        specifiers = [*parts.specifiers, "inline"]
        is_constexpr = self._may_be_constexpr and (is_templated or (report and report.is_literal))
        specifiers += ["constexpr"] if is_constexpr and "consteval" not in specifiers else []
        condition = f"noexcept({parts.forwarding_call(self._holder_result())})"
        if not is_templated:  # In a class, the holder function's body is compiled later than this.
            condition = "true" if report and report.is_noexcept else "false"
        result = "bool" if self._is_bool and not plan.is_probe else "decltype(auto)"
        assertion = ""
        if self._needs_declared_result and not plan.is_probe:
            result, condition = parts.text(parts.result), "false"
            assertion = f"static_assert({RUNTIME}has_result<{ALIAS}, {result}>); "
        probes = Probes(self._results)
        probes.first_use([f"decltype({parts.forwarding_call(ALIAS)})"])
        body = [
            f" {{ using {ALIAS} = {self._holder_result()}; {assertion}",
            *self.reporting(plan),
            *self._reporting_costs(plan),
            *([*probes.as_type(), "(); "] if self._is_bool and plan.is_probe else []),
            f"return {parts.forwarding_call(ALIAS)}; }}",
        ]
        is_deleted = report and report.is_null
        label = BRACKETS if parts.name.endswith((")", "]")) else OPERATOR
        label = IMPLIED if parts.name in _IMPLIED_NAMES else label
        is_marked = plan.is_probe and (parts.name.startswith("operator ") or label == IMPLIED)
        return [
            *parts.template_head(observed),
            *(piece for each in parts.attributes for piece in parts.take(Copy, each)),
            "[[maybe_unused]] " if "extern" not in specifiers else "",
            f"DECLCALL_MARK({label}) " if is_marked else "",
            f"{' '.join(dict.fromkeys(specifiers))} {'void' if is_deleted else result} ",
            *parts.take(Copy, parts.head.name),
            *parts.parameter_list(observed),
            f"{parts.qualifiers} noexcept({condition})",
            *parts.constraint(observed, with_result=True),
            *([" = delete;"] if is_deleted else body),
        ]
