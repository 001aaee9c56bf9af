"""Local declarations, assignments, and function statements."""

from __future__ import annotations

from luau_ls.binder.symbols import GLOBAL
from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.diagnostics.formatting import counted_with_verb
from luau_ls.checker.infer import (
    assignability,
    expressions,
    functions,
    index_write,
    operators,
    requires,
    tables,
    variables,
)
from luau_ls.checker.infer.annotations import lowering
from luau_ls.checker.infer.narrowing import aliased_conditions, conditions
from luau_ls.syntax import ast
from luau_ls.text_format import counted
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import value_at
from luau_ls.types.simplify import union_members
from luau_ls.types.terms import (
    ANY,
    ERROR,
    NIL,
    Function,
    Pack,
    Type,
)


def local(cx: Context, node: ast.Local) -> None:
    if len(node.bindings) == 1 == len(node.values) and aliased_conditions.is_condition(node.values[0]):
        binding = node.bindings[0]
        if binding.annotation is None and not cx.symbols[binding].writes:
            _local_condition(cx, binding, node.values[0])
            return
    written = [
        None if binding.annotation is None else lowering.resolve(cx, binding.annotation) for binding in node.bindings
    ]
    values = expressions.values_of(cx, node.values, written)
    _check_count(cx, node.values, values, len(node.bindings))
    for index, binding in enumerate(node.bindings):
        value, annotation = value_at(values, index), written[index]
        if annotation is not None and value is not None:
            assignability.expect(cx, messages.WRONG_VALUE, _source(node.values, index, binding), value, annotation)
        initial = annotation or value or NIL
        if annotation is not None and value is not None and not cx.symbols[binding].writes:
            initial = cx.module.portability.annotated(value, annotation)
        if value is None and annotation is None and node.values and expressions.is_multiple(node.values[-1]):
            initial = ERROR
        variable = variables.declare(cx, binding, initial, annotation)
        if initial is NIL and annotation is None and variable.symbol.writes:
            variable.captured = None
        if index < len(node.values) and not variable.symbol.writes:
            aliased_conditions.note_source(cx, variable, node.values[index])
        if variable.symbol.is_import or (index < len(node.values) and node.values[index] in cx.facts.imports):
            imported = requires.module_of(cx, node.values[index])
            if imported is not None:
                cx.imports[variable.symbol] = imported
    if len(node.bindings) > 1:
        aliased_conditions.link_results(cx, list(node.bindings), node.values, values)


def _local_condition(cx: Context, binding: ast.Binding, value: ast.Expr) -> None:
    before = cx.flow
    result = conditions.branch(cx, value)
    cx.flow = before
    variable = variables.declare(cx, binding, result.value, None)
    variable.implies = (before, result.when_true, result.when_false)


def _source(values: list[ast.Expr], index: int, otherwise: ast.Node) -> ast.Node:
    return values[index] if index < len(values) else otherwise


def _check_count(cx: Context, values: list[ast.Expr], actual: Pack, needed: int) -> None:
    if actual.is_finite and len(actual.head) < needed and values and isinstance(values[-1], ast.Call):
        given = len(actual.head) - len(values) + 1
        needed_text = counted_with_verb(needed - len(values) + 1)
        cx.report(messages.VALUE_COUNT, values[-1], counted(given, "value"), needed_text)


def local_function(cx: Context, node: ast.LocalFunction) -> None:
    variables.declare(cx, node.binding, functions.create_named(cx, node.function, None), None)


def function_statement(cx: Context, node: ast.FunctionStat) -> None:
    target = node.target
    expected = _prepare(cx, target)
    if isinstance(target, ast.Name) and cx.symbols[target].kind == GLOBAL:
        variables.declare_global(cx, target, functions.create_named(cx, node.function, None))
        return
    _store(cx, target, functions.create_named(cx, node.function, expected), node.function)


def assign(cx: Context, node: ast.Assign) -> None:
    expected = [_prepare(cx, target) for target in node.targets]
    values = expressions.values_of(cx, node.values, expected)
    _check_count(cx, node.values, values, len(node.targets))
    for index, target in enumerate(node.targets):
        missing = ERROR if node.values and expressions.is_multiple(node.values[-1]) else NIL
        _store(cx, target, value_at(values, index) or missing, _source(node.values, index, target))
    if len(node.targets) > 1:
        aliased_conditions.link_results(cx, list(node.targets), node.values, values)
    elif node.values:
        aliased_conditions.link_to_condition(cx, node.targets[0], node.values[0])


def compound_assign(cx: Context, node: ast.CompoundAssign) -> None:
    reported = len(cx.diagnostics)
    left = expressions.value_of(cx, node.target, None)
    has_errors = len(cx.diagnostics) > reported
    right = expressions.value_of(cx, node.value, None)
    result = operators.apply(cx, node, node.operator, node.target, left, node.value, right)
    if has_errors or result is ERROR or left is ERROR:
        return
    if kinds_of(left) == kinds.TABLE and union_members(result) and not kinds_of(result) & kinds.TABLE:
        # The metamethod does not return a table, so its result cannot replace the table.
        assignability.report(cx, messages.WRONG_VALUE, node, result, left)
    else:
        _store(cx, node.target, result, node)
    cx.facts.types[node.target] = left


def _prepare(cx: Context, target: ast.Expr) -> Type | None:
    """Checks the subexpressions of an assignment's target, and returns the contextual type for the value."""
    if isinstance(target, ast.Name):
        variable = variables.find(cx, target)
        if variable is None or variable.annotation is not None:
            return None if variable is None else variable.annotation
        return None if isinstance(variable.captured, Function) else variable.captured
    if not isinstance(target, (ast.Field, ast.Index)):
        expressions.value_of(cx, target, None)
        return None
    return index_write.prepare(cx, target)


def _store(cx: Context, target: ast.Expr, value: Type, source: ast.Node) -> None:
    if isinstance(target, ast.Name):
        _store_variable(cx, target, value, source)
    elif isinstance(target, (ast.Field, ast.Index)):
        index_write.store(cx, target, value, source)
        key = target.name if isinstance(target, ast.Field) else target.key
        name = key.text if isinstance(key, ast.Identifier) else key.value if isinstance(key, ast.String) else None
        tables.record_string(cx, cx.facts.types[target.owner], name, value)


def _store_variable(cx: Context, target: ast.Name, value: Type, source: ast.Node) -> None:
    variable = variables.find(cx, target)
    if variable is None:
        # `_` stands for a value that is thrown away.
        if cx.symbols[target].kind == GLOBAL and target.name not in ("", "_"):
            cx.report(messages.NEW_GLOBAL, target, target.name)
        variables.declare_global(cx, target, ANY if target.name == "_" else value)
        return
    if isinstance(source, ast.Cast) and isinstance(source.value, ast.Name) and source.value.name == target.name:
        # `value = value :: T` only narrows the variable.
        cx.flow = cx.flow.assigned(variable, value)
        cx.facts.types[target] = value
        return
    if variable.annotation is not None:
        assignability.expect(cx, messages.WRONG_VALUE, source, value, variable.annotation)
    cx.facts.types[target] = variables.assign(cx, variable, value)
