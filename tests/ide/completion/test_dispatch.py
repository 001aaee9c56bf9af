import random
import re
from pathlib import Path

import pytest

from ide.reading import accepted, ask, offered, resolved
from luau_ls.binder.symbols import LOCAL, PARAMETER
from luau_ls.ide.completion.dispatch import complete
from luau_ls.ide.completion.items import Preferences
from luau_ls.ide.hover import hover
from luau_ls.ide.semantics.position import Cursor
from luau_ls.ide.signature_help import signature_help
from luau_ls.syntax import ast
from luau_ls.syntax.lexer import KEYWORDS

SAMPLE = (Path(__file__).parents[2] / "syntax" / "sample.luau").read_text(encoding="utf-8")
PRELUDE = """
type Side = "left" | "right"
type Options = { side: Side, retries: number?, inner: { deep: boolean }? }
type Shape = { kind: "circle", radius: number } | { kind: "box", width: number, height: number }
local function connect(options: Options) end
local function turn(side: Side, times: number?) end
local Stack = {}
Stack.__index = Stack
function Stack.new() return setmetatable({ size = 0 }, Stack) end
function Stack:push(item: number) end
local stack = Stack.new()
local point = { x = 1, y = 2 }
local side: Side, shape: Shape = nil :: any, nil :: any
"""


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("print(point.‸)", "x y"),
        ("point.‸\nprint(1)", "x y"),
        ("point.‸\nother = 1", "x y"),
        ("point.z‸ = 1", "x y"),
        ("local _ = point\n\t-- across\n\t.‸", "x y"),
        ("print(`a {point.‸} b`)", "x y"),
        ("print(`{1}`, `a`, point.‸)", "x y"),
        ("local function f()\n\tfor _ = 1, 2 do\n\t\tif point.‸\n\nlocal function g() end", "x y"),
        ("local maybe: typeof(point)?\nprint(maybe.‸)", "x y"),
        ("print(point['‸'])", "x y"),
        ("stack:‸", "push"),
        ("stack:‸\nprint(1)", "push"),
        ("stack.‸", "new size push __index"),
        ("function Stack:pop() self.‸ end", "new size pop push __index"),
        ("function Stack:pop() self:pu‸ end", "pop push"),
        (
            "function Stack:open() self.file = 1 end function Stack:pop() self.f‸ end",
            "file new size open pop push __index",
        ),
        ("local function f(t) print(t.a, t.b‸) end", "a"),
        ("print(shape.‸)", "kind height radius width"),
        ("if shape.kind == 'box' then print(shape.‸", "height kind width"),
        ("local both: { a: number } & { b: number }\nprint(both.‸)", "a b"),
        ("local open: { [Side]: boolean }\nprint(open.‸)", "left right"),
        ("local open: { [Side]: boolean } = { left = true, ['‸'] = true }", "right"),
        ("connect({ ‸ })", "side inner retries"),
        ("connect { side = 'left', r‸ }", "inner retries"),
        ("connect({ si‸de = 'left' })", "side inner retries"),
        ("connect({\n\tside = 'left'\n\t‸\n})", "inner retries"),
        ("connect({ inner = { ‸\nlocal other = 1", "deep"),
        ("local _: Shape = { ‸ }", "kind height radius width"),
        ("local _: { Shape } = { { kind = 'circle', ‸ } }", "radius"),
        ("local _: Shape = { kind = '‸' }", "box circle"),
        ("local function make<P>(view: (P) -> (), props: P) end\nmake(connect, { ‸ })", "side inner retries"),
        ("turn('‸')", "left right"),
        ("local function make<T>(name: T | Side) end\nmake('‸')", "left right"),
        ("turn '‸'", "left right"),
        ("turn(`‸`)", "left right"),
        ("turn('l‸\nprint(1)", "left right"),
        ("if '‸' == side then end", "left right"),
        ("if side == 'left' then elseif side == '‸' then end", "right"),
        ("local function f(): Side return '‸' end", "left right"),
        ("local on: (('a', 'x') -> ()) & (('b', 'y') -> ())\non('‸')", "a b"),
        ("local on: (('a', 'x') -> ()) & (('b', 'y') -> ())\non('b', '‸')", "y"),
        ("print(type(side) == '‸')", "boolean buffer function nil number string table thread userdata vector"),
        (
            "-- luau-ls: runtime lune, seal, eryx\nif _RUNTIME.name == 'eryx' then elseif _RUNTIME.name == '‸'",
            "lune seal",
        ),
        ("print(_RUNTIME.‸)", "extra name url version"),
        ("if side ‸", "then and or"),
        ("if side t‸\n\tprint(1)\nend", "then and or"),
        ("while point.x > 1 ‸", "do and or"),
        ("for index = 1, 2 ‸", "do and or"),
        ("for key, value ‸", "in"),
        ("for key in point d‸", "do and or"),
        ("local _ = if side ‸", "then and or"),
        ("local _ = if side then 1 e‸", "else elseif and or"),
        ("local ‸", "function"),
        ("export ‸", "type"),
        ("export type ‸", "function"),
        ("@native ‸", "const function local"),
        ("const ‸", "function"),
        ("@‸\nfunction f() end", "checked deprecated native"),
        ("--!‸", "native nocheck nolint nonstrict optimize strict"),
        ("-- luau-ls: ‸", "ignore runtime"),
        ("local a, ‸", ""),
        ("local function ‸", ""),
        ("local function f(a, ‸) end", ""),
        ("for ‸", ""),
        ("type T = { a: number, ‸ }", "read write"),
        ("-- point.‸", ""),
        ("--[[\npoint.‸\n]]", ""),
        ("print('point.‸')", ""),
        ("print([[point.‸]])", ""),
        ("print(`{1} point.‸ {2}`)", ""),
        ("print(1.‸)", ""),
    ],
)
def test_exactly_these_come_in_this_order(project, text, labels):
    assert list(offered(project, PRELUDE + text)) == labels.split()


