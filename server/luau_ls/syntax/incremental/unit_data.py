"""What a document keeps about each of its units, beside the nodes."""

from __future__ import annotations

from typing import Final, final

from luau_ls.diagnostics import Diagnostic
from luau_ls.metered import metered
from luau_ls.syntax.errors import SYNTAX_ERROR
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.lowering.context import Lowering, Use, Variable, find_variable
from luau_ls.syntax.text import Source, printable

_DIRECTIVE_MARKER: Final = "luau-ls:"


@final
class Comment:
    """`text` is all of it, with its dashes and brackets."""

    def __init__(self, start: int, end: int, text: str) -> None:
        self.start = start
        self.end = end
        self.text = text


@final
class UnitSyntax:
    """A unit's errors and comments, in its own offsets."""

    def __init__(self, cx: Lowering, comments: list[tuple[int, int]]) -> None:
        unit = self.unit = cx.unit
        self.parse_errors = [error for error in cx.errors if not error.is_suppressed]
        # An error of a broken top level may point into a body. Every edit recreates such errors, so they can keep file
        # offsets.
        self.frame = whole_file(unit.source) if unit.is_top and cx.is_repaired else unit
        for error in self.parse_errors:
            cx.meter.tick()
            error.attach(self.frame)
        # The grammar rejects its text, so its nodes can depend on the text around it.
        self.is_repaired = cx.is_repaired
        self.writes = cx.writes
        self.free_uses = cx.free_uses
        self.constants = cx.constants
        self.split_bodies = cx.split_bodies
        self.comments: list[Comment] = []
        self.hot_comments: list[Comment] = []
        self.directives: list[Comment] = []
        # The parser may have looked ahead into a statement that it then reused from the tree, so a comment can be
        # listed twice.
        last = -1
        for start, end in sorted(comments):
            cx.meter.tick()
            if start != last:
                last, offset = start, unit.relative(start)
                self._add(Comment(offset, offset + end - start, printable(cx.data[start:end])))

    def _add(self, comment: Comment) -> None:
        self.comments.append(comment)
        if comment.text.startswith("--!"):
            self.hot_comments.append(comment)
        if _DIRECTIVE_MARKER in comment.text:
            self.directives.append(comment)

    def place(self, comments: list[Comment], placed: list[Comment]) -> None:
        """Adds some of its comments to a list, in file offsets."""
        for comment in metered(comments):
            start = self.unit.absolute(comment.start)
            placed.append(Comment(start, start + comment.end - comment.start, comment.text))

    def errors(self, outer: Variable | None, outer_constants: set[str]) -> list[Diagnostic]:
        """The arguments say which locals of the top level are in scope, and which of its names are ever `const`."""
        found = [error.to_diagnostic(self.frame) for error in metered(self.parse_errors)]
        if self.constants or outer_constants:
            for write in metered(self.writes):
                name = write.target.name
                if name in self.constants or name in outer_constants:
                    variable = find_variable(write.scope, name) or find_variable(outer, name)
                    if variable is not None and variable.is_const:
                        message = f"`{name}` is a constant, so it cannot be assigned"
                        found.append(_error(write, message, "declare it with `local`", name))
        for use in self.free_uses:
            name = use.target.name
            if find_variable(use.scope, name) or find_variable(outer, name):
                message = f"a type function cannot use the outer local `{name}`"
                found.append(_error(use, message, "it runs during type checking: declare the value inside it"))
        return found


def whole_file(source: Source) -> Unit:
    """A unit whose offsets are the file's."""
    return Unit(source, 0, len(source.data), True)


def _error(use: Use, message: str, help: str, subject: str = "") -> Diagnostic:
    return Diagnostic(SYNTAX_ERROR, use.target.file_start, use.target.file_end, message, help, subject=subject)


@final
class Body:
    """An outermost function's body, and all that its nodes depend on."""

    def __init__(self, syntax: UnitSyntax, data: bytes, is_variadic: bool) -> None:
        self.unit = syntax.unit
        self.syntax = syntax
        self.data = data
        self.is_variadic = is_variadic
        # These follow its function, which an edit of the top level replaces.
        self.scope: Variable | None = None
        self.signature_size = 0
        self.ends_statement = False
        self.may_split = False
