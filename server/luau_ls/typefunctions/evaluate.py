"""Applies a user's type function to known types."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.meter import current_meter
from luau_ls.typefunctions import machine
from luau_ls.typefunctions.budget import Allowance, Budget, short_budget
from luau_ls.typefunctions.deserialize import Malformed
from luau_ls.typefunctions.machine import Ending, readable
from luau_ls.typefunctions.memo import MEMO, Recording
from luau_ls.typefunctions.old_names import REPLACEMENTS
from luau_ls.typefunctions.outcome import Call, Failure, Outcome
from luau_ls.typefunctions.session import UNCOMPILED, UNPARSED, Session, compile_function
from luau_ls.typefunctions.user import UserFunction
from luau_ls.types.terms import ERROR, Type

# Applications inside applications, by way of aliases. Each holds a VM, with a memory budget of its own.
MAX_NESTING: Final = 16
# A run is slow if it takes this much of its steps or of its time.
SLOW_SHARE: Final = 0.2
# What starting a VM costs on the meter. A remembered run costs the same, so remembering changes no verdict.
_METER_STEPS_PER_RUN: Final = 300

_MISSING_METHOD: Final = re.compile(r"attempt to call missing method '(\w+)'")


def evaluate(function: UserFunction, arguments: list[Type], allowance: Allowance) -> Outcome:
    """Raises Cancelled, if the meter does. Whatever goes wrong in the function is in the Outcome."""
    meter = current_meter()
    if not meter.spend(_METER_STEPS_PER_RUN):
        return Outcome(ERROR, None, [])
    status, bytecode = compile_function(function.text)
    if status == UNPARSED:
        return Outcome(ERROR, None, [])
    if status == UNCOMPILED:
        return Outcome(None, Failure(function, f"cannot be compiled: {readable(bytecode)}", []), [])
    if allowance.nesting >= MAX_NESTING:
        reason = f"exceeded its budget of {MAX_NESTING} nested applications"
        return Outcome(None, Failure(function, reason, [], over_budget=True), [])
    short, is_limited = short_budget(allowance.budget), allowance.is_spent or function in allowance.runaways
    budget = short if is_limited else allowance.budget
    allowance.nesting += 1
    try:
        session, ending = _recall_or_run(function, bytecode, arguments, budget, allowance)
    finally:
        allowance.nesting -= 1
    outcome = _conclude(function, session, ending, budget)
    outcome.is_long = _is_long(ending, short)
    outcome.was_refused = is_limited and outcome.is_long
    if outcome.failure is not None and ending.status in ("steps", "time"):
        if not is_limited:
            allowance.runaways[function] = outcome.failure.reason
        reason = allowance.runaways.get(function, outcome.failure.reason)
        outcome.failure = Failure(function, reason, outcome.failure.calls, over_budget=True)
    if not ending.exceeded(budget):
        whole = allowance.budget
        outcome.is_slow = max(ending.steps / whole.steps, ending.seconds / whole.seconds) > SLOW_SHARE
    return outcome


def _is_long(ending: Ending, short: Budget) -> bool:
    return ending.steps >= short.steps or ending.seconds >= short.seconds


def _begin(function: UserFunction, bytecode: bytes, arguments: list[Type]) -> tuple[Session, object]:
    session = Session(function)
    numbers = tuple([session.encoder.number(argument, ()) for argument in arguments])
    return session, (function.name, bytecode, numbers, session.encoder.page())


def _recall_or_run(
    function: UserFunction, bytecode: bytes, arguments: list[Type], budget: Budget, allowance: Allowance
) -> tuple[Session, Ending]:
    session, request = _begin(function, bytecode, arguments)
    recording = MEMO.get((request, budget))
    if recording is not None and not _replays(recording, session):
        recording = None
        session, request = _begin(function, bytecode, arguments)
    has_run = recording is None
    if recording is None:
        ending = machine.run(machine.APPLY, request, budget, session)
        recording = Recording(tuple(session.exchanges), ending)
        if ending.status != machine.NOT_RUN:
            MEMO.put((request, budget), recording)
    ending = recording.ending
    if _is_long(ending, short_budget(allowance.budget)):
        allowance.charge(hash((request, recording.exchanges)), ending.steps, ending.seconds, has_run)
    return session, ending


def _replays(recording: Recording, session: Session) -> bool:
    """Asks the recorded questions again. That also gives the session the terms that the recorded result refers to."""
    for question, reply in recording.exchanges:
        if session.ask(question) != reply:
            return False
    return True


def _conclude(function: UserFunction, session: Session, ending: Ending, budget: Budget) -> Outcome:
    exceeded = ending.exceeded(budget)
    if exceeded:
        reason = f"exceeded {exceeded}"
    elif ending.status == machine.OK:
        try:
            result = session.rebuilder.rebuild(ending.value, checks_scope=True)[0]
        except Malformed as malformed:
            reason = f"returned a type that {malformed}"
        else:
            return Outcome(result, None, session.prints)
    elif ending.status == UNPARSED or session.encoder.met_error:
        # The cause has an error of its own.
        return Outcome(ERROR, None, session.prints)
    else:
        reason = _describe(ending)
    stopped = session.functions.get(ending.chunk)
    calls = session.calls or ([] if stopped is None else [Call(stopped, None, ending.line)])
    cause = session.cause
    if cause is not None and ending.status == machine.RAISED and ending.error_text() == session.refusal:
        # An alias that it called has failed, so that failure is the one to show.
        return Outcome(None, Failure(function, cause.reason, [*cause.calls, *calls], cause.over_budget), session.prints)
    return Outcome(None, Failure(function, reason, calls, bool(exceeded)), session.prints)


def _describe(ending: Ending) -> str:
    if ending.status == UNCOMPILED:
        return f"uses a function that cannot be compiled: {readable(ending.value)}"
    if ending.status != machine.RAISED:
        returned = readable(ending.value)
        words = returned if returned in ("nothing", "several types") else f"a value of type `{returned}`"
        return f"must return one type, but returned {words}"
    text = ending.error_text()
    missing = _MISSING_METHOD.match(text)
    if missing and missing[1] in REPLACEMENTS:
        text += f" (`{missing[1]}` is from a superseded draft: write `{REPLACEMENTS[missing[1]]}`)"
    return f"failed: {text}" if text else "failed"
