"""Writes the Luau that Rojo makes of a JSON or TOML file, so that requiring one gives its shape."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.meter import current_meter
from luau_ls.workspace.json_text import read_json

# Deeper data is `any`.
_DEEPEST: Final = 32
_ANY: Final = "nil :: any"
# Rojo reads every JSON file as JSONC. Each pattern matches strings too, so as to pass over what is inside them.
_STRING: Final = r'("(?:[^"\\]|\\.)*+"?)'
_COMMENT: Final = _STRING + r"|//[^\r\n]*|/\*(?s:.*?)(?:\*/|\Z)"
_TRAILING_COMMA: Final = _STRING + r"|,(?=\s*[\]}])"


def module_text(path: str, data: bytes) -> bytes:
    """The source of the module. It returns `any` for data that cannot be read, which includes all YAML."""
    import tomllib

    source = data.decode("utf-8-sig", errors="replace")
    try:
        written = _write(tomllib.loads(source) if path.endswith(".toml") else _read_json(source), 0)
    except (ValueError, RecursionError):
        written = _ANY
    return f"--!strict\nreturn {written}\n".encode(errors="replace")


def _read_json(source: str) -> object:
    try:
        return read_json(source)
    except ValueError:
        return read_json(re.sub(_TRAILING_COMMA, _only_string, re.sub(_COMMENT, _only_string, source)))


def _only_string(match: re.Match[str]) -> str:
    current_meter().tick()
    return match[1] or ""


def _write(value: object, depth: int) -> str:
    """Only types matter, so every string and number is written alike."""
    current_meter().tick()
    if isinstance(value, bool):
        return "true"
    if isinstance(value, int | float):
        return "0"
    if isinstance(value, dict) and depth < _DEEPEST:
        return "{" + ",".join([f"[{_key(key)}]={_write(item, depth + 1)}" for key, item in value.items()]) + "}"
    if isinstance(value, list) and depth < _DEEPEST:
        return "{" + ",".join(dict.fromkeys([_write(item, depth + 1) for item in value])) + "}"
    return '""' if isinstance(value, str) else _ANY


def _key(key: str) -> str:
    return '"' + "".join([each if each >= " " and each not in '"\\' else f"\\{ord(each):03}" for each in key]) + '"'
