"""Finds the name that a user probably meant."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final

from luau_ls.meter import current_meter

# A name earns one more allowed edit for each run of this many characters.
_CHARACTERS_PER_EDIT: Final = 3
_MOST_EDITS: Final = 3
# Longer text is data, not a name, and comparing it takes quadratic time.
_LONGEST_NAME: Final = 100


def nearest(word: str, candidates: Iterable[str]) -> str | None:
    """The candidate fewest edits away from `word`, or None if none is close. Never `word` itself.

    An edit adds, drops or changes a character, or swaps two neighbours. Letter case costs nothing.
    The answer does not depend on the order of the candidates.
    """
    if not word or len(word) > _LONGEST_NAME:
        return None
    folded = word.lower()
    letters = set(folded)
    limit = min(len(folded) // _CHARACTERS_PER_EDIT, _MOST_EDITS)
    best: str | None = None
    meter = current_meter()
    for candidate in candidates:
        meter.tick()
        if abs(len(candidate) - len(word)) > limit or candidate == word:
            continue
        other = candidate.lower()
        # Each letter that the candidate lacks costs an edit, which rules most of them out cheaply.
        if len(letters.difference(other)) > limit:
            continue
        meter.tick(len(folded))
        distance = _edit_distance(folded, other, limit)
        if distance < limit or (
            distance == limit and (best is None or _tie_order(word, candidate) < _tie_order(word, best))
        ):
            best = candidate
            limit = distance
    return best


def did_you_mean(word: str, candidates: Iterable[str]) -> str:
    """A sentence for a diagnostic's help, or the empty string if no candidate is close."""
    meant = nearest(word, candidates)
    return "" if meant is None else f"did you mean `{meant}`?"


def _tie_order(word: str, candidate: str) -> tuple[int, bool, str]:
    """Prefers the same letters in another order, then the same first letter."""
    return len(set(word).symmetric_difference(candidate)), word[:1] != candidate[:1], candidate


def _edit_distance(left: str, right: str, limit: int) -> int:
    """The optimal string alignment distance, or some larger number once it must exceed `limit`."""
    older: list[int] = []
    previous = list(range(len(right) + 1))
    for row in range(1, len(left) + 1):
        current = [row]
        letter = left[row - 1]
        for column in range(1, len(right) + 1):
            other = right[column - 1]
            cost = min(previous[column - 1] + (0 if letter == other else 1), min(previous[column], current[-1]) + 1)
            if row > 1 and column > 1 and letter == right[column - 2] and left[row - 2] == other:
                cost = min(cost, older[column - 2] + 1)
            current.append(cost)
        if min(current) > limit:
            return limit + 1
        older, previous = previous, current
    return previous[-1]
