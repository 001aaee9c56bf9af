"""FormatString: a malformed literal given to the string library or `os.date`."""

from __future__ import annotations

from luau_ls.lints import formats
from luau_ls.lints.context import Context
from luau_ls.lints.expressions import is_always, is_boolean
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.syntax import ast
from luau_ls.types.terms import STRING


def check(unit_index: UnitIndex, context: Context) -> None:
    for call in unit_index.calls:
        if call.method is not None:
            string = call.callee.inner if isinstance(call.callee, ast.Group) else call.callee
            _check_call(call.method.text, string, call.arguments, True, context)
        elif call.arguments:
            first = call.arguments[0]
            name = context.library_function(call, "string")
            if name:
                _check_call(name, first, call.arguments[1:], False, context)
            elif isinstance(first, ast.String) and context.library_function(call, "os") == "date":
                _report(first, "date format", formats.date_error(first.value), None, context)


def _check_call(name: str, string: ast.Expr, rest: list[ast.Expr], is_method: bool, context: Context) -> None:
    if isinstance(string, ast.String):
        if name == "format":
            _report(string, "format string", formats.format_error(string.value), None, context)
        elif name in ("pack", "unpack", "packsize"):
            _report(string, "pack format", formats.pack_error(string.value, name == "packsize"), None, context)
    if not _takes_pattern(name, rest):
        return
    receiver = string if is_method and not isinstance(string, ast.String) else None
    pattern = rest[0]
    captures: int | None = None
    if isinstance(pattern, ast.String):
        error, count = formats.read_pattern(pattern.value)
        _report(pattern, "pattern", error, receiver, context)
        captures = None if error else count
    if name == "gsub":
        replacement = rest[1]
        if isinstance(replacement, ast.String):
            error = formats.replacement_error(replacement.value, captures)
            _report(replacement, "replacement", error, receiver, context)


def _takes_pattern(name: str, rest: list[ast.Expr]) -> bool:
    if name == "find":
        # Its last argument may ask for a plain search.
        return len(rest) in (1, 2) or (len(rest) > 2 and is_boolean(rest[2], False))
    return len(rest) > 1 if name == "gsub" else name in ("match", "gmatch") and len(rest) > 0


def _report(literal: ast.String, noun: str, error: str, receiver: ast.Expr | None, context: Context) -> None:
    """A method of that name may belong to anything, so its `receiver` must be known to be a string."""
    if error and (receiver is None or is_always(context.type_of(receiver), STRING)):
        context.report(literal, f"invalid {noun}: {error}")
