"""Every rule, by its code. The one source for severities, `luau-ls explain` and docs/rules.md."""

from __future__ import annotations

from typing import Final

from luau_ls.rules import config, lints, portability, roblox, syntax, typing
from luau_ls.rules.rule import Rule

SYNTAX_ERROR: Final = "SyntaxError"
TYPE_ERROR: Final = "TypeError"
PORTABILITY: Final = "Portability"
CONFIG_ERROR: Final = "ConfigError"
INTERNAL_ERROR: Final = "InternalError"
# Besides these, each lint is a kind of its own, named after it.
KINDS: Final = (SYNTAX_ERROR, TYPE_ERROR, PORTABILITY, CONFIG_ERROR, INTERNAL_ERROR)

_RULES: Final = (*syntax.RULES, *typing.RULES, *roblox.RULES, *portability.RULES, *config.RULES, *lints.RULES)
_BY_CODE: Final = {each.code: each for each in _RULES}


def rule(code: str) -> Rule:
    return _BY_CODE[code]


def all_rules() -> tuple[Rule, ...]:
    return _RULES


def is_lint(rule: Rule) -> bool:
    return rule.kind not in KINDS


def lint_names() -> list[str]:
    return [each.code for each in _RULES if is_lint(each)]


def codes_and_kinds() -> list[str]:
    """The names by which users pick rules."""
    return [*KINDS, *_BY_CODE]
