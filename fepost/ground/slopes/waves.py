"""The pressure of a breaking wave on a slope: method 5 of Kovalov (2020)."""

import math
from typing import NamedTuple

import numpy as np

from fepost.ground.slopes.errors import GeometryError
from fepost.project.ground import WaveKeys
from sections.norms import Unverified

_SOURCE = "SNiP 2.06.04-82, wave pressure on slopes"
_UPSLOPE, _DOWNSLOPE = (0.0125, 0.0325), (0.0265, 0.0675)
_SIDES = {
    "upslope": Unverified("Wave diagram above its peak", "0.0125 and 0.0325 of Lφ", _SOURCE, "waves.upslope"),
    "downslope": Unverified("Wave diagram below its peak", "0.0265 and 0.0675 of Lφ", _SOURCE, "waves.downslope"),
}
VALID_COTANGENTS = (1.5, 5.0)


class Breaker(NamedTuple):
    """The peak pressure `p_d` (kPa), its depth `z_2` below still water, and the diagram's scale `l_phi` (m)."""

    p_d: float
    z_2: float
    l_phi: float


def breaker(keys: WaveKeys, m: float, water_unit_weight: float) -> Breaker:
    """The wave on a face of cotangent `m`. The paper's p_d has a spare factor g, which is left out."""
    if not 1 < m < math.inf:
        raise GeometryError(
            f"the ground at the waves' shoreline = {keys.shoreline:g} has a cotangent of {m:.3g}; "
            "the wave formulas need a face that slopes, at less than 45°"
        )
    h, steepness = keys.height, keys.height / keys.length
    k_s = 0.85 + 4.8 * steepness + m * (0.028 - 1.15 * steepness)
    if k_s <= 0:
        raise GeometryError(f"waves of height {h:g} m and length {keys.length:g} m are outside the formulas: k_s ≤ 0")
    a = h * (0.47 + 0.023 / steepness) * (1 + m**2) / m**2
    b = h * (0.95 - (0.84 * m - 0.25) * steepness)
    return Breaker(
        p_d=k_s * keys.k_f * keys.p_rel * water_unit_weight * h,
        z_2=a + (1 - math.sqrt(2 * m**2 + 1)) * (a + b) / m**2,
        l_phi=keys.length * m / (m**2 - 1) ** 0.25,
    )


def face_gradient(keys: WaveKeys, ground: np.ndarray) -> float:
    """dy/dx of the ground at the shoreline. At a vertex, the steeper side counts."""
    left, right = ground[:-1], ground[1:]
    rise, run = (right - left)[(left[:, 0] <= keys.shoreline) & (keys.shoreline <= right[:, 0])].T[::-1]
    if not len(run):
        raise GeometryError(f"the waves' shoreline = {keys.shoreline:g} is outside the ground line")
    return float(max(np.tan(np.arctan2(rise, run)), key=abs))


def diagram(keys: WaveKeys, ground: np.ndarray, water_unit_weight: float) -> np.ndarray:
    """Points (x, pressure normal to the face), from left to right."""
    gradient = face_gradient(keys, ground)
    wave = breaker(keys, 1 / abs(gradient) if gradient else math.inf, water_unit_weight)
    up, down = keys.upslope or _UPSLOPE, keys.downslope or _DOWNSLOPE
    along = np.array([-down[1], -down[0], 0, up[0], up[1]]) * wave.l_phi
    x = keys.shoreline - wave.z_2 / gradient + along * np.sign(gradient) / math.hypot(1, gradient)
    return np.column_stack([x, np.array([0.1, 0.4, 1, 0.4, 0.1]) * wave.p_d])[np.argsort(x)]


def unverified(keys: WaveKeys) -> list[Unverified]:
    return [value for side, value in _SIDES.items() if getattr(keys, side) is None]
