import pytest

from luau_ls.cli.main import main

ROUTES = [
    "script.Parent.Util",
    "shared.Util",
    'shared:WaitForChild("Util")',
    'shared:WaitForChild("Util", 5)',
    'shared:FindFirstChild("Util")',
    'script:FindFirstAncestor("Shared").Util',
    "game.ReplicatedStorage.Shared.Util",
    'game:GetService("ReplicatedStorage").Shared["Util"]',
    '"@game/ReplicatedStorage/Shared/Util"',
]


def requiring(route):
    return f"local shared = script.Parent\nprint(require({route}).size)"


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("script", "ModuleScript"),
        ("script.Parent", "Folder"),
        ("script.Parent.Parent.Parent.Parent", "Instance?"),
        ("workspace.Car.Wheel.Size", "Vector3"),
        ("game.Workspace.Floor", "Part"),
        ('game:GetService("Workspace").Floor', "Part"),
        ("game.Players.LocalPlayer", "Player"),
        ("workspace.Car:Clone().Wheel", "Part"),
        ('workspace:FindFirstChild("Wheel")', "Instance?"),
        ('workspace:FindFirstChild("Wheel", true)', "Part"),
        ('workspace:WaitForChild("Later")', "Instance"),
        ('workspace:WaitForChild("Later", 1)', "Instance?"),
        ('script:FindFirstAncestor("Main")', "Instance?"),
        ("script.Parent.Name", "string"),
        ('script.Parent:FindFirstChild("Name")', "Folder"),
        ("script.Parent.Novelty", "Instance"),
        ("local world: Workspace = workspace\nprint(world.Car)", "Model"),
        ('game.Players.LocalPlayer:WaitForChild("PlayerScripts")', "PlayerScripts"),
        ('game.Players.LocalPlayer:FindFirstChild("PlayerScripts")', "PlayerScripts?"),
    ],
)
def test_the_sourcemap_types_instances(game, text, shown):
    assert game.type_of(text) == shown


@pytest.mark.parametrize(
    "route",
    [
        *ROUTES,
        'game:GetService("Players").LocalPlayer.PlayerScripts.Input',
        'game.Players.LocalPlayer:WaitForChild("PlayerScripts"):WaitForChild("Input")',
    ],
)
def test_a_require_follows_the_tree(game, route):
    assert game.type_of(requiring(route)) == "number"


@pytest.mark.parametrize(
    "text",
    [
        "script.Parent = nil\nworkspace.Floor.Parent = workspace.Car",
        'local parts = { workspace.Floor }\ntable.insert(parts, workspace.Car.Wheel)\nparts[1] = Instance.new("Part")',
        "local _car: Model & { read Wheel: BasePart } = workspace.Car",
        "print(workspace.Floor == workspace.Car.Wheel, workspace.Floor == script.Parent)",
        "local _wheel = workspace.Floor :: typeof(workspace.Car.Wheel)",
        "local at: Instance? = script\nwhile at do at = at.Parent end",
    ],
)
def test_one_instance_stands_for_its_class(game, text):
    assert game.said(text) == []


def test_a_missing_child_is_one_error_with_advice(game):
    assert game.said("require(script.Parent.Utl)") == [
        "unknown-field: `Folder` has no field `Utl`; did you mean `Util`?"
    ]
    assert "`WaitForChild`" in game.said("print(workspace.Spaceship.Hull)")[0]


def test_a_changed_sourcemap_is_read_again(game):
    game.project.write({"src/main.luau": "local _part: Part = workspace.Door"})
    assert game.project.found("src/main.luau") == [(1, "unknown-field")]
    game.add("World/Door Model")
    assert game.project.found("src/main.luau") == [(1, "type-mismatch")]
    game.add("World/Door Part")
    assert game.project.found("src/main.luau") == []


def test_the_cache_tells_two_instances_of_a_class_apart(game):
    game.add("World/Van Model")
    game.project.write({"src/main.luau": "print(require(script.Parent.Util).Wheel)"})
    for name, status in (("Car", 0), ("Van", 1)):
        game.project.write({"src/util.luau": f"return workspace.{name}"})
        assert main(["check", "src/main.luau"]) == status


def test_a_character_script_runs_in_a_model(game):
    folder = "StarterCharacterScripts"
    game.map(f"{folder} {folder}\n{folder}/Main Script src/main.luau\n{folder}/Util ModuleScript src/util.luau")
    assert game.type_of("script.Parent") == "Model"
    assert game.type_of("script.Parent.Humanoid") == "any"
    assert game.type_of(requiring("shared.Util")) == "number"


def test_a_library_may_be_put_anywhere(game):
    game.map("Main ModuleScript src/main.luau\nUtil ModuleScript src/util.luau", root="Folder")
    assert game.type_of(requiring("shared.Util")) == "number"
    assert game.said("print(require(script.Parent.Parent.Promise), game.ReplicatedStorage.Packages)") == []
    assert game.type_of('script:FindFirstAncestor("Packages").Promise') == "any"


def test_with_no_sourcemap_a_require_gets_a_hint(game):
    game.project.remove("sourcemap.json")
    storage = 'local storage = game:GetService("ReplicatedStorage")\n'
    for text in (
        "require(script.Parent.A)\nrequire(script.B)",
        "require(storage.A)",
        'require(storage:WaitForChild"A")',
    ):
        (said,) = game.said(storage + text)
        assert said.startswith("missing-types") and "rojo sourcemap" in said
    assert game.said(storage + 'print(storage:WaitForChild("A").B, script:FindFirstAncestor("A").B)') == []
    assert game.codes(storage + "storage:Clon()\nscript:Clon()") == ["unknown-field"] * 2
    assert game.codes('print(script:FindFirstChild("A").B)') == ["possibly-nil"]


@pytest.mark.parametrize("route", ROUTES)
def test_with_no_definitions_a_require_still_resolves(game, route):
    game.project.remove("globalTypes.d.luau")
    assert game.type_of(requiring(route)) == "number"


@pytest.mark.parametrize("has_sourcemap", [True, False])
def test_missing_definitions_are_one_message(game, capsys, has_sourcemap):
    text = """
local Players = game:GetService("Players")
local function paint(part: BasePart, material: Enum.Material): CFrame
    if typeof(part) == "Instance" and part:IsA("Part") then part.Material = material end
    debug.profilebegin(utf8.nfcnormalize(part.Name))
    return CFrame.new(Vector3.zero)
end
workspace.Floor.Anchored = workspace:FindFirstChild("Car").Wheel:IsA("Part")
for _, child in script.Parent:GetChildren() do task.spawn(paint, child, Enum.Material.Wood) end
return { paint, Players.LocalPlayer, script.Parent.Name .. "!" }
"""
    game.project.write({"src/main.luau": text, "src/util.luau": text})
    for name in ["globalTypes.d.luau", *([] if has_sourcemap else ["sourcemap.json"])]:
        game.project.remove(name)
    assert main(["check", "--format", "plain"]) == 0
    (line,) = capsys.readouterr().out.splitlines()
    assert "globalTypes.d.luau" in line
