import pytest

from luau_ls.runtimes.catalog import known_runtimes, runtimes_of
from luau_ls.runtimes.detect import ProjectSigns, detect_targets
from luau_ls.runtimes.targets import NO_TARGETS


class Signs(ProjectSigns):
    def __init__(self, aliases=(), paths=(), pesde="", text=""):
        self.given = (list(aliases), paths, pesde, text.encode())

    def aliases(self):
        return self.given[0]

    def has_path(self, name):
        return name in self.given[1]

    def pesde_environment(self):
        return self.given[2]

    def text(self):
        return self.given[3]


def detect(**signs):
    return detect_targets(Signs(**signs), known_runtimes([]))


@pytest.mark.parametrize(
    ("signs", "name", "reason"),
    [
        ({"aliases": ["Lune"]}, "lune", "the alias `lune`"),
        ({"aliases": ["std", "lute"]}, "lute", "the alias `lute`"),
        ({"aliases": ["eryx"]}, "eryx", "the alias `eryx`"),
        ({"paths": [".seal"]}, "seal", "`.seal` in the project"),
        ({"paths": ["zune.toml"]}, "zune", "`zune.toml` in the project"),
        ({"paths": ["sourcemap.json"]}, "roblox", "`sourcemap.json` in the project"),
        ({"pesde": "roblox_server"}, "roblox", "the environment `roblox_server` in pesde.toml"),
    ],
)
def test_a_marker_shows_its_runtime(signs, name, reason):
    targets = detect(**signs)
    assert (targets.names, targets.closed, targets.reason) == ((name,), False, reason)


def test_a_pinned_tool_is_no_marker():
    assert detect(paths=["rokit.toml"], aliases=["pkg"], text='local fs = require("@lune/fs")') == NO_TARGETS


@pytest.mark.parametrize("aliases", [["lune"], []])
@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("print(game.Name)", "roblox"),
        ("return 1", "roblox"),
        ('local roblox = require("@lune/roblox")\nlocal game = roblox.deserializePlace("")', "lune"),
        ('local task = if game then task else require("@lune/task")', "roblox"),
    ],
)
def test_a_game_and_its_tool_scripts_each_get_their_own(aliases, text, name):
    assert detect(paths=["default.project.json"], aliases=aliases, text=text).names == (name,)


def test_a_require_inside_a_function_counts_where_nothing_else_does():
    text = 'return function()\n    return require("@lune/fs")\nend'
    assert detect(paths=["default.project.json"], aliases=["lune"], text=text).names == ("lune",)


def test_globals_choose_between_two_marked_runtimes():
    paths = ["default.project.json", "zune.toml"]
    assert detect(paths=paths, text="zune.fs.readFile('a')").names == ("zune",)
    assert detect(paths=paths, text="return workspace.zune").names == ("roblox",)


def test_a_file_that_uses_two_marked_runtimes_targets_both():
    text = 'if lune then\n    require("@lune/fs")\nelse\n    require("@lute/fs")\nend'
    assert detect(aliases=["lune", "lute"], text=text).names == ("lune", "lute")


def test_a_users_runtime_has_markers_too():
    nova = runtimes_of("/nova.d.luau", b"-- luau-ls: runtime nova\n--#marker path nova.json\n")
    assert detect_targets(Signs(paths=["nova.json"]), known_runtimes(list(nova))).names == ("nova",)
