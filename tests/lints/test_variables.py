from lints.linting import expect, found


def test_unknown_global():
    text = """
        local total = 1
        print(totl) -- warn
        print(nowhere) -- warn
        counter += 1 -- warn
        print(later, fromConfig, total)
        local function set() later = 1 end
        type function same(t) return types.unionof(t, t) end
    """
    expect("UnknownGlobal", text, mode="nocheck", globals=("fromConfig",))


def test_unknown_global_is_left_to_the_checker_in_checked_modes():
    assert found("UnknownGlobal", "print(nowhere)", mode="nonstrict") == []
    assert found("UnknownGlobal", "print(nowhere)", mode="strict") == []


def test_deprecated_global():
    definitions = """
        --- The old name.
        --- @deprecated use `world`
        declare World: any
        --- Not @deprecated at all.
        declare world: any
    """
    text = """
        print(World) -- warn
        print(world)
        local function f(World) return World end
    """
    expect("DeprecatedGlobal", text, definitions=definitions)
    assert found("DeprecatedGlobal", text, definitions=definitions)[0].help == "use `world`"


def test_global_used_as_local():
    text = """
        local function one()
            only = 1 -- warn
            return function() return only end
        end
        local function two()
            scratch = 1 -- warn
            return scratch
        end
        local function three()
            scratch = 2
            if scratch then kept = 1 end
            return kept
        end
        local function four()
            kept, shared, _ = 1, 2, 3
            function helper() end -- warn
            return helper
        end
        shared = 1
    """
    expect("GlobalUsedAsLocal", text)


def test_local_shadow():
    text = """
        local name = 1
        do
            local name = 2 -- warn
            print(name)
        end
        do local name = 3 end
        local function outer(size)
            local name = 4
            local size = size -- warn
            local table = {}
            return name, size, table
        end
        flag = true
        local function other(flag) -- warn
            for i = 1, 2 do
                for i = i, 2 do print(i, flag) end
            end
        end
    """
    expect("LocalShadow", text)


def test_local_shadow_covers_duplicates_when_their_lints_are_off():
    text = """
        local function f() end
        local function f() end -- warn
        local a, a = 1, 2 -- warn
        print(f, a)
    """
    assert found("LocalShadow", text) == []
    expect("LocalShadow", "--!nolint DuplicateFunction\n--!nolint DuplicateLocal\n" + text)


def test_local_unused():
    text = """
        local unread = 1 -- warn
        local written = 1 -- warn
        local _hidden, counted, typed, captured = 1, 2, 3, 4
        counted += 1
        type Typed = typeof(typed)
        return function(parameter)
            written = captured
            for key, value in {} do end
            local inner = 1 -- warn
        end
    """
    expect("LocalUnused", text)


def test_function_unused():
    text = """
        local function idle() end -- warn
        function global() end -- warn
        local function _hidden() end
        local function recursive() recursive() end
        function called() end
        function typed() end
        type Typed = typeof(typed)
        return function() called() end
    """
    expect("FunctionUnused", text)


def test_import_unused():
    text = """
        local idle = require("./idle") -- warn
        local shapes = require("./shapes")
        local used = require("./used")
        local field = require("./used").field
        return function(shape: shapes.Shape) return used end
    """
    expect("ImportUnused", text)


def test_builtin_global_write():
    text = """
        math = {} -- warn
        function assert() end -- warn
        hosted = 1 -- warn
        string.extra = 1
        mine = 1
        local print
        print = 1
    """
    expect("BuiltinGlobalWrite", text, definitions="declare hosted: number")


def test_placeholder_read():
    text = """
        print(_) -- warn
        local _ = 1
        _ = 2
        _ += 1 -- warn
        return function() return _ end -- warn
    """
    expect("PlaceholderRead", text)


def test_uninitialized_local():
    text = """
        local never: number?
        local first, second = 1
        local a, b = f()
        local later, forward
        local function use()
            print(never) -- warn
            later = 1
        end
        function forward() end
        print(never, first, a, b, later, forward)
        print(second) -- warn
    """
    expect("UninitializedLocal", text)


def test_duplicate_local():
    text = """
        local a, b, a -- warn
        local _, _
        local function f(x, y, x) end -- warn
        function a:method(self) end -- warn
        function a.plain(self) end
    """
    expect("DuplicateLocal", text)


def test_duplicate_function():
    text = """
        local t = {}
        function t.a() end
        function t:a() end -- warn
        function t.b.a() end
        local function f() end
        local function f() end -- warn
        if t then function g() end else function g() end end
    """
    expect("DuplicateFunction", text)
