"""Failure logic, and its binary decision diagram, in which a component that appears twice still counts once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fragility.arrays import Floats

SURVIVES, FAILS = 0, 1
_MOST_NODES = 500_000


@dataclass(frozen=True, eq=False)
class Gate:
    """Fails when at least `k` of its `members` do: 1 makes OR, and all of them AND.

    A member is another gate, or the number of a component.
    """

    k: int
    members: Sequence["Gate | int"]

    @cached_property
    def components(self) -> list[int]:
        """Each component below the gate, once."""
        below = (member.components if isinstance(member, Gate) else [member] for member in self.members)
        return list(dict.fromkeys(number for numbers in below for number in numbers))

    def min_max(self, capacities: Floats) -> float:
        """The k-th least capacity of the members: the least across OR, the greatest across AND. NaN if any is."""
        values = np.array([m.min_max(capacities) if isinstance(m, Gate) else capacities[m] for m in self.members])
        return np.nan if np.isnan(values).any() else float(np.sort(values)[self.k - 1])


class Node(NamedTuple):
    """Asks about the component at `place` in the order, and leads on to one of two earlier nodes."""

    place: int
    if_failed: int
    if_survived: int


class Diagram:
    """The decision diagram of `gate`, which asks about the components in the given `order`.

    Attributes:
        root: The number of the first node to ask. `SURVIVES` and `FAILS` are the two ends.
        nodes: Those that can be reached from the root, by number, each after the two that it leads to.
    """

    def __init__(self, gate: Gate, order: Sequence[int]) -> None:
        self._places = {component: place for place, component in enumerate(order)}
        self._all = [Node(len(order), end, end) for end in (SURVIVES, FAILS)]
        self._numbers: dict[Node, int] = {}
        self._choices: dict[tuple[int, ...], int] = {}
        self._gates: dict[Gate, int] = {}
        self.root = self._build(gate)
        reached = {self.root}
        for number in range(self.root, FAILS, -1):
            if number in reached:
                reached.update(self._all[number][1:])
        self.nodes = {number: self._all[number] for number in sorted(reached - {SURVIVES, FAILS})}

    def _build(self, member: Gate | int) -> int:
        if not isinstance(member, Gate):
            return self._node(Node(self._places[member], FAILS, SURVIVES))
        if member not in self._gates:
            inputs = sorted(map(self._build, member.members), key=lambda number: -self._all[number].place)
            at_least = [FAILS] + [SURVIVES] * member.k
            for count, number in enumerate(inputs, start=1):
                fewest = max(1, member.k - (len(inputs) - count))
                for j in range(min(count, member.k), fewest - 1, -1):
                    at_least[j] = self._choose(number, at_least[j - 1], at_least[j])
            self._gates[member] = at_least[member.k]
        return self._gates[member]

    def _node(self, node: Node) -> int:
        if node.if_failed == node.if_survived:
            return node.if_failed
        if node not in self._numbers:
            if len(self._all) > _MOST_NODES:
                raise ValueError("the logic is too large to quantify exactly; use a PSA program for it")
            self._numbers[node] = len(self._all)
            self._all.append(node)
        return self._numbers[node]

    def _choose(self, *wanted: int) -> int:
        """If the first node fails then the second, else the third. A stack stands in for deep recursion."""
        stack = [wanted]
        while stack:
            choice = stack.pop()
            condition, then, otherwise = choice
            if choice in self._choices:
                continue
            if condition in (SURVIVES, FAILS) or then == otherwise:
                self._choices[choice] = then if condition == FAILS else otherwise
                continue
            place = min(self._all[number].place for number in choice)
            branches = list(zip(*(self._branches(number, place) for number in choice), strict=True))
            if missing := [branch for branch in branches if branch not in self._choices]:
                stack += [choice, *missing]
            else:
                self._choices[choice] = self._node(Node(place, *(self._choices[branch] for branch in branches)))
        return self._choices[wanted]

    def _branches(self, number: int, place: int) -> tuple[int, int]:
        node = self._all[number]
        return (node.if_failed, node.if_survived) if node.place == place else (number, number)
