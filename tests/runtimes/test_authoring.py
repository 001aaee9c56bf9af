"""`runtime probe` and `runtime init`, against a real Luau process."""

import json
import sys
from pathlib import Path

import pytest

from luau_ls.cli.runtime import main
from luau_ls.runtimes.catalog import runtimes_of
from luau_ls.runtimes.conformance import check_definitions
from luau_ls.syntax.document import Document

GOOD = """
local freeze = table.freeze
_VERSION = "Nova 1.2.3"
_RUNTIME = freeze({
    name = "nova",
    version = freeze({ display = "1.2.3", semantic = freeze({ major = 1, minor = 2, patch = 3 }) }),
    extra = freeze({ gpu = freeze({ vendor = "x" }), ["end"] = true, flags = freeze({ "a", 1 }), quit = print }),
})
_LUAU = freeze({ version = freeze({ display = "0.735", major = 0, minor = 735 }) })
"""

BAD = """
local cycle = {}
cycle.again = cycle
_RUNTIME = table.freeze({
    name = "Odd",
    version = { display = 1, git = table.freeze({ url = "here" }) },
    os = "linux",
    extra = table.freeze({ cycle = cycle, "first" }),
})
_LUAU = "0.735"
"""


@pytest.fixture
def runtime(tmp_path, monkeypatch):
    """Gives the command of a runtime that first runs some Luau of its own."""
    monkeypatch.chdir(tmp_path)

    def command(setup):
        (tmp_path / "setup.luau").write_text(setup, encoding="utf-8")
        return ["--", sys.executable, str(Path(__file__).with_name("tiny_runtime.py")), "setup.luau"]

    return command


def conforming(path):
    document = Document(str(path), Path(path).read_bytes(), is_definition=True)
    assert document.errors() == []
    assert check_definitions(document) == []
    return Path(path).read_text(encoding="utf-8")


def test_a_conforming_runtime_passes_despite_its_own_output(runtime, capsys):
    assert main(["probe", *runtime('print("welcome")' + GOOD), "{}"]) == 0
    assert capsys.readouterr().out == "nova meets the specification\n"


def test_each_breach_is_reported(runtime, capsys):
    assert main(["probe", "--format", "json", *runtime(BAD)]) == 1
    answer = json.loads(capsys.readouterr().out)
    assert (answer["name"], answer["setsRuntime"]) == ("Odd", True)
    assert sorted((problem["path"], problem["code"]) for problem in answer["problems"]) == [
        ("_LUAU", "spec-field-type"),
        ("_RUNTIME.extra", "spec-field-type"),
        ("_RUNTIME.extra.cycle", "spec-writable"),
        ("_RUNTIME.name", "spec-name-case"),
        ("_RUNTIME.os", "spec-reserved-key"),
        ("_RUNTIME.version", "spec-writable"),
        ("_RUNTIME.version.display", "spec-field-type"),
        ("_RUNTIME.version.git", "spec-missing-field"),
    ]


def test_fields_behind_a_proxy_are_seen(runtime):
    assert main(["probe", *runtime(GOOD + "_RUNTIME = freeze(setmetatable({}, { __index = _RUNTIME }))")]) == 0


def test_a_runtimes_text_cannot_steer_the_terminal(runtime, capsys):
    assert main(["probe", *runtime(r'_RUNTIME = { name = "a\27[2J\255", ["\27[1m"] = 1 }')]) == 1
    printed = capsys.readouterr().out
    assert "\x1b" not in printed
    assert r"a\x1B[2J\xFF breaks the specification in 4 ways" in printed


def test_a_runtime_without_the_global(runtime, capsys):
    assert main(["probe", *runtime('_VERSION = "Plain 1"')]) == 1
    assert 'has no `_RUNTIME` (its `_VERSION` is "Plain 1")' in capsys.readouterr().out


def test_a_runtime_that_fails_is_quoted(runtime, capsys):
    assert main(["probe", *runtime('error("no licence")')]) == 2
    error = capsys.readouterr().err
    assert "status 1" in error
    assert "no licence" in error


def test_a_runtime_that_hangs_is_stopped(runtime, capsys):
    assert main(["probe", "--timeout", "0.3", *runtime("while true do end")]) == 2
    assert "no answer within 0.3 s" in capsys.readouterr().err


def test_a_runtime_that_prints_without_end_is_stopped(runtime, capsys):
    assert main(["probe", "--timeout", "60", *runtime('while true do print(string.rep("x", 1e5)) end')]) == 2
    assert "printed over 16 MB" in capsys.readouterr().err


def test_no_shell_reads_the_command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["probe", "--", "echo hello > made"]) == 2
    assert "`echo hello > made` was not found. No shell is used" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["probe", "lune", "run"], "after `--`"),
        (["probe", "--timeout", "nan", "--", "lune"], "positive number"),
        (["init"], "give a runtime's name"),
        (["init", "Nova"], 'use "nova"'),
        (["init", "../nova"], "cannot be a runtime's name"),
        (["init", "nova", "-o", "missing/nova.d.luau"], "cannot write"),
    ],
)
def test_a_wrong_call_says_why(arguments, said, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(arguments) == 2
    assert said in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_init_from_a_name_never_overwrites_unless_told(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "nova.d.luau"
    path.write_text("-- mine")
    assert main(["init", "nova"]) == 2
    assert "--force" in capsys.readouterr().err
    assert path.read_text() == "-- mine"
    assert main(["init", "nova", "--force"]) == 0
    assert 'read name: negate<"nova">' in conforming(path)
    assert runtimes_of(str(path), path.read_bytes())[0].name == "nova"


def test_init_from_a_probe_types_what_it_saw(runtime):
    assert main(["init", *runtime(GOOD)]) == 0
    text = conforming("nova.d.luau")
    for line in ("read vendor: string,", 'read ["end"]: boolean,', "[number]: string | number,", "read git: nil,"):
        assert line in text
    assert "declare _LUAU" in text
    assert runtimes_of("nova.d.luau", text.encode())[0].versions == ("Nova 1.2.3",)


def test_init_from_a_faulty_runtime_warns_and_still_conforms(runtime, capsys):
    assert main(["init", "odd", *runtime(BAD)]) == 0
    assert "spec-reserved-key" in capsys.readouterr().err
    assert "read os" not in conforming("odd.d.luau")


def test_init_refuses_another_runtimes_name(runtime, capsys):
    assert main(["init", "comet", *runtime(GOOD)]) == 2
    assert 'calls itself "nova"' in capsys.readouterr().err
