"""What a document keeps about each of its units, beside the nodes."""

from __future__ import annotations

from typing import final

from luau_ls.diagnostics import Diagnostic
from luau_ls.syntax.faults import SYNTAX_ERROR
from luau_ls.syntax.lowering.context import Lowering, Variable, find_variable
from luau_ls.syntax.text import printable


@final
class Comment:
    """`text` is all of it, with its dashes and brackets."""

    def __init__(self, start: int, end: int, text: str) -> None:
        self.start = start
        self.end = end
        self.text = text


@final
class Record:
    """A unit's faults and comments, in its own offsets."""

    def __init__(self, cx: Lowering, comments: list[tuple[int, int]]) -> None:
        unit = self.unit = cx.unit
        self.faults = [fault for fault in cx.faults if not fault.is_quiet]
        for fault in self.faults:
            fault.attach(unit)
        # The grammar rejects its text, so its nodes can depend on the text around it.
        self.is_repaired = cx.is_repaired
        self.writes = cx.writes
        self.constants = cx.constants
        self.comments: list[Comment] = []
        for start, end in sorted(comments):
            offset = unit.relative(start)
            self.comments.append(Comment(offset, offset + end - start, printable(cx.data[start:end])))
        self.hot_comments = [comment for comment in self.comments if comment.text.startswith("--!")]

    def place(self, comments: list[Comment], placed: list[Comment]) -> None:
        """Adds some of its comments to a list, in file offsets."""
        for comment in comments:
            start = self.unit.absolute(comment.start)
            placed.append(Comment(start, start + comment.end - comment.start, comment.text))

    def errors(self, outer: Variable | None, outer_constants: set[str]) -> list[Diagnostic]:
        """The arguments say which locals of the top level are in scope, and which of its names are ever `const`."""
        found = [fault.word(self.unit) for fault in self.faults]
        if self.constants or outer_constants:
            for write in self.writes:
                name = write.target.name
                if name in self.constants or name in outer_constants:
                    variable = find_variable(write.scope, name) or find_variable(outer, name)
                    if variable is not None and variable.is_const:
                        start, end = write.target.file_start, write.target.file_end
                        message = f"`{name}` is a constant, so it cannot be assigned"
                        found.append(Diagnostic(SYNTAX_ERROR, start, end, message, "declare it with `local`"))
        return found


@final
class Body:
    """An outermost function's body, and all that its nodes depend on."""

    def __init__(self, record: Record, data: bytes, is_variadic: bool) -> None:
        self.unit = record.unit
        self.record = record
        self.data = data
        self.is_variadic = is_variadic
        # These follow its function, which an edit of the top level replaces.
        self.scope: Variable | None = None
        self.signature_size = 0
