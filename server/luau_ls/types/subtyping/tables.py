"""Subtyping where a table type is wanted."""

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
        # What one body used of a value is far from all that it is.
        return True
    if isinstance(sup, Metatable):
        return _fits_metatable(relation, sub, sup)
    own = kinds_of(sub)
    if (
        not isinstance(sup, Table)
        or (own & ~_HAS_FIELDS and not isinstance(sub, Intersection))
        or not own & _HAS_FIELDS
    ):
        return False
    if not own & kinds.TABLE and (not sup.properties or (own == kinds.STRING and sup.indexer is not None)):
        return own == kinds.EXTERN and sup.indexer is not None and _fits_indexer(relation, sub, None, sup, sup.indexer)
    table = plain_table(sub)
    for name, wanted in sup.properties.items():
        relation.meter.tick()
        if not (
            _fits_guess(relation, sub, table, name, wanted)
            if sup.guessed
            else has_property(relation, sub, table, name, wanted)
        ):
            return False
    return sup.indexer is None or _fits_indexer(relation, sub, table, sup, sup.indexer)


def plain_table(term: Type) -> Table | None:
    """The table under any metatables."""
    term = follow(term)
    for _ in range(LONGEST_INDEX_CHAIN):
        if not isinstance(term, Metatable):
            break
        term = follow(term.table)
    return term if isinstance(term, Table) else None


def _fits_metatable(relation: Relation, sub: Type, sup: Metatable) -> bool:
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


def _inherits(instance: Type, wanted: Metatable) -> bool:
    """Whether the wanted class is above the instance's own. Their other members, such as `new`, may well differ."""
    ancestor = plain_table(metamethod(wanted, "__index") or NIL)
    current = metamethod(instance, "__index")
    for _ in range(LONGEST_INDEX_CHAIN):
        current = None if current is None else metamethod(current, "__index")
        table = None if current is None else plain_table(current)
        if table is None or ancestor is None:
            return False
        if table is ancestor or (table.exact and table.origin is ancestor.origin):
            return True
    return False


def has_property(relation: Relation, sub: Type, table: Table | None, name: str, wanted: Property) -> bool:
    found = None if table is None else table.properties.get(name)
    if found is None:
        found = find_property(sub, name)
        if found is None:
            # A type that lacks a field may hide one, unless it describes a constructor or the field is only read.
            may_lack = wanted.write is None or relation.covariant or table is None or table.exact
            return may_lack and wanted.read is not None and _may_be_nil(relation, wanted.read)
        if wanted.read is not None and found.read is not None and found.origin is None and accepts_nil(wanted.read):
            # From an indexer, which need not have this key.
            is_writable = (
                wanted.write is None or wanted.write is wanted.read or relation.subtype(wanted.write, found.read)
            )
            return is_writable and relation.subtype(found.read, wanted.read)
    if found is wanted:
        return True
    is_loose = relation.covariant or (table is not None and table.exact and not _is_generic_function(found.read))
    if wanted.read is None:
        return relation.covariant or (found.write is not None and relation.subtype(wanted.write or NIL, found.write))
    if found.read is None:
        return False
    if follow(found.read) is NEVER and not relation.inferable:
        # No such table exists, as with the failing case of a `Result<T, never>`.
        return True
    if wanted.write is None:
        return relation.subtype(found.read, wanted.read)
    if found.write is None:
        return is_loose and relation.subtype(found.read, wanted.read)
    if found.read is found.write and wanted.read is wanted.write:
        return _fits_slot(relation, found.read, wanted.read, is_loose)
    return relation.subtype(found.read, wanted.read) and (is_loose or relation.subtype(wanted.write, found.write))


def _fits_guess(relation: Relation, sub: Type, table: Table | None, name: str, wanted: Property) -> bool:
    """For a field that a body reads from an unannotated parameter. It may know that the field is set by then."""
    found, used = find_property(sub, name), wanted.read or ANY
    if found is not None:
        is_fit = has_property(relation, sub, table, name, wanted)
        return is_fit or (found.read is not None and relation.subtype(without_nil(found.read), used))
    if wanted.write is not None or is_set_by_method(sub, name):
        return True
    # Plain data has nil there, but an instance may well get the field from somewhere that we cannot see.
    return (isinstance(sub, Table) and relation.attempt(NIL, used)) or accepts_nil(used)


def _may_be_nil(relation: Relation, term: Type) -> bool:
    return accepts_nil(term) or relation.attempt(NIL, term)


