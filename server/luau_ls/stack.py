"""Runs analysis on a thread whose stack holds the deepest recursion that the named limits allow."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from contextvars import copy_context
from typing import Final, TypeVar

# Only address space until it is touched. Windows refuses 256 MB or more.
STACK_BYTES: Final = 255 * 1024 * 1024
# Low enough that interpreted frames, even those entered through C, raise RecursionError before the stack ends.
RECURSION_LIMIT: Final = 100_000
# A bare `join` cannot be interrupted on Windows.
_JOIN_SECONDS: Final = 0.1

_Result = TypeVar("_Result")
_starting: Final = threading.Lock()


def start_deep_thread(function: Callable[[], object]) -> threading.Thread:
    """Starts `function` on a daemon thread with a large stack."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), RECURSION_LIMIT))
    thread = threading.Thread(target=function, name="analysis", daemon=True)
    # The size is a setting of the whole process.
    with _starting:
        usual = threading.stack_size(STACK_BYTES)
        try:
            thread.start()
        finally:
            threading.stack_size(usual)
    return thread


def run_with_deep_stack(function: Callable[[], _Result]) -> _Result:
    """Calls `function` on such a thread and on the caller's meter, and passes on its result or its exception."""
    results: list[_Result] = []
    failures: list[BaseException] = []
    context = copy_context()

    def run() -> None:
        try:
            results.append(context.run(function))
        except BaseException as failure:  # noqa: BLE001
            failures.append(failure)

    thread = start_deep_thread(run)
    while thread.is_alive():
        thread.join(_JOIN_SECONDS)
    if failures:
        raise failures.pop()
    return results[0]
