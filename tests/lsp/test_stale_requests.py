"""Requests that name a place or an item that has since gone. Each gets an answer, and none is an internal error."""

import pytest
from lsprotocol import types

TEXT = "print(1)\nlocal function ‸draw()\n\treturn string.rep('a', 2), Color3.new(1, 0, 0)\nend\ndraw()\n"


def shortened(editor, document):
    document.replace(document.text, "print()")


def overwritten(editor, document):
    """Old byte offsets now fall inside characters."""
    document.replace(document.text, "😀" * 40)


def deleted(editor, document):
    document.close()
    editor.delete("main.luau")


@pytest.fixture(params=[shortened, overwritten, deleted])
def outdate(request):
    return request.param


def test_a_completion_item_resolves_to_itself(editor, outdate):
    document = editor.open("main.luau", "print(1)\nlocal _ = string.‸")
    item = document.ask(types.TEXT_DOCUMENT_COMPLETION).items[0]
    outdate(editor, document)
    resolved = editor.request(types.COMPLETION_ITEM_RESOLVE, {"label": item.label, "data": item.data})
    assert (resolved.label, resolved.documentation) == (item.label, None)


def test_a_function_that_is_gone_has_no_calls(editor, outdate):
    document = editor.open("main.luau", TEXT)
    (item,) = document.ask(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
    params = {"item": editor.server.as_json(item)}
    methods = (types.CALL_HIERARCHY_INCOMING_CALLS, types.CALL_HIERARCHY_OUTGOING_CALLS)
    assert all(editor.request(method, params) for method in methods)
    outdate(editor, document)
    assert not any(editor.request(method, params) for method in methods)


def test_another_function_in_its_place_does_not_answer_for_it(editor):
    document = editor.open("main.luau", TEXT)
    (item,) = document.ask(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
    document.replace(TEXT.replace("‸", ""), TEXT.replace("draw", "wipe"))
    assert not editor.request(types.CALL_HIERARCHY_INCOMING_CALLS, {"item": editor.server.as_json(item)})


def test_a_place_past_the_end_stands_for_the_end(editor, outdate):
    document = editor.open("main.luau", TEXT)
    (swatch,) = editor.server.as_json(document.ask(types.TEXT_DOCUMENT_DOCUMENT_COLOR))
    outdate(editor, document)
    gone = {"range": swatch["range"], "position": swatch["range"]["start"]}
    for method in [
        types.TEXT_DOCUMENT_SIGNATURE_HELP,
        types.TEXT_DOCUMENT_DEFINITION,
        types.TEXT_DOCUMENT_TYPE_DEFINITION,
        types.TEXT_DOCUMENT_IMPLEMENTATION,
        types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT,
        types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY,
        types.TEXT_DOCUMENT_INLAY_HINT,
    ]:
        assert not document.ask(method, **gone), method
    assert not document.ask(types.TEXT_DOCUMENT_REFERENCES, context={"includeDeclaration": True}, **gone)
    assert not document.ask(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, **gone).data
    (selection,) = document.ask(types.TEXT_DOCUMENT_SELECTION_RANGE, positions=[gone["position"]])
    assert selection.range.end.line == 0


def test_moving_a_file_that_is_gone_edits_nothing(editor):
    editor.open("main.luau", "return 1\n")
    files = [{"oldUri": editor.uri("gone.luau"), "newUri": editor.uri("src/gone.luau")}]
    assert editor.request(types.WORKSPACE_WILL_RENAME_FILES, {"files": files}) is None
