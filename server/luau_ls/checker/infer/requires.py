"""The type of `require`, and the modules that locals stand for in annotations."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.diagnostics.diagnostic import Message
from luau_ls.checker.resolver import Import
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_casts
from luau_ls.types.terms import ANY, ERROR, Type

# Stands for a module whose path is known only at run time.
_UNKNOWN: Final = Import(None)


def require(cx: Context, call: ast.Call, path: Type) -> Type:
    argument = call.arguments[0] if call.arguments else None
    while isinstance(argument, (ast.Group, ast.Cast)):
        # A cast is how people ask the checker not to follow a path.
        argument = None if isinstance(argument, ast.Cast) else argument.inner
    imported = _UNKNOWN
    if isinstance(argument, ast.String):
        imported = cx.module.resolver.require(argument.value, cx.flow.runtimes)
    elif argument is not None:
        imported = cx.module.platform.resolve_require(cx, path) or _UNKNOWN
    cx.facts.imports[call] = imported
    if imported.code:
        message = Message(imported.code, "{0}", "{1}", True)
        diagnostic = cx.report(message, argument or call, imported.message, imported.help)
        if diagnostic is not None:
            diagnostic.suggestion = imported.suggestion
    cx.module.portability.require(cx, call, imported)
    if imported.interface is None:
        return ERROR if imported.code else ANY
    if imported.interface.value is None and not imported.code:
        cx.report(messages.NO_MODULE_VALUE, call)
    return imported.interface.value or ERROR


def module_of(cx: Context, value: ast.Expr) -> Import | None:
    """The module that an expression requires, if any. The expression must have been checked."""
    return cx.facts.imports.get(skip_casts(value))


def module_named(cx: Context, prefix: ast.Name) -> Import | None:
    symbol = cx.symbols[prefix]
    found = cx.imports.get(symbol) or (None if cx.parent is None else cx.parent.imports.get(symbol))
    if found is not None:
        return found
    if symbol.declaration is not None and cx.variable(symbol) is None:
        # The annotation is needed before the `require` has been checked.
        if symbol.is_import and symbol.import_path is not None:
            imported = cx.module.resolver.require(symbol.import_path, cx.flow.runtimes)
            if imported.interface is not None:
                return imported
        cx.early_reads += 1
        return _UNKNOWN
    local = None if cx.module.definitions is None else cx.module.definitions.local_named(prefix.name)
    if local is not None:
        return local[1]
    return _UNKNOWN if symbol.is_import else None
