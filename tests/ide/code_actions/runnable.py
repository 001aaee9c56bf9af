"""Generates programs whose results show every change of order, of scope and of the number of values, and runs them."""

import re

from luau_ls.typefunctions.budget import Budget
from luau_ls.typefunctions.config import evaluate_config

PRELUDE = """\
local n: number = 1
local list: { number } = { 3, 1 }
type Box = { a: number, b: number, name: string?, show: (number) -> number }
local box: Box = { a = 2, b = 5, name = "x", show = math.abs }
local function bump(): number n += 1 box.a += n table.insert(list, n) print("bump") return n end
local function swap(): number box.show = function(x: number) return x + n end box.name = nil print("swap") return 7 end
local function pair(): (number, number) print("pair") return n, 9 end
local function none(): ...number print("none") end
local function twice(x: number) return x * 2 end
local function count(...: any): number return select("#", ...) end
local tools = {}
function tools.half(x: number): number return x // 2 end
function tools:add(x: number): number return x + n end
"""
MAGIC = """\
local magic: any = setmetatable({}, {
  __index = function() return bump() end,
  __add = function() return swap() end,
  __len = function() return bump() end,
  __tostring = function() return tostring(bump()) end,
})
"""
# Few names, so that they often hide each other. The last two are those that the actions choose.
NAMES = ["a", "b", "c", "v", "value", "extracted"]
OPERATORS = ["+", "+", "-", "*", "//", "%", "^"]
TOKEN = re.compile(r"""--[^\n]*\n|\[\[.*?\]\]|`[^`]*`|"[^"]*"|[\w.]+|\s+|.""", re.DOTALL)

# The program runs as a function, with a `print` that records. Its results and whether it failed are recorded too.
HARNESS = """\
local __log = {}
local function print(...)
  local words = table.pack(...)
  for index = 1, words.n do
    local word = words[index]
    words[index] = if type(word) == "table" or type(word) == "function" then type(word) else tostring(word)
  end
  table.insert(__log, table.concat(words, ","))
end
local function __finish(ok, ...) if ok then print("returned", ...) else print("failed") end end
__finish(pcall(function(...)
%s
end, 4, 5))
return __log
"""


def trace(text):
    """All that a program prints, and then what it returns."""
    outcome = evaluate_config((HARNESS % text).encode(), Budget())
    assert not outcome.error, f"{outcome.error}\n{text}"
    return outcome.value


