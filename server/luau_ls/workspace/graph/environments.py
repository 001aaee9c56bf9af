"""Makes environments. This is the one place that gives the checker its extensions."""

from __future__ import annotations

from luau_ls.checker.globals.environment import DefinitionFile, Environment
from luau_ls.platforms.roblox.extension import Roblox
from luau_ls.portability.extension import RuntimeSets
from luau_ls.runtimes.catalog import Runtime


def bundled_environment() -> Environment:
    """Holds the bundled definition files. The environments of one workspace share it, so each file is read once."""
    return Environment([], {}, None, Roblox(), RuntimeSets())


def new_environment(files: list[DefinitionFile], runtimes: dict[str, Runtime], bundled: Environment) -> Environment:
    return Environment(files, runtimes, bundled, Roblox(), RuntimeSets())
