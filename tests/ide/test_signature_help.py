import pytest

from ide.reading import ask, signatures
from luau_ls.ide.signature_help import signature_help

PRELUDE = """
local function move(x: number, y: number): boolean return true end
local function log(level: string, ...: number) end
local function each(visit: (number) -> (), limit: number) end
local on: (("open", size: number) -> ()) & (("close", why: string, code: number) -> ())
local Stack = {}
function Stack:push(item: number) end
local callable = setmetatable({}, { __call = function(self: any, text: string) end })
"""
X, Y = "move([x: number], y: number): boolean", "move(x: number, [y: number]): boolean"
OPEN, CLOSE = 'on("open", [size: number])', 'on("close", [why: string], code: number)'


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("move(‸)", [X]),
        ("move(1‸, 2)", [X]),
        ("move(1 ‸, 2)", [X]),
        ("move(1,‸ 2)", [Y]),
        ("move(1, 2‸)", [Y]),
        ("move(1, ‸\nlocal other = 1", [Y]),
        ("move(1,\n\t-- a, b, c\n\t‸", [Y]),
        ("move(#{ 1, 2, ‸ })", [X]),
        ("move(#'a, b‸')", [X]),
        ("move(math.max(1, 2)‸", [X]),
        ("log('a', move(1, ‸))", [Y]),
        ("move(1, 2, ‸)", ["move(x: number, y: number): boolean"]),
        ("log('a', 1, 2, ‸)", ["log(level: string, [...: number])"]),
        ("Stack:push(‸)", ["Stack:push([item: number])"]),
        ("callable(‸)", ["callable([text: string])"]),
        ("each(function() end, ‸)", ["each(visit: (number) -> (), [limit: number])"]),
        ("on('open', ‸)", [">" + OPEN, CLOSE]),
        ("on('close', ‸)", [OPEN, ">" + CLOSE]),
        ("move‸(1, 2)", []),
        ("move(1, 2)‸", []),
        ("each(function() ‸ end)", []),
        ("unknown(‸)", []),
    ],
)
def test_the_active_signature_and_parameter(project, text, shown):
    assert signatures(project, PRELUDE + text) == shown


def test_a_parameter_has_its_own_documentation(project):
    text = "--- Naps.\n--- @param seconds number -- How long.\nlocal function nap(seconds: number) end\nnap(‸)"
    (signature,) = ask(project, signature_help, text).signatures
    assert signature.documentation.startswith("Naps.")
    assert signature.parameters[0].documentation == "How long."


def test_the_words_on_a_parameter_are_given_once(project):
    text = """--- Naps.
--- @param seconds number -- How long,
---   at the least.
--- @param ... any -- The dreams.
--- @param gone -- No longer taken.
--- @return boolean -- Whether it slept.
local function nap(seconds: number, ...: any) end
nap(‸)"""
    (signature,) = ask(project, signature_help, text).signatures
    assert [each.documentation for each in signature.parameters] == ["How long, at the least.", "The dreams."]
    assert signature.documentation == (
        "Naps.\n\n**Parameters**\n\n- `gone`: No longer taken.\n\n**Returns**\n\n- `boolean`: Whether it slept."
    )


