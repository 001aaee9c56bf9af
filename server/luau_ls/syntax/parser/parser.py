"""The parser's state: its position in the text, and the nodes and errors that it has produced so far."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from luau_ls.diagnostics import TextEdit
from luau_ls.lookalikes import described, retype
from luau_ls.syntax import cst, lexer
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.errors import MAX_DEPTH, SYNTAX_ERROR, ParseError, TooDeep, ambiguous_call
from luau_ls.syntax.lexer import Lexer, Token
from luau_ls.syntax.parser.end_matching import EndMatcher
from luau_ls.syntax.text import printable

# The value of `Parser.kind` for the token at the clause's fence. No grammar rule accepts it, so the clause ends there.
FENCE: Final = "<fence>"
# Looser than lowering's limit, which counts a little differently and decides whether a file is too deep.
_MAX_NESTING: Final = 3 * MAX_DEPTH
_MAX_QUOTED: Final = 30
# In tokens. It keeps parsing linear on a very long line.
_MAX_SKIPPED: Final = 60
# In text that is hardly Luau, every line can run on to the end of the file, and that would take quadratic time.
_MOST_BYTES_REREAD: Final = 200_000
_CLOSERS: Final = {"(": ")", "[": "]", "{": "}", "<": ">", "@[": "]"}
# The search for a closing bracket does not pass these, since they begin or end a block.
BLOCK_WORDS: Final = frozenset(
    ["do", "else", "elseif", "end", "for", "function", "if", "local", "repeat", "return", "then", "until", "while"]
)
_CONTINUATIONS: Final = frozenset([")", "]", "}", ">", ",", "|", "&", "and", "or", "then", "do", "else", "elseif"])


@final
class Clause:
    """A statement, or the header of one, apart from the blocks inside it."""

    def __init__(self, start: int, indent: int, fence: int) -> None:
        self.start = start
        self.indent = indent
        # The offset of a token at which the clause must end, or -1.
        self.fence = fence
        # The offset of the first token that it took from a line which looks like a new statement, or -1.
        self.crossing = -1
        self.has_error_past_crossing = False
        self.first_error: ParseError | None = None
        # It has had an error, and no table entry has ended since. Further errors are suppressed meanwhile.
        self.is_recovering = False


@final
class Parser:
    """Builds the tree bottom-up: `mark` notes a place on `built`, and `wrap` makes a parent for all that follows it."""

    def __init__(self, source_lexer: Lexer, start: int, end_matcher: EndMatcher) -> None:
        self.lexer = source_lexer
        self.text = source_lexer.text
        self.end_matcher = end_matcher
        self.previous = source_lexer.before(start)
        self.token = source_lexer.after(self.previous)
        self.kind = self.token.kind
        # The end of the last token, or of what was supplied after it.
        self.end = start
        self.built: list[CstNode] = []
        self.errors: list[ParseError] = []
        self.depth = 0
        # Above zero where a function's body is not a unit of its own.
        self.inner = 0
        # The keywords that opened the blocks around this place, within its function.
        self.open_blocks: list[str] = []
        # The offset of the last `{` that ended a header, in place of `then` or `do`.
        self.block_brace = -1
        # Function bodies to skip, since they were valid and have not changed: each one's end, by its start.
        self.known_bodies: dict[int, int] = {}
        # Statements that need no reading for the same reason, by their starts, and how many others have been read.
        self.intact: dict[int, CstNode] = {}
        self.statements_read = 0
        self.skips_inner = False
        self.reread = 0
        self.has_skipped_inner = False
        self.clause = Clause(start, -1, -1)
        # For each clause that was read twice, by its start: its fence, and the error of the first pass.
        self.fences: dict[int, tuple[int, ParseError]] = {}
        # An error is suppressed if it is on the line of the last one, if no token has been taken since the last one, or
        # while `is_suppressing` is set.
        self.error_line = -1
        self.error_offset = -1
        self.is_suppressing = False
        # The offset of each error that is not suppressed.
        self.shown_offsets: list[int] = []

    # Tokens

    def advance(self) -> None:
        token, clause = self.token, self.clause
        if token.is_first and clause.crossing < 0 and token.start > clause.start:
            follows_dot = self.previous.kind == "." or self.previous.kind == ":"
            if follows_dot or (token.indent <= clause.indent and token.kind not in _CONTINUATIONS):
                clause.crossing = token.start
        self.resume(token)

    def resume(self, previous: Token) -> None:
        """Continues with the token that follows `previous`."""
        self.previous = previous
        self.end = previous.end
        self.token = self.lexer.after(previous)
        self.kind = FENCE if self.token.start == self.clause.fence else self.token.kind

    def jump(self, offset: int) -> None:
        """Takes all the text up to an offset as one token."""
        token = self.token if self.token.start < offset else self.previous
        self.resume(Token(lexer.STRING, token.start, offset, token.line, token.indent, False))

    def accept(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self.advance()
        return True

    def peek(self) -> str:
        following = self.lexer.after(self.token)
        return FENCE if following.start == self.clause.fence else following.kind

    def word(self) -> str:
        """The text of the token, if it is a name."""
        return self.text[self.token.start : self.token.end] if self.kind == lexer.NAME else ""

    def touches(self, text: str) -> bool:
        """Whether the source text at the current token starts with `text`."""
        return self.kind != FENCE and self.text.startswith(text, self.token.start)

    def gap_end(self) -> int:
        """The end of the blank space after the last token, on its line. The user's cursor is likely in it."""
        return max(self.end, min(self.lexer.blank_end(self.end), self.token.start))

    def descend(self) -> None:
        self.depth += 1
        if self.depth > _MAX_NESTING:
            raise TooDeep(self.token.start)

    # Nodes

    def mark(self) -> int:
        return len(self.built)

    def add(self, kind: int, start: int, end: int) -> CstNode:
        node = CstNode(kind, start, end, None)
        self.built.append(node)
        self.end = max(self.end, end)
        return node

    def take(self, kind: int) -> CstNode:
        """Consumes the current token as a node of this kind."""
        node = self.add(kind, self.token.start, self.token.end)
        node.text = self.kind
        self.advance()
        return node

    def wrap(self, kind: int, mark: int, start: int = -1) -> CstNode:
        """Makes the nodes since the mark the children of a new one, which by default starts with the first."""
        children = self.built[mark:]
        del self.built[mark:]
        if start < 0 or (children and children[0].start < start):
            start = children[0].start
        node = self.add(kind, min(start, self.end), self.end)
        node.children = children
        return node

    def missing(self, expected: str) -> None:
        """Reports a missing expression or type, and adds a broken node in its place."""
        self.expected(expected)
        self.add(cst.BROKEN, self.end, self.gap_end())

    def name(self, expected: str, kind: int = cst.IDENTIFIER) -> None:
        if self.kind == lexer.NAME:
            self.take(kind)
            return
        error = self.expected(expected)
        follows_dot = self.previous.kind == "." or self.previous.kind == ":"
        if self.kind in lexer.KEYWORDS and not self.token.is_first and self.is_misused_keyword(follows_dot):
            error.help = f"`{self.kind}` is a keyword, so it cannot be a name"
            self.take(kind)
        else:
            at = self.end if follows_dot else self.gap_end()
            self.add(kind, at, at)

    def is_misused_keyword(self, follows_dot: bool) -> bool:
        """In `a.then` the keyword stands for a name. In `if a. then` it is the statement's own."""
        if follows_dot:
            return self.token.start == self.end
        return self.kind != "end" and self.peek() in ("=", ":", ",", "(", ")")

    # Errors

    def report(self, start: int, end: int, message: str, help: str = "", code: str = SYNTAX_ERROR) -> ParseError:
        error = ParseError(start, end, message, help, code)
        line = self.token.line if start >= self.token.start else self.previous.line
        is_near = line == self.error_line or self.previous.end <= self.error_offset
        error.is_suppressed = is_near or self.is_suppressing or self.clause.is_recovering
        if not error.is_suppressed:
            self.shown_offsets.append(start)
        self.clause.is_recovering = self.clause.start >= 0
        self.error_line = self.previous.line if self.token.is_first and self.blames_previous_line(start) else line
        self.error_offset = self.previous.end
        self.errors.append(error)
        self.clause.has_error_past_crossing = self.clause.crossing >= 0
        if self.clause.first_error is None:
            self.clause.first_error = error
        return error

    def blames_previous_line(self, start: int) -> bool:
        """Whether an error at an offset is really that the line before it is unfinished."""
        return start == self.token.start and self.token.start > self.clause.start

    def expected(self, what: str, help: str = "") -> ParseError:
        error = self.report(self.token.start, self.token.end, f"expected {what}", help)
        error.found = self.describe()
        if self.kind == lexer.STRAY:
            error.help = retype(self.written()) or help
        if self.token.kind == lexer.OPEN_COMMENT:
            error.message, error.found, error.help = "this comment is never closed", "", "end it with `]]`"
            error.end = error.start + len("--[[")
            self.always_show(error)
        return error

    def always_show(self, error: ParseError) -> None:
        """Shows an error even where it would be suppressed, because it cannot be the result of another."""
        error.is_suppressed = False
        self.shown_offsets.append(error.start)

    def expect(self, kind: str, where: str) -> bool:
        if self.accept(kind):
            return True
        error = self.expected(f"`{kind}` {where}")
        if not self.token.is_first and self.kind not in BLOCK_WORDS and self.peek() == kind:
            self.advance()
            self.advance()
        elif kind.isalpha():
            error.fix = TextEdit(self.previous.end, self.previous.end, f" {kind}")
        return False

    def describe(self) -> str:
        token = self.token
        if token.kind == lexer.END:
            return "the end of the file"
        if token.kind == lexer.STRING or token.kind == lexer.OPEN_STRING:
            return "a string"
        if token.kind == "`":
            return "an interpolated string"
        text = self.written()
        if token.kind == lexer.STRAY and not (text.isascii() and text.isprintable()):
            return described(text[0])
        return f"`{text}`"

    def written(self) -> str:
        """The start of the token's text."""
        token = self.token
        return printable(self.text[token.start : min(token.end, token.start + _MAX_QUOTED)].encode("latin-1"))

    def close(self, opener: Token) -> None:
        """Takes the bracket that closes `opener`. Failing that, skips to it on this line, or else supplies it."""
        closer = _CLOSERS[opener.kind]
        if self.kind == closer:
            if opener.start < self.clause.crossing:
                self.clause.crossing, self.clause.has_error_past_crossing = -1, False
            self.advance()
            return
        error = self.expected(f"`{closer}`")
        if error.found:
            error.opener, error.opener_text = opener.start, opener.kind
        if not self.skip_to(closer):
            error.fix = TextEdit(self.previous.end, self.previous.end, closer)
            self.end = self.gap_end()

    def skip_to(self, closer: str) -> bool:
        target = self.skip_target(closer)
        if target is not None:
            self.resume(target)
        return target is not None

    def skip_target(self, closer: str) -> Token | None:
        """The closer, if it comes soon on this line."""
        token, opened = self.token, 0
        for _ in range(_MAX_SKIPPED):
            if token.is_first or opened < 0:
                break
            if token.kind == closer and opened == 0:
                return token
            if token.kind in BLOCK_WORDS or token.kind == lexer.END or token.kind == "`":
                break
            opened += 1 if token.kind in ("(", "[", "{") else -1 if token.kind in (")", "]", "}") else 0
            token = self.lexer.after(token)
        return None

    def supply_comma(self, first: Token, item: str) -> bool:
        """Reports a missing comma if the token looks like another item in parentheses, and says whether it does.

        `first` is the first token of the list's first item.
        """
        token = self.token
        if token.is_first:
            is_item = first.is_first and token.indent == first.indent and token.indent > self.clause.indent
        else:
            is_item = self.skip_target(")") is not None
        if is_item:
            self.expected(f"`,` or `)` after the {item}").fix = TextEdit(self.previous.end, self.previous.end, ",")
        return is_item

    def separator(self, item_follows: bool, where: str) -> bool:
        """Takes or supplies what stands between the items of a table, and says whether to read on."""
        if self.accept(",") or self.accept(";"):
            self.clause.is_recovering = False
            return True
        starts_statement = self.token.is_first and self.token.indent <= self.clause.indent
        if not item_follows or (starts_statement and self.clause.crossing < 0):
            return False
        self.expected(f"`,` {where}").fix = TextEdit(self.previous.end, self.previous.end, ",")
        self.clause.is_recovering = False
        return True

    # Clauses

    def read_clause(self, read: Callable[[Parser], None]) -> bool:
        """Reads a clause, and says whether it had no error.

        If it has an error and ran on into a line that looks like a statement, it is read again with a fence at that
        line.
        """
        outer, token = self.clause, self.token
        retry = self.fences.get(token.start)
        if retry is None:
            previous, built, errors, end_matcher = (
                self.previous,
                len(self.built),
                len(self.errors),
                self.end_matcher.save(),
            )
            line, offset, end, shown = self.error_line, self.error_offset, self.end, len(self.shown_offsets)
            self.clause = Clause(token.start, token.indent, -1)
            read(self)
            first = self.clause.first_error
            if first is not None and self.clause.has_error_past_crossing and self.reread < _MOST_BYTES_REREAD:
                self.reread += self.token.start - token.start
                retry = self.fences[token.start] = (self.clause.crossing, first)
                del self.built[built:]
                del self.errors[errors:]
                del self.shown_offsets[shown:]
                self.end_matcher.restore(end_matcher)
                self.previous, self.token, self.kind = previous, token, token.kind
                self.error_line, self.error_offset, self.end = line, offset, end
        if retry is not None:
            self.clause = Clause(token.start, token.indent, retry[0])
            read(self)
            self.extend_error(retry[1])
        is_whole = self.clause.first_error is None
        self.clause, self.kind = outer, self.token.kind
        return is_whole

    def extend_error(self, original: ParseError) -> None:
        """Extends the clause's error to the place where Luau, which does not backtrack, reports it."""
        error = self.clause.first_error
        if error is not None:
            error.end = max(error.end, original.end)
        elif self.token.kind == "(":
            self.errors.append(ambiguous_call(self.previous.end, self.token.start))
            self.clause.first_error = self.errors[-1]
        else:
            self.errors.append(original)
            self.clause.first_error = original
