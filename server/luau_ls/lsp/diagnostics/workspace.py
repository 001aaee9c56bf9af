"""Works through whole folders while the user pauses: config files, the features' indexes, and closed files."""

from __future__ import annotations

import logging
import time
from collections import deque
from collections.abc import Callable, Sequence
from typing import Final

from luau_ls.lsp.client import Client
from luau_ls.lsp.connection import Reply
from luau_ls.lsp.diagnostics.cache import Report, Reports
from luau_ls.lsp.json_values import Json, lookup, required
from luau_ls.lsp.progress import Progress
from luau_ls.lsp.scheduler import NEVER, Scheduler, answer
from luau_ls.lsp.workspace_folders import Folder, Folders
from luau_ls.metered import metered

# A bar for less work than this would only flicker.
_NEW_FILES_WORTH_A_BAR: Final = 20
_SECONDS_WORTH_A_BAR: Final = 1.0
_MOST_ATTEMPTS_TO_INDEX: Final = 3
_NOTHING: Final = Report("none", [])

_logger: Final = logging.getLogger(__name__)


class WorkspacePass:
    """A background task that visits every file.

    Editors seldom send config files to a Luau server, so their diagnostics are pushed to every client.
    """

    def __init__(
        self,
        client: Client,
        folders: Folders,
        reports: Reports,
        scheduler: Scheduler,
        indexers: Sequence[Callable[[Folder, str], object]],
    ) -> None:
        self._client = client
        self._folders = folders
        self._reports = reports
        self._scheduler = scheduler
        self._indexers = indexers
        self._must_list = True
        self._configs: list[str] = []
        self._sources: dict[str, Folder] = {}
        self._pending: deque[str] = deque()
        # When the pass that has yet to end was called for.
        self._waiting_since = time.monotonic()
        # For the file at hand.
        self._index_attempts: dict[str, int] = {}
        self._bar_due = NEVER
        self._progress: Progress | None = None
        self._pulls: list[tuple[dict[str, object], Reply]] = []
        # Closed files are checked only for a client that will show the result.
        self._is_wanted = not client.pulls_diagnostics

    def changed(self) -> None:
        """Starts the pass again. The workspace knows which files a change left alone, and they cost next to nothing."""
        if not self._must_list and not self._pending:
            self._waiting_since = time.monotonic()
        self._must_list = True

    def knows(self, path: str) -> bool:
        """Whether a file was a source of some folder when they were last listed."""
        return path in self._sources

    def pull(self, previous: list[object], reply: Reply) -> None:
        held = {self._folders.path(required(item, "uri", str)): lookup(item, "value") for item in previous}
        self._pulls = [*(pull for pull in self._pulls if not pull[1].cancelled()), (held, reply)]
        if not self._is_wanted:
            self._is_wanted = True
            self.changed()

    def due(self) -> float:
        if self._must_list or self._pending:
            return self._scheduler.next_turn(self._waiting_since)
        return 0.0 if self._pulls else NEVER

    def step(self) -> None:
        if self._must_list:
            self._list_files()
        elif self._pending:
            self._visit(self._pending[0])
            self._pending.popleft()
        else:
            held, reply = self._pulls.pop(0)
            answer(reply, {"items": self._workspace_report(held)})
        self._show_progress()

    def _list_files(self) -> None:
        configs: list[str] = []
        sources: dict[str, Folder] = {}
        for folder in self._folders.active():
            configs += folder.workspace.config_files()
            if folder.root is not None:
                paths = folder.workspace.source_files()
                sources |= {path: folder for path in metered(paths) if self._owns(folder, path)}
        reported = [path for path, folder in sources.items() if self._is_reported(folder)]
        for path in {*self._configs, *self._sources}.difference(configs, reported, self._folders.buffers):
            self._reports.withdraw(path)
        is_long = len(sources.keys() - self._sources.keys()) >= _NEW_FILES_WORTH_A_BAR
        self._bar_due = time.monotonic() + (0.0 if is_long else _SECONDS_WORTH_A_BAR)
        self._configs, self._sources = configs, sources
        stopped_at = self._pending[0] if self._pending else ""
        self._pending = deque([*configs, *sources])
        if stopped_at in sources:
            # Continue where the last pass stopped. Otherwise steady typing would restart it before it got far.
            self._pending.rotate(-self._pending.index(stopped_at))
        self._must_list = False

    def _owns(self, folder: Folder, path: str) -> bool:
        return self._folders.owner(path) is folder

    def _is_reported(self, folder: Folder) -> bool:
        return self._is_wanted and folder.settings.workspace_diagnostics

    def _visit(self, path: str) -> None:
        folder = self._sources.get(path)
        is_open = path in self._folders.buffers
        if folder is None:
            if not is_open:
                self._reports.push(path)
        else:
            if self._is_reported(folder):
                if self._client.pulls_diagnostics or is_open:
                    self._reports.update(path)
                else:
                    self._reports.push(path)
            self._index(folder, path)

    def _index(self, folder: Folder, path: str) -> None:
        """An index only saves a request some time, so one that keeps being cancelled is left for the next pass."""
        attempts = self._index_attempts.get(path, 0)
        self._index_attempts = {path: attempts + 1}
        for index in self._indexers if attempts < _MOST_ATTEMPTS_TO_INDEX else ():
            try:
                index(folder, path)
            except Exception:
                _logger.exception("internal error while indexing %s", path)
        self._index_attempts = {}

    def _show_progress(self) -> None:
        if not self._pending:
            if self._progress is not None:
                self._progress.end()
            self._progress = None
        elif self._progress is not None:
            total = len(self._configs) + len(self._sources)
            self._progress.report(total - len(self._pending), total)
        elif time.monotonic() >= self._bar_due and self._client.supports("window.workDoneProgress"):
            self._progress = Progress(self._client, "Checking Luau files")

    def _workspace_report(self, held: dict[str, object]) -> list[Json]:
        """Every file's report, and an empty one for each file that the client holds and that has left."""
        reports: dict[str, Report | None] = {
            path: _NOTHING for path in held if held[path] != _NOTHING.result_id and path not in self._folders.buffers
        }
        for path, folder in self._sources.items():
            if self._is_reported(folder):
                reports[path] = self._reports.latest(path)
        return [
            {**self._folders.versioned(path), **report.since(held.get(path))}
            for path, report in metered(reports.items())
            if report is not None
        ]
