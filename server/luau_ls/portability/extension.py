"""The runtime analysis, as the hooks that the checker calls. checker/extensions.py says when it calls each."""

from __future__ import annotations

from typing import final

from luau_ls.binder.symbols import GLOBAL
from luau_ls.checker.context import Context, ModuleState
from luau_ls.checker.flow.per_runtime import Case, as_declared, cases_of, is_scalar, of_cases, widest
from luau_ls.checker.flow.state import Variable
from luau_ls.checker.infer import variables
from luau_ls.checker.resolver import Import, ModuleSettings
from luau_ls.portability import comparisons, guard_functions, reachability, reporting, runtime_globals, runtime_members
from luau_ls.portability.global_table import RuntimeTables, runtime_globals_of
from luau_ls.runtimes.sets import ALL, NONE
from luau_ls.runtimes.targets import FROM_COMMENT
from luau_ls.syntax import ast
from luau_ls.text_format import printable
from luau_ls.types.members import find_property
from luau_ls.types.simplify import suppressed, varies_by_runtime
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.terms import Function, Pack, Property, Table, Type, Union, follow


@final
class RuntimeSets(RuntimeTables):
    def initial_runtimes(self, settings: ModuleSettings) -> int:
        return reachability.at_start(settings.targets)

    # Globals and modules

    def global_type(self, module: ModuleState, name: str) -> Type | None:
        """It is None for a global that no target has, since a module is free to define its own by that name."""
        global_table = runtime_globals_of(module)
        found = global_table.find(name)
        return (
            None
            if found is None or (global_table.is_foreign(found) and not module.is_definition)
            else global_table.type_of(found)
        )

    def global_names(self, module: ModuleState) -> list[str]:
        global_table = runtime_globals_of(module)
        return global_table.names(global_table.chosen)

    def unknown_global(self, cx: Context, node: ast.Name) -> Type | None:
        global_table, symbol = runtime_globals_of(cx.module), cx.symbols[node]
        found = global_table.find(node.name)
        if found is None:
            return None
        value = global_table.type_of(found)
        cx.module.globals[symbol] = Variable(symbol, None, value, value)
        return variables.read(cx, node)

    def require(self, cx: Context, call: ast.Call, imported: Import) -> None:
        """Checks that a module exists on the runtimes that may be running."""
        running = cx.flow.runtimes
        # Detected targets are only a guess. If a module of the project needs another runtime, the guess is wrong and
        # the code is not, so that is reported only when the user listed the targets.
        having = _supported_runtimes(imported) if cx.module.settings.targets.closed else imported.runtimes
        if not running & ~having or not call.arguments:
            return
        global_table, path = runtime_globals_of(cx.module), call.arguments[0]
        # If no target reaches this call, the require itself says which runtime is meant.
        if running & global_table.chosen & ~having or not running & having:
            subject = printable(path.value) if isinstance(path, ast.String) else ""
            template = reporting.PROJECT_MODULE if imported.runtimes == ALL else reporting.MODULE
            lacking = global_table.concerned(running) & ~having
            reporting.report(cx, template, path, subject, having, lacking, unnamed="this module")

    def module_runtimes(self, top: Context) -> int:
        """Those that the module's comment names, or else those that have all the modules it starts by requiring."""
        targets = top.module.settings.targets
        runtimes = NONE if targets.reason == FROM_COMMENT else ALL
        for statement in top.bindings.unit.block.statements:
            if isinstance(statement, ast.If):
                break
            for value in statement.values if isinstance(statement, (ast.Local, ast.Return)) else []:
                imported = top.facts.imports.get(value)
                runtimes &= ALL if imported is None else _supported_runtimes(imported)
        # Anything that a target lacks is reported in the module itself, so importers need not hear of it. The same goes
        # for a module that works on no runtime at all.
        return runtimes | runtime_globals_of(top.module).chosen or ALL

    # Values

    def read(self, cx: Context, node: ast.Expr, value: Union) -> Type:
        """A variable's or a field's value on the runtimes that may be running."""
        if not isinstance(node, ast.Name):
            return _on_running(cx, value)
        symbol = cx.symbols[node]
        global_table = runtime_globals_of(cx.module)
        declared = global_table.find(node.name) if symbol.kind == GLOBAL else None
        if declared is None or not declared.is_runtime_specific:
            found = _on_running(cx, value)
            return widest(found) if symbol.writes and varies_by_runtime(found) else found
        found = runtime_globals.read(cx, global_table, node, declared, value)
        if isinstance(found, Function) and isinstance(found.deprecation, ast.Attribute):
            cx.facts.deprecations.append((node, found.deprecation))
        return found

    def read_member(self, cx: Context, owner: Union, name: str, at: ast.Node, owner_node: ast.Node) -> Type:
        return runtime_members.read(cx, owner, name, at, owner_node)

    def written_owner(self, cx: Context, target: ast.Expr, owner: Type) -> Type:
        return runtime_members.written_owner(cx, target, owner)

    def compare(self, cx: Context, node: ast.Binary, left: Type, right: Type) -> Type:
        """The result of `==` or `~=`, where an operand differs between runtimes."""
        return comparisons.compare(cx, node, left, right)

    def call(self, cx: Context, node: ast.Call, function: Function, arguments: list[Type], results: Pack) -> Pack:
        """The results of a call whose first argument, or first result, differs between runtimes."""
        if results.head and varies_by_runtime(results.head[0]):
            return Pack(
                [_on_running(cx, guard_functions.answer(cx, node, results.head[0])), *results.head[1:]],
                results.rest,
                results.generic,
            )
        return comparisons.call(cx, node, function, arguments[0], results)

    def annotated(self, value: Type, annotation: Type) -> Type:
        return _annotated(value, annotation)

    def cases_at(self, cx: Context, node: ast.Expr, value: Type, runtimes: int) -> list[Case]:
        return comparisons.cases_at(cx, node, value, runtimes)

    # Functions that tell runtimes apart

    def may_be_guard(self, signature: ast.Signature, returns: Pack) -> bool:
        return guard_functions.may_be_guard(signature, returns)

    def function_results(self, cx: Context, can_end: bool, usual: Pack) -> Pack:
        return guard_functions.results(cx, can_end, usual)

    # Regions

    def note(self, cx: Context, node: ast.Node) -> None:
        """Records the runtimes that get to a node, such as a condition that follows others."""
        if cx.flow.runtimes != ALL:
            cx.facts.runtimes[node] = cx.flow.runtimes

    def enter(self, cx: Context, node: ast.Node) -> None:
        self.note(cx, node)
        if cx.flow.runtimes != NONE:
            return
        if not isinstance(node, ast.Block):
            reachability.dim(cx, node, node, node)
        elif node.statements:
            reachability.dim(cx, node, node.statements[0], node.statements[-1])

    def after(self, cx: Context, block: ast.Block, statement: ast.Stat) -> None:
        """Notes a statement that only some of the runtimes get past."""
        if cx.flow.is_dead:
            return
        if cx.flow.runtimes == NONE and statement is not block.statements[-1]:
            following = block.statements[block.statements.index(statement) + 1]
            reachability.dim(cx, statement, following, block.statements[-1])
        cx.facts.runtimes[statement] = cx.flow.runtimes


