import threading

import pytest

from ide.navigating import Scene, spliced
from luau_ls.cancellation import Cancelled
from luau_ls.diagnostics import Fix, TextEdit
from luau_ls.ide.code_actions.extract_function import extract_function
from luau_ls.ide.code_actions.extract_variable import extract_variable
from luau_ls.ide.code_actions.inline_variable import inline_variable
from luau_ls.ide.code_actions.trial import is_harmless
from luau_ls.meter import Meter, Metering
from projects import Fuse

MAGIC = "local t = setmetatable({}, { __index = function(_, key) print(key) return 1 end })\n"
TWICE = "local function twice(n) return n * 2 end\n"
MODULE = "local M = {}\nfunction M.show(n: number) end\n"
BOX = "type Box = { s: string? }\n"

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
    ("local out = {}\nlocal ‸v = child()\nout[#out + 1] = v", None),
    ("local t = {}\nlocal function load() t.show = tostring end\nlocal ‸v = load()\nt.show(v)", None),
    (MODULE + "local function load(k) M[k] = print end\nlocal ‸v = load('show')\nM.show(v)", None),
    (MODULE + "local ‸v = f()\nM.show(v)", MODULE + "M.show(f())"),
    ("local out = {}\nlocal ‸v = child()\nout.last = v", "local out = {}\nout.last = child()"),
    (MAGIC + "local ‸v = t.a\nprint(t.b, v)", None),
    ("local ‸v = f()\nprint(a and v)", None),
    ("local ‸v = f()\nif a then return end\nprint(v)", None),
    ("local a = 1\nlocal ‸v = a\nlocal a = 2\nprint(v, a)", None),
    ("type T = {}\nlocal ‸v = nil :: T?\ndo type T = number print(v) end", None),
    ("local a = 1\nlocal ‸v = a\nfor _ = 1, 2 do print(v) a += 1 end", None),
    ("local ‸v = ...\nreturn function(...) return v end", None),
    ("local ‸v = ...\nreturn v", "return (...)"),
    ("local a = 1\nlocal ‸v = a * 2\nf()\nprint(v + 1, v ^ 2)", "local a = 1\nf()\nprint(a * 2 + 1, (a * 2) ^ 2)"),
    ("local ‸v = 1 - 2\nprint(v - v)", "print(1 - 2 - (1 - 2))"),
    ("local ‸v = -1\nprint(1-v, -v)", "print(1-(-1), -(-1))"),
    ("local ‸v = 1 + if a then 1 else 2\nprint(v + 1)", "print((1 + if a then 1 else 2) + 1)"),
    ("local ‸v: number = 1\nprint(v)", "print(1)"),
    ("local ‸v: { string } = {}\nreturn v", "return {} :: { string }"),
    ("local ‸v: any = 1\nprint(v.x)", "print((1 :: any).x)"),
    ("local ‸v = 1 -- Why.\nprint(v)", "-- Why.\nprint(1)"),
    ("do\n  local ‸v = -- Why.\n    1\n  print(v)\nend", "do\n  -- Why.\n  print(1)\nend"),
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


def applied(scene, fix):
    return fix and spliced(scene.text(scene.path), fix.edits)


def selection(text):
    return text.index("«"), text.index("»") - 1


@pytest.mark.parametrize(("before", "after"), VARIABLES)
def test_extract_variable(project, before, after):
    scene = Scene(project, before)
    assert applied(scene, extract_variable(scene.model, *selection(before))) == after


@pytest.mark.parametrize(("before", "after"), INLINED)
def test_inline_variable(project, before, after):
    scene = Scene(project, before)
    assert applied(scene, inline_variable(scene.model, scene.offset)) == after


@pytest.mark.parametrize(("before", "after"), FUNCTIONS)
def test_extract_function(project, before, after):
    scene = Scene(project, before)
    assert applied(scene, extract_function(scene.model, *selection(before))) == after


def on_selection(action):
    return lambda scene, text: action(scene.model, *selection(text))


# An action, and the text before, in and after a part that repeats.
LARGE = [
    (
        on_selection(extract_function),
        "do\n  local n = 1\n«",
        "  for _ = 1, 2 do n += 1 break end -- c\n",
        "print(n)»\nend",
    ),
    (on_selection(extract_variable), "return «{\n", "  { 'a', 1 }, -- c\n", "}»"),
    (
        lambda scene, _: inline_variable(scene.model, scene.offset),
        "local a = 1\na = 2\nlocal ‸v = a\n",
        "print(v)\n",
        "",
    ),
]


@pytest.mark.parametrize(("action", "head", "part", "tail"), LARGE)
def test_the_work_is_linear_and_can_be_cancelled(project, action, head, part, tail):
    def steps(count, token=None):
        text = head + part * count + tail
        scene = Scene(project, text)
        project.diagnostics("main.luau")
        with Metering(Meter(token)) as meter:
            assert action(scene, text)
        return meter.steps

    assert 100 < steps(400) < 4.5 * steps(100)
    fuse = Fuse()
    fuse.left = 2
    with pytest.raises(Cancelled):
        steps(400, fuse)


def test_a_cancelled_trial_leaves_no_parse_waiting(project):
    scene = Scene(project, "print(1)\n" * 4000)
    model, threads, fuse = scene.model, set(threading.enumerate()), Fuse()
    fuse.left = 3
    with Metering(Meter(fuse)), pytest.raises(Cancelled):
        is_harmless(model, Fix("", (TextEdit(0, 0, " "),)))
    for thread in set(threading.enumerate()) - threads:
        thread.join(10)
        assert not thread.is_alive()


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


def test_a_function_stays_in_place_where_its_types_cannot_be_written_above(project):
    head = "type S = { kind: 'a', a: number } | { kind: 'b' }\nlocal s: S = _G.s\nif s.kind == 'a' then\n"
    text = head + "  «print(s.a + 1)»\nend"
    scene = Scene(project, text)
    after = applied(scene, extract_function(scene.model, *selection(text)))
    assert after == head + "  local function extracted()\n    print(s.a + 1)\n  end\n  extracted()\nend"
