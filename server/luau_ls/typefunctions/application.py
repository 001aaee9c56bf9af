"""A type function with its arguments. It is reduced when something needs it and the arguments are known."""

from __future__ import annotations

from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.typefunctions.budget import allowance_of
from luau_ls.typefunctions.builtin import BuiltinFunction, reduce
from luau_ls.typefunctions.outcome import EvaluatedCall
from luau_ls.typefunctions.user import UserFunction
from luau_ls.types.simplify import intersected, union_members, widen_literals
from luau_ls.types.substitution import open_terms
from luau_ls.types.terms import (
    ERROR,
    Deferred,
    Generic,
    Intersection,
    Negation,
    Pack,
    Type,
    TypeFunction,
    TypeFunctionCall,
    TypeOrPack,
    TypeVariable,
    Union,
    follow,
)

_WALKED_PER_STEP: Final = 2


@final
class Application(EvaluatedCall):
    def __init__(self, function: TypeFunction, arguments: list[TypeOrPack]) -> None:
        super().__init__(function, arguments)
        self.result: Type | None = None
        # The result is ERROR because this application failed, and not because an argument did.
        self.has_failed = False
        self.is_reducing = False
        # The spent allowance that it failed for. Another file that meets this application tries it again.
        self._refused_by: object = None

    def with_arguments(self, arguments: list[TypeOrPack]) -> TypeFunctionCall:
        return Application(self.function, arguments)

    def resolve(self) -> Type:
        if self.result is not None and (self._refused_by is None or self._refused_by is current_meter().allowance):
            return self.result
        meter = current_meter()
        if self.is_reducing:
            return self
        if not meter.enter():
            return ERROR
        self.is_reducing, self.result = True, None
        try:
            result = self._reduce()
            if result is not self and result is not None and _stands_in(self, result):
                result = None
            if meter.is_exhausted:
                # Parts of the arguments were replaced by guesses, so neither a result nor a failure can be trusted.
                self.outcome, self.closed = None, False
                return ERROR
        finally:
            self.is_reducing = False
            meter.leave()
        if result is not self:
            self.has_failed = result is None
            self.result = result or ERROR
            self._refused_by = meter.allowance if self.outcome is not None and self.outcome.was_refused else None
        return result or ERROR

    def _reduce(self) -> Type | None:
        function = self.function
        arguments = [argument for argument in self.arguments if isinstance(argument, Type)]
        if isinstance(function, BuiltinFunction):
            if any(_is_unknown_yet(argument, function.name == "setmetatable") for argument in arguments):
                return self
            return reduce(function, arguments)
        if not isinstance(function, UserFunction):
            return ERROR
        meter = current_meter()
        steps = meter.steps
        mentioned = open_terms(Pack(arguments))
        # One walk is linear, but an alias that grows its arguments asks for a longer one at each level.
        if not meter.spend((meter.steps - steps) // _WALKED_PER_STEP):
            return ERROR
        # Generics first. Following an application that waits for one would do this search again at each level.
        if not all(isinstance(term, Deferred) for term in mentioned):
            return self
        # Innermost first, so that a long chain of applications takes no stack.
        for term in reversed(mentioned):
            if follow(term) is term:
                return self
        if any(follow(argument) is ERROR for argument in arguments):
            return ERROR
        # Only now, since most projects have no type function and the VM takes time to load.
        from luau_ls.typefunctions.evaluate import evaluate

        self.outcome = evaluate(function, [widen_literals(argument) for argument in arguments], allowance_of(meter))
        self.closed = True
        return self.outcome.result


def _is_unknown_yet(argument: Type, takes_generics: bool) -> bool:
    followed = follow(argument)
    if isinstance(followed, Deferred):
        return True
    for case in union_members(followed):
        target = follow(case)
        for member in intersected(target) if isinstance(target, Intersection) else [target]:
            found = follow(member)
            if isinstance(found, Deferred) or (not takes_generics and isinstance(found, (Generic, TypeVariable))):
                return True
    return False


def _stands_in(application: Application, term: Type) -> bool:
    """Whether a result contains its own application with no table or function between."""
    pending, seen = [term], set[Type]()
    meter = current_meter()
    while pending and meter.spend():
        target = follow(pending.pop())
        if target is application:
            return True
        if isinstance(target, (Union, Intersection)) and target not in seen and not target.summary:
            seen.add(target)
            pending.extend(target.members)
        elif isinstance(target, Negation):
            pending.append(target.inner)
    return False
