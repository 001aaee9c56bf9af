import itertools
import random
from contextlib import suppress

import pytest

from lints.linting import Module, apply, found
from luau_ls.cancellation import Cancelled
from luau_ls.meter import Meter, Metering
from luau_ls.rules.lints import DEFAULT_ENABLED, RULES
from projects import StepFuse


def codes(text, **options):
    return [diagnostic.code for diagnostic in Module(text, **options).diagnostics()]


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.code)
def test_example_triggers_its_rule_and_each_fix_cures_it(rule):
    definitions, _, text = rule.example.rpartition("-- main.luau\n")
    options = {"definitions": definitions, "mode": "nocheck" if text.startswith("--!nocheck") else "nonstrict"}
    (diagnostic,) = found(rule.code, text, **options)
    assert not diagnostic.message[0].isupper() and not diagnostic.message.endswith(".")
    for fix in diagnostic.fixes:
        assert found(rule.code, apply(text, fix), **options) == []


def test_all_of_luaus_lints_are_on_by_default():
    assert len(DEFAULT_ENABLED) == len(RULES) == 29


def test_only_enabled_lints_run():
    module = Module("local x = 1 local y = 2")
    assert [each.code for each in module.diagnostics({"SameLineStatement"})] == ["SameLineStatement"]
    assert [each.code for each in module.diagnostics({"LocalUnused"})] == ["LocalUnused"] * 2
    assert module.diagnostics(set()) == []


def test_nolint():
    text = "local x = 1 print()"
    assert codes("--!nolint\n" + text) == []
    assert codes("--!nolint LocalUnused \r\n" + text) == ["SameLineStatement"]
    assert codes("--!nolintLocalUnused\n" + text) == ["CommentDirective", "LocalUnused", "SameLineStatement"]
    assert codes(text + "\n--!nolint") == ["LocalUnused", "SameLineStatement", "CommentDirective"]


def test_definition_files_are_not_linted():
    assert codes("local types = require('./types') declare x: number", is_definition=True) == []


def test_a_cited_line_follows_edits_to_other_bodies():
    module = Module("local function f()\n\tprint(1)\nend\nlocal t = {\n\tx = f,\n\tx = 2,\n}\nreturn t")
    assert module.diagnostics()[0].message.endswith("on line 5")
    module.replace("print(1)", "print(1)\n\tprint(2)")
    (diagnostic,) = module.diagnostics()
    assert diagnostic.message.endswith("on line 6")
    assert (module.line(diagnostic.related[0].start), module.line(diagnostic.start)) == (6, 7)


def many_functions(count):
    bodies = [f"function M.f{n}(a: number)\n\tlocal b = a + {n}\n\tprint(b)\nend\n" for n in range(count)]
    return "local M, spare = {}, 1\n" + "".join(bodies) + "return M"


def test_an_edit_in_a_body_costs_the_same_in_any_size_of_file():
    costs = []
    for count in (3, 60):
        module = Module(many_functions(count))
        assert [each.code for each in module.diagnostics()] == ["LocalUnused"]
        lints, walked, judged = module.lints, module.lints.units_walked, module.lints.variables_linted
        module.replace("a + 1\n", "a + spare\n")
        assert module.diagnostics() == []
        costs.append((lints.units_walked - walked, lints.variables_linted - judged))
    assert costs[0] == costs[1] and costs[0][0] == 1


def test_a_run_that_is_cancelled_at_any_step_loses_nothing():
    text = many_functions(3).replace("print(b)", "print()")
    expected, fuse = Module(text).diagnostics(), StepFuse()
    for step in itertools.count(1):
        module = Module(text)
        module.check.diagnostics()
        with Metering(Meter(fuse)), suppress(Cancelled):
            fuse.light(step)
            module.lints.diagnostics(DEFAULT_ENABLED, module.check)
            break
        assert module.diagnostics() == expected, step
    assert expected and step > 30


STATEMENTS = [
    "print(a, never)",
    "a = 1",
    "never = 1",
    "g = 1",
    "print(g)",
    "function h() end",
    "print(h, m)",
    "local g = 1; print(g)",
    "local _a = 1",
    "local p = 1 print(p)",
    "local x: m.T",
    "print(i)",
    "print(#record, _)",
    "error()",
    "print(1,\n2)",
    "print(a.)",
    "math = 1",
    "",
]
FRAME = """local m = require("./m")
local a, record, never = 1, {{ x = 1 }}
local function one(p): ()
    {}
end
for i = 1, 2 do
    print(function(): () {} end, function(): () {} end) print(one)
    for i = 1, 2 do print(i) end
end
"""


@pytest.mark.parametrize("seed", range(12))
def test_any_series_of_edits_gives_what_a_cold_run_gives(seed):
    chooser = random.Random(seed)
    mode = chooser.choice(["nocheck", "nonstrict"])
    bodies = ["--[[0]]", "--[[1]]", "--[[2]]"]
    module = Module(FRAME.format(*bodies), mode=mode)
    for _ in range(15):
        index = chooser.randrange(len(bodies))
        new = f"--[[{index}]] " + "\n    ".join(chooser.sample(STATEMENTS, chooser.randint(0, 3)))
        module.replace(bodies[index], new)
        bodies[index] = new
        assert module.diagnostics() == Module(module.text, mode=mode).diagnostics(), module.text


CLEAN = """local shapes = require("./shapes")
local cache

local function area(shape: shapes.Shape, scale)
    local width, height = shape.width, shape.height
    if shape.kind == "dot" then
        return 0
    elseif shape.kind == "line" and width > 0 then
        return width
    end
    for index = 1, #shape.parts do
        width += shape.parts[index]
    end
    cache = { width = width, height = height }
    return string.format("%d", width * height * scale)
end

print(area({}, 2), cache)
"""


def test_a_line_that_is_cut_short_sets_off_no_lint():
    assert codes(CLEAN) == []
    broken = 0
    for cut in range(len(CLEAN)):
        module = Module(CLEAN[:cut] + CLEAN[CLEAN.index("\n", cut) :])
        if module.document.errors():
            broken += 1
            # A name whose only use was cut off really is unused.
            really_unused = {"LocalUnused", "ImportUnused", "FunctionUnused", "UninitializedLocal"}
            assert module.diagnostics(DEFAULT_ENABLED - really_unused) == [], module.text
    assert broken > 100


@pytest.mark.parametrize("line", ["local y =", "total", "total.", "print(total,", "local y, = 1", "if total"])
def test_a_half_typed_line_counts_for_nothing_unused(line):
    text = f"local function f()\n\tlocal total = 1\n\t{line}\nend\nf()"
    messages = [each.message for each in Module(text).diagnostics()]
    assert messages == ([] if "total" in line else ["the variable `total` is never used"])


def test_a_name_in_text_that_the_parser_skips_is_not_unused():
    text = "local used, spare = 1, 2\nclass Point\n\tfunction x()\n\t\treturn used\n\tend\nend\nprint(1)"
    assert [each.message for each in Module(text).diagnostics()] == ["the variable `spare` is never used"]


def test_warnings_around_a_broken_line_stay():
    assert codes("local function _f()\n\tlocal above = 1\n\tpri\n\tlocal below = 2\nend") == ["LocalUnused"] * 2


def test_a_stray_end_makes_no_code_unreachable():
    assert codes("f(function()\n\tg(function()\n\tend\n\t\treturn\n\tend)\n\tprint(1)\nend)") == []


def test_long_chains_are_ordinary():
    terms = " or ".join(f"x == {n}" for n in range(5000))
    assert codes(f"local x = ...\nif {terms} then\nelseif {terms} then\nend") == ["DuplicateCondition"]
