"""What the three lints for unused names share."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import LintDiagnostic, insert_before
from luau_ls.lints.variables import Variable
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import file_start


def is_unused_local(variable: Variable) -> bool:
    return not variable.is_used() and not variable.name.startswith("_")


def is_lone_import(variable: Variable, statement: ast.Local) -> bool:
    return variable.symbol.is_import and len(statement.bindings) == 1 and len(statement.values) == 1


def report_unused(variable: Variable, place: ast.Node, noun: str, context: Context) -> LintDiagnostic:
    name = variable.name
    diagnostic = context.report(place, f"the {noun} `{name}` is never used", f"remove it, or name it `_{name}`")
    if not context.variables.has_name(f"_{name}"):
        declaration = variable.symbol.declaration
        places: list[ast.Node] = [] if declaration is None else [declaration]
        places += variable.writes()
        places.sort(key=file_start)
        diagnostic.add_fix(f"Rename to `_{name}`", [insert_before(node, "_") for node in places])
    return diagnostic
