import pytest

from ide.code_actions.refactoring import MAGIC, MODULE, applied
from ide.navigating import Scene
from luau_ls.ide.code_actions.inline_variable import inline_variable

# None where the change would alter the meaning.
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


@pytest.mark.parametrize(("before", "after"), INLINED)
def test_inline_variable(project, before, after):
    scene = Scene(project, before)
    assert applied(scene, inline_variable(scene.model, scene.offset)) == after
