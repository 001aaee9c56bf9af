"""Writes a Luau condition that is true when some runtimes run it, and false when others do."""

from __future__ import annotations

from luau_ls.runtimes.catalog import Runtime
from luau_ls.runtimes.sets import is_open, names_of
from luau_ls.runtimes.specification import NAME_FIELD, RUNTIME_GLOBAL
from luau_ls.runtimes.versions import DEFAULT_VERSION, VERSION_GLOBAL, examples, stem
from luau_ls.text_format import quoted


def condition(included: int, excluded: int, known: dict[str, Runtime], may_be_unset: bool) -> str:
    """A condition that is true on `included` and false on `excluded`.

    It is empty if nothing tells them apart. `may_be_unset` says that `_RUNTIME` needs a test for nil.
    """
    if is_open(included):
        return ""
    others = [known[name] for name in names_of(excluded) if name in known]
    tests = [
        _unique_test(known[name], known, may_be_unset) or _by_elimination(known[name], others, known)
        for name in names_of(included)
        if name in known
    ]
    return " or ".join(tests) if all(tests) else ""


def _unique_test(runtime: Runtime, known: dict[str, Runtime], may_be_unset: bool) -> str:
    """A condition that holds on this runtime alone."""
    if runtime.sets_runtime:
        test = f"{RUNTIME_GLOBAL}.{NAME_FIELD} == {quoted(runtime.name)}"
        return f"{RUNTIME_GLOBAL} and {test}" if may_be_unset else test
    others = [other for other in known.values() if other is not runtime]
    stems = {stem(version).strip() for version in runtime.versions}
    word = min(stems, default="")
    is_shared = any(version.lower().startswith(word.lower()) for other in others for version in examples(other))
    if word.isalpha() and not is_shared and len({spelling.lower() for spelling in stems}) == 1:
        if len(stems) == 1:
            return f'{VERSION_GLOBAL}:match("^{word}")'
        return f'{VERSION_GLOBAL}:lower():match("^{word.lower()}")'
    taken = {name for other in others for name in other.globals}.union(runtime.optional_globals)
    return next((name for name in runtime.globals if name not in taken), "")


def _by_elimination(runtime: Runtime, others: list[Runtime], known: dict[str, Runtime]) -> str:
    tests: list[str] = []
    for other in others:
        lacked = [name for name in runtime.removed_globals if name not in other.removed_globals]
        kept = [name for name in other.removed_globals if name not in runtime.removed_globals]
        if runtime.versions == (DEFAULT_VERSION,) and DEFAULT_VERSION not in examples(other):
            tests.append(f"{VERSION_GLOBAL} == {quoted(DEFAULT_VERSION)}")
        elif other_test := _unique_test(other, known, True):
            tests.append(f"not {other_test}" if other_test.isidentifier() else f"not ({other_test})")
        elif lacked or kept:
            tests.append(f"not {lacked[0]}" if lacked else kept[0])
        else:
            return ""
    return " and ".join(dict.fromkeys(tests))
