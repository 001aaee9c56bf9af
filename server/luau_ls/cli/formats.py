"""The output formats that programs read. Apart from JSON, each gives one line for a diagnostic."""

from __future__ import annotations

import json
from typing import Final

from luau_ls.cli.diagnostics import LocatedDiagnostic
from luau_ls.cli.terminal import safe, safe_at_start
from luau_ls.diagnostics import ERROR, WARNING

# luacheck has no spans of several lines, so Luau's tools end them at this column.
_FAR_COLUMN: Final = 100


def as_json(diagnostics: list[LocatedDiagnostic]) -> str:
    rows = [
        json.dumps(
            {
                "path": _for_json(each.location.path),
                "line": each.location.line,
                "column": each.location.column,
                "endLine": each.location.end_line,
                "endColumn": each.location.end_column,
                "severity": each.severity,
                "kind": each.kind,
                "code": each.code,
                "message": _for_json(each.whole_message()),
            }
        )
        for each in diagnostics
    ]
    return "[\n" + ",\n".join(rows) + "\n]\n" if rows else "[]\n"


def as_plain(diagnostic: LocatedDiagnostic) -> str:
    place = diagnostic.location
    return _line(diagnostic, f":{place.line}:{place.column}: {_labelled(diagnostic)}")


def as_gnu(diagnostic: LocatedDiagnostic) -> str:
    return _line(diagnostic, f":{_gnu_span(diagnostic)}: {_labelled(diagnostic)}")


def as_github(diagnostic: LocatedDiagnostic) -> str:
    place = diagnostic.location
    level = diagnostic.severity if diagnostic.severity in (ERROR, WARNING) else "notice"
    properties = [("file", place.path), ("line", str(place.line)), ("endLine", str(place.end_line))]
    # GitHub takes columns only for a span within one line.
    if place.line == place.end_line:
        properties += [("col", str(place.column)), ("endColumn", str(max(place.end_column - 1, place.column)))]
    properties.append(
        ("title", diagnostic.code if diagnostic.code == diagnostic.kind else f"{diagnostic.kind} ({diagnostic.code})")
    )
    written = [f"{key}={_for_github(value).replace(':', '%3A').replace(',', '%2C')}" for key, value in properties]
    return f"::{level} {','.join(written)}::{_for_github(diagnostic.whole_message())}\n"


def as_luau(diagnostic: LocatedDiagnostic) -> str:
    """The default format of luau-analyze and luau-lsp."""
    place = diagnostic.location
    return _line(diagnostic, f"({place.line},{place.column}): {diagnostic.kind}: {diagnostic.whole_message()}")


def as_luau_plain(diagnostic: LocatedDiagnostic) -> str:
    place = diagnostic.location
    end = place.end_column - 1 if place.line == place.end_line else _FAR_COLUMN
    return _line(
        diagnostic, f":{place.line}:{place.column}-{end}: (W0) {diagnostic.kind}: {diagnostic.whole_message()}"
    )


def as_luau_gnu(diagnostic: LocatedDiagnostic) -> str:
    return _line(diagnostic, f":{_gnu_span(diagnostic)}: {diagnostic.kind}: {diagnostic.whole_message()}")


def _line(diagnostic: LocatedDiagnostic, rest: str) -> str:
    return safe_at_start(diagnostic.location.path) + safe(rest) + "\n"


def _labelled(diagnostic: LocatedDiagnostic) -> str:
    code = "" if diagnostic.code == diagnostic.kind else f" [{diagnostic.code}]"
    return f"{diagnostic.severity}: {diagnostic.kind}: {diagnostic.whole_message()}{code}"


def _gnu_span(diagnostic: LocatedDiagnostic) -> str:
    place = diagnostic.location
    least = place.column if place.line == place.end_line else 1
    return f"{place.line}.{place.column}-{place.end_line}.{max(place.end_column - 1, least)}"


def _for_json(text: str) -> str:
    """Many readers of JSON refuse a lone surrogate."""
    return text.encode(errors="replace").decode()


def _for_github(text: str) -> str:
    return "%0A".join([safe(line).replace("%", "%25") for line in text.split("\n")])
