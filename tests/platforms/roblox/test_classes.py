import pytest

from luau_ls.platforms.roblox.methods import accepted_strings
from luau_ls.types.members import find_property, overloads_of


def taking(annotation, body):
    return f"local function use(x: {annotation})\n{body}\nend"


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ('game:GetService("Players")', "Players"),
        ('game.GetService(game, "Players")', "Players"),
        ('Instance.new("Part", workspace)', "Part"),
        ('local new = Instance.new\nprint(new "Model")', "Model"),
        (taking("string", "print(Instance.new(x))"), "Instance"),
        (taking('"Part" | "Decal"', "print(Instance.new(x))"), "Part | Decal"),
        ('Instance.new("Part"):Clone()', "Part"),
        ('Instance.fromExisting(Instance.new("Part"))', "Part"),
        (taking("Part | Decal", "print(x:Clone())"), "Part | Decal"),
        ('script:FindFirstChildOfClass("Part")', "Part?"),
        ('script:FindFirstChildWhichIsA("BasePart", true)', "BasePart?"),
        ('script:FindFirstAncestorOfClass("Model")', "Model?"),
        ('script:FindFirstAncestorWhichIsA("Model")', "Model?"),
        ('script:QueryDescendants("Model > Part[Name = a], Decal:not(.x, .y)")', "{ Part | Decal }"),
        ('script:QueryDescendants("Part, .tagged")', "{ Instance }"),
        ("Enum.Material.Wood", "Enum.Material"),
        ("Enum.Material", "typeof(Enum.Material)"),
        (taking("{ Enum.Axis }", "print(x)"), "{ Enum.Axis }"),
    ],
)
def test_a_name_gives_the_class(game, text, shown):
    assert game.type_of(text) == shown


@pytest.mark.parametrize(
    ("annotation", "body", "shown"),
    [
        ("Instance", 'if x:IsA("BasePart") then print(x) end', "BasePart"),
        ("Instance", 'if not x:IsA("BasePart") then print(x) end', "Instance"),
        ("Instance", 'if not x:IsA("Part") then return end print(x)', "Part"),
        ("Instance", 'assert(x:IsA("Part")) print(x)', "Part"),
        ("Instance", 'assert(x:IsA("Part"), "no part") print(x)', "Part"),
        ("Instance", 'if x:IsA("Part") or x:IsA("Decal") then print(x) end', "Part | Decal"),
        ("Instance", 'if x.Parent and x.Parent:IsA("Model") then print(x.Parent) end', "Model"),
        ("Instance", 'if x:IsA("Part") then x.Name = "" end print(x)', "Instance"),
        ("Instance?", 'if x and x:IsA("Part") then print(x) end', "Part"),
        ("Part", 'if x:IsA("BasePart") then print(x) end', "Part"),
        ("Part | Decal", 'if not x:IsA("BasePart") then print(x) end', "Decal"),
        ("unknown", 'if typeof(x) == "Instance" then print(x) end', "Instance"),
        ("Part | string", 'if typeof(x) ~= "Instance" then print(x) end', "string"),
        ("any", 'if typeof(x) == "Instance" and x:IsA("Part") then print(x) end', "Part"),
        ("unknown", 'if typeof(x) == "EnumItem" and x:IsA("Axis") then print(x) end', "Enum.Axis"),
        ("RBXScriptSignal | number", 'if typeof(x) == "RBXScriptSignal" then print(x) end', "RBXScriptSignal"),
        ("RBXScriptSignal | number", 'if typeof(x) ~= "RBXScriptSignal" then print(x) end', "number"),
        ("Vector3 | number", 'if type(x) == "vector" then print(x) end', "Vector3"),
    ],
)
def test_a_test_of_class_narrows(game, annotation, body, shown):
    assert game.type_of(taking(annotation, body)) == shown


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ('Instance.new("Prat").Nope = 1', "unknown-class", "did you mean `Part`"),
        ('Instance.new("BasePart")', "unknown-class", "cannot make a `BasePart`"),
        ('game:GetService("Plyers")', "unknown-class", "did you mean `Players`"),
        ('game:GetService("Part")', "unknown-class", "not a service"),
        ('if script:IsA("Hovercraft") then print(script.Speed) end', "unknown-class", "download"),
        ('script:FindFirstChildOfClass("part")', "unknown-class", "did you mean `Part`"),
        ('Enum.Axis.X:IsA("Axes")', "unknown-class", "no enum `Axes`"),
        ('workspace:GetPropertyChangedSignal("Gravty")', "unknown-field", "did you mean `Gravity`"),
        ("local _m: Enum.Materal", "unknown-type", "did you mean `Material`"),
        ("local _m: Enum.Item", "unknown-type", "`Enum.Item`"),
        ('Instance.new("Part").Material = Enum.Axis.X', "type-mismatch", "`Enum.Material`, found `Enum.Axis`"),
        ('print(script:FindFirstChildOfClass("Part").Size)', "possibly-nil", "`Part?`"),
        ("Instance.new(1)", "argument-mismatch", "`string`"),
        ("script:IsA()", "argument-count", "`IsA`"),
    ],
)
def test_a_mistake_is_one_error(game, text, code, words):
    (said,) = game.said(text)
    assert said.startswith(code) and words in said


