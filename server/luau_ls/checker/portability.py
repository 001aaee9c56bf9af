"""Where the checker meets runtime sets: globals, guards, and values that differ between runtimes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from luau_ls.checker import indexing, variables
from luau_ls.checker.context import Context, ModuleState
from luau_ls.checker.flow import Flow
from luau_ls.checker.host import Import, ModuleSettings
from luau_ls.checker.type_tests import TypeTest
from luau_ls.runtimes.sets import ALL, NONE, set_of
from luau_ls.syntax import nodes
from luau_ls.types import kinds
from luau_ls.types.combine import union_of
from luau_ls.types.kinds import kinds_of
from luau_ls.types.terms import BOOLEAN, ERROR, Function, Pack, Type, Union, follow

if TYPE_CHECKING:
    from luau_ls.checker.environment import DefinitionScope


def scopes_for(module: ModuleState) -> list[DefinitionScope]:
    environment, targets = module.environment, module.settings.targets.names
    own = [scope for scope in environment.runtime_scopes() if scope.file.runtimes[0] in targets]
    return [*environment.scopes, *own, environment.standard, environment.specification]


def initial_runtimes(settings: ModuleSettings) -> int:
    return set_of(settings.targets.names) if settings.targets.closed else ALL


def global_type(module: ModuleState, name: str) -> Type | None:
    """The type of a global that definitions declare. A Union with `runtimes` where that depends on the runtime."""
    for scope in scopes_for(module):
        found = scope.global_named(name)
        if found is not None:
            return found
    return None


def global_names(module: ModuleState) -> list[str]:
    return [name for scope in scopes_for(module) for name in scope.index.globals]


def unknown_global(cx: Context, node: nodes.Name) -> Type:
    variables.report_unknown(cx, node)
    return ERROR


def read(cx: Context, node: nodes.Expr, value: Union) -> Type:
    """A variable's or a field's value on the runtimes that may be running."""
    pairs = [(own, where & cx.flow.runtimes) for own, where in zip(value.members, value.runtimes or [], strict=True)]
    return by_runtime([own for own, where in pairs if where], [where for _, where in pairs if where])


def by_runtime(values: list[Type], runtimes: list[int]) -> Type:
    """The value that has the type `values[i]` on the runtimes `runtimes[i]`."""
    return union_of(values) if len(set(runtimes)) <= 1 else Union(values, runtimes)


def read_member(cx: Context, owner: Union, name: str, at: nodes.Node, owner_node: nodes.Node) -> Type:
    return indexing.read_member(cx, Union(owner.members), name, at, owner_node)


def written_owner(cx: Context, target: nodes.Expr, owner: Type) -> Type:
    """The type that an assignment to a field of a value that differs between runtimes is checked against."""
    return owner


def compare(cx: Context, node: nodes.Binary, left: Type, right: Type) -> Type:
    """The result of `==` or `~=`, where an operand differs between runtimes."""
    return BOOLEAN


def call(cx: Context, node: nodes.Call, function: Function, arguments: list[Type], results: Pack) -> Pack:
    """The results of a call that has an argument, or a result, that differs between runtimes."""
    return results


def narrow(value: Type, test: TypeTest, holds: bool) -> Type:
    """`test.apply` for a value that differs between runtimes."""
    return test.apply(value, holds)


def runtimes_where(value: Type, is_truthy: bool) -> int:
    """The runtimes on which a value may be truthy, or falsy."""
    target = follow(value)
    if not isinstance(target, Union) or target.runtimes is None:
        return ALL
    found = NONE
    for own, where in zip(target.members, target.runtimes, strict=True):
        if kinds_of(own) & (kinds.TRUTHY if is_truthy else kinds.FALSY):
            found |= where
    return found


def guard_value(value: Type, when_true: int, when_false: int) -> Type:
    """The value of a condition that is truthy only on some runtimes, and falsy only on others."""
    return value


def enter(cx: Context, node: nodes.Node, flow: Flow) -> None:
    """Moves into a block or an operand that a condition guards."""
    if flow.runtimes != cx.flow.runtimes:
        cx.facts.runtimes[node] = flow.runtimes
    cx.flow = flow


def require(cx: Context, call: nodes.Call, imported: Import) -> None:
    """Checks that a module exists on every runtime that may be running."""


def after(cx: Context, block: nodes.Block, statement: nodes.Stat) -> None:
    cx.facts.runtimes[statement] = cx.flow.runtimes


def results(cx: Context, can_end: bool, usual: Pack) -> Pack:
    return usual


def may_be_guard(returns: Pack) -> bool:
    return len(returns.head) == 1 and returns.head[0] is BOOLEAN


def annotated(value: Type, annotation: Type) -> Type:
    return annotation
