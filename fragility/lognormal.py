"""The lognormal fragility family. Numbers in brackets are formulas of Henzerskyi et al. (2023)."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from fragility.arrays import Floats

# The paper's roundings of 1.6449 and 2.3263, which users check their medians against.
Z_95 = 1.65
Z_99 = 2.33
# The HCLPF of a curve that is not lognormal is where its mean probability reaches this.
HCLPF_PROBABILITY = 0.01


@dataclass(frozen=True)
class Lognormal:
    """Fragility curves Φ(ln(a/median)/beta), as arrays of one shape.

    A `beta` of 0 is a step that reaches 1 at the median. A `median` of 0 has failed at any acceleration, an infinite
    one never fails, and NaN gives NaN.
    """

    median: Floats
    beta: Floats

    def __getitem__(self, index: Any) -> "Lognormal":
        return Lognormal(self.median[index], self.beta[index])

    def deviate(self, acceleration: ArrayLike) -> Floats:
        """z = ln(a/median)/beta, with `acceleration` broadcast against the curves."""
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            z = (np.log(acceleration) - np.log(self.median)) / self.beta
        return np.where((acceleration == self.median) & np.isnan(z), np.inf, z)

    def probability(self, acceleration: ArrayLike) -> Floats:
        """The probability of failure, with `acceleration` broadcast against the curves."""
        return ndtr(self.deviate(acceleration))

    def capacity(self, probability: ArrayLike) -> Floats:
        """The acceleration at which each curve reaches `probability`."""
        return self.median * np.exp(self.beta * ndtri(probability))


@dataclass(frozen=True, init=False)
class Fragility:
    """The capacity A = median·εR·εU (35) of one component, or of an array of them.

    Attributes:
        median: The median capacity, g. It may be 0, infinite, or NaN for one that is not known.
        beta_r: Logarithmic standard deviation of randomness.
        beta_u: Logarithmic standard deviation of uncertainty.
    """

    median: Floats
    beta_r: Floats
    beta_u: Floats

    def __init__(self, median: ArrayLike, beta_r: ArrayLike, beta_u: ArrayLike) -> None:
        arrays = np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in (median, beta_r, beta_u)))
        for name, values in zip(("median", "beta_r", "beta_u"), arrays, strict=True):
            if (values < 0).any():
                raise ValueError(f"{name} cannot be negative, but is {np.nanmin(values):g}")
            object.__setattr__(self, name, values)

    @classmethod
    def from_hclpf(cls, hclpf: ArrayLike, beta_r: ArrayLike, beta_u: ArrayLike) -> Self:
        """The family with median = HCLPF·exp(1.65·(βR + βU)) (37)."""
        return cls(np.multiply(hclpf, np.exp(Z_95 * np.add(beta_r, beta_u))), beta_r, beta_u)

    @classmethod
    def from_factors(cls, reference: float, medians: ArrayLike, beta_r: ArrayLike, beta_u: ArrayLike) -> Self:
        """Separation of variables: the median factors multiply the `reference` acceleration; betas add in squares."""
        randomness, uncertainty = (np.sqrt(np.square(betas).sum()) for betas in (beta_r, beta_u))
        return cls(reference * np.asarray(medians).prod(), randomness, uncertainty)

    def __getitem__(self, index: Any) -> "Fragility":
        return Fragility(self.median[index], self.beta_r[index], self.beta_u[index])

    @property
    def beta_c(self) -> Floats:
        """The composite deviation (36)."""
        return np.hypot(self.beta_r, self.beta_u)

    @property
    def hclpf(self) -> Floats:
        """The acceleration with 5 % probability of failure at 95 % confidence (37), g."""
        return self.median / np.exp(Z_95 * (self.beta_r + self.beta_u))

    @property
    def mean(self) -> Lognormal:
        """The mean curve (41)."""
        return Lognormal(self.median, self.beta_c)

    @property
    def mean_hybrid(self) -> Lognormal:
        """The mean curve of the hybrid method, whose median is HCLPF·exp(2.33·βc) (38)."""
        return Lognormal(self.hclpf * np.exp(Z_99 * self.beta_c), self.beta_c)

    def at_confidence(self, confidence: float) -> Lognormal:
        """The curve that the true one stays below with probability `confidence` (39, 40)."""
        return Lognormal(self.median * np.exp(-self.beta_u * ndtri(confidence)), self.beta_r)
