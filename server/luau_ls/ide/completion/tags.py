"""Orders the methods of a type function's `type` by the tags that the value can still have."""

from __future__ import annotations

from typing import Final

from luau_ls.ide.completion import items

# Each method that fails on some types, with the tags that it works on.
TAGS_OF_METHOD: Final = {
    method: frozenset(tags.split())
    for tags, methods in [
        ("singleton nil", "value"),
        ("negation", "inner"),
        ("union intersection", "components"),
        ("table extern", "properties indexer readindexer writeindexer metatable"),
        ("table", "readproperty writeproperty setproperty setreadproperty setwriteproperty setindexer setmetatable"),
        ("function", "parameters returns generics setparameters setreturns setgenerics"),
        ("extern", "readparent writeparent"),
        ("generic", "name ispack"),
        ("", "setreadindexer setwriteindexer"),
    ]
    for method in methods.split()
}
# For the tags that have many methods, the ones that are used most.
_MAIN_METHODS: Final = frozenset(["properties", "parameters", "returns", "name"])


def rank_for_tags(method: str, possible: list[str], rank: int) -> int:
    works_on = TAGS_OF_METHOD.get(method)
    if works_on is None or not possible:
        return rank
    if works_on.issuperset(possible):
        return items.EXPECTED if method in _MAIN_METHODS else items.MATCHES
    return items.UNLIKELY if works_on.isdisjoint(possible) else max(rank, items.NEAR)
