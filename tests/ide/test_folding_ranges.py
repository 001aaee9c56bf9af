from ide.navigating import Scene
from luau_ls.ide.folding_ranges import folds


def test_folds_leave_each_closer_in_view(project):
    scene = Scene(
        project,
        """
        local a = require("./a")
        local b = require("./b")
        -- one
        -- two
        --#region drawing
        local function draw(
            shape
        )
            if shape then
                print({
                    1,
                })
            else
                --[[
                ]]
            end
        end
        --#endregion
        do end
        """,
    )
    assert [tuple(fold) for fold in folds(scene.document)] == [
        (0, 1, "imports"),
        (2, 3, "comment"),
        (4, 17, "region"),
        (5, 6, ""),
        (7, 15, ""),
        (8, 11, ""),
        (9, 10, ""),
        (12, 14, ""),
        (13, 14, "comment"),
    ]


def test_a_block_with_no_end_folds(project):
    scene = Scene(project, "local function f()\n  if x then\n    print(1)\n    print(2)\nend\n")
    assert [fold[:2] for fold in folds(scene.document)] == [(0, 3), (1, 3)]
