"""Runs shares of the files in other processes. Whatever one fails to deliver is checked here instead."""

from __future__ import annotations

import gc
import multiprocessing
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Final, final

from luau_ls.stack import run_with_deep_stack
from luau_ls.workspace.batch.analysis import Analysis
from luau_ls.workspace.batch.cache_entry import CacheEntry, decode_entries, encode_entries
from luau_ls.workspace.batch.fingerprint import Inputs
from luau_ls.workspace.config.options import Options
from luau_ls.workspace.project import Project
from luau_ls.workspace.vfs.overlay import Files

FORK: Final = "fork"
SPAWN: Final = "spawn"
# A fork starts with everything imported and read, but only on Linux is it safe.
START_METHOD: Final = FORK if sys.platform == "linux" else SPAWN

_WAIT_SECONDS: Final = 0.05

# What a spawned process needs, since it inherits nothing: the root, the options, and whether to make full cache
# entries.
Recipe = tuple[str | None, Options, bool]


def run_shares(
    analysis: Analysis, shares: list[list[str]], imported: list[str], tick: Callable[[], None], method: str
) -> dict[str, CacheEntry]:
    if method == FORK:
        analysis.workspace.modules()
    workers = [_Worker(analysis, share, tick, method) for share in shares[1:]]

    def tick_for_all() -> None:
        tick()
        for worker in workers:
            worker.listen(0.0)

    entries = analysis.run(shares[0], imported, tick_for_all)
    while any(worker.is_running for worker in workers):
        for worker in workers:
            worker.listen(_WAIT_SECONDS)
    for worker in workers:
        for path, entry in (worker.entries or analysis.run(worker.share, [], tick)).items():
            if entry.diagnostics is not None or path not in entries:
                entries[path] = entry
    return entries


@final
class _Worker:
    def __init__(self, analysis: Analysis, share: list[str], tick: Callable[[], None], method: str) -> None:
        self.share = share
        self.entries: dict[str, CacheEntry] = {}
        self.is_running = False
        self._tick = tick
        workspace = analysis.workspace
        recipe = (workspace.root, workspace.options, analysis.inputs is not None)
        context: Any = multiprocessing.get_context(method)
        with suppress(OSError):
            self._pipe, far_end = context.Pipe(duplex=False)
            arguments = (analysis if method == FORK else None, recipe, share, self._pipe, far_end)
            context.Process(target=work, args=arguments, daemon=True).start()
            far_end.close()
            self.is_running = True

    def listen(self, seconds: float) -> None:
        """Reads the worker's messages. It sends None after each file, and then all its entries."""
        try:
            while self.is_running and self._pipe.poll(seconds):
                message = self._pipe.recv()
                if message is None:
                    self._tick()
                else:
                    self.entries = decode_entries(message)
                    self.is_running = False
        except (EOFError, OSError):
            self.is_running = False


def work(inherited: Analysis | None, recipe: Recipe, share: list[str], parents_end: Any, pipe: Any) -> None:
    def run() -> None:
        analysis = inherited
        if analysis is None:
            project = Project(recipe[0], recipe[1], Files())
            analysis = Analysis(project, Inputs(project) if recipe[2] else None)
        pipe.send(encode_entries(analysis.run(share, [], lambda: pipe.send(None))))
        # Freeing the modules would only keep the output open for longer.
        os._exit(0)

    gc.disable()
    # Close this copy of the parent's end, so that sending fails and this process ends once the parent has gone.
    parents_end.close()
    try:
        run_with_deep_stack(run)
    except (KeyboardInterrupt, OSError):
        os._exit(1)
