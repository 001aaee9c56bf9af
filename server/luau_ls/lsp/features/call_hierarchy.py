"""Who calls a function, and what it calls."""

from __future__ import annotations

from typing import Final

from lsprotocol import types

from luau_ls.ide import call_hierarchy
from luau_ls.ide.semantics.model import Site, semantic_model_of
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.features.symbols import DOCUMENT_SYMBOLS, symbol_kind
from luau_ls.lsp.json_values import Json, lookup, required
from luau_ls.meter import current_meter
from luau_ls.metered import metered
from luau_ls.syntax.text import printable
from luau_ls.workspace.workspace import Workspace


def prepare_call_hierarchy(request: Request) -> list[Json] | None:
    model = semantic_model_of(request.workspace, request.path)
    items = [] if model is None else call_hierarchy.items_at(model, request.offset)
    return [_call_item(request, item) for item in items] or None


def _call_item(request: Request, item: call_hierarchy.Item) -> Json:
    current_meter().tick()
    return {
        "name": item.name,
        "kind": symbol_kind(request.client, DOCUMENT_SYMBOLS, item.kind),
        "detail": item.detail,
        "uri": request.convert.uri(item.site.path),
        "range": request.convert.range(item.site.path, item.start, item.end),
        "selectionRange": request.convert.range(*item.site),
        # It comes back with the item, and shows whether an edit has since put something else in its place.
        "data": {"written": _written(request, item.site)},
    }


def _written(request: Request, site: Site) -> str:
    source = request.about(request.convert.uri(site.path)).workspace.source(site.path)
    return "" if source is None else printable(source.data[site.start : site.end])


def _item_site(request: Request) -> tuple[Workspace, Site | None]:
    """No site for an item that is gone."""
    about = request.about(required(request.params, "item.uri", str))
    start, end = request.convert.span(about.path, required(request.params, "item.selectionRange", dict))
    site = Site(about.path, start, end)
    is_there = lookup(request.params, "item.data.written") in (None, _written(request, site))
    return about.workspace, site if is_there else None


def incoming_calls(request: Request) -> list[Json]:
    workspace, site = _item_site(request)
    if site is None:
        return []
    return [
        {
            "from": _call_item(request, calls.other),
            "fromRanges": [request.convert.range(calls.other.site.path, *span) for span in metered(calls.spans)],
        }
        for calls in call_hierarchy.callers(workspace, site, request.workspaces)
    ]


def outgoing_calls(request: Request) -> list[Json]:
    workspace, site = _item_site(request)
    if site is None:
        return []
    return [
        {
            "to": _call_item(request, calls.other),
            "fromRanges": [request.convert.range(site.path, *span) for span in metered(calls.spans)],
        }
        for calls in call_hierarchy.callees(workspace, site)
    ]


FEATURES: Final = (
    Feature(
        types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY, prepare_call_hierarchy, lambda _: {"callHierarchyProvider": True}
    ),
    Feature(types.CALL_HIERARCHY_INCOMING_CALLS, incoming_calls),
    Feature(types.CALL_HIERARCHY_OUTGOING_CALLS, outgoing_calls),
)
