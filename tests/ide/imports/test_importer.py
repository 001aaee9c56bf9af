import json

import pytest

from ide.navigating import Scene, spliced
from ide.reading import accepted, offered
from luau_ls.ide.code_actions.organize_imports import add_missing_imports

FILES = {
    ".luaurc": '{"aliases": {"lib": "lib", "json": "vendor/parser", "text": "@lib/text"}}',
    "lib/text/trim.luau": "export type Mode = string\ntype Hidden = number\nreturn {}",
    "vendor/parser/init.luau": "return {}",
    "src/queue.luau": "return {}",
    "src/ui/init.luau": "return {}",
    "src/ui/button.luau": "return {}",
    "src/boot.server.luau": "",
    "src/notes.txt": "",
}
MAIN = "src/main.luau"


@pytest.mark.parametrize(
    ("name", "written", "labels"),
    [
        (MAIN, "./", "boot.server queue ui"),
        (MAIN, "./ui/b", "button"),
        (MAIN, "../", "lib src vendor .."),
        (MAIN, "@lib/", "text"),
        (MAIN, "@text/", "trim"),
        (MAIN, "@none/", ""),
        ("src/ui/init.luau", "@self/", "button"),
        ("src/ui/init.luau", "./", "boot.server queue ui"),
    ],
)
def test_the_next_step_of_a_path(project, name, written, labels):
    project.write(FILES)
    assert list(offered(project, f'require("{written}‸")', name)) == labels.split()


def test_a_path_starts_with_a_dot_an_alias_or_a_built_in_module(project):
    project.write(FILES)
    header = "-- luau-ls: runtime lune\n"
    assert {"./", "../", "@lib", "@json", "@lune"} <= set(offered(project, header + "require('‸", MAIN))
    assert accepted(project, header + "require('@lune/f‸')", "fs", MAIN).endswith("require('@lune/fs')")
    assert offered(project, "-- luau-ls: runtime lune, seal\nrequire('@lune/‸')", MAIN)["fs"].remark


def test_the_types_that_a_module_exports(project):
    project.write(FILES)
    assert list(offered(project, "local trim = require('@text/trim')\nlocal _: trim.‸\nprint(1)", MAIN)) == ["Mode"]


QUEUE = 'local queue = require("./queue")\n'


@pytest.mark.parametrize(
    ("before", "label", "after"),
    [
        ("print(q‸)", "queue", QUEUE + "\nprint(queue)"),
        ("--!strict\n-- Licence.\n\n--- Doc.\nq‸", "queue", f"--!strict\n-- Licence.\n\n{QUEUE}\n--- Doc.\nqueue"),
        ("--!strict\r\nq‸", "queue", f"--!strict\n{QUEUE}\nqueue".replace("\n", "\r\n")),
        (QUEUE + "t‸", "trim", QUEUE + 'local trim = require("@lib/text/trim")\ntrim'),
        (QUEUE + "j‸", "json", 'local json = require("@json")\n' + QUEUE + "json"),
        (QUEUE + "local _: u‸", "ui", QUEUE + 'local ui = require("./ui")\nlocal _: ui'),
        (
            "const a = require('./ui')\nq‸",
            "queue",
            "const a = require('./ui')\nconst queue = require('./queue')\nqueue",
        ),
        ("-- luau-ls: runtime lune\nf‸", "fs", '-- luau-ls: runtime lune\nlocal fs = require("@lune/fs")\n\nfs'),
    ],
)
def test_a_module_comes_with_its_require(project, before, label, after):
    project.write(FILES)
    assert accepted(project, before, label, MAIN) == after


def test_what_is_not_offered_for_import(project):
    project.write(FILES)
    found = offered(project, "local renamed = require('./queue')\n‸", MAIN)
    assert "button" in found and not {"queue", "main", "boot", "lib"} & set(found)
    assert "button" not in offered(project, "‸", MAIN, imports=False)


def test_a_large_project_waits_for_part_of_the_name(project):
    project.write({f"m/part{index}.luau": "return {}" for index in range(80)} | {"m/zebra.luau": "return {}"})
    assert "zebra" not in offered(project, "‸") and "zebra" in offered(project, "z‸")


