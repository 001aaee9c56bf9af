"""Every way in which code can learn where it runs."""

import random

import pytest

from luau_ls.runtimes.sets import names_of
from portability.marked import DEFINITIONS, check

ON_SEAL = '_RUNTIME.name == "seal"'
PLATFORM = """
export type Kind = "Seal" | "Eryx" | "Other"
local Platform = { name = _RUNTIME.name, runtime = _RUNTIME, names = table.freeze({ seal = "seal" }) }
Platform.isSeal = _RUNTIME.name == "seal"
Platform.is = { seal = Platform.isSeal }
Platform.hasScript = script ~= nil
type Flags = { onSeal: boolean, name: string }
local flags: Flags = { onSeal = Platform.isSeal, name = _RUNTIME.name }
local function keep(given: Flags): Flags return given end
keep(flags)
Platform.typed, Platform.cast = flags, { onSeal = Platform.isSeal, name = "any" } :: Flags
function Platform.onSeal(): boolean return Platform.isSeal end
function Platform:sealed(): boolean return _RUNTIME.name == "seal" end
function Platform.inferred()
    if _RUNTIME.name ~= "seal" then return false end
    return true
end
function Platform.named(name: string): boolean return _RUNTIME ~= nil and _RUNTIME.name == name end
function Platform:called(name) return name == _RUNTIME.name end
function Platform.getName(): string return _RUNTIME.name end
function Platform.kind(): Kind
    if _VERSION:find("seal") then return "Seal" elseif _RUNTIME.name == "eryx" then return "Eryx" end
    return "Other"
end
function Platform.supported(): Kind
    local kind = Platform.kind()
    if kind == "Other" then error("unsupported") end
    return kind
end
return table.freeze(Platform)
"""
EXACT_GUARDS = [
    ON_SEAL,
    '"seal" == _RUNTIME["name"]',
    'not (_RUNTIME.name ~= "seal")',
    "_RUNTIME.name == SEAL",
    f"({ON_SEAL}) == true",
    f"if {ON_SEAL} then true else false",
    f"{ON_SEAL} and true or false",
    '_RUNTIME.name:match("^seal$")',
    "_SEAL_VERSION and true",
    "not not ecall",
    "_SEAL_VERSION ~= nil",
    "nil ~= pp",
    'type(ecall) == "function"',
    'typeof(_SEAL_VERSION) ~= "nil"',
    '_VERSION:sub(1, 4) == "seal"',
    "string.sub(_VERSION, 1, #SEAL) == SEAL",
    '_VERSION:match("^seal")',
    '_VERSION:match("^(%a+)") == "seal"',
    'string.match(_VERSION, "(seal) (%d+%.%d+%.%d+.*)+(%d+)") ~= nil',
    '_VERSION:match("seal [0-9]")',
    '_VERSION:find("seal", 1, true)',
    '_VERSION:find("seal") == 1',
    'string.find(string.upper(_VERSION), "SEAL")',
    "platform.isSeal",
    "platform.is.seal",
    "platform.typed.onSeal",
    'platform.typed.name == "seal"',
    "platform.cast.onSeal",
    f"({ON_SEAL}) :: boolean",
    "platform.hasScript and not game",
    'platform.name == "seal"',
    "platform.runtime.name == platform.names.seal",
    "platform.onSeal()",
    "platform:sealed()",
    "platform.inferred()",
    'platform.named("seal")',
    "platform:called(SEAL)",
    'platform.getName() == "seal"',
    'platform.kind() == "Seal"',
    'platform.supported() == "Seal"',
    'require("./platform").isSeal',
]


@pytest.mark.parametrize("runtimes", ["seal eryx", ""])
@pytest.mark.parametrize("guard", EXACT_GUARDS)
def test_a_guard_holds_directly_and_through_a_local(project, guard, runtimes):
    otherwise = "print(_DIR)" if runtimes else ""
    text = f"""
        local platform, SEAL = require("./platform"), "seal"
        if {guard} then print(_RUNTIME.extra.jit, _SEAL_VERSION) else {otherwise} end
        local flag = {guard}
        local function _later()
            if flag then print(_RUNTIME.extra.jit, _SEAL_VERSION) else {otherwise} end
            if not flag then print(_RUNTIME.extra.jit) end -- unportable-access
        end
        print(_RUNTIME.extra.jit) -- unportable-access
    """
    check(project, text, runtimes, {"platform.luau": PLATFORM})


