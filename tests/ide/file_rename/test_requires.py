import json
import random
import re

import pytest

from fuzz.corpus import SCALE
from ide.navigating import Scene, spliced
from luau_ls.ide.file_rename import aliases as moving_aliases
from luau_ls.ide.file_rename.requires import plan_moves
from luau_ls.ide.imports.require_path import aliased_require, relative_require

# The requiring file, what it requires and how, the move, and how it must be required afterwards.
STRINGS = [
    ("main.luau", "a.luau", "./a", "a.luau > lib/b.luau", "./lib/b"),
    ("main.luau", "a.luau", "./a", "main.luau > src/main.luau", "../a"),
    ("main.luau", "a.luau", "./a", "a.luau > a/init.luau", "./a"),
    ("main.luau", "lib/init.luau", "./lib", "lib > core", "./core"),
    ("lib/init.luau", "lib/a.luau", "@self/a", "lib > core", "@self/a"),
    ("lib/init.luau", "lib/a.luau", "@self/a", "lib/a.luau > a.luau", "./a"),
    ("lib.luau", "a.luau", "./a", "lib.luau > x/y/init.luau", "../a"),
    ("lib/a.luau", "b/init.luau", "../b", "lib/a.luau > b/a.luau", "../b"),
    ("lib/a.luau", "lib/b.luau", "./b", "lib > deep/lib", "./b"),
    ("main.luau", "pkg/a.luau", "@pkg/a", "pkg/a.luau > pkg/x/b.luau", "@pkg/x/b"),
    ("main.luau", "pkg/a.luau", "@pkg/a", "pkg/a.luau > a.luau", "./a"),
    ("main.luau", "pkg/a.luau", "@pkg/a", "main.luau > src/main.luau", "@pkg/a"),
    ("main.luau", "pkg/x/a.luau", "@inner/a", "pkg/x/a.luau > pkg/x/b.luau", "@inner/b"),
    ("main.luau", "a.luau", "./a", "a.luau > it's.luau", "./it's"),
]

INSTANCES = [
    ("script.Parent.Util", "src/Util.luau > src/Tools.luau", "script.Parent.Tools"),
    ("script.Parent.Util", "src/Util.luau > src/my tools.luau", 'script.Parent["my tools"]'),
    ("script.Parent:WaitForChild('Util')", "src/Util.luau > src/Tools.luau", "script.Parent:WaitForChild('Tools')"),
    ("script.Parent.Util", "src/Util.luau > src/new/Util.luau", "script.Parent.new.Util"),
    ("script.Parent.Util", "src/Main.luau > src/Shared/Main.luau", "script.Parent.Parent.Util"),
    ("script.Parent.Shared.Log", "src/Shared > src/Common", "script.Parent.Common.Log"),
    ("script.Parent.Shared.Log", "src/Shared/Log.luau > src/Log.luau", "script.Parent.Log"),
    ("game.ReplicatedStorage.Game.Util", "src/Main.luau > src/Shared/Main.luau", "game.ReplicatedStorage.Game.Util"),
]


def after_move(project, name, move):
    old, new = move.split(" > ")
    scene_edits = plan_moves(project.workspace, {project.path(old): project.path(new)}).edits
    return {project.name(path): edits for path, edits in scene_edits.items()}.get(name, [])


@pytest.mark.parametrize(("source", "target", "before", "move", "after"), STRINGS)
def test_a_path_follows_a_move(project, source, target, before, move, after):
    aliases = json.dumps({"aliases": {"pkg": "./pkg", "inner": "@pkg/x"}})
    scene = Scene(project, f">>> {source}\nrequire('{before}')\n>>> {target}\nreturn 1\n>>> .luaurc\n{aliases}")
    assert project.resolve(source, before) == target
    text = scene.edited({scene.path: after_move(project, source, move)})[source]
    assert text == f"require({after!r})\n"


