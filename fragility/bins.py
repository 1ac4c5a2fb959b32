"""Acceleration bins, which a PSA treats as separate initiating events."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from fragility.arrays import Floats
from fragility.hazard import Hazard

DEFAULT_EDGES = (0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0)


@dataclass(frozen=True)
class Bins:
    """Bins that cover a whole hazard curve, so that their contributions add up to the total. The last is open.

    Attributes:
        lower: Each bin's least acceleration, g.
        frequencies: The annual frequency of earthquakes in each.
    """

    lower: Floats
    frequencies: Floats

    @classmethod
    def of(cls, hazard: Hazard, edges: Sequence[float] = DEFAULT_EDGES) -> Self:
        """A bin from the hazard's first level, and one from each of the `edges` that lie within it."""
        first, last = hazard.levels[[0, -1]]
        lower = np.array(
            [first, *(min(edge, last) for edge in edges if first * (1 + 1e-9) < edge < last * (1 + 1e-10))]
        )
        fine = hazard.split(lower)
        return cls(lower, fine.sum_by_bin(fine.occurrences, lower))

    @property
    def upper(self) -> Floats:
        return np.append(self.lower[1:], np.inf)

    @property
    def centres(self) -> Floats:
        """The geometric mean of each bin's edges, and the lower edge of the open one."""
        return np.sqrt(self.lower * np.append(self.lower[1:], self.lower[-1]))

    def probabilities(self, contributions: Floats, at_centres: Floats) -> Floats:
        """The probability of failure in each bin, weighted by the hazard. In an empty bin it is that `at_centres`."""
        weighted = np.divide(contributions, self.frequencies, out=np.array(at_centres), where=self.frequencies > 0)
        return np.minimum(weighted, 1.0)
