"""Inertial loads from weights and mode shapes: formulas 1 to 3 of Henzerskyi et al. (2023)."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from fepost.errors import InputError, listing
from fepost.project.seismic import AXES, Axis
from fepost.record import Record
from fepost.seismic.modes import ENOUGH_MASS, MODE, Modes, refuse
from fepost.seismic.nodal import NODE, by_node, by_state
from fepost.seismic.spectra import Spectrum
from fepost.tables import read_table
from sections.arrays import Floats

_WEIGHT = ("weight", "Q", "вага", "вес")
_SHAPE = tuple(f"u{axis}" for axis in AXES)
_LOADS = [f"S{axis} [kN]" for axis in AXES]
_ORTHOGONAL = 0.05


@dataclass(frozen=True)
class Masses:
    """The `weights` Q of k `nodes` in kN, and the (m, k, 3) `shapes` X of m `modes` along x, y and z, at any scale."""

    nodes: pd.Index
    modes: pd.Index
    weights: Floats
    shapes: Floats

    def eta(self, axis: int) -> Floats:
        """(m, k, 3) η_ki = X_ki·ΣQ_j·X_ji / ΣQ_j·X_ji² for shaking along `axis`.

        The upper sum takes the components along the shaking, and the lower one all three.
        """
        participation = (self.shapes[:, :, axis] @ self.weights) / (np.square(self.shapes).sum(axis=2) @ self.weights)
        return participation[:, None, None] * self.shapes

    def shares(self, axis: int) -> Floats:
        """(m,) each mode's effective mass, as a share of the whole."""
        return self.eta(axis)[:, :, axis] @ self.weights / self.weights.sum()

    def loads(self, axis: int, accelerations: Floats) -> Floats:
        """(m, k, 3) S_ki = Q_k·Sa_i·η_ki in kN, with (m,) `accelerations` Sa in g, such as k1·k2·k3·a0·k_gr·β_i."""
        return accelerations[:, None, None] * self.weights[:, None] * self.eta(axis)

    def missing_loads(self, axis: int, zero_period: float) -> Floats:
        """(k, 3) the loads of the mass that the modes leave out, which moves with the ground at `zero_period` g."""
        return zero_period * self.weights[:, None] * (np.eye(3)[axis] - self.eta(axis).sum(axis=0))

    def coupling(self) -> Floats:
        """(m, m) the cosines between modes, weighted by mass. True modes of these weights give the identity."""
        weighted = (self.shapes * np.sqrt(self.weights)[:, None]).reshape(len(self.shapes), -1)
        weighted /= np.linalg.norm(weighted, axis=1, keepdims=True)
        return weighted @ weighted.T


def read_masses(shapes: Path, weights: Path, record: Record) -> Masses:
    """Reads `node, mode, ux, uy, uz`, where a column left out is zero, and `node, weight`. The two may be one file."""
    weighed, table = read_table(weights, NODE, _WEIGHT), read_table(shapes, NODE, MODE, _SHAPE)
    values = weighed.numbers(_WEIGHT, unit="kN")
    refuse(weighed, values < 0, _WEIGHT, values, '"{:g}" is negative: a weight is a size')
    if weights != shapes:
        named = pd.Index(weighed.labels(NODE))
        refuse(weighed, named.duplicated(), NODE, named, 'node "{}" is given twice: add up its weights')
    if len({table.unit(name) for name in _SHAPE if name in table}) > 1:
        raise table.error(None, "", "ux, uy and uz must have one unit, or none")
    nodes, weight = by_node(weighed, values[:, None])
    if len(weightless := table.labels(NODE).categories.difference(nodes, sort=False)):
        record.warn(f"These nodes have no weight, and so no load: {listing(weightless)}.")
    mode = table.labels(MODE)
    given = np.column_stack([table.numbers(name) if name in table else np.zeros(len(table)) for name in _SHAPE])
    grid = by_state(table, mode.rename_categories('mode "{}"'.format), nodes, given)
    if (still := np.square(grid).sum(axis=2) @ weight[:, 0] == 0).any():
        raise InputError(table.source, f'mode "{mode.categories[still.argmax()]}"', "no weight moves in it")
    return Masses(nodes, mode.categories, weight[:, 0], grid)


def inertia_tables(
    masses: Masses, modes: Modes, spectrum: Spectrum, axis: Axis, record: Record
) -> dict[str, pd.DataFrame]:
    """The modes with their shares and base shears, their loads, and the loads of the missing mass."""
    modes, along = modes.pick(list(masses.modes), record.source), AXES.index(axis)
    sa, shares = spectrum.at(modes, axis), masses.shares(along)
    if not masses.shapes[:, :, along].any():
        raise record.error(f'column "u{axis}"', f"no mode moves along {axis}, the direction of the shaking")
    _judge(masses, float(shares.sum()), axis, record)
    loads, (m, k, _) = masses.loads(along, sa), masses.shapes.shape
    summary = {"mode": modes.labels, "period [s]": modes.period, "damping": modes.damping, "Sa [g]": sa}
    summary |= {f"mass_{axis} [%]": 100 * shares, "total [%]": 100 * shares.cumsum()}
    places = {"mode": masses.modes.repeat(k), "node": np.tile(masses.nodes, m)}
    tables = {
        "modes": pd.DataFrame(summary | {"base_shear [kN]": loads[:, :, along].sum(axis=1)}),
        "loads": pd.DataFrame(places | {"eta": masses.eta(along)[:, :, along].ravel()}),
    }
    tables["loads"][_LOADS] = loads.reshape(-1, 3)
    if np.isnan(rigid := spectrum.zero_period(axis)):
        record.warn("The spectrum stops short of 33 Hz, so the loads of the missing mass are unknown.")
    else:
        missing = pd.DataFrame(masses.missing_loads(along, rigid), index=masses.nodes, columns=_LOADS)
        tables["missing_mass"] = missing.reset_index(names="node")
    return tables


def _judge(masses: Masses, carried: float, axis: Axis, record: Record) -> None:
    text = f"The modes carry {100 * carried:.1f} % of the mass along {axis}"
    if carried < ENOUGH_MASS:
        record.warn(f"{text}, under 90 %. Add modes, or apply the loads of the missing mass.")
    else:
        record.assume(f"{text}.")
    coupling = np.abs(np.triu(masses.coupling(), 1))
    if coupling.max() > _ORTHOGONAL:
        first, second = masses.modes[list(np.unravel_index(coupling.argmax(), coupling.shape))]
        record.warn(
            f'Modes "{first}" and "{second}" are not orthogonal with these weights (cosine {coupling.max():.2f}), so '
            "the loads are unreliable. Give every weight and every moving direction of the model."
        )
