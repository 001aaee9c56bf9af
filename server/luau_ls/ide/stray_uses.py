"""Finds the possible uses of a renamed field that cannot be proved to be uses, so that rename can report them."""

from __future__ import annotations

from luau_ls.ide.find_references import Occurrence, Search
from luau_ls.ide.semantics.model import SemanticModel, Site
from luau_ls.ide.semantics.name_refs import name_refs_named
from luau_ls.ide.semantics.related_fields import is_dictionary
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.text import encode
from luau_ls.syntax.visitor import nodes_under
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import LONGEST_INDEX_CHAIN, metamethod
from luau_ls.types.simplify import union_members
from luau_ls.types.terms import Metatable, Table, Type, follow


def strays_of(search: Search, found: list[Occurrence]) -> list[Site]:
    """The possible uses that a rename leaves unchanged. `found` is the occurrences that it does change."""
    is_computed = bool(search.computed_uses())
    tables = {table for occurrence in found for owner in _owners(occurrence) for table in _lineage(owner)}
    values = [occurrence.model.value_type(occurrence.name_ref) for occurrence in found if occurrence.name_ref.is_write]
    may_be_called = any(
        value is None or kinds_of(value) & (kinds.FUNCTION | kinds.TABLE | kinds.NIL) for value in values
    )
    strays = [
        occurrence.site
        for occurrence in search.unplaced()
        if (may_be_called or occurrence.name_ref.call is None) and _may_be_one_of(occurrence, tables, is_computed)
    ]
    for model in search.models() if is_computed else []:
        strays += _strings(model, found[0].name_ref.name)
    return strays


def _owners(occurrence: Occurrence) -> list[Type]:
    model, name_ref = occurrence.model, occurrence.name_ref
    literal = None if name_ref.container is None else model.type_of(name_ref.container)
    return model.owners(name_ref) + ([] if literal is None else [literal])


def _lineage(owner: Type) -> list[object]:
    """The constructors of a value's table, and of the tables that it inherits from."""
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
    return is_computed or not any(is_dictionary(owner, occurrence.name_ref.name) for owner in owners)


def _strings(model: SemanticModel, name: str) -> list[Site]:
    """The strings that spell a name, except those that are already the keys of fields."""
    document = model.module.document
    if encode(name) not in document.source.data:
        return []
    keys = {name_ref.node for name_ref in name_refs_named(document, name)}
    return [
        Site(model.module.path, node.file_start, node.file_end)
        for node in nodes_under(document.top.block)
        if isinstance(node, (ast.String, ast.SingletonType)) and node.value == name and node not in keys
    ]
