"""The mean fragility of a system of components, some of them correlated."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from fragility.arrays import Floats
from fragility.envelope import Envelope
from fragility.frequency import gauss_panels, quadrature_frequencies
from fragility.hazard import Hazard
from fragility.logic import FAILS, SURVIVES, Diagram, Gate, Node

# Panels for the common factor u, and further ones about each member's transition, in units of its width.
_PANELS = np.arange(-12, 12.1, 0.5)
_TRANSITION = np.array([-8, -5, -3, -2, -1, 0, 1, 2, 3, 5, 8])
_SHARP = 0.4
_MOST_VALUES = 4_000_000
_SEARCH_RANGE = (1e-12, 1e12)

# Components that share a common factor, each with the share ρ of the variance of its log capacity that is due to it.
# Two of them have the correlation √(ρᵢ·ρⱼ), which is ρ where all have the same.
Correlation = Mapping[int, float]


class System:
    """The logic `gate` over components whose mean `curves` are given by number.

    Components are independent unless they share one of the `correlations`; none may be in two.
    """

    def __init__(self, gate: Gate, curves: Mapping[int, Envelope], correlations: Iterable[Correlation] = ()) -> None:
        self.gate = gate
        self._curves = {number: curves[number] for number in gate.components}
        self._rho = dict.fromkeys(gate.components, 0.0)
        group_of: dict[int, tuple[int, ...]] = {number: (number,) for number in gate.components}
        for correlation in correlations:
            shares = {number: rho for number, rho in correlation.items() if number in self._curves and rho > 0}
            if len(shares) > 1:
                self._rho |= shares
                group_of |= dict.fromkeys(shares, tuple(shares))
        self.is_correlated = any(self._rho.values())
        # A group's members stand together in the diagram, so one integral over its common factor serves all its nodes.
        self._order = [number for group in dict.fromkeys(group_of.values()) for number in group]
        self._diagram = Diagram(gate, self._order)
        nodes = sorted(self._diagram.nodes.items(), key=lambda item: -item[1].place)
        layers = groupby(nodes, lambda item: group_of[self._order[item[1].place]])
        self._layers = [(group, dict(own)) for group, own in layers]

    def probability(self, acceleration: ArrayLike) -> Floats:
        """The probability that the system fails at each acceleration."""
        flat = np.ravel(acceleration)
        blocks = np.array_split(flat, min(len(flat), 1 + len(flat) * self._values_held // _MOST_VALUES))
        return np.concatenate([self._combined(block) for block in blocks]).reshape(np.shape(acceleration))

    def independent_probability(self, probabilities: Floats) -> Floats:
        """The logic as a PSA program takes it: over independent events, with a row of probabilities for each."""
        return _ask(self._diagram.nodes, [probabilities[n] for n in self._order], {SURVIVES: 0.0, FAILS: 1.0})[
            self._diagram.root
        ]

    def capacity(self, probability: float) -> float:
        """The least acceleration at which the system fails with `probability`, g. It may be 0 or infinite."""
        low, high = _SEARCH_RANGE
        at_low, at_high = self.probability([low, high])
        if not at_low < probability <= at_high:
            return 0.0 if at_low >= probability else np.inf if at_high < probability else np.nan
        while high > low * (1 + 1e-12):
            grid = np.geomspace(low, high, 17)
            reached = 1 + int((self.probability(grid[1:-1]) < probability).sum())
            low, high = grid[reached - 1], grid[reached]
        return float(high)

    def frequencies(self, hazard: Hazard, edges: Floats) -> Floats:
        """The part of the annual frequency of failure from each bin."""
        pieces = np.concatenate([(c.pieces.median, c.pieces.beta, c.starts) for c in self._curves.values()], axis=1)
        medians, betas, starts = pieces
        step = np.clip(betas[betas > 0].min(initial=1.0) / 3, 0.02, 0.1)
        sharp = betas < 2 * step
        about_sharp = medians[sharp, None] * np.exp(betas[sharp, None] * _TRANSITION)
        even = np.exp(np.arange(np.log(hazard.levels[0]), np.log(hazard.levels[-1]), step))
        smooth = hazard.split(np.concatenate([even, starts, about_sharp.ravel()]))
        return quadrature_frequencies(smooth, self.probability, edges)

    @cached_property
    def _values_held(self) -> int:
        """How many numbers the work for one acceleration holds at once."""
        points = (self._common_factor(group, np.ones(1))[0].size * len(nodes) for group, nodes in self._layers)
        return max(points) + len(self._diagram.nodes)

    def _combined(self, accelerations: Floats) -> Floats:
        known: dict[int, Floats | float] = {SURVIVES: 0.0, FAILS: 1.0}
        for group, nodes in self._layers:
            u, weights = self._common_factor(group, accelerations)
            places = {node.place for node in nodes.values()}
            given_u = {place: self._given(self._order[place], accelerations, u) for place in places}
            for number, values in _ask(nodes, given_u, known).items():
                known[number] = (values * weights).sum(axis=1, keepdims=True)
        return np.minimum(np.ravel(known[self._diagram.root]), 1.0)

    def _given(self, number: int, accelerations: Floats, u: Floats) -> Floats:
        """Given the common factor u, a group's members are independent, with p = Φ((z − √ρ·u)/√(1 − ρ))."""
        rho = self._rho[number]
        margin = self._curves[number].deviate(accelerations)[:, None] - np.sqrt(rho) * u
        return np.heaviside(margin, 1.0) if rho == 1 else ndtr(margin / np.sqrt(1 - rho))

    def _common_factor(self, group: Sequence[int], accelerations: Floats) -> tuple[Floats, Floats]:
        """Values of a standard normal u and their weights: one row for all accelerations, or a row for each."""
        if len(group) == 1:
            return np.zeros((1, 1)), np.ones((1, 1))
        transitions = [
            self._curves[number].deviate(accelerations)[:, None] / np.sqrt(rho) + np.unique(width * _TRANSITION)
            for number in group
            if (width := np.sqrt((1 - (rho := self._rho[number])) / rho)) < _SHARP
        ]
        edges = np.hstack([np.tile(_PANELS, (len(accelerations) if transitions else 1, 1)), *transitions])
        edges = np.sort(np.nan_to_num(edges).clip(_PANELS[0], _PANELS[-1]))
        u, weights = (values.reshape(len(edges), -1) for values in gauss_panels(edges))
        weights = weights * np.exp(-u * u / 2)
        return u, weights / weights.sum(axis=1, keepdims=True)


def _ask(
    nodes: Mapping[int, Node], failing: Mapping[int, Floats] | Sequence[Floats], known: Mapping[int, Floats | float]
) -> dict[int, Floats]:
    """The probability of failure from each of `nodes` on, given that of each place. No term is negative."""
    values: dict[int, Floats] = {}
    for number, (place, *branches) in nodes.items():
        if_failed, if_survived = (values[branch] if branch in values else known[branch] for branch in branches)
        values[number] = failing[place] * if_failed + (1 - failing[place]) * if_survived
    return values
