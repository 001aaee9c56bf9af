"""Stops stale work. Compiled code never yields by itself, so it polls a token."""

from __future__ import annotations

from mypy_extensions import mypyc_attr


class Cancelled(BaseException):
    """Not an Exception, so that the handlers for internal errors do not catch it."""


def carry_out(stop: BaseException, remains: object) -> None:
    """Attaches large, half-built results to a Cancelled, so that unwinding the stack need not stop to free them."""
    stop.args += (remains,)


@mypyc_attr(allow_interpreted_subclasses=True)
class CancelToken:
    """The base token never cancels. The server's subclass does."""

    def poll(self) -> None:
        """Raises Cancelled if the work is stale. Also the place to let other threads run."""
