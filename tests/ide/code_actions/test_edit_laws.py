"""An action that is offered keeps what a program does in the Luau VM, and adds no error."""

import random
from collections import Counter

import pytest

from fuzz.corpus import SCALE
from ide.code_actions.runnable import NAMES, Generator, trace
from ide.navigating import spliced
from luau_ls.diagnostics import Fix
from luau_ls.ide.code_actions.extract_function import extract_function
from luau_ls.ide.code_actions.extract_variable import extract_variable
from luau_ls.ide.code_actions.inline_variable import inline_variable
from luau_ls.ide.code_actions.organize_imports import remove_unused
from luau_ls.ide.code_actions.quick_fixes import UNUSED_CODES, attached_fixes, computed_fixes
from luau_ls.ide.rename import RenameError, rename
from luau_ls.ide.semantics.model import semantic_model_of
from luau_ls.ide.semantics.name_refs import name_refs_under
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import nodes_under

PROGRAMS = 15 * SCALE
TRIES = 4


class Subject:
    """A program, with the nodes of its generated part."""

    def __init__(self, project, head, body):
        self.project = project
        project.write({"main.luau": head + body})
        self.model = semantic_model_of(project.workspace, project.path("main.luau"))
        self.diagnostics = project.diagnostics("main.luau")
        self.start = len(head)
        self.nodes = nodes_under(self.model.module.document.top.block)

    def sample(self, chance, kind, tries=TRIES):
        found = [node for node in self.nodes if isinstance(node, kind) and node.file_start >= self.start]
        return chance.sample(found, min(tries, len(found)))


def inlinings(definition, chance):
    return [
        inline_variable(definition.model, node.bindings[0].file_start)
        for node in definition.sample(chance, ast.Local, 3 * TRIES)
    ]


def variable_extractions(definition, chance):
    chosen = definition.sample(chance, (ast.Call, ast.Field, ast.Unary)) + definition.sample(chance, ast.Expr)
    return [extract_variable(definition.model, node.file_start, node.file_end) for node in chosen]


def function_extractions(definition, chance):
    fixes = []
    for first in definition.sample(chance, ast.Stat, 2 * TRIES):
        block = next(node for node in definition.nodes if isinstance(node, ast.Block) and first in node.statements)
        last = chance.choice(block.statements[block.statements.index(first) :][:3])
        fixes.append(extract_function(definition.model, first.file_start, last.file_end))
    return fixes


def quick_fixes(definition, chance):
    fixes = [remove_unused(definition.model, definition.diagnostics)]
    for codes in (UNUSED_CODES, ["unknown-global", "GlobalUsedAsLocal"]):
        found = [each for each in definition.diagnostics if each.code in codes and each.start >= definition.start]
        for diagnostic in chance.sample(found, min(2, len(found))):
            # The fix that comes with an unknown name is another spelling, which is meant to differ.
            if diagnostic.code != "unknown-global":
                fixes += attached_fixes(definition.model, diagnostic)
            fixes += computed_fixes(definition.model, diagnostic) or [None]
    return fixes


def renames(definition, chance):
    fixes = []
    for name_ref in chance.sample(name_refs_under(definition.model.module.document.top.block), TRIES):
        try:
            renaming = rename(definition.model, name_ref.node.file_start, chance.choice([*NAMES, "fresh", "n"]), [])
        except RenameError:
            fixes.append(None)
            continue
        # A rename that leaves uses behind says so, and promises nothing.
        edits = renaming.edits.get(definition.model.module.path, [])
        fixes.append(None if renaming.strays or not edits else Fix(f"Rename `{name_ref.name}`", tuple(edits)))
    return fixes


def errors(diagnostics):
    return Counter(diagnostic.code for diagnostic in diagnostics if diagnostic.severity == "error")


@pytest.mark.parametrize("actions", [inlinings, variable_extractions, function_extractions, quick_fixes, renames])
def test_an_action_keeps_the_meaning(project, actions):
    tried = offered = finished = 0
    for seed in range(PROGRAMS):
        chance = random.Random(f"{actions.__name__} {seed}")
        head, body = Generator(chance).program()
        before, expected = head + body, trace(head + body)
        definition = Subject(project, head, body)
        assert not definition.model.module.document.errors(), before
        finished += expected[-1] != "failed"
        for fix in actions(definition, chance):
            tried += 1
            if fix is None:
                continue
            offered += 1
            after = spliced(before.encode(), fix.edits)
            story = f"seed {seed}, {fix}\n{body}\n=====\n{after[len(head) :]}"
            assert trace(after) == expected, story
            project.write({"main.luau": after})
            assert not errors(project.diagnostics("main.luau")) - errors(definition.diagnostics), story
    print(f"{actions.__name__}: {PROGRAMS} programs, {finished} ran to the end, {offered} of {tried} actions offered")
    # Refusing everything, or programs that fail at once, would prove nothing.
    assert offered >= tried / 8 and finished >= PROGRAMS * 0.7
