"""What came of applying a user's type function."""

from __future__ import annotations

from typing import final

from luau_ls.meter import current_meter
from luau_ls.typefunctions.user import UserFunction
from luau_ls.types.terms import Deferred, Type, TypeFunction, TypeFunctionCall, TypeOrPack


@final
class Call:
    """A type function that was running when a run failed. The line counts from 0, within the function's `text`."""

    def __init__(self, function: UserFunction, arguments: list[str] | None, line: int, omitted: int = 0) -> None:
        self.function = function
        # What its parameters held, as text. None where that is not known.
        self.arguments = arguments
        self.line = line
        # How many calls between this one and the next outer one are left out of a long chain.
        self.omitted = omitted


@final
class Failure:
    def __init__(self, function: UserFunction, reason: str, calls: list[Call], over_budget: bool = False) -> None:
        # The message without its subject, such as "failed: no such table".
        self.reason = reason
        self.message = f"type function `{function.name}` {reason}"
        # Innermost first. Empty where no line is to blame.
        self.calls = calls
        self.over_budget = over_budget


@final
class Outcome:
    """Has a result or a failure. The result is ERROR where the cause, such as a syntax error, is reported elsewhere."""

    def __init__(self, result: Type | None, failure: Failure | None, prints: list[str]) -> None:
        self.result = result
        self.failure = failure
        self.prints = prints
        self.is_slow = False
        # It needed more than a short run, and so drew on its file's allowance.
        self.is_long = False
        # Its file allowed it only a short run. In another file it may well succeed.
        self.was_refused = False


class EvaluatedCall(TypeFunctionCall):
    """A use of a type function that keeps what came of its run."""

    def __init__(self, function: TypeFunction, arguments: list[TypeOrPack]) -> None:
        super().__init__(function, arguments)
        # None until it has run, and always for a built-in function.
        self.outcome: Outcome | None = None


def failure_of(term: Type) -> Failure | None:
    """The failure of the application that a type stands for."""
    while isinstance(term, Deferred):
        if isinstance(term, EvaluatedCall) and term.outcome is not None and term.outcome.failure is not None:
            return term.outcome.failure
        resolved = term.resolve()
        if resolved is term or not current_meter().spend():
            break
        term = resolved
    return None
