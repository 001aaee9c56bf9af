"""Actions on a whole file: sorting its imports, adding the missing ones, and removing what is unused."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.diagnostics import Diagnostic, Fix, TextEdit
from luau_ls.ide.code_actions.evaluation_order import EffectReader
from luau_ls.ide.code_actions.quick_fixes import UNUSED_CODES, import_fixes, removal_fixes
from luau_ls.ide.imports.insert import import_kind
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.lints.layout import indentation, line_end, line_start, precedes_parenthesis
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.document import Document
from luau_ls.syntax.text import printable
from luau_ls.syntax.visitor import nodes_under

_IGNORE_LINE: Final = re.compile(rb"[ \t]*--+[ \t]*luau-ls:[ \t]*ignore")


def sort_imports(document: Document) -> Fix | None:
    """Sorts each run of adjacent requires, or of services, by name. Blank lines and comments separate the runs."""
    data = document.source.data
    edits: list[TextEdit] = []
    for run in _runs(document):
        spans = [(statement.file_start, _end_of_line(data, statement)) for statement in run]
        order = sorted(range(len(run)), key=[statement.bindings[0].name.lower() for statement in run].__getitem__)
        for place, index in enumerate(order):
            if place != index:
                text = printable(data[spans[index][0] : spans[index][1]])
                edits.append(TextEdit(spans[place][0], spans[place][1], text))
    return Fix("Sort requires and services", tuple(edits)) if edits else None


def _end_of_line(data: bytes, statement: ast.Stat) -> int:
    end = line_end(data, statement.file_end)
    return end - 1 if data[end - 1] == ord("\r") else end


def _runs(document: Document) -> list[list[ast.Local]]:
    """Groups the imports into runs.

    One that uses or shadows an earlier import must stay below it, so it starts a run.
    """
    data = document.source.data
    runs: list[list[ast.Local]] = []
    declared: set[str] = set()
    used: set[str] = set()
    for statement in document.top.block.statements:
        current_meter().tick()
        if not isinstance(statement, ast.Local) or not _can_move(document, statement):
            continue
        name, names = statement.bindings[0].name, _names_in(statement)
        is_independent = declared.isdisjoint([name, *names]) and name not in used
        if not (runs and is_independent and _is_next(runs[-1][-1], statement, data)):
            runs.append([])
            declared, used = set(), set()
        runs[-1].append(statement)
        declared.add(name)
        used |= names
    return runs


def _can_move(document: Document, statement: ast.Local) -> bool:
    """Whether a statement is a single import on a line of its own, with no ignore comment above it."""
    data, start = document.source.data, statement.file_start
    if not import_kind(statement) or len(statement.bindings) > 1 or len(statement.values) > 1:
        return False
    if indentation(statement) is None or precedes_parenthesis(statement):
        return False
    above = data[line_start(data, max(line_start(data, start) - 1, 0)) : start]
    rest = data[statement.file_end : line_end(data, statement.file_end)].strip(b" \t\r;")
    return not _IGNORE_LINE.match(above) and (not rest or (rest.startswith(b"--") and not rest.startswith(b"--[")))


def _is_next(earlier: ast.Local, statement: ast.Local, data: bytes) -> bool:
    gap = data[line_end(data, earlier.file_end) + 1 : statement.file_start]
    return not gap.strip(b" \t") and import_kind(statement) == import_kind(earlier)


def _names_in(statement: ast.Local) -> set[str]:
    return {node.name for node in nodes_under(statement) if isinstance(node, ast.Name)}


def add_missing_imports(model: SemanticModel, diagnostics: list[Diagnostic]) -> Fix | None:
    """Imports every unknown name that can mean only one module."""
    fixes: dict[str, Fix] = {}
    data, tried = model.module.document.source.data, set[bytes]()
    for diagnostic in diagnostics:
        current_meter().tick()
        # The first use of a name decides where its import goes.
        if data[diagnostic.start : diagnostic.end] in tried:
            continue
        options = import_fixes(model, diagnostic)
        if options:
            tried.add(data[diagnostic.start : diagnostic.end])
        if len(options) == 1:
            fixes.setdefault(options[0].title, options[0])
    insertions: dict[int, list[str]] = {}
    for title in sorted(fixes):
        for edit in fixes[title].edits:
            insertions.setdefault(edit.start, []).extend(edit.text.splitlines(keepends=True))
    edits = [TextEdit(at, at, _merged(lines)) for at, lines in insertions.items()]
    return Fix("Add all missing requires", tuple(edits)) if edits else None


def _merged(lines: list[str]) -> str:
    """Removes repeated lines. Each fix was made alone, so several may add the same service or closing blank line."""
    return "".join(sorted(dict.fromkeys(lines), key=str.isspace))


def remove_unused(model: SemanticModel, diagnostics: list[Diagnostic]) -> Fix | None:
    edits: list[TextEdit] = []
    reader = EffectReader(model, None)
    for diagnostic in diagnostics:
        current_meter().tick()
        for fix in removal_fixes(reader, diagnostic) if diagnostic.code in UNUSED_CODES else []:
            # An edit inside an unused function is dropped, since the whole function is removed.
            edits.extend([edit for edit in fix.edits if not edits or edit.start >= edits[-1].end])
    return Fix("Remove all unused declarations", tuple(edits)) if edits else None
