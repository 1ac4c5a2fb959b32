import pickle
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sections
from sections.concrete.fibre.solver import load_factors
from sections.concrete.pack import ConcreteSections
from sections.concrete.section import SectionSeries

CONCRETE, REBAR = sections.Concrete(17, 0.002, 0.0035), sections.Rebar(435, 200_000, 0.02)
OUTLINE = np.array([[0, 0], [600, 0], [600, 250], [250, 250], [250, 700], [0, 700]])
BARS = np.array([[50, 50, 28], [550, 50, 20], [550, 200, 20], [200, 650, 16], [50, 650, 16]], dtype=float)
ELL = sections.ConcreteSection(sections.polygon(OUTLINE), BARS, CONCRETE, REBAR)


def test_resultants_agree_with_another_integration(section, oracle):
    other = oracle(section)
    for plane in other.limit_planes(np.random.default_rng(1), 6):
        expected = other.forces(plane)
        tolerance = (3e-3 if other.round else 1e-9) * np.abs(expected).max()
        assert section.resultants(plane)[0] == pytest.approx(expected, abs=tolerance)


def test_the_forces_of_a_plane_at_the_limit_have_a_factor_of_one(plateau, oracle):
    other, random = oracle(plateau), np.random.default_rng(2)
    surface = np.array([other.forces(plane) for plane in other.limit_planes(random, 25)])
    start = np.roll(surface, 1, axis=0) * random.uniform(0, 0.6, (25, 1))
    factors = plateau.load_factor(start, surface - start).factor
    # The surface is not quite convex, so a ray now and then leaves it just before it gets there.
    assert np.sort(factors)[2:] == pytest.approx(1, rel=3e-3 if other.round else 1e-5)
    assert factors.min() > 0.99


@pytest.mark.parametrize("share", [0, 0.6, 0.9999])
def test_every_answer_is_in_equilibrium_within_the_limits(section, oracle, loads, share):
    non_seismic, seismic = loads(section, 300, share)
    found = section.load_factor(non_seismic, seismic)
    assert found.converged.all()
    carried = found.factor > 0
    assert carried.mean() > 0.99
    at_limit, planes = (non_seismic + found.factor[:, None] * seismic)[carried], found.plane[carried]
    error = np.abs(section.resultants(planes) - at_limit).max(axis=1)
    assert (error < 1e-4 * np.abs(at_limit).max(axis=1)).all()
    assert max(map(oracle(section).usage, planes)) < 1 + 1e-6


def test_forces_are_carried_just_short_of_the_factor_and_not_beyond(section, loads):
    non_seismic, seismic = loads(section, 300)
    step = section.load_factor(non_seismic, seismic).factor[:, None] * seismic
    assert np.isnan(section.strain_plane(non_seismic + 1.002 * step)).all()
    short = non_seismic + 0.95 * step
    assert section.resultants(section.strain_plane(short)) == pytest.approx(short, rel=1e-6, abs=1e-4)


def test_pure_tension_yields_every_bar(section):
    y, z = (section.bars[:, :2] - section.shape.centroid).T
    force = 435 * np.pi / 4 * section.bars[:, 2] ** 2
    found = section.load_factor((0, 0, 0), (force.sum() / 1e3, -force @ z / 1e6, force @ y / 1e6))
    assert found.factor == pytest.approx(1, rel=1e-5)
    assert found.plane[0] == pytest.approx([0.02, 0, 0])


@pytest.mark.parametrize("diameter", [4, 16, 40])
@pytest.mark.parametrize("y", [0, 150])
def test_pure_compression_peaks_before_the_strain_limit(diameter, y):
    concrete = sections.Concrete(14.5, 0.00165, 0.00344, coefficients=(2.8785, -3.1586, 1.7454, -0.52904, 0.06374))
    bars = sorted({(side * y, z, diameter) for side in (-1, 1) for z in (-150, 150)})
    column = sections.ConcreteSection(sections.rectangle(400, 400), bars, concrete, REBAR)
    strain = np.linspace(0, 0.00344, 100_000)
    force = -concrete.stress(-strain) * 400**2 + np.minimum(2e5 * strain, 435) * len(bars) * np.pi * diameter**2 / 4
    found = column.load_factor((0, 0, 0), (-1, 0, 0))
    assert found.factor == pytest.approx(force.max() / 1e3, rel=1e-4)
    assert -found.plane[0, 0] == pytest.approx(strain[force.argmax()], rel=0.01)


def test_bars_can_be_weaker_in_compression():
    bars, rebar = [(0, -200, 20), (0, 200, 20)], replace(REBAR, fyc=400)
    column = sections.ConcreteSection(sections.rectangle(300, 500), bars, CONCRETE, rebar)
    factors = column.load_factor((0, 0, 0), [(1, 0, 0), (-1, 0, 0)]).factor
    assert factors == pytest.approx([0.2 * np.pi * 435, 17 * 150 + 0.2 * np.pi * 400])


