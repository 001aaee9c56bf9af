"""Runs the Luau snippets of cases/*.md. Each file reads as a specification of one part of the language.

A heading starts a case, and its last snippet is checked in strict mode. Earlier snippets name their file after
`luau`. `-- error: CODE "TEXT"` marks the only errors allowed, and `-- type: T` the type of a line's last new local.
"""

import re
from pathlib import Path

import pytest

from luau_ls.stack import run_with_deep_stack
from luau_ls.syntax import ast
from luau_ls.types.display import show

SNIPPET = re.compile(r"^```luau ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
ERROR_MARK = re.compile(r'-- error: ([\w -]+?)(?: "(.*)")?$')
TYPE_MARK = re.compile(r"-- type: (.*)$")


def cases():
    for file in sorted((Path(__file__).parent / "cases").glob("*.md")):
        for section in re.split(r"^## ", file.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]:
            files = {name or "main.luau": text for name, text in SNIPPET.findall(section)}
            yield pytest.param(files, id=f"{file.stem}: {section.splitlines()[0]}")


def marks(pattern, text):
    return {number: found for number, line in enumerate(text.splitlines(), 1) if (found := pattern.search(line))}


def is_marked(diagnostic):
    return diagnostic.severity == "error" or diagnostic.code in ("generic-mismatch", "recursive-type", "unknown-tag")


def types_of_locals(project):
    module = project.module("main.luau")
    lines = project.workspace.source(project.path("main.luau")).lines
    facts = run_with_deep_stack(lambda: [module.check.facts(unit) for unit in module.bindings.units])
    bindings = {node: term for each in facts for node, term in each.types.items() if isinstance(node, ast.Binding)}
    ordered = sorted(bindings, key=lambda node: node.file_start)
    return {lines.line_of(node.file_start) + 1: show(bindings[node]) for node in ordered}


@pytest.mark.parametrize("files", list(cases()))
def test_case(files, project):
    project.write(files)
    text = files["main.luau"]
    lines = project.workspace.source(project.path("main.luau")).lines
    errors = [each for each in project.diagnostics("main.luau") if is_marked(each)]
    actual = [(lines.line_of(each.start) + 1, each.code, f"{each.message}; {each.help}") for each in errors]

    expected = marks(ERROR_MARK, text)
    codes = [(line, code) for line, mark in expected.items() for code in mark[1].split()]
    assert [(line, code) for line, code, _ in actual] == codes, actual
    for line, _, message in actual:
        assert (expected[line][2] or "") in message

    shown = types_of_locals(project)
    expected = {line: mark[1] for line, mark in marks(TYPE_MARK, text).items()}
    assert {line: shown.get(line) for line in expected} == expected
