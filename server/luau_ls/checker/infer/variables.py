"""Declares, reads and assigns variables: locals, globals, and the names inside a type function."""

from __future__ import annotations

from typing import Final

from luau_ls.binder.symbols import GLOBAL, SANDBOX_NAME, Symbol
from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages, suggestions
from luau_ls.checker.diagnostics.formatting import suggest
from luau_ls.checker.flow.state import FlowState, Variable
from luau_ls.checker.infer import tables
from luau_ls.checker.infer.annotations import declarations
from luau_ls.checker.undo_log import DeclareGlobal, SetCaptured
from luau_ls.syntax import ast
from luau_ls.typefunctions.old_names import REPLACEMENTS
from luau_ls.types.aliases import LazyAlias
from luau_ls.types.kinds import accepts_nil
from luau_ls.types.simplify import is_suppressed, rebuilt, suppressed, union_members
from luau_ls.types.subtyping.relation import are_disjoint, is_subtype
from luau_ls.types.subtyping.tables import plain_table
from luau_ls.types.terms import (
    ANY,
    ANY_PACK,
    ERROR,
    NEVER,
    NIL,
    SOFT_FALSE,
    UNKNOWN,
    Extern,
    Function,
    Metatable,
    Pack,
    Singleton,
    Table,
    Type,
    TypeFunction,
    TypeVariable,
    Union,
    follow,
    is_dynamic,
)
from luau_ls.types.truthiness import without_nil

SANDBOX_GLOBALS: Final = frozenset(
    "assert error print next ipairs pairs select unpack getmetatable setmetatable rawget rawset rawlen rawequal "  # noqa: SIM905
    "tonumber tostring type typeof pcall xpcall math table string bit32 utf8 buffer".split()
)


def declare(cx: Context, node: ast.Node, initial: Type, annotation: Type | None) -> Variable:
    symbol = cx.symbols[node]
    variable = cx.variables[symbol] = Variable(symbol, cx.frame, initial, annotation)
    cx.facts.types[node] = initial
    table = initial.table if isinstance(initial, Metatable) else initial
    if isinstance(table, Table) and table.builder is cx.frame and not table.name and symbol.name != "self":
        table.name = symbol.name
    return variable


def find(cx: Context, node: ast.Name) -> Variable | None:
    """None for a global that nothing declares."""
    symbol = cx.symbols[node]
    variable = cx.variable(symbol)
    if variable is not None:
        return variable
    module = cx.module
    variable = module.globals.get(symbol)
    if variable is None:
        declared = _outer_type(cx, symbol)
        if declared is not None:
            declared = module.platform.global_type(module, symbol.name, declared)
            variable = module.globals[symbol] = Variable(symbol, None, declared, declared)
    return variable


def _outer_type(cx: Context, symbol: Symbol) -> Type | None:
    if symbol.kind == SANDBOX_NAME:
        return _sandbox_type(cx, symbol)
    if symbol.kind != GLOBAL:
        return None
    module, name = cx.module, symbol.name
    if module.definitions is not None:
        local = module.definitions.local_named(name)
        found = module.definitions.global_named(name) if local is None else local[0]
        if found is not None:
            return found
    return module.portability.global_type(module, name) or (ANY if name in module.settings.globals else None)


def type_of_types(cx: Context) -> Type:
    """The type of a type function's arguments."""
    alias = cx.module.environment.sandbox.type_named("type")
    return alias.apply([]) if isinstance(alias, LazyAlias) else ANY


def _sandbox_type(cx: Context, symbol: Symbol) -> Type | None:
    environment = cx.module.environment
    if symbol.name in SANDBOX_GLOBALS:
        return environment.standard.global_named(symbol.name)
    found = environment.sandbox.global_named(symbol.name)
    if found is not None:
        return found
    meaning = declarations.sandbox_meaning(cx, symbol.name, symbol.declaration)
    if isinstance(meaning, TypeFunction) and isinstance(meaning.origin, ast.TypeFunction):
        node = meaning.origin.function
        return cx.kept_facts.types.get(node) or (cx.parent or cx).kept_facts.types.get(node) or ANY
    if isinstance(meaning, LazyAlias):
        value = type_of_types(cx)
        return Function([], ANY_PACK, Pack([value]), []) if meaning.parameters else value
    # Naming an outer local is a syntax error, which is reported already.
    return None if symbol.shadows is None else ERROR


def read(cx: Context, node: ast.Name) -> Type:
    variable = cx.variables.get(cx.symbols[node]) or find(cx, node)
    if variable is None:
        return _undeclared(cx, node)
    found = current_type(cx, variable)
    if variable.symbol.captured_writes and variable.annotation is None and (found is NIL or found is SOFT_FALSE):
        # A closure may have given it a value since.
        return ANY
    if isinstance(found, Union):
        if found.runtimes is not None:
            return cx.module.portability.read(cx, node, found)
    elif isinstance(found, Function) and isinstance(found.deprecation, ast.Attribute):
        cx.facts.deprecations.append((node, found.deprecation))
    return found


