import pytest

from ide.code_actions.refactoring import BOX, applied, selection
from ide.navigating import Scene
from luau_ls.ide.code_actions.extract_function import extract_function

# The selection is in `«»`. None where the change would alter the meaning.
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
    ("local function f()\n  «error('bad', 2)»\nend", None),
    ("local n = 1\nlocal function f() n += 1 return 1 end\n«print(n + f())»", None),
    ("do\n  local n, c = 1, 1\n  «local n = n + 1\n  c += 1»\n  print(n, c)\nend", None),
    (
        "do\n  local y\n  if a then\n    «y = 1»\n  end\n  print(y)\nend",
        (
            "local function extracted()\n  local y = 1\n  return y\nend\n\n"
            "do\n  local y\n  if a then\n    y = extracted()\n  end\n  print(y)\nend"
        ),
    ),
    (
        "do\n  local y\n  «if a then y = 1 end»\n  print(y)\nend",
        (
            "local function extracted(y: number?)\n  if a then y = 1 end\n  return y\nend\n\n"
            "do\n  local y\n  y = extracted(y)\n  print(y)\nend"
        ),
    ),
    (
        BOX + "return function(x: Box)\n  if x.s then «print(x.s:upper())» end\nend",
        BOX + "local function extracted(s: string)\n  print(s:upper())\nend\n\n"
        "return function(x: Box)\n  if x.s then extracted(x.s) end\nend",
    ),
    (
        "local s: string? = f()\nif s then\n  «print(s:upper())»\nend",
        (
            "local s: string? = f()\nlocal function extracted(s: string)\n  print(s:upper())\nend\n\n"
            "if s then\n  extracted(s)\nend"
        ),
    ),
    (
        "local function f(n: number)\n  «-- Why.\n  if n > 1 then return 1 end\n  return n; -- End.»\nend",
        (
            "local function extracted(n: number)\n  -- Why.\n  if n > 1 then return 1 end\n  return n; -- End.\nend\n\n"
            "local function f(n: number)\n  return extracted(n)\nend"
        ),
    ),
    (
        "do\n  «local n: number? = nil»\n  n = 1\nend",
        (
            "local function extracted()\n  local n: number? = nil\n  return n\nend\n\n"
            "do\n  local n: number? = extracted()\n  n = 1\nend"
        ),
    ),
    ("local function f(s: string?)\n  «assert(s)»\n  return s:upper()\nend", None),
]


@pytest.mark.parametrize(("before", "after"), FUNCTIONS)
def test_extract_function(project, before, after):
    scene = Scene(project, before)
    assert applied(scene, extract_function(scene.model, *selection(before))) == after


def test_a_function_stays_in_place_where_its_types_cannot_be_written_above(project):
    head = "type S = { kind: 'a', a: number } | { kind: 'b' }\nlocal s: S = _G.s\nif s.kind == 'a' then\n"
    text = head + "  «print(s.a + 1)»\nend"
    scene = Scene(project, text)
    after = applied(scene, extract_function(scene.model, *selection(text)))
    assert after == head + "  local function extracted()\n    print(s.a + 1)\n  end\n  extracted()\nend"
