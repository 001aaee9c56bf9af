"""What the format strings and patterns of the `string` library take and give."""

from __future__ import annotations

from typing import Final

from luau_ls.types.terms import NUMBER, STRING, UNKNOWN, Type, Union

# The VM writes a number as text where a format asks for a string.
_TEXT: Final = Union([STRING, NUMBER])


def format_parameters(text: str) -> list[Type]:
    wanted: list[Type] = []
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
            wanted.append(_TEXT if letter in "sq" else NUMBER if letter in "cdiouxXeEfgG" else UNKNOWN)
    return wanted


def captures(pattern: str) -> list[Type] | None:
    """The type of each capture. None if the pattern is malformed."""
    found: list[Type] = []
    index, depth = 0, 0
    while index < len(pattern):
        character = pattern[index]
        if character == "%":
            index += 3 if pattern[index + 1 : index + 2] == "b" else 1
        elif character == "[":
            index = _end_of_set(pattern, index)
        elif character == "(":
            found.append(NUMBER if pattern[index + 1 : index + 2] == ")" else STRING)
            depth += 1
        elif character == ")":
            depth -= 1
        if depth < 0 or index >= len(pattern):
            return None
        index += 1
    return found if depth == 0 else None


def always_matches(pattern: str) -> bool:
    """Whether a well-formed pattern matches every string, as `^%s*(.-)%s*$` does."""
    index = 1 if pattern.startswith("^") else 0
    can_reach_end = index == 0
    while index < len(pattern):
        character = pattern[index]
        if character == "$" and index == len(pattern) - 1:
            return can_reach_end
        if character not in "()":
            index = _end_of_set(pattern, index) if character == "[" else index + (character == "%")
            index += 1
            repeat = pattern[index : index + 1]
            if repeat not in ("*", "-", "?") or pattern[index - 2 : index] in ("%b", "%f"):
                return False
            can_reach_end = can_reach_end or (character == "." and repeat != "?")
        index += 1
    return True


def _end_of_set(pattern: str, opening: int) -> int:
    index = opening + (2 if pattern[opening + 1 : opening + 2] == "^" else 1)
    # A bracket that comes first is a member.
    if pattern[index : index + 1] == "]":
        index += 1
    while index < len(pattern) and pattern[index] != "]":
        index += 2 if pattern[index] == "%" else 1
    return index
