"""The tree-sitter grammar, and Luau's compiler and VM. The source is in server/native."""

from typing import Any, Protocol

class _Host(Protocol):
    def ask(self, question: Any, /) -> object: ...
    def poll(self) -> bool:
        """Called every few milliseconds. False ends the run with the status `time`."""

def language() -> object:
    """The capsule for `tree_sitter.Language`."""

def compile_error(source: bytes) -> tuple[int, str] | None:
    """The compiler's first error: its line, from 1, and its message."""

def compile(source: bytes, trusted: bool) -> bytes | tuple[int, str]:
    """Bytecode, or the first error. Trusted code has no lines, so a failure is never placed in it."""

def run(
    modules: list[tuple[str, bytes]], argument: object, steps: int, memory: int, host: _Host
) -> tuple[str, Any, int, int, str, int]:
    """Loads the modules into a new VM, and calls the last one's function with `argument`, without the GIL.

    Booleans, integers, bytes, strings and tuples of them enter the VM. Strings leave it as bytes, and arrays as tuples.
    Returns the status, its value, the steps taken, the bytes that crossed, and the chunk and line where it stopped.
    The status is `ok`, `steps`, `time`, `memory`, one that the modules stopped with, or `broken` for a fault in them.
    An exception from `host` ends the run and passes through.
    """
