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
class Opening:
    """A statement or function whose `end`, or `until`, is yet to come."""

    def __init__(self, p: Parser, keyword: Token, word: str, anchor: Token) -> None:
        self.start = keyword.start
        self.word = word
        # Its closer should line up with this token's line.
        self.anchor = anchor
        self.first_suspect = len(p.balance.suspects)
        # With a broken header it is still being typed, and a missing `end` is no news.
        self.is_whole = True
        self.has_else = False
        # Its last block stopped at something that cannot be its closer, whatever that token is.
        self.is_cut = False
        # The `return`, `break` or `continue` that its last block ends in.
        self.last = ""
        # Its block was opened with `{`.
        self.is_braced = False
        # The span of an `else if` that leaves it open, if that was meant as `elseif`.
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
    piece = p.wrap(cst.BLOCK, 0, 0)
    piece.faults = p.faults
    return piece


def block(p: Parser, opening: Opening) -> CstNode:
    p.descend()
    mark, start, clause, was_hushed = p.mark(), p.end, p.clause, p.is_hushed
    p.clause, p.kind = Clause(-1, -1, -1), p.token.kind
    p.open_blocks.append(opening.word)
    _statements(p, opening)
    p.open_blocks.pop()
    token = p.token
    if not token.is_first or token.kind == lexer.END or (opening.owns(token.kind) and not opening.is_cut):
        p.end = token.start
    else:
        p.end = max(p.end, token.line - (2 if p.text.endswith("\r\n", 0, token.line) else 1))
    p.clause, p.is_hushed = clause, was_hushed
    p.depth -= 1
    return p.wrap(cst.BLOCK, mark, start)


def _statements(p: Parser, opening: Opening | None) -> None:
    last, margin = "", p.token.indent
    # The indentation of a statement that was broken. Deeper lines after it are likely its remains.
    remains = -1
    # In a block that is not indented, a line at the margin is no sign that its `end` is missing.
    is_flush = opening is not None and p.token.is_first and margin <= opening.anchor.indent
    while p.kind != lexer.END:
        token = p.token
        p.is_hushed = remains >= 0 and (token.indent > remains or not token.is_first or p.kind in _CLOSERS)
        if foreign_syntax.skip_comments(p):
            continue
        if opening is not None and opening.owns("elseif") and foreign_syntax.stands_for(p, _FOR_ELSEIF, "elseif"):
            p.kind = "elseif"
            break
        if p.kind == "end" and token.start in p.balance.ignored_ends:
            _note_repair(p)
            p.advance()
        elif opening is None and p.kind == "end":
            p.balance.note_surplus(_imbalance(p, "this `end` has no block to close"))
            p.advance()
            last = ""
        elif opening is not None and _stops(p, opening, bool(last) and not is_flush):
            opening.last = last
            break
        else:
            if opening is None and token.is_first and token.indent <= margin:
                p.balance.start_run(token.start)
            if last:
                p.expected(f"the block to end after `{last}`", f"nothing can follow `{last}` in its block")
            count = p.mark()
            is_whole = _take_intact(p) or statements.statement(p)
            if not p.is_hushed:
                remains = -1 if is_whole else token.indent
            last = _LAST_STATEMENTS.get(p.built[-1].kind, "") if p.mark() > count and is_whole else ""
            p.accept(";")
    if opening is not None and p.kind == lexer.END:
        opening.last = last
    p.is_hushed = False


def _take_intact(p: Parser) -> bool:
    piece = p.intact.get(p.token.start)
    # On the line of a fault, a function's `end` decides whether the next fault is quiet.
    if piece is None or p.fault_line >= p.token.line:
        p.statements_read += 1
        return False
    p.built.append(piece)
    p.jump(piece.end)
    return True


def _stops(p: Parser, opening: Opening, follows_last: bool) -> bool:
    kind, token, indent = p.kind, p.token, opening.anchor.indent
    is_dedented = token.is_first and token.indent <= indent
    if opening.owns(kind):
        opening.is_cut = is_dedented and token.indent < indent and p.balance.may_supply_end(opening.start)
        return True
    if kind == lexer.OPEN_COMMENT:
        return False
    if kind == "end" or (is_dedented and (follows_last or p.balance.may_supply_end(opening.start))):
        return True
    if kind == "else" or kind == "elseif":
        return "if" in p.open_blocks[:-1] or (is_dedented and token.indent < indent)
    if kind == "until":
        return "repeat" in p.open_blocks or (is_dedented and token.indent < indent)
    # As in `f(function() if x then end)`, where the bracket shows that the function is over.
    is_in_function = p.open_blocks[0] == "function"
    return is_in_function and kind in (")", "}", ",") and (p.previous.kind == "end" or is_dedented)


