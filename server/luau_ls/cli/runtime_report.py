"""`luau-ls runtime report`: a table of files and runtimes, with the first thing that stops each file on each."""

from __future__ import annotations

import json
import os
from typing import Final, final

from luau_ls.checker.resolver import NONSTRICT
from luau_ls.cli.arguments import existing, runtime_names
from luau_ls.cli.check import Request, selections_for
from luau_ls.cli.diagnostics import Location
from luau_ls.cli.terminal import plural, safe, safe_at_start
from luau_ls.runtimes.targets import NO_TARGETS, Targets
from luau_ls.stack import run_with_deep_stack
from luau_ls.text_format import listed
from luau_ls.workspace.batch.selection import Selection
from luau_ls.workspace.config.options import Options
from luau_ls.workspace.diagnostics.runtime_report import STOPS, Blocker, Readiness
from luau_ls.workspace.vfs.paths import relative
from luau_ls.workspace.workspace import Workspace

_OK: Final = "ok"
_BLOCKED: Final = "blocked"
_UNCHECKED: Final = "unchecked"
_WIDEST_CAUSE: Final = 32


@final
class _Cell:
    def __init__(self, status: str, blocker: Blocker | None = None, location: Location | None = None) -> None:
        self.status = status
        self.blocker = blocker
        self.location = location


@final
class _Row:
    def __init__(self, path: str, targets: Targets) -> None:
        self.path = path
        self.targets = targets
        self.cells: dict[str, _Cell] = {}


def run_report(paths: list[str], runtimes: list[str], definitions: list[str], as_json: bool) -> int:
    options = Options(
        definitions=tuple([existing(path, "definition file") for path in definitions]),
        runtimes=runtime_names(runtimes),
    )
    request = Request(paths or [os.curdir], options)
    rows = run_with_deep_stack(lambda: [row for each in selections_for(request) for row in _rows(each, options)])
    columns = list(dict.fromkeys([name for row in rows for name in row.cells]))
    print(_as_json(rows, columns) if as_json else _as_table(rows, columns))
    return 0


def _rows(selection: Selection, options: Options) -> list[_Row]:
    project = selection.project
    as_configured = Workspace(selection.root, options, project)
    paths = [path for path in selection.sources if not project.is_definition(path, project.text_of(path))]
    rows = {path: _Row(_shown(path), as_configured.targets(path)) for path in paths}
    known = {path: project.definitions(project.place(path)).known for path in paths}
    chosen = [name for row in rows.values() for name in row.targets.names]
    columns = options.runtimes or tuple(
        dict.fromkeys(chosen or sorted({name for each in known.values() for name in each}))
    )
    # Portability is checked in every mode but nocheck, so the cheapest will do.
    forced = options._replace(runtimes=columns, force_runtimes=True, mode=NONSTRICT)
    workspace = Workspace(selection.root, forced)
    readiness = Readiness(workspace, paths)
    for runtime in columns:
        blockers = readiness.blockers(runtime)
        for path, row in rows.items():
            blocker, source = blockers.get(path), workspace.source(path)
            if blocker is not None and source is not None:
                location = Location(
                    row.path, source.data, source.lines, blocker.diagnostic.start, blocker.diagnostic.end
                )
                row.cells[runtime] = _Cell(_BLOCKED, blocker, location)
            else:
                row.cells[runtime] = _Cell(_OK if readiness.is_checked(path) and runtime in known[path] else _UNCHECKED)
    for path in selection.unreadable:
        if project.files.is_folder(path):
            rows[path] = _Row(_shown(path), NO_TARGETS)
            rows[path].cells = {runtime: _Cell(_UNCHECKED) for runtime in columns}
    return list(rows.values())


def _shown(path: str) -> str:
    return relative(path, os.getcwd())


def _as_json(rows: list[_Row], columns: list[str]) -> str:
    files = [
        {
            "path": row.path,
            "targets": list(row.targets.names),
            "reason": row.targets.reason,
            "runtimes": {name: _cell_as_json(cell) for name, cell in row.cells.items()},
        }
        for row in rows
    ]
    return json.dumps({"runtimes": columns, "files": files}, indent=2)


def _cell_as_json(cell: _Cell) -> dict[str, object]:
    if cell.blocker is None or cell.location is None:
        return {"status": cell.status, "blocker": None}
    diagnostic, origin = cell.blocker
    blocker: dict[str, object] = {"line": cell.location.line, "column": cell.location.column}
    blocker |= {"code": diagnostic.code, "message": diagnostic.message, "via": _shown(origin) if origin else None}
    return {"status": cell.status, "blocker": blocker}


def _as_table(rows: list[_Row], columns: list[str]) -> str:
    if not rows:
        return "There are no Luau files here."
    table = [["file", *columns]]
    table += [[safe_at_start(row.path), *[_cell_as_text(row.cells.get(name)) for name in columns]] for row in rows]
    ready = [sum([name in row.cells and row.cells[name].status == _OK for row in rows]) for name in columns]
    table.append(["can run", *[f"{count} of {len(rows)}" for count in ready]])
    table = [[safe(text) for text in line] for line in table]
    widths = [max([len(line[index]) for line in table]) for index in range(len(table[0]))]
    lines = [
        "  ".join([text.ljust(width) for text, width in zip(line, widths, strict=True)]).rstrip() for line in table
    ]
    groups: dict[Targets, list[str]] = {}
    for row in rows:
        groups.setdefault(row.targets, []).append(row.path)
    return "\n".join([*lines, "", "Targets:", *[safe(_why(targets, paths)) for targets, paths in groups.items()]])


def _cell_as_text(cell: _Cell | None) -> str:
    if cell is None or cell.blocker is None or cell.location is None:
        return _UNCHECKED if cell is None else cell.status
    diagnostic, origin = cell.blocker
    cause = "stops here" if diagnostic.code == STOPS else diagnostic.subject or diagnostic.code
    cause = f"via {os.path.basename(origin)}" if origin else cause
    return f"line {cell.location.line}: {cause if len(cause) <= _WIDEST_CAUSE else cause[: _WIDEST_CAUSE - 3] + '...'}"


def _why(targets: Targets, paths: list[str]) -> str:
    files = safe_at_start(paths[0]) if len(paths) == 1 else plural(len(paths), "file")
    if not targets.names:
        return f"  {files}: none, since nothing names or shows a runtime"
    return f"  {files}: {listed(list(targets.names))}, {'from' if targets.closed else 'detected from'} {targets.reason}"
