"""Reads expressions."""

from __future__ import annotations

from typing import Final

from luau_ls.diagnostics import TextEdit
from luau_ls.syntax import cst, lexer
from luau_ls.syntax.errors import FOREIGN_OPERATOR
from luau_ls.syntax.parser import annotations as types
from luau_ls.syntax.parser import blocks, foreign_syntax
from luau_ls.syntax.parser.parser import Parser

_LEVELS: Final = {
    **dict.fromkeys(["or", "||", "??"], 1),
    **dict.fromkeys(["and", "&&"], 2),
    **dict.fromkeys(["==", "~=", "!=", "===", "!==", "<", "<=", ">", ">="], 3),
    "..": 4,
    **dict.fromkeys(["+", "-"], 5),
    **dict.fromkeys(["*", "/", "//", "%"], 6),
    **dict.fromkeys(["^", "**"], 8),
}
_UNARY_LEVEL: Final = 7
_FOREIGN: Final = {"||": "or", "&&": "and", "!=": "~=", "!": "not", "??": "or", "===": "==", "!==": "~=", "**": "^"}
# The lexer splits these, and each is found by its first token.
_SPLIT: Final = {"&": "&&", "|": "||", "?": "??", "==": "===", "!=": "!==", "*": "**"}
_LITERALS: Final = {
    "nil": cst.NIL,
    "true": cst.TRUE,
    "false": cst.FALSE,
    "...": cst.VARARGS,
    lexer.NUMBER: cst.NUMBER,
}
_STARTS: Final = frozenset(
    [
        *_LITERALS,
        lexer.NAME,
        lexer.STRING,
        lexer.OPEN_STRING,
        lexer.ATTRIBUTE,
        "@[",
        "`",
        "(",
        "{",
        "function",
        "if",
        "not",
        "-",
        "#",
        "!",
    ]
)
_ARGUMENT_STARTS: Final = ("(", "{", lexer.STRING, lexer.OPEN_STRING)


def can_start(p: Parser) -> bool:
    return p.kind in _STARTS


def expression(p: Parser, level: int = 0) -> None:
    """Takes the operators that bind tighter than the level."""
    p.descend()
    mark, kind = p.mark(), p.kind
    if kind == "not" or kind == "-" or kind == "#" or kind == "!":
        _operator(p, kind)
        expression(p, _UNARY_LEVEL)
        p.wrap(cst.UNARY, mark)
    else:
        _simple(p)
        if p.accept("::"):
            types.annotation(p)
            p.wrap(cst.CAST, mark)
    operators(p, mark, level)
    if p.kind == "?" and level == 0:
        _ternary(p, mark)
    p.depth -= 1


def discard(p: Parser) -> None:
    """Reads an expression that has no place in the tree."""
    mark = p.mark()
    p.inner += 1
    expression(p)
    p.inner -= 1
    del p.built[mark:]


def _ternary(p: Parser, mark: int) -> None:
    colon = foreign_syntax.ternary_colon(p)
    if colon < 0:
        return
    help = "write `if a then b else c`"
    p.report(p.token.start, p.token.end, "Luau has no `a ? b : c` operator", help, FOREIGN_OPERATOR)
    outer = foreign_syntax.fence_at(p, colon)
    p.advance()
    expression(p)
    foreign_syntax.lift_fence(p, outer)
    _branch(p, p.accept(":"))
    p.wrap(cst.IF_EXPRESSION, mark)


def operators(p: Parser, mark: int, level: int) -> None:
    """Reads the binary operators and right operands that follow a left operand."""
    while True:
        if p.kind == "/" or p.kind == "//":
            foreign_syntax.skip_comments(p, True)
        operator = p.kind
        if operator in _SPLIT and p.touches(_SPLIT[operator]):
            operator = _SPLIT[operator]
        precedence = _LEVELS.get(operator, 0)
        if precedence <= level:
            return
        _operator(p, operator)
        expression(p, precedence - 1 if operator == ".." or operator == "^" else precedence)
        p.wrap(cst.BINARY, mark)


