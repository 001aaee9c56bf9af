"""Reads types, type packs, generics and signatures."""

from __future__ import annotations

from typing import Final

from luau_ls.diagnostics import TextEdit
from luau_ls.syntax import cst, lexer
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.parser import expressions, foreign_syntax
from luau_ls.syntax.parser.parser import Parser

_LITERALS: Final = {"nil": cst.NIL, "true": cst.TRUE, "false": cst.FALSE}
_SUFFIXES: Final = ("|", "&", "?")
_TAILS: Final = (cst.VARIADIC_PACK, cst.GENERIC_PACK)
_LONGEST_ELEMENT_SHOWN: Final = 60
_ANY_FUNCTION: Final = "write a function type, such as `(...any) -> ...any`"


def binding(p: Parser) -> None:
    mark = p.mark()
    p.name("a name")
    if p.accept(":"):
        annotation(p)
    p.wrap(cst.BINDING, mark)


def signature(p: Parser) -> CstNode:
    outer, errors = p.mark(), len(p.errors)
    generics(p)
    mark, opener = p.mark(), p.token
    if p.expect("(", "to start the parameters") or p.previous.kind == "(":
        opener = p.previous
        if p.kind != ")" and (not p.token.is_first or p.kind == lexer.NAME or p.kind == "..."):
            _parameters(p)
        p.close(opener)
    p.wrap(cst.PARAMETERS, mark, opener.start)
    if p.kind == "->":
        error = p.expected("`:` before the function's return type", "`->` is for function types")
        error.fix = TextEdit(p.previous.end, p.token.end, ":")
    if p.accept(":") or p.accept("->"):
        type_or_pack(p)
        _suffixed_pack(p)
        if p.kind == ",":
            p.expected("the function's body", "put several return types in parentheses")
            extra = p.mark()
            while p.accept(","):
                annotation(p)
            del p.built[extra:]
    node = p.wrap(cst.SIGNATURE, outer)
    node.errors = p.errors[errors:]
    del p.errors[errors:]
    return node


def _suffixed_pack(p: Parser) -> None:
    """Luau accepts `(A, ...B) | C` as a function's return type. What it means is unclear, so `A` becomes unknown."""
    mark, type_list = p.mark(), p.built[-1]
    items = type_list.children or []
    if p.kind in _SUFFIXES and type_list.kind == cst.TYPE_LIST and len(items) == 2 and items[1].kind in _TAILS:
        items[0] = CstNode(cst.BROKEN, items[0].start, items[0].end, None)
        p.add(cst.BROKEN, p.end, p.end)
        _suffixes(p, mark)
        del p.built[mark:]


def _parameters(p: Parser) -> None:
    first = p.token
    while p.kind != "...":
        binding(p)
        if p.kind == "=" and not p.token.is_first:
            _default_value(p)
        if not p.accept(",") and not (p.kind == lexer.NAME and p.supply_comma(first, "parameter")):
            return
    mark = p.mark()
    p.take(cst.VARARGS)
    if p.accept(":") and (p.kind == "..." or not _pack_tail(p)):
        annotation(p)
    p.wrap(cst.VARIADIC_PARAMETER, mark)


def _default_value(p: Parser) -> None:
    """The parameter's type becomes unknown, so that a call may leave it out."""
    parameter, mark = p.built[-1], p.mark()
    name = (parameter.children or [parameter])[0]
    written = p.text[name.start : name.end]
    help = f"begin the body with `if {written} == nil then {written} = ... end`"
    p.report(p.token.start, p.token.end, "a parameter cannot have a default value", help)
    p.advance()
    expressions.discard(p)
    del p.built[mark:]
    parameter.children, parameter.end = [name, CstNode(cst.BROKEN, parameter.end, p.end, None)], p.end


def generics(p: Parser) -> None:
    outer, opener = p.mark(), p.token
    if not p.accept("<"):
        return
    while True:
        mark = p.mark()
        p.name("a name for the generic")
        if p.accept("..."):
            p.wrap(cst.GENERIC_PACK, mark)
        if p.accept("="):
            type_or_pack(p)
        p.wrap(cst.GENERIC, mark)
        if not p.accept(","):
            break
    p.close(opener)
    p.wrap(cst.GENERICS, outer, opener.start)


def annotation(p: Parser) -> None:
    mark = p.mark()
    if p.kind != "|" and p.kind != "&":
        _simple(p, False)
    _suffixes(p, mark)


