"""Type functions in real files, where aliases and extern types come from the checker."""

import os
import re

import pytest

from luau_ls.typefunctions.memo import MEMO
from projects import STRICT, isolated

ROOT = os.path.join(os.path.dirname(__file__), "..", "..")


@pytest.fixture
def project(tmp_path, monkeypatch):
    project = isolated(tmp_path, monkeypatch)
    project.write({".luaurc": STRICT})
    return project


def check(project, text):
    """Each line that ends in `-- error: words` or `-- note: words` has one such diagnostic, and no other has any."""
    project.write({"main.luau": text})
    marks = [(number, re.search(r"-- (error|note):? ?(.*)", line)) for number, line in enumerate(text.split("\n"))]
    expected = [(number, mark[1], mark[2]) for number, mark in marks if mark]
    found = [each for each in project.diagnostics("main.luau") if each.severity in ("error", "information")]
    lines = project.workspace.source(project.path("main.luau")).lines
    assert [(lines.line_of(each.start), "error" if each.severity == "error" else "note") for each in found] == [
        mark[:2] for mark in expected
    ], [each.message for each in found]
    for each, (_, _, words) in zip(found, expected, strict=True):
        assert words in each.message


def test_aliases_are_frozen_values_and_generic_ones_are_called(project):
    check(
        project,
        """
        type Point = { x: number }
        type Pair<A, B = A> = { first: A, second: B }
        type Callback<P...> = (P...) -> ()
        type Field<T> = index<T, "x">
        type function Both() return Pair(Point) end
        type function Handler() return (Callback :: any)(types.string, types.number) end
        type function Changed() Point:setproperty(types.singleton("y"), types.number) return Point end
        type function Copied()
            local copy = types.copy(Point)
            copy:setproperty(types.singleton("y"), Field(Point))
            return copy
        end
        type function TooFew() return (Pair :: any)() end
        type function Irreducible() return Field(types.number) end

        local both: Both<> = { first = { x = 1 }, second = { x = "2" } } -- error
        local handler: Handler<> = function(_: string, _: number) end
        local copied: Copied<> = { x = 1, y = 2 }
        local changed: Changed<> -- error: frozen
        local few: TooFew<> -- error: wrong number of types
        local irreducible: Irreducible<> -- error: cannot be reduced
        """,
    )


def test_a_type_that_passes_through_keeps_its_alias_name(project):
    check(
        project,
        """
        type Point = { x: number }
        type function Maybe(t) return types.optional(t) end
        local function show(point: Maybe<Point>): string
            return point -- error: Point?
        end
        """,
    )


def test_an_alias_that_expands_for_ever_is_read_as_far_as_needed(project):
    check(
        project,
        """
        type Tower<T> = { item: T, above: Tower<{ T }> }
        type function Item(t) return t:readproperty(types.singleton("item")) :: type end
        local item: Item<Tower<number>> = 1
        """,
    )


def test_endless_recursion_through_an_alias_is_one_error(project):
    check(
        project,
        """
        type Again<T> = Deeper<{ T }>
        type function Deeper(t) return Again(t) end
        local deep: Deeper<number> -- error: Deeper
        """,
    )


def test_extern_types_come_from_definition_files(project):
    host = "declare extern type Base with end\ndeclare extern type Part extends Base with size: number end"
    project.write({"host.d.luau": host})
    check(
        project,
        """
        type function Parent(t)
            print(t.tag, (next(t:properties())))
            return t:readparent() :: type
        end
        local function widen(part: Part): Parent<Part> return part end -- note: "size"
        """,
    )


def test_an_edit_runs_a_function_again_only_if_it_could_change_the_result(project):
    text = "type Id = number\ntype function F() return Id end\nlocal _id: F<> = 1\nlocal _other = 1\n"
    project.write({"main.luau": text})
    project.open("main.luau")
    assert project.error_lines("main.luau") == []
    runs = MEMO.runs
    project.replace("main.luau", "_other = 1", "_other = 2")
    assert (project.error_lines("main.luau"), MEMO.runs) == ([], runs)
    project.replace("main.luau", "number", "string")
    assert (project.error_lines("main.luau"), MEMO.runs) == ([3], runs + 1)


def test_the_definitions_name_what_the_vm_has(project):
    with open(os.path.join(ROOT, "defs", "types.d.luau"), encoding="utf-8") as file:
        methods, library = (re.findall(r"^\t(\w+):", part, re.MULTILINE) for part in file.read().split("declare types"))
    reads = "".join(f"assert(t.{name}, '{name}')\n" for name in methods)
    check(
        project,
        f"""
        type function Names(t: type)
            {reads}
            local names = {{}}
            for name in types :: any do table.insert(names, name) end
            table.sort(names)
            print(table.concat(names, " ") .. ".")
            return t
        end
        local _n: Names<number> = 1 -- note: {" ".join(sorted(library))}.
        """,
    )


def test_the_example_in_the_manual_is_accepted(project):
    with open(os.path.join(ROOT, "docs", "type-functions.md"), encoding="utf-8") as file:
        example = file.read().split("```luau\n")[1].split("```")[0]
    check(project, example + 'patch = { score = "high" } -- error')


def test_prints_are_shown_as_they_were_printed(project):
    text = 'type function F(t)\nprint("b")\nprint("a")\nprint("a")\nprint("b")\nreturn t\nend\nlocal _n: F<number> = 1'
    project.write({"main.luau": text})
    assert [each.message for each in project.diagnostics("main.luau")] == ["b", "a", "a (#2)", "b (#2)"]
