from lints.linting import expect, found


def test_same_line_statement():
    text = """
        print(1) print(2) print(3) -- warn
        print(1); print(2)
        local x do x = 1 end
        if x then print(1) end
        local function f()
        end print(f) -- warn
        f() g(function() f() f() end) -- warn
    """
    expect("SameLineStatement", text)


def test_multi_line_statement():
    text = """
        print(1,
        2, -- warn
        3)
        print(1,
            2)
        print({
        1,
        }, function()
        local x = 1 +
        2 -- warn
        end, 3)
        if print and
        warn then -- warn
        elseif error then
        end
        repeat
        until
        true
    """
    expect("MultiLineStatement", text)


def test_unreachable_code():
    text = """
        local function both(x)
            if x then return 1 elseif x.y then error("no") else do return end end
            print(x) -- warn
            print(x)
        end
        local function one(x)
            if x then return 1 end
            for _ in x do
                if x then break else continue end
                print(x) -- warn
            end
            assert(false)
            return
        end
        local function hidden(error)
            error()
            print(1)
        end
        error("stop")
        print(1) -- warn
    """
    expect("UnreachableCode", text)


def test_implicit_return():
    text = """
        local function falls(x)
            if x then
                return 1
            end -- warn
        end
        local function empty(x)
            if x then
            else -- warn
                return 1
            end
        end
        local function leaves(x)
            while true do
                if x then return 1 else break end
            end -- warn
        end
        local function ends(x)
            if x then return 1 end
            print(x) -- warn
        end
        local function endless(x)
            repeat
                for _ in x do break end
                if x then return 1 end
            until false
        end
        local function raises(x)
            if x then return 1 end
            error("no")
        end
        local function bare(x)
            if x then return end
            print(function() return 1 end)
        end
        if ... then return 1 end
    """
    expect("ImplicitReturn", text)
    assert found("ImplicitReturn", text, mode="strict") == []


def test_for_range():
    text = """
        local t = {}
        for i = #t, 1 do end -- warn
        for i = #t, 0 do end -- warn
        for i = 0x10, 1 do end -- warn
        for i = 0, #t do end -- warn
        for i = 1, 2.5 do end -- warn
        for i = 0.5, 2.5 do end
        for i = 1, 1e999 do end
        for i = 0, #t - 1 do end
        for i = 8, 1, 1 do end
    """
    expect("ForRange", text)


def test_unbalanced_assignment():
    text = """
        local a, b, c = 1 -- warn
        a = 1, 2 -- warn
        a, b = (print()) -- warn
        a, b = print()
        a, b = ...
        a, b, c = 1, nil
        local d, e
    """
    expect("UnbalancedAssignment", text)


def test_redundant_native_attribute():
    text = """
        @native -- warn
        local function outer()
            return @native function() end -- warn
        end
    """
    expect("RedundantNativeAttribute", "--!native\n" + text)
    assert found("RedundantNativeAttribute", text) == []


def test_comment_directive():
    text = """
        --!strict
        --!nolint LocalUnused
        --!optimize 2
        --!native
        --! a remark
        --!nonstrict
        --!nolint LocalUnsued
        --!nolint ForRange LocalShadow
        --!optimize 3
        --!native now
        --!stirct
        print(1)
        --!nolint
    """
    assert [diagnostic.message for diagnostic in found("CommentDirective", text)] == [
        "the mode is already set by `--!strict`",
        "unknown lint `LocalUnsued`",
        "unknown lint `ForRange LocalShadow`",
        "`--!optimize` needs a level of 0, 1 or 2",
        "`--!native` has more text after it",
        "unknown directive `stirct`",
        "a directive has no effect after the first line of code",
    ]
