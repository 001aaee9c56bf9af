"""Checks one module, in two phases, and keeps the result current while its function bodies are edited.

The first phase computes the interface. It checks the top level, then the bodies that change the top level's tables or
variables, then those whose signatures must be inferred. The second phase computes the diagnostics. It checks the
remaining bodies, and checks again each one that saw an unfinished state. It changes no shared state, so an edit to a
body that only the second phase checks affects no other unit.
"""

from __future__ import annotations

from typing import Final, final

from luau_ls.binder.module import ModuleBindings
from luau_ls.binder.symbols import Symbol, UnitBindings
from luau_ls.cancellation import Cancelled
from luau_ls.checker.context import Context, ModuleState
from luau_ls.checker.flow.state import FlowState
from luau_ls.checker.globals.environment import Environment
from luau_ls.checker.incremental import effects, recheck
from luau_ls.checker.incremental.effects import BodySummary
from luau_ls.checker.infer import functions, returns, statements
from luau_ls.checker.infer.annotations import type_functions
from luau_ls.checker.infer.annotations.declarations import DeclaredAlias
from luau_ls.checker.infer.budgets import StatementBudget
from luau_ls.checker.infer.functions import WAITING, FunctionBody
from luau_ls.checker.interface import ModuleInterface
from luau_ls.checker.resolver import ModuleResolver, ModuleSettings
from luau_ls.checker.results import InferenceResult
from luau_ls.checker.undo_log import Seal
from luau_ls.diagnostics import Diagnostic
from luau_ls.meter import OwnBudget, current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.document import Document
from luau_ls.syntax.incremental.units import Unit
from luau_ls.typefunctions.budget import Allowance
from luau_ls.types.aliases import AliasUse
from luau_ls.types.members import value_at
from luau_ls.types.terms import ERROR_PACK, Type

_STEPS_FOR_A_SUMMARY: Final = 4


