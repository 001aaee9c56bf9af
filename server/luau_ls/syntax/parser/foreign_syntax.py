"""Recognises the syntax of other languages, so that it gets one error and is then parsed as it was meant.

None of it may match valid Luau, which this parser also reads.
"""

from __future__ import annotations

from typing import Final

from luau_ls.diagnostics import TextEdit
from luau_ls.syntax import lexer
from luau_ls.syntax.errors import FOREIGN_OPERATOR, ParseError
from luau_ls.syntax.lexer import Token
from luau_ls.syntax.parser.parser import BLOCK_WORDS, FENCE, Parser

# These limits on lookahead keep parsing linear in the length of the text.
_MOST_TOKENS_AHEAD: Final = 60
_MOST_TOKENS_IN_BRACES: Final = 2000
_MOST_BYTES_AHEAD: Final = 200

_OPENERS: Final = ("(", "[", "{")
_CLOSERS: Final = (")", "]", "}")
_OPERAND_ENDS: Final = frozenset([*_CLOSERS, lexer.NAME, lexer.NUMBER, lexer.STRING, "true", "false", "nil"])
_WORDS_IN_HEADERS: Final = frozenset(["and", "or", "then", "do"])
# After a name, each of these shows that no call or assignment starts with it.
_NOT_AFTER_A_TARGET: Final = lexer.KEYWORDS | {lexer.NAME, lexer.NUMBER, lexer.END, "!", "}", "//"}
# Luau puts a name after each of these, or lets it stand alone.
_CONTEXTUAL: Final = frozenset(["const", "continue", "declare", "export", "read", "type", "write"])
_ARGUMENT_STARTS: Final = ("(", "{", "<", lexer.STRING)


def replace(p: Parser, length: int, message: str, native: str) -> ParseError:
    """Reports the text at the token, for which Luau has a spelling of its own."""
    start = p.token.start
    error = p.report(start, start + length, message, f"write `{native}`")
    error.fix = TextEdit(start, start + length, native)
    return error


def stands_for(p: Parser, words: tuple[str, ...], keyword: str) -> bool:
    """Reports a word that is written for a keyword. With a name after it, it starts no statement of Luau's."""
    word = p.word()
    if word not in words:
        return False
    following = p.lexer.after(p.token)
    if following.is_first or following.kind not in (lexer.NAME, "not"):
        return False
    replace(p, len(word), f"Luau has no `{word}`", keyword)
    return True


# Comments


def skip_comments(p: Parser, may_divide: bool = False) -> bool:
    """`may_divide` says that `//` could be the operator here."""
    has_skipped = False
    while (p.kind == "/" and p.touches("/*")) or (p.kind == "//" and (not may_divide or _is_prose(p))):
        start = p.token.start
        end = p.lexer.line_end(start)
        if p.kind == "//":
            replace(p, 2, "`//` does not start a comment in Luau", "--").subject = "//"
        else:
            p.report(start, start + 2, "`/*` does not start a comment in Luau", "write `--[[ ... ]]`").subject = "/*"
            close = p.text.find("*/", start + 2, p.lexer.limit)
            end = end if close < 0 else close + 2
        p.jump(end)
        has_skipped = True
    return has_skipped


def _is_prose(p: Parser) -> bool:
    """Whether the rest of the line has two words in a row that no code could have."""
    token = p.lexer.after(p.token)
    for _ in range(_MOST_TOKENS_AHEAD):
        if token.is_first or token.kind == lexer.END or token.kind == "`":
            break
        if token.kind == lexer.OPEN_STRING:
            return True
        second = p.lexer.after(token)
        is_pair = _is_plain_word(p, token) and _is_plain_word(p, second) and not second.is_first
        if is_pair and p.lexer.after(second).kind in _NOT_AFTER_A_TARGET:
            return True
        token = second
    return False


def _is_plain_word(p: Parser, token: Token) -> bool:
    return token.kind == lexer.NAME and p.text[token.start : token.end] not in _CONTEXTUAL


# Blocks in braces


def block_brace(p: Parser) -> int:
    """At the keyword of a header: the offset of a `{` that is meant to open its block, or -1."""
    previous, depth = p.token, 0
    if p.text.find("{", previous.end, previous.end + _MOST_BYTES_AHEAD) < 0:
        return -1
    for _ in range(_MOST_TOKENS_AHEAD):
        token = p.lexer.after(previous)
        if token.is_first or token.kind in BLOCK_WORDS or token.kind == "`" or token.kind == lexer.END:
            break
        if token.kind == "{" and depth == 0 and previous.kind in _OPERAND_ENDS:
            closer = closing_brace(p, token)
            # `if f { 1 } then` calls `f`.
            return token.start if closer is not None and _ends_block(p.lexer.after(closer).kind) else -1
        depth += _nesting(token)
        previous = token
    return -1


