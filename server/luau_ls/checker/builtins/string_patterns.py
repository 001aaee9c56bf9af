"""What the format strings and patterns of the `string` library take and give."""

from __future__ import annotations

from typing import Final

from luau_ls import lua_patterns
from luau_ls.types.terms import NUMBER, STRING, UNKNOWN, Type, Union

# The VM writes a number as text where a format asks for a string.
_TEXT: Final = Union([STRING, NUMBER])


def format_parameters(text: str) -> list[Type]:
    parameters: list[Type] = []
    index = 0
    while index < len(text):
        index += 1
        if text[index - 1] != "%":
            continue
        if text[index : index + 1] == "%":
            index += 1
            continue
        while index < len(text) and not (text[index].isalpha() or text[index] == "*"):
            index += 1
        if index < len(text):
            letter = text[index]
            parameters.append(_TEXT if letter in "sq" else NUMBER if letter in "cdiouxXeEfgG" else UNKNOWN)
    return parameters


def captures(pattern: str) -> list[Type] | None:
    """The type of each capture. None if the pattern is malformed."""
    types: list[Type] = []
    depth = 0
    follows_start = False
    for item in lua_patterns.scan_pattern(pattern):
        if item.kind == lua_patterns.CAPTURE_START:
            types.append(STRING)
            depth += 1
        elif item.kind == lua_patterns.CAPTURE_END:
            if follows_start:
                # `()` captures a position.
                types[-1] = NUMBER
            depth -= 1
        if depth < 0 or item.kind == lua_patterns.UNFINISHED:
            return None
        follows_start = item.kind == lua_patterns.CAPTURE_START
    return types if depth == 0 else None


def always_matches(pattern: str) -> bool:
    """Whether a well-formed pattern matches every string, as `^%s*(.-)%s*$` does."""
    can_reach_end = True
    for item in lua_patterns.scan_pattern(pattern):
        if item.kind == lua_patterns.START_ANCHOR:
            can_reach_end = False
        elif item.kind == lua_patterns.END_ANCHOR:
            return can_reach_end
        elif item.kind not in (lua_patterns.CAPTURE_START, lua_patterns.CAPTURE_END):
            if item.repeat not in ("*", "-", "?"):
                return False
            can_reach_end = can_reach_end or (item.text == "." and item.repeat != "?")
    return True