@final
class ModuleCheck:
    def __init__(
        self,
        document: Document,
        bindings: ModuleBindings,
        environment: Environment,
        settings: ModuleSettings,
        resolver: ModuleResolver,
    ) -> None:
        self.document = document
        self.bindings = bindings
        self.environment = environment
        self.settings = settings
        self.resolver = resolver
        self.state = ModuleState(bindings.units, environment, settings, resolver)
        self.state.is_definition = document.is_definition
        runtimes = self.state.portability.initial_runtimes(settings)
        self.top = Context(self.state, bindings.top, None, FlowState({}, runtimes))
        self.bodies = functions.bodies(self.state)
        self.allowance = Allowance(settings.budget)
        self._string_library = environment.standard.global_named("string")
        # False once a cancellation or an internal error has left the first phase half done.
        self.is_usable = True
        self._interface: ModuleInterface | None = None
        self._open_tables: dict[Symbol, dict[str, bool]] = {}
        self._summaries: dict[Unit, BodySummary] = {}
        self._written_by_bodies: set[Symbol] = set()
        # A body that began before this index of the undo log may have used an alias whose `typeof` was not known yet.
        self._aliases_known = 0
        # The bodies that `diagnostics` has yet to look at, and the contexts of the others that have diagnostics.
        self._unread: dict[Unit, None] = {}
        self._reporting: dict[Unit, Context] = {}

    @property
    def units_checked(self) -> int:
        return self.state.units_checked

    def can_pause(self) -> bool:
        return self.state.can_pause()

    def activate(self) -> None:
        """Makes this the module that types are worked out for, on the present meter."""
        meter = current_meter()
        meter.allowance, meter.string_library = self.allowance, self._string_library

    def interface(self) -> ModuleInterface:
        if self._interface is None:
            self.activate()
            self.is_usable = False
            self._interface = self._first_phase()
            self.is_usable = True
        return self._interface

    def _first_phase(self) -> ModuleInterface:
        state, top = self.state, self.top
        state.running = top
        state.units_checked += 1
        statements.block(top, top.bindings.unit.block)
        can_end = not top.flow.is_dead
        functions.finish_frame(top, state.top)
        state.running = None
        self._note_aliases()
        self._infer_bodies()
        state.undo_log.apply(Seal(state.top.tables, state.top))
        state.is_sealed = True
        self._unread = dict.fromkeys(self.bodies)
        with StatementBudget(top, state.top.last_return or top.bindings.unit.block):
            results = returns.inferred(state.top, can_end)
            if top.meter.is_exhausted:
                results = ERROR_PACK
        value = value_at(results, 0) if len(results.head) <= 1 else None
        exported: dict[str, object] = {}
        for node in top.bindings.unit.block.statements:
            if isinstance(node, (ast.TypeAlias, ast.TypeFunction)) and node.exported:
                exported.setdefault(node.name.text, top.declared[node])
        return ModuleInterface(
            self.document.source.path, value, exported, state.top.last_return, state.portability.module_runtimes(top)
        )

    def _infer_bodies(self) -> None:
        state = self.state
        with OwnBudget():
            self._open_tables = effects.open_tables(self.top)
        for body in list(self.bodies.values()):
            if self._summary(body).has_effects:
                _infer(body)
        for split in functions.split_bodies(state):
            _infer(split)
            self._note_aliases()
        for body in self.bodies.values():
            if self._summary(body).needs_inference:
                _infer(body)

    def _note_aliases(self) -> None:
        self._aliases_known = len(self.state.undo_log.changes) if self.top.bindings.typeof_aliases else 0

    def _summary(self, body: FunctionBody) -> BodySummary:
        self.state.is_at_rest = True
        current_meter().tick(_STEPS_FOR_A_SUMMARY)
        self.state.is_at_rest = False
        summary = self._summaries.get(body.bindings.unit)
        if summary is None:
            summary = self._summaries[body.bindings.unit] = BodySummary(body, self._open_tables)
            self._written_by_bodies |= summary.writes
        return summary

    def _context(self, unit: Unit) -> Context | None:
        """The context that holds a unit's final results. It checks the unit if that is needed."""
        self.interface()
        body = self.bodies.get(unit)
        if body is None:
            return self.top if unit.is_top else None
        cx = body.context
        if cx is None or not (cx.is_final or self._saw_final_state(body, cx)):
            self.activate()
            body.check_again()
        return body.context

    def _saw_final_state(self, body: FunctionBody, cx: Context) -> bool:
        return not cx.is_provisional and body.began >= max(self.state.undo_log.last_effect, self._aliases_known)

    def facts(self, unit: Unit) -> InferenceResult:
        cx = self._context(unit)
        # Whoever asks will look at the types, and that may reduce type functions.
        self.activate()
        return InferenceResult() if cx is None else cx.kept_facts

    def deprecations(self, unit: Unit) -> list[tuple[ast.Node, ast.Attribute]]:
        return self.facts(unit).deprecations

    def diagnostics(self) -> list[Diagnostic]:
        found: list[Diagnostic] = []
        if not self.state.is_checked:
            return found
        self.interface()
        for unit in list(self._unread):
            cx = self._context(unit)
            if cx is not None and (
                cx.applications or cx.indirect_uses or cx.diagnostics or cx.internal_error is not None
            ):
                self._reporting[unit] = cx
            del self._unread[unit]
        contexts = [*self._reporting.values(), self.top]
        # Reduce in every unit first, since a later unit may use up the allowance, which changes an earlier unit's
        # diagnostics.
        for cx in contexts:
            self._reduce_type_functions(cx)
        for cx in contexts:
            found.extend(self._diagnostics_of(cx))
        return sorted(dict.fromkeys(found), key=_position)

    def _reduce_type_functions(self, cx: Context) -> None:
        if cx.internal_error is None and (cx.applications or cx.indirect_uses):
            try:
                self.activate()
                type_functions.report_all(cx)
            except Exception as error:  # noqa: BLE001
                cx.internal_error = error

    def _diagnostics_of(self, cx: Context) -> list[Diagnostic]:
        if cx.internal_error is not None:
            return []
        try:
            return [
                diagnostic.diagnostic()
                for diagnostic in cx.diagnostics
                if diagnostic.deferred_check is None or diagnostic.deferred_check.remains()
            ]
        except Exception as error:  # noqa: BLE001
            cx.internal_error = error
            return []

    def internal_errors(self) -> list[tuple[ast.Node | None, Exception]]:
        """The internal errors that `diagnostics` met, each with the signature of the function left unchecked."""
        found: list[tuple[ast.Node | None, Exception]] = []
        for cx in [*self._reporting.values(), self.top]:
            if cx.internal_error is not None:
                function = cx.bindings.function
                found.append((None if function is None else function.signature, cx.internal_error))
        return found

    def absorb(self, body: Unit) -> bool:
        """Updates the check after an edit to one body, which has been bound again. False if a whole check is needed."""
        function = self.bodies.get(body)
        if self._interface is None or function is None or not self.is_usable:
            return False
        if not self.allowance.is_untouched:
            # The old body's long type function runs must not count against the new body. A whole check is cheap enough,
            # since the other runs are cached.
            return False
        old, summary = self._summaries[body], BodySummary(function, self._open_tables)
        if not summary.can_replace(old, self._written_by_bodies):
            return False
        if 0 <= function.began < self._aliases_known and summary.outer_types() != old.outer_types():
            return False
        function.context = self._unread[body] = None
        self._reporting.pop(body, None)
        if function.began >= 0 and not self._replay(function):
            return False
        self._summaries[body] = summary
        recheck.forget_places(self.top, old.body)
        return True

    def _replay(self, body: FunctionBody) -> bool:
        self.activate()
        self.is_usable = False
        try:
            self.is_usable = recheck.infers_the_same(body)
        except Cancelled:
            # Fast typing must not fall back to whole checks.
            self.is_usable = True
            raise
        return self.is_usable

    def release(self) -> None:
        """Breaks the reference cycles that would keep this module's results in memory. Its interface stays valid."""
        state = self.state
        for body in self.bodies.values():
            body.context = None
        self.bodies.clear()
        state.undo_log.changes.clear()
        self.top.facts = self.top.kept_facts = InferenceResult()
        self.is_usable = False

    def dismantle(self) -> None:
        """Like `release`, for a check whose interface no module was given. So its types can be taken apart too."""
        top = self.top
        for change in self.state.undo_log.changes:
            for table in change.tables if isinstance(change, Seal) else []:
                table.properties, table.indexer = {}, None
        for variable in top.variables.values():
            variable.children = None
        nothing = ModuleState({}, self.environment, self.settings, self.resolver)
        blank = Context(nothing, UnitBindings(top.bindings.unit, None), None, FlowState({}, top.flow.runtimes))
        for meaning in top.declared.values():
            if isinstance(meaning, DeclaredAlias):
                for use in meaning.uses.values():
                    if isinstance(use, AliasUse):
                        use.target = None
                meaning.known, meaning.uses, meaning.applied = None, {}, []
                meaning.cx, meaning.frame, meaning.flow = blank, blank.frame, blank.flow
        top.declared.clear()
        # Any small cycle that is left leads to this frame.
        frame = self.state.top
        frame.returned, frame.returned_on, frame.last_return, frame.tables = [], [], None, []
        self.state.split_functions.clear()
        self.release()

    def global_type(self, name: str) -> Type | None:
        return self.state.portability.global_type(self.state, name)

    def knows_global(self, name: str) -> bool:
        return name in self.settings.globals or name in self.state.portability.global_names(self.state)

    def knows_type(self, name: str) -> bool:
        return self.environment.type_named(name) is not None or self.environment.lacks_types(self.settings)


def _infer(body: FunctionBody) -> None:
    if body.state == WAITING:
        body.infer()


def _position(diagnostic: Diagnostic) -> tuple[int, int]:
    return diagnostic.start, diagnostic.end