ROBLOX = """--#METADATA#{"CREATABLE_INSTANCES": ["Part"], "SERVICES": ["Players", "ReplicatedStorage"]}
declare class EnumItem end
declare class EnumAxis extends EnumItem end
declare class EnumAxis_INTERNAL extends Enum
    X: EnumAxis
end
declare class Enum end
declare Enum: { Axis: EnumAxis_INTERNAL }
declare class Instance
    Name: string
    Axis: EnumAxis
    function IsA(self, className: string): boolean
    function WaitForChild(self, name: string): Instance
end
declare class Part extends Instance end
declare class Players extends Instance end
declare class ReplicatedStorage extends Instance end
declare class ModuleScript extends Instance end
declare class ServiceProvider extends Instance
    function GetService(self, className: string): Instance
end
declare class DataModel extends ServiceProvider end
declare Instance: { new: (className: string) -> Instance }
declare game: DataModel
declare script: Instance
"""


def instance(name, kind, *children):
    paths = [f"{name}.luau"] if kind == "ModuleScript" else []
    return {"name": name, "className": kind, "filePaths": paths, "children": list(children)}


@pytest.fixture
def place(project):
    shared = instance("ReplicatedStorage", "ReplicatedStorage", instance("Signal", "ModuleScript"))
    branch = instance("Own", "Folder", instance("main", "ModuleScript"), instance("Helper", "ModuleScript"))
    tree = instance("Game", "DataModel", shared, instance("Players", "Players", branch))
    modules = dict.fromkeys(["Signal.luau", "Helper.luau"], "return {}")
    project.write({"globalTypes.d.luau": ROBLOX, "sourcemap.json": json.dumps(tree), **modules})
    return project


@pytest.mark.parametrize(
    ("text", "present", "absent"),
    [
        ("game:GetService('‸')", "Players ReplicatedStorage", "Part"),
        ("Instance.new('‸", "Part", "Players"),
        ("script:IsA('‸')", "Part Players Instance", "EnumAxis"),
        ("script.Parent:WaitForChild('‸')", "Helper", "Signal"),
        ("print(script.Parent.‸)", "Helper Name", "Signal"),
        ("script.Parent:‸", "IsA", "Helper Name"),
        ("require('@game/ReplicatedStorage/‸')", "Signal", "Helper"),
        ("local _: ‸", "Part", "EnumAxis"),
        ("script.Axis = ‸", "Enum.Axis.X", ""),
        ("local _: (Part, number) -> () = ‸", "function(part,b)", ""),
        ("local _: Enum.‸", "Axis", "Part"),
    ],
)
def test_the_names_of_roblox(place, text, present, absent):
    labels = {label.replace(" ", "") for label in offered(place, text)}
    assert set(present.split()) <= labels and not set(absent.split()) & labels


def test_fields_are_ranked_without_opening_their_classes(place):
    assert next(iter(offered(place, "local _: Players = game.‸"))) == "Players"
    assert offered(place, "local _: number = script.‸")["Axis"].detail == "Enum.Axis"
    assert "EnumAxis" not in place.module("main.luau").environment.scopes[0].types


STORAGE = 'local ReplicatedStorage = game:GetService("ReplicatedStorage")\n'
SIGNAL = "local Signal = require(ReplicatedStorage.Signal)\n"


@pytest.mark.parametrize(
    ("before", "label", "after"),
    [
        (STORAGE + "P‸", "Players", 'local Players = game:GetService("Players")\n' + STORAGE + "Players"),
        ("H‸", "Helper", "local Helper = require(script.Parent.Helper)\n\nHelper"),
        ("S‸", "Signal", STORAGE + SIGNAL + "\nSignal"),
        (STORAGE + "S‸", "Signal", STORAGE + SIGNAL + "Signal"),
    ],
)
def test_services_and_modules_of_a_place_are_imported(place, before, label, after):
    assert accepted(place, before, label) == after


