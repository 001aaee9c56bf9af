import pytest

from ide.reading import ask, hovered
from luau_ls.ide.hover import hover

STACK = """
local Stack = {}
Stack.__index = Stack
function Stack.new() return setmetatable({ size = 0 }, Stack) end
--- Adds one.
function Stack:push(item: number) self.size += item end
"""
PAIR = """
--- Two of a kind.
type function Pair(t)
    return types.newtable({ [types.singleton("left")] = t, [types.singleton("right")] = t })
end
"""


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("local co‸unt = 1", "local count: number"),
        ("const na‸me = 'x'", "const name: string"),
        ("for in‸dex = 1, 2 do end", "local index: number"),
        ("local ‸later\nlater = 1", "local later: number?"),
        ("local function f(‸a: string?) end", "(parameter) a: string?"),
        ("local function f(a: string?) if a then print(‸a) end end", "(parameter) a: string"),
        ("local function f(...: number) print(.‸..) end", "(parameter) ...: number"),
        ("type Id = number\nlocal function ba‸n(id: Id) end", "local function ban(id: Id)"),
        ("type Id = number\nlocal i‸d: Id?", "local id: Id?\ntype Id = number"),
        ("local function fi‸rst<T>(list: { T }): T return list[1] end", "local function first<T>(list: { T }): T"),
        ("function gr‸eet(): (number, string) return 1, '' end", "function greet(): (number, string)"),
        ("local _: (number) -> string = fun‸ction(n) return '' end", "function(n: number): string"),
        ("local t = { a = 1, b = '' }\nprint(‸t)", "local t: {\n    a: number,\n    b: string,\n}"),
        ("local t: { read a: number }\nprint(t.‸a)", "(field) read a: number"),
        ("local t = { ['a b'] = 1 }\nprint(t['a‸ b'])", '(field) ["a b"]: number'),
        ("local function f(‸t) return t.on, t end", "(parameter) t: a & { read on: b }"),
        ("type T = { si‸ze: number }", "(field) size: number"),
        (
            "local f: ((number) -> ()) & ((string) -> string)\n‸f(1)",
            "local function f(number)\nlocal function f(string): string",
        ),
        ("print('é‸a')", "string (3 bytes, 2 characters)"),
        ("type Box<T> = { value: T }\nlocal _: B‸ox<string>", "type Box<string> = { value: string }"),
        ("type B‸ox<T> = { value: T }", "type Box<T> = { value: T }"),
        ("type M‸ap<K, V = string> = { [K]: V }", "type Map<K, V = string> = { [K]: V }"),
        (
            "type Map<K, V = string> = { [K]: V }\nlocal _: M‸ap<boolean>",
            "type Map<boolean, string> = { [boolean]: string }",
        ),
        ("type C‸all<A... = ...any> = (A...) -> ()", "type Call<A... = ...any> = (A...) -> ()"),
        ("type Box<T> = { value: ‸T }", "(generic) T"),
        ("local _: key‸of<{ a: 'x', b: 'y' }>", 'type function keyof(T)\ntype keyof<{ a: "x", b: "y" }> = "a" | "b"'),
        ("type ‸U = { a: number, b: number } | string", "type U =\n    | { a: number, b: number }\n    | string"),
        (STACK + "Stack.new():pu‸sh(1)", "function Stack:push(item: number)\n\nAdds one."),
        (STACK.replace(":push", ":pu‸sh"), "function Stack:push(item: number)\n\nAdds one."),
        (STACK.replace("self.size", "self.si‸ze"), "(field) size: number"),
        (PAIR + "type Po‸ints = Pair<number>", "type Points = {\n    left: number,\n    right: number,\n}"),
        (
            PAIR + "local _: Pa‸ir<string>",
            "type function Pair(t)\ntype Pair<string> = {\n    left: string,\n    right: string,\n}\n\nTwo of a kind.",
        ),
        ("local t = { a = 1 }\nif t.‸a ==\nlocal other = 2", "(field) a: number"),
    ],
)
def test_the_declaration_is_shown(project, text, shown):
    assert hovered(project, text) == shown


@pytest.mark.parametrize(
    "text",
    ["‸", "lo‸cal a = 1", "local a = 1 -- a‸ b", "print(miss‸ing)", "local t = {}\nprint(t.miss‸ing)", "print(1‸2)"],
)
def test_there_is_nothing_to_say(project, text):
    assert hovered(project, text) is None


def test_a_long_signature_has_a_line_for_each_parameter(project):
    names = [f"parameter{index}: number" for index in range(6)]
    shown = hovered(project, f"local function ‸f({', '.join(names)}) end")
    assert shown == "local function f(\n    " + ",\n    ".join(names) + "\n)"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("--[[ A count. ]]\nlocal count = 1\nprint(co‸unt)", "A count."),
        ("--- Runs.\nlocal function run() end\nlocal t = { go = run }\nt.g‸o()", "Runs."),
        ("--- Runs.\nlocal run = function() end\nlocal again = run\nag‸ain()", "Runs."),
        ("type O = {\n--- Tries.\nretries: number }\nlocal _: O = { ret‸ries = 1 }", "Tries."),
        ("--- @param n number -- How many.\nlocal function f(n: number) print(‸n) end", "How many."),
        ("--- A user's number.\ntype Id = number\nlocal function f(i‸d: Id) end", "A user's number."),
        ("pri‸nt(1)", "standard output"),
        ("print(('x'):up‸per())", "upper"),
        ("print(_RUNTIME.na‸me)", "lowercase"),
        ("local version = _RUNTIME.version\nprint(version.dis‸play)", "text for people"),
        ("type function F(t) return types.uni‸onof(t, t) end", "any of the types"),
        ("type function F(t) return t:comp‸onents()[1] end", "members of a union"),
        ("@[deprecated { use = 'g', reason = '*slow*' }] local function f() end\n‸f()", r"\*slow\* Use `g` instead."),
    ],
)
def test_documentation_follows_the_declaration(project, text, words):
    assert words in hovered(project, text).partition("\n\n")[2]


def test_another_module_is_documented_as_it_now_stands(project):
    library = (
        "--- Shapes.\nlocal M = {}\n--- Old.\nfunction M.area() end\n--- Round.\nexport type Circle = {}\nreturn M"
    )
    project.write({"shapes.luau": library})
    main = "local shapes = require('./shapes')\n"
    assert hovered(project, main + "shapes.ar‸ea()") == "function shapes.area()\n\nOld."
    project.write({"shapes.luau": "\n\n" + library.replace("Old", "New")})
    assert hovered(project, main + "shapes.ar‸ea()") == "function shapes.area()\n\nNew."
    assert hovered(project, main + "local _: shapes.Cir‸cle") == "type shapes.Circle = {}\n\nRound."
    assert hovered(project, main.replace("./", "./‸")).endswith("`shapes.luau`\n\nShapes.")


def test_a_name_says_where_it_is_available(project):
    shown = hovered(project, "-- luau-ls: runtime lune, seal\npr‸int(pp)\n")
    assert "Available" not in shown
    assert "seal" in hovered(project, "-- luau-ls: runtime lune, seal\nprint(p‸p)\n").split("\n\n")[1]


def test_a_narrowed_runtime_shows_its_own_fields(project):
    assert "jit: boolean" in hovered(project, "assert(_RUNTIME.name == 'seal')\nprint(_RUNTIME.ex‸tra)")


def test_a_string_cannot_close_the_block_of_code(project):
    markdown = ask(project, hover, "local ‸s: '```'").description.markdown()
    assert markdown == '````luau\nlocal s: "```"\n````'