def _operator(p: Parser, operator: str) -> None:
    native = _FOREIGN.get(operator)
    if native is None:
        p.take(cst.TOKEN)
        return
    start, end = p.token.start, p.token.start + len(operator)
    error = p.report(start, end, f"Luau has no `{operator}` operator", f"write `{native}`", FOREIGN_OPERATOR)
    before = " " if native.isalpha() and p.text[start - 1 : start] not in " \t\n(" else ""
    after = " " if native.isalpha() and not p.text[end : end + 1].isspace() else ""
    error.fix = TextEdit(start, end, before + native + after)
    p.add(cst.TOKEN, start, end).text = native
    p.jump(end)


def condition(p: Parser) -> None:
    mark = p.mark()
    expression(p)
    if p.touches("=>"):
        foreign_syntax.replace(p, 2, "Luau has no `=>` operator", ">=").code = FOREIGN_OPERATOR
        p.jump(p.token.start + 2)
        expression(p)
        p.wrap(cst.BROKEN, mark)
    elif p.kind == "=" and p.clause.crossing < 0:
        error = p.expected("an operator or the end of the condition", "`=` assigns; to compare, write `==`")
        error.fix = TextEdit(p.token.start, p.token.end, "==")
        p.kind = "=="
        operators(p, mark, 0)


def expression_list(p: Parser) -> None:
    expression(p)
    while p.accept(","):
        expression(p)


def _simple(p: Parser) -> None:
    if p.kind == "/" and p.touches("/*"):
        foreign_syntax.skip_comments(p)
    mark, token, kind = p.mark(), p.token, p.kind
    if (kind == lexer.NAME or kind == "(") and _arrow_function(p):
        p.add(cst.BROKEN, token.start, p.end)
    elif kind == "[" and not token.is_first:
        p.report(token.start, token.end, "Luau does not put a list in square brackets", "write `{ ... }`")
        _bracketed_list(p)
    elif kind in _LITERALS:
        p.take(_LITERALS[kind])
    elif kind == lexer.STRING or kind == lexer.OPEN_STRING:
        string(p)
    elif kind == "{":
        _table(p)
    elif kind == "`":
        interpolated(p)
    elif kind == "if":
        _if_expression(p)
    elif attributes(p) or kind == "function":
        keyword = p.token
        if p.accept("function"):
            blocks.function_body(p, keyword)
            p.wrap(cst.FUNCTION_EXPRESSION, mark, token.start)
        else:
            p.expected("`function` after the attribute")
            del p.built[mark:]
            p.add(cst.BROKEN, token.start, p.end)
    else:
        primary(p)


def _arrow_function(p: Parser) -> bool:
    """Skips a whole arrow function such as `(a) => b`, since its parameters would be reported as unknown names."""
    end = foreign_syntax.arrow_end(p)
    if end < 0:
        return False
    p.jump(end)
    closer = foreign_syntax.closing_brace(p, p.token) if p.kind == "{" else None
    if closer is None:
        discard(p)
    else:
        p.resume(closer)
    return True


def _bracketed_list(p: Parser) -> None:
    p.descend()
    mark, opener = p.mark(), p.token
    p.advance()
    while can_start(p) or p.kind == "[":
        if p.kind == "[":
            _bracketed_list(p)
        else:
            expression(p)
        if not p.accept(","):
            break
    p.close(opener)
    p.wrap(cst.TABLE, mark, opener.start)
    p.depth -= 1


def primary(p: Parser) -> None:
    mark, opener = p.mark(), p.token
    if p.kind == lexer.NAME:
        p.take(cst.IDENTIFIER)
    elif p.accept("("):
        expression(p)
        p.close(opener)
        p.wrap(cst.GROUP, mark, opener.start)
    else:
        p.missing("an expression")
        return
    while _suffix(p, mark):
        pass


def _suffix(p: Parser, mark: int) -> bool:
    opener, kind = p.token, p.kind
    if kind == ".":
        p.advance()
        p.name("a name after `.`")
        p.wrap(cst.FIELD, mark)
    elif kind in _ARGUMENT_STARTS:
        arguments(p)
        p.wrap(cst.CALL, mark)
    elif kind == ":":
        p.advance()
        p.name("a method name after `:`", cst.METHOD_NAME)
        if p.kind == "<" and p.peek() == "<":
            types.explicit_arguments(p)
        arguments(p)
        p.wrap(cst.CALL, mark)
    elif kind == "[":
        p.advance()
        expression(p)
        p.close(opener)
        p.wrap(cst.INDEX, mark)
    elif kind == "<" and p.peek() == "<":
        types.explicit_arguments(p)
        p.wrap(cst.INSTANTIATION, mark)
    elif kind == "?" and p.text[opener.end : opener.end + 1] in (".", ":", "[", "("):
        _safe_navigation(p, mark)
    else:
        return False
    return True


