"""Finds what may be uses of a renamed field, but cannot be proved to be."""

from __future__ import annotations

from luau_ls.ide.find_references import Occurrence, Search
from luau_ls.ide.semantics.model import SemanticModel, Site
from luau_ls.ide.semantics.name_refs import mentions_named
from luau_ls.ide.semantics.related_fields import is_dictionary
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.node_search import nodes_under
from luau_ls.syntax.text import encode
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import LONGEST_INDEX_CHAIN, metamethod
from luau_ls.types.simplify import union_members
from luau_ls.types.terms import Metatable, Table, Type, follow


def strays_of(search: Search, found: list[Occurrence]) -> list[Site]:
    """`found` is what is renamed."""
    is_computed = bool(search.computed_uses())
    tables = {table for each in found for owner in _owners(each) for table in _lineage(owner)}
    values = [each.lookup.value_type(each.mention) for each in found if each.mention.is_write]
    may_be_called = any(
        value is None or kinds_of(value) & (kinds.FUNCTION | kinds.TABLE | kinds.NIL) for value in values
    )
    strays = [
        each.site
        for each in search.unplaced()
        if (may_be_called or each.mention.call is None) and _may_be_one_of(each, tables, is_computed)
    ]
    for lookup in search.lookups() if is_computed else []:
        strays += _strings(lookup, found[0].mention.name)
    return strays


def _owners(occurrence: Occurrence) -> list[Type]:
    lookup, mention = occurrence.lookup, occurrence.mention
    literal = None if mention.container is None else lookup.type_of(mention.container)
    return lookup.owners(mention) + ([] if literal is None else [literal])


def _lineage(owner: Type) -> list[object]:
    """The constructors of a value's table, and of those that it inherits from."""
    found: list[object] = []
    pending = list(union_members(owner))
    for depth, case in enumerate(pending):
        current_meter().tick()
        target = follow(case)
        if isinstance(target, Table) and target.exact and target.origin is not None:
            found.append(target.origin)
        elif isinstance(target, Metatable) and depth < LONGEST_INDEX_CHAIN:
            pending += [target.table, metamethod(target, "__index") or target.metatable]
    return found


def _may_be_one_of(occurrence: Occurrence, tables: set[object], is_computed: bool) -> bool:
    """Whether the value that has the field may be one of the tables, or share a class with them."""
    owners = _owners(occurrence)
    lineage = [table for owner in owners for table in _lineage(owner)]
    if lineage:
        return not tables.isdisjoint(lineage)
    if owners and all(not kinds_of(owner) & kinds.TABLE for owner in owners):
        return False
    return is_computed or not any(is_dictionary(owner, occurrence.mention.name) for owner in owners)


def _strings(lookup: SemanticModel, name: str) -> list[Site]:
    """Those that spell a name, and are not themselves the keys of fields."""
    document = lookup.module.document
    if encode(name) not in document.source.data:
        return []
    keys = {mention.node for mention in mentions_named(document, name)}
    return [
        Site(lookup.module.path, node.file_start, node.file_end)
        for node in nodes_under(document.top.block)
        if isinstance(node, (ast.String, ast.SingletonType)) and node.value == name and node not in keys
    ]
