"""The compiled search for steel members. Importing this module imports Numba.

`data` is a limit, the constants of the members, and for each row: its index into them, whether it is ever bent, its
non-seismic forces, and whether its seismic forces fill a box around those.
"""

from typing import Any

import numpy as np

from sections.arrays import Bools, Floats, Ints
from sections.compiled import kernel
from sections.search import evaluate, load_factors
from sections.steel.clause import enable_in_kernels
from sections.steel.force_box import worst_within
from sections.steel.utilisation import utilisation

enable_in_kernels()


@kernel(allocates=False)
def _utilisation(data: Any, row: int, forces: Floats) -> float:
    limit, members, member, ever_bent, at_rest, boxed = data
    if boxed[row] and forces[0] <= at_rest[row, 0]:
        return worst_within(limit, members[member[row]], at_rest[row], forces, ever_bent[row])[0]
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
    for row in range(rows):
        along_y, along_z = np.copysign(1.0, non_seismic[row, 1]), np.copysign(1.0, non_seismic[row, 2])
        for trial in range(trials if symmetric[row] else 0):
            n, my, mz = kept[row, trial, 0], kept[row, trial, 1], kept[row, trial, 2]
            if along_y * my >= 0 and along_z * mz >= 0:  # Both moments grow, so it is rarely the milder.
                continue
            for other in range(trials):
                if (
                    kept[row, other, 0] == n
                    and along_y * kept[row, other, 1] >= abs(my)
                    and along_z * kept[row, other, 2] >= abs(mz)
                ):
                    kept[row, trial, 0] = kept[row, trial, 1] = kept[row, trial, 2] = 0.0
                    break
    return kept
