"""Hover, completion and signature help, as they reach an editor."""

from lsprotocol import types

HOVER, COMPLETION, SIGNATURE = (
    types.TEXT_DOCUMENT_HOVER,
    types.TEXT_DOCUMENT_COMPLETION,
    types.TEXT_DOCUMENT_SIGNATURE_HELP,
)
LIBRARY = """local face = { ["😀"] = 1 }
--- Waves.
--- @param times number -- How often.
function face.wave(how: "😀", times: number) end
@deprecated function face.nod() end
"""


def items(document, **more):
    return {item.label: item for item in document.ask(COMPLETION, **more).items}


def resolve(editor, item):
    return editor.request(types.COMPLETION_ITEM_RESOLVE, {"label": item.label, "data": item.data})


def test_hover(editor):
    main = editor.open("main.luau", LIBRARY + "print('😀', face.wa‸ve)")
    found = main.ask(HOVER)
    assert found.contents.kind == "markdown" and main.text_at(found.range) == "wave"
    assert found.contents.value.startswith(
        '```luau\nfunction face.wave(how: "😀", times: number)\n```\n\n---\n\nWaves.'
    )


def test_hover_in_plain_text(start_editor):
    editor = start_editor({"textDocument": {"hover": {"contentFormat": ["plaintext"]}}})
    found = editor.open("main.luau", "--- **Note** this.\nlocal ‸n = 1").ask(HOVER)
    assert (found.contents.kind, found.contents.value) == ("plaintext", "local n: number\n\nNote this.")


def test_completion_follows_the_keystrokes_and_is_documented_later(editor):
    main = editor.open("main.luau", LIBRARY + "print(1)")
    main.replace("print(1)", "face.‸")
    found = items(main, context={"triggerKind": 2, "triggerCharacter": "."})
    wave = found["wave"]
    assert (wave.insert_text, wave.insert_text_format) == ("wave(${1:how}, ${2:times})$0", 2)
    assert wave.label_details.detail == "(how, times)" and wave.documentation is None and wave.command is None
    assert list(found["nod"].tags) == [types.CompletionItemTag.Deprecated] and found["nod"].sort_text > wave.sort_text
    assert (main.text_at(found["😀"].text_edit.range), found["😀"].text_edit.new_text) == (".", '["😀"]')
    main.replace("end\nface.", "end\nface.wa‸")
    assert "Waves." in resolve(editor, wave).documentation.value


def test_a_plain_client_gets_only_plain_items(plain_editor):
    main = plain_editor.open("main.luau", LIBRARY + "const limit = 1\nface.‸")
    for item in items(main).values():
        assert not (item.insert_text_format or item.insert_text or item.label_details or item.tags or item.deprecated)
    assert resolve(plain_editor, items(main)["wave"]).documentation.startswith("function face.wave(")
    main.replace("1\nface.", "1\n‸")
    assert items(main)["limit"].kind == types.CompletionItemKind.Variable


def test_an_item_from_elsewhere_resolves_to_itself(editor):
    assert editor.request(types.COMPLETION_ITEM_RESOLVE, {"label": "x", "data": {"uri": 1}}).documentation is None


def test_auto_import_and_its_setting(editor):
    editor.write("queue.luau", "return {}")
    main = editor.open("main.luau", "print(qu‸)")
    assert items(main)["queue"].additional_text_edits[0].new_text == 'local queue = require("./queue")\n\n'
    editor.configure({"completion": {"autoImports": False}})
    assert "queue" not in items(main)


def test_signature_help(editor):
    found = editor.open("main.luau", LIBRARY + "face.wave('😀', ‸").ask(SIGNATURE)
    (signature,) = found.signatures
    active = signature.parameters[found.active_parameter]
    start, end = active.label
    assert signature.label.encode("utf-16-le")[2 * start : 2 * end].decode("utf-16-le") == "times: number"
    assert active.documentation.value == "How often."


def test_an_angle_bracket_opens_signature_help_only_for_types(editor):
    context = {"triggerKind": 2, "triggerCharacter": "<", "isRetrigger": False}
    (signature,) = editor.open("types.luau", "type Keys = keyof<‸").ask(SIGNATURE, context=context).signatures
    assert signature.label == "keyof<T>"
    comparing = editor.open("main.luau", "print(1 <‸)")
    assert comparing.ask(SIGNATURE, context=context) is None
    assert comparing.ask(SIGNATURE, context=context | {"isRetrigger": True}).signatures


def test_signature_help_for_a_plain_client(plain_editor):
    (signature,) = plain_editor.open("main.luau", LIBRARY + "face.wave(‸)").ask(SIGNATURE).signatures
    assert [parameter.label for parameter in signature.parameters] == ['how: "😀"', "times: number"]
    assert signature.active_parameter is None and signature.documentation.startswith("Waves.")


def test_a_client_can_add_the_call_after_a_name_by_itself(start_editor):
    snippets = {"completion": {"completionItem": {"snippetSupport": True}}}
    editor = start_editor({"textDocument": snippets, "experimental": {"completeCall": True}})
    main = editor.open("main.luau", LIBRARY + "return face.w‸")
    wave = items(main)["wave"]
    assert wave.insert_text is None and list(wave.command.arguments) == ["(${1:how}, ${2:times})$0", True]
    main.replace("return face.w", "face.w‸")
    assert items(main)["wave"].insert_text == "wave(${1:how}, ${2:times})$0"
