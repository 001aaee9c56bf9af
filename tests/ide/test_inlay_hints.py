import re

import pytest

from ide.navigating import Scene, spliced
from luau_ls.ide.inlay_hints import HintOptions, hints

PRELUDE = """\
type Player = { name: string }
local function find(name: string, exact: boolean?): Player return { name = name } end
local function setName(name: string) end
"""

# Each hint is written where it is shown, in angle quotes.
CASES = [
    "local count‹: number› = #{}",
    "local a, b, c, d, e = 1, 'x', {}, function() end, 1 :: any",
    "local found‹: Player› = find(‹name:›'Ann', ‹exact:›true)",
    "local player, _ = find(‹name:›'Ann'), #{}",
    "local name = 'Ann'\nfind(name, ‹exact:›false)\nfind(name)",
    "setName('Ann')\nprint(1, tostring(2))",
    "find 'Ann'",
    "local function at(x: number, y: number, z: number) end\nat(1, 2, 3)",
    "local frozen, object = table.freeze({ x = 1 }), setmetatable({}, {})",
    "local insert = table.insert",
    "for index‹: number›, word‹: string› in { 'a' } do end",
    "local function twice(n: number)‹: number› return n * 2 end",
    "local function same(x) return x end",
    "local function nothing() end",
    "local function each(f: (Player) -> ()) end\neach(function(p‹: Player›) end)",
    "local A = {}\nfunction A:move(dx: number, dy: number) end\nA:move(‹dx:›1, ‹dy:›2)",
    "local anything = (nil :: any).x",
    "local function f()\n  local found‹: Player› = find(‹name:›'Ann',\nend",
    "local text = 'a'\ntext:rep",
    "local a, b, c, d, e = -1, 1 / 60, not _G.x, 1 < 2, tostring(1)",
    "local half‹: number› = #{} / 2",
    "local otherPlayer, replay‹: Player› = find(‹name:›'Ann'), find(‹name:›'Bo')",
    "local function findPlayer(playerName: string) end\nfindPlayer('Ann')",
    "local function setSpeedTo(speed: number) end\nsetSpeedTo(3)",
    "local function at(x: number, y: number) end\nat(1, 2)",
    "local function f(arg1: number, arg2: number) end\nf(1, 2)",
    "local name: any = 1\nfind(name :: string, ‹exact:›true)",
    "local Style = { Bold = 1 }\nlocal function say(size: number, style: number) end\nsay(‹size:›1, Style.Bold)",
]


def hints_of(scene, **wanted):
    return hints(scene.model, len(PRELUDE), len(scene.text(scene.path)), HintOptions(**wanted))


@pytest.mark.parametrize("case", CASES)
def test_hints(project, case):
    scene = Scene(project, PRELUDE + re.sub("‹.*?›", "", case))
    shown = [(hint.offset, hint.offset, f"‹{hint.label}›") for hint in hints_of(scene)]
    assert spliced(scene.text(scene.path), shown) == PRELUDE + case


def test_each_kind_can_be_turned_off(project):
    scene = Scene(project, PRELUDE + "local found = find('Ann')")
    assert [hint.label for hint in hints_of(scene, variable_types=False)] == ["name:"]
    assert [hint.label for hint in hints_of(scene, parameter_names=False)] == [": Player"]


def test_only_a_type_that_can_be_written_here_is_inserted(project):
    library = ">>> m.luau\ntype Secret = { x: number }\nreturn function(): Secret return { x = 1 } end"
    scene = Scene(project, f"{PRELUDE}local a = require('./m')()\nlocal b = find(a :: any)\n{library}")
    assert [(hint.label, hint.annotation) for hint in hints_of(scene)] == [(": Secret", ""), (": Player", ": Player")]


def test_a_long_type_is_cut_short_but_inserted_whole(project):
    written = "{ first: number, second: number, third: number }"
    (hint,) = hints_of(Scene(project, f"{PRELUDE}local t: {written} = nil :: any\nlocal u = t"))
    assert hint.label.endswith("…") and hint.annotation == f": {written}"


HOST = """
>>> host.d.luau
declare extern type Terrain with end
declare extern type Host with
    Terrain: Terrain
    function GetService(self, className: string): any
    function Await(self, childName: string, timeOut: number?): any
    function Emit(self, count: number): ()
end
declare host: Host
"""


def test_a_host_is_asked_for_a_name_with_no_hint(project):
    text = "host:GetService('Players')\nhost:Await('Head', 5)\nhost:Emit(3)\nlocal ground = host.Terrain"
    assert [hint.label for hint in hints_of(Scene(project, PRELUDE + text + HOST))] == ["timeOut:", "count:"]
