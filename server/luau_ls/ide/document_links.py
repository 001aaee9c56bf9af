"""Document links: the files that a module's requires lead to."""

from __future__ import annotations

from typing import NamedTuple

from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.roblox import instance_of
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_casts
from luau_ls.workspace.graph.module import Module
from luau_ls.workspace.workspace import Workspace


class Link(NamedTuple):
    start: int
    end: int
    target: str


def require_arguments(module: Module) -> list[ast.Expr]:
    calls = [call for bindings in module.bindings.units.values() for call in bindings.requires]
    current_meter().tick(len(module.bindings.units) + len(calls))
    return [skip_casts(call.arguments[0]) for call in calls if call.arguments]


def links(workspace: Workspace, module: Module) -> list[Link]:
    """A link for each require that resolves. The link of a string leaves out its quotes."""
    found: list[Link] = []
    for argument in require_arguments(module):
        current_meter().tick()
        target = required_file(workspace, module, argument)
        if target is not None:
            start, end = argument.file_start, argument.file_end
            is_quoted = isinstance(argument, ast.String) and module.document.source.data[start] != ord("[")
            found.append(Link(start + 1, end - 1, target) if is_quoted else Link(start, end, target))
    return sorted(found)


def required_file(workspace: Workspace, module: Module, argument: ast.Expr) -> str | None:
    if isinstance(argument, ast.String):
        return workspace.resolve_require(module.path, argument.value)
    instance = instance_of(SemanticModel(workspace, module).type_of(argument))
    return instance.path if instance is not None and instance.path else None


def link_at(workspace: Workspace, module: Module, offset: int) -> Link | None:
    """The link of the string path at an offset, quotes included.

    The parts of an instance path have their own targets.
    """
    for argument in require_arguments(module):
        if isinstance(argument, ast.String) and argument.file_start <= offset <= argument.file_end:
            target = required_file(workspace, module, argument)
            return None if target is None else Link(argument.file_start, argument.file_end, target)
    return None
