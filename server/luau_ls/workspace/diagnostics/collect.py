"""Gathers a module's diagnostics from every stage."""

from __future__ import annotations

from luau_ls.binder.module import ModuleBindings
from luau_ls.checker.resolver import NOCHECK, STRICT
from luau_ls.diagnostics import HINT, Diagnostic
from luau_ls.metered import metered
from luau_ls.rules.catalog import lint_names
from luau_ls.rules.lints import DEFAULT_ENABLED
from luau_ls.syntax import ast
from luau_ls.workspace.config.luau_ls_toml import OFF
from luau_ls.workspace.definitions.loader import Definitions
from luau_ls.workspace.diagnostics.internal_error import internal_error
from luau_ls.workspace.graph.module import Module, ModuleNode
from luau_ls.workspace.project import Place
from luau_ls.workspace.resolver.resolve import MISSING_TYPES, UNRESOLVED_CODES


def analyse(node: ModuleNode, place: Place, definitions: Definitions) -> list[Diagnostic]:
    """Runs each stage. After an internal error in one, the diagnostics of the earlier ones are kept."""
    found = list(node.directives.diagnostics) if node.directives is not None and node.bound_file is not None else []
    failure, bound_file, module = node.internal_error, node.bound_file, node.module
    doing = "parsing"
    try:
        if bound_file is not None:
            found += bound_file.document.errors()
        if bound_file is not None and module is not None and failure is None:
            doing = "checking"
            found += _for_mode(module.type_diagnostics(), module.settings.mode)
            found += [
                internal_error(doing, node.path, cause, function) for function, cause in module.check.internal_errors()
            ]
            if module.document.is_definition:
                # Few runs meet a definition file, so the others never import this.
                from luau_ls.runtimes.conformance import check_definitions

                found += check_definitions(module.document)
            elif module.settings.mode != NOCHECK:
                found += _missing_definitions(module, definitions)
            doing = "linting"
            found += module.lints.diagnostics(_enabled_lints(place), module.check)
    except Exception as error:  # noqa: BLE001
        failure = node.internal_error = internal_error(doing, node.path, error)
    return found if failure is None else [*found, failure]


def _for_mode(found: list[Diagnostic], mode: str) -> list[Diagnostic]:
    """Luau reports a module that it cannot find only in strict mode, so elsewhere that must not fail a build."""
    if mode == STRICT:
        return found
    return [each._replace(severity=HINT) if each.code in UNRESOLVED_CODES else each for each in metered(found)]


def _enabled_lints(place: Place) -> frozenset[str]:
    """Giving a lint a severity turns it on."""
    severities, switches = place.config.severities, place.luau.lints
    return frozenset(
        [
            name
            for name in lint_names()
            if (severities[name] != OFF if name in severities else switches.get(name, name in DEFAULT_ENABLED))
        ]
    )


def _missing_definitions(module: Module, definitions: Definitions) -> list[Diagnostic]:
    """One note for each target whose own definition file is not loaded, at the first global that it would type."""
    found: list[Diagnostic] = []
    for name in module.settings.targets.names:
        runtime = definitions.known[name]
        if runtime.signature and not definitions.describes(name):
            use = _first_use(module.bindings, runtime.globals)
            if use is not None:
                message = f"{name}'s definitions are not loaded, so `{use.name}` and its other globals have no types"
                found.append(Diagnostic(MISSING_TYPES, use.file_start, use.file_end, message, runtime.install))
    return found


def _first_use(bindings: ModuleBindings, names: tuple[str, ...]) -> ast.Name | None:
    symbols = {bindings.globals[name] for name in names if name in bindings.globals}
    first: ast.Name | None = None
    for unit in [bindings.top.unit, *bindings.top.unit.bodies] if symbols else []:
        if first is not None and first.file_start < unit.start:
            break
        unit_bindings = bindings.of(unit)
        for node, symbol in (
            metered(unit_bindings.symbols.items()) if not symbols.isdisjoint(unit_bindings.reads) else []
        ):
            if symbol in symbols and isinstance(node, ast.Name):
                first = node if first is None or node.file_start < first.file_start else first
    return first
