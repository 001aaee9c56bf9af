"""Evaluating `.config.luau`."""

import pytest

from luau_ls.typefunctions.config import evaluate_config
from typefunctions.applying import BUDGET


def evaluate(text):
    return evaluate_config(text.encode(), BUDGET)


def test_tables_become_plain_data():
    text = """
        mode = "strict"
        print("ignored")
        return { luau = { mode = mode, globals = { "a", `b{1}` }, lint = {}, on = true }, [2] = 0.5 }
    """
    outcome = evaluate(text)
    assert outcome.error == ""
    assert outcome.value == {"2": 0.5, "luau": {"mode": "strict", "globals": ["a", "b1"], "lint": [], "on": True}}


def test_it_has_coroutines_and_nothing_of_the_machine():
    text = "return { coroutine.wrap(function() pcall(coroutine.yield, 1) end)(), os, debug, require, getfenv, types }"
    assert evaluate(text).value == [1]


def test_a_global_does_not_outlive_its_run():
    assert evaluate("left = 1 return { left }").value == [1]
    assert evaluate("return { left }").value == []


@pytest.mark.parametrize(
    ("text", "words", "line"),
    [
        ("\nreturn {", "Expected", 1),
        ('\n\nerror("no good")', "no good", 2),
        ("", "exactly one table", 0),
        ("return {}, {}", "exactly one table", 0),
        ("return { print }", "cannot hold a function", 0),
        ("return { [{}] = 1 }", "key must be a string or a number", 0),
        ("local t = {} t.t = t return t", "contains itself", 0),
        ("local t = {} for _ = 1, 30 do t = { t, t } end return t", "budget", 0),
        ('return table.create(1000, string.rep("x", 2^20))', "memory budget", 0),
        ("\nwhile true do pcall(function() while true do end end) end", "budget of 200,000 steps", 1),
        ("coroutine.resume(coroutine.create(function() while true do end end)) return {}", "steps", 0),
        ('coroutine.resume(coroutine.create(string.rep), "x", 2^29) return {}', "memory budget", 0),
        ("local function f() return 1 + f() end coroutine.resume(coroutine.create(f)) return {}", "stack budget", 0),
    ],
)
def test_a_fault_is_described_and_placed(text, words, line):
    outcome = evaluate(text)
    assert (outcome.value, outcome.line) == (None, line)
    assert words in outcome.error


def test_bytecode_is_not_accepted_as_source():
    assert "Expected" in evaluate_config(b"\x06\x03\x00\x00", BUDGET).error
