"""Each guard that makes it safe to open a stranger's project."""

import subprocess
import sys
import threading
from pathlib import Path

import pytest

from luau_ls.cancellation import Cancelled, CancelToken
from luau_ls.typefunctions.budget import Budget
from luau_ls.typefunctions.deserialize import MAX_OPERATOR_DEPTH, MAX_TYPES
from luau_ls.types.terms import NUMBER, STRING
from typefunctions.applying import BUDGET, apply, failure, function, printed, result

ROOMY = Budget(steps=50_000_000, memory=256 * 1024 * 1024, seconds=60)
GLOBALS = """_VERSION assert bit32 buffer error getmetatable ipairs math next pairs pcall print rawequal rawget rawlen
rawset select setmetatable string table tonumber tostring type typeof types unpack utf8 xpcall"""
ABSENT = "os debug coroutine require loadstring getfenv setfenv newproxy gcinfo collectgarbage vector"


def test_the_globals_are_these_and_no_others():
    assert sorted(apply("for name in _G do print(name) end return t", NUMBER).prints) == sorted(GLOBALS.split())
    for name in ABSENT.split():
        assert printed(f"{name}, _G.{name}") == "nil nil"


@pytest.mark.parametrize(
    "statement",
    [
        "leak = 1",
        "_G.leak = 1",
        "types.number = types.string",
        "math.pi = 3",
        'rawset(string, "find", print)',
        "table.sort = print",
        'getmetatable("").__index = {}',
        "getmetatable(types.newtable():properties()).__iter = print",
    ],
)
def test_shared_tables_are_read_only(statement):
    assert "readonly table" in failure(f"{statement} return t", NUMBER).message


def test_every_run_draws_the_same_random_numbers():
    first = printed("math.random(1e9), 1")
    result("math.randomseed(7) return t", NUMBER)
    assert printed("math.random(1e9), 2").split()[0] == first.split()[0]


def test_a_library_global_is_not_hidden_by_a_type_of_the_same_name():
    assert result("return select(2, t, u)", NUMBER, STRING, select=function("return t", "select")) is STRING


RUNAWAYS = {
    "loop": ("while true do end", "steps"),
    "pattern": ('string.find(string.rep("a", 5000), string.rep("a-", 20) .. "b")', "steps"),
    "plain search": ('string.find(string.rep("a", 2^22), string.rep("a", 2^21) .. "b", 1, true)', "steps"),
    "split": ('string.rep("a", 2^22):split(string.rep("a", 2^21) .. "b")', "steps"),
    "character class": ('string.rep("b", 2^21):gsub("[" .. string.rep("a", 2^21) .. "b]*", "")', "steps"),
    "sort": ("table.sort(table.create(2^19, 1))", "steps"),
    "sort by a library function": ("table.sort(table.create(2^19, {}), rawget)", "steps"),
    "foreachi": ("table.foreachi(table.create(2^19, 1), math.randomseed)", "steps"),
    "move": ("table.move({}, 1, 2^31 - 2, 2)", "steps"),
    "questions": ("while true do types.number:issubtypeof(types.string) end", "steps"),
    "one allocation": ('string.rep("x", 2^29)', "memory"),
    "many allocations": ("local kept = {} while true do table.insert(kept, buffer.create(2^16)) end", "memory"),
    "doubling union": ("local all = types.number while true do all = types.unionof(all, all) end", "memory"),
    "huge question": (
        'local s = ("x"):rep(2^22) for _ = 1, 9 do t = types.unionof(t, types.singleton(s)) end tostring(t)',
        "memory",
    ),
    "recursion": ("local function deep() return 1 + deep() end deep()", "stack"),
    "native recursion": ('local function deep() return string.gsub("a", "a", deep) end deep()', "stack"),
    "metamethods": ("local _ = setmetatable({}, { __index = function(self) return self.a + 1 end }).a", "stack"),
}
SHIELDS = {
    "bare": "run()",
    "pcall": "pcall(run)",
    "xpcall": 'xpcall(run, function() return "fine" end)',
    "handler": "xpcall(error, run)",
    "nested": "pcall(pcall, pcall, run)",
}


@pytest.mark.parametrize("shield", SHIELDS)
@pytest.mark.parametrize("runaway", RUNAWAYS)
def test_a_runaway_is_stopped_whatever_catches_errors(runaway, shield):
    code, limit = RUNAWAYS[runaway]
    fault = failure(f"local function run() {code} end\n{SHIELDS[shield]}\nreturn t", NUMBER)
    assert fault.over_budget
    assert fault.message.startswith("type function `F` exceeded its ")
    assert limit in fault.message
    assert "budget" in fault.message


