import pytest

from ide.code_actions.refactoring import MAGIC, TWICE, applied, selection
from ide.navigating import Scene
from luau_ls.ide.code_actions.extract_variable import extract_variable

# The selection is in `«»`. None where the change would alter the meaning.
VARIABLES = [
    ("do\n  print(«1 + 2», 3)\nend", "do\n  local value = 1 + 2\n  print(value, 3)\nend"),
    ("local value = {}\n«value.size»:f()", "local value = {}\nlocal size = value.size\nsize:f()"),
    ("local value\nprint «'a'»", "local value\nlocal value2 = 'a'\nprint (value2)"),
    ("print(«tostring(1)»)", "local value = tostring(1)\nprint(value)"),
    ("print(«unpack({})»)", None),
    ("print(1 «+ 2»)", None),
    ("while «f()» do end", None),
    ("if a then elseif «b.c» then end", None),
    ("print(a and «a.b»)", None),
    ("print(f(), «a.b»)", None),
    ("«a.b» = 1", None),
    ("print(a.b + «f()» + 1)", None),
    ("a.b += «f()»", None),
    ("local s = { 1, 2 }\nprint(#s + «table.remove(s)» + 0)", None),
    ("local s = { 1, 2 }\nprint(«table.remove(s)»)", None),
    ("local n = 1\nlocal function f() n += 1 return 1 end\nprint(«n» + f())", None),
    ("local n = 1\nlocal function f() return n end\nn, a = 2, «f()»", None),
    (MAGIC + "print(t.a, «t.b»)", None),
    ("return function(n: number?) return n and «n + 1» end", None),
    ("repeat local n = 1 until «n» > 0", None),
    ("local t\nwhile t ~= «{}» do end", None),
    ("local n = «1» (print)()", None),
    ("require(«'./a'»)", None),
    ("local n = 1\nlocal m: typeof(«n») = 2", None),
    ("return«(1 + 2)»", "local value = (1 + 2)\nreturn value"),
    ("if«(a)»then end", "local value = (a)\nif value then end"),
    ("if a then print(«1») end", "if a then local value = 1 print(value) end"),
    ("print(a and «'b'»)", "local value = 'b'\nprint(a and value)"),
    ("print(math.abs(a), «math.abs(b)»)", "local value = math.abs(b)\nprint(math.abs(a), value)"),
    ("print({ «f()», 1 })", "local value = f()\nprint({ value, 1 })"),
    ("--- Doc.\nlocal _n = «1» + 2", "local value = 1\n--- Doc.\nlocal _n = value + 2"),
    (TWICE + "print(«twice(1)»)", TWICE + "local value = twice(1)\nprint(value)"),
    (TWICE + "twice(«f()»)", TWICE + "local value = f()\ntwice(value)"),
    ("local n\nlocal function f() n = 1 return 1 end\nprint(n, «f()»)", None),
    ("a.b = c.d(e, «tostring(1)»)", "local value = tostring(1)\na.b = c.d(e, value)"),
]


@pytest.mark.parametrize(("before", "after"), VARIABLES)
def test_extract_variable(project, before, after):
    scene = Scene(project, before)
    assert applied(scene, extract_variable(scene.model, *selection(before))) == after


def test_no_local_is_added_past_the_limit_of_the_compiler(project):
    text = "".join([f"local _v{index} = f()\n" for index in range(200)]) + "print(«{}»)"
    assert extract_variable(Scene(project, text).model, *selection(text)) is None


def test_a_value_keeps_the_type_that_its_place_expected(project):
    text = "local function f(_: { { n: number? } }) end\nf(«{ { n = 1 }, {} }»)"
    scene = Scene(project, text)
    project.write({"main.luau": applied(scene, extract_variable(scene.model, *selection(text)))})
    assert project.found("main.luau") == []


def test_an_ignore_comment_stays_with_its_error(project):
    text = "-- luau-ls: ignore\nlocal _s: string = «1» + 2"
    scene = Scene(project, text)
    after = applied(scene, extract_variable(scene.model, *selection(text)))
    assert after == "local value = 1\n-- luau-ls: ignore\nlocal _s: string = value + 2"
