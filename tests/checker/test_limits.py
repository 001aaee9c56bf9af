from luau_ls.checker.closures import DEEPEST_INFERENCE
from luau_ls.types.subtyping import DEEPEST_COMPARISON

LATER_FAULT = 'local _count: number = "3"\n'


def chain_of_aliases(prefix, depth):
    links = "".join(f"type {prefix}{level} = {{ read next: {prefix}{level + 1} }}\n" for level in range(depth))
    return f"{links}type {prefix}{depth} = number\n"


def comparison(depth):
    aliases = chain_of_aliases("A", depth) + chain_of_aliases("B", depth)
    return f"{aliases}local function _same(a: A0): B0 return a end\n{LATER_FAULT}"


def test_a_comparison_past_the_limit_says_so_once(project):
    text = comparison(DEEPEST_COMPARISON + 5)
    project.write({"main.luau": text})
    last = text.count("\n")
    assert project.found("main.luau") == [(last - 1, "too-complex"), (last, "type-mismatch")]


def test_a_comparison_within_the_limit_is_silent(project):
    project.write({"main.luau": comparison(DEEPEST_COMPARISON - 5)})
    assert [code for _, code in project.found("main.luau")] == ["type-mismatch"]


def test_a_long_chain_of_inference_says_so_once(project):
    length = DEEPEST_INFERENCE + 20
    links = "".join(f"function M.f{step}() return M.f{step + 1}() end\n" for step in range(length))
    project.write({"main.luau": f"local M = {{}}\n{links}function M.f{length}() return 1 end\n{LATER_FAULT}"})
    assert [code for _, code in project.found("main.luau")] == ["too-complex", "type-mismatch"]


def test_a_large_union_is_ordinary(project):
    names = " | ".join(f'"name{index}"' for index in range(2000))
    project.write({"main.luau": f'type Name = {names}\nlocal _a: Name = "name1999"\nlocal _b: Name = "other"\n'})
    diagnostic = project.only("main.luau")
    assert diagnostic.code == "type-mismatch" and len(diagnostic.message) < 300
