"""Reads fields and entries."""

from __future__ import annotations

from typing import Final, final

from luau_ls.checker.context import Context, IndirectUse
from luau_ls.checker.diagnostics import messages, suggestions
from luau_ls.checker.diagnostics.diagnostic import DeferredCheck
from luau_ls.checker.diagnostics.formatting import field_name, subject, suggest
from luau_ls.checker.flow.state import Place, Refinement, still_holding
from luau_ls.checker.infer import assignability, expressions, generalization
from luau_ls.checker.infer.places import cast_twin, field_place, is_cast, place_of
from luau_ls.syntax import ast
from luau_ls.typefunctions.old_names import REPLACEMENTS
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import all_properties, find_indexers, find_property, is_set_by_method, metamethod
from luau_ls.types.simplify import (
    intersected,
    is_suppressed,
    rebuilt,
    suppressed,
    union_members,
    union_of,
    widen_literals,
)
from luau_ls.types.subtyping.relation import is_key
from luau_ls.types.subtyping.tables import plain_table
from luau_ls.types.terms import (
    ANY,
    ERROR,
    NEVER,
    NIL,
    NUMBER,
    TABLE,
    UNKNOWN,
    Extern,
    Function,
    Intersection,
    Metatable,
    Property,
    Singleton,
    Table,
    Type,
    TypeVariable,
    Union,
    follow,
)
from luau_ls.types.truthiness import without_nil

# A suggestion searches every field, so thousands of errors in one unit would take quadratic time.
_MOST_SUGGESTIONS: Final = 100
# Metatables can form a loop, so the search for an unsealed one stops at this depth.
_DEEPEST_CLASS: Final = 8


@final
class _StillMissing(DeferredCheck):
    def __init__(self, owner: Type, name: str) -> None:
        self.owner = owner
        self.name = name

    def remains(self) -> bool:
        return find_property(self.owner, self.name) is None and all(
            indexer.key is NUMBER for indexer in find_indexers(self.owner)
        )


@final
class _StillBadKey(DeferredCheck):
    def __init__(self, owner: Type, key: Type) -> None:
        self.owner = owner
        self.key = key

    def remains(self) -> bool:
        return entry_of_case(self.owner, self.key) is None


def read_field(cx: Context, node: ast.Field) -> Type:
    owner = expressions.value_of(cx, node.owner, None)
    reported = len(cx.diagnostics)
    return _narrowed(cx, node, read_member(cx, owner, node.name.text, node.name, node.owner), reported)


def read_method(cx: Context, call: ast.Call, method: ast.Identifier, receiver: Type) -> Type:
    cx.method = method
    found = read_member(cx, receiver, method.text, method, call.callee)
    place = field_place(cx, call.callee, method.text) if cx.flow.facts else None
    fact = None if place is None else cx.flow.facts.get(place)
    return found if place is None or fact is None else _known(place, fact, found)


def _known(place: Place, fact: Refinement, found: Type) -> Type:
    if not is_cast(place):
        return still_holding(fact.type, found)
    # The refinement may come from a cast to another type, so keep only whether the value is non-nil.
    return found if kinds_of(fact.type) & kinds.NIL else without_nil(found)


def _narrowed(cx: Context, node: ast.Expr, found: Type, reported: int) -> Type:
    """Applies the flow state to a field's type. `reported` is how many diagnostics there were before the lookup."""
    if cx.flow.facts:
        place = place_of(cx, node, False)
        fact = None if place is None else cx.flow.facts.get(place)
        if fact is not None and is_suppressed(found) and is_suppressed(fact.type):
            # The test that made this refinement has already reported the missing field.
            cx.diagnostics[reported:] = [
                diagnostic for diagnostic in cx.diagnostics[reported:] if diagnostic.message.code != "unknown-field"
            ]
        if fact is not None and place is not None:
            found = _known(place, fact, found)
        elif len(cx.diagnostics) > reported and is_suppressed(found) and cast_twin(cx, node) in cx.flow.facts:
            cx.diagnostics[reported:] = [
                diagnostic for diagnostic in cx.diagnostics[reported:] if diagnostic.message.code != "unknown-field"
            ]
    if isinstance(found, Union):
        if found.runtimes is not None:
            return cx.module.portability.read(cx, node, found)
    elif isinstance(found, Function) and isinstance(found.deprecation, ast.Attribute):
        cx.facts.deprecations.append((node, found.deprecation))
    return found


