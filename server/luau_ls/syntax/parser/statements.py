"""Reads statements."""

from __future__ import annotations

from typing import Final

from luau_ls.diagnostics import TextEdit
from luau_ls.syntax import cst, lexer
from luau_ls.syntax.errors import FOREIGN_OPERATOR
from luau_ls.syntax.parser import annotations as types
from luau_ls.syntax.parser import blocks, declarations, expressions, foreign_syntax
from luau_ls.syntax.parser.parser import FENCE, Parser

_COMPOUND_OPERATORS: Final = frozenset(["+=", "-=", "*=", "/=", "//=", "%=", "^=", "..="])
_AFTER_RETURN: Final = frozenset(["end", "else", "elseif", "until", ";", "}", lexer.END, FENCE])
_AFTER_STATEMENT: Final = lexer.KEYWORDS | {lexer.NAME, lexer.ATTRIBUTE, lexer.END, "@[", "(", ";"}
# After one of these, a contextual keyword is only a name.
_AFTER_NAME: Final = _COMPOUND_OPERATORS | {".", "[", ":", "(", "{", "<", "=", ",", "?", lexer.STRING}
_FOR_LOCAL: Final = ("let", "var")


def statement(p: Parser) -> bool:
    """Takes at least one token, and says whether the statement had no error outside its blocks."""
    kind = p.kind
    if kind == "if" or kind == "elseif" or kind == "else" or kind == "then":
        return _if(p)
    if kind == "repeat":
        return _repeat(p)
    if kind != "do" and kind != "while" and kind != "for":
        return p.read_clause(_clause)
    mark, keyword = p.mark(), p.token
    open_block = blocks.OpenBlock(p, keyword, kind, keyword)
    if kind == "do":
        p.advance()
        node_kind = cst.DO_STATEMENT
    elif kind == "while":
        open_block.is_whole = p.read_clause(_while_header)
        open_block.is_braced = _took_brace(p)
        node_kind = cst.WHILE_STATEMENT
    else:
        open_block.is_whole = p.read_clause(_for_header)
        open_block.is_braced = _took_brace(p)
        node_kind = p.built.pop().kind
    blocks.block(p, open_block)
    blocks.close(p, open_block)
    p.wrap(node_kind, mark, keyword.start)
    return open_block.is_whole


def _if(p: Parser) -> bool:
    """Also reads on from a `then`, `elseif` or `else` that has lost its `if`, so that its `end` is not left over."""
    mark, keyword = p.mark(), p.token
    open_block = blocks.OpenBlock(p, keyword, "if", keyword)
    if p.kind != "if":
        p.report(keyword.start, keyword.end, f"this `{p.kind}` has no `if`")
        open_block.is_whole = False
    if p.kind == "then" or p.kind == "else":
        p.add(cst.BROKEN, keyword.start, keyword.start)
        p.advance()
    elif not p.read_clause(_condition):
        open_block.is_whole = False
    _branch(p, open_block)
    while p.kind == "elseif" and not open_block.is_cut:
        was_suppressing = p.is_suppressing
        p.is_suppressing = was_suppressing or open_block.is_braced
        if not p.read_clause(_condition):
            open_block.is_whole = False
        p.is_suppressing = was_suppressing
        _branch(p, open_block)
    if p.kind == "else" and not open_block.is_cut:
        _else(p, open_block)
    blocks.close(p, open_block)
    p.wrap(cst.IF_STATEMENT, mark, keyword.start)
    return open_block.is_whole


def _branch(p: Parser, open_block: blocks.OpenBlock) -> None:
    open_block.is_braced = _took_brace(p)
    blocks.block(p, open_block)
    if open_block.is_braced and p.kind == "}" and p.peek() in ("else", "elseif"):
        p.advance()
        if p.kind == "else" and p.peek() == "if":
            p.advance()
            p.kind = "elseif"


def _else(p: Parser, open_block: blocks.OpenBlock) -> None:
    start = p.token.start
    p.advance()
    first = p.token
    open_block.has_else = True
    open_block.is_braced = open_block.is_braced and p.accept("{")
    block = blocks.block(p, open_block)
    if first.kind == "if" and not first.is_first and len(block.children or []) == 1:
        open_block.else_if = start, first.end


