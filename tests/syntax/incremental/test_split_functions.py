"""A long function that is made of inner functions leaves each of them a unit."""

import random

import pytest

from luau_ls.syntax.document import Document
from syntax.parsing import parse, random_edit, snapshot

INNER = """\
    local function f(a)
        if a then
            return g(a, function() return 1 end)
        end
    end
    M.g = function(...) print(...) end
    print(function()
        for _ in M do f() end
    end)
"""
SMALLEST_SPLIT = 12_000


def program(header="local function host(n: number)", size=SMALLEST_SPLIT, rest="return host\n"):
    body = f"\n{INNER * 2}    return f\n"
    return f"{header} --{'.' * (size - len(body) - 3)}{body}end\n{rest}"


@pytest.mark.parametrize(
    ("text", "units"),
    [
        (program(), 6),
        (program(size=SMALLEST_SPLIT - 1), 1),
        (program("local function host(n)"), 1),
        (program("function M:host()"), 1),
        (program(rest="-- Far more of the file.\n" * 2000), 1),
    ],
    ids=["host", "short", "inferred parameter", "method", "small part of the file"],
)
def test_which_functions_are_split(text, units):
    assert len(parse(text).top.bodies) == units


@pytest.mark.parametrize("seed", range(12))
def test_edits_that_make_and_unmake_a_split_function_give_the_result_of_a_cold_parse(seed):
    rng = random.Random(seed)
    document = parse(program(size=SMALLEST_SPLIT + rng.choice([-3, 3, 100])))
    for _ in range(15):
        data = document.source.data
        first = data.rindex(b"....") + 4
        start, end, new = random_edit(rng, data[first:])
        start, end = first + start, first + end
        for edit in ((start, end, new), (start, start + len(new), data[start:end])):
            document.edit(*edit)
            assert snapshot(document) == snapshot(Document(document.source.path, document.source.data)), edit
