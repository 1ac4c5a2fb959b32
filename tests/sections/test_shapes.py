import math
import pickle
import subprocess
import sys

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import sections
from sections import SectionError

ELL = [[0, 0], [600, 0], [600, 250], [250, 250], [250, 700], [0, 700]]
SQUARE = [[0, 0], [900, 0], [900, 900], [0, 900]]

# Each shape as rectangles (b, h, y, z of the centre).
COMPOSITES = [
    (sections.rectangle(400, 600), [(400, 600, 0, 0)]),
    (sections.tee(600, 800, 300, 150), [(800, 150, 0, 225), (300, 450, 0, -75)]),
    (sections.tee(600, 800, 300, 150, "bottom"), [(800, 150, 0, -225), (300, 450, 0, 75)]),
    (sections.i_section(600, 400, 200, 100), [(400, 100, 0, 250), (200, 400, 0, 0), (400, 100, 0, -250)]),
    (sections.i_section(600, 400, 200, 100, 500, 200), [(400, 100, 0, 250), (200, 300, 0, 50), (500, 200, 0, -200)]),
    (sections.cross(800, 700, 300, 200), [(300, 800, 0, 0), (200, 200, 250, 0), (200, 200, -250, 0)]),
    (sections.box(600, 400, 50, 100), [(400, 100, 0, 250), (400, 100, 0, -250), (50, 400, 175, 0), (50, 400, -175, 0)]),
    (sections.channel(300, 100, 10, 20), [(10, 260, -45, 0), (100, 20, 0, 140), (100, 20, 0, -140)]),
    (sections.angle(200, 100, 10, 20), [(10, 180, -45, 10), (100, 20, 0, -90)]),
    (sections.polygon(ELL), [(600, 250, 300, 125), (250, 450, 125, 475)]),
]


@pytest.mark.parametrize(("shape", "parts"), COMPOSITES, ids=repr)
def test_properties_follow_from_the_parallel_axis_theorem(shape, parts):
    b, h, y, z = np.array(parts, dtype=float).T
    area = b * h
    dy, dz = y - np.average(y, weights=area), z - np.average(z, weights=area)
    assert shape.area == pytest.approx(area.sum())
    assert shape.centroid == pytest.approx([y[0] - dy[0], z[0] - dz[0]], abs=1e-9)
    assert shape.iy == pytest.approx(area @ (h**2 / 12 + dz**2))
    assert shape.iz == pytest.approx(area @ (b**2 / 12 + dy**2))
    assert shape.iyz == pytest.approx(area @ (dy * dz), abs=1e-3)


def test_a_ring_has_the_properties_of_the_true_circle():
    ring = sections.ring(d=600, t=100)
    assert ring.area == pytest.approx(math.pi * (300**2 - 200**2), rel=1e-12)
    assert ring.iy == pytest.approx(math.pi / 4 * (300**4 - 200**4), rel=2e-6)
    assert (ring.width, ring.depth) == (600, 600)


@pytest.mark.parametrize(
    ("shape", "points"),
    [
        (sections.box(600, 400, 50, 50), {(-200, -300), (200, -300), (200, 300), (-200, 300)}),
        (sections.tee(600, 800, 300, 150), {(-150, -300), (150, -300), (400, 300), (-400, 300)}),
        (sections.circle(600), {(0, -300), (300, 0), (0, 300), (-300, 0)}),
        (sections.polygon([[0, 0], [300, 0], *ELL[1:]]), {(0, 0), (600, 0), (600, 250), (250, 700), (0, 700)}),
        (
            sections.cross(800, 700, 300, 200),
            {(y * i, z * j) for y, z in ((150, 400), (350, 100)) for i in (1, -1) for j in (1, -1)},
        ),
    ],
    ids=str,
)
def test_gauge_points(shape, points):
    assert sorted(map(tuple, shape.gauge_points.tolist())) == sorted(points)


@given(st.integers(-(10**8), 10**8), st.integers(-(10**8), 10**8), st.booleans(), st.integers(0, 5))
def test_a_polygon_is_the_same_wherever_and_however_it_is_drawn(dy, dz, clockwise, start):
    hole = np.array([[50, 50], [150, 50], [100, 200]])
    near = sections.polygon(ELL, [hole])
    outline = np.roll(ELL, start, axis=0)[:: -1 if clockwise else 1]
    far = sections.polygon(np.vstack([outline, outline[:1]]) + np.array([dy, dz]), [np.add(hole[::-1], [dy, dz])])
    assert far.centroid - [dy, dz] == pytest.approx(near.centroid, abs=1e-6)
    assert (far.area, far.iy, far.iz, far.iyz) == pytest.approx((near.area, near.iy, near.iz, near.iyz), rel=1e-9)


@pytest.mark.parametrize("shape", [shape for shape, _ in COMPOSITES], ids=repr)
def test_clearance_agrees_with_shapely(shape):
    points = np.random.default_rng(1).integers(-18, 18, (400, 2)) * 25.0 + [1, 0]
    figure = shapely.Polygon(shape.outline, shape.holes)
    inside = shapely.intersects_xy(figure, *points.T)
    clearance = shape.clearance(points)
    assert clearance[inside] == pytest.approx(shapely.distance(figure.boundary, shapely.points(points[inside])))
    assert (clearance[~inside] < 0).all()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sections.rectangle(0, 600), "b = 0 must"),
        (lambda: sections.circle(math.nan), "d = nan must"),
        (lambda: sections.rectangle("400", 600), "b = '400' must"),
        (lambda: sections.ring(600, 300), "2·t = 600 must be less than d = 600"),
        (lambda: sections.tee(600, 300, 400, 100), "tw = 400 must be less than b = 300"),
        (lambda: sections.i_section(600, 400, 100, 300), "2·tf = 600"),
        (lambda: sections.i_section(600, 400, 100, 200, tf_bottom=400), "tf_bottom = 600"),
        (lambda: sections.polygon([[0, 0], [400, 600], [400, 0], [0, 600]]), r"crosses .* at \[200, 300\]"),
        (lambda: sections.polygon([[0, 0], [100, 100], [200, 200]]), "crosses or touches"),
        (lambda: sections.polygon([[0, 0], [100, 100], [0, 0]]), "2 different vertices"),
        (lambda: sections.polygon([[0, 0], [100], [0, 100]]), r"list of \[y, z\]"),
        (lambda: sections.polygon(ELL, [[[400, 400], [500, 400], [500, 500]]]), "a hole is outside"),
        (lambda: sections.polygon(SQUARE, [np.add(ELL, 10), np.add(ELL, 20)]), "another hole"),
    ],
)
def test_an_impossible_shape_is_refused(make, message):
    with pytest.raises(SectionError, match=message):
        make()


def test_a_shape_pickles():
    assert pickle.loads(pickle.dumps(sections.box(600, 400, 50, 100))).area == 120_000


def test_every_public_name_exists_and_a_shape_needs_no_compiler():
    assert all(getattr(sections, name).__name__ == name for name in sections.__all__)
    script = "import sections, sys; sections.rectangle(1, 2); sections.Rebar; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
