"""`textDocument/onTypeFormatting`: automatic `end`, and quotes that become backticks."""

from __future__ import annotations

from typing import Final

from lsprotocol import types

from luau_ls.ide.on_type_formatting import close_block, convert_quotes
from luau_ls.ide.semantics.position import cursor_at
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.json_values import Json, required

_OPTIONS: Final = {"documentOnTypeFormattingProvider": {"firstTriggerCharacter": "\n", "moreTriggerCharacter": ["{"]}}


def handle(request: Request) -> list[Json] | None:
    typed, settings = required(request.params, "ch", str), request.settings
    is_wanted = (typed == "\n" and settings.auto_end) or (typed == "{" and settings.convert_quotes)
    cursor = cursor_at(request.workspace, request.path, request.offset) if is_wanted else None
    if cursor is None:
        return None
    return request.convert.text_edits(request.path, close_block(cursor) if typed == "\n" else convert_quotes(cursor))


FEATURES: Final = (Feature(types.TEXT_DOCUMENT_ON_TYPE_FORMATTING, handle, lambda _: _OPTIONS),)
