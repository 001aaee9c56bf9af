"""What editors ask about runtimes: which may be running at a cursor, and where a name is available."""

from __future__ import annotations

from typing import Final, final

from luau_ls.checker.flow.per_runtime import cases_of, covered
from luau_ls.checker.module import ModuleCheck
from luau_ls.portability import runtime_globals
from luau_ls.portability.comparisons import is_name
from luau_ls.portability.global_table import RuntimeGlobals, runtime_globals_of
from luau_ls.portability.reachability import runtimes_in
from luau_ls.portability.reporting import named
from luau_ls.portability.runtime_members import declaring
from luau_ls.runtimes.sets import ALL, NONE, is_open, names_of, set_of
from luau_ls.syntax import ast
from luau_ls.text_format import listed
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import all_properties
from luau_ls.types.simplify import union_members, union_of, varies_by_runtime
from luau_ls.types.terms import NIL, Type, Union, follow


@final
class Availability:
    def __init__(self, note: str, lacking: str) -> None:
        # A sentence that says where the name exists. It is empty if it exists everywhere.
        self.note = note
        # A few words on why the name cannot be used at the cursor. It is empty if it can.
        self.lacking = lacking


EVERYWHERE: Final = Availability("", "")


def runtimes_at(check: ModuleCheck, chain: list[ast.Node], offset: int) -> int:
    return runtimes_in(chain, offset, check.settings.targets, check.facts)


def runtime_names(check: ModuleCheck) -> list[str]:
    """The names of all known runtimes, with the targets first."""
    return list(dict.fromkeys([*check.settings.targets.names, *sorted(check.environment.runtimes)]))


def is_runtime_name(value: Type) -> bool:
    return is_name(value)


def _availability(global_table: RuntimeGlobals, having: int, required: int) -> Availability:
    if having in (ALL, NONE):
        return EVERYWHERE
    lacking = required & ~having
    if is_open(having):
        note = f"Not available on {listed(names_of(~having))}."
    else:
        note = f"Available on {listed(names_of(having))}."
    if is_open(lacking) or (lacking and not required & having and not is_open(having)):
        return Availability(note, f"only on {listed(names_of(having))}")
    return Availability(note, f"not on {named(global_table, lacking)}" if lacking else "")


def of_global(check: ModuleCheck, name: str, runtimes: int) -> Availability:
    global_table = runtime_globals_of(check.state)
    found = global_table.find(name)
    return (
        EVERYWHERE if found is None else _availability(global_table, found.runtimes, global_table.concerned(runtimes))
    )


def of_module(check: ModuleCheck, path: str, runtimes: int) -> Availability:
    global_table = runtime_globals_of(check.state)
    having = set_of([name for name, runtime in global_table.runtimes.items() if runtime.has_module(path)])
    return _availability(
        global_table, having, runtimes & global_table.chosen if runtimes & having else global_table.concerned(runtimes)
    )


def of_field(check: ModuleCheck, owner: Type, name: str, runtimes: int) -> Availability:
    if not varies_by_runtime(owner) or kinds_of(owner) & kinds.STRING:
        return EVERYWHERE
    global_table = runtime_globals_of(check.state)
    path = global_table.shapes.path_of(owner)
    cases = (
        global_table.shapes.tables_at(path) if path else [case for case in cases_of(owner) if union_members(case.value)]
    )
    having = declaring(cases, name)
    # A field that the specification defines is not specific to any runtime, even if some runtime lacks its table.
    if is_open(having) if path else having == covered(cases):
        return EVERYWHERE
    return _availability(global_table, having, runtimes if path else global_table.concerned(runtimes))


def global_names(check: ModuleCheck, runtimes: int) -> list[str]:
    global_table = runtime_globals_of(check.state)
    concerned = global_table.concerned(runtimes)
    return global_table.names(global_table.chosen if is_open(concerned) else global_table.chosen | concerned)


def module_names(check: ModuleCheck, runtimes: int) -> list[str]:
    """The built-in modules of the targets and of the runtimes that a guard selects.

    With no target and no guard, it lists those of every runtime.
    """
    global_table = runtime_globals_of(check.state)
    relevant = global_table.chosen | global_table.concerned(runtimes)
    names = [
        path
        for name, runtime_bit in global_table.bits.items()
        if runtime_bit & relevant
        for path in global_table.runtimes[name].modules
    ]
    return sorted({path for path in names if not path.endswith("*")})


def global_type(check: ModuleCheck, name: str, runtimes: int) -> Type | None:
    """The type of a global on the runtimes that have it."""
    global_table = runtime_globals_of(check.state)
    found = global_table.find(name)
    value = None if found is None else global_table.type_of(found)
    if found is not None and found.is_runtime_specific and isinstance(value, Union):
        return runtime_globals.existing(value, global_table.concerned(runtimes))
    return value


def global_origins(check: ModuleCheck, name: str, runtimes: int) -> list[ast.Stat]:
    """The statements that declare a global, with those first that apply on these runtimes."""
    global_table, environment = runtime_globals_of(check.state), check.environment
    declaring_runtimes = environment.runtimes_declaring(name)
    concerned = runtimes if name in environment.specification.index.globals else global_table.concerned(runtimes)
    running = (
        []
        if is_open(concerned)
        else [runtime for runtime in declaring_runtimes if global_table.bits.get(runtime, NONE) & concerned]
    )
    shared = [
        scope for scope in [*environment.common_scopes(), environment.specification] if name in scope.index.globals
    ]
    specific = [
        scope
        for runtime in running or ([] if shared else declaring_runtimes)
        for scope in environment.scopes_declaring(name, runtime)
    ]
    origins = [
        scope.origin(name)
        for scope in dict.fromkeys([*specific, *shared] if len(running) == 1 else [*shared, *specific])
    ]
    return [origin for origin in origins if origin is not None]


def field_origins(check: ModuleCheck, owner: Type, name: str) -> list[ast.Node]:
    """The declarations of a field. The specification's comes first, unless only one runtime may be running."""
    if not varies_by_runtime(owner):
        return []
    tables = [case.value for case in cases_of(owner) if union_members(case.value)]
    steps = runtime_globals_of(check.state).shapes.path_of(owner).split(".")
    specified = check.environment.specification.global_named(steps[0])
    for step in steps[1:]:
        member = None if specified is None else all_properties(specified).get(step)
        specified = None if member is None else member.read
    if specified is not None:
        tables.insert(1 if len(tables) == 1 else 0, specified)
    members = [all_properties(table).get(name) for table in tables]
    return [member.origin for member in members if member is not None and isinstance(member.origin, ast.Node)]


def for_display(check: ModuleCheck, value: Type) -> Type:
    """The type to show for a value.

    Where any runtime may be running, only the open branch of `_RUNTIME` is shown, since that is all that code can rely
    on.
    """
    if not varies_by_runtime(value):
        return value
    cases = [case for case in cases_of(value) if union_members(case.value)]
    if len(cases) > 1 and is_open(covered(cases)) and runtime_globals_of(check.state).shapes.path_of(value):
        cases = [case for case in cases if is_open(case.runtimes) or follow(case.value) is NIL]
    return union_of([case.value for case in cases]) if cases and not kinds_of(value) & kinds.STRING else value
