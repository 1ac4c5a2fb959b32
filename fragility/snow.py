"""The greatest snow load of a period, from the snow load as a random process (Makhinko 2019)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from fragility.critical_factor import GUMBEL_DEVIATION

_DAYS_A_YEAR = 365


@dataclass(frozen=True)
class SnowMaximum:
    """A Gumbel distribution, in Pa.

    Attributes:
        gamma_0: The characteristic maximum, in standard deviations of the process above its mean.
        lambda_0: The characteristic intensity, −d ln(density)/dγ there.
        location: The mode u.
        scale: 1/α.
    """

    gamma_0: float
    lambda_0: float
    location: float
    scale: float

    @property
    def mean(self) -> float:
        return self.location + np.euler_gamma * self.scale

    @property
    def deviation(self) -> float:
        return GUMBEL_DEVIATION * self.scale

    @property
    def cov(self) -> float:
        return self.deviation / self.mean


@dataclass(frozen=True)
class SnowProcess:
    """The snow load through the years.

    Attributes:
        mean: Pa.
        cov: Its coefficient of variation.
        coefficients: C0 to C3 of its normalised density, exp(C0 + C1·γ + C2·γ² + C3·γ³).
        omega: Its effective frequency, per day.
        k_s: The seasonal factor.
    """

    mean: float
    cov: float
    coefficients: tuple[float, float, float, float]
    omega: float
    k_s: float

    def maximum(self, years: float) -> SnowMaximum:
        """The level crossed once in `years` is the largest root of a cubic, beyond the density's last peak."""
        log_density = Polynomial(self.coefficients).trim()
        if log_density.degree() == 0 or log_density.coef[-1] > 0:
            raise ValueError("the last coefficient must be negative, or the density grows without bound")
        slope = log_density.deriv()
        crossings = self.omega * years * _DAYS_A_YEAR * self.k_s
        gamma_0 = _largest_root(log_density - math.log(math.sqrt(2 * math.pi) / crossings))
        if gamma_0 <= max(_largest_root(slope), -1 / self.cov):
            raise ValueError(
                f"{years:g} years are too short: no level beyond the density's peak is crossed once in them"
            )
        return self.gumbel(gamma_0, -float(slope(gamma_0)))

    def gumbel(self, gamma_0: float, lambda_0: float) -> SnowMaximum:
        """u = m·(1 + V·γ0) and α = λ0/(m·V)."""
        return SnowMaximum(gamma_0, lambda_0, self.mean * (1 + self.cov * gamma_0), self.mean * self.cov / lambda_0)


UKRAINE_REGION_III = SnowProcess(200.0, 1.8, (-4.116, -6.748, 8.355, -2.160), 0.14, 0.1)


def _largest_root(polynomial: Polynomial) -> float:
    roots = polynomial.roots()
    return float(roots.real[roots.imag == 0].max(initial=-np.inf))
