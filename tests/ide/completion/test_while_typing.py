"""Enter after a finished word keeps that word, and the list reflects the conditions around the cursor."""

import random
from textwrap import indent

import pytest

from ide.reading import ask, hovered, offered
from luau_ls.cancellation import CancelToken
from luau_ls.ide.completion.dispatch import complete
from luau_ls.ide.completion.items import Preferences
from luau_ls.ide.completion.tags import TAGS_OF_METHOD
from luau_ls.meter import Meter, Metering

PRELUDE = """
local function helper(n: number) end
local function helperOfAll() end
local enemy, element, unit = 1, 2, 3
"""


@pytest.mark.parametrize(
    "text", ["return helper‸", "local insert = table.insert‸", "local t = { run = helper‸ }", "print(1, helper‸)"]
)
def test_a_function_that_is_typed_in_full_stays_a_value(project, text):
    label, item = next(iter(offered(project, PRELUDE + text).items()))
    assert label + "‸" in text and not item.snippet


@pytest.mark.parametrize(
    ("text", "label"), [("helper‸", "helper"), ("table.insert‸", "insert"), ("x = ('a'):upper‸", "upper")]
)
def test_a_function_that_cannot_stand_alone_gets_its_call(project, text, label):
    item = offered(project, PRELUDE + text)[label]
    assert item.snippet.startswith(label + "(") and not item.may_stand_alone


@pytest.mark.parametrize("text", ["local fn‸", "const fn‸", "type fn‸", "export type Fn‸"])
def test_a_new_name_is_not_short_for_a_keyword(project, text):
    assert offered(project, text) == {}


def test_a_word_that_may_be_a_key_brings_no_import(project):
    project.write({"Reducer.luau": "return {}"})
    assert "Reducer" not in offered(project, "local colors = {\n\tRed‸\n}")
    assert "Reducer" in offered(project, "local colors = { a = Red‸ }")


def test_the_first_letter_gives_a_whole_list_among_many_modules(project):
    project.write({f"{letter}{index}.luau": "return {}" for letter in "st" for index in range(60)})
    completions = ask(project, lambda cursor: complete(cursor, Preferences()), "return s‸")
    assert not completions.is_incomplete and len([item for item in completions.items if item.edits]) == 60


def test_a_variable_is_not_put_in_quotes(project):
    found = offered(project, "local left: 'left' = 'left'\nlocal _: 'left' | 'right' = l‸")
    assert (found['"left"'].filter, found['"right"'].filter) == ("", "right")


def test_the_callback_snippet_stops_matching_at_its_parenthesis(project):
    assert offered(project, "table.sort({ 1 }, f‸)")["function(a, b)"].filter == "function"


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("if enemy then\n\tprint(1)\nen‸", "end"),
        ("if enemy then\n\tprint(1)\n\te‸", "end"),
        ("if enemy then\n\treturn\n\te‸", "end"),
        ("if enemy then\n\tprint(1)\n\tel‸\nend", "else"),
        ("local function f()\n\tfor _ = 1, 2 do\n\t\tprint(1)\n\t\ten‸\nend", "end"),
        ("local function f()\n\tprint(1)\n\ten‸\n\nlocal function g()\nend", "end"),
        ("pcall(function()\n\tprint(1)\n\ten‸)", "end"),
        ("repeat\n\tprint(1)\n\tun‸", "until"),
        ("do\n\ten‸\nend", "enemy"),
        ("do\n\treturn en‸", "enemy"),
    ],
)
def test_the_keyword_that_a_block_lacks_comes_first(project, text, first):
    typed = text.partition("‸")[0].split()[-1]
    assert next(label for label in offered(project, PRELUDE + text) if label.startswith(typed)) == first


SHAPES = "type Circle = { kind: 'circle' }\ntype Box = { kind: 'box' }\n"
HEADER = SHAPES + "local function f(v: string | number | nil, shape: Circle | Box, t: { name: string? })\n"