def test_a_stopped_loop_is_placed():
    assert failure("\n\nwhile true do end").calls[0].line == 3


def test_slow_steps_meet_the_clock():
    body = "local bytes = buffer.create(2^23) while true do pcall(buffer.fill, bytes, 0, 1) end"
    assert failure(body, budget=Budget(steps=10**12, seconds=0.05)).message.endswith("its time budget of 0.05 s")


def test_a_run_that_is_stuck_in_one_step_is_left_behind():
    """Each argument is a number with megabytes of digits. A process of its own takes the stuck runs away with it."""
    script = """if True:
        from luau_ls.typefunctions.budget import Budget
        from luau_ls.typefunctions.watchdog import MOST_STUCK_RUNS
        from typefunctions.applying import failure, printed
        for count in range(MOST_STUCK_RUNS + 1):
            body = f'math.max(unpack(table.create({7000 + count}, string.rep("0", 2^22))))'
            print(failure(body, budget=Budget(seconds=0.2)).message)
            if count == 0:
                print(printed("'others go on'"))
    """
    lines = subprocess.check_output(
        [sys.executable, "-c", script], cwd=Path(__file__).parents[1], text=True
    ).splitlines()
    assert lines[:3] == [lines[0], "others go on", "type function `F` exceeded its time budget of 0.2 s"]
    assert lines[-1].endswith("earlier ones are stuck")


def test_ordinary_errors_are_caught():
    assert printed('pcall(error, "no", 0)') == "false no"
    assert printed("xpcall(error, string.upper, 'no', 0)") == "false NO"
    assert printed("xpcall(error, error)") == "false error in error handling"
    assert printed("pcall(select, 2, 1, 2, nil)") == "true 2 nil"


def test_the_guarded_functions_still_work():
    assert printed('("a,b"):split(",")[2], string.find("abc", "c"), (("ab"):gsub("a", "x"))') == "b 3 xb"
    body = 'local all = { 3, 1, 2 } table.sort(all) return types.singleton(table.concat(table.move(all, 1, 3, 2), ""))'
    assert result(body).value == "1123"


def test_output_is_capped():
    prints = apply('for _ = 1, 1000 do print(string.rep("x", 5000)) end return t', NUMBER).prints
    assert (len(prints), len(prints[0]), prints[-1]) == (101, 2003, "(only the first 100 lines are shown)")
    assert len(failure('error(string.rep("x", 2^20))').message) < 2100


def test_a_huge_result_is_refused():
    body = f"for _ = 1, {MAX_TYPES + 1} do t = types.negationof(t) end return t"
    assert f"more than {MAX_TYPES:,} types" in failure(body, NUMBER, budget=ROOMY).message


def test_a_result_that_repeats_a_huge_string_is_refused():
    body = 'local text = ("x"):rep(2^22) for _ = 1, 100 do t = types.unionof(t, types.singleton(text)) end return t'
    assert "memory budget" in failure(body, NUMBER).message


@pytest.mark.parametrize("returned", ["t", "types.unionof(table.unpack(all))"])
def test_operators_nest_only_so_deep(returned):
    body = f"local all = {{}} for i = 1, {MAX_OPERATOR_DEPTH + 1} do t = types.negationof(t) all[i] = t end"
    assert "deep" in failure(f"{body} return {returned}", NUMBER).message


def test_tables_nest_deeper_than_the_stack():
    body = """
        for _ = 1, 30000 do t = types.newtable(nil, { index = u, readresult = t }) end
        assert(types.copy(t) == t)
        return t
    """
    term, depth = result(body, STRING, NUMBER, budget=ROOMY), 0
    while term is not STRING:
        term, depth = term.indexer.value, depth + 1
    assert depth == 30000


def test_another_thread_runs_meanwhile_and_can_cancel():
    class Switch(CancelToken):
        def __init__(self):
            self.polls = 0
            self.running = threading.Event()
            self.cancelled = False

        def poll(self):
            self.polls += 1
            # The first poll comes before the run.
            if self.polls > 1:
                self.running.set()
            if self.cancelled:
                raise Cancelled

    token = Switch()

    def cancel():
        token.cancelled = token.running.wait(60)

    thread = threading.Thread(target=cancel)
    thread.start()
    with pytest.raises(Cancelled):
        apply("while true do end", budget=Budget(10**12, BUDGET.memory, 60), token=token)
    thread.join()
