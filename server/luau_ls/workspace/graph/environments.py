"""Makes environments. This is the one place that gives the checker its extensions."""

from __future__ import annotations

from functools import cache

from luau_ls.checker.globals.environment import DefinitionFile, Environment
from luau_ls.platforms.roblox.extension import Roblox
from luau_ls.portability.extension import RuntimeSets
from luau_ls.runtimes.catalog import Runtime
from luau_ls.types.members import STRING_METHODS
from luau_ls.types.terms import ANY


def new_environment(files: list[DefinitionFile], runtimes: dict[str, Runtime]) -> Environment:
    return Environment(files, runtimes, _base_environment(), Roblox(), RuntimeSets())


@cache
def _base_environment() -> Environment:
    """Holds the bundled definition files, which are the same for every project and are read once in a process."""
    base = Environment([], {}, None, Roblox(), RuntimeSets())
    STRING_METHODS.library = base.standard.global_named("string") or ANY
    return base
