"""Validates format strings and patterns. Each function returns the first error, or the empty string."""

from __future__ import annotations

import re
from typing import Final

from luau_ls import lua_patterns
from luau_ls.lints.diagnostic import quoted

_DIGITS: Final = "0123456789"
_FORMAT_ITEM: Final = r"(?s)%(?:%|[-+ #0]*[0-9]{0,2}(?:\.[0-9]{0,2})?(?P<conversion>.?))"
_CONVERSIONS: Final = "cdiouxXeEfgGqs*"
_ESCAPE: Final = r"(?s)%(.?)"
_DATE_FIELDS: Final = "%aAbBcdHIjmMpSUwWxXyYzZ"
_PACK_ITEM: Final = r"(?s)([!iIcs])([0-9]*)|."
_SIZED_OPTIONS: Final = "bBhHlLjJTiIfdncsx"
_UNSIZED_OPTIONS: Final = "<>=!zX "
_WIDEST_INTEGER: Final = 16
# The virtual machine stops reading a size once another digit could overflow 32 bits.
_LARGEST_SIZE: Final = 2_147_483_639
_CLASSES: Final = "acdglpsuwxzACDGLPSUWXZ"
_SPECIAL: Final = "^$()%.[]*+-?"
_LONE_PERCENT: Final = "it ends with a lone `%`"


def format_error(text: str) -> str:
    for item in re.finditer(_FORMAT_ITEM, text):
        conversion = item.group("conversion")
        if conversion == "":
            return f"{quoted(item.group())} at its end has no conversion letter"
        if conversion is not None and conversion not in _CONVERSIONS:
            return f"{quoted(item.group())} is not a conversion"
    return ""


def date_error(text: str) -> str:
    for escape in re.finditer(_ESCAPE, text):
        if not escape.group(1):
            return _LONE_PERCENT
        if escape.group(1) not in _DATE_FIELDS:
            return f"{quoted(escape.group())} is not a part of a date"
    return "it has a zero byte" if "\0" in text else ""


def pack_error(text: str, needs_fixed_size: bool) -> str:
    for item in re.finditer(_PACK_ITEM, text):
        option = text[item.start()]
        digits = item.group(2) or ""
        if option not in _SIZED_OPTIONS and option not in _UNSIZED_OPTIONS:
            return f"{quoted(option)} is not an option"
        if option == "c" and not digits:
            return "`c` needs a length, as in `c4`"
        if option == "X" and (item.end() == len(text) or text[item.end()] in _UNSIZED_OPTIONS):
            return "`X` needs an option with a size after it"
        if needs_fixed_size and option in "sz":
            return f"`{option}` has no fixed size"
        if digits and option == "c" and float(digits) > _LARGEST_SIZE:
            return f"{quoted(item.group())} is too long"
        if digits and option != "c" and not 1 <= float(digits) <= _WIDEST_INTEGER:
            return f"the size in {quoted(item.group())} is not from 1 to {_WIDEST_INTEGER}"
    return ""


def replacement_error(text: str, captures: int | None) -> str:
    """`captures` is how many the pattern has, if that is known."""
    for escape in re.finditer(_ESCAPE, text):
        letter = escape.group(1)
        if not letter:
            return _LONE_PERCENT
        if letter != "%" and letter not in _DIGITS:
            return f"{quoted(escape.group())} is neither a capture nor `%%`"
        if letter != "%" and captures is not None and int(letter) > captures:
            return f"the pattern has no capture for `%{letter}` (the whole match is `%0`)"
    return ""


def read_pattern(text: str) -> tuple[str, int]:
    """The error of a match pattern, and how many captures come before it."""
    items = lua_patterns.scan_pattern(text)
    captures = 0
    unclosed: list[int] = []
    for index, item in enumerate(items):
        error = ""
        if item.kind == lua_patterns.UNFINISHED:
            error = _unfinished_error(item.text)
        elif item.kind == lua_patterns.ESCAPE:
            error = _escape_error(item.text[1], captures, unclosed)
        elif item.kind == lua_patterns.SET:
            error = _set_error(item.text[1:-1])
        elif item.kind == lua_patterns.FRONTIER:
            if index + 1 == len(items) or not items[index + 1].text.startswith("["):
                error = "`%f` needs a set after it, as in `%f[%w]`"
        elif item.kind == lua_patterns.CAPTURE_START:
            captures += 1
            unclosed.append(captures)
        elif item.kind == lua_patterns.CAPTURE_END:
            if not unclosed:
                return "a `)` closes nothing", captures
            unclosed.pop()
        if error:
            return error, captures
    return "a `(` is never closed" if unclosed else "", captures


def _unfinished_error(text: str) -> str:
    if text.startswith("["):
        return "a `[` is never closed"
    return _LONE_PERCENT if text == "%" else "`%b` needs two characters after it, as in `%b()`"


def _escape_error(letter: str, captures: int, unclosed: list[int]) -> str:
    if letter not in _DIGITS:
        return _class_error(letter)
    if not 1 <= int(letter) <= captures:
        return f"there is no capture for `%{letter}` before it"
    return f"`%{letter}` is inside the capture that it repeats" if int(letter) in unclosed else ""


def _class_error(letter: str) -> str:
    if letter in _CLASSES or letter in _SPECIAL or letter == "\0":
        return ""
    if letter.isascii() and letter.isalnum():
        return f"`%{letter}` is not a character class"
    return f"{quoted(letter)} is not special, so the `%` before it does nothing"


def _set_error(members: str) -> str:
    at = 0
    while at < len(members):
        if members[at] == "%":
            at += 1
            error = _class_error(members[at])
            if error:
                return error
            if members.startswith("-", at + 1):
                return "a range in a set cannot start with a `%` escape"
        elif members.startswith("-%", at):
            return "a range in a set cannot end with a `%` escape"
        at += 1
    return ""