def read_member(cx: Context, owner: Type, name: str, at: ast.Node, owner_node: ast.Node) -> Type:
    target = follow(owner)
    if isinstance(target, Table):
        found = target.properties.get(name)
        if found is not None and found.read is not None and found.read is not NIL:
            _note_read(cx, at, found)
            return found.read
    elif target is ANY or target is ERROR or target is NEVER:
        return target
    elif isinstance(target, Union) and target.runtimes is not None:
        return cx.module.portability.read_member(cx, target, name, at, owner_node)
    if not name and isinstance(at, ast.Identifier):
        return ERROR
    cases = union_members(owner)
    if len(cases) == 1:
        return member_of_case(cx, cases[0], name, at=at) or _report_missing(cx, owner, cases[0], name, at, owner_node)
    results: list[Type] = []
    lacking: list[Type] = []
    for case in cases:
        value = member_of_case(cx, case, name, is_alone=False, at=at)
        if value is None:
            lacking.append(case)
        else:
            results.append(value)
    if lacking:
        _report_lacking(cx, owner, lacking, results, name, at, owner_node)
    return union_of(results) if results else ERROR if lacking else NEVER


def _note_read(cx: Context, at: ast.Node | None, member: Property) -> None:
    if member.alias is not None and member.read is not None and at is not None and not cx.is_trial:
        cx.indirect_uses.append(IndirectUse(at, member.read, alias=member.alias))


def member_of_case(
    cx: Context, case: Type, name: str, is_alone: bool = True, at: ast.Node | None = None
) -> Type | None:
    target = follow(case)
    if isinstance(target, TypeVariable):
        return generalization.member(cx, target, name) if is_alone else ANY
    if target is ERROR:
        return ERROR
    found = find_property(target, name)
    if found is not None:
        _note_read(cx, at, found)
        # A field that is nil in the constructor is a placeholder if a method assigns it.
        return ANY if found.read is NIL and is_set_by_method(target, name) else found.read
    if isinstance(target, Extern):
        return cx.module.platform.missing_member(cx, target, name)
    if target is TABLE or (isinstance(target, Intersection) and TABLE in target.members):
        return UNKNOWN
    return None


def _report_lacking(
    cx: Context,
    owner: Type,
    lacking: list[Type],
    results: list[Type],
    name: str,
    at: ast.Node,
    owner_node: ast.Node,
) -> None:
    """Reports the cases of a union that lack the field, and adds to `results` what reading it from them gives."""
    if is_suppressed(owner):
        if len(results) == 1 and len(lacking) == 1 and _is_misspelt_method(cx, lacking[0], name, at):
            _report_missing(cx, lacking[0], lacking[0], name, at, owner_node)
        return
    others = [case for case in lacking if follow(case) is not NIL]
    if len(others) < len(lacking):
        report_nil(cx, owner, owner_node)
    # If a table literal in the union omits the field, it is simply nil there.
    described = [case for case in others if not _is_constructed(case)] if results else others
    if len(described) < len(others):
        results[:] = [suppressed(union_of([*results, NIL]))]
    elif described and not results:
        _report_missing(cx, rebuilt(owner, union_members(owner), others), others[0], name, at, owner_node)
    if described and results:
        cx.report(messages.FIELD_OF_SOME, at, owner, field_name(name), described[0])
        results.append(ERROR)


def _is_misspelt_method(cx: Context, case: Type, name: str, at: ast.Node) -> bool:
    """A type function's parameters may be anything, but a method call on one is surely meant for a type."""
    if cx.frame.type_function is None or find_property(case, "issubtypeof") is None:
        return False
    return name in REPLACEMENTS or cx.method is at


def _is_constructed(case: Type) -> bool:
    table = plain_table(case)
    return table is not None and table.exact


def report_nil(cx: Context, owner: Type, node: ast.Node) -> None:
    cx.report(messages.CERTAINLY_NIL if follow(owner) is NIL else messages.POSSIBLY_NIL, node, subject(node), owner)


def _report_missing(cx: Context, owner: Type, case: Type, name: str, at: ast.Node, owner_node: ast.Node) -> Type:
    if follow(case) is NIL:
        report_nil(cx, owner, owner_node)
    elif find_property(case, name) is not None:
        cx.report(messages.WRITE_ONLY, at, owner, field_name(name))
    elif (isinstance(at, ast.String) and _is_written_as_map(case)) or is_set_by_method(case, name):
        return ANY
    elif cx.frame.type_function is not None and name in REPLACEMENTS:
        cx.report(messages.SUPERSEDED, at, name, REPLACEMENTS[name])
    else:
        diagnostic = cx.report(messages.UNKNOWN_FIELD, at, owner, field_name(name))
        if diagnostic is not None:
            suggest(
                diagnostic,
                name,
                all_properties(owner) if len(cx.diagnostics) <= _MOST_SUGGESTIONS else (),
                cx.module.platform.member_advice(case),
                suggestions.for_field(case, name, owner_node),
            )
            if _may_grow(case, 0):
                diagnostic.deferred_check = _StillMissing(case, name)
    return ERROR


def _is_written_as_map(case: Type) -> bool:
    """Whether it comes from a constructor with every key in brackets, where a lookup may well find nothing."""
    table = plain_table(case)
    origin = None if table is None else table.origin
    return isinstance(origin, ast.TableLiteral) and all(isinstance(entry.key, ast.String) for entry in origin.entries)


