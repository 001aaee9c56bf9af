"""Checks a value against the type that its place asks for, and points at the part that differs."""

from __future__ import annotations

from typing import Final, final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.diagnostics.diagnostic import DeferredCheck, Message, Replacement
from luau_ls.checker.diagnostics.explain import Difference
from luau_ls.checker.diagnostics.formatting import MOST_LISTED, field_name, subject
from luau_ls.checker.infer import generalization, tables
from luau_ls.checker.infer.call import signature_uses
from luau_ls.spelling import nearest
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_parens
from luau_ls.text_format import listed
from luau_ls.types import kinds
from luau_ls.types.constraints import Constraint, IndexerConstraint, Instantiated, UpperBound
from luau_ls.types.display import quote
from luau_ls.types.kinds import accepts_nil, kinds_of
from luau_ls.types.members import all_properties, find_indexer, find_property
from luau_ls.types.simplify import union_members
from luau_ls.types.substitution import Substitution
from luau_ls.types.subtyping.relation import Relation, is_subtype
from luau_ls.types.subtyping.tables import plain_table
from luau_ls.types.terms import (
    ANY,
    NIL,
    NUMBER,
    UNKNOWN,
    Generic,
    Metatable,
    Primitive,
    Singleton,
    Table,
    Type,
    follow,
)
from luau_ls.types.truthiness import without_nil

_NO_GENERICS: Final[list[Generic]] = []


def is_assignable(cx: Context, node: ast.Node, found: Type, wanted: Type, is_guess: bool = False) -> bool:
    """Also learns from the comparison, if it holds."""
    if found is wanted:
        return True
    relation = Relation(_NO_GENERICS)
    relation.covariant = is_guess or isinstance(node, ast.TableLiteral)
    if not relation.subtype(found, wanted):
        return False
    accept(cx, node, relation)
    return True


def accept(cx: Context, node: ast.Node, relation: Relation) -> None:
    """After a comparison that held."""
    if relation.constraints:
        record_constraints(cx, node, relation.constraints, None)


def expect(cx: Context, problem: Message, node: ast.Node, found: Type, wanted: Type) -> None:
    if not is_assignable(cx, node, found, wanted):
        report(cx, problem, node, found, wanted)


def record_constraints(cx: Context, node: ast.Node, constraints: list[Constraint], chosen: Substitution | None) -> None:
    for constraint in constraints:
        if isinstance(constraint, UpperBound):
            generalization.add_upper_bound(
                cx, constraint.free, constraint.wanted if chosen is None else chosen.type(constraint.wanted)
            )
        elif isinstance(constraint, Instantiated):
            signature_uses.note(cx, node, constraint.function, Substitution(constraint.chosen))
        elif isinstance(constraint, IndexerConstraint):
            key, value = constraint.indexer.key, constraint.indexer.value
            if chosen is not None:
                key, value = chosen.type(key), chosen.type(value)
            if chosen is None or (value is not ANY and key is NUMBER):
                tables.record_entry(cx, constraint.table, key, value)


def report(cx: Context, problem: Message, node: ast.Node, found: Type, wanted: Type) -> None:
    if cx.is_trial or not cx.module.is_strict:
        return
    if _differ_only_in_generics(cx, node, found, wanted):
        if _is_plain(found) and _is_plain(wanted):
            cx.report(messages.WRONG_GENERIC, node, wanted, found, Difference(found, wanted))
        return
    before = len(cx.diagnostics)
    inner = skip_parens(node) if isinstance(node, ast.Expr) else node
    if isinstance(inner, ast.TableLiteral):
        _report_constructor(cx, inner, found, wanted)
    elif isinstance(inner, ast.IfElse):
        for value in [*inner.values, inner.otherwise]:
            _report_part(cx, problem, value, wanted)
    if len(cx.diagnostics) > before:
        return
    meant = _nearest_string(found, wanted) if isinstance(inner, ast.String) else None
    shown = Singleton(found.value) if isinstance(found, Singleton) and _has_singletons(wanted) else found
    advice = "" if meant is None else f"did you mean `{quote(meant)}`?"
    if follow(found) is not NIL and without_nil(found) is not found and is_subtype(without_nil(found), wanted):
        advice = "it could be nil: check for that first"
    shape = follow(without_nil(wanted))
    if isinstance(shape, Table) and shape.guessed and kinds_of(found) == kinds.TABLE:
        # That type is ours and not the author's, so only the difference is worth showing.
        finding = cx.report(messages.UNSUITED_ARGUMENT, node, subject(node), Difference(found, wanted))
    else:
        finding = cx.report(problem, node, wanted, shown, Difference(found, wanted), advice)
    if finding is not None and meant is not None:
        finding.fix_builder = Replacement(quote(meant))
    table = plain_table(found)
    if (
        finding is not None
        and table is not None
        and table.builder is not None
        and not isinstance(inner, ast.TableLiteral)
    ):
        finding.deferred_check = _StillUnfit(found, wanted)


