"""Reliability indices, partial factors and members under Gumbel loads, with the papers' misprints."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from statistics import geometric_mean

from fragility import critical_factor
from fragility.critical_factor import Scatter, approximate_probability, exact_probability
from fragility.frequency import failure_frequency
from fragility.hazard import Hazard
from fragility.lognormal import Fragility
from fragility.partial_factors import combined_cov, gamma_permanent, gamma_resistance, gamma_variable
from fragility.reliability import TARGETS, index_of_frequency, index_of_probability, index_over
from fragility.ribs import Channel, ConicalRoof, RadialRib, RingRib
from fragility.snow import UKRAINE_REGION_III
from verification.case import Comparison

TITLE = "Reliability, and members under snow or wind"

_BRIDGES = "Lantukh-Liashchenko (2016), recomputed from its formulas"
_SILOS = "Makhinko (2019), doi:10.30838/J.BPSACEA.2312.260319.79.409"
_SILOS_RECOMPUTED = f"{_SILOS}, recomputed without rounding"

# Quantity, expected, computed, and what the paper prints if that differs.
Row = tuple[str, float, float, str]


def comparisons() -> Iterator[Comparison]:
    yield from _compared("Reference periods", _BRIDGES, 1e-4, _periods())
    yield from _compared("Partial factors", _BRIDGES, 1e-5, _partial_factors())
    yield from _compared("From HCLPF to a verdict", "Closed form", 1e-4, _verdict())
    yield from _compared("Ring rib", _SILOS_RECOMPUTED, 1e-5, _ring_rib())
    yield from _compared("Critical factor", f"{_SILOS}; exact values by OpenTURNS 1.28", 1e-5, _critical_factor())
    yield from _compared("Snow maximum of 20 years", _SILOS_RECOMPUTED, 1e-3, _snow())
    yield from _compared("Snow maximum from the paper's γ0 and λ0", _SILOS, 2e-3, _snow_as_printed())
    yield from _compared("Radial rib", _SILOS_RECOMPUTED, 1e-4, _radial_rib())
    yield from _compared("Steel beam", "Nowak and Collins (2000), example 5.11, by quadrature", 1e-5, _steel_beam())


def _compared(case: str, source: str, tolerance: float, rows: Iterable[Row]) -> Iterator[Comparison]:
    for quantity, expected, computed, note in rows:
        yield Comparison(case, quantity, source, expected, float(computed), tolerance, note=note)


def _periods() -> Iterator[Row]:
    why = "the table's two columns are separate targets, not conversions."
    for name, to_fifty, to_one in (("RC3", 4.4179, 5.0989), ("RC2", 3.8263, 4.6782), ("RC1", 3.2085, 4.2724)):
        one, fifty = TARGETS["en1990"][name].index_1_year, TARGETS["en1990"][name].index_50_years
        yield f"{name}: {one} for 1 year, over 50", to_fifty, float(index_over(one, 50)), f"Printed {fifty}: {why}"
        yield (
            f"{name}: {fifty} for 50 years, over 1",
            to_one,
            float(index_over(fifty, 1, given_years=50)),
            f"Printed {one}: {why}",
        )


def _partial_factors() -> Iterator[Row]:
    low, high = combined_cov([0.07, 0.066]), combined_cov([0.11, 0.105])
    permanent, traffic, crowd = combined_cov([0.17, 0.033]), combined_cov([0.24, 0.07, 0.14]), 0.14
    yield "V of traffic", 0.289159, traffic, ""
    yield "V of the permanent load", 0.173264, permanent, ""

    def loads(index: float) -> list[float]:
        return [gamma_permanent(index, permanent), gamma_variable(index, traffic), gamma_variable(index, crowd)]

    transposed = "The paper's table 5 is transposed: it prints this value under the other class."
    names = ("γR, least V", "γR, greatest V", "γ, permanent", "γ, traffic", "γ, crowd", "γE")
    for index, expected, notes in (
        (
            3.8,
            (1.14381, 1.23707, 1.46088, 1.21151, 1.13147, 1.26046),
            (
                "",
                transposed,
                "",
                "Printed 1.22, which V = 0.30 would give.",
                "Printed 1.35; no one V gives both of the paper's crowd factors.",
                "Printed 1.34, from its crowd factor.",
            ),
        ),
        (
            4.3,
            (1.18874, 1.31489, 1.52153, 1.35289, 1.21935, 1.35901),
            (
                transposed,
                "",
                "",
                "Printed 1.36. Its formula 11 has Φ⁻¹ where Φ is meant.",
                "Printed 1.50.",
                "Printed 1.44; its own factors give 1.458.",
            ),
        ),
    ):
        computed = (
            gamma_resistance(index, low),
            gamma_resistance(index, high),
            *loads(index),
            geometric_mean(loads(index)),
        )
        yield from zip((f"{name}, index {index}" for name in names), expected, computed, notes, strict=True)
    rc2, rc3 = (gamma_resistance(index, high) * geometric_mean(loads(index)) for index in (3.8, 4.3))
    yield "ξ, RC3 over RC2", 1.14601, rc3 / rc2, "Printed 1.19, which inherits the errors above."


def _verdict() -> Iterator[Row]:
    curve = Fragility(0.3 * math.exp(2.326 * 0.4), 0.4, 0).mean
    frequency = float(failure_frequency(Hazard.power_law(0.3, 1e-4, 2.5), curve))
    yield "Frequency, per year", 1.61057e-5, frequency, ""
    yield "Index for 1 year", 4.1572, float(index_of_frequency(frequency)), ""
    yield "Index for 50 years", 3.1541, float(index_of_frequency(frequency, 50)), ""
    for table, name, expected in (
        ("en1990", "RC1", 0),
        ("en1990", "RC2", 0),
        ("en1990", "RC3", 0),
        ("hydraulic", "CC3", 1),
    ):
        yield (
            f"Meets {table} {name} (1 is yes)",
            expected,
            float(TARGETS[table][name].is_met(index_of_frequency(frequency))),
            "",
        )


def _ring_rib() -> Iterator[Row]:
    channel = Channel(200, 2.5, 75 / 200, 150 / 200)
    rib, scatter = RingRib(channel, 2500, 450, 206_000, 65), Scatter(0.3, 0.08)
    rounded = "the paper rounds ψ_Jy from 0.04285 to 0.04."
    yield "A, cm²", 10.0, channel.area / 1e2, ""
    yield "x0, cm", 2.34375, channel.x_0 / 10, ""
    yield "Jx, cm⁴", 638.021, channel.j_x / 1e4, "Printed 640."
    yield "Wx, cm³", 63.8021, channel.w_x / 1e3, "Printed 64."
    yield "Jy, cm⁴", 85.6934, channel.j_y / 1e4, f"Printed 80: {rounded}"
    yield "Wy at the web, cm³", 36.5625, channel.w_y[0] / 1e3, f"Printed 34.2: {rounded}"
    yield "Wy at the tips, cm³", 16.6193, channel.w_y[1] / 1e3, f"Printed 15.5: {rounded}"
    yield "Slenderness", 85.4017, rib.slenderness, f"Printed 88: {rounded}"
    yield "Buckling factor", 0.379627, rib.buckling_factor, "The paper swaps δ = 0.6 and ε = 2. E = 206 GPa is assumed."
    yield "Critical factor", 0.380491, rib.m_k, "Printed 0.4, for a slenderness of 88. Its formula 23 lacks the area."
    yield "P, approximation", 7.92738e-4, approximate_probability(rib.m_k, scatter), ""
    yield "P, exact", 7.9682e-4, exact_probability(rib.m_k, scatter), ""


def _critical_factor() -> Iterator[Row]:
    for m_k, scatter, approximate, exact, note in (
        (0.4, Scatter(0.3, 0.08), 1.31804e-3, 1.32572e-3, "The paper's reliability of 0.99868."),
        (0.56, Scatter(0.15, 0.08), 9.92885e-4, 1.42656e-3, "The paper's target of 0.999."),
        (0.5, Scatter(0.1, 0.15), 3.42868e-6, 1.00908e-3, "Not in the paper: the approximation is 300 times too low."),
    ):
        yield f"P at m_K = {m_k}, approximation", approximate, approximate_probability(m_k, scatter), note
        yield f"P at m_K = {m_k}, exact", exact, exact_probability(m_k, scatter), ""


def _snow() -> Iterator[Row]:
    snow = UKRAINE_REGION_III.maximum(20)
    yield "γ0", 2.67275, snow.gamma_0, "Printed 1.251, the cubic's middle root, where the density is still rising."
    yield "λ0", 8.3769, snow.lambda_0, "Printed 4.445, which does not follow: at the paper's root it is −4.015."
    yield "Mode, Pa", 1162.19, snow.location, "Printed 650, from the wrong root."
    yield "Mean, Pa", 1186.99, snow.mean, "Printed 697, which is 41 % low."
    yield "Deviation, Pa", 55.0944, snow.deviation, "Printed 104. The expected value rounds π/√6 to 1.282."
    yield "Coefficient of variation", 0.0464153, snow.cov, "Printed 0.15."


def _snow_as_printed() -> Iterator[Row]:
    snow = UKRAINE_REGION_III.gumbel(1.251, 4.445)
    yield "Mode, Pa", 650, snow.location, ""
    yield "Mean, Pa", 697, snow.mean, ""
    yield "Deviation, Pa", 104, snow.deviation, "Three digits are printed."


def _radial_rib() -> Iterator[Row]:
    roof, channel = ConicalRoof(5500, 400, 30, 12), Channel(100, 2.5, 0.25, 1)
    force, moment = roof.forces(1000)
    closed = "the paper puts α2 = 0, a closed box, for a plain channel."
    yield "Length, mm", 2944.49, roof.rib_length, "The slope of 30° is inferred from the printed 2944."
    yield "f", 0.599449, roof.f_m, "The paper's formula 30 prints the 3 outside the root."
    yield "Place of the greatest moment", 0.568033, roof.y_m, ""
    yield "N over snow, m²", 1.61882, force, ""
    yield "M over snow, m³", 0.739326, moment, "Printed 0.737, from rounded values."
    yield "ψ_A", 1.5, channel.psi_a, f"Printed 2.5: {closed}"
    yield "ψ_Jx", 0.208333, channel.psi_jx, f"Printed 0.292: {closed}"
    note = "The paper's closing formula gives 62 mm: it takes M/N as 1 m in place of 0.455 m, and α2 as 0."
    for snow, cov, how, m_k, depth in (
        (697, 0.15, "approximate", 0.560282, 44.8963),
        (697, 0.15, "exact", 0.545873, 45.493),
        (1187, 0.0464, "approximate", 0.804655, 48.9484),
        (1187, 0.0464, "exact", 0.719757, 51.7983),
    ):
        factor = {"approximate": critical_factor.approximate_factor, "exact": critical_factor.exact_factor}[how]
        required = factor(1e-3, Scatter(cov, 0.08))
        yield f"m_K for 0.999 under {snow} Pa, {how}", m_k, required, ""
        yield f"Depth under {snow} Pa, {how}, mm", depth, RadialRib(channel, roof, 450, snow).depth_for(required), note
    box = RadialRib(replace(channel, alpha_2=0), roof, 450, 697)
    yield (
        "Depth of a closed box, mm",
        37.7963,
        box.depth_for(critical_factor.approximate_factor(1e-3, Scatter(0.15, 0))),
        "",
    )


def _steel_beam() -> Iterator[Row]:
    probability = exact_probability(2000 / (100 * 40), Scatter(load=0.1, resistance=0.04, lognormal=0.1))
    yield "P, exact", 3.04651e-5, probability, ""
    yield "Index", 4.00918, float(index_of_probability(probability)), "The book's 4.03 is a first-order estimate."
