"""luau-lsp's flags and formats."""

import json

import pytest

from luau_ls.cli.compatibility import server_options
from luau_ls.workspace.config.options import Options

SAID = "TypeError: cannot find the module `./nope`; there is no `nope.luau`\n"


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], (1, "", f"a.luau(1,16): {SAID}")),
        (["--formatter=gnu"], (1, "", f"a.luau:1.16-1.23: {SAID}")),
        (["--formatter", "plain"], (0, f"a.luau:1:16-23: (W0) {SAID}", "")),
    ],
)
def test_formatters(project, run, flags, expected):
    project.write({"a.luau": 'return require("./nope"), require("@lune/fs")'})
    assert run("analyze", *flags, "a.luau") == expected


def test_flags(project, run):
    project.write(
        {"one.luau": "declare one: number", "two.luau": "declare two: number", "base": '{"languageMode": "strict"}'}
    )
    project.write({"src/a.luau": "print(one, two)\nlocal _s: string = one", "src/_Gen/b.luau": "?", "c.spec.luau": "?"})
    status, _, errors = run(
        *("analyze", "--definitions:@one=one.luau", "--defs=two.luau", "--base-luaurc=base", "--platform", "standard"),
        *("--ignore=**/_Gen/**", "--ignore", "*.spec.luau", "--flag:LuauSolverV2=true", "--flag:A=1", "--annotate"),
        *("src", "c.spec.luau"),
    )
    notice, error = errors.splitlines()
    assert (status, notice) == (1, "luau-ls: ignoring `--flag`, `--annotate`, which only luau-lsp has a use for")
    assert error.startswith("src/a.luau(2,20): TypeError: ")


def test_the_mode_flag_of_luau_analyze(project, run):
    project.write({"a.luau": "local _s: string = 1"})
    assert [run("analyze", f"--mode={mode}", "a.luau")[0] for mode in ("strict", "nonstrict")] == [1, 0]


def test_a_folder_with_nothing_to_check_fails_but_an_ignored_file_passes(project, run):
    project.write({"docs/index.md": "", "a.luau": "?"})
    assert run("analyze", "docs") == (2, "", "luau-ls: there are no files to check\n")
    assert run("analyze", "--ignore=a.luau", "a.luau") == (0, "", "")


def test_settings(project, capsys):
    settings = {
        "editor.tabSize": 4,
        "luau-lsp.ignoreGlobs": ["gen/**"],
        "luau-lsp.platform.type": "roblox",
        "luau-lsp.sourcemap.sourcemapFile": "map.json",
        "luau-lsp.types.definitionFiles": {"@a": "a.d.luau", "@b": "https://example.com/b.d.luau"},
    }
    project.write(
        {"settings.json": "// mine\n" + json.dumps(settings), "a.d.luau": "", "map.json": "", "docs.json": ""}
    )
    flags = [
        "--stdio",
        "--settings=settings.json",
        "--docs=docs.json",
        "--definitions:@c=late.d.luau",
        "--clientProcessId=1",
    ]
    assert server_options(flags) == Options(
        definitions=(project.path("a.d.luau"), project.path("late.d.luau")),
        sourcemap=project.path("map.json"),
        documentation=(project.path("docs.json"),),
        ignore=("gen/**",),
        platform="roblox",
    )
    errors = capsys.readouterr().err
    assert "example.com" in errors and "late.d.luau" in errors


def test_what_cannot_work_is_refused(project, run):
    project.write({"settings.json": "{\n,}"})
    assert run("lsp", "--pipe=socket")[0] == run("analyze")[0] == 2
    assert "settings.json:2: expected" in run("analyze", "--settings=settings.json", ".")[2]
