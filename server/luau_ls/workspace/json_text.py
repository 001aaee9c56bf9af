"""Reads JSON so that it can be cancelled. The standard parser cannot be interrupted unless it calls hooks."""

from __future__ import annotations

from luau_ls.meter import current_meter


def read_json(source: str) -> object:
    """Raises what `json.loads` does. Numbers are read as floats, since no caller needs their digits."""
    import json

    return json.loads(source, object_hook=_object, parse_float=_number, parse_int=_number)


def _object(value: object) -> object:
    current_meter().tick()
    return value


def _number(text: str) -> float:
    current_meter().tick()
    return float(text)
