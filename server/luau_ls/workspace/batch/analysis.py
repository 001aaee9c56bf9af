"""Checks files in this process, and writes down what each result depended on."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import final

from luau_ls.diagnostics import Diagnostic
from luau_ls.workspace.batch.cache_entry import CacheEntry
from luau_ls.workspace.batch.fingerprint import Inputs, digest_of
from luau_ls.workspace.diagnostics.internal_error import internal_error
from luau_ls.workspace.project import Project
from luau_ls.workspace.workspace import Workspace


@final
class Analysis:
    def __init__(self, project: Project, inputs: Inputs | None) -> None:
        """With no `inputs`, nothing will be cached, so entries hold only diagnostics."""
        self.workspace = Workspace(project.root, project.options, project)
        self.inputs = inputs
        self._signatures: dict[str, str] = {}
        self._digests: dict[str, str] = {}
        self._recorded: set[str] = set()

    def run(self, reported: list[str], imported: list[str], tick: Callable[[], None]) -> dict[str, CacheEntry]:
        """Checks the `reported` files, and infers only the types of the `imported` ones.

        It returns an entry for every module that had to be read.
        """
        found: dict[str, list[Diagnostic]] = {}
        for path in reported:
            found[path] = self.workspace.diagnostics(path)
            if not self.workspace.options.syntax_only:
                self.workspace.modules().retire(path)
            tick()
        if self.inputs is None:
            return {path: CacheEntry("", [], {}, "", diagnostics) for path, diagnostics in found.items()}
        modules = self.workspace.modules()
        entries: dict[str, CacheEntry] = {}
        for path in [*imported, *found, *[path for path in modules.nodes if path not in self._recorded]]:
            try:
                entries[path] = self._entry(path, found.get(path))
            except Exception as error:  # noqa: BLE001
                internal_error("caching", path, error)
                entries[path] = CacheEntry("", [], {}, os.urandom(8).hex(), found.get(path))
        self._recorded.update(entries)
        return entries

    def _entry(self, path: str, diagnostics: list[Diagnostic] | None) -> CacheEntry:
        modules = self.workspace.modules()
        node = modules.current(path)
        imports = {each: self._signature(each) for each in [*node.imports, *modules.definition_imports(path)]}
        return CacheEntry(self._inputs(path), node.requests(), imports, self._signature(path), diagnostics)

    def _inputs(self, path: str) -> str:
        if path not in self._digests and self.inputs is not None:
            self._digests[path] = self.inputs.of(path, self.workspace.modules().linked(path).requests())
        return self._digests[path]

    def _signature(self, path: str) -> str:
        if path not in self._signatures:
            node = self.workspace.modules().published(path)
            # Whether a require is on a cycle depends on every module of that cycle.
            cycle = [self._inputs(member) for member in node.cycle]
            self._signatures[path] = digest_of((node.interface and node.interface.fingerprint(), cycle))
        return self._signatures[path]
