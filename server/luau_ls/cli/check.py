"""`luau-ls check`."""

from __future__ import annotations

import argparse
import os
import sys
from typing import Final, final

from luau_ls.cli import formats
from luau_ls.cli.arguments import existing, existing_file, new_parser, parse_with_paths, runtime_names
from luau_ls.cli.diagnostics import DiagnosticList, LocatedDiagnostic
from luau_ls.cli.terminal import Palette, ProgressBar, UsageError
from luau_ls.diagnostics import ERROR
from luau_ls.stack import run_with_deep_stack
from luau_ls.syntax.errors import MAX_FILE_BYTES
from luau_ls.workspace.batch.run import Run
from luau_ls.workspace.batch.selection import Selection, select
from luau_ls.workspace.config.luaurc import MODES
from luau_ls.workspace.config.options import Options
from luau_ls.workspace.diagnostics.severity import finish
from luau_ls.workspace.project import unknown_runtime
from luau_ls.workspace.vfs.disk import too_large
from luau_ls.workspace.vfs.encoding import decode
from luau_ls.workspace.vfs.overlay import Files

STANDARD_INPUT: Final = "-"
_STANDARD_INPUT_NAME: Final = "stdin"
_LINE_FORMATS: Final = {"plain": formats.as_plain, "gnu": formats.as_gnu, "github": formats.as_github}

# Keeps what a check has built from being freed piece by piece, just before the process ends.
_last_runs: Final[list[Run]] = []


@final
class Request:
    def __init__(self, paths: list[str], options: Options) -> None:
        """The paths are as the user wrote them."""
        self.paths = paths
        self.options = options
        self.uses_cache = True
        self.jobs: int | None = None
        self.input_name = _STANDARD_INPUT_NAME


@final
class Result:
    def __init__(self, diagnostics: list[LocatedDiagnostic], files: int) -> None:
        self.diagnostics = diagnostics
        self.files = files
        self.status = int(any(diagnostic.severity == ERROR for diagnostic in diagnostics))


def main(arguments: list[str]) -> int:
    given = parse_with_paths(_parser(), arguments)
    options = Options(
        definitions=tuple([existing(path, "definition file") for path in given.definitions]),
        sourcemap=None if given.sourcemap is None else existing_file(given.sourcemap, "sourcemap"),
        mode=given.mode,
        runtimes=runtime_names(given.runtime),
        syntax_only=given.syntax_only,
    )
    request = Request([*given.paths, STANDARD_INPUT] if given.stdin_path else given.paths or [os.curdir], options)
    request.uses_cache, request.jobs = not given.no_cache, given.jobs
    request.input_name = given.stdin_path or _STANDARD_INPUT_NAME
    result = check(request)
    if given.format == "json":
        sys.stdout.write(formats.as_json(result.diagnostics))
    elif given.format == "pretty":
        from luau_ls.cli.pretty import as_pretty

        sys.stdout.write(as_pretty(result.diagnostics, result.files, Palette(given.color, sys.stdout)))
    else:
        sys.stdout.writelines([_LINE_FORMATS[given.format](diagnostic) for diagnostic in result.diagnostics])
    return result.status


def _parser() -> argparse.ArgumentParser:
    parser = new_parser(
        "check",
        "Reports type errors, lints and code that is not portable.",
        "The exit status is 0 when there is no error, 1 when there is one, and 2 for a wrong call.",
    )
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="a file, a folder, or `-` for standard input (default: this folder)")
    add("--format", choices=("pretty", *_LINE_FORMATS, "json"), default="pretty", help="(default: pretty)")
    add("--definitions", action="append", default=[], metavar="FILE", help="load this in place of every *.d.luau")
    add("--sourcemap", metavar="FILE", help="a Rojo sourcemap (default: the project's sourcemap.json)")
    add("--mode", choices=MODES, help="the mode of files that have no `--!` comment for it")
    add("--runtime", action="append", default=[], metavar="NAME", help="a runtime that the code must run on")
    add("--syntax-only", action="store_true", help="report only syntax errors")
    add("--no-cache", action="store_true", help="neither read nor write the cache of results")
    add("--jobs", type=_count, metavar="N", help="how many processes to use (default: as many as pay)")
    add("--color", choices=("auto", "always", "never"), default="auto", help="(default: auto)")
    add("--stdin-path", metavar="FILE", help="check standard input as if it were this file")
    return parser


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def check(request: Request) -> Result:
    _last_runs.clear()
    bars: list[ProgressBar] = []
    try:
        return run_with_deep_stack(lambda: _check(request, bars))
    finally:
        for bar in bars:
            bar.close()


def _check(request: Request, bars: list[ProgressBar]) -> Result:
    selections = selections_for(request)
    count = sum([len(selection.sources) for selection in selections])
    bars.append(ProgressBar(count, sys.stderr))
    diagnostics = DiagnosticList(os.getcwd())
    # Neither the cache nor another process could read standard input again.
    is_piped = STANDARD_INPUT in request.paths
    for selection in selections:
        run = Run(selection, request.uses_cache and not is_piped, 1 if is_piped else request.jobs, bars[0].tick)
        _last_runs.append(run)
        for path, errors in selection.unreadable.items():
            diagnostics.add(selection.project, path, finish(errors, selection.project.place(path), None))
        for path, in_file in run.diagnostics().items():
            diagnostics.add(selection.project, path, in_file)
    return Result(diagnostics.in_order(), count)


def selections_for(request: Request) -> list[Selection]:
    """The projects that a command line names. Raises UsageError if it names a path or a runtime that is not there."""
    files = Files()
    paths = [existing(path, "file or folder") for path in request.paths if path != STANDARD_INPUT]
    if STANDARD_INPUT in request.paths:
        if sys.stdin is None:
            raise UsageError("standard input is closed")
        raw = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        paths.append(os.path.abspath(request.input_name))
        files.disk.supply(paths[-1], decode(raw) if len(raw) <= MAX_FILE_BYTES else too_large(MAX_FILE_BYTES))
    selections = select(paths, os.getcwd(), request.options, files)
    if request.options.runtimes:
        places = {(each.project, each.project.place(path)) for each in selections for path in each.sources}
        known = sorted({name for project, place in places for name in project.definitions(place).known})
        for name in request.options.runtimes:
            if known and name not in known:
                raise UsageError("; ".join(unknown_runtime(name, known)))
    return selections
