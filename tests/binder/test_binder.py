import re
from textwrap import dedent

import pytest

from luau_ls.binder.module import ModuleBindings, bind_alone
from luau_ls.binder.symbols import GLOBAL, LOCAL, LOCAL_FUNCTION, LOOP_VARIABLE, PARAMETER, SANDBOX_NAME
from luau_ls.syntax import ast
from luau_ls.syntax.document import Document


def bind(text, errors=0):
    document = Document("/project/main.luau", dedent(text).encode())
    assert len(document.errors()) == errors
    return document, ModuleBindings(document.top)


def declared(bindings, name):
    return [symbol for unit in bindings.units.values() for symbol in unit.declared if symbol.name == name]


def names(symbols):
    return sorted(symbol.name for symbol in symbols)


def labels(text):
    """Maps each `--[[label]]` by the offset of the end of the name before it."""
    return {found.start(): found[1] for found in re.finditer(r"--\[\[(\w+)\]\]", text)}


# A name has the label of its declaration. `g` marks a global.
@pytest.mark.parametrize(
    "text",
    [
        "local x--[[1]] = x--[[g]]; local x--[[2]] = x--[[1]]; print(x--[[2]])",
        "local x--[[1]]; do local x--[[2]]; f(x--[[2]]) end; f(x--[[1]])",
        "local function f--[[1]]() f--[[1]]() end; local h--[[2]] = function() h--[[g]]() end",
        "local x--[[1]]; function f(x--[[2]]) return function() return x--[[2]] end end; f(x--[[1]])",
        "function f() return x--[[g]] end; local x--[[1]]",
        "for i--[[1]] = i--[[g]], 2, i--[[g]] do f(i--[[1]]) end; f(i--[[g]])",
        "for k--[[1]], k--[[2]] in k--[[g]] do f(k--[[2]]) end",
        "repeat local x--[[1]] until x--[[1]]; f(x--[[g]])",
        "if a then local x--[[1]] elseif x--[[g]] then else f(x--[[g]]) end",
        "local x--[[1]]; local x--[[2]]: typeof(x--[[1]])",
        "local a--[[1]]; function f(a--[[2]], b: typeof(a--[[1]])): typeof(a--[[1]]) return a--[[2]] end",
        "local x--[[1]]; f(`{x--[[1]]}`, { [x--[[1]]] = -x--[[1]] }, if x--[[1]] then (x--[[1]]) else x--[[1]] :: any)",
        "local x--[[1]]; f<<typeof(x--[[1]])>>(); t:m<<typeof(x--[[1]])>>()",
        "local m--[[1]] = require('./m'); function f(m--[[2]]) local y: m--[[1]].T = m--[[2]] end",
        "local m--[[1]] = require('./m'); function f() local m--[[2]] = 1; local y: m--[[1]].T = m--[[2]] end",
    ],
)
def test_each_name_resolves_to_its_declaration(text):
    _, bindings = bind(text)
    marks = labels(text)
    resolved = {}
    for unit in bindings.units.values():
        for node, symbol in unit.symbols.items():
            if node.file_end in marks:
                resolved[node.file_end] = "g" if symbol.kind == GLOBAL else marks[symbol.declaration.file_end]
    assert resolved == marks


def test_kinds():
    _, bindings = bind("const c = 1; local function f(p) for i = 1, 2 do end end; function t:m() end")
    kinds = {name: declared(bindings, name)[0].kind for name in ("c", "f", "p", "i", "self")}
    assert kinds == {"c": LOCAL, "f": LOCAL_FUNCTION, "p": PARAMETER, "i": LOOP_VARIABLE, "self": PARAMETER}
    assert [declared(bindings, name)[0].is_const for name in "cf"] == [True, False]
    assert list(bindings.globals) == ["t"]


def test_writes_are_counted_and_those_in_closures_apart():
    _, bindings = bind("local a, b, c; a = 1; a += 1; c.x = 1; function b() a = 2 end")
    counts = {symbol.name: (symbol.writes, symbol.captured_writes) for symbol in bindings.top.declared}
    assert counts == {"a": (3, 1), "b": (1, 0), "c": (0, 0)}
    assert [target.name.text for target in bindings.top.field_writes] == ["x"]


def test_a_loop_lists_the_outer_variables_that_it_writes():
    document, bindings = bind("local a, b; while a do local c; c = 1; g = 1; if a then b = 1; b = 2 end end")
    assert names(bindings.top.loop_writes[document.top.block.statements[1]]) == ["b", "g"]


