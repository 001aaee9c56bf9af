"""Cached, parallel and cold runs agree, and the cache saves what it should."""

import gc
import multiprocessing
import os
import random

import pytest

from luau_ls.stack import run_with_deep_stack
from luau_ls.workspace.batch.cache import cache_folder
from luau_ls.workspace.batch.partition import divide
from luau_ls.workspace.batch.run import Run
from luau_ls.workspace.batch.selection import select
from luau_ls.workspace.config.options import Options
from luau_ls.workspace.resolver.resolve import Resolver
from projects import STRICT
from workspace.histories import MODULES, OTHERS, random_text

CHAIN = {
    ".luaurc": STRICT,
    "leaf.luau": "return function(): number\nreturn 1\nend",
    "middle.luau": 'return { size = require("./leaf")() }',
    "top.luau": 'local _n: number = require("./middle").size',
    "apart.luau": "local _s: string = 1",
}


def check(project, names=(".",), uses_cache=True, jobs=1, method="", **options):
    """What was found, and the files that had to be checked."""
    (selection,) = select([project.path(name) for name in names], str(project.root), Options(**options))
    ticks = []
    run = Run(selection, uses_cache, jobs, lambda: ticks.append(None), method)
    found = {
        project.name(path): [
            (each.code, each.start, each.end, each.message, each.help, each.severity, each.related)
            for each in diagnostics
        ]
        for path, diagnostics in run_with_deep_stack(run.diagnostics).items()
    }
    assert len(ticks) == len(run.checked)
    return found, [project.name(path) for path in run.checked]


def cache_files():
    return [os.path.join(cache_folder(), name) for name in os.listdir(cache_folder())]


def test_only_what_a_change_can_reach_is_checked(project):
    project.write(CHAIN)
    first, checked = check(project)
    assert len(checked) == 4
    assert check(project) == (first, [])
    project.write({"leaf.luau": CHAIN["leaf.luau"].replace("1", "2")})
    assert check(project) == (first, ["leaf.luau"])
    project.write({"leaf.luau": "return function(): string\nreturn 's'\nend"})
    found, checked = check(project)
    assert checked == ["leaf.luau", "middle.luau", "top.luau"]
    assert len(found["top.luau"]) == 1


def test_a_run_on_part_of_the_project_keeps_the_rest_true(project):
    project.write(CHAIN)
    check(project)
    project.write({"leaf.luau": "return function(): string\nreturn 's'\nend"})
    assert check(project, ["middle.luau"])[1] == ["middle.luau"]
    found, checked = check(project)
    assert (checked, len(found["top.luau"])) == (["leaf.luau", "top.luau"], 1)


def test_a_run_keeps_only_the_interface_of_a_file_that_it_has_reported(project):
    def objects_left(statements):
        body = "    do local _t = { n = #tostring(1) } end\n" * statements
        project.write({**CHAIN, "leaf.luau": f"return function(): number\n{body}return 1\nend"})
        (selection,) = select([project.path(".")], str(project.root), Options())
        run = Run(selection, False, 1, lambda: None)
        gc.collect()
        before = len(gc.get_objects())
        run_with_deep_stack(run.diagnostics)
        return len(gc.get_objects()) - before

    gc.disable()
    try:
        objects_left(1)
        assert objects_left(200) - objects_left(1) < 100
    finally:
        gc.enable()


def test_options_have_their_own_results(project):
    project.write(CHAIN)
    assert check(project)[0]["apart.luau"]
    assert not check(project, mode="nocheck")[0]["apart.luau"]


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data.replace(b"error", b"hint!")]
)
def test_a_damaged_cache_is_rebuilt(project, damage):
    project.write(CHAIN)
    first = check(project)
    (path,) = cache_files()
    with open(path, "rb") as file:
        data = file.read()
    with open(path, "wb") as file:
        file.write(damage(data))
    assert check(project) == first
    assert (check(project)[1], cache_files()) == ([], [path])


def test_a_cache_that_cannot_be_written_is_passed_over(project):
    project.write({**CHAIN, "../home/cache": "a file"})
    assert check(project) == check(project, uses_cache=False)


def test_caches_of_forgotten_projects_are_removed(project):
    project.write({**CHAIN, "../home/cache/results-old": "", "../home/cache/other": ""})
    for path in cache_files():
        os.utime(path, (1, 1))
    check(project)
    names = [os.path.basename(path) for path in cache_files()]
    assert len(names) == 2 and "other" in names and "results-old" not in names


@pytest.mark.parametrize("seed", range(int(os.environ.get("LUAU_LS_TEST_SEEDS", "4"))))
def test_any_history_gives_what_a_cold_run_gives(project, seed):
    generator = random.Random(seed)
    project.write({name: random_text(generator, name) for name in [*MODULES[:-1], ".luaurc", "host.d.luau"]})
    for step in range(40):
        name = generator.choice([*MODULES, *MODULES, *MODULES, *OTHERS])
        if name != "a.luau" and os.path.exists(project.path(name)) and generator.random() < 0.3:
            project.remove(name)
        else:
            project.write({name: random_text(generator, name)})
        names = generator.choice([["."], ["."], ["a.luau"]])
        assert check(project, names)[0] == check(project, names, uses_cache=False)[0], step


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods())))
def test_processes_agree_with_one_process_and_fill_the_cache(project, method):
    generator = random.Random(3)
    for folder in ("x", "y", "z"):
        project.write({f"{folder}/{name}": random_text(generator, name) for name in MODULES[:-1]})
    project.write(CHAIN)
    cold = check(project, uses_cache=False)[0]
    (selection,) = select([str(project.root)], str(project.root), Options())
    assert len(divide(selection.project, Resolver(selection.project), selection.sources, 3, True)) == 3
    assert check(project, jobs=3, method=method)[0] == cold
    assert check(project) == (cold, [])


def test_processes_are_used_only_where_they_pay(project):
    def shares():
        (selection,) = select([str(project.root)], str(project.root), Options())
        return [
            len(share) for share in divide(selection.project, Resolver(selection.project), selection.sources, 2, False)
        ]

    project.write(CHAIN)
    assert shares() == [4]
    project.write({f"big{index}.luau": " " * 50_000 for index in range(4)})
    assert len(shares()) == 2 and sum(shares()) == 8
