"""Reads blocks and function bodies, and decides where each one ends."""

from __future__ import annotations

from typing import Final, final

from luau_ls.diagnostics import TextEdit
from luau_ls.syntax import cst, lexer
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.errors import ParseError
from luau_ls.syntax.lexer import Token
from luau_ls.syntax.parser import annotations as types
from luau_ls.syntax.parser import foreign_syntax, statements
from luau_ls.syntax.parser.end_matching import Suspect
from luau_ls.syntax.parser.parser import FENCE, Clause, Parser

_LAST_STATEMENTS: Final = {
    cst.RETURN_STATEMENT: "return",
    cst.BREAK_STATEMENT: "break",
    cst.CONTINUE_STATEMENT: "continue",
}
_CLOSERS: Final = (")", "}", "]", "until")
_FOR_ELSEIF: Final = ("elif", "elsif")


@final
class OpenBlock:
    """A statement or function whose `end`, or `until`, is yet to come."""

    def __init__(self, p: Parser, keyword: Token, word: str, anchor: Token) -> None:
        self.start = keyword.start
        self.word = word
        # Its closer should line up with this token's line.
        self.anchor = anchor
        self.first_suspect = len(p.end_matcher.suspects)
        # False if its header has an error. The user is then still typing it, so a missing `end` is not reported.
        self.is_whole = True
        self.has_else = False
        # Indentation ended its last block, so the current token is not its closer, even if that token is `end`.
        self.is_cut = False
        # The `return`, `break` or `continue` that its last block ends in.
        self.last = ""
        # Its block was opened with `{`.
        self.is_braced = False
        # The span of an `else if` that was probably meant as `elseif`, which would explain a missing `end`.
        self.else_if: tuple[int, int] | None = None

    def owns(self, kind: str) -> bool:
        if kind == "}":
            return self.is_braced
        if kind == "else" or kind == "elseif":
            return self.word == "if" and not self.has_else
        return kind == ("until" if self.word == "repeat" else "end")


def chunk(p: Parser) -> CstNode:
    if p.touches("#!"):
        start = p.token.start
        p.jump(p.lexer.line_end(start))
        p.add(cst.SHEBANG, start, p.end)
    _statements(p, None)
    p.end = len(p.text)
    node = p.wrap(cst.BLOCK, 0, 0)
    node.errors = p.errors
    return node


def block(p: Parser, open_block: OpenBlock) -> CstNode:
    p.descend()
    mark, start, clause, was_suppressing = p.mark(), p.end, p.clause, p.is_suppressing
    p.clause, p.kind = Clause(-1, -1, -1), p.token.kind
    p.open_blocks.append(open_block.word)
    _statements(p, open_block)
    p.open_blocks.pop()
    token = p.token
    if not token.is_first or token.kind == lexer.END or (open_block.owns(token.kind) and not open_block.is_cut):
        p.end = token.start
    else:
        p.end = max(p.end, token.line - (2 if p.text.endswith("\r\n", 0, token.line) else 1))
    p.clause, p.is_suppressing = clause, was_suppressing
    p.depth -= 1
    return p.wrap(cst.BLOCK, mark, start)


def _statements(p: Parser, open_block: OpenBlock | None) -> None:
    last, margin = "", p.token.indent
    # The indentation of the last statement, if it had an error. Deeper lines after it are likely part of it.
    broken_indent = -1
    # In a block that is not indented, a line at the margin is no sign that its `end` is missing.
    is_flush = open_block is not None and p.token.is_first and margin <= open_block.anchor.indent
    while p.kind != lexer.END:
        token = p.token
        p.is_suppressing = broken_indent >= 0 and (
            token.indent > broken_indent or not token.is_first or p.kind in _CLOSERS
        )
        if foreign_syntax.skip_comments(p):
            continue
        if open_block is not None and open_block.owns("elseif") and foreign_syntax.stands_for(p, _FOR_ELSEIF, "elseif"):
            p.kind = "elseif"
            break
        if p.kind == "end" and token.start in p.end_matcher.ignored_ends:
            _note_repair(p)
            p.advance()
        elif open_block is None and p.kind == "end":
            p.end_matcher.note_surplus(_end_error(p, "this `end` has no block to close"))
            p.advance()
            last = ""
        elif open_block is not None and _stops(p, open_block, bool(last) and not is_flush):
            open_block.last = last
            break
        else:
            if open_block is None and token.is_first and token.indent <= margin:
                p.end_matcher.start_run(token.start)
            if last:
                p.expected(f"the block to end after `{last}`", f"nothing can follow `{last}` in its block")
            count = p.mark()
            is_whole = _take_intact(p) or statements.statement(p)
            if not p.is_suppressing:
                broken_indent = -1 if is_whole else token.indent
            last = _LAST_STATEMENTS.get(p.built[-1].kind, "") if p.mark() > count and is_whole else ""
            p.accept(";")
    if open_block is not None and p.kind == lexer.END:
        open_block.last = last
    p.is_suppressing = False


def _take_intact(p: Parser) -> bool:
    node = p.intact.get(p.token.start)
    # On a line with an error the statement is parsed again, since a function's `end` in it decides whether the next
    # error is suppressed.
    if node is None or p.error_line >= p.token.line:
        p.statements_read += 1
        return False
    p.built.append(node)
    p.jump(node.end)
    return True


