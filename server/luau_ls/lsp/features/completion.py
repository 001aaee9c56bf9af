"""`textDocument/completion`, and the documentation of the item that the user looks at."""

from __future__ import annotations

from typing import Final

from lsprotocol import types

from luau_ls.ide.completion import items
from luau_ls.ide.completion.dispatch import complete, describe_item
from luau_ls.ide.completion.items import CompletionList, Item, Preferences
from luau_ls.ide.semantics.position import cursor_at
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.json_values import Json, lookup, optional

_Kind = types.CompletionItemKind
# Each with a fallback, for a client that knows only the kinds of the protocol's first version.
_KINDS: Final = {
    items.VARIABLE: (_Kind.Variable, _Kind.Variable),
    items.CONSTANT: (_Kind.Constant, _Kind.Variable),
    items.FUNCTION: (_Kind.Function, _Kind.Function),
    items.METHOD: (_Kind.Method, _Kind.Method),
    items.FIELD: (_Kind.Field, _Kind.Field),
    items.EVENT: (_Kind.Event, _Kind.Field),
    items.MODULE: (_Kind.Module, _Kind.Module),
    items.CLASS: (_Kind.Class, _Kind.Class),
    items.TYPE: (_Kind.Interface, _Kind.Interface),
    items.GENERIC: (_Kind.TypeParameter, _Kind.Interface),
    items.KEYWORD: (_Kind.Keyword, _Kind.Keyword),
    items.LITERAL: (_Kind.EnumMember, _Kind.Value),
    items.SNIPPET: (_Kind.Snippet, _Kind.Snippet),
    items.FILE: (_Kind.File, _Kind.File),
    items.FOLDER: (_Kind.Folder, _Kind.Module),
}
_ITEM: Final = "textDocument.completion.completionItem"
_OPTIONS: Final = {
    "completionProvider": {
        "triggerCharacters": [".", ":", '"', "'", "/", "@"],
        "resolveProvider": True,
        "completionItem": {"labelDetailsSupport": True},
    }
}
_COMPLETE_CALL: Final = "luau-ls.completeCall"
_SHOW_PARAMETERS: Final = {"title": "Show parameters", "command": "editor.action.triggerParameterHints"}


def handle(request: Request) -> Json | None:
    completions = _complete_at(request, request.offset, optional(request.params, "context.triggerCharacter", ""))
    if completions is None:
        return None
    writer = _Writer(request, completions)
    return {
        "isIncomplete": completions.is_incomplete,
        "items": [writer.item(item) for item in completions.items],
        **writer.defaults,
    }


def resolve(request: Request) -> Json:
    """Completes again where the item was offered, which stays true while more of its word is typed."""
    sent = request.params
    uri, offset = lookup(sent, "data.uri"), lookup(sent, "data.offset")
    completions = (
        _complete_at(request.about(uri), offset, "") if isinstance(uri, str) and isinstance(offset, int) else None
    )
    if completions is None:
        return sent
    for item in completions.items:
        described = describe_item(completions, item) if item.label == sent.get("label") else None
        if described is not None:
            shown = request.convert.markup(f"{_ITEM}.documentationFormat", described.markdown(), described.plain())
            return {**sent, "documentation": shown}
    return sent


def _complete_at(request: Request, offset: int, trigger: str) -> CompletionList | None:
    """None where the text has no such offset any more."""
    settings, source = request.settings, request.workspace.source(request.path)
    if source is None or not 0 <= offset <= len(source.data):
        return None
    preferences = Preferences(settings.auto_imports, settings.call_parentheses, settings.call_arguments)
    cursor = cursor_at(request.workspace, request.path, offset)
    return None if cursor is None else complete(cursor, preferences, trigger)


class _Writer:
    """Asks what the client supports once, and not for each of hundreds of items."""

    def __init__(self, request: Request, completions: CompletionList) -> None:
        client = request.client
        self._request = request
        known = client.choices("textDocument.completion.completionItemKind.valueSet")
        self._kinds = {name: int(best if best in known else other) for name, (best, other) in _KINDS.items()}
        self._has_snippets = client.supports(f"{_ITEM}.snippetSupport")
        self._has_label_details = client.supports(f"{_ITEM}.labelDetailsSupport")
        self._has_hints = client.supports("experimental.triggerParameterHints")
        self._defers_calls = client.supports("experimental.completeCall")
        self._deprecation: Json = {"deprecated": True} if client.supports(f"{_ITEM}.deprecatedSupport") else {}
        if types.CompletionItemTag.Deprecated in client.choices(f"{_ITEM}.tagSupport.valueSet"):
            self._deprecation = {"tags": [types.CompletionItemTag.Deprecated]}
        self._ranges: dict[tuple[int, int], Json] = {}
        self._data: Json | None = {"uri": request.convert.uri(request.path), "offset": completions.context.word_start}
        self.defaults: Json = {}
        if "data" in client.choices("textDocument.completion.completionList.itemDefaults"):
            self.defaults, self._data = {"itemDefaults": {"data": self._data}}, None

    def item(self, item: Item) -> Json:
        result: Json = {"label": item.label, "kind": self._kinds[item.kind], "sortText": item.order()}
        self._add_details(result, item)
        text = item.text
        if item.snippet and item.may_stand_alone and self._defers_calls:
            # The editor then sees that a name which is typed in full needs no edit, and lets Enter break the line.
            arguments = [item.snippet.removeprefix(item.label), item.opens_call]
            result["command"] = {"title": "Add parentheses", "command": _COMPLETE_CALL, "arguments": arguments}
        elif item.snippet and self._has_snippets:
            text, result["insertTextFormat"] = item.snippet, types.InsertTextFormat.Snippet
            if item.opens_call and self._has_hints:
                result["command"] = _SHOW_PARAMETERS
        if item.span is not None:
            result["textEdit"] = {"range": self._range(item.span), "newText": text or item.label}
        elif text:
            result["insertText"] = text
        if item.filter:
            result["filterText"] = item.filter
        if item.edits:
            result["additionalTextEdits"] = self._request.convert.text_edits(self._request.path, item.edits)
        if item.is_deprecated:
            result.update(self._deprecation)
        if item.definition is not None and self._data is not None:
            result["data"] = self._data
        return result

    def _add_details(self, result: Json, item: Item) -> None:
        if item.detail or item.remark:
            result["detail"] = f"{item.detail} ({item.remark})".lstrip() if item.remark else item.detail
        aside = item.remark or (item.detail if item.edits else "")
        if self._has_label_details and (item.parameters or aside):
            details = result["labelDetails"] = {"detail": item.parameters} if item.parameters else {}
            if aside:
                details["description"] = aside

    def _range(self, span: tuple[int, int]) -> Json:
        if span not in self._ranges:
            self._ranges[span] = self._request.convert.range(self._request.path, *span)
        return self._ranges[span]


FEATURES: Final = (
    Feature(types.TEXT_DOCUMENT_COMPLETION, handle, lambda _: _OPTIONS),
    Feature(types.COMPLETION_ITEM_RESOLVE, resolve),
)
