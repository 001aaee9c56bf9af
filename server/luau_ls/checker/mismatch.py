"""Checks a value against the type that its place asks for, and points at the part that differs."""

from __future__ import annotations

from typing import Final, final

from luau_ls.checker import parameters, problems, tables
from luau_ls.checker.context import Context
from luau_ls.checker.findings import Doubt, Phrase, Problem, Replacement
from luau_ls.checker.phrases import field_name, listed
from luau_ls.checker.places import bare
from luau_ls.spelling import nearest
from luau_ls.syntax import nodes
from luau_ls.types.bounds import Adoption, Demand, Lesson
from luau_ls.types.combine import parts
from luau_ls.types.kinds import accepts_nil
from luau_ls.types.members import all_properties, find_indexer, find_property, value_at
from luau_ls.types.printing import quote, show
from luau_ls.types.substitution import Substitution
from luau_ls.types.subtyping import Relation, is_subtype
from luau_ls.types.table_subtyping import fits_property, plain_table
from luau_ls.types.terms import (
    ANY,
    NIL,
    NUMBER,
    UNKNOWN,
    Function,
    Generic,
    Intersection,
    Metatable,
    Primitive,
    Singleton,
    Table,
    Type,
    follow,
)
from luau_ls.types.truthiness import without_nil

_NO_GENERICS: Final[list[Generic]] = []
# An explanation follows a path of at most this many steps.
_LONGEST_PATH: Final = 4


def fits(cx: Context, node: nodes.Node, found: Type, wanted: Type, is_guess: bool = False) -> bool:
    """Also learns from the comparison, if it holds."""
    if found is wanted:
        return True
    relation = Relation(_NO_GENERICS)
    relation.covariant = is_guess or isinstance(node, nodes.TableLiteral)
    if not relation.subtype(found, wanted):
        return False
    accept(cx, node, relation)
    return True


def accept(cx: Context, node: nodes.Node, relation: Relation) -> None:
    """After a comparison that held."""
    if relation.gave_up:
        cx.report(problems.TOO_LARGE, node)
    if relation.lessons:
        learn(cx, relation.lessons, None)


def expect(cx: Context, problem: Problem, node: nodes.Node, found: Type, wanted: Type) -> None:
    if not fits(cx, node, found, wanted):
        report(cx, problem, node, found, wanted)


def learn(cx: Context, lessons: list[Lesson], chosen: Substitution | None) -> None:
    for lesson in lessons:
        if isinstance(lesson, Demand):
            parameters.demand(cx, lesson.free, lesson.wanted if chosen is None else chosen.type(lesson.wanted))
        elif isinstance(lesson, Adoption):
            key, value = lesson.indexer.key, lesson.indexer.value
            if chosen is not None:
                key, value = chosen.type(key), chosen.type(value)
            if chosen is None or (value is not ANY and key is NUMBER):
                tables.learn_entry(cx, lesson.table, key, value)


def report(cx: Context, problem: Problem, node: nodes.Node, found: Type, wanted: Type) -> None:
    if cx.is_trial or not cx.module.is_strict:
        return
    if _differ_only_in_generics(cx, node, found, wanted):
        if _is_plain(found) and _is_plain(wanted):
            cx.report(problems.WRONG_GENERIC, node, wanted, found, _Difference(found, wanted))
        return
    before = len(cx.findings)
    inner = bare(node) if isinstance(node, nodes.Expr) else node
    if isinstance(inner, nodes.TableLiteral):
        _report_constructor(cx, inner, found, wanted)
    elif isinstance(inner, nodes.IfElse):
        for value in [*inner.values, inner.otherwise]:
            _report_part(cx, problem, value, wanted)
    if len(cx.findings) > before:
        return
    meant = _nearest_string(found, wanted) if isinstance(inner, nodes.String) else None
    shown = Singleton(found.value) if isinstance(found, Singleton) and _has_singletons(wanted) else found
    advice = "" if meant is None else f"did you mean `{quote(meant)}`?"
    if follow(found) is not NIL and without_nil(found) is not found and is_subtype(without_nil(found), wanted):
        advice = "it could be nil: check for that first"
    finding = cx.report(problem, node, wanted, shown, _Difference(found, wanted), advice)
    if finding is not None and meant is not None:
        finding.remedy = Replacement(quote(meant))
    table = plain_table(found)
    if (
        finding is not None
        and table is not None
        and table.builder is not None
        and not isinstance(inner, nodes.TableLiteral)
    ):
        finding.doubt = _StillUnfit(found, wanted)


def _differ_only_in_generics(cx: Context, node: nodes.Node, found: Type, wanted: Type) -> bool:
    """Luau never holds a function's body to its generics, so much working code does not keep to them."""
    if not cx.frame.generics:
        return False
    relation = Relation(_NO_GENERICS)
    relation.trusted, relation.covariant = cx.frame.generics, isinstance(node, nodes.TableLiteral)
    return relation.subtype(found, wanted)


def _is_plain(term: Type) -> bool:
    """Between two such types, a misfit is a slip and not a shortcut."""
    target = follow(term)
    return target is not NIL and target is not UNKNOWN and isinstance(target, (Generic, Primitive, Singleton))


@final
class _StillUnfit(Doubt):
    """For a table that is being built: a function that has not been read yet may add what it lacks."""

    def __init__(self, found: Type, wanted: Type) -> None:
        self.found = found
        self.wanted = wanted
        self.was_unfit = not is_subtype(found, wanted)

    def remains(self) -> bool:
        return not self.was_unfit or not is_subtype(self.found, self.wanted)