def _stops(p: Parser, open_block: OpenBlock, follows_last: bool) -> bool:
    kind, token, indent = p.kind, p.token, open_block.anchor.indent
    is_dedented = token.is_first and token.indent <= indent
    if open_block.owns(kind):
        open_block.is_cut = is_dedented and token.indent < indent and p.end_matcher.may_supply_end(open_block.start)
        return True
    if kind == lexer.OPEN_COMMENT:
        return False
    if kind == "end" or (is_dedented and (follows_last or p.end_matcher.may_supply_end(open_block.start))):
        return True
    if kind == "else" or kind == "elseif":
        return "if" in p.open_blocks[:-1] or (is_dedented and token.indent < indent)
    if kind == "until":
        return "repeat" in p.open_blocks or (is_dedented and token.indent < indent)
    # As in `f(function() if x then end)`, where the bracket shows that the function is over.
    is_in_function = p.open_blocks[0] == "function"
    return is_in_function and kind in (")", "}", ",") and (p.previous.kind == "end" or is_dedented)


def _end_error(p: Parser, message: str) -> ParseError:
    """An error for a missing or surplus `end`. It belongs to the file, not to the current clause or function."""
    _note_repair(p)
    return ParseError(p.token.start, p.token.end, message)


def _note_repair(p: Parser) -> None:
    """Adds a suppressed error, which marks the current function as one that needed error recovery."""
    error = ParseError(p.end, p.end, "")
    error.is_suppressed = True
    p.errors.append(error)


def close(p: Parser, open_block: OpenBlock) -> bool:
    """Takes the `end` or `until` after an opening's last block."""
    token, anchor, end_matcher = p.token, open_block.anchor, p.end_matcher
    is_aligned = token.line == anchor.line or token.indent == anchor.indent
    if open_block.owns(p.kind) and not open_block.is_cut:
        if is_aligned:
            del end_matcher.suspects[open_block.first_suspect :]
        else:
            end_matcher.suspects.append(Suspect(open_block.start, token.start, token.indent > anchor.indent))
        p.resume(token)
        return True
    if p.kind == "end" and open_block.word == "repeat" and is_aligned:
        p.expected("`until` and a condition to close `repeat`")
        p.resume(token)
        return False
    closer = "until" if open_block.word == "repeat" else "end"
    error = _end_error(p, f"expected `{closer}`")
    if open_block.else_if is not None:
        error.start, error.end = open_block.else_if
        error.message, error.help = "`else if` starts a second `if`, which needs an `end` of its own", "write `elseif`"
        error.subject = "else if"
        error.fix, error.is_pinned = TextEdit(error.start, error.end, "elseif"), True
    else:
        error.found, error.opener, error.opener_text = p.describe(), open_block.start, open_block.word
        if open_block.last and token.kind != lexer.END:
            error.help = f"nothing can follow `{open_block.last}` in its block"
            end_matcher.cut_short += 1
        elif open_block.last:
            end_matcher.ends_short = True
    # An error inside the block may well be the cause: the block is still being typed.
    error.is_suppressed = not open_block.is_whole or (bool(p.shown_offsets) and p.shown_offsets[-1] >= open_block.start)
    if not error.is_suppressed:
        p.shown_offsets.append(p.previous.end)
    p.clause.is_recovering = p.clause.start >= 0
    if closer == "end" and error.fix is None:
        error.fix = _supply_end(p, anchor)
    end_matcher.note_unclosed(open_block.start, open_block.first_suspect, error)
    if token.start == p.clause.fence:
        p.kind = FENCE
    return False


def _supply_end(p: Parser, anchor: Token) -> TextEdit:
    text, at = p.text, p.previous.end
    line_end = text.find("\n", at, p.token.start)
    if line_end < 0:
        return TextEdit(at, at, " end")
    line_break = "\r\n" if text[line_end - 1] == "\r" else "\n"
    at = line_end + 1 - len(line_break)
    if "[" in text[p.previous.end : at]:
        # A block comment may be open at the line's end.
        at = p.previous.end
    return TextEdit(at, at, line_break + text[anchor.line : p.lexer.blank_end(anchor.line)] + "end")


def function_body(p: Parser, keyword: Token) -> None:
    """A signature, a block and `end`."""
    open_block = OpenBlock(p, keyword, "function", p.token)
    signature = types.signature(p)
    if p.kind == "{" and not p.token.is_first and foreign_syntax.closing_brace(p, p.token) is not None:
        foreign_syntax.report_braces(p, "function(...)")
        signature.errors = [*(signature.errors or []), p.errors.pop()]
        open_block.is_braced = p.accept("{")
    open_block.is_whole = not signature.errors
    if not _skip_known(p, open_block):
        errors, open_blocks = len(p.errors), p.open_blocks
        p.open_blocks = []
        p.inner += 1
        node = block(p, open_block)
        p.inner -= 1
        p.open_blocks = open_blocks
        node.errors = p.errors[errors:]
        del p.errors[errors:]
    if close(p, open_block):
        # An error inside a body never suppresses one outside it, so that a body can be parsed alone.
        p.error_line = p.error_offset = -1


def _skip_known(p: Parser, open_block: OpenBlock) -> bool:
    start = p.end
    end = p.known_bodies.get(start, -1)
    if end < 0 or (p.inner > 0 and not p.skips_inner):
        return False
    before = p.lexer.before(end)
    closer = p.lexer.after(before)
    if (
        closer.kind != "end"
        or closer.start != end
        or closer.indent != open_block.anchor.indent
        or not open_block.is_whole
    ):
        return False
    p.has_skipped_inner = p.has_skipped_inner or p.inner > 0
    p.resume(before)
    p.add(cst.BLOCK, start, end).text = cst.UNREAD
    return True
