import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sections
from sections import Layer, Links, SectionError, Stirrups
from sections.concrete.layout import bars_along_faces, bars_round_circle, check_bars, check_layers

COLUMN = sections.rectangle(400, 600)


def test_bars_along_the_faces_of_a_column():
    bars = bars_along_faces(COLUMN, 37.5, bottom=(3, 25), top=(3, 25), sides=(1, 25))
    expected = [[y, z, 25] for y in (-150, 0, 150) for z in (-250, 0, 250) if y or z]
    assert sorted(bars.tolist()) == expected


@given(
    st.sampled_from(
        [
            COLUMN,
            sections.tee(600, 800, 300, 150),
            sections.i_section(900, 500, 250, 150, b_bottom=600),
            sections.box(900, 800, 150, 150),
            sections.cross(900, 900, 300, 300),
        ]
    ),
    st.integers(15, 50),
    st.tuples(*[st.tuples(st.integers(2, 4), st.sampled_from([10, 20, 32]))] * 3),
)
def test_every_bar_keeps_its_cover(shape, cover, rows):
    bars = bars_along_faces(shape, cover, *rows)
    assert len(bars) == rows[0][0] + rows[1][0] + 2 * rows[2][0]
    assert (shape.clearance(bars[:, :2]) - bars[:, 2] / 2).min() == pytest.approx(cover)


def test_bars_round_a_circle():
    bars = bars_round_circle(sections.circle(600), 44, 10, 22)
    assert bars[:2] == pytest.approx(np.array([[245, 0, 22], [198.21, 144.01, 22]]), abs=0.005)


def test_areas():
    stirrups = Stirrups(10, 100, legs_y=2, legs_z=4)
    assert (stirrups.asw_y, stirrups.asw_z) == pytest.approx((1.571, 3.142), abs=1e-3)
    assert Layer("x", 50, 16, 200).area == pytest.approx(1005.3, abs=0.1)
    assert Links(10, 200, 400).ratio == pytest.approx(78.54 / 80_000, rel=1e-4)


def test_bundled_bars_may_touch():
    assert len(check_bars(COLUMN, [(0, 0, 20), (20, 0, 20)])) == 2


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: check_bars(COLUMN, [(0, 0, 20), (250, 0, 20)]), r"bar 2 \[250, 0, 20\] is outside the concrete"),
        (lambda: check_bars(COLUMN, [(195, 0, 20)]), "sticks out"),
        (lambda: check_bars(sections.box(600, 400, 100, 100), [(0, 0, 20)]), "is outside"),
        (lambda: check_bars(sections.ring(600, 100), [(100, 0, 20)]), "is outside"),
        (lambda: check_bars(COLUMN, [(0, 0, 20), (50, 0, 20), (0, 0, 20)]), "bar 1 .* and bar 3 .* same place"),
        (lambda: check_bars(COLUMN, [(0, 0, -20)]), "diameter above zero"),
        (lambda: check_bars(COLUMN, [(0, 0)]), r"list of \[y, z, diameter\]"),
        (lambda: bars_along_faces(COLUMN, 40, bottom=(20, 20)), "do not fit"),
        (lambda: bars_along_faces(COLUMN, 200, bottom=(2, 20)), "no room"),
        (lambda: bars_along_faces(sections.circle(500), 40, bottom=(2, 20)), "cannot be laid"),
        (lambda: check_layers(200, [Layer("x", 120, 12, 200)]), "layer 1, with z = 120 .* outside the thickness"),
        (lambda: Layer("z", 0, 12, 200), '"z" must be'),
        (lambda: Stirrups(10, 0.1), "spacing = 0.1 is less than the diameter"),
    ],
)
def test_impossible_reinforcement_is_refused(make, message):
    with pytest.raises(SectionError, match=message):
        make()
