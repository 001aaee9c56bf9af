"""Writes fields and entries."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.diagnostics.formatting import field_name, suggest
from luau_ls.checker.infer import assignability, expressions, generalization, index_read, tables, variables
from luau_ls.checker.infer.places import place_of
from luau_ls.syntax import ast
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import all_properties, find_indexers, find_property, is_set_by_method, metamethod
from luau_ls.types.simplify import is_suppressed, optional, suppressed, union_members, union_of, varies_by_runtime
from luau_ls.types.subtyping.relation import is_key, is_subtype
from luau_ls.types.subtyping.tables import plain_table
from luau_ls.types.terms import (
    ANY,
    ERROR,
    NEVER,
    NIL,
    SOFT_FALSE,
    TABLE,
    Extern,
    Function,
    Intersection,
    Property,
    Singleton,
    Table,
    Type,
    TypeVariable,
    follow,
)

_PLAIN_DATA: Final = kinds.NUMBER | kinds.STRING


def prepare(cx: Context, target: ast.Field | ast.Index) -> Type | None:
    """Checks the owner and the key of an assignment's target, and returns its declared type, if it has one."""
    owner = expressions.value_of(cx, target.owner, None)
    if isinstance(target, ast.Index):
        expressions.value_of(cx, target.key, None)
    name = _name_of(target)
    cases = [case for case in union_members(owner) if follow(case) is not NIL]
    if len(cases) != 1:
        return None
    if name is None:
        indexers = find_indexers(cases[0])
        return indexers[0].value if indexers and not indexers[0].inferred else None
    table = plain_table(cases[0])
    member = find_property(cases[0], name, raw=table is not None and cx.is_unsealed(table))
    if (
        member is None
        or member.origin is target
        or (isinstance(member.write, Function) and member.write.pending is not None)
    ):
        return None
    return member.write


def _name_of(target: ast.Field | ast.Index) -> str | None:
    if isinstance(target, ast.Field):
        return target.name.text
    return target.key.value if isinstance(target.key, ast.String) else None


def store(cx: Context, target: ast.Field | ast.Index, value: Type, source: ast.Node) -> None:
    owner = cx.facts.types[target.owner]
    if varies_by_runtime(owner):
        owner = cx.module.portability.written_owner(cx, target, owner)
    cases = union_members(owner)
    reported = len(cx.diagnostics)
    slots: list[Type] = []
    if len(cases) > 1 and isinstance(target, ast.Index) and _is_assignable_to_entries(cases, value):
        value = suppressed(value)
    for case in [] if is_suppressed(owner) else cases:
        slots.append(_store_in_case(cx, target, owner, case, value, source, len(cases) == 1))
        if len(cx.diagnostics) > reported:
            break
    declared = union_of(slots) if slots else ANY
    cx.facts.types[target] = declared
    _forget(cx, target, declared, value)


def _is_assignable_to_entries(cases: list[Type], value: Type) -> bool:
    """Whether an `A | B` is stored in an `{ A } | { B }`. That is allowed, since the code may know which is which."""
    slots = [indexer.value for case in cases for indexer in find_indexers(case)]
    return len(union_members(value)) > 1 and is_subtype(value, union_of(slots))


def _forget(cx: Context, target: ast.Expr, declared: Type, value: Type) -> None:
    """Updates the flow state after a write: earlier refinements of the field go, and the new value may narrow it."""
    is_narrowed = (len(union_members(declared)) > 1 and not kinds_of(value) & kinds.NIL) or (
        is_suppressed(value) and len(union_members(declared)) > 1
    )
    place = place_of(cx, target, is_narrowed) if is_narrowed or cx.flow.facts else None
    if place is not None:
        after = variables.narrowed_by_assignment(declared, value) if is_narrowed else declared
        is_scalar = isinstance(follow(value), Singleton) and not kinds_of(declared) & kinds.NIL
        cx.flow = cx.flow.assigned(place, None if after is declared or is_scalar else after)


