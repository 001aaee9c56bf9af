"""The ways into recovery: a whole file, one function, or one statement."""

from __future__ import annotations

from typing import Final, final

from luau_ls.cancellation import Cancelled, carry_out
from luau_ls.metered import metered
from luau_ls.resumable import LARGE_BYTES
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.errors import ParseError
from luau_ls.syntax.garbage import Garbage
from luau_ls.syntax.lexer import Lexer
from luau_ls.syntax.parser import blocks, statements
from luau_ls.syntax.parser.end_matching import EndMatcher
from luau_ls.syntax.parser.parser import Parser

_BYTE_ORDER_MARK: Final = "\xef\xbb\xbf"


@final
class Recovered:
    def __init__(self, block: CstNode, cursor: Parser, imbalances: list[ParseError]) -> None:
        self.block = block
        self.comments = list(metered(cursor.lexer.comments.items()))
        # Missing and surplus `end`s. The other faults are on the pieces.
        self.imbalances = imbalances
        self.statements_read = cursor.statements_read


def read_file(text: str, known: dict[int, int], intact: dict[int, CstNode]) -> Recovered:
    """`known` has the end, by its start, of each body that is valid and need not be read if it is outermost.

    `intact` has valid statements by their starts. They serve only while the text balances, since any `end` in them
    may otherwise be the one to blame.
    """
    first = _cursor(text, known, intact, EndMatcher())
    # While a function is unclosed, all the later ones seem to be inside it.
    first.skips_inner = True
    _read_chunk(first)
    if first.balance.is_even() and not first.has_skipped_inner:
        return Recovered(first.built[0], first, [])
    _discard_pieces(first)
    if intact and not first.balance.is_even():
        return read_file(text, known, {})
    second = _cursor(text, known, intact, first.balance.second())
    _read_chunk(second)
    return Recovered(second.built[0], second, first.balance.verdict(second.balance, second.shown))


def _read_chunk(cursor: Parser) -> None:
    try:
        blocks.chunk(cursor)
    except Cancelled as stop:
        carry_out(stop, cursor.built)
        raise


def _discard_pieces(cursor: Parser) -> None:
    if cursor.built and cursor.end - cursor.built[0].start >= LARGE_BYTES:
        garbage = Garbage()
        garbage.add(cursor.built)
        cursor.built = []
        try:
            garbage.sweep()
        except Cancelled as stop:
            carry_out(stop, garbage)
            raise


def _cursor(text: str, known: dict[int, int], intact: dict[int, CstNode], balance: EndMatcher) -> Parser:
    cursor = Parser(Lexer(text, len(text)), 3 if text.startswith(_BYTE_ORDER_MARK) else 0, balance)
    cursor.known, cursor.intact = known, intact
    return cursor


def read_body(text: str, signature_start: int, start: int, end: int, ends_statement: bool) -> Recovered | None:
    """A function's block, if a reading of the whole file would also have it run from `start` to the `end` at `end`.

    The rest of the file must balance. `ends_statement` says that the function ends a statement of the top level:
    only then is it sure that a block left open in it would not be noticed before the end of the file.
    """
    limit = end + len("end")
    first = cursor = _read_function(text, signature_start, limit, EndMatcher())
    imbalances: list[ParseError] = []
    if first.balance.ends_short:
        # Nothing can follow a `return`, so a reading of the whole file would notice at the next statement.
        return None
    if not first.balance.is_even():
        _discard_pieces(first)
        cursor = _read_function(text, signature_start, limit, first.balance.second())
        if not ends_statement or len(cursor.balance.unclosed) < cursor.balance.budget:
            return None
        imbalances = first.balance.verdict(cursor.balance, cursor.shown)
    signature, block = cursor.built
    if signature.faults or cursor.faults or block.start != start or block.end != end:
        return None
    for fault in imbalances:
        if fault.start == limit:
            fault.start = fault.end = len(text)
    return Recovered(block, cursor, imbalances)


def _read_function(text: str, start: int, limit: int, balance: EndMatcher) -> Parser:
    cursor = Parser(Lexer(text, limit), start, balance)
    try:
        blocks.function_body(cursor, cursor.token)
    except Cancelled as stop:
        carry_out(stop, cursor.built)
        raise
    return cursor


def read_statement(text: str, start: int) -> CstNode | None:
    cursor = Parser(Lexer(text, len(text)), start, EndMatcher())
    statements.statement(cursor)
    return cursor.built[0] if cursor.built else None
