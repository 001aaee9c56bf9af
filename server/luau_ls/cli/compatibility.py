"""`luau-ls analyze` and `luau-ls lsp`, which take luau-lsp's flags so that existing set-ups keep working."""

from __future__ import annotations

import argparse
import os
import re
import sys
from typing import Final

from luau_ls.cli.arguments import existing, new_parser, parse_with_paths
from luau_ls.cli.terminal import UsageError, complain
from luau_ls.diagnostics import HINT
from luau_ls.syntax.text import LineIndex
from luau_ls.workspace.config.luaurc import MODES
from luau_ls.workspace.config.luaurc_parser import read_object
from luau_ls.workspace.config.options import Options
from luau_ls.workspace.config.reader import ConfigText
from luau_ls.workspace.project import ROBLOX_PLATFORM, STANDARD_PLATFORM
from luau_ls.workspace.vfs.disk import Disk

_PLATFORMS: Final = (STANDARD_PLATFORM, ROBLOX_PLATFORM)
_IGNORED_SWITCHES: Final = (
    "--no-flags-enabled",
    "--annotate",
    "--timetrace",
    "--no-strict-dm-types",
    "--delay-startup",
    "--enable-crash-reporting",
)
_IGNORED_OPTIONS: Final = ("--flag", "--crash-report-directory")


def analyze(arguments: list[str]) -> int:
    # Imported here, so that a server does not wait for them.
    from luau_ls.cli import formats
    from luau_ls.cli.check import Request, check

    formatters = {"default": formats.as_luau, "plain": formats.as_luau_plain, "gnu": formats.as_luau_gnu}
    parser = _parser("analyze", "Checks files, with the flags and output of `luau-lsp analyze`.")
    parser.add_argument("--formatter", choices=tuple(formatters), default="default")
    parser.add_argument("--mode", choices=MODES, help="the mode of files that have no `--!` comment for it")
    parser.add_argument("paths", nargs="*", metavar="PATH", help="a file or a folder")
    given = parse_with_paths(parser, _with_equals(arguments))
    result = check(Request(given.paths, _options(given, True)._replace(mode=given.mode)))
    # As in luau-lsp, a job that is pointed at the wrong folder must not pass.
    if not result.files and all(os.path.isdir(path) for path in given.paths):
        raise UsageError("there are no files to check")
    # luau-lsp follows luacheck here: these lines go to standard output, and errors do not fail the run.
    is_plain = given.formatter == "plain"
    lines = [
        formatters[given.formatter](diagnostic) for diagnostic in result.diagnostics if diagnostic.severity != HINT
    ]
    (sys.stdout if is_plain else sys.stderr).writelines(lines)
    return 0 if is_plain else result.status


def server_options(arguments: list[str]) -> Options:
    parser = _parser("lsp", "Serves an editor on standard input and output.")
    parser.add_argument("--stdio", action="store_true", help="(the default)")
    parser.add_argument("--pipe", help=argparse.SUPPRESS)
    # VS Code's client adds this. The server learns the same from `initialize`.
    parser.add_argument("--clientProcessId", help=argparse.SUPPRESS)
    given = parser.parse_args(_with_equals(arguments))
    if given.pipe is not None:
        raise UsageError("`--pipe` is not supported; have the editor use standard input and output")
    return _options(given, False)


def _parser(name: str, description: str) -> argparse.ArgumentParser:
    parser = new_parser(name, description)
    add = parser.add_argument
    add("--definitions", "--defs", action="append", default=[], metavar="[@NAME=]FILE", help="a definition file")
    add("--docs", "--documentation", action="append", default=[], metavar="FILE", help="a documentation database")
    add("--sourcemap", metavar="FILE", help="a Rojo sourcemap")
    add("--ignore", action="append", default=[], metavar="GLOB", help="files not to report on")
    add("--base-luaurc", metavar="FILE", help="a .luaurc that stands above every other")
    add("--platform", choices=_PLATFORMS, help="`roblox` marks a Roblox project, and `standard` turns sourcemaps off")
    add("--settings", metavar="FILE", help="a JSON file of `luau-lsp.*` settings")
    for flag in _IGNORED_SWITCHES:
        add(flag, action="store_const", const=flag, help=argparse.SUPPRESS)
    for flag in _IGNORED_OPTIONS:
        add(flag, help=argparse.SUPPRESS)
    return parser


def _with_equals(arguments: list[str]) -> list[str]:
    """luau-lsp also takes a colon between a flag and its value."""
    return [re.sub(r"^(--[a-z-]+):", r"\1=", argument) for argument in arguments]


def _options(given: argparse.Namespace, must_exist: bool) -> Options:
    """A server starts even if a file is missing, since an editor may still be downloading it."""

    def located(path: str, what: str) -> str:
        try:
            return existing(path, what)
        except UsageError as error:
            if must_exist:
                raise
            complain(str(error))
            return os.path.abspath(path)

    ignored = [flag for flag in (*_IGNORED_OPTIONS, *_IGNORED_SWITCHES) if getattr(given, flag[2:].replace("-", "_"))]
    if ignored:
        complain(f"ignoring {', '.join([f'`{flag}`' for flag in ignored])}, which only luau-lsp has a use for")
    settings = _read_settings(existing(given.settings, "settings file")) if given.settings else {}
    flagged = [path if os.path.exists(path) else path.split("=", 1)[-1] for path in given.definitions]
    definitions = _local_files(settings.get("types.definitionFiles")) + flagged
    documentation = _local_files(settings.get("types.documentationFiles")) + given.docs
    sourcemap = given.sourcemap or next(filter(os.path.exists, _strings(settings.get("sourcemap.sourcemapFile"))), None)
    platform = given.platform or next((each for each in _PLATFORMS if each == settings.get("platform.type")), None)
    return Options(
        definitions=tuple([located(path, "definition file") for path in definitions]),
        sourcemap=located(sourcemap, "sourcemap") if sourcemap else None,
        documentation=tuple([located(path, "documentation file") for path in documentation]),
        base_luaurc=existing(given.base_luaurc, "base config") if given.base_luaurc else None,
        ignore=(*_strings(settings.get("ignoreGlobs")), *given.ignore),
        platform=platform,
    )


def _read_settings(path: str) -> dict[str, object]:
    """By key without its first part. The file may be an editor's, with many settings that are not for us."""
    content = Disk().read(path)
    if content.failure:
        raise UsageError(f"`{path}` {content.failure}")
    text = ConfigText(content.data)
    settings = read_object(text)
    for error in text.diagnostics:
        if error.code == "config-syntax":
            raise UsageError(f"{path}:{LineIndex(text.data).line_of(error.start) + 1}: {error.message}")
    return {key.partition(".")[2]: value for key, value in settings.items() if key.startswith("luau")}


def _strings(value: object) -> list[str]:
    items = list(value.values()) if isinstance(value, dict) else value if isinstance(value, list) else [value]
    return [item for item in items if isinstance(item, str)]


def _local_files(value: object) -> list[str]:
    for address in [path for path in _strings(value) if "://" in path]:
        complain(f"ignoring `{address}`: download it, and name the file")
    return [path for path in _strings(value) if "://" not in path]
