"""The library functions that make, copy or look into tables."""

from __future__ import annotations

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.infer import assignability, tables, variables
from luau_ls.checker.infer.call import calls
from luau_ls.checker.infer.call.arguments import Arguments, is_contextual
from luau_ls.checker.undo_log import SetCaptured, SetProperty
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_parens
from luau_ls.typefunctions.builtin import with_metatable
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import find_indexer, find_property, value_at
from luau_ls.types.simplify import is_suppressed, optional, rebuilt, union_members, union_of
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.subtyping.tables import plain_table
from luau_ls.types.terms import (
    ANY,
    ERROR,
    NEVER,
    NUMBER,
    TABLE,
    UNKNOWN,
    Function,
    Indexer,
    Metatable,
    Pack,
    Property,
    Singleton,
    Table,
    Type,
    follow,
)
from luau_ls.types.truthiness import without_nil


def set_metatable(cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack | None:
    cases = [case for case in map(follow, union_members(expected or ANY)) if isinstance(case, Metatable)]
    arguments.check(cx, 0, cases[0].table if len(cases) == 1 else expected)
    arguments.check(cx, 1, cases[0].metatable if len(cases) == 1 else None)
    arguments.check_all(cx, None)
    if len(arguments.types) != 2:
        return None
    table, metatable = arguments.at(0), arguments.at(1)
    result = with_metatable(_reopened(cx, table), metatable)
    if result is None:
        assignability.report(cx, messages.WRONG_ARGUMENT, arguments.nodes[0], table, TABLE)
        return Pack([ERROR])
    target = skip_parens(arguments.nodes[0])
    variable = variables.find(cx, target) if isinstance(target, ast.Name) else None
    if variable is not None and not is_suppressed(table):
        cx.flow = cx.flow.assigned(variable, result)
        if variable.annotation is None and variable.frame is cx.frame and not variable.symbol.writes:
            cx.change(variable.frame, SetCaptured(variable, result))
    _update_self_index(cx, table, result)
    return Pack([result])


def _reopened(cx: Context, instance: Type) -> Type:
    """Unseals an instance that a parent's constructor made, since a subclass that sets its metatable adds fields."""
    table = plain_table(instance)
    if table is None or not isinstance(follow(instance), Metatable) or cx.is_unsealed(table):
        return instance
    return _unsealed_copy(cx, table)


def _unsealed_copy(cx: Context, table: Table) -> Table:
    copy = tables.shallow_copy(table)
    copy.builder, copy.closed = cx.frame, table.closed and not cx.frame.is_open
    cx.frame.tables.append(copy)
    return copy


def _update_self_index(cx: Context, before: Type, after: Type) -> None:
    """When a class with `Class.__index = Class` gets a metatable, updates `__index` so that instances inherit too."""
    table = plain_table(before)
    index = None if table is None or not cx.is_unsealed(table) else tables.self_index(table)
    if table is not None and index is not None:
        cx.change(table.builder, SetProperty(table, "__index", Property(after, after, index.origin)))


def copy_table(cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack | None:
    """`table.clone` and `table.freeze`."""
    is_frozen = function.intrinsic == "table.freeze"
    arguments.check(cx, 0, expected)
    arguments.check_all(cx, None)
    given = arguments.pack()
    is_opaque = not given.head and given.generic is not None and not given.generic.inferred
    original = UNKNOWN if is_opaque else value_at(given, 0)
    if original is None or arguments.written > 1:
        return None
    if not is_frozen and union_members(without_nil(original)):
        # Luau accepts an optional table here, and existing code relies on that.
        original = without_nil(original)
    if is_opaque or not (
        is_suppressed(original) or all(kinds_of(case) & kinds.TABLE for case in union_members(original))
    ):
        assignability.report(cx, messages.WRONG_ARGUMENT, arguments.call.arguments[0], original, TABLE)
        return Pack([ERROR])
    cases = union_members(original)
    return Pack([rebuilt(original, cases, [_copied(cx, case, is_frozen) for case in cases])])


def _copied(cx: Context, case: Type, is_frozen: bool) -> Type:
    target = follow(case)
    if isinstance(target, Metatable):
        table = _copied(cx, target.table, is_frozen)
        return case if table is target.table else Metatable(table, target.metatable)
    if not isinstance(target, Table):
        return case
    if not is_frozen:
        if target.exact:
            return _made_writable(_unsealed_copy(cx, target))
        return _made_writable(tables.shallow_copy(target)) if _is_read_only(target) else case
    copy = tables.shallow_copy(target)
    copy.properties = {name: Property(member.read, None, member.origin) for name, member in target.properties.items()}
    if target.indexer is not None:
        copy.indexer = Indexer(target.indexer.key, target.indexer.value, read_only=True)
    # Marking it exact lets it be passed where the original could be. Luau's libraries declare no read-only tables.
    copy.exact = True
    return copy


def _is_read_only(table: Table) -> bool:
    has_fixed_entries = table.indexer is not None and table.indexer.read_only
    return has_fixed_entries or any(member.write is None for member in table.properties.values())


def _made_writable(copy: Table) -> Table:
    for name, member in copy.properties.items():
        if member.write is None:
            copy.properties[name] = Property(member.read, member.read, member.origin)
    if copy.indexer is not None and copy.indexer.read_only:
        copy.indexer = Indexer(copy.indexer.key, copy.indexer.value)
    return copy


def one_table(tables_type: Type, key: Type) -> Type:
    """Merges a union of tables into one, for a function that only reads the entries under `key`.

    A `key` of `never` stands for all entries. A read-only indexer is made writable, so that the signature accepts it.
    """
    cases, target = union_members(tables_type), follow(tables_type)
    if isinstance(target, Table) and target.indexer is not None and target.indexer.read_only:
        return _made_writable(tables.shallow_copy(target))
    if kinds_of(tables_type) != kinds.TABLE or (len(cases) == 1 and target is not TABLE):
        return tables_type
    indexers = [Indexer(UNKNOWN, UNKNOWN) if follow(case) is TABLE else find_indexer(case) for case in cases]
    kept = [indexer for indexer in indexers if indexer is not None and is_subtype(key, indexer.key)]
    if not kept or (key is NEVER and len(kept) < len(cases)):
        return tables_type
    keys = union_of([indexer.key for indexer in kept]) if key is NEVER else key
    return Table({}, Indexer(keys, union_of([indexer.value for indexer in kept])))


def create(cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack | None:
    """`table.create`. With no value to fill it with, the table is as empty as `{}`, and learns its entries likewise."""
    if expected is not None or len(arguments.nodes) != 1:
        return None
    results = calls.apply(cx, arguments, function, None)
    if len(arguments.types) != 1 or not arguments.tail.is_finite:
        return results
    table = Table({})
    table.exact, table.closed, table.builder, table.origin = True, not cx.frame.is_open, cx.frame, arguments.call
    cx.frame.tables.append(table)
    return Pack([table])


def change_entries(cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack | None:
    """For a function that changes its first argument. A frozen table fits its signature, but makes it throw."""
    if not is_contextual(arguments.nodes[0]):
        arguments.check(cx, 0, None)
        table = plain_table(arguments.at(0)) if arguments.types else None
        if table is not None and table.exact and table.indexer is not None and table.indexer.read_only:
            cx.report(messages.READ_ONLY_INDEXER, arguments.nodes[0], arguments.at(0))
    return None


def pack(cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack:
    arguments.check_all(cx, None if function.generics else function.parameters)
    given = arguments.pack()
    values = given.head if given.is_finite else [*given.head, given.rest or ANY]
    table = Table({"n": Property(NUMBER, NUMBER)}, Indexer(NUMBER, union_of(values)))
    table.exact, table.closed = True, not cx.frame.is_open
    return Pack([table])


def raw_access(cx: Context, arguments: Arguments, function: Function) -> Pack | None:
    """`rawget` and `rawset`. Code uses them for keys that its types hide, so an unknown key is no error."""
    is_write, owner_kinds = function.intrinsic == "rawset", kinds_of(arguments.at(0))
    if len(arguments.types) != (3 if is_write else 2) or not owner_kinds & kinds.TABLE or owner_kinds & kinds.NIL:
        return None
    if is_write:
        return Pack([arguments.at(0)])
    key = follow(arguments.at(1))
    found = (
        find_property(arguments.at(0), key.value, raw=True)
        if isinstance(key, Singleton) and isinstance(key.value, str)
        else None
    )
    return Pack([ANY if found is None or found.read is None else optional(found.read)])
