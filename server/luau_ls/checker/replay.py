"""Infers an edited body again, in the state that it first saw, to learn whether the rest of the module stands."""

from __future__ import annotations

from typing import final

from luau_ls.checker.closures import RUNNING, Began, Closure, Ended
from luau_ls.checker.trail import Change
from luau_ls.types.equality import Matching
from luau_ls.types.terms import Function


class _DivergedError(Exception):
    """The edited body needs other functions than it did, or in another order."""


@final
class Replay:
    def __init__(self, closure: Closure, recorded: list[Change]) -> None:
        self.trail = closure.cx.module.trail
        self.first = closure.began
        # What the body did and had done, between its Began and its Ended.
        self.recorded = recorded

    def skip(self, needed: Closure) -> None:
        """Redoes the inference of a function that the body needs, without reading it again."""
        if needed.began != len(self.trail.changes) or needed.ended > self.first + len(self.recorded):
            raise _DivergedError
        self.trail.restore(self.recorded[needed.began - self.first : needed.ended - self.first])


def infers_the_same(closure: Closure) -> bool:
    """If so, the module's state is as it was, and `closure.context` is the new run."""
    module = closure.cx.module
    trail, function = module.trail, closure.function
    last_effect, count = trail.last_effect, closure.ended - closure.began
    recorded = trail.rewind(closure.began)
    module.replay, module.is_sealed = Replay(closure, recorded[:count]), False
    try:
        trail.apply(Began(closure))
        context = closure.check_unit(function)
        trail.apply(Ended(closure))
        matching = Matching()
        is_same = _match(recorded[:count], trail.changes[closure.began :], matching)
        if is_same:
            matching.adopt_origins()
            for old, new in zip(recorded[:count], trail.changes[closure.began :], strict=True):
                old.adopt_origin(new)
            closure.context = context
        return is_same
    except _DivergedError:
        return False
    finally:
        trail.rewind(closure.began)
        closure.state = RUNNING
        trail.restore(recorded)
        trail.last_effect, module.replay, module.is_sealed = last_effect, None, True


def _match(old: list[Change], new: list[Change], matching: Matching) -> bool:
    if len(old) != len(new):
        return False
    for before, after in zip(old[1:-1], new[1:-1], strict=True):
        if before is not after and not before.matches(after, matching):
            return False
    return matching.same(_signature(old[-1]), _signature(new[-1]))


def _signature(change: Change) -> Function:
    assert isinstance(change, Ended)
    return Function(change.generics, change.parameters, change.returns, [])
