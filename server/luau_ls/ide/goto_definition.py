"""Go to definition, and go to type definition."""

from __future__ import annotations

from typing import Final, NamedTuple, final

from luau_ls.ide.document_links import link_at, required_file
from luau_ls.ide.find_references import IN_FILE, Search
from luau_ls.ide.semantics.model import SemanticModel, Site, semantic_model_of, site_of
from luau_ls.ide.semantics.name_refs import FIELD, TYPE, NameRef, mention_at, spelling_of
from luau_ls.ide.semantics.roblox import instance_of
from luau_ls.ide.semantics.type_definition import type_origins
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.node_search import own_nodes
from luau_ls.syntax.visitor import skip_casts
from luau_ls.types.members import overloads_of
from luau_ls.types.terms import (
    Table,
)
from luau_ls.workspace.vfs.paths import SOURCE_SUFFIXES

# How many times a function may be passed on, as in `return { run = run }`, on the way to where it is written.
_MOST_HANDOVERS: Final = 8


class Jump(NamedTuple):
    """From a span of the file to each of some places."""

    start: int
    end: int
    targets: list[Site]


def definition(lookup: SemanticModel, offset: int) -> Jump | None:
    link = link_at(lookup.workspace, lookup.module, offset)
    if link is not None:
        return Jump(link.start, link.end, [Site(link.target, 0, 0)])
    mention = mention_at(lookup.module.document, offset)
    return None if mention is None else jump_to(mention, definitions_of(lookup, mention))


def definitions_of(lookup: SemanticModel, mention: NameRef) -> list[Site]:
    return _definitions(lookup, mention, _Trail())


def written_at(lookup: SemanticModel, value: ast.Expr) -> list[Site]:
    """Where the function is written that a variable, a field or a `require` gives. Empty for any other value."""
    return _source_of(lookup, value, _Trail())


@final
class _Trail:
    """The search from one name. The cases of a union may lead to the same places, so each is followed once."""

    def __init__(self) -> None:
        self.handovers = 0
        self.followed: dict[Site, list[Site]] = {}


def _definitions(lookup: SemanticModel, mention: NameRef, trail: _Trail) -> list[Site]:
    script = instance_of(lookup.type_of(mention.holder)) if isinstance(mention.holder, ast.Field) else None
    if script is not None and script.path:
        return [Site(script.path, 0, 0)]
    required = None if mention.value is None else _required(lookup, mention.value)
    if required is not None:
        return [Site(required, 0, 0)]
    found: list[Site] = []
    for declaration in lookup.declarations(mention):
        site = site_of(declaration)
        is_local_use = isinstance(declaration, ast.Binding) and declaration is not mention.holder
        may_pass = is_local_use or isinstance(declaration, (ast.TableEntry, ast.Field))
        sites = (_followed(lookup, site, trail) if may_pass else []) or [site]
        current_meter().tick(len(sites))
        found.extend(sites)
    if not found and mention.kind == FIELD:
        return [each.site for each in Search(lookup, mention, IN_FILE).found() if each.mention.is_write][:1]
    return list(dict.fromkeys(found))


def _followed(lookup: SemanticModel, site: Site, trail: _Trail) -> list[Site]:
    if site not in trail.followed and trail.handovers < _MOST_HANDOVERS:
        trail.followed[site] = []
        trail.handovers += 1
        trail.followed[site] = _passed_on(lookup, site, trail)
        trail.handovers -= 1
    return trail.followed.get(site, [])


def _required(lookup: SemanticModel, value: ast.Expr) -> str | None:
    call = skip_casts(value)
    if not isinstance(call, ast.Call) or spelling_of(call.callee) != "require" or not call.arguments:
        return None
    return required_file(lookup.workspace, lookup.module, skip_casts(call.arguments[0]))


def _passed_on(lookup: SemanticModel, site: Site, trail: _Trail) -> list[Site]:
    """For a field or a top-level local that is only given a function from elsewhere, where that is written."""
    home = semantic_model_of(lookup.workspace, site.path)
    declared = None if home is None else mention_at(home.module.document, site.start)
    if home is None or declared is None or declared.value is None:
        return []
    known, own = home.type_of(declared.value), home.module.bindings.symbol(declared.holder)
    if known is None or not overloads_of(known) or (own is not None and (own.writes or own.function is not None)):
        return []
    return _source_of(home, declared.value, trail)


def _source_of(lookup: SemanticModel, given: ast.Expr, trail: _Trail) -> list[Site]:
    required = _required(lookup, given)
    if required is None:
        return _named_by(lookup, skip_casts(given), trail)
    module = semantic_model_of(lookup.workspace, required)
    value = None if module is None else module.returned()
    if module is None or value is None:
        return []
    return [site_of(value)] if isinstance(value, ast.Function) else _named_by(module, value, trail)


def _named_by(lookup: SemanticModel, value: ast.Expr, trail: _Trail) -> list[Site]:
    symbol = lookup.module.bindings.symbol(value)
    # A parameter or an inner local says less than the line that passes it on.
    if not isinstance(value, (ast.Name, ast.Field)) or (symbol is not None and symbol.function is not None):
        return []
    source = mention_at(lookup.module.document, value.file_end)
    return [] if source is None else _definitions(lookup, source, trail)


def type_definition(lookup: SemanticModel, offset: int) -> Jump | None:
    mention = mention_at(lookup.module.document, offset)
    if mention is None:
        return None
    if mention.kind == TYPE:
        return jump_to(mention, definitions_of(lookup, mention))
    known = lookup.value_type(mention)
    types = [] if known is None else [known]
    symbol = lookup.module.bindings.symbol(mention.holder)
    if symbol is not None:
        binding = symbol.declaration
        if isinstance(binding, ast.Binding) and binding.annotation is not None and isinstance(known, Table):
            # A variable that has just been given a constructor has the constructor's type.
            types = [lookup.type_of(binding) or known] if known.exact else types
        types = lookup.receivers(symbol)[:1] or types
    origins = [lookup.current.of(origin) for origin in type_origins(types)]
    return jump_to(mention, [_type_site(origin) for origin in origins if origin is not None])


def _type_site(origin: ast.Node) -> Site:
    """A table type that is the whole of an alias goes by the alias's name."""
    for node in [] if not isinstance(origin, ast.TableType) else own_nodes(origin.unit):
        if isinstance(node, ast.TypeAlias) and node.value is origin:
            return site_of(node)
    return site_of(origin)


def jump_to(mention: NameRef, targets: list[Site]) -> Jump | None:
    # A module made from a data file has no places that are the file's own.
    sites = [site if site.path.endswith(SOURCE_SUFFIXES) else Site(site.path, 0, 0) for site in targets]
    start, end = mention.span
    return Jump(start, end, list(dict.fromkeys(sites))) if sites else None
