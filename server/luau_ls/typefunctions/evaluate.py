"""Applies a user's type function to known types."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.cancellation import CancelToken
from luau_ls.typefunctions import machine
from luau_ls.typefunctions.budget import Allowance, Budget
from luau_ls.typefunctions.machine import Ending, readable
from luau_ls.typefunctions.memo import MEMO, Recording
from luau_ls.typefunctions.outcome import Failure, Outcome
from luau_ls.typefunctions.rebuild import Malformed
from luau_ls.typefunctions.session import UNCOMPILED, UNPARSED, Session, compile_function
from luau_ls.typefunctions.superseded import REPLACEMENTS
from luau_ls.typefunctions.user import UserFunction
from luau_ls.types.terms import ERROR, Type

# Applications inside applications, by way of aliases. Each holds a VM, with a memory budget of its own.
MAX_NESTING: Final = 16
# A run is slow if it takes this much of its steps or of its time.
SLOW_SHARE: Final = 0.2

_MISSING_METHOD: Final = re.compile(r"attempt to call missing method '(\w+)'")
# The applications in progress, each inside the one before.
_running: Final[list[UserFunction]] = []


def evaluate(function: UserFunction, arguments: list[Type], allowance: Allowance, token: CancelToken) -> Outcome:
    """Raises Cancelled, if the token does. Any fault of the function's is in the Outcome."""
    token.poll()
    subject = f"type function `{function.name}`"
    status, bytecode = compile_function(function.text)
    if status == UNPARSED:
        return Outcome(ERROR, None, [], is_slow=False)
    if status == UNCOMPILED:
        return _refusal(Failure(f"{subject} cannot be compiled: {readable(bytecode)}", function=function))
    if allowance.is_spent:
        return _refusal(Failure(f"{subject} was not run: this file's type functions have used up their budget", True))
    if len(_running) >= MAX_NESTING:
        return _refusal(Failure(f"{subject} exceeded its budget of {MAX_NESTING} nested applications", True))
    _running.append(function)
    try:
        session, ending = _recall_or_run(function, bytecode, arguments, allowance, token)
    finally:
        _running.pop()
    return _conclude(subject, session, ending, allowance.budget)


def _refusal(failure: Failure) -> Outcome:
    return Outcome(None, failure, [], is_slow=False)


def _begin(
    function: UserFunction, bytecode: bytes, arguments: list[Type], token: CancelToken
) -> tuple[Session, object]:
    session = Session(function, token)
    numbers = tuple([session.encoder.number(argument, ()) for argument in arguments])
    return session, (function.name, bytecode, numbers, session.encoder.page())


def _recall_or_run(
    function: UserFunction, bytecode: bytes, arguments: list[Type], allowance: Allowance, token: CancelToken
) -> tuple[Session, Ending]:
    session, request = _begin(function, bytecode, arguments, token)
    recording = MEMO.get((request, allowance.budget))
    if recording is not None and not _replays(recording, session):
        recording = None
        session, request = _begin(function, bytecode, arguments, token)
    has_run = recording is None
    if recording is None:
        ending = machine.run(machine.APPLY, request, allowance.budget, session)
        recording = Recording(tuple(session.exchanges), ending)
        if ending.status != machine.NOT_RUN:
            MEMO.put((request, allowance.budget), recording)
    allowance.charge(hash((request, recording.exchanges)), recording.ending.steps, recording.ending.seconds, has_run)
    return session, recording.ending


def _replays(recording: Recording, session: Session) -> bool:
    """Asks the recorded questions again. That also gives the session the terms that the recorded result refers to."""
    for question, reply in recording.exchanges:
        if session.ask(question) != reply:
            return False
    return True


def _conclude(subject: str, session: Session, ending: Ending, budget: Budget) -> Outcome:
    exceeded = ending.exceeded(budget)
    is_slow = not exceeded and max(ending.steps / budget.steps, ending.seconds / budget.seconds) > SLOW_SHARE
    if exceeded:
        problem = f"exceeded {exceeded}"
    elif ending.status == machine.OK:
        try:
            result = session.rebuilder.rebuild(ending.value, checks_scope=True)[0]
        except Malformed as fault:
            problem = f"returned a type that {fault}"
        else:
            return Outcome(result, None, session.prints, is_slow)
    elif ending.status == UNPARSED or session.encoder.met_error:
        # The cause has an error of its own.
        return Outcome(ERROR, None, session.prints, is_slow)
    else:
        problem = _describe(ending)
    failure = Failure(f"{subject} {problem}", bool(exceeded), session.functions.get(ending.chunk), ending.line)
    return Outcome(None, failure, session.prints, is_slow)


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
