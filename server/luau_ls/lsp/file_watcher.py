"""Notices changes on disk: at once through the client's watcher, and soon after by polling."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Final

from lsprotocol import types

from luau_ls.lsp.client import Client
from luau_ls.lsp.scheduler import Scheduler
from luau_ls.lsp.workspace_folders import Folders

_PATTERNS: Final = ("**/*.{luau,lua,json,jsonc,toml,yaml,yml}", "**/.luaurc", "**/.config.luau", "**/.gitignore")
_SECONDS_BETWEEN_LOOKS: Final = 2.0
# In a huge project, polling takes no more than this share of one core.
_SHARE_OF_TIME: Final = 0.01


def ask_client_to_watch(client: Client) -> None:
    if client.supports("workspace.didChangeWatchedFiles.dynamicRegistration"):
        watchers = [{"globPattern": pattern} for pattern in _PATTERNS]
        client.register(types.WORKSPACE_DID_CHANGE_WATCHED_FILES, {"watchers": watchers})


class DiskWatch:
    """A background task that polls the disk.

    It runs for every client, since even those with a watcher miss moved folders and files outside the workspace.
    """

    def __init__(self, folders: Folders, scheduler: Scheduler, on_change: Callable[[list[str]], None]) -> None:
        self._folders = folders
        self._scheduler = scheduler
        self._on_change = on_change
        self._next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS

    def due(self) -> float:
        return max(self._next_look, self._scheduler.next_pause())

    def step(self) -> None:
        began = time.thread_time()
        folders = [folder for folder in self._folders.all() if folder.is_in_use]
        paths = {path for folder in folders for path in folder.workspace.outdated_paths()}
        self._next_look = time.monotonic() + max(_SECONDS_BETWEEN_LOOKS, (time.thread_time() - began) / _SHARE_OF_TIME)
        if paths:
            self._on_change(sorted(paths))
