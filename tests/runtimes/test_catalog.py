import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from luau_ls.runtimes.catalog import bundled_runtimes, known_runtimes, runtimes_of
from luau_ls.runtimes.scan_names import declared_names
from luau_ls.runtimes.sets import ALL, bit, is_open, names_of, set_of, spell


def test_the_bundled_runtimes():
    assert {runtime.name: runtime.sets_runtime for runtime in bundled_runtimes()} == {
        "eryx": True,
        "luau": False,
        "lune": False,
        "lute": False,
        "roblox": False,
        "seal": True,
        "zune": False,
    }


@pytest.mark.parametrize(
    ("module", "owners"),
    [
        ("@lune/fs", ["lune"]),
        ("@lune/filesystem", []),
        ("@std/fs", ["lute", "seal"]),
        ("@std/tableext", ["lute"]),
        ("@game/ReplicatedStorage/Anything", ["roblox"]),
    ],
)
def test_who_has_a_module(module, owners):
    assert [runtime.name for runtime in bundled_runtimes() if runtime.has_module(module)] == owners


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ('declare _RUNTIME: { read name: negate<"a"> } | { read name: "a" }', ["a"]),
        ("declare _RUNTIME: { read name: 'a' | \"b\" }", ["a", "b"]),
        ('declare _RUNTIME: { read extra: { read name: "inner" }, read name: "a" }', ["a"]),
        ('type A = { read name: Name }\ntype Name = "a"\ndeclare _RUNTIME: (A)?', ["a"]),
        ('type Branch<N> = { read name: N }\ndeclare _RUNTIME: Branch<"a"> | Branch<"b">', ["a", "b"]),
        ('declare _RUNTIME: { read name: string }\ndeclare other: { name: "b" }', []),
        ('-- declare _RUNTIME: { read name: "a" }\n--[[ declare _RUNTIME: { read name: "b" } ]]', []),
        ("type A = A\ndeclare _RUNTIME: A", []),
    ],
)
def test_the_names_that_a_file_declares(text, names):
    assert declared_names(text.encode()) == names


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.sampled_from(["declare _RUNTIME :", "type A =", "A", "name :", '"a"', *"{}<>()|\"'"]), max_size=12))
def test_half_typed_files_never_invent_a_name(tokens):
    text = " ".join(tokens)
    assert all(name in text for name in declared_names(text.encode()))


def test_a_users_file_adds_to_a_bundled_runtime():
    text = b"\xef\xbb\xbf-- luau-ls: runtime lune\r\n--#modules @lune/new\r\ndeclare function shout(): ()\r\n"
    lune = known_runtimes(list(runtimes_of("/more.d.luau", text)))["lune"]
    assert lune.has_module("@lune/new")
    assert lune.has_module("@lune/fs")
    assert {"shout", "warn"} <= set(lune.globals)


def test_sets_hold_runtimes_that_nobody_named():
    others = ALL & ~set_of(["seal", "lune"])
    assert is_open(others)
    assert others & bit("named-only-now")
    assert names_of(~others) == ["lune", "seal"]
    assert (spell(others), spell(~others)) == ("~lune,seal", "lune,seal")
