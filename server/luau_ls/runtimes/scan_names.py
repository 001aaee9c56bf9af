"""Finds the runtime names in a file's `declare _RUNTIME` from its tokens alone.

Targets must be known before anything is checked, and for files far too large to parse for one name.
"""

from __future__ import annotations

import re
from typing import Final

_TOKEN: Final = r"""(?s)--\[(=*)\[.*?\]\1\]|--[^\n]*|("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\w+|->|\S)"""
_OPENERS: Final = ("{", "(", "<", "[")
_CLOSERS: Final = ("}", ")", ">", "]")
_QUOTES: Final = ('"', "'")
_STATEMENT_STARTS: Final = ("declare", "type", "export", "@")


def declared_names(data: bytes) -> list[str]:
    """The literal `name` of each branch, in order, looking through the file's own aliases."""
    if b"_RUNTIME" not in data:
        return []
    tokens = [token for _, token in re.findall(_TOKEN, data.decode(errors="replace")) if token]
    aliases: dict[str, int] = {}
    pending: list[int] = []
    for index in range(len(tokens) - 2):
        if tokens[index] == "type" and tokens[index + 2] in ("=", "<"):
            aliases[tokens[index + 1]] = index + 2
        elif tokens[index] == "declare" and tokens[index + 1] == "_RUNTIME":
            pending.append(index + 3)
    names: list[str] = []
    scanned = 0
    while scanned < len(pending):
        _scan(tokens, pending[scanned], aliases, pending, names)
        scanned += 1
    return list(dict.fromkeys(names))


def _scan(tokens: list[str], start: int, aliases: dict[str, int], pending: list[int], names: list[str]) -> None:
    """Reads one type. An alias that it uses as a branch joins `pending`, once."""
    # Brackets still open. Parentheses only group, so they do not count.
    depth = 0
    for index in range(start, len(tokens)):
        token = tokens[index]
        if token in _OPENERS:
            depth += token != "("
        elif token in _CLOSERS:
            depth -= token != ")"
        elif depth == 0 and token in _STATEMENT_STARTS:
            return
        elif depth == 0 and token in aliases:
            if aliases[token] not in pending:
                pending.append(aliases[token])
            # As in `Branch<"nova">`.
            if tokens[index + 1 : index + 2] == ["<"]:
                names.extend(_literals(tokens, index + 2, {}))
        elif depth == 1 and token == "name" and tokens[index + 1 : index + 2] == [":"]:
            names.extend(_literals(tokens, index + 2, aliases))


def _literals(tokens: list[str], index: int, aliases: dict[str, int]) -> list[str]:
    """The strings in `"a" | "b"`, written at `index` or in an alias named there."""
    if index < len(tokens) and tokens[index] in aliases:
        index = aliases[tokens[index]] + 1
    found: list[str] = []
    while index < len(tokens) and (tokens[index] == "|" or tokens[index].startswith(_QUOTES)):
        if len(tokens[index]) > 2:
            found.append(tokens[index][1:-1])
        index += 1
    return found