def _imbalance(p: Parser, message: str) -> ParseError:
    """A fault of balance. It belongs to the file, and not to the clause or the function at hand."""
    _note_repair(p)
    return ParseError(p.token.start, p.token.end, message)


def _note_repair(p: Parser) -> None:
    """Marks the function at hand as one whose text is not valid as it stands."""
    fault = ParseError(p.end, p.end, "")
    fault.is_quiet = True
    p.faults.append(fault)


def close(p: Parser, opening: Opening) -> bool:
    """Takes the `end` or `until` after an opening's last block."""
    token, anchor, balance = p.token, opening.anchor, p.balance
    is_aligned = token.line == anchor.line or token.indent == anchor.indent
    if opening.owns(p.kind) and not opening.is_cut:
        if is_aligned:
            del balance.suspects[opening.first_suspect :]
        else:
            balance.suspects.append(Suspect(opening.start, token.start, token.indent > anchor.indent))
        p.resume(token)
        return True
    if p.kind == "end" and opening.word == "repeat" and is_aligned:
        p.expected("`until` and a condition to close `repeat`")
        p.resume(token)
        return False
    closer = "until" if opening.word == "repeat" else "end"
    fault = _imbalance(p, f"expected `{closer}`")
    if opening.else_if is not None:
        fault.start, fault.end = opening.else_if
        fault.message, fault.help = "`else if` starts a second `if`, which needs an `end` of its own", "write `elseif`"
        fault.fix, fault.is_pinned = TextEdit(fault.start, fault.end, "elseif"), True
    else:
        fault.found, fault.opener, fault.opener_text = p.describe(), opening.start, opening.word
        if opening.last and token.kind != lexer.END:
            fault.help = f"nothing can follow `{opening.last}` in its block"
            balance.cut_short += 1
        elif opening.last:
            balance.ends_short = True
    # A fault inside the block may well be the cause: the block is still being typed.
    fault.is_quiet = not opening.is_whole or (bool(p.shown) and p.shown[-1] >= opening.start)
    if not fault.is_quiet:
        p.shown.append(p.previous.end)
    p.clause.is_shaken = p.clause.start >= 0
    if closer == "end" and fault.fix is None:
        fault.fix = _supply_end(p, anchor)
    balance.note_unclosed(opening.start, opening.first_suspect, fault)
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
    opening = Opening(p, keyword, "function", p.token)
    signature = types.signature(p)
    if p.kind == "{" and not p.token.is_first and foreign_syntax.closing_brace(p, p.token) is not None:
        foreign_syntax.report_braces(p, "function(...)")
        signature.faults = [*(signature.faults or []), p.faults.pop()]
        opening.is_braced = p.accept("{")
    opening.is_whole = not signature.faults
    if not _skip_known(p, opening):
        faults, open_blocks = len(p.faults), p.open_blocks
        p.open_blocks = []
        p.inner += 1
        piece = block(p, opening)
        p.inner -= 1
        p.open_blocks = open_blocks
        piece.faults = p.faults[faults:]
        del p.faults[faults:]
    if close(p, opening):
        # What was wrong inside a body never quiets a fault outside it, so that a body can be read alone.
        p.fault_line = p.fault_offset = -1


def _skip_known(p: Parser, opening: Opening) -> bool:
    start = p.end
    end = p.known.get(start, -1)
    if end < 0 or (p.inner > 0 and not p.skips_inner):
        return False
    before = p.lexer.before(end)
    closer = p.lexer.after(before)
    if closer.kind != "end" or closer.start != end or closer.indent != opening.anchor.indent or not opening.is_whole:
        return False
    p.has_skipped_inner = p.has_skipped_inner or p.inner > 0
    p.resume(before)
    p.add(cst.BLOCK, start, end).text = cst.UNREAD
    return True
