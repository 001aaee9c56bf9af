"""The rules of syntax."""

from __future__ import annotations

from typing import Final

from luau_ls.diagnostics import ERROR
from luau_ls.rules.rule import Rule

RULES: Final[tuple[Rule, ...]] = (
    Rule(
        "syntax-error",
        "SyntaxError",
        ERROR,
        "The text is not valid Luau, so the file would not load. The message says what was expected there. "
        "The rest of the file is still checked.",
        "local point = { x = 1 y = 2 }\n",
    ),
    Rule(
        "foreign-operator",
        "SyntaxError",
        ERROR,
        "The operator is another language's. Luau writes `~=`, `and`, `or` and `not` for `!=`, `&&`, `||` and `!`. "
        "It has no `?.`, `++`, `=>` or `a ? b : c`, and the help says what to write for each.",
        "local name = player?.name\n",
    ),
    Rule(
        "preview-syntax",
        "SyntaxError",
        ERROR,
        "Integer literals, classes and exported values are previews that Luau 0.735 keeps behind flags. "
        "luau-ls does not support them.",
        "export local limit = 10\n",
    ),
    Rule(
        "syntax-limit",
        "SyntaxError",
        ERROR,
        "The file nests more than 1,000 levels deep, and is not checked. "
        "Luau itself refuses such nesting. Long tables and long chains of `elseif` do not count as nesting.",
        "local deep =\n" + ("    " + "(" * 101 + "\n") * 10,
    ),
)
