"""Imports pygls in a fraction of its usual time, which would otherwise be most of the wait for first diagnostics.

lsprotocol generates the methods of 550 classes when it is imported, and pygls loads asyncio and with it OpenSSL.
The server uses two of those classes and no coroutine, so each is left unfinished until something needs it.
"""

from __future__ import annotations

import importlib
import sys
import threading
from types import ModuleType
from typing import Any, Final

import attrs
from attrs import define

# Two threads can refuse a request at once, and a class that is defined twice loses its defaults.
_DEFINING: Final = threading.Lock()


class _DeferredModule(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(importlib.import_module(self.__name__), name)


def _define_on_first_use(cls: Any) -> Any:
    def finish(self: Any, *arguments: Any, **named: Any) -> None:
        with _DEFINING:
            if cls.__init__ is finish:
                define(cls, slots=False, init=True)
        cls.__init__(self, *arguments, **named)

    cls.__init__ = finish
    return cls


def import_pygls() -> None:
    """Call it before anything else imports pygls, and before any thread starts."""
    attrs.define = _define_on_first_use  # type: ignore[assignment]
    try:
        importlib.import_module("lsprotocol.types")
    finally:
        attrs.define = define

    deferred = _DeferredModule("asyncio")
    sys.modules.setdefault("asyncio", deferred)
    try:
        importlib.import_module("pygls.server")
    finally:
        if sys.modules.get("asyncio") is deferred:
            del sys.modules["asyncio"]