@pytest.mark.parametrize(
    ("body", "label", "shown"),
    [
        ("if type(v) == 'string' then\n\t‸\nend", "v", "string"),
        ("if type(v) == 'string' then\n\tprint(‸)\nend", "v", "string"),
        ("if type(v) == 'string' then\n\tlocal _ = ‸\nend", "v", "string"),
        ("if type(v) == 'string' then\n\tprint(1)\nelseif v then\n\tv‸\nend", "v", "number"),
        ("if type(v) ~= 'number' then\n\tprint(1)\nelse\n\t‸\nend", "v", "number"),
        ("if type(v) ~= 'number' then return end\n‸", "v", "number"),
        ("if type(v) ~= 'number' then error('no') end\nreturn ‸", "v", "number"),
        ("assert(typeof(v) == 'number')\n‸", "v", "number"),
        ("local kind = type(v)\nif kind == 'number' then ‸ end", "v", "number"),
        ("print(type(v) == 'number' and ‸)", "v", "number"),
        ("print(if type(v) == 'number' then ‸ else 1)", "v", "number"),
        ("while type(v) == 'number' do ‸ end", "v", "number"),
        ("v = 1\n‸", "v", "number"),
        ("if shape.kind == 'box' then ‸ end", "shape", "Box"),
        ("if t.name then print(t.‸) end", "name", "string"),
        ("if t.name then t.name = nil print(t.‸) end", "name", "string?"),
        ("if t.name then t = {} print(t.‸) end", "name", "string?"),
        ("if t.name then while v do print(t.‸) t.name = nil end end", "name", "string?"),
        ("if t.name then print(1) end print(t.‸)", "name", "string?"),
        ("if shape.kind == 'box' then print(1) end\n‸", "shape", "Circle | Box"),
    ],
)
def test_types_are_shown_as_narrowed(project, body, label, shown):
    assert offered(project, f"{HEADER}{body}\nend")[label].detail == shown


def test_what_fits_after_narrowing_comes_first(project):
    text = "local function f(a: number?, z: number?)\n\tif z then\n\t\tlocal _: number = ‸\n\tend\nend"
    assert next(iter(offered(project, text))) == "z"


def test_the_type_shown_is_the_one_that_the_name_then_has(project):
    chance = random.Random(3)
    tests = ["v", "not v", "v == nil", "v ~= nil", "type(v) == 'string'", "type(v) ~= 'number'", "t.name"]
    frames = [
        "if {} then\n@\nend",
        "if {} then print(1) else\n@\nend",
        "if {} then return end\n@",
        "assert({})\n@",
        "while {} do\n@\nend",
        "print({})\n@",
        "if {} then print(function()\n@\nend) end",
    ]

    def cases(shown):
        return set(shown.replace("?", " | nil").replace("(", "").replace(")", "").split(" | "))

    for _ in range(60):
        body = "@"
        for _ in range(chance.randint(1, 2)):
            condition = chance.choice([" and ", " or "]).join(chance.sample(tests, chance.randint(1, 2)))
            body = body.replace("@", chance.choice(frames).format(condition))
        text = f"{HEADER}{body}\nend"
        checked = hovered(project, text.replace("@", "print(‸v)")).partition(": ")[2].partition("\n")[0]
        assert cases(offered(project, text.replace("@", "print(‸)"))["v"].detail) == cases(checked), body


@pytest.mark.parametrize(
    ("body", "first"),
    [
        ("if t:is('union') then print(t:‸) end", "components is"),
        ("if t:is('union') or t:is('intersection') then\n\tfor _, c in t:‸", "components is"),
        ("if t.tag == 'negation' then return t:‸ end", "inner is"),
        ("if t:is('union') then elseif 'singleton' == t.tag then t:‸ end", "value is"),
        ("local tag = t.tag\nif tag == 'generic' then print(t:‸) end", "name ispack is"),
        ("if not t:is('function') then error('no') end\nprint(t:‸)", "parameters returns generics"),
        ("assert(t:is('table'))\nlocal _ = t:‸", "properties indexer metatable readindexer readproperty"),
        ("print(t:is('extern') and t:‸)", "properties indexer metatable readindexer readparent"),
        ("if t:is('number') then print(t:‸) end", "is issubtypeof"),
        ("if u:is('negation') then print(t:‸) end", "components generics"),
        ("if t:is('negation') then t = t:inner() print(t:‸) end", "components generics"),
    ],
)
def test_the_methods_of_a_tested_tag_come_first(project, body, first):
    labels = list(offered(project, f"type function F(t, u)\n{indent(body, '    ')}\nend"))
    assert labels[: len(first.split())] == first.split()


def test_each_method_of_a_type_has_its_tags(project):
    assert set(offered(project, "type function F(t) t:‸ end")) == {*TAGS_OF_METHOD, "is", "issubtypeof"}


@pytest.mark.parametrize("place", ["print(t.‸)", "local _: typeof(t) = { ‸ }"])
def test_a_long_list_draws_on_the_meter(project, place):
    def steps(cursor):
        complete(cursor, Preferences())
        with Metering(Meter(CancelToken())) as meter:
            complete(cursor, Preferences())
        return meter.steps

    fields = ", ".join(f"k{index} = 1" for index in range(2000))
    assert ask(project, steps, f"local t = {{ {fields} }}\n{place}") >= 2000
