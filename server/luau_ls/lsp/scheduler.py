"""Decides what the analysis thread does next: messages in order of arrival, then background tasks by priority.

The scheduler is also the cancellation token that analysis polls. A background task is interrupted by any message, and
resumed later. A request stops when the client cancels it, or when it has kept an edit waiting for too long. It fails
only if its own document is edited, since the client would not ask again. Otherwise it is queued again, and from then on
any new message interrupts it.
"""

from __future__ import annotations

import logging
import math
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import InvalidStateError
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Final, Protocol

from pygls.exceptions import JsonRpcContentModified, JsonRpcException

from luau_ls.cancellation import Cancelled, CancelToken
from luau_ls.lsp.connection import Reply
from luau_ls.meter import Meter, Metering

NEVER: Final = math.inf
# A pause this long between messages means that no burst of typing is under way.
PAUSE_SECONDS: Final = 0.25
# Background work that has waited this long for a pause runs in the shorter gaps between messages too.
_PATIENCE_SECONDS: Final = 2.0
_GAP_SECONDS: Final = 0.02
# An edit to another document only postpones a request, so it need not wait for the request's whole grace period.
_GRACE_ELSEWHERE_SECONDS: Final = 0.02
_SECONDS_BETWEEN_INTERLUDES: Final = 0.02
# A background task that keeps failing must not fill the log or a core.
_SECONDS_AFTER_ERROR: Final = 5.0

_logger: Final = logging.getLogger(__name__)


class BackgroundTask(Protocol):
    """Work that no one message asks for, done in small steps."""

    def due(self) -> float:
        """The time on the monotonic clock from which it has a step to take, or NEVER."""

    def step(self) -> None:
        """May be cut short by Cancelled, and must then still be due."""


@dataclass(frozen=True)
class Job:
    """The handling of one message."""

    name: str
    run: Callable[[], None]
    reply: Reply | None = None
    # How long it may keep an edit waiting.
    grace_seconds: float = NEVER
    is_edit: bool = False
    # The document that it edits, or in which it names a place.
    uri: str = ""
    # For a request that was put off: how many messages had come by then.
    put_off_at: float = NEVER


def answer(reply: Reply, result: object) -> None:
    """Settles a reply, unless the client has cancelled it."""
    with suppress(InvalidStateError):
        reply.set_result(result)


def _fail(reply: Reply | None, error: Exception) -> None:
    if reply is not None:
        with suppress(InvalidStateError):
            reply.set_exception(error)


class Scheduler(CancelToken):
    def __init__(self) -> None:
        self.background_tasks: Sequence[BackgroundTask] = ()
        # Called now and then in the midst of long work.
        self.interlude: Callable[[], None] | None = None
        self._next_interlude = 0.0
        self._jobs: deque[Job] = deque()
        self._arrival = threading.Condition()
        self._arrivals = 0
        self._last_job_ended = 0.0
        # When each queued edit came, and its document. The first is the one that has waited longest.
        self._edits: deque[tuple[float, str]] = deque()
        self._running: Job | None = None
        self._is_stopped = False
        self._failed_until: dict[BackgroundTask, float] = {}

    def submit(self, job: Job) -> None:
        """Safe on any thread."""
        with self._arrival:
            if job.is_edit:
                self._edits.append((time.monotonic(), job.uri))
            self._jobs.append(job)
            self._arrivals += 1
            self._arrival.notify()

    def stop(self) -> None:
        with self._arrival:
            self._is_stopped = True
            self._arrival.notify()

    def next_pause(self) -> float:
        """When background work may start, if no message comes before then."""
        return self._last_job_ended + PAUSE_SECONDS

    def next_turn(self, waiting_since: float) -> float:
        """Like `next_pause`, for work that must end even if the user never pauses."""
        return min(self.next_pause(), max(waiting_since + _PATIENCE_SECONDS, self._last_job_ended + _GAP_SECONDS))

    def poll(self) -> None:
        # This method is interpreted, so entering it also hands the GIL to the reading thread.
        job = self._running
        if job is None:
            is_stale = bool(self._jobs)
        elif job.reply is None:
            is_stale = False
        else:
            is_stale = self._keeps_an_edit_waiting(job) or self._arrivals > job.put_off_at or job.reply.cancelled()
        if is_stale or self._is_stopped:
            raise Cancelled
        if self.interlude is not None and time.monotonic() > self._next_interlude:
            self.interlude()
            self._next_interlude = time.monotonic() + _SECONDS_BETWEEN_INTERLUDES

    def _keeps_an_edit_waiting(self, job: Job) -> bool:
        if not self._edits or job.grace_seconds == NEVER:
            return False
        came, uri = self._edits[0]
        grace = job.grace_seconds if uri == job.uri else min(job.grace_seconds, _GRACE_ELSEWHERE_SECONDS)
        return time.monotonic() - came > grace

    def run(self) -> None:
        """The analysis thread's loop."""
        with Metering(Meter(self)):
            while (work := self._wait_for_work()) is not None:
                self._next_interlude = time.monotonic() + _SECONDS_BETWEEN_INTERLUDES
                if isinstance(work, Job):
                    self._run_job(work)
                else:
                    self._run_task(work)

    def _wait_for_work(self) -> Job | BackgroundTask | None:
        with self._arrival:
            while not self._is_stopped:
                if self._jobs:
                    job = self._jobs.popleft()
                    if job.is_edit:
                        self._edits.popleft()
                    return job
                now, soonest = time.monotonic(), NEVER
                for task in self.background_tasks:
                    due = max(task.due(), self._failed_until.get(task, 0.0))
                    if due <= now:
                        return task
                    soonest = min(soonest, due)
                self._arrival.wait(None if soonest == NEVER else soonest - now)
        return None

    def _run_job(self, job: Job) -> None:
        self._running = job
        try:
            if job.reply is None or not job.reply.cancelled():
                job.run()
        except Cancelled:
            self._put_off(job)
        except JsonRpcException as refusal:
            if job.reply is None:
                _logger.warning("ignored %s: %s", job.name, refusal.message)
            _fail(job.reply, refusal)
        except BaseException as error:  # A panic in native code is not an Exception.
            _logger.exception("internal error in %s", job.name)
            _fail(job.reply, JsonRpcException(f"internal error in {job.name}: {error!r}"))
        self._running = None
        self._last_job_ended = time.monotonic()

    def _put_off(self, job: Job) -> None:
        """Queues a request again, just before the next edit to its document, which would invalidate its positions."""
        with self._arrival:
            same_document_edits = [
                index for index, other in enumerate(self._jobs) if other.is_edit and other.uri == job.uri
            ]
            place = min(same_document_edits, default=len(self._jobs))
            if place > 0:
                self._jobs.insert(place, replace(job, put_off_at=self._arrivals))
                return
        _fail(job.reply, JsonRpcContentModified("the text changed before the answer was ready"))

    def _run_task(self, task: BackgroundTask) -> None:
        try:
            task.step()
        except Cancelled:
            pass
        except BaseException:
            _logger.exception("internal error in background work")
            self._failed_until[task] = time.monotonic() + _SECONDS_AFTER_ERROR
