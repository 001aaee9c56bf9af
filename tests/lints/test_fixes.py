import pytest

from lints.linting import fixed

BRANCH = "local function f(x)\n\tif x then\n\t\treturn 1\n\tend -- done\n"


@pytest.mark.parametrize(
    ("code", "text", "results"),
    [
        ("LocalUnused", "local x = 1; f(function() x = 2 end)", ["local _x = 1; f(function() _x = 2 end)"]),
        ("LocalUnused", "local _x = 1; local x = 2; print(_x)", []),
        ("FunctionUnused", "function f() end", ["function _f() end"]),
        ("ImportUnused", "local m = require('./m');\r\nf()", ["local _m = require('./m');\r\nf()", "f()"]),
        ("ImportUnused", "local m = require('./m') -- why", ["local _m = require('./m') -- why", "-- why"]),
        ("ImportUnused", "f()\nlocal m = require('./m');\n(f)()", ["f()\nlocal _m = require('./m');\n(f)()"]),
        ("GlobalUsedAsLocal", "f(function() x = 1; f(x) end)", ["f(function() local x = 1; f(x) end)"]),
        ("GlobalUsedAsLocal", "f(function() x = (x or 0) + 1 end)", []),
        ("GlobalUsedAsLocal", "f(function() if f then x = 1 end; f(x) end)", []),
        ("SameLineStatement", "f() g() h()", ["f(); g(); h()"]),
        ("UnreachableCode", "error()\n\tf()\n\tg()\n-- end", ["error()\n-- end"]),
        ("UnreachableCode", "local x: T\nerror()\ntype T = number", []),
        ("UnknownType", "f(type(f) == 'Strnig')", ["f(type(f) == 'string')"]),
        ("ForRange", "for i = #t, 1 do end", ["for i = #t, 1, -1 do end"]),
        ("ForRange", "for i = #t, 0 do end", ["for i = #t, 1, -1 do end"]),
        ("ForRange", "for i = 0, #t do end", ["for i = 1, #t do end"]),
        ("UnbalancedAssignment", "a, b, c = 1", ["a, b, c = 1, nil, nil"]),
        ("ImplicitReturn", BRANCH + "end", [BRANCH + "\treturn nil\nend"]),
        ("UninitializedLocal", "local x: number?; f(x)", ["local x: number? = nil; f(x)"]),
        ("DeprecatedApi", "f(table.getn(t.list))", ["f(#t.list)"]),
        ("DeprecatedApi", "f(table.getn(t) ^ 2)", []),
        ("DeprecatedApi", "f(table.getn(t or u))", []),
        ("DeprecatedApi", "table.getn(t)", []),
        ("TableOperations", "table.insert(t, #t + 1, 'é')", ["table.insert(t, 'é')"]),
        ("TableOperations", "table.insert(t, math.modf(1))", ["table.insert(t, (math.modf(1)))"]),
        ("MisleadingAndOr", "f(a and nil or b)", ["f(if a then nil else b)"]),
        ("MisleadingAndOr", "f(a and --[[ and ]] nil or b)", []),
        ("ComparisonPrecedence", "f(not a == b)", ["f(a ~= b)", "f((not a) == b)"]),
        ("ComparisonPrecedence", "f(not not a == b)", ["f((not not a) == b)"]),
        ("CommentDirective", "--!stirct", ["--!strict"]),
        ("CommentDirective", "--!nolint localunused", ["--!nolint LocalUnused"]),
        ("RedundantNativeAttribute", "--!native\n@native function f() end", ["--!native\nfunction f() end"]),
    ],
)
def test_fix(code, text, results):
    assert fixed(code, text) == results


def test_unknown_global_is_changed_to_a_local_in_scope():
    assert fixed("UnknownGlobal", "local total; print(totl)", mode="nocheck") == ["local total; print(total)"]
    assert fixed("UnknownGlobal", "prnt(1)", mode="nocheck") == ["print(1)"]


def test_deprecated_global_function_is_changed_to_its_successor():
    definitions = '@[deprecated { use = "os.clock" }] declare function tick(): number'
    assert fixed("DeprecatedApi", "print(tick())", definitions=definitions) == ["print(os.clock())"]
