"""Finds, by indentation, which block lacks its `end` or has one too many.

The first pass ignores indentation, as Luau does, and notes each block whose `end` does not line up with it. Only if
blocks and `end`s do not balance is there a second pass, which repairs as many of those blocks as it must. So odd
indentation is never an error by itself.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import final

from luau_ls.syntax.errors import ParseError


@final
class Suspect:
    """A block whose `end` does not line up with its opener."""

    def __init__(self, opener: int, closer: int, closes_early: bool) -> None:
        self.opener = opener
        self.closer = closer
        # Its `end` is indented further than it is.
        self.closes_early = closes_early


@final
class EndMatcher:
    """What one pass of the parser has found out about blocks and their `end`s."""

    def __init__(self) -> None:
        self.suspects: list[Suspect] = []
        # An error for each block that was not closed, and for each `end` that closed nothing.
        self.unclosed: list[ParseError] = []
        self.surplus: list[ParseError] = []
        # For the second pass: the openers of blocks that may lack their `end`, and the `end`s to skip.
        self.suspect_openers: list[int] = []
        self.suspect_ends: list[int] = []
        # The same two lists from the first pass. The budget is how many blocks that pass left unclosed.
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

    def is_balanced(self) -> bool:
        return not self.unclosed and not self.surplus

    def may_supply_end(self, opener: int) -> bool:
        return len(self.unclosed) < self.budget and opener in self.closes_by_indent

    def note_unclosed(self, opener: int, first_suspect: int, error: ParseError) -> None:
        self.suspect_openers += [suspect.opener for suspect in self.suspects[first_suspect:]]
        self.suspect_openers.append(opener)
        del self.suspects[first_suspect:]
        self.unclosed.append(error)

    def start_run(self, start: int) -> None:
        """The text before a statement at the margin cannot explain a surplus `end` after it."""
        self.run = start
        self.suspects.clear()

    def note_surplus(self, error: ParseError) -> None:
        error.is_suppressed = self.surplus_runs[-1:] == [self.run] or len(self.surplus) < self.cut_short
        self.surplus.append(error)
        self.surplus_runs.append(self.run)
        for index, suspect in enumerate(self.suspects):
            if suspect.closes_early:
                self.suspect_ends.append(suspect.closer)
                del self.suspects[: index + 1]
                error.help = "an `end` above is indented further than its block, and may be the one too many"
                return

    def save(self) -> tuple[int, int, int]:
        return len(self.suspects), len(self.unclosed), len(self.suspect_openers)

    def restore(self, saved: tuple[int, int, int]) -> None:
        del self.suspects[saved[0] :]
        del self.unclosed[saved[1] :]
        del self.suspect_openers[saved[2] :]

    def for_second_pass(self) -> EndMatcher:
        end_matcher = EndMatcher()
        end_matcher.closes_by_indent = set(self.suspect_openers)
        end_matcher.ignored_ends = set(self.suspect_ends)
        end_matcher.budget = len(self.unclosed)
        return end_matcher

    def final_errors(self, second: EndMatcher, shown: list[int]) -> list[ParseError]:
        """Errors for the blocks that the second pass blames, each placed where the first pass, like Luau, noticed."""
        for noticed, blamed in zip(self.unclosed, second.unclosed, strict=False):
            if not blamed.is_pinned:
                blamed.start, blamed.end, blamed.found = noticed.start, noticed.end, noticed.found
        shown = sorted(shown)
        for index, error in enumerate(self.surplus):
            if bisect_right(shown, error.start) > bisect_left(shown, self.surplus_runs[index]):
                error.is_suppressed = True
        errors = second.unclosed + self.surplus
        if not shown and not self.surplus and self.unclosed:
            # The second pass found nothing to blame, but the text is still not valid.
            errors.append(self.unclosed[0])
            errors[-1].is_suppressed = False
        return errors