def annotation_after_colon(p: Parser, where: str) -> None:
    if p.kind == "=":
        p.expected(f"`:` {where}").fix = TextEdit(p.previous.end, p.token.end, ":")
        p.advance()
    elif not p.expect(":", where) and p.token.is_first:
        p.missing("a type")
        return
    annotation(p)


def type_or_pack(p: Parser) -> None:
    mark = p.mark()
    if p.kind == "(":
        _simple(p, True)
        if p.built[-1].kind != cst.TYPE_LIST:
            _suffixes(p, mark)
    elif not _pack_tail(p):
        annotation(p)


def _pack_tail(p: Parser) -> bool:
    mark, start = p.mark(), p.token.start
    if p.accept("..."):
        annotation(p)
        p.wrap(cst.VARIADIC_PACK, mark, start)
    elif p.kind == lexer.NAME and p.peek() == "...":
        p.take(cst.IDENTIFIER)
        p.advance()
        p.wrap(cst.GENERIC_PACK, mark)
    return p.mark() > mark


def _suffixes(p: Parser, mark: int) -> None:
    while p.kind in _SUFFIXES:
        if p.take(cst.TOKEN).text != "?":
            _simple(p, False)
    if p.mark() > mark + 1:
        p.wrap(cst.COMPOSITE_TYPE, mark)
    if p.kind == "...":
        p.report(p.token.start, p.token.end, "expected a type here, not a type pack")
        p.advance()
        del p.built[mark + 1 :]
        p.built[mark] = CstNode(cst.BROKEN, p.built[mark].start, p.end, None)


def _simple(p: Parser, allows_pack: bool) -> None:
    p.descend()
    mark, token, kind = p.mark(), p.token, p.kind
    if kind == lexer.NAME:
        _reference(p)
    elif kind in _LITERALS:
        p.take(_LITERALS[kind])
    elif kind == lexer.STRING or kind == lexer.OPEN_STRING:
        expressions.string(p)
    elif kind == "{":
        _table(p)
    elif kind in ("(", "<", "@[", lexer.ATTRIBUTE):
        _parenthesised(p, allows_pack)
    elif token.is_first or kind not in ("function", "`", lexer.NUMBER, "..."):
        _missing_type(p)
    else:
        p.expected("a type", _ANY_FUNCTION if kind == "function" else "")
        if kind == "`":
            expressions.interpolated(p)
        else:
            p.advance()
        del p.built[mark:]
        p.add(cst.BROKEN, token.start, p.end)
    if p.kind == "[" and p.peek() == "]" and not p.token.is_first:
        _array_suffix(p, mark)
    p.depth -= 1


def _array_suffix(p: Parser, mark: int) -> None:
    start = p.built[mark].start
    element = p.text[start : p.end]
    is_short = element.isascii() and element.isprintable() and len(element) <= _LONGEST_ELEMENT_SHOWN
    error = p.report(p.token.start, p.token.end, "Luau has no `[]` after a type")
    levels = 0
    while p.kind == "[" and p.peek() == "]":
        p.descend()
        levels += 1
        p.wrap(cst.ELEMENT_TYPE, mark)
        p.advance()
        p.advance()
        p.wrap(cst.TABLE_TYPE, mark)
    p.depth -= levels
    native = "{ " * levels + (element if is_short else "T") + " }" * levels
    error.end, error.help = p.end, f"write `{native}`"
    if is_short:
        error.fix = TextEdit(start, p.end, native)


def _missing_type(p: Parser) -> None:
    p.missing("a type")
    if p.token.is_first and p.token.kind != lexer.OPEN_COMMENT:
        p.errors[-1].start = p.previous.end


def _reference(p: Parser) -> None:
    mark, start = p.mark(), p.token.start
    if p.word() == "typeof" and p.peek() != ".":
        p.advance()
        opener = p.token
        if p.accept("("):
            p.inner += 1
            expressions.expression(p)
            p.inner -= 1
            p.close(opener)
        else:
            p.missing("`(` after `typeof`")
        p.wrap(cst.TYPEOF_TYPE, mark, start)
        return
    p.take(cst.IDENTIFIER)
    if p.accept("."):
        p.name("a type's name after `.`")
    if p.kind == "<":
        _arguments(p)
    p.wrap(cst.TYPE_NAME, mark)


