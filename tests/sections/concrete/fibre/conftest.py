"""Awkward sections, and an integration that shares no code with the solver."""

import numpy as np
import pytest
import shapely

import sections
from sections.concrete.classes import concrete_class

PARABOLA = sections.Concrete(17, 0.002, 0.0035)
REBAR = sections.Rebar(435, 200_000, 0.02)


def _around(y, z, diameter):
    return [(y * i, z * j, diameter) for i in (-1, 0, 1) for j in (-1, 0, 1) if i or j]


def _skew_pier():
    turn, far = np.array([[0.8, 0.6], [-0.6, 0.8]]), (2e6, -5e5)
    places = np.array([(y, z) for y in (-40, 40) for z in np.linspace(-2400, 2400, 9)]) @ turn + far
    outline = sections.rectangle(150, 5000).outline[::-1] @ turn + far
    return sections.polygon(outline), np.column_stack([places, np.full(len(places), 12)])


_LAYOUTS = {
    "column": lambda: (sections.rectangle(400, 600), _around(150, 250, 25)),
    "one side": lambda: (sections.rectangle(300, 600), [(-100, -250, 32), (100, -250, 32)]),
    "one bar": lambda: (sections.rectangle(300, 300), [(90, -100, 20)]),
    "very light": lambda: (sections.rectangle(900, 900), _around(400, 400, 3)),
    "very heavy": lambda: (sections.rectangle(300, 300), _around(100, 100, 50)),
    "thin pier": lambda: (sections.rectangle(120, 6000), [(0, z, 14) for z in range(-2900, 3000, 400)]),
    "skew, clockwise and far away": _skew_pier,
    "tee": lambda: (sections.tee(700, 1500, 200, 100), [(-50, -300, 28), (50, -300, 28), (600, 300, 8)]),
    "box": lambda: (sections.box(1200, 900, 150, 200), _around(380, 520, 20)),
    "circle": lambda: (sections.circle(600), _around(170, 170, 22)),
    "ring": lambda: (sections.ring(800, 120), [(340, 0, 20), (0, 340, 20), (-240, 240, 16)]),
}


@pytest.fixture(params=_LAYOUTS, scope="session")
def layout(request):
    return _LAYOUTS[request.param]()


@pytest.fixture(scope="session")
def plateau(layout):
    """Each awkward section with the parabola-rectangle diagram."""
    return sections.ConcreteSection(*layout, PARABOLA, REBAR)


@pytest.fixture(params=["parabola-rectangle", "polynomial"], scope="session")
def section(request, layout):
    """Each awkward section with either diagram."""
    return sections.ConcreteSection(*layout, concrete_class("C20/25", diagram=request.param), REBAR)


class Oracle:
    """Cuts the outline into fibres with shapely, and sums the material's own `stress`."""

    def __init__(self, section):
        self.section, shape = section, section.shape
        self.bars = section.bars[:, :2] - shape.centroid
        self.outline = shapely.Polygon(shape.outline - shape.centroid, [hole - shape.centroid for hole in shape.holes])
        self.round = shape.kind in ("circle", "ring")
        if self.round:
            radius, centre = shape.sizes["d"] / 2, shapely.Point(0, 0)
            self.outline = centre.buffer(radius, 64) - centre.buffer(radius - shape.sizes.get("t", radius), 64)
        self.corners = shapely.get_coordinates(self.outline)

    def usage(self, plane):
        concrete, steel = plane[0] + self.corners @ plane[1:], plane[0] + self.bars @ plane[1:]
        return max(-concrete.min() / self.section.concrete.eps_cu, np.abs(steel).max() / self.section.rebar.eps_su)

    def forces(self, plane):
        concrete, rebar = self.section.concrete, self.section.rebar
        slope = np.hypot(*plane[1:])
        up = plane[1:] / slope if slope else np.array([0.0, 1.0])
        cuts = self.corners @ up
        if slope:
            kinks = np.clip((np.array([0, -concrete.eps_c]) - plane[0]) / slope, cuts.min(), cuts.max())
            cuts = np.append(np.linspace(cuts.min(), cuts.max(), 40) if self.round else cuts, kinks)
        cuts, (places, weights) = np.unique(cuts), np.polynomial.legendre.leggauss(5)
        half = np.diff(cuts)[:, None] / 2
        levels, widths = (cuts[:-1, None] + half * (1 + places)).ravel(), (half * weights).ravel()
        ends = levels[:, None, None] * up + np.outer((-1e4, 1e4), (up[1], -up[0]))
        fibres = shapely.intersection(shapely.linestrings(ends), self.outline)
        cut = shapely.length(fibres) > 0
        points = np.vstack([shapely.get_coordinates(shapely.centroid(fibres[cut])), self.bars])
        steel = np.clip(rebar.es * (plane[0] + self.bars @ plane[1:]), -rebar.fy, rebar.fy)
        in_concrete = concrete.stress(plane[0] + slope * levels) * shapely.length(fibres) * widths
        force = np.append(in_concrete[cut], steel * np.pi / 4 * self.section.bars[:, 2] ** 2)
        return np.array([force.sum() / 1e3, -force @ points[:, 1] / 1e6, force @ points[:, 0] / 1e6])

    def limit_planes(self, random, count):
        """At a strain limit, with the neutral axis at any angle and from just inside a face to far outside."""
        for angle, depth in zip(random.uniform(0, 7, count), 10 ** random.uniform(-2, 0.3, count), strict=True):
            gradient = np.array([np.cos(angle), np.sin(angle)]) / np.ptp(self.corners, axis=0)
            levels = self.corners @ gradient
            plane = np.array([-levels.min() - depth * np.ptp(levels), *gradient])
            yield plane / self.usage(plane)


@pytest.fixture(scope="session")
def oracle():
    return Oracle


@pytest.fixture(scope="session")
def loads():
    """Makes F_ns at `share` of the way to the surface, and F_s. Some components are zero."""

    def make(section, count, share=0.6, seed=0):
        random, shape = np.random.default_rng(seed), section.shape
        size = section.concrete.fc * shape.area / 1e3 * np.array([0.2, shape.depth / 2e4, shape.width / 2e4])
        directions = random.normal(0, size, (2, count, 3)) * (random.integers(0, 6, (2, count, 1)) != np.arange(3))
        reserve = section.load_factor((0, 0, 0), directions[0]).factor
        return directions[0] * (share * reserve)[:, None], directions[1]

    return make
