"""Folding and selection ranges."""

from __future__ import annotations

from typing import Final

from lsprotocol import types

from luau_ls.ide import folding_ranges as folding
from luau_ls.ide.selection_range import selections
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.json_values import Json, required
from luau_ls.meter import current_meter
from luau_ls.metered import metered


def folding_ranges(request: Request) -> list[Json]:
    document = request.document
    folds = [] if document is None else folding.folds(document)
    known = request.client.choices("textDocument.foldingRange.foldingRangeKind.valueSet")
    kinds = known or list(types.FoldingRangeKind)
    return [
        {"startLine": fold.first, "endLine": fold.last, **({"kind": fold.kind} if fold.kind in kinds else {})}
        for fold in metered(folds)
    ]


def selection_ranges(request: Request) -> list[Json]:
    document = request.document
    found: list[Json] = []
    for position in required(request.params, "positions", list):
        current_meter().poll()
        offset = request.convert.offset(request.path, position)
        selection: Json = {}
        for start, end in [(offset, offset)] if document is None else selections(document, offset):
            here = {"range": request.convert.range(request.path, start, end)}
            selection = {**here, "parent": selection} if selection else here
        found.append(selection)
    return found


FEATURES: Final = (
    Feature(
        types.TEXT_DOCUMENT_FOLDING_RANGE, folding_ranges, lambda _: {"foldingRangeProvider": True}, is_automatic=True
    ),
    Feature(types.TEXT_DOCUMENT_SELECTION_RANGE, selection_ranges, lambda _: {"selectionRangeProvider": True}),
)
