"""`luau-ls explain`, and the page of rules in the manual, which has the same source."""

from __future__ import annotations

import sys
import textwrap
from typing import Final

from luau_ls.cli.arguments import new_parser
from luau_ls.cli.terminal import UsageError
from luau_ls.rules.catalog import KINDS, TYPE_ERROR, all_rules, codes_and_kinds, is_lint
from luau_ls.rules.lints import DEFAULT_ENABLED
from luau_ls.rules.rule import Rule
from luau_ls.spelling import did_you_mean

_TERMINAL_COLUMNS: Final = 80
_PAGE_COLUMNS: Final = 120
_LINTS: Final = "Lints"
_PAGE_HEAD: Final = """\
# Rules

Each diagnostic has a code, which names one rule, and a kind, which names a group. Either works in an
[ignore comment](configuration.md#comments) and under [`[severity]`](configuration.md#luau-lstoml).
`luau-ls explain CODE` prints one entry of this page, and `luau-ls explain --markdown` writes the whole of it.
"""
# Without this, a reader who pastes an example into a new file sees nothing.
_MODE_NOTE: Final = "Most type errors are reported only in strict mode, which `--!strict` on a file's first line sets."


def main(arguments: list[str]) -> int:
    parser = new_parser("explain", "Says what a rule finds, and why.")
    parser.add_argument("code", nargs="?", metavar="CODE", help="a rule's code, or a kind to list (default: list all)")
    parser.add_argument("--markdown", action="store_true", help="write every rule as one Markdown page")
    given = parser.parse_args(arguments)
    if given.markdown:
        sys.stdout.write(rules_page())
        return 0
    query = (given.code or "").lower()
    named = [rule for rule in all_rules() if rule.code.lower() == query]
    listed = [rule for rule in all_rules() if query in ("", _group(rule).lower())]
    if not named and not listed:
        help = did_you_mean(given.code, codes_and_kinds()) or "`luau-ls explain` lists them"
        raise UsageError(f"there is no rule `{given.code}`; {help}")
    sys.stdout.write(_entry(named[0]) if named else _listing(listed))
    return 0


def rules_page() -> str:
    parts = [_PAGE_HEAD]
    for group in (*KINDS, _LINTS):
        parts.append(f"## {group}\n")
        if group == TYPE_ERROR:
            parts.append(f"{_MODE_NOTE}\n")
        for rule in all_rules():
            if _group(rule) == group:
                reason = _wrapped(f"Default: {_default(rule)}. {rule.reason}", _PAGE_COLUMNS)
                parts.append(f"### {rule.code}\n\n{reason}\n\n```{rule.language}\n{rule.example.rstrip()}\n```\n")
    return "\n".join(parts)


def _entry(rule: Rule) -> str:
    kind = "a lint" if is_lint(rule) else rule.kind
    example = textwrap.indent(rule.example.rstrip(), "    ")
    reason = _wrapped(rule.reason, _TERMINAL_COLUMNS)
    note = f"\n{_wrapped(_MODE_NOTE, _TERMINAL_COLUMNS)}\n" if rule.kind == TYPE_ERROR else ""
    return f"{rule.code} ({kind}, {_default(rule)})\n\n{reason}\n\nExample:\n\n{example}\n{note}"


def _listing(rules: list[Rule]) -> str:
    width = max([len(rule.code) for rule in rules])
    groups = [
        group
        + "\n"
        + "".join([f"  {rule.code.ljust(width)}  {_default(rule)}\n" for rule in rules if _group(rule) == group])
        for group in (*KINDS, _LINTS)
        if any(_group(rule) == group for rule in rules)
    ]
    return "\n".join(groups)


def _group(rule: Rule) -> str:
    return _LINTS if is_lint(rule) else rule.kind


def _default(rule: Rule) -> str:
    return "off" if is_lint(rule) and rule.code not in DEFAULT_ENABLED else rule.severity


def _wrapped(text: str, columns: int) -> str:
    return "\n".join(
        [textwrap.fill(line, columns, break_long_words=False, break_on_hyphens=False) for line in text.split("\n")]
    )
