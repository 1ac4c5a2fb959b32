"""Slopes against closed forms, charts and published benchmarks."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from fepost.ground.slopes import slices
from fepost.ground.slopes.analysis import Analysis, analyse
from fepost.ground.slopes.judgement import judge
from fepost.ground.slopes.methods import thrust
from fepost.ground.slopes.soils import composite, saturated
from fepost.ground.slopes.waves import breaker
from fepost.project.ground import SLOPE_METHODS, SeepageKeys, SlopeKeys, SmearedKeys, WaveKeys
from verification.case import Comparison

TITLE = "Slopes"

_PAPER = "Kovalov (2020), doi:10.30838/J.BPSACEA.2312.260220.49.610, evaluated independently"
_QUOTED = "as quoted by XSLOPE, github.com/njones61/xslope"
_SLIDE = f"Slide2 verification manual, {_QUOTED}"
_NOT_APPLICABLE = math.nan

Layer = tuple[Sequence[tuple[float, float]], float, float, float]  # Top, γ, c and φ.

_ACADS = [(0, 25), (30, 25), (50, 35), (90, 35)]
_ACADS_LAYERS: list[Layer] = [
    (_ACADS, 19.5, 0, 38),
    ([(0, 25), (30, 25), (50, 29), (54, 31), (90, 31)], 19.5, 5.3, 23),
    ([(0, 25), (30, 25), (40, 27), (52, 24), (90, 24)], 19.5, 7.2, 20),
]


def comparisons() -> Iterator[Comparison]:
    for examples in (_planes, _three_blocks, _fredlund_krahn, _acads, _loukidis, _searched, _arithmetic):
        yield from examples()


def _slope(*layers: Layer, k: float = 0.0, **keys: Any) -> Analysis:
    tables = [dict(zip(("top", "unit_weight", "cohesion", "friction_angle"), layer, strict=True)) for layer in layers]
    return analyse(SlopeKeys.model_validate({"name": "slope", "layers": tables, **keys}), k)


def _each(
    case: str,
    source: str,
    analysis: Analysis,
    quantity: str,
    expected: Sequence[float] | Mapping[str, float],
    tolerance: float,
    looser: Mapping[str, float] | None = None,
) -> Iterator[Comparison]:
    """`expected` goes by method, or in their order. A `quantity` that starts with "ky" is the yield coefficient."""
    results = analysis.yields if quantity.startswith("ky") else analysis.factors
    for method, value in (
        expected if isinstance(expected, Mapping) else dict(zip(SLOPE_METHODS, expected, strict=False))
    ).items():
        solution = results[SLOPE_METHODS.index(method)].solution
        if math.isnan(value):
            refused = math.isnan(solution.value) and solution.reason.startswith("Not applicable")
            yield Comparison(case, f"{quantity}, {method}: not applicable (1 = yes)", source, 1, refused, 0)
        else:
            allowed = (looser or {}).get(method, tolerance)
            note = "This method is sensitive to how the slices are cut" if allowed > tolerance else ""
            yield Comparison(case, f"{quantity}, {method}", source, value, solution.value, allowed, note=note)


def _planes() -> Iterator[Comparison]:
    """Six methods equal the rigid wedge. Maslov-Berer's are ratios of horizontal forces, and do not."""
    ground, plane = [(-30, 10), (0, 10), (10, 0), (30, 0)], [(-10, 10), (10, 0)]
    for case, c, static, shaken, k_y in (
        ("plane-cohesive", 10, (1.6547, 1.4403, 1.3827), (1.3308, 1.2002, 1.1523), (0.25402, 0.22015, 0.19136)),
        ("plane-frictional", 0, (1.1547, 1.12, 1.12), (0.91414, 0.93337, 0.93337), (0.060023,) * 3),
    ):
        for quantity, k, (wedge, *maslov) in (("F", 0, static), ("F at kh = 0.1", 0.1, shaken), ("ky", 0, k_y)):
            analysis = _slope((ground, 20, c, 30), k=k, polyline=plane, slices=200)
            expected, looser = [wedge, wedge, *maslov, *[wedge] * 4], dict.fromkeys(SLOPE_METHODS[2:4], 3e-3)
            yield from _each(case, "Rigid wedge, and fine slicing", analysis, quantity, expected, 1e-4, looser)


