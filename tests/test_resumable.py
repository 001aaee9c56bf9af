import threading

import pytest

from luau_ls.cancellation import Cancelled, CancelToken
from luau_ls.meter import Meter, Metering, current_meter
from luau_ls.resumable import HUGE_BYTES, LARGE_BYTES, Resumable


class Impatient(CancelToken):
    def poll(self):
        raise Cancelled


class Work:
    def __init__(self, failure=None):
        self.done = []
        self.thread = None
        self.failure = failure

    def __call__(self):
        self.thread = threading.current_thread()
        for part in range(3):
            self.done.append(part)
            current_meter().tick(1000)
        if self.failure is not None:
            raise self.failure
        return "result"


def cancel(resumable, work, size=HUGE_BYTES):
    with Metering(Meter(Impatient())), pytest.raises(Cancelled):
        resumable.run(size, work)


def test_large_work_goes_on_where_it_stopped_and_its_steps_are_counted():
    resumable, work = Resumable(), Work()
    cancel(resumable, work)
    cancel(resumable, work)
    with Metering(Meter()) as meter:
        assert resumable.run(HUGE_BYTES, work) == "result"
    assert (work.done, meter.steps, resumable.is_paused) == ([0, 1, 2], 1000, False)


def test_work_of_middling_size_starts_again_once_and_then_only_pauses():
    resumable, work = Resumable(), Work()
    cancel(resumable, work, LARGE_BYTES)
    assert not resumable.is_paused
    cancel(resumable, work, LARGE_BYTES)
    assert resumable.run(LARGE_BYTES, work) == "result"
    assert work.done == [0, 0, 1, 2]


def test_small_work_needs_no_thread_and_starts_again():
    resumable, work = Resumable(), Work()
    cancel(resumable, work, LARGE_BYTES - 1)
    assert resumable.run(LARGE_BYTES - 1, work) == "result"
    assert work.done == [0, 0, 1, 2] and work.thread is threading.current_thread()


def test_abandoned_work_ends_its_thread_and_does_no_more():
    resumable, work = Resumable(), Work()
    cancel(resumable, work)
    assert isinstance(resumable.abandon(), Cancelled)
    work.thread.join(60)
    assert work.done == [0] and not work.thread.is_alive()
    assert resumable.run(HUGE_BYTES, lambda: "other") == "other"


def test_work_goes_on_to_a_place_where_it_can_pause_or_else_ends():
    resumable, work = Resumable(), Work()
    with Metering(Meter(Impatient())), pytest.raises(Cancelled):
        resumable.run(HUGE_BYTES, work, lambda: len(work.done) == 2)
    assert work.done == [0, 1] and resumable.is_paused
    resumable.abandon()

    def endless():
        while True:
            current_meter().tick()

    with Metering(Meter(Impatient())), pytest.raises(Cancelled):
        resumable.run(HUGE_BYTES, endless, lambda: False)
    assert not resumable.is_paused


def test_a_fault_reaches_whoever_resumed_the_work():
    resumable, work = Resumable(), Work(ZeroDivisionError())
    cancel(resumable, work)
    with pytest.raises(ZeroDivisionError):
        resumable.run(HUGE_BYTES, work)
    assert not resumable.is_paused
