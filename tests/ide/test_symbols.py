import pytest

from ide.navigating import Scene
from luau_ls.ide.symbol_search import SymbolIndex, match_rank
from luau_ls.ide.symbols import outline


def lines(entries, depth=0):
    for entry in entries:
        yield f"{'  ' * depth}{entry.kind} {entry.name} {entry.detail}".rstrip()
        assert entry.start <= entry.name_start <= entry.name_end <= entry.end
        yield from lines(entry.children, depth + 1)


def test_the_outline_nests_as_the_text_does(project):
    scene = Scene(
        project,
        """
        local lib = require("./lib")
        const LIMIT = 3
        export type Shape = { sides: number }
        local M = { defaults = { size = 1 }, make = function() end }
        M.version = 2
        function M:draw(
            shape: Shape
        ): boolean
            local scratch = { x = 1 }
            local function inner() end
        end
        describe("M", function()
            it("draws", function() end)
        end)
        type function Keys(t) end
        """,
    )
    assert list(lines(outline(scene.document, scene.workspace.token))) == [
        "Module lib",
        "Constant LIMIT",
        "Interface Shape",
        "  Field sides number",
        "Object M",
        "  Field defaults",
        "    Field size",
        "  Function make ()",
        "Field M.version",
        "Method M:draw (shape: Shape): boolean",
        "  Function inner ()",
        'Function describe("M")',
        '  Function it("draws")',
        "Operator Keys (t)",
    ]


def test_a_definition_file_has_an_outline(project):
    scene = Scene(project, ">>> a.d.luau\ndeclare class A\n  x: number\n  function f(self)\nend\ndeclare a: A")
    assert list(lines(outline(scene.document, scene.workspace.token))) == [
        "Class A",
        "  Field x number",
        "  Method f (self)",
        "Variable a",
    ]


def test_names_that_are_yet_to_be_typed_are_left_out(project):
    scene = Scene(project, "local M = {}\nfunction M.() end\nlocal function () end\nlocal function last(")
    assert [entry.name for entry in outline(scene.document, scene.workspace.token)] == ["M", "last"]


def test_the_index_follows_edits(project):
    scene, index = Scene(project, "local m = require('./m')\nlocal function old() end"), SymbolIndex()
    assert [entry.name for entry in index.of(scene.document, scene.workspace.token)] == ["old"]
    project.open("main.luau")
    project.replace("main.luau", "old", "new")
    assert [entry.name for entry in index.of(scene.document, scene.workspace.token)] == ["new"]


@pytest.mark.parametrize(
    ("name", "rank"), [("Shape:draw", 0), ("drawAll", 1), ("redraw", 2), ("dropAllWalls", 3), ("ward", -1)]
)
def test_nearer_names_rank_first(name, rank):
    assert match_rank("Draw", name) == rank
