"""`textDocument/hover`."""

from __future__ import annotations

from typing import Final

from lsprotocol import types

from luau_ls.ide.hover import hover
from luau_ls.ide.semantics.position import cursor_at
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.json_values import Json


def handle(request: Request) -> Json | None:
    cursor = cursor_at(request.workspace, request.path, request.offset)
    found = None if cursor is None else hover(cursor)
    if found is None:
        return None
    markdown = found.description.markdown()
    contents = request.convert.markup("textDocument.hover.contentFormat", markdown, found.description.plain())
    return {
        # Here, unlike elsewhere in the protocol, a bare string is Markdown.
        "contents": markdown if isinstance(contents, str) else contents,
        "range": request.convert.range(request.path, found.start, found.end),
    }


FEATURES: Final = (Feature(types.TEXT_DOCUMENT_HOVER, handle, lambda _: {"hoverProvider": True}),)