@pytest.mark.parametrize(
    "form",
    [
        "if GUARD then USE end",
        "if math.random() > 0.5 then elseif GUARD then USE end",
        "if not (GUARD) then else USE end",
        "if not (GUARD) then return end USE",
        "if not (GUARD) then error('no') end USE",
        "assert(GUARD, 'no') USE",
        "do assert(GUARD) end USE",
        "while GUARD do USE end",
        "repeat until GUARD USE",
        "for _ = 1, 2 do if not (GUARD) then continue end USE end",
        "while true do if not (GUARD) then break end USE end",
        "local _ = GUARD and USE",
        "local _ = not (GUARD) or USE",
        "local _ = if GUARD then USE else nil",
        "if GUARD and math.random() > 0.5 then USE end",
        "if not (GUARD) or math.random() > 0.5 then return end USE",
        "local flag = GUARD if not flag and math.random() > 0.5 then return end if flag then USE end",
        "local flag: boolean = GUARD if flag then USE end",
        "const flag = math.random() > 0.5 and GUARD if flag then USE end",
        "if GUARD then return function() return function() USE end end end",
        "assert(GUARD) for _ = 1, 2 do coroutine.yield() USE end",
    ],
)
def test_narrowing_holds_through_every_statement(project, form):
    text = form.replace("USE", "tostring(_RUNTIME.extra.jit and _SEAL_VERSION:len())")
    check(project, f"local function _f(): ...any {text.replace('GUARD', ON_SEAL)} end", "seal eryx")
    unguarded = text.replace("GUARD", "os.clock() > 1").replace("_RUNTIME.extra.jit and ", "")
    check(project, f"local function _f(): ...any {unguarded} end -- unportable-global", "seal eryx")


def test_what_is_no_guard(project):
    check(
        project,
        """
        local changed = _RUNTIME.name == "seal"
        for _ = 1, 2 do
            if changed then print(_SEAL_VERSION) end -- unportable-global
            changed = true
        end
        if _RUNTIME.name == "seal" or os.clock() > 1 then print(_SEAL_VERSION) end -- unportable-global
        if _RUNTIME.name == "seal" and os.clock() > 1 then else print(_DIR) end -- unportable-global
        local options = { verbose = _RUNTIME.name == "seal", debug = false }
        options.verbose = true
        if options.verbose then print(_SEAL_VERSION) end -- unportable-global
        if _RUNTIME.name == "seal" and options.debug then print("may well run") end
        local function is(name: string): boolean return _RUNTIME.name == name end
        if is(tostring(1)) then print(_SEAL_VERSION) end -- unportable-global
        local function _early() print(_SEAL_VERSION) end -- unportable-global
        assert(_RUNTIME.name == "seal")
        """,
        "seal eryx",
    )


def test_version_tests_know_each_runtimes_text(project):
    check(
        project,
        """
        if _VERSION == "Luau" then print(require("@lute/fs")) else print(getfenv(1)) end
        if _VERSION:lower():find("zune") then print(zune) else print(require("@lune/fs")) end -- unportable-module: lute
        if _VERSION:match("^zune") then print(zune) elseif _VERSION ~= "Luau" then warn() end
        if _VERSION:sub(1, 4) == "zune" then print(zune) elseif _VERSION ~= "Luau" then warn() end
        if _VERSION:match("^Zune") then print(zune) elseif _VERSION ~= "Luau" then warn() end -- unportable-global: zune
        local prefix = _VERSION:sub(1, 5)
        if prefix == "Lune " then warn("lune") end
        """,
        "lune lute zune",
    )


@pytest.mark.parametrize("test", ['_VERSION == "Lune 0.8.9+650"', '_VERSION:match("^Lune (0%.8)")'])
def test_a_test_for_one_release_may_go_either_way(project, test):
    check(project, f"if {test} then warn() else print(require('@lute/fs')) end -- unportable-module: lune", "lune lute")


@pytest.mark.parametrize("test", ['_VERSION:find("rc")', '_VERSION:match("(")', "_VERSION:find(tostring(1))"])
def test_a_version_test_that_cannot_be_predicted_says_nothing(project, test):
    check(project, f"if {test} then print(1) else warn() end -- unportable-global", "lune lute")


def test_a_runtime_with_no_example_may_keep_the_default_version(project):
    check(
        project,
        """
        if _VERSION:match("^Lune") then warn() else nova.sleep(1) end
        if _VERSION == "Luau" then nova.sleep(1) else warn() end -- unportable-global: nova
        """,
        "lune nova",
        DEFINITIONS,
    )


def test_a_value_chosen_by_runtime_keeps_its_cases_apart(project):
    check(
        project,
        """
        local onSeal = _RUNTIME.name == "seal"
        local io = if onSeal then { read = print, size = 1 } else { size = 2 }
        if onSeal then io.read() end
        if io.read then print(_SEAL_VERSION) end
        print(io.size + 1)
        io.read() -- unportable-access: `io.read` exists only on seal
        local folder = _DIR and { path = _DIR }
        if folder then print(folder.path, is_native()) end
        print(folder.path) -- unportable-access: nil on seal
        """,
        "seal eryx",
    )


