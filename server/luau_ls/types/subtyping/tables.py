"""Subtyping where a table type is expected."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from luau_ls.types import kinds
from luau_ls.types.constraints import IndexerConstraint
from luau_ls.types.kinds import accepts_nil, kinds_of
from luau_ls.types.members import (
    LONGEST_INDEX_CHAIN,
    all_properties,
    find_indexers,
    find_property,
    is_set_by_method,
    key_accepts,
    metamethod,
)
from luau_ls.types.simplify import intersected, union_members
from luau_ls.types.terms import (
    ANY,
    NEVER,
    NIL,
    STRING,
    TABLE,
    UNKNOWN,
    Function,
    Indexer,
    Intersection,
    Metatable,
    Property,
    Singleton,
    Table,
    Type,
    Union,
    follow,
    is_dynamic,
)
from luau_ls.types.truthiness import without_nil

if TYPE_CHECKING:
    from luau_ls.types.subtyping.relation import Relation

_HAS_FIELDS: Final = kinds.TABLE | kinds.EXTERN | kinds.STRING
# A constructor whose tag has more values than this is not tried value by value.
_MOST_TAG_VALUES: Final = 64


def is_table_subtype(relation: Relation, sub: Type, sup: Type) -> bool:
    """`sub` is one case of a type, and `sup` is a Table or a Metatable."""
    if isinstance(sub, Table) and sub.guessed and not (isinstance(sup, Table) and sup.guessed):
        # An inferred shape lists only the fields that one function reads, so the value may have any others.
        return True
    if isinstance(sup, Metatable):
        return _is_metatable_subtype(relation, sub, sup)
    sub_kinds = kinds_of(sub)
    if (
        not isinstance(sup, Table)
        or (sub_kinds & ~_HAS_FIELDS and not isinstance(sub, Intersection))
        or not sub_kinds & _HAS_FIELDS
    ):
        return False
    if not sub_kinds & kinds.TABLE and (not sup.properties or (sub_kinds == kinds.STRING and sup.indexer is not None)):
        return (
            sub_kinds == kinds.EXTERN
            and sup.indexer is not None
            and _has_indexer(relation, sub, None, sup, sup.indexer)
        )
    table = plain_table(sub)
    for name, expected in sup.properties.items():
        relation.meter.tick()
        if not (
            _has_inferred_property(relation, sub, table, name, expected)
            if sup.guessed
            else has_property(relation, sub, table, name, expected)
        ):
            return False
    return sup.indexer is None or _has_indexer(relation, sub, table, sup, sup.indexer)


def plain_table(term: Type) -> Table | None:
    """The table under any metatables."""
    term = follow(term)
    for _ in range(LONGEST_INDEX_CHAIN):
        if not isinstance(term, Metatable):
            break
        term = follow(term.table)
    return term if isinstance(term, Table) else None


def _is_metatable_subtype(relation: Relation, sub: Type, sup: Metatable) -> bool:
    if isinstance(sub, Intersection):
        for member in intersected(sub):
            target = follow(member)
            if isinstance(target, Metatable) and relation.attempt(target.metatable, sup.metatable):
                return relation.subtype(sub, sup.table)
        return False
    if not isinstance(sub, Metatable):
        return is_dynamic(follow(sup.metatable)) and relation.subtype(sub, sup.table)
    if not relation.subtype(sub.table, sup.table):
        return False
    if relation.attempt(sub.metatable, sup.metatable):
        return True
    parent = follow(sub.metatable)
    return _inherits(sub, sup) or (isinstance(parent, Metatable) and relation.subtype(parent.metatable, sup.metatable))


def _inherits(instance: Type, expected: Metatable) -> bool:
    """Whether the expected class is above the instance's own. Their other members, such as `new`, may well differ."""
    ancestor = plain_table(metamethod(expected, "__index") or NIL)
    current = metamethod(instance, "__index")
    for _ in range(LONGEST_INDEX_CHAIN):
        current = None if current is None else metamethod(current, "__index")
        table = None if current is None else plain_table(current)
        if table is None or ancestor is None:
            return False
        if table is ancestor or (table.exact and table.origin is ancestor.origin):
            return True
    return False


def has_property(relation: Relation, sub: Type, table: Table | None, name: str, expected: Property) -> bool:
    relation.receiver = sub
    actual = None if table is None else table.properties.get(name)
    if actual is None:
        actual = find_property(sub, name)
        if actual is None:
            # The value may have the field with another type, which is safe only if nothing writes through this view.
            may_lack = expected.write is None or relation.covariant or table is None or table.exact
            return may_lack and expected.read is not None and _may_be_nil(relation, expected.read)
        if (
            expected.read is not None
            and actual.read is not None
            and actual.origin is None
            and accepts_nil(expected.read)
        ):
            # From an indexer, which need not have this key.
            is_writable = (
                expected.write is None
                or expected.write is expected.read
                or relation.subtype(expected.write, actual.read)
            )
            return is_writable and relation.subtype(actual.read, expected.read)
    if actual is expected:
        return True
    is_loose = relation.covariant or (table is not None and table.exact and not _is_generic_function(actual.read))
    if expected.read is None:
        return relation.covariant or (
            actual.write is not None and relation.subtype(expected.write or NIL, actual.write)
        )
    if actual.read is None:
        return False
    if follow(actual.read) is NEVER and not relation.inferable:
        # No such table exists, as with the failing case of a `Result<T, never>`.
        return True
    if expected.write is None:
        return relation.subtype(actual.read, expected.read)
    if actual.write is None:
        return is_loose and relation.subtype(actual.read, expected.read)
    if actual.read is actual.write and expected.read is expected.write:
        return _is_slot_subtype(relation, actual.read, expected.read, is_loose)
    return relation.subtype(actual.read, expected.read) and (is_loose or relation.subtype(expected.write, actual.write))


