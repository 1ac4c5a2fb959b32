"""`load_factor` on one core beside three other programs, on a 400 x 600 column with eight bars."""

import os
from collections.abc import Callable, Iterator
from unittest.mock import patch

import numpy as np

import sections
from benchmarks.measure import Figure, Measure, call, in_turns, seconds
from sections.arrays import Floats

B, H, DIAMETER = 400.0, 600.0, 25.0
FC, EPS_C, EPS_CU, FY, ES, EPS_SU = 17.0, 0.002, 0.0035, 435.0, 200_000.0, 0.02
BARS = [(150.0 * y, 250.0 * z) for y in (-1, 0, 1) for z in (-1, 0, 1) if y or z]
AREA = np.pi * DIAMETER**2 / 4
COLUMN = sections.ConcreteSection(
    sections.rectangle(B, H),
    [(y, z, DIAMETER) for y, z in BARS],
    sections.Concrete(FC, EPS_C, EPS_CU),
    sections.Rebar(FY, ES, EPS_SU),
)
_STEPS = 14
_PUSHOVERS = 200
_AXIAL = (-500.0, -1500.0, -2500.0)


def loads(count: int) -> tuple[Floats, Floats]:
    """F_ns and F_s, with bending about both axes and up to half the squash load."""
    random = np.random.default_rng(0)
    non_seismic = np.column_stack([random.uniform(-2800, -300, count), random.normal(0, (50, 25), (count, 2))])
    return non_seismic, random.normal(0, (200, 100, 60), (count, 3))


def opensees_margins(count: int = 1) -> tuple[Measure, Floats]:
    """`count` margins by OpenSeesPy pushovers, from a sample, and the sample's relative differences from ours."""
    non_seismic, seismic = loads(_PUSHOVERS)
    ours = COLUMN.load_factor(non_seismic, seismic)
    rows = list(zip(non_seismic, seismic, ours.plane - COLUMN.strain_plane(non_seismic), strict=True))
    factors = np.array([_pushover(*row) for row in rows])
    return call(lambda: [_pushover(*row) for row in rows], len(rows) / count), factors / ours.factor - 1


def run() -> Iterator[Figure]:
    non_seismic, seismic = loads(100_000)
    pushover, differences = opensees_margins()
    margin = call(lambda: COLUMN.load_factor(non_seismic, seismic), len(seismic))
    with patch.dict(os.environ, NUMBA_NUM_THREADS="1"):
        ours, theirs = (cost.seconds for cost in in_turns(margin, pushover, rounds=15))
    agreement = f"the median difference is {np.nanmedian(np.abs(differences)):.2%}"
    detail = f"{theirs * 1e3:.2f} ms against {ours * 1e6:.2f} µs; {agreement}"
    yield Figure("load_factor on one core, times faster than OpenSeesPy", theirs / ours, detail, at_least=1000)

    moments = COLUMN.load_factor([(n, 0, 0) for n in _AXIAL], (0, 1, 0)).factor
    for name, strength in (("structuralcodes", _structuralcodes), ("concreteproperties", _concreteproperties)):
        moment_at = strength()
        difference = np.abs(np.abs([moment_at(n) for n in _AXIAL]) / moments - 1).max()
        theirs = seconds(lambda moment_at=moment_at: [moment_at(n) for n in _AXIAL]) / len(_AXIAL)
        detail = f"{theirs * 1e3:.1f} ms for one MRd at a given N, an easier task; it differs by {difference:.2%}"
        yield Figure(f"load_factor on one core, times faster than {name}", theirs / ours, detail)


def _pushover(non_seismic: Floats, seismic: Floats, to_limit: Floats) -> float:
    """λ of a section of 16 x 24 fibres, or NaN. It is told how far to go, which spares it any search for a step."""
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for node, fixed in ((1, (1, 1, 1, 1, 1, 1)), (2, (0, 1, 1, 1, 0, 0))):
        ops.node(node, 0.0, 0.0, 0.0)
        ops.fix(node, *fixed)
    ops.uniaxialMaterial("Concrete01", 1, -FC, -EPS_C, -FC, -EPS_CU)
    ops.uniaxialMaterial("Steel01", 2, FY, ES, 1e-6)
    ops.section("Fiber", 1, "-GJ", 1.0)
    ops.patch("rect", 1, 16, 24, -B / 2, -H / 2, B / 2, H / 2)
    for y, z in BARS:
        ops.fiber(y, z, AREA, 2)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.system("FullGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", 100.0, 25)
    ops.algorithm("Newton")

    # OpenSees has ε = ε0 + κy·z − κz·y, so both of its moments are the reverse of ours.
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, non_seismic[0] * 1e3, 0.0, 0.0, 0.0, *(-1e6 * non_seismic[1:]))
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    ops.load(2, seismic[0] * 1e3, 0.0, 0.0, 0.0, *(-1e6 * seismic[1:]))
    motions = np.array([to_limit[0], to_limit[2], -to_limit[1]])
    lead = int(np.argmax(motions * seismic * (1, -1e3, -1e3)))
    ops.integrator("DisplacementControl", 2, (1, 5, 6)[lead], motions[lead] / (_STEPS - 0.5))

    before = (0.0, 0.0)
    for _ in range(2 * _STEPS):
        if ops.analyze(1):
            break
        strain, *_, about_y, about_z = ops.nodeDisp(2)
        concrete = (abs(about_y) * H / 2 + abs(about_z) * B / 2 - strain) / EPS_CU
        usage, factor = max(concrete, (abs(about_y) * 250 + abs(about_z) * 150 + strain) / EPS_SU), ops.getLoadFactor(2)
        if usage >= 1:
            return before[1] + (factor - before[1]) * (1 - before[0]) / (usage - before[0])
        before = usage, factor
    return np.nan


def _structuralcodes() -> Callable[[float], float]:
    from structuralcodes.geometry import RectangularGeometry, add_reinforcement
    from structuralcodes.materials.basic import GenericMaterial
    from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
    from structuralcodes.sections import BeamSection

    geometry = RectangularGeometry(B, H, GenericMaterial(2400, ParabolaRectangle(FC, -EPS_C, -EPS_CU)), concrete=True)
    steel = GenericMaterial(7850, ElasticPlastic(ES, FY, eps_su=EPS_SU))
    for place in BARS:
        geometry = add_reinforcement(geometry, place, DIAMETER, steel)
    calculator = BeamSection(geometry, integrator="marin").section_calculator
    return lambda n: calculator.calculate_bending_strength(n=n * 1e3).m_y / 1e6


def _concreteproperties() -> Callable[[float], float]:
    """Its bars displace concrete, and its parabola has ten straight pieces."""
    import concreteproperties as cp
    from sectionproperties.pre.library import rectangular_section

    diagram = cp.EurocodeParabolicUltimate(FC, EPS_C, EPS_CU, n=2)
    concrete = cp.Concrete("concrete", 2.4e-6, cp.ConcreteLinear(30_000), "grey", diagram, 0.0)
    steel = cp.SteelBar("steel", 7.85e-6, cp.SteelElasticPlastic(FY, ES, EPS_SU), "black")
    geometry = rectangular_section(d=H, b=B, material=concrete)
    for y, z in BARS:
        geometry = cp.add_bar(geometry, AREA, steel, y + B / 2, z + H / 2)
    section = cp.ConcreteSection(geometry)
    return lambda n: section.ultimate_bending_capacity(n=-n * 1e3).m_x / 1e6
