"""Soil that seepage or smeared reinforcement has changed, as Kovalov (2020) gives it."""

import math
from typing import NamedTuple

from fepost.ground.slopes.errors import GeometryError
from fepost.project.ground import SeepageKeys, SmearedKeys


class Saturated(NamedTuple):
    """A soil under full seepage. `reduction` multiplies tan φ, in place of a pore pressure."""

    void_ratio: float
    unit_weight: float
    reduction: float


def saturated(unit_weight: float, seepage: SeepageKeys, water_unit_weight: float) -> Saturated:
    """Method 4. The reduction is 1 − γw/γ_sat: the paper misprints the buoyant weight for γ_sat."""
    dry = unit_weight / (1 + seepage.water_content)
    if seepage.solids_unit_weight <= max(dry, water_unit_weight):
        raise GeometryError(
            f"solids_unit_weight = {seepage.solids_unit_weight:g} kN/m³ must exceed that of water "
            f"and that of the dry soil, {dry:.4g} kN/m³"
        )
    void_ratio = seepage.solids_unit_weight / dry - 1
    gamma_sat = (seepage.solids_unit_weight - water_unit_weight) / (1 + void_ratio) + water_unit_weight
    return Saturated(void_ratio, gamma_sat, 1 - water_unit_weight / gamma_sat)


class Composite(NamedTuple):
    """Soil and reinforcement as one material: rupture gives c = σx·tan φ (kPa), and slip adds φ0 (degrees) to φ."""

    sigma_x: float
    phi_0: float

    def slip_is_credible(self, friction_angle: float) -> bool:
        return self.phi_0 >= 0 and friction_angle + self.phi_0 < 90


def composite(keys: SmearedKeys, mean_height: float) -> Composite:
    """Method 2, after Timofeeva, as printed. φ0 falls as the anchorage grows, so no HCLPF may rest on it."""
    v_f = min(keys.thickness / mean_height, 1.0)
    mu = v_f + keys.soil_modulus / keys.modulus * (1 - v_f)
    grip = math.tan(math.radians(keys.interface_friction_angle)) * keys.anchored_length * mu / (2 * keys.thickness)
    return Composite(keys.strength * mu, 90 - 2 * math.degrees(math.atan(math.sqrt(grip))))
