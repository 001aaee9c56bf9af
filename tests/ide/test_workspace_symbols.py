import pytest

from ide.navigating import Scene
from luau_ls.ide.workspace_symbols import SymbolIndex, match_rank


def test_the_index_follows_edits(project):
    scene, index = Scene(project, "local m = require('./m')\nlocal function old() end"), SymbolIndex()
    assert [entry.name for entry in index.of(scene.document)] == ["old"]
    project.open("main.luau")
    project.replace("main.luau", "old", "new")
    assert [entry.name for entry in index.of(scene.document)] == ["new"]


@pytest.mark.parametrize(
    ("name", "rank"), [("Shape:draw", 0), ("drawAll", 1), ("redraw", 2), ("dropAllWalls", 3), ("ward", -1)]
)
def test_nearer_names_rank_first(name, rank):
    assert match_rank("Draw", name) == rank
