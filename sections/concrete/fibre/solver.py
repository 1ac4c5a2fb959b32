"""The fibre solver on whole arrays. Numba is imported on the first call.

Each row has its own section, `pack[index[row]]`. A *plane* is the strain at the centroid and its gradients along y and
z in 1/mm, with tension positive.
"""

from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sections.arrays import Bools, Floats, Ints
from sections.errors import SectionError
from sections.threads import in_order
from sections.values import rows_of

if TYPE_CHECKING:
    from sections.concrete.pack import FibreArrays, Sections

    Pack = Sections[Any, Any]

_ROWS = 4096  # For one thread at a time: some milliseconds of work.


@dataclass(frozen=True)
class LoadFactor:
    """Where F_ns + λ·F_s exhausts a section.

    Attributes:
        factor: (n,) λ. It is 0 where F_ns alone fails, infinite where F_s is zero, and NaN where no solution was found.
        plane: (n, 3) the strain at the centroid there, and its gradients along y and z in 1/mm. Tension is positive.
            It is NaN where λ is 0 or not finite.
        angle: (n,) for a shell, the angle in degrees from x of the strip that governs; NaN for a bar.
    """

    factor: Floats
    plane: Floats
    angle: Floats

    @property
    def converged(self) -> Bools:
        """(n,) where there is a factor."""
        return ~np.isnan(self.factor)


class Response(NamedTuple):
    """What n strain planes do.

    Attributes:
        forces: (n, 3) N, My and Mz.
        concrete: (n,) the concrete's part of N.
        usage: (n,) the greatest share of `eps_cu` or `eps_su` that is taken.
        stretch: (n,) the greatest tensile strain of a bar over its yield strain.
    """

    forces: Floats
    concrete: Floats
    usage: Floats
    stretch: Floats


def load_factors(pack: "Pack", index: Ints, non_seismic: Floats, seismic: Floats, owner: Ints | None = None) -> Floats:
    """(n, k) factors for (n, f) `non_seismic` and (n, k, f) `seismic` forces.

    With `owner`, adjacent rows of one owner form an element, of which only the least factor is exact. A combination
    that cannot govern is then not solved, and gets some greater factor.
    """
    return _solve(pack, index, non_seismic, seismic, owner)[0]


def limit_states(pack: "Pack", index: Ints, non_seismic: Floats, seismic: Floats) -> LoadFactor:
    """The factors of (n, f) forces, with the planes at which they are reached."""
    factors, states = _solve(pack, index, non_seismic, seismic[:, None], None)
    return LoadFactor(factors[:, 0], states[:, :3], np.degrees(states[:, 3]))


def strain_planes(pack: "Pack", index: Ints, angle: Floats, forces: Floats) -> Floats:
    """(n, k, 3) planes under (n, k, 3) N, My and Mz, which act in turn; NaN where they are not carried."""
    from sections.concrete.fibre.states import planes_under

    return planes_under(kernel_arrays(pack), _plain(index), np.radians(angle), _plain(forces))


def response(pack: "Pack", index: Ints, angle: Floats, planes: Floats) -> Response:
    """The forces and the greatest strains of (n, 3) `planes`."""
    from sections.concrete.fibre.states import forces_of

    found = forces_of(kernel_arrays(pack), _plain(index), np.radians(angle), _plain(planes))
    return Response(found[:, :3], *found[:, 3:].T)


def on_strip(forces: Floats, angle: Floats) -> Floats:
    """(n, 3) N, My and Mz of the strips at `angle` degrees, from (n, 6) Nx, Ny, Nxy, Mx, My and Mxy."""
    theta = np.radians(angle)
    weights = np.column_stack([np.cos(theta) ** 2, np.sin(theta) ** 2, np.sin(2 * theta)])
    n, m = (forces.reshape(-1, 2, 3) * weights[:, None]).sum(axis=2).T
    return np.column_stack([n, m, np.zeros_like(n)])


def table(values: ArrayLike, name: str, columns: tuple[str, ...]) -> Floats:
    """A caller's `values` as (n, columns) finite numbers. One row may stand alone."""
    with suppress(TypeError, ValueError):
        values = np.atleast_2d(np.asarray(values, dtype=float))
    return rows_of(values, name, columns)


def load_factor(pack: "Pack", non_seismic: ArrayLike, seismic: ArrayLike, columns: tuple[str, ...]) -> LoadFactor:
    """For the one section of `pack`, from a caller's forces. A single row goes with every row of the other array."""
    given = table(non_seismic, "non_seismic", columns), table(seismic, "seismic", columns)
    if len({len(rows) for rows in given} - {1}) > 1:
        raise SectionError(f"non_seismic has {len(given[0])} rows, but seismic has {len(given[1])}")
    static, varying = np.broadcast_arrays(*given) if len(given[0]) != len(given[1]) else given
    return limit_states(pack, np.zeros(len(static), dtype=np.int64), static, varying)


def _solve(
    pack: "Pack", index: Ints, non_seismic: Floats, seismic: Floats, owner: Ints | None
) -> tuple[Floats, Floats]:
    if pack.strips:
        from sections.concrete.fibre.strips import shell_factors as solve
    else:
        from sections.concrete.fibre.bars import bar_factors as solve

    factors, states = np.empty(seismic.shape[:2]), np.full((len(index), 4), np.nan)
    arrays, non_seismic, seismic = kernel_arrays(pack), _plain(non_seismic), _plain(seismic)
    runs = _runs(index, np.arange(len(index)) // 256 if owner is None else owner)
    cuts = np.flatnonzero(np.diff(np.cumsum(runs[:, 2] - runs[:, 1]) // _ROWS)) + 1

    def work(some: Ints) -> None:
        solve(arrays, some, non_seismic, seismic, owner is not None, factors, states)

    list(in_order(work, np.split(runs, cuts)))
    return factors, states


def _runs(index: Ints, owner: Ints) -> Ints:
    """(r, 3) the section, first row and end of each run of rows that share both numbers, sorted by section."""
    starts = np.flatnonzero(np.diff(index, prepend=-1) | np.diff(owner, prepend=-1))
    runs = np.column_stack([index[starts], starts, np.append(starts, len(index))[1:]]).astype(np.int64)
    return runs[np.argsort(runs[:, 0], kind="stable")]


def kernel_arrays(pack: "Pack") -> "FibreArrays":
    """The pack's arrays, of the one kind that kernels are compiled for."""
    return type(pack.arrays)(*map(_plain, pack.arrays))


def _plain(array: Any) -> Any:
    """Contiguous and writeable: Numba would compile everything again for another kind of array."""
    return np.require(array, requirements=["C", "W"])
