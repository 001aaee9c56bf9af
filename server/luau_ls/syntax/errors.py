"""Syntax errors before they become diagnostics, and the limits beyond which a file is not checked."""

from __future__ import annotations

from typing import Final, final

from luau_ls.diagnostics import Diagnostic, Fix, Related, TextEdit
from luau_ls.syntax.incremental.units import Unit

SYNTAX_ERROR: Final = "syntax-error"
FOREIGN_OPERATOR: Final = "foreign-operator"
PREVIEW_SYNTAX: Final = "preview-syntax"
SYNTAX_LIMIT: Final = "syntax-limit"

# Luau's own limit. It holds for each unit, so no path through a tree is more than twice as deep.
MAX_DEPTH: Final = 1000
# Twenty times the largest real file that we know, which is Roblox's definitions.
MAX_FILE_BYTES: Final = 16 * 1024 * 1024
# Luau's own limit. Beyond it the file is hardly Luau, and more errors tell nothing.
MAX_ERRORS: Final = 100


@final
class ParseError:
    """Its offsets are the file's until it is attached to a unit."""

    def __init__(self, start: int, end: int, message: str, help: str = "", code: str = SYNTAX_ERROR) -> None:
        self.start = start
        self.end = end
        self.message = message
        self.help = help
        self.code = code
        # The code that the message opens with, if any (see `Diagnostic.subject`).
        self.subject = ""
        # What stood there instead.
        self.found = ""
        # The bracket or keyword that was left open.
        self.opener = 0
        self.opener_text = ""
        self.fix: TextEdit | None = None
        # It is probably the result of an earlier error, so it is not shown.
        self.is_suppressed = False
        # It marks the cause, and is not moved to where Luau would notice.
        self.is_pinned = False

    def attach(self, unit: Unit) -> None:
        """Makes the offsets relative to a unit, so that edits to other units do not invalidate them."""
        self.start, self.end = unit.relative(self.start), unit.relative(self.end)
        if self.opener_text:
            self.opener = unit.relative(self.opener)
        if self.fix is not None:
            self.fix = TextEdit(unit.relative(self.fix.start), unit.relative(self.fix.end), self.fix.text)

    def to_diagnostic(self, unit: Unit) -> Diagnostic:
        message, start = self.message, unit.absolute(self.start)
        related: tuple[Related, ...] = ()
        if self.opener_text:
            opener, lines = unit.absolute(self.opener), unit.source.lines
            message += f" to close `{self.opener_text}`"
            if lines.line_of(opener) != lines.line_of(start):
                message += f" on line {lines.line_of(opener) + 1}"
            related = (Related(unit.source.path, opener, opener + len(self.opener_text), "this is never closed"),)
        if self.found:
            message += f", found {self.found}"
        fixes: tuple[Fix, ...] = ()
        if self.fix is not None:
            edit = TextEdit(unit.absolute(self.fix.start), unit.absolute(self.fix.end), self.fix.text)
            verb = "Insert" if edit.start == edit.end else "Replace with"
            fixes = (Fix(f"{verb} `{edit.text.strip()}`", (edit,)),)
        return Diagnostic(
            self.code, start, unit.absolute(self.end), message, self.help, related, fixes, subject=self.subject
        )


def ambiguous_call(callee_end: int, bracket: int) -> ParseError:
    message = "this `(` could continue the line above as a call, or start a new statement"
    error = ParseError(bracket, bracket + 1, message, "end the line above with `;`, or join the lines")
    error.fix = TextEdit(callee_end, callee_end, ";")
    return error


class TooDeep(Exception):
    """Nesting passed its limit, at the file offset that is the exception's one argument."""


def too_deep(exception: TooDeep) -> ParseError:
    offset: int = exception.args[0]
    message = f"this code nests more than {MAX_DEPTH} levels deep, so the file is not checked"
    return ParseError(offset, offset, message, "move the inner parts into locals or functions", SYNTAX_LIMIT)


def too_large() -> ParseError:
    message = f"this file is larger than {MAX_FILE_BYTES // (1024 * 1024)} MiB, so it is not checked"
    return ParseError(0, 0, message, "split it, or leave it out of the project's sources", SYNTAX_LIMIT)
