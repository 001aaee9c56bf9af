import pytest

IGNORE = "Ignore `type-mismatch` on this line"


def after(editor, action):
    return editor.edited(action.edit)["main.luau"]


def test_a_diagnostics_own_fix_is_offered_first_and_preferred(editor):
    main = editor.open("main.luau", "local ‸unused = 1\n")
    action = next(iter(main.code_actions().values()))
    assert after(editor, action) == "local _unused = 1\n"
    assert action.is_preferred and action.kind == "quickfix"
    assert [found.code for found in action.diagnostics] == ["LocalUnused"]
    assert action.edit.document_changes[0].text_document.version == main.version


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_the_ignore_comment_silences_the_line(editor, newline):
    main = editor.open("main.luau", "do\n\tlocal _n: number = ‸'é'\nend\n".replace("\n", newline))
    text = after(editor, main.code_actions()[IGNORE])
    assert text.split(newline)[1:3] == ["\t-- luau-ls: ignore[type-mismatch]", "\tlocal _n: number = 'é'"]
    main.replace(main.text, text)
    assert main.diagnostics() == []


def test_an_earlier_ignore_comment_is_extended(editor):
    main = editor.open("main.luau", "-- luau-ls: ignore[LocalUnused]\nlocal n: number = ‸''\n")
    text = after(editor, main.code_actions()[IGNORE])
    assert text == "-- luau-ls: ignore[LocalUnused, type-mismatch]\nlocal n: number = ''\n"


@pytest.mark.parametrize("text", ["local _, _n: number = [[\n]], ‸''", "--[[\n]] local _n: number = ‸''", "local ‸= 1"])
def test_no_comment_is_offered_where_it_would_do_harm(editor, text):
    main = editor.open("main.luau", text)
    assert main.diagnostics()
    assert not [title for title in main.code_actions() if title.startswith("Ignore")]


def test_only_what_was_asked_for_is_offered(editor):
    main = editor.open("main.luau", "local _n: number = ‸''\nprint(1)\n")
    assert IGNORE in main.code_actions(only=["quickfix"])
    assert not main.code_actions(only=["refactor"])
    main.replace("print", "‸print")
    assert not main.code_actions()


def test_a_client_without_versioned_edits_gets_plain_ones(start_editor):
    literals = {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}
    editor = start_editor({"textDocument": {"codeAction": literals}})
    action = next(iter(editor.open("main.luau", "local ‸unused = 1\n").code_actions().values()))
    assert action.edit.changes and action.edit.document_changes is None and action.is_preferred is None


def test_a_client_that_takes_only_commands_gets_none(plain_editor):
    assert plain_editor.server.capabilities.code_action_provider is None
    assert not plain_editor.open("main.luau", "local ‸unused = 1\n").code_actions()