def _three_blocks() -> Iterator[Comparison]:
    case, soil = "three-blocks", ([(-20, 10), (0, 10), (15, 0), (40, 0)], 19, 12, 22)
    keys: dict[str, Any] = {
        "polyline": [(-6, 10), (0, 3), (15, -1.5), (21, 0)],
        "slices": 3,
        "surcharges": [{"x_from": -6, "x_to": 0, "pressure": 20}],
    }
    # The surface passes y = 7 at x = −24/7, and 2 m of the reinforcement lie behind that.
    tie = {"y": 7, "x_from": -24 / 7 - 2, "x_to": 4.5, "interface_friction_angle": 18, "strength": 100}
    plain, shaken, tied = _slope(soil, **keys), _slope(soil, k=0.15, **keys), _slope(soil, reinforcement=[tie], **keys)
    for analysis, quantity, expected in (
        (plain, "F", (1.24149, 1.40219, 1.36907, 1.26388, 1.38226, 1.73634)),
        (shaken, "F at kh = 0.15", (0.938022, 1.028, 1.07932, 0.996388, 1.0286, 1.21274)),
        (tied, "F, reinforced", (1.35653, 1.50052, 1.4389, 1.35242, 1.48297, 1.81502)),
        (plain, "ky", (0.11316, 0.165085, 0.206216, 0.14744, 0.165825, 0.250282)),
    ):
        yield from _each(case, _PAPER, analysis, quantity, expected, 1e-4)
    table = plain.factors[0].body.static_table()
    for quantity, values, row in (
        ("P", (519, 1211.25, 85.5), table[slices.LOAD]),
        ("S", (379.69, 685.577, 111.044), table[slices.HOLDING]),
        ("t", (605.5, 363.375, -21.375), table[slices.DRIVING]),
        ("Thrust for k = 1.8", (482.688, 454.592, 307.295), thrust(table, 1.8)),
    ):
        for number, pair in enumerate(zip(values, row, strict=True), start=1):
            yield Comparison(case, f"{quantity}, block {number}, kN/m", _PAPER, *pair, 1e-5)
    yield Comparison(case, "N, kN/m", _PAPER, 74.0817, tied.factors[0].body.table[slices.TIE, 0], 1e-5)


def _fredlund_krahn() -> Iterator[Comparison]:
    """In feet and pounds, as published: no result depends on the units."""
    source = "Fredlund and Krahn (1977), doi:10.1139/t77-045, as quoted at macslope.com"
    soil, circle = ([(0, 60), (60, 60), (140, 20), (180, 20)], 120, 600, 20), {"x": 120, "y": 90, "radius": 80}
    none = (_NOT_APPLICABLE,) * 2
    for case, r_u, published, factors, yields, tan_theta in (
        (
            "fredlund-krahn-1",
            0,
            {"terzaghi": 1.928, "bishop": 2.080, "spencer": 2.073},
            (1.748, 1.9277, *none, 1.9176, 2.2201, 2.0756, 2.0718),
            (0.2832, 0.3056, *none, 0.3302, 0.3544, 0.4288, 0.4411),
            0.258,
        ),
        (
            "fredlund-krahn-3",
            0.25,
            {"terzaghi": 1.607, "bishop": 1.766, "spencer": 1.761},
            (1.4555, 1.6062, *none, 1.6192, 1.8622, 1.7592, 1.7574),
            (0.1725, 0.1997, *none, 0.2228, 0.2505, 0.3044, 0.3136),
            0.249,
        ),
    ):
        analysis = _slope(soil, circle=circle, r_u=r_u, slices=200)
        yield from _each(case, source, analysis, "F as published", published, 0.005)
        yield from _each(case, _PAPER, analysis, "F", factors, 0.003, {"dorfman": 0.01})
        yield from _each(case, _PAPER, analysis, "ky", yields, 0.005, {"dorfman": 0.015})
        computed = math.tan(analysis.factors[-1].solution.theta)
        yield Comparison(case, "tan θ, spencer", _PAPER, tan_theta, computed, 0, rounding=0.005)


def _acads() -> Iterator[Comparison]:
    source, analysis = f"Donald and Giam (1989), {_QUOTED}", _slope((_ACADS, 20, 3, 19.6), firm_base=20)
    published = {"terzaghi": 0.942, "bishop": 0.985, "spencer": 0.984}
    yield from _each("acads-1a", source, analysis, "Least F as published", published, 0.005)
    yield from _each("acads-1a", _PAPER, analysis, "Least F", (0.8463, 0.9424, 0.9589, 0.9208, 0.9321, 0.9827), 0.005)
    yield Comparison("acads-1a", "HCLPF of a statically unstable slope, g", source, 0, judge(analysis).k_y, 0)
    for case, k, bishop, spencer in (("acads-1c", 0, 1.405, 1.375), ("acads-1d", 0.15, 1.016, 0.991)):
        analysis, published = _slope(*_ACADS_LAYERS, k=k, firm_base=20), {"bishop": bishop, "spencer": spencer}
        yield from _each(case, _SLIDE, analysis, f"Least F at kh = {k}", published, 0.005)


