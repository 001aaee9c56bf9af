"""What the editor features are told about runtimes."""

from luau_ls.portability import availability
from luau_ls.runtimes.sets import ALL, bit, set_of, spell
from luau_ls.syntax.visitor import path_at
from luau_ls.types.display import show
from portability.marked import DEFINITIONS


def checked(project, runtimes="", text="", files=None):
    project.write({"luau-ls.toml": f"runtimes = {runtimes.split()}", "main.luau": text, **(files or {})})
    return project.module("main.luau").check


def told(found):
    return found.note, found.lacking


def test_the_runtimes_at_each_point(project):
    text = """--[[A]] if zune then --[[B]] return end --[[C]]
        local function f() --[[D]] assert(--[[E]] _RUNTIME) --[[F]] print(_DIR and f(--[[G]])) end --[[H]]"""
    check = checked(project, "lune seal eryx zune", text)
    offsets = [text.index(f"[[{mark}") for mark in "ABCDEFGH"]
    found = [spell(availability.runtimes_at(check, path_at(check.document.top, at), at)) for at in offsets]
    rest = "eryx,lune,seal"
    assert found == [rest + ",zune", "zune", rest, rest, rest, "eryx,seal", "eryx", rest]


def test_a_later_condition_has_only_the_runtimes_that_are_left(project):
    text = "if zune then elseif f(--[[A]]) then end print(if warn then 1 elseif f(--[[B]]) then 2 else 3)"
    check = checked(project, "lune zune", text)
    offsets = [text.index(mark) for mark in ("[[A", "[[B")]
    found = [spell(availability.runtimes_at(check, path_at(check.document.top, at), at)) for at in offsets]
    assert found == ["lune", "zune"]


def test_where_a_global_or_a_module_is_available(project):
    check, both = checked(project, "lune lute"), set_of(["lune", "lute"])
    assert told(availability.of_global(check, "print", both)) == ("", "")
    assert told(availability.of_global(check, "warn", both)) == ("Available on lune, roblox and seal.", "not on lute")
    assert availability.of_global(check, "warn", bit("lune")).lacking == ""
    assert told(availability.of_global(check, "getfenv", both)) == ("Not available on lute.", "not on lute")
    assert told(availability.of_module(check, "@lune/fs", bit("lute"))) == ("Available on lune.", "only on lune")
    assert {"@lune/fs", "@lute/fs"} <= set(availability.module_names(check, both))
    assert "@eryx/fs" not in availability.module_names(check, both)


def test_a_guard_brings_a_runtimes_globals(project):
    check = checked(project)
    assert "ecall" not in availability.global_names(check, ALL)
    assert {"ecall", "print", "_RUNTIME"} <= set(availability.global_names(check, bit("seal")))
    assert show(availability.global_type(check, "_FILE", bit("eryx"))) == "string"
    (origin,) = availability.global_origins(check, "_FILE", bit("zune"))
    assert origin.unit.source.path.endswith("zune.d.luau")


def test_the_fields_of_the_runtime_table(project):
    check = checked(project, text="print(_RUNTIME, _RUNTIME.extra, _RUNTIME.name, _RUNTIME.url)", files=DEFINITIONS)
    top = check.document.top
    whole, extra, name, url = [check.facts(top).types[node] for node in top.block.statements[0].value.arguments]
    assert told(availability.of_field(check, extra, "gpu", ALL)) == ("Available on comet.", "only on comet")
    assert availability.of_field(check, extra, "gpu", bit("comet")).lacking == ""
    assert told(availability.of_field(check, whole, "url", ALL)) == ("", "")
    assert availability.field_origins(check, whole, "name")[0].unit.source.path.endswith("specification.d.luau")
    assert show(availability.for_display(check, whole), room=1000).count("name:") == 1
    assert [show(availability.for_display(check, value)) for value in (name, url)] == ["string", "string?"]
    assert availability.is_runtime_name(name) and not availability.is_runtime_name(url)
    assert availability.runtime_names(check)[:3] == ["comet", "nova", "eryx"]