def test_nonstrict_mode_lets_an_unknown_class_pass(game):
    assert game.said('--!nonstrict\nInstance.new("Hovercraft")') == []


@pytest.mark.parametrize("line", ["", "--#METADATA#{", "--#METADATA#[1]", '--#METADATA#{"SERVICES": 1}'])
def test_with_no_lists_any_declared_class_will_do(game, line):
    declarations = (game.project.root / "globalTypes.d.luau").read_text().partition("\n")[2]
    game.project.write({"globalTypes.d.luau": f"{line}\n{declarations}"})
    assert game.type_of('Instance.new("BasePart")') == "BasePart"
    assert game.type_of('game:GetService("Players")') == "Players"
    assert game.codes('Instance.new("Hovercraft")') == ["unknown-class"]


@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_definitions_may_have_any_line_ending(game, newline):
    text = (game.project.root / "globalTypes.d.luau").read_text()
    game.project.write({"globalTypes.d.luau": text.replace("\n", newline)})
    assert game.type_of('Instance.new("Part")') == "Part"
    assert game.codes('Instance.new("BasePart")') == ["unknown-class"]


def test_vector3_and_vector_pass_as_each_other(game):
    body = "local native: vector = x\nprint(x:Dot(vector.one) + vector.zero.X + vector.magnitude(x))"
    assert game.type_of(taking("Vector3", body)) == "number"
    assert game.codes("print(vector.zero.W)") == ["unknown-field"]


def test_only_the_declarations_in_use_are_read(game):
    game.type_of("Enum.Material.Wood")
    (scope,) = game.project.module("src/main.luau").environment.scopes
    assert sorted(scope.types) == ["ENUM_LIST", "Enum", "EnumItem", "EnumMaterial", "EnumMaterial_INTERNAL"]


@pytest.mark.parametrize(
    ("owner", "method", "offered", "withheld"),
    [
        ("Instance", "new", "Part", "BasePart"),
        ("game", "GetService", "Players", "Part"),
        ("script", "IsA", "BasePart", "Vector3"),
        ("Enum.Axis.X", "IsA", "Material", "Part"),
        ("workspace", "WaitForChild", "Floor", "Wheel"),
        ("script", "FindFirstAncestor", "Shared", "Main"),
        ("workspace", "GetPropertyChangedSignal", "Gravity", "Floor Clone Destroying"),
    ],
)
def test_the_strings_that_a_call_accepts(game, owner, method, offered, withheld):
    receiver = game.value(owner)
    module = game.project.module("src/main.luau")
    function = overloads_of(find_property(receiver, method).read)[0]
    found = accepted_strings(module.environment, module.resolver, function, receiver)
    assert offered in found and set(found).isdisjoint(withheld.split())