def _store_in_case(
    cx: Context,
    target: ast.Field | ast.Index,
    owner: Type,
    case: Type,
    value: Type,
    source: ast.Node,
    is_alone: bool,
) -> Type:
    """Checks a write to one case of the owner's type, and returns the declared type of the field or entry."""
    followed, name = follow(case), _name_of(target)
    if followed is NIL:
        index_read.report_nil(cx, owner, target.owner)
        return ERROR
    if isinstance(followed, TypeVariable):
        if name is not None and is_alone:
            generalization.write_member(cx, followed, name)
        else:
            generalization.fill(cx, [followed])
        return ANY
    if isinstance(followed, Intersection):
        generalization.fill(cx, followed.members)
    if followed is TABLE or followed is NEVER or (name == "" and isinstance(target, ast.Field)):
        return ANY
    if name is None:
        return _store_entry(cx, target, owner, case, value, source) if isinstance(target, ast.Index) else ANY
    at: ast.Node = target.name if isinstance(target, ast.Field) else target.key
    table = plain_table(followed)
    is_unsealed = table is not None and cx.is_unsealed(table)
    member = find_property(followed, name, raw=is_unsealed)
    if table is not None and is_unsealed and name not in table.properties and _takes_new_field(followed, member):
        tables.add_property(cx, table, name, value, target)
        return value
    if member is None:
        _report_sealed(cx, at, owner, case, name)
        return ANY
    if member.write is None or kinds_of(followed) == kinds.STRING:
        cx.report(messages.READ_ONLY, at, owner, field_name(name))
        return ERROR
    if table is not None and table.exact and _widens(member, target, value):
        if is_unsealed and name in table.properties and member.origin is not target:
            tables.add_property(cx, table, name, tables.widened(member.write, value), _origin(member, target))
        return ANY
    if table is not None and table.exact and value is NIL and not kinds_of(member.write) & _PLAIN_DATA:
        # Code sets a field to nil to release an object, and no annotation says that this field cannot be nil.
        return ANY
    if isinstance(followed, Extern) and assignability.is_assignable(cx, source, value, member.write, is_covariant=True):
        # The embedding program copies a table that it is given, so the comparison can be covariant.
        return member.read or member.write
    is_entry = member.origin is None and bool(find_indexers(followed))
    assignability.expect(
        cx,
        messages.WRONG_VALUE,
        source,
        value,
        optional(member.write) if is_entry and kinds_of(value) & kinds.NIL else member.write,
    )
    return member.read or member.write


def _origin(member: Property, target: ast.Node) -> ast.Node:
    return member.origin if isinstance(member.origin, ast.Node) else target


def _takes_new_field(owner: Type, member: Property | None) -> bool:
    indexers = find_indexers(plain_table(owner) or owner)
    return member is None or not indexers or indexers[0].inferred


def _widens(member: Property, target: ast.Node, value: Type) -> bool:
    """Whether a write to a field with an inferred type widens that type, instead of being checked against it."""
    known = follow(member.write or ANY)
    if varies_by_runtime(known):
        # Once a field is assigned again, it no longer tells runtimes apart.
        return True
    if member.origin is target or known is NIL or (known is SOFT_FALSE and kinds_of(value) & ~kinds.BOOLEAN):
        # `nil` and `false` are placeholders for a value that comes later.
        return True
    table = plain_table(known)
    is_placeholder = (
        table is not None and table.exact and not table.properties and not isinstance(follow(value), TypeVariable)
    )
    return is_placeholder and kinds_of(value) == kinds.TABLE


def _report_sealed(cx: Context, at: ast.Node, owner: Type, case: Type, name: str) -> None:
    table = plain_table(case)
    if metamethod(case, "__newindex") is not None or (table is not None and cx.module.was_built_at_top(table)):
        return
    if is_set_by_method(case, name):
        return
    if (
        table is not None
        and table.exact
        and (len(union_members(owner)) > 1 or not (table.properties or _has_declared_indexer(table)))
    ):
        return
    message = messages.SEALED if kinds_of(case) == kinds.TABLE else messages.UNKNOWN_FIELD
    diagnostic = cx.report(message, at, owner, field_name(name))
    suggest(diagnostic, name, all_properties(case), "add it to the table's type" if message is messages.SEALED else "")


def _has_declared_indexer(table: Table) -> bool:
    return table.indexer is not None and not table.indexer.inferred


def _store_entry(cx: Context, target: ast.Index, owner: Type, case: Type, value: Type, source: ast.Node) -> Type:
    key = cx.facts.types[target.key]
    table = plain_table(case)
    if table is not None and table.exact and (table.indexer is None or table.indexer.inferred):
        if follow(value) is not NIL:
            tables.record_entry(cx, table, key, value)
        return ANY if table.indexer is None else table.indexer.value
    for indexer in find_indexers(case):
        if not is_key(key, indexer.key):
            continue
        assignability.is_assignable(cx, target.key, key, indexer.key)
        if indexer.read_only:
            cx.report(messages.READ_ONLY_INDEXER, target, owner)
        else:
            # Assigning nil removes an entry.
            slot = (
                optional(indexer.value)
                if kinds_of(value) & kinds.NIL and not isinstance(follow(value), TypeVariable)
                else indexer.value
            )
            assignability.expect(cx, messages.WRONG_VALUE, source, value, slot)
        return indexer.value
    is_lacking = index_read.is_position_in_record(owner, key) or index_read.entry_of_case(case, key) is None
    if is_lacking and metamethod(case, "__newindex") is None:
        index_read.report_bad_key(cx, target, owner, case, key)
    return ANY
