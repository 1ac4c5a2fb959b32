"""A published slab and wall, both 200 mm thick with 12 mm bars at 100 mm each way, 35 mm from each face."""

from collections.abc import Iterator

import numpy as np

import sections
from sections.arrays import Floats
from sections.concrete.fibre.solver import on_strip
from verification.case import Comparison

TITLE = "Reinforced concrete: a slab and a wall"

_LIRA = "LIRA-SAPR 2024 report, quoted in the tests of OpenCS"
_OPENCS = "OpenCS, ShellSimplWallBaseSectionTests"
_BY_HAND = "Closed form of the parabola-rectangle block, on strips 0.1° apart"
_FC, _FY, _AREA = 14.5, 435.0, 1131.0


def comparisons() -> Iterator[Comparison]:
    layers = [sections.Layer(direction, z, 12, 100) for direction in ("x", "y") for z in (-65, 65)]
    shell = sections.ShellSection(200, layers, sections.Concrete(_FC, 0.002, 0.0035), sections.Rebar(_FY, 2e5, 0.025))

    def reserve(*forces: float) -> float:
        return float(shell.load_factor(np.zeros(6), forces).factor[0])

    mx, my, mxy = 61.5367, 25.9279, 11.311
    note = "LIRA's diagram is not stated."
    wood = reserve(0, 0, 0, mx + mxy, 0, 0)
    yield Comparison("Slab", "Reserve under Wood's moment Mx + |Mxy|", _LIRA, 0.985, wood, 0.015, note=note)
    principal = (mx + my) / 2 + np.hypot((mx - my) / 2, mxy)
    note = "Equal bars both ways yield under the principal moment, so the printed reserve is scaled to that."
    expected, computed = 0.985 * (mx + mxy) / principal, reserve(0, 0, 0, mx, my, mxy)
    yield Comparison("Slab", "Reserve of the strips", _LIRA, expected, computed, 0.015, note=note)

    wall = 500, -1200, 100, 25.9, 61.5, 11.3
    angles = np.arange(0, 180, 0.1)
    n, m, _ = on_strip(np.tile(wall, (len(angles), 1)), angles).T
    n, m = n[n > 0], m[n > 0]
    note = "The source takes the lever arm as the 130 mm between the layers. This row puts our strips' forces into it."
    simple = ((m + 0.065 * n) / (_FY * _AREA * 0.13e-3)).max()
    yield Comparison("Wall", "Utilisation by the source's formula", _OPENCS, 0.974, simple, 0.03, note=note)
    note = "The compressed zone is thinner than the cover, so the true lever arm is longer and the wall 11 % stronger."
    yield Comparison(
        "Wall", "Utilisation of the strips", _BY_HAND, _by_hand(n, m), 1 / reserve(*wall), 0.002, note=note
    )


def _by_hand(n: Floats, m: Floats) -> float:
    """The greatest utilisation of strips in tension, each failing by its concrete with the far layer at yield."""
    depth = np.linspace(21, 35, 2000)
    concrete = 17 / 21 * _FC * depth
    near, far = _AREA * np.minimum(700 * (35 - depth) / depth, _FY) / 1e3, _AREA * _FY / 1e3
    axial, moment = far + near - concrete, (concrete * (100 - 99 / 238 * depth) + 65 * (far - near)) / 1e3
    capacity = np.interp(n / m, (axial / moment)[::-1], moment[::-1])
    return float((m / capacity).max())
