"""The compiled search for steel members. Importing this module imports Numba.

`data` is a limit, the constants of the members, each row's index into them, and whether each row is ever bent.
"""

from typing import Any

import numpy as np

from sections.arrays import Bools, Floats, Ints
from sections.compiled import kernel
from sections.search import evaluate, load_factors
from sections.steel.clause import enable_in_kernels
from sections.steel.utilisation import utilisation

enable_in_kernels()


@kernel(allocates=False)
def _utilisation(data: Any, row: int, forces: Floats) -> float:
    limit, members, member, ever_bent = data
    return utilisation(limit, members[member[row]], forces, ever_bent[row])


@kernel
def factors(data: Any, non_seismic: Floats, seismic: Floats, owner: Ints, least: bool, convex: bool) -> Floats:
    return load_factors(_utilisation, data, non_seismic, seismic, owner, least, convex)


@kernel
def utilisations(data: Any, forces: Floats) -> Floats:
    return evaluate(_utilisation, data, forces)


@kernel
def without_milder(non_seismic: Floats, seismic: Floats, symmetric: Bools) -> Floats:
    """(n, k, 3) `seismic`, zeroed where another vector of the row has the same N and no smaller moments."""
    kept = seismic.copy()
    rows, trials, _ = seismic.shape
    alive = np.empty(trials, dtype=np.bool_)
    for row in range(rows):
        for trial in range(trials):
            alive[trial] = True
        for trial in range(trials - 1, -1, -1):
            for other in range(trials):
                worse = alive[other] and other != trial and seismic[row, other, 0] == seismic[row, trial, 0]
                for j in range(1, 3):
                    mine, theirs = seismic[row, trial, j], seismic[row, other, j]
                    adds = theirs if non_seismic[row, j] >= 0 else -theirs
                    worse = worse and (theirs == mine or (symmetric[row] and adds >= abs(mine)))
                if worse:
                    alive[trial] = False
                    kept[row, trial, 0] = kept[row, trial, 1] = kept[row, trial, 2] = 0.0
                    break
    return kept
