"""Runs the probe script in a command from the user's own command line. Nothing else ever starts a process."""

from __future__ import annotations

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
import time
from typing import Final

from luau_ls.file_guard import Unreadable, read_start
from luau_ls.runtimes.probe import probe_script, read_answer
from luau_ls.runtimes.shapes import Shape
from luau_ls.text_format import printable

SCRIPT_PLACEHOLDER: Final = "{}"

# Far more than any answer. It stops a command that prints without end from filling the disk.
_MOST_OUTPUT_BYTES: Final = 16 << 20
_POLL_SECONDS: Final = 0.02
_QUOTED_LINES: Final = 10
_QUOTED_WIDTH: Final = 200


class ProbeError(Exception):
    """The command gave no answer. The message says why."""


def probe(command: list[str], timeout: float) -> dict[str, Shape]:
    with tempfile.TemporaryDirectory(prefix="luau-ls-", ignore_cleanup_errors=True) as folder:
        script = os.path.join(folder, "probe.luau")
        with open(script, "wb") as file:
            file.write(probe_script())
        arguments = [script if argument == SCRIPT_PLACEHOLDER else argument for argument in command]
        if SCRIPT_PLACEHOLDER not in command:
            arguments.append(script)
        # A file and not a pipe, which a grandchild could hold open after the command has ended.
        log = os.path.join(folder, "output")
        ending = _run(arguments, log, timeout)
        try:
            printed = read_start(log, _MOST_OUTPUT_BYTES)
        except Unreadable as refusal:
            raise ProbeError(f"the output of `{printable(command[0])}` {refusal}") from None
    values = read_answer(printed)
    if values is None:
        raise ProbeError(f"`{printable(command[0])}` {ending}{_excerpt(printed)}")
    return values


def _run(arguments: list[str], log: str, timeout: float) -> str:
    """Says how the command ended, for the case that it gave no answer."""
    name = printable(arguments[0])
    try:
        with open(log, "wb") as output:
            process = subprocess.Popen(
                arguments, stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True
            )
    except FileNotFoundError:
        hint = ". No shell is used, so give each word as its own argument" if " " in name else ""
        raise ProbeError(f"the command `{name}` was not found{hint}") from None
    except OSError as error:
        raise ProbeError(f"cannot run `{name}`: {error.strerror}") from None
    deadline = time.monotonic() + timeout
    try:
        while process.poll() is None:
            if time.monotonic() > deadline:
                return f"gave no answer within {timeout:g} s. `--timeout` allows more"
            if os.path.getsize(log) > _MOST_OUTPUT_BYTES:
                return f"printed over {_MOST_OUTPUT_BYTES >> 20} MB and no answer"
            time.sleep(_POLL_SECONDS)
    finally:
        if process.poll() is None:
            _stop(process)
    return (
        f"ended with status {process.returncode} and did not run the script, whose path is its last argument or `{{}}`"
    )


def _stop(process: subprocess.Popen[bytes]) -> None:
    if sys.platform != "win32":
        # The command may be a launcher, with the runtime as its child.
        with contextlib.suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()


def _excerpt(printed: bytes) -> str:
    lines = printed[: _QUOTED_LINES * _QUOTED_WIDTH].decode(errors="replace").strip().splitlines()[:_QUOTED_LINES]
    return "".join([f"\n  | {printable(line[:_QUOTED_WIDTH].expandtabs())}" for line in lines])
