"""Reduces the type functions that a unit applies, and reports their failures and output at each use.

application_search.py finds the applications that a use does not write out.
"""

from __future__ import annotations

from typing import Final, final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.diagnostics.diagnostic import DeferredCheck, Phrase, RelatedInfo, TypeDiagnostic
from luau_ls.checker.diagnostics.formatting import MOST_LISTED, callee_name
from luau_ls.checker.infer.annotations.application_search import (
    applications_behind,
    applications_in,
    is_searched_lazily,
    may_apply_functions,
    reaches_functions,
)
from luau_ls.checker.infer.budgets import StatementBudget
from luau_ls.diagnostics import WARNING
from luau_ls.syntax import ast
from luau_ls.text_format import listed
from luau_ls.typefunctions.application import Application
from luau_ls.typefunctions.budget import Allowance, allowance_of
from luau_ls.typefunctions.builtin_operators import BINARY_NAMES, UNARY_NAMES
from luau_ls.typefunctions.outcome import Call, Failure, Outcome
from luau_ls.typefunctions.user import UserFunction
from luau_ls.types.display import show
from luau_ls.types.substitution import is_concrete
from luau_ls.types.terms import (
    AliasType,
    Type,
    TypeFunction,
    TypeOrPack,
)

_LONGEST_ARGUMENT: Final = 60

_SYMBOLS: Final = {name: symbol for symbol, name in [*BINARY_NAMES.items(), *UNARY_NAMES.items()]}
_REASONS: Final = {
    "keyof": "only tables and extern types have keys",
    "rawkeyof": "only tables and extern types have keys",
    "index": "the type has no such key to read",
    "rawget": "only the readable fields of a table can be read in this way",
    "setmetatable": "only a table can have a metatable",
}


def report_all(cx: Context) -> None:
    reported: set[TypeOrPack] = set()
    while cx.applications or cx.indirect_uses:
        # They are removed from the lists only at the end, since a cancellation may interrupt any of them.
        uses, indirect_uses, reporter = list(cx.applications), list(cx.indirect_uses), _Reporter(cx, reported)
        reporter.chained = {
            use.node for use in indirect_uses if use.alias is not None and is_searched_lazily(use.alias)
        }
        for node, term in uses:
            if isinstance(term, Application):
                with StatementBudget(cx, node):
                    reporter.report(node, term)
        for node, term in uses:
            if isinstance(term, AliasType) and reaches_functions(term.alias) and is_concrete(term):
                with StatementBudget(cx, node):
                    reporter.report_first_failure(node, applications_in(term, reported))
        # These are errors only in strict mode, since they are in parts of a type that the author may never use.
        reporter.severity = "" if cx.module.is_strict else WARNING
        for use in indirect_uses:
            if may_apply_functions(use):
                with StatementBudget(cx, use.node):
                    reporter.report_first_failure(use.node, applications_behind(use, reported))
        del cx.applications[: len(uses)], cx.indirect_uses[: len(indirect_uses)]


# The states that a long run of a type function can be in once its whole file has been checked. A diagnostic is recorded
# for each, and only the one for the final state is shown, so that the order of runs cannot matter.
_WITHIN_BUDGET: Final = 0
_FUNCTION_RAN_AWAY: Final = 1
_ALLOWANCE_SPENT: Final = 2


@final
class _LongRunIs(DeferredCheck):
    def __init__(self, allowance: Allowance, function: TypeFunction, state: int) -> None:
        self.allowance = allowance
        self.function = function
        self.state = state

    def remains(self) -> bool:
        if self.allowance.is_spent:
            return self.state == _ALLOWANCE_SPENT
        return self.state == (_FUNCTION_RAN_AWAY if self.function in self.allowance.runaways else _WITHIN_BUDGET)


@final
class _RunawayReason(Phrase):
    def __init__(self, allowance: Allowance, function: UserFunction) -> None:
        self.allowance = allowance
        self.function = function

    def text(self) -> str:
        return f"type function `{self.function.name}` {self.allowance.runaways[self.function]}"


