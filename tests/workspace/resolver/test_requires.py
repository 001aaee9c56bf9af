"""Requires by string and by instance, built-in modules, and cycles."""

import itertools
import json
import os

import pytest

from projects import STRICT

TREE = ["main.luau", "old.lua", "pkg/init.luau", "pkg/inner.luau", "pkg/sub/init.lua", "lib/ui/Button.luau", "a.b.luau"]
ALIASES = {"lib": "./lib/", "UI": "@lib/ui", "one": "./old.lua", "home": "~/shared", "win": "lib\\ui"}


@pytest.fixture
def tree(project):
    project.write(dict.fromkeys([*TREE, "../home/shared/h.luau", "pkg/other/ui/Button.luau"], "return 1"))
    project.write({".luaurc": json.dumps({"languageMode": "strict", "aliases": ALIASES})})
    project.write({"pkg/.luaurc": '{"aliases": {"lib": "./other", "near": "@ui"}}'})
    return project


@pytest.mark.parametrize(
    ("origin", "text", "target"),
    [
        ("main.luau", "./old", "old.lua"),
        ("main.luau", "./a.b", "a.b.luau"),
        ("main.luau", "./pkg", "pkg/init.luau"),
        ("main.luau", "./pkg/sub/", "pkg/sub/init.lua"),
        ("main.luau", ".\\pkg\\inner", "pkg/inner.luau"),
        ("pkg/inner.luau", "../main", "main.luau"),
        ("pkg/inner.luau", "./", "pkg/init.luau"),
        ("pkg/init.luau", "./main", "main.luau"),
        ("pkg/init.luau", "@self/inner", "pkg/inner.luau"),
        ("pkg/sub/init.lua", "./inner", "pkg/inner.luau"),
        ("pkg/sub/init.lua", "../main", "main.luau"),
        ("pkg/init.server.luau", "@self/inner", "pkg/inner.luau"),
        ("pkg/init.spec.luau", "./inner", "pkg/inner.luau"),
        # An `init` file's aliases are those of the folder above.
        ("pkg/init.luau", "@lib/ui/Button", "lib/ui/Button.luau"),
        ("main.luau", "@LIB/ui/Button", "lib/ui/Button.luau"),
        ("main.luau", "@ui/Button", "lib/ui/Button.luau"),
        ("main.luau", "@win/Button", "lib/ui/Button.luau"),
        ("main.luau", "@one", "old.lua"),
        ("main.luau", "@home/h", "../home/shared/h.luau"),
        ("pkg/inner.luau", "@lib/ui/Button", "pkg/other/ui/Button.luau"),
        # A chained alias is looked up from the config that names it.
        ("pkg/inner.luau", "@near/Button", "lib/ui/Button.luau"),
    ],
)
def test_a_path_resolves(tree, origin, text, target):
    assert tree.resolve(origin, text) == target
    tree.write({origin: f"local _s: string = require({json.dumps(text)})"})
    assert "number" in tree.only(origin).message


@pytest.mark.parametrize(
    ("origin", "text", "more", "code", "words"),
    [
        ("main.luau", "./pkg/iner", {}, "unknown-require", "`./pkg/inner`"),
        ("main.luau", "./nothing", {}, "unknown-require", "`nothing.luau`"),
        ("main.luau", "./lib", {}, "unknown-require", "no `init.luau`"),
        ("main.luau", "old", {}, "unknown-require", "`./old`"),
        ("main.luau", "", {}, "unknown-require", "must start with"),
        ("main.luau", "@lbi/x", {}, "unknown-require", "`@lib`"),
        ("main.luau", "./sub/.config", {"sub/.config.luau": "return {}"}, "unknown-require", "cannot find"),
        ("pkg/init.luau", "./inner", {}, "unknown-require", "`@self/inner`"),
        (
            "x/m.luau",
            "@a/m",
            {"x/.luaurc": '{"aliases": {"a": "@b", "b": "@a"}}'},
            "unknown-require",
            "`@a` -> `@b` -> `@a`",
        ),
        ("main.luau", "./old", {"old.luau": ""}, "ambiguous-require", "`old.luau` or `old.lua`"),
        ("main.luau", "./pkg", {"pkg.luau": ""}, "ambiguous-require", "`pkg.luau` or `pkg/init.luau`"),
        ("main.luau", "./old.lua", {}, "nonstandard-require", "`./old`"),
        ("main.luau", ".\\\\old.lua", {}, "nonstandard-require", "extension"),
        ("main.luau", "./pkg/init", {}, "nonstandard-require", "`./pkg`"),
        ("pkg/inner.luau", "./init", {}, "nonstandard-require", "`./`"),
        ("main.luau", "@self/old", {}, "nonstandard-require", "`./old`"),
        ("main.luau", "@lune/proces", {}, "unknown-require", "`@lune/process`"),
    ],
)
def test_a_wrong_path_says_what_to_try(tree, origin, text, more, code, words):
    tree.write({origin: f'return require("{text}")', **more})
    problem = tree.only(origin)
    assert problem.code == code
    assert words in f"{problem.message} {problem.help}"


