"""The outline of a file, and the search for symbols in every folder."""

from __future__ import annotations

from typing import Final

from lsprotocol import types

from luau_ls.ide import document_symbols as symbols
from luau_ls.ide import workspace_symbols as symbol_search
from luau_ls.ide.semantics.model import Site
from luau_ls.lsp.client import Client
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.json_values import Json, optional
from luau_ls.lsp.workspace_folders import Folder
from luau_ls.meter import current_meter
from luau_ls.workspace.workspace import Workspace

DOCUMENT_SYMBOLS: Final = "textDocument.documentSymbol"


def symbol_kind(client: Client, capability: str, name: str) -> types.SymbolKind:
    """Every client knows the kinds up to Array."""
    kind = types.SymbolKind[name]
    if kind <= types.SymbolKind.Array or kind in client.choices(f"{capability}.symbolKind.valueSet"):
        return kind
    return types.SymbolKind.Function if name == symbols.TYPE_FUNCTION else types.SymbolKind.Variable


def document_symbols(request: Request) -> list[Json]:
    document = request.document
    entries = [] if document is None else symbols.outline(document)
    if request.client.supports(f"{DOCUMENT_SYMBOLS}.hierarchicalDocumentSymbolSupport"):
        return [_nested_symbol(request, entry) for entry in entries]
    return [
        _flat_symbol(request, DOCUMENT_SYMBOLS, Site(request.path, entry.start, entry.end), entry)
        for entry in symbols.flattened(entries)
    ]


def _nested_symbol(request: Request, entry: symbols.OutlineEntry) -> Json:
    current_meter().tick()
    return {
        "name": entry.name,
        "detail": entry.detail,
        "kind": symbol_kind(request.client, DOCUMENT_SYMBOLS, entry.kind),
        "range": request.convert.range(request.path, entry.start, entry.end),
        "selectionRange": request.convert.range(request.path, entry.name_start, entry.name_end),
        "children": [_nested_symbol(request, child) for child in entry.children],
    }


def _flat_symbol(request: Request, capability: str, site: Site, entry: symbols.OutlineEntry) -> Json:
    current_meter().tick()
    kind = symbol_kind(request.client, capability, entry.kind)
    item = {"name": entry.name, "kind": kind, "location": request.convert.location(*site)}
    return {**item, "containerName": entry.container} if entry.container else item


def _indexed(folder: Folder, path: str) -> list[symbols.OutlineEntry]:
    bound_file = folder.workspace.bound_file(path)
    return [] if bound_file is None else folder.symbols.of(bound_file.document)


def workspace_symbols(request: Request) -> list[Json]:
    query = "".join(optional(request.params, "query", "").split())
    files = {path: folder for folder in request.folders for path in _searched_files(folder.workspace)}
    for folder in request.folders:
        folder.symbols.keep_only(set(files))
    matches: list[tuple[int, int, Site, symbols.OutlineEntry]] = []
    for path, folder in files.items():
        current_meter().poll()
        for entry in _indexed(folder, path):
            rank = symbol_search.match_rank(query, entry.name)
            if rank >= 0:
                matches.append((rank, len(entry.name), Site(path, entry.name_start, entry.name_end), entry))
    best = sorted(matches, key=lambda match: match[:3])[: symbol_search.MOST_MATCHES]
    return [_flat_symbol(request, "workspace.symbol", site, entry) for _, _, site, entry in best]


def _searched_files(workspace: Workspace) -> list[str]:
    """With no folder, the open files and those that they require."""
    return workspace.source_files() if workspace.root is not None else list(workspace.modules().nodes)


FEATURES: Final = (
    Feature(
        types.TEXT_DOCUMENT_DOCUMENT_SYMBOL,
        document_symbols,
        lambda _: {"documentSymbolProvider": True},
        is_automatic=True,
    ),
    Feature(types.WORKSPACE_SYMBOL, workspace_symbols, lambda _: {"workspaceSymbolProvider": True}, index=_indexed),
)