def _took_brace(p: Parser) -> bool:
    return p.previous.start == p.block_brace


def _begin_header(p: Parser) -> int:
    """Takes the keyword. Gives what `_end_header` needs."""
    brace = foreign_syntax.block_brace(p)
    outer = p.clause.fence if brace < 0 else foreign_syntax.fence_at(p, brace)
    p.advance()
    return outer


def _condition(p: Parser) -> None:
    outer = _begin_header(p)
    expressions.condition(p)
    _end_header(p, outer, "then", "after the condition")


def _while_header(p: Parser) -> None:
    outer = _begin_header(p)
    expressions.condition(p)
    _end_header(p, outer, "do", "after the condition")


def _for_header(p: Parser) -> None:
    """Leaves a marker node on top of `p.built`, whose kind says whether the loop is numeric or generic."""
    outer = _begin_header(p)
    types.binding(p)
    node_kind = cst.GENERIC_FOR
    if p.accept("="):
        node_kind = cst.NUMERIC_FOR
        expressions.expression(p)
        p.expect(",", "between the loop's first and last values")
        expressions.expression(p)
        if p.accept(","):
            expressions.expression(p)
    else:
        while p.accept(","):
            types.binding(p)
        if p.expect("in", "after the loop's variables") or not p.token.is_first:
            expressions.expression_list(p)
        else:
            p.missing("an expression")
    _end_header(p, outer, "do", "after the loop's values")
    p.add(node_kind, p.end, p.end)


def _end_header(p: Parser, outer_fence: int, keyword: str, where: str) -> None:
    brace = -1 if p.clause.fence == outer_fence else p.clause.fence
    foreign_syntax.lift_fence(p, outer_fence)
    if p.token.start <= brace:
        while p.token.start < brace:
            p.expected(f"`{keyword}` {where}")
            p.advance()
        foreign_syntax.report_braces(p, keyword)
        p.block_brace = brace
        p.advance()
    elif p.kind == ("do" if keyword == "then" else "then") and not p.token.is_first:
        p.expected(f"`{keyword}` {where}").fix = TextEdit(p.token.start, p.token.end, keyword)
        p.advance()
    elif not p.expect(keyword, where) and p.previous.kind != keyword:
        p.skip_to(keyword)


def _repeat(p: Parser) -> bool:
    mark, keyword = p.mark(), p.token
    open_block = blocks.OpenBlock(p, keyword, "repeat", keyword)
    p.advance()
    blocks.block(p, open_block)
    is_whole = True
    if blocks.close(p, open_block):
        is_whole = p.read_clause(expressions.condition)
    else:
        p.add(cst.BROKEN, p.end, p.end)
    p.wrap(cst.REPEAT_STATEMENT, mark, keyword.start)
    return is_whole


def _clause(p: Parser) -> None:
    _simple_statement(p)
    # Leftover tokens on a line show that the statement was unfinished, and wrongly took the start of that line.
    token = p.token
    is_remnant = token.kind not in _AFTER_STATEMENT or (token.kind == "(" and token.start == p.previous.end)
    if p.clause.crossing >= 0 and not token.is_first and is_remnant:
        p.expected("a statement")


def _simple_statement(p: Parser) -> None:
    mark, start = p.mark(), p.token.start
    has_attributes = expressions.attributes(p)
    kind, word = p.kind, p.word()
    if word in declarations.KEYWORDS and p.peek() in _AFTER_NAME:
        word = ""
    if kind == "local" or word == "const" or foreign_syntax.stands_for(p, _FOR_LOCAL, "local"):
        local(p, mark, start)
    elif kind == "function":
        _function(p, mark, start)
    elif word in declarations.KEYWORDS and declarations.declaration(p, word, mark, start):
        pass
    elif has_attributes:
        p.expected("a function after the attribute")
        del p.built[mark:]
    elif kind == "return":
        p.advance()
        if p.kind not in _AFTER_RETURN and (not p.token.is_first or expressions.can_start(p)):
            expressions.expression_list(p)
        p.wrap(cst.RETURN_STATEMENT, mark, start)
    elif kind == "break":
        p.take(cst.BREAK_STATEMENT)
    elif word == "continue":
        p.take(cst.CONTINUE_STATEMENT)
    elif kind == lexer.NAME or kind == "(":
        _call_or_assignment(p, mark)
    else:
        p.expected("a statement")
        if expressions.can_start(p):
            expressions.expression(p)
        else:
            p.advance()


