"""What must hold in any text, tried on every way of leaving a program half-typed."""

import random
import re
from functools import partial
from itertools import pairwise

import pytest

from ide.navigating import Scene, spliced
from luau_ls.ide import (
    call_hierarchy,
    document_colors,
    document_links,
    document_symbols,
    find_references,
    folding_ranges,
    goto_definition,
    inlay_hints,
    rename,
    selection_range,
    semantic_tokens,
)
from luau_ls.ide.code_actions import quick_fixes
from luau_ls.ide.goto_implementation import implementation
from luau_ls.ide.semantics.name_refs import name_ref_at, name_refs_under

PROGRAM = """\
local lib = require("./lib")
export type Shape<T...> = { ["sides"]: number, next: Shape<T...>?, draw: (self: Shape<T...>, T...) -> () }
type function Same(t) return t end
local Box = {}
Box.__index = Box
function Box.make(width: number, label)
    local self = setmetatable({ width = width, tint = Color3.new(1, 0, 0) }, Box)
    for index, part in ipairs({ label.text }) do
        if index > 1 then self.last = `é{part}` elseif part then continue end
    end
    return self
end
function Box:grow(by: lib.Size) self.width += by; return self["width"] end
local shape: Shape<> = { sides = Box.make(1, { text = "a" }):grow(lib.unit), draw = function() end }
return { Box = Box, shape = shape }
"""
LIBRARY = ">>> lib.luau\nexport type Size = number\nreturn { unit = 1 }"
JUMPS = (goto_definition.definition, goto_definition.type_definition, partial(implementation, others=[]))


def in_order(spans, size):
    return all(0 <= start <= end <= size for start, end in spans) and all(a[1] <= b[0] for a, b in pairwise(spans))


@pytest.mark.parametrize("seed", range(4))
def test_every_feature_answers_in_half_typed_code(project, seed):
    scene, chance = Scene(project, PROGRAM + LIBRARY), random.Random(seed)
    words = re.findall(r"\w+|\W", PROGRAM)
    for _ in range(25):
        cut = chance.randrange(len(words))
        data = "".join(words[:cut] + words[cut + chance.choice([1, 3, 10, 1000]) :]).encode()
        scene.workspace.open(scene.path, data)
        model, document, offset = scene.model, scene.document, len("".join(words[:cut]).encode())
        assert in_order([token[:2] for token in semantic_tokens.tokens(model, 0, len(data))], len(data))
        assert in_order(
            [(hint.offset,) * 2 for hint in inlay_hints.hints(model, 0, len(data), inlay_hints.HintOptions())],
            len(data),
        )
        assert in_order([link[:2] for link in document_links.links(scene.workspace, model.module)], len(data))
        assert in_order([color[:2] for color in document_colors.colors(document)], len(data))
        assert all(fold.first < fold.last < document.source.lines.count for fold in folding_ranges.folds(document))
        assert all(start <= offset <= end for start, end in selection_range.selections(document, offset))
        for entry in document_symbols.flattened(document_symbols.outline(document)):
            assert entry.name and all(entry.start <= child.start and child.end <= entry.end for child in entry.children)
        for found in project.diagnostics("main.luau"):
            for fix in quick_fixes.import_fixes(model, found) + quick_fixes.computed_fixes(model, found):
                assert in_order([(edit.start, edit.end) for edit in fix.edits], len(data))
        name_refs = name_refs_under(document.top.block)
        for name_ref in sorted(name_refs, key=lambda other: abs(other.span[0] - offset))[:3]:
            assert (scene.path, *name_ref.span) in find_references.references(model, name_ref, True, [])
            for jump in filter(None, [find(model, name_ref.span[0]) for find in JUMPS]):
                assert all(in_order([site[1:]], len(scene.text(site.path))) for site in jump.targets)
            assert all(item.name for item in call_hierarchy.items_at(model, name_ref.span[0]))


def test_the_cursor_finds_each_name_from_either_end(project):
    document = Scene(project, PROGRAM + LIBRARY).document
    for name_ref in name_refs_under(document.top.block):
        for offset in name_ref.span:
            assert vars_of(name_ref_at(document, offset)) == vars_of(name_ref)


def vars_of(name_ref):
    return (
        name_ref.kind,
        name_ref.node,
        name_ref.holder,
        name_ref.container,
        name_ref.is_write,
        name_ref.value,
        name_ref.call,
    )


def test_no_rename_changes_the_diagnostics(project):
    scene = Scene(project, PROGRAM + LIBRARY)
    originals = {name: scene.text(project.path(name)).decode() for name in scene.files}
    before, renamed = project.found("main.luau"), 0
    for offset in [name_ref.span[0] for name_ref in name_refs_under(scene.document.top.block)]:
        try:
            edits = rename.rename(scene.model, offset, "fresh", []).edits
        except rename.RenameError:
            continue
        project.write({project.name(path): spliced(scene.text(path), changes) for path, changes in edits.items()})
        assert project.found("main.luau") == before, scene.text(scene.path)
        project.write(originals)
        renamed += 1
    assert renamed > 50
