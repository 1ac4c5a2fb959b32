"""Many sections as a few flat arrays, which kernels can read and which pickle."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import ClassVar, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from sections.arrays import Floats, Ints
from sections.concrete.materials import BILINEAR, PARABOLA_RECTANGLE, POLYNOMIAL, Concrete, Rebar
from sections.concrete.section import ConcreteSection, SectionSeries
from sections.concrete.shell import ShellSection, ShellSeries
from sections.shapes import ROUND, Shape, rectangle

STRIP_WIDTH = 1000.0

_RISING_BRANCHES = {PARABOLA_RECTANGLE: (2.0, -1.0, 0.0, 0.0, 0.0), BILINEAR: (1.0, 0.0, 0.0, 0.0, 0.0)}

Section = TypeVar("Section", ConcreteSection, ShellSection)
Series = TypeVar("Series", SectionSeries, ShellSeries)


class FibreArrays(NamedTuple):
    """What the fibre solver reads of n sections in s series. Places are in mm from the centroid.

    Attributes:
        series: (n,) each section's series.
        materials: (s, 11) fc, eps_c, eps_cu, the η at which the polynomial ends, its a1 to a5, Es and eps_su.
        radii: (s, 2) the outer and inner radius of a round shape, which has no edges.
        edge_starts: (s + 1,) where each series begins in `edges`.
        edges: y and z of the start and the end of each edge, with the concrete on its left.
        bar_starts: (n + 1,) where each section begins in `bars`.
        bars: y, z, area, strength in tension and in compression, and 1 for a shell's y layer or else 0.
    """

    series: Ints
    materials: Floats
    radii: Floats
    edge_starts: Ints
    edges: Floats
    bar_starts: Ints
    bars: Floats


class Sections(ABC, Generic[Section, Series]):
    """Series laid end to end, so that each section has one index.

    Attributes:
        series: The s series.
        starts: (s + 1,) the index of the first section of each.
        shapes: The shape of each; for a shell, that of a strip.
        arrays: The same for kernels.
    """

    strips: ClassVar[bool]

    def __init__(self, series: Iterable[Series]) -> None:
        self.series: tuple[Series, ...] = tuple(series)
        self.starts: Ints = _starts([len(one) for one in self.series])
        self.shapes: list[Shape] = [self._shape(one) for one in self.series]
        materials = [_materials(one.section.concrete, one.section.rebar) for one in self.series]
        self.arrays: FibreArrays = _flatten(self.shapes, materials, [self._bars(one) for one in self.series])

    def __len__(self) -> int:
        return int(self.starts[-1])

    def __getitem__(self, index: int) -> Section:
        series = self.arrays.series[index]
        return self.series[series][index % len(self) - self.starts[series]]

    def series_used(self, indices: Ints) -> Sequence[Series]:
        """The series that these sections belong to, each once."""
        return [self.series[series] for series in np.unique(self.arrays.series[indices])]

    def by_series(self, indices: Ints) -> Iterator[tuple[slice, Series, Ints]]:
        """For `indices` that never fall: each run that lies in one series, that series, and their places in it."""
        firsts: Ints
        used, firsts = np.unique(self.arrays.series[indices], return_index=True)
        for one, (first, end) in zip(used, pairwise([*firsts, len(indices)]), strict=True):
            yield slice(first, end), self.series[one], indices[first:end] - self.starts[one]

    @abstractmethod
    def _shape(self, series: Series) -> Shape: ...

    @abstractmethod
    def _bars(self, series: Series) -> Floats:
        """(m, k, 6) rows of `FibreArrays.bars`."""


class ConcreteSections(Sections[ConcreteSection, SectionSeries]):
    """The sections of many bars."""

    strips = False

    def _shape(self, series: SectionSeries) -> Shape:
        return series.section.shape

    def _bars(self, series: SectionSeries) -> Floats:
        places, diameters = series.bars[..., :2] - series.section.shape.centroid, series.bars[..., 2]
        return _bar_rows(places, np.pi / 4 * diameters**2, diameters, series.section.rebar, along_y=False)


class ShellSections(Sections[ShellSection, ShellSeries]):
    """The sections of many shells."""

    strips = True

    def _shape(self, series: ShellSeries) -> Shape:
        return _strip(series.section.t)

    def _bars(self, series: ShellSeries) -> Floats:
        layers = series.section.layers
        places = np.array([(0.0, layer.z) for layer in layers]).reshape(-1, 2)
        diameters, along_y = [layer.diameter for layer in layers], [layer.direction == "y" for layer in layers]
        return _bar_rows(places, series.areas, diameters, series.section.rebar, along_y)


def _flatten(shapes: Sequence[Shape], materials: Sequence[tuple[float, ...]], bars: Sequence[Floats]) -> FibreArrays:
    series = np.repeat(np.arange(len(bars)), [len(rows) for rows in bars])
    outlines = {shape: _edges(shape) for shape in dict.fromkeys(shapes)}
    return FibreArrays(
        series=series,
        materials=np.array(materials, dtype=float),
        radii=np.array([_radii(shape) for shape in shapes]),
        edge_starts=_starts([len(outlines[shape]) for shape in shapes]),
        edges=np.concatenate([np.empty((0, 4)), *(outlines[shape] for shape in shapes)]),
        bar_starts=_starts(np.array([rows.shape[1] for rows in bars])[series]),
        bars=np.concatenate([np.empty((0, 6)), *(rows.reshape(-1, 6) for rows in bars)]),
    )


@lru_cache(maxsize=256)
def _strip(t: float) -> Shape:
    return rectangle(STRIP_WIDTH, t)


def _bar_rows(places: Floats, areas: Floats, diameters: ArrayLike, rebar: Rebar, along_y: ArrayLike) -> Floats:
    rows = np.empty((*areas.shape, 6))
    rows[..., :2] = places
    rows[..., 2] = areas
    rows[..., 3] = rebar.tension_strength(diameters)
    rows[..., 4] = rebar.compression_strength(diameters)
    rows[..., 5] = along_y
    return rows


def _materials(concrete: Concrete, rebar: Rebar) -> tuple[float, ...]:
    if concrete.diagram == POLYNOMIAL:
        law = (concrete.eps_cu / concrete.eps_c, *concrete.coefficients)
    else:
        law = (1.0, *_RISING_BRANCHES[concrete.diagram])
    return (concrete.fc, concrete.eps_c, concrete.eps_cu, *law, rebar.es, rebar.eps_su)


def _radii(shape: Shape) -> tuple[float, float]:
    outer = shape.sizes["d"] / 2 if shape.kind in ROUND else 0.0
    return outer, outer - shape.sizes["t"] if shape.kind == "ring" else 0.0


def _edges(shape: Shape) -> Floats:
    return np.empty((0, 4)) if shape.kind in ROUND else (shape.edges - shape.centroid).reshape(-1, 4)


def _starts(counts: ArrayLike) -> Ints:
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)
