"""Large files give way to a message at any point, still get done, and keep no other file waiting."""

import json
import threading
from contextlib import suppress

import pytest

from luau_ls.cancellation import Cancelled, CancelToken
from luau_ls.meter import STEPS_BETWEEN_POLLS, current_meter
from luau_ls.resumable import HUGE_BYTES, LARGE_BYTES
from luau_ls.stack import run_with_deep_stack
from projects import Fuse


def repeated(pattern, between="\n"):
    return between.join(pattern.format(index) for index in range(LARGE_BYTES // len(pattern) * 3 // 2))


ROWS = "return {\n" + repeated('{{ id = {0}, tags = {{ "a" }} }},') + "\n}"
SHAPES = {
    "rows": ROWS,
    "one function": "return function(a)\n" + repeated("do local b = a + {0} print(b) end") + "\nend",
    "many functions": repeated("print(function(a) return a + {0} end)"),
    "broken": "local function f()\n" + repeated("print(x{0}, = ) if a then {0} end"),
    "one line": "local a = 1 return a" + repeated(" + a", ""),
    "comments": repeated("-- note {0}"),
    "escapes": 'return "' + repeated("a\\n", "") + '"',
    "types": "export type T = {" + repeated("field{0}: {{ number }},") + "}",
}


class Busy(CancelToken):
    """A user whose messages never stop: work gets a dozen polls at a time."""

    def __init__(self):
        self.polls = 0
        self.is_away = False

    def poll(self):
        self.polls += 1
        if self.polls % 12 == 0 and not self.is_away:
            raise Cancelled


def steps_of(work):
    before = current_meter().steps
    run_with_deep_stack(work)
    return current_meter().steps - before


def until_done(work):
    """How many attempts it takes."""
    for attempt in range(1, 500):
        with suppress(Cancelled):
            work()
            return attempt
    raise AssertionError("it never ends")


@pytest.mark.parametrize("shape", SHAPES)
def test_reading_a_large_file_is_metered_and_no_cancellation_loses_much(project, shape):
    project.write({"big.luau": SHAPES[shape]})
    path = project.path("big.luau")
    quiet = steps_of(lambda: project.workspace.bound_file(path))
    assert quiet > len(SHAPES[shape]) / 8
    workspace = project.cold(Busy())
    attempts = []
    busy = steps_of(lambda: attempts.append(until_done(lambda: workspace.bound_file(path))))
    # The first attempt has no thread to pause on, so its dozen polls are lost.
    assert attempts[0] > 2 and busy < quiet * 1.1 + 12 * STEPS_BETWEEN_POLLS


@pytest.mark.parametrize("shape", SHAPES)
def test_checking_a_large_file_ends_under_constant_cancellation_while_others_are_checked(project, shape):
    project.write({".luaurc": '{"languageMode": "strict"}', "big.luau": SHAPES[shape]})
    expected, path = project.diagnostics("big.luau"), project.path("big.luau")
    project.workspace = project.cold(token := Busy())

    def check_both():
        token.is_away = True
        project.write({"other.luau": f"local _n: number = ('{token.polls}'):upper()"})
        assert project.found("other.luau") == [(1, "type-mismatch")]
        token.is_away = False
        project.workspace.diagnostics(path)

    until_done(check_both)
    token.is_away = True
    assert project.diagnostics("big.luau") == expected


def test_linting_a_large_unit_ends_under_constant_cancellation(project):
    project.write({"big.luau": SHAPES["one function"].replace("print(b) end\nend", "end\nend")})
    expected = project.diagnostics("big.luau")
    project.workspace = project.cold(token := Busy())
    token.is_away = True
    module = project.module("big.luau")
    run_with_deep_stack(module.check.diagnostics)
    token.is_away = False
    assert until_done(lambda: module.lints.diagnostics(frozenset(["LocalUnused"]), module.check)) > 2
    token.is_away = True
    assert project.diagnostics("big.luau") == expected != []


def test_a_large_sourcemap_and_a_large_data_module_end_under_constant_cancellation(project):
    parts = [{"name": f"Part{index}", "className": "Part"} for index in range(5000)]
    project.write({"sourcemap.json": json.dumps({"name": "G", "className": "DataModel", "children": parts})})
    project.write({"data.json": json.dumps(parts)})
    workspace, data = project.cold(Busy()), project.path("data.json")
    assert until_done(lambda: workspace.project().sourcemap(data)) > 2
    assert len(workspace.project().sourcemap(data).game.children) == len(parts)
    assert until_done(lambda: workspace.source(data)) > 2
    assert workspace.source(data).data.endswith(b'return {{["name"]="",["className"]=""}}\n')


@pytest.mark.parametrize("is_open", [False, True])
def test_a_change_to_a_large_file_costs_a_query_about_another_nothing(project, is_open):
    project.write({"big.luau": ROWS, "main.luau": "return 1", "user.luau": 'print(require("./big") + 1)'})
    project.write({".luaurc": '{"languageMode": "strict"}'})
    assert project.found("main.luau") == [] and project.error_lines("user.luau") == [1]
    changed = "local _ = " + ROWS.removeprefix("return") + " return 1"
    project.open("big.luau", changed) if is_open else project.write({"big.luau": changed})
    assert steps_of(lambda: project.module("main.luau")) < STEPS_BETWEEN_POLLS
    assert project.found("user.luau") == []


def test_a_replaced_tree_is_freed_on_the_meter(project):
    huge = ROWS + "\n--" + "x" * HUGE_BYTES
    project.write({"big.luau": huge})
    project.diagnostics("big.luau")
    project.write({"big.luau": "local _a\n" + huge})
    project.diagnostics("big.luau")
    garbage = project.workspace.garbage
    current_meter().token = Busy()
    assert until_done(garbage.sweep) > 2 and garbage.is_empty
    current_meter().token = CancelToken()
    assert project.diagnostics("big.luau") == project.cold().diagnostics(project.path("big.luau"))


@pytest.mark.parametrize("ending", ["edit", "removal", "discard"])
def test_paused_work_ends_when_it_is_of_no_more_use(project, ending):
    project.write({"big.luau": ROWS})
    project.workspace = project.cold(fuse := Fuse())
    project.workspace.source(project.path("big.luau"))
    before = set(threading.enumerate())
    for _ in range(2):
        fuse.left = 30
        with pytest.raises(Cancelled):
            project.workspace.bound_file(project.path("big.luau"))
    (thread,) = set(threading.enumerate()) - before
    if ending == "discard":
        project.workspace.discard()
    else:
        project.write({"big.luau": "return 1"}) if ending == "edit" else project.remove("big.luau")
        project.workspace.project()
        assert project.diagnostics("big.luau") == []
    thread.join(60)
    assert not thread.is_alive()
