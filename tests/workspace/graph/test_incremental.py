"""An edit inside a function checks that function alone, and gives what a cold check gives."""

import gc
import itertools
import random
from contextlib import suppress
from functools import partial

import pytest

from fuzz.corpus import SCALE
from luau_ls.cancellation import Cancelled
from luau_ls.resumable import LARGE_BYTES
from luau_ls.stack import run_with_deep_stack
from projects import STRICT, Fuse, StepFuse, with_cancellations
from workspace.programs import BETWEEN, LIBRARY, SPLIT_PADDING, USER, observed, random_line, random_module

MAIN = """\
local M = {}
local calls: number = 0
function M.annotated(n: number): number
    return n + 1
end
function M.inferred(n)
    print("inferred")
    return { twice = n * 2 }
end
function M.start()
    print("start")
    M.started = true
end
local function early()
    print("early")
    calls += 1
    return later()
end
M.first = early()
function later(): number
    return 2
end
return M
"""


@pytest.fixture
def pair(project):
    project.write({".luaurc": STRICT, "main.luau": MAIN, "user.luau": 'local _n: number = require("./main").first'})
    project.open("main.luau")
    assert project.found("main.luau") == project.found("user.luau") == []
    return project


def assert_as_cold(project, warm):
    main, user = project.path("main.luau"), project.path("user.luau")
    cold = project.cold()
    cold.open(main, warm.source(main).data)
    # In the other order, since no result may depend on what was asked first.
    expected = cold.diagnostics(user), observed(cold, main)
    assert (observed(warm, main), warm.diagnostics(user)) == expected[::-1]
    assert "internal-error" not in [each.code for each in expected[1]["diagnostics"]]


def units_checked_by(project, old, new):
    """How often a unit of the edited file is read. None if the file or its importer is checked anew."""
    main, user = project.module("main.luau").check, project.module("user.luau").check
    before = main.units_checked, user.units_checked
    project.replace("main.luau", old, new)
    run_with_deep_stack(lambda: assert_as_cold(project, project.workspace))
    if (project.module("main.luau").check, project.module("user.luau").check) != (main, user):
        return None
    assert user.units_checked == before[1]
    return main.units_checked - before[0]


@pytest.mark.parametrize(
    "typed", ["local _probe: string = 1", "local _probe = string.", "calls += 1", "if calls then print(1) end"]
)
@pytest.mark.parametrize(
    ("before", "readings"),
    # A body that ran before the module's tables were complete is read again for its diagnostics.
    [("return n + 1", 1), ('print("inferred")', 1), ('print("start")', 2), ('print("early")', 2)],
)
def test_an_edit_in_a_body_checks_that_body_and_no_importer(pair, before, readings, typed):
    assert units_checked_by(pair, before, f"{typed}\n    {before}") == readings


@pytest.mark.parametrize(
    ("old", "new"),
    [("twice =", "double ="), ("M.started = true", "M.started = 1"), ("return n + 1", "M.more = n return n")],
)
def test_an_edit_that_shows_outside_its_body_checks_the_module(pair, old, new):
    assert units_checked_by(pair, old, new) is None


@pytest.mark.parametrize("typed", ["local _probe: string = 1", "local _probe = string.", "if calls then"])
def test_an_edit_in_a_function_of_a_split_function_checks_that_function(pair, typed):
    indented = MAIN.replace("\n", "\n  ")
    pair.replace("main.luau", MAIN, f"local function host() {SPLIT_PADDING}\n  {indented}\nend\nreturn host()\n")
    assert pair.found("main.luau") == pair.found("user.luau") == []
    assert units_checked_by(pair, 'print("inferred")', f'{typed}\n      print("inferred")') == 2


def test_a_field_keeps_its_declaration_when_a_later_body_widens_it(pair):
    pair.replace("main.luau", "M.started = true\nend", "M.started = {}\nend\nfunction M.stop() M.started = { 1 } end")
    assert pair.found("main.luau") == pair.found("user.luau") == []
    assert units_checked_by(pair, 'print("start")', 'print("starting")') == 2


def test_a_kept_interface_points_at_the_new_text(pair):
    user = pair.module("user.luau")
    pair.replace("main.luau", "local M", "-- A comment.\nlocal M")
    assert pair.module("user.luau") is user
    for interface in (user.resolver.interfaces[pair.path("main.luau")], pair.module("main.luau").check.interface()):
        assert interface.value.properties["first"].origin.unit is pair.module("main.luau").document.top