def _ends_block(following: str) -> bool:
    return following not in _WORDS_IN_HEADERS and (following in _NOT_AFTER_A_TARGET - {"//"} or following == ";")


def closing_brace(p: Parser, opener: Token) -> Token | None:
    """The `}` that matches `opener`. The search stops at the first line that is not indented under the opener's."""
    token, depth = opener, 1
    for _ in range(_MOST_TOKENS_IN_BRACES):
        token = p.lexer.after(token)
        if token.kind == lexer.END or (token.is_first and token.indent <= opener.indent and token.kind != "}"):
            break
        if token.kind == "`":
            end = p.text.find("`", token.end, p.lexer.line_end(token.end)) + 1
            token = Token(lexer.STRING, token.start, end or token.end, token.line, token.indent, False)
        depth += 1 if token.kind == "{" else -1 if token.kind == "}" else 0
        if depth == 0:
            return token
    return None


def report_braces(p: Parser, shape: str) -> ParseError:
    return p.report(p.token.start, p.token.end, "Luau does not put a block in braces", f"write `{shape} ... end`")


# Expressions


def arrow_end(p: Parser) -> int:
    """At what may be the parameters of `(a, b) => c`: the offset after the arrow, which is reported, or -1."""
    token = p.token
    if p.text.find("=>", token.end, min(token.end + _MOST_BYTES_AHEAD, p.lexer.limit)) < 0:
        return -1
    depth = _nesting(token)
    for _ in range(_MOST_TOKENS_AHEAD):
        token = p.lexer.after(token)
        if token.is_first or token.kind in BLOCK_WORDS or token.kind == "`":
            break
        if depth == 0:
            if not p.text.startswith("=>", token.start):
                break
            help = "write `function(...) return ... end`" + ("" if p.kind == "(" else ", or `>=` to compare")
            p.report(token.start, token.start + 2, "Luau has no `=>` operator", help, FOREIGN_OPERATOR)
            return token.start + 2
        depth += _nesting(token)
    return -1


def ternary_colon(p: Parser) -> int:
    """At the `?` of `a ? b : c`: the offset of the `:`, or -1. One with no space before it may call a method."""
    previous, depth, tight = p.token, 0, -1
    for _ in range(_MOST_TOKENS_AHEAD):
        token = p.lexer.after(previous)
        is_next_statement = token.is_first and token.indent <= p.clause.indent
        if depth < 0 or is_next_statement or token.kind in BLOCK_WORDS or token.kind == lexer.END:
            break
        if token.kind == ":" and depth == 0:
            if token.start > previous.end:
                return token.start
            tight = token.start if tight < 0 else tight
        depth += _nesting(token)
        previous = token
    return tight


def is_key_with_colon(p: Parser) -> bool:
    """Whether a table's entry starts as in `{ a: 1 }`, and not as a method call, whole or still being typed."""
    if (p.kind != lexer.NAME and p.kind != lexer.STRING) or p.peek() != ":":
        return False
    colon = p.lexer.after(p.token)
    value = p.lexer.after(colon)
    if value.is_first or value.kind in ("}", ",", ";", lexer.END):
        return False
    is_word = value.kind == lexer.NAME or value.kind in lexer.KEYWORDS
    if p.kind == lexer.STRING or not is_word:
        return value.kind != "(" or value.start > colon.end
    is_call = value.kind == lexer.NAME and p.lexer.after(value).kind in _ARGUMENT_STARTS
    return value.start > colon.end and not is_call


def fence_at(p: Parser, offset: int) -> int:
    """Makes the current clause end at `offset`, until `lift_fence` is called with the result."""
    outer = p.clause.fence
    p.clause.fence = offset if outer < 0 else min(outer, offset)
    return outer


def lift_fence(p: Parser, outer: int) -> None:
    p.clause.fence = outer
    p.kind = FENCE if p.token.start == outer else p.token.kind


def _nesting(token: Token) -> int:
    return 1 if token.kind in _OPENERS else -1 if token.kind in _CLOSERS else 0
