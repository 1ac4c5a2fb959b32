"""Fragility curves, failure frequencies, fits and systems, against other programs and closed forms."""

import json
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fragility.bins import Bins
from fragility.envelope import Envelope
from fragility.fitting import fit_capacities, fit_stripes
from fragility.frequency import binned_frequencies, failure_frequency
from fragility.hazard import Hazard
from fragility.logic import Gate
from fragility.lognormal import Fragility, Lognormal
from fragility.system import Correlation, System
from verification.case import Comparison

TITLE = "Fragility, hazard and systems"

_MASTODON = "MASTODON (Idaho National Laboratory)"
_PWR = "OpenPRA's generic PWR model, quantified by SAPHIRE"
_PYFRAGILITY = "pyfragility 0.2.0"
_QUADRATURE = "Independent quadrature of the log-log hazard"
_CLOSED_FORM = "Closed form"
_WOOD_FRAME = [
    0.178,
    0.274,
    0.444,
    0.56,
    0.652,
    0.79,
    0.982,
    1.246,
    1.564,
    2.014,
    2.417,
    3.021,
    3.625,
    4.028,
    4.431,
    5.035,
]


def comparisons() -> Iterator[Comparison]:
    for part in (
        _family,
        _generic_betas,
        _mastodon,
        _other_schemes,
        _power_law,
        _saphire,
        _fits,
        _systems,
        _reed_mccann,
    ):
        yield from part()


@cache
def _data() -> dict[str, Any]:
    return json.loads((files("verification") / "data" / "fragility.json").read_bytes())


def _curve(median: ArrayLike, beta: ArrayLike) -> Lognormal:
    return Fragility(median, beta, 0).mean


def _system(gate: Gate, curves: Lognormal, *correlations: Correlation) -> System:
    return System(gate, {n: Envelope.of(curves[np.array([n])]) for n in gate.components}, correlations)


def _frequency(hazard: Hazard, curve: Lognormal) -> float:
    return float(failure_frequency(hazard, curve))


def _family() -> Iterator[Comparison]:
    case, data, family = "Median 0.87 g, βR 0.25, βU 0.35", _data()["family"], Fragility(0.87, 0.25, 0.35)
    yield Comparison(case, "HCLPF, g", _CLOSED_FORM, 0.32327172, float(family.hclpf), 1e-7)
    yield Comparison(
        case, "1 % point of the mean curve, g", _CLOSED_FORM, 0.31986312, family.mean.capacity(0.01).item(), 1e-7
    )
    curves = {"mean": family.mean} | {f"confidence_{q}": family.at_confidence(q) for q in (0.05, 0.5, 0.95)}
    for name, curve in curves.items():
        for a, expected in zip(data["a_g"], data[name], strict=True):
            yield Comparison(
                case, f"{name.replace('_', ' ')} at {a} g", _CLOSED_FORM, expected, float(curve.probability(a)), 1e-9
            )

    family = Fragility.from_factors(0.3, [1.8, 1.5, 1.1, 1.0], [0, 0.08, 0.2, 0.1], [0.15, 0.12, 0.1, 0.2])
    for name, expected in (("median", 0.891), ("beta_r", 0.23748684), ("beta_u", 0.29478806)):
        yield Comparison("Separation of variables", name, _CLOSED_FORM, expected, float(getattr(family, name)), 1e-7)
    note = "The expected value takes 1.6449 where fepost keeps the method's 1.65."
    yield Comparison(
        "Separation of variables", "HCLPF, g", _CLOSED_FORM, 0.371233, float(family.hclpf), 3e-3, note=note
    )

    demand = _data()["demand"]
    for median, beta, expected in zip(demand["medians"], demand["betas"], demand["printed"], strict=True):
        computed = float(Fragility(3.1, 0.5, beta).mean.probability(median))
        yield Comparison("Lognormal demand and capacity", f"P at {median:.3f} g", _MASTODON, expected, computed, 1e-9)


def _generic_betas() -> Iterator[Comparison]:
    for beta_c, beta_u, hybrid, ratio in (
        (0.35, 0.26, 2.2603055, 2.2818808),
        (0.45, 0.38, 2.8533679, 2.7815268),
        (0.4, 0.32, 2.5395833, 2.5193477),
    ):
        case = f"Generic betas, βC {beta_c}"
        computed = float(Fragility.from_hclpf(1, beta_c, 0).mean_hybrid.median)
        yield Comparison(case, "Hybrid median over HCLPF", _CLOSED_FORM, hybrid, computed, 1e-7)
        yield Comparison(
            case, "Median over HCLPF", _CLOSED_FORM, ratio, float(Fragility.from_hclpf(1, 0.24, beta_u).median), 1e-7
        )


