"""Explains why one type is not assignable to another."""

from __future__ import annotations

from typing import Final, final

from luau_ls.checker.diagnostics.diagnostic import Phrase
from luau_ls.checker.diagnostics.formatting import field_name
from luau_ls.types.display import show, show_value
from luau_ls.types.members import find_indexer, find_property, value_at
from luau_ls.types.simplify import union_members
from luau_ls.types.subtyping.relation import Relation, is_subtype
from luau_ls.types.subtyping.tables import has_property, plain_table
from luau_ls.types.terms import (
    NIL,
    Function,
    Intersection,
    Metatable,
    Table,
    Type,
    follow,
)
from luau_ls.types.truthiness import without_nil

# An explanation follows a path of at most this many steps.
_LONGEST_PATH: Final = 4


@final
class Difference(Phrase):
    def __init__(self, actual: Type, expected: Type) -> None:
        self.actual = actual
        self.expected = expected

    def text(self) -> str:
        reason = _explain(self.actual, self.expected, 0)
        if not reason and show(self.actual) == show(self.expected):
            reason = "they are written alike, but declared in different places"
        return f": {reason}" if reason else ""


def _explain(actual: Type, expected: Type, depth: int) -> str:
    """Says where the two types differ. It is empty if the types themselves make that obvious."""
    cases = union_members(actual)
    if len(cases) > 1:
        mismatches = [case for case in cases if not is_subtype(case, expected)]
        if (
            not mismatches
            or (len(mismatches) == len(cases) and depth)
            or all(follow(case) is NIL for case in mismatches)
        ):
            return ""
        return (
            f"`{show_value(mismatches[0])}` does not fit"
            if len(mismatches) < len(cases)
            else _explain(mismatches[0], expected, depth)
        )
    options = union_members(without_nil(expected))
    if depth > _LONGEST_PATH or len(options) != 1 or not cases:
        return ""
    sub, sup = follow(cases[0]), follow(options[0])
    if isinstance(sub, Function) and isinstance(sup, Function):
        return _explain_functions(sub, sup)
    if isinstance(sup, Intersection):
        return next((_explain(sub, member, depth + 1) for member in sup.members if not is_subtype(sub, member)), "")
    if not isinstance(sub, (Table, Metatable, Intersection)):
        return ""
    if isinstance(sup, Metatable):
        if not isinstance(sub, Metatable):
            return "it has no metatable"
        return "the metatables differ" if is_subtype(sub.table, sup.table) else _explain(sub.table, sup.table, depth)
    return _explain_tables(sub, sup, depth) if isinstance(sup, Table) else ""


def _explain_tables(sub: Type, sup: Table, depth: int) -> str:
    for name, expected in sup.properties.items():
        if has_property(Relation([]), sub, plain_table(sub), name, expected):
            continue
        actual, label = find_property(sub, name), f"the field `{field_name(name)}`"
        if actual is None:
            return f"{label} is missing"
        if (
            actual.read is None
            or expected.read is None
            or (actual.write is None and is_subtype(actual.read, expected.read))
        ):
            return f"{label} is {'write' if actual.read is None else 'read'}-only"
        return _explain_slot(label, actual.read, expected.read, depth)
    indexer = find_indexer(sub)
    if sup.indexer is None or indexer is None:
        return ""
    if not is_subtype(indexer.key, sup.indexer.key):
        return _explain_slot("each key", indexer.key, sup.indexer.key, depth)
    return "" if indexer.read_only else _explain_slot("each entry", indexer.value, sup.indexer.value, depth)


def _explain_slot(label: str, actual: Type, expected: Type, depth: int) -> str:
    if is_subtype(actual, expected):
        return f"{label} is `{show(actual)}`, and must be exactly `{show(expected)}` since it can be written"
    deeper = _explain(actual, expected, depth + 1)
    return f"in {label}, {deeper}" if deeper else f"{label} is `{show_value(actual)}`, not `{show(expected)}`"


def _explain_functions(sub: Function, sup: Function) -> str:
    if sub.generics:
        return ""
    for index, parameter in enumerate(sub.parameters.head):
        given = value_at(sup.parameters, index)
        if not is_subtype(given or NIL, parameter):
            passed = "nothing" if given is None else f"`{show_value(given)}`"
            return f"parameter {index + 1} takes `{show(parameter)}`, but would be given {passed}"
    if Relation([]).pack(sub.returns, sup.returns):
        return f"it takes `{show(sub.parameters)}`, but would be given `{show(sup.parameters)}`"
    return f"it returns `{show_value(sub.returns)}`, not `{show(sup.returns)}`"
