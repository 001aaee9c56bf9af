"""Algorithms on the graph of requires. They use loops, since a chain of modules may be any length."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable

from luau_ls.meter import current_meter
from luau_ls.metered import metered


def components(start: str, successors: Callable[[str], list[str]]) -> list[list[str]]:
    """The strongly connected components that `start` reaches, each after those that it reaches (Tarjan's method)."""
    found: list[list[str]] = []
    order = {start: 0}
    # For nodes whose component is not complete yet: the earliest such node that each is known to reach.
    earliest = {start: 0}
    waiting = [start]
    walk = [(start, list(successors(start)))]
    meter = current_meter()
    while walk:
        meter.tick()
        node, unvisited = walk[-1]
        if unvisited:
            other = unvisited.pop()
            if other not in order:
                order[other] = earliest[other] = len(order)
                waiting.append(other)
                walk.append((other, list(successors(other))))
            elif other in earliest:
                earliest[node] = min(earliest[node], order[other])
            continue
        walk.pop()
        if earliest[node] < order[node]:
            caller = walk[-1][0]
            earliest[caller] = min(earliest[caller], earliest[node])
            continue
        members: list[str] = []
        while node in earliest:
            members.append(waiting.pop())
            del earliest[members[-1]]
        found.append(sorted(members))
    return found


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
