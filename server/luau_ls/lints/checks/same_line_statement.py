"""SameLineStatement: two statements on one line, with no `;` between them."""

from __future__ import annotations

from typing import Final

from luau_ls.diagnostics import Diagnostic, Fix
from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import insert_after
from luau_ls.lints.layout import line_end
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered
from luau_ls.syntax import ast

CODE: Final = "SameLineStatement"


def check(unit_index: UnitIndex, context: Context) -> None:
    unit = unit_index.unit
    data = unit.source.data
    for block in metered(unit_index.blocks):
        statements = block.statements
        for index in metered(range(1, len(statements))):
            previous, statement = statements[index - 1], statements[index]
            gap = data[unit.absolute(previous.end) : unit.absolute(statement.start)]
            if b"\n" in gap or b";" in gap:
                continue
            # `local x do ... end` is a common way to give a value private helpers.
            if isinstance(previous, ast.Local) and isinstance(statement, ast.Do):
                continue
            diagnostic = context.report(
                statement, "a second statement starts on this line", "move it to its own line, or put `;` before it"
            )
            diagnostic.add_fix("Separate the statements with `;`", [insert_after(previous, ";")])


def once_for_each_line(diagnostics: list[Diagnostic], data: bytes) -> list[Diagnostic]:
    """Keeps the first of each line in a sorted list, and gives it the whole line's edits. A line can span units."""
    kept: list[Diagnostic] = []
    lines: dict[int, list[Diagnostic]] = {}
    end = -1
    first = 0
    for diagnostic in metered(diagnostics):
        if diagnostic.code == CODE:
            if diagnostic.start <= end:
                lines[first].append(diagnostic)
                continue
            first, end = len(kept), line_end(data, diagnostic.start)
            lines[first] = [diagnostic]
        kept.append(diagnostic)
    for index, line in metered(lines.items()):
        one = line[0]
        fix = Fix(one.fixes[0].title, tuple([each.fixes[0].edits[0] for each in metered(line)]))
        kept[index] = Diagnostic(CODE, one.start, one.end, one.message, one.help, (), (fix,))
    return kept
