"""Lets the extensions get at a module's definition files."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    from luau_ls.checker.context import ModuleState
    from luau_ls.checker.globals.environment import Environment


def environment_of(module: ModuleState) -> Environment:
    scope: object = module.environment
    return cast("Environment", scope)
