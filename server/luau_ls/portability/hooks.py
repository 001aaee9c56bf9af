"""Where the checker meets runtime sets. Code that never mentions a runtime passes through here at next to no cost."""

from __future__ import annotations

from luau_ls.binder.symbols import GLOBAL
from luau_ls.checker.context import Context, ModuleState
from luau_ls.checker.flow.per_runtime import as_declared, cases_of, is_scalar, of_cases, widest
from luau_ls.checker.flow.state import FlowState, Variable
from luau_ls.checker.infer import variables
from luau_ls.checker.resolver import Import, ModuleSettings
from luau_ls.portability import comparisons, guard_functions, reachability, reporting, runtime_globals, runtime_members
from luau_ls.portability.global_table import runtime_globals_of
from luau_ls.runtimes.sets import ALL, NONE
from luau_ls.runtimes.targets import FROM_COMMENT
from luau_ls.syntax import ast
from luau_ls.text_format import printable
from luau_ls.types.members import find_property
from luau_ls.types.simplify import suppressed, varies_by_runtime
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.terms import ERROR, Function, Pack, Property, Table, Type, Union, follow


def initial_runtimes(settings: ModuleSettings) -> int:
    return reachability.at_start(settings.targets)


# Globals and modules


def global_type(module: ModuleState, name: str) -> Type | None:
    """None for another runtime's global too, since a module is free to make its own by that name."""
    roster = runtime_globals_of(module)
    found = roster.find(name)
    return None if found is None or (roster.is_foreign(found) and not module.is_definition) else roster.type_of(found)


def global_names(module: ModuleState) -> list[str]:
    roster = runtime_globals_of(module)
    return roster.names(roster.chosen)


def unknown_global(cx: Context, node: ast.Name) -> Type:
    roster, symbol = runtime_globals_of(cx.module), cx.symbols[node]
    found = roster.find(node.name)
    if found is None:
        variables.report_unknown(cx, node)
        return ERROR
    value = roster.type_of(found)
    cx.module.globals[symbol] = Variable(symbol, None, value, value)
    return variables.read(cx, node)


def require(cx: Context, call: ast.Call, imported: Import) -> None:
    """Checks that a module exists on the runtimes that may be running."""
    running = cx.flow.runtimes
    # Detected targets are a guess, which a module of the project that needs another runtime would only disprove.
    having = _supported_runtimes(imported) if cx.module.settings.targets.closed else imported.runtimes
    if not running & ~having or not call.arguments:
        return
    roster, path = runtime_globals_of(cx.module), call.arguments[0]
    # With no target here, the require itself says which runtime is meant.
    if running & roster.chosen & ~having or not running & having:
        subject = f"`{printable(path.value)}`" if isinstance(path, ast.String) else "this module"
        problem = reporting.PROJECT_MODULE if imported.runtimes == ALL else reporting.MODULE
        reporting.report(cx, problem, path, subject, having, roster.concerned(running) & ~having)


def _supported_runtimes(imported: Import) -> int:
    return imported.interface.runtimes if imported.runtimes == ALL and imported.interface else imported.runtimes


def module_runtimes(top: Context) -> int:
    """The runtimes that may require a module: those that its comment names, or that have all it begins by requiring."""
    targets = top.module.settings.targets
    runtimes = NONE if targets.reason == FROM_COMMENT else ALL
    for statement in top.bindings.unit.block.statements:
        if isinstance(statement, ast.If):
            break
        for value in statement.values if isinstance(statement, (ast.Local, ast.Return)) else []:
            imported = top.facts.imports.get(value)
            runtimes &= ALL if imported is None else _supported_runtimes(imported)
    # What a target lacks is reported in the module itself. What suits none is no use to report again.
    return runtimes | runtime_globals_of(top.module).chosen or ALL


# Values


