"""The loads on a base, from a block's shape or from resultants. Any load may be an array of trials."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from fepost.project.ground import BlockKeys, ResultantKeys
from sections.norms import Unverified

Values = Any  # A number, or an array of them.

_DEFAULTS = {"hydrodynamic_factor": 7 / 12, "hydrodynamic_height": 0.4, "backfill_increment_height": 0.6}
_WESTERGAARD, _SEED_WHITMAN = "Westergaard (1933)", "Seed and Whitman (1970)"
_WATER = (
    Unverified("Hydrodynamic force", "7/12·kh·γw·z²", _WESTERGAARD, "hydrodynamic_factor"),
    Unverified("Height of the hydrodynamic force", "0.4 of the depth", _WESTERGAARD, "hydrodynamic_height"),
)
_FILL = Unverified("Height of the backfill's seismic thrust", "0.6·h", _SEED_WHITMAN, "backfill_increment_height")


class Forces(NamedTuple):
    """The vertical forces V, U and the upward inertia kv·W; then the thrusts towards the toe, static and seismic."""

    vertical: Values
    uplift: Values
    lift: Values
    applied: Values
    inertia: Values
    hydrodynamic: Values = 0.0
    fill: Values = 0.0
    fill_increment: Values = 0.0

    @property
    def normal(self) -> Values:
        return self.vertical - self.uplift - self.lift

    @property
    def thrust(self) -> Values:
        return self.applied + self.fill

    @property
    def seismic_thrust(self) -> Values:
        return self.inertia + self.hydrodynamic + self.fill_increment


class Terms(NamedTuple):
    """One mode of failure at some acceleration: C, D_NS, D_S and the seismic loss of capacity ΔC_S."""

    capacity: float
    static: float
    seismic: float
    loss: float

    @property
    def spare(self) -> float:
        return self.capacity - self.static - self.seismic - self.loss

    @property
    def factor(self) -> float:
        """What holds over what drives."""
        demand = self.static + self.seismic
        return (self.capacity - self.loss) / demand if demand else np.inf


def k_ae(tan_phi: Values, k_h: Values, k_v: Values) -> Values:
    """Mononobe and Okabe's coefficient for a smooth vertical wall and level, dry fill. NaN if the fill is unstable."""
    phi = np.arctan(tan_phi)
    theta = np.maximum(np.arctan2(k_h, 1 - k_v), phi - np.pi / 2)
    spare = np.where(theta > phi + 1e-12, np.nan, np.maximum(phi - theta, 0))
    return (np.cos(spare) / np.cos(theta) / (1 + np.sqrt(np.abs(np.sin(phi) * np.sin(spare) / np.cos(theta))))) ** 2


