"""Imports lsprotocol in a fraction of its usual time, which would be most of the wait for first diagnostics.

On import, lsprotocol has attrs generate the methods of 550 classes, and the server uses two of them. So `attrs.define`
is replaced for the length of that import, and each class is generated when it is first instantiated.

This is the only place that relies on how a dependency is written. pyproject.toml pins attrs and lsprotocol for it.
"""

from __future__ import annotations

import importlib
import logging
import sys
import threading
from typing import Any, Final

import attrs
from attrs import define

_MODULE: Final = "lsprotocol.types"
# Two threads can refuse a request at once, and a class that is defined twice loses its defaults.
_DEFINING: Final = threading.Lock()

_logger: Final = logging.getLogger(__name__)


def import_lsprotocol() -> None:
    """Call it before anything else imports lsprotocol or pygls, and before any thread starts."""
    try:
        _import_deferred()
    except Exception:
        _logger.warning("the quick import of lsprotocol failed, so starting takes longer", exc_info=True)
        sys.modules.pop(_MODULE, None)
        importlib.import_module(_MODULE)


def _import_deferred() -> None:
    attrs.define = _define_on_first_use  # type: ignore[assignment]
    try:
        types = importlib.import_module(_MODULE)
    finally:
        attrs.define = define
    # Finds out now, while the ordinary import can still take over, whether a deferred class works.
    if attrs.asdict(types.ResponseError(1, "")) != {"code": 1, "message": "", "data": None}:
        raise TypeError("a deferred class has the wrong fields")


def _define_on_first_use(cls: Any) -> Any:
    def finish(self: Any, *arguments: Any, **named: Any) -> None:
        with _DEFINING:
            if cls.__init__ is finish:
                define(cls, slots=False, init=True)
        cls.__init__(self, *arguments, **named)

    cls.__init__ = finish
    return cls
