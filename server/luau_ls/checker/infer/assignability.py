"""Checks that a value is assignable to an expected type, and reports the part of the expression that differs."""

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


def is_assignable(cx: Context, node: ast.Node, actual: Type, expected: Type, is_covariant: bool = False) -> bool:
    """If it is, this also records the constraints that the comparison implies."""
    if actual is expected:
        return True
    relation = Relation(_NO_GENERICS)
    relation.covariant = is_covariant or isinstance(node, ast.TableLiteral)
    if not relation.subtype(actual, expected):
        return False
    accept(cx, node, relation)
    return True


def accept(cx: Context, node: ast.Node, relation: Relation) -> None:
    """Records the constraints of a comparison that succeeded."""
    if relation.constraints:
        record_constraints(cx, node, relation.constraints, None)


def expect(cx: Context, message: Message, node: ast.Node, actual: Type, expected: Type) -> None:
    if not is_assignable(cx, node, actual, expected):
        report(cx, message, node, actual, expected)


def record_constraints(cx: Context, node: ast.Node, constraints: list[Constraint], chosen: Substitution | None) -> None:
    for constraint in constraints:
        if isinstance(constraint, UpperBound):
            generalization.add_upper_bound(
                cx, constraint.variable, constraint.expected if chosen is None else chosen.type(constraint.expected)
            )
        elif isinstance(constraint, Instantiated):
            signature_uses.note(cx, node, constraint.function, Substitution(constraint.chosen))
        elif isinstance(constraint, IndexerConstraint):
            key, value = constraint.indexer.key, constraint.indexer.value
            if chosen is not None:
                key, value = chosen.type(key), chosen.type(value)
            if chosen is None or (value is not ANY and key is NUMBER):
                tables.record_entry(cx, constraint.table, key, value)


def report(cx: Context, message: Message, node: ast.Node, actual: Type, expected: Type) -> None:
    if cx.is_trial or not cx.module.is_strict:
        return
    if _differ_only_in_generics(cx, node, actual, expected):
        if _is_plain(actual) and _is_plain(expected):
            cx.report(messages.WRONG_GENERIC, node, expected, actual, Difference(actual, expected))
        return
    before = len(cx.diagnostics)
    inner = skip_parens(node) if isinstance(node, ast.Expr) else node
    if isinstance(inner, ast.TableLiteral):
        _report_constructor(cx, inner, actual, expected)
    elif isinstance(inner, ast.IfElse):
        for value in [*inner.values, inner.otherwise]:
            _report_part(cx, message, value, expected)
    if len(cx.diagnostics) > before:
        return
    meant = _nearest_string(actual, expected) if isinstance(inner, ast.String) else None
    shown = Singleton(actual.value) if isinstance(actual, Singleton) and _has_singletons(expected) else actual
    advice = "" if meant is None else f"did you mean `{quote(meant)}`?"
    if follow(actual) is not NIL and without_nil(actual) is not actual and is_subtype(without_nil(actual), expected):
        advice = "it could be nil: check for that first"
    shape = follow(without_nil(expected))
    if isinstance(shape, Table) and shape.guessed and kinds_of(actual) == kinds.TABLE:
        # The expected type was inferred, so the author would not recognise it. Show only the difference.
        diagnostic = cx.report(messages.UNSUITED_ARGUMENT, node, subject(node), Difference(actual, expected))
    else:
        diagnostic = cx.report(message, node, expected, shown, Difference(actual, expected), advice)
    if diagnostic is not None and meant is not None:
        diagnostic.fix_builder = Replacement(quote(meant))
    table = plain_table(actual)
    if (
        diagnostic is not None
        and table is not None
        and table.builder is not None
        and not isinstance(inner, ast.TableLiteral)
    ):
        diagnostic.deferred_check = _StillMismatched(actual, expected)


