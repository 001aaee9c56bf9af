"""A change costs as little as it can, and never leaves anything stale."""

import gc
import os
import random

import pytest

from fuzz.corpus import SCALE
from luau_ls.cancellation import Cancelled
from luau_ls.stack import run_with_deep_stack
from projects import STRICT, Fuse, StepFuse
from workspace.histories import MODULES, OTHERS, random_lines, random_text

LIBRARY = """\
local lib = {}
function lib.size(): number
    return 1
end
function lib.name(): string
    return "a"
end
return lib
"""
USER = 'local _n: number = require("./lib").size()'


@pytest.fixture
def pair(project):
    project.write({".luaurc": STRICT, "lib.luau": LIBRARY, "user.luau": USER})
    project.open("lib.luau")
    assert project.found("lib.luau") == project.found("user.luau") == []
    return project


def test_an_edit_in_a_body_checks_one_unit_and_no_importer(pair):
    lib, user = pair.module("lib.luau").check, pair.module("user.luau").check
    before = lib.units_checked, user.units_checked
    pair.replace("lib.luau", "return 1", "return true")
    assert (pair.error_lines("lib.luau"), pair.found("user.luau")) == ([3], [])
    assert (pair.module("lib.luau").check, pair.module("user.luau").check) == (lib, user)
    assert (lib.units_checked, user.units_checked) == (before[0] + 1, before[1])


def test_importers_are_checked_again_only_when_the_interface_changes(pair):
    user = pair.module("user.luau").check
    pair.replace("lib.luau", "local lib", "print(1)\nlocal lib")
    assert pair.module("user.luau").check is user
    pair.replace("lib.luau", "size(): number", "size(): string")
    assert pair.error_lines("user.luau") == [1]
    pair.workspace.close(pair.path("lib.luau"))
    assert pair.found("user.luau") == []


def test_changes_elsewhere_keep_every_check(pair):
    checks = [pair.module(name).check for name in ("lib.luau", "user.luau")]
    pair.write({"new.luau": "", "notes.txt": "", ".luaurc": STRICT + "\n", "user.luau": USER})
    pair.open("user.luau")
    assert [pair.module(name).check for name in ("lib.luau", "user.luau")] == checks


def test_a_keystroke_does_not_touch_the_disk(pair, monkeypatch):
    calls = []
    with monkeypatch.context() as patch:
        for name in ("stat", "lstat", "scandir"):
            real = getattr(os, name)
            patch.setattr(
                os, name, lambda path, *rest, real=real, **more: calls.append(path) or real(path, *rest, **more)
            )
        for old, new in [("return 1", "return 2"), ("local lib", "local  lib")]:
            pair.replace("lib.luau", old, new)
            assert pair.found("lib.luau") == pair.found("user.luau") == []
    assert [path for path in calls if str(path).startswith(str(pair.root.parent))] == []


def test_a_moved_folder_is_enough_to_announce(project):
    project.write({".luaurc": STRICT, "old/a.luau": "return 1", "user.luau": 'return require("./new/a")'})
    assert project.found("user.luau") == [(1, "unknown-require")]
    project.move("old", "new")
    assert (project.found("user.luau"), project.sources()) == ([], ["new/a.luau", "user.luau"])
    assert project.workspace.importers(project.path("new/a.luau")) == [project.path("user.luau")]
    project.remove("new")
    assert (project.found("user.luau"), project.module("new/a.luau")) == ([(1, "unknown-require")], None)


def test_unannounced_changes_can_be_found(pair):
    assert pair.workspace.outdated_paths() == []
    (pair.root / "user.luau").write_text("local _n: number = port")
    (pair.root / "sub").mkdir()
    (pair.root / "sub" / "host.d.luau").write_text("declare port: string")
    os.utime(pair.root, ns=(1, 1))
    pair.workspace.changed_on_disk(pair.workspace.outdated_paths())
    assert "string" in pair.only("user.luau").message
    assert pair.workspace.outdated_paths() == []


def test_memory_stays_flat_over_edits(pair):
    def live_objects_after(rounds):
        for _ in range(rounds):
            for old, new in [("return 1", "return 1 + 2"), ("(): string", "(): any"), ("local lib", "local  lib")]:
                for step in ((old, new), (new, old)):
                    pair.replace("lib.luau", *step)
                    pair.found("lib.luau"), pair.found("user.luau")
            pair.write({"host.d.luau": f"declare port: number -- {random.random()}"})
        pair.found("lib.luau"), pair.found("user.luau")
        gc.collect()
        return len(gc.get_objects())

    settled = live_objects_after(3)
    assert live_objects_after(40) - settled < 40


@pytest.mark.parametrize("is_required", [False, True])
def test_a_replaced_check_leaves_little_for_the_collector(project, is_required):
    def garbage_of_an_edit(name, count):
        body = "    local _t = { n = #tostring(1) }\n" * count
        # What an importer was given must stay whole.
        top = "".join(
            [f"type T{n} = {{ next: T{n}? }}\nlib.t{n} = {{ lib }}\n" for n in range(count) if not is_required]
        )
        project.write({name: f"--!strict\nlocal lib = {{}}\n{top}function lib.f()\n{body}end\nreturn lib\n"})
        project.open(name)
        project.found(name)
        if is_required:
            project.workspace.modules().published(project.path(name))
        gc.collect()
        project.replace(name, "local lib", "local  lib")
        project.found(name)
        return gc.collect()

    gc.disable()
    try:
        assert garbage_of_an_edit("short.luau", 1) == garbage_of_an_edit("long.luau", 50)
    finally:
        gc.enable()


