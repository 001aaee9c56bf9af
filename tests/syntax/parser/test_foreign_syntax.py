"""What other languages write gets one message that says what to write, and is then checked as it was meant."""

import pytest

from luau_ls import _native
from syntax.parsing import check_spans, parse

PRELUDE = "--!strict\nlocal a: any, b: any = ...\n"
# Each has its error on its first line, unless `@@` marks another.
HABITS = [
    ("if a then\n    print(1)\nelse if b then @@\n    print(2)\nelse\n    print(3)\nend", "`elseif`"),
    ("if a then\n    print(1)\nelse if b then\n    print(2)\nelse if not b then @@\n    print(3)\nend", "`elseif`"),
    ("if a then\n    print(1)\nelif b then @@\n    print(2)\nend", "`elseif`"),
    ("local function _f()\n    return 1\n    print(2) @@\nend", "follow `return`"),
    ("local function _f()\nreturn 1\nprint(2) @@\nend", "follow `return`"),
    ("local function _f()\n    return 1\nprint(2) @@\nend", "follow `return`"),
    ("local function _f() return 1 print(2) end", "follow `return`"),
    ("local function _f()\n    return\n    local _x = 1 @@\nend", "follow `return`"),
    ("let x = 1\nprint(x)", "`local`"),
    ("var x, y = 1, 2\nprint(x, y)", "`local`"),
    ("local t = [1, 2]\nprint(t[1])", "`{ ... }`"),
    ("local t = [\n    [1, 2],\n    [3],\n]\nprint(t[1][1])", "`{ ... }`"),
    ("print([])", "`{ ... }`"),
    ("local t = {x: 1, y: a}\nprint(t.x, t.y)", "`x = ...`"),
    ('local t = {\n    "x": 1, @@\n}\nprint(t.x)', '`["key"] = ...`'),
    ("local function f(x = 1, y: number = 2)\n    return x + y\nend\nf()", "if x == nil then x = ... end"),
    ("print(x = 1, y = 2)", "value alone"),
    ('local t: string[] = { "x" }\nprint(t[1]:upper())', "`{ string }`"),
    ("local function _f(t: number[][]): number\n    return t[1][1]\nend", "`{ { number } }`"),
    ("local _f: (number) => number = math.abs", "`->`"),
    ("print(a != b)", "`~=`"),
    ("print(a !== b)", "`~=`"),
    ("print(a === b)", "`==`"),
    ("print(a && b)", "`and`"),
    ("print(a || b)", "`or`"),
    ("print(a ?? b)", "`or`"),
    ("print(a ** b)", "`^`"),
    ("print(!a)", "`not`"),
    ("a++\nprint(a)", "`+= 1`"),
    ("a--\nprint(a)", "`-= 1`"),
    ("print(1)\n// don't do this if it is late @@\nprint(2)", "`--`"),
    ("// count the items\nprint(2)", "`--`"),
    ("local x = 1 // the first one\nprint(x)", "`--`"),
    ("local t = {\n    x = 1, // across @@\n    y = 2,\n}\nprint(t.y)", "`--`"),
    ("type _T = {\n    x: number, // across @@\n    y: number,\n}", "`--`"),
    ("/* for\n * each end\n */\nprint(2)", "`--[[ ... ]]`"),
    ("print(/* first */ 1, 2 /* second */)", "`--[[ ... ]]`"),
    ("local f = (x, y) => x + y\nf(1, 2)", "`function(...) return ... end`"),
    ("print(x => x * 2)", "`function(...) return ... end`"),
    ("local f = () => {\n    return 1\n}\nf()", "`function(...) return ... end`"),
    ("if a => b then print(1) end", "`>=`"),
    ("if a.x => b then print(1) end", "`>=`"),
    ("if (a) { }", "`then ... end`"),
    ("if (a) { print(1) }", "`then ... end`"),
    ("if (a) {\n    print(1)\n} else if (b) {\n    print(2)\n} else {\n    print(`{a}'s`)\n}", "`then ... end`"),
    ("while a > 1 {\n    a -= 1\n    print(a)\n}", "`do ... end`"),
    ("for _, x in a {\n    print(x)\n}", "`do ... end`"),
    ("local function f(x) {\n    return x\n}\nf(1)", "`function(...) ... end`"),
    ("local x = a ? b : a\nprint(x)", "`if a then b else c`"),
    ("print(a > 1 ? a:f() : b ? 1 : 2)", "`if a then b else c`"),
    ("if a = 1 then print(1) end", "`==`"),
    ("while a = 1 do print(1) end", "`==`"),
    ("local _x =\u00a01", "plain space"),
]


def in_function(text):
    return "local function _outer()\n    " + text.replace("\n", "\n    ") + "\nend"


@pytest.mark.parametrize("place", [str, in_function])
@pytest.mark.parametrize(("text", "advice"), HABITS)
def test_one_error_says_what_to_write(project, text, advice, place):
    marked = text if "@@" in text else text.replace("\n", " @@\n", 1) if "\n" in text else text + " @@"
    marked = PRELUDE + place(marked) + "\nprint(a, b)\n"
    project.write({"a.luau": marked.replace(" @@", "")})
    assert project.error_lines("a.luau") == [marked[: marked.index("@@")].count("\n") + 1]
    assert advice in project.only("a.luau").help
    check_spans(project.module("a.luau").document)


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("if a then\nelse if b then\nend", "if a then\nelseif b then\nend"),
        ("let a = 1", "local a = 1"),
        ("return { a: 1 }", "return { a = 1 }"),
        ("return { 'a': 1 }", "return { ['a'] = 1 }"),
        ("local a: b.C[]", "local a: { b.C }"),
        ("a.b++", "a.b += 1"),
        ("// a", "-- a"),
    ],
)
def test_fixes(text, fixed):
    (error,) = parse(text).errors()
    ((edit,),) = [fix.edits for fix in error.fixes]
    assert text[: edit.start] + edit.text + text[edit.end :] == fixed


@pytest.mark.parametrize(
    "text",
    [
        "if a then else if b then end end",
        "let = 1 var(let) elif.x = 1",
        "local t = { a:b(), a: b 'c', a:b<<T>>() }",
        "if f { 1 } then end while f {\n  a = 1,\n} == 1 do end for _ in f {}, 1 do end",
        "local a = b // c d = 1 local e = f // g type H = I",
        "local a = b\n// c\nd()",
        "local a = (b) print('=>', c)",
        "local function f(): { number } end",
    ],
)
def test_valid_code_that_looks_like_a_habit_is_left_alone_in_a_broken_file(text):
    assert _native.compile_error(text.encode()) is None
    assert [error.message for error in parse(text + "\nlocal").errors()] == [
        "expected a name, found the end of the file"
    ]


@pytest.mark.parametrize(
    "text", ["function f() {\n    g(1)\n}\nh()", "function f()\n    if a {\n        g(1)\n    }\nend"]
)
def test_an_edit_inside_braces_gives_the_result_of_a_fresh_parse(text):
    document = parse(text)
    document.errors()
    document.replace(text.replace("g(1)", "g(1, 22)").encode())
    assert document.errors() == parse(text.replace("g(1)", "g(1, 22)")).errors() != []
