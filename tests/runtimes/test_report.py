"""`luau-ls runtime report`, and the examples that it and the manual stand on."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from luau_ls.cli.main import main

ROOT = Path(__file__).parents[2]
LIBRARY = {
    "luau-ls.toml": 'runtimes = ["lune", "seal"]',
    "pure.luau": "return 1",
    "disk.luau": 'print(1)\nlocal fs = require("@lune/fs")\nprint(_SEAL_VERSION, _RUNTIME.name)\nreturn fs',
    "user.luau": 'local function load()\n    return require("./middle")\nend\nreturn load',
    "middle.luau": 'return require("./disk")',
    "guarded.luau": 'type T = typeof(require("./disk"))\nreturn if _RUNTIME then require("./sealed") else nil',
    "sealed.luau": '-- luau-ls: runtime seal\nassert(_VERSION:match("^seal"))\nreturn 1',
    "refusing.luau": 'if _RUNTIME then return 1 else error("no") end',
    "silenced.luau": "print(_SEAL_VERSION) -- luau-ls: ignore",
    "loose.luau": "--!nocheck\nprint(_SEAL_VERSION)",
    "broken.luau": "local = 1",
    "host.d.luau": "declare host: number",
}


def report(capsys, *arguments):
    assert main(["runtime", "report", *arguments]) == 0
    return capsys.readouterr().out


def cells(capsys, *arguments):
    """By file and runtime: the line and code of the blocker, or else the status."""
    return {
        file["path"]: {
            name: (cell["blocker"]["line"], cell["blocker"]["code"]) if cell["blocker"] else cell["status"]
            for name, cell in file["runtimes"].items()
        }
        for file in json.loads(report(capsys, "--format", "json", *arguments))["files"]
    }


def test_each_file_has_its_first_blocker_on_each_runtime(project, capsys):
    project.write(LIBRARY)
    found = cells(capsys)
    assert [line for line, _ in found.pop("broken.luau").values()] == [1, 1]
    assert found == {
        "pure.luau": {"lune": "ok", "seal": "ok"},
        "disk.luau": {"lune": (3, "unportable-global"), "seal": (2, "unportable-module")},
        "middle.luau": {"lune": (1, "blocked-require"), "seal": (1, "blocked-require")},
        "user.luau": {"lune": (2, "blocked-require"), "seal": (2, "blocked-require")},
        "guarded.luau": {"lune": "ok", "seal": "ok"},
        "sealed.luau": {"lune": (2, "stops"), "seal": "ok"},
        "refusing.luau": {"lune": (1, "stops"), "seal": "ok"},
        "silenced.luau": {"lune": "ok", "seal": "ok"},
        "loose.luau": {"lune": "unchecked", "seal": "unchecked"},
    }


def test_the_table_names_the_causes_and_where_the_targets_come_from(project, capsys):
    project.write(LIBRARY)
    assert report(capsys, "user.luau", "sealed.luau", "disk.luau", "pure.luau") == (
        "file         lune                   seal\n"
        "disk.luau    line 3: _SEAL_VERSION  line 2: @lune/fs\n"
        "pure.luau    ok                     ok\n"
        "sealed.luau  line 2: stops here     ok\n"
        "user.luau    line 2: via disk.luau  line 2: via disk.luau\n"
        "can run      1 of 4                 2 of 4\n"
        "\n"
        "Targets:\n"
        "  3 files: lune and seal, from luau-ls.toml\n"
        "  sealed.luau: seal, from the file's `luau-ls: runtime` comment\n"
    )


def test_it_can_ask_about_any_runtime(project, capsys):
    project.write({"a.luau": "warn(1)"})
    assert cells(capsys, "--runtime", "lute") == {"a.luau": {"lute": (1, "missing-global")}}
    able = [name for name, cell in cells(capsys)["a.luau"].items() if cell == "ok"]
    assert able == ["lune", "roblox", "seal"]
    assert "a.luau: none, since nothing names or shows a runtime" in report(capsys)
    project.write({"zune.toml": ""})
    assert "a.luau: zune, detected from `zune.toml`" in report(capsys)


@pytest.mark.parametrize(("arguments", "said"), [(["--runtime", "lnue"], "`lune`"), (["nowhere"], "nowhere")])
def test_a_wrong_call_names_its_cause(project, capsys, arguments, said):
    project.write({"a.luau": ""})
    assert main(["runtime", "report", *arguments]) == 2
    assert said in capsys.readouterr().err


def test_an_empty_folder_and_a_hostile_name(project, capsys):
    assert "no Luau files" in report(capsys)
    project.write({"a.luau": 'return require("@eryx/\\27[2J")'})
    assert "\x1b" not in report(capsys, "--runtime", "lune")


def test_a_modules_fingerprint_does_not_depend_on_the_order_in_which_runtimes_were_met(project):
    project.write({"flag.luau": 'return _RUNTIME.name == "seal"'})
    script = (
        "import sys; from luau_ls.runtimes.sets import set_of; set_of(sys.argv[1:])\n"
        "from projects import Project; from pathlib import Path\n"
        "project = Project.__new__(Project); project.root = Path.cwd(); project.configure()\n"
        "print(project.module('flag.luau').check.interface().fingerprint())"
    )
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    first, second = [
        subprocess.run([sys.executable, "-c", script, name], capture_output=True, check=True, env=environment).stdout
        for name in ("seal", "zune")
    ]
    assert first == second
    project.write({"flag.luau": 'return _RUNTIME.name == "eryx"'})
    assert project.module("flag.luau").check.interface().fingerprint() != first.decode().strip()


def test_the_portable_example_is_portable(project, capsys, monkeypatch):
    monkeypatch.chdir(ROOT / "examples" / "portable")
    assert main(["check", "--format", "json"]) == 0
    assert {each["code"] for each in json.loads(capsys.readouterr().out)} == {"missing-types"}
    assert cells(capsys)["main.luau"] == {"lune": "ok", "lute": "ok", "seal": "ok"}


def test_the_manual_shows_real_output(project, capsys, monkeypatch):
    page = (ROOT / "docs" / "portable-code.md").read_text(encoding="utf-8")
    sessions = re.findall(r"```console\n\$ cd (\S+)\n\$ luau-ls ([^\n]*)\n(.*?)```", page, re.DOTALL)
    assert len(sessions) == 2
    for folder, arguments, output in sessions:
        monkeypatch.chdir(ROOT / folder)
        main(arguments.split())
        assert capsys.readouterr().out == output