def test_an_importer_keeps_whole_types_while_the_checks_behind_them_are_replaced(project):
    library = "export type Node = { next: Node?, size: number }\nlocal lib = { first = {} :: Node }\nreturn lib"
    user = 'local lib = require("./lib")\nlocal _node: lib.Node = lib.first\nlocal _s: string = lib.first.size'
    project.write({".luaurc": STRICT, "lib.luau": library, "user.luau": user})
    project.open("lib.luau")
    project.open("user.luau")
    first = project.found("user.luau")
    for _ in range(3):
        project.replace("lib.luau", "return", " return")
        project.found("lib.luau")
    project.replace("user.luau", "size", "size ")
    assert project.found("user.luau") == first and project.error_lines("user.luau") == [3]


DEFINED_BY_MODULE = {
    ".luaurc": STRICT,
    "host.d.luau": 'declare port: typeof(require("./ports").http)',
    "user.luau": "local _name: string = port",
}
PORTS = "local function first()\n    print(1)\n    return 1\nend\nreturn { http = first() }"


def test_definitions_find_a_module_that_is_created_later(project):
    project.write(DEFINED_BY_MODULE)
    assert project.found("user.luau") == []
    project.write({"ports.luau": PORTS})
    assert project.found("user.luau") == [(1, "type-mismatch")]


def test_a_declaration_recovers_once_its_module_stops_using_it(project):
    project.write({**DEFINED_BY_MODULE, "ports.luau": PORTS.replace("print(1)", "print(port)")})
    project.open("ports.luau")
    assert project.found("user.luau") == []
    project.replace("ports.luau", "print(port)", "print(1)")
    assert project.found("user.luau") == [(1, "type-mismatch")]


def change_at_random(project, generator, buffers):
    name = generator.choice([*MODULES, *MODULES, *OTHERS])
    path, roll = project.path(name), generator.random()
    if name in buffers and name in MODULES and roll < 0.8:
        lines = buffers[name].split("\n")
        index = generator.randrange(len(lines))
        start, new = len("".join(line + "\n" for line in lines[:index])), random_lines(generator)[index]
        project.workspace.edit(path, start, start + len(lines[index]), new.encode())
        buffers[name] = "\n".join([*lines[:index], new, *lines[index + 1 :]])
    elif name in buffers and roll < 0.9:
        del buffers[name]
        project.workspace.close(path)
    elif roll < 0.5:
        buffers[name] = random_text(generator, name)
        project.open(name, buffers[name])
    elif roll < 0.65 and os.path.exists(path):
        project.remove(name)
    elif roll < 0.7 and os.path.exists(project.path("sub")) != os.path.exists(project.path("away")):
        project.move(*(("sub", "away") if os.path.exists(project.path("sub")) else ("away", "sub")))
    else:
        project.write({name: random_text(generator, name)})


def run_history(project, seed, steps):
    generator, fuse, buffers = random.Random(seed), StepFuse(), {}
    project.write({name: random_text(generator, name) for name in [*MODULES[:-1], ".luaurc", "host.d.luau"]})
    project.workspace = warm = project.cold(fuse)
    paths = [project.path(name) for name in [*MODULES, *OTHERS]]
    for step in range(steps):
        for _ in range(generator.choice([1, 1, 1, 3])):
            change_at_random(project, generator, buffers)
        fuse.light(generator.choice([0, generator.randint(1, generator.choice([5, 100, 2000]))]))
        try:
            generator.choice([warm.diagnostics, warm.diagnostics, warm.module, warm.importers])(generator.choice(paths))
        except Cancelled:
            continue
        fuse.left = 0
        cold = project.cold()
        for name, text in buffers.items():
            cold.open(project.path(name), text.encode())
        asked = generator.sample(paths, generator.choice([2, len(paths)]))
        expected = {path: cold.diagnostics(path) for path in reversed(asked)}
        for path in asked:
            assert warm.diagnostics(path) == expected[path], (step, path)
            assert "internal-error" not in [each.code for each in expected[path]]
        assert (warm.source_files(), warm.config_files()) == (cold.source_files(), cold.config_files())


@pytest.mark.parametrize("seed", range(6 * SCALE))
def test_any_history_gives_what_a_cold_workspace_gives(project, seed):
    run_with_deep_stack(lambda: run_history(project, seed, 60))


def test_an_internal_error_in_a_late_stage_is_one_error_and_passes(project):
    project.write({".luaurc": STRICT, "lib.luau": LIBRARY.replace('"a"', "2"), "other.luau": "local _s: string = 1"})
    project.workspace = project.cold(fuse := Fuse(ZeroDivisionError("planted")))
    project.open("lib.luau")
    project.module("lib.luau").check.diagnostics()
    fuse.left = 1
    fault, spared = project.diagnostics("lib.luau")
    assert (fault.code, fault.severity, project.marked("lib.luau", spared)) == ("internal-error", "error", "2")
    assert "linting this file" in fault.message and "planted" in fault.message and "report" in fault.help
    assert project.error_lines("other.luau") == [1]
    project.replace("lib.luau", "return 2", "return 's'")
    assert project.found("lib.luau") == []