TYPES = """
local lib = require("./lib")
type function Pick(t, keys) return t end
type function All(first, ...) return first end
type Map<K, V = { K }> = { [K]: V }
type Signal<Name, Values...> = (Name, Values...) -> ()
type Call<In..., Out...> = (In...) -> Out...
type Plain = number
local function cast<From, To>(value: From): To return value :: any end
local box = {}
function box:get<T>(): T return nil :: any end
"""
LIBRARY = "export type Pair<A, B> = { A | B }\nexport type function Omit(t, keys) return t end\nreturn {}"
TABLE, KEYS = "Pick<[t], keys>", "Pick<t, [keys]>"


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("type X = Pick<‸>", TABLE),
        ("type X = Pick<‸", TABLE),
        ("type X = Pick<Pla‸", TABLE),
        ("type X = Pick<Plain‸, 'a'>", TABLE),
        ("type X = Pick<Plain,‸ 'a'>", KEYS),
        ("type X = Pick<Plain, ‸>", KEYS),
        ("type X = Pick<Plain, ‸", KEYS),
        ("type X = Pick<Plain, ‸\nlocal other = 1", KEYS),
        ("type X = Pick<‸\ntype Y = number", TABLE),
        ("type X = Pick<‸\nprint(1)", TABLE),
        ("type X = Pick<Plain, 'a, b‸'>", KEYS),
        ("type X = Pick<Plain, 'a‸", KEYS),
        ("type X = Pick<Plain, 'a' | ‸>", KEYS),
        ("type X = Pick<Plain, 'a' | ‸", KEYS),
        ("type X = Pick<{ a: number, ‸ }, 'a'>", TABLE),
        ("type X = Pick<(number, ‸string) -> (), 'a'>", TABLE),
        ("type X = Pick<Map<string, number>‸, 'a'>", TABLE),
        ("type X = Pick<Map<string, number>, ‸", KEYS),
        ("type X = Pick<Plain, Map<string, number>‸>", KEYS),
        ("type X = Pick<Plain, keyof<‸>>", "keyof<[T]>"),
        ("type X = Pick<Plain, keyof<‸", "keyof<[T]>"),
        ("type X = Pick<Plain, 'a', ‸>", "Pick<t, keys>"),
        ("type X = Pick<typeof(cast(‸)), 'a'>", "cast<From, To>([value: From]): To"),
        ("type X = { field: Pick<‸ }", TABLE),
        ("local x: Pick<Plain, ‸ = 1", KEYS),
        ("local x: Pick<Plain, ‸>= 1", KEYS),
        ("local function f(x: Pick<‸) end", TABLE),
        ("local function f(x: Pick<Plain, ‸", KEYS),
        ("local function f(): Pick<‸\nend", TABLE),
        ("local function f()\n    local x: Pick<Plain, ‸\nend", KEYS),
        ("print(1 :: Pick<‸)", TABLE),
        ("type X = All<Plain, Plain, Plain, ‸>", "All<first, [...]>"),
        ("type X = Map<string, ‸>", "Map<K, [V = { K }]>"),
        ("type X = Signal<'a', number, string, ‸>", "Signal<Name, [Values...]>"),
        ("type X = Call<(number, ‸), ()>", "Call<[In...], Out...>"),
        ("type X = Call<(number, string), ‸>", "Call<In..., [Out...]>"),
        ("type X = index<Plain, ‸", "index<T, [K]>"),
        ("type X = add<‸", "add<[A], B>"),
        ("type X = lib.Pair<number, ‸", "lib.Pair<A, [B]>"),
        ("type X = lib.Omit<‸>", "lib.Omit<[t], keys>"),
        ("type X = Later<‸>\ntype Later<T> = T", "Later<[T]>"),
        ("cast<<number, ‸>>(1)", "cast<<From, [To]>>(value: From): To"),
        ("cast<<‸", "cast<<[From], To>>(value: From): To"),
        ("box:get<<‸>>()", "box:get<<[T]>>(): T"),
        ("cast<<number, string>>(‸)", "cast([value: number]): string"),
        ("cast<<number, string>>‸(1)", None),
        ("type X = Pick‸<Plain, 'a'>", None),
        ("type X = Pick<Plain, 'a'>‸", None),
        ("local x: Pick<Plain, 'a'>= ‸1", None),
        ("type X = Pick<Plain, Map<string, number>>‸", None),
        ("type X = Plain<‸>", None),
        ("type X = Unknown<‸>", None),
        ("type X<‸> = number", None),
        ("local less = box < ‸", None),
    ],
)
def test_type_arguments(project, text, shown):
    project.write({"lib.luau": LIBRARY})
    assert signatures(project, TYPES + text) == ([] if shown is None else [shown])


def test_a_type_parameter_has_its_own_documentation(project):
    library = "--- Drops fields.\n--- @param keys -- Which ones.\nexport type function Omit(t, keys) return t end"
    project.write({"lib.luau": library + "\nreturn {}"})
    (signature,) = ask(project, signature_help, "local lib = require('./lib')\ntype X = lib.Omit<‸").signatures
    assert signature.documentation == "Drops fields."
    assert [parameter.documentation for parameter in signature.parameters] == ["", "Which ones."]
