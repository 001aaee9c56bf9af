"""TableOperations: array operations on a dictionary, and suspect arguments to the table library."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import Edit, parenthesise
from luau_ls.lints.expressions import alike, is_always, number_value
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered
from luau_ls.syntax import ast
from luau_ls.types.members import overloads_of
from luau_ls.types.terms import STRING, Table


def check(unit_index: UnitIndex, context: Context) -> None:
    for length in metered(unit_index.lengths):
        _check_is_array(length, length.operand, "`#` counts", context)
    for call in metered(unit_index.calls):
        arguments = call.arguments
        if len(arguments) > 1:
            name = context.library_function(call, "table")
            if name:
                _check_library_call(name, arguments, context)
        elif arguments and call.method is None and context.is_global(call.callee, "ipairs"):
            _check_is_array(call, arguments[0], "`ipairs` visits", context)


def _check_is_array(place: ast.Expr, operand: ast.Expr, action: str, context: Context) -> None:
    table = context.type_of(operand)
    # In `text:sub(1, #text)`, the parameter looks like a table with one field.
    if not isinstance(table, Table) or context.is_inferred_from_uses(operand):
        return
    if bool(table.properties) if table.indexer is None else is_always(table.indexer.key, STRING):
        context.report(
            place,
            f"{action} only array items, and this table has string keys",
            "loop over it with `for key, value in`",
        )


def _check_library_call(name: str, arguments: list[ast.Expr], context: Context) -> None:
    table, second = arguments[0], arguments[1]
    if name == "insert" and len(arguments) == 2:
        if isinstance(second, ast.Call) and _most_results(second, context) > 1:
            diagnostic = context.report(
                second,
                "this call returns several values, so `table.insert` takes the first for a position",
                "put the call in parentheses",
            )
            diagnostic.add_fix("Keep only the first value", parenthesise(second))
    elif name == "insert":
        _check_index(name, second, context)
        if _is_length(second, table, context):
            context.report(
                second,
                "this inserts before the last item, not after it",
                "to append, leave the position out. If it is meant, put it in parentheses",
            )
        elif _is_next_to_length(second, "+", table, context):
            diagnostic = context.report(
                second, "`table.insert` appends by default", "leave the position out: it is faster"
            )
            diagnostic.add_fix(
                "Remove the position", [Edit(ast.Node(second.unit, second.start, arguments[2].start), "")]
            )
    elif name == "remove":
        _check_index(name, second, context)
        if _is_next_to_length(second, "-", table, context):
            context.report(
                second,
                "this removes the item before the last, not the last",
                "to remove the last, leave the position out. If it is meant, put it in parentheses",
            )
    elif name == "move" and len(arguments) >= 4:
        _check_index(name, second if number_value(second) == 0 else arguments[3], context)
    elif name == "create" and len(arguments) == 2:
        value = second.value if isinstance(second, ast.Cast) else second
        if isinstance(value, ast.TableLiteral):
            context.report(value, "`table.create` puts this one table in every slot", "make each in a loop")


def _check_index(name: str, index: ast.Expr, context: Context) -> None:
    if number_value(index) == 0:
        diagnostic = context.report(index, f"`table.{name}` is given index 0, but arrays start at 1")
        diagnostic.add_fix("Change to 1", [Edit(index, "1")])


def _is_length(node: ast.Expr, table: ast.Expr, context: Context) -> bool:
    return isinstance(node, ast.Unary) and node.operator == "#" and alike(node.operand, table, context.bindings)


def _is_next_to_length(node: ast.Expr, operator: str, table: ast.Expr, context: Context) -> bool:
    if not isinstance(node, ast.Binary) or node.operator != operator:
        return False
    return number_value(node.right) == 1 and _is_length(node.left, table, context)


def _most_results(call: ast.Call, context: Context) -> int:
    callee = context.type_of(call.method or call.callee)
    return 0 if callee is None else max([len(each.returns.head) for each in overloads_of(callee)], default=0)