def read(cx: Context, node: ast.Expr, value: Union) -> Type:
    """A variable's or a field's value on the runtimes that may be running."""
    if not isinstance(node, ast.Name):
        return _on_running(cx, value)
    symbol = cx.symbols[node]
    roster = runtime_globals_of(cx.module)
    declared = roster.find(node.name) if symbol.kind == GLOBAL else None
    if declared is None or not declared.is_runtime_specific:
        found = _on_running(cx, value)
        return widest(found) if symbol.writes and varies_by_runtime(found) else found
    found = runtime_globals.read(cx, roster, node, declared, value)
    if isinstance(found, Function) and isinstance(found.deprecation, ast.Attribute):
        cx.facts.deprecations.append((node, found.deprecation))
    return found


def _on_running(cx: Context, value: Type) -> Type:
    cases = cases_of(value, cx.flow.runtimes)
    if not cases:
        return suppressed(widest(value)) if cx.flow.runtimes == NONE else widest(value)
    found = of_cases(cases)
    if len(cases) > 1 or is_scalar(found) or runtime_globals_of(cx.module).shapes.path_of(found):
        return found
    return cases[0].value


def read_member(cx: Context, owner: Union, name: str, at: ast.Node, owner_node: ast.Node) -> Type:
    return runtime_members.read(cx, owner, name, at, owner_node)


def written_owner(cx: Context, target: ast.Expr, owner: Type) -> Type:
    return runtime_members.written_owner(cx, target, owner)


def compare(cx: Context, node: ast.Binary, left: Type, right: Type) -> Type:
    """The result of `==` or `~=`, where an operand differs between runtimes."""
    return comparisons.compare(cx, node, left, right)


def call(cx: Context, node: ast.Call, function: Function, arguments: list[Type], results: Pack) -> Pack:
    """The results of a call whose first argument, or first result, differs between runtimes."""
    if results.head and varies_by_runtime(results.head[0]):
        return Pack(
            [_on_running(cx, guard_functions.answer(cx, node, results.head[0])), *results.head[1:]],
            results.rest,
            results.generic,
        )
    return comparisons.call(cx, node, function, arguments[0], results)


def annotated(value: Type, annotation: Type) -> Type:
    """The type of a cast, or of a local that is never assigned again. A flag stays a guard, also in a constructor."""
    if isinstance(value, Table):
        return _annotated_table(value, annotation) if value.exact else annotation
    if not varies_by_runtime(value) or not is_scalar(annotation) or not is_subtype(value, annotation):
        return annotation
    return as_declared(cases_of(value), annotation)


def _annotated_table(value: Table, annotation: Type) -> Type:
    guards: dict[str, Property] = {}
    for name, own in value.properties.items():
        if isinstance(own.read, Union) and own.read.runtimes is not None:
            member = find_property(annotation, name)
            if member is not None and member.read is not None:
                read = annotated(own.read, member.read)
                guards.update({} if read is member.read else {name: Property(read, member.write, member.origin)})
    declared = follow(annotation) if guards else annotation
    if not guards or not isinstance(declared, Table):
        return annotation
    table = Table({**declared.properties, **guards}, declared.indexer)
    table.closed, table.origin = declared.closed, declared.origin
    return table


# Regions


def note(cx: Context, node: ast.Node) -> None:
    """Records the runtimes that get to a node, such as a condition that follows others."""
    if cx.flow.runtimes != ALL:
        cx.facts.runtimes[node] = cx.flow.runtimes


def enter(cx: Context, node: ast.Node, flow: FlowState) -> None:
    """Moves into a block or an operand that a condition guards."""
    cx.flow = flow
    note(cx, node)
    if flow.runtimes != NONE:
        return
    if not isinstance(node, ast.Block):
        reachability.dim(cx, node, node, node)
    elif node.statements:
        reachability.dim(cx, node, node.statements[0], node.statements[-1])


def after(cx: Context, block: ast.Block, statement: ast.Stat) -> None:
    """Notes a statement that only some of the runtimes get past."""
    if cx.flow.is_dead:
        return
    if cx.flow.runtimes == NONE and statement is not block.statements[-1]:
        following = block.statements[block.statements.index(statement) + 1]
        reachability.dim(cx, statement, following, block.statements[-1])
    cx.facts.runtimes[statement] = cx.flow.runtimes
