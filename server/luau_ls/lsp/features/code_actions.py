"""Quick fixes, refactorings, and actions on a whole file."""

from __future__ import annotations

from typing import Final

from lsprotocol import types

from luau_ls.diagnostics import Diagnostic, Fix
from luau_ls.ide.code_actions import organize_imports
from luau_ls.ide.code_actions.add_ignore import ignore_fix
from luau_ls.ide.code_actions.edits import trimmed
from luau_ls.ide.code_actions.extract_function import extract_function
from luau_ls.ide.code_actions.extract_variable import extract_variable
from luau_ls.ide.code_actions.inline_variable import inline_variable
from luau_ls.ide.code_actions.quick_fixes import attached_fixes, computed_fixes, import_fixes
from luau_ls.ide.semantics.model import SemanticModel, semantic_model_of
from luau_ls.lsp.client import Client
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.json_values import Json, optional
from luau_ls.meter import current_meter

_QUICK_FIX: Final = "quickfix"
_EXTRACT: Final = "refactor.extract"
_INLINE: Final = "refactor.inline"
_SORT: Final = "source.organizeImports"
_ADD_MISSING: Final = "source.addMissingImports"
_REMOVE_UNUSED: Final = "source.removeUnused"
_KINDS: Final = (_QUICK_FIX, _EXTRACT, _INLINE, _SORT, _ADD_MISSING, _REMOVE_UNUSED)
# A fix may cost a check of the file, and nobody reads a menu for more diagnostics than this.
_MOST_DIAGNOSTICS: Final = 20
# A client without it takes only commands, which cannot carry an edit.
_LITERALS: Final = "textDocument.codeAction.codeActionLiteralSupport"


def code_actions(request: Request) -> list[Json]:
    if not request.client.supports(_LITERALS):
        return []
    kinds = _wanted_kinds(request)
    model = semantic_model_of(request.workspace, request.path)
    actions = _quick_fixes(request, model) if _QUICK_FIX in kinds else []
    for kind in kinds:
        fixes = [] if model is None else _rewrites(request, model, kind)
        actions += [_action(request, kind, fix) for fix in fixes if fix is not None]
    return actions


def _wanted_kinds(request: Request) -> list[str]:
    """An editor asks by itself at each move of the cursor, and then has no use for actions on the whole file."""
    is_automatic = optional(request.params, "context.triggerKind", 0) == types.CodeActionTriggerKind.Automatic
    only: list[object] = optional(request.params, "context.only", [])
    only = only or ([_QUICK_FIX, "refactor"] if is_automatic else [""])
    return [kind for kind in _KINDS if any(asked in ("", kind, kind.partition(".")[0]) for asked in only)]


def _quick_fixes(request: Request, model: SemanticModel | None) -> list[Json]:
    start, end = request.span
    here = [
        diagnostic
        for diagnostic in request.workspace.diagnostics(request.path)
        if diagnostic.start <= end and start <= diagnostic.end
    ]
    # The narrowest is most likely the one that is meant.
    here = sorted(here, key=lambda diagnostic: diagnostic.end - diagnostic.start)[:_MOST_DIAGNOSTICS]
    actions: dict[object, Json] = {}
    for diagnostic in here:
        current_meter().tick()
        imports = [] if model is None else import_fixes(model, diagnostic)
        repairs = (
            list(diagnostic.fixes)
            if model is None
            else imports + attached_fixes(model, diagnostic) + computed_fixes(model, diagnostic)
        )
        for fix in repairs:
            actions.setdefault(fix.edits, _quick_fix(request, diagnostic, fix, fix is repairs[0] and len(imports) <= 1))
    for diagnostic in here:
        if model is not None and (silence := ignore_fix(model.module.document, diagnostic)) is not None:
            actions.setdefault(silence.edits, _quick_fix(request, diagnostic, silence, is_preferred=False))
    return list(actions.values())


def _rewrites(request: Request, model: SemanticModel, kind: str) -> list[Fix | None]:
    document = model.module.document
    # What a half-typed file means is only a guess.
    if kind == _QUICK_FIX or document.is_definition or (document.errors() and kind not in (_SORT, _ADD_MISSING)):
        return []
    start, end = trimmed(document.source.data, *request.span)
    if kind == _EXTRACT:
        return [extract_variable(model, start, end), extract_function(model, start, end)] if start < end else []
    if kind == _INLINE:
        return [inline_variable(model, start)]
    if kind == _SORT:
        return [organize_imports.sort_imports(document)]
    whole = organize_imports.add_missing_imports if kind == _ADD_MISSING else organize_imports.remove_unused
    return [whole(model, request.workspace.diagnostics(request.path))]


def _action(request: Request, kind: str, fix: Fix) -> Json:
    edit = request.convert.workspace_edit({request.path: fix.edits})
    return {"title": fix.title[:1].upper() + fix.title[1:], "kind": kind, "edit": edit}


def _quick_fix(request: Request, diagnostic: Diagnostic, fix: Fix, is_preferred: bool) -> Json:
    action = {
        **_action(request, _QUICK_FIX, fix),
        "diagnostics": [request.convert.diagnostic(request.path, diagnostic)],
    }
    if is_preferred and request.client.supports("textDocument.codeAction.isPreferredSupport"):
        action["isPreferred"] = True
    return action


def _capabilities(client: Client) -> Json:
    return {"codeActionProvider": {"codeActionKinds": list(_KINDS)}} if client.supports(_LITERALS) else {}


FEATURES: Final = (Feature(types.TEXT_DOCUMENT_CODE_ACTION, code_actions, _capabilities, is_automatic=True),)
