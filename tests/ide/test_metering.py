"""Each editor feature draws on the meter, in proportion to its input, and can be stopped."""

import pytest

from ide.navigating import Scene
from luau_ls.cancellation import Cancelled
from luau_ls.ide import (
    call_hierarchy,
    document_colors,
    document_links,
    document_symbols,
    folding_ranges,
    goto_definition,
    inlay_hints,
    selection_range,
    semantic_tokens,
)
from luau_ls.ide.goto_implementation import implementation
from luau_ls.ide.hover import hover
from luau_ls.ide.semantics import related_fields
from luau_ls.ide.semantics.model import Site
from luau_ls.ide.semantics.name_refs import name_refs_under
from luau_ls.ide.semantics.position import cursor_at
from luau_ls.ide.signature_help import signature_help
from luau_ls.meter import Meter, Metering
from luau_ls.spelling import nearest
from luau_ls.stack import run_with_deep_stack
from luau_ls.syntax.visitor import nodes_under
from luau_ls.types.terms import Singleton
from projects import Fuse

WHOLE = 1 << 30


def cursor(scene):
    return cursor_at(scene.workspace, scene.path, scene.offset)


FEATURES = {
    "hover": lambda scene: hover(cursor(scene)),
    "signatures": lambda scene: signature_help(cursor(scene)),
    "definition": lambda scene: goto_definition.definition(scene.model, scene.offset),
    "type definition": lambda scene: goto_definition.type_definition(scene.model, scene.offset),
    "implementation": lambda scene: implementation(scene.model, scene.offset, []),
    "hints": lambda scene: inlay_hints.hints(scene.model, 0, WHOLE, inlay_hints.HintOptions()),
    "tokens": lambda scene: semantic_tokens.tokens(scene.model, 0, WHOLE),
    "outline": lambda scene: document_symbols.outline(scene.document),
    "folds": lambda scene: folding_ranges.folds(scene.document),
    "colors": lambda scene: document_colors.colors(scene.document),
    "links": lambda scene: document_links.links(scene.workspace, scene.model.module),
    "selection": lambda scene: selection_range.selections(scene.document, scene.offset),
    "callees": lambda scene: call_hierarchy.callees(scene.workspace, Site(scene.path, 0, 0)),
}


def repeated(count, line):
    return "".join(line.replace("#", str(index)).replace("@", str(index + 1)) for index in range(count))


def steps_of(work, token=None):
    def run():
        with Metering(Meter(token)) as meter:
            work()
        return meter.steps

    return run_with_deep_stack(run)


def checked(project, text):
    """So that the steps that follow are the feature's alone."""
    scene = Scene(project, text)
    project.diagnostics(scene.name)
    return scene


# Each is one statement, or one name, whose size is the input's. So a poll between statements is not enough.
LARGE = [
    ("hints", "local function f(size: number, by: number) end\ndo\n", "f(#, 1)\n", "end"),
    ("tokens", "local t = { inner = {\n", "k# = 1,\n", "} }"),
    ("tokens", "local A = {}\n", "function A:m#() return self.m0 end\n", ""),
    ("tokens", "return {\n", "m# = function(self) return self.m0 end,\n", "}"),
    ("outline", "return {\n", "{ id = # },\n", "}"),
    ("outline", "type U = never\n", "| { kind: 'k#' }\n", ""),
    ("folds", "return {\n", "{\n#\n},\n", "}"),
    ("folds", "", "-- #\n", ""),
    ("colors", "return {\n", "Color3.new(0, 0, #),\n", "}"),
    ("links", "return {\n", "require('./m#'),\n", "}"),
    ("selection", "", "-- #\n", "‸"),
    ("callees", "do\n", "do local function f#() end f#() end\n", "end"),
    ("hover", "", "--- Line #.\n", "local ‸x = 1"),
    ("signatures", "local f: (() -> ())\n", "& (('k#') -> ())\n", "f(‸)"),
    ("definition", "type U = never\n", "| { kind: 'k#' }\n", "return function(u: U) return u.‸kind end"),
    ("type definition", "local ‸x: { size: number }\n", "print(#)\n", ""),
    ("implementation", "type A = { ‸run: () -> () }\nlocal all: { A } = {\n", "{ run = function() end },\n", "}"),
]


