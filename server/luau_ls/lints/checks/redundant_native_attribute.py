"""RedundantNativeAttribute: `@native` in a `--!native` file. In other files the lint is off."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.layout import removal, text_of
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered


def check(survey: UnitIndex, context: Context) -> None:
    for function in metered(survey.functions):
        for attribute in function.attributes:
            if attribute.name == "native":
                finding = context.report(attribute, "`@native` adds nothing in a `--!native` file", "remove it")
                if text_of(attribute) == b"@native":
                    finding.offer("Remove `@native`", [removal(attribute)])
