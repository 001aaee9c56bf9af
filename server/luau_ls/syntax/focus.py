"""Puts a new block into one function inside a body, and keeps the body's other nodes.

Some modules are one function of a thousand lines with many small ones inside it. Lowering all of that again would
cost several times what checking it does.
"""

from __future__ import annotations

from typing import final

from luau_ls.syntax import nodes
from luau_ls.syntax.lowering.context import Inner
from luau_ls.syntax.records import Record
from luau_ls.syntax.walk import children


@final
class Focus:
    """The inner function that is being edited, and all that its body holds outside it, which has no fault."""

    def __init__(self, record: Record, inner: Inner) -> None:
        self.inner = inner
        # The body's record, for as long as only this function changes.
        self.record = record
        block = inner.function.body
        start, end = block.start, block.end
        self._later = _ending_after(record.unit.block, end)
        self._writes = [use for use in record.writes if not start <= use.target.start <= end]
        self._free_uses = [use for use in record.free_uses if not start <= use.target.start <= end]
        self._functions = [each for each in record.inner if not start <= each.function.start <= end]
        self._comments_before = [comment for comment in record.comments if comment.start < start]
        self._comments_after = [comment for comment in record.comments if comment.start >= end]

    def replace(self, block: nodes.Block, record: Record) -> None:
        """Completes `record`, which is the new block's own, to one of the whole body."""
        function, unit = self.inner.function, record.unit
        end = function.body.end
        growth = block.end - end
        if growth:
            _move(self._later, end, growth)
            for comment in self._comments_after:
                comment.start += growth
                comment.end += growth
        function.content = block
        # A new block is how the rest of the server sees that a unit has changed.
        unit.block = nodes.Block(unit, unit.block.start, unit.block.end + growth, unit.block.statements)
        record.writes += self._writes
        record.free_uses += self._free_uses
        record.inner += self._functions
        record.constants |= self.record.constants
        record.keep_comments(self._comments_before + record.comments + self._comments_after)
        self.record = record


def focus_on(record: Record, earlier: Focus | None, start: int, end: int) -> Focus | None:
    """For an edit between two of the body's offsets. None if the whole body must be lowered."""
    if earlier is not None and earlier.record is not record:
        earlier = None
    if record.faults or record.is_repaired:
        return earlier if earlier is not None and _holds(earlier.inner, start, end) else None
    for inner in record.inner:
        if _holds(inner, start, end):
            return earlier if earlier is not None and earlier.inner is inner else Focus(record, inner)
    return None


def _holds(inner: Inner, start: int, end: int) -> bool:
    block = inner.function.body
    return block.start <= start and end <= block.end


def _ending_after(block: nodes.Block, offset: int) -> list[nodes.Node]:
    found: list[nodes.Node] = []
    pending = children(block)
    while pending:
        node = pending.pop()
        if node.end > offset:
            found.append(node)
        # A binding's or a generic's span is its name alone.
        if node.end > offset or isinstance(node, (nodes.Binding, nodes.GenericParameter)):
            pending += children(node)
    return found


def _move(later: list[nodes.Node], offset: int, growth: int) -> None:
    for node in later:
        node.end += growth
        if node.start > offset:
            node.start += growth
        if isinstance(node, nodes.Call):
            if node.arguments_start > offset:
                node.arguments_start += growth
        elif isinstance(node, nodes.Signature) and node.parameters_end > offset:
            node.parameters_end += growth
