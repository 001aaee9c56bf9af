"""Turns an exception in luau-ls itself into a diagnostic, so that the rest of the analysis goes on."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING, Final

from luau_ls import __version__
from luau_ls.diagnostics import ERROR, Diagnostic

if TYPE_CHECKING:
    from luau_ls.syntax.ast import Node

INTERNAL_ERROR_CODE: Final = "internal-error"
_TRACEBACK_VARIABLE: Final = "LUAU_LS_TRACEBACK"
_LONGEST_CAUSE: Final = 200


def internal_error(doing: str, path: str, error: BaseException, function: Node | None = None) -> Diagnostic:
    """`doing` is a verb such as "parsing". With a `function`, the error affected only that function."""
    if os.environ.get(_TRACEBACK_VARIABLE, "0") not in ("", "0"):
        import traceback

        print(f"luau-ls failed while {doing} {path}", file=sys.stderr)
        traceback.print_exception(error, limit=-40)
    cause = f"{type(error).__name__}: {error}"[:_LONGEST_CAUSE]
    message = f"luau-ls {__version__} failed while {doing} this {'file' if function is None else 'function'} ({cause})"
    help = (
        "this is a fault in luau-ls, not in your code. Please report it, with the file and what "
        f"`luau-ls check` prints for it when `{_TRACEBACK_VARIABLE}=1` is set"
    )
    start, end = (0, 0) if function is None else (function.file_start, function.file_end)
    return Diagnostic(INTERNAL_ERROR_CODE, start, end, message, help, severity=ERROR)
