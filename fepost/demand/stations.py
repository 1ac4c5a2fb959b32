"""The force table indexed by station and case."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fepost.errors import listing
from fepost.forces import LABELS, row_keys
from sections.arrays import Floats, Ints, Texts


@dataclass(frozen=True)
class Stations:
    """The stations of one kind of element, in the order of the table's element codes.

    Attributes:
        rows: The force table.
        columns: Its forces.
        cases: The cases that the assessment reads.
        line: (s, c) the row that holds each case of each station, or −1.
        element: (s,) the code of each station's element. It never falls.
        station: (s,) the code of its label.
    """

    rows: pd.DataFrame
    columns: tuple[Floats, ...]
    cases: tuple[str, ...]
    line: Ints
    element: Ints
    station: Ints

    def forces(self, stations: Ints, cases: Sequence[str]) -> Floats:
        """(n, c, f) the forces of `cases`, which all of these stations have."""
        lines = self.line[stations][:, [self.cases.index(case) for case in cases]]
        return np.stack([column[lines] for column in self.columns], axis=-1)

    def gaps(self) -> Texts:
        """By element code, which cases the element lacks; empty text if none."""
        labels = self.rows["station"].cat.categories
        reasons = np.full(len(self.rows["element"].cat.categories), _lacks(self.cases, ""), dtype=object)
        reasons[self.element] = ""
        absent = self.line < 0
        faulty = np.flatnonzero(absent.any(axis=1))
        faulty = faulty[np.diff(self.element[faulty], prepend=-1) > 0]
        kinds, which = np.unique(np.column_stack([self.station[faulty], absent[faulty]]), axis=0, return_inverse=True)
        texts = [_lacks([self.cases[i] for i in np.flatnonzero(kind[1:])], labels[kind[0]]) for kind in kinds]
        reasons[self.element[faulty]] = np.array(texts, dtype=object)[which]
        return reasons

    def of(self, elements: Ints) -> tuple[Ints, Ints]:
        """The stations of `elements`, and for each the position of its element among them."""
        first, end = (np.searchsorted(self.element, elements, side=side) for side in ("left", "right"))
        return runs(first, end - first)


def index_stations(rows: pd.DataFrame, cases: Sequence[str]) -> Stations:
    """Finds `cases` in a merged table. Rows of single modes are passed over."""
    slot = pd.Index(cases).get_indexer(rows["case"].cat.categories).astype(np.int32)[rows["case"].cat.codes]
    is_summary = np.asarray(rows["mode"].cat.categories == "")[rows["mode"].cat.codes]
    used = np.flatnonzero((slot >= 0) & is_summary)
    keys, station = _distinct(row_keys(rows, ("element", "station"))[used])
    line = np.full((len(keys), len(cases)), -1)
    line[station, slot[used]] = used
    columns = tuple(rows[force].to_numpy(dtype=float) for force in rows.columns[len(LABELS) :])
    return Stations(rows, columns, tuple(cases), line, *np.divmod(keys, len(rows["station"].cat.categories)))


def runs(first: Ints, count: Ints) -> tuple[Ints, Ints]:
    """`count[i]` numbers from `first[i]` upwards for each i in turn, and the i of each."""
    which = np.repeat(np.arange(len(first)), count)
    return np.arange(len(which)) + (first - (np.cumsum(count) - count))[which], which


def _distinct(keys: Ints) -> tuple[Ints, Ints]:
    """The distinct keys in order, and each key's place among them. Dense keys need no sort."""
    if keys.max(initial=0) > 4 * len(keys):
        return np.unique(keys, return_inverse=True)
    present = np.zeros(keys.max(initial=0) + 1, dtype=bool)
    present[keys] = True
    return np.flatnonzero(present), (np.cumsum(present) - 1)[keys]


def _lacks(cases: Sequence[str], station: str) -> str:
    return f"no forces for load case {listing(cases)}" + (f" at station {station}" if station else "")
