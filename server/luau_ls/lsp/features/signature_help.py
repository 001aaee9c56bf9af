"""`textDocument/signatureHelp`."""

from __future__ import annotations

from typing import Final

from lsprotocol import types

from luau_ls.ide.render.markup import as_plain_text
from luau_ls.ide.semantics.position import cursor_at
from luau_ls.ide.signature_help import Parameter, Signature, signature_help
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.json_values import Json, optional

_INFORMATION: Final = "textDocument.signatureHelp.signatureInformation"
_OPTIONS: Final = {"signatureHelpProvider": {"triggerCharacters": ["(", ",", "<"], "retriggerCharacters": [")", ">"]}}


def handle(request: Request) -> Json | None:
    cursor = cursor_at(request.workspace, request.path, request.offset)
    found = None if cursor is None else signature_help(cursor)
    if found is None or (not found.is_of_types and _is_opened_by_angle(request)):
        return None
    return {
        "signatures": [_signature(request, signature) for signature in found.signatures],
        "activeSignature": found.active,
        "activeParameter": found.signatures[found.active].active,
    }


def _is_opened_by_angle(request: Request) -> bool:
    """A `<` that only compares two arguments must not bring back help that the user has closed."""
    is_shown = optional(request.params, "context.isRetrigger", False)
    return not is_shown and optional(request.params, "context.triggerCharacter", "") == "<"


def _signature(request: Request, signature: Signature) -> Json:
    parameters = [_parameter(request, signature.label, parameter) for parameter in signature.parameters]
    result = _documented(request, {"label": signature.label, "parameters": parameters}, signature.documentation)
    if request.client.supports(f"{_INFORMATION}.activeParameterSupport"):
        result["activeParameter"] = signature.active
    return result


def _parameter(request: Request, label: str, parameter: Parameter) -> Json:
    where: str | list[int] = label[parameter.start : parameter.end]
    if request.client.supports(f"{_INFORMATION}.parameterInformation.labelOffsetSupport"):
        # These count UTF-16 units, whatever the encoding of positions.
        where = [len(label[:index].encode("utf-16-le")) // 2 for index in (parameter.start, parameter.end)]
    return _documented(request, {"label": where}, parameter.documentation)


def _documented(request: Request, result: Json, markdown: str) -> Json:
    if markdown:
        formats = f"{_INFORMATION}.documentationFormat"
        result["documentation"] = request.convert.markup(formats, markdown, as_plain_text(markdown))
    return result


FEATURES: Final = (Feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, handle, lambda _: _OPTIONS),)
