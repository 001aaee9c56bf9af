"""What came of applying a user's type function."""

from __future__ import annotations

from typing import final

from luau_ls.typefunctions.user import UserFunction
from luau_ls.types.terms import Type


@final
class Failure:
    def __init__(
        self, message: str, over_budget: bool = False, function: UserFunction | None = None, line: int = 0
    ) -> None:
        # A whole sentence, which names the function that was applied.
        self.message = message
        self.over_budget = over_budget
        # Where it failed, which may be in another function. The line counts from 0, within that function's `text`.
        self.function = function
        self.line = line


@final
class Outcome:
    """Has a result or a failure. The result is ERROR where the fault, such as a syntax error, is reported elsewhere."""

    def __init__(self, result: Type | None, failure: Failure | None, prints: list[str], is_slow: bool) -> None:
        self.result = result
        self.failure = failure
        self.prints = prints
        self.is_slow = is_slow