def roblox_scene(project, text):
    def module(name, path):
        return {"name": name, "className": "ModuleScript", "filePaths": [f"src/{path}.luau"]}

    def folder(name, *children, class_name="Folder"):
        return {"name": name, "className": class_name, "children": children}

    game = folder("Game", module("Main", "Main"), module("Util", "Util"), folder("Shared", module("Log", "Shared/Log")))
    root = folder("Place", folder("ReplicatedStorage", game, class_name="ReplicatedStorage"), class_name="DataModel")
    others = ">>> src/Util.luau\nreturn 1\n>>> src/Shared/Log.luau\nreturn 2\n"
    return Scene(project, f">>> src/Main.luau\n{text}\n{others}>>> sourcemap.json\n{json.dumps(root)}")


@pytest.mark.parametrize(("before", "move", "after"), INSTANCES)
def test_an_instance_follows_a_move(project, before, move, after):
    scene = roblox_scene(project, f"require({before})")
    assert scene.edited({scene.path: after_move(project, scene.name, move)})[scene.name] == f"require({after})\n"


def test_a_local_on_the_way_is_changed_once(project):
    scene = roblox_scene(project, "local Shared = script.Parent.Shared\nrequire(Shared.Log)\nrequire(Shared.Log)")
    text = scene.edited({scene.path: after_move(project, scene.name, "src/Shared > src/Common")})[scene.name]
    assert text == "local Shared = script.Parent.Common\nrequire(Shared.Log)\nrequire(Shared.Log)\n"


@pytest.mark.parametrize(
    ("name", "shape"),
    [(".luaurc", '{"aliases": {"own": "%s"}}'), (".config.luau", "return { luau = { aliases = { own = '%s' } } }")],
)
@pytest.mark.parametrize(
    ("before", "required", "move", "after"),
    [
        ("./pkg", "@own/a", "app/pkg > app/core", "./core"),
        ("pkg/", "@own/a", "app/pkg > lib/pkg", "../lib/pkg/"),
        ("./pkg/a", "@own", "app/pkg/a.luau > app/b.luau", "./b"),
        ("./pkg/a.luau", "@own", "app/pkg > app/core", "./core/a.luau"),
        ("./pkg", "@own/a", "app > deep/app", "./pkg"),
        ("../lib", "@own/c", "app > deep/app", "../../lib"),
    ],
)
def test_an_alias_follows_a_move_and_its_requires_stay(project, name, shape, before, required, move, after):
    files = ">>> app/pkg/a.luau\nreturn 1\n>>> lib/c.luau\nreturn 2\n"
    scene = Scene(project, f">>> app/main.luau\nrequire('{required}')\n{files}>>> app/{name}\n{shape % before}")
    old, new = map(project.path, move.split(" > "))
    expected = {} if before == after else {f"app/{name}": shape % after}
    assert scene.edited(plan_moves(project.workspace, {old: new}).edits) == expected


def planned(scene, move):
    """The scene's text after a move, with `«»` round each require that is left behind."""
    old, new = map(scene.project.path, move.split(" > "))
    plan = plan_moves(scene.workspace, {old: new})
    assert {site.path for site in plan.left_behind} <= {scene.path}
    marks = [(start, end, f"«{scene.text(path)[start:end].decode()}»") for path, start, end in plan.left_behind]
    return scene.edited({scene.path: plan.edits.get(scene.path, []) + marks})[scene.name].rstrip()


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("return require('../lib/a') :: any", "return require('../b') :: any"),
        ("return (require('../lib/a') :: { x: number }).x", "return (require('../b') :: { x: number }).x"),
        ("return (require :: any)('../lib/a' :: any)", "return (require :: any)('../b' :: any)"),
        ("return pcall(require, '../lib/a')", "return pcall(require, '../b')"),
        ("local path = '../lib/a'\nreturn require(path)", "local path = '../b'\nreturn require(path)"),
        (
            "local path = '../lib/a'\nreturn path, require(path)",
            "local path = '../lib/a'\nreturn path, require(«path»)",
        ),
        ("return require('../lib/' .. name)", "return require(«'../lib/' .. name»)"),
        ("return require(`../lib/{name}`)", "return require(«`../lib/{name}`»)"),
        ("return require('../other/' .. name), require(name)", "return require('../other/' .. name), require(name)"),
        ("return require(script.Parent.a), require(script.c)", "return require(«script.Parent.a»), require(script.c)"),
    ],
)
def test_a_require_is_followed_or_reported(project, before, after):
    scene = Scene(project, f">>> app/main.luau\n{before}\n>>> lib/a.luau\nreturn {{ x = 1 }}")
    assert planned(scene, "lib/a.luau > b.luau") == after


