"""Renames of names, and the edits that follow a move of files."""

from __future__ import annotations

import os
from typing import Final

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from luau_ls.diagnostics import TextEdit
from luau_ls.ide import rename as renaming
from luau_ls.ide.file_rename.requires import plan_moves
from luau_ls.ide.semantics.model import SemanticModel, Site, semantic_model_of
from luau_ls.lsp.client import Client
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.json_values import Json, required

_MOST_PLACES_SHOWN: Final = 5


def _model(request: Request) -> SemanticModel:
    model = semantic_model_of(request.workspace, request.path)
    if model is None:
        raise renaming.RenameError("this is not a Luau file that can be read")
    return model


def _failure(refusal: renaming.RenameError) -> JsonRpcException:
    return JsonRpcException(f"Cannot rename: {refusal}.", types.LSPErrorCodes.RequestFailed)


def prepare_rename(request: Request) -> Json:
    try:
        name_ref = renaming.renameable(_model(request), request.offset)
    except renaming.RenameError as refusal:
        raise _failure(refusal) from None
    return request.convert.range(request.path, *name_ref.span)


def rename(request: Request) -> Json:
    new = required(request.params, "newName", str).strip()
    try:
        result = renaming.rename(_model(request), request.offset, new, request.workspaces)
    except renaming.RenameError as refusal:
        raise _failure(refusal) from None
    if result.strays:
        request.client.warn(_about_strays(request, result.strays))
    return request.convert.workspace_edit(result.edits)


def _about_strays(request: Request, strays: list[Site]) -> str:
    return (
        f"the old name is also used in strings or on values of unknown type, and was left at {_places(request, strays)}"
    )


def _places(request: Request, sites: list[Site]) -> str:
    lines = [(site.path, request.convert.lines(site.path).line_of(site.start) + 1) for site in sites]
    places = [f"{os.path.basename(path)}:{line}" for path, line in dict.fromkeys(lines)]
    more = f" and {len(places) - _MOST_PLACES_SHOWN} more" if len(places) > _MOST_PLACES_SHOWN else ""
    return ", ".join(places[:_MOST_PLACES_SHOWN]) + more


def will_move(request: Request) -> Json | None:
    path = request.convert.path
    moves = {
        path(required(file, "oldUri", str)): path(required(file, "newUri", str))
        for file in required(request.params, "files", list)
    }
    edits: dict[str, list[TextEdit]] = {}
    left: list[Site] = []
    for workspace in request.workspaces:
        plan = plan_moves(workspace, moves)
        edits = plan.edits | edits
        left += plan.left_behind
    if left:
        request.client.warn(f"the move may break requires that could not be updated, at {_places(request, left)}")
    return request.convert.workspace_edit(edits) if edits else None


def _rename_capabilities(client: Client) -> Json:
    return {
        "renameProvider": {"prepareProvider": True} if client.supports("textDocument.rename.prepareSupport") else True
    }


def _move_capabilities(client: Client) -> Json:
    if not client.supports("workspace.fileOperations.willRename"):
        return {}
    patterns = [{"glob": "**/*.{luau,lua}", "matches": "file"}, {"glob": "**/*", "matches": "folder"}]
    filters = [{"scheme": "file", "pattern": pattern} for pattern in patterns]
    return {"workspace": {"fileOperations": {"willRename": {"filters": filters}}}}


FEATURES: Final = (
    Feature(types.TEXT_DOCUMENT_PREPARE_RENAME, prepare_rename),
    Feature(types.TEXT_DOCUMENT_RENAME, rename, _rename_capabilities),
    Feature(types.WORKSPACE_WILL_RENAME_FILES, will_move, _move_capabilities),
)
