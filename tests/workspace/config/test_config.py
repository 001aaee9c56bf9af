"""`.luaurc`, `.config.luau`, `luau-ls.toml`, and the comments that override them."""

import json
import random
from importlib.resources import files

import pytest

from fuzz.corpus import SCALE
from luau_ls.typefunctions.budget import Budget
from luau_ls.workspace.config import luau_ls_toml
from luau_ls.workspace.config.options import Options
from luau_ls.workspace.workspace import Workspace
from projects import STRICT

WRONG = 'local _n: number = "x"'
UNUSED = "local unused = 1"


def severities(project, name):
    return [each.severity for each in project.diagnostics(name)]


def test_the_mode_comes_from_the_comment_then_the_flag_then_the_nearest_config(project):
    project.write({"a.luau": "", "sub/.luaurc": STRICT, "sub/deep/a.luau": "", "sub/b.luau": "--!nocheck\n--!strict"})
    project.write({"sub/late.luau": "print(1)\n--!nocheck"})
    names = ["a.luau", "sub/deep/a.luau", "sub/b.luau", "sub/late.luau"]
    assert [project.module(name).settings.mode for name in names] == ["nonstrict", "strict", "nocheck", "strict"]
    project.configure(mode="nonstrict")
    assert [project.module(name).settings.mode for name in names] == ["nonstrict", "nonstrict", "nocheck", "nonstrict"]


def test_configs_inherit(project):
    project.write(
        {
            "base.json": '{"globals": ["zero"]}',
            ".luaurc": '{ // note\n \'globals\': [\'one\',], // note\n "lint": {"*": false}, "lintErrors": "true", }',
            "sub/.luaurc": '{"globals": ["two"], "lint": {"LocalUnused": true}}',
            "sub/own/.config.luau": 'local lint = { LocalUnused = false, ["*"] = true }\n'
            'return { luau = { globals = { "three" }, lint = lint, aliases = {} }, other = 1 }',
            **dict.fromkeys(["a.luau", "sub/a.luau", "sub/own/a.luau"], UNUSED),
        }
    )
    project.configure(base_luaurc=project.path("base.json"))
    assert project.module("sub/a.luau").settings.globals == ("zero", "one", "two")
    assert project.module("sub/own/a.luau").settings.globals == ("three",)
    assert [severities(project, name) for name in ("a.luau", "sub/a.luau", "sub/own/a.luau")] == [[], ["error"], []]
    assert [project.workspace.diagnostics(path) for path in project.workspace.config_files()] == [[]] * 4


def test_one_global_needs_no_list_in_a_luaurc_alone(project):
    project.write({".luaurc": '{"globals": "one"}', "sub/.config.luau": 'return { luau = { globals = "two" } }'})
    project.write({"a.luau": ""})
    assert (project.module("a.luau").settings.globals, project.found(".luaurc")) == (("one",), [])
    assert project.found("sub/.config.luau") == [(1, "invalid-setting")]


def test_severities(project):
    project.write({"a.luau": f"--!strict\n{WRONG}\n{UNUSED}"})
    assert severities(project, "a.luau") == ["error", "warning"]
    project.write({".luaurc": '{"typeErrors": false, "lintErrors": true}'})
    assert severities(project, "a.luau") == ["warning", "error"]
    project.write({"luau-ls.toml": '[severity]\nTypeError = "hint"\nLocalUnused = "off"'})
    assert severities(project, "a.luau") == ["hint"]
    code = project.only("a.luau").code
    project.write({".luaurc": '{"lint": {"*": false}}'})
    project.write({"luau-ls.toml": f'[severity]\nTypeError = "off"\n{code} = "error"\nLocalUnused = "information"'})
    assert severities(project, "a.luau") == ["error", "information"]


def test_the_nearest_toml_wins_whole(project):
    budget = "[type-functions]\nsteps = 7\nmegabytes = 2\nseconds = 0.5"
    project.write(
        {"luau-ls.toml": f'runtimes = ["lune"]\n{budget}', "sub/luau-ls.toml": "", "a.luau": "", "sub/a.luau": ""}
    )
    outer, inner = project.module("a.luau").settings, project.module("sub/a.luau").settings
    assert (outer.targets.names, outer.budget) == (("lune",), Budget(7, 2 * 1024 * 1024, 0.5))
    assert (inner.targets.names, inner.budget) == ((), Budget())