@pytest.mark.parametrize(
    ("text", "present", "absent"),
    [
        ("‸", "point print local if export", "end break and nil then"),
        ("--[[ note ]]‸", "point local", ""),
        ("local own = ‸", "point nil function not", "own local"),
        ("do local inner = 1 end\n‸\nlocal later = 1", "point", "inner later end"),
        ("local function f(a)\n\tlocal b = 1\n\t‸", "a b f end", "export else"),
        ("local function f(a: number): Side\n\t‸\nend", "a return", "number"),
        ("for index = 1, 2 do if side then ‸ end end", "index break continue else elseif end", "until"),
        ("while true do print(function() ‸ end) end", "end", "break"),
        ("if side then print(1) else‸ end", "else elseif", ""),
        ("if side then return e‸", "end else point", "local"),
        ("if side then else ‸ end", "end", "else elseif"),
        ("repeat\n\tprint(1)\n\t‸", "until break", "end"),
        ("for index = ‸", "point", "index"),
        ("repeat local done = true until ‸", "done", "local"),
        ("print(1)\n‸\n(point :: any)()", "point local", ""),
        ("function helper() end\nhel‸", "helper", "hel"),
        ("print(`{‸}`)", "point", "local"),
        ("if side == ''‸ then end", "", "left point"),
        ("side:‸", "upper format", "char"),
        ("local _: ‸", "Side number typeof keyof", "point print"),
        ("local _: Options | ‸\nprint(1)", "Side", "point"),
        ("local _ = point :: { ‸", "Side", "point"),
        ("local _: typeof(‸)", "point", "Side"),
        ("type F = (number, ‸) -> ()", "Side", "point"),
        ("type Box<T> = { T }\nlocal _: Box<‸>", "Side", "T"),
        ("local function f<T, U...>(a: ‸) end", "T U... Side", "a"),
        ("connect<<‸>>()", "Side", "point"),
        ("function ‸", "Stack", "local"),
        ("type function F(t)\n\t‸\nend", "t types Side pcall", "point require os"),
        ("type function F(t) return types.‸ end", "unionof newtable", ""),
        ("type function F(t) return t:‸ end", "components is", "tag"),
        ("type function F(t) return t:is('‸') end", "union table", ""),
        ("type function F(t: ‸) end", "type", ""),
        ("if _RUNTIME.name == '‸' then end", "lune seal zune", ""),
        ("local name = _RUNTIME.name\nif name ~= ‸", '"lune"', ""),
        ("if _RUNTIME.name == 'seal' then print(_RUNTIME.extra.‸", "jit", ""),
        ("if _RUNTIME.name == 'seal' then\n\t‸\nend", "pp", ""),
        ("-- luau-ls: ignore[LocalUnused, type-‸", "type-mismatch", ""),
    ],
)
def test_what_suits_the_place(project, text, present, absent):
    labels = set(offered(project, PRELUDE + text))
    assert set(present.split()) - labels == set()
    assert set(absent.split()) & labels == set()


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("turn(‸)", ['"left"', '"right"', "side"]),
        ("local function other(): Side return side end\nturn(s‸)", ['"left"', '"right"', "side", "other"]),
        ("local function f(): Side\n\treturn ‸\nend", ['"left"', '"right"', "side"]),
        ("local _: boolean = ‸\nprint(1)", ["false", "true"]),
        ("local t = { a = '', b = 1 }\nturn(side, t.‸)", ["b", "a"]),
        ("table.sort({ 1 }, ‸)", ["function(a, b)"]),
    ],
)
def test_what_fits_comes_first(project, text, first):
    assert list(offered(project, PRELUDE + text))[: len(first)] == first


@pytest.mark.parametrize(
    ("text", "label", "after"),
    [
        ("connect({ s‸ })", "side", "connect({ side =  })"),
        ("connect({ s‸ = 1 })", "side", "connect({ side = 1 })"),
        ("turn('le‸xx')", "left", "turn('left')"),
        ("local t = { ['a b'] = 1 }\nprint(t.a‸)", "a b", 'print(t["a b"])'),
        ("local _: \"it's\" = '‸'", "it\\'s", "= 'it\\'s'"),
    ],
)
def test_what_is_inserted(project, text, label, after):
    assert accepted(project, PRELUDE + text, label).endswith(after)


