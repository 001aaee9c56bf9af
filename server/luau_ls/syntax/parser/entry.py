"""The parser's entry points: a whole file, one function, or one statement."""

from __future__ import annotations

from typing import Final, final

from luau_ls.cancellation import Cancelled, carry_out
from luau_ls.metered import metered
from luau_ls.resumable import HUGE_BYTES
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.errors import ParseError
from luau_ls.syntax.garbage import Garbage
from luau_ls.syntax.lexer import Lexer
from luau_ls.syntax.parser import blocks, statements
from luau_ls.syntax.parser.end_matching import EndMatcher
from luau_ls.syntax.parser.parser import Parser

_BYTE_ORDER_MARK: Final = "\xef\xbb\xbf"


@final
class ParseResult:
    def __init__(self, block: CstNode, parser: Parser, end_errors: list[ParseError]) -> None:
        self.block = block
        self.comments = list(metered(parser.lexer.comments.items()))
        # Missing and surplus `end`s. The other errors are on the nodes.
        self.end_errors = end_errors
        self.statements_read = parser.statements_read


def read_file(text: str, known_bodies: dict[int, int], intact: dict[int, CstNode]) -> ParseResult:
    """Parses a whole file, and skips the parts that are known to be valid.

    `known_bodies` maps the start of each valid function body to its end. Such a body is skipped if it is outermost.
    `intact` has valid statements by their starts. They are reused only while blocks and `end`s balance, since any `end`
    in them may otherwise be the one to blame.
    """
    first = _new_parser(text, known_bodies, intact, EndMatcher())
    # While a function is unclosed, all the later ones seem to be inside it.
    first.skips_inner = True
    _read_chunk(first)
    if first.end_matcher.is_balanced() and not first.has_skipped_inner:
        return ParseResult(first.built[0], first, [])
    _discard_nodes(first)
    if intact and not first.end_matcher.is_balanced():
        return read_file(text, known_bodies, {})
    second = _new_parser(text, known_bodies, intact, first.end_matcher.for_second_pass())
    _read_chunk(second)
    return ParseResult(
        second.built[0], second, first.end_matcher.final_errors(second.end_matcher, second.shown_offsets)
    )


def _read_chunk(parser: Parser) -> None:
    try:
        blocks.chunk(parser)
    except Cancelled as stop:
        carry_out(stop, parser.built)
        raise


def _discard_nodes(parser: Parser) -> None:
    if parser.built and parser.end - parser.built[0].start >= HUGE_BYTES:
        garbage = Garbage()
        garbage.add(parser.built)
        parser.built = []
        try:
            garbage.sweep()
        except Cancelled as stop:
            carry_out(stop, garbage)
            raise


def _new_parser(text: str, known_bodies: dict[int, int], intact: dict[int, CstNode], end_matcher: EndMatcher) -> Parser:
    parser = Parser(Lexer(text, len(text)), 3 if text.startswith(_BYTE_ORDER_MARK) else 0, end_matcher)
    parser.known_bodies, parser.intact = known_bodies, intact
    return parser


def read_body(text: str, signature_start: int, start: int, end: int, ends_statement: bool) -> ParseResult | None:
    """Parses one function's block. None unless a parse of the whole file would also have it span `start` to `end`.

    The rest of the file must balance. `ends_statement` says that the function ends a statement of the top level: only
    then is it sure that a block left open in it would not be noticed before the end of the file.
    """
    limit = end + len("end")
    first = parser = _read_function(text, signature_start, limit, EndMatcher())
    end_errors: list[ParseError] = []
    if first.end_matcher.ends_short:
        # Nothing can follow a `return`, so a parse of the whole file would notice at the next statement.
        return None
    if not first.end_matcher.is_balanced():
        _discard_nodes(first)
        parser = _read_function(text, signature_start, limit, first.end_matcher.for_second_pass())
        if not ends_statement or len(parser.end_matcher.unclosed) < parser.end_matcher.budget:
            return None
        end_errors = first.end_matcher.final_errors(parser.end_matcher, parser.shown_offsets)
    signature, block = parser.built
    if signature.errors or parser.errors or block.start != start or block.end != end:
        return None
    for error in end_errors:
        if error.start == limit:
            error.start = error.end = len(text)
    return ParseResult(block, parser, end_errors)


def _read_function(text: str, start: int, limit: int, end_matcher: EndMatcher) -> Parser:
    parser = Parser(Lexer(text, limit), start, end_matcher)
    try:
        blocks.function_body(parser, parser.token)
    except Cancelled as stop:
        carry_out(stop, parser.built)
        raise
    return parser


def read_statement(text: str, start: int) -> CstNode | None:
    parser = Parser(Lexer(text, len(text)), start, EndMatcher())
    statements.statement(parser)
    return parser.built[0] if parser.built else None
