"""Splits text into tokens, one at a time."""

from __future__ import annotations

import re
from sys import intern
from typing import Final, final

from luau_ls.meter import current_meter

# A keyword's or a symbol's kind is its own text.
NAME: Final = "<name>"
NUMBER: Final = "<number>"
STRING: Final = "<string>"
OPEN_STRING: Final = "<open string>"
OPEN_COMMENT: Final = "<open comment>"
ATTRIBUTE: Final = "<attribute>"
STRAY: Final = "<stray>"
END: Final = "<end>"

KEYWORDS: Final = frozenset(
    [
        "and",
        "break",
        "do",
        "else",
        "elseif",
        "end",
        "false",
        "for",
        "function",
        "if",
        "in",
        "local",
        "nil",
        "not",
        "or",
        "repeat",
        "return",
        "then",
        "true",
        "until",
        "while",
    ]
)
_TAB_WIDTH: Final = 4

_ESCAPE: Final = r"\\(?:z[ \t-\r]*|\r\n|[\s\S]|\Z)"
_TOKEN: Final = re.compile(
    r"[ \t-\r]*+(?:([A-Za-z_][A-Za-z0-9_]*)"
    r"|(--(?!\[=*\[)[^\r\n]*)"
    r"|((?:--)?\[=*\[)"
    r"|(\.?[0-9][0-9._]*(?:[eE][+-]?)?[A-Za-z0-9_]*)"
    r"|(\.\.[.=]?|//=?|->|::|@\[|[-+*/%^=~<>!]=|[-+*/%^=<>(){}\[\];:,.#?&|!`])"
    rf"""|("(?:[^"\\\r\n]++|{_ESCAPE})*+"|'(?:[^'\\\r\n]++|{_ESCAPE})*+')"""
    rf"""|(["'](?:[^\\\r\n]++|{_ESCAPE})*+)"""
    r"|(@(?:[A-Za-z_][A-Za-z0-9_]*)?)"
    r"|([\xc0-\xff][\x80-\xbf]{0,3}|[\s\S])"
    r"|(\Z))"
)
_WORD: Final = 1
_COMMENT: Final = 2
_LONG_BRACKET: Final = 3
_SYMBOL: Final = 5
_KIND_OF_GROUP: Final = ("", "", "", "", NUMBER, "", STRING, OPEN_STRING, ATTRIBUTE, STRAY, END)
_STRING_CONTENT: Final = re.compile(rf"(?:[^`{{\\\r\n]++|\\u\{{|{_ESCAPE})*+")
_INDENT: Final = re.compile(r"[ \t]*")


@final
class Token:
    def __init__(self, kind: str, start: int, end: int, line: int, indent: int, is_first: bool) -> None:
        self.kind = kind
        self.start = start
        self.end = end
        # The offset at which its line starts, and that line's indentation in columns.
        self.line = line
        self.indent = indent
        # No token comes before it on its line.
        self.is_first = is_first


@final
class Lexer:
    def __init__(self, text: str, limit: int) -> None:
        self.text = text
        self.limit = limit
        self.meter = current_meter()
        # The end of each comment, by its start. Text may be read twice.
        self.comments: dict[int, int] = {}

    def before(self, offset: int) -> Token:
        """An empty token, from which to read on at an offset."""
        line = self.text.rfind("\n", 0, offset) + 1
        return Token(END, offset, offset, line, self.indent_of(line), False)

    def indent_of(self, line: int) -> int:
        match = _INDENT.match(self.text, line)
        return 0 if match is None else len(match[0].expandtabs(_TAB_WIDTH))

    def after(self, previous: Token) -> Token:
        text, end = self.text, previous.end
        while True:
            self.meter.tick()
            match = _TOKEN.match(text, end, self.limit)
            assert match is not None
            group = match.lastindex or 0
            start, end = match.span(group)
            if group == _WORD:
                word = text[start:end]
                kind = intern(word) if word in KEYWORDS else NAME
            elif group == _SYMBOL:
                kind = intern(text[start:end])
            elif group == _COMMENT:
                self.comments[start] = end
                continue
            elif group == _LONG_BRACKET:
                closer = "]" + text[start:end].strip("-[") + "]"
                close = text.find(closer, end, self.limit)
                end = self.limit if close < 0 else close + len(closer)
                if text[start] == "[":
                    kind = OPEN_STRING if close < 0 else STRING
                else:
                    self.comments[start] = end
                    if close >= 0:
                        continue
                    kind = OPEN_COMMENT
            else:
                kind = _KIND_OF_GROUP[group]
            line = text.rfind("\n", previous.start, start) + 1
            if line == 0:
                return Token(kind, start, end, previous.line, previous.indent, False)
            return Token(kind, start, end, line, self.indent_of(line), line > previous.end)

    def string_content_end(self, start: int) -> int:
        """Inside backticks: the offset of the next hole or closing backtick, or of the line's end."""
        match = _STRING_CONTENT.match(self.text, start, self.limit)
        return start if match is None else match.end()

    def blank_end(self, start: int) -> int:
        """The end of the spaces and tabs at an offset."""
        match = _INDENT.match(self.text, start, self.limit)
        return start if match is None else match.end()

    def line_end(self, start: int) -> int:
        end = self.text.find("\n", start, self.limit)
        return self.limit if end < 0 else end
