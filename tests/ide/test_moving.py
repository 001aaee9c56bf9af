import json

import pytest

from ide.navigating import Scene
from luau_ls.ide.moving import edits_for_moves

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
    scene_edits = edits_for_moves(project.workspace, {project.path(old): project.path(new)})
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

    own = folder("Game", module("Main", "Main"), module("Util", "Util"), folder("Shared", module("Log", "Shared/Log")))
    root = folder("Place", folder("ReplicatedStorage", own, class_name="ReplicatedStorage"), class_name="DataModel")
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
    assert scene.edited(edits_for_moves(project.workspace, {old: new})) == expected