def test_a_cancelled_edit_still_takes_the_short_path(pair):
    pair.workspace = pair.cold(fuse := StepFuse())
    pair.open("main.luau")
    pair.found("main.luau")
    check = pair.module("main.luau").check
    for step in itertools.count(1):
        pair.replace("main.luau", '"inferred"', ' "inferred"')
        fuse.light(step)
        with suppress(Cancelled):
            pair.diagnostics("main.luau")
            break
        assert pair.found("main.luau") == [] and pair.module("main.luau").check is check, step
    assert step > 30


def test_an_internal_error_in_one_function_spares_the_others(pair):
    pair.replace("main.luau", "return n + 1", "return true")
    pair.replace("main.luau", "return 2", "return 's'")
    text = pair.workspace.source(pair.path("main.luau")).data.decode()
    pair.workspace = pair.cold(fuse := Fuse(ZeroDivisionError("planted")))
    pair.open("main.luau", text)
    pair.module("main.luau").check.interface()
    fuse.left = 1
    fault, spared = [each for each in pair.diagnostics("main.luau") if each.severity == "error"]
    assert (fault.code, pair.marked("main.luau", fault)) == ("internal-error", "(n: number): number")
    assert "this function" in fault.message and "planted" in fault.message and "report" in fault.help
    assert pair.marked("main.luau", spared) == "'s'"
    pair.replace("main.luau", "return true", "return 1")
    assert pair.marked("main.luau", pair.only("main.luau")) == "'s'"


def test_memory_stays_flat_while_one_body_is_edited(pair):
    pair.replace("main.luau", "local M", "local seen: { [any]: number? } = {}\nlocal M")
    pair.replace("main.luau", 'print("inferred")', 'local key = n\nif seen[key] then print("inferred") end')

    def live_objects_after(edits):
        for _ in range(edits):
            pair.replace("main.luau", '"inferred"', ' "inferred"')
            assert pair.found("main.luau") == []
        gc.collect()
        return len(gc.get_objects())

    settled = live_objects_after(3)
    assert live_objects_after(60) - settled < 30


def edit_at_random(project, seed, steps, fuse=None):
    """Gives how many of the edits took the short path."""
    generator = random.Random(seed)
    lines, patterns = map(list, zip(*random_module(generator), strict=True))
    if fuse is not None:
        project.workspace = project.cold(fuse)
        # Work on a large text is paused, and not started again. A comment makes a body or the top level large.
        for index in generator.sample(range(len(lines) + 1), seed % 3):
            lines.insert(index, "--" + "x" * LARGE_BYTES)
            patterns.insert(index, [""])
    project.write({".luaurc": STRICT, "lib.luau": LIBRARY, "user.luau": USER, "main.luau": "\n".join(lines)})
    project.write({"luau-ls.toml": generator.choice(["", 'runtimes = ["lune", "lute"]'])})
    project.open("main.luau")
    warm, path, short = project.workspace, project.path("main.luau"), 0
    weights = [
        0 if len(pattern_list) == 1 else 1 if len(pattern_list) == len(BETWEEN) else 5 for pattern_list in patterns
    ]
    for _ in range(steps):
        module = warm.module(path) if fuse is None else None
        for index in generator.choices(range(len(lines)), weights, k=generator.choice([1, 1, 1, 2])):
            start, new = sum(len(line) + 1 for line in lines[:index]), random_line(generator, patterns[index])
            new = new[: generator.randint(0, len(new))] if generator.random() < 0.1 else new
            warm.edit(path, start, start + len(lines[index]), new.encode())
            lines[index] = new
            if fuse is not None:
                query = partial(warm.diagnostics, generator.choice([path, path, project.path("user.luau")]))
                with_cancellations(fuse, generator, query, generator.choice([1, 2, 8]))
        if fuse is not None and generator.random() < 0.5:
            continue
        assert_as_cold(project, warm)
        short += warm.module(path) is module
    return short


@pytest.mark.parametrize("seed", range(8 * SCALE))
def test_any_series_of_edits_gives_what_a_cold_check_gives(project, seed):
    assert run_with_deep_stack(lambda: edit_at_random(project, seed, 30)) > 0


@pytest.mark.parametrize("seed", range(8 * SCALE))
def test_so_does_any_series_of_edits_and_cancellations(project, seed):
    run_with_deep_stack(lambda: edit_at_random(project, seed, 20, StepFuse()))


def test_an_edited_body_still_sees_the_types_of_a_later_require(project):
    text = 'local function show()\n    local _id: ids.Id = "a"\nend\nlocal ids = require("./ids")\nreturn show\n'
    project.write({".luaurc": STRICT, "ids.luau": "export type Id = string\nreturn {}", "main.luau": text})
    project.open("main.luau")
    assert project.found("main.luau") == []
    project.replace("main.luau", '"a"', "1")
    assert [each.code for each in project.diagnostics("main.luau")] == ["type-mismatch"]
