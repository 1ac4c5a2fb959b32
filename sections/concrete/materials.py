"""Concrete and reinforcing steel. Strengths are design values in MPa, and strains are plain numbers above zero."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from sections.arrays import Floats
from sections.errors import SectionError
from sections.norms import Unverified
from sections.values import require_positive

PARABOLA_RECTANGLE = "parabola-rectangle"
POLYNOMIAL = "polynomial"
BILINEAR = "bilinear"
DIAGRAMS = (PARABOLA_RECTANGLE, POLYNOMIAL, BILINEAR)

GAMMA_C = 1.3
GAMMA_CT = 1.5
TENSILE_FACTOR = Unverified("γct in fctd = fctk,0.05/γct", f"{GAMMA_CT}", "DBN V.2.6-98:2009 table 2.1", "fctd")
STIRRUP_RULE = Unverified("fywd of a rebar without a class", "0.8·fy ≤ 300 MPa", "DSTU B V.2.6-156 table 3.4", "fyw")

# Above these, a strain can only have been typed in per cent or per mille.
_GREATEST_CONCRETE_STRAIN = 0.05
_GREATEST_STEEL_STRAIN = 0.15
# How far the rounding of printed coefficients can move the polynomial's peak from fc.
_PEAK_TOLERANCE = 0.02


@dataclass(frozen=True)
class Concrete:
    """Concrete that carries no tension. With η = |ε|/`eps_c`, its stress follows one of three diagrams.

    Attributes:
        fc: Design compressive strength fcd.
        eps_c: Strain at which the stress reaches `fc`.
        eps_cu: Ultimate strain.
        diagram: `parabola-rectangle`, σ = fc·(2η − η²) up to η = 1 and fc beyond; `polynomial`,
            σ = fc·Σ a_k·η^k (DBN V.2.6-98 formula 3.5); or `bilinear`, σ = fc·η up to η = 1 and fc beyond.
            The first, unless `coefficients` are given.
        coefficients: a_1 to a_5 of the polynomial.
        fck: Characteristic prism strength, for shear. γc·fc unless given.
        gamma_c: Partial factor γc, for shear.
        fctd: Design tensile strength, for torsion. Unless given, 0.7·0.3·fck^(2/3)/γct (EN 1992-1-1 table 3.1).
        name: Its class, if it has one.
        unverified: Values from memory that every check rests on.
        unverified_in_shear: Those that only shear and torsion rest on.
    """

    fc: float
    eps_c: float
    eps_cu: float
    _: KW_ONLY
    diagram: str = ""
    coefficients: Sequence[float] = ()
    fck: float = math.nan
    gamma_c: float = GAMMA_C
    fctd: float = math.nan
    name: str = ""
    unverified: tuple[Unverified, ...] = ()
    unverified_in_shear: tuple[Unverified, ...] = ()

    def __post_init__(self) -> None:
        require_positive(fc=self.fc, gamma_c=self.gamma_c)
        _require_strains(_GREATEST_CONCRETE_STRAIN, eps_c=self.eps_c, eps_cu=self.eps_cu)
        if self.eps_cu < self.eps_c:
            raise SectionError(f"eps_cu = {self.eps_cu:g} must not be less than eps_c = {self.eps_c:g}")
        _settle(self, coefficients=tuple(float(a) for a in self.coefficients))
        _settle(self, diagram=self.diagram or (POLYNOMIAL if self.coefficients else PARABOLA_RECTANGLE))
        if self.diagram not in DIAGRAMS:
            raise SectionError(f'diagram = "{self.diagram}" must be one of {", ".join(DIAGRAMS)}')
        if self.diagram == POLYNOMIAL:
            self._require_sound_polynomial()
        if math.isnan(self.fck):
            _settle(self, fck=self.gamma_c * self.fc)
        require_positive(fck=self.fck)
        if math.isnan(self.fctd):
            _settle(self, fctd=0.7 * 0.3 * self.fck ** (2 / 3) / GAMMA_CT)
            _settle(self, unverified_in_shear=(*self.unverified_in_shear, TENSILE_FACTOR))
        require_positive(fctd=self.fctd)

    def stress(self, strain: ArrayLike) -> Floats:
        """σ in MPa at each `strain` down to −`eps_cu`. Both are negative in compression."""
        eta = np.maximum(-np.asarray(strain, dtype=float), 0) / self.eps_c
        if self.diagram == POLYNOMIAL:
            return -self.fc * np.asarray(polyval(eta, (0.0, *self.coefficients)))
        eta = np.minimum(eta, 1)
        return -self.fc * (eta if self.diagram == BILINEAR else 2 * eta - eta**2)

    def _require_sound_polynomial(self) -> None:
        given = f"coefficients = {list(self.coefficients)}"
        if len(self.coefficients) != 5 or not np.isfinite(self.coefficients).all():
            raise SectionError(f"the polynomial diagram needs a class or five numbers a1 to a5, not {given}")
        strains = np.linspace(0, self.eps_cu, 201)[1:]
        shares = -self.stress(-strains) / self.fc
        if abs(shares.max() - 1) > _PEAK_TOLERANCE:
            raise SectionError(
                f"{given} give a greatest stress of {shares.max():.3g}·fc, at a strain of "
                f"{strains[shares.argmax()]:.3g}; the diagram must peak at fc"
            )
        if shares.min() <= 0:
            raise SectionError(f"{given} give no compression at a strain of {strains[shares.argmin()]:.3g}")


class StrongerBars(NamedTuple):
    """The diameters in mm, ends included, for which a class has higher strengths than its least."""

    thinnest: float
    thickest: float
    fy: float
    fyw: float


@dataclass(frozen=True)
class Rebar:
    """Reinforcing steel: elastic, then plastic at `fy`.

    Attributes:
        fy: Design yield strength; where it depends on the diameter, the least.
        es: Modulus of elasticity.
        eps_su: Ultimate strain, in tension and in compression.
        fyw: Design strength as stirrups. Unless given, 0.8·fy and at most 300 MPa.
        fyc: A lower limit that holds in compression alone, such as SP 63's Rsc.
        stronger: The diameters for which higher strengths hold.
        name: Its class, if it has one.
        unverified: Values from memory that every check rests on.
        unverified_in_shear: Those that only stirrups and links rest on.
    """

    fy: float
    es: float
    eps_su: float
    fyw: float = math.nan
    _: KW_ONLY
    fyc: float = math.inf
    stronger: StrongerBars | None = None
    name: str = ""
    unverified: tuple[Unverified, ...] = ()
    unverified_in_shear: tuple[Unverified, ...] = ()

    def __post_init__(self) -> None:
        require_positive(fy=self.fy, es=self.es)
        _require_strains(_GREATEST_STEEL_STRAIN, eps_su=self.eps_su)
        if math.isnan(self.fyw):
            _settle(self, fyw=min(0.8 * self.fy, 300.0), unverified_in_shear=(*self.unverified_in_shear, STIRRUP_RULE))
        require_positive(fyw=self.fyw, fyc=min(self.fyc, self.fy))

    def tension_strength(self, diameter: ArrayLike) -> Floats:
        """Yield strength of bars of each `diameter` in mm. An unknown diameter, NaN, gets the least."""
        return self._by_diameter(diameter, "fy")

    def compression_strength(self, diameter: ArrayLike) -> Floats:
        """The same in compression, as a number above zero."""
        return np.minimum(self.tension_strength(diameter), self.fyc)

    def stirrup_strength(self, diameter: ArrayLike) -> Floats:
        """fywd of stirrups or links of each `diameter`."""
        return self._by_diameter(diameter, "fyw")

    def with_stirrups_of(self, other: "Rebar", diameter: float) -> "Rebar":
        """This steel for the main bars, in a section whose stirrups of `diameter` are made of `other`."""
        fyw = float(other.stirrup_strength(diameter))
        stronger = self.stronger._replace(fyw=fyw) if self.stronger else None
        return replace(self, fyw=fyw, stronger=stronger, unverified_in_shear=other.unverified_in_shear)

    def _by_diameter(self, diameter: ArrayLike, strength: str) -> Floats:
        diameter = np.asarray(diameter, dtype=float)
        if self.stronger is None:
            return np.full(diameter.shape, float(getattr(self, strength)))
        within = (diameter >= self.stronger.thinnest) & (diameter <= self.stronger.thickest)
        return np.where(within, float(getattr(self.stronger, strength)), float(getattr(self, strength)))


def _require_strains(greatest: float, **strains: float) -> None:
    require_positive(**strains)
    for name, strain in strains.items():
        if strain > greatest:
            raise SectionError(
                f"{name} = {strain:g} is too large: a strain is a plain number, not per mille or per cent, "
                f"so {strain:g} ‰ is written {strain / 1000:g}"
            )


def _settle(material: Concrete | Rebar, **values: object) -> None:
    """Fill in defaults that follow from other fields of a frozen material."""
    for name, value in values.items():
        object.__setattr__(material, name, value)
