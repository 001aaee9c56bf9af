"""Reads the globals that only some runtimes have."""

from __future__ import annotations

from luau_ls.checker.context import Context
from luau_ls.checker.flow.per_runtime import ABSENT, PRESENT, Case, cases_of, of_cases
from luau_ls.portability import reporting
from luau_ls.portability.comparisons import tested_value
from luau_ls.portability.global_table import Global, RuntimeGlobals
from luau_ls.runtimes.sets import NONE, is_open
from luau_ls.syntax import ast
from luau_ls.types.simplify import union_of
from luau_ls.types.terms import ANY, ERROR, NIL, Type, Union


def read(cx: Context, global_table: RuntimeGlobals, node: ast.Name, found: Global, value: Union) -> Type:
    running, module = cx.flow.runtimes, cx.module
    # A global is not reported if the module assigns it, as a polyfill does, or if the config declares it.
    is_exempt = cx.symbols[node].writes > 0 or module.is_definition or node.name in module.settings.globals
    if is_exempt or running == NONE:
        return existing(value, global_table.concerned(running))
    if tested_value(cx, left=True) is node or tested_value(cx, left=False) is node:
        return _tested(global_table, found, value, running)
    concerned = global_table.concerned(running)
    if concerned & ~found.runtimes and _report(cx, global_table, node, found, concerned):
        return ERROR
    return existing(value, concerned)


def existing(value: Union, runtimes: int) -> Type:
    """The type of a global on those of the runtimes that have it, or else on any that does."""
    if len(value.members) == 1 and value.members[0] is not PRESENT:
        return value.members[0]
    cases = cases_of(value, runtimes) or cases_of(value)
    if any(case.value is PRESENT or case.value is ANY for case in cases):
        return ANY
    if len(cases) == 1 or is_open(runtimes):
        return union_of([case.value for case in cases])
    return of_cases(cases)


def _tested(global_table: RuntimeGlobals, found: Global, value: Union, running: int) -> Type:
    cases = [Case(PRESENT if case.value is ANY else case.value, case.runtimes) for case in cases_of(value, running)]
    lacking = running & ~found.runtimes
    # A target's global need not be there on the other runtimes.
    excused = (
        NONE if global_table.is_foreign(found) or not running & global_table.chosen else lacking & ~global_table.chosen
    )
    cases += [Case(NIL, lacking & ~excused), Case(ABSENT, excused | (running & found.optional))]
    return of_cases([case for case in cases if case.runtimes])


def _report(cx: Context, global_table: RuntimeGlobals, node: ast.Name, found: Global, concerned: int) -> bool:
    """Reports a global that some runtime here lacks. Returns whether it was reported as an unknown global."""
    is_foreign, targets = global_table.is_foreign(found), global_table.targets
    if not is_foreign and len(targets.names) == 1 and is_open(concerned):
        # A guard has ruled out the only target, but it may not have been meant as a test of the runtime.
        return False
    template = reporting.GLOBAL
    if is_foreign and targets.closed:
        template = reporting.MISSING_GLOBAL
    elif is_foreign and (is_open(concerned) or concerned & global_table.chosen):
        template = reporting.UNKNOWN_GLOBAL
    reporting.report(cx, template, node, node.name, found.runtimes, concerned & ~found.runtimes, node.name)
    return template is reporting.UNKNOWN_GLOBAL
