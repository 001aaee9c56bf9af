"""Keeps the diagnostics of open files current, whether the client pulls them or has them pushed."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass

from lsprotocol import types

from luau_ls.lsp.client import Client
from luau_ls.lsp.connection import Reply
from luau_ls.lsp.diagnostics.cache import Reports
from luau_ls.lsp.scheduler import NEVER, Scheduler, answer
from luau_ls.lsp.workspace_folders import Folders


@dataclass(frozen=True)
class _Pull:
    path: str
    previous_id: object
    reply: Reply


class OpenFiles:
    """A background task. A pull waits here and not among the requests, so that it never delays a completion.

    A pull names no position, so if an edit arrives first, the pull is answered for the newer text.
    """

    def __init__(self, client: Client, folders: Folders, reports: Reports, scheduler: Scheduler) -> None:
        self._client = client
        self._folders = folders
        self._reports = reports
        self._scheduler = scheduler
        self._pulls: deque[_Pull] = deque()
        # Files whose diagnostics may have changed, the most urgent first.
        self._stale: dict[str, None] = {}
        # The result that each open file's last pull gave.
        self._pulled: dict[str, str] = {}
        self._can_refresh = client.supports("workspace.diagnostics.refreshSupport")

    def changed(self, first: str | None = None) -> None:
        """Any file may depend on the change. One that does not is quick to check again."""
        if self._can_refresh or not self._client.pulls_diagnostics:
            paths = self._folders.buffers
            self._stale = dict.fromkeys([first, *paths] if first is not None and first in paths else paths)

    def closed(self, path: str) -> None:
        self._pulled.pop(path, None)
        self._reports.withdraw(path)

    def pull(self, path: str, previous_id: object, reply: Reply) -> None:
        self._pulls.append(_Pull(path, previous_id, reply))

    def due(self) -> float:
        if self._pulls:
            return 0.0
        if not self._stale:
            return NEVER
        # A client that pulls will ask for the edited file by itself.
        return self._scheduler.next_pause() if self._client.pulls_diagnostics else 0.0

    def step(self) -> None:
        if self._pulls:
            self._answer(self._pulls[0])
            self._pulls.popleft()
            return
        path = next(iter(self._stale))
        if not self._client.pulls_diagnostics:
            self._reports.push(path)
        elif path in self._pulled and self._reports.update(path).result_id != self._pulled[path]:
            self._client.request(types.WORKSPACE_DIAGNOSTIC_REFRESH)
            # A client may leave a hidden file for later, and need not be told twice.
            del self._pulled[path]
        del self._stale[path]

    def _answer(self, pull: _Pull) -> None:
        if pull.reply.cancelled():
            return
        report = self._reports.update(pull.path)
        answer(pull.reply, report.since(pull.previous_id))
        if pull.path in self._folders.buffers:
            self._pulled[pull.path] = report.result_id
        if self._client.pulls_diagnostics:
            self._stale.pop(pull.path, None)
