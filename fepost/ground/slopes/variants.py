"""The paper's other ways to take reinforcement, seepage and waves: static, and on one surface. None gives an HCLPF."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fepost.ground.slopes.profile import build_profile
from fepost.ground.slopes.slices import COHESION, HEIGHT, TAN_PHI, TIE, WIDTH
from fepost.ground.slopes.soils import composite
from fepost.ground.slopes.surfaces import Body
from fepost.project.ground import SLOPE_METHODS, SlopeKeys, SmearedKeys

_AS_PRINTED = "The formulas are as printed and not validated"

Row = tuple[str, str, float, str]  # The variant, the method, F and a note.


def variants(keys: SlopeKeys, body: Body) -> Iterator[Row]:
    """F of the surface of `body` in each variant that the slope has keys for."""
    if keys.reinforcement:
        yield from _rows("unreinforced", _unreinforced(body))
    if keys.smeared_reinforcement:
        yield from _smeared(keys.smeared_reinforcement, _unreinforced(body))
    if any(layer.seepage for layer in keys.layers):
        yield from _rows(
            "seepage-by-friction", body.on(build_profile(keys, body.frame, by_reduction=True), keys.slices)
        )
    if keys.waves:
        for variant, with_waves in (("with-waves", True), ("without-waves", False)):
            yield from _rows(variant, body.on(build_profile(keys, body.frame, with_waves=with_waves), keys.slices))


def _rows(variant: str, body: Body, note: str = "") -> Iterator[Row]:
    for goal, method in enumerate(SLOPE_METHODS):
        solution = body.solve(goal)
        yield variant, method, solution.value, solution.reason or note


def _unreinforced(body: Body) -> Body:
    table = body.table.copy()
    table[TIE] = 0
    return replace(body, table=table)


def _smeared(keys: SmearedKeys, body: Body) -> Iterator[Row]:
    """Methods 2.1 to 2.3."""
    mixed = composite(keys, float(np.average(body.table[HEIGHT], weights=body.table[WIDTH])))
    phi = np.degrees(np.arctan(body.table[TAN_PHI]))
    for variant, rupture, slip in (
        ("smeared-rupture-and-slip", True, True),
        ("smeared-rupture", True, False),
        ("smeared-slip", False, True),
    ):
        if slip and not mixed.slip_is_credible(phi.max()):
            refusal = f"Not applicable: φ0 = {mixed.phi_0:.1f}° is negative, or takes φ to 90°"
            yield from ((variant, method, math.nan, refusal) for method in SLOPE_METHODS)
            continue
        table = body.table.copy()
        if rupture:
            table[COHESION] = mixed.sigma_x * table[TAN_PHI]
        if slip:
            table[TAN_PHI] = np.tan(np.radians(phi + mixed.phi_0))
        yield from _rows(variant, replace(body, table=table), _AS_PRINTED)
