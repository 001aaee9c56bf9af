"""Finds the cycles among type aliases: those that are errors, and those whose type arguments grow on each turn."""

from __future__ import annotations

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.diagnostics.diagnostic import RelatedInfo
from luau_ls.diagnostics import WARNING
from luau_ls.graphs import components
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.types.aliases import LazyAlias
from luau_ls.types.substitution import push_children
from luau_ls.types.terms import (
    ANY,
    ERROR,
    AliasType,
    Function,
    Generic,
    Pack,
    TypeOrPack,
)


class TrackedAlias(LazyAlias):
    """An alias declared in source code, with its edges in the graph of aliases. Computing its body fills them in."""

    def __init__(self, name: str, parameters: list[Generic], node: ast.TypeAlias | ast.DeclareExtern) -> None:
        super().__init__(name, parameters, node)
        self.node = node
        # The generic aliases that its body applies, and whether it applies a type function directly.
        self.applied: list[AliasType] = []
        self.applies_functions = False
        # Whether `classify` has set the next two.
        self.is_classified = False
        # It applies a type function, directly or through other aliases.
        self.reaches_functions = False
        # It leads back to itself with other arguments, so it has infinitely many instances.
        self.grows = False


def report_cycles(cx: Context, aliases: list[TrackedAlias]) -> None:
    for alias in aliases:
        if alias.is_circular and alias.node not in cx.bindings.typeof_aliases:
            cx.report(messages.CIRCULAR_TYPE, alias.node.name, alias.name)
    # Builder types grow through their methods on purpose. Only data that nests without end is worth a warning.
    uses = {alias: _uses_in_data(alias) for alias in aliases if alias.parameters and not alias.is_circular}

    def successors(alias: TrackedAlias) -> list[TrackedAlias]:
        return [use.alias for use in uses[alias] if isinstance(use.alias, TrackedAlias) and use.alias in uses]

    for start in aliases:
        for cycle in components(start, successors) if start in uses else []:
            members = set(cycle)
            cycle.sort(key=lambda alias: alias.node.start)
            growing = [alias for alias in cycle if _changes_arguments(uses.pop(alias), members)]
            diagnostic = cx.report(messages.EXPANDING_TYPE, cycle[0].node.name, cycle[0].name) if growing else None
            if diagnostic is not None:
                diagnostic.severity = WARNING
                if growing[0] is not cycle[0]:
                    diagnostic.related_info = [RelatedInfo(growing[0].node, "the arguments change here", 0)]


def _uses_in_data(alias: TrackedAlias) -> list[AliasType]:
    """The generic aliases that a body applies, apart from those in its methods and in the results of its functions."""
    written = set(alias.applied)
    body = alias.body() if written else None
    pending: list[TypeOrPack] = [] if body is None else [body.parameters if isinstance(body, Function) else body]
    seen: set[TypeOrPack] = set()
    meter = current_meter()
    while pending:
        meter.tick()
        term = pending.pop()
        if term not in seen and not isinstance(term, Function):
            seen.add(term)
            push_children(term, pending)
    return [use for use in alias.applied if use in seen]


def _changes_arguments(uses: list[AliasType], cycle: set[TrackedAlias]) -> bool:
    return any(use.alias in cycle and not _is_regular(use) for use in uses)


def classify(start: TrackedAlias) -> None:
    """Sets `reaches_functions` and `grows`. Call it only once all of the module's aliases are declared."""
    for cycle in [] if start.is_classified else components(start, _unclassified_uses):
        members = set(cycle)
        uses = [use for alias in cycle for use in alias.applied]
        reaches_functions = any(alias.applies_functions for alias in cycle) or any(
            isinstance(use.alias, TrackedAlias) and use.alias.reaches_functions for use in uses
        )
        grows = _changes_arguments(uses, members)
        for alias in cycle:
            alias.is_classified, alias.reaches_functions, alias.grows = True, reaches_functions, grows


def _unclassified_uses(alias: TrackedAlias) -> list[TrackedAlias]:
    alias.body()
    return [use.alias for use in alias.applied if isinstance(use.alias, TrackedAlias) and not use.alias.is_classified]


def _is_regular(use: AliasType) -> bool:
    for argument in use.arguments:
        if isinstance(argument, Pack):
            if argument.head or argument.generic is None:
                return False
        elif not isinstance(argument, Generic) and argument is not ERROR and argument is not ANY:
            return False
    return True