def test_plain_concrete_carries_compression_alone():
    block = sections.ConcreteSection(sections.rectangle(1000, 400), [], CONCRETE, REBAR)
    depth = 1e6 / (17 / 21 * 17 * 1000)
    factors = block.load_factor([(-1000, 0, 0), (0, 0, 0), (0, 0, 0)], [(0, 1, 0), (1, 0, 0), (0, 1, 1)]).factor
    assert factors == pytest.approx([200 - 99 / 238 * depth, 0, 0], abs=1e-4)


def test_no_earthquake_gives_infinity_and_a_failed_section_zero():
    found = ELL.load_factor([(-100, 0, 0), (1e4, 0, 0), (1e4, 0, 0)], [(0, 0, 0), (-1e4, 0, 0), (0, 0, 0)])
    assert found.factor.tolist() == [np.inf, 0, 0]
    assert np.isnan(found.plane).all()


@given(st.integers(-30, 30))
def test_the_factor_is_inverse_to_the_earthquake(loads, exponent):
    non_seismic, seismic = loads(ELL, 20)
    scaled = ELL.load_factor(non_seismic, seismic * 10.0**exponent).factor * 10.0**exponent
    assert scaled == pytest.approx(ELL.load_factor(non_seismic, seismic).factor, rel=1e-6)


@given(st.floats(-1e6, 1e6), st.floats(0, 7), st.sampled_from([1, -1]), st.floats(0.1, 10), st.floats(0.3, 3))
def test_the_factor_ignores_shifting_turning_mirroring_and_units(loads, shift, angle, mirror, length, stress):
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]) * (1, mirror)
    bars = np.column_stack([length * BARS[:, :2] @ turn + shift, length * BARS[:, 2]])
    materials = replace(CONCRETE, fc=17 * stress), replace(REBAR, fy=435 * stress, es=2e5 * stress)
    moved = sections.ConcreteSection(sections.polygon(length * OUTLINE @ turn + shift), bars, *materials)

    def transformed(forces):
        mz, minus_my = (length * np.column_stack([forces[:, 2], -forces[:, 1]]) @ turn).T
        return stress * length**2 * np.column_stack([forces[:, 0], -minus_my, mz])

    given = loads(ELL, 20)
    assert moved.load_factor(*map(transformed, given)).factor == pytest.approx(ELL.load_factor(*given).factor, rel=1e-6)


def test_ruling_out_combinations_keeps_each_least_factor(section, loads):
    non_seismic, sizes = loads(section, 450, share=np.random.default_rng(3).uniform(0, 1, 450))
    seismic = sizes[:, None] * np.array(list(product((1, -1), repeat=3)))
    pack, index, owner = ConcreteSections([SectionSeries.of(section)]), np.zeros(450, int), np.arange(450) // 3
    exact, pruned = (load_factors(pack, index, non_seismic, seismic, by).reshape(150, -1) for by in (None, owner))
    assert pruned.min(axis=1) == pytest.approx(exact.min(axis=1), rel=1e-9)
    assert np.isinf(pruned).mean() > 0.5


def test_a_pack_gives_each_row_its_own_section(loads):
    bars = np.tile(BARS, (3, 1, 1))
    bars[1, :, 2] *= 0.7
    bars[2, 3:, 2] = 0
    ring = sections.ConcreteSection(sections.ring(800, 120), [(340, 0, 20), (-340, 0, 20)], CONCRETE, REBAR)
    pack = pickle.loads(
        pickle.dumps(ConcreteSections([SectionSeries.of(ring), SectionSeries(ELL, bars, np.ones((3, 2)))]))
    )
    index, (non_seismic, seismic) = np.arange(9000) % 4, loads(ELL, 9000, share=0.1)
    factors = load_factors(pack, index, non_seismic, seismic[:, None])[:, 0]
    assert len(pack[3].bars) == 3
    assert pack[3].stirrups.asw_z == pytest.approx(1)
    for one in range(4):
        assert factors[one::4] == pytest.approx(pack[one].load_factor(non_seismic[one::4], seismic[one::4]).factor)


def test_no_rows_give_no_factors():
    assert ELL.load_factor(np.empty((0, 3)), np.empty((0, 3))).factor.shape == (0,)


@pytest.mark.parametrize(
    ("seismic", "message"),
    [
        ([(1, 2)], r"list of \[N, My, Mz\]"),
        ([(1, np.nan, 3)], "nan"),
        ("abc", "not abc"),
        (np.ones((3, 3)), "seismic has 3"),
    ],
)
def test_bad_forces_are_refused(seismic, message):
    with pytest.raises(sections.SectionError, match=message):
        ELL.load_factor(np.zeros((2, 3)), seismic)