@final
class _Reporter:
    def __init__(self, cx: Context, reported: set[TypeOrPack]) -> None:
        self.cx = cx
        self.reported = reported
        self.severity = ""
        # A call can reach one failure by several ways, such as a parameter and the result.
        self.failed_at: set[ast.Node] = set()
        # The method names in calls on growing aliases. Report there, since such a call's range covers its whole chain.
        self.chained: set[ast.Node] = set()

    def report_first_failure(self, node: ast.Node, applications: list[Application]) -> None:
        for application in applications:
            if node not in self.failed_at and application not in self.reported:
                self._report(node, application)

    def report(self, node: ast.Node, application: Application) -> None:
        self._report(node, application)
        self.reported.add(application)

    def _report(self, node: ast.Node, application: Application) -> None:
        application.resolve()
        if application.has_failed:
            self.failed_at.add(node)
        if isinstance(node, ast.Call) and node.method is not None and node.method in self.chained:
            node = node.method
        outcome = application.outcome
        if outcome is not None:
            self._report_outcome(node, application, outcome)
        if not application.has_failed:
            return
        symbol = _SYMBOLS.get(application.function.name) if outcome is None else None
        if symbol is not None and isinstance(node, ast.Call):
            operands = listed([f"`{show(operand)}`" for operand in application.arguments], limit=MOST_LISTED)
            self.cx.report(messages.OPERATOR_IN_CALLEE, node, callee_name(node), symbol, operands)
        elif outcome is None:
            reason = _REASONS.get(application.function.name, "the operator does not apply to these types")
            self.cx.report(messages.NO_RESULT, node, _written(application), reason)
        elif outcome.failure is None:
            self.cx.report(messages.NO_RESULT, node, _written(application), "it is its own result")

    def _report_outcome(self, node: ast.Node, application: Application, outcome: Outcome) -> None:
        cx = self.cx
        diagnostics = [cx.report(messages.TYPE_FUNCTION_PRINT, node, text) for text in outcome.prints]
        if outcome.failure is not None:
            diagnostics.append(self._report_failure(node, application, outcome.failure))
        elif outcome.is_slow:
            diagnostics.append(cx.report(messages.TYPE_FUNCTION_SLOW, node, _written(application)))
        function = application.function
        if not outcome.is_long or not isinstance(function, UserFunction):
            return
        allowance = allowance_of(cx.meter)
        ran_away = function in allowance.runaways and outcome.failure is not None and outcome.failure.over_budget
        for diagnostic in diagnostics:
            if diagnostic is not None:
                diagnostic.deferred_check = _LongRunIs(
                    allowance, function, _FUNCTION_RAN_AWAY if ran_away else _WITHIN_BUDGET
                )
        later = {_ALLOWANCE_SPENT: cx.report(messages.ALLOWANCE_SPENT, node, function.name)}
        if not ran_away:
            reason = _RunawayReason(allowance, function)
            later[_FUNCTION_RAN_AWAY] = cx.report(messages.TYPE_FUNCTION_BUDGET, node, reason)
        for state, diagnostic in later.items():
            if diagnostic is not None:
                diagnostic.deferred_check, diagnostic.severity = _LongRunIs(allowance, function, state), self.severity

    def _report_failure(self, node: ast.Node, application: Application, failure: Failure) -> TypeDiagnostic | None:
        message = messages.TYPE_FUNCTION_BUDGET if failure.over_budget else messages.TYPE_FUNCTION_FAILED
        calls = failure.calls
        names = [_call_text(call) for call in calls]
        is_one_call = len(calls) == 1 and calls[0].function is application.function
        if is_one_call:
            names = [f"`{_written(application)}`"]
        chain = "" if is_one_call or not calls or failure.over_budget else f" (in {_chain_text(calls, names)})"
        diagnostic = self.cx.report(message, node, failure.message + chain)
        if diagnostic is None:
            return None
        diagnostic.severity = self.severity
        for index, call in enumerate(calls):
            event = "stopped here" if index == 0 else f"led to `{calls[index - 1].function.name}` here"
            if isinstance(call.function.origin, ast.TypeFunction):
                diagnostic.related_info.append(RelatedInfo(call.function.origin, f"{names[index]} {event}", call.line))
        if not calls and isinstance(application.function.origin, ast.TypeFunction):
            diagnostic.related_info = [
                RelatedInfo(application.function.origin, f"`{_written(application)}` stopped here", 0)
            ]
        return diagnostic


def _call_text(call: Call) -> str:
    if call.arguments is None:
        return f"`{call.function.name}`"
    shown = [text if len(text) <= _LONGEST_ARGUMENT else text[:_LONGEST_ARGUMENT] + "..." for text in call.arguments]
    return f"`{call.function.name}({', '.join(shown)})`"


def _chain_text(calls: list[Call], names: list[str]) -> str:
    links: list[str] = []
    for call, name in zip(calls, names, strict=True):
        links.extend([name, f"{call.omitted} more"] if call.omitted else [name])
    return ", from ".join(links)


def _written(application: Application) -> str:
    arguments = [show(argument) for argument in application.arguments if isinstance(argument, Type)]
    return f"{application.function.name}<{', '.join(arguments)}>"
