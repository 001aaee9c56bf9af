"""Finds where a call or `...` expands to all its values, and whether that differs from giving only the first."""

from __future__ import annotations

from luau_ls.ide.code_actions.evaluation_order import builtin_name
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import nodes_run_by
from luau_ls.types.kinds import accepts_nil
from luau_ls.types.terms import Function


def count_matters(model: SemanticModel, value: ast.Expr, chain: list[ast.Node]) -> bool:
    """Whether `value` and `(value)` may differ in the place of a chain's last node."""
    if not isinstance(value, (ast.Call, ast.Varargs)) or not _takes_all_values(model, chain):
        return False
    if not isinstance(value, ast.Call):
        return True
    # Only a call and a `return` can tell a missing value from nil.
    may_be_missing = not isinstance(chain[-2], (ast.Call, ast.Return))
    return not _gives_one_value(model, value, may_be_missing)


def _takes_all_values(model: SemanticModel, chain: list[ast.Node]) -> bool:
    node, parent = chain[-1], chain[-2]
    if isinstance(parent, ast.Call):
        return parent.arguments[-1:] == [node] and not _fills_every_parameter(model, parent)
    if isinstance(parent, (ast.Local, ast.Assign)):
        count = len(parent.bindings if isinstance(parent, ast.Local) else parent.targets)
        return parent.values[-1:] == [node] and count > len(parent.values)
    if isinstance(parent, (ast.Return, ast.GenericFor)):
        return parent.values[-1:] == [node]
    if isinstance(parent, ast.TableEntry) and parent.key is None:
        table = chain[-3]
        return isinstance(table, ast.TableLiteral) and table.entries[-1] is parent
    return False


def _signature(model: SemanticModel, call: ast.Call) -> Function | None:
    """The type of the function that is called. None for a reassigned variable, which may hold another function."""
    symbol = None if call.method is not None else model.module.bindings.symbol(call.callee)
    if symbol is not None and symbol.writes > (1 if symbol.declaration is None else 0):
        return None
    return model.called_function(call)


def _definition(model: SemanticModel, call: ast.Call) -> ast.Function | None:
    """The function that is called, if this file has it."""
    signature = _signature(model, call)
    origin = None if signature is None else model.current.of(signature.origin)
    return origin if isinstance(origin, ast.Function) and origin.unit.source is call.unit.source else None


def _fills_every_parameter(model: SemanticModel, call: ast.Call) -> bool:
    function = _definition(model, call)
    if function is None or function.signature.varargs is not None:
        return False
    argument_count = len(call.arguments) + (call.method is not None)
    return argument_count >= len(function.signature.parameters) + function.is_method


def _gives_one_value(model: SemanticModel, call: ast.Call, may_be_missing: bool) -> bool:
    function = _definition(model, call)
    if function is None:
        return _is_declared_with_one_value(model, call, may_be_missing)
    last = function.body.statements[-1:]
    results = [node.values for node in nodes_run_by(function.body) if isinstance(node, ast.Return)]
    if any(len(values) != 1 or isinstance(values[0], ast.Varargs) for values in results):
        return False
    calls = [values[0] for values in results if isinstance(values[0], ast.Call)]
    if not all(_is_declared_with_one_value(model, inner, may_be_missing) for inner in calls):
        return False
    ends_in_return = bool(last) and isinstance(last[0], ast.Return)
    return may_be_missing or ends_in_return or _is_declared_with_one_value(model, call, False)


def _is_declared_with_one_value(model: SemanticModel, call: ast.Call, may_be_missing: bool) -> bool:
    """Whether a call's type has exactly one result. One that may be nil may also be missing, as with `table.remove`."""
    signature = _signature(model, call)
    if signature is None or not signature.returns.is_finite or len(signature.returns.head) != 1:
        return False
    if may_be_missing or not accepts_nil(signature.returns.head[0]):
        return True
    is_extern_method = isinstance(signature.origin, ast.DeclareFunction) and call.method is not None
    return is_extern_method or builtin_name(model, call.callee) in ("tonumber", "table.find", "require")
