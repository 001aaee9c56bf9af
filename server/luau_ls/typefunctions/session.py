"""Answers the questions that a running type function asks. vm/apply.luau is the other side."""

from __future__ import annotations

import time
from functools import lru_cache
from typing import Any, Final, final

from luau_ls import _native
from luau_ls.typefunctions.deserialize import Malformed, Rebuilder
from luau_ls.typefunctions.machine import MAX_MESSAGE_LENGTH, VmCallbacks, from_bytes, readable, to_bytes
from luau_ls.typefunctions.outcome import Call, Failure, failure_of
from luau_ls.typefunctions.serialize import Encoder
from luau_ls.typefunctions.user import UserFunction
from luau_ls.types.display import show
from luau_ls.types.subtyping.exact import is_exact_subtype
from luau_ls.types.terms import ERROR, Alias, Extern, Metatable, Table, follow

# Statuses that end a run when a function that it needs has no bytecode.
UNPARSED: Final = "unparsed"
UNCOMPILED: Final = "uncompiled"

_COMPILED_FUNCTIONS: Final = 2048
_METER_STEPS_PER_QUESTION: Final = 16
# How the compiler begins its messages about its own limits, which our parser does not report.
_COMPILER_LIMITS: Final = ("Out of ", "Exceeded ")

Exchange = tuple[object, object]


class _Refused(Exception):
    pass


@lru_cache(maxsize=_COMPILED_FUNCTIONS)
def compile_function(text: str) -> tuple[str, bytes]:
    """The status `function` with the bytecode, or another status with the compiler's message."""
    compiled = _native.compile(b"return function" + to_bytes(text), trusted=False)
    if isinstance(compiled, bytes):
        return "function", compiled
    return UNCOMPILED if compiled[1].startswith(_COMPILER_LIMITS) else UNPARSED, to_bytes(compiled[1])


@final
class Session(VmCallbacks):
    """One application. All that a run can learn passes through `ask`, so `exchanges` decides its ending."""

    def __init__(self, function: UserFunction) -> None:
        super().__init__()
        self.encoder = Encoder()
        self.rebuilder = Rebuilder(self.encoder)
        # By label: the chunk name, which is the function's own name unless two share it.
        self.functions: dict[str, UserFunction] = {function.name: function}
        self.prints: list[str] = []
        self._times_printed: dict[str, int] = {}
        self.exchanges: list[Exchange] = []
        self._aliases: list[Alias] = []
        # The type functions that were running when the run failed, innermost first.
        self.calls: list[Call] = []
        # The last error that the VM was told to raise, and the failure of another application that led to it.
        self.refusal = ""
        self.cause: Failure | None = None

    def ask(self, question: Any) -> object:
        """The reply is the answer and a page of records, or else the text of an error for the VM to raise."""
        self.meter.tick(_METER_STEPS_PER_QUESTION)
        reply: object
        try:
            reply = self._reply(question[0], question)
        except Malformed as malformed:
            reply = to_bytes(f"cannot use a type that {malformed}")
        except _Refused as refusal:
            self.refusal = str(refusal)
            reply = to_bytes(self.refusal)
        self.exchanges.append((question, reply))
        return reply

    def _reply(self, kind: bytes, question: Any) -> object:
        if kind == b"print":
            line = readable(question[1])
            # Equal diagnostics at one place are merged, by the checker and by editors.
            count = self._times_printed[line] = self._times_printed.get(line, 0) + 1
            self.prints.append(line if count == 1 else f"{line} (#{count})")
            return (True, ())
        if kind == b"calls":
            self._note_calls(question[1])
            return (True, ())
        if kind == b"subtype":
            lower, upper = self.rebuilder.rebuild(question[1], checks_scope=False)
            return (is_exact_subtype(lower, upper), ())
        if kind == b"show":
            term = self.rebuilder.rebuild(question[1], checks_scope=False)[0]
            return (to_bytes(show(term, expand=True, room=MAX_MESSAGE_LENGTH)), ())
        # Resolving a type can set off any amount of checking, which must not count against this run's time.
        began = time.thread_time()
        try:
            return self._fetch(kind, question)
        finally:
            self.deadline += time.thread_time() - began

    def _note_calls(self, frames: Any) -> None:
        previous = 0
        for label, line, arguments, position in frames:
            if self.calls:
                self.calls[-1].omitted = position - previous - 1
            self.calls.append(Call(self.functions[from_bytes(label)], [readable(text) for text in arguments], line - 1))
            previous = position

    def _fetch(self, kind: bytes, question: Any) -> object:
        if kind == b"page":
            return (True, self.encoder.page(question[1]))
        answer: object
        if kind == b"name":
            answer = self._look_up(self.functions[from_bytes(question[1])], from_bytes(question[2]))
        elif kind == b"call":
            answer = self._call(self._aliases[question[1]], question[2])
        else:
            answer = self._members(question[1])
        return (answer, self.encoder.page())

    def _look_up(self, user: UserFunction, name: str) -> object:
        found = user.uses.get().get(name)
        if found is None:
            return ("nothing",)
        if isinstance(found, UserFunction):
            status, data = compile_function(found.text)
            return (status, self._label(found), data) if status == "function" else (status, data)
        if not found.parameters:
            return ("type", self.encoder.number(found.apply([]), ()))
        self._aliases.append(found)
        return ("alias", len(self._aliases) - 1)

    def _label(self, function: UserFunction) -> str:
        label = function.name
        while self.functions.setdefault(label, function) is not function:
            label += "'"
        return label

    def _call(self, alias: Alias, graph: Any) -> object:
        arguments = alias.complete(self.rebuilder.rebuild(graph, checks_scope=False))
        if arguments is None:
            raise _Refused(f"the alias `{alias.name}` was given the wrong number of types")
        result = alias.apply(arguments)
        if follow(result) is ERROR:
            self.cause = failure_of(result)
            raise _Refused(f"the alias `{alias.name}` cannot be reduced with these types")
        return self.encoder.number(result, self.rebuilder.generics)

    def _members(self, number: int) -> object:
        extern = self.encoder.terms[number]
        assert isinstance(extern, Extern)
        table = Table(extern.properties, extern.indexer)
        members = table if extern.metatable is None else Metatable(table, extern.metatable)
        return (self.encoder.number(members, ()), self.encoder.number(extern.parent, ()))
