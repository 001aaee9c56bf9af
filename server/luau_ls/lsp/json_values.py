"""Reads the JSON that a client sent, which may have any shape."""

from __future__ import annotations

from typing import Any, TypeVar

from pygls.exceptions import JsonRpcInvalidParams

Json = dict[str, Any]

_Value = TypeVar("_Value")


def lookup(value: object, path: str) -> Any:
    """What lies at a dotted path, or None."""
    for key in path.split("."):
        if not isinstance(value, dict):
            return None
        value = value.get(key)
    return value


def optional(value: object, path: str, default: _Value) -> _Value:
    """What lies at a dotted path if it has the type of `default`, and otherwise `default`."""
    found = lookup(value, path)
    return found if isinstance(found, type(default)) else default


def required(value: object, path: str, kind: type[_Value]) -> _Value:
    found = lookup(value, path)
    if not isinstance(found, kind):
        raise JsonRpcInvalidParams(f"`{path}` is missing or has the wrong type")
    return found


def merged(base: Json, more: Json) -> Json:
    """Both objects as one, at every depth. `more` wins where they disagree."""
    result = dict(base)
    for key, value in more.items():
        old = result.get(key)
        result[key] = merged(old, value) if isinstance(old, dict) and isinstance(value, dict) else value
    return result