@pytest.mark.parametrize(
    ("text", "label", "preferences", "snippet"),
    [
        ("‸", "turn", {}, "turn(${1:side})$0"),
        ("stack:‸", "push", {}, "push(${1:item})$0"),
        ("Stack.‸", "new", {}, "new()$0"),
        ("‸", "turn", {"arguments": False}, "turn($1)$0"),
        ("‸", "turn", {"parentheses": False}, ""),
        ("tu‸('left')", "turn", {}, ""),
        ("pcall(‸)", "turn", {}, ""),
        ("function Stack.‸", "new", {}, ""),
        ("local _: (n: number, ...string) -> () = ‸", "function(n, ...)", {}, "function(${1:n}, ...)\n\t$0\nend"),
    ],
)
def test_snippets(project, text, label, preferences, snippet):
    assert offered(project, PRELUDE + text, **preferences)[label].snippet == snippet


@pytest.mark.parametrize("text", ["print(1 /‸", "turn('left'‸", "print(side ..‸"])
def test_a_trigger_that_means_nothing_here_offers_nothing(project, text):
    assert offered(project, PRELUDE + text, trigger=text[-2]) == {}


def test_what_a_target_lacks_is_marked_and_comes_last(project):
    header = "-- luau-ls: runtime lune, seal\n"
    found = offered(project, header + "‸")
    assert "lune" in found["pp"].remark or "seal" in found["pp"].remark
    assert list(found).index("pp") > list(found).index("while") and not found["warn"].remark
    assert not offered(project, header + "if _VERSION:find('seal') then\n\t‸\nend")["pp"].remark


def test_documentation_comes_on_request(project):
    text = "--- Which way.\ntype Side = 'left'\n--- Turns.\nlocal function turn() end\n"
    assert resolved(project, text + "‸", "turn") == "```luau\nlocal function turn()\n```\n\n---\n\nTurns."
    assert resolved(project, text + "local _: ‸", "Side") == '```luau\ntype Side = "left"\n```\n\n---\n\nWhich way.'


def test_only_the_body_at_the_cursor_is_checked(project):
    text = "".join(f"local function f{index}(t: {{ a: number }}) print(t.a) end\n" for index in range(30))

    def units(cursor):
        complete(cursor, Preferences())
        return cursor.module.check.units_checked

    assert ask(project, units, text + "local function last() print(‸) end") == 2


def test_any_place_in_any_half_typed_text_has_an_answer(project):
    chance = random.Random(1)

    def everywhere_near(cursor):
        for offset in range(max(cursor.offset - 4, 0), min(cursor.offset + 4, len(cursor.data)) + 1):
            near = Cursor(cursor.workspace, cursor.module, offset)
            hover(near), signature_help(near)
            for item in complete(near, Preferences()).items:
                assert item.label and (item.span is None or item.span[0] <= offset <= item.span[1])

    for _ in range(40):
        start = chance.randrange(len(SAMPLE))
        typed = chance.choice(["", ".", ":", "(", "{", '"', "`{", " ", "<"])
        ask(project, everywhere_near, SAMPLE[:start] + typed + "‸" + SAMPLE[start + chance.choice([0, 3, 40]) :])


def test_each_local_and_keyword_of_valid_code_is_offered_where_it_stands(project):
    """Or else the Enter that follows a finished word would accept another."""

    def missing(cursor):
        checked, found = 0, []
        for word in re.finditer(rb"[A-Za-z_]\w+", cursor.data):
            at, text = Cursor(cursor.workspace, cursor.module, word.end()), word[0].decode()
            completions = complete(at, Preferences())
            symbol = at.symbol_of(at.node) if isinstance(at.node, ast.Name) else None
            is_code = (
                completions.context.comment_start < 0
                and completions.context.string_start < 0
                and not completions.context.is_in_literal
            )
            if is_code and (text in KEYWORDS or (symbol and symbol.kind in (LOCAL, PARAMETER))):
                checked += 1
                if text not in [item.label for item in completions.items] and (
                    completions.items or text not in KEYWORDS
                ):
                    found.append(cursor.data[max(word.start() - 20, 0) : word.end()])
        assert checked > 100
        return found

    assert ask(project, missing, "‸" + SAMPLE) == []


@pytest.mark.parametrize("place", ["print(‸)", "print(M.‸)"])
def test_a_deprecated_tag_in_a_comment_marks_the_item(project, place):
    text = """
    local M = {}
    --- @deprecated v2 -- use `new`
    function M.old() end
    --- @deprecated v2
    M.stale = 1
    --- Takes the place of a @deprecated one.
    function M.new() end
    --- @deprecated v2
    local stale = 1
    local old = M.old
    """
    found = offered(project, text + place)
    assert [found[name].is_deprecated for name in ("old", "stale")] == [True, True]
    assert not found["new" if "M." in place else "M"].is_deprecated
