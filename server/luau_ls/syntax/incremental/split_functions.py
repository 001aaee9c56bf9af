"""Split functions: outermost functions that are really a module's top level, such as a parser made of inner functions.

A split function's own statements belong to the top level's unit, and each function in it is a unit, so that typing in
one does not check the others. The text alone decides, so valid and broken code, edited and cold, agree on the split.
"""

from __future__ import annotations

from typing import Final

from luau_ls.syntax import ast

# About 350 lines. Below this, reading a whole function again is quicker than a keystroke.
_FEWEST_BYTES: Final = 12_000
_FEWEST_FUNCTIONS: Final = 8
# An edit to a split function's own statements checks the whole file, which is at most this many times as long.
_MOST_FILE_RATIO: Final = 5


def may_split(signature: ast.Signature, is_method: bool) -> bool:
    """An unannotated parameter is inferred from every function inside, so those must stay in one unit."""
    return not is_method and all([parameter.annotation is not None for parameter in signature.parameters])  # noqa: C419


def has_split_size(data: bytes, start: int, end: int) -> bool:
    """For the body between two file offsets."""
    if not is_long(start, end) or (end - start) * _MOST_FILE_RATIO < len(data):
        return False
    for _ in range(_FEWEST_FUNCTIONS):
        start = data.find(b"function", start, end) + 1
        if start == 0:
            return False
    return True


def is_long(start: int, end: int) -> bool:
    """Whether a body is long enough to split, whatever the rest of its file."""
    return end - start >= _FEWEST_BYTES
