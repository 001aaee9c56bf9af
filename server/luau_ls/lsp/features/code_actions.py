"""Quick fixes: those that a diagnostic carries, and a comment that silences it."""

from __future__ import annotations

from typing import Final

from lsprotocol import types

from luau_ls.diagnostics import Diagnostic, Fix
from luau_ls.ide.ignoring import ignore_fix
from luau_ls.lsp.client import Client
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.values import Json, optional

_QUICK_FIX: Final = types.CodeActionKind.QuickFix
# A client without it takes only commands, which cannot carry an edit.
_LITERALS: Final = "textDocument.codeAction.codeActionLiteralSupport"


def code_actions(request: Request) -> list[Json]:
    kinds = optional(request.params, "context.only", [_QUICK_FIX])
    if not request.client.supports(_LITERALS) or not any(kind in (_QUICK_FIX, "") for kind in kinds):
        return []
    start, end = request.span
    here = [found for found in request.workspace.diagnostics(request.path) if found.start <= end and start <= found.end]
    actions: dict[Fix, Json] = {}
    for found in here:
        repairs = _repairs(request, found)
        for fix in repairs:
            actions.setdefault(fix, _action(request, found, fix, is_preferred=len(repairs) == 1))
    module = request.workspace.module(request.path) if here else None
    if module is not None:
        for found in here:
            if (silence := ignore_fix(module.document, found)) is not None:
                actions.setdefault(silence, _action(request, found, silence, is_preferred=False))
    return list(actions.values())


def _repairs(request: Request, found: Diagnostic) -> list[Fix]:
    return list(found.fixes)


def _action(request: Request, found: Diagnostic, fix: Fix, is_preferred: bool) -> Json:
    action: Json = {
        "title": fix.title[:1].upper() + fix.title[1:],
        "kind": _QUICK_FIX,
        "diagnostics": [request.convert.diagnostic(request.path, found)],
        "edit": request.convert.workspace_edit({request.path: fix.edits}),
    }
    if is_preferred and request.client.supports("textDocument.codeAction.isPreferredSupport"):
        action["isPreferred"] = True
    return action


def _capabilities(client: Client) -> Json:
    return {"codeActionProvider": {"codeActionKinds": [_QUICK_FIX]}} if client.supports(_LITERALS) else {}


FEATURES: Final = (Feature(types.TEXT_DOCUMENT_CODE_ACTION, code_actions, _capabilities, is_automatic=True),)
