"""Which definition files load, and which runtimes a file targets."""

from luau_ls.workspace.config.options import Options
from luau_ls.workspace.workspace import Workspace
from projects import STRICT

NOVA = 'declare _RUNTIME: { read name: "nova" }\ndeclare nova: number'
USES = "print(one)\nprint(two)\nprint(three)"


def targets(project, name):
    found = project.workspace.targets(project.path(name))
    return found.names, found.closed


def test_every_definition_file_loads_unless_some_are_named(project):
    project.write({".luaurc": STRICT, ".gitignore": "*.d.luau", "a.luau": USES})
    project.write({"x/one.d.luau": "declare one: Two", ".hid/two.d.luau": "export type Two = number\ndeclare two: Two"})
    project.write({"three.lua": "declare three: number"})
    assert project.error_lines("a.luau") == [3]
    project.write({"luau-ls.toml": 'definitions = [".hid", "three.lua"]'})
    assert (project.error_lines("a.luau"), project.found("three.lua")) == ([1], [])
    project.configure(definitions=(project.path("three.lua"),))
    assert project.error_lines("a.luau") == [1, 2]


def test_a_module_named_like_a_definition_file_is_a_module(project):
    project.write({".luaurc": STRICT, "types.d.luau": "export type Size = number\nlocal one = 1\nreturn one"})
    project.write({"a.luau": 'local _size: Size = 1\nlocal _s: string = require("./types.d")'})
    assert (project.found("types.d.luau"), project.error_lines("a.luau")) == ([], [1, 2])


def test_a_definition_file_may_require_a_module(project):
    project.write({".luaurc": STRICT, "host.d.luau": 'declare lib: typeof(require("./lib"))'})
    project.write({"lib.luau": 'return require("./leaf")', "leaf.luau": "return 1", "a.luau": "local _s: string = lib"})
    assert project.error_lines("a.luau") == [1]
    project.open("leaf.luau")
    project.replace("leaf.luau", "1", "'one'")
    assert project.error_lines("a.luau") == []


def test_an_unsaved_definition_file_counts(project):
    project.write({".luaurc": STRICT, "a.luau": "local _s: string = port"})
    project.open("new.d.luau", "declare port: string")
    assert project.found("a.luau") == []
    project.replace("new.d.luau", "string", "number")
    assert "number" in project.only("a.luau").message
    project.workspace.close(project.path("new.d.luau"))
    assert project.only("a.luau").code == "unknown-global"


def test_targets_come_from_the_first_source_that_has_any(project):
    project.write({"a.luau": "", "b.luau": "-- luau-ls: runtime eryx, zune -- both"})
    assert targets(project, "a.luau") == ((), False)
    project.write({"pesde.toml": '[target]\nenvironment = "lune"'})
    assert targets(project, "a.luau") == (("lune",), False)
    project.write({"nova.d.luau": NOVA})
    assert targets(project, "a.luau") == (("nova",), False)
    assert "nova" in project.workspace.known_runtimes()
    project.write({"luau-ls.toml": 'runtimes = ["seal", "nova", "typo"]'})
    assert targets(project, "a.luau") == (("seal", "nova"), True)
    project.configure(runtimes=("lute",))
    assert (targets(project, "a.luau"), targets(project, "b.luau")) == ((("lute",), True), (("eryx", "zune"), True))
    project.configure(runtimes=("lute",), force_runtimes=True)
    assert targets(project, "b.luau") == (("lute",), True)


def test_installed_and_packaged_definitions_load_but_choose_no_target(project):
    project.write({"../home/.zune/typedefs/global/zune.d.luau": "declare zune: { size: number }"})
    project.write({"node_modules/x/nova.d.luau": NOVA, ".luaurc": STRICT, "a.luau": "local _s: string = zune.size"})
    assert targets(project, "a.luau") == ((), False)
    project.write({"zune.toml": ""})
    assert "number" in project.only("a.luau").message


def test_a_game_keeps_its_build_scripts_apart(project):
    project.write({"default.project.json": "{}", "globalTypes.d.luau": "declare game: DataModel\ntype DataModel = {}"})
    project.write({"src/a.luau": "print(game)", "tools/b.luau": 'local fs = require("@lune/fs")\nprint(fs)'})
    assert (targets(project, "src/a.luau"), targets(project, "tools/b.luau")) == (
        (("roblox",), False),
        (("lune",), False),
    )
    assert (project.found("src/a.luau"), project.found("tools/b.luau")) == ([], [(1, "missing-types")])


def test_a_game_without_its_definitions_gets_one_message(project):
    text = "local function _f()\nprint(workspace.Part)\nend\nlocal _part: Part = Instance.new('Part', game)"
    project.write({"default.project.json": "{}", ".luaurc": STRICT, "a.luau": text})
    assert project.found("a.luau") == [(2, "missing-types")]
    assert "globalTypes.d.luau" in project.only("a.luau").help


def test_a_lone_file_belongs_to_the_project_around_it(project):
    project.write({"repo/.git/HEAD": "", "repo/one.d.luau": "declare one: number", "two.d.luau": "declare two: number"})
    project.write({"repo/src/a.luau": "--!strict\n" + USES})
    project.workspace = Workspace(None, Options())
    assert project.error_lines("repo/src/a.luau") == [3, 4]
