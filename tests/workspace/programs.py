"""Random modules whose functions depend on each other, and on the top level, in every way that the checker knows."""

from luau_ls.types.display import show
from luau_ls.types.terms import ERROR

ROOM = 10_000

VALUES = [
    *["1", "'s'", "true", "false", "nil", "{}", "{ x = 1 }", "{ 1 }", "function() return 1 end", "function(q) end"],
    *["a", "a.x", "a()", "own", "count", "unset", "typed", "list", "list[1]", "map[a]", "made", "shared", "missing"],
    *["M", "M.x", "M.y", "M.inner", "M.inner.z", "M.one(1)", "M.two('s')", "M.three()", "M.one", "M.new().x"],
    *['_RUNTIME.name == "lune"', '_RUNTIME.name ~= "lute"', 'require("@lune/fs")', "list[count]", "type(a)"],
    *["first(1)", "second(a)", "later()", "each(a, a)", "lib.make()", "lib.value", "setmetatable({}, M)"],
]
TYPES = ["number", "string", "string?", "Own", "Made", "Pair<number>", "typeof(M)", "keyof<typeof(M)>", "lib.T"]
TARGETS = ["M.x", "M.y", "M.inner.z", "M[a]", "map[1]", "count", "unset", "typed", "own", "a.x", "shared", "made.w"]
STATEMENTS = [
    *["{target} = {value}"] * 3,
    *["local own = {value}", "local own: {type} = {value}", "local _: {type} = {value}"] * 2,
    *["print({value})", "table.insert(list, {value})", "count += {value}", "setmetatable(made, {value})"],
    *["if {value} then return {value} end", "if {value} then {target} = {value} end", "assert({value})"],
    *["for _, v in {value} do {target} = v end", "local function inner(b) {target} = b return {value} end"],
    *["type Own = {type}", "if not ({value}) then return end", "function shared() return {value} end", ""],
]
ENDINGS = ["", "", "return {value}", "return {value}", "return {value}, {value}", "return", "error('no')"]
HEADERS = [
    "local function first(a)",
    "function M.one(a)",
    "function M.two(a: string): number",
    "local function second(a: number)",
    "function M.new(a: number?)",
    "function M:three(a)",
    "function later(a: string?)",
    "local each = function<T>(a: T, ...)",
    "M.four = function(a: Own): ()",
]
CALLBACK = "table.sort(list, function(a, b)"
PROLOGUE = [
    'local lib = require("./lib")',
    "export type Own = { x: number }",
    "type Pair<T> = { T }",
    "local M = { inner = {}, x = 1 }",
    "M.__index = M",
    "local count, unset, list, map, made = 0, nil, {}, {}, { w = false }",
    "local typed: number? = nil",
    "export type Made = typeof(M.inner)",
]
# Makes the function that holds it large enough to be split into units.
SPLIT_PADDING = "-- " + "function " * 1400
BETWEEN = ["", "", "", "{target} = {value}", "local _: {type} = {value}", "print({value})"]
LIBRARY = "export type T = { n: number }\nreturn { value = {}, make = function() return { n = 1 } end }"
USER = """\
local M = require("./main")
local _a: boolean = M.one(1)
local _b: boolean = M.new()
local _c: boolean = M.y
local _d: M.Made = M.inner
"""


class _Choices(dict):
    def __init__(self, generator):
        self.generator = generator

    def __missing__(self, name):
        return self.generator.choice({"value": VALUES, "type": TYPES, "target": TARGETS}[name])


def random_line(generator, patterns):
    return generator.choice(patterns).format_map(_Choices(generator))


def random_module(generator):
    """Each line, with the patterns that may replace it. Half of the modules nest their functions in a split one."""
    slots = [[line.replace("{", "{{").replace("}", "}}")] for line in PROLOGUE]
    for header in generator.sample([*HEADERS, CALLBACK], generator.randint(3, len(HEADERS))):
        statements = [[f"    {pattern}" for pattern in STATEMENTS]] * generator.randint(1, 3)
        ending = [f"    {pattern}" for pattern in ENDINGS]
        slots += [[header], *statements, ending, ["end)" if header == CALLBACK else "end"], BETWEEN]
    slots.append(["return M"])
    if generator.random() < 0.5:
        first = generator.choice([3, 6, len(PROLOGUE)])
        inner = [["  " + pattern.removeprefix("export ") for pattern in patterns] for patterns in slots[first:]]
        ending = generator.choice(["return host()", "return host", "return M or host"])
        slots[first:] = [[f"local function host() {SPLIT_PADDING}"], *inner, ["end"], [ending]]
    return [(random_line(generator, patterns), patterns) for patterns in slots]


def observed(workspace, path):
    """All that a user can learn of a file: its diagnostics, its exported types, and the type at each node."""
    diagnostics = workspace.diagnostics(path)
    module = workspace.module(path)
    types = sorted(
        (node.file_start, node.file_end, type(node).__name__, show(term))
        for unit in module.bindings.units
        for node, term in module.check.facts(unit).types.items()
    )
    interface = module.check.interface()
    exported = {name: show(alias.body() or ERROR, room=ROOM) for name, alias in interface.types.items()}
    exported["return"] = interface.value and show(interface.value, room=ROOM)
    return {"diagnostics": diagnostics, "exported": exported, "types": types}
