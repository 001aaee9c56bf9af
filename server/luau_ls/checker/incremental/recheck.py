"""Infers an edited body again, in the state that it first saw, to learn whether the rest of the module stands."""

from __future__ import annotations

from luau_ls.binder.symbols import Symbol, UnitBindings
from luau_ls.checker.context import Context
from luau_ls.checker.flow.state import Place, Variable
from luau_ls.checker.infer.functions import RUNNING, Began, Ended, FunctionBody
from luau_ls.checker.undo_log import Change, Diverged, Replay, SetProperty
from luau_ls.types.equivalence import Matching
from luau_ls.types.terms import Function


def infers_the_same(body: FunctionBody) -> bool:
    """If so, `closure.context` is the new run. The module's state is left as it was, even by a cancellation."""
    module = body.cx.module
    undo_log, function = module.undo_log, body.function
    last_effect, count = undo_log.last_effect, body.ended - body.began
    recorded = undo_log.rewind(body.began)
    module.replay, module.is_sealed = Replay(undo_log, body.began, recorded[:count]), False
    try:
        undo_log.apply(Began(body))
        context = body.check_unit(function)
        undo_log.apply(Ended(body))
        matching = Matching()
        is_same = _match(recorded[:count], undo_log.changes[body.began :], matching)
        if is_same:
            matching.adopt_origins()
            _move_fields(recorded, undo_log.changes[body.began :])
            body.context = context
        return is_same
    except Diverged:
        return False
    finally:
        undo_log.rewind(body.began)
        body.state = RUNNING
        undo_log.restore(recorded)
        undo_log.last_effect, module.replay, module.is_sealed = last_effect, None, True


def _match(old: list[Change], new: list[Change], matching: Matching) -> bool:
    if len(old) != len(new):
        return False
    for before, after in zip(old[1:-1], new[1:-1], strict=True):
        if before is not after and not before.matches(after, matching):
            return False
    return matching.same(_signature(old[-1]), _signature(new[-1]))


def _move_fields(recorded: list[Change], fresh: list[Change]) -> None:
    """Points the fields that the body declares at its new nodes, also where a later body has widened them."""
    moved: dict[object, object] = {}
    for old, new in zip(recorded, fresh, strict=False):
        if isinstance(old, SetProperty) and isinstance(new, SetProperty):
            moved[old.after.origin] = new.after.origin
    for change in recorded if moved else []:
        if isinstance(change, SetProperty):
            change.after.origin = moved.get(change.after.origin, change.after.origin)


def _signature(change: Change) -> Function:
    assert isinstance(change, Ended)
    return Function(change.generics, change.parameters, change.returns, [])


def forget_places(top: Context, old: UnitBindings) -> None:
    """Drops paths such as `outer[key]`, whose key was a local of the body, or each edit would leave its nodes alive."""
    pending: list[Place] = []
    for symbol in old.reads:
        variable = _shared(top, symbol)
        if variable is not None:
            pending.append(variable)
    while pending:
        children = pending.pop().children
        if children is None:
            continue
        for key in list(children):
            if isinstance(key, Place) and _is_local(top, key):
                del children[key]
            else:
                pending.append(children[key])


def _shared(top: Context, symbol: Symbol) -> Variable | None:
    return top.variables.get(symbol) or top.module.globals.get(symbol)


def _is_local(top: Context, place: Place) -> bool:
    while place.parent is not None:
        if place.key is not None and _is_local(top, place.key):
            return True
        place = place.parent
    return not isinstance(place, Variable) or _shared(top, place.symbol) is not place
