"""Seeded programs that compute with types: recursive aliases, type functions, shared unions and nested generics."""

import random

# Each takes two types. Some fail, some never end, and some lead back to the program's aliases.
TYPE_FUNCTIONS = {
    "Merge": "return types.intersectionof(a, b)",
    "Either": "return types.unionof(a, b)",
    "First": "return a",
    "Pair": 'return types.newtable({ [types.singleton("l")] = a, [types.singleton("r")] = b })',
    "Fields": """local t = types.newtable()
    for key, field in (if a:is("table") then a else types.newtable()):properties() do
        t:setproperty(key, types.optional(field.read or b))
    end
    return t""",
    "Result": 'return if a:is("function") then (a:returns().head or { b })[1] else b',
    "Smaller": "return if a:issubtypeof(b) then a else b",
    "Same": "return types.singleton(a == b)",
    "Copy": "return types.copy(a)",
    "Show": "print(a, { b })\n    return b",
    "Strict": 'assert(a:is("table"), "not a table")\n    return a',
    "Spin": "while a do end\n    return b",
    "Back": "return G0(b)",
}
BUILT_INS = ["keyof<{0}>", "index<{0}, {1}>", 'index<{0}, "l">', "rawget<{0}, {1}>", "add<{0}, {1}>"]
BUILT_INS += ["setmetatable<{0}, {{ __index: {1} }}>", "getmetatable<{0}>"]
ATOMS = ["number", "string", "boolean", "nil", "any", "unknown", "never", '"l"', '"r"', "true", "{}"]
SHAPES = ["{{ {0} }}", "{{ l: {0}, r: {1} }}", "{{ read l: {0} }}", "{{ [string]: {0} }}", "({0})?"]
SHAPES += ["(({0}) -> {1})", "(({0}) | ({1}))", "(({0}) & ({1}))", "(() -> ({0}, {1}))"]
# Each makes a level from the one below, which it mentions twice.
DOUBLINGS = ["{0} | {0}", "{0} & {0}", "({0} | 'a{1}') & ({0} | 'b{1}')", "{{ l: {0}, r: {0} }}", "({0}) -> ({0}, {0})"]
DOUBLINGS += ["({0} | {{ a{1}: true }}) & ({0} | {{ b{1}: true }})", "{{ l: {0} }} | {{ r: {0} }}"]
DOUBLINGS += ["setmetatable<{{}}, {{ __index: {0} | {0}? }}>", "<V>(V, {0}) -> {0}", "{0} & {{ k{1}: {0} }}"]
GENERIC_DOUBLINGS = ["{0}<{0}<T>>", "{0}<{{ T }}> | {0}<T?>", "{{ l: {0}<{{ T }}>, r: {0}<(T) -> ()> }}"]
GENERIC_DOUBLINGS += ["{0}<{{ l: T, r: T }}>", "{0}<T> & {0}<{{ T }}>", "Pair<{0}<T>, {0}<T?>>"]
CALL_DOUBLINGS = [
    "{{ l = {0}(v), r = {0}(v) }}",
    "{0}({0}(v))",
    "{{ l = {0}({{ v }}), r = {0}(v) }}",
    "{0}(v) or {{ {0}(v) }}",
]


