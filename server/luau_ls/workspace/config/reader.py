"""What all config readers share: finding a setting in its file, and the messages for a wrong one."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Final, final

from luau_ls.diagnostics import Diagnostic
from luau_ls.spelling import did_you_mean
from luau_ls.syntax.text import LineIndex
from luau_ls.text_format import listed

Span = tuple[int, int]
# The keys that lead from the top of a config to a setting. A list's item has its index as a string.
KeyPath = tuple[str, ...]

_TOKEN: Final = rb"""(?s)--\[(=*)\[.*?\]\1\]|(?:--|\#)[^\r\n]*|("(?:[^"\\\n]|\\.)*"|'[^'\n]*'|[\w-]+|\S)"""
_AFTER_A_KEY: Final = (b"=", b".", b"]")
_LONGEST_QUOTE: Final = 60
_MOST_CHOICES_LISTED: Final = 8


@final
class ConfigText:
    """A config file that is being read. Each `as_` method reports a wrong value, and gives None or nothing for it."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.diagnostics: list[Diagnostic] = []
        # A parser that tracks positions fills these. Otherwise, positions are found by searching the file's tokens.
        self.key_spans: dict[KeyPath, Span] = {}
        self.value_spans: dict[KeyPath, Span] = {}
        self._tokens: list[re.Match[bytes]] | None = None

    def copy(self) -> ConfigText:
        """A copy, so that the same parse can be validated again after the files around it have changed."""
        other = ConfigText(self.data)
        other.diagnostics = list(self.diagnostics)
        other.key_spans = self.key_spans
        other.value_spans = self.value_spans
        return other

    def report(self, code: str, span: Span, message: str, help: str = "") -> None:
        self.diagnostics.append(Diagnostic(code, span[0], span[1], message, help))

    def line_span(self, line: int) -> Span:
        """The text of a line, counted from 0."""
        lines = LineIndex(self.data)
        line = min(line, lines.count - 1)
        return lines.line_start(line), lines.line_end(line)

    def unknown_key(self, key_path: KeyPath, what: str, known: Sequence[str], help: str = "") -> None:
        message = f"there is no {what} {quote(key_path[-1])}"
        self.report("unknown-setting", self.key_span(key_path), message, help or suggest(key_path[-1], known))

    def wrong_value(self, key_path: KeyPath, value: object, expected: str, help: str = "") -> None:
        described = (
            f"each item of {quote(key_path[-2])}" if key_path[-1].isdigit() and key_path[:-1] else quote(key_path[-1])
        )
        message = f"{described} must be {expected}, but this is {_describe(value)}"
        self.report("invalid-setting", self.value_span(key_path, value), message, help)

    def as_table(self, key_path: KeyPath, value: object) -> dict[str, object]:
        if isinstance(value, dict):
            return {str(key): item for key, item in value.items()}
        # Luau has one empty table for both lists and maps.
        if value != []:
            self.wrong_value(key_path, value, "a table")
        return {}

    def as_boolean(self, key_path: KeyPath, value: object) -> bool | None:
        if isinstance(value, bool):
            return value
        self.wrong_value(key_path, value, "`true` or `false`")
        return None

    def as_string(self, key_path: KeyPath, value: object) -> str | None:
        if isinstance(value, str):
            return value
        self.wrong_value(key_path, value, "a string")
        return None

    def as_choice(self, key_path: KeyPath, value: object, choices: Sequence[str]) -> str | None:
        if isinstance(value, str) and value in choices:
            return value
        help = did_you_mean(value, choices) if isinstance(value, str) else ""
        self.wrong_value(key_path, value, one_of(choices), help)
        return None

    def as_strings(self, key_path: KeyPath, value: object) -> list[str]:
        if isinstance(value, list):
            found = [self.as_string((*key_path, str(index)), item) for index, item in enumerate(value)]
            return [item for item in found if item is not None]
        if value != {}:
            help = "make it a list of one item" if isinstance(value, str) else ""
            self.wrong_value(key_path, value, "a list of strings", help)
        return []

    def key_span(self, key_path: KeyPath) -> Span:
        if key_path in self.key_spans:
            return self.key_spans[key_path]
        index = self._find_key(key_path)
        return self._token_list()[index].span() if index >= 0 else self.line_span(0)

    def value_span(self, key_path: KeyPath, value: object) -> Span:
        if key_path in self.value_spans:
            return self.value_spans[key_path]
        written = str(value).lower() if isinstance(value, bool) else str(value)
        index = self._find_key(key_path)
        for token in self._token_list()[index + 1 :] if isinstance(value, str | int) else []:
            if _unquoted(token) == written:
                return token.span()
        return self.key_span(key_path)

    def _find_key(self, key_path: KeyPath) -> int:
        """The index of the token of the last key on the path that is written out, or -1.

        In a Luau config, code may compute the other keys.
        """
        tokens = self._token_list()
        found = -1
        for key in key_path:
            # A Luau config may build a part before the table that holds it.
            for index in [*range(found + 1, len(tokens) - 1), *range(found)]:
                if tokens[index + 1][0] in _AFTER_A_KEY and _unquoted(tokens[index]) == key:
                    found = index
                    break
        return found

    def _token_list(self) -> list[re.Match[bytes]]:
        if self._tokens is None:
            self._tokens = [match for match in re.finditer(_TOKEN, self.data) if match[2]]
        return self._tokens


def quote(text: str) -> str:
    """Quotes the user's text for a message, and cuts it short if it is long."""
    return f"`{text}`" if len(text) <= _LONGEST_QUOTE else f"`{text[:_LONGEST_QUOTE]}...`"


def one_of(names: Sequence[str]) -> str:
    return listed([quote(name) for name in names], "or")


def suggest(word: str, known: Sequence[str], lists_choices: bool = True) -> str:
    """The nearest spelling, or else the choices if they are few."""
    close = did_you_mean(word, known)
    if close or not lists_choices or not 0 < len(known) <= _MOST_CHOICES_LISTED:
        return close
    return f"use {one_of(known)}"


def _unquoted(token: re.Match[bytes]) -> str:
    return token[0].strip(b"\"'").decode(errors="replace")


def _describe(value: object) -> str:
    if isinstance(value, bool):
        return quote(str(value).lower())
    if isinstance(value, str):
        return f"the string {quote(value)}"
    if isinstance(value, int | float):
        return "the number " + quote(str(value))
    if isinstance(value, list):
        return "a list"
    return "a table" if isinstance(value, dict) else "empty" if value is None else "something else"