def _has_singletons(wanted: Type) -> bool:
    return any(isinstance(follow(case), Singleton) for case in parts(wanted))


def _nearest_string(found: Type, wanted: Type) -> str | None:
    options = [follow(case) for case in parts(wanted)]
    words = [own.value for own in options if isinstance(own, Singleton) and isinstance(own.value, str)]
    return nearest(found.value, words) if isinstance(found, Singleton) and isinstance(found.value, str) else None


def _report_part(cx: Context, problem: Problem, node: nodes.Expr, wanted: Type) -> None:
    found = cx.facts.types.get(node)
    if found is not None and not fits(cx, node, found, wanted):
        report(cx, problem, node, found, wanted)


def _report_constructor(cx: Context, node: nodes.TableLiteral, found: Type, wanted: Type) -> None:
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
            _report_part(cx, problems.WRONG_VALUE, entry.value, member.read or member.write or ANY)
        elif name is not None and entry.key is not None:
            meant = nearest(name, missing)
            if meant is not None:
                missing.remove(meant)
                finding = cx.report(problems.MISSPELT_FIELD, entry.key, shape, field_name(name), field_name(meant))
                if finding is not None and isinstance(entry.key, nodes.Identifier) and field_name(meant) == meant:
                    finding.remedy = Replacement(meant)
            elif indexer is not None and not fields:
                report(cx, problems.WRONG_KEY, entry.key, Singleton(name), indexer.key)
        elif indexer is not None:
            if isinstance(entry.key, nodes.Expr):
                _report_part(cx, problems.WRONG_KEY, entry.key, indexer.key)
            _report_part(cx, problems.WRONG_VALUE, entry.value, indexer.value)
    if missing:
        names = listed([f"`{field_name(name)}`" for name in missing])
        cx.report(problems.MISSING_FIELDS, node, f"the field{'s' if len(missing) > 1 else ''} {names}", shape)


@final
class _Difference(Phrase):
    def __init__(self, found: Type, wanted: Type) -> None:
        self.found = found
        self.wanted = wanted

    def text(self) -> str:
        reason = _explain(self.found, self.wanted, 0)
        if not reason and show(self.found) == show(self.wanted):
            reason = "they are written alike, but declared in different places"
        return f": {reason}" if reason else ""


def _explain(found: Type, wanted: Type, depth: int) -> str:
    """Where two types that do not fit differ. Nothing if that is plain from the types themselves."""
    cases = parts(found)
    if len(cases) > 1:
        misfits = [case for case in cases if not is_subtype(case, wanted)]
        if not misfits or (len(misfits) == len(cases) and depth) or all(follow(case) is NIL for case in misfits):
            return ""
        return (
            f"`{show(misfits[0])}` does not fit" if len(misfits) < len(cases) else _explain(misfits[0], wanted, depth)
        )
    options = parts(without_nil(wanted))
    if depth > _LONGEST_PATH or len(options) != 1 or not cases:
        return ""
    sub, sup = follow(cases[0]), follow(options[0])
    if isinstance(sub, Function) and isinstance(sup, Function):
        return _explain_functions(sub, sup)
    if isinstance(sup, Intersection):
        return next((_explain(sub, own, depth + 1) for own in sup.members if not is_subtype(sub, own)), "")
    if not isinstance(sub, (Table, Metatable, Intersection)):
        return ""
    if isinstance(sup, Metatable):
        if not isinstance(sub, Metatable):
            return "it has no metatable"
        return "the metatables differ" if is_subtype(sub.table, sup.table) else _explain(sub.table, sup.table, depth)
    return _explain_tables(sub, sup, depth) if isinstance(sup, Table) else ""


def _explain_tables(sub: Type, sup: Table, depth: int) -> str:
    for name, wanted in sup.properties.items():
        if fits_property(Relation(_NO_GENERICS), sub, plain_table(sub), name, wanted):
            continue
        own, label = find_property(sub, name), f"the field `{field_name(name)}`"
        if own is None:
            return f"{label} is missing"
        if own.read is None or wanted.read is None or (own.write is None and is_subtype(own.read, wanted.read)):
            return f"{label} is {'write' if own.read is None else 'read'}-only"
        return _explain_slot(label, own.read, wanted.read, depth)
    indexer = find_indexer(sub)
    if sup.indexer is None or indexer is None:
        return ""
    if not is_subtype(indexer.key, sup.indexer.key):
        return _explain_slot("each key", indexer.key, sup.indexer.key, depth)
    return "" if indexer.read_only else _explain_slot("each entry", indexer.value, sup.indexer.value, depth)


def _explain_slot(label: str, found: Type, wanted: Type, depth: int) -> str:
    if is_subtype(found, wanted):
        return f"{label} is `{show(found)}`, and must be exactly `{show(wanted)}` since it can be written"
    deeper = _explain(found, wanted, depth + 1)
    return f"in {label}, {deeper}" if deeper else f"{label} is `{show(found)}`, not `{show(wanted)}`"


def _explain_functions(sub: Function, sup: Function) -> str:
    if sub.generics:
        return ""
    for index, own in enumerate(sub.parameters.head):
        given = value_at(sup.parameters, index)
        if not is_subtype(given or NIL, own):
            passed = "nothing" if given is None else f"`{show(given)}`"
            return f"parameter {index + 1} takes `{show(own)}`, but would be given {passed}"
    if Relation(_NO_GENERICS).pack(sub.returns, sup.returns):
        return f"it takes `{show(sub.parameters)}`, but would be given `{show(sup.parameters)}`"
    return f"it returns `{show(sub.returns)}`, not `{show(sup.returns)}`"
