"""Works through whole folders while the user pauses: config files, the features' indexes, and closed files."""

from __future__ import annotations

import logging
from collections.abc import Callable, Sequence
from typing import Final

from luau_ls.lsp.client import Client, Progress
from luau_ls.lsp.connection import Reply
from luau_ls.lsp.folders import Folder, Folders
from luau_ls.lsp.reports import Report, Reports
from luau_ls.lsp.scheduler import NEVER, Scheduler, answer
from luau_ls.lsp.values import Json, lookup, required
from luau_ls.workspace.workspace import Workspace

# A bar for fewer files than this would only flicker.
_FILES_WORTH_A_BAR: Final = 20
_NOTHING: Final = Report("none", [])

_logger: Final = logging.getLogger(__name__)


class Background:
    """A chore. Editors seldom send config files to a Luau server, so their problems are pushed to every client."""

    def __init__(
        self,
        client: Client,
        folders: Folders,
        reports: Reports,
        scheduler: Scheduler,
        indexers: Sequence[Callable[[Workspace, str], object]],
    ) -> None:
        self._client = client
        self._folders = folders
        self._reports = reports
        self._scheduler = scheduler
        self._indexers = indexers
        self._must_list = True
        self._configs: list[str] = []
        self._sources: dict[str, Folder] = {}
        # Edited files, and then their importers, whose own importers have yet to be found.
        self._edited: dict[str, None] = {}
        self._followed: set[str] = set()
        self._pending: dict[str, None] = {}
        self._done = 0
        self._progress: Progress | None = None
        self._pulls: list[tuple[dict[str, object], Reply]] = []
        # Closed files are checked only for a client that will show the result.
        self._is_wanted = not client.pulls_diagnostics

    def changed(self, path: str | None = None) -> None:
        """Notes a change to one file's text, or with no path a change that could affect anything."""
        if path is None:
            self._must_list = True
        else:
            self._edited[path] = None
            self._followed.clear()

    def knows(self, path: str) -> bool:
        """Whether a file was a source of some folder when they were last listed."""
        return path in self._sources

    def pull(self, previous: list[object], reply: Reply) -> None:
        held = {self._folders.path(required(item, "uri", str)): lookup(item, "value") for item in previous}
        self._pulls = [*(pull for pull in self._pulls if not pull[1].cancelled()), (held, reply)]
        if not self._is_wanted:
            self._is_wanted = self._must_list = True

    def due(self) -> float:
        if self._must_list or self._edited or self._pending:
            return self._scheduler.next_pause()
        return 0.0 if self._pulls else NEVER

    def step(self) -> None:
        if self._must_list:
            self._list_files()
        elif self._edited:
            self._follow(next(iter(self._edited)))
        elif self._pending:
            self._visit(next(iter(self._pending)))
        else:
            held, reply = self._pulls.pop(0)
            answer(reply, {"items": self._workspace_report(held)})
        self._show_progress()

    def _list_files(self) -> None:
        configs: list[str] = []
        sources: dict[str, Folder] = {}
        for folder in self._folders.all():
            if folder.root is not None or folder.is_in_use:
                configs += folder.workspace.config_files()
            if folder.root is not None:
                sources |= {path: folder for path in folder.workspace.source_files() if self._owns(folder, path)}
        kept = {*configs, *filter(lambda path: self._is_reported(sources[path]), sources), *self._folders.buffers}
        for path in {*self._configs, *self._sources} - kept:
            self._reports.withdraw(path)
        self._configs, self._sources = configs, sources
        self._pending = dict.fromkeys([*configs, *sources])
        self._edited.clear()
        self._must_list = False

    def _owns(self, folder: Folder, path: str) -> bool:
        return self._folders.owner(path) is folder

    def _is_reported(self, folder: Folder) -> bool:
        return self._is_wanted and folder.settings.workspace_diagnostics

    def _follow(self, path: str) -> None:
        module = None if path in self._configs else self._folders.owner(path).workspace.module(path)
        if module is None or module.document.is_definition:
            self._must_list = True
            return
        importers = [importer for folder in self._folders.rooted for importer in folder.workspace.importers(path)]
        if path in self._sources:
            self._pending[path] = None
        del self._edited[path]
        self._followed.add(path)
        self._edited.update((importer, None) for importer in importers if importer not in self._followed)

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
            self._index(folder.workspace, path)
        del self._pending[path]
        self._done += 1

    def _index(self, workspace: Workspace, path: str) -> None:
        for index in self._indexers:
            try:
                index(workspace, path)
            except Exception:
                _logger.exception("internal error while indexing %s", path)

    def _show_progress(self) -> None:
        if not self._pending:
            if self._progress is not None:
                self._progress.end()
            self._progress, self._done = None, 0
        elif self._progress is not None:
            self._progress.report(self._done, self._done + len(self._pending))
        elif len(self._pending) >= _FILES_WORTH_A_BAR and self._client.supports("window.workDoneProgress"):
            self._progress = Progress(self._client, "Checking Luau files")

    def _workspace_report(self, held: dict[str, object]) -> list[Json]:
        """Every file's report, and an empty one for each file that the client holds and that has left."""
        reports: dict[str, Report | None] = {
            path: _NOTHING for path in held if held[path] != _NOTHING.result_id and path not in self._folders.buffers
        }
        for path, folder in self._sources.items():
            if self._is_reported(folder):
                reports[path] = self._reports.latest(path)
        items: list[Json] = []
        for path, report in reports.items():
            if report is not None:
                buffer = self._folders.buffers.get(path)
                version = None if buffer is None else buffer.version
                items.append({"uri": self._folders.uri(path), "version": version, **report.since(held.get(path))})
        return items