def local(p: Parser, mark: int, start: int) -> None:
    """At `local` or `const`, with any attributes since the mark."""
    keyword = p.token
    p.advance()
    if p.kind == "function":
        if keyword.kind != "local":
            p.add(cst.TOKEN, keyword.start, keyword.end).text = "const"
        local_function(p, mark, start)
        return
    if p.mark() > mark:
        p.expected("`function` after the attribute")
        del p.built[mark:]
    types.binding(p)
    while p.accept(","):
        types.binding(p)
    if p.accept("="):
        expressions.expression_list(p)
    p.wrap(cst.LOCAL_DECLARATION, mark, keyword.start)


def local_function(p: Parser, mark: int, start: int) -> None:
    keyword = p.token
    p.advance()
    p.name("a name for the function")
    if p.kind == "." or p.kind == ":":
        p.expected("`(` to start the parameters", "a local function's name is one word: leave out `local`")
        while (p.accept(".") or p.accept(":")) and p.accept(lexer.NAME):
            pass
    blocks.function_body(p, keyword)
    p.wrap(cst.LOCAL_FUNCTION, mark, start)


def _function(p: Parser, mark: int, start: int) -> None:
    keyword = p.token
    p.advance()
    path = p.mark()
    p.name("a name for the function")
    while p.accept("."):
        p.name("a name after `.`")
    if p.accept(":"):
        p.name("a method name after `:`", cst.METHOD_NAME)
    if p.built[path].start == p.built[path].end:
        p.built[path].kind = cst.BROKEN
    p.wrap(cst.FUNCTION_NAME, path)
    blocks.function_body(p, keyword)
    p.wrap(cst.FUNCTION_DECLARATION, mark, start)


def _call_or_assignment(p: Parser, mark: int) -> None:
    expressions.primary(p)
    first = p.built[-1]
    if first.kind == cst.CALL and p.kind == "=" and p.clause.is_recovering:
        first = p.wrap(cst.BROKEN, mark)
    if p.kind in _COMPOUND_OPERATORS:
        p.take(cst.TOKEN)
        expressions.expression(p)
        p.wrap(cst.COMPOUND_ASSIGNMENT, mark)
    elif p.kind == "=" or (p.kind == "," and first.kind != cst.CALL):
        while p.accept(","):
            expressions.primary(p)
        p.add(cst.TOKEN, p.end, p.end).text = "="
        if p.expect("=", "after the names to assign"):
            expressions.expression_list(p)
        else:
            p.missing("an expression")
        p.wrap(cst.ASSIGNMENT, mark)
    elif first.kind != cst.CALL and p.touches("++"):
        end = p.token.start + 2
        error = p.report(p.token.start, end, "Luau has no `++` operator", "write `+= 1`", FOREIGN_OPERATOR)
        error.fix = TextEdit(p.previous.end, end, " += 1")
        p.add(cst.TOKEN, p.token.start, end).text = "+="
        p.jump(end)
        p.add(cst.BROKEN, end, end)
        p.wrap(cst.COMPOUND_ASSIGNMENT, mark)
    elif first.kind != cst.CALL:
        p.report(first.start, first.end, "expected a call or an assignment, found only an expression", _advice(p))
        if not p.token.is_first:
            expressions.operators(p, mark, 0)


def _advice(p: Parser) -> str:
    if p.kind == "==":
        return "`==` compares; to assign, write `=`"
    if p.text.startswith("--", p.previous.end):
        return "`--` starts a comment; to subtract one, write `-= 1`"
    return "Luau has no `goto`" if p.text[p.previous.start : p.previous.end] == "goto" else ""