def _safe_navigation(p: Parser, mark: int) -> None:
    """Makes the owner a broken expression, so that the checker does not add that it may be nil."""
    operator = p.text[p.token.start : p.token.end + 1]
    message = f"Luau has no `{operator}` operator"
    p.report(p.token.start, p.token.end + 1, message, "write `x and x.y`", FOREIGN_OPERATOR)
    p.advance()
    p.wrap(cst.BROKEN, mark)


def arguments(p: Parser) -> None:
    mark, opener = p.mark(), p.token
    if p.kind == "{":
        _table(p)
    elif p.kind == lexer.STRING or p.kind == lexer.OPEN_STRING:
        string(p)
    elif p.accept("("):
        first = p.token
        if can_start(p) or not (p.kind == ")" or p.token.is_first or p.kind == lexer.END):
            _argument_list(p)
        while can_start(p) and p.supply_comma(first, "argument"):
            _argument_list(p)
        p.close(opener)
        p.wrap(cst.ARGUMENTS, mark, opener.start)
    else:
        error = p.expected("the method's arguments", "`:` calls a method; to name it without a call, write `.`")
        if p.kind == "=":
            error.help = "only a new variable can have a type: begin with `local`"
        if opener.is_first:
            error.start = p.previous.start
        p.add(cst.ARGUMENTS, p.end, p.end)


def _argument_list(p: Parser) -> None:
    while True:
        # A line that is not indented is more likely the statement after an unfinished call.
        is_inside = not p.token.is_first or p.token.indent > p.clause.indent
        if p.kind == lexer.NAME and is_inside and p.peek() == "=":
            equals = p.lexer.after(p.token)
            if not p.text.startswith("=>", equals.start):
                help = "pass the value alone, or a table such as `{ name = value }`"
                p.report(p.token.start, equals.end, "an argument cannot have a name", help)
                p.resume(equals)
        expression(p)
        if not p.accept(","):
            return


def string(p: Parser) -> None:
    token = p.token
    if p.kind == lexer.STRING:
        p.take(cst.STRING)
        return
    p.take(cst.OPEN_STRING)
    quote = p.text[token.start]
    help = "end it with `]]`" if quote == "[" else f"end it with `{quote}` on the same line"
    error = p.report(token.start, token.start + 2 if quote == "[" else token.end, "this string is never closed", help)
    if quote == "[":
        p.always_show(error)


def interpolated(p: Parser) -> None:
    p.descend()
    mark, text, start = p.mark(), p.text, p.token.start
    at = p.token.end
    while True:
        end = p.lexer.string_content_end(at)
        if end > at:
            p.add(cst.STRING_CONTENT, at, end)
        stop = text[end : min(end + 1, p.lexer.limit)]
        p.jump(end + 1 if stop == "{" or stop == "`" else end)
        if stop != "{":
            if stop != "`":
                p.report(start, end, "this interpolated string is never closed", "end it on the same line")
            break
        at = _hole(p, end)
        if at < 0:
            break
    p.wrap(cst.INTERPOLATED_STRING, mark, start)
    p.depth -= 1


def _hole(p: Parser, start: int) -> int:
    """After a `{`. Gives the offset at which the string's content goes on, or -1 if the string ends here."""
    mark, text, fence = p.mark(), p.text, p.clause.fence
    if p.kind == "`" and "`" not in text[p.token.end : p.lexer.line_end(p.token.end)]:
        p.missing("an expression")
    else:
        expression(p)
    if p.kind != "}":
        error = p.expected("`}`")
        error.opener, error.opener_text = start, "{"
        if p.token.is_first:
            error.start, error.end, error.found = p.previous.start, p.previous.end, "the end of the line"
        while p.kind not in ("}", "`", lexer.END) and not p.token.is_first and p.token.start != fence:
            p.advance()
    closer = p.token
    p.end = closer.end if p.kind == "}" else p.gap_end()
    p.wrap(cst.INTERPOLATION, mark, start)
    return closer.end if p.kind == "}" else closer.start if p.kind == "`" and not closer.is_first else -1


