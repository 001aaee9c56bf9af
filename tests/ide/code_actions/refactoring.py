"""Luau and helpers that the tests of the refactorings share."""

from ide.navigating import spliced

MAGIC = "local t = setmetatable({}, { __index = function(_, key) print(key) return 1 end })\n"
TWICE = "local function twice(n) return n * 2 end\n"
MODULE = "local M = {}\nfunction M.show(n: number) end\n"
BOX = "type Box = { s: string? }\n"


def applied(scene, fix):
    return fix and spliced(scene.text(scene.path), fix.edits)


def selection(text):
    return text.index("«"), text.index("»") - 1
