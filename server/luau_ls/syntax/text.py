"""A file's text, and the conversion between byte offsets and the lines and columns of editors."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from itertools import accumulate
from typing import Any, Final, final

from luau_ls.meter import Meter, current_meter

# A character of four bytes takes two UTF-16 units.
_FIRST_WIDE: Final = 0x10000
_LONG_LINE: Final = 1000
_SLICE_BYTES: Final = 32 * 1024
_LINES_IN_A_STEP: Final = 16
_NOT_UTF8: Final = r"[\udc80-\udcff]"


def decode(data: bytes) -> str:
    """Text that encodes back to the same bytes, even where they are not UTF-8."""
    return data.decode("utf-8", "surrogateescape")


def encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def printable(data: bytes) -> str:
    """Text that is safe to show or send: each byte that is not UTF-8 becomes U+FFFD."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return re.sub(_NOT_UTF8, "\ufffd", decode(data))


@final
class LineIndex:
    """Lines end at LF, CRLF or CR, as in the Language Server Protocol. Lines and columns count from 0."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._starts = _line_starts(data, 0, current_meter())
        # The starts from index `_stale` on need `_drift` added. Edits near each other then update few of them.
        self._stale = len(self._starts)
        self._drift = 0
        # The offset, column and encoding of the last position far into a line.
        self._last = (0, 0, "")

    @property
    def count(self) -> int:
        return len(self._starts)

    def line_of(self, offset: int) -> int:
        passed = bisect_right(self._starts, offset, 0, self._stale)
        if passed == self._stale:
            passed = bisect_right(self._starts, offset - self._drift, self._stale)
        return max(passed - 1, 0)

    def line_start(self, line: int) -> int:
        """The text's end, for a line beyond the last."""
        if line >= len(self._starts):
            return len(self._data)
        line = max(line, 0)
        return self._starts[line] + (self._drift if line >= self._stale else 0)

    def line_end(self, line: int) -> int:
        """Just before the line's break."""
        start = self.line_start(line)
        return start + len(self._data[start : self.line_start(line + 1)].rstrip(b"\r\n"))

    def position(self, offset: int, encoding: str = "utf-16") -> tuple[int, int]:
        data = self._data
        offset = min(max(offset, 0), len(data))
        line = self.line_of(offset)
        start = self.line_start(line)
        if encoding == "utf-8":
            return line, offset - start
        if offset - start < _LONG_LINE or offset == len(data) or data[offset] & 0xC0 == 0x80:
            return line, _width(data[start:offset], encoding)
        # A minified file is one line, so each column is counted from the last.
        known, column, counted_in = self._last
        if counted_in != encoding or self.line_of(known) != line:
            known, column = start, 0
        column += _width(data[known:offset], encoding) if known <= offset else -_width(data[offset:known], encoding)
        self._last = (offset, column, encoding)
        return line, column

    def offset(self, line: int, column: int, encoding: str = "utf-16") -> int:
        """Clamps to the line, and to the start of a character."""
        if line < 0:
            return 0
        start = self.line_start(line)
        content = self._data[start : self.line_end(line)]
        if content.isascii():
            return start + min(max(column, 0), len(content))
        meter = current_meter()
        for character in decode(content):
            meter.tick()
            size = len(encode(character))
            if encoding == "utf-8":
                column -= size
            else:
                column -= 2 if encoding == "utf-16" and ord(character) >= _FIRST_WIDE else 1
            if column < 0:
                break
            start += size
        return start

    def apply(self, data: bytes, start: int, old_end: int, new_end: int) -> None:
        """Follows an edit whose result is `data`. It is never cancelled, since half an edit would be lost."""
        # From the line before, since an edit can join or split a CRLF.
        first = self.line_of(start - 1)
        beyond = self.line_of(old_end) + 1
        is_last = beyond == len(self._starts)
        growth = new_end - old_end
        low, high = self.line_start(first), self.line_start(beyond) + growth
        self._settle(beyond)
        fresh = _line_starts(data[low:high], low, None)
        if not is_last:
            del fresh[bisect_left(fresh, high) :]
        self._starts[first:beyond] = fresh
        self._data, self._last = data, (0, 0, "")
        self._stale = first + len(fresh)
        self._drift += growth

    def _settle(self, line: int) -> None:
        """Applies or undoes the drift, so that the stale starts begin at `line`."""
        starts, drift = self._starts, self._drift
        if drift:
            for index in range(self._stale, line):
                starts[index] += drift
            for index in range(line, self._stale):
                starts[index] -= drift
        self._stale = line


def _width(data: bytes, encoding: str) -> int:
    if data.isascii():
        return len(data)
    text = decode(data)
    return len(text) if encoding == "utf-32" else len(text.encode("utf-16-le", "surrogatepass")) // 2


def _line_starts(data: bytes, base: int, meter: Meter | None) -> list[int]:
    starts, at = [base], 0
    while at < len(data):
        # A slice ends after a line feed, so that it splits no CRLF.
        end = data.find(b"\n", at + _SLICE_BYTES) + 1 or len(data)
        sizes = [len(line) for line in data[at:end].splitlines(True)]
        starts += accumulate(sizes, initial=starts.pop())
        at = end
        if meter is not None:
            meter.tick(len(sizes) // _LINES_IN_A_STEP)
    if data and not data.endswith((b"\n", b"\r")):
        starts.pop()
    return starts


@final
class Source:
    def __init__(self, path: str, data: bytes) -> None:
        self.path = path
        self.data = data
        self._lines: LineIndex | None = None

    @property
    def lines(self) -> LineIndex:
        if self._lines is None:
            self._lines = LineIndex(self.data)
        return self._lines

    def splice(self, start: int, end: int, new: bytes) -> None:
        # Through a view, the text is copied once and not twice.
        view: Any = memoryview(self.data)
        self.data = b"".join([view[:start], new, view[end:]])
        if len(new) > _SLICE_BYTES:
            self._lines = None
        if self._lines is not None:
            self._lines.apply(self.data, start, end, start + len(new))