@pytest.mark.parametrize(
    ("origin", "text", "suggestion"),
    [
        ("main.luau", "./pkg/iner", "./pkg/inner"),
        ("main.luau", "old", "./old"),
        ("main.luau", "@lbi/ui/Button", "@lib/ui/Button"),
        ("main.luau", "./old.lua", "./old"),
        ("main.luau", "./pkg/init", "./pkg"),
        ("main.luau", "@self/old", "./old"),
        ("main.luau", "@lune/proces", "@lune/process"),
        ("pkg/init.luau", "./inner", "@self/inner"),
        ("main.luau", "./nothing", ""),
    ],
)
def test_the_whole_suggested_path_comes_as_data(tree, origin, text, suggestion):
    tree.write({origin: f'return require("{text}")'})
    assert tree.only(origin).suggestion == suggestion


def test_a_folder_named_init_is_a_module_like_any_other(tree):
    tree.write({"pkg/init/init.luau": "return 1", "pkg/init.luau": 'return require("@self/init")'})
    assert (tree.resolve("pkg/init.luau", "@self/init"), tree.found("pkg/init.luau")) == ("pkg/init/init.luau", [])


def test_a_missing_module_is_an_error_only_where_luau_says_so(project):
    text = 'print(require("./nope"))\nprint(require "./other".size :: number)'
    project.write({"a.luau": text, "b.luau": "--!strict\n" + text})
    assert (project.only("a.luau").severity, project.error_lines("b.luau")) == ("hint", [2])


CYCLE = {
    ".luaurc": STRICT,
    "a.luau": 'local b = require("./b")\nlocal _s: string = b.size\nreturn { size = 1 }',
    "b.luau": 'return { size = 1, later = function()\nreturn require("./c")\nend }',
    "c.luau": 'local _leaf: string = require("./leaf")\nreturn require("./a")',
    "leaf.luau": "return 1",
    "user.luau": 'local _s: string = require("./a").size',
}


def test_every_require_on_a_cycle_is_an_error_in_any_order(project):
    project.write(CYCLE)
    results = []
    for order in itertools.permutations(["a.luau", "b.luau", "c.luau", "user.luau"]):
        project.configure()
        results.append({name: project.diagnostics(name) for name in order})
    assert all(result == results[0] for result in results)
    assert project.only("a.luau").message == "cyclic require: `a.luau` -> `b.luau` -> `c.luau` -> `a.luau`"
    assert project.found("b.luau") == [(2, "require-cycle")]
    assert (project.error_lines("c.luau"), project.error_lines("user.luau")) == ([1, 2], [1])


def test_a_cast_breaks_a_cycle_and_nocheck_hides_one(project):
    project.write({**CYCLE, "b.luau": CYCLE["b.luau"].replace('("./c")', '("./c") :: any')})
    assert (project.error_lines("a.luau"), project.error_lines("b.luau")) == ([2], [])
    project.write({"me.luau": 'return require("./me")', "quiet.luau": '--!nocheck\nreturn require("./quiet")'})
    assert (project.found("me.luau"), project.found("quiet.luau")) == ([(1, "require-cycle")], [])


def test_a_chain_of_requires_takes_no_stack(project):
    length = 1500
    project.write({f"m{index}.luau": f'return require("./m{index + 1}")' for index in range(length)})
    project.write({f"m{length}.luau": "return 1", "main.luau": '--!strict\nlocal _s: string = require("./m0")'})
    # On this thread, and not the one with the deep stack.
    (problem,) = project.workspace.diagnostics(project.path("main.luau"))
    assert "number" in problem.message


def test_built_in_modules_get_one_hint_until_their_types_are_installed(project):
    project.write({".luaurc": STRICT, "a.luau": 'print(require("@lune/net"))\nlocal _s: string = require("@lune/fs")'})
    assert project.found("a.luau") == [(1, "missing-types")]
    assert "lune setup" in project.only("a.luau").help
    versions = {"0.9.0": "'old'", "0.10.0-rc.1": "'early'", "0.10.0": "1"}
    project.write({f"../home/.lune/.typedefs/{name}/fs.luau": f"return {value}" for name, value in versions.items()})
    assert project.error_lines("a.luau") == [2]
    assert "number" in project.only("a.luau").message


def test_an_alias_to_types_that_are_not_installed_is_no_error(project):
    project.write(
        {".luaurc": '{"aliases": {"lune": "~/.lune/.typedefs/0.9.0/"}}', "a.luau": 'return require("@lune/fs")'}
    )
    assert project.found("a.luau") == [(1, "missing-types")]


