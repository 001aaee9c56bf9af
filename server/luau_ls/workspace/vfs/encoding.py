"""Turns a file's bytes into UTF-8, however it was saved."""

from __future__ import annotations

import codecs
import re
from typing import Final, final

from luau_ls.meter import current_meter

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS: Final = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# How much of a file is looked at to tell text from binary data.
_SAMPLE_BYTES: Final = 8192
# DOS tools end a file with Ctrl-Z.
_END_MARK: Final = b"\x1a"
# The only encoding warning for a file that Luau accepts. Luau does not count such a line, and keeps the character in a
# long string.
LONE_RETURNS: Final = "has lines that end in a carriage return alone"


@final
class Text:
    """The result of reading a file."""

    def __init__(self, data: bytes, encoding_warning: str = "", failure: str = "") -> None:
        self.data = data
        # Anything about the encoding that Luau itself would refuse or misread, as a phrase that follows "this file".
        self.encoding_warning = encoding_warning
        # Why the file could not be read, also as a phrase that follows "this file".
        self.failure = failure

    def same_as(self, other: Text) -> bool:
        return (
            self.data == other.data
            and self.encoding_warning == other.encoding_warning
            and self.failure == other.failure
        )


def decode(raw: bytes) -> Text:
    encoding_warning = ""
    wide = _wide_encoding(raw)
    if wide:
        encoding_warning = f"is saved as {wide[:6].upper()}"
        raw = raw.decode(wide, errors="replace").encode()
    if b"\0" in raw[:_SAMPLE_BYTES]:
        return Text(b"", failure="is binary, not text")
    while raw.startswith(codecs.BOM_UTF8):
        encoding_warning = encoding_warning or "starts with a byte-order mark"
        raw = raw[len(codecs.BOM_UTF8) :]
    if raw.endswith(_END_MARK):
        encoding_warning = encoding_warning or "ends with a Ctrl-Z character"
        raw = raw.rstrip(_END_MARK)
    if has_lone_returns(raw):
        encoding_warning = encoding_warning or LONE_RETURNS
        raw = with_line_feeds(raw)
    return Text(raw if raw.isascii() else _repair(raw), encoding_warning)


def has_lone_returns(data: bytes) -> bool:
    return b"\r" in data and data.count(b"\r") != data.count(b"\r\n")


def with_line_feeds(data: bytes) -> bytes:
    """Replaces each lone carriage return with a line feed, which changes no offset and no line number."""
    return re.sub(rb"\r(?!\n)", b"\n", data)


def _wide_encoding(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in code as a zero in every other byte.
    sample = raw[:_SAMPLE_BYTES]
    if b"\0" not in sample or len(raw) % 2:
        return ""
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) * 4 < len(sample) or min(even, odd) * 10 > max(even, odd):
        return ""
    return "utf-16-le" if odd > even else "utf-16-be"


def _repair(raw: bytes) -> bytes:
    """Reads each byte that is not UTF-8 as Windows-1252. Luau accepts such bytes, so this needs no warning."""
    try:
        raw.decode()
    except UnicodeDecodeError:
        strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(0x80, 0x100)}
        text, parts = raw.decode(errors="surrogateescape"), []
        for start in range(0, len(text), _SAMPLE_BYTES):
            current_meter().poll()
            parts.append(text[start : start + _SAMPLE_BYTES].translate(strays).encode())
        return b"".join(parts)
    return raw