def _mastodon() -> Iterator[Comparison]:
    for year in ("2006", "2015"):
        case, data = f"MASTODON example 8, hazard of {year}", _data()[f"mastodon-{year}"]
        hazard, curve = Hazard(data["levels"], data["frequencies"]), _curve(data["median"], data["beta"])
        bins = Bins.of(hazard, data["edges"])
        at_centres = curve.probability(bins.centres)[:-1]
        for number, (expected, computed) in enumerate(zip(data["printed_bins"], at_centres, strict=True), 1):
            yield Comparison(case, f"P at the centre of bin {number}", _MASTODON, expected, computed, 1e-9)
        binned = float(at_centres @ bins.frequencies[:-1])
        yield Comparison(case, "Frequency by its scheme, per year", _MASTODON, data["printed"], binned, 1e-9)
        note = f"Taking each bin at its centre, MASTODON prints {data['printed'] / data['exact']:.2f} times this."
        yield Comparison(
            case, "Exact frequency, per year", _QUADRATURE, data["exact"], _frequency(hazard, curve), 1e-7, note=note
        )


def _other_schemes() -> Iterator[Comparison]:
    case, source = "Baker's failure rate", "Baker, Bradley and Stafford (2021), chapter 9, in its notebook"
    hazard, curve = Hazard([*np.geomspace(0.001, 2, 100), 2.1], _data()["baker"]["frequencies"]), _curve(0.5, 0.4)
    left = float((curve.probability(hazard.levels) * hazard.occurrences)[:-1].sum())
    yield Comparison(case, "Frequency by its scheme, per year", source, 5.568464e-5, left, 1e-6)
    note = "The source takes each step at its left edge, and is 6 % lower."
    yield Comparison(
        case, "Exact frequency, per year", _QUADRATURE, 5.9454130e-5, _frequency(hazard, curve), 1e-7, note=note
    )

    periods = [15, 25, 50, 75, 100, 150, 250, 500, 1000, 2500, 2700, 3000, 3300, 3500, 3700, 4000]
    computed = _frequency(Hazard(_WOOD_FRAME, 1 / np.array(periods)), _curve(2.381143385, 0.571750537))
    note = f"{_PYFRAGILITY} prints 9.175e-4: it drops the hazard above its grid, and its spline rises in places."
    yield Comparison("Wood frame", "Exact frequency, per year", _QUADRATURE, 1.0759327e-3, computed, 1e-7, note=note)


def _power_law() -> Iterator[Comparison]:
    case, family = "Power-law hazard, a decade for each doubling", Fragility(0.87, 0.25, 0.35)
    hazard, total = Hazard.power_law(0.3, 1e-4, 1 / np.log10(2)), 8.077110972e-6
    yield Comparison(case, "Mean frequency, per year", _CLOSED_FORM, total, _frequency(hazard, family.mean), 1e-9)
    for confidence, expected in ((0.05, 6.069541388e-7), (0.5, 4.108787085e-6), (0.95, 2.781450892e-5)):
        computed = _frequency(hazard, family.at_confidence(confidence))
        yield Comparison(case, f"Frequency at {confidence:.0%} confidence", _CLOSED_FORM, expected, computed, 1e-9)
    parts = binned_frequencies(hazard, family.mean, Bins.of(hazard, [0.1, 0.3, 0.5, 0.75, 1, 1.5, 3]).lower)
    yield Comparison(case, "Sum of the bins, per year", _CLOSED_FORM, total, float(parts.sum()), 1e-9)

    note = "The design rule is from memory, unverified; it aims at about 1e-5 a year."
    for ratio, frequencies in _data()["asce"].items():
        hazard = Hazard.power_law(1, 1e-4, 1 / np.log10(float(ratio)))
        for beta, factor, expected in zip((0.3, 0.4, 0.5, 0.6), (1.1, 1, 1, 1), frequencies, strict=True):
            median = factor * max(1, 0.6 * float(ratio) ** 0.8) / _curve(1, beta).capacity(0.01)
            quantity, computed = f"Frequency at AR {ratio}, β {beta}", _frequency(hazard, _curve(median, beta))
            yield Comparison("ASCE 43 design, category 5", quantity, _CLOSED_FORM, expected, computed, 1e-6, note=note)


