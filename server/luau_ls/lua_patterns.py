"""Splits a pattern of the `string` library into its items, for the checker's types and the FormatString lint."""

from __future__ import annotations

from typing import Final, final

from luau_ls.meter import current_meter

# The kinds of item. The first three match one character, and may be repeated.
CHARACTER: Final = 0  # `a`, or `.`
ESCAPE: Final = 1  # `%d`, `%.` or `%1`
SET: Final = 2  # `[^a-z]`
BALANCED: Final = 3  # `%b()`
FRONTIER: Final = 4  # `%f`. Its set is the next item.
CAPTURE_START: Final = 5
CAPTURE_END: Final = 6
START_ANCHOR: Final = 7
END_ANCHOR: Final = 8
# A `%`, a `%b` or a set that the end of the pattern cuts short. It is always the last item.
UNFINISHED: Final = 9

_REPEATS: Final = ("*", "+", "-", "?")


@final
class PatternItem:
    def __init__(self, kind: int, text: str, repeat: str) -> None:
        self.kind = kind
        self.text = text
        # The `*`, `+`, `-` or `?` that follows the text, if any.
        self.repeat = repeat


def scan_pattern(pattern: str) -> list[PatternItem]:
    """Accepts any text. Whether captures are balanced, and whether an escape means anything, is for the caller."""
    meter = current_meter()
    items: list[PatternItem] = []
    start = 0
    while start < len(pattern):
        meter.tick()
        kind, end = _item_at(pattern, start)
        if end > len(pattern):
            kind = UNFINISHED
        following = pattern[end : end + 1]
        repeat = following if kind in (CHARACTER, ESCAPE, SET) and following in _REPEATS else ""
        items.append(PatternItem(kind, pattern[start:end], repeat))
        start = end + len(repeat)
    return items


def _item_at(pattern: str, start: int) -> tuple[int, int]:
    """The item's kind and its end, which is past the end of the pattern if the item is unfinished."""
    character = pattern[start]
    if character == "%":
        if pattern.startswith("b", start + 1):
            return BALANCED, start + 4
        return (FRONTIER if pattern.startswith("f", start + 1) else ESCAPE), start + 2
    if character == "[":
        return SET, _end_of_set(pattern, start)
    if character == "(":
        return CAPTURE_START, start + 1
    if character == ")":
        return CAPTURE_END, start + 1
    if character == "^" and start == 0:
        return START_ANCHOR, 1
    return (END_ANCHOR if character == "$" and start == len(pattern) - 1 else CHARACTER), start + 1


def _end_of_set(pattern: str, opening: int) -> int:
    meter = current_meter()
    index = opening + (2 if pattern.startswith("^", opening + 1) else 1)
    # A bracket that comes first is a member.
    if pattern.startswith("]", index):
        index += 1
    while index < len(pattern) and pattern[index] != "]":
        meter.tick()
        index += 2 if pattern[index] == "%" else 1
    return index + 1
