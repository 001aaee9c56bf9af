"""Runs one of the programs under vm/ in a new Luau VM, within a budget."""

from __future__ import annotations

import os
import re
import time
from functools import cache, partial
from typing import Any, Final, final

from luau_ls import _native
from luau_ls.meter import Metering, current_meter
from luau_ls.resources import read_bundled
from luau_ls.typefunctions.budget import Budget
from luau_ls.typefunctions.watchdog import Watchdog, is_saturated

# The modules of each program, in the order in which they load.
APPLY: Final = ("sandbox", "graph", "structure", "values", "ordering", "methods", "library", "debugging", "apply")
CONFIG: Final = ("sandbox", "config")

OK: Final = "ok"
RAISED: Final = "error"
NOT_RUN: Final = "not run"

MAX_MESSAGE_LENGTH: Final = 2000
_MEGABYTE: Final = 1024 * 1024
# What the native module's counters hold.
_MAX_LIMIT: Final = 2**62
_POSITIONS: Final = re.compile(r"(?:[^\s:]+:\d+: )+")


class VmCallbacks:
    """What a running program can reach outside the VM."""

    def __init__(self) -> None:
        # A run takes place on another thread, which has to be told.
        self.meter = current_meter()
        # By the run's own CPU clock, so a busy or suspended machine fails nobody's code.
        self.deadline = 0.0

    def ask(self, question: Any) -> object:
        raise NotImplementedError

    def poll(self) -> bool:
        self.meter.poll()
        return time.thread_time() < self.deadline


@final
class Ending:
    """How a run ended. `chunk` is empty if that was not in the project's code, and `line` counts from 0."""

    def __init__(self, status: str, value: Any, steps: int, seconds: float, size: int, chunk: str, line: int) -> None:
        self.status = status
        self.value = value
        self.steps = steps
        self.seconds = seconds
        # The bytes that entered and left the VM.
        self.size = size
        self.chunk = chunk
        self.line = line

    def error_text(self) -> str:
        """The raised error, without the position that Luau puts before it."""
        text = readable(self.value[: MAX_MESSAGE_LENGTH + 1])
        position = _POSITIONS.match(text)
        suffix = "..." if len(self.value) > MAX_MESSAGE_LENGTH else ""
        return text[position.end() if position else 0 :] + suffix

    def exceeded(self, budget: Budget) -> str:
        """The limit that ended the run, in words, or an empty string."""
        if self.status == "steps":
            return f"its budget of {budget.steps:,} steps"
        if self.status == "time":
            return f"its time budget of {budget.seconds:g} s"
        if self.status == NOT_RUN:
            return "the limit on runs at once, since earlier ones are stuck"
        if self.status == "memory":
            return f"its memory budget of {budget.memory / _MEGABYTE:g} MB"
        return "its stack budget" if self.status == "stack" else ""


def run(program: tuple[str, ...], argument: object, budget: Budget, callbacks: VmCallbacks) -> Ending:
    if is_saturated():
        return Ending(NOT_RUN, None, 0, 0.0, 0, "", 0)
    ending = Watchdog(callbacks, partial(_run, program, argument, budget)).run(budget.seconds)
    return ending or Ending("time", None, 0, budget.seconds, 0, "", 0)


def _run(program: tuple[str, ...], argument: object, budget: Budget, watchdog: Watchdog) -> Ending:
    modules, callbacks = [(f"./{name}", _bytecode(name)) for name in program], watchdog.callbacks
    callbacks.deadline = time.thread_time() + budget.seconds
    with Metering(callbacks.meter):
        status, value, steps, size, chunk, line = _native.run(
            modules, argument, min(budget.steps, _MAX_LIMIT), min(budget.memory, _MAX_LIMIT), watchdog
        )
    if status == "broken":
        raise RuntimeError(f"the Luau VM failed: {readable(value)}")
    seconds = budget.seconds - (callbacks.deadline - time.thread_time())
    return Ending(status, value, steps, seconds, size, chunk, max(line - 1, 0))


def to_bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def from_bytes(data: bytes) -> str:
    return data.decode("utf-8", "surrogateescape")


def readable(data: bytes) -> str:
    """For text that is only shown. It has no lone surrogates, which neither JSON nor a terminal can take."""
    return data.decode("utf-8", "replace")


@cache
def _bytecode(name: str) -> bytes:
    compiled = _native.compile(
        read_bundled(os.path.join(os.path.dirname(__file__), "vm", f"{name}.luau")), trusted=True
    )
    if not isinstance(compiled, bytes):
        raise RuntimeError(f"{name}.luau:{compiled[0]}: {compiled[1]}")
    return compiled