def _arguments(p: Parser) -> None:
    mark, opener = p.mark(), p.token
    p.advance()
    if p.kind != ">":
        type_or_pack(p)
        while p.accept(","):
            type_or_pack(p)
    p.close(opener)
    p.wrap(cst.TYPE_ARGUMENTS, mark, opener.start)


def explicit_arguments(p: Parser) -> None:
    """`<<T>>`"""
    opener = p.token
    p.advance()
    _arguments(p)
    p.close(opener)
    p.built[-1].start, p.built[-1].end = opener.start, p.end


def _parenthesised(p: Parser, allows_pack: bool) -> None:
    """Reads a function type, a type in parentheses or, if `allows_pack`, a type pack."""
    mark, start = p.mark(), p.token.start
    expressions.attributes(p)
    generics(p)
    is_plain = p.mark() == mark
    type_list = _type_list(p)
    if p.kind == ":":
        error = p.expected("`->` before the return type", "`:` is for functions with a body, `->` for function types")
        error.fix = TextEdit(p.token.start, p.token.end, " ->")
    if p.touches("=>"):
        foreign_syntax.replace(p, 2, "Luau has no `=>` in a function type", "->")
        p.jump(p.token.start + 2)
        type_or_pack(p)
    elif p.accept("->") or p.accept(":"):
        type_or_pack(p)
    elif is_plain and (allows_pack or type_list.kind == cst.GROUP_TYPE):
        return
    else:
        p.missing("`->` and a return type")
        if is_plain and not type_list.children:
            p.errors[-1].start, p.errors[-1].help = start, "the type of no value is `nil`"
    p.wrap(cst.FUNCTION_TYPE, mark, start)


def _type_list(p: Parser) -> CstNode:
    outer, opener = p.mark(), p.token
    if not p.accept("("):
        p.expected("`(` to start the parameters")
        return p.add(cst.TYPE_LIST, p.end, p.end)
    is_plain = p.kind != ")"
    while p.kind != ")" or p.mark() > outer:
        mark = p.mark()
        if _pack_tail(p):
            is_plain = False
            break
        if p.kind == lexer.NAME and p.peek() == ":":
            p.take(cst.IDENTIFIER)
            p.advance()
            annotation(p)
            p.wrap(cst.NAMED_TYPE, mark)
            is_plain = False
        else:
            annotation(p)
        if not p.accept(","):
            break
        is_plain = False
    p.close(opener)
    return p.wrap(cst.GROUP_TYPE if is_plain else cst.TYPE_LIST, outer, opener.start)


def _table(p: Parser) -> None:
    mark, opener = p.mark(), p.token
    p.advance()
    while _starts_member(p) or (p.mark() == mark and p.kind != "}" and not _ends_statement(p)):
        member(p, p.mark() == mark)
        if p.built[-1].kind == cst.ELEMENT_TYPE or not p.separator(_starts_member(p), "between the properties"):
            break
    p.close(opener)
    p.wrap(cst.TABLE_TYPE, mark, opener.start)


def _starts_member(p: Parser) -> bool:
    foreign_syntax.skip_comments(p)
    return p.kind == lexer.NAME or p.kind == "[" or _is_keyword_property(p)


def _is_keyword_property(p: Parser) -> bool:
    return p.kind in lexer.KEYWORDS and p.kind != "end" and p.peek() == ":"


def _ends_statement(p: Parser) -> bool:
    return p.kind != p.token.kind or (p.token.is_first and p.kind in lexer.KEYWORDS and p.kind not in _LITERALS)


def member(p: Parser, allows_element: bool) -> None:
    mark, start = p.mark(), p.token.start
    if p.word() in ("read", "write") and p.peek() != ":":
        p.take(cst.ACCESS)
    opener = p.token
    if p.accept("["):
        annotation(p)
        p.close(opener)
        node_kind = cst.INDEXER_TYPE
    elif _is_keyword_property(p):
        p.expected("a property's name", f'`{p.kind}` is a keyword: write `["{p.kind}"]`')
        p.take(cst.IDENTIFIER)
        node_kind = cst.PROPERTY_TYPE
    elif allows_element and not (p.kind == lexer.NAME and p.peek() in (":", "=")):
        annotation(p)
        p.wrap(cst.ELEMENT_TYPE, mark, start)
        return
    else:
        p.name("a property's name")
        node_kind = cst.PROPERTY_TYPE
    annotation_after_colon(p, "after the property's name")
    p.wrap(node_kind, mark, start)
