"""Colour swatches, and the ways to write a colour that the user picks."""

from __future__ import annotations

from typing import Final

from lsprotocol import types

from luau_ls.ide import document_colors as colors
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.json_values import Json, lookup
from luau_ls.metered import metered
from luau_ls.syntax.text import printable


def document_colors(request: Request) -> list[Json]:
    document = request.document
    return [
        {
            "range": request.convert.range(request.path, color.start, color.end),
            "color": {"red": color.rgb[0], "green": color.rgb[1], "blue": color.rgb[2], "alpha": 1},
        }
        for color in ([] if document is None else metered(colors.colors(document)))
    ]


def color_presentations(request: Request) -> list[Json]:
    parts = [lookup(request.params, f"color.{name}") for name in ("red", "green", "blue")]
    red, green, blue = (float(part) if isinstance(part, (int, float)) else 0.0 for part in parts)
    start, end = request.span
    source = request.workspace.source(request.path)
    written = "" if source is None else printable(source.data[start:end])
    where = request.convert.range(request.path, start, end)
    return [
        {"label": text, "textEdit": {"range": where, "newText": text}}
        for text in colors.spellings((red, green, blue), written)
    ]


FEATURES: Final = (
    Feature(types.TEXT_DOCUMENT_DOCUMENT_COLOR, document_colors, lambda _: {"colorProvider": True}, is_automatic=True),
    Feature(types.TEXT_DOCUMENT_COLOR_PRESENTATION, color_presentations),
)
