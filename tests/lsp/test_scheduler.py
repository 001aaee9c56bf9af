"""The order of work on the analysis thread. Endless work stands in for analysis, so no test depends on a clock."""

import threading
from concurrent.futures import Future

import pytest
from pygls.exceptions import JsonRpcContentModified, JsonRpcException

from lsp.harness import PATIENCE_SECONDS
from luau_ls.lsp.scheduler import NEVER, Job, Scheduler, answer


@pytest.fixture
def scheduler():
    scheduler = Scheduler()
    thread = threading.Thread(target=scheduler.run, daemon=True)
    thread.start()
    yield scheduler
    scheduler.stop()
    thread.join(PATIENCE_SECONDS)
    assert not thread.is_alive()


class Endless:
    def __init__(self, scheduler):
        self.scheduler = scheduler
        self.starts = threading.Semaphore(0)

    def due(self):
        return 0.0

    def step(self):
        self.starts.release()
        while True:
            self.scheduler.poll()

    def has_started(self):
        return self.starts.acquire(timeout=PATIENCE_SECONDS)


def ask(scheduler, compute, grace=NEVER, uri=""):
    reply = Future()
    scheduler.submit(Job("test", lambda: answer(reply, compute()), reply, grace, uri=uri))
    return reply


def is_served(scheduler):
    return ask(scheduler, lambda: True).result(PATIENCE_SECONDS)


def test_a_background_task_gives_way_to_a_request_and_goes_on(scheduler):
    task = Endless(scheduler)
    scheduler.background_tasks = [task]
    for _ in range(3):
        assert is_served(scheduler)
        assert task.has_started()


def test_a_background_task_waits_for_those_that_outrank_it(scheduler):
    first, second = Endless(scheduler), Endless(scheduler)
    scheduler.background_tasks = [first, second]
    assert is_served(scheduler) and first.has_started()
    assert not second.starts.acquire(blocking=False)
    first.due = lambda: NEVER
    assert is_served(scheduler) and second.has_started()


def test_a_cancelled_request_stops(scheduler):
    work = Endless(scheduler)
    reply = ask(scheduler, work.step)
    assert work.has_started() and reply.cancel()
    assert is_served(scheduler)


def test_a_request_that_keeps_an_edit_waiting_is_given_up(scheduler):
    work = Endless(scheduler)
    reply = ask(scheduler, work.step, grace=0.01)
    scheduler.submit(Job("edit", lambda: None, is_edit=True))
    assert isinstance(reply.exception(PATIENCE_SECONDS), JsonRpcContentModified)
    assert ask(scheduler, scheduler.poll, grace=0.0).result(PATIENCE_SECONDS) is None


def test_an_edit_to_another_document_only_puts_a_request_off(scheduler):
    work, done = Endless(scheduler), []
    reply = ask(scheduler, lambda: list(done) if "finish" in done else work.step(), grace=0.01, uri="own")
    scheduler.submit(Job("edit", lambda: done.append("edit"), is_edit=True, uri="other"))
    assert work.has_started() and work.has_started()
    # It has had its turn, so now it gives way to any message.
    ask(scheduler, lambda: done.append("finish"))
    assert reply.result(PATIENCE_SECONDS) == ["edit", "finish"]


def test_a_request_is_never_put_off_past_an_edit_to_its_document(scheduler):
    work, done = Endless(scheduler), []
    reply = ask(scheduler, lambda: "own" in done or work.step(), grace=0.01, uri="own")
    for uri in ("other", "own"):
        scheduler.submit(Job("edit", lambda uri=uri: done.append(uri), is_edit=True, uri=uri))
    assert isinstance(reply.exception(PATIENCE_SECONDS), JsonRpcContentModified)


def test_an_internal_error_fails_one_request_or_one_step(scheduler, caplog):
    broken, sound = Endless(scheduler), Endless(scheduler)
    broken.step = lambda: 1 / 0
    scheduler.background_tasks = [broken, sound]
    error = ask(scheduler, [].pop).exception(PATIENCE_SECONDS)
    assert isinstance(error, JsonRpcException) and "IndexError" in error.message
    assert sound.has_started() and is_served(scheduler)
    assert "ZeroDivisionError" in caplog.text


def test_an_edit_to_another_document_does_not_wait_for_a_long_grace(scheduler):
    work, edited = Endless(scheduler), threading.Event()
    reply = ask(scheduler, lambda: edited.is_set() or work.step(), grace=10 * PATIENCE_SECONDS, uri="own")
    assert work.has_started()
    scheduler.submit(Job("edit", edited.set, is_edit=True, uri="other"))
    assert reply.result(PATIENCE_SECONDS) is True


def test_work_that_has_waited_long_needs_no_whole_pause(scheduler):
    assert is_served(scheduler) and is_served(scheduler)
    assert scheduler.next_turn(0.0) < scheduler.next_pause() <= scheduler.next_turn(NEVER)


def test_long_work_has_interludes(scheduler):
    seen = threading.Event()
    scheduler.interlude = seen.set
    ask(scheduler, Endless(scheduler).step)
    assert seen.wait(PATIENCE_SECONDS)
