import json
import os

import pytest

from permissions import locked

FILES = {"main.luau": "return 1\n", "secret/a.luau": "return 2\n"}


def reported(run, *arguments):
    status, output, _ = run("check", "--format", "plain", *arguments)
    return status, output.splitlines()


@pytest.mark.parametrize("mode", [0, 0o400, 0o100], ids=["closed", "list only", "enter only"])
@pytest.mark.parametrize("arguments", [[], ["secret"], ["--syntax-only"]])
def test_an_unreadable_folder_is_one_error(project, run, mode, arguments):
    project.write(FILES)
    with locked(project.path("secret"), mode):
        status, (line,) = reported(run, *arguments)
    assert status == 1 and line.startswith("secret") and "this folder cannot be read: permission denied" in line
    assert reported(run, *arguments) == (0, [])


@pytest.mark.parametrize("config", [{".gitignore": "secret/"}, {"luau-ls.toml": 'exclude = ["secret"]'}])
def test_a_folder_that_is_left_out_may_be_unreadable(project, run, config):
    project.write(FILES | config)
    with locked(project.path("secret")):
        assert reported(run) == (0, [])


def test_a_file_in_an_unreadable_folder_is_not_called_missing(project, run):
    project.write(FILES)
    os.symlink(project.path("secret/a.luau"), project.path("link.luau"))
    with locked(project.path("secret")):
        status, _, errors = run("check", "secret/a.luau")
        assert status == 2 and "`secret/a.luau` cannot be read: permission denied" in errors
        assert [line[:4] for line in reported(run)[1]] == ["link", "secr"]


def test_the_runtime_report_does_not_pass_over_an_unreadable_folder(project, run):
    project.write(FILES)
    with locked(project.path("secret")):
        rows = json.loads(run("runtime", "report", "--format", "json", "--runtime", "lune")[1])["files"]
    assert {row["path"]: row["runtimes"]["lune"]["status"] for row in rows} == {
        "main.luau": "ok",
        "secret": "unchecked",
    }


def test_a_change_of_permissions_is_noticed(project):
    project.write({"main.luau": "return 1\n"})
    os.mkdir(project.path("empty"))
    with locked(project.path("empty")):
        assert project.sources() == ["empty", "main.luau"]
        assert project.only("empty").message == "this folder cannot be read: permission denied"
    project.workspace.changed_on_disk([project.path("empty")])
    assert project.sources() == ["main.luau"]


def test_named_definitions_that_cannot_be_read_are_an_error(project, run):
    project.write(FILES)
    os.mkfifo(project.path("../host.d.luau"))
    status, (line,) = reported(run, "--definitions", "../host.d.luau")
    assert status == 1 and "host.d.luau" in line and "not a regular file" in line


def test_a_pipe_in_place_of_the_cache_is_passed_over(project, run):
    project.write(FILES)
    assert reported(run) == (0, [])
    (entry,) = os.scandir(os.environ["LUAU_LS_CACHE"])
    os.remove(entry.path)
    os.mkfifo(entry.path)
    assert reported(run) == (0, [])
