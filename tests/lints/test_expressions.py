import pytest

from lints.linting import expect, found


def test_unknown_type():
    text = """
        local x = ...
        print(type(x) == "String") -- warn
        print("Widget" ~= type(x)) -- warn
        print(typeof(x) == "Gadget") -- warn
        print(typeof(x) == "type") -- warn
        print(typeof(x) == "Widget", type(x) == "vector", x:type() == "mine")
        type function same(t)
            assert(typeof(t) == "type")
            return t
        end
    """
    expect("UnknownType", text, definitions="declare extern type Widget with end")


def test_table_literal():
    text = """
        print({ a = 1, ["a"] = 2 }) -- warn
        print({ [2] = 1, "a", "b" }) -- warn
        print({ [10] = 1, [0xA] = 2 }) -- warn
        print({ "a", [2] = 1, ["2"] = 2, [print] = 1 })
        type Twice = { x: number, x: string } -- warn
        type Split = { read x: number, write x: string }
        type Covered = { x: number, read x: string } -- warn
        type Inner = typeof({} :: { x: number, x: string }) -- warn
        type Narrow = {
            read x: number, -- warn
            x: string,
        }
    """
    expect("TableLiteral", text)


def test_table_operations_on_dictionaries():
    text = """
        local record, map: { [string]: number } = { x = 1 }, {}
        local list, mixed = { 1 }, { 1, n = 1 }
        print(#record) -- warn
        print(#map) -- warn
        for _ in ipairs(map) do end -- warn
        print(#list, #mixed, #{}, #"text", #setmetatable({ x = 1 }, {}))
        local function whole(text) return text:sub(1, #text) end
    """
    expect("TableOperations", text)


def test_table_operations_arguments():
    text = """
        local t, u = {}, {}
        table.insert(t, 0, 1) -- warn
        table.insert(t, #t, 1) -- warn
        table.insert(t, #t + 1, 1) -- warn
        table.insert(t, string.gsub("a", "b", "c")) -- warn
        table.remove(t, 0) -- warn
        table.remove(t, #t - 1) -- warn
        table.move(t, 0, 1, 1) -- warn
        table.move(t, 1, 1, 0) -- warn
        table.create(3, {}) -- warn
        table.insert(t, (#t), 1)
        table.insert(t, #u + 1, 1)
        table.insert(t, math.abs(1))
        table.remove(t, #t)
    """
    expect("TableOperations", text)


def test_duplicate_condition():
    text = """
        local a, b = ...
        if a.x == 1 then elseif b then elseif a.x == 0x1 then end -- warn
        print(a and b and (a)) -- warn
        print(a:f({ 1 }) or a:f({ 1 })) -- warn
        print(if a then 1 else if a then 2 else 3) -- warn
        print(`{a}!` or `{a}!`) -- warn
        print(a and a or b, b or a and a or 1)
        print(a:f() or a.f(), -a or #a, `{a}!` or `{a}?`, a.x or b.x)
    """
    expect("DuplicateCondition", text)


def test_misleading_and_or():
    text = """
        local a = ...
        print(a and nil or 1) -- warn
        print(a and a.b and false or true) -- warn
        print(a and true or false, (a and nil) or 1)
    """
    expect("MisleadingAndOr", text)


def test_comparison_precedence():
    text = """
        local a, b, c = ...
        print(not a == b) -- warn
        print(not a < b) -- warn
        print(a < b < c) -- warn
        print(a < b == c) -- warn
        print(not a == not b, (not a) == b, (a < b) == c, -a == b)
    """
    expect("ComparisonPrecedence", text)


def test_integer_parsing():
    text = f"""
        print(9_007_199_254_740_993) -- warn
        print(0x20000000000001) -- warn
        print(0x10000000000000000) -- warn
        print(0b1{"0" * 64}) -- warn
        print({"9" * 5000}) -- warn
        print(9007199254740992, 9007199254740994, 0x8000000000000000, 9007199254740993.0, 1e100)
    """
    expect("IntegerParsing", text)


def test_deprecated_api():
    text = """
        @deprecated
        local function old(n)
            return if n > 0 then old(n - 1) else 0
        end
        local t = {}
        @deprecated
        function t:method() end
        old(1) -- warn
        t:method() -- warn
        print(table.getn({})) -- warn
        table.foreach({}, print) -- warn
        getfenv(1) -- warn
        setfenv(math.abs(1), {}) -- warn
        getfenv(print)
    """
    expect("DeprecatedApi", text)


def test_deprecated_api_passes_on_the_advice():
    text = '@[deprecated { use = "new", reason = "too\\nslow" }] local function old() end; old()'
    (diagnostic,) = found("DeprecatedApi", text)
    assert (diagnostic.message, diagnostic.help) == ("`old` is deprecated: too\\nslow", "use `new`")


@pytest.mark.parametrize(
    ("call", "good", "bad"),
    [
        ("string.format({})", ["%d %-5.2f %% %*", "", "100%%"], ["%", "%5", "%y", "%100d", "%.100f", "%5%"]),
        ("({}):format()", ["%q"], ["%z"]),
        ("string.pack({})", ["<i4 z s2 c10 Xi8 !16"], ["y", "c", "X", "Xz", "i0", "i17", "c99999999999", "b2"]),
        ("string.packsize({})", ["i4"], ["z", "s"]),
        ("os.date({})", ["!%Y-%m-%d %%", "*t"], ["%", "%Q", "\\0"]),
        ("string.gsub(s, '(a)', {})", ["%0%1%%"], ["%", "%2", "%a"]),
        ("string.find(s, {}, 1, false)", ["a"], ["("]),
        ("string.find(s, {}, 1, true)", ["("], []),
        ("s:match({})", ["(a)%1", "%b()", "%f[%w]%W", "[]]", "[^]]", "[%]a-z-]", "()", "%."], ["%", "%q", "%,"]),
        ("s:gmatch({})", [], ["(", ")", "[a", "[]", "[^]", "[%", "%0", "%1", "(%1)", "%b(", "%fa"]),
        ("s:find({})", [], ["[%1]", "[%a-z]", "[a-%d]", "[%q]"]),
        ("(...):match({})", ["("], []),
    ],
)
def test_format_string(call, good, bad):
    lines = ["print(" + call.format(f'"{text}"') + ")" for text in good + bad]
    marked = lines[: len(good)] + [line + " -- warn" for line in lines[len(good) :]]
    expect("FormatString", "\n".join(["local s: string = ...", *marked]))