def _table(p: Parser) -> None:
    mark, opener = p.mark(), p.token
    p.advance()
    while _starts_entry(p):
        _entry(p)
        if not p.separator(can_start(p) or p.kind == "[", "between the table's entries"):
            break
    p.close(opener)
    p.wrap(cst.TABLE, mark, opener.start)


def _starts_entry(p: Parser) -> bool:
    foreign_syntax.skip_comments(p)
    return can_start(p) or p.kind in ("[", ",", ";") or (p.kind in lexer.KEYWORDS and _is_keyword_key(p))


def _is_keyword_key(p: Parser) -> bool:
    return p.kind != "end" and p.peek() == "="


def _entry(p: Parser) -> None:
    mark, opener = p.mark(), p.token
    if p.accept("["):
        expression(p)
        p.close(opener)
        p.expect("=", "after the entry's key")
        expression(p)
        p.wrap(cst.KEYED_ENTRY, mark, opener.start)
    elif (p.kind == lexer.NAME or p.kind in lexer.KEYWORDS) and p.peek() == "=":
        if p.kind != lexer.NAME:
            p.expected("a name for the entry", f'`{p.kind}` is a keyword: write `["{p.kind}"]`')
        p.take(cst.IDENTIFIER)
        p.advance()
        expression(p)
        p.wrap(cst.NAMED_ENTRY, mark)
    elif foreign_syntax.is_key_with_colon(p):
        _entry_with_colon(p)
    else:
        expression(p)


def _entry_with_colon(p: Parser) -> None:
    mark, is_name = p.mark(), p.kind == lexer.NAME
    key = p.take(cst.IDENTIFIER if is_name else cst.STRING)
    written = p.text[key.start : key.end]
    help = f"write `{written} = ...`" if is_name else 'write `["key"] = ...`'
    error = p.report(p.token.start, p.token.end, "a table's entry takes `=`, not `:`", help)
    if written.isascii():
        error.fix = TextEdit(key.start, p.token.end, f"{written} =" if is_name else f"[{written}] =")
    p.advance()
    expression(p)
    p.wrap(cst.NAMED_ENTRY if is_name else cst.KEYED_ENTRY, mark)


def _if_expression(p: Parser) -> None:
    mark, start = p.mark(), p.token.start
    while p.mark() == mark or p.kind == "elseif":
        p.advance()
        condition(p)
        _branch(p, p.expect("then", "after the condition"))
    _branch(p, p.expect("else", "in an if-expression"))
    p.wrap(cst.IF_EXPRESSION, mark, start)


def _branch(p: Parser, has_keyword: bool) -> None:
    if has_keyword or not p.token.is_first:
        expression(p)
    else:
        p.missing("an expression")


def attributes(p: Parser) -> bool:
    mark, start = p.mark(), p.token.start
    while p.kind == lexer.ATTRIBUTE or p.kind == "@[":
        opener = p.token
        if p.kind == lexer.ATTRIBUTE:
            p.take(cst.ATTRIBUTE)
            if opener.end == opener.start + 1:
                p.report(opener.start, opener.end, "expected an attribute's name after `@`")
            continue
        p.advance()
        p.inner += 1
        _listed_attribute(p)
        while p.accept(","):
            _listed_attribute(p)
        p.inner -= 1
        p.close(opener)
    if p.mark() == mark:
        return False
    p.wrap(cst.ATTRIBUTES, mark, start)
    return True


def _listed_attribute(p: Parser) -> None:
    mark = p.mark()
    if p.kind == lexer.NAME:
        p.take(cst.IDENTIFIER)
    else:
        p.missing("an attribute's name")
        p.built[-1].start = p.end
    if p.kind in _ARGUMENT_STARTS:
        arguments(p)
    p.wrap(cst.LISTED_ATTRIBUTE, mark)
