"""Evaluates a `.config.luau`, in the sandbox and under the limits of a type function."""

from __future__ import annotations

from typing import Final, final

from luau_ls import _native
from luau_ls.typefunctions import machine
from luau_ls.typefunctions.budget import Budget

_CHUNK: Final = ".config.luau"


@final
class ConfigOutcome:
    """`value` is made of dicts, lists, strings, numbers and booleans. It is None after an `error`, at `line` from 0."""

    def __init__(self, value: object, error: str = "", line: int = 0) -> None:
        self.value = value
        self.error = error
        self.line = line


def evaluate_config(data: bytes, budget: Budget) -> ConfigOutcome:
    compiled = _native.compile(data, trusted=False)
    if not isinstance(compiled, bytes):
        return ConfigOutcome(None, compiled[1], max(compiled[0] - 1, 0))
    ending = machine.run(machine.CONFIG, (_CHUNK, compiled), budget, machine.VmCallbacks())
    if ending.status == machine.OK:
        return ConfigOutcome(_plain(ending.value))
    if ending.status == machine.RAISED:
        return ConfigOutcome(None, ending.error_text() or "the file raised an empty error", ending.line)
    return ConfigOutcome(None, f"evaluating this file exceeded {ending.exceeded(budget)}", ending.line)


def _plain(value: object) -> object:
    """A table whose keys are 1 to n, an empty one included, is a list. config.luau limits the depth."""
    if isinstance(value, bytes):
        return machine.readable(value)
    if not isinstance(value, tuple):
        return value
    entries = {_plain(value[index]): _plain(value[index + 1]) for index in range(0, len(value), 2)}
    positions = range(1, len(entries) + 1)
    if all(position in entries for position in positions):
        return [entries[position] for position in positions]
    return {str(key): entries[key] for key in sorted(entries, key=str)}
