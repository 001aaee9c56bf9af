"""Finds the requires and services at the top of a file, and inserts a new one among them."""

from __future__ import annotations

import re
from bisect import bisect_left
from typing import Final, final

from luau_ls.diagnostics import TextEdit
from luau_ls.ide.code_actions.edits import comments_between, newline_of
from luau_ls.ide.semantics.name_refs import spelling_of
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.document import Document
from luau_ls.syntax.visitor import file_start, skip_casts
from luau_ls.types.display import quote

# The search for imports stops after this many statements in a row that are not imports.
_LONGEST_GAP: Final = 12
_BLANK_LINES: Final = re.compile(rb"(?:[ \t\r]*\n)*")
# A file's header: a shebang, the comments that set its mode, and any comment with a blank line before the code.
_HEADER: Final = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:\s*(?:#!|--!|--#|--+[ \t]*luau-ls:[ \t]*runtime)[^\n]*\n"
    rb"|\s*(?:(?>--\[(=*)\[.*?\]\1\][ \t\r]*\n|--(?!\[=*\[)[^\n]*\n))+(?=[ \t\r]*\n))*(?:[ \t\r]*\n)*",
    re.DOTALL,
)


def import_kind(statement: ast.Stat) -> str:
    """`require` or `GetService` for a local that gets its value from such a call. Empty for any other statement."""
    call = _first_call(statement)
    kind = "" if call is None else spelling_of(call.method or call.callee)
    return kind if kind in ("require", "GetService") else ""


def _first_call(statement: ast.Stat) -> ast.Call | None:
    value = skip_casts(statement.values[0]) if isinstance(statement, ast.Local) and statement.values else None
    while isinstance(value, ast.Field):
        value = skip_casts(value.owner)
    return value if isinstance(value, ast.Call) and value.arguments else None


@final
class ImportBlock:
    """The imports that are in scope at an offset."""

    def __init__(self, document: Document, offset: int) -> None:
        self._document = document
        self._data = document.source.data
        self._statements = document.top.block.statements
        self._services: list[ast.Local] = []
        self._requires: list[ast.Local] = []
        self._has_single_quotes = False
        self._read_imports(offset)

    def _read_imports(self, offset: int) -> None:
        gap = 0
        for statement in self._statements:
            current_meter().tick()
            if gap > _LONGEST_GAP or self._line_after(statement) > offset:
                break
            gap += 1
            call = _first_call(statement)
            if call is None or not isinstance(statement, ast.Local):
                continue
            kind = import_kind(statement)
            if kind == "GetService":
                self._services.append(statement)
                gap = 0
            elif kind == "require" and isinstance(call.callee, ast.Name):
                self._requires.append(statement)
                gap = 0
            if not gap and isinstance(call.arguments[0], ast.String):
                self._has_single_quotes = self._data.startswith(b"'", call.arguments[0].file_start)

    def local_of_service(self, service: str) -> str:
        for statement in self._services:
            call = _first_call(statement)
            argument = None if call is None else call.arguments[0]
            if isinstance(argument, ast.String) and argument.value == service:
                return statement.bindings[0].name
        return ""

    def service_source(self, name: str) -> str:
        return f"game:GetService({self.quoted(name)})"

    def quoted(self, text: str) -> str:
        written = quote(text)
        return f"'{written[1:-1]}'" if self._has_single_quotes and "'" not in text else written

    def _line_after(self, statement: ast.Stat) -> int:
        """The first line start after a statement, and after any statement or comment that starts on its last line.

        That is past the end of the file if the last line has no line break.
        """
        end = statement.file_end
        while True:
            current_meter().tick()
            at = self._data.find(b"\n", end) + 1 or len(self._data) + 1
            last = self._statements[bisect_left(self._statements, at, key=file_start) - 1].file_end
            if self._data.find(b"--[", end, at) >= 0:
                last = max([last, *[comment.end for comment in comments_between(self._document, end, at)]])
            if last < at:
                return at
            end = last

    def insertion(self, name: str, source: str, is_service: bool) -> TextEdit:
        """Inserts an import in alphabetical order among those of its kind.

        Services come first, since requires use them.
        """
        known = self._requires + self._services
        newline = newline_of(self._data)
        header = _HEADER.match(self._data)
        at = 0 if header is None else header.end()
        like = self._services if is_service else self._requires
        earlier = [other for other in like if other.bindings[0].name.lower() <= name.lower()]
        if not is_service:
            earlier += self._services
        if earlier:
            at = max([self._line_after(other) for other in earlier])
        elif like and like[0] is not self._statements[0]:
            at = min(self._line_after(self._statements[self._statements.index(like[0]) - 1]), like[0].file_start)
            blank = _BLANK_LINES.match(self._data, at)
            at = at if blank is None else blank.end()
        # Without a semicolon, a following statement that begins with a parenthesis would call the module.
        following = bisect_left(self._statements, at, key=file_start)
        is_called = any(
            self._data[after.file_start] == ord("(") for after in self._statements[following : following + 1]
        )
        line = f"{'const' if known and known[0].is_const else 'local'} {name} = {source}{';' * is_called}{newline}"
        return TextEdit(at, at, line if known else line + newline)
