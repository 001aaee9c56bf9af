from ide.navigating import Scene
from luau_ls.ide.call_hierarchy import callees, callers, items_at

PROJECT = """
    local shapes = require("./shapes")
    local App = {}
    function App:draw()
        pcall(function() shapes.‸area(1) end)
        local function later() shapes.area(2) end
        shapes.area(3)
    end
    shapes.area(4)
    local kept = shapes.area
    >>> shapes.luau
    local function area(n: number) return n end
    return { area = area }
    """


def summary(found):
    return {calls.other.name: len(calls.spans) for calls in found}


def test_callers_are_grouped_by_the_named_function_around_them(project):
    scene = Scene(project, PROJECT)
    (item,) = items_at(scene.model, scene.offset)
    assert (item.name, project.name(item.site.path)) == ("area", "shapes.luau")
    assert summary(callers(scene.workspace, item.site, [])) == {"App:draw": 2, "later": 1, "main.luau": 1}


def test_callees_leave_out_those_of_named_functions_inside(project):
    scene = Scene(project, PROJECT)
    (item,) = items_at(scene.model, scene.offset)
    items = {calls.other.name: calls.other for calls in callers(scene.workspace, item.site, [])}
    assert summary(callees(scene.workspace, items["App:draw"].site)) == {"pcall": 1, "area": 2}
    assert summary(callees(scene.workspace, items["main.luau"].site)) == {"require": 1, "area": 1}


def test_a_value_that_is_no_function_has_no_hierarchy(project):
    scene = Scene(project, "local ‸a = 1")
    assert items_at(scene.model, scene.offset) == []
