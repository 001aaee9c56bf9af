"""The library functions whose types depend on their arguments."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.builtins import string_library, table_library
from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.infer import assignability, requires
from luau_ls.checker.infer.call import calls
from luau_ls.checker.infer.call.arguments import Arguments
from luau_ls.checker.infer.narrowing import conditions
from luau_ls.platforms.roblox import classes, instance_types, methods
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

_GLOBALS: Final = frozenset(
    "require assert select pcall xpcall setmetatable getmetatable rawget rawset type typeof "  # noqa: SIM905
    "pairs ipairs next unpack".split()
)
# Some have no rule here, and are named for the guards that test `_VERSION`.
_LIBRARIES: Final = {
    "string": ("format", "match", "gmatch", "find", "sub", "lower", "upper"),
    classes.INSTANCE: ("new", "fromExisting"),
    "table": ("pack", "freeze", "clone", "insert", "concat", "unpack", "find", "move", "maxn"),
}
_LIST_READERS: Final = ("ipairs", "unpack", "table.concat", "table.unpack", "table.find", "table.move", "table.maxn")


def mark(name: str, declared: Type) -> None:
    """Names the functions of a declared global that have a rule here."""
    if name in _GLOBALS and isinstance(declared, Function):
        declared.intrinsic = name
    for member in _LIBRARIES.get(name, ()):
        found = find_property(declared, member)
        for function in [] if found is None or found.read is None else overloads_of(found.read):
            function.intrinsic = f"{name}.{member}"


def call(cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack | None:
    """None where the declared signature is to be used."""
    name = function.intrinsic
    if not arguments.nodes or name == "table.insert":
        return None
    cx.facts.calls[arguments.call] = function
    if name.startswith(classes.PREFIX):
        return methods.call(cx, arguments, function)
    if name == "assert":
        return _assert(cx, arguments)
    if name == "setmetatable":
        return table_library.set_metatable(cx, arguments, expected)
    if name in ("table.freeze", "table.clone"):
        return table_library.copy_table(cx, arguments, expected, is_frozen=name == "table.freeze")
    if name in ("pcall", "xpcall"):
        return _protected_call(cx, arguments, function)
    if name in _LIST_READERS or name in ("pairs", "next"):
        arguments.check(cx, 0, None)
        if arguments.types:
            arguments.types[0] = table_library.one_table(arguments.at(0), NUMBER if name in _LIST_READERS else NEVER)
        return None
    arguments.check_all(cx, None if function.generics else function.parameters)
    if name == "table.pack":
        return table_library.pack(cx, arguments)
    if not arguments.types:
        return None
    first = arguments.at(0)
    if name in ("type", "typeof") and len(arguments.types) == 1:
        tested = follow(first)
        if isinstance(tested, TypeVariable) and cx.owns(tested):
            tested.is_tested = True
        return Pack([STRING])
    if name == "require":
        calls.apply(cx, arguments, function, None)
        instance_types.note_unplaced(cx, arguments.call)
        return Pack([requires.require(cx, arguments.call, first)])
    if name == "getmetatable" and len(arguments.types) == 1:
        return Pack([metatable_of(first)])
    if name == "select":
        return _select(cx, arguments, function)
    if name in ("rawget", "rawset") and kinds_of(first) & kinds.TABLE:
        return table_library.raw_access(arguments, name)
    return string_library.call(cx, arguments, function, name) if name.startswith("string.") else None


def _assert(cx: Context, arguments: Arguments) -> Pack | None:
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


def _protected_call(cx: Context, arguments: Arguments, function: Function) -> Pack:
    """A host may declare these again to name its errors, but they still pass on arguments and results."""
    standard = cx.module.environment.standard.global_named(function.intrinsic)
    results = calls.apply(cx, arguments, standard if isinstance(standard, Function) else function, None)
    if standard is not function:
        return Pack([BOOLEAN, *[suppressed(own) for own in results.head[1:]]], ANY)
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
