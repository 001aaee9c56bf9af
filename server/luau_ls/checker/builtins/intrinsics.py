"""The standard library's functions whose types depend on their arguments. `_HANDLERS`, at the end, lists them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from luau_ls.checker.builtins import string_library, table_library
from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.infer import assignability, requires
from luau_ls.checker.infer.call import calls
from luau_ls.checker.infer.call.arguments import Arguments
from luau_ls.checker.infer.call.handlers import CallHandler
from luau_ls.checker.infer.narrowing import conditions
from luau_ls.syntax import ast
from luau_ls.syntax.literals import number_value
from luau_ls.syntax.visitor import skip_parens
from luau_ls.typefunctions.builtin import metatable_of
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import find_property, overloads_of, value_at
from luau_ls.types.simplify import optional, suppressed
from luau_ls.types.terms import (
    ANY,
    ANY_PACK,
    BOOLEAN,
    NEVER,
    NEVER_PACK,
    NUMBER,
    STRING,
    UNKNOWN,
    Function,
    Pack,
    Type,
    TypeVariable,
    follow,
)
from luau_ls.types.truthiness import truthy

# Gives the results of a call, or None to check it against the declared signature.
_Rule = Callable[[Context, Arguments, Function, Type | None], Pack | None]


def mark(name: str, declared: Type) -> None:
    """Sets `intrinsic` and `handler` on a declared global, or on its functions if it is a library."""
    if name in _HANDLERS and isinstance(declared, Function):
        declared.intrinsic, declared.handler = name, _HANDLERS[name]
    for intrinsic in _LIBRARIES.get(name, []):
        member = find_property(declared, intrinsic.removeprefix(f"{name}."))
        if member is not None and member.read is not None:
            for function in overloads_of(member.read):
                function.intrinsic, function.handler = intrinsic, _HANDLERS[intrinsic]


@final
class _Handler(CallHandler):
    """Applies a rule that checks the arguments itself, in its own order or with its own expected types."""

    def __init__(self, rule: _Rule) -> None:
        self.rule = rule

    def call(self, cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack | None:
        if not arguments.nodes:
            return None
        cx.facts.calls[arguments.call] = function
        return self.rule(cx, arguments, function, expected)


@final
class _AfterArguments(CallHandler):
    """Infers the arguments as usual, and then applies a rule, which can rely on there being a first one."""

    def __init__(self, rule: Callable[[Context, Arguments, Function], Pack | None]) -> None:
        self.rule = rule

    def call(self, cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack | None:
        if not arguments.nodes:
            return None
        cx.facts.calls[arguments.call] = function
        arguments.check_all(cx, None if function.generics else function.parameters)
        return self.rule(cx, arguments, function) if arguments.types else None


@final
class _TableReader(CallHandler):
    """For a function that only reads the entries under `key`, and so can take a union of tables as one table."""

    def __init__(self, key: Type) -> None:
        self.key = key

    def call(self, cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack | None:
        if arguments.nodes:
            cx.facts.calls[arguments.call] = function
            arguments.check(cx, 0, None)
        if arguments.types:
            arguments.types[0] = table_library.one_table(arguments.at(0), self.key)
        return None


def _type(cx: Context, arguments: Arguments, function: Function) -> Pack | None:
    if len(arguments.types) != 1:
        return None
    tested = follow(arguments.at(0))
    if isinstance(tested, TypeVariable) and cx.owns(tested):
        tested.is_tested = True
    return Pack([STRING])


def _require(cx: Context, arguments: Arguments, function: Function) -> Pack:
    path = arguments.at(0)
    calls.apply(cx, arguments, function, None)
    cx.module.platform.require_called(cx, arguments.call)
    return Pack([requires.require(cx, arguments.call, path)])


def _get_metatable(cx: Context, arguments: Arguments, function: Function) -> Pack | None:
    return Pack([metatable_of(arguments.at(0))]) if len(arguments.types) == 1 else None


def _assert(cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack | None:
    condition = arguments.nodes[0]
    if arguments.types[0] is not None:
        return None
    if len(arguments.nodes) == 1 and isinstance(condition, (ast.Call, ast.Varargs)):
        cx.tested = condition
        arguments.check(cx, 0, None)
        cx.flow = conditions.outcome(cx, condition, arguments.at(0) if arguments.types else ANY).when_true
    else:
        result = conditions.branch(cx, condition)
        arguments.types[0] = result.value
        cx.flow = result.when_false
        arguments.check_all(cx, None)
        cx.flow = result.when_true
    given = arguments.pack()
    if len(arguments.call.arguments) > 1 and len(given.head) > 1:
        assignability.expect(cx, messages.WRONG_ARGUMENT, arguments.nodes[1], given.head[1], optional(STRING))
    if cx.flow.is_dead and isinstance(skip_parens(condition), (ast.Boolean, ast.Nil)):
        return NEVER_PACK
    first = truthy(value_at(given, 0) or ANY)
    return Pack([ANY if first is NEVER else first, *given.head[1:]], given.rest, given.generic)


def _protected_call(cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack:
    """`pcall` and `xpcall`. Definitions may redeclare them, but they still pass on arguments and results."""
    standard = cx.module.environment.standard.global_named(function.intrinsic)
    results = calls.apply(cx, arguments, standard if isinstance(standard, Function) else function, None)
    if standard is not function:
        return Pack([BOOLEAN, *[suppressed(result) for result in results.head[1:]]], ANY)
    # On failure the error follows, even if the function returns nothing.
    return results if len(results.head) > 1 else Pack([BOOLEAN], results.rest or ANY)


def _select(cx: Context, arguments: Arguments, function: Function) -> Pack | None:
    selector, rest = skip_parens(arguments.nodes[0]), arguments.pack(1)
    if isinstance(selector, ast.String) and selector.value == "#":
        return Pack([NUMBER])
    if isinstance(selector, ast.Number):
        position = number_value(selector.text)
        if 1 <= position <= len(rest.head):
            return Pack(rest.head[int(position) - 1 :], rest.rest, rest.generic)
    calls.apply(cx, arguments, function, None)
    return Pack([], rest.rest) if rest.rest is not None and not rest.head and rest.rest is not UNKNOWN else ANY_PACK


def _wrap(cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack | None:
    """`coroutine.wrap`. As in Luau, the body's results are taken to describe what it yields too."""
    declared = calls.apply(cx, arguments, function, None)
    body = follow(arguments.at(0)) if arguments.types else ANY
    if not isinstance(body, Function) or body.generics:
        return declared
    results = body.returns
    if not results.head or not kinds_of(results.head[0]) & kinds.TRUTHY:
        # A generator returns nothing, or a nil to end a loop. That says nothing of what it yields.
        return declared
    # Only the first call passes the body's parameters. Later ones pass the results of `yield`.
    return Pack([Function([], ANY_PACK, Pack(results.head, results.rest or ANY), [])])


