"""The probability that blocks slide, by two independent routes: Monte Carlo, and the conditional integral."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np
from numpy.random import Generator
from scipy.optimize import brentq

from fepost.ground.blocks.loads import Block, Forces, Loading, Values
from fepost.project.ground import NormalKeys, ScatterKeys
from fragility.arrays import Floats
from fragility.hazard import Hazard
from fragility.sampling import AnnualMaximum, CorrelatedPair, Normal, Uniform, strongest_earthquake

_LEVELS = np.geomspace(1e-3, 30, 600)  # g
_NEGLIGIBLE = 1e-16


@dataclass(frozen=True)
class Site:
    """One block whose strength and loads scatter.

    Attributes:
        strength: tan φ and c.
        variables: By the field of `Block` that each replaces.
        flood: The depth of the headwater.
        tailwater: Points (headwater, tailwater).
        factors: For each source, the acceleration here for each g of its hazard curve.
    """

    loading: Loading
    strength: CorrelatedPair
    variables: Mapping[str, Normal | Uniform]
    flood: AnnualMaximum | None
    tailwater: Floats | None
    factors: Sequence[float]

    def loaded(self, values: Mapping[str, Floats], flood: Floats) -> Loading:
        """The loads for these `values` of the variables, in the flood whose reduced variate is `flood`."""
        if not isinstance(self.loading, Block):
            return self.loading
        changes: dict[str, Values] = dict(values)
        if self.flood:
            changes["headwater"] = np.clip(self.flood.at(flood), 0, self.loading.keys.height)
        if self.tailwater is not None:
            headwater: Values = changes.get("headwater", self.loading.headwater)
            changes["tailwater"] = np.interp(headwater, *self.tailwater.T)
        return replace(self.loading, **changes)


def site_of(loading: Loading, keys: ScatterKeys, sources: int) -> Site:
    def normal(given: NormalKeys | None) -> Normal:
        return Normal(given.mean, given.mean * given.cov) if given else Normal(loading.keys.cohesion, 0.0)

    variables: dict[str, Normal | Uniform] = {
        name: normal(given)
        for name in ("unit_weight", "backfill_unit_weight", "backfill_tan_phi")
        if (given := getattr(keys, name))
    }
    if keys.uplift_factor:
        variables["uplift_factor"] = Uniform(keys.uplift_factor.low, keys.uplift_factor.high)
    flood = None
    if keys.headwater and keys.headwater.curve:
        flood = AnnualMaximum.of_points(keys.headwater.curve)
    elif keys.headwater:
        flood = AnnualMaximum.gumbel(keys.headwater.location or 0, keys.headwater.scale or 0)
    return Site(
        loading,
        CorrelatedPair(normal(keys.tan_phi), normal(keys.cohesion), keys.correlation or 0.0),
        variables,
        flood,
        np.array(keys.tailwater) if keys.tailwater else None,
        keys.site_factor if isinstance(keys.site_factor, list) else [keys.site_factor] * sources,
    )


@dataclass(frozen=True)
class Cascade:
    """Sites that share one flood and each source's earthquake. All else is independent between them."""

    sites: Sequence[Site]
    sources: Sequence[Hazard]
    life: float

    def __call__(self, random: Generator, size: int) -> np.ndarray:
        """Counts among `size` lives: (failures, negative strengths set to 0) of each site, and last (any, all) fail."""
        flood = AnnualMaximum.draw_reduced(random, size)
        earthquakes = [strongest_earthquake(source, self.life, random, size) for source in self.sources]
        failures, counts = [], []
        for site in self.sites:
            pga = reduce(np.maximum, map(np.multiply, earthquakes, site.factors))
            values = {name: variable.draw(random, size) for name, variable in site.variables.items()}
            tan_phi, c = site.strength.draw(random, size)
            friction, bond = np.maximum(tan_phi, 0), site.loading.keys.area * np.maximum(c, 0)
            holds = (_holds(each.forces(pga), friction, bond) for each in site.loaded(values, flood).senses)
            failures.append(~reduce(np.logical_and, holds))
            counts.append((np.count_nonzero(failures[-1]), np.count_nonzero((tan_phi < 0) | (c < 0))))
        together = [np.count_nonzero(reduce(logic, failures)) for logic in (np.logical_or, np.logical_and)]
        return np.array([*counts, together], dtype=np.int64)


def _holds(forces: Forces, tan_phi: Floats, bond: Floats) -> np.ndarray:
    """An unstable backfill has a thrust of NaN, and so does not hold."""
    normal = forces.normal
    return (normal * tan_phi + bond >= forces.thrust + forces.seismic_thrust) & (normal > 0)


class Integral:
    """One site without sampling. For given loads the margin is normal, and quadrature averages it over the loads.

    The flood is the greatest of `flood_years`.
    """

    def __init__(self, site: Site, flood_years: float = 1.0) -> None:
        rules = [variable.nodes() for variable in site.variables.values()]
        rules.append(AnnualMaximum.reduced_nodes(flood_years) if site.flood else (np.zeros(1), np.ones(1)))
        weights = reduce(np.multiply.outer, [weights for _, weights in rules]).ravel()
        kept = weights > _NEGLIGIBLE
        *values, flood = (grid.ravel()[kept] for grid in np.meshgrid(*(x for x, _ in rules), indexing="ij"))
        self._site, self._weights = site, weights[kept]
        self._loading = site.loaded(dict(zip(site.variables, values, strict=True)), flood)

    def fragility(self, pga: float) -> float:
        """P(slides | this acceleration at the site)."""
        given = reduce(np.maximum, (self._given(each.forces(pga)) for each in self._loading.senses))
        return min(float(np.sum(given * self._weights)), 1.0)

    def capacity(self, probability: float) -> float:
        """The acceleration at which the fragility reaches `probability`."""
        if self.fragility(0.0) >= probability:
            return 0.0
        if self.fragility(_LEVELS[-1]) < probability:
            return math.inf
        return brentq(lambda pga: self.fragility(pga) - probability, 0, _LEVELS[-1], xtol=1e-9)

    def probability(self, sources: Sequence[Hazard], years: float) -> float:
        """P(slides) in the strongest earthquake of `years`."""
        frequency = sum(
            source.frequency_at(_LEVELS / factor) * (_LEVELS / factor <= source.levels[-1])
            for source, factor in zip(sources, self._site.factors, strict=True)
        )
        exceeded = -np.expm1(-years * frequency)
        return min(float(self._by_interval @ -np.diff(exceeded, prepend=1, append=0)), 1.0)

    def _given(self, forces: Forces) -> Floats:
        thrust = forces.thrust + forces.seismic_thrust
        slides = self._site.strength.probability_below(thrust, forces.normal, self._loading.keys.area)
        return np.where((forces.normal > 0) & ~np.isnan(thrust), slides, 1.0)

    @cached_property
    def _by_interval(self) -> Floats:
        """The fragility below, between and above the levels."""
        values = np.ones(len(_LEVELS) + 1)
        for i, pga in enumerate([0.0, *np.sqrt(_LEVELS[:-1] * _LEVELS[1:]), _LEVELS[-1]]):
            values[i] = self.fragility(pga)
            if values[i] > 1 - 1e-9:
                break
        return values
