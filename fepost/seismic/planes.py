"""The tilts of a foundation in each case and mode: as given, or from planes fitted to its nodes' displacements."""

from pathlib import Path

import numpy as np
import pandas as pd

from fepost.errors import InputError
from fepost.forces import row_keys
from fepost.seismic.modes import MODE, refuse
from fepost.seismic.nodal import NODE, by_node, by_state
from fepost.tables import Table, fold, read_table
from fepost.tables.labels import combined, constant

TILTS = ("tilt_x", "tilt_y")

_UZ = ("uz", "dz", "w")
_IN_LINE = 1e-3  # The nodes' spread across over their spread along, below which they fix no plane.


def read_tilts(path: Path) -> pd.DataFrame:
    """A table like the force table, with `tilt_x` = ∂w/∂x and `tilt_y` = ∂w/∂y as its forces."""
    table = read_table(path, "case", *TILTS)
    rows = _labels(table)
    repeated = pd.Index(row_keys(rows, ("case", "mode"))).duplicated()
    refuse(table, repeated, "case", pd.Index(rows["case"]), 'case "{}" is given twice with the same mode')
    for name in TILTS:
        if fold(table.unit(name)) not in ("", "-", "rad", fold("рад")):
            raise table.error(None, name, f'the unit "{table.unit(name)}" is not rad: a tilt is a plain ratio')
        rows[name] = table.numbers(name)
    return rows


def fit_tilts(path: Path, nodes: Path | None) -> pd.DataFrame:
    """The same from least-squares planes through vertical displacements. `folded` marks what looks like a size |w|."""
    table = read_table(path, NODE, "case", _UZ)
    rows, located = _labels(table), table if nodes is None else read_table(nodes, NODE, "x", "y")
    labels, points = by_node(located, np.column_stack([located.numbers(axis, unit="m") for axis in "xy"]))
    node = table.labels(NODE)
    at = labels.get_indexer(node.categories)
    refuse(table, at[node.codes] < 0, NODE, pd.Index(node), 'node "{}" is not in the file of nodes')
    state = combined(
        lambda case, mode: f'case "{case}"' + f', mode "{mode}"' * bool(mode), rows["case"].array, rows["mode"].array
    )
    field = by_state(table, state, node.categories, table.numbers(_UZ, unit="m")[:, None])[:, :, 0].T
    offsets = points[at] - points[at].mean(axis=0)
    slopes, _, rank, _ = np.linalg.lstsq(offsets, field - field.mean(axis=0), rcond=_IN_LINE)
    if rank < 2:
        raise InputError(table.source, "", "the nodes lie on one line: a plane needs three that do not")
    plane = offsets @ slopes
    folded = (field - plane).std(axis=0) > np.maximum(plane.std(axis=0), 0.1 * np.abs(field).max(axis=0))
    columns = dict(zip(TILTS, slopes, strict=True)) | {"signed": (field < 0).any(axis=0), "folded": folded}
    return rows.iloc[np.unique(state.codes, return_index=True)[1]].assign(**columns)


def _labels(table: Table) -> pd.DataFrame:
    blank = constant("", len(table))
    return pd.DataFrame(
        {"element": blank, "station": blank, "case": table.labels("case"), "mode": table.labels(MODE, blank=True)}
    )
