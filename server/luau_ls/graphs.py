"""Algorithms on graphs. They use loops, since a chain of modules or of aliases may be any length."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from luau_ls.meter import current_meter

Node = TypeVar("Node")


def components(start: Node, successors: Callable[[Node], list[Node]]) -> list[list[Node]]:
    """The strongly connected components that `start` reaches, each after those that it reaches (Tarjan's method)."""
    found: list[list[Node]] = []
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
        members: list[Node] = []
        while node in earliest:
            members.append(waiting.pop())
            del earliest[members[-1]]
        found.append(members)
    return found
