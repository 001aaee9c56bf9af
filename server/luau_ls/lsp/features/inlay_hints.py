"""`textDocument/inlayHint`."""

from __future__ import annotations

import re
from typing import Final

from lsprotocol import types

from luau_ls.ide import inlay_hints as hints
from luau_ls.ide.semantics.model import semantic_model_of, site_of
from luau_ls.ide.semantics.name_refs import spelling_of
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.json_values import Json
from luau_ls.meter import current_meter

# The only sign that a client gives of following links in a label.
_HINT_PROPERTIES: Final = "textDocument.inlayHint.resolveSupport.properties"


def inlay_hints(request: Request) -> list[Json]:
    model, settings = semantic_model_of(request.workspace, request.path), request.settings
    options = hints.HintOptions(
        settings.variable_type_hints,
        settings.parameter_type_hints,
        settings.return_type_hints,
        settings.parameter_name_hints,
    )
    return [_hint(request, hint) for hint in ([] if model is None else hints.hints(model, *request.span, options))]


def _hint(request: Request, hint: hints.Hint) -> Json:
    current_meter().tick()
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


FEATURES: Final = (
    Feature(types.TEXT_DOCUMENT_INLAY_HINT, inlay_hints, lambda _: {"inlayHintProvider": True}, is_automatic=True),
)