def current_type(cx: Context, variable: Variable) -> Type:
    return type_in(cx, cx.flow, variable)


def type_in(cx: Context, flow: FlowState, variable: Variable) -> Type:
    fact = flow.facts.get(variable)
    if fact is not None:
        return fact.type
    return variable.initial if variable.frame is cx.frame else variable.captured or ANY


def _undeclared(cx: Context, node: ast.Name) -> Type:
    symbol = cx.symbols[node]
    if symbol.declaration is not None:
        cx.early_reads += 1
        return ERROR
    if symbol.writes and (symbol.kind == GLOBAL or cx.frame.type_function is None):
        # It is assigned somewhere that has not been checked yet.
        return ANY
    if symbol.kind == GLOBAL:
        value = cx.module.portability.unknown_global(cx, node)
        if value is not None:
            return value
        _report_unknown(cx, node)
        return ERROR
    if node.name in REPLACEMENTS:
        cx.report(messages.SUPERSEDED, node, node.name, REPLACEMENTS[node.name])
    elif node.name:
        cx.report(messages.OUTSIDE_SANDBOX, node, node.name)
    return ERROR


def _report_unknown(cx: Context, node: ast.Name) -> None:
    diagnostic = cx.report(messages.UNKNOWN_GLOBAL, node, node.name) if node.name else None
    if diagnostic is not None:
        names = [*cx.module.settings.globals, *cx.module.portability.global_names(cx.module)]
        for context in (cx, cx.parent):
            if context is not None:
                at = context.bindings.unit.relative(node.file_start)
                names.extend(
                    [
                        symbol.name
                        for symbol in context.bindings.declared
                        if symbol.scope_start <= at <= symbol.scope_end
                    ]
                )
        suggest(diagnostic, node.name, names, known=suggestions.for_global((cx.parent or cx).bindings, node))


def declare_global(cx: Context, node: ast.Name, value: Type) -> None:
    """The first assignment to a global that no definition declares."""
    if cx.is_trial:
        # The real pass must find it undeclared too, in order to report it.
        return
    earlier = cx.variables.get(cx.symbols[node])
    variable = declare(cx, node, value, None)
    if cx.parent is None:
        cx.module.undo_log.apply(DeclareGlobal(cx.variables, earlier, variable))
    if value is NIL or variable.symbol.captured_writes > (0 if cx.frame is cx.module.top else 1):
        variable.captured = ANY


def assign(cx: Context, variable: Variable, value: Type) -> Type:
    """Records an assignment that has been checked, and gives the variable's type after it."""
    annotation = variable.annotation
    if annotation is not None:
        after = narrowed_by_assignment(annotation, value)
        cx.flow = cx.flow.assigned(variable, None if after is annotation else after)
        return after
    if not cx.is_trial and variable.captured is not value and value is not NIL:
        _widen_captured(cx, variable, value)
    cx.flow = cx.flow.assigned(variable, None if value is variable.initial and variable.frame is cx.frame else value)
    return value


def _widen_captured(cx: Context, variable: Variable, value: Type) -> None:
    """Adds a value to the type that closures see.

    Clearing the variable adds nothing, like declaring it without a value: the order of calls decides whether a closure
    finds it nil, and only the author knows that.
    """
    captured = variable.captured
    if captured is None:
        cx.change(variable.frame, SetCaptured(variable, value))
        return
    present = without_nil(value)
    wider = tables.widened(captured, present) if union_members(present) else captured
    if wider is not captured:
        is_unordered = variable.frame is not cx.frame or accepts_nil(value)
        if is_unordered and not is_subtype(present, captured):
            # The order of calls also decides which of two types a closure sees. Suppress errors.
            wider = suppressed(wider)
        cx.change(variable.frame, SetCaptured(variable, wider))


def narrowed_by_assignment(declared: Type, value: Type) -> Type:
    """The narrowed type of a variable or a field with a declared type, after a value is assigned to it."""
    target, given = follow(declared), follow(value)
    if target is given or is_dynamic(target) or given is NEVER:
        return declared
    if target is UNKNOWN:
        return value
    cases = union_members(declared)
    if is_dynamic(given) or is_suppressed(given) or isinstance(given, TypeVariable):
        # `any` passes for each case, but code assigns to an optional in order to fill it.
        present = without_nil(declared)
        return present if union_members(present) else declared
    if not is_subtype(value, declared):
        return declared
    table = plain_table(given)
    is_literal = isinstance(given, (Singleton, Function)) or (table is not None and table.exact)
    if not is_literal and (isinstance(given, Extern) or len(union_members(given)) == 1):
        return value
    kept = [case for case in cases if any(is_subtype(member, case) for member in union_members(value))]
    if not kept or not is_subtype(value, rebuilt(declared, cases, kept)):
        kept = [case for case in cases if not are_disjoint(case, value)]
    return rebuilt(declared, cases, kept) if kept else declared
