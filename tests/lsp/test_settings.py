import os

import pytest
from lsprotocol import types

from luau_ls.lsp.settings import read_settings, section_of
from luau_ls.workspace.config.options import Options

FOLDER = os.path.abspath("project")


def read(value, command_line=None):
    return read_settings(section_of(value), FOLDER, command_line or Options())


@pytest.mark.parametrize(
    "value",
    [
        {"inlayHints": {"returnTypes": False}},
        {"luau-ls": {"inlayHints.returnTypes": False}},
        {"luau-ls.inlayHints.returnTypes": False, "other": 1},
    ],
)
def test_every_spelling_of_a_setting_is_read(value):
    settings = read(value)
    assert not settings.return_type_hints and settings.variable_type_hints


def test_paths_start_from_the_folder():
    options = read({"definitions": ["a.d.luau", "${workspaceFolder}/b.d.luau"], "sourcemap": "~/map.json"}).options
    assert options.definitions == (os.path.join(FOLDER, "a.d.luau"), os.path.join(FOLDER, "b.d.luau"))
    assert options.sourcemap == os.path.expanduser(os.path.join("~", "map.json"))


def test_empty_settings_leave_the_command_lines():
    given = Options(definitions=("a",), runtimes=("lune",), sourcemap="b")
    settings = read({"definitions": [], "runtimes": {}, "sourcemap": "", "inlayHints": []}, given)
    assert (settings.options, settings.warnings) == (given, ())


def test_a_wrong_value_is_reported_once_and_the_rest_apply(editor):
    messages = editor.server.client.messages
    messages.clear()
    main = editor.open("main.luau", "return 1\n")
    for _ in range(2):
        editor.configure({"definitions": "host.d.luau", "runtimes": ["lune"]})
        assert main.ask("luau-ls/runtimes").runtimes == ["lune"]
    assert ["luau-ls.definitions is ignored" in shown.message for shown in messages] == [True]


def test_a_changed_setting_takes_effect_at_once(editor):
    editor.write("a.d.luau", "declare a: number\n")
    editor.write("b.d.luau", "declare b: number\n")
    main = editor.open("main.luau", "print(a, b)\n")
    assert main.diagnostics() == []
    editor.server.asked.clear()
    editor.configure({"definitions": ["a.d.luau"]})
    assert [main.text_at(found.range) for found in main.diagnostics()] == ["b"]
    assert (types.WORKSPACE_INLAY_HINT_REFRESH, None) in editor.server.asked


def test_a_client_that_cannot_be_asked_gives_settings_at_the_start_or_by_notification(start_editor):
    editor = start_editor({}, initializationOptions={"runtimes": ["lune"]})
    main = editor.open("main.luau", "return 1\n")
    assert main.ask("luau-ls/runtimes").runtimes == ["lune"]
    editor.server.notify(types.WORKSPACE_DID_CHANGE_CONFIGURATION, {"settings": {"luau-ls": {"runtimes": ["zune"]}}})
    assert main.ask("luau-ls/runtimes").runtimes == ["zune"]


def test_a_files_runtimes_come_with_their_reason(editor):
    main = editor.open("main.luau", "return 1\n")
    answer = main.ask("luau-ls/runtimes")
    assert answer.runtimes == [] and {"lune", "roblox"} <= set(answer.known)
    editor.write("zune.toml", "")
    answer = main.ask("luau-ls/runtimes")
    assert (answer.runtimes, answer.isDetected) == (["zune"], True) and "zune.toml" in answer.reason
    main.replace("return", "-- luau-ls: runtime lune, seal\nreturn")
    answer = main.ask("luau-ls/runtimes")
    assert (answer.runtimes, answer.isDetected) == (["lune", "seal"], False)


def test_a_setting_that_names_a_missing_file_is_reported_once(editor):
    messages = editor.server.client.messages
    editor.write("here.d.luau", "declare a: number\n")
    main = editor.open("main.luau", "return 1\n")
    messages.clear()
    for _ in range(2):
        editor.configure({"definitions": ["here.d.luau", "gone.d.luau"], "sourcemap": "map.json"})
        main.ask("luau-ls/runtimes")
    assert [shown.message for shown in messages] == [
        f"luau-ls: the setting luau-ls.{key} names {editor.root / name}, which does not exist"
        for key, name in [("definitions", "gone.d.luau"), ("sourcemap", "map.json")]
    ]


@pytest.mark.parametrize(
    ("setting", "text", "typed", "inserted"),
    [("autoEnd", "do\n\t‸\n", "\n", ["end\n"]), ("convertQuotes", "print('😀{‸')", "{", ["`", "`"])],
)
def test_edits_follow_a_key_only_when_asked_for(editor, setting, text, typed, inserted):
    main = editor.open("main.luau", text)
    params = {"ch": typed, "options": {"tabSize": 4, "insertSpaces": False}}
    assert not main.ask(types.TEXT_DOCUMENT_ON_TYPE_FORMATTING, **params)
    editor.configure({"typing": {setting: True}})
    assert [edit.new_text for edit in main.ask(types.TEXT_DOCUMENT_ON_TYPE_FORMATTING, **params)] == inserted
