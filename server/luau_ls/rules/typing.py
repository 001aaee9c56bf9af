"""The rules of the type checker."""

from __future__ import annotations

from typing import Final

from luau_ls.diagnostics import ERROR, HINT, INFORMATION, WARNING
from luau_ls.rules.rule import Rule


def _rule(code: str, reason: str, example: str, severity: str = ERROR) -> Rule:
    return Rule(code, "TypeError", severity, reason, example)


def _applied(body: str) -> str:
    return f"type function Shape(t)\n    {body}\n    return t\nend\nlocal size: Shape<number> = 1"


RULES: Final[tuple[Rule, ...]] = (
    _rule("type-mismatch", "A value does not have the type of the place that it goes in.", 'local count: number = "3"'),
    _rule("argument-mismatch", "An argument does not have its parameter's type.", 'print(math.abs("3"))'),
    _rule(
        "return-mismatch",
        "A function returns other values than it declares.",
        "local function name(): string\n    return 1\nend",
    ),
    _rule(
        "generic-mismatch",
        "A function takes one of its own generics for another, or for a primitive type. "
        "Luau does not check this, so it is a warning.",
        "local function first<K, V>(key: K, value: V): V\n    return key\nend",
        WARNING,
    ),
    _rule(
        "missing-return",
        "A function that declares a result can reach its end without returning one.",
        "local function sign(n: number): number\n    if n > 0 then return 1 end\nend",
    ),
    _rule(
        "missing-field",
        "A table constructor lacks a field that its type requires.",
        "local size: { width: number, height: number } = { width = 1 }",
    ),
    _rule(
        "unknown-field",
        "The value's type, or one case of it, has no such field. It is often a misspelling.",
        "print(math.flor(1.5))",
    ),
    _rule(
        "possibly-nil",
        "A value that may be nil is indexed, called, iterated or used with an operator, which fails at run time.",
        "local function shout(text: string?)\n    return text:upper()\nend",
    ),
    _rule(
        "read-only",
        "The field or entry is marked `read`, or its table is frozen.",
        "local origin = table.freeze({ x = 0 })\norigin.x = 1",
    ),
    _rule(
        "write-only",
        "The field is marked `write`, so nothing is known of what it holds.",
        "local function peek(sink: { write value: number })\n    return sink.value\nend",
    ),
    _rule("not-indexable", "The value is not a table, and has no indexer.", "local count = 3\nprint(count[1])"),
    _rule("not-callable", "The value is not a function, and has no `__call`.", "local count = 3\ncount()"),
    _rule(
        "not-iterable",
        "A `for ... in` loop needs a table, an iterator function, or a value with `__iter`.",
        "for item in 3 do\n    print(item)\nend",
    ),
    _rule(
        "argument-count",
        "A call leaves out an argument that cannot be nil, or passes one that the function has no parameter for.",
        "print(math.sqrt())",
    ),
    _rule(
        "no-overload",
        "None of a function's signatures takes these arguments.",
        "local function use(parse: ((string) -> number) & ((buffer) -> number))\n    parse(true)\nend",
    ),
    _rule("value-count", "A call gives fewer values than there are variables for.", "local low, high = math.abs(1)"),
    _rule("invalid-operator", "The operands do not support the operator, even by a metamethod.", "print(1 + true)"),
    _rule(
        "invalid-comparison",
        "The two sides of `==` or `~=` have no value in common, so the result is always the same.",
        'print(#"abc" == "3")',
    ),
    _rule("invalid-cast", "No value has both the expression's type and the cast's.", "print(1 :: string)"),
    _rule(
        "unknown-global",
        "No local, definition file or `globals` setting declares the name. In strict mode, assigning it is no "
        "declaration either. Inside a type function, only the sandbox's globals exist.",
        'pirnt("hello")',
    ),
    _rule("unknown-type", "No alias, generic, module or definition file declares the type.", "local id: UserId = 1"),
    _rule(
        "type-arguments",
        "An alias, a type function or a call is given type arguments that do not match its generics.",
        "type List<T> = { T }\nlocal names: List = {}",
    ),
    _rule("duplicate-type", "The name is already a type in this block.", "type Id = number\ntype Id = string"),
    _rule(
        "recursive-type",
        "An alias is defined as itself. It is a warning where an alias holds itself with new arguments in a field, "
        "which works here but not in Luau's own checker. Growth through a method, as in a builder, is not reported.",
        "type Id = Id | string",
    ),
    _rule(
        "module-value",
        "`require` fails at run time on a module that does not return exactly one value.",
        '-- greet.luau\nprint("hello")\n-- main.luau\nlocal greet = require("./greet")',
    ),
    _rule(
        "type-function-failed",
        "A type function raised an error, or did not return exactly one type.",
        _applied('if not t:is("table") then error("Shape needs a table") end'),
    ),
    _rule(
        "type-function-budget",
        "A type function ran out of steps, time, memory or stack. `luau-ls.toml` can raise the budget.",
        _applied("while t do end"),
    ),
    _rule("type-function-print", "What a type function printed.", _applied("print(t.tag)"), INFORMATION),
    _rule(
        "type-function-slow",
        "An application uses enough of its budget to be felt while typing.",
        _applied("for _ = 1, 3_000_000 do end"),
        HINT,
    ),
    _rule(
        "superseded-name",
        "The name is from an early draft of type functions, which old articles still show.",
        _applied("print(t:getprops())"),
    ),
    _rule(
        "unknown-tag",
        "A type function tests for a tag that no type has, so the test never passes.",
        _applied('if t:is("tabel") then print("a table") end'),
        WARNING,
    ),
    _rule(
        "too-complex",
        "A limit of the checker was reached, so an error here may be missed. A type that could not be worked out "
        "counts as `any`, and two types that could not be compared are taken to match.",
        "-- 150 or more unannotated functions, each returning the result of the next",
        INFORMATION,
    ),
)
