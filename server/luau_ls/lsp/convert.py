"""The one place where paths, byte offsets and core values become the protocol's, and back."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Final

from lsprotocol import types

from luau_ls import diagnostics
from luau_ls.diagnostics import Diagnostic, TextEdit
from luau_ls.lsp.client import Client
from luau_ls.lsp.json_values import Json, required
from luau_ls.lsp.workspace_folders import Folders
from luau_ls.meter import current_meter
from luau_ls.rules.catalog import rule
from luau_ls.syntax.text import LineIndex

_SEVERITIES: Final = {
    diagnostics.ERROR: types.DiagnosticSeverity.Error,
    diagnostics.WARNING: types.DiagnosticSeverity.Warning,
    diagnostics.INFORMATION: types.DiagnosticSeverity.Information,
    diagnostics.HINT: types.DiagnosticSeverity.Hint,
}
_TAGS: Final = {"unnecessary": types.DiagnosticTag.Unnecessary, "deprecated": types.DiagnosticTag.Deprecated}


class Converter:
    """Remembers each file's lines, so it serves one message and never outlives an edit."""

    def __init__(self, client: Client, folders: Folders) -> None:
        self._client = client
        self._folders = folders
        self._lines: dict[str, LineIndex] = {}
        self._meter = current_meter()
        self.encoding = client.encoding

    def lines(self, path: str) -> LineIndex:
        lines = self._lines.get(path)
        if lines is None:
            lines = self._lines[path] = self._folders.lines(path)
        return lines

    def path(self, uri: str) -> str:
        return self._folders.path(uri)

    def offset(self, path: str, position: object) -> int:
        """A position past the end of its line or file stands for that end."""
        line, column = required(position, "line", int), required(position, "character", int)
        return self.lines(path).offset(max(line, 0), max(column, 0), self.encoding)

    def span(self, path: str, range_: object) -> tuple[int, int]:
        start = self.offset(path, required(range_, "start", dict))
        end = self.offset(path, required(range_, "end", dict))
        return min(start, end), max(start, end)

    def uri(self, path: str) -> str:
        return self._folders.uri(path)

    def position(self, path: str, offset: int) -> Json:
        self._meter.tick()
        line, column = self.lines(path).position(offset, self.encoding)
        return {"line": line, "character": column}

    def range(self, path: str, start: int, end: int) -> Json:
        return {"start": self.position(path, start), "end": self.position(path, end)}

    def location(self, path: str, start: int, end: int) -> Json:
        return {"uri": self.uri(path), "range": self.range(path, start, end)}

    def text_edits(self, path: str, edits: Iterable[TextEdit]) -> list[Json]:
        return [{"range": self.range(path, edit.start, edit.end), "newText": edit.text} for edit in edits]

    def workspace_edit(self, edits: Mapping[str, Sequence[TextEdit]]) -> Json:
        """With each open file's version where the client can use it to refuse a stale edit."""
        if not self._client.supports("workspace.workspaceEdit.documentChanges"):
            return {"changes": {self.uri(path): self.text_edits(path, edits[path]) for path in edits}}
        changes = [
            {"textDocument": self._folders.versioned(path), "edits": self.text_edits(path, edits[path])}
            for path in edits
        ]
        return {"documentChanges": changes}

    def markup(self, formats: str, markdown: str, plain: str) -> Json | str:
        """Documentation in the client's favourite of the formats that the capability `formats` lists."""
        for kind in self._client.choices(formats):
            if kind in (types.MarkupKind.Markdown, types.MarkupKind.PlainText):
                return {"kind": kind, "value": markdown if kind == types.MarkupKind.Markdown else plain}
        return plain

    def diagnostic(self, path: str, diagnostic: Diagnostic) -> Json:
        item: Json = {
            "range": self.range(path, diagnostic.start, diagnostic.end),
            "severity": _SEVERITIES[diagnostic.severity],
            "code": diagnostic.code,
            "source": "luau-ls",
            "message": f"{diagnostic.message}\nhelp: {diagnostic.help}" if diagnostic.help else diagnostic.message,
        }
        tag = _TAGS.get(rule(diagnostic.code).tag)
        if tag is not None and self._shows_tag(tag):
            item["tags"] = [tag]
        if diagnostic.related and self._shows_related():
            item["relatedInformation"] = [
                {"location": self.location(place.path, place.start, place.end), "message": place.message}
                for place in diagnostic.related
            ]
        return item

    # LSP 3.17 states these once, for pushed diagnostics. Later clients repeat them for pulled ones.

    def _shows_tag(self, tag: types.DiagnosticTag) -> bool:
        return any(
            tag in self._client.choices(f"textDocument.{way}.tagSupport.valueSet")
            for way in ("publishDiagnostics", "diagnostic")
        )

    def _shows_related(self) -> bool:
        return any(
            self._client.supports(f"textDocument.{way}.relatedInformation")
            for way in ("publishDiagnostics", "diagnostic")
        )
