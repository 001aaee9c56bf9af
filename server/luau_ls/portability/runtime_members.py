"""Reads and writes the fields of values that differ between runtimes."""

from __future__ import annotations

from typing import Final, final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics.diagnostic import Message, Replacement
from luau_ls.checker.diagnostics.formatting import field_name, path_of
from luau_ls.checker.flow.per_runtime import ABSENT, Case, all_cases_of, cases_of, covered, of_cases, widest
from luau_ls.checker.infer import index_read
from luau_ls.portability import reporting
from luau_ls.portability.comparisons import tested_value
from luau_ls.portability.global_table import RuntimeGlobals, runtime_globals_of
from luau_ls.runtimes.sets import ALL, NONE, is_open
from luau_ls.runtimes.specification import NAME_FIELD, RUNTIME_GLOBAL, free_table
from luau_ls.spelling import nearest
from luau_ls.syntax import ast
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import all_properties
from luau_ls.types.simplify import is_suppressed, union_members, varies_by_runtime
from luau_ls.types.terms import ERROR, NEVER, NIL, STRING, UNKNOWN, Singleton, Type, Union, follow

_RESERVED: Final = Message(
    "reserved-key", "`{0}` has no field `{1}`: the specification reserves every other key", "{2}", in_nonstrict=True
)
_FROZEN: Final = Message("read-only", "`{0}` is frozen, so its fields are read-only", in_nonstrict=True)


@final
class _FieldLookup:
    """One field, looked up on each runtime."""

    def __init__(self) -> None:
        self.found: list[Case] = []
        # Three runtime sets: where the owner may be nil, where it may be another value, and where that value lacks the
        # field.
        self.nil = NONE
        self.present = NONE
        self.lacking = NONE
        # The runtimes on which the owner is a table that lacks the field, so that the read gives nil.
        self.unset = NONE
        # Whether the type of the field itself differs between runtimes.
        self.is_varying = False


def _look_up(cx: Context, owner: Union, name: str) -> _FieldLookup:
    lookup = _FieldLookup()
    for case in cases_of(owner, cx.flow.runtimes or ALL):
        for part in union_members(case.value):
            if follow(part) is NIL:
                lookup.nil |= case.runtimes
                continue
            lookup.present |= case.runtimes
            value = index_read.member_of_case(cx, part, name, is_alone=False)
            if value is not None:
                lookup.found.extend(all_cases_of(value, case.runtimes))
                lookup.is_varying = lookup.is_varying or varies_by_runtime(value)
            else:
                lookup.lacking |= case.runtimes
                lookup.unset |= case.runtimes if kinds_of(part) == kinds.TABLE else NONE
    return lookup


def read(cx: Context, owner: Union, name: str, at: ast.Node, owner_node: ast.Node) -> Type:
    global_table, running = runtime_globals_of(cx.module), cx.flow.runtimes
    path = _specified_path(global_table, owner, owner_node)
    lookup = _look_up(cx, owner, name)
    having = declaring(global_table.shapes.tables_at(path), name) if path else covered(lookup.found)
    is_unknown = bool(lookup.lacking) and not lookup.found and not having
    if is_unknown and name and path and not _is_free(path):
        _report_reserved(cx, global_table, path, name, at)
        return ERROR
    # A read of `_RUNTIME` must be safe on every runtime. Other values only have to work on the targets.
    counted = running if path else global_table.concerned(running)
    excused = lookup.unset if _is_tested(cx, owner_node) else NONE
    if path == free_table() and is_open(running):
        excused |= lookup.unset & ~global_table.chosen
    nil, lacking, others = lookup.nil & counted, lookup.lacking & counted & ~excused, counted & ~having
    is_alike_everywhere = not others if lacking else not path and nil != NONE and nil & lookup.present == counted
    if is_unknown or is_alike_everywhere or not name or (not path and is_suppressed(owner)):
        return index_read.read_member(cx, widest(owner), name, at, owner_node)

    if path == RUNTIME_GLOBAL and name == NAME_FIELD:
        lookup.found, lookup.is_varying = _names(global_table, lookup.present), True
    written = path_of(owner_node)
    if lacking or (nil and having and others and _is_free(path)):
        subject = f"{written}.{field_name(name)}" if written else ""
        reporting.report(cx, reporting.ACCESS, at, subject, having, others, unnamed=f"the field `{field_name(name)}`")
        lookup.found, excused = [case for case in lookup.found if case.runtimes & having], NONE
    elif nil:
        always_set = lookup.present & ~lookup.nil if path and path != RUNTIME_GLOBAL else NONE
        reporting.report_nil(cx, owner_node, written, nil, not nil & lookup.present, always_set)
    if (nil or lacking) and all(case.value is UNKNOWN for case in lookup.found):
        return ERROR
    return _value(global_table, lookup, excused)