class ProgramGenerator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.functions = self.random.sample(sorted(TYPE_FUNCTIONS), self.random.randint(1, 4))
        self.generic_aliases = [f"G{index}" for index in range(self.random.randint(1, 3))]
        self.plain_aliases = [f"P{index}" for index in range(self.random.randint(1, 3))]
        self.callables = []

    def type(self, generics=(), depth=3):
        pick, roll = self.random.choice, self.random.random()
        if depth == 0 or roll < 0.15:
            return pick([*ATOMS, *self.plain_aliases * 2, *generics * 6])
        first, second = self.type(generics, depth - 1), self.type(generics, depth - 1)
        if roll < 0.35:
            return f"{pick(self.generic_aliases)}<{first}>"
        if roll < 0.5:
            return f"{pick(self.functions)}<{first}, {second}>"
        if roll < 0.58:
            return pick(BUILT_INS).format(first, second)
        if roll < 0.68:
            inner = (*generics, f"V{depth}")
            return f"{{ add: <V{depth}>(self: any, v: V{depth}) -> {self.type(inner, depth - 1)}, l: {first} }}"
        return pick(SHAPES).format(first, second)

    def chain(self, name):
        """Levels that each use the last twice, so that the whole is small as a graph and huge as a tree."""
        levels, kind = self.random.choices([3, 7, 40], [4, 4, 1])[0], self.random.randrange(3)
        if kind == 0:
            form = self.random.choice(DOUBLINGS)
            lines = [f"type {name}0 = {self.type(depth=1)}"]
            lines += [f"type {name}{level + 1} = {form.format(f'{name}{level}', level)}" for level in range(levels)]
            self.plain_aliases.append(f"{name}{levels}")
        elif kind == 1:
            form = self.random.choice(GENERIC_DOUBLINGS).replace("Pair", self.functions[0])
            lines = [f"type {name}0<T> = {self.type(('T',), depth=1)}"]
            lines += [f"type {name}{level + 1}<T> = {form.format(f'{name}{level}')}" for level in range(levels)]
            self.generic_aliases.append(f"{name}{levels}")
        else:
            form = self.random.choice(CALL_DOUBLINGS)
            lines = [f"local function {name}0(v) return {{ l = v, r = v }} end"]
            for level in range(levels):
                lines.append(f"local function {name}{level + 1}(v) return {form.format(f'{name}{level}')} end")
            self.callables.append(f"{name}{levels}")
        return lines

    def value(self, names):
        pick = self.random.choice
        text = pick([*names, *names, "1", '"l"', "{ l = 1, r = {} }", "function(x) return x end"])
        for _ in range(self.random.randrange(4)):
            step = pick([".l", ".r", ":add(1)", ':add({ l = "r" })', "[1]", "(1)", None])
            text = f"{pick(self.callables)}({text})" if step is None else f"({text}){step}"
        return text

    def uses(self, generics):
        pick, names = self.random.choice, ["a", "b"]
        lines = []
        for index in range(self.random.randint(1, 4)):
            forms = [
                f"local v{index}: {self.type(generics)} = {self.value(names)}",
                f"local v{index} = {self.value(names)}",
                f"local v{index} = ({self.value(names)}) :: {self.type(generics)}",
                f'local v{index} = if type(a) == "table" and a.l == "r" then a else {self.value(names)}',
                f"local v{index} = {self.value(names)}\n    for _, each in v{index} do b = each end",
            ]
            lines.append("    " + pick(forms))
            names.append(f"v{index}")
        return [*lines, f"    return {self.value(names)}"]

    def program(self):
        lines = [f"type function {name}(a, b)\n    {TYPE_FUNCTIONS[name]}\nend" for name in self.functions]
        lines += [f"type {name}<T> = {self.type(('T',))}" for name in self.generic_aliases]
        lines += [f"type {name} = {self.type()}" for name in self.plain_aliases]
        lines.append(f"local function f<T>(v: T): {self.type(('T',))} return nil :: any end")
        self.callables.append("f")
        for name in ["C", "D"][: self.random.randrange(3)]:
            lines += self.chain(name)
        for index in range(self.random.randint(1, 3)):
            generics = self.random.choice([(), ("U",)])
            head = f"local function use{index}{'<U>' * len(generics)}"
            lines.append(f"{head}(a: {self.type(generics)}, b: {self.type(generics)})")
            if generics:
                self.generic_aliases.append("Local")
                lines.append(f"    type Local<T> = {{ l: U, r: {self.type(('T', 'U'), depth=2)} }}")
            lines += [*self.uses(generics), "end"]
            if generics:
                self.generic_aliases.remove("Local")
            self.callables.append(f"use{index}")
        return "\n".join([*lines, f"return {self.value(self.callables)}\n"])


def program(seed):
    return ProgramGenerator(seed).program()
