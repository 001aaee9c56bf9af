"""The `luau-ls` command. Each subcommand is imported only when it is called, to keep start-up short."""

from __future__ import annotations

import gc
import io
import os
import sys
from typing import Final

from luau_ls import __version__
from luau_ls.cli.terminal import USAGE_ERROR, UsageError, complain
from luau_ls.spelling import did_you_mean

# What a shell reports for a program that SIGINT or SIGPIPE has ended.
INTERRUPTED: Final = 130
PIPE_CLOSED: Final = 141

_COMMANDS: Final = ("check", "explain", "runtime", "analyze", "lsp", "--stdio", "--version", "--help")
_CHECKING_COMMANDS: Final = ("check", "analyze")
_USAGE: Final = """\
A Luau language server that knows where code runs.

usage: luau-ls COMMAND [options]

  check [PATH...]   report type errors, lints and code that is not portable
  explain [CODE]    say what a rule finds and why, or list the rules
  runtime ACTION    tools for portable code and for the authors of runtimes
  --stdio           serve an editor on standard input and output
  analyze, lsp      `check` and `--stdio`, with the flags and output of luau-lsp
  --version         print the version

`luau-ls COMMAND --help` lists a command's options.
"""


def main(arguments: list[str] | None = None) -> int:
    """Without `arguments` it reads `sys.argv` and acts as the whole process, so it may exit without returning."""
    if arguments is not None:
        return _run(arguments)
    _use_utf8_paths()
    # Python has None for a stream that the caller has closed.
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    # Nearly all that a check allocates lives until it ends, so looking for garbage or freeing it would only cost time.
    is_check = len(sys.argv) > 1 and sys.argv[1] in _CHECKING_COMMANDS
    if is_check:
        gc.disable()
    status = _run(sys.argv[1:])
    # After Ctrl-C analysis is still running on its thread, and Python cannot shut down safely around it.
    if is_check or status == INTERRUPTED:
        os._exit(status)
    return status


def _use_utf8_paths() -> None:
    """Requires and configs spell paths in UTF-8 whatever the locale, and Python can be told so only as it starts."""
    if os.name == "posix" and sys.getfilesystemencoding() != "utf-8" and not sys.flags.utf8_mode:
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])


def _run(arguments: list[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            return _dispatch(arguments)
        finally:
            if not sys.stdout.closed:
                sys.stdout.flush()
    except UsageError as error:
        complain(str(error))
        return USAGE_ERROR
    except SystemExit as stop:
        return USAGE_ERROR if stop.code else 0
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _drop_output()
        return PIPE_CLOSED
    except OSError as failure:
        # Such as a full disk, or a working folder that has been deleted.
        complain(f"cannot go on: {failure}")
        _drop_output()
        return USAGE_ERROR


def _drop_output() -> None:
    """Python flushes once more as it exits, and would fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def _dispatch(arguments: list[str]) -> int:
    if not arguments:
        sys.stderr.write(_USAGE)
        return USAGE_ERROR
    command, rest = arguments[0], arguments[1:]
    if command == "check":
        from luau_ls.cli import check

        return check.main(rest)
    if command == "explain":
        from luau_ls.cli import explain

        return explain.main(rest)
    if command == "runtime":
        from luau_ls.cli import runtime

        return runtime.main(rest)
    if command in ("analyze", "lsp") or "--stdio" in arguments:
        from luau_ls.cli import compatibility

        if command == "analyze":
            return compatibility.analyze(rest)
        from luau_ls.lsp.main import serve

        return serve(compatibility.server_options(rest if command == "lsp" else arguments))
    if command in ("--version", "-V", "-v"):
        print(f"luau-ls {__version__}")
    elif command in ("--help", "-h", "help"):
        sys.stdout.write(_USAGE)
    else:
        meant = f"did you mean `luau-ls check {command}`?" if os.path.exists(command) else ""
        help = did_you_mean(command, _COMMANDS) or meant or "`luau-ls --help` lists them"
        raise UsageError(f"there is no command `{command}`; {help}")
    return 0