MISTAKES = [
    (".luaurc", '{\n"languageMode": "strickt"\n}', 2, "invalid-setting", '"strickt"', "`strict`"),
    (".luaurc", '{\n\n"languagemode": "strict"}', 3, "unknown-setting", '"languagemode"', "`languageMode`"),
    (".luaurc", '{"lint": {\n"LocalUnsued": false}}', 2, "unknown-setting", '"LocalUnsued"', "`LocalUnused`"),
    (".luaurc", '{"lint": {\n"LocalUnused": 0}}', 2, "invalid-setting", "0", "`true` or `false`"),
    (".luaurc", '{"globals": ["a",\n1]}', 2, "invalid-setting", "1", "each item of `globals`"),
    (".luaurc", '{"aliases": {\n"a/b": "./x"}}', 2, "invalid-setting", '"a/b"', "letters"),
    (".luaurc", '{"globals": []\n"lint": {}}', 2, "config-syntax", '"lint"', "`,`"),
    (".luaurc", '{\n"languageMode": strict}', 2, "config-syntax", "strict", "quotes"),
    (".luaurc", "{\n/* x */}", 2, "refused-by-luau", "/* x */", "`//`"),
    (".luaurc", "{\n-- x\n}", 2, "refused-by-luau", "-- x", "`--`"),
    (".luaurc", "{\n--[=[ ]]\n]=]}", 2, "refused-by-luau", "--[=[ ]]\n]=]", "`--`"),
    (".luaurc", "{ // =\n//===\n}", 2, "refused-by-luau", "//===", "`//=`"),
    (
        ".config.luau",
        'return { luau = {\nlanguageMode = "strict" } }',
        2,
        "unknown-setting",
        "languageMode",
        "`languagemode`",
    ),
    (".config.luau", 'return { luau = {\nlanguagemode =\n"strickt" } }', 3, "invalid-setting", '"strickt"', "`strict`"),
    (".config.luau", 'local x = 1\nerror("no")', 2, "config-syntax", 'error("no")', "no"),
    (".config.luau", "while true do end", 1, "config-syntax", "while true do end", "budget"),
    (".config.luau", "return { 1 }", 1, "config-syntax", "return { 1 }", "table of settings"),
    ("luau-ls.toml", '# runtime = 1\nruntime = ["lune"]', 2, "unknown-setting", "runtime", "`runtimes`"),
    ("luau-ls.toml", 'runtimes = [\n"lune",\n"sael",\n]', 3, "invalid-setting", '"sael"', "`seal`"),
    ("luau-ls.toml", '\nruntimes = "lune"', 2, "invalid-setting", '"lune"', "list"),
    ("luau-ls.toml", '\ndefinitions = ["hots.d.luau"]', 2, "invalid-setting", '"hots.d.luau"', "`host.d.luau`"),
    ("luau-ls.toml", '[severity]\nLocalUnused = "warnign"', 2, "invalid-setting", '"warnign"', "`warning`"),
    (
        "luau-ls.toml",
        '[severity]\n\nunknown-requier = "off"',
        3,
        "unknown-setting",
        "unknown-requier",
        "`unknown-require`",
    ),
    ("luau-ls.toml", "[severity]\nexclude = []", 2, "unknown-setting", "exclude", "above the heading"),
    ("luau-ls.toml", "\ntype-functions.steps = 0", 2, "invalid-setting", "0", "from 1"),
    ("luau-ls.toml", "[type-functions]\nseconds = nan", 2, "invalid-setting", "seconds", "above 0"),
    ("luau-ls.toml", '\nmode = "strict"', 2, "unknown-setting", "mode", "`.luaurc`"),
    ("luau-ls.toml", 'exclude = []\nsourcemap = "a\\q"', 2, "config-syntax", 'sourcemap = "a\\q"', "`/`"),
    ("luau-ls.toml", "exclude = []\roops\r", 2, "config-syntax", "oops", "TOML"),
    ("luau-ls.toml", "# note\rruntime = []", 2, "unknown-setting", "runtime", "`runtimes`"),
    ("sourcemap.json", '{"name": "a",\n}', 2, "config-syntax", "", "rojo sourcemap"),
    ("sourcemap.json", '{"name": "a"}', 1, "invalid-setting", "", "`className`"),
]


@pytest.mark.parametrize(("name", "text", "line", "code", "marked", "words"), MISTAKES, ids=range(len(MISTAKES)))
def test_a_mistake_is_reported_where_it_is_and_checking_goes_on(project, name, text, line, code, marked, words):
    project.write({name: text, "host.d.luau": "", "a.luau": f"--!strict\n{WRONG}"})
    problem = project.only(name)
    assert project.found(name) == [(line, code)]
    assert project.marked(name, problem) == marked
    assert words in f"{problem.message} {problem.help}"
    assert project.path(name) in project.workspace.config_files()
    assert project.error_lines("a.luau") == [2]


def test_settings_before_a_syntax_error_still_apply(project):
    project.write(
        {".luaurc": '{"languageMode": "strict" oops', "luau-ls.toml": 'runtimes = ["lune"]\noops', "a.luau": ""}
    )
    settings = project.module("a.luau").settings
    assert (settings.mode, settings.targets.names) == ("strict", ("lune",))


