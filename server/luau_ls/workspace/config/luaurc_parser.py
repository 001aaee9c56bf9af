"""Reads JSON as `.luaurc` has it: with comments, trailing commas, either kind of quote, and no escapes."""

from __future__ import annotations

import re
from typing import Final, final

from luau_ls.lookalikes import described, is_curly_quote, retype
from luau_ls.meter import current_meter
from luau_ls.workspace.config.reader import ConfigText, KeyPath, quote

# Real configs nest two deep.
DEEPEST: Final = 32

_TOKEN: Final = re.compile(
    rb"""(?s)\s+|\xef\xbb\xbf|//(?!=)[^\r\n]*|(--\[(=*)\[.*?\]\2\]|(?://|--)[^\r\n]*|/\*.*?(?:\*/|\Z))"""
    rb"""|("(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)*'|[\w.+-]+|.[\x80-\xbf]*)"""
)
_NUMBER: Final = rb"-?\d{1,30}(\.\d+)?([eE][+-]?\d+)?"
_WORDS: Final[dict[bytes, object]] = {b"true": True, b"false": False, b"null": None}


def read_object(text: ConfigText) -> dict[str, object]:
    """The file's one object. After a syntax error, which is reported, it holds the settings that came before."""
    reader = _Reader(text)
    top: dict[str, object] = {}
    if reader.expect(b"{", "`{`") and reader.members(top, ()) and reader.token:
        reader.fail("the end of the file")
    return top


@final
class _Reader:
    """Each method that parses returns whether it reached the end of its part without a syntax error."""

    def __init__(self, text: ConfigText) -> None:
        self.text = text
        self.token = b""
        self.start = 0
        self.end = 0
        self.previous_end = 0
        self.advance()

    def advance(self) -> None:
        self.previous_end = self.end
        while (match := _TOKEN.match(self.text.data, self.end)) is not None:
            current_meter().tick()
            self.start, self.end = match.span()
            if match[1]:
                # Luau skips a line that starts with the operator `//`, and `//=` is another operator.
                opening = match[1][: 3 if match[1].startswith(b"//") else 2].decode()
                message = f"Luau itself would refuse a comment here that starts with `{opening}`"
                self.text.report(
                    "refused-by-luau", match.span(), message, "start each line of it with `//` and a space"
                )
            elif match[3]:
                self.token = match[3]
                return
        self.token = b""
        self.start = self.end

    def fail(self, expected: str, help: str = "") -> bool:
        written = self.token.decode(errors="replace")
        found = quote(written) if written else "the end of the file"
        if written in ('"', "'"):
            # The string is not closed, perhaps because its last quote is curly.
            rest = self.text.data[self.end :].partition(b"\n")[0].decode(errors="replace")
            written = next((each for each in rest if is_curly_quote(each)), written)
        if retype(written):
            found, help = described(written), retype(written)
        span = (self.start, self.end) if self.token else (self.previous_end, self.previous_end)
        self.text.report("config-syntax", span, f"expected {expected}, but found {found}", help)
        return False

    def accept(self, token: bytes) -> bool:
        if self.token != token:
            return False
        self.advance()
        return True

    def expect(self, token: bytes, expected: str) -> bool:
        return self.accept(token) or self.fail(expected)

    def string(self) -> str | None:
        if len(self.token) < 2 or self.token[0] not in b"\"'":
            return None
        return self.token[1:-1].decode(errors="replace")

    def members(self, table: dict[str, object], key_path: KeyPath) -> bool:
        while not self.accept(b"}"):
            key = self.string()
            if key is None:
                return self.fail("a key in quotes or `}`")
            self.text.key_spans[(*key_path, key)] = (self.start, self.end)
            self.advance()
            values: list[object] = []
            is_whole = self.expect(b":", "`:`") and self.value(values, (*key_path, key))
            if values:
                table[key] = _merged(table.get(key), values[0])
            if not is_whole or not (self.token == b"}" or self.expect(b",", "`,` or `}`")):
                return False
        return True

    def items(self, values: list[object], key_path: KeyPath) -> bool:
        while not self.accept(b"]"):
            if not self.value(values, (*key_path, str(len(values)))):
                return False
            if not (self.token == b"]" or self.expect(b",", "`,` or `]`")):
                return False
        return True

    def value(self, into: list[object], key_path: KeyPath) -> bool:
        self.text.value_spans[key_path] = (self.start, self.end)
        if len(key_path) > DEEPEST:
            return self.fail(f"at most {DEEPEST} levels of nesting")
        if self.accept(b"{"):
            table: dict[str, object] = {}
            into.append(table)
            return self.members(table, key_path)
        if self.accept(b"["):
            values: list[object] = []
            into.append(values)
            return self.items(values, key_path)
        string = self.string()
        if string is not None:
            into.append(string)
        elif self.token in _WORDS:
            into.append(_WORDS[self.token])
        elif re.fullmatch(_NUMBER, self.token):
            into.append(int(self.token) if self.token.lstrip(b"-").isdigit() else float(self.token))
        else:
            return self.fail("a value", "put a string in double quotes" if self.token[:1].isalpha() else "")
        self.advance()
        return True


def _merged(earlier: object, later: object) -> object:
    """Luau applies each setting as it reads it, so a repeated key adds to a table or a list."""
    if isinstance(earlier, dict) and isinstance(later, dict):
        return {**earlier, **later}
    if isinstance(earlier, list) and isinstance(later, list):
        return [*earlier, *later]
    return later
