"""What each message does, once `initialize` has said who the client is. All of it runs on the analysis thread."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Final

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from luau_ls.lsp.client import Client
from luau_ls.lsp.configuration import Configuration
from luau_ls.lsp.connection import Reply
from luau_ls.lsp.convert import Converter
from luau_ls.lsp.diagnostics.cache import Reports
from luau_ls.lsp.diagnostics.open_files import OpenFiles
from luau_ls.lsp.diagnostics.workspace import WorkspacePass
from luau_ls.lsp.feature import Feature, Request
from luau_ls.lsp.features import FEATURES
from luau_ls.lsp.file_watcher import DiskWatch, ask_client_to_watch
from luau_ls.lsp.garbage_collection import Collector, Freezer, Sweeper, collect_if_crowded
from luau_ls.lsp.json_values import Json, lookup, merged, optional, required
from luau_ls.lsp.scheduler import Scheduler
from luau_ls.lsp.uris import uri_of
from luau_ls.lsp.workspace_folders import Buffer, Folders, file_path
from luau_ls.workspace.config.options import Options

_PROJECT_CHANGED: Final = "luau-ls/projectChanged"


class Session:
    def __init__(self, client: Client, scheduler: Scheduler, command_line: Options, params: Json) -> None:
        self._client = client
        self._configuration = Configuration(client, scheduler, command_line, params.get("initializationOptions"))
        self._folders = Folders(self._configuration.settings(None, None))
        for uri in _first_folders(params):
            self._add_folder(uri)
        self._reports = Reports(client, self._folders)
        self._open_files = OpenFiles(client, self._folders, self._reports, scheduler)
        indexers = [feature.index for feature in FEATURES if feature.index is not None]
        self._workspace_pass = WorkspacePass(client, self._folders, self._reports, scheduler, indexers)
        disk_watch = DiskWatch(self._folders, scheduler, self._disk_changed)
        scheduler.interlude = collect_if_crowded
        scheduler.background_tasks = (
            self._open_files,
            Freezer(scheduler),
            disk_watch,
            Sweeper(self._folders, scheduler),
            self._workspace_pass,
            Collector(scheduler),
        )

    def capabilities(self) -> Json:
        capabilities: Json = {
            "positionEncoding": self._client.encoding,
            "textDocumentSync": {"openClose": True, "change": types.TextDocumentSyncKind.Incremental, "save": True},
            "workspace": {"workspaceFolders": {"supported": True, "changeNotifications": True}},
        }
        if self._client.pulls_diagnostics:
            capabilities["diagnosticProvider"] = {"interFileDependencies": True, "workspaceDiagnostics": True}
        for feature in FEATURES:
            if feature.capabilities is not None:
                capabilities = merged(capabilities, feature.capabilities(self._client))
        return capabilities

    # Requests

    def use(self, feature: Feature, params: Json) -> object:
        return feature.handle(Request(params, self._client, self._folders))

    def pull_document(self, params: Json, reply: Reply) -> None:
        self._open_files.pull(self._path(params), params.get("previousResultId"), reply)

    def pull_workspace(self, params: Json, reply: Reply) -> None:
        self._workspace_pass.pull(optional(params, "previousResultIds", []), reply)

    # Documents

    def did_open(self, params: Json) -> None:
        uri, data = required(params, "textDocument.uri", str), _encode(required(params, "textDocument.text", str))
        if (earlier := self._folders.buffers.get(self._path(params))) is not None:
            self._close(earlier)
        buffer = self._folders.open(uri, optional(params, "textDocument.version", 0), data)
        if self._client.pulls_diagnostics:
            # A config file's diagnostics were pushed until now.
            self._reports.withdraw(buffer.path)
        self._text_changed(buffer.path)

    def did_change(self, params: Json) -> None:
        buffer = self._buffer(params)
        changes = required(params, "contentChanges", list)
        buffer.version = optional(params, "textDocument.version", buffer.version + 1)
        self._text_changed(buffer.path)
        for change in changes:
            new = _encode(required(change, "text", str))
            if change.get("range") is None:
                self._folders.replace(buffer, new)
            else:
                start, end = Converter(self._client, self._folders).span(buffer.path, change["range"])
                self._folders.edit(buffer, start, end, new)

    def did_save(self, params: Json) -> None:
        self._disk_changed([self._path(params)])

    def did_close(self, params: Json) -> None:
        self._close(self._buffer(params))

    def _close(self, buffer: Buffer) -> None:
        self._folders.close(buffer)
        self._open_files.closed(buffer.path)
        self._text_changed(buffer.path)

    def _path(self, params: Json) -> str:
        return self._folders.path(required(params, "textDocument.uri", str))

    def _buffer(self, params: Json) -> Buffer:
        path = self._path(params)
        if path not in self._folders.buffers:
            raise JsonRpcInvalidParams(f"{path} is not open")
        return self._folders.buffers[path]

    def _text_changed(self, path: str | None = None) -> None:
        self._open_files.changed(path)
        self._workspace_pass.changed()

    # The project

    def initialized(self, _params: Json) -> None:
        ask_client_to_watch(self._client)
        if self._client.supports("workspace.didChangeConfiguration.dynamicRegistration"):
            self._client.register(types.WORKSPACE_DID_CHANGE_CONFIGURATION, {})
        self._configuration.reload(self._folders, self._project_changed)

    def did_change_configuration(self, params: Json) -> None:
        self._configuration.note(params.get("settings"))
        self._configuration.reload(self._folders, self._project_changed)

    def did_change_folders(self, params: Json) -> None:
        for folder in required(params, "event.removed", list):
            self._folders.remove(required(folder, "uri", str))
        for folder in required(params, "event.added", list):
            self._add_folder(required(folder, "uri", str))
        self._configuration.reload(self._folders, self._project_changed)
        self._project_changed()

    def did_change_watched_files(self, params: Json) -> None:
        uris = [required(change, "uri", str) for change in required(params, "changes", list)]
        self._disk_changed([self._folders.path(uri) for uri in uris])

    def _add_folder(self, uri: str) -> None:
        self._folders.add(uri, self._configuration.settings(uri, file_path(uri)))

    def _disk_changed(self, paths: list[str]) -> None:
        self._folders.changed_on_disk(paths)
        if all(path in self._folders.buffers and self._workspace_pass.knows(path) for path in paths):
            # Open files were saved, and their text has been seen already.
            self._text_changed()
        else:
            self._project_changed()

    def _project_changed(self) -> None:
        self._text_changed()
        if self._folders.buffers:
            self._client.refresh("inlayHint")
            self._client.refresh("semanticTokens")
            if self._client.supports("experimental.projectChanged"):
                self._client.notify(_PROJECT_CHANGED)


NOTIFICATIONS: Final[dict[str, Callable[[Session, Json], None]]] = {
    types.INITIALIZED: Session.initialized,
    types.TEXT_DOCUMENT_DID_OPEN: Session.did_open,
    types.TEXT_DOCUMENT_DID_CHANGE: Session.did_change,
    types.TEXT_DOCUMENT_DID_SAVE: Session.did_save,
    types.TEXT_DOCUMENT_DID_CLOSE: Session.did_close,
    types.WORKSPACE_DID_CHANGE_CONFIGURATION: Session.did_change_configuration,
    types.WORKSPACE_DID_CHANGE_WATCHED_FILES: Session.did_change_watched_files,
    types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: Session.did_change_folders,
}
# Requests that a background task answers later.
PULLS: Final[dict[str, Callable[[Session, Json, Reply], None]]] = {
    types.TEXT_DOCUMENT_DIAGNOSTIC: Session.pull_document,
    types.WORKSPACE_DIAGNOSTIC: Session.pull_workspace,
}


def _first_folders(params: Json) -> list[str]:
    """From the newest of the three fields that the client fills."""
    folders: list[object] = optional(params, "workspaceFolders", [])
    uris = [lookup(folder, "uri") for folder in folders]
    root_path = optional(params, "rootPath", "")
    uris = uris or [params.get("rootUri") or (uri_of(os.path.abspath(root_path)) if root_path else None)]
    return [uri for uri in uris if isinstance(uri, str)]


def _encode(text: str) -> bytes:
    try:
        return text.encode()
    except UnicodeEncodeError:
        # Half a surrogate pair becomes U+FFFD, which is as wide in UTF-16.
        return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace").encode()
