import pytest

from ide.navigating import Scene
from luau_ls.ide import find_references

CASES = {
    "local": "local «‸a» = 1\ndo local a = «a» print(a) end\n«a» += 1\nprint(`{«a»}`)",
    "import": "local «‸m» = require('./m')\nlocal a: «m».A = «m».a\n>>> m.luau\nreturn {}",
    "field and not its namesake": """
        type Point = { «‸x»: number }
        local other = { x = 1 }
        local p: Point = { «x» = other.x }
        print(p.«x», p["«x»"])
        """,
    "field through a module that passes it on": """
        print(require('./index').inner.«size»)
        >>> index.luau
        return { inner = require('./m') }
        >>> m.luau
        return { «‸size» = 1 }
        >>> unrelated.luau
        return { size = 2 }
        """,
    "function under its exported name": """
        local «run» = require('./m').«run»
        «run»()
        >>> m.luau
        local function «‸run»() end
        return { «run» = «run» }
        """,
    "value of a module": """
        local «go» = require('./m')
        «go»()
        >>> m.luau
        local function «‸run»() end
        return «run»
        """,
    "exported type": """
        local m = require('./m')
        type A = m.«A»
        >>> m.luau
        export type «‸A» = { next: «A»? }
        return {}
        """,
    "declared global": "«‸spawn»()\n>>> b.luau\n«spawn»()\n>>> host.d.luau\ndeclare function «spawn»(): ()",
    "global of one file": "«‸count» = 1\nprint(«count»)\n>>> b.luau\ncount = 2",
    "fields of an unknown value": "local function f(a, b) return a.«‸x», b.x, a.«x» end",
    "half-typed": "local t = { «‸x» = 1 }\nlocal function f()\n  if t.«x» ==\n  print(t.«x»,",
}


@pytest.mark.parametrize("case", CASES)
def test_references(project, case):
    scene = Scene(project, CASES[case])
    scene.assert_marked(find_references.references(scene.model, scene.name_ref, True, []))


def test_declarations_can_be_left_out(project):
    scene = Scene(project, "local t = { ‸x = 1 }\nt.«x» = t.«x»")
    scene.assert_marked(find_references.references(scene.model, scene.name_ref, False, []))


def test_the_requires_of_a_module(project):
    scene = Scene(project, "require('«./lib/m»')\n>>> lib/b.luau\nrequire('«./m»')\n>>> lib/m.luau\nreturn 1")
    scene.assert_marked(find_references.requires_of(scene.workspace, project.path("lib/m.luau")))


def test_highlights_stay_in_the_file_and_know_the_writes(project):
    scene = Scene(project, "local t = require('./m')\nt.«‸x» = t.«x»\n>>> m.luau\nreturn { x = 1 }")
    found = find_references.Search(scene.model, scene.name_ref, find_references.IN_FILE).found()
    scene.assert_marked([each.site for each in found])
    assert [each.name_ref.is_write for each in found] == [True, False]
