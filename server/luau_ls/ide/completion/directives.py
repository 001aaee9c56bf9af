"""Completes directive comments, such as `--!strict` and `-- luau-ls: ignore[...]`."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList
from luau_ls.ide.semantics.runtimes import known_runtime_names
from luau_ls.lints.checks.comment_directive import DIRECTIVES
from luau_ls.rules.catalog import codes_and_kinds, lint_names

_PLACES: Final = re.compile(
    rb"(?:(?P<directive>--!)|(?P<lint>--!nolint[ \t]+)|(?P<level>--!optimize[ \t]+)"
    rb"|--+[ \t]*luau-ls:[ \t]*"
    rb"(?:(?P<rule>ignore[ \t]*\[(?:[^\]]*[, ])?)|(?P<runtime>runtime[ \t](?:.*[, ])?)|(?P<verb>)))"
    rb"(?P<typed>[\w-]*)"
)


def offer_in_comment(completions: CompletionList) -> None:
    cursor = completions.cursor
    place = _PLACES.fullmatch(cursor.data, completions.context.comment_start, cursor.offset)
    if place is None:
        return
    if place["directive"] is not None:
        words = list(DIRECTIVES)
    elif place["lint"] is not None:
        words = lint_names()
    elif place["level"] is not None:
        words = ["0", "1", "2"]
    elif place["rule"] is not None:
        words = codes_and_kinds()
    elif place["runtime"] is not None:
        words = known_runtime_names(cursor.module)
    else:
        words = ["ignore", "runtime"]
    for word in words:
        completions.add(word, items.KEYWORD, items.NEAR).span = place.start("typed"), cursor.offset
