import numpy as np
import pytest

import sections
from sections.concrete.fibre.algebra import UNKNOWN, ZERO
from sections.concrete.fibre.bars import prepared
from sections.concrete.fibre.capacity import capacity
from sections.concrete.fibre.hull import guess, remoteness
from sections.concrete.fibre.scaled import scaled_forces
from sections.concrete.pack import ConcreteSections
from sections.concrete.section import SectionSeries


def _prepared(section):
    return prepared(ConcreteSections([SectionSeries.of(section)]).arrays, 0)


def test_bisection_finds_what_newtons_method_does(plateau, loads):
    scaled, _ = _prepared(plateau)
    given = loads(plateau, 40)
    rays = [[scaled_forces(scaled.frame, tuple(row)) for row in forces] for forces in given]
    without_guess = [capacity(scaled, *ray, UNKNOWN, 0.0, np.inf)[0] for ray in zip(*rays, strict=True)]
    assert without_guess == pytest.approx(plateau.load_factor(*given).factor, rel=1e-6)


def test_the_hull_lies_within_the_surface(section, loads):
    scaled, hull = _prepared(section)
    surface, remote = loads(section, 300, share=1)[0], remoteness(hull, ZERO)
    reaches = [guess(hull, ZERO, remote, scaled_forces(scaled.frame, tuple(row)))[0] for row in surface]
    assert max(reaches) < 1
    assert np.median(reaches) > 0.6


def test_a_search_that_cannot_converge_gives_no_number(plateau):
    scaled, _ = _prepared(plateau)
    scaled.bars[0, 2] = np.nan
    assert np.isnan(capacity(scaled, (0.1, 0.0, 0.0), (0.0, 0.0, 1.0), (1.0, 0.0, 1.0), 0.0, np.inf)[0])


def test_a_ray_that_leaves_the_surface_and_comes_back_ends_where_it_first_leaves():
    # Without a plastic range the surface is hollow between pure tension and the start of compression.
    bars = [(0, z, 16) for z in range(-900, 1000, 150)]
    concrete, rebar = sections.Concrete(17, 0.002, 0.0035), sections.Rebar(400, 200_000, 0.002)
    pier = sections.ConcreteSection(sections.rectangle(200, 2000), bars, concrete, rebar)
    start = 0.97 * pier.resultants((0.002, 0, 0))[0]
    seismic = 0.97 * pier.resultants((0.00065, 0, -1.5e-6))[0] - start
    factor = pier.load_factor(start, seismic).factor[0]
    shares = np.linspace(0, 1, 1001)
    carried = np.isfinite(pier.strain_plane(start + shares[:, None] * seismic)[:, 0])
    assert carried[-1]
    assert factor == pytest.approx(shares[carried.argmin()], abs=0.001)