def test_an_alias_to_a_runtimes_types_keeps_the_module_on_that_runtime(project):
    project.write(
        {".luaurc": '{"aliases": {"lune": "./types", "std": "./own"}}', "luau-ls.toml": 'runtimes = ["lune", "zune"]'}
    )
    project.write({"types/fs.luau": "return 1", "own/fs.luau": "return 1"})
    project.write({"a.luau": 'print(require("@std/fs"))\nprint(require("@lune/fs"))'})
    assert [line for line, _ in project.found("a.luau")] == [2]
    assert "zune" in project.only("a.luau").message + project.only("a.luau").help


def test_std_follows_the_guard(project):
    project.write({"../home/.lute/typedefs/1.0/std/fs.luau": "return 1", ".seal/typedefs/std/fs.luau": "return true"})
    project.write({".luaurc": '{"languageMode": "strict", "aliases": {"std": ".seal/typedefs/std"}}'})
    project.write({"luau-ls.toml": 'runtimes = ["lute", "seal"]'})
    uses = 'local _n: number = require("@std/fs")\nlocal _b: boolean = require("@std/fs")\n'
    project.write({"a.luau": f'if _RUNTIME and _RUNTIME.name == "seal" then\n{uses}else\n{uses}end\n{uses}'})
    assert project.error_lines("a.luau") == [2, 6]


def instance(name, class_name, *children, file=None):
    return {"name": name, "className": class_name, "children": children, "filePaths": [file] if file else []}


@pytest.fixture
def game(project):
    shared = instance(
        "Shared",
        "Folder",
        instance("Util", "ModuleScript", file="src/util.luau"),
        instance("Data", "ModuleScript", file="src/data.json"),
        instance("Gone", "ModuleScript", file="src/gone.luau"),
        instance("Main", "Script", instance("Part", "ModuleScript", file="src/util.luau"), file="app/main.luau"),
    )
    tree = instance("Place", "DataModel", instance("ReplicatedStorage", "ReplicatedStorage", shared))
    project.write({"sourcemap.json": json.dumps(tree), ".luaurc": STRICT, "src/util.luau": "return { size = 1 }"})
    project.write({"src/data.json": '{"size": 1, "a \\"b\\"": [{}, null]}'})
    project.write(
        {
            "globalTypes.d.luau": """
declare extern type Instance with
    Parent: Instance?
    function WaitForChild(self, name: string): Instance
    function FindFirstChild(self, name: string): Instance?
    function FindFirstAncestor(self, name: string): Instance?
end
declare extern type Folder extends Instance with end
declare extern type Script extends Instance with end
declare extern type ModuleScript extends Instance with end
declare extern type ReplicatedStorage extends Instance with end
declare extern type DataModel extends Instance with
    function GetService(self, name: string): Instance
end
declare game: DataModel
declare script: Script
"""
        }
    )
    return project


@pytest.mark.parametrize(
    "argument",
    [
        "script.Parent.Util",
        'script.Parent["Util"]',
        "script.Part",
        "script.Parent.Data",
        'storage:WaitForChild("Shared").Util',
        'script:FindFirstAncestor("Shared"):FindFirstChild("Util")',
        '"@game/ReplicatedStorage/Shared/Util"',
        '"./Util"',
        '"@self/Part"',
    ],
)
def test_an_instance_resolves_through_the_sourcemap(game, argument):
    head = 'local function _use()\nlocal storage = game:GetService("ReplicatedStorage")\n'
    game.write({"app/main.luau": f"{head}local _s: string = require({argument}).size\nend"})
    assert game.workspace.importers(game.path("src/data.json" if "Data" in argument else "src/util.luau")) == [
        game.path("app/main.luau")
    ]
    assert "number" in game.only("app/main.luau").message


@pytest.mark.parametrize(
    ("argument", "code"),
    [
        ("script.Parent", "require-of-non-module"),
        ("script.Parent.Gone", "unknown-require"),
        ('"@game/Nope"', "unknown-require"),
    ],
)
def test_an_instance_that_is_no_module(game, argument, code):
    game.write({"app/main.luau": f"return require({argument})"})
    assert game.found("app/main.luau") == [(1, code)]


def test_paths_in_a_sourcemap_start_from_its_folder_or_the_root(game):
    (game.root / "build").mkdir()
    game.move("sourcemap.json", "build/map.json")
    game.write({"luau-ls.toml": 'sourcemap = "build/map.json"', "app/main.luau": ""})
    assert game.resolve("app/main.luau", "./Util") == "src/util.luau"
    game.configure(platform="standard")
    assert game.resolve("app/main.luau", "./Util") is None


def test_an_alias_may_lead_into_the_game(game):
    game.write({"app/.luaurc": '{"aliases": {"shared": "@game/ReplicatedStorage/Shared"}}', "app/main.luau": ""})
    assert game.resolve("app/main.luau", "@shared/Util") == "src/util.luau"