@pytest.mark.parametrize("name", [".luaurc", "luau-ls.toml", "sourcemap.json"])
def test_endless_nesting_is_refused(project, name):
    project.write({name: ("exclude = " if name.endswith(".toml") else '{"globals": ') + "[" * 200_000})
    assert any(each.code == "config-syntax" and "nest" in each.message for each in project.diagnostics(name))


def test_two_kinds_of_config_in_one_folder(project):
    project.write({".luaurc": "{}", ".config.luau": "return {}"})
    assert project.found(".config.luau") == [(1, "conflicting-configs")]
    project.remove(".luaurc")
    assert project.found(".config.luau") == []


def test_ignore_comments(project):
    lines = [
        "--!strict",
        "-- luau-ls: ignore",
        WRONG,
        f"{WRONG} -- luau-ls: ignore[TypeError]",
        WRONG,
        f"{WRONG} --luau-ls:ignore[LocalUnused]",
        "  -- luau-ls: ignore[LocalUnused, unknown-require] it is generated",
        'require("./gone")',
        f'{WRONG} .. "-- luau-ls: ignore"',
        f"{WRONG} --[[ luau-ls: ignore ]]",
        f"{WRONG} -- known -- luau-ls: ignore",
    ]
    project.write({"a.luau": "\r\n".join(lines)})
    assert project.error_lines("a.luau") == [5, 6, 9, 10]


@pytest.mark.parametrize(
    ("comment", "help"),
    [
        ("ignroe", "`ignore`"),
        ("ignore[TypeEror]", "`TypeError`"),
        ("ignore[]", "brackets"),
        ("runtime lnue", "`lune`"),
        ("runtime", "`lune`"),
    ],
)
def test_a_misspelled_directive(project, comment, help):
    project.write({"a.luau": f"-- luau-ls: {comment}\n"})
    assert project.only("a.luau").code == "invalid-directive"
    assert help in project.only("a.luau").help


def test_the_schema_describes_what_is_read():
    schema = json.loads(files("luau_ls.workspace").joinpath("luau-ls.schema.json").read_text())["properties"]
    assert tuple(schema) == luau_ls_toml.KEYS
    assert tuple(schema["severity"]["additionalProperties"]["enum"]) == luau_ls_toml.SEVERITIES
    limits = schema["type-functions"]["properties"]
    assert {name: limit["maximum"] for name, limit in limits.items()} == luau_ls_toml.BUDGET_LIMITS
    assert (
        Budget(limits["steps"]["default"], limits["megabytes"]["default"] << 20, limits["seconds"]["default"])
        == Budget()
    )
    assert schema["runtimes"]["items"]["examples"] == Workspace(None, Options()).known_runtimes()


SEEDS = {
    ".luaurc": '{"languageMode": "strict", // c\n"lint": {"*": true}, "globals": ["a"], '
    '"aliases": {"a": "@b/c", "b": "./"}}',
    ".config.luau": 'return { luau = { lint = { ["*"] = true }, globals = { "a" }, '
    'aliases = { a = "./" }, linterrors = true } }',
    "luau-ls.toml": 'runtimes = ["lune"]\ndefinitions = ["a"]\nexclude = ["**/[a-z]"]\nsourcemap = "b"\n'
    '[severity]\nTypeError = "off"\n[type-functions]\nsteps = 10\nseconds = 1.5',
    "sourcemap.json": '{"name": "G", "className": "DataModel", "children": '
    '[{"name": "a", "className": "ModuleScript", "filePaths": ["a.luau"], "children": []}]}',
}
SCRAPS = [
    *"{}[]\"',:=\\\n\r\t\0#@/*.~é",
    "1",
    "-1e999",
    "9" * 5000,
    "null",
    "true",
    "{}",
    "[]",
    '""',
    "--[[",
    "\\ud800",
    "\\u0000",
]


@pytest.mark.parametrize("name", SEEDS)
def test_no_damage_to_a_config_is_an_internal_error(project, name):
    project.write({"a.luau": 'return require("@a/x"), require("@game/a")'})
    generator = random.Random(name)
    codes = set()
    for _ in range(400 * SCALE):
        text = SEEDS[name]
        for _ in range(generator.randint(1, 3)):
            start = generator.randrange(len(text))
            end = generator.choice([start, start + 1, text.find('"', start + 1) + 1 or start])
            text = text[:start] + generator.choice(SCRAPS) + text[end:]
        project.open(name, text)
        for each in project.diagnostics(name):
            assert 0 <= each.start <= each.end <= len(text.encode()), text
            codes.add(each.code)
        codes.update(each.code for each in project.diagnostics("a.luau"))
        project.sources()
        assert "internal-error" not in codes, text
    assert {"config-syntax", "invalid-setting"} <= codes
