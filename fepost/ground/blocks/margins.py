"""The norm's check against sliding, and the accelerations at which a block slides, overturns or floats."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from fepost.ground.blocks.loads import Loading, Terms

SLIDING, OVERTURNING, FLOTATION = "sliding", "overturning", "flotation"
GAMMA_N = {"CC2-1": 1.2, "CC3": 1.25}
GAMMA_LC = {"basic": 1.0, "special": 0.9}


class Limit(NamedTuple):
    """The acceleration that exhausts a mode under `loading`, and its `terms` at any. `note` names an earlier end."""

    pga: float
    loading: Loading
    terms: Callable[[float], Terms]
    note: str = ""


def required_factor(consequence_class: str, combination: str, gamma_c: float) -> float:
    """k_n = γn·γlc/γc, formula 2, which the paper misprints."""
    return GAMMA_N[consequence_class] * GAMMA_LC[combination] / gamma_c


def sliding_factor(loading: Loading, pga: float) -> float:
    """k = ((V − U)·tan φ + c·A)/F, formula 3. It is 0 for a block that floats, and NaN if the backfill is unstable."""
    if loading.forces(pga).normal <= 0:
        return 0.0
    return float(np.min([_sliding(each, loading.keys.cohesion, pga).factor for each in loading.senses]))


def sliding(loading: Loading, cohesion: float) -> Limit:
    """Cohesion does not hold a base that has lifted off."""
    limits = [_limit(each, partial(_sliding, each, cohesion)) for each in loading.senses]
    return _first([*limits, limits[0]._replace(pga=flotation(loading).pga, note="The block floats before it slides")])


def overturning(loading: Loading) -> Limit:
    """About the toe or the heel, whichever comes first."""
    return _turning(loading, 0.0)


def opening(loading: Loading) -> Limit:
    """The resultant leaves the middle third, and one edge of the base opens."""
    return _turning(loading, loading.keys.width / 3)


def flotation(loading: Loading) -> Limit:
    def terms(pga: float) -> Terms:
        forces = loading.forces(pga)
        return Terms(forces.vertical, forces.uplift, forces.lift, 0.0)

    return Limit(_proportional(terms(1.0)), loading, terms)


def _sliding(loading: Loading, cohesion: float, pga: float) -> Terms:
    forces, keys = loading.forces(pga), loading.keys
    capacity = (forces.vertical - forces.uplift) * keys.tan_phi + cohesion * keys.area
    return Terms(capacity, forces.thrust, forces.seismic_thrust, forces.lift * keys.tan_phi)


def _turning(loading: Loading, inset: float) -> Limit:
    sides = ((inset, 1), (loading.keys.width - inset, -1))
    return _first(
        _limit(each, partial(each.turning, pivot=pivot, sense=sense))
        for each in loading.senses
        for pivot, sense in sides
    )


def _first(limits: Iterable[Limit]) -> Limit:
    return min(limits, key=lambda limit: limit.pga)


def _proportional(at_1g: Terms) -> float:
    """(C − D_NS)/(D_S + ΔC_S), with the seismic terms at 1 g."""
    if at_1g.capacity <= at_1g.static:
        return 0.0
    demand = at_1g.seismic + at_1g.loss
    return (at_1g.capacity - at_1g.static) / demand if demand > 0 else math.inf


def _limit(loading: Loading, terms: Callable[[float], Terms]) -> Limit:
    if not loading.keys.backfill:
        return Limit(_proportional(terms(1.0)), loading, terms)
    if terms(0.0).spare <= 0:
        return Limit(0.0, loading, terms)
    if terms(loading.strongest).spare > 0:
        note = "The backfill itself becomes unstable first, and sets this margin"
        return Limit(loading.strongest, loading, terms, note)
    return Limit(brentq(lambda pga: terms(pga).spare, 0, loading.strongest, xtol=1e-12), loading, terms)