def game_with(util, main, project_file):
    scripts = instance("Util", "ModuleScript", file=util), instance("Main", "Script", file=main)
    return json.dumps(instance("Place", "DataModel", *scripts, file=project_file))


def test_paths_in_a_sourcemap_start_from_the_folder_of_rojos_project(game):
    sourcemap = game_with("../../src/util.luau", "../../app/main.luau", "default.project.json")
    projects = ["default.project.json", "other/default.project.json", "places/lobby/default.project.json"]
    game.write({"sourcemap.json": sourcemap, "app/main.luau": "", **dict.fromkeys(projects, "{}")})
    assert game.resolve("app/main.luau", "./Util") == "src/util.luau"


@pytest.mark.parametrize("is_absolute", [False, True])
def test_a_project_that_is_opened_through_a_link(game, tmp_path, is_absolute):
    paths = [game.path(name) if is_absolute else name for name in ("../outside.luau", "app/main.luau")]
    game.write({"sourcemap.json": game_with(*paths, None), "app/main.luau": "", "../outside.luau": "return 1"})
    (tmp_path / "links").mkdir()
    link = tmp_path.resolve() / "links" / "game"
    link.symlink_to(game.root, target_is_directory=True)
    game.root = link
    game.configure()
    assert game.resolve("app/main.luau", "./Util") == "../../outside.luau"


def test_the_sourcemap_of_a_project_with_no_script(game):
    game.write({"sourcemap.json": "null"})
    assert game.found("sourcemap.json") == []


def test_json_data_may_have_comments_and_trailing_commas(game):
    game.write({"src/data.json": '{ // "\n"a//b,}": [1,], /* " */ "size": 1, // end\n}'})
    use = "local _s: string = require(script.Parent.Data)"
    game.write({"app/main.luau": f'{use}.size\n{use}["a//b,}}"][1]'})
    assert ["number" in each.message for each in game.diagnostics("app/main.luau")] == [True, True]


COMPOSED, DECOMPOSED = "caf\u00e9", "cafe\u0301"


@pytest.mark.parametrize(("on_disk", "written"), [(COMPOSED, DECOMPOSED), (DECOMPOSED, COMPOSED)])
def test_accents_match_however_they_are_encoded(game, on_disk, written):
    file, main = f"{on_disk}/{on_disk}.luau", f"{on_disk}/main.luau"
    game.write({file: "return 1", main: f'local _s: string = require("./{written}")', ".luaurc": STRICT})
    game.write({"sourcemap.json": game_with(f"{written}/{written}.luau", f"{written}/main.luau", None)})
    assert game.resolve(main, "./Util") == game.resolve(main, f"../{written}/{written}") == file
    warnings = [] if os.path.exists(game.path(written)) else ["nonstandard-require"]
    assert sorted(code for _, code in game.found(main)) == [*warnings, "type-mismatch"]


def test_an_instance_is_named_as_its_file_is(game):
    sourcemap = game_with(f"{DECOMPOSED}.luau", "main.luau", None).replace("Util", DECOMPOSED)
    game.write({f"{COMPOSED}.luau": "return 1", "main.luau": "", "sourcemap.json": sourcemap})
    assert (
        game.workspace.project().sourcemap(game.path("main.luau")).script(game.path(f"{COMPOSED}.luau")).name
        == COMPOSED
    )


@pytest.mark.parametrize("ignores_case", [False, True])
def test_a_disk_that_ignores_case_has_one_module_for_a_file(project, monkeypatch, ignores_case):
    project.write({"Lib/Util.luau": "return 1", "main.luau": ""})
    paths = [project.path(name) for name in (".", "Lib", "Lib/Util.luau", "main.luau")]
    fold = str.lower if ignores_case else str
    real, stat = {fold(path): path for path in paths}, os.stat
    monkeypatch.setattr(os, "stat", lambda path, **options: stat(real.get(fold(str(path)), path), **options))
    assert project.resolve("main.luau", "./lib/util") == ("Lib/Util.luau" if ignores_case else None)


@pytest.mark.parametrize("is_absolute", [False, True])
@pytest.mark.parametrize(("real", "reached"), [("../shared", "game/src"), ("lib", "lib")])
def test_a_source_folder_that_is_a_link(game, real, reached, is_absolute):
    names = [f"{real}/util.luau", f"{real}/main.luau"]
    game.write({"game/keep": "", **dict.fromkeys(names, "return 1")})
    os.symlink(game.path(real), game.path("game/src"), target_is_directory=True)
    game.write({"sourcemap.json": game_with(*[game.path(name) if is_absolute else name for name in names], None)})
    game.configure()
    assert game.resolve("game/src/main.luau", "./Util") == f"{reached}/util.luau"
