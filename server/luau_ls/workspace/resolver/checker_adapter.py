"""Answers the checker's questions about one file's surroundings, from what was settled before its check began."""

from __future__ import annotations

from typing import TYPE_CHECKING, final

from luau_ls.checker.resolver import Import
from luau_ls.platforms.roblox.instances import InstanceNode, InstanceResolver
from luau_ls.runtimes.sets import ALL, bit, set_of
from luau_ls.runtimes.targets import NO_TARGETS, Targets
from luau_ls.workspace.resolver.resolve import MISSING_TYPES, STEP, Resolution, ResolvedModule, not_a_module
from luau_ls.workspace.rojo.sourcemap import MODULE_CLASS, Sourcemap

if TYPE_CHECKING:
    from luau_ls.checker.interface import ModuleInterface


@final
class WorkspaceResolver(InstanceResolver):
    """It never starts another module's check, so a long chain of requires cannot overflow the stack."""

    def __init__(self, path: str, sourcemap: Sourcemap | None = None, targets: Targets = NO_TARGETS) -> None:
        super().__init__()
        self.path = path
        self.sourcemap = sourcemap
        self.targets = targets
        self.links: dict[str, Resolution] = {}
        self.interfaces: dict[str, ModuleInterface] = {}

    def require(self, path: str, runtimes: int) -> Import:
        candidates = self.links.get(path)
        if not candidates:
            return Import(None)
        where = set_of([candidate.runtime for candidate in candidates]) if candidates[0].runtime else ALL
        likely = likely_candidates(candidates, runtimes, self.targets)
        typed = {candidate.path for candidate in likely if candidate.path}
        # If two runtimes may be running, the types of neither one are right. But detected targets are only a guess, so
        # with those, a single candidate that has types is used.
        if len(likely) > 1 and typed and (len(typed) > 1 or self.targets.closed):
            return Import(None, runtimes=where)
        candidate = next((each for each in likely if each.path), likely[0])
        # Installing the types of a module that cannot be there would not help.
        if candidate.code == MISSING_TYPES and not bit(candidate.runtime) & runtimes:
            return Import(None, runtimes=where)
        return Import(
            self.interfaces.get(candidate.path),
            candidate.code,
            candidate.message,
            candidate.help,
            where,
            candidate.suggestion,
        )

    def require_instance(self, instance: InstanceNode) -> Import:
        if instance.class_name == MODULE_CLASS:
            return self.require(STEP + instance.path, ALL)
        candidate = not_a_module(instance)
        return Import(None, candidate.code, candidate.message)

    def script(self) -> InstanceNode | None:
        return self.sourcemap.script(self.path) if self.sourcemap is not None else None

    def game(self) -> InstanceNode | None:
        return self.sourcemap.game if self.sourcemap is not None else None


def likely_candidates(candidates: Resolution, runtimes: int, targets: Targets) -> list[ResolvedModule]:
    """The candidates whose runtimes may be running. If some of those are for targets, only they are kept."""
    if len(candidates) == 1:
        return list(candidates)
    possible = [candidate for candidate in candidates if bit(candidate.runtime) & runtimes] or list(candidates)
    return [candidate for candidate in possible if candidate.runtime in targets.names] or possible
