import pytest
from lsprotocol import types

WRONG = "local _n: number = 'one'\n"
USER = 'local _n: number = require("./lib").size\n'


@pytest.fixture(params=["editor", "plain_editor"])
def either_editor(request):
    """One that pulls, and one that is pushed to."""
    return request.getfixturevalue(request.param)


def nothing(items):
    return not items


def pull_workspace(editor, previous=()):
    ids = [{"uri": report.uri, "value": report.result_id} for report in previous]
    reports = editor.request(types.WORKSPACE_DIAGNOSTIC, {"previousResultIds": ids}).items
    return {report.uri.removeprefix(editor.uri("") + "/"): report for report in reports}


def test_diagnostics_follow_the_text(either_editor):
    main = either_editor.open("main.luau", WRONG)
    [found] = main.diagnostics()
    assert (main.text_at(found.range), found.severity, found.source) == ("'one'", 1, "luau-ls")
    main.replace("'one'", "1")
    assert main.diagnostics() == []


def test_an_unsaved_edit_reaches_the_importer_until_it_is_discarded(either_editor):
    lib = either_editor.open("lib.luau", "return { size = 1 }\n")
    main = either_editor.open("main.luau", USER)
    assert main.diagnostics() == []
    lib.replace("1", "'big'")
    assert main.diagnostics(bool)
    lib.close()
    assert main.diagnostics(nothing) == []


def test_files_that_come_change_and_go_on_disk_are_noticed(either_editor):
    main = either_editor.open("main.luau", USER)
    assert main.diagnostics()
    either_editor.write("lib.luau", "return { size = 1 }\n")
    assert main.diagnostics(nothing) == []
    either_editor.write("lib.luau", "return { size = true }\n")
    assert "boolean" in main.diagnostics(bool)[0].message
    either_editor.delete("lib.luau")
    assert main.diagnostics(lambda items: items and "./lib" in items[0].message)


def test_a_change_that_no_watcher_reports_is_noticed(plain_editor):
    plain_editor.write("host.d.luau", "declare port: number\n")
    main = plain_editor.open("main.luau", "local _n: number = port\n")
    assert main.diagnostics() == []
    (plain_editor.root / "host.d.luau").write_text("declare port: boolean\n")
    assert "boolean" in main.diagnostics(bool)[0].message


def test_a_config_files_problems_are_pushed_to_every_client(either_editor):
    either_editor.write(".luaurc", '{\n"languageMode": "strickt"\n}')
    [found] = either_editor.pushed(".luaurc", bool)
    assert found.range.start.line == 1 and "strict" in found.message
    either_editor.delete(".luaurc")
    assert either_editor.pushed(".luaurc", nothing) == []


def test_tags_and_related_places_go_only_to_clients_that_show_them(editor, plain_editor):
    text = "local unused = 1\ntype function Bad()\n\terror('no')\nend\nlocal _v: Bad<> = 1\n"
    main = editor.open("main.luau", text)
    unused, failed = main.diagnostics()
    assert list(unused.tags) == [types.DiagnosticTag.Unnecessary]
    [place] = failed.related_information
    assert (place.location.uri, place.location.range.start.line) == (main.uri, 2)
    plain = plain_editor.open("main.luau", text).diagnostics()
    assert [(found.tags, found.related_information) for found in plain] == [(None, None)] * 2


def test_each_version_is_pushed_once(plain_editor):
    main = plain_editor.open("main.luau", WRONG)
    main.diagnostics()
    main.replace("\n", " \n")
    main.diagnostics()
    plain_editor.open("other.luau", "return 1\n").diagnostics()
    assert [push.version for push in plain_editor.server.pushes if push.uri == main.uri] == [1, 2]


def test_a_pull_says_when_nothing_changed(editor):
    main = editor.open("main.luau", WRONG)
    first = main.ask(types.TEXT_DOCUMENT_DIAGNOSTIC)
    main.replace("\n", "\n\n")
    assert main.ask(types.TEXT_DOCUMENT_DIAGNOSTIC, previousResultId=first.result_id).kind == "unchanged"
    main.replace("'one'", "1")
    assert main.ask(types.TEXT_DOCUMENT_DIAGNOSTIC, previousResultId=first.result_id).kind == "full"
    assert not [push for push in editor.server.pushes if push.uri == main.uri]


def test_a_client_that_pulls_is_told_when_an_importer_changed(editor):
    lib = editor.open("lib.luau", "return { size = 1 }\n")
    assert editor.open("main.luau", USER).diagnostics() == []
    client = editor.server.client
    before = client.diagnostic_refresh_count
    lib.replace("1", "'big'")
    assert editor.server.wait_until(lambda: client.diagnostic_refresh_count - before) == 1


def test_closed_files_are_pushed_and_follow_edits_at_a_distance(plain_editor):
    plain_editor.write("main.luau", USER)
    plain_editor.write("lib.luau", 'return require("./base")\n')
    base = plain_editor.open("base.luau", "return { size = true }\n")
    assert plain_editor.pushed("main.luau", bool)
    base.replace("true", "1")
    assert plain_editor.pushed("main.luau", nothing) == []


def test_closed_files_are_pulled(editor):
    editor.write("kept.luau", WRONG)
    editor.write("gone.luau", WRONG)
    editor.write("main.luau", USER)
    lib = editor.open("lib.luau", "return { size = 1 }\n")
    first = pull_workspace(editor)
    summary = {name: (len(report.items), report.version) for name, report in first.items()}
    assert summary == {"kept.luau": (1, None), "gone.luau": (1, None), "main.luau": (0, None), "lib.luau": (0, 1)}
    editor.delete("gone.luau")
    lib.replace("1", "true")
    second = pull_workspace(editor, first.values())
    assert second["kept.luau"].kind == "unchanged"
    assert (len(second["gone.luau"].items), len(second["main.luau"].items)) == (0, 1)


def test_closed_files_can_be_left_alone(start_editor):
    editor = start_editor({"workspace": {"configuration": True}})
    editor.write("closed.luau", WRONG)
    assert editor.pushed("closed.luau", bool)
    editor.configure({"diagnostics": {"workspace": False}})
    assert editor.pushed("closed.luau", nothing) == []
    main = editor.open("main.luau", WRONG)
    assert main.diagnostics()
    main.close()
    assert editor.pushed("main.luau", nothing) == []


def test_background_work_shows_its_progress(editor):
    bars = editor.server.client.progress_reports
    bars.clear()
    for number in range(100):
        editor.write(f"module{number}.luau", "".join(f"print({line})\n" for line in range(20)))
    assert len(pull_workspace(editor)) == 100
    [steps] = bars.values()
    assert [step.kind for step in steps] == ["begin", *["report"] * (len(steps) - 2), "end"]
    percentages = [step.percentage for step in steps[:-1]]
    assert percentages == sorted(percentages)


def test_a_watcher_is_registered_only_with_clients_that_have_one(editor, plain_editor):
    for each in (editor, plain_editor):
        each.open("main.luau", "return 1\n").diagnostics()
    [registration] = editor.server.registrations
    assert registration.method == types.WORKSPACE_DID_CHANGE_WATCHED_FILES
    assert plain_editor.server.registrations == plain_editor.server.asked == []


def test_a_long_list_of_diagnostics_follows_an_edit_that_moves_no_offset(editor):
    main = editor.open("main.luau", "--a b\n" + "do local _n: number = 'one' end\n" * 600)
    assert [found.range.start.line for found in main.diagnostics()] == list(range(1, 601))
    main.replace("--a b", "--\n--")
    assert [found.range.start.line for found in main.diagnostics()] == list(range(2, 602))
