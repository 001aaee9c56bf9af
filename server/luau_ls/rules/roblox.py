"""The rules that need Roblox's definitions."""

from __future__ import annotations

from typing import Final

from luau_ls.diagnostics import ERROR
from luau_ls.rules.rule import Rule

RULES: Final[tuple[Rule, ...]] = (
    Rule(
        "unknown-class",
        "TypeError",
        ERROR,
        "The name given to `Instance.new`, `GetService`, `IsA` or a search by class is not one that Roblox's "
        "definitions allow there. It is misspelled, or newer than the definitions.",
        'local part = Instance.new("Prat")',
    ),
)
