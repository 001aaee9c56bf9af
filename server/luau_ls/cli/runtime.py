"""`luau-ls runtime`: its arguments, and its exit status."""

from __future__ import annotations

import argparse
import math
import sys
from typing import Final

from luau_ls.cli.runtime_authoring import InitError, run_init, run_probe
from luau_ls.cli.runtime_process import ProbeError
from luau_ls.cli.terminal import USAGE_ERROR, safe

_DEFAULT_TIMEOUT: Final = 10.0
_COMMAND_HELP: Final = (
    "COMMAND is how the runtime runs a file, such as `lune run`. It runs without a shell, "
    "with the path of a small script in place of a `{}` argument, or else at the end."
)


def main(arguments: list[str]) -> int:
    # Split here, since argparse would take the command's own options, and drop any `--` among them.
    split = arguments.index("--") if "--" in arguments else len(arguments)
    command = arguments[split + 1 :]
    parser = _parser()
    try:
        options, unknown = parser.parse_known_args(arguments[:split])
        if options.action == "probe" and not command:
            parser.error("give the runtime's command after `--`, as in `luau-ls runtime probe -- lune run`")
        if unknown:
            parser.error(f"unrecognized arguments: {safe(' '.join(unknown))}")
        if options.action == "init" and not command and options.name is None:
            parser.error("give a runtime's name, or its command after `--`")
    except SystemExit as stop:
        return USAGE_ERROR if stop.code else 0
    if options.action == "report":
        # The checker is imported only now, so that the other actions start sooner.
        from luau_ls.cli.runtime_report import run_report

        return run_report(options.paths + command, options.runtime, options.definitions, options.format == "json")
    try:
        if options.action == "probe":
            return run_probe(command, options.timeout, options.format == "json")
        return run_init(options.name, command, options.timeout, options.output, options.force)
    except (ProbeError, InitError) as error:
        print(f"luau-ls: {error}", file=sys.stderr)
        return USAGE_ERROR


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="luau-ls runtime", description="Tools for portable code and for runtimes.")
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")

    report = actions.add_parser("report", help="show which files can run on which runtimes, and what stops the rest")
    report.add_argument("paths", nargs="*", metavar="PATH", help="a file or a folder (default: this folder)")
    report.add_argument(
        "--runtime", action="append", default=[], metavar="NAME", help="a runtime to ask about (default: the targets)"
    )
    report.add_argument(
        "--definitions", action="append", default=[], metavar="FILE", help="load this in place of every *.d.luau"
    )
    report.add_argument("--format", choices=("pretty", "json"), default="pretty")

    probe = actions.add_parser(
        "probe",
        help="check a real runtime's `_RUNTIME` and `_LUAU` against the specification",
        usage="%(prog)s [options] -- COMMAND...",
        epilog=_COMMAND_HELP,
    )
    probe.add_argument("--format", choices=("pretty", "json"), default="pretty")

    init = actions.add_parser(
        "init",
        help="write a definition file for a runtime, from its name or from a probe",
        usage="%(prog)s [options] [NAME] [-- COMMAND...]",
        epilog=_COMMAND_HELP,
    )
    init.add_argument("name", nargs="?", metavar="NAME", help="the runtime's name, in lowercase")
    init.add_argument("-o", "--output", metavar="FILE", help="where to write, or `-` to print (default: NAME.d.luau)")
    init.add_argument("--force", action="store_true", help="replace the file if it exists")

    for action in (probe, init):
        action.add_argument(
            "--timeout",
            type=_seconds,
            default=_DEFAULT_TIMEOUT,
            metavar="SECONDS",
            help="how long the command may run (default: %(default)g)",
        )
    return parser


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = 0.0
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")
    return seconds
