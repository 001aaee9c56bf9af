"""PlaceholderRead: a read of `_`."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.survey import Survey


def check(survey: Survey, context: Context) -> None:
    for symbol, usage in survey.usages.items():
        if symbol.name == "_":
            for read in usage.reads:
                context.report(read, "`_` is for values that are not wanted, but is read here", "give it a real name")
