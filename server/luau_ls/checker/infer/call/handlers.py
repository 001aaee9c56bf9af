"""The hook for a function whose results depend on its arguments in a way that no signature can express.

Luau calls these magic functions. checker/builtins/ has those of the standard library, and a platform adds its own.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from luau_ls.checker.context import Context
from luau_ls.types.terms import Function, Pack, Type

if TYPE_CHECKING:
    from luau_ls.checker.infer.call.arguments import Arguments


class CallHandler:
    """Stored in `Function.handler`. Each method returns the call's results, or None to use the declared signature."""

    def call(self, cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack | None:
        return None

    def call_leniently(self, cx: Context, arguments: Arguments, function: Function) -> Pack | None:
        """For a call of a value whose errors are suppressed. It must report nothing."""
        return None
