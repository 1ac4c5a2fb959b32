"""Published sections in bending, with and without axial force. None of them uses a DBN diagram."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

import sections
from verification.case import Comparison

TITLE = "Reinforced concrete: published sections in bending"

_APPLIED = "EurocodeApplied.com calculator, EN 1992-1-1"
_JRC = "JRC report JRC89037 (2014), p. 58, as transcribed by a third party"
_KRAKOVSKY = "Krakovsky's manual to SP 63.13330.2012, example {}, quoted in the tests of OpenCS"
_XC = "XC verification suite, {}"
_ES = 200_000

# Compression in kN, and MRd in kN·m.
_CURVE = {-1595.8: 186.5, -416.6: 565.9, 173: 739.3, 1352.2: 962.2, 2531.5: 1021.9, 4300.3: 782.8}
# N, My, Mz, and the utilisation.
_PIER_CASES = (
    (-37124.9, 12581.1, 30655.1, 0.32),
    (-63817.4, -12581.1, 13326.3, 0.44),
    (-52028.2, -12581.1, 46298.1, 0.44),
    (-47452.2, 12581.1, -3864.3, 0.34),
    (-25436.2, 1436.4, 96418, 0.6),
    (-38140.5, -22209.2, -95232.8, 0.63),
    (-24013.4, 27212.8, 31579.9, 0.36),
    (-39563.4, -47985.6, -30394.6, 0.54),
)
# The first and last bar of a row, their number and diameter. Each row has its mirror images.
_PIER_ROWS = (
    ((-2150, 1365), (2150, 1365), 30, 25),
    ((-2150, 1085), (2150, 1085), 31, 16),
    ((2250, 1450.5), (2950.5, 750), 8, 25),
    ((2254.5, 1050), (2650, 654.5), 4, 16),
    ((2965, 715), (2965, -715), 9, 25),
    ((2685, 570), (2685, -570), 10, 16),
)


def comparisons() -> Iterator[Comparison]:
    yield from _bending()
    yield from _with_axial_force()
    yield from _strain_planes()
    yield from _hollow_pier()


def _bending() -> Iterator[Comparison]:
    beam = _rectangle(300, 500, {-210: 628.3, 210: 628.3}, _parabola(17), 500 / 1.2, 0.01)
    yield Comparison("Beam 300 x 500", "MRd, kN·m", _APPLIED, 113.16, _strength(beam), 0.001)
    slab = _rectangle(1000, 600, {-226: 1206.4, 232: 75.4}, _parabola(25 / 1.5), 500 / 1.15, 0.075)
    source = f"{_APPLIED}, quoted in the XC verification suite"
    yield Comparison("Slab 600 thick", "MRd, kN·m", source, 268.71, _strength(slab, 0.639), 0.001)
    for place, b, area, moment in (("support", 250, 947, 132.9), ("span", 2611.2, 556, 89.3)):
        beam = _rectangle(b, 400, {-172: area}, _parabola(25 / 1.5), 435, 0.075)
        # A force T acts k·T/(fc·b) below the face: k is 1/2 for the block and (99/238)/(17/21) for the parabola.
        expected = moment - (99 / 238 * 21 / 17 - 1 / 2) * (435 * area) ** 2 / (25 / 1.5 * b) / 1e6
        note = f"The source's {moment} kN·m is for a rectangular block. A closed form converts it to the parabola."
        quantity = f"MRd with the required {area} mm², kN·m"
        yield Comparison(f"Continuous beam, {place}", quantity, _JRC, expected, _strength(beam), 0.002, note=note)


def _with_axial_force() -> Iterator[Comparison]:
    column = _rectangle(400, 500, {-210: 1231.5, 210: 1231.5}, _bilinear(17), 435, 0.025)
    about_bars = _strength(column, 1700) + 1700 * 0.21
    quantity, note = "Mult about the tension bars, kN·m", "The manual uses a rectangular block."
    yield Comparison("Column 400 x 500", quantity, _KRAKOVSKY.format("IV.G.6.1"), 771.31, about_bars, 0.015, note=note)

    areas = {315: 1884, 105: 628, -105: 628, -315: 1884}
    column = _rectangle(500, 750, areas, _parabola(0.85 * 25 / 1.5), 500 / 1.15, 0.01)
    case, source = "Column 500 x 750", _XC.format("test_interaction_diagram02, to EHE")
    for compression, moment in _CURVE.items():
        quantity = f"MRd at N = {-compression} kN, kN·m"
        yield Comparison(case, quantity, source, moment, _strength(column, compression), 0.003)

    curvatures = np.linspace(0.0035 / 750, 0, 500)
    planes = np.column_stack([-0.002 + 750 / 14 * curvatures, 0 * curvatures, -curvatures])
    n, my, _ = column.resultants(planes).T
    note = (
        "EHE holds a wholly compressed section to 2 ‰ at 3/7 of its depth, and this row integrates that plane. "
        f"Margins apply no such limit, and take {_strength(column, 6069.2):.1f} kN·m here."
    )
    quantity = "M at N = -6069.2 kN and EHE's strain limit, kN·m"
    yield Comparison(case, quantity, source, 394.6, float(np.interp(6069.2, -n, my)), 0.003, note=note)


def _strain_planes() -> Iterator[Comparison]:
    for example, area, moment, strain, curvature in (("1", 1963, 80, 0.7476, 11.903), ("3", 452, 8, 1.0721, 7.3072)):
        tie = _rectangle(500, 300, {-110: area / 2, 110: area / 2}, _bilinear(13.05), 435, 0.025)
        centre, _, gradient = tie.strain_plane((97, moment, 0))[0]
        case, source = f"Tie with {area} mm²", _KRAKOVSKY.format(f"IV.E.2.{example}")
        yield Comparison(case, "Strain at the centroid, ‰", source, strain, 1e3 * centre, 0.005)
        yield Comparison(case, "Curvature, 1/km", source, curvature, -1e6 * gradient, 0.005)


def _hollow_pier() -> Iterator[Comparison]:
    outline, hole = ((3000, 750), (2250, 1500), (2150, 1400)), ((2650, 605), (2205, 1050))
    bars = {
        (round(y * sign_y, 6), round(z * sign_z, 6), diameter)
        for first, last, count, diameter in _PIER_ROWS
        for y, z in np.linspace(first, last, count).tolist()
        for sign_y in (1, -1)
        for sign_z in (1, -1)
    }
    shape = sections.polygon(_whole(outline), [_whole(hole)])
    pier = sections.ConcreteSection(shape, sorted(bars), _parabola(40 / 1.5), sections.Rebar(500 / 1.15, _ES, 0.02))
    source, note = _XC.format("results of Fagus-9"), "Printed to two decimals; the partial factors are assumed."
    for number, (*forces, printed) in enumerate(_PIER_CASES, 1):
        computed = 1 / pier.load_factor((0, 0, 0), forces).factor[0]
        yield Comparison("Hollow pier", f"Utilisation, case {number}", source, printed, computed, 0, 0.01, note)


def _whole(quarter: tuple[tuple[int, int], ...]) -> list[tuple[int, int]]:
    """A doubly symmetric loop, from its first quarter listed anticlockwise."""
    top = [*quarter, *((-y, z) for y, z in reversed(quarter))]
    return top + [(-y, -z) for y, z in top]


def _parabola(fc: float) -> sections.Concrete:
    return sections.Concrete(fc, 0.002, 0.0035)


def _bilinear(fc: float) -> sections.Concrete:
    return sections.Concrete(fc, 0.0015, 0.0035, diagram="bilinear")


def _rectangle(
    b: float, h: float, areas: Mapping[int, float], concrete: sections.Concrete, fy: float, eps_su: float
) -> sections.ConcreteSection:
    """`areas` holds the steel in mm² at each z."""
    bars = [(y, z, math.sqrt(2 * area / math.pi)) for z, area in areas.items() for y in (-b / 4, b / 4)]
    return sections.ConcreteSection(sections.rectangle(b, h), bars, concrete, sections.Rebar(fy, _ES, eps_su))


def _strength(section: sections.ConcreteSection, compression: float = 0) -> float:
    """MRd in kN·m under `compression` in kN."""
    return float(section.load_factor((-compression, 0, 0), (0, 1, 0)).factor[0])
