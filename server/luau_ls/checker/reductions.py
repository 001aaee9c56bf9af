"""Reports what came of the type functions that a unit applies, at each use."""

from __future__ import annotations

from typing import Final

from luau_ls.checker import problems
from luau_ls.checker.context import Context
from luau_ls.checker.declarations import DeclaredAlias
from luau_ls.checker.findings import Pointer
from luau_ls.checker.phrases import callee_name, listed
from luau_ls.syntax import nodes
from luau_ls.typefunctions.application import Application
from luau_ls.typefunctions.builtin_operators import BINARY_NAMES, UNARY_NAMES
from luau_ls.typefunctions.outcome import Outcome
from luau_ls.types.printing import show
from luau_ls.types.substitution import is_concrete, push_children
from luau_ls.types.terms import Alias, Function, Named, Table, Term, Type

# An alias that keeps applying itself to new arguments is searched only this far.
_MOST_SEARCHED: Final = 2000

_SYMBOLS: Final = {name: symbol for symbol, name in [*BINARY_NAMES.items(), *UNARY_NAMES.items()]}
_REASONS: Final = {
    "keyof": "only tables and extern types have keys",
    "rawkeyof": "only tables and extern types have keys",
    "index": "the type has no such key",
    "rawget": "only a table can be read in this way",
    "setmetatable": "only a table can have a metatable",
}


def report_all(cx: Context) -> None:
    reported: set[Term] = set()
    while cx.applications:
        # Taken off the list only once done, since an edit may cancel any of them.
        uses = list(cx.applications)
        for node, term in uses:
            if isinstance(term, Application):
                _report(cx, node, term)
                reported.add(term)
        for node, term in uses:
            if isinstance(term, Named) and _applies_functions(term.alias, set()) and is_concrete(term):
                for application in _applications_in(term, reported):
                    if _report(cx, node, application):
                        break
        del cx.applications[: len(uses)]


def _applies_functions(alias: Alias, seen: set[Alias]) -> bool:
    if not isinstance(alias, DeclaredAlias) or alias in seen:
        return False
    seen.add(alias)
    alias.body()
    return alias.applies_functions or any(_applies_functions(use.alias, seen) for use in alias.applied)


def _applications_in(use: Named, reported: set[Term]) -> list[Application]:
    """Those that the alias makes from its arguments."""
    found: list[Application] = []
    pending: list[Term] = [use.resolve()]
    seen: set[Term] = {use, *use.arguments}
    while pending and len(seen) < _MOST_SEARCHED:
        term = pending.pop()
        if term in seen or term in reported or (isinstance(term, (Table, Function)) and term.closed):
            continue
        seen.add(term)
        if isinstance(term, Application):
            found.append(term)
        elif isinstance(term, Named) and term.arguments and _applies_functions(term.alias, set()):
            pending.append(term.resolve())
        push_children(term, pending)
    return found


def _report(cx: Context, node: nodes.Node, application: Application) -> bool:
    """Whether it failed."""
    application.resolve()
    outcome = application.outcome
    if outcome is not None:
        _report_outcome(cx, node, application, outcome)
    symbol = _SYMBOLS.get(application.function.name) if outcome is None else None
    if application.has_failed and symbol is not None and isinstance(node, nodes.Call):
        operands = listed([f"`{show(operand)}`" for operand in application.arguments])
        cx.report(problems.OPERATOR_IN_CALLEE, node, callee_name(node), symbol, operands)
    elif application.has_failed and (outcome is None or outcome.failure is None):
        reason = _REASONS.get(application.function.name, "the operator does not apply to these types")
        cx.report(
            problems.NO_RESULT, node, _written(application), reason if outcome is None else "it is its own result"
        )
    return application.has_failed


def _report_outcome(cx: Context, node: nodes.Node, application: Application, outcome: Outcome) -> None:
    for text in outcome.prints:
        cx.report(problems.TYPE_FUNCTION_PRINT, node, text)
    failure = outcome.failure
    if failure is None:
        if outcome.is_slow:
            cx.report(problems.TYPE_FUNCTION_SLOW, node, _written(application))
        return
    problem = problems.TYPE_FUNCTION_BUDGET if failure.over_budget else problems.TYPE_FUNCTION_FAILED
    finding = cx.report(problem, node, failure.message)
    declaration = (failure.function or application.function).origin
    if finding is not None and isinstance(declaration, nodes.TypeFunction):
        finding.pointer = Pointer(declaration, "the type function stopped here", failure.line)


def _written(application: Application) -> str:
    arguments = [show(argument) for argument in application.arguments if isinstance(argument, Type)]
    return f"{application.function.name}<{', '.join(arguments)}>"
