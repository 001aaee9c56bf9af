"""Luau's lints, under Luau's names and in its order."""

from __future__ import annotations

from typing import Final

from luau_ls.diagnostics import WARNING
from luau_ls.rules.rule import Rule


def _lint(name: str, reason: str, example: str, tag: str = "") -> Rule:
    return Rule(name, name, WARNING, reason, example, tag)


RULES: Final[tuple[Rule, ...]] = (
    _lint(
        "UnknownGlobal",
        "A global is read that neither this file nor any definition file sets, so it is `nil`. This lint runs only in "
        "`nocheck` mode. In the other modes the checker reports `unknown-global`.",
        '--!nocheck\nprnt("hello")',
    ),
    _lint(
        "DeprecatedGlobal",
        "A global is used whose `declare` has a `@deprecated` tag in its doc comment. A function with the "
        "`@deprecated` attribute is reported as `DeprecatedApi`.",
        "-- host.d.luau\n--- @deprecated use `world`\ndeclare World: any\n\n-- main.luau\nprint(World)",
        "deprecated",
    ),
    _lint(
        "GlobalUsedAsLocal",
        "A global is used by one function only, or is set by every function that reads it. A local is faster, and "
        "two calls cannot overwrite each other's value.",
        "local function area(side)\n    result = side * side\n    return result\nend\nprint(area(2))",
    ),
    _lint(
        "LocalShadow",
        "A local hides another local of the same function, or a global that this file uses. Later code may mean "
        "either one. Hiding a built-in global, or a local of an outer function, is not reported.",
        "local count = 1\nfor count = 1, 3 do\n    print(count)\nend\nprint(count)",
    ),
    _lint(
        "SameLineStatement",
        "Two statements share a line with no `;` between them, which often means that an operator or a comma is "
        "missing.",
        'print("a") print("b")',
    ),
    _lint(
        "MultiLineStatement",
        "A statement goes on in a line that is not indented, so that line looks like a statement of its own.",
        "local total = 1 +\nmath.random()\nprint(total)",
    ),
    _lint(
        "LocalUnused",
        "A local is never read. It is left over, or another name was used by mistake. A name that starts with `_` "
        "is not reported.",
        "local width, height = 4, 3\nprint(width * width)",
        "unnecessary",
    ),
    _lint(
        "FunctionUnused",
        "Nothing in the file uses a local or global function. A name that starts with `_` is not reported.",
        'local function greet()\n    print("hello")\nend',
        "unnecessary",
    ),
    _lint(
        "ImportUnused",
        "Neither the value nor the types of a required module are used. A name that starts with `_` is not reported.",
        'local json = require("./json")',
        "unnecessary",
    ),
    _lint(
        "BuiltinGlobalWrite",
        "A built-in global is assigned. The rest of the file loses the original, and Luau stops optimising its uses.",
        "math = {}",
    ),
    _lint(
        "PlaceholderRead",
        "`_` is read. By custom it takes values that are not wanted, so any nearby code may overwrite it.",
        "for _, name in {} do\n    print(_, name)\nend",
    ),
    _lint(
        "UnreachableCode",
        "Every path to a statement has already returned, raised an error or left the loop, so it never runs.",
        'error("not ready")\nprint("ready")',
        "unnecessary",
    ),
    _lint(
        "UnknownType",
        "The result of `type` or `typeof` is compared with a string that it never returns. Inside a type function, "
        '`typeof` can also return `"type"`.',
        'print(type(...) == "String")',
    ),
    _lint(
        "ForRange",
        "A numeric `for` with no step never runs, stops short of its limit, or visits index 0 of an array.",
        "for index = 10, 1 do\n    print(index)\nend",
    ),
    _lint(
        "UnbalancedAssignment",
        "An assignment has more values than variables, or fewer. A last value that is a call, `...` or `nil` may "
        "stand for several.",
        "local x, y = 0\nprint(x, y)",
    ),
    _lint(
        "ImplicitReturn",
        "A function returns a value on one path and runs off its end on another. In `strict` mode the checker "
        "covers this, and the lint is off.",
        '--!nonstrict\nlocal function sign(n)\n    if n < 0 then\n        return "-"\n    end\nend\nprint(sign(1))',
    ),
    _lint(
        "DuplicateLocal",
        "One `local` statement or parameter list has the same name twice, so the first cannot be reached.",
        "local function add(a, a)\n    return a + a\nend\nprint(add(1, 2))",
    ),
    _lint(
        "FormatString",
        "A literal given to `string.format`, `string.pack`, `os.date` or a pattern function is malformed. Most such "
        "calls fail at run time.",
        'print(string.match("a1", "(%d"))',
    ),
    _lint(
        "TableLiteral",
        "A table or a table type has the same key twice, so one of the two is lost.",
        "print({ x = 1, y = 2, x = 3 })",
    ),
    _lint(
        "UninitializedLocal",
        "A local is read but never given a value, so it is always `nil`.",
        "local total\nprint(total)",
    ),
    _lint(
        "DuplicateFunction",
        "One block defines two functions of the same name, and the second replaces the first.",
        "local shape = {}\nfunction shape.area() end\nfunction shape.area() end\nreturn shape",
    ),
    _lint(
        "DeprecatedApi",
        "A function with the `@deprecated` attribute is used, as `table.getn`, `table.foreach` and `table.foreachi` "
        "are. `getfenv` and `setfenv` are reported when they are given a stack level.",
        "print(table.getn({ 1, 2 }))",
        "deprecated",
    ),
    _lint(
        "TableOperations",
        "`#` or `ipairs` is used on a dictionary, or a call of `table.insert`, `remove`, `move` or `create` has an "
        "argument that is probably a mistake.",
        'local names = { "b" }\ntable.insert(names, 0, "a")',
    ),
    _lint(
        "DuplicateCondition",
        "A chain of `elseif`, `and` or `or` tests the same thing twice. The second was probably meant to differ.",
        "local x, y = ...\nprint(x > 0 and x > 0, y)",
    ),
    _lint(
        "MisleadingAndOr",
        "`a and b or c` gives `c` whenever `b` is `false` or `nil`, so with such a `b` it ignores `a`.",
        "local hidden = ...\nprint(hidden and nil or 1)",
    ),
    _lint(
        "CommentDirective",
        "A `--!` comment is misspelt, repeated or placed after the first line of code, so Luau ignores it.",
        "--!strcit",
    ),
    _lint(
        "IntegerParsing",
        "An integer literal has more digits than a number holds, so the program gets a different value.",
        "print(9007199254740993)",
    ),
    _lint(
        "ComparisonPrecedence",
        "`not a == b` means `(not a) == b`, and `a < b < c` means `(a < b) < c`. Neither does what it seems to.",
        "local a, b = ...\nprint(not a == b)",
    ),
    _lint(
        "RedundantNativeAttribute",
        "A function has `@native` in a file that `--!native` already covers.",
        "--!native\n@native\nlocal function step() end\nstep()",
    ),
)

# Luau turns every lint on. The mode of a file may then turn one off.
DEFAULT_ENABLED: Final[frozenset[str]] = frozenset([rule.code for rule in RULES])