def _loukidis() -> Iterator[Comparison]:
    case, source = "loukidis-dry", f"Loukidis, Bandini and Salgado (2003), doi:10.1680/geot.2003.53.5.463, {_QUOTED}"
    soil = ([(-50, 0), (0, 0), (75, 25), (150, 25)], 20, 25, 30)
    shaken = _slope(soil, k=0.432, firm_base=-25)
    yield from _each(case, _SLIDE, shaken, "Least F at kh = 0.432", {"bishop": 0.991, "spencer": 1.001}, 0.004)
    yield from _each(case, _PAPER, shaken, "ky", {"bishop": 0.4264, "spencer": 0.4326}, 0.004)
    yield Comparison(case, "HCLPF, g", source, 0.432, judge(_slope(soil, firm_base=-25)).k_y, 0, rounding=0.002)


def _searched() -> Iterator[Comparison]:
    """Further problems of the Slide2 manual, by their first authors."""
    examples: dict[str, tuple[Analysis, Mapping[str, float]]] = {
        "Arai and Tagyo (1985), weak layer": (
            _slope(
                ([(0, 15), (18, 15), (48, 35), (96, 35)], 18.82, 29.4, 12),
                ([(0, 15), (18, 15), (24, 19), (72, 35), (96, 35)], 18.82, 9.8, 5),
                ([(0, 3), (96, 35)], 18.82, 294, 40),
                firm_base=3,
            ),
            {"bishop": 0.420},
        ),
        "Arai and Tagyo (1985), water table": (
            _slope(
                ([(0, 15), (18, 15), (48, 35), (66, 35)], 18.82, 41.65, 15),
                water_line=[(0, 15), (18, 15), (30, 23), (48, 29), (66, 32)],
                firm_base=0,
            ),
            {"bishop": 1.118, "spencer": 1.118},
        ),
        "Low (1989), three undrained layers": (
            _slope(
                ([(0, 14), (20, 14), (34, 9), (38, 8), (60, 8)], 18, 30, 0),
                ([(0, 9), (34, 9)], 18, 20, 0),
                ([(0, 5), (60, 5)], 18, 150, 0),
                firm_base=0,
            ),
            {"terzaghi": 1.439, "bishop": 1.439},
        ),
        "Chen and Shao (1988), four wet layers": (
            _slope(
                ([(0, 20), (55, 20), (95, 40), (100, 40), (145, 70), (240, 70)], 20, 9.8, 35),
                ([(100, 40), (190, 55), (240, 55)], 19, 58.8, 25),
                ([(75, 30), (240, 30)], 21.5, 19.8, 30),
                ([(0, 0.5), (150, 15.5), (240, 16.5)], 21.5, 9.8, 16),
                water_line=[(0, 20), (55, 20), (95, 40), (100, 40), (190, 55), (240, 55)],
                firm_base=[(0, 0), (150, 15), (240, 16)],
            ),
            {"bishop": 1.087, "spencer": 1.093},
        ),
    }
    for case, (analysis, published) in examples.items():
        yield from _each(case, _SLIDE, analysis, "Least F", published, 0.005)


def _arithmetic() -> Iterator[Comparison]:
    wet = saturated(19, SeepageKeys(water_content=0.2, solids_unit_weight=26.8, cohesion=0), 9.81)
    wave = breaker(WaveKeys(shoreline=0, height=2, length=30, k_f=1.15, p_rel=2.1), 3, 9.81)
    rows = [
        ("seepage-reduction", "e", 0.692632, wet.void_ratio, ""),
        ("seepage-reduction", "γsat, kN/m³", 19.8476, wet.unit_weight, ""),
        ("seepage-reduction", "Factor on tan φ", 0.505734, wet.reduction, "The misprinted formula gives 0.0227"),
        ("wave-pressure", "pd, kPa", 48.5195, wave.p_d, "The misprinted formula gives 9.81 times as much"),
        ("wave-pressure", "z2, m", 0.539042, wave.z_2, ""),
        ("wave-pressure", "Lφ, m", 53.5143, wave.l_phi, ""),
    ]
    layer = {"thickness": 0.002, "soil_modulus": 2e4, "interface_friction_angle": 20, "anchored_length": 3}
    for material, modulus, strength, sigma_x, phi_0, credible in (
        ("steel", 2e8, 24e4, 143.988, 45.9348, 1),
        ("geotextile", 5e5, 5e4, 2024, -56.5146, 0),
    ):
        mixed = composite(SmearedKeys(modulus=modulus, strength=strength, **layer), 4)
        rows += [
            ("composite-reinforcement", f"σx, {material}, kPa", sigma_x, mixed.sigma_x, ""),
            ("composite-reinforcement", f"φ0, {material}, degrees", phi_0, mixed.phi_0, ""),
            ("composite-reinforcement", f"φ0 accepted, {material} (1 = yes)", credible, mixed.slip_is_credible(25), ""),
        ]
    for case, quantity, expected, computed, note in rows:
        yield Comparison(case, quantity, _PAPER, expected, computed, 1e-4, note=note)
