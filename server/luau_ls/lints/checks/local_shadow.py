"""LocalShadow: a local that hides another of its function, or a global that the file uses."""

from __future__ import annotations

from luau_ls.binder.symbols import LOCAL_FUNCTION, LOOP_VARIABLE, PARAMETER, Symbol
from luau_ls.lints.context import Context
from luau_ls.lints.variables import Variable
from luau_ls.syntax import ast


def check(variable: Variable, context: Context) -> None:
    symbol, name = variable.symbol, variable.name
    hidden = symbol.shadows
    if hidden is None:
        namesake = context.variables.globals.get(name)
        if namesake is None or not variable.is_used() or context.is_builtin(name):
            return
        use = namesake.first_use()
        if use is not None:
            diagnostic = context.report(_place(symbol), f"`{name}` hides the global that is used", "rename one of them")
            diagnostic.cite(use, "the global")
    elif hidden.function is symbol.function and variable.is_used() and not _is_excused(variable, hidden, context):
        diagnostic = context.report(_place(symbol), f"`{name}` hides the variable declared", "rename one of them")
        diagnostic.cite(_place(hidden), "the hidden variable")


def _is_excused(variable: Variable, hidden: Symbol, context: Context) -> bool:
    """Whether DuplicateFunction or DuplicateLocal covers this pair, in which case Luau does not report it here."""
    kind = variable.symbol.kind
    if kind == LOCAL_FUNCTION:
        return hidden.kind == LOCAL_FUNCTION and "DuplicateFunction" in context.enabled
    if "DuplicateLocal" not in context.enabled:
        return False
    other = context.variables.by_symbol[hidden]
    if variable.statement is not None:
        return variable.statement is other.statement
    return hidden.kind == PARAMETER or (hidden.kind == LOOP_VARIABLE and other.is_used())


def _place(symbol: Symbol) -> ast.Node:
    declaration = symbol.declaration
    assert declaration is not None
    # The `self` of a method is not written anywhere.
    return declaration.signature if isinstance(declaration, ast.Function) else declaration
