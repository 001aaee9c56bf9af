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
    assert IGNORE in main.code_actions(only=[])
    assert not main.code_actions(only=["refactor"])
    main.replace("print", "‸print")
    assert not main.code_actions(triggerKind=2)


def test_a_missing_require_is_added(editor):
    editor.write("Shapes.luau", "return {}")
    main = editor.open("main.luau", "print(‸Shapes)\n")
    action = main.code_actions()['Add `local Shapes = require("./Shapes")`']
    main.replace(main.text, after(editor, action))
    assert action.is_preferred and main.diagnostics() == []


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("print(math.‸flor(1))", "Change to `floor`"),
        ("local _p: { x: number } = ‸{}", "Add the missing field"),
        ("-- luau-ls: runtime seal, eryx\nprint(_RUNTIME.extra.‸jit)", 'Guard with `if _RUNTIME.name == "seal"`'),
        ("local ‸a = 1", "Remove all unused declarations"),
    ],
)
def test_a_fix_leaves_no_diagnostic(editor, text, title):
    main = editor.open("main.luau", text)
    main.replace(main.text, after(editor, main.code_actions()[title]))
    assert main.diagnostics() == []


def test_refactorings_and_source_actions_go_by_their_kinds(editor):
    main = editor.open("main.luau", "local b = require('./b')\nlocal a = require('./a')\nlocal ‸n = 1\nprint(a, b, n)")
    assert list(main.code_actions(only=["refactor"])) == ["Inline `n`"]
    assert list(main.code_actions(only=["source.organizeImports"])) == ["Sort requires and services"]
    selected = main.range(main.text.index("print"), len(main.text))
    (action,) = main.ask("textDocument/codeAction", range=selected, context={"diagnostics": [], "only": ["refactor"]})
    assert (action.title, action.kind) == ("Extract to a function", "refactor.extract")


def test_a_client_without_versioned_edits_gets_plain_ones(start_editor):
    literals = {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}
    editor = start_editor({"textDocument": {"codeAction": literals}})
    action = next(iter(editor.open("main.luau", "local ‸unused = 1\n").code_actions().values()))
    assert action.edit.changes and action.edit.document_changes is None and action.is_preferred is None


def test_a_client_that_takes_only_commands_gets_none(plain_editor):
    assert plain_editor.server.capabilities.code_action_provider is None
    assert not plain_editor.open("main.luau", "local ‸unused = 1\n").code_actions()
