"""Definitions, references, highlights and links."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Final

from lsprotocol import types

from luau_ls.ide import find_references as references
from luau_ls.ide import goto_definition
from luau_ls.ide.document_links import link_at, links
from luau_ls.ide.goto_implementation import implementation
from luau_ls.ide.semantics.model import SemanticModel, semantic_model_of
from luau_ls.ide.semantics.name_refs import name_ref_at
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.json_values import Json, optional
from luau_ls.metered import metered
from luau_ls.workspace.vfs.paths import relative


def _go(
    find: Callable[[SemanticModel, int], goto_definition.Navigation | None], capability: str, request: Request
) -> list[Json]:
    model = semantic_model_of(request.workspace, request.path)
    jump = None if model is None else find(model, request.offset)
    if jump is None:
        return []
    convert = request.convert
    if not request.client.supports(f"textDocument.{capability}.linkSupport"):
        return [convert.location(*site) for site in metered(jump.targets)]
    return [
        {
            "originSelectionRange": convert.range(request.path, jump.start, jump.end),
            "targetUri": convert.uri(site.path),
            "targetRange": convert.range(*site),
            "targetSelectionRange": convert.range(*site),
        }
        for site in metered(jump.targets)
    ]


def find_implementations(request: Request) -> list[Json]:
    return _go(partial(implementation, others=request.workspaces), "implementation", request)


def find_references(request: Request) -> list[Json]:
    model = semantic_model_of(request.workspace, request.path)
    if model is None:
        return []
    link = link_at(model.workspace, model.module, request.offset)
    name_ref = name_ref_at(model.module.document, request.offset)
    if link is not None:
        sites = references.requires_of(model.workspace, link.target)
    elif name_ref is not None:
        with_declarations = optional(request.params, "context.includeDeclaration", True)
        sites = references.references(model, name_ref, with_declarations, request.workspaces)
    else:
        return []
    return [request.convert.location(*site) for site in metered(sites)]


def highlights(request: Request) -> list[Json]:
    model = semantic_model_of(request.workspace, request.path)
    name_ref = None if model is None else name_ref_at(model.module.document, request.offset)
    if model is None or name_ref is None:
        return []
    kinds = types.DocumentHighlightKind
    return [
        {"range": request.convert.range(*each.site), "kind": kinds.Write if each.name_ref.is_write else kinds.Read}
        for each in metered(references.Search(model, name_ref, references.IN_FILE).found())
    ]


def document_links(request: Request) -> list[Json]:
    workspace = request.workspace
    module = workspace.module(request.path)
    found: list[Json] = []
    for link in [] if module is None else metered(links(workspace, module)):
        item: Json = {
            "range": request.convert.range(request.path, link.start, link.end),
            "target": request.convert.uri(link.target),
        }
        if request.client.supports("textDocument.documentLink.tooltipSupport") and workspace.root is not None:
            item["tooltip"] = f"Open {relative(link.target, workspace.root)}"
        found.append(item)
    return found


FEATURES: Final = (
    Feature(
        types.TEXT_DOCUMENT_DEFINITION,
        partial(_go, goto_definition.definition, "definition"),
        lambda _: {"definitionProvider": True},
    ),
    Feature(
        types.TEXT_DOCUMENT_TYPE_DEFINITION,
        partial(_go, goto_definition.type_definition, "typeDefinition"),
        lambda _: {"typeDefinitionProvider": True},
    ),
    Feature(types.TEXT_DOCUMENT_IMPLEMENTATION, find_implementations, lambda _: {"implementationProvider": True}),
    Feature(types.TEXT_DOCUMENT_REFERENCES, find_references, lambda _: {"referencesProvider": True}),
    Feature(
        types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT,
        highlights,
        lambda _: {"documentHighlightProvider": True},
        is_automatic=True,
    ),
    Feature(
        types.TEXT_DOCUMENT_DOCUMENT_LINK, document_links, lambda _: {"documentLinkProvider": {}}, is_automatic=True
    ),
)
