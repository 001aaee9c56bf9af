import pytest

from ide.navigating import Scene
from luau_ls.ide.document_colors import colors, spellings


@pytest.mark.parametrize(
    ("text", "rgb"),
    [
        ("Color3.new()", (0, 0, 0)),
        ("Color3.new(1, 51 / 255, 7)", (1, 0.2, 1)),
        ("Color3.fromRGB(0xFF, 51, 0)", (1, 0.2, 0)),
        ("Color3.fromHSV(0.5, 1, 1)", (0, 1, 1)),
        ("Color3.fromHex('#F30')", (1, 0.2, 0)),
        ("Color3.fromHex('nothex')", None),
        ("Color3.new(red, 0, 0)", None),
        ("Color3.new(1 / 0, 0, 0)", None),
        ("Vector3.new(1, 0, 0)", None),
    ],
)
def test_colours_are_read(project, text, rgb):
    scene = Scene(project, f"local function f() return {text} end")
    assert [color.rgb for color in colors(scene.document)] == ([] if rgb is None else [pytest.approx(rgb)])


def test_every_spelling_reads_back_as_its_colour(project):
    forms = spellings((1, 0.2, 0.6), "Color3.fromHex('000')")
    assert forms[0] == 'Color3.fromHex("#ff3399")'
    found = colors(Scene(project, "\n".join(forms)).document)
    assert [color.rgb for color in found] == [pytest.approx((1, 0.2, 0.6), abs=0.005)] * 4
