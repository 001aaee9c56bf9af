import pytest

from ide.navigating import Scene, spliced
from luau_ls.ide.code_actions.quick_fixes import computed_fixes, import_fixes

SHAPE = 'type T = { id: number, tag: "a" | "b", note: string?, ["on click"]: (x: number) -> (), at: { x: number } }\n'
FILLED = 'tag = "a", ["on click"] = function(x) end, at = { x = 0 }'
POINT = "type P = { x: number, y: number }\n"
RUNTIMES = "-- luau-ls: runtime seal, eryx\n"
SEAL = '_RUNTIME.name == "seal"'

# Each fix must also make its diagnostic go.
CASES = [
    (SHAPE + "local _t: T = ‸{ id = 1 }", SHAPE + f"local _t: T = {{ id = 1, {FILLED} }}"),
    (POINT + "local _p: P = ‸{}", POINT + "local _p: P = { x = 0, y = 0 }"),
    (POINT + "local _p: P = ‸{ x = 1, }", POINT + "local _p: P = { x = 1, y = 0, }"),
    (POINT + "local _p: P = ‸{\n  x = 1 -- left\n}", POINT + "local _p: P = {\n  x = 1, -- left\n  y = 0,\n}"),
    (POINT + "local _p: P = ‸{\r\n}", POINT + "local _p: P = {\r\n\tx = 0,\r\n\ty = 0,\r\n}"),
    ("--!strict\n‸Shapes.draw()", '--!strict\nlocal Shapes = require("./lib/Shapes")\n\nShapes.draw()'),
    ("local _a: Shapes.‸Kind", 'local Shapes = require("./lib/Shapes")\n\nlocal _a: Shapes.Kind'),
    ("require(‸'./lib/Shpaes')", 'require("./lib/Shapes")'),
    ("require(‸'lib/Shapes')", 'require("./lib/Shapes")'),
    ("require(‸'./lib/Shapes.luau')", 'require("./lib/Shapes")'),
    ("‸count = 1\nprint(count)", "local count = 1\nprint(count)"),
    ("if _G.a then\n  ‸count = 1\nend\nprint(count)", "local count\nif _G.a then\n  count = 1\nend\nprint(count)"),
    ("do\n  ‸count = 1\n  print(count)\nend", "do\n  local count = 1\n  print(count)\nend"),
    (
        "return function()\n  ‸count = 1\n  return count\nend",
        "return function()\n  local count = 1\n  return count\nend",
    ),
    (
        "return function()\n  ‸seen = not seen\n  return seen\nend",
        "local seen\nreturn function()\n  seen = not seen\n  return seen\nend",
    ),
    (
        "return function(c)\n  if c then ‸n = 1 else n = 2 end\n  return n\nend",
        "return function(c)\n  local n\n  if c then n = 1 else n = 2 end\n  return n\nend",
    ),
    (
        "for i = 1, 2 do\n  ‸n = i\n  _G[i] = function() return n end\nend",
        "local n\nfor i = 1, 2 do\n  n = i\n  _G[i] = function() return n end\nend",
    ),
    (
        "local function f(d: number)\n  ‸n = d\n  if d > 0 then f(d - 1) end\n  print(n)\nend\nf(1)",
        "local n\nlocal function f(d: number)\n  n = d\n  if d > 0 then f(d - 1) end\n  print(n)\nend\nf(1)",
    ),
    (
        RUNTIMES + "repeat until _RUNTIME.extra.‸jit",
        RUNTIMES + f"if {SEAL} then\n\trepeat until _RUNTIME.extra.jit\nend",
    ),
    ("local ‸a = { 1 }\nprint(1)", "print(1)"),
    ("local ‸a = os.clock()", "os.clock()"),
    ("local function ‸f()\nend\nprint(1)", "print(1)"),
    (
        RUNTIMES + "do\n  print(_RUNTIME.extra.‸jit, [[\n]],\n    1)\nend",
        RUNTIMES + f"do\n  if {SEAL} then\n    print(_RUNTIME.extra.jit, [[\n]],\n      1)\n  end\nend",
    ),
    (
        RUNTIMES + "local _jit = _RUNTIME.extra.‸jit",
        RUNTIMES + f"local _jit = if {SEAL} then _RUNTIME.extra.jit else nil",
    ),
    (
        RUNTIMES + "local _a, _b = pcall(print, _RUNTIME.extra.‸jit)",
        RUNTIMES + f"local _a, _b\nif {SEAL} then\n\t_a, _b = pcall(print, _RUNTIME.extra.jit)\nend",
    ),
    (
        "-- luau-ls: runtime seal, zune\nprint(‸zune)",
        "-- luau-ls: runtime seal, zune\nif zune then\n\tprint(zune)\nend",
    ),
    ("--!nonstrict\n‸Shapes.draw()", '--!nonstrict\nlocal Shapes = require("./lib/Shapes")\n\nShapes.draw()'),
    (
        RUNTIMES + "if _RUNTIME.extra.‸jit then print(1) else print(2) end",
        RUNTIMES + f"if {SEAL} and _RUNTIME.extra.jit then print(1) else print(2) end",
    ),
]


def diagnostics_of(project):
    return [each for each in project.diagnostics("main.luau") if each.code != "missing-types"]


@pytest.mark.parametrize(("before", "after"), CASES)
def test_repair(project, before, after):
    project.write({"lib/Shapes.luau": "export type Kind = string\nreturn { draw = print }"})
    scene = Scene(project, before)
    found = next(each for each in diagnostics_of(project) if each.start <= scene.offset <= each.end)
    (fix,) = import_fixes(scene.model, found) + computed_fixes(scene.model, found)
    assert spliced(scene.text(scene.path), fix.edits) == after
    project.write({"main.luau": after})
    assert diagnostics_of(project) == []


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("./lib/Shpaes", "./lib/Shapes"),
        ("./lib/Shapes.luau", "./lib/Shapes"),
        ("@librray/Shapes", "@library/Shapes"),
        ("@library/Shpaes", "@library/Shapes"),
        ("@lune/proces", "@lune/process"),
    ],
)
def test_a_path_fix_does_not_depend_on_the_wording_of_its_diagnostic(project, written, meant):
    files = '>>> lib/Shapes.luau\nreturn {}\n>>> .luaurc\n{"aliases": {"library": "./lib"}}\n'
    scene = Scene(project, f'require(‸"{written}")\n{files}')
    (diagnostic,) = diagnostics_of(project)
    (fix,) = computed_fixes(scene.model, diagnostic._replace(message="", help="did you mean `./other`?"))
    assert spliced(scene.text(scene.path), fix.edits) == f'require("{meant}")\n'


@pytest.mark.parametrize(
    "text",
    [
        "local ‸a, _b = 1, 2",
        "local ‸a = 1 + os.clock()",
        "local ‸a\na = 1",
        "local t = setmetatable({}, { __index = function() print(1) end })\nlocal ‸a = t.x",
        "print()\nlocal ‸a = 1; -- next\n(print)()",
    ],
)
def test_an_unused_local_stays_where_removing_it_would_take_more(project, text):
    scene = Scene(project, text)
    (found,) = project.diagnostics("main.luau")
    assert computed_fixes(scene.model, found) == []
