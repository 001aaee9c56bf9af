import pytest

from ide.reading import ask
from luau_ls.ide.on_type_formatting import close_block, convert_quotes


def edited(project, feature, text):
    def apply(cursor):
        data = cursor.data
        for edit in reversed(feature(cursor)):
            data = data[: edit.start] + edit.text.encode() + data[edit.end :]
        return data.decode()

    return ask(project, apply, text)


@pytest.mark.parametrize(
    "marked",
    [
        "if a then\n\t‸«\nend»",
        "if a then -- why\n\t‸\n«end\n»print(1)\n",
        "if a then\r\n\t‸\r\n«end\r\n»",
        "if a then\n\tprint(1)\nelse\n\t‸\n«end\n»",
        "while a do\n\t‸\n«end\n»",
        "for i = 1, 2 do\n\t‸\n«end\n»\nreturn 1\n",
        "for k in t do\n\t‸«\nend»",
        "do\n\t‸«\nend»",
        "repeat\n\t‸«\nuntil »",
        "function M.f(a: number): string\n\t‸\n«end\n»\nfunction M.g()\nend\n",
        "local function f(\n\ta: number\n): { string }\n\t‸«\nend»",
        "type function F(t)\n\t‸«\nend»",
        "local function f()\n\tif a then\n\t\t‸\n«\tend\n»end\n",
        "local function f()\n\tif a then\n\t\t‸\n«\tend\n»\tprint(1)\nend\n",
        "if a then\n\tif b then\n\t\t‸\n«\tend\n»else\n\tprint(1)\nend\n",
        "if a then\n\t‸\n«end\n»if b then\n\tprint(1)\nend\n",
        "pcall(function()\n\t‸«\nend»)\nprint(1)\n",
        "local function f()\n\tlist:each(function(item)\n\t\t‸«\n\tend»)\nend\n",
        "do\n\tf(g(function(item)\n\t\t‸«\n\tend»), 1)\nend\n",
        "local t = {\n\tf = function()\n\t\t‸\n«\tend\n»}\n",
    ],
)
def test_an_open_block_is_closed(project, marked):
    before, _, rest = marked.partition("«")
    inserted, _, after = rest.partition("»")
    assert edited(project, close_block, before + after) == (before + inserted + after).replace("‸", "")


@pytest.mark.parametrize(
    "text",
    [
        "if a then\n\t‸\nend\n",
        "if a then\n\t‸\nend\nlocal broken =",
        "if a then\n\t‸\nelse\nend\n",
        "if a then\n\t‸\n\tprint(1)\n",
        "if a then\n‸\nprint(1)\nend\n",
        "do\n\tif a then\n\t\t‸\nend\nend\n",
        "if a then\n\t‸print(1)\n",
        "if a then\n\n\t‸",
        "if a then\n\tprint(1)\n\t‸",
        "local x = if a then\n\t‸",
        "pcall(function()\n\t‸\nend)\n",
        "local function f(\n\t‸)",
        "local function f():\n\t‸",
        "repeat\n\t‸\nuntil a\n",
        "-- if a then\n‸",
        "if a then --[[\n‸\n]]",
        "local s = [[ do\n‸",
        "declare function f()\n‸",
    ],
)
def test_any_other_line_break_adds_nothing(project, text):
    assert edited(project, close_block, text) == text.replace("‸", "")


@pytest.mark.parametrize(
    ("text", "after"),
    [
        ('print("a {‸")', "print(`a {`)"),
        ("print('é {‸} \"b\" \\u{41} \\{')", 'print(`é {} "b" \\u{41} \\{`)'),
        ('local s = "a {‸\nprint(1)', "local s = `a {\nprint(1)"),
        ('print("\\\\{‸")', "print(`\\\\{`)"),
    ],
)
def test_a_brace_turns_quotes_into_backticks(project, text, after):
    assert edited(project, convert_quotes, text) == after


@pytest.mark.parametrize(
    "text",
    [
        'print("\\u{‸")',
        'print("\\{‸")',
        'print("`a` {‸")',
        'print("{a} {‸")',
        'print("{‸ {a}")',
        'print "a {‸"',
        'type T = "a {‸"',
        "print([[a {‸]])",
        "print(`a {‸}`)",
        '-- "a {‸"',
        'print("a", {‸})',
    ],
)
def test_a_string_that_would_change_or_break_keeps_its_quotes(project, text):
    assert edited(project, convert_quotes, text) == text.replace("‸", "")
