"""Reads the statements that begin with a contextual keyword: types, `declare`, and preview syntax."""

from __future__ import annotations

from typing import Final

from luau_ls.syntax import cst, lexer
from luau_ls.syntax.errors import PREVIEW_SYNTAX
from luau_ls.syntax.parser import annotations as types
from luau_ls.syntax.parser import blocks, expressions, statements
from luau_ls.syntax.parser.parser import Parser

KEYWORDS: Final = frozenset(["type", "export", "declare", "const", "continue", "class", "open"])


def declaration(p: Parser, word: str, mark: int, start: int) -> bool:
    """False, with nothing taken, if the keyword turns out to be only a name."""
    following = p.lexer.after(p.token)
    second = p.text[following.start : following.end]
    has_attributes = p.mark() > mark
    is_same_line = not following.is_first
    if word == "declare" and (second == "function" or not has_attributes):
        _declare(p, mark, start)
    elif word == "export" and second in ("local", "const", "function") and is_same_line:
        _exported_value(p, mark, start)
    elif has_attributes:
        return False
    elif word == "type" or (word == "export" and second == "type"):
        if word == "export":
            p.advance()
        _type(p, mark, start)
    elif (word == "class" and following.kind == lexer.NAME) or (word != "continue" and second in ("class", "open")):
        if not is_same_line:
            return False
        _class(p, mark)
    else:
        return False
    return True


def _type(p: Parser, mark: int, start: int) -> None:
    p.advance()
    keyword = p.token
    if p.accept("function"):
        p.name("a name for the type function")
        p.inner += 1
        blocks.function_body(p, keyword)
        p.inner -= 1
        p.wrap(cst.TYPE_FUNCTION, mark, start)
        return
    p.name("a name for the type")
    types.generics(p)
    if p.expect("=", "after the type's name") or not p.token.is_first:
        types.annotation(p)
    else:
        p.missing("a type")
    p.wrap(cst.TYPE_ALIAS, mark, start)


def _declare(p: Parser, mark: int, start: int) -> None:
    p.advance()
    word = p.word()
    if p.accept("function"):
        p.name("a name for the function")
        types.signature(p)
        p.wrap(cst.DECLARE_FUNCTION, mark, start)
    elif (word == "extern" or word == "class") and p.peek() != ":":
        _extern_type(p, word == "extern")
        p.wrap(cst.DECLARE_EXTERN, mark, start)
    else:
        p.name("a name, `function` or `extern type` after `declare`")
        types.annotation_after_colon(p, "after the global's name")
        p.wrap(cst.DECLARE_GLOBAL, mark, start)


def _extern_type(p: Parser, needs_with: bool) -> None:
    keyword = p.previous
    p.advance()
    if needs_with and not _accept_word(p, "type"):
        p.expected("`type` after `extern`")
    p.name("a name for the type")
    if _accept_word(p, "extends"):
        p.name("a type's name after `extends`")
    if needs_with and not _accept_word(p, "with"):
        p.expected("`with` before the type's members")
    # The members have no separators, so a line that is not indented must not be taken for a new statement.
    p.clause.indent = -1
    while not p.accept("end"):
        mark, token = p.mark(), p.token
        starts_declaration = p.word() in ("declare", "export", "type") and p.peek() != ":"
        if starts_declaration or p.token.kind in (lexer.END, "local") or p.kind != p.token.kind:
            error = p.expected("`end`")
            error.opener, error.opener_text = keyword.start, "declare"
            return
        if expressions.attributes(p) or p.kind == "function":
            p.expect("function", "after the attribute")
            p.name("a name for the method")
            types.signature(p)
            p.wrap(cst.DECLARE_METHOD, mark, token.start)
        elif p.kind == lexer.NAME or p.kind == "[":
            types.member(p, False)
        else:
            p.expected("a property, a method or `end`", "members need no separators" if p.kind in (",", ";") else "")
            p.advance()


def _accept_word(p: Parser, word: str) -> bool:
    return p.word() == word and p.accept(lexer.NAME)


def _exported_value(p: Parser, mark: int, start: int) -> None:
    message = "exported values are a preview feature of Luau, and are not supported"
    p.report(p.token.start, p.token.end, message, "return them from the module in a table", PREVIEW_SYNTAX)
    p.advance()
    if p.kind == "function":
        statements.local_function(p, mark, start)
    else:
        statements.local(p, mark, start)


def _class(p: Parser, mark: int) -> None:
    """Passes over a class. It becomes a local of no known type, so that its uses are not errors too."""
    message = "classes are a preview feature of Luau, and are not supported"
    p.report(p.token.start, p.token.end, message, "use a table with a metatable", PREVIEW_SYNTAX)
    p.clause.indent = -1
    errors, indent = len(p.errors), p.token.indent
    while p.word() in ("export", "open", "class") and p.peek() == lexer.NAME:
        p.advance()
    p.name("a name for the class")
    p.wrap(cst.BINDING, mark)
    p.add(cst.BROKEN, p.end, p.end)
    p.wrap(cst.LOCAL_DECLARATION, mark)
    p.inner += 1
    while p.kind == p.token.kind and p.kind != lexer.END and not p.accept("end"):
        keyword = p.token
        if keyword.is_first and keyword.indent <= indent and p.kind != "function" and p.word() != "public":
            break
        p.advance()
        if keyword.kind == "function":
            p.name("a name for the method")
            blocks.function_body(p, keyword)
    p.inner -= 1
    del p.built[mark + 1 :]
    del p.errors[errors:]
