"""The changes that checking makes to a module's top-level state, in order.

Function bodies add fields to outer tables and widen outer variables, and one body may need another's signature. Undoing
the log to where a body began recreates what it saw, so that an edited body can be inferred again alone.
"""

from __future__ import annotations

from typing import final

from luau_ls.binder.symbols import Symbol
from luau_ls.checker.flow.state import Variable
from luau_ls.types.equivalence import Matching
from luau_ls.types.terms import Indexer, Property, Table, Type


class Change:
    def redo(self) -> None:
        raise NotImplementedError

    def undo(self) -> None:
        raise NotImplementedError

    def matches(self, newer: Change, matching: Matching) -> bool:
        """Whether a change made by the edited body comes to the same."""
        return False


def _same(matching: Matching, old: Type | None, new: Type | None) -> bool:
    return old is new if old is None or new is None else matching.same(old, new)


@final
class SetProperty(Change):
    def __init__(self, table: Table, name: str, after: Property) -> None:
        self.table = table
        self.name = name
        self.before = table.properties.get(name)
        self.after = after

    def redo(self) -> None:
        self.table.properties[self.name] = self.after

    def undo(self) -> None:
        if self.before is None:
            del self.table.properties[self.name]
        else:
            self.table.properties[self.name] = self.before

    def matches(self, newer: Change, matching: Matching) -> bool:
        if not isinstance(newer, SetProperty) or newer.table is not self.table or newer.name != self.name:
            return False
        return _same(matching, self.after.read, newer.after.read)


@final
class SetIndexer(Change):
    def __init__(self, table: Table, after: Indexer) -> None:
        self.table = table
        self.before = table.indexer
        self.after = after

    def redo(self) -> None:
        self.table.indexer = self.after

    def undo(self) -> None:
        self.table.indexer = self.before

    def matches(self, newer: Change, matching: Matching) -> bool:
        if not isinstance(newer, SetIndexer) or newer.table is not self.table:
            return False
        return matching.same(self.after.key, newer.after.key) and matching.same(self.after.value, newer.after.value)


@final
class SetCaptured(Change):
    def __init__(self, variable: Variable, after: Type) -> None:
        self.variable = variable
        self.before = variable.captured
        self.after = after

    def redo(self) -> None:
        self.variable.captured = self.after

    def undo(self) -> None:
        self.variable.captured = self.before

    def matches(self, newer: Change, matching: Matching) -> bool:
        return (
            isinstance(newer, SetCaptured)
            and newer.variable is self.variable
            and matching.same(self.after, newer.after)
        )


@final
class DeclareGlobal(Change):
    """Unlike a local, a global is in scope in the bodies above its declaration."""

    def __init__(self, variables: dict[Symbol, Variable], before: Variable | None, after: Variable) -> None:
        self.variables = variables
        self.before = before
        self.after = after

    def redo(self) -> None:
        self.variables[self.after.symbol] = self.after

    def undo(self) -> None:
        if self.before is None:
            del self.variables[self.after.symbol]
        else:
            self.variables[self.after.symbol] = self.before


@final
class Seal(Change):
    """A function or the top level is done: its tables take no more fields."""

    def __init__(self, tables: list[Table], builder: object) -> None:
        self.tables = tables
        self.builder = builder

    def redo(self) -> None:
        for table in self.tables:
            table.builder = None

    def undo(self) -> None:
        for table in self.tables:
            table.builder = self.builder


@final
class UndoLog:
    def __init__(self) -> None:
        self.changes: list[Change] = []
        # Just after the last change that a body could have read wrongly by running before it.
        self.last_effect = 0

    def apply(self, change: Change) -> None:
        change.redo()
        self.changes.append(change)
        if isinstance(change, (SetProperty, SetIndexer, SetCaptured)):
            self.last_effect = len(self.changes)

    def rewind(self, length: int) -> list[Change]:
        """Undoes the changes from `length` on, and returns them."""
        undone = self.changes[length:]
        del self.changes[length:]
        for change in reversed(undone):
            change.undo()
        return undone

    def restore(self, changes: list[Change]) -> None:
        for change in changes:
            change.redo()
        self.changes.extend(changes)


class Diverged(BaseException):
    """An edited body needs other functions than before, or in another order.

    It is no Exception, so that the guards against internal errors let it through.
    """


@final
class Replay:
    """The changes that a body made before it was edited, which begin at index `first` of the log."""

    def __init__(self, log: UndoLog, first: int, recorded: list[Change]) -> None:
        self.log = log
        self.first = first
        self.recorded = recorded

    def skip(self, began: int, ended: int) -> None:
        """Redoes the changes of a function that the body needs, without checking that function again."""
        if began != len(self.log.changes) or ended > self.first + len(self.recorded):
            raise Diverged
        self.log.restore(self.recorded[began - self.first : ended - self.first])