def test_binding_a_body_again_replaces_its_effects():
    document, bindings = bind("local a, b; local function f(p) a = 1; return p end; local later")
    start = document.source.data.index(b"a = 1")
    document.edit(start, start + len(b"a = 1"), b"b = later")
    (body,) = document.sync().bodies
    bindings.rebind(body)
    a, b = bindings.top.declared[:2]
    assert (a.writes, a.captured_writes, b.writes, b.captured_writes) == (0, 0, 1, 1)
    assert {symbol.name: symbol.kind for symbol in bindings.of(body).reads} == {"later": GLOBAL, "p": PARAMETER}


def test_types_are_in_scope_in_their_whole_block_and_generics_hide_them():
    text = """
        local a: T--[[1]]
        type T--[[1]] = number
        local function f<T--[[2]], U--[[3]]...>(b: T--[[2]], ...: U--[[3]]...)
            local c: T--[[2]]
            do type T--[[4]] = { T--[[4]] } end
        end
        type G<V--[[5]], W = V--[[5]]> = <T--[[6]]>(T--[[6]]) -> V--[[5]]
        local d: T--[[1]], e: V--[[none]]
    """
    document, bindings = bind(text)
    marks = labels(document.source.data.decode())

    def label(node):
        start = node.name.file_start if isinstance(node, ast.TypeAlias) else node.file_start
        return marks.get(start + 1)

    pairs = [pair for unit in bindings.units.values() for pair in unit.type_declarations.items()]
    assert all(label(use) == label(declaration) for use, declaration in pairs)
    assert sorted(label(use) for use, _ in pairs) == list("112234556")


def test_packs_and_types_have_separate_names():
    document, bindings = bind("type T = number; function f<T..., U...>(a: T, b: U, ...: T...) end")
    alias, statement = document.top.block.statements
    first, second = statement.function.signature.generics
    assert list(bindings.top.type_declarations.values()) == [alias, second, first]


def test_a_type_function_sees_types_but_no_locals():
    document, bindings = bind("local x; type A = number; type function f(t) return A, x, types, t end", errors=1)
    _, alias, function = document.top.block.statements
    free = bindings.top.sandbox_names[function]
    assert {symbol.kind for symbol in free.values()} == {SANDBOX_NAME}
    assert {name: symbol.declaration for name, symbol in free.items()} == {"A": alias, "x": None, "types": None}
    assert free["x"].shadows is declared(bindings, "x")[0]
    assert bindings.globals == {}


def test_aliases_that_depend_on_their_surroundings_are_marked():
    document, bindings = bind("type A = typeof(1); type B = number; function f<T>() type C = T end")
    assert [alias.name.text for alias in bindings.top.typeof_aliases] == ["A"]
    assert bindings.top.open_aliases == set()
    assert [alias.name.text for alias in bindings.of(document.top.bodies[0]).open_aliases] == ["C"]


def test_only_calls_of_the_real_require_are_requires():
    text = """
        local a, b = require("./a"), require(path)
        local function f(require) require("./hidden") end
        local function g() require("./b"); require("./a") end
        a:require("./method")
        require:other("./method")
    """
    calls = [call for unit in bind(text)[1].units.values() for call in unit.requires]
    assert [call.unit.source.data[call.file_start : call.file_end].decode() for call in calls] == [
        'require("./a")',
        "require(path)",
        'require("./b")',
        'require("./a")',
    ]


@pytest.mark.parametrize(
    ("text", "visible"),
    [
        ("local a = | 1; local b", ""),
        ("local a; | local b", "a"),
        ("local a; local b = a|\n", "a"),
        ("local a; do local b end |", "a"),
        ("local a; function t:m(p) local b; | local c end local d", "a b p self"),
        ("local function f(p) end | local d", "f"),
        ("local function f(p) local q = 1 |end", "f p q"),
        ("f(function(p) g(function(q) | end) end)", "p q"),
        ("for i = 1, |2 do end", ""),
        ("for i = 1, 2 do | end", "i"),
        ("repeat local a until |a", "a"),
        ("local a; type function f(t) | end", "t"),
    ],
)
def test_visible_symbols(text, visible):
    _, bindings = bind(text.replace("|", ""))
    assert sorted(bindings.visible_symbols(text.index("|"))) == visible.split()


def test_visible_types():
    text = "type A = number; function f<T>() do type B = T end | type C = T end; type D<U> = U"
    _, bindings = bind(text.replace("|", ""))
    assert sorted(bindings.visible_types(text.index("|"))) == ["A", "C", "D", "T"]


def test_a_declaration_bound_alone_resolves_only_its_own_generics():
    document = Document("/project/host.d.luau", b"type A = number\ndeclare function f<T>(a: A): T", True)
    statement = document.declarations().globals["f"].statement()
    (bindings,) = bind_alone(statement).values()
    assert [use.name.text for use in bindings.type_declarations] == ["T"]


def test_a_long_chain_of_operators_is_bound_without_recursion():
    _, bindings = bind("local a; return " + " + ".join(["a"] * 20_000))
    assert list(bindings.top.reads.values()) == [20_000]
