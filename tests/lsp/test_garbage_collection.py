import gc
import sys
import weakref

import pytest

from luau_ls.lsp.garbage_collection import Collector, Freezer, collect_if_crowded, freeze_survivors
from luau_ls.lsp.scheduler import NEVER, Scheduler
from luau_ls.resumable import HUGE_BYTES, Resumable


class Cycle:
    def __init__(self):
        self.itself = self


@pytest.fixture
def scheduler():
    gc.disable()
    yield Scheduler()
    gc.unfreeze()
    gc.enable()


def test_frozen_garbage_is_freed_once_memory_has_grown(scheduler):
    freezer, collector = Freezer(scheduler), Collector(scheduler)
    cycles = [Cycle() for _ in range(5_000)]
    watched = weakref.ref(cycles[0])
    assert freezer.due() != NEVER
    freezer.step()
    assert freezer.due() == NEVER
    del cycles
    collector.step()
    assert watched() is not None and collector.due() == NEVER
    growth = [object() for _ in range(sys.getallocatedblocks())]
    collector.step()
    # The first growth of a large heap does not trigger a collection.
    growth += [object() for _ in range(sys.getallocatedblocks())]
    collector.step()
    assert growth and watched() is None


@pytest.mark.parametrize(("size", "is_frozen"), [(HUGE_BYTES, True), (HUGE_BYTES - 1, False)])
def test_only_long_work_hides_its_objects_from_collections(scheduler, size, is_frozen):
    def work():
        kept, most = [], 0
        for _ in range(20):
            kept.append([Cycle() for _ in range(10_000)])
            collect_if_crowded()
            most = max(most, len(gc.get_objects()))
        gc.collect()
        return most

    gc.freeze()
    gc.callbacks.append(freeze_survivors)
    try:
        watched = weakref.ref(Cycle())
        assert (Resumable().run(size, work) < 50_000) == is_frozen
    finally:
        gc.callbacks.remove(freeze_survivors)
    assert watched() is None
