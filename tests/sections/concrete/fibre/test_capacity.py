import numpy as np
import pytest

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
    without_guess = [capacity(scaled, *ray, UNKNOWN, 0.0, False)[0] for ray in zip(*rays, strict=True)]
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
    assert np.isnan(capacity(scaled, (0.1, 0.0, 0.0), (0.0, 0.0, 1.0), (1.0, 0.0, 1.0), 0.0, False)[0])
