"""Finds, by indentation, which block lacks its `end` or has one too many.

A first reading ignores indentation, as Luau does, and notes each block whose `end` does not line up with it.
Only if that reading does not balance is there a second, which mends as many of those blocks as it must.
So odd indentation is never an error by itself.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import final

from luau_ls.syntax.errors import ParseError


@final
class Suspect:
    def __init__(self, opener: int, closer: int, closes_early: bool) -> None:
        self.opener = opener
        self.closer = closer
        # Its `end` is indented further than it is.
        self.closes_early = closes_early


@final
class EndMatcher:
    def __init__(self) -> None:
        self.suspects: list[Suspect] = []
        # A fault for each block that was not closed, and for each `end` that closed nothing.
        self.unclosed: list[ParseError] = []
        self.surplus: list[ParseError] = []
        # For the next reading: the openers of blocks that may lack their `end`, and the `end`s to pass over.
        self.short: list[int] = []
        self.extra: list[int] = []
        # From the reading before.
        self.closes_by_indent: set[int] = set()
        self.ignored_ends: set[int] = set()
        self.budget = 0
        # The start of the last top-level statement that was not indented, and that start for each surplus `end`.
        self.run = 0
        self.surplus_runs: list[int] = []
        # How many blocks were cut short by a statement after `return`. The `end` of each may yet come.
        self.cut_short = 0
        # The text ended in such a statement, with its block still open.
        self.ends_short = False

    def is_even(self) -> bool:
        return not self.unclosed and not self.surplus

    def may_supply_end(self, opener: int) -> bool:
        return len(self.unclosed) < self.budget and opener in self.closes_by_indent

    def note_unclosed(self, opener: int, first_suspect: int, fault: ParseError) -> None:
        self.short += [suspect.opener for suspect in self.suspects[first_suspect:]]
        self.short.append(opener)
        del self.suspects[first_suspect:]
        self.unclosed.append(fault)

    def start_run(self, start: int) -> None:
        """The text before a statement at the margin cannot explain a surplus `end` after it."""
        self.run = start
        self.suspects.clear()

    def note_surplus(self, fault: ParseError) -> None:
        fault.is_quiet = self.surplus_runs[-1:] == [self.run] or len(self.surplus) < self.cut_short
        self.surplus.append(fault)
        self.surplus_runs.append(self.run)
        for index, suspect in enumerate(self.suspects):
            if suspect.closes_early:
                self.extra.append(suspect.closer)
                del self.suspects[: index + 1]
                fault.help = "an `end` above is indented further than its block, and may be the one too many"
                return

    def save(self) -> tuple[int, int, int]:
        return len(self.suspects), len(self.unclosed), len(self.short)

    def restore(self, saved: tuple[int, int, int]) -> None:
        del self.suspects[saved[0] :]
        del self.unclosed[saved[1] :]
        del self.short[saved[2] :]

    def second(self) -> EndMatcher:
        balance = EndMatcher()
        balance.closes_by_indent = set(self.short)
        balance.ignored_ends = set(self.extra)
        balance.budget = len(self.unclosed)
        return balance

    def verdict(self, second: EndMatcher, shown: list[int]) -> list[ParseError]:
        """The blocks that the second reading blames, each reported where the first one, like Luau, noticed."""
        for noticed, blamed in zip(self.unclosed, second.unclosed, strict=False):
            if not blamed.is_pinned:
                blamed.start, blamed.end, blamed.found = noticed.start, noticed.end, noticed.found
        shown = sorted(shown)
        for index, fault in enumerate(self.surplus):
            if bisect_right(shown, fault.start) > bisect_left(shown, self.surplus_runs[index]):
                fault.is_quiet = True
        faults = second.unclosed + self.surplus
        if not shown and not self.surplus and self.unclosed:
            # The second reading found nothing to blame, but the text is still not valid.
            faults.append(self.unclosed[0])
            faults[-1].is_quiet = False
        return faults
