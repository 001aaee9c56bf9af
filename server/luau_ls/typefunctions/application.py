"""A type function with its arguments. It is reduced when something needs it and the arguments are known."""

from __future__ import annotations

from typing import Final, final

from luau_ls.cancellation import CancelToken
from luau_ls.typefunctions.budget import Allowance, Budget
from luau_ls.typefunctions.builtin import BuiltinFunction, reduce
from luau_ls.typefunctions.outcome import Outcome
from luau_ls.typefunctions.user import UserFunction
from luau_ls.types.combine import hardened, parts
from luau_ls.types.substitution import open_terms
from luau_ls.types.terms import (
    ERROR,
    Applied,
    Deferred,
    Free,
    Generic,
    Intersection,
    Negation,
    Term,
    Type,
    TypeFunction,
    Union,
    follow,
)

# Results that need further results this many deep are taken for endless.
DEEPEST_REDUCTION: Final = 200


@final
class Meter:
    """Who pays for reductions. They happen wherever a type is looked at, so the file being checked sets this."""

    def __init__(self) -> None:
        self.allowance = Allowance(Budget())
        self.token = CancelToken()
        self.depth = 0


METER: Final = Meter()


@final
class Application(Applied):
    def __init__(self, function: TypeFunction, arguments: list[Term]) -> None:
        super().__init__(function, arguments)
        self.result: Type | None = None
        # The result is ERROR, and that is this application's own fault.
        self.has_failed = False
        # For a user's function.
        self.outcome: Outcome | None = None
        self.is_reducing = False

    def with_arguments(self, arguments: list[Term]) -> Applied:
        return Application(self.function, arguments)

    def resolve(self) -> Type:
        if self.result is not None:
            return self.result
        if self.is_reducing or METER.depth > DEEPEST_REDUCTION:
            return self
        self.is_reducing = True
        METER.depth += 1
        try:
            result = self._reduce()
            if result is not self and result is not None and _stands_in(self, result):
                result = None
        finally:
            self.is_reducing = False
            METER.depth -= 1
        if result is not self:
            self.has_failed = result is None
            self.result = result or ERROR
        return result or ERROR

    def _reduce(self) -> Type | None:
        function = self.function
        arguments = [argument for argument in self.arguments if isinstance(argument, Type)]
        if isinstance(function, BuiltinFunction):
            if any(_is_unknown_yet(argument, function.name == "setmetatable") for argument in arguments):
                return self
            return reduce(function, arguments)
        if not isinstance(function, UserFunction) or any(follow(argument) is ERROR for argument in arguments):
            return ERROR
        for argument in self.arguments:
            for term in open_terms(argument):
                if not isinstance(term, Deferred) or follow(term) is term:
                    return self
        # Only now, since most projects have no type function and the VM takes time to load.
        from luau_ls.typefunctions.evaluate import evaluate

        self.outcome = evaluate(function, [hardened(argument) for argument in arguments], METER.allowance, METER.token)
        return self.outcome.result


def _is_unknown_yet(argument: Type, takes_generics: bool) -> bool:
    for case in parts(argument):
        target = follow(case)
        for member in target.members if isinstance(target, Intersection) else [target]:
            found = follow(member)
            if isinstance(found, Deferred) or (not takes_generics and isinstance(found, (Generic, Free))):
                return True
    return False


def _stands_in(application: Application, term: Type) -> bool:
    """Whether a result contains its own application with no table or function between."""
    target = follow(term)
    if isinstance(target, (Union, Intersection)):
        return any(_stands_in(application, member) for member in target.members)
    return _stands_in(application, target.inner) if isinstance(target, Negation) else target is application
