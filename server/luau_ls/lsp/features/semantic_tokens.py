"""Semantic tokens, for a whole file or a range."""

from __future__ import annotations

from typing import Final

from lsprotocol import types

from luau_ls.ide import semantic_tokens as tokens
from luau_ls.ide.semantics.model import semantic_model_of
from luau_ls.lsp.client import Client
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.json_values import Json
from luau_ls.meter import current_meter

_TOKENS: Final = "textDocument.semanticTokens"


def _legend(client: Client) -> tuple[list[str], list[str]]:
    """The kinds and modifiers that the client knows. One that lists none at all is given the standard ones."""
    kinds, modifiers = client.choices(f"{_TOKENS}.tokenTypes"), client.choices(f"{_TOKENS}.tokenModifiers")
    if not kinds:
        return list(tokens.KINDS), list(tokens.MODIFIERS)
    return [kind for kind in tokens.KINDS if kind in kinds], [
        modifier for modifier in tokens.MODIFIERS if modifier in modifiers
    ]


def semantic_tokens(request: Request) -> Json:
    return _encoded(request, 0, request.convert.lines(request.path).line_start(1 << 31))


def semantic_tokens_in_range(request: Request) -> Json:
    return _encoded(request, *request.span)


def _encoded(request: Request, start: int, end: int) -> Json:
    model = semantic_model_of(request.workspace, request.path)
    kinds, modifiers = _legend(request.client)
    lines = request.convert.lines(request.path)
    meter = current_meter()
    data: list[int] = []
    last_line = last_column = 0
    for token in [] if model is None else tokens.tokens(model, start, end):
        meter.tick()
        if token.kind in kinds:
            line, column = lines.position(token.start, request.convert.encoding)
            bits = sum(1 << modifiers.index(modifier) for modifier in token.modifiers if modifier in modifiers)
            # Names are ASCII, so their length is the same in every encoding.
            step = column - last_column if line == last_line else column
            data += (line - last_line, step, token.end - token.start, kinds.index(token.kind), bits)
            last_line, last_column = line, column
    return {"data": data}


def _capabilities(client: Client) -> Json:
    kinds, modifiers = _legend(client)
    legend = {"tokenTypes": kinds, "tokenModifiers": modifiers}
    return {"semanticTokensProvider": {"legend": legend, "full": True, "range": True}}


FEATURES: Final = (
    Feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, semantic_tokens, _capabilities, is_automatic=True),
    Feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, semantic_tokens_in_range, is_automatic=True),
)
