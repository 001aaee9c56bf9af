"""Gives diagnostics their final severity and order."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from luau_ls.diagnostics import ERROR, WARNING, Diagnostic
from luau_ls.meter import current_meter
from luau_ls.metered import metered
from luau_ls.rules.catalog import TYPE_ERROR, is_lint, rule
from luau_ls.rules.rule import Rule
from luau_ls.workspace.config.luau_ls_toml import OFF
from luau_ls.workspace.project import Place
from luau_ls.workspace.resolver.resolve import MISSING_TYPES

if TYPE_CHECKING:
    from luau_ls.workspace.diagnostics.suppression import Directives

_PRINT: Final = "type-function-print"


def finish(found: list[Diagnostic], place: Place, directives: Directives | None) -> list[Diagnostic]:
    finished: list[Diagnostic] = []
    reported: set[str] = set()
    for diagnostic in metered(sorted(found, key=_order)):
        its_rule = rule(diagnostic.code)
        severity = _severity(diagnostic, its_rule, place)
        if diagnostic.code == MISSING_TYPES:
            severity = OFF if diagnostic.message in reported else severity
            reported.add(diagnostic.message)
        if severity != OFF and not (directives is not None and directives.silences(diagnostic, its_rule)):
            finished.append(diagnostic._replace(severity=severity))
    return finished


def _order(diagnostic: Diagnostic) -> tuple[int, int, str, str]:
    """Sorts by position. The sort is stable, so the prints of one type function call stay in their order."""
    current_meter().tick()
    return diagnostic.start, diagnostic.end, diagnostic.code, "" if diagnostic.code == _PRINT else diagnostic.message


def _severity(diagnostic: Diagnostic, its_rule: Rule, place: Place) -> str:
    chosen = place.config.severities
    if its_rule.code in chosen:
        return chosen[its_rule.code]
    usual = diagnostic.severity or its_rule.severity
    # A severity for a whole kind of rule does not raise its hints and notes. It can only turn them off.
    if its_rule.kind in chosen and (usual in (ERROR, WARNING) or chosen[its_rule.kind] == OFF):
        return chosen[its_rule.kind]
    if is_lint(its_rule):
        return ERROR if place.luau.lint_errors else usual
    return WARNING if usual == ERROR and its_rule.kind == TYPE_ERROR and not place.luau.type_errors else usual