def test_modules_that_are_added_together_share_their_service(place):
    shared = [instance(name, "ModuleScript") for name in ("Signal", "Helper")]
    branch = instance("Players", "Players", instance("Own", "Folder", instance("main", "ModuleScript")))
    tree = instance("Game", "DataModel", instance("ReplicatedStorage", "ReplicatedStorage", *shared), branch)
    place.write({"sourcemap.json": json.dumps(tree)})
    scene = Scene(place, "print(Signal, Helper)")
    fix = add_missing_imports(scene.model, place.diagnostics("main.luau"))
    helper = SIGNAL.replace("Signal", "Helper")
    assert spliced(scene.text(scene.path), fix.edits) == STORAGE + helper + SIGNAL + "\nprint(Signal, Helper)"


@pytest.fixture
def library(place):
    """`main` is in `Lib.ui`, beside `Helper`. `Signal` and `Util` are in `Lib` itself."""
    folder = instance("ui", "Folder", instance("main", "ModuleScript"), instance("Helper", "ModuleScript"))
    branch = instance("Lib", "Folder", folder, instance("Signal", "ModuleScript"), instance("Util", "ModuleScript"))
    tree = instance("Game", "DataModel", instance("ReplicatedStorage", "ReplicatedStorage", branch))
    place.write({"sourcemap.json": json.dumps(tree), "Util.luau": "return {}"})
    return place


FROM_SCRIPT = "local Util = require(script.Parent.Parent.Util)\n"
FROM_SERVICE = STORAGE + "local Util = require(ReplicatedStorage.Lib.Util)\n"


@pytest.mark.parametrize(
    ("existing", "neighbour", "path"),
    [
        (FROM_SCRIPT, FROM_SERVICE, "script.Parent.Parent.Signal"),
        (
            "local Lib = script.Parent.Parent\nlocal Util = require(Lib.Util) :: any\n",
            "",
            "script.Parent.Parent.Signal",
        ),
        (FROM_SERVICE, FROM_SCRIPT, "ReplicatedStorage.Lib.Signal"),
        ("", FROM_SCRIPT, "script.Parent.Parent.Signal"),
        ("", FROM_SERVICE, "ReplicatedStorage.Lib.Signal"),
        ("", "require('./Util')\n", '"./Signal"'),
        ('require("@game/ReplicatedStorage/Lib/Util")\n', "", '"@game/ReplicatedStorage/Lib/Signal"'),
    ],
)
def test_an_import_follows_the_file_and_then_its_neighbours(library, existing, neighbour, path):
    library.write({"Helper.luau": neighbour + "return {}"})
    assert f"local Signal = require({path})\n" in accepted(library, existing + "S‸", "Signal")


def test_a_sibling_is_named_as_the_others_are(library):
    existing = STORAGE + "local Helper = require(ReplicatedStorage.Lib.ui.Helper)\n"
    assert "require(script.Parent.Helper)" in accepted(library, FROM_SERVICE + "H‸", "Helper")
    assert "require(ReplicatedStorage.Lib.Signal)" in accepted(library, existing + "S‸", "Signal")


@pytest.mark.parametrize(
    ("name", "existing", "label", "path"),
    [
        (MAIN, "require('../vendor/parser')\n", "trim", "../lib/text/trim"),
        (MAIN, "require('@json')\n", "trim", "@lib/text/trim"),
        ("lib/text/pad.luau", "require('@json')\n", "trim", "./trim"),
        ("lib/text/pad.luau", "require('@lib/text/case')\n", "trim", "@lib/text/trim"),
    ],
)
def test_a_path_goes_through_an_alias_where_the_others_do(project, name, existing, label, path):
    project.write(FILES | {"lib/text/case.luau": "return {}"})
    assert f'require("{path}")' in accepted(project, existing + "t‸", label, name)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("(print)(q‸)", QUEUE.replace(")", ");") + "\n(print)(queue)"),
        ("local a = require('./ui') --[[\n]]\nq‸", "local a = require('./ui') --[[\n]]\n%squeue"),
        ("local a = require('./ui') print(\n1)\nq‸", "local a = require('./ui') print(\n1)\n%squeue"),
    ],
)
def test_an_import_is_a_statement_of_its_own(project, before, after):
    project.write(FILES)
    assert accepted(project, before, "queue", MAIN) == after.replace("%s", QUEUE.replace('"', "'"))
