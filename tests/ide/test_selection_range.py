from ide.navigating import Scene
from luau_ls.ide.selection_range import selections


def test_a_selection_grows_one_step_at_a_time(project):
    scene = Scene(project, "do\n  f(1, 'a‸b' .. c)\n  g()\nend\n")
    data = scene.text(scene.path)
    assert [data[start:end].decode() for start, end in selections(scene.document, scene.offset)[::-1]][:-2] == [
        "ab",
        "'ab'",
        "'ab' .. c",
        "1, 'ab' .. c",
        "f(1, 'ab' .. c)",
        "f(1, 'ab' .. c)\n  g()",
    ]
