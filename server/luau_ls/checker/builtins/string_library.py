"""The functions of the `string` library whose types follow a format or a pattern."""

from __future__ import annotations

from luau_ls.checker.builtins import string_patterns
from luau_ls.checker.context import Context
from luau_ls.checker.infer.call import calls
from luau_ls.checker.infer.call.arguments import Arguments
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_parens
from luau_ls.types.simplify import optional, union_members
from luau_ls.types.substitution import like
from luau_ls.types.terms import (
    EMPTY_PACK,
    NUMBER,
    STRING,
    Function,
    Indexer,
    Pack,
    Singleton,
    Table,
    Type,
    TypeVariable,
    Union,
    follow,
)


def _literal(arguments: Arguments, index: int) -> str | None:
    if index >= len(arguments.nodes):
        return None
    node, known = skip_parens(arguments.nodes[index]), follow(arguments.at(index))
    if isinstance(node, ast.String):
        return node.value
    return known.value if isinstance(known, Singleton) and not known.soft and isinstance(known.value, str) else None


def format_call(cx: Context, arguments: Arguments, function: Function) -> Pack | None:
    text = _literal(arguments, 0)
    if text is None:
        return None
    precise = like(function)
    precise.names = ["format"]
    precise.define([], Pack([STRING, *string_patterns.format_parameters(text)]), function.returns)
    return calls.apply(cx, arguments, precise, None)


def substitute_call(cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack | None:
    """`string.gsub`. The declared signature says that captures are strings, but `()` captures a number."""
    arguments.check(cx, 0, STRING)
    arguments.check(cx, 1, STRING)
    text, parameters = _literal(arguments, 1), function.parameters
    captures = None if text is None else string_patterns.captures(text)
    if captures is None or NUMBER not in captures or len(parameters.head) < 3:
        return None
    head = list(parameters.head)
    head[2] = Union([_taking_captures(case, captures) for case in union_members(head[2])])
    precise = like(function)
    precise.define(function.generics, Pack(head, parameters.rest, parameters.generic), function.returns)
    return calls.apply(cx, arguments, precise, None)


def _taking_captures(replacement: Type, captures: list[Type]) -> Type:
    """A replacement function is called with all the captures, and a table is indexed with the first."""
    target = follow(replacement)
    if isinstance(target, Function):
        return Function([], Pack(captures, target.parameters.rest), target.returns, [])
    if isinstance(target, Table) and target.indexer is not None:
        return Table({}, Indexer(captures[0], target.indexer.value))
    return replacement


def pattern_call(cx: Context, arguments: Arguments, function: Function) -> Pack | None:
    """`string.find`, `string.match` and `string.gmatch`."""
    name, text = function.intrinsic, _literal(arguments, 1)
    if text is None:
        return None
    precise = like(function)
    captures = string_patterns.captures(text)
    if name == "string.find" and len(arguments.nodes) > 3 and not isinstance(follow(arguments.at(3)), TypeVariable):
        plain = skip_parens(arguments.nodes[3])
        captures = [] if isinstance(plain, ast.Boolean) and plain.value else captures
    if captures is None:
        return None
    if name == "string.find":
        results = Pack([optional(result) for result in [NUMBER, NUMBER, *captures]])
    elif name == "string.match" and len(arguments.nodes) == 2 and string_patterns.always_matches(text):
        results = Pack(captures or [STRING])
    else:
        results = Pack([optional(capture) for capture in captures or [STRING]])
    precise.define(
        [], function.parameters, Pack([Function([], EMPTY_PACK, results, [])]) if name == "string.gmatch" else results
    )
    return calls.apply(cx, arguments, precise, None)
