"""What `print` shows, and where a failure points."""

import pytest

from luau_ls.types.terms import NUMBER
from projects import STRICT, isolated
from typefunctions.applying import failure, function, printed, table


@pytest.fixture
def project(tmp_path, monkeypatch):
    return isolated(tmp_path, monkeypatch)


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("t:properties()", '{ ["width"] = { read = number, write = number } }'),
        (
            '{ 1, "a\\n", b = true, ["c d"] = {}, [1.5] = print }',
            '{ 1, "a\\n", ["c d"] = {}, [1.5] = function, b = true }',
        ),
        ("(function() local loop = {} loop.next = loop return loop end)()", "{ next = { ... } }"),
        ('setmetatable({}, { __tostring = function() return "mine" end })', "mine"),
        ("table.create(60, 0)", "{ " + "0, " * 50 + "... 10 more }"),
    ],
)
def test_print_shows_the_contents_of_a_table(expression, text):
    assert printed(expression, table(width=NUMBER)) == text


def test_a_long_chain_of_calls_keeps_both_ends():
    uses = {}
    uses["F"] = function("u = u or 0 if u == 30 then error('deep') end return F(t, u + 1)", uses=uses)
    calls = failure(uses["F"], NUMBER).calls
    assert [call.arguments[1] for call in calls] == ["30", "29", "28", "27", "3", "2", "1", "0"]
    assert [call.omitted for call in calls] == [0, 0, 0, 23, 0, 0, 0, 0]


def test_each_call_is_a_related_location(project):
    library = "export type function inner(t)\n    return t:components()[1]\nend\n"
    library += "export type function Outer(t)\n    local _ = 1\n    return inner(t)\nend\nreturn {}\n"
    project.write({"lib.luau": library, "main.luau": 'local lib = require("./lib")\ntype _A = lib.Outer<number>\n'})
    related = project.only("main.luau").related
    assert [(project.name(each.path), project.marked("lib.luau", each), each.message) for each in related] == [
        ("lib.luau", "return t:components()[1]", "`inner(number)` stopped here"),
        ("lib.luau", "return inner(t)", "`Outer(number)` led to `inner` here"),
    ]


def test_a_failure_in_an_omitted_argument_fails_only_a_strict_build(project):
    text = 'type function No(t) error("no") end\nlocal function f<T>(_a: T, _b: No<T>?) end\nf(1)\n'
    project.write({"main.luau": text})
    assert project.only("main.luau").severity == "warning"
    project.write({".luaurc": STRICT})
    assert project.only("main.luau").severity == "error"


@pytest.mark.parametrize("endless_uses", [12, 300])
def test_endless_uses_give_the_same_verdicts_in_any_order(project, endless_uses):
    head = 'type function Maybe(t)\n    while t:is("singleton") do end\n'
    head += '    for _ = 1, t:is("table") and 50_000 or 0 do end\n    return t\nend\n'
    uses = [f'type _E{index} = Maybe<"{index}">' for index in range(endless_uses)]
    uses.append("type _Long = Maybe<{}>")
    uses.append('local _wrong: Maybe<number> = "s"')

    def verdicts(lines):
        project.write({"luau-ls.toml": "[type-functions]\nsteps = 100_000\n", ".luaurc": STRICT})
        project.write({"main.luau": head + "\n".join(lines) + "\n"})
        source = project.workspace.source(project.path("main.luau"))
        found = project.diagnostics("main.luau")
        return {lines[source.lines.line_of(each.start) - 5]: (each.code, each.message) for each in found}

    forwards = verdicts(uses)
    assert [code for code, _ in forwards.values()] == ["type-function-budget"] * (endless_uses + 1) + ["type-mismatch"]
    assert verdicts(uses[::-1]) == forwards
