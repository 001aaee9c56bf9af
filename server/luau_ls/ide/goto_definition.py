"""Go to definition, and go to type definition."""

from __future__ import annotations

from typing import Final, NamedTuple, final

from luau_ls.ide.document_links import link_at, required_file
from luau_ls.ide.find_references import IN_FILE, Search
from luau_ls.ide.semantics.model import SemanticModel, Site, semantic_model_of, site_of
from luau_ls.ide.semantics.name_refs import FIELD, TYPE, NameRef, name_ref_at, spelling_of
from luau_ls.ide.semantics.roblox import instance_of
from luau_ls.ide.semantics.type_definition import type_origins
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import nodes_in_unit, skip_casts
from luau_ls.types.members import overloads_of
from luau_ls.types.terms import (
    Table,
)
from luau_ls.workspace.vfs.paths import SOURCE_SUFFIXES

# How many re-exports, such as `return { run = run }`, are followed on the way to a function's source.
_MOST_REEXPORTS: Final = 8


class Navigation(NamedTuple):
    """The span that the user navigates from, and the places that it leads to."""

    start: int
    end: int
    targets: list[Site]


def definition(model: SemanticModel, offset: int) -> Navigation | None:
    link = link_at(model.workspace, model.module, offset)
    if link is not None:
        return Navigation(link.start, link.end, [Site(link.target, 0, 0)])
    name_ref = name_ref_at(model.module.document, offset)
    return None if name_ref is None else navigation_to(name_ref, definitions_of(model, name_ref))


def definitions_of(model: SemanticModel, name_ref: NameRef) -> list[Site]:
    return _definitions(model, name_ref, _Visited())


def written_at(model: SemanticModel, value: ast.Expr) -> list[Site]:
    """The source of the function that a variable, a field or a `require` holds. Empty for any other value."""
    return _source_of(model, value, _Visited())


@final
class _Visited:
    """The sites that one search has followed.

    The cases of a union may lead to the same sites, so each is followed once.
    """

    def __init__(self) -> None:
        self.depth = 0
        self.followed: dict[Site, list[Site]] = {}


def _definitions(model: SemanticModel, name_ref: NameRef, visited: _Visited) -> list[Site]:
    script = instance_of(model.type_of(name_ref.holder)) if isinstance(name_ref.holder, ast.Field) else None
    if script is not None and script.path:
        return [Site(script.path, 0, 0)]
    required = None if name_ref.value is None else _required(model, name_ref.value)
    if required is not None:
        return [Site(required, 0, 0)]
    found: list[Site] = []
    for declaration in model.declarations(name_ref):
        site = site_of(declaration)
        is_local_use = isinstance(declaration, ast.Binding) and declaration is not name_ref.holder
        may_pass = is_local_use or isinstance(declaration, (ast.TableEntry, ast.Field))
        sites = (_followed(model, site, visited) if may_pass else []) or [site]
        current_meter().tick(len(sites))
        found.extend(sites)
    if not found and name_ref.kind == FIELD:
        return [
            occurrence.site for occurrence in Search(model, name_ref, IN_FILE).found() if occurrence.name_ref.is_write
        ][:1]
    return list(dict.fromkeys(found))


def _followed(model: SemanticModel, site: Site, visited: _Visited) -> list[Site]:
    if site not in visited.followed and visited.depth < _MOST_REEXPORTS:
        visited.followed[site] = []
        visited.depth += 1
        visited.followed[site] = _passed_on(model, site, visited)
        visited.depth -= 1
    return visited.followed.get(site, [])


def _required(model: SemanticModel, value: ast.Expr) -> str | None:
    call = skip_casts(value)
    if not isinstance(call, ast.Call) or spelling_of(call.callee) != "require" or not call.arguments:
        return None
    return required_file(model.workspace, model.module, skip_casts(call.arguments[0]))


def _passed_on(model: SemanticModel, site: Site, visited: _Visited) -> list[Site]:
    """Follows a re-export: a field or a top-level local whose only value is a function from elsewhere."""
    declaring_model = semantic_model_of(model.workspace, site.path)
    declared = None if declaring_model is None else name_ref_at(declaring_model.module.document, site.start)
    if declaring_model is None or declared is None or declared.value is None:
        return []
    known, symbol = declaring_model.type_of(declared.value), declaring_model.module.bindings.symbol(declared.holder)
    if (
        known is None
        or not overloads_of(known)
        or (symbol is not None and (symbol.writes or symbol.function is not None))
    ):
        return []
    return _source_of(declaring_model, declared.value, visited)


def _source_of(model: SemanticModel, expression: ast.Expr, visited: _Visited) -> list[Site]:
    required = _required(model, expression)
    if required is None:
        return _named_by(model, skip_casts(expression), visited)
    module = semantic_model_of(model.workspace, required)
    value = None if module is None else module.returned()
    if module is None or value is None:
        return []
    return [site_of(value)] if isinstance(value, ast.Function) else _named_by(module, value, visited)


def _named_by(model: SemanticModel, value: ast.Expr, visited: _Visited) -> list[Site]:
    symbol = model.module.bindings.symbol(value)
    # Stop at a parameter or an inner local, since the line that passes it on is the more useful target.
    if not isinstance(value, (ast.Name, ast.Field)) or (symbol is not None and symbol.function is not None):
        return []
    source = name_ref_at(model.module.document, value.file_end)
    return [] if source is None else _definitions(model, source, visited)


def type_definition(model: SemanticModel, offset: int) -> Navigation | None:
    name_ref = name_ref_at(model.module.document, offset)
    if name_ref is None:
        return None
    if name_ref.kind == TYPE:
        return navigation_to(name_ref, definitions_of(model, name_ref))
    known = model.value_type(name_ref)
    types = [] if known is None else [known]
    symbol = model.module.bindings.symbol(name_ref.holder)
    if symbol is not None:
        binding = symbol.declaration
        if isinstance(binding, ast.Binding) and binding.annotation is not None and isinstance(known, Table):
            # A variable that has just been given a constructor has the constructor's type.
            types = [model.type_of(binding) or known] if known.exact else types
        types = model.receivers(symbol)[:1] or types
    origins = [model.current.of(origin) for origin in type_origins(types)]
    return navigation_to(name_ref, [_type_site(origin) for origin in origins if origin is not None])


def _type_site(origin: ast.Node) -> Site:
    """The site of a type's declaration. A table type that is the whole of an alias leads to the alias's name."""
    for node in [] if not isinstance(origin, ast.TableType) else nodes_in_unit(origin.unit):
        if isinstance(node, ast.TypeAlias) and node.value is origin:
            return site_of(node)
    return site_of(origin)


def navigation_to(name_ref: NameRef, targets: list[Site]) -> Navigation | None:
    # A module that is generated from a data file has no positions in that file, so the target is the file's start.
    sites = [site if site.path.endswith(SOURCE_SUFFIXES) else Site(site.path, 0, 0) for site in targets]
    start, end = name_ref.span
    return Navigation(start, end, list(dict.fromkeys(sites))) if sites else None
