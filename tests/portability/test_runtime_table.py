"""`_RUNTIME` and `_LUAU`: their fields on each runtime, and what is said of a wrong use."""

import pytest

from portability.marked import COMET, DEFINITIONS, NOVA, check, reported


def test_the_specified_fields_need_no_set_up(project):
    check(
        project,
        """
        local name: string = _RUNTIME.name
        local shown: string, home: string? = _RUNTIME.version.display, _RUNTIME.url
        print("on " .. _RUNTIME.name:upper(), #_RUNTIME.name, name, shown, home)
        local _wrong: number = _RUNTIME.version.display -- type-mismatch: found `string`
        local _name: number = _RUNTIME.name -- type-mismatch: found `string`
        local function describe(runtime: { read name: string, read version: { read display: string } }) end
        describe(_RUNTIME)
        local counts: { [string]: number } = { [_RUNTIME.name] = 1 }
        counts[_RUNTIME.name] += 1
        local info = { runtime = _RUNTIME.name, isSeal = _RUNTIME.name == "seal" }
        local _typed: { runtime: string, isSeal: boolean } = info
        for key, value in _RUNTIME.extra or {} do print(key, value) end
        """,
    )


def test_optional_fields_need_a_test(project):
    check(
        project,
        """
        print(_RUNTIME.version.semantic.major) -- unportable-access: `_RUNTIME.version.semantic` could be nil + seal
        print(_LUAU.version.minor) -- unportable-access: `_LUAU` could be nil
        print(_RUNTIME.url:upper()) -- unportable-access: `_RUNTIME.url` could be nil
        print(_RUNTIME.extra.anything) -- unportable-access: `_RUNTIME.extra` could be nil
        if _RUNTIME.version.git then print(_RUNTIME.version.git.commit:sub(1, 7)) end
        if _LUAU and _LUAU.version.minor >= 700 then print(_LUAU.version.display) end
        if _RUNTIME.url ~= nil then print(_RUNTIME.url:upper()) end
        if _RUNTIME.extra then print(_RUNTIME.extra.anything, _RUNTIME.extra.jit) end
        if _RUNTIME.extra and type(_RUNTIME.extra.size) == "number" then print(_RUNTIME.extra.size + 1) end
        local semantic = _RUNTIME.version.semantic
        if semantic then print(semantic.major + 1, semantic.prerelease) end
        local _major: number = semantic and semantic.major or 0
        local _home: string = _RUNTIME.url or "none"
        """,
    )


@pytest.mark.parametrize("mode", ["strict", "nonstrict"])
def test_an_unguarded_field_gets_one_message_that_names_its_runtime(project, mode):
    check(
        project,
        f"""--!{mode}
print(_RUNTIME.extra.gpu.vendor:upper()) -- unportable-access: exists only on comet + also run on nova
print(_RUNTIME.extra["threads"] + 1) -- unportable-access: only on nova + `if _RUNTIME.name == "nova" then`
if _RUNTIME.name == "nova" then print(_RUNTIME.extra.gpu.vendor) end -- unportable-access: comet + runs on nova
if _RUNTIME.name == "comet" then print(_RUNTIME.version.semantic.major) end -- unportable-access: is nil on comet
if _RUNTIME.name == "eryx" then print(_RUNTIME.extra.jit) end -- unportable-access: only on seal + runs on eryx
""",
        files=DEFINITIONS,
    )


def test_a_field_that_no_runtime_has_is_an_ordinary_slip(project):
    check(project, "print(_RUNTIME.extra.jti) -- unknown-field: `jit`", "seal")


def test_testing_a_field_is_a_guard(project):
    check(
        project,
        "if _RUNTIME.extra.gpu then print(_RUNTIME.extra.gpu.vendor) else nova.sleep(1) end",
        "comet nova",
        DEFINITIONS,
    )


def test_everything_is_frozen(project):
    check(
        project,
        """
        _RUNTIME.name = "mine" -- read-only: frozen
        _RUNTIME.version.display ..= "1" -- read-only
        _RUNTIME.mine = 1 -- read-only
        local version = _RUNTIME.version
        version.display = "1" -- read-only
        if _LUAU then _LUAU.version.major = 1 end -- read-only
        if _RUNTIME.extra then _RUNTIME.extra.mine = 1 end -- read-only
        if _RUNTIME.name == "comet" then _RUNTIME.extra.gpu.vendor = "me" end -- read-only
        """,
        files={"comet.d.luau": COMET},
    )


def test_a_reserved_key_points_to_extra(project):
    check(
        project,
        """
        print(_RUNTIME.capabilities.fast) -- reserved-key: `_RUNTIME.extra`
        print(_RUNTIME.jit) -- reserved-key: `_RUNTIME.extra.jit`
        print(_RUNTIME.version.dispaly) -- reserved-key: `display`
        if _RUNTIME.name == "seal" then print(_RUNTIME["os"]) end -- reserved-key: extra
        if _LUAU then print(_LUAU.flags) end -- reserved-key
        """,
    )


def test_a_name_that_is_a_slip_is_read_as_it_was_meant(project):
    check(
        project,
        """
        if _RUNTIME.name == "Seal" then print(_SEAL_VERSION) end -- runtime-name: lowercase + `"seal"`
        if "sael" ~= _RUNTIME.name then return end -- runtime-name: `"seal"`
        print(_RUNTIME.extra.jit)
        """,
    )
    assert [each.fixes[0].edits[0].text for each in reported(project, "main.luau")] == ['"seal"', '"seal"']


