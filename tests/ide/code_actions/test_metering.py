import pytest

from ide.code_actions.refactoring import selection
from ide.navigating import Scene
from luau_ls.cancellation import Cancelled
from luau_ls.ide.code_actions.extract_function import extract_function
from luau_ls.ide.code_actions.extract_variable import extract_variable
from luau_ls.ide.code_actions.inline_variable import inline_variable
from luau_ls.meter import Meter, Metering
from projects import Fuse


def on_selection(action):
    return lambda scene, text: action(scene.model, *selection(text))


# An action, and the text before, in and after a part that repeats.
LARGE = [
    (
        on_selection(extract_function),
        "do\n  local n = 1\n«",
        "  for _ = 1, 2 do n += 1 break end -- c\n",
        "print(n)»\nend",
    ),
    (on_selection(extract_variable), "return «{\n", "  { 'a', 1 }, -- c\n", "}»"),
    (
        lambda scene, _: inline_variable(scene.model, scene.offset),
        "local a = 1\na = 2\nlocal ‸v = a\n",
        "print(v)\n",
        "",
    ),
]


@pytest.mark.parametrize(("action", "head", "part", "tail"), LARGE)
def test_the_work_is_linear_and_can_be_cancelled(project, action, head, part, tail):
    def steps(count, token=None):
        text = head + part * count + tail
        scene = Scene(project, text)
        project.diagnostics("main.luau")
        with Metering(Meter(token)) as meter:
            assert action(scene, text)
        return meter.steps

    assert 100 < steps(400) < 4.5 * steps(100)
    fuse = Fuse()
    fuse.left = 2
    with pytest.raises(Cancelled):
        steps(400, fuse)
