import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

LIBRARY = """\
export type Point = { x: number }
local function shift(point: Point, by: number): Point
\treturn { x = point.x + by }
end
return { shift = shift }
"""
# The text before the names is wider in bytes than in the protocol's units.
MAIN = """\
local lib = require("./lib")
local _, moved = "é😀", lib.shift({ x = 1 }, 2)
print(moved.x, Color3.fromRGB(255, 0, 0))
"""


@pytest.fixture
def main(editor):
    editor.write("lib.luau", LIBRARY)
    return editor.open("main.luau", MAIN)


def at(document, text):
    document.cursor = document.text.index(text)
    return document


def start(range_):
    return range_.start.line, range_.start.character


def test_definition_and_type_definition(editor, main):
    (link,) = at(main, "shift").ask(types.TEXT_DOCUMENT_DEFINITION)
    assert (link.target_uri, start(link.target_selection_range)) == (editor.uri("lib.luau"), (1, 15))
    assert main.text_at(link.origin_selection_range) == "shift"
    (link,) = at(main, "moved").ask(types.TEXT_DOCUMENT_TYPE_DEFINITION)
    assert start(link.target_selection_range) == (0, 12)


def test_implementation(editor):
    editor.write("real.luau", 'local api = require("./api")\nreturn { now = function() return 1 end } :: api.Clock')
    api = editor.open("api.luau", "export type Clock = { ‸now: () -> number }\nreturn {}")
    (place,) = api.ask(types.TEXT_DOCUMENT_IMPLEMENTATION)
    assert (place.uri, start(place.range)) == (editor.uri("real.luau"), (1, 9))


