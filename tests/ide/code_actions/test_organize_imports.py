import pytest

from ide.navigating import Scene, spliced
from luau_ls.ide.code_actions.organize_imports import add_missing_imports, remove_unused, sort_imports


def lines_after(scene, fix):
    return spliced(scene.text(scene.path), fix.edits).splitlines()


def test_each_run_of_imports_is_sorted_alone(project):
    lines = [
        'local Players = game:GetService("Players")',
        'local Lighting = game:GetService("Lighting")',
        'local zip = require("./zip") -- packs',
        'local Base = require("./Base")',
        "local Arm = require(Base.Arm)",
        "",
        'local Alone = require("./Alone")',
    ]
    scene = Scene(project, "\n".join(lines))
    assert lines_after(scene, sort_imports(scene.document)) == [lines[index] for index in (1, 0, 3, 2, 4, 5, 6)]


def test_sorted_imports_need_no_action(project):
    assert sort_imports(Scene(project, "local a = require('./a')\nlocal b = require('./b')").document) is None


def test_only_imports_with_one_meaning_are_added(project):
    project.write(dict.fromkeys(["B.luau", "A.luau", "x/C.luau", "y/C.luau"], "return {}"))
    scene = Scene(project, "print(B, A, A, C)")
    lines = lines_after(scene, add_missing_imports(scene.model, project.diagnostics("main.luau")))
    assert lines == [
        'local A = require("./A")',
        'local B = require("./B")',
        "",
        "print(B, A, A, C)",
    ]


def test_everything_unused_goes_at_once(project):
    scene = Scene(project, "local m = require('./m')\nlocal function f()\n  local a = 1\nend\nprint(1)\n")
    assert lines_after(scene, remove_unused(scene.model, project.diagnostics("main.luau"))) == ["print(1)"]


@pytest.mark.parametrize(
    "text",
    [
        "local b = require('./b')\nlocal a = require('./a');\n(print)(a, b)",
        "-- luau-ls: ignore\nlocal b = require('./b')\nlocal a = require('./a')",
        "local b, n = require('./b'), f()\nlocal a = require('./a')",
    ],
)
def test_an_import_stays_where_more_depends_on_its_line(project, text):
    assert sort_imports(Scene(project, text).document) is None