def _specified_path(global_table: RuntimeGlobals, owner: Union, owner_node: ast.Node) -> str:
    """The path of a value inside `_RUNTIME` or `_LUAU`.

    A nil value has no table to look up, so its path comes from the source text.
    """
    written = path_of(owner_node)
    is_omitted = kinds_of(owner) == kinds.NIL and global_table.shapes.tables_at(written)
    return written if is_omitted else global_table.shapes.path_of(owner)


def _is_free(path: str) -> bool:
    """Whether the specification lets each runtime choose the keys at this path."""
    return (path + ".").startswith(free_table() + ".")


def _value(global_table: RuntimeGlobals, lookup: _FieldLookup, unset: int) -> Type:
    found = [*lookup.found, Case(NIL, unset)] if unset else lookup.found
    if not found:
        return NEVER
    value = of_cases(found)
    if len(value.members) == 1 and not lookup.is_varying and not _keeps_runtimes(global_table, value):
        return value.members[0]
    # The runtimes that fail here go no further, so no later test need allow for them.
    failed = (lookup.nil | lookup.lacking) & ~covered(found)
    return of_cases([*found, Case(ABSENT, failed)]) if failed else value


def _keeps_runtimes(global_table: RuntimeGlobals, value: Union) -> bool:
    """Whether to keep the value's runtimes, so that a later diagnostic about it can name them."""
    return value.members[0] is NIL or bool(global_table.shapes.path_of(value))


def _is_tested(cx: Context, owner_node: ast.Node) -> bool:
    for tested in (tested_value(cx, left=True), tested_value(cx, left=False)):
        if isinstance(tested, (ast.Field, ast.Index)) and tested.owner is owner_node:
            return True
    return False


def declaring(cases: list[Case], name: str) -> int:
    """The runtimes on which a value has a field by name, and not just through an indexer."""
    return covered([case for case in cases if name in all_properties(case.value)])


def _names(global_table: RuntimeGlobals, runtimes: int) -> list[Case]:
    cases = [
        Case(Singleton(name), runtime_bit) for name, runtime_bit in global_table.bits.items() if runtime_bit & runtimes
    ]
    return [*cases, Case(STRING, runtimes & ~global_table.known)] if runtimes & ~global_table.known else cases


def _report_reserved(cx: Context, global_table: RuntimeGlobals, path: str, name: str, at: ast.Node) -> None:
    tables = global_table.shapes.tables_at(path)
    meant = nearest(name, [key for case in tables for key in all_properties(case.value)])
    help = f"a runtime's own keys are in `{free_table()}`"
    if declaring(global_table.shapes.tables_at(free_table()), name):
        help, meant = f"did you mean `{free_table()}.{field_name(name)}`?", None
    elif meant is not None:
        help = f"did you mean `{field_name(meant)}`? Otherwise, {help}"
    diagnostic = cx.report(_RESERVED, at, path, field_name(name), help)
    if diagnostic is not None and meant is not None and isinstance(at, ast.Identifier):
        diagnostic.fix_builder = Replacement(meant)


def written_owner(cx: Context, target: ast.Expr, owner: Type) -> Type:
    """The type that an assignment to a field is checked against."""
    path = runtime_globals_of(cx.module).shapes.path_of(owner)
    if not path:
        return owner
    cx.report(_FROZEN, target, path)
    return ERROR
