"""Gets the diagnostics of a selection, from the cache where it can."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Final, final

from luau_ls.diagnostics import Diagnostic
from luau_ls.workspace.batch.cache import Cache
from luau_ls.workspace.batch.cache_entry import CacheEntry
from luau_ls.workspace.batch.fingerprint import Inputs
from luau_ls.workspace.batch.partition import divide
from luau_ls.workspace.batch.selection import Selection
from luau_ls.workspace.diagnostics.internal_error import INTERNAL_ERROR_CODE
from luau_ls.workspace.diagnostics.severity import finish
from luau_ls.workspace.graph.algorithms import reachable

if TYPE_CHECKING:
    from luau_ls.workspace.batch.analysis import Analysis

# Each process holds its own copy of the shared modules, so memory sets a limit before the cores do.
_MOST_JOBS_UNASKED: Final = 8
# A change that is still spreading after this many rounds is taken to reach every importer.
_CAUTIOUS_ROUNDS: Final = 3


@final
class Run:
    def __init__(
        self, selection: Selection, uses_cache: bool, jobs: int | None, tick: Callable[[], None], start_method: str = ""
    ) -> None:
        """With `jobs` None, it uses as many processes as save time. `tick` is called after each file is checked."""
        self._selection = selection
        self._project = selection.project
        self._jobs = jobs
        self._tick = tick
        self._start_method = start_method
        self._inputs = Inputs(self._project)
        options = self._project.options
        self._cache = Cache(selection.root, options) if uses_cache and not options.syntax_only else None
        self._entries = self._cache.load() if self._cache is not None else {}
        self._reported = set(selection.sources)
        # The entries made in this run, and the older ones whose inputs were found to be unchanged.
        self._fresh: set[str] = set()
        self._unchanged: set[str] = set()
        self._analysis: Analysis | None = None
        # The files that had to be checked.
        self.checked: list[str] = []

    def diagnostics(self) -> dict[str, list[Diagnostic]]:
        """The diagnostics of each config and source in the selection."""
        rounds = 0
        while stale := self._stale(rounds >= _CAUTIOUS_ROUNDS):
            self._refresh(stale)
            rounds += 1
        project = self._project
        found = {path: self._entries[path].diagnostics or [] for path in self._selection.sources}
        for path in self._selection.configs:
            found[path] = finish(project.config_diagnostics(path), project.place(path), None)
        if self._cache is not None and self._fresh:
            self._cache.save(self._worth_keeping())
        return found

    def _stale(self, includes_importers: bool) -> list[str]:
        """The files that are known to need checking.

        Their importers are left for a later round, since a signature seldom changes.
        """
        entries = self._entries
        stale: set[str] = set()
        importers: dict[str, list[str]] = {}
        pending = list(self._reported)
        seen = set(pending)
        while pending:
            path = pending.pop()
            if not self._is_unchanged(path) or (path in self._reported and entries[path].diagnostics is None):
                stale.add(path)
            elif path not in self._fresh:
                for other in entries[path].imports:
                    importers.setdefault(other, []).append(path)
                    if other not in seen:
                        seen.add(other)
                        pending.append(other)
        for other in importers.keys() - stale:
            signature = entries[other].signature
            stale.update([path for path in importers[other] if entries[path].imports[other] != signature])
        return sorted(reachable(list(stale), importers) if includes_importers else stale)

    def _is_unchanged(self, path: str) -> bool:
        if path not in self._fresh and path not in self._unchanged:
            entry = self._entries.get(path)
            if entry is None or entry.inputs != self._inputs.of(path, entry.requests):
                return False
            self._unchanged.add(path)
        return True

    def _refresh(self, stale: list[str]) -> None:
        reported = [path for path in stale if path in self._reported]
        imported = [path for path in stale if path not in self._reported]
        self.checked += reported
        for path, entry in self._analyse(reported, imported).items():
            old = self._entries.get(path)
            is_same = old is not None and old.inputs == entry.inputs and old.imports == entry.imports
            if old is not None and entry.diagnostics is None and (is_same or path in self._fresh):
                entry.diagnostics = old.diagnostics
            self._entries[path] = entry
            self._fresh.add(path)

    def _analyse(self, reported: list[str], imported: list[str]) -> dict[str, CacheEntry]:
        from luau_ls.workspace.batch.analysis import Analysis

        if self._analysis is None:
            self._analysis = Analysis(self._project, self._inputs if self._cache is not None else None)
        most = self._jobs or min(_cores(), _MOST_JOBS_UNASKED)
        shares = divide(self._project, self._inputs.resolver, reported, most, self._jobs is not None)
        if len(shares) == 1:
            return self._analysis.run(reported, imported, self._tick)
        from luau_ls.workspace.batch.workers import START_METHOD, run_shares

        return run_shares(self._analysis, shares, imported, self._tick, self._start_method or START_METHOD)

    def _worth_keeping(self) -> dict[str, CacheEntry]:
        kept = {path: entry for path, entry in self._entries.items() if self._project.files.is_file(path)}
        for path, entry in kept.items():
            if not all(_lasts(diagnostic, path) for diagnostic in entry.diagnostics or []):
                entry.diagnostics = None
        return kept


def _lasts(diagnostic: Diagnostic, path: str) -> bool:
    """Whether a diagnostic can be cached.

    An internal error may not happen again, and a related location in another file can move without any change of
    signature.
    """
    return diagnostic.code != INTERNAL_ERROR_CODE and all(related.path == path for related in diagnostic.related)


def _cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity is not None else os.cpu_count() or 1