def _differ_only_in_generics(cx: Context, node: ast.Node, found: Type, wanted: Type) -> bool:
    """Luau never holds a function's body to its generics, so much working code does not keep to them."""
    if not cx.frame.generics:
        return False
    relation = Relation(_NO_GENERICS)
    relation.trusted, relation.covariant = cx.frame.generics, isinstance(node, ast.TableLiteral)
    return relation.subtype(found, wanted)


def _is_plain(term: Type) -> bool:
    """Between two such types, a misfit is a slip and not a shortcut."""
    target = follow(term)
    return target is not NIL and target is not UNKNOWN and isinstance(target, (Generic, Primitive, Singleton))


@final
class _StillUnfit(DeferredCheck):
    """For a table that is being built: a function that has not been read yet may add what it lacks."""

    def __init__(self, found: Type, wanted: Type) -> None:
        self.found = found
        self.wanted = wanted
        self.was_unfit = not is_subtype(found, wanted)

    def remains(self) -> bool:
        return not self.was_unfit or not is_subtype(self.found, self.wanted)


def _has_singletons(wanted: Type) -> bool:
    return any(isinstance(follow(case), Singleton) for case in union_members(wanted))


def _nearest_string(found: Type, wanted: Type) -> str | None:
    options = [follow(case) for case in union_members(wanted)]
    words = [own.value for own in options if isinstance(own, Singleton) and isinstance(own.value, str)]
    return nearest(found.value, words) if isinstance(found, Singleton) and isinstance(found.value, str) else None


def _report_part(cx: Context, problem: Message, node: ast.Expr, wanted: Type) -> None:
    found = cx.facts.types.get(node)
    if found is not None and not is_assignable(cx, node, found, wanted):
        report(cx, problem, node, found, wanted)


def _report_tag(cx: Context, node: ast.TableLiteral, wanted: Type) -> bool:
    """A tag that no case of a union has is the whole fault, since nothing else says which case is meant."""
    union = without_nil(wanted)
    for entry in node.entries if len(union_members(union)) > 1 else []:
        name, value = tables.entry_name(entry), entry.value
        tags = None if name is None or not isinstance(value, ast.String) else find_property(union, name)
        if tags is not None and tags.read is not None and _has_singletons(tags.read):
            before = len(cx.diagnostics)
            _report_part(cx, messages.WRONG_VALUE, value, tags.read)
            if len(cx.diagnostics) > before:
                return True
    return False


def _report_constructor(cx: Context, node: ast.TableLiteral, found: Type, wanted: Type) -> None:
    if _report_tag(cx, node, wanted):
        return
    shapes = tables.candidates(node, wanted)
    if not shapes or isinstance(follow(shapes[0]), Metatable) or not isinstance(found, Table):
        return
    shape = shapes[0]
    fields, indexer = all_properties(shape, raw=True), find_indexer(shape)
    missing = [
        name
        for name, own in fields.items()
        if name not in found.properties and own.read is not None and not accepts_nil(own.read)
    ]
    for entry in node.entries:
        name = tables.entry_name(entry)
        member = None if name is None else find_property(shape, name, raw=True)
        if member is not None:
            _report_part(cx, messages.WRONG_VALUE, entry.value, member.read or member.write or ANY)
        elif name is not None and entry.key is not None:
            meant = nearest(name, missing)
            if meant is not None:
                missing.remove(meant)
                finding = cx.report(messages.MISSPELT_FIELD, entry.key, shape, field_name(name), field_name(meant))
                if finding is not None and isinstance(entry.key, ast.Identifier) and field_name(meant) == meant:
                    finding.fix_builder = Replacement(meant)
            elif indexer is not None and not fields:
                report(cx, messages.WRONG_KEY, entry.key, Singleton(name), indexer.key)
        elif indexer is not None:
            if isinstance(entry.key, ast.Expr):
                _report_part(cx, messages.WRONG_KEY, entry.key, indexer.key)
            _report_part(cx, messages.WRONG_VALUE, entry.value, indexer.value)
    if missing:
        names = listed([f"`{field_name(name)}`" for name in missing], limit=MOST_LISTED)
        cx.report(messages.MISSING_FIELDS, node, f"the field{'s' if len(missing) > 1 else ''} {names}", shape)
