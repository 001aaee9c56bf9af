import re

import pytest

from ide.navigating import Scene
from luau_ls.ide.document_symbols import outline


def lines(entries, depth=0):
    for entry in entries:
        yield f"{'  ' * depth}{entry.kind} {entry.name} {entry.detail}".rstrip()
        assert entry.start <= entry.name_start <= entry.name_end <= entry.end
        yield from lines(entry.children, depth + 1)


def test_the_outline_nests_as_the_text_does(project):
    scene = Scene(
        project,
        """
        local lib = require("./lib")
        const LIMIT = 3
        export type Shape = { sides: number }
        local M = { defaults = { size = 1 }, make = function() end }
        M.version = 2
        function M:draw(
            shape: Shape
        ): boolean
            local scratch = { x = 1 }
            local function inner() end
        end
        describe("M", function()
            it("draws", function() end)
        end)
        type function Keys(t) end
        """,
    )
    assert list(lines(outline(scene.document))) == [
        "Module lib",
        "Constant LIMIT",
        "Interface Shape",
        "  Field sides number",
        "Object M",
        "  Field defaults",
        "    Field size",
        "  Function make ()",
        "Field M.version",
        "Method M:draw (shape: Shape): boolean",
        "  Function inner ()",
        'Function describe("M")',
        '  Function it("draws")',
        "Operator Keys (t)",
    ]


def test_a_definition_file_has_an_outline(project):
    scene = Scene(project, ">>> a.d.luau\ndeclare class A\n  x: number\n  function f(self)\nend\ndeclare a: A")
    assert list(lines(outline(scene.document))) == [
        "Class A",
        "  Field x number",
        "  Method f (self)",
        "Variable a",
    ]


def test_names_that_are_yet_to_be_typed_are_left_out(project):
    scene = Scene(project, "local M = {}\nfunction M.() end\nlocal function () end\nlocal function last(")
    assert [entry.name for entry in outline(scene.document)] == ["M", "last"]


def repeated(count, line):
    return "".join(line.replace("#", str(index)) for index in range(count))


@pytest.mark.parametrize(
    ("text", "listed"),
    [
        (
            "type U = { kind: 'a', id: number, x: number } | { kind: 'b', id: number }\ntype V = { id: string }",
            ["U", "  kind 'a' | 'b'", "  id number", "  x number", "V", "  id string"],
        ),
        ("type U = { read x: number } & { write x: number }", ["U", "  x number"]),
        ("local t = { x = 1 } :: { x: number }", ["t", "  x number"]),
        ("local t: { x: number } = { x = 1 }", ["t", "  x"]),
        ("local rows = { { id = 1, run = function() end }, { id = 2 }, size = 2 }", ["rows", "  size"]),
        ("return { [1] = { id = 1 }, [Kind.A] = { id = 2 }, Item.new({ id = 3 }) }", []),
        ("local rows = {}\nrows[1] = { id = 1 }\ntable.insert(rows, { id = 2 })", ["rows"]),
        ("return { find = function() end, " + repeated(11, "item# = { id = # },") + "}", ["find ()"]),
        ("local words = { " + repeated(201, "['w#'] = 'x',") + "}", ["words"]),
        ("return table.freeze({ window = { width = 1 } })", ["window", "  width"]),
        ("return { " + repeated(11, "K# = #,") + "}", [f"K{index}" for index in range(11)]),
        (
            "return { " + repeated(11, "c# = { run = function() end },") + "}",
            [line for index in range(11) for line in (f"c{index}", "  run ()")],
        ),
    ],
)
def test_the_outline_repeats_nothing_and_lists_no_rows(project, text, listed):
    shown = [re.sub(r"\w+ ", "", line, count=1) for line in lines(outline(Scene(project, text).document))]
    assert [line[0] if line[0] in "UV" else line for line in shown] == listed
