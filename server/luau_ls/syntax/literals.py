"""What number and string literals mean."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.meter import current_meter
from luau_ls.syntax.text import decode

_NUMBER: Final = r"0[xX][0-9a-fA-F]+|0[bB][01]+|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_INTEGER: Final = r"(?:0[xX][0-9a-fA-F]+|0[bB][01]+|[0-9]+)i"
_ESCAPE: Final = rb"(?s)\\(?:([0-9]{1,3})|x([0-9a-fA-F]{2})|u\{([0-9a-fA-F]{1,16})\}|(z[ \t-\r]*)|(\r\n?)|([^xu]))|\\.?"
_LETTERS: Final = dict(zip(b"abfnrtv", b"\a\b\f\n\r\t\v", strict=True))
_LAST_CODE_POINT: Final = 0x10FFFF
_LAST_BYTE: Final = 255


def is_number(text: str) -> bool:
    return text.isdigit() or re.fullmatch(_NUMBER, text.replace("_", "")) is not None


def is_preview_integer(text: str) -> bool:
    return re.fullmatch(_INTEGER, text.replace("_", "")) is not None


def number_value(text: str) -> float:
    """The value of a Number's text. Like Luau, it caps hexadecimal and binary literals at 64 bits."""
    digits = text.replace("_", "")
    return float(min(int(digits, 0), 2**64 - 1)) if digits[1:2] in ("x", "X", "b", "B") else float(digits)


def unescape(content: bytes) -> tuple[str, int]:
    """The value of a quoted string's content, and the offset of its first malformed escape or -1."""
    if b"\\" not in content:
        return decode(content), -1
    found = bytearray()
    done, malformed = 0, -1
    meter = current_meter()
    for match in re.finditer(_ESCAPE, content):
        meter.tick()
        value = _escape_value(match)
        if value is None and malformed < 0:
            malformed = match.start()
        found.extend(content[done : match.start()] + (value or b""))
        done = match.end()
    found.extend(content[done:])
    return decode(bytes(found)), malformed


def _escape_value(match: re.Match[bytes]) -> bytes | None:
    decimal, hexadecimal, unicode, blank, line_break, other = match.groups()
    if other:
        return bytes([_LETTERS.get(other[0], other[0])])
    if decimal:
        return bytes([int(decimal)]) if int(decimal) <= _LAST_BYTE else None
    if hexadecimal:
        return bytes([int(hexadecimal, 16)])
    if unicode:
        code = int(unicode, 16)
        return chr(code).encode("utf-8", "surrogatepass") if code <= _LAST_CODE_POINT else None
    return b"" if blank else b"\n" if line_break else None


def long_string_value(literal: bytes, is_closed: bool) -> str:
    bracket = literal.find(b"[", 1) + 1
    content = literal[bracket : len(literal) - bracket] if is_closed else literal[bracket:]
    return decode(content.replace(b"\r\n", b"\n").removeprefix(b"\n"))
