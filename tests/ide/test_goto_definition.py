import os

import pytest

from ide.navigating import Scene
from luau_ls.ide import goto_definition

DEFINITIONS = {
    "local": "local «a» = 1\nlocal function f() return ‸a end",
    "shadowed local": "local a = 1\nlocal «a» = a\nprint(a‸)",
    "parameter": "local function f(«size») return ‸size end",
    "self": "local A = {}\nfunction A:run«»() return ‸self end",
    "global that the file sets": "local function f() return ‸later() end\nfunction «later»() end",
    "field of a constructor": "local t = { «size» = 1 }\nprint(t.‸size)",
    "field that is assigned": "local t = {}\nt.«size» = 1\nprint(t['‸size'])",
    "field of each case": "type A = { «x»: number } | { «x»: string }\nlocal function f(a: A) return a.‸x end",
    "key of an expected type": "type A = { «x»: number }\nlocal a: A = { ‸x = 1 }",
    "field of a generic": "type Box<T> = { «value»: T }\nlocal function f(b: Box<number>) return b.‸value end",
    "inherited method": """
        local Base = {}
        Base.__index = Base
        function Base:«greet»() end
        local Child = setmetatable({}, Base)
        Child.__index = Child
        setmetatable({}, Child):‸greet()
        """,
    "field of self": """
        local A = {}
        A.__index = A
        function A.new() return setmetatable({ «count» = 0 }, A) end
        function A:get() return self.‸count end
        """,
    "field that only a method sets": """
        local A = {}
        function A:get() return self.‸cache end
        function A:start() self.«cache» = {} end
        """,
    "type": "local a: ‸A\ntype «A» = number",
    "generic": "type T = number\nlocal function f<«T»>(a: ‸T) end",
    "generic pack": "type F<«T»...> = (‸T...) -> ()",
    "alias in a type function": "type «A» = number\ntype function f() return ‸A end",
    "half-typed": "local t = { «size» = 1 }\nlocal function f()\n  if t.‸size >\nend",
    "imported type": "local m = require('./m')\nlocal a: m.‸A\n>>> m.luau\nexport type «A» = number\nreturn {}",
    "function behind an export table": """
        require('./index').‸run()
        >>> index.luau
        return { run = require('./m').run }
        >>> m.luau
        local function «run»() end
        return { run = run }
        """,
    "function that a module returns": """
        local go = require('./m')
        ‸go()
        >>> m.luau
        local function «run»() end
        return run
        """,
    "function in a local": "local run = require('./m').run\n‸run()\n>>> m.luau\nreturn { «run» = function() end }",
    "local that changes": "local function f() end\nlocal «g» = f\ng = function() end\n‸g()",
    "require": "require('./‸m')\n>>> m.luau\n«»return 1",
    "name of an import": "local ‸m = require('./m')\n>>> m.luau\n«»return 1",
    "declared global": "‸spawn()\n>>> host.d.luau\ndeclare function «spawn»(): ()",
    "method of an extern type": """
        part:‸Destroy()
        >>> host.d.luau
        declare extern type Base with
            function «Destroy»(self): ()
        end
        declare extern type Part extends Base with end
        declare part: Part
        """,
    "parent of an extern type": ">>> host.d.luau\ndeclare class «Base» end\ndeclare class Part extends ‸Base end",
    "global of the runtime under a guard": """
        if _RUNTIME.name == "nova" then print(‸host) end
        >>> comet.d.luau
        declare _RUNTIME: { name: "comet" }
        declare host: number
        >>> nova.d.luau
        declare _RUNTIME: { name: "nova" }
        declare «host»: string
        """,
    "nothing in a comment": "local a = 1 -- ‸a",
    "nothing for an unknown field": "local a: any\nprint(a.‸b)",
}

TYPES = {
    "alias": "type «A» = { x: number }\nlocal a: A = { x = 1 }\nprint(‸a)",
    "each case": "type «A» = {}\ntype «B» = { x: number }\nlocal function f(‸a: A | B | nil) end",
    "narrowed": "type «A» = { x: number }\nlocal function f(a: A?) if a then print(‸a) end end",
    "element": "type «A» = { x: number }\nlocal ‸list: { A } = {}",
    "result": "type «A» = { x: number }\nlocal function f(): A return { x = 1 } end\n‸f()",
    "field": "type «A» = {}\ntype B = { a: A }\nlocal function f(b: B) return b.‸a end",
    "class": "local A = «»{}\nA.__index = A\nlocal ‸a = setmetatable({}, A)",
    "extern": "print(‸part)\n>>> host.d.luau\ndeclare class «Part» end\ndeclare part: Part",
    "nothing for a number": "local ‸a = 1",
}


@pytest.mark.parametrize("case", DEFINITIONS)
def test_definition(project, case):
    scene = Scene(project, DEFINITIONS[case])
    jump = goto_definition.definition(scene.model, scene.offset)
    scene.assert_marked(jump.targets if jump else [])


@pytest.mark.parametrize("case", TYPES)
def test_type_definition(project, case):
    scene = Scene(project, TYPES[case])
    jump = goto_definition.type_definition(scene.model, scene.offset)
    scene.assert_marked(jump.targets if jump else [])


@pytest.mark.parametrize("text", ["‸print()", "string.‸rep('', 1)", "('a'):‸upper()"])
def test_the_standard_library_has_definitions(project, text):
    scene = Scene(project, text)
    ((path, start, end),) = goto_definition.definition(scene.model, scene.offset).targets
    assert os.path.basename(path) == "standard.d.luau"
    assert scene.text(path)[start:end].decode() == scene.name_ref.name


@pytest.mark.parametrize(
    ("old", "new"),
    [("export", "-- moved down by the length of a line\nexport"), ("local made", "print(1)\n\n  local made")],
)
@pytest.mark.parametrize("use", ["b.‸value", "m.make(1).‸value"])
def test_a_declaration_is_found_where_an_edit_has_moved_it(project, old, new, use):
    text = """
        local m = require('./m')
        local b: m.B<number> = nil :: any
        print(USE)
        >>> m.luau
        export type A<T> = { value: T }
        export type B<T> = { value: T }
        local function make<T>(x: T)
          local made = { value = x }
          return made
        end
        return { make = make }
        """
    scene = Scene(project, text.replace("USE", use))
    goto_definition.definition(scene.model, scene.offset)
    project.open("m.luau")
    project.replace("m.luau", old, new)
    ((path, start, _),) = goto_definition.definition(scene.model, scene.offset).targets
    before = b"B<T> = { " if use.startswith("b") else b"made = { "
    assert scene.text(path)[:start].endswith(before)
