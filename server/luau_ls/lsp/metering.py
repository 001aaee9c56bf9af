"""Puts the making of a long reply on the meter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TypeVar

from luau_ls.meter import current_meter

_Item = TypeVar("_Item")


def metered(items: Iterable[_Item]) -> Iterator[_Item]:
    meter = current_meter()
    for item in items:
        meter.tick()
        yield item