def _differ_only_in_generics(cx: Context, node: ast.Node, actual: Type, expected: Type) -> bool:
    """Luau does not check a function's body against its generics, so much working code mixes them up."""
    if not cx.frame.generics:
        return False
    relation = Relation(_NO_GENERICS)
    relation.trusted, relation.covariant = cx.frame.generics, isinstance(node, ast.TableLiteral)
    return relation.subtype(actual, expected)


def _is_plain(term: Type) -> bool:
    """Whether it is a bare generic, a primitive or a literal. A mismatch between two of these is a real mistake."""
    target = follow(term)
    return target is not NIL and target is not UNKNOWN and isinstance(target, (Generic, Primitive, Singleton))


@final
class _StillMismatched(DeferredCheck):
    """For an unsealed table, to which a function that has not been checked yet may add the missing fields."""

    def __init__(self, actual: Type, expected: Type) -> None:
        self.actual = actual
        self.expected = expected
        self.was_mismatched = not is_subtype(actual, expected)

    def remains(self) -> bool:
        return not self.was_mismatched or not is_subtype(self.actual, self.expected)


def _has_singletons(expected: Type) -> bool:
    return any(isinstance(follow(case), Singleton) for case in union_members(expected))


def _nearest_string(actual: Type, expected: Type) -> str | None:
    options = [follow(case) for case in union_members(expected)]
    words = [option.value for option in options if isinstance(option, Singleton) and isinstance(option.value, str)]
    return nearest(actual.value, words) if isinstance(actual, Singleton) and isinstance(actual.value, str) else None


def _report_part(cx: Context, message: Message, node: ast.Expr, expected: Type) -> None:
    actual = cx.facts.types.get(node)
    if actual is not None and not is_assignable(cx, node, actual, expected):
        report(cx, message, node, actual, expected)


def _report_tag(cx: Context, node: ast.TableLiteral, expected: Type) -> bool:
    """Reports a tag that no case of the union has. Nothing else is reported, since the intended case is unknown."""
    union = without_nil(expected)
    for entry in node.entries if len(union_members(union)) > 1 else []:
        name, value = tables.entry_name(entry), entry.value
        tags = None if name is None or not isinstance(value, ast.String) else find_property(union, name)
        if tags is not None and tags.read is not None and _has_singletons(tags.read):
            before = len(cx.diagnostics)
            _report_part(cx, messages.WRONG_VALUE, value, tags.read)
            if len(cx.diagnostics) > before:
                return True
    return False


def _report_constructor(cx: Context, node: ast.TableLiteral, actual: Type, expected: Type) -> None:
    if _report_tag(cx, node, expected):
        return
    shapes = tables.candidates(node, expected)
    if not shapes or isinstance(follow(shapes[0]), Metatable) or not isinstance(actual, Table):
        return
    shape = shapes[0]
    fields, indexer = all_properties(shape, raw=True), find_indexer(shape)
    missing = [
        name
        for name, field in fields.items()
        if name not in actual.properties and field.read is not None and not accepts_nil(field.read)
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
                diagnostic = cx.report(messages.MISSPELT_FIELD, entry.key, shape, field_name(name), field_name(meant))
                if diagnostic is not None and isinstance(entry.key, ast.Identifier) and field_name(meant) == meant:
                    diagnostic.fix_builder = Replacement(meant)
            elif indexer is not None and not fields:
                report(cx, messages.WRONG_KEY, entry.key, Singleton(name), indexer.key)
        elif indexer is not None:
            if isinstance(entry.key, ast.Expr):
                _report_part(cx, messages.WRONG_KEY, entry.key, indexer.key)
            _report_part(cx, messages.WRONG_VALUE, entry.value, indexer.value)
    if missing:
        names = listed([f"`{field_name(name)}`" for name in missing], limit=MOST_LISTED)
        cx.report(messages.MISSING_FIELDS, node, f"the field{'s' if len(missing) > 1 else ''} {names}", shape)