@pytest.mark.parametrize(("name", "before", "line", "after"), LARGE)
def test_steps_are_in_proportion_to_the_input(project, name, before, line, after):
    scene = checked(project, before + repeated(100, line) + after)
    small = steps_of(lambda: FEATURES[name](scene))
    scene = checked(project, before + repeated(400, line) + after)
    fuse = Fuse()
    fuse.left = 1
    with pytest.raises(Cancelled):
        steps_of(lambda: FEATURES[name](scene), fuse)
    assert small + 300 <= steps_of(lambda: FEATURES[name](scene)) <= 5 * small


def test_hints_for_a_few_lines_do_not_walk_the_rest_of_their_statement(project):
    scene = checked(project, "return {\n" + repeated(300, "{ a = { b = { c = tostring(#) } } },\n") + "}")
    assert steps_of(lambda: inlay_hints.hints(scene.model, 0, 100, inlay_hints.HintOptions())) < 500


def test_a_suggestion_draws_on_the_meter():
    assert steps_of(lambda: nearest("name", [f"another{index}" for index in range(1000)])) >= 1000


USES = "\nreturn function(v: T60)\n    local w = v\n    local got = v.x\n"
USES += "    print(v.absent)\n    v.x.x.x:x(w, got)\n    v(w)\nend"
SHARED = {
    "tables": "type T0 = { x: () -> () }\n" + repeated(60, "type T@ = { x: T#, y: T# }\n") + USES,
    "functions": "type T0 = { x: () -> () }\n" + repeated(60, "type T@ = (T#) -> T#\n") + USES,
    "unions": "type T0 = { x: T60 } | { x: () -> () }\n" + repeated(60, "type T@ = T# | T#\n") + USES,
    "intersections": "type T0 = { x: () -> () }\n" + repeated(60, "type T@ = T# & T#\n") + USES,
    "overloads": "type T0 = (x: number) -> ()\n" + repeated(60, "type T@ = T# & T#\n") + USES,
    "metatables": "type T0 = { x: () -> () }\n" + repeated(60, "type T@ = setmetatable<T#, { __index: T# }>\n") + USES,
    "inferred tables": "local t0 = { x = print }\n"
    + repeated(60, "local t@ = { x = t#, y = t# }\n")
    + "type T60 = typeof(t60)"
    + USES,
    "a growing alias": "type G<T> = { x: G<{ T }>, y: G<T | { T }> }\ntype T60 = G<number>" + USES,
    "a growing metatable": "type G<T> = setmetatable<{ y: T }, { __index: G<{ T }> }>\ntype T60 = G<number>" + USES,
}


@pytest.mark.parametrize("text", SHARED.values(), ids=SHARED)
def test_shared_and_endless_types_take_few_steps(project, text):
    scene = checked(project, text)
    fuse = Fuse(AssertionError)
    for name, feature in FEATURES.items():
        is_at_cursor = name in ("hover", "signatures", "definition", "type definition", "implementation")
        marks = ["T60)", "w =", "got =", "x\n", "x:x", "x(w", "got)", "absent", "w)"] if is_at_cursor else ["w)"]
        for mark in marks:
            scene.offset, fuse.left = text.rindex(mark), 2000
            steps_of(lambda feature=feature: feature(scene), fuse)


def test_a_function_that_every_case_passes_on_is_followed_once(project):
    level = "local t@ = if _G.x then { f = t#.f, a = 1 } elseif _G.y then { f = t#.f, b = 1 } else { f = t#.f }\n"
    scene = checked(project, "local t0 = { f = function() end }\n" + repeated(7, level) + "t7.‸f()")
    assert [site.start for site in FEATURES["definition"](scene).targets] == [len("local t0 = { ")]
    assert steps_of(lambda: FEATURES["definition"](scene)) < 3**7


@pytest.mark.parametrize(
    ("before", "line", "after"),
    [
        ("return {\n", "k# = 1,\n", "}"),
        ("type T = {\n", "k#: number,\n", "}"),
        ("", "v#, ", "last = nil"),
    ],
)
def test_listing_the_names_of_one_wide_node_draws_on_the_meter(project, before, line, after):
    block = checked(project, before + repeated(400, line) + after).document.top.block
    # Beyond the walk, and two passes over its nodes, each name costs a step to record and a step to sort.
    walk = steps_of(lambda: nodes_under(block))
    assert steps_of(lambda: name_refs_under(block)) >= 3 * walk + 2 * 400


def test_a_cast_between_two_wide_unions_pairs_few_of_their_cases():
    cases, options = [[Singleton(f"{prefix}{index}") for index in range(1000)] for prefix in "ab"]
    pairs = related_fields._case_pairs([options[0], *cases], options)
    assert pairs == [(cases[0], option) for option in options[: related_fields._MOST_PAIRS]]
