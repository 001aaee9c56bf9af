import pytest

from ide.navigating import Scene
from luau_ls.ide.semantic_tokens import tokens

CASES = [
    ("local function f(‸a) end", "parameter declaration"),
    ("local function f(a) return function() return ‸a end end", "parameter"),
    ("local f = function() end\nlocal g = ‸f", "function"),
    ("const ‸a = 1", "variable declaration readonly"),
    ("local m = require('./m')\nlocal a: ‸m.A", "namespace"),
    ("‸math.abs(1)", "namespace defaultLibrary"),
    ("print(math.‸abs)", "function defaultLibrary"),
    ("local t = { a = 1 }\nprint(t.‸a)", "property"),
    ("local A = {}\nfunction A:‸run() end", "method declaration"),
    ("@deprecated local function f() end\n‸f()", "function deprecated"),
    ("type Box<T> = { ‸T }", "typeParameter"),
    ("type A = number\nlocal a: ‸A", "type"),
    ("local a: ‸Part\n>>> host.d.luau\ndeclare class Part end", "class"),
    ("local function f(a)\n  if ‸a.", "parameter"),
    ("local A = {}\nfunction A:run() return ‸self end", None),
    ("local t = { ['‸a'] = 1 }", None),
    ("local a: ‸number", None),
]


@pytest.mark.parametrize(("text", "expected"), CASES)
def test_tokens(project, text, expected):
    scene = Scene(project, text)
    found = [token for token in tokens(scene.model, scene.offset, scene.offset) if token.start == scene.offset]
    assert [" ".join([token.kind, *token.modifiers]) for token in found] == ([expected] if expected else [])