def _saphire() -> Iterator[Comparison]:
    centres = Bins.of(Hazard([0.1, 3], [1, 0.1]), [0.3, 0.5, 0.75, 1, 1.5, 3]).centres[:-1].round(3)
    note = "Four digits are printed. The median and the betas are not, and were inferred from the six bins."
    for name, data in _data()["saphire"].items():
        probabilities = Fragility(data["median"], 0.3, 0.3).mean.probability(centres)
        for a, expected, computed in zip(centres, data["printed"], probabilities, strict=True):
            yield Comparison(f"Generic PWR, {name}", f"P at {a} g", _PWR, expected, computed, 5e-4, note=note)
    either = _system(Gate(1, [0, 1]), _curve([1, 1], 0.4)).independent_probability(np.array([0.8304, 0.6663]))
    yield Comparison("Generic PWR, top bin", "Frequency of either event", _PWR, 9.623e-9, 1.02e-8 * float(either), 1e-4)


def _fits() -> Iterator[Comparison]:
    wood = fit_stripes(_WOOD_FRAME, [0, 0, 0, 0, 0, 1, 4, 6, 14, 14, 22, 31, 34, 36, 37, 43], 45)
    observed = fit_capacities([0.9, 1.3, 1.1, 1.8, 0.7, 1.5, 1.2, 2.2, 1.0, 1.6, 1.4, 0.8])
    unit_test = fit_stripes(np.arange(1, 8) / 10, [0, 1, 130, 450, 850, 970, 980], 1000)
    baker = fit_stripes([0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9, 1], [0, 0, 0, 4, 6, 13, 12, 16], 40)
    for case, source, curve, median, beta, rounding in (
        ("Stripes of a wood frame", _PYFRAGILITY, wood, 2.381, 0.572, 5e-4),
        ("Observed capacities", _PYFRAGILITY, observed, 1.226, 0.325, 5e-4),
        ("Stripes of 1,000 runs", f"{_MASTODON}, by grid search", unit_test, 0.40, 0.24, 5e-3),
        (
            "Baker's stripes",
            "Data of Baker (2015), doi:10.1193/021113EQS025M; another optimiser",
            baker,
            1.076116,
            0.429237,
            1e-6,
        ),
    ):
        yield Comparison(case, "Median, g", source, median, float(curve.median), 0, rounding)
        yield Comparison(case, "β", source, beta, float(curve.beta), 0, rounding)


def _systems() -> Iterator[Comparison]:
    case, source = "(C1 and C2) or C3 or C4", f"Data of {_MASTODON}; independent root search"
    gate, curves = Gate(1, [Gate(2, [0, 1]), 2, 3]), _curve([1.88, 3.78, 2.33, 3.66], [0.5, 0.79, 0.76, 0.45])
    independent, dependent = _system(gate, curves), _system(gate, curves, dict.fromkeys(range(4), 1.0))
    for quantity, expected, computed in (
        ("1 % capacity by the min-max rule, g", 0.397660713, gate.min_max(curves.capacity(0.01))),
        ("1 % capacity if independent, g", 0.397633009, independent.capacity(0.01)),
        ("1 % capacity if fully dependent, g", 0.397660713, dependent.capacity(0.01)),
        ("Median if independent, g", 1.917220461, independent.capacity(0.5)),
    ):
        yield Comparison(case, quantity, source, expected, computed, 1e-8)
    for count, expected in ((2, 0.90533935), (10, 0.73711092), (100, 0.57317449)):
        curves = _curve(np.ones(count), 0.4)
        ratio = _system(Gate(1, range(count)), curves).capacity(0.01) / curves.capacity(0.01)[0]
        yield Comparison(
            f"{count} equal components in series", "1 % capacity over that of one", _CLOSED_FORM, expected, ratio, 1e-7
        )


def _reed_mccann() -> Iterator[Comparison]:
    source, levels = "Data of the Reed-McCann method; quadrature of the trivariate normal", [0.3, 0.5, 0.7, 1.0, 1.5]
    for number in (1, 2):
        data = _data()[f"reed-mccann-{number}"]
        covariance = np.square(data["beta_r"]) + np.square(data["beta_u"])
        betas = np.sqrt(np.diag(covariance))
        r = covariance / np.outer(betas, betas)
        # One common factor reproduces any three positive correlations.
        shares = {i: r[i, j] * r[i, k] / r[j, k] for i, j, k in ((0, 1, 2), (1, 0, 2), (2, 0, 1))}
        for name, k, correlation in (
            ("all_fail", 3, shares),
            ("any_fails", 1, shares),
            ("all_fail_if_independent", 3, {}),
            ("all_fail_if_fully_dependent", 3, dict.fromkeys(range(3), 1.0)),
        ):
            probabilities = _system(Gate(k, range(3)), _curve(data["medians"], betas), correlation).probability(levels)
            for a, expected, computed in zip(levels, data[name], probabilities, strict=True):
                quantity = f"P that {name.replace('_', ' ')}, at {a} g"
                yield Comparison(f"Three correlated components, {number}", quantity, source, expected, computed, 1e-6)
