"""The globals and the built-in modules that only some runtimes have."""

import pytest

from portability.marked import DEFINITIONS, NOVA, check

GAME = {"default.project.json": "{}"}


def test_a_global_belongs_to_the_runtime_that_declares_it(project):
    check(
        project,
        """
        nova.sleep(1) -- unportable-global: only on nova + also run on comet + `if nova then`
        if nova then nova.sleep("1") end -- argument-mismatch
        if not nova then nova.sleep(1) end -- unportable-global: runs on comet
        print(everywhere + 1)
        type Nova = typeof(nova)
        """,
        files={**DEFINITIONS, "common.d.luau": "declare everywhere: number"},
    )


@pytest.mark.parametrize("runtimes", ["nova", ""])
def test_one_target_needs_no_guard(project, runtimes):
    check(project, "nova.sleep(1)\nlocal _sleep: (number) -> () = nova and nova.sleep", runtimes, {"nova.d.luau": NOVA})


def test_with_no_targets_a_runtimes_global_exists_only_under_a_guard(project):
    check(
        project,
        """
        warn("hello") -- unknown-global: lune, roblox and seal
        if warn then warn("hello") end
        local _log = warn or print
        if game and workspace then print(Instance.new("Part"), task) end
        if (zune :: any) then print(_FILE.main) end
        if _RUNTIME.name == "seal" then print(zune) end -- unportable-global: only on zune + runs on seal
        print(nothing) -- unknown-global
        """,
    )


def test_a_global_of_no_listed_target_is_an_error(project):
    check(project, "print(workspace) -- missing-global: only on roblox + runs on lune and zune", "lune zune")
    assert project.error_lines("main.luau") == [1]


def test_a_module_may_supply_a_global_itself(project):
    check(
        project,
        """--!nonstrict
if not game then task = require("@lune/task") end
task.wait()
time = 5
print(time + 1, warn, vouched)
""",
        "roblox lune",
        {".luaurc": '{"globals": ["vouched"]}'},
    )
    check(project, "function p(value: number) end\np('1') -- argument-mismatch", "lune")


def test_a_config_may_vouch_for_a_global(project):
    check(project, "print(zune, game)", "zune lune", {".luaurc": '{"globals": ["zune", "game"]}'})


def test_a_runtime_may_remove_a_standard_global(project):
    check(
        project,
        "print(getfenv(1)) -- unportable-global: not exist on lute\nif getfenv then warn(getfenv(1)) end",
        "lune lute",
    )


def test_one_name_may_have_a_type_on_each_runtime(project):
    check(
        project,
        """
        if zune then print(_FILE.main) else print(_FILE:upper()) end
        print(_FILE.main) -- unportable-access: only on zune
        """,
        "zune eryx",
    )


def test_a_runtime_may_add_to_a_standard_library(project):
    definitions = (
        NOVA + "declare os: { clock: () -> number, cores: () -> number }\ndeclare function print(text: string)"
    )
    check(
        project,
        "print(os.clock())\nif nova then print(os.cores()) end\nos.cores() -- unportable-access",
        "nova lune",
        {"nova.d.luau": definitions},
    )
    check(project, "os.cores()\nprint(1) -- argument-mismatch", "nova")


def test_a_global_that_only_some_scripts_get_proves_nothing_by_its_absence(project):
    check(project, "if plugin then print(game) else print(workspace) end", "roblox")
    check(project, "if plugin then print(game) else print(require('@lune/fs')) end -- unportable-module", "roblox lune")


def test_a_game_may_fall_back_on_other_runtimes(project):
    check(
        project,
        """
        local scheduler = game and task or require("@lune/task")
        local run = game and game:GetService("RunService")
        print(scheduler.wait(), run.Heartbeat, typeof(game) == "Instance")
        if not game then print(require("@lune/fs")) end
        """,
        files=GAME,
    )


def test_a_built_in_module_needs_every_target(project):
    check(
        project,
        """
        print(require("@std/fs"), require("@std/json"))
        print(require("@std/str")) -- unportable-module: only on seal + also run on lute
        print(require("@lune/fs")) -- unportable-module: only on lune + runs on lute and seal
        local function _lazy() return require("@lute/fs") :: any end -- unportable-module: `if _VERSION == "Luau" then`
        print(pcall(require, "@lute/fs"), pcall(function() return require("@lute/fs") end))
        type Fs = typeof(require("@lute/fs"))
        """,
        "lute seal",
    )


def test_with_no_targets_a_module_is_wrong_only_under_a_guard_for_another(project):
    check(
        project,
        """
        print(require("@lune/fs"), require("@lute/fs"))
        if warn then print(require("@lune/fs")) end
        if _RUNTIME.name == "seal" then print(require("@lune/fs")) end -- unportable-module
        """,
    )


MODULES = {"lune": "@lune/fs", "lute": "@lute/fs", "seal": "@std/str", "eryx": "@eryx/fs", "roblox": "@game/A"}


@pytest.mark.parametrize("runtime", MODULES)
def test_the_guard_that_is_suggested_works(project, runtime):
    use = f'print(require("{MODULES[runtime]}"))'
    check(project, f"{use} -- unportable-module", "lune lute seal eryx roblox zune luau")
    module = project.module("main.luau")
    (guard,) = module.check.facts(module.document.top).guards.values()
    check(project, f"if {guard} then {use} end")


def test_a_module_for_one_runtime_needs_a_guard_too(project):
    files = {
        "marked.luau": "-- luau-ls: runtime lune\nreturn 1",
        "tools/luau-ls.toml": 'runtimes = ["lune"]',
        "tools/disk.luau": 'local fs = require("@lune/fs")\nreturn fs',
        "tools/indirect.luau": 'return require("./disk")',
        "tools/pure.luau": "return 1",
        "faulty.luau": 'return require("@lune/fs")',
    }
    check(
        project,
        """
        print(require("./marked")) -- unportable-module: `./marked` is only for lune + also run on seal
        print(require("./tools/indirect")) -- unportable-module
        print(require("./tools/pure"), require("./faulty"))
        if not _RUNTIME then print(require("./marked"), require("./tools/disk")) end
        """,
        "lune seal",
        files,
    )
    project.write({"marked.luau": "return 1", "tools/disk.luau": "return 1 :: any"})
    assert project.found("main.luau") == []


def test_a_games_tool_script_may_be_for_a_runtime_with_no_modules(project):
    check(project, "local fs = zune.fs\nprint(fs, game) -- unknown-global: roblox", files=GAME)


def test_runtimes_that_embed_luau_alike_share_its_extra_globals(project):
    check(project, 'print(collectgarbage("count") + 1)', "lune seal roblox luau")