# By the value of `Function.intrinsic`.
_HANDLERS: Final[dict[str, CallHandler | None]] = {
    "assert": _Handler(_assert),
    "getmetatable": _AfterArguments(_get_metatable),
    "ipairs": _TableReader(NUMBER),
    "next": _TableReader(NEVER),
    "pairs": _TableReader(NEVER),
    "pcall": _Handler(_protected_call),
    "rawget": _AfterArguments(table_library.raw_access),
    "rawset": _AfterArguments(table_library.raw_access),
    "require": _AfterArguments(_require),
    "select": _AfterArguments(_select),
    "setmetatable": _Handler(table_library.set_metatable),
    "type": _AfterArguments(_type),
    "typeof": _AfterArguments(_type),
    "unpack": _TableReader(NUMBER),
    "xpcall": _Handler(_protected_call),
    "coroutine.wrap": _Handler(_wrap),
    "string.find": _AfterArguments(string_library.pattern_call),
    "string.format": _AfterArguments(string_library.format_call),
    "string.gmatch": _AfterArguments(string_library.pattern_call),
    "string.gsub": _Handler(string_library.substitute_call),
    "string.match": _AfterArguments(string_library.pattern_call),
    "table.clear": _Handler(table_library.change_entries),
    "table.clone": _Handler(table_library.copy_table),
    "table.concat": _TableReader(NUMBER),
    "table.create": _Handler(table_library.create),
    "table.find": _TableReader(NUMBER),
    "table.freeze": _Handler(table_library.copy_table),
    "table.insert": _Handler(table_library.change_entries),
    "table.maxn": _TableReader(NUMBER),
    "table.move": _TableReader(NUMBER),
    "table.pack": _Handler(table_library.pack),
    "table.remove": _Handler(table_library.change_entries),
    "table.sort": _Handler(table_library.change_entries),
    "table.unpack": _TableReader(NUMBER),
    # These need only their names: the runtime analysis follows `_VERSION` through the string functions.
    "string.lower": None,
    "string.sub": None,
    "string.upper": None,
}
_LIBRARIES: Final = {
    "coroutine": [name for name in _HANDLERS if name.startswith("coroutine.")],
    "string": [name for name in _HANDLERS if name.startswith("string.")],
    "table": [name for name in _HANDLERS if name.startswith("table.")],
}
