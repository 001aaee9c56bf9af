"""Runs the lints over one module, and keeps their diagnostics until the code behind them changes."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, final

from luau_ls.binder.module import ModuleBindings
from luau_ls.binder.symbols import GLOBAL
from luau_ls.diagnostics import Diagnostic
from luau_ls.lints.checks import comment_directive, same_line_statement
from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import LintDiagnostic
from luau_ls.lints.directives import active_lints
from luau_ls.lints.registry import GLOBAL_LINTS, LOCAL_LINTS, UNIT_LINTS
from luau_ls.lints.syntax_error_filter import trustworthy
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.lints.variables import Variable
from luau_ls.meter import current_meter
from luau_ls.metered import metered
from luau_ls.resumable import Resumable
from luau_ls.syntax.document import Document, HotComment
from luau_ls.syntax.incremental.units import Unit

if TYPE_CHECKING:
    from luau_ls.checker.module import ModuleCheck


@final
class ModuleLints:
    def __init__(self, document: Document, bindings: ModuleBindings) -> None:
        self.document = document
        self.bindings = bindings
        # Counters, for tests of incrementality.
        self.units_walked = 0
        self.variables_linted = 0
        self._context: Context | None = None
        self._stale_units: dict[Unit, None] = {}
        self._linting: Resumable[list[Diagnostic]] = Resumable()
        # Only those with diagnostics have an entry.
        self._by_unit: dict[Unit, list[LintDiagnostic]] = {}
        self._by_variable: dict[Variable, list[LintDiagnostic]] = {}

    def forget(self, body: Unit) -> None:
        self._stale_units[body] = None
        self.abandon_work()

    def abandon_work(self) -> None:
        """Ends a run that a cancellation has paused."""
        self._linting.abandon()

    def diagnostics(self, enabled: frozenset[str], check: ModuleCheck) -> list[Diagnostic]:
        """The lints of `enabled` that the file's mode and its `--!nolint` comments leave on, in source order."""
        if self.document.is_definition or not enabled:
            return []
        comments = self.document.hot_comments()
        active = active_lints(enabled, [comment.text for comment in comments if comment.is_header], check.settings.mode)
        if not active:
            return []
        context = self._context
        if context is None or context.check is not check or context.enabled != active:
            context = self._start(check, active)
        return self._linting.run(len(self.document.source.data), partial(self._lint, context, comments), _can_pause)

    def _lint(self, context: Context, comments: list[HotComment]) -> list[Diagnostic]:
        self._lint_units(context)
        self._lint_variables(context)
        reported = [diagnostic for found in metered(self._by_unit.values()) for diagnostic in found]
        reported += [diagnostic for found in metered(self._by_variable.values()) for diagnostic in found]
        errors = self.document.errors() if reported else []
        if errors:
            reported = trustworthy(reported, errors, self.document)
        diagnostics = [diagnostic.diagnostic() for diagnostic in metered(reported)]
        if comment_directive.CODE in context.enabled:
            diagnostics += comment_directive.check(comments, self.document.source.data)
        diagnostics.sort(key=_order)
        return same_line_statement.once_for_each_line(diagnostics, self.document.source.data)

    def _start(self, check: ModuleCheck, active: frozenset[str]) -> Context:
        self.abandon_work()
        context = self._context = Context(self.bindings, check, active)
        self._stale_units = dict.fromkeys(self.bindings.units)
        self._by_unit = {}
        self._by_variable = {}
        return context

    def _lint_units(self, context: Context) -> None:
        lints = [(code, lint) for code, lint in UNIT_LINTS.items() if code in context.enabled]
        # A unit stays stale until it is done, so that cancelling loses nothing.
        for unit in list(self._stale_units):
            current_meter().poll()
            unit_index = UnitIndex(self.bindings.of(unit))
            self.units_walked += 1
            context.diagnostics = []
            for code, lint in lints:
                context.code = code
                lint(unit_index, context)
            if context.diagnostics:
                self._by_unit[unit] = context.diagnostics
            else:
                self._by_unit.pop(unit, None)
            context.variables.remove(unit)
            context.variables.add(unit, unit_index.usages)
            del self._stale_units[unit]

    def _lint_variables(self, context: Context) -> None:
        for_globals = [(code, lint) for code, lint in GLOBAL_LINTS.items() if code in context.enabled]
        for_locals = [(code, lint) for code, lint in LOCAL_LINTS.items() if code in context.enabled]
        context.variables.spread_staleness()
        context.diagnostics = []
        for variable in metered(list(context.variables.stale)):
            if variable.usages:
                self.variables_linted += 1
                for code, lint in for_globals if variable.symbol.kind == GLOBAL else for_locals:
                    context.code = code
                    lint(variable, context)
            if context.diagnostics:
                self._by_variable[variable] = context.diagnostics
                context.diagnostics = []
            else:
                self._by_variable.pop(variable, None)
            del context.variables.stale[variable]
        # An emptied dict keeps its size, and each later pass over it would take that long.
        context.variables.stale.clear()


def _can_pause() -> bool:
    """Never pause inside a budget: all work on types and definitions, which other files share, runs in one."""
    return current_meter().depth == 0


def _order(diagnostic: Diagnostic) -> tuple[int, int, str]:
    current_meter().tick()
    return diagnostic.start, diagnostic.end, diagnostic.code
