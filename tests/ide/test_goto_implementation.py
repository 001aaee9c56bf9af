import pytest

from ide.navigating import Scene
from luau_ls.ide.goto_implementation import implementation

CLOCK = "type Clock = { ‸now: () -> number }\n"
CASES = {
    "from a use": """
        type Clock = { now: () -> number }
        local clock = {} :: Clock
        function clock.«now»() return 1 end
        print(clock.‸now())
        """,
    "constructors and assignments": CLOCK
    + "local a: Clock = { «now» = function() return 1 end }\na.«now» = function() return 2 end\n"
    + "local unrelated = { now = function() return 3 end }",
    "a function that is passed on": CLOCK + "local function «read»() return 1 end\nlocal a: Clock = { now = read }",
    "a function that is made": CLOCK + "local function make(f: () -> number): Clock return { «now» = f } end",
    "a value of unknown type": CLOCK + "local a: Clock = { «now» = _G.now }",
    "an optional function": """
        type Options = { ‸done: (() -> ())? }
        local a: Options = { «done» = function() end }
        a.done = nil
        """,
    "a table that is passed": CLOCK
    + "local fake = {}\nfunction fake.«now»() return 0 end\nlocal function use(c: Clock) end\nuse(fake)",
    "a generic type": "type Box<T> = { ‸get: () -> T }\nlocal b: Box<number> = { «get» = function() return 1 end }",
    "a class": """
        type Shape = { ‸area: (self: Shape) -> number }
        local Square = {}
        Square.__index = Square
        function Square.new(): Shape return setmetatable({}, Square) :: any end
        function Square:«area»() return 1 end
        """,
    "the type of a class": """
        type Methods = { __index: Methods, ‸area: (self: any) -> number }
        local Square: Methods = {} :: Methods
        function Square:«area»() return 1 end
        """,
    "overrides, but not what is overridden": """
        local Base = {}
        Base.__index = Base
        function Base:greet() end
        local Child = setmetatable({}, Base)
        Child.__index = Child
        function Child:«‸greet»() end
        local Grandchild = setmetatable({}, Child)
        function Grandchild:«greet»() end
        local Sibling = setmetatable({}, Base)
        function Sibling:greet() end
        """,
    "one case of a union": """
        type A = { kind: "a", ‸run: () -> () }
        type B = { kind: "b", run: () -> () }
        local a: A | B = { kind = "a", «run» = function() end }
        local b: B = { kind = "b", run = function() end }
        local function go(x: A | B) x.run() end
        go({ kind = "b", run = function() end })
        """,
    "a wider type that is used as this one": """
        type Small = { ‸run: () -> () }
        type Large = { run: () -> (), size: number }
        type Other = { run: () -> () }
        local large: Large = { «run» = function() end, size = 1 }
        local small: Small = large
        local other: Other = large
        local third: Other = { run = function() end }
        """,
    "a variable": "local ‸step: () -> ()\n«step» = function() end\nfunction «step»() end",
    "across modules": """
        >>> types.luau
        export type Clock = { ‸now: () -> number }
        return {}
        >>> typed.luau
        local types = require("./types")
        local ticks = require("./ticks")
        return { now = ticks.read } :: types.Clock
        >>> ticks.luau
        local ticks = {}
        function ticks.«read»() return 1 end
        return ticks
        >>> untyped.luau
        return { «now» = function() return 2 end }
        >>> wiring.luau
        local types = require("./types")
        local clock: types.Clock = require("./untyped")
        >>> unrelated.luau
        return { now = function() return 3 end }
        """,
    "a type of a definition file": """
        local plugin: Plugin = { «start» = function() end }
        >>> host.d.luau
        export type Plugin = { ‸start: () -> () }
        """,
    "half-typed": CLOCK + "local clock = {} :: Clock\nfunction clock.«now»()\n    return 1 +",
}


@pytest.mark.parametrize("text", CASES.values(), ids=CASES)
def test_implementations(project, text):
    scene = Scene(project, text)
    scene.assert_marked(implementation(scene.model, scene.offset, []).targets)


@pytest.mark.parametrize(
    "text", [CLOCK, "type A = { ‸size: number }\nlocal a: A = { size = 1 }", "type ‸A = {}", "local ‸a = 1", "‸"]
)
def test_what_no_function_fills_has_none(project, text):
    scene = Scene(project, text)
    assert implementation(scene.model, scene.offset, []) is None
