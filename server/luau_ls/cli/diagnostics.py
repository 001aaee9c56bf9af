"""Diagnostics as the command line shows them: by relative path, line and column."""

from __future__ import annotations

from typing import final

from luau_ls.diagnostics import Diagnostic
from luau_ls.rules.catalog import rule
from luau_ls.syntax.text import LineIndex
from luau_ls.workspace.project import Project
from luau_ls.workspace.resolver.resolve import MISSING_TYPES
from luau_ls.workspace.vfs.paths import relative


@final
class Location:
    """Lines and columns count from 1, and columns count characters. The end is just after the last one."""

    def __init__(self, path: str, data: bytes, lines: LineIndex, start: int, end: int) -> None:
        self.path = path
        line, column = lines.position(start, "utf-32")
        end_line, end_column = lines.position(end, "utf-32")
        self.line, self.column, self.end_line, self.end_column = line + 1, column + 1, end_line + 1, end_column + 1
        self._data = data
        self._lines = lines

    def first_line(self) -> str:
        start, end = self._lines.line_start(self.line - 1), self._lines.line_end(self.line - 1)
        return self._data[start:end].decode(errors="replace")


@final
class LocatedDiagnostic:
    def __init__(self, diagnostic: Diagnostic, location: Location, related: list[tuple[Location, str]]) -> None:
        self.location = location
        self.severity = diagnostic.severity
        self.kind = rule(diagnostic.code).kind
        self.code = diagnostic.code
        self.message = diagnostic.message
        self.help = diagnostic.help
        self.related = related

    def whole_message(self) -> str:
        return f"{self.message}; {self.help}" if self.help else self.message


@final
class DiagnosticList:
    def __init__(self, working_folder: str) -> None:
        self._working_folder = working_folder
        self._by_path: dict[str, list[LocatedDiagnostic]] = {}
        self._texts: dict[str, tuple[str, bytes, LineIndex]] = {}

    def add(self, project: Project, path: str, diagnostics: list[Diagnostic]) -> None:
        """Two projects may share a config, which is reported on once."""
        self._by_path[path] = [
            LocatedDiagnostic(
                each,
                self._locate(project, path, each.start, each.end),
                [(self._locate(project, other.path, other.start, other.end), other.message) for other in each.related],
            )
            for each in diagnostics
        ]

    def in_order(self) -> list[LocatedDiagnostic]:
        """By path and place. Advice on how to get some types is the same in every file, so it is given once."""
        found: list[LocatedDiagnostic] = []
        advice: set[str] = set()
        for diagnostics in sorted([each for each in self._by_path.values() if each], key=_path_of):
            for diagnostic in diagnostics:
                if diagnostic.code != MISSING_TYPES or diagnostic.help not in advice:
                    found.append(diagnostic)
                if diagnostic.code == MISSING_TYPES:
                    advice.add(diagnostic.help)
        return found

    def _locate(self, project: Project, path: str, start: int, end: int) -> Location:
        if path not in self._texts:
            data = project.text_of(path)
            self._texts[path] = relative(path, self._working_folder), data, LineIndex(data)
        shown, data, lines = self._texts[path]
        return Location(shown, data, lines, start, end)


def _path_of(diagnostics: list[LocatedDiagnostic]) -> str:
    return diagnostics[0].location.path
