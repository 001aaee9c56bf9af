"""Records the uses of generic functions that may apply type functions, for annotations/type_functions.py to report."""

from __future__ import annotations

from luau_ls.checker.context import Context, IndirectUse
from luau_ls.syntax import ast
from luau_ls.typefunctions.application import Application
from luau_ls.types.substitution import Substitution, dependent_uses
from luau_ls.types.terms import AliasType, Function, Type


def note(cx: Context, node: ast.Node, function: Function, substitution: Substitution) -> None:
    """Covers the whole signature, including callbacks, omitted arguments and unused results."""
    if not cx.is_trial:
        cx.indirect_uses.extend([IndirectUse(node, use, substitution) for use in dependent_uses(function)])


def note_result(cx: Context, node: ast.Node, result: Type) -> None:
    """For what a metamethod or an iterator gives, where there is no call."""
    if isinstance(result, (Application, AliasType)) and result.arguments and not cx.is_trial:
        cx.indirect_uses.append(IndirectUse(node, result))
