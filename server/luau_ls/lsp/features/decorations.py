"""What an editor draws over the text: semantic tokens, inlay hints and colour swatches."""

from __future__ import annotations

import re
from typing import Final

from lsprotocol import types

from luau_ls.ide import colors, hints, tokens
from luau_ls.ide.mentions import spelling_of
from luau_ls.ide.resolution import lookup_in, site_of
from luau_ls.lsp.client import Client
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.values import Json, lookup
from luau_ls.syntax.text import printable

_TOKENS: Final = "textDocument.semanticTokens"
# The only sign that a client gives of following links in a label.
_HINT_PROPERTIES: Final = "textDocument.inlayHint.resolveSupport.properties"


def _legend(client: Client) -> tuple[list[str], list[str]]:
    """The kinds and modifiers that the client knows. One that lists none at all is given the standard ones."""
    kinds, modifiers = client.choices(f"{_TOKENS}.tokenTypes"), client.choices(f"{_TOKENS}.tokenModifiers")
    if not kinds:
        return list(tokens.KINDS), list(tokens.MODIFIERS)
    return [kind for kind in tokens.KINDS if kind in kinds], [own for own in tokens.MODIFIERS if own in modifiers]


def semantic_tokens(request: Request) -> Json:
    return _encoded(request, 0, request.convert.lines(request.path).line_start(1 << 31))


def semantic_tokens_in_range(request: Request) -> Json:
    return _encoded(request, *request.span)


def _encoded(request: Request, start: int, end: int) -> Json:
    names = lookup_in(request.workspace, request.path)
    kinds, modifiers = _legend(request.client)
    lines = request.convert.lines(request.path)
    data: list[int] = []
    last_line = last_column = 0
    for token in [] if names is None else tokens.tokens(names, start, end):
        if token.kind in kinds:
            line, column = lines.position(token.start, request.convert.encoding)
            bits = sum(1 << modifiers.index(own) for own in token.modifiers if own in modifiers)
            # Names are ASCII, so their length is the same in every encoding.
            step = column - last_column if line == last_line else column
            data += (line - last_line, step, token.end - token.start, kinds.index(token.kind), bits)
            last_line, last_column = line, column
    return {"data": data}


def _token_capabilities(client: Client) -> Json:
    kinds, modifiers = _legend(client)
    legend = {"tokenTypes": kinds, "tokenModifiers": modifiers}
    return {"semanticTokensProvider": {"legend": legend, "full": True, "range": True}}


def inlay_hints(request: Request) -> list[Json]:
    names, settings = lookup_in(request.workspace, request.path), request.settings
    wanted = hints.Wanted(
        settings.variable_type_hints,
        settings.parameter_type_hints,
        settings.return_type_hints,
        settings.parameter_name_hints,
    )
    return [_hint(request, hint) for hint in ([] if names is None else hints.hints(names, *request.span, wanted))]


def _hint(request: Request, hint: hints.Hint) -> Json:
    position = request.convert.position(request.path, hint.offset)
    if not hint.is_type:
        return {"position": position, "label": hint.label, "kind": types.InlayHintKind.Parameter, "paddingRight": True}
    item: Json = {"position": position, "label": hint.label, "kind": types.InlayHintKind.Type}
    if hint.declarations and "label.location" in request.client.choices(_HINT_PROPERTIES):
        sites = {spelling_of(node): site_of(node) for node in hint.declarations}
        item["label"] = [
            {"value": word, "location": request.convert.location(*sites[word])} if word in sites else {"value": word}
            for word in re.findall(r"\w+|\W+", hint.label)
        ]
    if hint.annotation:
        item["textEdits"] = [{"range": {"start": position, "end": position}, "newText": hint.annotation}]
    return item


def document_colors(request: Request) -> list[Json]:
    outline = request.workspace.outline(request.path)
    return [
        {
            "range": request.convert.range(request.path, color.start, color.end),
            "color": {"red": color.rgb[0], "green": color.rgb[1], "blue": color.rgb[2], "alpha": 1},
        }
        for color in ([] if outline is None else colors.colors(outline.document))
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
    Feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, semantic_tokens, _token_capabilities, is_automatic=True),
    Feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, semantic_tokens_in_range, is_automatic=True),
    Feature(types.TEXT_DOCUMENT_INLAY_HINT, inlay_hints, lambda _: {"inlayHintProvider": True}, is_automatic=True),
    Feature(types.TEXT_DOCUMENT_DOCUMENT_COLOR, document_colors, lambda _: {"colorProvider": True}, is_automatic=True),
    Feature(types.TEXT_DOCUMENT_COLOR_PRESENTATION, color_presentations),
)
