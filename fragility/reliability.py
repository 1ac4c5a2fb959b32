"""The reliability index β, its reference periods, and the targets of the consequence classes.

After Lantukh-Liashchenko (2016). β is always called the index here, to keep it apart from a fragility's betas.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from fragility.arrays import Floats


def index_of_probability(probability: ArrayLike) -> Floats:
    """β = −Φ⁻¹(P), for the period to which the probability of failure refers."""
    return -ndtri(probability)


def probability_of_index(index: ArrayLike) -> Floats:
    """P = Φ(−β)."""
    return ndtr(np.negative(index))


def index_of_frequency(frequency: ArrayLike, years: float = 1.0) -> Floats:
    """β over `years`, for failures that come as a Poisson process with an annual `frequency`."""
    return ndtri_exp(np.multiply(frequency, -years))


def index_over(index: ArrayLike, years: float, *, given_years: float = 1.0) -> Floats:
    """β over `years` from β over `given_years`, by Φ(β_n) = Φ(β_1)^n, which takes the years as independent."""
    return ndtri_exp(log_ndtr(index) * (years / given_years))


@dataclass(frozen=True)
class Target:
    """The least reliability that a consequence class allows.

    Attributes:
        table: The name of the table that it comes from.
        consequence_class: The class, as that table calls it.
        index_1_year: The least β over one year. It decides the verdict.
        index_50_years: The least β over 50 years. A table that prints its own need not obey `index_over`.
    """

    table: str
    consequence_class: str
    index_1_year: float
    index_50_years: float

    @classmethod
    def of_probability(cls, table: str, consequence_class: str, annual_probability: float) -> Self:
        """The target that allows `annual_probability` of failure."""
        index = float(index_of_probability(annual_probability))
        return cls(table, consequence_class, index, float(index_over(index, 50)))

    @property
    def annual_probability(self) -> float:
        return float(probability_of_index(self.index_1_year))

    def is_met(self, index_1_year: ArrayLike) -> np.ndarray:
        """The verdict. The target's own index meets it, after rounding too, and NaN never does."""
        return np.greater_equal(index_1_year, self.index_1_year - 1e-12)


# The same label means 1e-7 a year in the first table and 5e-5 in the second, so a table is never chosen by default.
TARGETS: Mapping[str, Mapping[str, Target]] = {
    # EN 1990, table B2, as Lantukh-Liashchenko (2016) quotes it. RC1 to RC3 go with CC1 to CC3.
    "en1990": {
        prefix + level: Target("en1990", prefix + level, one_year, fifty_years)
        for prefix in ("CC", "RC")
        for level, one_year, fifty_years in (("1", 4.2, 3.3), ("2", 4.7, 3.8), ("3", 5.2, 4.3))
    },
    # Ukrainian hydraulic structures, as Mozgovuy (2018) quotes them.
    "hydraulic": {
        name: Target.of_probability("hydraulic", name, allowed) for name, allowed in (("CC2-1", 5e-4), ("CC3", 5e-5))
    },
}