def _has_inferred_property(relation: Relation, sub: Type, table: Table | None, name: str, expected: Property) -> bool:
    """For a field that a function reads from an unannotated parameter. An optional field is accepted too."""
    actual, used = find_property(sub, name), expected.read or ANY
    if actual is not None:
        matches = has_property(relation, sub, table, name, expected)
        return matches or (actual.read is not None and relation.subtype(without_nil(actual.read), used))
    if expected.write is not None or is_set_by_method(sub, name):
        return True
    # Plain data has nil there, but an instance may well get the field from somewhere that we cannot see.
    return (isinstance(sub, Table) and relation.attempt(NIL, used)) or accepts_nil(used)


def _may_be_nil(relation: Relation, term: Type) -> bool:
    return accepts_nil(term) or relation.attempt(NIL, term)


def _is_generic_function(term: Type | None) -> bool:
    # Such a field is invariant, since assigning a plain function to it would break its other callers.
    if not isinstance(term, Function) or term.pending is not None or term.takes_self:
        return False
    return any(not generic.inferred and not generic.is_pack for generic in term.generics)


def _is_slot_subtype(relation: Relation, actual: Type, expected: Type, is_loose: bool) -> bool:
    """A place that can be both read and written."""
    if actual is expected:
        return True
    if is_loose:
        return relation.subtype(actual, expected)
    target = follow(actual)
    if isinstance(target, Function) and not _is_generic_function(target):
        # Methods are covariant, since code does not replace one through a supertype of its table.
        return relation.subtype(actual, expected)
    table = plain_table(target)
    if table is not None and table.exact and not relation.is_inferable(follow(expected)):
        return relation.subtype(actual, expected)
    return relation.equivalent(actual, expected)


def _has_indexer(relation: Relation, sub: Type, table: Table | None, sup: Table, expected: Indexer) -> bool:
    is_exact = table is not None and table.exact
    indexers = find_indexers(sub) if table is None or table.indexer is None else [table.indexer]
    if table is not None and table.builder is not None and (table.indexer is None or table.indexer.inferred):
        relation.constraints.append(IndexerConstraint(table, expected))
    if not indexers and (sub is TABLE or (isinstance(sub, Intersection) and TABLE in sub.members)):
        # A value narrowed by `type(x) == "table"` has unknown entries, so it passes where those are allowed.
        return relation.is_inferable(follow(expected.value)) or relation.subtype(UNKNOWN, expected.value)
    if not indexers:
        takes_names = bool(kinds_of(expected.key) & kinds.STRING)
        if not is_exact and not takes_names and (table is None or table.properties or not relation.covariant):
            return False
        return _fields_match_indexer(
            relation, sub, sup, expected, must_cover=not takes_names and not sup.properties and not relation.covariant
        )
    for indexer in indexers:
        recorded = len(relation.constraints)
        if _is_indexer_subtype(relation, indexer, expected, is_exact):
            return not is_exact or _fields_match_indexer(relation, sub, sup, expected, must_cover=False)
        if len(indexers) > 1:
            del relation.constraints[recorded:]
    return False


def _is_indexer_subtype(relation: Relation, actual: Indexer, expected: Indexer, is_exact: bool) -> bool:
    if actual.read_only and not expected.read_only and not (is_exact or relation.covariant):
        return False
    is_loose = expected.read_only or relation.covariant or actual.inferred
    # `{ [unknown]: V }` is how people write a table of `V` with any keys.
    if expected.key is not UNKNOWN and not _is_slot_subtype(relation, actual.key, expected.key, is_loose or is_exact):
        return False
    # The elements of a stored array decide a generic, so that `table.insert` cannot widen them.
    is_loose = is_loose or (is_exact and not relation.is_inferable(follow(expected.value)))
    return _is_slot_subtype(relation, actual.value, expected.value, is_loose)


def _fields_match_indexer(relation: Relation, sub: Type, sup: Table, expected: Indexer, must_cover: bool) -> bool:
    """Whether the named fields that `sup` leaves to its indexer are subtypes of its values."""
    key_is_inferable = relation.is_inferable(follow(expected.key))
    for name, actual in all_properties(sub, raw=True).items():
        relation.meter.tick()
        if name in sup.properties or actual.read is None:
            continue
        if key_is_inferable:
            relation.subtype(Singleton(name, soft=True), expected.key)
        elif not key_accepts(expected.key, name):
            if (must_cover and not relation.inferable) or (
                kinds_of(expected.key) == kinds.STRING and expected.key is not STRING
            ):
                return False
            continue
        if actual.read is not NIL and not relation.subtype(actual.read, expected.value):
            return False
    return True


def is_subtype_by_tag(relation: Relation, sub: Type, sup: Union) -> bool:
    """A constructor whose tag is one of several values fits if it does with each of them."""
    if not isinstance(sub, Table) or not sub.exact:
        return False
    for name, actual in sub.properties.items():
        values = [] if actual.read is None else union_members(actual.read)
        if 1 < len(values) <= _MOST_TAG_VALUES and all(isinstance(follow(value), Singleton) for value in values):
            for value in values:
                variant = Table({**sub.properties, name: Property(value, value, actual.origin)}, sub.indexer)
                variant.exact = True
                if not relation.subtype(variant, sup):
                    return False
            return True
    return False
