"""Writing for people: text that is safe to print, colour, and a progress bar."""

from __future__ import annotations

import os
import sys
import time
from typing import Final, TextIO, final

USAGE_ERROR: Final = 2

BOLD: Final = "1"
RED: Final = "1;31"
GREEN: Final = "1;32"
YELLOW: Final = "1;33"
BLUE: Final = "1;34"
CYAN: Final = "1;36"

# A shorter run is over before a bar could be read.
_QUIET_SECONDS: Final = 1.0
_REDRAW_SECONDS: Final = 0.1
_BAR_WIDTH: Final = 30
# Some CI runners treat this as the start of a command, wherever it stands in a line of output.
_RUNNER_COMMAND: Final = "##["
_ESCAPES: Final = {"\n": "\\n", "\r": "\\r", "\t": " "}


class UsageError(Exception):
    """The command line is wrong. The message is shown, and the exit status is USAGE_ERROR."""


def safe(text: str) -> str:
    """One line that cannot control a terminal. Control characters, and those that reorder text, are escaped."""
    if not text.isprintable():
        text = "".join([each if each.isprintable() else _spell(each) for each in text])
    return text.replace(_RUNNER_COMMAND, "##\\x5b")


def safe_at_start(path: str) -> str:
    """A path that is safe at the start of a line. A CI runner treats a line that starts with `::` as a command."""
    return safe("./" + path if path.lstrip().startswith("::") else path)


def _spell(character: str) -> str:
    code = ord(character)
    # A byte that is not UTF-8 arrives as a lone surrogate.
    if 0xDC80 <= code <= 0xDCFF:
        code -= 0xDC00
    return _ESCAPES.get(character) or (f"\\x{code:02x}" if code < 0x100 else f"\\u{{{code:x}}}")


def complain(message: str) -> None:
    print(f"luau-ls: {safe(message)}", file=sys.stderr)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


@final
class Palette:
    def __init__(self, choice: str, stream: TextIO) -> None:
        """`choice` is "always", "never" or "auto"."""
        if choice != "auto":
            self.is_on = choice == "always"
        elif os.environ.get("NO_COLOR"):
            self.is_on = False
        else:
            self.is_on = os.environ.get("FORCE_COLOR", "") not in ("", "0") or _is_terminal(stream)
        if self.is_on and os.name == "nt":
            # An old Windows console starts to obey escape sequences once any shell command has run in it.
            os.system("")

    def paint(self, text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if self.is_on else text


@final
class ProgressBar:
    def __init__(self, total: int, stream: TextIO, quiet_seconds: float = _QUIET_SECONDS) -> None:
        self._total = total
        self._stream = stream
        self._done = 0
        self._width = 0
        self._due = time.monotonic() + quiet_seconds if _is_terminal(stream) else float("inf")

    def tick(self) -> None:
        self._done = min(self._done + 1, self._total)
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + _REDRAW_SECONDS
            filled = "=" * (_BAR_WIDTH * self._done // self._total)
            line = f"Checking [{filled.ljust(_BAR_WIDTH)}] {self._done}/{self._total}"
            self._width = len(line)
            self._write(line)

    def close(self) -> None:
        self._due = float("inf")
        if self._width:
            self._write(" " * self._width + "\r")

    def _write(self, text: str) -> None:
        self._stream.write("\r" + text)
        self._stream.flush()


def _is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"
