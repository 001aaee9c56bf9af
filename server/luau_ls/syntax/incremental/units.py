"""Units of work, and the coordinates that their nodes use.

A unit is the body of an outermost function, or a module's top level. A body's offsets count from
its own start. In the top level's offsets each body is one byte wide, whatever its real length. So
an edit inside a body moves no node of any other unit.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import TYPE_CHECKING, final

if TYPE_CHECKING:
    from luau_ls.syntax.ast import Block
    from luau_ls.syntax.text import Source


@final
class Unit:
    """The one mutable holder in a tree: an edit replaces `block` and moves the bounds."""

    block: Block

    def __init__(self, source: Source, start: int, end: int, is_top: bool) -> None:
        self.source = source
        # File offsets. A body runs from the end of its signature to the start of its `end`.
        self.start = start
        self.end = end
        self.is_top = is_top
        # For the top level: its bodies in order, and the top-level offset of each one's byte.
        self.bodies: list[Unit] = []
        self.body_offsets: list[int] = []

    def unit_at(self, offset: int) -> Unit:
        """The body that holds a file offset, or else this unit."""
        passed = bisect_right(self.bodies, offset, key=_start_of)
        return self.bodies[passed - 1] if passed > 0 and offset <= self.bodies[passed - 1].end else self

    def absolute(self, offset: int) -> int:
        """The file offset of one of this unit's offsets."""
        passed = bisect_left(self.body_offsets, offset)
        if passed == 0:
            return self.start + offset
        return self.bodies[passed - 1].end + offset - self.body_offsets[passed - 1] - 1

    def relative(self, offset: int) -> int:
        """This unit's offset for a file offset. All of a body maps to its one byte."""
        passed = bisect_right(self.bodies, offset, key=_start_of)
        if passed == 0:
            return offset - self.start
        beyond = offset - self.bodies[passed - 1].end
        return self.body_offsets[passed - 1] + (beyond + 1 if beyond >= 0 else 0)


def _start_of(unit: Unit) -> int:
    return unit.start
