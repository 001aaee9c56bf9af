"""Makes environments. This is the one place that gives the checker its extensions."""

from __future__ import annotations

from functools import cache

from luau_ls.checker.globals.environment import DefinitionFile, Environment
from luau_ls.platforms.roblox.extension import Roblox
from luau_ls.portability.extension import RuntimeSets
from luau_ls.runtimes.catalog import Runtime


def new_environment(files: list[DefinitionFile], runtimes: dict[str, Runtime]) -> Environment:
    return Environment(files, runtimes, _base_environment(), Roblox(), RuntimeSets())


@cache
def _base_environment() -> Environment:
    """Holds the bundled definition files, which are the same for every project and are read once in a process."""
    return Environment([], {}, None, Roblox(), RuntimeSets())
