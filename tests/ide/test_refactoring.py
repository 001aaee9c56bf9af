import pytest

from ide.navigating import Scene, spliced
from luau_ls.ide.extracting import extract_function
from luau_ls.ide.refactoring import extract_variable, inline_variable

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
    ("print(a.b + «tostring(1)»)", None),
    ("a.b += «tostring(1)»", None),
    ("local n\nlocal function f() n = 1 return 1 end\nprint(n, «f()»)", None),
    ("a.b = c.d(e, «tostring(1)»)", "local value = tostring(1)\na.b = c.d(e, value)"),
]

INLINED = [
    ("local ‸n = 2\nlocal function f() return n * n end", "local function f() return 2 * 2 end"),
    ("local s = 'a'\nprint(‸s:upper())", "print(('a'):upper())"),
    ("local ‸sum = a + b\nprint(sum * 2)", "print((a + b) * 2)"),
    ("local ‸first = unpack(t)\nprint(first)", "print((unpack(t)))"),
    ("local ‸n = 1\nn += 1\nprint(n)", None),
    ("local ‸t = {}\nprint(t, t)", None),
    ("local ‸old = a.b\na.b = 1\nprint(old)", None),
    ("local ‸t = f()\nwhile t do end", None),
    ("local ‸t = f()\nprint(function() return t end)", None),
    ("local ‸new = bump(t)\nprint(t.count + new)", None),
    ("local ‸n = 1\nprint(n..'a', 'a'..n)", "print((1)..'a', 'a'..1)"),
    ("local ‸n = .5\nprint('a'..n)", "print('a'..(.5))"),
    ("local ‸s = [[a]]\nprint(t[s], s)", "print(t[([[a]])], [[a]])"),
    ("local ‸t = {}\nprint(`{t == u}`)", "print(`{({}) == u}`)"),
    ("f()\nlocal ‸n = 1;\n(g)(n)", None),
    ("f()\nlocal ‸s = 'a'\ns:upper()", None),
]

FUNCTIONS = [
    (
        "--- Doubles.\nlocal function f(n: number)\n  «local twice = n * 2\n  print(twice)»\n  return twice\nend",
        (
            "local function extracted(n: number)\n  local twice = n * 2\n  print(twice)\n  return twice\nend\n\n"
            "--- Doubles.\nlocal function f(n: number)\n  local twice = extracted(n)\n  return twice\nend"
        ),
    ),
    (
        "for _ = 1, 2 do\n  local sum = 0\n  «sum += 1»\nend",
        (
            "local function extracted(sum: number)\n  sum += 1\n  return sum\nend\n\n"
            "for _ = 1, 2 do\n  local sum = 0\n  sum = extracted(sum)\nend"
        ),
    ),
    ("local a = 1\n«print(a)»", "local a = 1\nlocal function extracted()\n\tprint(a)\nend\n\nextracted()"),
    ("local function f()\n  «if a then return end»\nend", None),
    ("while a do\n  «if a then break end»\nend", None),
    ("local function f(...)\n  «print(...)»\nend", None),
    ("do\n  local n = 0\n  local function get() return n end\n  «n = 1\n  print(get())»\nend", None),
    ("local function f<T>(a: T)\n  «local b: T = a»\nend", None),
    ("print(«1»)", None),
    ("do\n  «local a: T = 1»\n  type T = number\nend", None),
    ("type function F(t)\n  «print(t)»\n  return t\nend", None),
    ("do\n  local n = 1\n  «n += 1\n  local n = 5»\n  print(n)\nend", None),
    ("«do end»\n(f)()", None),
]


def applied(scene, fix):
    return fix and spliced(scene.text(scene.path), fix.edits)


def selection(text):
    return text.index("«"), text.index("»") - 1


@pytest.mark.parametrize(("before", "after"), VARIABLES)
def test_extract_variable(project, before, after):
    scene = Scene(project, before)
    assert applied(scene, extract_variable(scene.lookup, *selection(before))) == after


@pytest.mark.parametrize(("before", "after"), INLINED)
def test_inline_variable(project, before, after):
    scene = Scene(project, before)
    assert applied(scene, inline_variable(scene.lookup, scene.offset)) == after


@pytest.mark.parametrize(("before", "after"), FUNCTIONS)
def test_extract_function(project, before, after):
    scene = Scene(project, before)
    assert applied(scene, extract_function(scene.lookup, *selection(before))) == after