def _is_generic_function(term: Type | None) -> bool:
    # Writing a plain function over it would break its other callers.
    if not isinstance(term, Function) or term.pending is not None or term.takes_self:
        return False
    return any(not own.inferred and not own.is_pack for own in term.generics)


def _fits_slot(relation: Relation, own: Type, wanted: Type, is_loose: bool) -> bool:
    """A place that can be both read and written."""
    if own is wanted:
        return True
    if is_loose:
        return relation.subtype(own, wanted)
    target = follow(own)
    if isinstance(target, Function) and not _is_generic_function(target):
        # Nobody replaces a method through a wider view of its table.
        return relation.subtype(own, wanted)
    table = plain_table(target)
    if table is not None and table.exact and not relation.is_flexible(follow(wanted)):
        return relation.subtype(own, wanted)
    return relation.equivalent(own, wanted)


def _fits_indexer(relation: Relation, sub: Type, table: Table | None, sup: Table, wanted: Indexer) -> bool:
    is_exact = table is not None and table.exact
    indexers = find_indexers(sub) if table is None or table.indexer is None else [table.indexer]
    if table is not None and table.builder is not None and (table.indexer is None or table.indexer.inferred):
        relation.constraints.append(IndexerConstraint(table, wanted))
    if not indexers and (sub is TABLE or (isinstance(sub, Intersection) and TABLE in sub.members)):
        # All that `type` can show of a value is that it is a table, and that will do where any entries will.
        return relation.is_flexible(follow(wanted.value)) or relation.subtype(UNKNOWN, wanted.value)
    if not indexers:
        takes_names = bool(kinds_of(wanted.key) & kinds.STRING)
        if not is_exact and not takes_names and (table is None or table.properties or not relation.covariant):
            return False
        return _fields_fit(
            relation, sub, sup, wanted, must_cover=not takes_names and not sup.properties and not relation.covariant
        )
    for own in indexers:
        learnt = len(relation.constraints)
        if _indexer_fits(relation, own, wanted, is_exact):
            return not is_exact or _fields_fit(relation, sub, sup, wanted, must_cover=False)
        if len(indexers) > 1:
            del relation.constraints[learnt:]
    return False


def _indexer_fits(relation: Relation, own: Indexer, wanted: Indexer, is_exact: bool) -> bool:
    if own.read_only and not wanted.read_only and not (is_exact or relation.covariant):
        return False
    is_loose = wanted.read_only or relation.covariant or own.inferred
    # `{ [unknown]: V }` is how people write a table of `V` with any keys.
    if wanted.key is not UNKNOWN and not _fits_slot(relation, own.key, wanted.key, is_loose or is_exact):
        return False
    # The elements of a stored array decide a generic, so that `table.insert` cannot widen them.
    is_loose = is_loose or (is_exact and not relation.is_flexible(follow(wanted.value)))
    return _fits_slot(relation, own.value, wanted.value, is_loose)


def _fields_fit(relation: Relation, sub: Type, sup: Table, wanted: Indexer, must_cover: bool) -> bool:
    """Whether the named fields that `sup` leaves to its indexer suit it."""
    key_is_flexible = relation.is_flexible(follow(wanted.key))
    for name, found in all_properties(sub, raw=True).items():
        relation.meter.tick()
        if name in sup.properties or found.read is None:
            continue
        if key_is_flexible:
            relation.subtype(Singleton(name, soft=True), wanted.key)
        elif not key_accepts(wanted.key, name):
            if (must_cover and not relation.inferable) or (
                kinds_of(wanted.key) == kinds.STRING and wanted.key is not STRING
            ):
                return False
            continue
        if found.read is not NIL and not relation.subtype(found.read, wanted.value):
            return False
    return True


def is_subtype_by_tag(relation: Relation, sub: Type, sup: Union) -> bool:
    """A constructor whose tag is one of several values fits if it does with each of them."""
    if not isinstance(sub, Table) or not sub.exact:
        return False
    for name, found in sub.properties.items():
        values = [] if found.read is None else union_members(found.read)
        if 1 < len(values) <= _MOST_TAG_VALUES and all(isinstance(follow(value), Singleton) for value in values):
            for value in values:
                variant = Table({**sub.properties, name: Property(value, value, found.origin)}, sub.indexer)
                variant.exact = True
                if not relation.subtype(variant, sup):
                    return False
            return True
    return False
