"""The calculations of `fepost reliability`, as named quantities in the order in which a hand would work them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import geometric_mean
from typing import NamedTuple

from fepost.psa.risk import MET, NOT_MET
from fragility import critical_factor, partial_factors
from fragility.critical_factor import Scatter
from fragility.reliability import Target, index_of_probability, index_over, probability_of_index
from fragility.ribs import RadialRib, RingRib
from fragility.snow import SnowProcess

# The approximation is trusted while the exact probability is within this factor of it.
_TRUSTED_RATIO = 2.0


class Line(NamedTuple):
    quantity: str
    value: float | str
    unit: str = ""


class Caution(NamedTuple):
    """A warning among the lines."""

    text: str


Lines = Iterator[Line | Caution]


@dataclass(frozen=True)
class Aims:
    """What a member is judged by or sized for.

    Attributes:
        years: The period of the load maximum.
        reliability: The probability of no failure in that period to size for.
        target: A consequence class. The member is sized for it unless `reliability` is given.
    """

    years: float | None
    reliability: float | None
    target: Target | None

    @property
    def probability(self) -> float | None:
        """The probability of failure in the period that sizing aims at."""
        if self.reliability is not None:
            return 1 - self.reliability
        if self.target and self.years:
            return float(probability_of_index(index_over(self.target.index_1_year, self.years)))
        return None


def index_lines(index: float, given_years: float, periods: Sequence[float], target: Target | None) -> Lines:
    """The reliability `index` of `given_years` over each of the `periods`, and the verdict."""
    for years in sorted({1.0, 50.0, given_years, *periods}):
        over = float(index_over(index, years, given_years=given_years))
        span = "1 year" if years == 1 else f"{years:g} years"
        yield Line(f"Probability of failure in {span}", float(probability_of_index(over)))
        yield Line(f"Reliability index for {span}", over)
    if target:
        is_met = target.is_met(index_over(index, 1, given_years=given_years))
        yield Line("Target", f"{target.table} {target.consequence_class}".strip())
        yield Line("Target index for 1 year, which decides", target.index_1_year)
        yield Line("Target index for 50 years", target.index_50_years)
        yield Line("Verdict", MET if is_met else NOT_MET)


@dataclass(frozen=True)
class Variables:
    """The coefficients of variation of the resistance and of each load, and how their partial factors are formed."""

    resistance: float | None
    permanent: Sequence[float]
    variable: Sequence[float]
    alpha_r: float
    alpha_e: float
    fractile: float

    def factors(self, index: float) -> dict[str, float]:
        """Each partial factor by its name, and last their rough product."""
        loads = {
            f"γG, permanent load {number}, V = {cov:.4g}": partial_factors.gamma_permanent(index, cov, self.alpha_e)
            for number, cov in enumerate(self.permanent, 1)
        } | {
            f"γQ, variable load {number}, V = {cov:.4g}": partial_factors.gamma_variable(
                index, cov, self.alpha_e, self.fractile
            )
            for number, cov in enumerate(self.variable, 1)
        }
        overall = {"γE, geometric mean of the load factors (rough)": geometric_mean(loads.values())} if loads else {}
        if self.resistance is not None:
            gamma = partial_factors.gamma_resistance(index, self.resistance, self.alpha_r)
            overall[f"γR, resistance, V = {self.resistance:.4g}"] = gamma
        return loads | overall | {"γR·γE (rough)": math.prod(overall.values())}


def factor_lines(variables: Variables, index: float, compared: float | None) -> Lines:
    """The partial factors for a target `index`, and their cost against those for another."""
    factors = variables.factors(index)
    yield Line("Target reliability index", index)
    yield from (Line(name, value) for name, value in factors.items())
    if compared is not None:
        *_, own = factors.values()
        *_, other = variables.factors(compared).values()
        yield Line(f"ξ, γR·γE over that for an index of {compared:g} (rough)", own / other)


def snow_lines(process: SnowProcess, years: float) -> Lines:
    snow = process.maximum(years)
    yield Line("γ0, characteristic maximum", snow.gamma_0)
    yield Line("λ0, characteristic intensity", snow.lambda_0)
    yield Line(f"Mode of the {years:g}-year snow maximum", snow.location, "Pa")
    yield Line("Its mean", snow.mean, "Pa")
    yield Line("Its standard deviation", snow.deviation, "Pa")
    yield Line("Its coefficient of variation", snow.cov)


def member_lines(m_k: float | None, scatter: Scatter, aims: Aims) -> Lines:
    """The probability of failure at the critical factor `m_k`, and the factor that the aims require."""
    if m_k is not None:
        yield from _probability_lines(m_k, scatter, aims)
    for how, required in _required_factors(scatter, aims).items():
        yield Line(f"Critical factor required, {how}", required)


def ring_rib_lines(rib: RingRib, scatter: Scatter, aims: Aims) -> Lines:
    channel = rib.channel
    yield Line("A", channel.area / 1e2, "cm²")
    yield Line("x0, from the web to the centroid", channel.x_0 / 10, "cm")
    yield Line("Jx", channel.j_x / 1e4, "cm⁴")
    yield Line("Jy", channel.j_y / 1e4, "cm⁴")
    yield Line("Wx", channel.w_x / 1e3, "cm³")
    yield Line("Wy at the web", channel.w_y[0] / 1e3, "cm³")
    yield Line("Wy at the tips", channel.w_y[1] / 1e3, "cm³")
    yield Line("Slenderness", rib.slenderness)
    yield Line("Buckling factor, curve c", rib.buckling_factor)
    yield from _probability_lines(rib.m_k, scatter, aims)
    for how, required in _required_factors(scatter, aims).items():
        yield Line(f"Thickness required, {how}", rib.thickness_for(required), "mm")
    yield Caution("Local buckling of the thin walls, and torsional buckling, are not checked.")


def radial_rib_lines(rib: RadialRib, has_depth: bool, scatter: Scatter, aims: Aims) -> Lines:
    """Unless the rib `has_depth`, its own stands only for its proportions, and it is sized but not judged."""
    force, moment = rib.roof.forces(rib.snow)
    yield Line("Length of the rib", rib.roof.rib_length, "mm")
    yield Line("Place of the greatest moment, as a share of the length from the top", rib.roof.y_m)
    yield Line("N there, under the mean snow maximum", force, "kN")
    yield Line("M there", moment, "kN·m")
    if has_depth:
        yield from _probability_lines(rib.m_k, scatter, aims)
    for how, required in _required_factors(scatter, aims).items():
        yield Line(f"Critical factor required, {how}", required)
        yield Line(f"Depth required, {how}", rib.depth_for(required), "mm")
    yield Caution("The rib is taken as braced and as carrying snow alone. No kind of buckling is checked.")


def _probability_lines(m_k: float, scatter: Scatter, aims: Aims) -> Lines:
    exact = critical_factor.exact_probability(m_k, scatter)
    approximate = critical_factor.approximate_probability(m_k, scatter)
    index = float(index_of_probability(exact))
    yield Line("Critical factor, mean load over mean resistance", m_k)
    yield Line("Probability of failure, exact integral", exact)
    yield Line("Probability of failure, approximation", approximate)
    if not approximate / _TRUSTED_RATIO <= exact <= approximate * _TRUSTED_RATIO:
        yield Caution("The approximation is off by more than a factor of 2: it ignores the resistance's scatter.")
    if aims.years:
        yield from index_lines(index, aims.years, (), aims.target)
    else:
        yield Line("Reliability index for the period of the load maximum", index)


def _required_factors(scatter: Scatter, aims: Aims) -> dict[str, float]:
    if (probability := aims.probability) is None:
        return {}
    return {
        "exact integral": critical_factor.exact_factor(probability, scatter),
        "approximation": critical_factor.approximate_factor(probability, scatter),
    }
