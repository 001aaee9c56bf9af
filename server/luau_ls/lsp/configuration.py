"""Gathers each folder's settings from the three ways in which a client can give them."""

from __future__ import annotations

import os
from collections.abc import Callable
from concurrent import futures
from typing import Final

from lsprotocol import types

from luau_ls.lsp.client import Client
from luau_ls.lsp.connection import Reply
from luau_ls.lsp.json_values import Json, merged
from luau_ls.lsp.scheduler import Job, Scheduler
from luau_ls.lsp.settings import SECTION, Settings, missing_files, read_settings, section_of
from luau_ls.lsp.workspace_folders import Folders
from luau_ls.workspace.config.options import Options

# Analysis waits this long for the client's settings, so as not to begin with the wrong definitions.
_ANSWER_SECONDS: Final = 1.0


class Configuration:
    """An answer to `workspace/configuration` overrides a notification, which overrides `initializationOptions`."""

    def __init__(self, client: Client, scheduler: Scheduler, command_line: Options, initial: object) -> None:
        self._client = client
        self._scheduler = scheduler
        self._command_line = command_line
        self._initial = section_of(initial)
        self._notified: Json = {}
        # By the folder's URI.
        self._answered: dict[str | None, Json] = {}
        self._latest: Reply | None = None
        self._warnings: set[str] = set()

    def settings(self, uri: str | None, root: str | None) -> Settings:
        return read_settings(self._section(uri), root or os.getcwd(), self._command_line)

    def _section(self, uri: str | None) -> Json:
        return merged(merged(self._initial, self._notified), self._answered.get(uri, {}))

    def note(self, notified: object) -> None:
        self._notified = section_of(notified)

    def reload(self, folders: Folders, then: Callable[[], None]) -> None:
        """Gives each folder its settings. `then` is called if that changed any, perhaps later for a slow client."""
        if self._client.supports("workspace.configuration"):
            uris = [folder.uri for folder in folders.all()]
            items = [{"section": SECTION, "scopeUri": uri} if uri else {"section": SECTION} for uri in uris]
            reply = self._latest = self._client.request(types.WORKSPACE_CONFIGURATION, {"items": items})

            def take() -> None:
                self._record(uris, reply)
                self._apply(folders, then)

            if futures.wait([reply], _ANSWER_SECONDS).done:
                self._record(uris, reply)
            else:
                reply.add_done_callback(lambda _: self._scheduler.submit(Job(types.WORKSPACE_CONFIGURATION, take)))
        self._apply(folders, then)

    def _record(self, uris: list[str | None], reply: Reply) -> None:
        if reply is not self._latest or reply.cancelled() or reply.exception() is not None:
            return
        if isinstance(sections := reply.result(), list):
            self._answered = dict(zip(uris, map(section_of, sections), strict=False))

    def _apply(self, folders: Folders, then: Callable[[], None]) -> None:
        before = [folder.settings for folder in folders.all()]
        for folder in folders.all():
            folder.configure(self.settings(folder.uri, folder.root))
        after = [folder.settings for folder in folders.all()]
        warnings = {warning for settings in after for warning in settings.warnings}
        # The folder for lone files has no root to resolve relative paths from, so it is checked only if it is alone.
        for folder in folders.rooted or folders.all():
            warnings.update(missing_files(self._section(folder.uri), folder.root or os.getcwd()))
        for warning in sorted(warnings - self._warnings):
            self._client.warn(warning)
        self._warnings = warnings
        if after != before:
            then()
