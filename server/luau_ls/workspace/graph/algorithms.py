"""Algorithms on the graph of requires. They use loops, since a chain of modules may be any length."""

from __future__ import annotations

from collections import deque

from luau_ls.metered import metered


def next_steps(goal: str, predecessors: dict[str, list[str]]) -> dict[str, str]:
    """For each node that reaches `goal`, the next node on a shortest way there."""
    steps = {goal: goal}
    queue = deque([goal])
    while queue:
        node = queue.popleft()
        for other in metered(predecessors[node]):
            if other not in steps:
                steps[other] = node
                queue.append(other)
    return steps


def reachable(starts: list[str], edges: dict[str, list[str]]) -> set[str]:
    found = set(starts)
    pending = list(starts)
    while pending:
        for other in metered(edges.get(pending.pop(), [])):
            if other not in found:
                found.add(other)
                pending.append(other)
    return found
