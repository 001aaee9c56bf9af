"""Infers table constructors, and adds fields and entries to unsealed tables."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.infer import expressions
from luau_ls.checker.undo_log import SetIndexer, SetProperty
from luau_ls.meter import FULL_BUDGET, current_meter
from luau_ls.syntax import ast
from luau_ls.types import kinds
from luau_ls.types.kinds import accepts_nil, kinds_of, whole_kinds
from luau_ls.types.members import all_properties, find_indexer, find_property
from luau_ls.types.simplify import either, is_suppressed, suppressed, union_members, union_of, widen_literals
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.subtyping.tables import plain_table
from luau_ls.types.terms import (
    ANY,
    NIL,
    NUMBER,
    Function,
    Indexer,
    Intersection,
    Metatable,
    Property,
    Singleton,
    Table,
    Type,
    follow,
)
from luau_ls.types.truthiness import without_nil

# If a table's entries have more distinct shapes than this, their type is `any`.
MOST_SHAPES: Final = 32
# Constructors with the same keys are merged into one type only down to this depth.
_DEEPEST_MERGE: Final = 6


def construct(cx: Context, node: ast.TableLiteral, expected: Type | None) -> Type:
    table = Table({})
    table.exact, table.closed, table.builder, table.origin = True, not cx.frame.is_open, cx.frame, node
    cx.frame.tables.append(table)
    shapes = [] if expected is None else candidates(node, expected)
    keys: list[Type] = []
    values: list[Type] = []
    element = _expected_element(shapes)
    for entry in node.entries:
        key = entry.key
        name = entry_name(entry)
        if name is not None and not (
            element is not None and isinstance(key, ast.String) and _is_indexer_key(shapes, name)
        ):
            if isinstance(key, ast.String):
                expressions.value_of(cx, key, _expected_key(shapes))
            value = expressions.value_of(cx, entry.value, _expected_field(shapes, name) if shapes else None)
            if name or isinstance(key, ast.String):
                value = _thawed(value)
                table.properties[name] = Property(value, value, entry)
        elif isinstance(key, ast.Expr):
            keys.append(expressions.value_of(cx, key, _expected_key(shapes)))
            values.append(expressions.value_of(cx, entry.value, element))
        else:
            if not keys or keys[-1] is not NUMBER:
                keys.append(NUMBER)
            if entry is node.entries[-1] and expressions.is_multiple(entry.value):
                pack = expressions.pack_of(cx, entry.value, element)
                given = pack.head if pack.is_finite else [*pack.head, pack.rest or ANY]
                # Further values, such as the count from `gsub`, are seldom meant as entries.
                values.extend(
                    given[:1] + [extra for extra in given[1:] if element is None or is_subtype(extra, element)]
                )
            else:
                values.append(expressions.value_of(cx, entry.value, element))
    if values:
        cx.module.is_at_rest = True
        table.indexer = Indexer(_common(keys, _expected_key(shapes)), _entries(values, shapes, element))
        cx.module.is_at_rest = False
    return table


def entry_name(entry: ast.TableEntry) -> str | None:
    key = entry.key
    return key.text if isinstance(key, ast.Identifier) else key.value if isinstance(key, ast.String) else None


def candidates(node: ast.TableLiteral, expected: Type) -> list[Type]:
    """The cases of the expected type that a constructor may be meant for, judging by its tags and keys."""
    shapes = [case for case in union_members(expected) if isinstance(follow(case), (Table, Metatable, Intersection))]
    if len(shapes) <= 1:
        return shapes
    for entry in node.entries:
        name, value = entry_name(entry), entry.value
        if name is not None and isinstance(value, (ast.String, ast.Boolean)):
            tag = Singleton(value.value)
            shapes = [shape for shape in shapes if _holds(shape, name, tag)] or shapes
    if len(shapes) == 1:
        return shapes
    names = {entry_name(entry) for entry in node.entries}
    mismatches = [_count_mismatches(shape, names) for shape in shapes]
    least = min(mismatches)
    return [shape for shape, mismatch in zip(shapes, mismatches, strict=True) if mismatch == least]


def _is_indexer_key(shapes: list[Type], name: str) -> bool:
    """Whether no expected table has named fields, so that a key such as `["name"]` is checked against the indexer."""
    return all(find_property(shape, name) is None and not all_properties(shape, raw=True) for shape in shapes)


def _holds(shape: Type, name: str, tag: Type) -> bool:
    found = find_property(shape, name)
    return found is not None and found.read is not None and is_subtype(tag, found.read)


def _count_mismatches(shape: Type, names: set[str | None]) -> int:
    count = 0
    for name in names:
        count += int((find_indexer(shape) if name is None else find_property(shape, name)) is None)
    for name, member in all_properties(shape, raw=True).items():
        count += int(name not in names and member.read is not None and not accepts_nil(member.read))
    return count


def _expected_field(shapes: list[Type], name: str) -> Type | None:
    members = [find_property(shape, name, raw=True) for shape in shapes]
    expected = [member.read for member in members if member is not None and member.read is not None]
    return union_of(expected) if expected else None


def _expected_element(shapes: list[Type]) -> Type | None:
    expected = [indexer.value for indexer in [find_indexer(shape) for shape in shapes] if indexer is not None]
    return union_of(expected) if expected else None


def _expected_key(shapes: list[Type]) -> Type | None:
    indexer = find_indexer(shapes[0]) if shapes else None
    return None if indexer is None else indexer.key


def _entries(values: list[Type], shapes: list[Type], element: Type | None) -> Type:
    common = _common(values, element)
    if len(shapes) <= 1 or common is not element:
        return common
    for shape in shapes:
        shape_element = _expected_element([shape])
        if shape_element is not None and all(is_subtype(value, shape_element) for value in values):
            return shape_element
    # Each entry is assignable to one of the expected lists. Authors write `{ A } | { B }` for `{ A | B }`, so allow it.
    return suppressed(common)


def _common(values: list[Type], expected: Type | None) -> Type:
    """One type for the keys or the values of a constructor."""
    if len(values) == 1:
        return values[0]
    if expected is not None and not is_suppressed(expected) and kinds_of(expected) != kinds.EVERY:
        # Do not merge the entries, since that would lose which fields go with which tag.
        mismatches = [value for value in values if not _is_entry_assignable(value, expected)]
        return (
            expected if not mismatches else union_of(mismatches[:MOST_SHAPES] if len(values) > MOST_SHAPES else values)
        )
    return _merged(values, 0)


def _is_entry_assignable(value: Type, expected: Type) -> bool:
    """Each entry has a budget of its own, so a list can be of any length."""
    current_meter().renew(FULL_BUDGET)
    return is_subtype(value, expected)


def _merged(values: list[Type], depth: int) -> Type:
    """A union in which the constructors with the same keys are one table."""
    others: list[Type] = []
    groups: dict[frozenset[str], list[Table]] = {}
    meter = current_meter()
    for case in union_members(union_of(values)):
        meter.tick()
        if isinstance(case, Table) and case.exact and depth < _DEEPEST_MERGE and not case.name:
            groups.setdefault(frozenset(case.properties), []).append(case)
        else:
            others.append(case)
    others.extend([_merge_tables(group, depth) for group in groups.values()])
    shapes = [case for case in others if isinstance(follow(case), (Table, Metatable, Function))]
    if len(shapes) > MOST_SHAPES:
        return ANY
    return values[0] if len(values) == 1 and not groups else union_of(others or values)


def _merge_tables(group: list[Table], depth: int) -> Type:
    first = group[0]
    if len(group) == 1:
        return first
    merged = Table({})
    merged.exact, merged.origin = True, first.origin
    merged.closed = all(table.closed for table in group)
    for name, member in first.properties.items():
        value = _merged([table.properties[name].read or ANY for table in group], depth + 1)
        merged.properties[name] = Property(value, value, member.origin)
    indexers = [table.indexer for table in group if table.indexer is not None]
    if indexers:
        key = union_of([indexer.key for indexer in indexers])
        merged.indexer = Indexer(key, _merged([indexer.value for indexer in indexers], depth + 1), inferred=True)
    return merged


def shallow_copy(table: Table) -> Table:
    copy = Table(dict(table.properties), table.indexer)
    copy.exact, copy.closed, copy.origin, copy.name = table.exact, table.closed, table.origin, table.name
    return copy


def _thawed(value: Type) -> Type:
    """The type for an unannotated place that starts with a frozen list. It may be given an ordinary list later."""
    if not isinstance(value, Table) or not value.exact or value.indexer is None or not value.indexer.read_only:
        return value
    copy = shallow_copy(value)
    copy.indexer = Indexer(value.indexer.key, value.indexer.value)
    return copy


def widened(known: Type, value: Type) -> Type:
    """A type for a place that has held `known` and is now given `value`."""
    if known is value or (isinstance(follow(value), Function) and known is ANY):
        return known
    known = _thawed(known)
    if isinstance(value, Singleton) or not kinds_of(value) & (kinds.TABLE | kinds.FUNCTION) or is_suppressed(value):
        return either(known, value)
    if kinds_of(value) & ~kinds_of(known):
        # A type variable is assignable to anything, so test the kinds first: it may turn out not to be a `known`.
        return _limited(either(known, value))
    table = follow(known)
    is_empty = isinstance(table, Table) and table.exact and not table.properties and table.indexer is None
    if (
        not is_empty
        and kinds_of(value) != kinds.FUNCTION
        and not _has_new_fields(known, value)
        and is_subtype(value, known)
    ):
        return known
    return _limited(either(known, value))


def _limited(union: Type) -> Type:
    return ANY if len(union_members(union)) > MOST_SHAPES else union


def _has_new_fields(known: Type, value: Type) -> bool:
    table = follow(value)
    if not isinstance(table, Table) or not table.exact:
        return False
    if table.builder is not None and table.name:
        # It is unsealed, so it may get more fields.
        return True
    return any(all(find_property(case, name) is None for case in union_members(known)) for name in table.properties)


def self_index(table: Table) -> Property | None:
    """The `__index` field of a table with `Class.__index = Class`, or None for any other."""
    index = table.properties.get("__index")
    return index if index is not None and index.read is not None and plain_table(index.read) is table else None


def add_property(cx: Context, table: Table, name: str, value: Type, origin: ast.Node) -> None:
    if _may_change(cx, table):
        value = _thawed(value)
        cx.change(table.builder, SetProperty(table, name, Property(value, value, origin)))


def _may_change(cx: Context, table: Table) -> bool:
    """A trial pass has incomplete types, so it changes only the tables that it made itself."""
    return not cx.is_trial or (isinstance(table.origin, ast.Node) and cx.facts.types.get(table.origin) is table)


def record_string(cx: Context, owner: Type, name: str | None, value: Type) -> None:
    """After a write to a field or an entry whose type came from string literals, adds the new string to that type."""
    if kinds_of(value) & ~kinds.NIL != kinds.STRING:
        return
    table = plain_table(owner)
    if table is None or table.builder is not cx.frame or not _may_change(cx, table):
        return
    member, indexer = None if name is None else table.properties.get(name), table.indexer
    known = member.write if member is not None else None if indexer is None else indexer.value
    if known is None or widen_literals(known) is known or not kinds_of(known) & kinds.STRING:
        return
    wider = either(known, without_nil(value))
    if wider is known:
        return
    if member is not None and name is not None:
        cx.change(table.builder, SetProperty(table, name, Property(wider, wider, member.origin)))
    elif indexer is not None:
        cx.change(table.builder, SetIndexer(table, Indexer(indexer.key, wider, indexer.read_only, indexer.inferred)))


def record_insertion(cx: Context, call: ast.Call) -> None:
    """Does the same for a call of `table.insert` that has just been checked."""
    function = cx.facts.calls.get(call)
    if function is not None and function.intrinsic == "table.insert" and len(call.arguments) > 1:
        types = cx.facts.types
        record_string(cx, types.get(call.arguments[0], ANY), None, types.get(call.arguments[-1], ANY))


def record_entry(cx: Context, table: Table, key: Type, value: Type) -> None:
    """Widens the inferred indexer of an unsealed table to cover one more entry."""
    known = table.indexer
    if not cx.is_unsealed(table) or not _may_change(cx, table) or (known is not None and not known.inferred):
        return
    # A write of nil only leaves an entry out.
    key, value = widen_literals(key), value if follow(value) is NIL else without_nil(value)
    if whole_kinds(value) & kinds.TRUTHY == kinds.TRUTHY:
        # An `unknown` entry tells nothing of what the table is meant to hold.
        value = ANY
    if known is not None:
        key, value = widened(known.key, key), widened(known.value, value)
        if key is known.key and value is known.value:
            return
        if kinds_of(key) != kinds_of(known.key) and kinds_of(value) != kinds_of(known.value):
            # In a two-way map, the key's type decides the value's. An indexer cannot express that, so suppress errors.
            value = suppressed(value)
    cx.change(table.builder, SetIndexer(table, Indexer(key, value, inferred=True)))
