"""Divides files among processes. Types cannot cross between them, so each reads its own files' imports again."""

from __future__ import annotations

from typing import Final, final

from luau_ls.graphs import components
from luau_ls.workspace.project import Project
from luau_ls.workspace.resolver.resolve import Resolver, paths_in, written_requests

# Costs are in bytes of source. Reading a module for its types costs about this fraction of a full check.
_READING: Final = 0.6
# What any file costs besides its bytes.
_FILE_COST: Final = 500
# The least work for which it is worth starting a process.
_PROCESS_COST: Final = 40_000
# More processes are used only if they cut the time to this fraction or less.
_WORTHWHILE: Final = 0.9
_SEARCH_STEPS: Final = 8


def divide(project: Project, resolver: Resolver, paths: list[str], most: int, must: bool) -> list[list[str]]:
    """Divides the files into at most `most` shares.

    Unless the user asked for that number (`must`), it makes only as many as should save time.
    """
    size = sum([len(project.files.read(path).data) + _FILE_COST for path in paths])
    most = min(most, len(paths), most if must else size // _PROCESS_COST)
    if most < 2:
        return [paths]
    plan = _Plan(project, resolver, paths)
    if must:
        return plan.best(most)[0]
    shares, cost = plan.fill(float("inf"))
    for count in sorted({2, (most + 2) // 2, most}):
        more, more_cost = plan.best(count)
        if more_cost <= cost * _WORTHWHILE:
            shares, cost = more, more_cost
    return shares


@final
class _Plan:
    """Works from a guess at the graph, made without parsing. A wrong guess costs only time."""

    def __init__(self, project: Project, resolver: Resolver, paths: list[str]) -> None:
        self._project = project
        self._resolver = resolver
        self._sizes: dict[str, int] = {}
        self._imports = {"": paths[::-1]}
        wanted = set(paths)
        # Depth first, so that a run of files shares most of its imports.
        self._order = [
            path for members in components("", self._guess_imports) for path in sorted(members) if path in wanted
        ]

    def _guess_imports(self, path: str) -> list[str]:
        if path not in self._imports:
            data = self._project.files.read(path).data
            self._sizes[path] = len(data) + _FILE_COST
            self._imports[path] = paths_in(self._resolver.resolve_all(path, written_requests(data)))
        return self._imports[path]

    def best(self, count: int) -> tuple[list[list[str]], float]:
        """Divides the ordered files into `count` shares so that the largest cost is least.

        Returns the shares and that cost.
        """
        best = self.fill(float("inf"))
        low, high = best[1] / count, best[1]
        for _ in range(_SEARCH_STEPS):
            middle = (low + high) / 2
            attempt = self.fill(middle)
            if len(attempt[0]) > count:
                low = middle
            else:
                high = middle
                best = attempt if attempt[1] < best[1] else best
        return best

    def fill(self, limit: float) -> tuple[list[list[str]], float]:
        shares: list[list[str]] = [[]]
        loaded: set[str] = set()
        cost = dearest = 0.0
        for path in self._order:
            more = self._cost(path, loaded)
            if cost + more > limit and shares[-1]:
                shares.append([])
                loaded, cost = set(), 0.0
                more = self._cost(path, loaded)
            shares[-1].append(path)
            cost += more
            dearest = max(dearest, cost)
        return shares, dearest

    def _cost(self, path: str, loaded: set[str]) -> float:
        cost = self._sizes[path] * (1 - _READING)
        pending = [path]
        while pending:
            path = pending.pop()
            if path not in loaded:
                loaded.add(path)
                cost += self._sizes[path] * _READING
                pending += self._imports[path]
        return cost
