"""Help for mistakes that come from other languages, or from Lua's own pitfalls."""

from __future__ import annotations

from typing import Final

from luau_ls.binder.symbols import UnitBindings
from luau_ls.checker.diagnostics.formatting import path_of
from luau_ls.syntax import ast
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import find_indexer
from luau_ls.types.terms import NUMBER, Type

_VALUES: Final = {"null": "nil", "NULL": "nil", "undefined": "nil", "None": "nil", "True": "true", "False": "false"}
_TYPES: Final = {
    "int": "number",
    "integer": "number",
    "float": "number",
    "double": "number",
    "bool": "boolean",
    "str": "string",
    "null": "nil",
    "undefined": "nil",
    "void": "()",
    "table": "{ [any]: any }",
    "object": "{ [string]: any }",
    "Array": "{ T }",
    "Record": "{ [K]: V }",
}
_LENGTHS: Final = ("length", "len", "size", "count")
# The methods that lists have in other languages, and the functions of `table` that do the same.
_LIST_METHODS: Final = {
    "push": "insert",
    "append": "insert",
    "insert": "insert",
    "pop": "remove",
    "remove": "remove",
    "join": "concat",
    "concat": "concat",
    "indexOf": "find",
    "find": "find",
    "sort": "sort",
}


def for_global(top: UnitBindings, node: ast.Name) -> str:
    name = node.name
    if name in _VALUES:
        return f"write `{_VALUES[name]}`"
    if name in ("self", "this"):
        return "`self` exists in a function declared with `:`, or as a parameter of that name"
    at = top.unit.relative(node.file_start)
    if any(symbol.name == name and symbol.function is None and at < symbol.scope_start for symbol in top.declared):
        return f"the local `{name}` is not in scope until its declaration ends: declare it above this"
    return ""


def for_type(name: str) -> str:
    return f"write `{_TYPES[name]}`" if name in _TYPES else ""


def for_field(owner: Type, name: str, owner_node: ast.Node) -> str:
    indexer, shown = find_indexer(owner), path_of(owner_node) or "value"
    is_list = indexer is not None and indexer.key is NUMBER
    if name in _LENGTHS and (is_list or kinds_of(owner) == kinds.STRING):
        return f"write `#{shown}`"
    if is_list and name in _LIST_METHODS:
        return f"a list has no methods: call `table.{_LIST_METHODS[name]}` with it"
    return ""


def for_operator(operator: str, left: Type, right: Type) -> str:
    is_text = kinds.STRING in (kinds_of(left), kinds_of(right))
    return "to join strings, write `..`" if operator == "+" and is_text else ""