def _may_grow(case: Type, depth: int) -> bool:
    target = follow(case)
    if isinstance(target, Metatable) and depth < _DEEPEST_CLASS:
        fallback = metamethod(target, "__index")
        inherits = fallback is not None and _may_grow(fallback, depth + 1)
        return inherits or _may_grow(target.table, depth + 1) or _may_grow(target.metatable, depth + 1)
    if isinstance(target, Intersection):
        return any(_may_grow(member, depth + 1) for member in intersected(target))
    return isinstance(target, Table) and target.builder is not None


def read_index(cx: Context, node: ast.Index) -> Type:
    owner = expressions.value_of(cx, node.owner, None)
    key = expressions.value_of(cx, node.key, None)
    reported = len(cx.diagnostics)
    if isinstance(node.key, ast.String):
        return _narrowed(cx, node, read_member(cx, owner, node.key.value, node.key, node.owner), reported)
    results: list[Type] = []
    lacking: list[Type] = []
    is_stray = is_position_in_record(owner, key)
    for case in union_members(owner):
        value = None if is_stray else entry_of_case(case, key)
        if value is None:
            lacking.append(case)
        else:
            results.append(suppressed(value) if _key_tells_type(case, node.key) else value)
    if results and lacking:
        # The key may select among the tables of the union. Those with another key type only give nil.
        lacking = [case for case in lacking if not find_indexers(case)]
    if lacking and not is_suppressed(owner):
        report_bad_key(cx, node, owner, lacking[0], key)
    return _narrowed(cx, node, union_of(results) if results else ERROR if lacking else NEVER, reported)


def _key_tells_type(case: Type, key: ast.Expr) -> bool:
    """Whether an unannotated table has entries of mixed types, and the key probably selects one of them.

    Examples are `row[2]` of `{ "width", 80 }`, and `self[SECRET]`.
    """
    table = plain_table(case)
    if table is None or not table.exact or table.indexer is None:
        return False
    is_constant = isinstance(key, ast.Number) or kinds_of(table.indexer.key) != kinds.NUMBER
    return is_constant and len(union_members(widen_literals(without_nil(table.indexer.value)))) > 1


def entry_of_case(case: Type, key: Type) -> Type | None:
    """The type that indexing with a computed key gives, or None if that is an error."""
    target = follow(case)
    if target is ERROR or target is TABLE:
        return ERROR if target is ERROR else UNKNOWN
    indexers = find_indexers(target)
    table = plain_table(target)
    if not indexers or (table is not None and table.properties):
        named = _named_entries(target, key)
        if named is not None:
            return named
    for indexer in indexers:
        if is_key(key, indexer.key):
            return indexer.value
        shared = kinds_of(key) & kinds_of(indexer.key)
        if indexer.inferred and (shared or kinds_of(indexer.key) not in (kinds.STRING, kinds.NUMBER)):
            return indexer.value if shared else ANY
        if table is not None and table.exact and shared and not kinds_of(key) & kinds.NIL:
            return indexer.value
    if indexers:
        return ANY if table is not None and table.properties and kinds_of(key) == kinds.STRING else None
    # Which field a computed key picks is not known.
    return (
        ANY
        if (kinds_of(target) & kinds.TABLE and kinds_of(target) != kinds.EVERY) or _is_open_extern(target, key)
        else None
    )


def is_position_in_record(owner: Type, key: Type) -> bool:
    """Whether a number indexes a table whose annotated type has only named fields, as in `user[1]`."""
    table = follow(owner)
    if not isinstance(table, Table) or table.indexer is not None or kinds_of(key) != kinds.NUMBER:
        return False
    return bool(table.properties) and not table.exact and not table.guessed and table.builder is None


def _is_open_extern(target: Type, key: Type) -> bool:
    return kinds_of(target) == kinds.EXTERN and bool(kinds_of(key) & kinds.STRING)


def _named_entries(owner: Type, key: Type) -> Type | None:
    """For a key that is a union of string literals: the union of the fields that they name."""
    values: list[Type] = []
    for case in union_members(key):
        name = follow(case)
        if not isinstance(name, Singleton) or name.soft or not isinstance(name.value, str):
            return None
        found = find_property(owner, name.value)
        if found is None or found.read is None:
            return None
        values.append(found.read)
    return suppressed(union_of(values)) if values else None


def report_bad_key(cx: Context, node: ast.Index, owner: Type, case: Type, key: Type) -> None:
    indexers = find_indexers(case)
    if follow(case) is NIL:
        report_nil(cx, owner, node.owner)
    elif indexers:
        reported = len(cx.diagnostics)
        assignability.report(cx, messages.WRONG_KEY, node.key, key, indexers[0].key)
        for diagnostic in cx.diagnostics[reported:] if indexers[0].inferred else []:
            diagnostic.deferred_check = _StillBadKey(case, key)
    else:
        cx.report(messages.NOT_INDEXABLE, node, owner, key)
