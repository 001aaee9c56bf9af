import pytest

from ide.navigating import Scene
from luau_ls.ide.rename import RenameError, rename

RENAMED = {
    "local": "local «‸a» = 1\nlocal function f(a) return a end\nprint(«a», { a = «a» })",
    "to a name that is hidden harmlessly": "local new = 1\nprint(new)\nlocal «‸a» = new\nprint(«a»)",
    "function but not its export": "local function «‸run»() end\nreturn { run = «run» }",
    "generic pack": "type F<«‸T»...> = («T»...) -> ()",
    "type across files": "local m = require('./m')\nlocal a: m.«‸A»\n>>> m.luau\nexport type «A» = 'A'\nreturn {}",
    "type of the project's definitions": "local a: «‸A»\n>>> h.d.luau\ntype «A» = number\ndeclare a: «A»",
    "field as string": "type A = { ['«x»']: number }\nlocal a: A = { [\"«x»\"] = 1 }\nprint(a.«‸x», a[ [[«x»]] ], 'x')",
    "field of every case": """
        type A = { kind: "a", «‸x»: number }
        type B = { kind: "b", «x»: number }
        local function f(v: A | B) return v.«x» end
        local b: B = { kind = "b", «x» = 1 }
        """,
    "field of a value that is passed": """
        local function area(box: { size: { «‸w»: number } }) return box.size.«w» end
        local own = { size = { «w» = 1 } }
        local other = { size = { w = 1 } }
        area(own)
        """,
    "field that passes through a file without the name": """
        require('./draw')(require('./point'))
        >>> draw.luau
        return function(p: { «‸x»: number }) end
        >>> point.luau
        return { «x» = 1 }
        """,
    "field of an unannotated parameter": """
        local function show(p) print(p.«x») end
        local function pass(q) show(q) end
        pass({ «‸x» = 1 })
        """,
    "field of every element": "local list = { { «‸x» = 1 }, { «x» = 2 } }\ntable.insert(list, { «x» = 3 })",
    "field of every inserted value": """
        local list = {}
        for _ = 1, 2 do table.insert(list, { «‸x» = 1 }) end
        table.insert(list, { «x» = 2 })
        print(list[1].«x»)
        """,
    "field of every result": "local function f(c: boolean) if c then return { «x» = 1 } end return { «‸x» = 2 } end",
    "field of a class behind casts": """
        local A = {}
        A.__index = A
        type A = { «‸count»: number }
        function A.make(): A
            local self = setmetatable({}, A)
            self.«count» = 0
            return (self :: any) :: A
        end
        function A:add() self.«count» += 1 end
        """,
    "method and its override": """
        local Base = {}
        Base.__index = Base
        function Base:«‸draw»() end
        function Base:show() self:«draw»() end
        local Child = setmetatable({}, Base)
        function Child:«draw»() end
        """,
    "constructor but not its subclass's": """
        local Base = {}
        Base.__index = Base
        function Base.«‸make»() end
        local Child = setmetatable({}, Base)
        function Child.make() return Base.«make»() end
        """,
    "field by raw access": "local t = { «‸run» = 1 }\nrawset(t, '«run»', rawget(t, \"«run»\"))\nrawget({}, 'run')",
    "half-typed": "local «‸a» = 1\nif «a» >\nprint(«a»,",
}

