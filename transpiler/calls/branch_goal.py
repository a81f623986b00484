"""The constant of a call that has branches: which is taken, and a decoy for each other one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from ..clang.findings import Observation
from ..clang.model import Builtin, Named, Pointer, Type, plain
from ..engine.generate import digest, render
from ..engine.goals import WRITTEN, Expression, Goal, Strategy
from ..engine.spelling import Speller, Unspellable, named_parts
from ..engine.unit import Unit
from ..pointers.goal import PointerGoal
from ..pointers.redirection import holder
from ..rewrite.plan import RUNTIME, Declaration
from .bindings import Binding, is_class, signature_of, taken_types
from .branches import STATIC, Branch
from .goals import reaches_function

_ANYTHING = Builtin(f"{RUNTIME}anything")
# The kinds of branch that cast their first operand.
_CASTING = ("written", "member pointer", "member variable")
# The kinds of explicit template arguments that a decoy takes.
_HEADS = ("template <class...> ", "template <auto First, auto...> ")


@dataclass(frozen=True)
class BranchGoal(Goal):
    """`name` is the callee's, and `span` holds the call.

    `pointer` is for a taken branch that needs one, and `variable` the type of a called variable.
    """

    binding: Binding
    branches: tuple[Branch, ...]
    taken: int
    name: str
    has_template_arguments: bool
    span: tuple[int, int]
    pointer: PointerGoal | None
    variable: Type | None
    classes: tuple[Named, ...] = ()

    def strategies(self, unit: Unit) -> Iterator[Strategy]:
        if self.pointer is None:
            call = Expression("0", f"{self.binding.form} call", False)
            yield partial(self._branching, lambda _: call)
            return
        for strategy in (*self.pointer.strategies(unit), *self.pointer.last_resorts(unit)):
            yield partial(self._branching, strategy)

    def _branching(self, strategy: Strategy, speller: Speller) -> Expression:
        binding, branch, inner = self.binding, self.branches[self.taken], strategy(speller)
        if WRITTEN in inner.text:
            raise Unspellable
        callee, getters = inner.text, [*self._getters(speller)]
        if branch.kind in ("in sequence", "swapped"):
            types = taken_types(binding, speller)[binding.skips :]
            # A class is made from the default argument where the parameter is initialized.
            for of, getter in zip(self._defaulted, getters, strict=True):
                types.append(
                    f"decltype({getter}{{}}())" if isinstance(of, Named) else speller.type(of)
                )
            callee = f"{RUNTIME}on_object({callee})" if binding.is_member else callee
            if branch.kind == "swapped":
                callee, types = f"{RUNTIME}swapped({callee})", types[::-1]
            callee = f"{RUNTIME}in_sequence<{', '.join(types)}>({callee})"
        entries = (
            self._entry(each, speller) if index == self.taken else self._decoy(each, speller)
            for index, each in enumerate(self.branches)
        )
        lists = (f"{RUNTIME}parts<{', '.join(each)}>" for each in (entries, getters))
        return inner._replace(text=f"{RUNTIME}branches<{self.taken}, {', '.join(lists)}>({callee})")

    def _entry(self, branch: Branch, speller: Speller) -> str:
        """The type of the operand that the branch casts, so that the cast changes nothing."""
        if branch.kind == "variable":
            of = self.variable
        elif branch.casts_to_base:
            of = self.binding.base
        elif branch.kind == "held":  # A prvalue that the function takes by value is then moved.
            parameter = (self.binding.parameters or ())[0]
            if isinstance(parameter, Named):
                return taken_types(self.binding, speller)[0]
            of = self.binding.operands[0]
        elif branch.kind in _CASTING and not branch.needs_this:
            of = self._as_bound(branch.skips)
        else:
            return "void"
        if of is None:
            raise Unspellable
        return speller.type(plain(of) if branch.form == STATIC else of)

    def _as_bound(self, index: int) -> Type | None:
        """The type of an operand, where a class prvalue that a reference binds to is an xvalue.

        GCC 12 would move the result of a static member function in a cast to its own class.
        """
        of, parameters = self.binding.operands[index], self.binding.parameters or ()
        parameter = parameters[index] if index < len(parameters) else None
        is_bound = isinstance(parameter, Pointer) and parameter.sigil != "*"
        if of and parameter and is_bound and is_class(of) and plain(parameter) == of:
            return Pointer(of, "&&")
        return of

    def _decoy(self, branch: Branch, speller: Speller) -> str:
        binding = self.binding
        if binding.result is None:
            raise Unspellable
        own = [*map(self._exact, binding.operands, binding.parameters or ())][binding.needs_this :]
        passed = [*([_ANYTHING] if branch.needs_this else []), *own][branch.skips :]
        if branch.kind == "held" or branch.casts_to_base:
            passed[0] = _ANYTHING
        if branch.kind in ("pointer", "variable", "held"):
            return f"{RUNTIME}function_decoy<{speller.types([binding.result, *passed])}>"
        if branch.kind == "swapped":
            passed.reverse()
        if branch.kind in ("member pointer", "member variable"):
            rest = [binding.result, *passed[1:], *[_ANYTHING] * branch.defaults]
            return f"{RUNTIME}member_decoy<{speller.types(rest)}>"
        types = speller.types([binding.result, *passed[1:]])
        if branch.kind != "written":
            last = f"{RUNTIME}function_decoy<{types}>"
            return f"{RUNTIME}function_decoy<{last}, {speller.type(passed[0])}>"
        heads: Sequence[str] = _HEADS if self.has_template_arguments else ("",)
        if branch.form == STATIC:
            heads = tuple(f"{head}static " for head in heads)
        shape = {
            "name": branch.name or self.name,
            "is_member": branch.form != "free",
            "heads": heads,
        }
        decoy = f"decoy_{digest(shape)}"
        text = render("calls/decoy", decoy=decoy, **shape)
        speller.need(Declaration(text, ("namespace declcall_thunks", "namespace declcall_decoys")))
        return f"::declcall_thunks::declcall_decoys::{decoy}<{types}>"

    def _exact(self, operand: Type | None, parameter: Type) -> Type:
        """A parameter of a decoy, which no other function has a better one than."""
        start, end = self.span
        of = operand or parameter
        if any(each.is_closure and start <= (each.offset or 0) < end for each in named_parts(of)):
            return _ANYTHING  # Each branch has a copy of the lambda.
        is_reference = isinstance(of, Pointer) and of.sigil != "*"
        return of if is_reference or operand is None else Pointer(of, "&&")

    @property
    def _defaulted(self) -> tuple[Type, ...]:
        """The parameters of the pointer's function for which the branch has default arguments."""
        function, count = self.binding.function, self.binding.defaults
        target = signature_of(function.pointer_type) if function and count else None
        return target.parameters[-count:] if target else ()

    def holder_of_defaults(self, speller: Speller) -> str:
        """A specialization whose last template arguments stand for the default arguments."""
        assert self.binding.function
        return holder(self.binding.function, speller)

    def _getters(self, speller: Speller) -> Iterator[str]:
        is_adapted = str(self.branches[self.taken].kind == "in sequence").lower()
        for index, of in enumerate(self._defaulted):
            held = f"static_cast<{self.holder_of_defaults(speller)}*>(nullptr)"
            arguments = f"{self.binding.defaults - 1 - index}, {speller.type(of)}, {is_adapted}"
            yield f"decltype({RUNTIME}default_getter<{arguments}>({held}))"

    def is_met(self, expression: Expression, observations: Sequence[Observation]) -> bool:
        # With one branch, an error in the call is the user's, and may be a substitution failure.
        calls = (each.outcomes.get("call") for each in observations if len(self.branches) > 1)
        is_sound = all(call and call.type and not call.problems for call in calls)
        if self.branches[self.taken].form == STATIC:
            # With no object, overload resolution may prefer a non-static member function.
            named = (each.outcomes.get(STATIC) for each in observations)
            is_sound &= all(each and each.target == self.binding.target for each in named)
        return is_sound and reaches_function(self.binding, expression, observations)
