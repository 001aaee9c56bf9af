"""RedundantNativeAttribute: `@native` in a `--!native` file. In other files the lint is off."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.layout import removal, text_of
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered


def check(unit_index: UnitIndex, context: Context) -> None:
    for function in metered(unit_index.functions):
        for attribute in function.attributes:
            if attribute.name == "native":
                diagnostic = context.report(attribute, "`@native` adds nothing in a `--!native` file", "remove it")
                if text_of(attribute) == b"@native":
                    diagnostic.add_fix("Remove `@native`", [removal(attribute)])