def test_any_other_name_may_be_a_runtime(project):
    check(
        project,
        """
        local name = _RUNTIME.name
        if name == "My-Engine" then end -- runtime-name: `"my-engine"`
        if name:upper() == "SEAL" or name:lower() == "seal" then print(_SEAL_VERSION) end
        if name == "my-engine" then
            print(_RUNTIME.version.display)
            print(_RUNTIME.extra.jit) -- unportable-access: runs on my-engine
        end
        """,
    )


def test_listed_targets_close_the_union(project):
    check(
        project,
        """
        local _name: "seal" | "eryx" = _RUNTIME.name
        local _home: string, _commit: string = _RUNTIME.url, _RUNTIME.version.git.commit
        if _RUNTIME.name ~= "eryx" then print(_RUNTIME.extra.jit, _LUAU.version.major) end
        local function _pick(): number
            local size
            if _RUNTIME.name == "seal" then size = 1 elseif _RUNTIME.name == "eryx" then size = 2 end
            if _RUNTIME.name == "seal" then return size elseif _RUNTIME.name == "eryx" then return size end
        end
        """,
        "seal eryx",
    )


def test_a_target_that_does_not_set_it_makes_it_nil(project):
    check(
        project,
        """
        if _RUNTIME.name == "seal" then print(_SEAL_VERSION) end -- unportable-access: `_RUNTIME` is nil on lune
        print(_RUNTIME)
        if _RUNTIME then print(_RUNTIME.extra.jit) else print(require("@lune/fs")) end
        if _RUNTIME ~= nil and _RUNTIME.name == "seal" then print(_SEAL_VERSION) end
        if type(_RUNTIME) == "table" then print(_RUNTIME.name) end
        local kind = type(_RUNTIME)
        if kind == "table" then print(_SEAL_VERSION) end
        if _LUAU then print(_RUNTIME.name) end
        local name = _RUNTIME and _RUNTIME.name or "lune"
        if name == "lune" then print(require("@lune/fs")) else print(_SEAL_VERSION) end
        """,
        "lune seal",
    )


@pytest.mark.parametrize("files", [{"luau-ls.toml": 'runtimes = ["zune"]'}, {"zune.toml": ""}])
def test_a_lone_target_may_lack_it_too(project, files):
    check(project, "print(_RUNTIME.version.display) -- unportable-access: nil on zune", files=files)


def test_code_may_allow_for_its_absence_with_no_targets(project):
    check(
        project,
        """
        if _RUNTIME then print(_RUNTIME.name) elseif _VERSION:match("^Lune") then warn("on lune") end
        if _RUNTIME and _RUNTIME.name == "lune" then warn("on a later lune") end
        if _RUNTIME.name ~= "zune" then return end
        print(zune, _RUNTIME.version.display)
        """,
    )


def test_a_projects_own_branch_replaces_the_bundled_one(project):
    definitions = NOVA.replace('"nova"', '"seal"')
    check(
        project,
        """
        assert(_RUNTIME.name == "seal")
        print(_RUNTIME.extra.threads + 1, _SEAL_VERSION)
        print(_RUNTIME.extra.jit) -- unknown-field
        """,
        files={".seal/typedefs/globals.d.luau": definitions},
    )


def test_one_file_may_describe_several_runtimes(project):
    twins = """
        type Base = { read version: { read display: string, read semantic: nil, read git: nil }, read url: nil }
        declare _RUNTIME: (Base & { read name: "castor", read extra: { read left: number } })
            | (Base & { read name: "pollux", read extra: { read right: number } })
        declare twins: number
    """
    check(
        project,
        """
        if _RUNTIME.name == "castor" then print(_RUNTIME.extra.left + twins) else print(_RUNTIME.extra.right) end
        print(_RUNTIME.extra.left) -- unportable-access: only on castor
        """,
        "castor pollux",
        {"twins.d.luau": twins},
    )


def test_a_local_or_a_cast_is_ordinary(project):
    check(
        project,
        """
        print((_RUNTIME :: any).whatever)
        local loose: any = _RUNTIME
        print(loose.whatever)
        local _RUNTIME = { name = "Mine", speed = 1 }
        _RUNTIME.speed = 2
        if _RUNTIME.name == "Mine" then print(_RUNTIME.speed) end
        """,
    )


def test_luau_needs_no_test_where_every_target_sets_it(project):
    check(project, "print(_LUAU.version.minor + 1)\nif not _LUAU then print(1) end", files={".seal/config.luau": ""})


def test_a_check_that_the_runtime_conforms_is_no_guard(project):
    text = """
        if type(_RUNTIME.version) ~= "table" or typeof(_RUNTIME.name) ~= "string" then error("broken") end
        if _RUNTIME and type(_RUNTIME) ~= "table" then error("broken") end
    """
    check(project, text)


def test_a_runtimes_own_field_may_be_optional(project):
    check(
        project,
        """
        print(_RUNTIME.extra.gpu.vendor) -- unportable-access: exists only on comet
        assert(_RUNTIME.name == "comet")
        print(_RUNTIME.extra.gpu.vendor) -- unportable-access: `_RUNTIME.extra` could be nil on comet
        """,
        files={"comet.d.luau": COMET.replace("string } },", "string } }?,")},
    )
