"""Actions on a whole file: sorting its imports, adding the missing ones, and removing what is unused."""

from __future__ import annotations

from luau_ls.diagnostics import Diagnostic, Fix, TextEdit
from luau_ls.ide.import_block import import_kind
from luau_ls.ide.repairs import UNUSED_CODES, import_fixes, removal_fixes
from luau_ls.ide.resolution import Lookup
from luau_ls.ide.walking import nodes_under
from luau_ls.lints.layout import indentation, line_end
from luau_ls.syntax import nodes
from luau_ls.syntax.document import Document
from luau_ls.syntax.text import printable


def sort_imports(document: Document) -> Fix | None:
    """Sorts each run of adjacent requires, or of services, by name. Blank lines and comments part the runs."""
    data = document.source.data
    edits: list[TextEdit] = []
    for run in _runs(document):
        spans = [(own.file_start, _end_of_line(data, own)) for own in run]
        order = sorted(range(len(run)), key=[own.bindings[0].name.lower() for own in run].__getitem__)
        for place, index in enumerate(order):
            if place != index:
                text = printable(data[spans[index][0] : spans[index][1]])
                edits.append(TextEdit(spans[place][0], spans[place][1], text))
    return Fix("Sort requires and services", tuple(edits)) if edits else None


def _end_of_line(data: bytes, statement: nodes.Stat) -> int:
    end = line_end(data, statement.file_end)
    return end - 1 if data[end - 1] == ord("\r") else end


def _runs(document: Document) -> list[list[nodes.Local]]:
    data = document.source.data
    runs: list[list[nodes.Local]] = []
    for statement in document.top.block.statements:
        if not isinstance(statement, nodes.Local) or not import_kind(statement) or indentation(statement) is None:
            continue
        rest = data[statement.file_end : line_end(data, statement.file_end)].strip(b" \t\r;")
        if rest and (not rest.startswith(b"--") or rest.startswith(b"--[")):
            continue
        if runs and _continues(runs[-1], statement, data):
            runs[-1].append(statement)
        else:
            runs.append([statement])
    return runs


def _continues(run: list[nodes.Local], statement: nodes.Local, data: bytes) -> bool:
    """An import that uses or hides an earlier one must stay below it."""
    gap = data[line_end(data, run[-1].file_end) + 1 : statement.file_start]
    if gap.strip(b" \t") or import_kind(statement) != import_kind(run[-1]):
        return False
    declared = {binding.name for own in run for binding in own.bindings}
    used = {name for own in run for name in _names_in(own)}
    own_names = {binding.name for binding in statement.bindings}
    return declared.isdisjoint(_names_in(statement) | own_names) and used.isdisjoint(own_names)


def _names_in(statement: nodes.Local) -> set[str]:
    return {node.name for node in nodes_under(statement) if isinstance(node, nodes.Name)}


def add_missing_imports(lookup: Lookup, diagnostics: list[Diagnostic]) -> Fix | None:
    """Leaves out each name that could mean several modules."""
    fixes: dict[str, Fix] = {}
    for diagnostic in diagnostics:
        lookup.workspace.token.poll()
        choices = import_fixes(lookup, diagnostic)
        if len(choices) == 1:
            fixes.setdefault(choices[0].title, choices[0])
    insertions: dict[int, list[str]] = {}
    for title in sorted(fixes):
        for edit in fixes[title].edits:
            insertions.setdefault(edit.start, []).extend(edit.text.splitlines(keepends=True))
    edits = [TextEdit(at, at, _merged(lines)) for at, lines in insertions.items()]
    return Fix("Add all missing requires", tuple(edits)) if edits else None


def _merged(lines: list[str]) -> str:
    """Each import comes as if it were the only one, with its service and the blank line after the imports."""
    return "".join(sorted(dict.fromkeys(lines), key=str.isspace))


def remove_unused(lookup: Lookup, diagnostics: list[Diagnostic]) -> Fix | None:
    edits: list[TextEdit] = []
    for diagnostic in diagnostics:
        for fix in removal_fixes(lookup, diagnostic) if diagnostic.code in UNUSED_CODES else []:
            # One that is inside an unused function goes with it.
            edits.extend([edit for edit in fix.edits if not edits or edit.start >= edits[-1].end])
    return Fix("Remove all unused declarations", tuple(edits)) if edits else None