def test_a_flag_follows_an_edit_of_its_module(project):
    files = {"platform.luau": f"local function is() return {ON_SEAL} end\nreturn is"}
    check(project, 'if require("./platform")() then print(_SEAL_VERSION) end', "seal eryx", files)
    project.open("platform.luau")
    project.replace("platform.luau", "seal", "eryx")
    assert project.found("main.luau") == [(1, "unportable-global")]


def test_a_flag_says_nothing_of_a_runtime_that_its_module_is_not_for(project):
    files = {"lib/luau-ls.toml": 'runtimes = ["seal", "eryx"]', "lib/flag.luau": f"return {ON_SEAL}"}
    check(project, 'if require("./lib/flag") then print(1) else print(nova) end', "nova", {**files, **DEFINITIONS})


def test_code_that_no_target_reaches_is_dimmed_once(project):
    check(
        project,
        """
        if _RUNTIME.name == "zune" then
            print(zune.fs, require("@lune/fs"), _RUNTIME.extra.what.ever) -- unreachable-on-targets: seal and eryx
            if _RUNTIME.name == "seal" then print(game) end
            local function _inner() return game and game.Name end
        elseif _RUNTIME.name == "seal" or _RUNTIME.name == "eryx" then
            print(if game then game.Name else 1) -- unreachable-on-targets
        else
            error("unsupported") -- unreachable-on-targets
        end
        if game then end
        local function _f()
            assert(_VERSION == "Luau")
            print(workspace) -- unreachable-on-targets
            print(2)
        end
        """,
        "seal eryx",
    )


def test_with_open_targets_only_a_contradiction_is_dimmed(project):
    check(
        project,
        """
        if _RUNTIME.name == "eryx" then print(_DIR) end
        if _VERSION == "Lua 5.1" then print(1) end
        if _RUNTIME.name == "eryx" and _SEAL_VERSION then print(2) end -- unreachable-on-targets: no runtime
        """,
        files=DEFINITIONS,
    )


def test_a_guard_for_a_target_that_does_not_set_the_name_says_so(project):
    text = (
        'if _RUNTIME and _RUNTIME.name == "lune" then warn() end -- unreachable-on-targets: `_RUNTIME` is nil on lune'
    )
    check(project, text, "lune seal")


RUNTIMES = {"lune", "lute", "seal", "eryx", "roblox"}
# Each test, with the runtimes on which it is true.
TESTS = {
    "_RUNTIME": {"seal", "eryx"},
    '(_RUNTIME and _RUNTIME.name) == "seal"': {"seal"},
    '_VERSION == "Luau"': {"lute", "roblox"},
    '_VERSION:lower():find("^lu")': {"lune", "lute", "roblox"},
    "warn ~= nil": {"lune", "seal", "roblox"},
    'type(getfenv) == "nil"': {"lute"},
    "not script": {"lune", "lute", "eryx"},
}


def random_condition(choices, depth):
    if depth == 0:
        return choices.choice(list(TESTS.items()))
    (first, a), (second, b), (third, c) = [random_condition(choices, choices.randrange(depth)) for _ in range(3)]
    forms = [
        (f"not ({first})", RUNTIMES - a),
        (f"({first}) and ({second})", a & b),
        (f"({first}) or ({second})", a | b),
        (f"if {first} then ({second}) else ({third})", (a & b) | (c - a)),
        (f"(function() if {first} then return not not ({second}) end return false end)()", a & b),
    ]
    return choices.choice(forms)


def test_any_condition_leaves_exactly_the_runtimes_that_pass_it(project):
    choices = random.Random(4)
    conditions = [random_condition(choices, 3) for _ in range(150)]
    lines = [f"do local flag = not not ({text}) if flag then else end end" for text, _ in conditions]
    project.write({"luau-ls.toml": f"runtimes = {sorted(RUNTIMES)}", "main.luau": "\n".join(lines)})
    module = project.module("main.luau")
    noted = module.check.facts(module.document.top).runtimes
    for statement, (text, passing) in zip(module.document.top.block.statements, conditions, strict=True):
        branch = statement.body.statements[1]
        found = [set(names_of(noted[block])) for block in (branch.blocks[0], branch.otherwise)]
        assert found == [passing, RUNTIMES - passing], text


def test_an_error_that_every_runtime_shares_is_an_ordinary_one(project):
    check(
        project,
        """
        local function _f(maybe: { size: number }?, either: { size: number } | { name: string })
            print((if pp then maybe else maybe).size) -- possibly-nil
            print((if pp then either else either).size) -- unknown-field
        end
        """,
        "seal eryx",
    )
