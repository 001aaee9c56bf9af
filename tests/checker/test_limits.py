import pytest

from luau_ls.cancellation import Cancelled
from luau_ls.checker.infer.functions import DEEPEST_INFERENCE
from luau_ls.meter import DEEPEST_NESTING, FULL_BUDGET, Meter, Metering
from luau_ls.stack import run_with_deep_stack
from projects import Fuse

LATER_ERROR = 'local _count: number = "3"\n'


def chain_of_aliases(prefix, depth):
    links = "".join(f"type {prefix}{level} = {{ read next: {prefix}{level + 1} }}\n" for level in range(depth))
    return f"{links}type {prefix}{depth} = number\n"


def comparison(depth):
    aliases = chain_of_aliases("A", depth) + chain_of_aliases("B", depth)
    return f"{aliases}local function _same(a: A0): B0 return a end\n{LATER_ERROR}"


def test_a_comparison_past_the_limit_says_so_once(project):
    text = comparison(DEEPEST_NESTING + 5)
    project.write({"main.luau": text})
    last = text.count("\n")
    assert project.found("main.luau") == [(last - 1, "too-complex"), (last, "type-mismatch")]


def test_a_comparison_within_the_limit_is_silent(project):
    project.write({"main.luau": comparison(1000)})
    assert [code for _, code in project.found("main.luau")] == ["type-mismatch"]


def test_a_long_chain_of_inference_says_so_once(project):
    length = DEEPEST_INFERENCE + 20
    links = "".join(f"function M.f{step}() return M.f{step + 1}() end\n" for step in range(length))
    project.write({"main.luau": f"local M = {{}}\n{links}function M.f{length}() return 1 end\n{LATER_ERROR}"})
    assert [code for _, code in project.found("main.luau")] == ["too-complex", "type-mismatch"]


def test_a_large_union_is_ordinary(project):
    names = " | ".join(f'"name{index}"' for index in range(2000))
    project.write({"main.luau": f'type Name = {names}\nlocal _a: Name = "name1999"\nlocal _b: Name = "other"\n'})
    diagnostic = project.only("main.luau")
    assert diagnostic.code == "type-mismatch" and len(diagnostic.message) < 300


def levels(first, step, count):
    return first + "\n" + "".join(step.format(level, level + 1) + "\n" for level in range(count))


def measured(project, text):
    project.write({"main.luau": text})
    meter = Meter()

    def run():
        with Metering(meter):
            project.workspace.diagnostics(project.path("main.luau"))

    run_with_deep_stack(run)
    return [code for _, code in project.found("main.luau")], meter.steps


DOUBLING_RESULTS = "local function f{1}(v) return {{ l = f{0}(v), r = f{0}(v) }} end"
SHARED = {
    "results": levels("local function f0(v) return { l = v, r = v } end", DOUBLING_RESULTS, 40)
    + "local _n: number = f40(1).l\n",
    "unions": levels("type T0 = number", "type T{1} = T{0} | T{0}", 60) + "local _n: T60 = true\n",
    "intersections": levels("type T0 = { x: number }", "type T{1} = T{0} & T{0}", 60)
    + "return function(v: T60): string return v.x end\n",
    "intersections of unions": levels("type T0 = { x: number }", "type T{1} = (T{0} | 'a{0}') & (T{0} | 'b{0}')", 60)
    + "local _n: T60 = true\n",
    "arguments": levels("type Box<T> = { item: T }\ntype A0 = number", "type A{1} = Box<A{0}>", 60)
    + levels("type B0 = number", "type B{1} = Box<B{0}>", 60)
    + "local function _same(a: A60): B60 return a end\n"
    + LATER_ERROR,
    "function results": levels("type T0 = number", "type T{1} = () -> (T{0}, T{0})", 60) + "local _n: T60 = true\n",
}


@pytest.mark.parametrize("kind", SHARED)
def test_a_type_that_shares_its_parts_is_checked_in_full(project, kind):
    codes, steps = measured(project, SHARED[kind])
    assert len(codes) == 1 and codes[0].endswith("mismatch")
    assert steps < FULL_BUDGET


@pytest.mark.parametrize("length", [101, 2500])
def test_a_chain_of_extensions_keeps_its_first_field(project, length):
    chain = levels("type T0 = { x: number }", "type T{1} = T{0} & {{ k{0}: number }}", length)
    codes, _ = measured(project, f"{chain}return function(v: T{length}): string return v.x end\n")
    assert codes == ["return-mismatch"]


def test_a_long_chain_of_names_is_no_cycle(project):
    chain = "".join(f"type T{level} = T{level + 1}\n" for level in range(10_000))
    codes, _ = measured(project, f'{chain}type T10000 = number\nlocal _n: T0 = "s"\n')
    assert codes == ["type-mismatch"]


ENDLESS = levels("type C0<T> = T", "type C{1}<T> = C{0}<C{0}<T>>", 40)


def test_an_exhausted_budget_costs_one_statement_and_gives_no_false_error(project):
    uses = "local v: C40<{ x: number }?> = nil :: any\n"
    uses += "if v and v.x > 1 then\n    print(v.x)\n    local _s: string = 1\nend\n"
    project.write({"main.luau": ENDLESS + uses + LATER_ERROR})
    found = project.found("main.luau")
    assert [each for each in found if each[1] != "too-complex"] == [(45, "type-mismatch"), (47, "type-mismatch")]
    lines = [line for line, code in found if code == "too-complex"]
    assert lines and len(lines) == len(set(lines))


def test_many_exhausted_budgets_cost_little_more_than_a_few(project):
    codes, steps = measured(project, ENDLESS + "do local _v: C40<number> = 1 end\n" * 60)
    assert codes == ["too-complex"] * 60
    assert steps < 3 * FULL_BUDGET


def test_a_long_list_gets_a_budget_for_each_entry(project):
    union = " | ".join(f'{{ kind: "k{index}", size: number }}' for index in range(300))
    entries = "".join(f'{{ kind = "k{index % 300}", size = 1 }},\n' for index in range(600))
    codes, steps = measured(project, f"local _all: {{ {union} }} = {{\n{entries}}}\n")
    assert codes == []
    assert steps > FULL_BUDGET


def test_two_long_lists_of_names_are_intersected_in_linear_time(project):
    first, second = (" | ".join(f'"n{index}"' for index in range(start, start + 2000)) for start in (0, 1000))
    text = f'type Both = ({first}) & ({second})\nlocal function _f(b: Both): "n0" return b end\n'
    assert measured(project, text)[0] == ["return-mismatch"]


def test_a_check_can_be_cancelled_inside_one_function(project):
    body = "    total += value * 2\n" * 1500
    project.write({"main.luau": f"local function _sum(value: number)\n    local total = 0\n{body}end\n"})
    check = project.module("main.luau").check
    fuse = Fuse()
    fuse.left = 10

    def run():
        with Metering(Meter(fuse)) as meter, pytest.raises(Cancelled):
            check.diagnostics()
        assert meter.depth == 0 and meter.steps < 3000

    run_with_deep_stack(run)
    assert project.found("main.luau") == []
