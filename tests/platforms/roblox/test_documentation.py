import json
import os

import pytest

from ide.reading import hovered
from luau_ls.types.members import find_property
from luau_ls.types.terms import follow
from luau_ls.workspace.definitions.api_docs import LARGEST_DATABASE

ENTRIES = {
    "@roblox/global/workspace": {"documentation": "The world."},
    "@roblox/global/Enum.Material": {"documentation": "What parts are made of.", "keys": {}},
    "@roblox/enum/Material.Wood": {"documentation": "It floats."},
    "@roblox/globaltype/Enum.GetEnumItems": {"documentation": "Every item."},
    "@roblox/globaltype/Part": {"documentation": "A block."},
    "@roblox/globaltype/BasePart.Size": {"documentation": "How big it is."},
    "@roblox/globaltype/RBXScriptSignal.Connect": {"documentation": "Listens."},
    "@roblox/globaltype/Instance.WaitForChild": {"overloads": {"(Instance, string)": "@roblox/wait/1"}},
    "@roblox/wait/1": {"documentation": "Waits."},
    "@roblox/global/Instance.new": {
        "documentation": "Makes one.",
        "params": [{"name": "className", "documentation": "@roblox/global/Instance.new/param/0"}, 7],
        "code_sample": 'Instance.new("Part")',
        "learn_more_link": "https://example.org/new",
    },
    "@roblox/global/Instance.new/param/0": {"documentation": "Its class."},
    "@roblox/globaltype/Instance.Name": "not an entry",
}


def database(game, content):
    game.project.write({"docs.json": content if isinstance(content, str) else json.dumps(content)})
    return [game.project.path("docs.json")]


def documentation_of(game, paths, origin):
    return game.project.workspace.api_docs().documentation_of(paths, origin)


def member(game, owner, name):
    return find_property(game.value(owner), name).origin


@pytest.mark.parametrize(
    ("owner", "name", "text"),
    [
        ("workspace.Floor", "Size", "How big it is."),
        ("Enum", "Material", "What parts are made of."),
        ("Enum.Material", "Wood", "It floats."),
        ("Enum.Material", "GetEnumItems", "Every item."),
        ("script.Destroying", "Connect", "Listens."),
        ("script", "WaitForChild", "Waits."),
    ],
)
def test_a_member_has_the_entry_of_the_type_that_declares_it(game, owner, name, text):
    assert documentation_of(game, database(game, ENTRIES), member(game, owner, name)).text == text


def test_globals_and_classes_have_entries(game):
    paths = database(game, ENTRIES)
    assert documentation_of(game, paths, follow(game.value("workspace.Floor")).origin).text == "A block."
    (scope,) = game.project.module("src/main.luau").environment.scopes
    assert documentation_of(game, paths, scope.origin("workspace")).text == "The world."


def test_a_function_has_its_sample_link_and_parameters(game):
    found = documentation_of(game, database(game, ENTRIES), member(game, "Instance", "new"))
    assert found.text == 'Makes one.\n\n```luau\nInstance.new("Part")\n```\n\n[Learn more](https://example.org/new)'
    assert found.parameters == {"className": "Its class."}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("print(workspace.Floor.Si‸ze)", "How big it is."),
        ("local _part: Pa‸rt", "A block."),
        ("print(work‸space)", "The world."),
    ],
)
def test_hover_shows_the_entry(game, text, words):
    game.project.configure(documentation=tuple(database(game, ENTRIES)))
    assert words in hovered(game.project, text, "src/main.luau")


def test_other_things_have_none(game):
    paths = database(game, ENTRIES)
    source = "type BasePart = { Size: number }\nlocal part: BasePart = { Size = 1 }\nprint(part)"
    for owner, name in ((source, "Size"), ("workspace", "Floor"), ("script", "Name")):
        assert documentation_of(game, paths, member(game, owner, name)) is None


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("A <code>Array&lt;T&gt;</code>.<br/>It is <strong>big</strong>.", "A `Array<T>`.\n\nIt is **big**."),
        ("<ul><li>one</li><li>two</li></ul>", "- one\n- two"),
        ("<code>`a`</code> or `<b>`", "`` `a` `` or `<b>`"),
        ('<img src="x"> if a < b', '&lt;img src="x"> if a &lt; b'),
    ],
)
def test_html_becomes_markdown(game, written, shown):
    entry = {"documentation": written, "learn_more_link": "command:quit"}
    paths = database(game, {"@roblox/globaltype/Instance.Name": entry})
    assert documentation_of(game, paths, member(game, "script", "Name")).text == shown


def test_a_bad_database_says_why_until_it_is_mended(game):
    origin = member(game, "workspace.Floor", "Size")
    assert "`gone.json` was not loaded" in documentation_of(game, [game.project.path("gone.json")], origin).text
    for content, words in (("{", "not valid JSON"), ("[1]", "not a JSON object"), (ENTRIES, "How big")):
        assert words in documentation_of(game, database(game, content), origin).text


def test_a_database_that_is_a_pipe_or_too_large_is_refused(game):
    origin, pipe, large = member(game, "script", "Name"), game.project.path("pipe"), game.project.path("large")
    os.mkfifo(pipe)
    with open(large, "wb") as file:
        file.truncate(LARGEST_DATABASE + 1)
    assert "`pipe` was not loaded: it is not a regular file." in documentation_of(game, [pipe], origin).text
    assert "it is over the limit of 64 MB" in documentation_of(game, [large], origin).text
