"""A file's text and its syntax tree, kept current under edits."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from luau_ls.cancellation import Cancelled
from luau_ls.diagnostics import Diagnostic
from luau_ls.meter import current_meter
from luau_ls.metered import metered
from luau_ls.resumable import HUGE_BYTES, Resumable
from luau_ls.syntax import tree_sitter
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.declaration_index import DeclarationIndex
from luau_ls.syntax.errors import MAX_ERRORS, MAX_FILE_BYTES, TooDeep, too_deep, too_large
from luau_ls.syntax.garbage import Garbage
from luau_ls.syntax.incremental.reparse import Dirty, ParsedFile
from luau_ls.syntax.incremental.reparse import Reparse as Reparse
from luau_ls.syntax.incremental.reuse import intact_statements
from luau_ls.syntax.incremental.unit_data import Comment as Comment
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.text import Source

if TYPE_CHECKING:
    from tree_sitter import Tree

_COMPARED_BYTES: Final = 4096


@final
class HotComment:
    """`--!text`. It is in the header if no token comes before it."""

    def __init__(self, start: int, end: int, text: str, is_header: bool) -> None:
        self.start = start
        self.end = end
        self.text = text
        self.is_header = is_header


@final
class Document:
    def __init__(self, path: str, data: bytes, is_definition: bool = False, garbage: Garbage | None = None) -> None:
        """`garbage` takes the large trees that edits replace. It is swept before each large parse."""
        self.source = Source(path, data)
        self.is_definition = is_definition
        self._garbage = garbage or Garbage()
        self._parsing: Resumable[ParsedFile] = Resumable()
        self._formatting: Resumable[list[Diagnostic]] = Resumable()
        self._parsed: ParsedFile | None = None
        # The last valid tree, with every edit since. It is large, so a file that is never edited keeps none.
        self._tree: Tree | None = None
        # The edits since that tree, and those since the units.
        self._since_tree: Dirty | None = None
        self._dirty: Dirty | None = None
        self._reparse = Reparse(False, [])
        self._errors: list[Diagnostic] | None = None
        self._comments: list[Comment] | None = None
        self._declarations: DeclarationIndex | None = None

    # Edits

    def edit(self, start: int, end: int, new: bytes) -> None:
        self.abandon_work()
        size = len(self.source.data)
        start = min(max(start, 0), size)
        end = min(max(end, start), size)
        self.source.splice(start, end, new)
        self._errors = self._comments = self._declarations = None
        if self._tree is not None:
            tree_sitter.edit(self._tree, start, end, start + len(new))
            self._since_tree = _widened(self._since_tree, start, end, start + len(new))
        if self._parsed is not None:
            self._dirty = _widened(self._dirty, start, end, start + len(new))

    def replace(self, data: bytes) -> None:
        old = self.source.data
        if data != old:
            prefix = _common_prefix(old, data)
            suffix = _common_prefix(old[prefix:][::-1], data[prefix:][::-1])
            self.edit(prefix, len(old) - suffix, data[prefix : len(data) - suffix])

    def abandon_work(self) -> None:
        """Ends whatever a cancellation has paused."""
        self._formatting.abandon()
        if self._parsing.is_paused:
            self._garbage.add(self._parsing.abandon())

    def sync(self) -> Reparse:
        """Brings the tree up to date, and says what changed since the last call."""
        is_first = self._parsed is None
        self._current()
        reparse, self._reparse = self._reparse, Reparse(False, [])
        return Reparse(True, []) if is_first else reparse

    def _current(self) -> ParsedFile:
        parsed, dirty = self._parsed, self._dirty
        if parsed is not None and dirty is None:
            return parsed
        size = len(self.source.data)
        if parsed is not None and dirty is not None and not self._parsing.is_paused:
            size = parsed.bytes_to_read(dirty)
        if size >= HUGE_BYTES:
            # Free an amount in proportion to this parse, so that memory stays flat while the user types and a small
            # file does not wait while a much larger one is freed.
            self._garbage.sweep(size)
        return self._parsing.run(size, self._parse)

    def _parse(self) -> ParsedFile:
        parsed, dirty = self._parsed or ParsedFile(self.source, self.is_definition, self._garbage), self._dirty
        try:
            reparse = self._update(parsed, dirty)
        except Cancelled:
            # The tree has already been given edits that the next attempt would apply again.
            parsed.edited_tree = None
            raise
        self._parsed, self._dirty = parsed, None
        if dirty is not None:
            self._reparse = self._reparse.then(reparse)
        return parsed

    def _update(self, parsed: ParsedFile, dirty: Dirty | None) -> Reparse:
        if len(self.source.data) > tree_sitter.MOST_PARSED_BYTES:
            self._tree = None
        if len(self.source.data) > MAX_FILE_BYTES:
            return parsed.refuse(too_large())
        try:
            index = -1 if dirty is None else parsed.body_around(dirty)
            if dirty is not None and index >= 0:
                reparse = parsed.update_body(index, dirty)
                if reparse is None:
                    # If the function cannot be parsed alone, the file is most likely broken. So skip tree-sitter and
                    # use our own parser, which reads any text.
                    return parsed.update(None, dirty, self._intact())
                if parsed.hosts_stand():
                    return reparse
                parsed.is_torn = True
                return parsed.update(None, None, {})
            tree = tree_sitter.parse(self.source.data, self._tree)
            if tree is not None and dirty is not None:
                self._tree, self._since_tree = tree, None
            return parsed.update(tree, dirty, self._intact() if tree is None else {})
        except TooDeep as exception:
            return parsed.refuse(too_deep(exception))

    def _intact(self) -> dict[int, CstNode]:
        tree, since = self._tree, self._since_tree
        if tree is None or since is None:
            return {}
        return intact_statements(tree, len(self.source.data), since.start, since.new_end)

    def release(self) -> None:
        """Frees the syntax tree now, which its cycles would prevent. The document is of no use afterwards."""
        if self._parsed is not None:
            self._parsed.release()
        self._parsed = self._comments = None

    # Results

    @property
    def statements_recovered(self) -> int:
        return self._current().statements_recovered

    @property
    def notable_bodies(self) -> int:
        """How many bodies each keystroke looks at, beside its own."""
        return len(self._current().notable)

    @property
    def top(self) -> Unit:
        return self._current().top.unit

    def unit_at(self, offset: int) -> Unit:
        return self.top.unit_at(offset)

    def errors(self) -> list[Diagnostic]:
        """In the order of the text. Only the first of each line, since it usually causes the others."""
        if self._errors is None:
            self._current()
            self._errors = self._formatting.run(len(self.source.data), self._first_errors)
        return list(self._errors)

    def _first_errors(self) -> list[Diagnostic]:
        found: dict[int, Diagnostic] = {}
        for error in metered(sorted(self._current().errors(), key=_start_of_error)):
            if len(found) < MAX_ERRORS:
                found.setdefault(self.source.lines.line_of(error.start), error)
        return list(found.values())

    def comments(self) -> list[Comment]:
        """In the order of the text."""
        if self._comments is None:
            found: list[Comment] = []
            for syntax in metered(self._current().all_syntax()):
                syntax.place(syntax.comments, found)
            self._comments = sorted(found, key=_start_of_comment)
        return self._comments

    def directives(self) -> list[Comment]:
        """The comments that hold `luau-ls:`, in order. Unlike `comments`, it takes no longer in a long file."""
        found: list[Comment] = []
        for syntax in self._current().notable_syntax():
            syntax.place(syntax.directives, found)
        return sorted(found, key=_start_of_comment)

    def hot_comments(self) -> list[HotComment]:
        parsed = self._current()
        found: list[Comment] = []
        for syntax in parsed.notable_syntax():
            syntax.place(syntax.hot_comments, found)
        header_end = self._header_end(parsed) if found else 0
        return [
            HotComment(comment.start, comment.end, comment.text[3:].rstrip(), comment.end <= header_end)
            for comment in metered(sorted(found, key=_start_of_comment))
        ]

    def _header_end(self, parsed: ParsedFile) -> int:
        end = 0
        for comment in metered(parsed.top.comments):
            gap = self.source.data[end : comment.start]
            if end == 0:
                gap = gap.removeprefix(b"\xef\xbb\xbf")
                gap = gap.partition(b"\n")[2] if gap.startswith(b"#!") else gap
            if gap.strip():
                break
            end = comment.end
        return end

    def declarations(self) -> DeclarationIndex:
        if self._declarations is None:
            data = self.source.data
            self._declarations = DeclarationIndex(self.source.path, data if len(data) <= MAX_FILE_BYTES else b"")
        return self._declarations


def _widened(dirty: Dirty | None, start: int, old_end: int, new_end: int) -> Dirty:
    if dirty is None:
        return Dirty(start, old_end, new_end)
    dirty.widen(start, old_end, new_end)
    return dirty


def _common_prefix(one: bytes, other: bytes) -> int:
    size, at, step = min(len(one), len(other)), 0, _COMPARED_BYTES
    while step:
        while at + step <= size and one[at : at + step] == other[at : at + step]:
            at += step
        step //= 8
    return at


def _start_of_error(error: Diagnostic) -> int:
    current_meter().tick()
    return error.start


def _start_of_comment(comment: Comment) -> int:
    return comment.start
