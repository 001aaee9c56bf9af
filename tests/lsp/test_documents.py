"""Text synchronisation, and which project a document belongs to."""

import random

import pytest
from lsprotocol import types

from lsp.harness import Editor

WRONG = "--!strict\nlocal _n: number = 'one'\n"


@pytest.mark.parametrize(
    ("offered", "chosen", "width"),
    [(["utf-16", "utf-8"], "utf-8", 6), (["utf-32"], "utf-32", 2), (["klingon"], "utf-16", 3)],
)
def test_positions_use_the_negotiated_encoding(start_editor, offered, chosen, width):
    editor = start_editor({"general": {"positionEncodings": offered}})
    assert editor.server.capabilities.position_encoding == chosen
    main = editor.open("main.luau", "local _s, _n: number = '😀é', 1")
    column = len("local _s, _n: number = '', ") + width
    start, end = {"line": 0, "character": column}, {"line": 0, "character": column + 1}
    main.change([{"range": {"start": start, "end": end}, "text": "true"}], main.text.replace("1", "true"))
    [found] = main.diagnostics()
    assert (found.range.start.character, found.range.end.character) == (column, column + 4)


def test_any_series_of_edits_leaves_the_server_with_the_clients_text(editor):
    chance = random.Random(7)
    fragments = ["\n", "\r\n", "\r", "😀", "é", "a", " "]
    main = editor.open("main.luau", "--[[]] local _n: number = 'one'")
    for _ in range(40):
        changes = []
        for _ in range(chance.randint(1, 3)):
            places = [at for at in range(4, main.text.index("]]") + 1) if main.text[at - 1 : at + 1] != "\r\n"]
            start = chance.choice(places)
            end = chance.choice([at for at in places if start <= at <= start + 2])
            new = "".join(chance.choices(fragments, k=chance.randint(0, 3)))
            changes.append({"range": main.range(start, end), "text": new})
            main.text = main.text[:start] + new + main.text[end:]
        main.change(changes, main.text)
        assert [main.text_at(found.range) for found in main.diagnostics()] == ["'one'"]


def test_a_change_with_no_range_replaces_the_text(editor):
    main = editor.open("main.luau", "return 1\n")
    main.change([{"text": WRONG}], WRONG)
    assert [main.text_at(found.range) for found in main.diagnostics()] == ["'one'"]


def test_half_a_surrogate_pair_keeps_its_width(editor):
    main = editor.open_unsaved(editor.uri("main.luau"), "local _s, _n: number = '\ud83d', true")
    assert [found.range.start.character for found in main.diagnostics()] == [main.text.index("true")]


def test_an_untitled_buffer_is_checked_in_the_first_folder(plain_editor):
    plain_editor.write("lib.luau", "return 'one'\n")
    draft = plain_editor.open_unsaved("untitled:Untitled-1", 'local _n: number = require("./lib")\n')
    assert "string" in draft.diagnostics()[0].message
    draft.close()
    plain_editor.server.wait_until(lambda: not plain_editor.server.pushes[-1].diagnostics)
    assert plain_editor.server.pushes[-1].uri == draft.uri


def test_a_lone_file_gets_the_config_and_modules_around_it(editor, tmp_path):
    (tmp_path / ".luaurc").write_text('{"languageMode": "strict"}')
    (tmp_path / "lib.luau").write_text("return 'one'\n")
    lone = editor.open_unsaved((tmp_path / "lone.luau").as_uri(), 'local _n: number = require("./lib")\n')
    assert "string" in lone.diagnostics()[0].message


def test_a_uri_comes_back_as_the_client_spelled_it(plain_editor):
    main = plain_editor.open_unsaved(plain_editor.uri("") + "/caf%c3%a9%20%6Fne.luau", WRONG)
    assert main.diagnostics()


def test_folders_have_their_own_definitions_and_share_unsaved_text(editor, tmp_path):
    other = Editor(editor.server, tmp_path / "other")
    other.write("host.d.luau", "declare port: number\n")
    lib = other.open("lib.luau", "return port\n")
    assert lib.diagnostics() == []
    assert editor.open("stranger.luau", "return port\n").diagnostics()
    lib.replace("port", "'one'")
    assert "string" in editor.open("main.luau", 'local _n: number = require("../other/lib")\n').diagnostics()[0].message
    other.close()


@pytest.mark.parametrize("field", ["rootUri", "rootPath", "workspaceFolders"])
def test_the_first_folder_may_be_given_in_any_of_three_ways(start_editor, tmp_path, field):
    root = tmp_path / "first"
    (root / "types").mkdir(parents=True)
    (root / "types" / "host.d.luau").write_text("declare port: string\n")
    value = {"rootUri": root.as_uri(), "rootPath": str(root), "workspaceFolders": [{"uri": root.as_uri(), "name": ""}]}
    editor = start_editor({}, **{field: value[field]})
    main = editor.open_unsaved((root / "src" / "main.luau").as_uri(), "--!strict\nlocal _n: number = port\n")
    assert "string" in main.diagnostics()[0].message


def test_a_file_that_does_not_exist_has_no_diagnostics(editor):
    report = editor.request(types.TEXT_DOCUMENT_DIAGNOSTIC, {"textDocument": {"uri": editor.uri("missing.luau")}})
    assert not report.items
