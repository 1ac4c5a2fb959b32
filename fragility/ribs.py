"""The thin-walled ribs of a conical silo roof (Makhinko 2019): their mean load effect over their mean resistance.

Sizes are in mm, forces in kN, stresses in MPa and snow in Pa. Local buckling is not covered.
"""

import math
from dataclasses import dataclass

# Buckling curve c. The paper prints the two the other way round.
_DELTA, _EPSILON = 0.6, 2.0


@dataclass(frozen=True)
class Channel:
    """A thin-walled channel, bent about x, the axis parallel to its flanges.

    Attributes:
        h: Depth.
        t: Thickness.
        alpha_1: Flange width over depth.
        alpha_2: Clear gap between the lips over depth: 1 for a plain channel, 0 for a closed box.
    """

    h: float
    t: float
    alpha_1: float
    alpha_2: float

    @property
    def psi_a(self) -> float:
        return 2 + 2 * self.alpha_1 - self.alpha_2

    @property
    def psi_jx(self) -> float:
        return (2 + 6 * self.alpha_1 - self.alpha_2**3) / 12

    @property
    def area(self) -> float:
        return self.h * self.t * self.psi_a

    @property
    def x_0(self) -> float:
        """From the web to the centroid."""
        return self.h * self.alpha_1 * (self.alpha_1 + 1 - self.alpha_2) / self.psi_a

    @property
    def j_x(self) -> float:
        return self.h**3 * self.t * self.psi_jx

    @property
    def j_y(self) -> float:
        a, psi_x = self.alpha_1, self.x_0 / self.h
        psi_jy = psi_x**2 + a**3 / 6 + 2 * a * (a / 2 - psi_x) ** 2 + (1 - self.alpha_2) * (a - psi_x) ** 2
        return self.h**3 * self.t * psi_jy

    @property
    def w_x(self) -> float:
        return 2 * self.j_x / self.h

    @property
    def w_y(self) -> tuple[float, float]:
        """At the web, and at the tips of the flanges."""
        return self.j_y / self.x_0, self.j_y / (self.alpha_1 * self.h - self.x_0)


@dataclass(frozen=True)
class RingRib:
    """A channel in compression, of buckling `length`, with the mean of its yield stress and of its greatest force."""

    channel: Channel
    length: float
    yield_stress: float
    modulus: float
    force: float

    @property
    def slenderness(self) -> float:
        return self.length / math.sqrt(min(self.channel.j_x, self.channel.j_y) / self.channel.area)

    @property
    def buckling_factor(self) -> float:
        """φ = exp(−δ·λ^ε·m_R/(π²E)), taken at the mean yield stress."""
        return math.exp(-_DELTA * self.slenderness**_EPSILON * self.yield_stress / (math.pi**2 * self.modulus))

    @property
    def m_k(self) -> float:
        resistance = self.channel.area * self.yield_stress * self.buckling_factor / 1000
        return self.force / resistance if resistance else math.inf

    def thickness_for(self, m_k: float) -> float:
        """The thickness that gives the critical factor `m_k`. The slenderness does not depend on it."""
        return self.channel.t * self.m_k / m_k


@dataclass(frozen=True)
class ConicalRoof:
    """A roof of `diameter` with a top ring, its `slope` in degrees, on so many radial `ribs`."""

    diameter: float
    top_ring: float
    slope: float
    ribs: int

    @property
    def delta(self) -> float:
        return self.top_ring / self.diameter

    @property
    def rib_length(self) -> float:
        return (self.diameter - self.top_ring) / (2 * math.cos(math.radians(self.slope)))

    @property
    def f_m(self) -> float:
        return math.sqrt((1 + self.delta + self.delta**2) / 3)

    @property
    def y_m(self) -> float:
        """Where the moment is greatest, as a share of the length from the top."""
        return (self.f_m - self.delta) / (1 - self.delta)

    def forces(self, snow: float) -> tuple[float, float]:
        """N, kN, and M, kN·m, at `y_m`. The load grows linearly from Δ·q at the top to q at the eave."""
        delta, y, length, theta = self.delta, self.y_m, self.rib_length / 1000, math.radians(self.slope)
        q = snow / 1000 * math.pi * self.diameter / 1000 / self.ribs
        moment = q * length**2 * math.cos(theta) * y * (1 - y) * (1 + 2 * delta + y * (1 - delta)) / 6
        return q * length * (1 + 2 * delta) / (6 * math.sin(theta)), moment


@dataclass(frozen=True)
class RadialRib:
    """A channel braced against buckling, with the mean of its yield stress and of the greatest snow load."""

    channel: Channel
    roof: ConicalRoof
    yield_stress: float
    snow: float

    @property
    def m_k(self) -> float:
        return sum(self._shares())

    def depth_for(self, m_k: float) -> float:
        """The depth that gives the critical factor `m_k`, with the thickness and the proportions kept."""
        axial, bending = self._shares()
        return self.channel.h * (axial + math.sqrt(axial**2 + 4 * m_k * bending)) / (2 * m_k)

    def _shares(self) -> tuple[float, float]:
        """N/(A·m_R), which falls with the depth, and M/(W_x·m_R), which falls with its square."""
        force, moment = self.roof.forces(self.snow)
        return 1e3 * force / (self.channel.area * self.yield_stress), 1e6 * moment / (
            self.channel.w_x * self.yield_stress
        )