def test_references_and_highlights(editor, main):
    found = at(main, "x = 1").ask(types.TEXT_DOCUMENT_REFERENCES, context={"includeDeclaration": True})
    assert [place.uri for place in found] == [editor.uri("lib.luau")] * 3 + [main.uri] * 2
    marks = main.ask(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
    assert [(main.text_at(mark.range), mark.kind.name) for mark in marks] == [("x", "Write"), ("x", "Read")]


def test_rename_across_files(editor, main):
    assert main.text_at(at(main, "x = 1").ask(types.TEXT_DOCUMENT_PREPARE_RENAME)) == "x"
    texts = editor.edited(main.ask(types.TEXT_DOCUMENT_RENAME, newName="left"))
    assert texts["main.luau"] == MAIN.replace("x", "left")
    assert texts["lib.luau"] == LIBRARY.replace(" x", " left").replace(".x", ".left")


def test_a_refused_rename_gives_its_reason(main):
    with pytest.raises(JsonRpcException, match="definition file"):
        at(main, "print").ask(types.TEXT_DOCUMENT_PREPARE_RENAME)
    with pytest.raises(JsonRpcException, match="would become the same"):
        at(main, "moved").ask(types.TEXT_DOCUMENT_RENAME, newName="print")


def test_a_rename_says_what_it_could_not_follow(editor):
    main = editor.open("main.luau", "local t = { ‸x = 1 }\nprint(t.x, _G.u.x)")
    main.ask(types.TEXT_DOCUMENT_RENAME, newName="y")
    assert editor.server.client.messages[-1].message.endswith("was left at main.luau:2")


def test_links_and_moves(editor, main):
    (link,) = main.ask(types.TEXT_DOCUMENT_DOCUMENT_LINK)
    assert (main.text_at(link.range), link.target, link.tooltip) == ("./lib", editor.uri("lib.luau"), "Open lib.luau")
    files = [{"oldUri": editor.uri("lib.luau"), "newUri": editor.uri("src/points.luau")}]
    edit = editor.request(types.WORKSPACE_WILL_RENAME_FILES, {"files": files})
    assert editor.edited(edit) == {"main.luau": MAIN.replace("./lib", "./src/points")}


def test_a_move_says_what_it_leaves_behind(editor):
    editor.write("lib/a.luau", "return 1")
    editor.open("main.luau", "local name = ...\nreturn require('./lib/' .. name)")
    files = [{"oldUri": editor.uri("lib"), "newUri": editor.uri("core")}]
    assert editor.request(types.WORKSPACE_WILL_RENAME_FILES, {"files": files}) is None
    assert editor.server.client.messages[-1].message.endswith("could not be updated, at main.luau:2")


def test_call_hierarchy(editor, main):
    (item,) = at(main, "shift").ask(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
    (caller,) = editor.request(types.CALL_HIERARCHY_INCOMING_CALLS, {"item": editor.server.as_json(item)})
    assert (caller.from_.name, [main.text_at(span) for span in caller.from_ranges]) == ("main.luau", ["shift"])
    called = editor.request(types.CALL_HIERARCHY_OUTGOING_CALLS, {"item": editor.server.as_json(caller.from_)})
    assert [call.to.name for call in called] == ["require", "shift", "print"]


def test_symbols(editor):
    point, shift, _ = editor.open("lib.luau", LIBRARY).ask(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    assert (point.name, point.children[0].name, shift.kind) == ("Point", "x", types.SymbolKind.Function)
    (found,) = editor.request(types.WORKSPACE_SYMBOL, {"query": "pnt"})
    assert (found.name, found.location.uri) == ("Point", editor.uri("lib.luau"))


def test_folding_and_selection(editor):
    library = editor.open("lib.luau", LIBRARY)
    assert [(fold.start_line, fold.end_line) for fold in library.ask(types.TEXT_DOCUMENT_FOLDING_RANGE)] == [(1, 2)]
    (selection,) = library.ask(types.TEXT_DOCUMENT_SELECTION_RANGE, positions=[{"line": 2, "character": 15}])
    assert [library.text_at(span.range) for span in (selection, selection.parent)] == ["point", "point.x"]


def test_semantic_tokens(editor, main):
    legend = editor.server.capabilities.semantic_tokens_provider.legend
    data = main.ask(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL).data
    line, column, kinds = 0, 0, {}
    for lines, columns, length, kind, _ in zip(*[iter(data)] * 5, strict=True):
        line, column = line + lines, columns + (0 if lines else column)
        where = types.Range(types.Position(line, column), types.Position(line, column + length))
        kinds[main.text_at(where)] = legend.token_types[kind]
    assert kinds.items() >= {"lib": "namespace", "shift": "function", "moved": "variable", "x": "property"}.items()
    assert list(main.ask(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, range=main.range(6, 8)).data) == list(data[:5])


def test_inlay_hints_follow_the_settings(editor, main):
    def labels():
        return [hint.label for hint in main.ask(types.TEXT_DOCUMENT_INLAY_HINT)]

    assert labels() == [": Point", "point:", "by:"]
    editor.configure({"inlayHints": {"parameterNames": False}})
    for _ in range(100):
        if labels() == [": Point"]:
            break
    assert labels() == [": Point"]


def test_a_type_in_a_hint_leads_to_its_declaration(start_editor):
    editor = start_editor({"textDocument": {"inlayHint": {"resolveSupport": {"properties": ["label.location"]}}}})
    editor.write("lib.luau", LIBRARY)
    colon, name = editor.open("main.luau", MAIN).ask(types.TEXT_DOCUMENT_INLAY_HINT)[0].label
    assert (colon.value, name.value, start(name.location.range)) == (": ", "Point", (0, 12))


def test_colours(main):
    (found,) = main.ask(types.TEXT_DOCUMENT_DOCUMENT_COLOR)
    assert (main.text_at(found.range), found.color.red) == ("Color3.fromRGB(255, 0, 0)", 1)
    blue = {"red": 0, "green": 0, "blue": 1, "alpha": 1}
    where = main.range(MAIN.index("Color3"), len(MAIN) - 2)
    assert main.ask(types.TEXT_DOCUMENT_COLOR_PRESENTATION, color=blue, range=where)[0].label.endswith("(0, 0, 255)")


def test_a_plain_client_gets_plain_answers(plain_editor):
    capabilities = plain_editor.server.capabilities
    assert capabilities.rename_provider is True and capabilities.workspace.file_operations is None
    main = plain_editor.open("main.luau", "local t = { x = 1 }\nprint(t.‸x)")
    (place,) = main.ask(types.TEXT_DOCUMENT_DEFINITION)
    assert isinstance(place, types.Location)
    table, field = main.ask(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    assert (table.kind, field.container_name) == (types.SymbolKind.Variable, "t")
    assert main.ask(types.TEXT_DOCUMENT_RENAME, newName="y").document_changes is None