def test_a_module_that_stops_being_one_is_reported(project):
    scene = Scene(project, "require('./a')\n>>> a.luau\nreturn 1")
    assert planned(scene, "a.luau > a.txt") == "require(«'./a'»)"


def test_a_file_that_leaves_its_aliases_behind_does_without_them(project):
    config = '>>> app/.luaurc\n{"aliases": {"lib": "../lib"}}'
    scene = Scene(project, f">>> app/main.luau\nrequire('@lib/a')\n>>> lib/a.luau\nreturn 1\n{config}")
    assert planned(scene, "app/main.luau > main.luau") == "require('./lib/a')"


@pytest.mark.parametrize(
    ("before", "move", "after"),
    [
        ("require(script.Parent.Util) :: any", "src/Tools.luau", "require(script.Parent.Tools) :: any"),
        ("require((script :: any).Parent.Util)", "src/Shared/Util.luau", "require((script :: any).Parent.Shared.Util)"),
        (
            "require('@game/ReplicatedStorage/Game/Util')",
            "src/Tools.luau",
            "require('@game/ReplicatedStorage/Game/Tools')",
        ),
        ("require(script.Parent.Util)", "../elsewhere/Util.luau", "require(«script.Parent.Util»)"),
    ],
)
def test_an_instance_is_followed_or_reported(project, before, move, after):
    assert planned(roblox_scene(project, f"return {before}"), f"src/Util.luau > {move}") == f"return {after}"


FORMS = ["require(%s)", "require(%s) :: any", "select(2, pcall(require, %s))", "require((%s))"]


@pytest.mark.parametrize("seed", range(10 * SCALE))
def test_every_require_leads_where_it_did(project, seed):
    chance = random.Random(seed)
    names = ["m.luau", "a/init.luau", "a/n.luau", "a/b/o.luau", "a/b/init.luau", "c/p.luau", "c/d/q.luau"]
    targets = {name: chance.sample([other for other in names if other != name], 3) for name in names}

    def written(source, target):
        path = relative_require(project.path(source), project.path(target))
        aliased = aliased_require({"c": project.path("c")}, project.path(target))
        return chance.choice(FORMS) % repr(chance.choice([path, aliased or path]))

    texts = {name: "return " + ", ".join([written(name, target) for target in targets[name]]) for name in names}
    project.write(texts | {".luaurc": '{"aliases": {"c": "./c"}}'})
    old = chance.choice([*names, "a", "a/b", "c", "c/d"])
    folder = chance.choice([each for each in ["", "a/", "a/b/", "c/", "c/d/", "e/"] if not each.startswith(old + "/")])
    new = folder + (chance.choice(["z.luau", "z/init.luau"]) if old in names else "z")
    moves = {project.path(old): project.path(new)}
    plan = plan_moves(project.workspace, moves)
    assert plan.left_behind == []
    project.write(
        {project.name(path): spliced(project.workspace.source(path).data, plan.edits[path]) for path in plan.edits}
    )
    (project.root / new).parent.mkdir(parents=True, exist_ok=True)
    project.move(old, new)
    workspace = project.cold()
    for name in names:
        path = moving_aliases.after(moves, project.path(name))
        found = [
            workspace.resolve_require(path, text)
            for text in re.findall("'(.*?)'", workspace.source(path).data.decode())
        ]
        assert found == [moving_aliases.after(moves, project.path(target)) for target in targets[name]], (
            old,
            new,
            texts[name],
        )
