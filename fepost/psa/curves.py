"""The table of fragility curves, `fragility.csv`."""

import numpy as np
import pandas as pd

from fepost.psa.components import CURVES, Components
from fragility.arrays import Floats

# Round accelerations, about evenly spaced on a logarithmic axis.
_DECADE = np.array([100, 110, 120, 135, 150, 175, 200, 225, 250, 275, 300, 350, 400, 450, 500, 550, 600, 700, 800, 900])
_ROUND = np.concatenate([_DECADE / 10**power for power in range(7, -2, -1)])
# With very many components the accelerations are thinned, to keep the table within a worksheet if possible.
_MOST_ROWS = 1_000_000
_FEWEST_ACCELERATIONS = 12
# A component far stronger than any earthquake does not stretch the table beyond this, g.
_STRONGEST = 10.0


def default_accelerations(components: Components, required_pga: float | None) -> Floats:
    """Round values that span the curves, with the required PGA and the structure's HCLPF among them, g."""
    family = components.family
    rising = np.isfinite(family.median) & (family.median > 0)
    low, high = 0.01, 2.0
    if rising.any():
        ends = family[rising].at_confidence(0.05).capacity(0.995)
        low = min(low, components.hclpf[rising].min() / 2)
        high = max(high, ends.min(), min(ends.max(), _STRONGEST))
    grid = _ROUND[np.searchsorted(_ROUND, low, side="right").clip(1) - 1 : np.searchsorted(_ROUND, high) + 1]
    count = min(len(grid), max(_FEWEST_ACCELERATIONS, _MOST_ROWS // (len(components.names) + 1) - 2))
    grid = grid[np.linspace(0, len(grid) - 1, count).round().astype(int)]
    marks = np.array([required_pga or np.nan, components.structure_hclpf])
    for mark in marks[np.isfinite(marks) & (marks > 0)]:
        # Two rows would print the same acceleration.
        grid = np.append(grid[~np.isclose(grid, mark, rtol=1e-5, atol=0)], mark)
    return np.sort(grid)


def curve_table(components: Components, accelerations: Floats) -> pd.DataFrame:
    """Each curve of each component and of the structure, at each acceleration."""
    probabilities = {kind: components.probabilities(kind, accelerations).ravel() for kind in CURVES}
    names = components.table["name"]
    return pd.DataFrame(
        {"name": names.array.repeat(len(accelerations)), "pga": np.tile(accelerations, len(names)), **probabilities},
        copy=False,
    )
