"""PlaceholderRead: a read of `_`."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered


def check(unit_index: UnitIndex, context: Context) -> None:
    for symbol, usage in metered(unit_index.usages.items()):
        if symbol.name == "_":
            for read in metered(usage.reads):
                context.report(read, "`_` is for values that are not wanted, but is read here", "give it a real name")