def _supported_runtimes(imported: Import) -> int:
    return imported.interface.runtimes if imported.runtimes == ALL and imported.interface else imported.runtimes


def _on_running(cx: Context, value: Type) -> Type:
    cases = cases_of(value, cx.flow.runtimes)
    if not cases:
        return suppressed(widest(value)) if cx.flow.runtimes == NONE else widest(value)
    found = of_cases(cases)
    if len(cases) > 1 or is_scalar(found) or runtime_globals_of(cx.module).shapes.path_of(found):
        return found
    return cases[0].value


def _annotated(value: Type, annotation: Type) -> Type:
    """The type of a cast, or of a local that is never assigned again.

    A flag that tells runtimes apart keeps doing so under an annotation, even as a field of a table constructor.
    """
    if isinstance(value, Table):
        return _annotated_table(value, annotation) if value.exact else annotation
    if not varies_by_runtime(value) or not is_scalar(annotation) or not is_subtype(value, annotation):
        return annotation
    return as_declared(cases_of(value), annotation)


def _annotated_table(value: Table, annotation: Type) -> Type:
    guards: dict[str, Property] = {}
    for name, field in value.properties.items():
        if isinstance(field.read, Union) and field.read.runtimes is not None:
            member = find_property(annotation, name)
            if member is not None and member.read is not None:
                read = _annotated(field.read, member.read)
                guards.update({} if read is member.read else {name: Property(read, member.write, member.origin)})
    declared = follow(annotation) if guards else annotation
    if not guards or not isinstance(declared, Table):
        return annotation
    table = Table({**declared.properties, **guards}, declared.indexer)
    table.closed, table.origin = declared.closed, declared.origin
    return table