REFUSED = [
    ("local ‸a = 1", "end", "is a keyword"),
    ("local ‸a = 1", "two words", "not a valid name"),
    ("local a = ‸1", "b", "no variable"),
    ("local ‸a = 1\nlocal b = 2\nprint(a)", "b", "main.luau:3 would become the same as `b` at main.luau:2"),
    ("local b = 1\nlocal ‸a = 2\nprint(b)", "b", "main.luau:3 would become the same"),
    ("local ‸a = 1\nprint(a)", "print", "would become the same"),
    ("local A = {}\nlocal ‸a = 1\nfunction A:f() return a end", "self", "would become the same"),
    ("local A = {}\nfunction A:f() return ‸self end", "this", "declared by the `:`"),
    ("type ‸A = number\ntype B = string", "B", "would become the same"),
    ("type ‸A = number\ntype Box<T> = { A }", "T", "would become the same"),
    ("type ‸A = {}", "string", "built-in type"),
    ("local t = { ‸a = 1, b = 2 }", "b", "already has a field `b`"),
    ("local A = {}\nfunction A:f() self.‸a, self.b = 1, 2 end", "b", "already has a field `b`"),
    ("local A = {}\nA.‸__index = A", "b", "metamethod"),
    ("local t = { ‸a = 1 }", "__call", "metamethod"),
    ("‸print(1)", "say", "definition file standard.d.luau"),
    ("print(math.‸pi)", "tau", "definition file"),
    ("local t = { ‸id = 1 }\nsend(t)\n>>> h.d.luau\ndeclare function send(t: { id: number }): ()", "b", "h.d.luau"),
    ("local p = table.pack(1)\np.‸n = 2", "b", "the standard library sets"),
    ("local function f(t: { ‸n: number }) end\nf(table.pack(1))", "b", "the standard library sets"),
    ("local t = { ‸run = 1 }\nlocal key = 'run'\nprint(t[key])", "b", "main.luau:3, the field is found by a key"),
    ("type T = { ‸run: number }\ntype U = index<T, 'run'>", "b", "main.luau:2, the field is found by a key"),
    ("‸missing()", "b", "not declared"),
    ("local a: any\nprint(a.‸b)", "c", "nothing here declares or sets"),
    ("local t: { [string]: number } = { ‸a = 1 }", "b", "key of a dictionary"),
    ("require('./lib/m').‸f()\n>>> lib/m.luau\nreturn { f = print }\n>>> .gitignore\nlib\n", "g", "own files"),
]


@pytest.mark.parametrize("case", RENAMED)
def test_rename(project, case):
    scene = Scene(project, RENAMED[case])
    edits = rename(scene.model, scene.offset, "new", []).edits
    scene.assert_marked([(path, edit.start, edit.end) for path in edits for edit in edits[path]])
    assert {edit.text for changes in edits.values() for edit in changes} == {"new"}


@pytest.mark.parametrize(("text", "new", "reason"), REFUSED)
def test_refusal(project, text, new, reason):
    scene = Scene(project, text)
    with pytest.raises(RenameError, match=reason):
        rename(scene.model, scene.offset, new, [])


def test_uses_on_unknown_values_are_reported(project):
    scene = Scene(project, "local t = { ‸x = 1 }\nlocal u: any = _G.u\nprint(u.«x», ({ x = 2 }).x)")
    scene.assert_marked(rename(scene.model, scene.offset, "y", []).strays)


def test_uses_behind_a_require_that_cannot_be_followed_are_reported(project):
    user = "local m, other = require(script.Parent.m), require(script.Parent.other)\nlocal a: m.«A» | other.A"
    scene = Scene(project, f"{user}\n>>> m.luau\nexport type ‸A = number\nreturn {{}}")
    scene.assert_marked(rename(scene.model, scene.offset, "B", []).strays)


CLASS = "local A = {}\nA.__index = A\nfunction A:‸run() end\n"


@pytest.mark.parametrize(
    "text",
    [
        CLASS + "local B = {}\nfunction B:run() end\nlocal function f(b) b:run() end\nf(B)",
        CLASS + "local B = _G.Class:extend()\nfunction B:run() end\nfunction B:go() self:run() end\nB:run()",
        CLASS + "local B = {}\nfunction B:go() self.run = 1 return self.run end",
        CLASS + "local function f(counts: { [string]: number }) return counts.run end",
        CLASS + "local function f(a) a:«run»() end",
        "local t = { ‸run = 1 }\n_G.job:run()\nprint(_G.job.«run», 'run')",
        "local t = { ‸n = 1 }\nprint(table.pack(1).n)",
        "local t = { ‸run = 1 }\nfor key in pairs(t) do print(key == «'run'») end",
        "local t = { ‸run = 1 }\nlocal counts: { [string]: number } = t\nprint(counts.«run»)",
        "type T = { ‸run: number }\nlocal key: keyof<T> = «'run'»",
    ],
)
def test_only_what_may_be_the_same_field_is_reported(project, text):
    scene = Scene(project, text)
    scene.assert_marked(rename(scene.model, scene.offset, "y", []).strays)
