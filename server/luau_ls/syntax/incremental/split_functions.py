"""Hosts: outermost functions that are really a module's top level, such as a parser made of inner functions.

A host's own statements belong to the top level's unit, and each function in it is a unit, so that typing in one does
not read the others. The text alone decides, so valid and broken code, edited and cold, agree on which functions host.
"""

from __future__ import annotations

from typing import Final

from luau_ls.syntax import ast

# About 350 lines. Below this, reading a whole function again is quicker than a keystroke.
_FEWEST_BYTES: Final = 12_000
_FEWEST_FUNCTIONS: Final = 8
# An edit to a host's own statements checks the whole file, which is then at most this many times the host.
_MOST_FILE_RATIO: Final = 5


def may_split(signature: ast.Signature, is_method: bool) -> bool:
    """What a parameter with no annotation must be is learnt from every function inside, so those are one unit."""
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
    """Whether a body could have a host's size, whatever the rest of its file."""
    return end - start >= _FEWEST_BYTES
