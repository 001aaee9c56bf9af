"""Makes a plain loop or comprehension count its steps on the meter, so that it can be cancelled."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from typing import Final, TypeVar

from luau_ls.meter import current_meter

# Up to this many items are counted in one go, which spares most loops a generator.
_FEW: Final = 64

_Item = TypeVar("_Item")


def metered(items: Collection[_Item]) -> Iterable[_Item]:
    """The same items, at one step each."""
    if len(items) > _FEW:
        return _one_by_one(items)
    if items:
        current_meter().tick(len(items))
    return items


def _one_by_one(items: Iterable[_Item]) -> Iterator[_Item]:
    meter = current_meter()
    for item in items:
        meter.tick()
        yield item
