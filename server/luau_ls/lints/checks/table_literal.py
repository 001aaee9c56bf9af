"""TableLiteral: one key twice in a table or a table type."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import quoted
from luau_ls.lints.expressions import number_value
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered
from luau_ls.syntax import ast


def check(unit_index: UnitIndex, context: Context) -> None:
    for table in metered(unit_index.tables):
        if len(table.entries) > 1:
            _check_entries(table.entries, context)
    for table_type in metered(unit_index.table_types):
        if len(table_type.properties) > 1:
            _check_properties(table_type.properties, context)


def _check_entries(entries: list[ast.TableEntry], context: Context) -> None:
    items = [entry for entry in metered(entries) if entry.key is None]
    if len(items) == len(entries):
        return
    seen: dict[str | int, ast.Node] = {}
    for entry in metered(entries):
        key = entry.key
        value = _key_value(key)
        if key is None or value is None:
            continue
        first = items[value - 1] if isinstance(value, int) and 1 <= value <= len(items) else seen.setdefault(value, key)
        if first is not key:
            shown = f"index {value}" if isinstance(value, int) else f"field {quoted(value)}"
            diagnostic = context.report(key, f"the {shown} of this table is also set", "remove one of them")
            diagnostic.cite(first, "the other entry")


def _key_value(key: ast.Node | None) -> str | int | None:
    if isinstance(key, ast.Identifier):
        return key.text or None
    if isinstance(key, ast.String):
        return key.value
    number = number_value(key)
    return int(number) if number is not None and number.is_integer() else None


def _check_properties(properties: list[ast.PropertyType], context: Context) -> None:
    readable: dict[str, ast.PropertyType] = {}
    writable: dict[str, ast.PropertyType] = {}
    for member in metered(properties):
        name = member.name.text
        read = member if member.access == "write" else readable.get(name, member)
        written = member if member.access == "read" else writable.get(name, member)
        first = written if read is member else read
        if first is member:
            if member.access != "write":
                readable[name] = member
            if member.access != "read":
                writable[name] = member
        elif name:
            # Where a plain field repeats a `read` or `write` one, Luau blames the narrower.
            is_half = not member.access and (name in readable) != (name in writable)
            blamed, other = (first, member) if is_half else (member, first)
            diagnostic = context.report(blamed.name, f"the field {quoted(name)} of this type is also declared")
            diagnostic.help = "remove one of them"
            diagnostic.cite(other.name, "the other field")
