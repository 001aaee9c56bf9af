"""Symbols, the call hierarchy, and folding and selection ranges."""

from __future__ import annotations

from typing import Final

from lsprotocol import types

from luau_ls.ide import call_graph, ranges, symbols
from luau_ls.ide.resolution import Site, lookup_in
from luau_ls.lsp.client import Client
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.values import Json, optional, required
from luau_ls.syntax.document import Document
from luau_ls.workspace.workspace import Workspace

_DOCUMENT_SYMBOLS: Final = "textDocument.documentSymbol"
_INDEX: Final = symbols.SymbolIndex()


def _document(request: Request) -> Document | None:
    outline = request.workspace.outline(request.path)
    return None if outline is None else outline.document


def _kind(client: Client, capability: str, name: str) -> types.SymbolKind:
    """Every client knows the kinds up to Array."""
    kind = types.SymbolKind[name]
    if kind <= types.SymbolKind.Array or kind in client.choices(f"{capability}.symbolKind.valueSet"):
        return kind
    return types.SymbolKind.Function if name == symbols.TYPE_FUNCTION else types.SymbolKind.Variable


def document_symbols(request: Request) -> list[Json]:
    document = _document(request)
    entries = [] if document is None else symbols.outline(document, request.workspace.token)
    if request.client.supports(f"{_DOCUMENT_SYMBOLS}.hierarchicalDocumentSymbolSupport"):
        return [_nested_symbol(request, entry) for entry in entries]
    return [
        _flat_symbol(request, _DOCUMENT_SYMBOLS, Site(request.path, entry.start, entry.end), entry)
        for entry in symbols.flattened(entries)
    ]


def _nested_symbol(request: Request, entry: symbols.Entry) -> Json:
    return {
        "name": entry.name,
        "detail": entry.detail,
        "kind": _kind(request.client, _DOCUMENT_SYMBOLS, entry.kind),
        "range": request.convert.range(request.path, entry.start, entry.end),
        "selectionRange": request.convert.range(request.path, entry.name_start, entry.name_end),
        "children": [_nested_symbol(request, child) for child in entry.children],
    }


def _flat_symbol(request: Request, capability: str, site: Site, entry: symbols.Entry) -> Json:
    kind = _kind(request.client, capability, entry.kind)
    item = {"name": entry.name, "kind": kind, "location": request.convert.location(*site)}
    return {**item, "containerName": entry.container} if entry.container else item


def _indexed(workspace: Workspace, path: str) -> list[symbols.Entry]:
    outline = workspace.outline(path)
    return [] if outline is None else _INDEX.of(outline.document, workspace.token)


def workspace_symbols(request: Request) -> list[Json]:
    query = "".join(optional(request.params, "query", "").split())
    files = {path: workspace for workspace in request.workspaces for path in _searched_files(workspace)}
    _INDEX.keep_only(set(files))
    matches: list[tuple[int, int, Site, symbols.Entry]] = []
    for path, workspace in files.items():
        workspace.token.poll()
        for entry in _indexed(workspace, path):
            rank = symbols.match_rank(query, entry.name)
            if rank >= 0:
                matches.append((rank, len(entry.name), Site(path, entry.name_start, entry.name_end), entry))
    best = sorted(matches, key=lambda match: match[:3])[: symbols.MOST_MATCHES]
    return [_flat_symbol(request, "workspace.symbol", site, entry) for _, _, site, entry in best]


def _searched_files(workspace: Workspace) -> list[str]:
    """With no folder, the open files and those that they require."""
    return workspace.source_files() if workspace.root is not None else list(workspace.modules().entries)


def prepare_call_hierarchy(request: Request) -> list[Json] | None:
    lookup = lookup_in(request.workspace, request.path)
    items = [] if lookup is None else call_graph.items_at(lookup, request.offset)
    return [_call_item(request, item) for item in items] or None


def _call_item(request: Request, item: call_graph.Item) -> Json:
    return {
        "name": item.name,
        "kind": _kind(request.client, _DOCUMENT_SYMBOLS, item.kind),
        "detail": item.detail,
        "uri": request.convert.uri(item.site.path),
        "range": request.convert.range(item.site.path, item.start, item.end),
        "selectionRange": request.convert.range(*item.site),
    }


def _item_site(request: Request) -> tuple[Workspace, Site]:
    about = request.about(required(request.params, "item.uri", str))
    start, end = request.convert.span(about.path, required(request.params, "item.selectionRange", dict))
    return about.workspace, Site(about.path, start, end)


def incoming_calls(request: Request) -> list[Json]:
    workspace, site = _item_site(request)
    return [
        {
            "from": _call_item(request, calls.other),
            "fromRanges": [request.convert.range(calls.other.site.path, *span) for span in calls.spans],
        }
        for calls in call_graph.callers(workspace, site, request.workspaces)
    ]


def outgoing_calls(request: Request) -> list[Json]:
    workspace, site = _item_site(request)
    return [
        {
            "to": _call_item(request, calls.other),
            "fromRanges": [request.convert.range(site.path, *span) for span in calls.spans],
        }
        for calls in call_graph.callees(workspace, site)
    ]


def folding_ranges(request: Request) -> list[Json]:
    document = _document(request)
    folds = [] if document is None else ranges.folds(document, request.workspace.token)
    kinds = request.client.choices("textDocument.foldingRange.foldingRangeKind.valueSet") or list(
        types.FoldingRangeKind
    )
    return [
        {"startLine": fold.first, "endLine": fold.last, **({"kind": fold.kind} if fold.kind in kinds else {})}
        for fold in folds
    ]


def selection_ranges(request: Request) -> list[Json]:
    document = _document(request)
    found: list[Json] = []
    for position in required(request.params, "positions", list):
        offset = request.convert.offset(request.path, position)
        selection: Json = {}
        for start, end in [(offset, offset)] if document is None else ranges.selections(document, offset):
            here = {"range": request.convert.range(request.path, start, end)}
            selection = {**here, "parent": selection} if selection else here
        found.append(selection)
    return found


FEATURES: Final = (
    Feature(
        types.TEXT_DOCUMENT_DOCUMENT_SYMBOL,
        document_symbols,
        lambda _: {"documentSymbolProvider": True},
        is_automatic=True,
    ),
    Feature(types.WORKSPACE_SYMBOL, workspace_symbols, lambda _: {"workspaceSymbolProvider": True}, index=_indexed),
    Feature(
        types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY, prepare_call_hierarchy, lambda _: {"callHierarchyProvider": True}
    ),
    Feature(types.CALL_HIERARCHY_INCOMING_CALLS, incoming_calls),
    Feature(types.CALL_HIERARCHY_OUTGOING_CALLS, outgoing_calls),
    Feature(
        types.TEXT_DOCUMENT_FOLDING_RANGE, folding_ranges, lambda _: {"foldingRangeProvider": True}, is_automatic=True
    ),
    Feature(types.TEXT_DOCUMENT_SELECTION_RANGE, selection_ranges, lambda _: {"selectionRangeProvider": True}),
)