@dataclass(frozen=True)
class Block:
    """A block with water on both faces, and fill behind the heel. The `Values` may scatter.

    The vertical inertia acts `upwards` (+1) or downwards (−1).
    """

    keys: BlockKeys
    unit_weight: Values
    headwater: Values
    tailwater: Values
    uplift_factor: Values
    backfill_unit_weight: Values
    backfill_tan_phi: Values
    upwards: int = 1

    @property
    def senses(self) -> list["Block"]:
        """Each way that the vertical inertia may be the worse. Downwards it only steadies a plain block."""
        keys = self.keys
        return [self, replace(self, upwards=-1)] if keys.kv_per_pga and (keys.backfill or keys.centroid) else [self]

    def k_v(self, pga: Values) -> Values:
        return self.upwards * self.keys.kv_per_pga * pga

    @property
    def strongest(self) -> float:
        """The acceleration above which the backfill itself is unstable."""
        keys, tan_phi = self.keys, self.backfill_tan_phi
        return tan_phi / (keys.kh_per_pga + keys.kv_per_pga * tan_phi) if keys.backfill else np.inf

    def forces(self, pga: Values) -> Forces:
        """Towards the toe, which governs sliding because every static thrust acts that way."""
        keys, z1, z2 = self.keys, self.headwater, self.tailwater
        weight, water, head, tail = self._weight(), self._water(), z1 * z1, z2 * z2
        fill, increment = self._fill(pga, 1)
        return Forces(
            vertical=weight,
            uplift=sum(self._uplifts()),
            lift=self.k_v(pga) * weight,
            applied=water / 2 * abs(head - tail),
            inertia=keys.kh_per_pga * pga * weight,
            hydrodynamic=self.rule("hydrodynamic_factor") * water * keys.kh_per_pga * pga * (head + tail),
            fill=fill,
            fill_increment=increment,
        )

    def turning(self, pga: float, pivot: float, sense: int) -> Terms:
        """Moments about the point `pivot` from the toe, turning towards the toe (`sense` +1) or the heel (−1)."""
        keys, z1, z2 = self.keys, self.headwater, self.tailwater
        weight, water, (uniform, seepage) = self._weight(), self._water(), self._uplifts()
        x, y = keys.centroid or (keys.width / 2, (keys.height or 0) / 2)
        (fill, increment), h = self._fill(pga, sense), keys.backfill.height if keys.backfill else 0
        hydrodynamic = self.rule("hydrodynamic_factor") * self.rule("hydrodynamic_height") * water * (z1**3 + z2**3)
        lifting = uniform * (keys.width / 2 - pivot) + seepage * (2 * keys.width / 3 - pivot)
        return Terms(
            capacity=sense * (weight * (x - pivot) - lifting),
            static=sense * (water * (z1**3 - z2**3) / 6 + fill * h / 3),
            seismic=keys.kh_per_pga * pga * (weight * y + hydrodynamic)
            + sense * increment * self.rule("backfill_increment_height") * h,
            loss=sense * self.k_v(pga) * weight * (x - pivot),
        )

    def rule(self, key: str) -> float:
        """The project's value of a key that has an unverified default."""
        given = getattr(self.keys, key)
        return _DEFAULTS[key] if given is None else given

    def _weight(self) -> Values:
        return self.unit_weight * (self.keys.area * (self.keys.height or 0))

    def _water(self) -> float:
        return self.keys.water_unit_weight * self.keys.run

    def _uplifts(self) -> tuple[Values, Values]:
        """The uniform part, and that of seepage."""
        per_metre = self._water() * self.keys.width
        return per_metre * self.tailwater, per_metre / 2 * self.uplift_factor * (self.headwater - self.tailwater)

    def _fill(self, pga: Values, sense: int) -> tuple[Values, Values]:
        """The backfill's static thrust, and what the earthquake adds."""
        keys = self.keys
        if not keys.backfill:
            return 0.0, 0.0
        k_v, liquid = self.k_v(pga), self.backfill_unit_weight * keys.backfill.height**2 / 2 * keys.run
        static = liquid * k_ae(self.backfill_tan_phi, 0.0, 0.0)
        return static, liquid * (1 - k_v) * k_ae(self.backfill_tan_phi, sense * keys.kh_per_pga * pga, k_v) - static


@dataclass(frozen=True)
class Resultants:
    """Forces at the centre of the base, the seismic ones at `reference_pga`. Every sign is taken to be the worse."""

    keys: BlockKeys
    given: ResultantKeys
    reference_pga: float
    strongest = np.inf

    @property
    def senses(self) -> list["Resultants"]:
        return [self]

    def forces(self, pga: Values) -> Forces:
        given, scale = self.given, pga / self.reference_pga
        lift, seismic = abs(given.seismic_vertical) * scale, abs(given.seismic_horizontal) * scale
        return Forces(given.vertical, given.uplift, lift, abs(given.horizontal), seismic)

    def turning(self, pga: float, pivot: float, sense: int) -> Terms:
        """See `Block.turning`."""
        forces, arm = self.forces(pga), sense * (self.keys.width / 2 - pivot)
        seismic = abs(self.given.seismic_moment) * pga / self.reference_pga
        return Terms((forces.vertical - forces.uplift) * arm, abs(self.given.moment), seismic, forces.lift * arm)


Loading = Block | Resultants


def loading_of(keys: BlockKeys, reference_pga: float) -> Loading:
    if keys.resultants:
        return Resultants(keys, keys.resultants, reference_pga)
    fill = (keys.backfill.unit_weight, np.tan(np.radians(keys.backfill.friction_angle))) if keys.backfill else (0, 0)
    return Block(keys, keys.unit_weight, keys.headwater, keys.tailwater, keys.uplift_factor, *fill)


def unverified(keys: BlockKeys) -> list[Unverified]:
    wet = keys.headwater or (keys.scatter and keys.scatter.headwater)
    used = [*(_WATER if wet else ()), *([_FILL] if keys.backfill else [])]
    return [value for value in used if getattr(keys, value.override) is None]