class Generator:
    def __init__(self, random):
        self.random = random
        self.has_magic = random.random() < 0.3
        # The kind of each variable in scope.
        self.scope = {"n": "number"}
        self.in_loop = False
        self.has_varargs = True

    def program(self):
        body = self.block(2, self.random.randint(3, 6)) + "return n, box.a, box.b, #list\n"
        if self.random.random() < 0.3:
            body = self.squeezed(body)
        mode = self.random.choice(["--!strict\n", "--!strict\n", "--!nonstrict\n"])
        head = mode + PRELUDE + (MAGIC if self.has_magic else "")
        newline = self.random.choice(["\n", "\n", "\n", "\r\n"])
        return head.replace("\n", newline), body.replace("\n", newline)

    def squeezed(self, text):
        """Without the blank space that tokens do not need, and with some lines joined."""
        tokens = ["", *TOKEN.findall(text), ""]
        for index in range(1, len(tokens) - 1):
            before, after = tokens[index - 1][-1:], tokens[index + 1][:1]
            if tokens[index].isspace() and self.random.random() < 0.7:
                tokens[index] = "" if before in '()"' or after in '()"' else " "
        return "".join(tokens)

    def pick(self, *makers):
        return self.random.choice(makers)()

    def variable(self, kind, otherwise):
        names = [name for name, known in self.scope.items() if known == kind]
        return self.random.choice(names[-2:] * 2 + names) if names else otherwise

    # Expressions

    def number(self, depth=2):
        choice = self.random.choice
        if depth == 0 or self.random.random() < 0.3:
            name = self.variable("number", "n")
            leaves = [name] * 8 + [
                "1",
                "2",
                "3",
                "n",
                "box.a",
                "box.b",
                "#list",
                "bump()",
                "bump()",
                "swap()",
                "pair()",
            ]
            leaves += [self.variable("table", "box") + ".a", self.variable("function", "bump") + "()"]
            return choice(leaves + (["magic.x", "#magic", "(magic + 1)"] if self.has_magic else []))

        def inner():
            return self.number(depth - 1)

        return self.pick(
            lambda: f"{inner()} {choice(OPERATORS)} {inner()}",
            lambda: f"{inner()} {choice(OPERATORS)} {inner()}",
            lambda: f"{inner()} {choice(OPERATORS)} {inner()}",
            lambda: f"({inner()})",
            lambda: f"- {inner()}",
            lambda: f"{choice(['twice', 'box.show', 'tools.half', 'tools:add', 'math.abs'])}(({inner()}))",
            lambda: f"math.max({inner()}, {inner()})",
            lambda: f"count({self.values(depth - 1)})",
            lambda: f"(if {self.condition(depth - 1)} then {inner()} else {inner()})",
            lambda: f"(({self.condition(depth - 1)}) and {inner()} or {inner()})",
            lambda: f"#{{ {self.values(depth - 1)} }}",
            lambda: f"#({self.string(depth - 1)})",
            lambda: f"(list[{inner()}] or 0)",
            lambda: f"(({inner()}) :: number)",
        )

    def values(self, depth):
        last = ["pair()", "none()", self.variable("any", "nil"), *(["..."] if self.has_varargs else [])]
        found = [self.number(depth) for _ in range(self.random.randint(0, 2))]
        return ", ".join([*found, self.random.choice([*last, self.number(depth), self.number(depth)])])

    def condition(self, depth=1):
        return self.pick(
            lambda: f"{self.number(depth)} {self.random.choice(['<', '>=', '==', '~='])} {self.number(depth)}",
            lambda: f"{self.number(depth)} % 2 == 0",
            lambda: f"not ({self.condition(0)})",
            lambda: f"{self.variable('boolean', 'true')} {self.random.choice(['and', 'or'])} {self.condition(0)}",
            lambda: self.variable("boolean", "n > 1"),
            lambda: f"{self.variable('table', 'box')} == {self.variable('table', 'box')}",
        )

    def string(self, depth=1):
        return self.pick(
            lambda: self.variable("string", '"s"'),
            lambda: f"{self.variable('string', '[[l]]')} .. {self.number(0)}",
            lambda: f"`<{{{self.number(0)}}}{{{'magic' if self.has_magic else self.variable('string', '1')}}}>`",
            lambda: f"tostring(({self.number(depth)}))",
            lambda: f"({self.variable('string', 'tostring(n)')}):upper()",
            lambda: '(box.name or "")',
            lambda: "[[two\n  lines]]",
        )

    # Statements

    def block(self, depth, length=None, names=None, **context):
        saved = dict(vars(self), scope=dict(self.scope))
        vars(self).update(context)
        self.scope.update(names or {})
        lines = [self.statement(depth) for _ in range(length or self.random.randint(1, 3))]
        lines.append(f"print({self.number(0)}, {self.variable('string', '0')}, {self.variable('any', '0')})")
        vars(self).update(saved)
        return "".join(line + "\n" for line in lines)

    def inner(self, depth, **context):
        return "\n" + re.sub(r"(?m)^(?!  lines|$)", "  ", self.block(depth - 1, **context))

    def declare(self, kind, value, annotation=""):
        name = self.random.choice(NAMES)
        self.scope.pop(name, None)
        self.scope[name] = kind
        comment = self.random.choice(["", "", "", "", " --[[why]]"])
        return f"local {name}{annotation} ={comment} {value}"

    def declare_and_use(self):
        """The next statement uses the new local, beside other numbers."""
        declaration = self.declare("number", self.number(self.random.choice([0, 0, 1, 2])))
        name, first, second = list(self.scope)[-1], self.number(0), self.number(0)
        operator = self.random.choice([*OPERATORS, "..", "<"])
        uses = [
            f"print({name} {operator} {first})",
            f"print({first} {operator} {name})",
            f"print({first}, {name})",
            f"print(- {name}, {name})",
            f"print(box.show({name}), tools:add({second}))",
            f"print(math.max({name}, ({first})), {second})",
            f"print({first} > 2 and {name})",
            f"list[#list + 1] = {name}",
            f"{self.target()} += {name}",
            f"n, box.b = {first}, {name}",
            f"for _ = 1, 2 do print({name}, {first}) end",
            f"do local {self.random.choice(NAMES)} = 8 print({name}) end",
        ]
        if self.random.random() < 0.7:
            del self.scope[name]
        return f"{declaration}\n{self.random.choice(uses)}"

    def trap(self):
        """A few statements that one careless edit would change. Chance alone seldom puts such parts together."""
        choice = self.random.choice
        first, second = choice(OPERATORS), choice(OPERATORS)
        effect = choice(["bump()", "swap()", *(["magic.x", "#magic", "(magic + 1)"] * 2 if self.has_magic else [])])
        traps = [
            f"do local v = n {first} 3 print(v {second} 2, 7 {second} v) end",
            f"do local v = {choice(['- n', 'if n > 1 then 1 else 2', 'n or 2'])} print(v {first} 2) end",
            f"do local a = n local v = a {first} 2 local a = 8 print(v, a) end",
            f"do local v = {effect} print(n, box.a, v) end",
            f"do local v = n print(v {first} {effect}) end",
            f"do local v = {choice(['pair()', 'none()'])} print(count(v), v) end",
            f"do local v = {choice(['pair()', 'none()'])} print(v) end",
            "do\n  local c = 1\n  local function get() return c end\n  c += 1 print(get()) c += get()\n  print(c)\nend",
            "do\n  local c = 1\n  local function add() c += 1 end\n  for _ = 1, 2 do add() print(c) end\nend",
            f"print(n {first} {effect})",
            f"print(box.a, {effect})",
            f"print(n < 0 and {effect})",
            f"print(count({choice(['pair()', 'none()'])}), pair())",
            "for _ = 1, 2 do if n > 0 then seen = (seen or 0) + 1 print(seen) end end",
        ]
        return choice(traps)

    def target(self):
        return self.pick(
            lambda: self.variable("number", "n"),
            lambda: self.variable("number", "n"),
            lambda: self.variable("table", "box") + ".a",
            lambda: "box.b",
        )

    def statement(self, depth):
        choice = self.random.choice
        simple = [
            *[lambda: self.declare("number", self.number(), choice(["", "", ": number"]))] * 4,
            lambda: self.declare("number", self.number(0)),
            *[self.declare_and_use] * 6,
            *[self.trap] * 10,
            lambda: self.declare("number", f"if {self.condition(0)} then 1 else {self.number(0)}"),
            lambda: self.declare("string", self.string()),
            lambda: self.declare("boolean", self.condition()),
            lambda: self.declare(
                "table", choice(["box", f"{{ a = {self.number(1)} }}"]), choice(["", ": { a: number }"])
            ),
            lambda: self.declare("any", choice(["none()", "pair()", "..." if self.has_varargs else "nil"])),
            lambda: self.declare("any", self.number(0), ": number?"),
            lambda: self.declare("function", f"function() {self.target()} += 1 return {self.closed_number()} end"),
            *[lambda: f"print({self.values(2)})"] * 3,
            lambda: f"print({self.string()}, {self.condition()}) -- note",
            lambda: f"{self.target()} = {self.number()}",
            lambda: f"{self.target()} {choice(['+=', '-='])} {self.number(1)}",
            lambda: f"{self.target()}, box.b = {self.number(1)}, {self.number(1)}",
            lambda: f"list[#list + 1] = {self.number(1)}",
            lambda: f"print({self.number(0)});\n(print)({self.number(1)})",
            lambda: f"if {self.condition(0)} then {choice(['break', 'continue']) if self.in_loop else 'bump()'} end",
            lambda: f"total = {choice(['', '', '(total or 0) + '])}{self.number(1)}\nprint({choice(['total', '1'])})",
            lambda: "print(total)",
        ]
        if depth == 0 or self.random.random() < 0.6:
            return self.pick(*simple)
        return self.pick(
            lambda: f"if {self.condition()} then{self.inner(depth)}end",
            lambda: f"if {self.condition()} then\nelseif {self.condition()} then{self.inner(depth)}end",
            lambda: f"if box.name then\n  print(box.name:upper(), {self.number(0)}){self.inner(depth)}end",
            lambda: f"do{self.inner(depth)}end",
            lambda: f"for c = 1, math.min(2, {self.number(0)}) do{self.loop_body(depth, 'c')}end",
            lambda: f"for _, b in {{ {self.number(0)}, 2 }} do{self.loop_body(depth, 'b')}end",
            lambda: self.loop(depth),
            lambda: self.late_assignment(),
            lambda: self.function(depth),
            lambda: self.function(depth),
        )

    def closed_number(self):
        saved, self.has_varargs = self.has_varargs, False
        value = self.number(1)
        self.has_varargs = saved
        return f"({value})"

    def loop_body(self, depth, name):
        return self.inner(depth, names={name: "number"}, in_loop=True)

    def loop(self, depth):
        condition, body = self.condition(), self.inner(depth, in_loop=True)
        if self.random.random() < 0.5:
            return f"local turns = 0\nwhile turns < 2 and ({condition}) do\n  turns += 1{body}end"
        start = "local turns = 0\nrepeat\n  turns += 1\n  local last = turns"
        return f"{start}\n  do{body}end\nuntil last > 1 or ({condition})"

    def late_assignment(self):
        first, second = self.number(1), self.number(1)
        start, name = self.random.choice([("local late\n", "late"), ("", "total")])
        branches = f"if {self.condition()} then\n  {name} = {first}\nelse\n  {name} = {second}\nend"
        return f"{start}{branches}\nprint({name} + 1)"

    def function(self, depth):
        has_varargs = self.random.random() < 0.3
        parameters = self.random.choice(["a", "a: number"]) + (", ...: number" if has_varargs else "")
        body = self.inner(depth, names={"a": "number"}, in_loop=False, has_varargs=has_varargs)
        early = self.random.choice(["", "\n  if a > 3 then return 0 end"])
        result = self.random.choice(["a", "a, pair()", "(a + n)", "bump()"])
        calls = f"print(run(({self.number(1)})))\nprint(run(1))"
        return f"local function run({parameters}){early}{body}  return {result}\nend\n{calls}"
