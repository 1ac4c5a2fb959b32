"""F_s from forces that are given mode by mode."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from fepost.demand.cases import refuse_bare_modes
from fepost.demand.combinations import combine
from fepost.demand.modal_envelope import Ellipsoids
from fepost.demand.seismic import Seismic
from fepost.demand.split import Demand, plain_demand
from fepost.demand.stations import index_stations
from fepost.errors import listing
from fepost.forces import row_keys
from fepost.project.loads import Loads
from fepost.record import Record
from fepost.seismic.excitation import PLAIN, Excitation, excitations
from fepost.tables.labels import categorical, constant
from sections.arrays import Bools, Floats, Ints, Texts

if TYPE_CHECKING:
    from fepost.project.model import Project

_SAMPLE = 500  # stations, on which the modes are compared with the FE program's own summary
_SHORT_OF_SUMMARY = 0.95


@dataclass(frozen=True)
class ModalDemand(Demand):
    """Each mode of a case is a case of its own in `stations`.

    A station that has none of a case's modes is read from the case's summary row, unless the spectrum changes. The two
    are never added.
    """

    excitations: Mapping[str, Excitation]

    def gaps(self) -> Texts:
        line, every = self.stations.line.copy(), np.arange(len(self.stations.line))
        for case in self.loads.seismic:
            summary, summarised = self.stations.cases.index(case), self._summarised(every, case)
            line[np.ix_(summarised, self._slots(case))] = 0
            if case in self.excitations:
                line[~summarised, summary] = 0
        return replace(self.stations, line=line).gaps()

    def seismic(self, stations: Ints) -> Seismic:
        loads = self.loads
        responses = [self._responses(stations, case) for case in loads.seismic]
        if loads.signs != "modal":
            sizes = np.stack([np.linalg.norm(each, axis=2) for each in responses], axis=1)
            return self._with_anchors(combine(sizes, loads.seismic, loads.combination, "independent"), stations)
        boxed = np.any([self._summarised(stations, case) for case in loads.seismic], axis=0)
        return Ellipsoids.of(np.concatenate(responses, axis=2), self.anchors(stations), boxed, ", ".join(loads.seismic))

    def anchors(self, stations: Ints) -> Floats:
        """Anchor motion has no period of its own, so a new spectrum scales it as it does the mode that grows most."""
        return max((each.scale.max() for each in self.excitations.values()), default=1.0) * super().anchors(stations)

    def idle_cases(self) -> list[str]:
        return [case for case in self.loads.seismic if not self._has_forces(case)]

    def declare(self, elements: Ints, record: Record) -> None:
        """Warns where summary rows stand in for modes, and where the modes fall short of their summary."""
        every, labels = self.stations.of(elements)[0], self.stations.rows["element"].cat.categories
        for case in self.loads.seismic:
            has_summary = self._has(every, [self.stations.cases.index(case)]).all(axis=1)
            if len(plain := np.unique(self.stations.element[every[self._summarised(every, case)]])):
                signs = ", with independent signs" if self.loads.signs == "modal" else ""
                record.warn(
                    f"Some elements have no per-mode forces, so the FE program's combined forces were used{signs}: "
                    f"{listing(labels[plain])}."
                )
            both = every[has_summary & self._has(every, self._slots(case)).all(axis=1)]
            if case in self.excitations and both.size:
                self._compare_with_summary(both[:: len(both) // _SAMPLE + 1], case, record)

    def _compare_with_summary(self, stations: Ints, case: str, record: Record) -> None:
        excitation = self.excitations[case]
        modes = self._forces(stations, _names(case, excitation.modes))
        ours = max(np.linalg.norm(excitation.root @ modes), np.linalg.norm(modes))
        added = self._forces(stations, [self.loads.missing_mass[case]] if case in self.loads.missing_mass else [])
        ours, theirs = np.hypot(ours, np.linalg.norm(added)), np.linalg.norm(self._forces(stations, [case]))
        if ours < _SHORT_OF_SUMMARY * theirs:
            record.warn(
                f'The modes of case "{case}" give only {100 * ours / theirs:.0f} % of the forces in its summary rows, '
                "which were not used. The export may lack modes or the missing mass."
            )

    def _responses(self, stations: Ints, case: str) -> Floats:
        """(n, f, m) the forces of one case in uncorrelated modes. A summary row stands as the first of them."""
        excitation, summarised = self.excitations.get(case, PLAIN), self._summarised(stations, case)
        count = len(excitation.root)
        responses = np.zeros((len(stations), len(self.stations.columns), count + (case in self.loads.missing_mass)))
        responses[summarised, :, 0] = self._forces(stations[summarised], [case])[:, 0]
        if excitation.modes:
            modes = self._forces(stations[~summarised], _names(case, excitation.modes))
            responses[~summarised, :, :count] = excitation.uncorrelated(modes)
        if missing := self.loads.missing_mass.get(case):
            responses[:, :, count] = excitation.missing_scale * self._forces(stations, [missing])[:, 0]
        return responses

    def _has_forces(self, case: str) -> bool:
        """Whether any force is not zero in the case's modes, its summary or its missing mass."""
        plain = [self.stations.cases.index(name) for name in (case, self.loads.missing_mass.get(case, case))]
        lines = (self.stations.line[:, slot] for slot in (*self._slots(case), *plain))
        return any(column[line[line >= 0]].any() for line in lines for column in self.stations.columns)

    def _summarised(self, stations: Ints, case: str) -> Bools:
        if self.loads.new_spectrum is not None:
            return np.zeros(len(stations), dtype=bool)
        return self._has(stations, self._slots(case)).sum(axis=1) == 0

    def _has(self, stations: Ints, slots: Iterable[int]) -> Bools:
        return self.stations.line[np.ix_(stations, np.fromiter(slots, dtype=np.int64))] >= 0

    def _slots(self, case: str) -> Ints:
        return pd.Index(self.stations.cases).get_indexer(_names(case, self.excitations.get(case, PLAIN).modes))


def demands(
    project: "Project", loads: Loads, tables: Iterable[pd.DataFrame], record: Record
) -> Callable[[pd.DataFrame], Demand]:
    """What gives the demand of merged rows of these force `tables`, which may or may not hold modes."""
    gamma_n = project.assessment.gamma_n
    if not loads.by_modes:
        return partial(plain_demand, loads=loads, gamma_n=gamma_n, record=record)
    found = find_excitations(project, loads, tables, record)
    if not found and (loads.signs == "modal" or not project.tilts):
        cause = f'no forces of {listing(loads.seismic)} are given mode by mode: the force table needs a "mode" column'
        raise record.error(f"[loads] {'modes' if loads.modes else 'modal'}", cause)
    return partial(modal_demand, loads=loads, gamma_n=gamma_n, excitations=found, record=record)


def find_excitations(
    project: "Project", loads: Loads, tables: Iterable[pd.DataFrame], record: Record
) -> dict[str, Excitation]:
    """The excitation of each seismic case that has modes in any of `tables`. Every element must have all of them."""
    found: dict[str, dict[str, None]] = {case: {} for case in loads.seismic}
    for rows in tables:
        pairs = _pairs(rows)
        for code in np.flatnonzero(np.bincount(row_keys(rows, ("case", "mode")))):
            case, mode = pairs[code]
            if mode and case in found:
                found[case][mode] = None
    bare = [case for case, modes in found.items() if not modes]
    if bare and loads.new_spectrum is not None:
        raise record.error(
            "[loads] new_spectrum", f'case "{bare[0]}" is not given mode by mode, so it cannot be rescaled'
        )
    return excitations(project, loads, {case: list(modes) for case, modes in found.items() if modes}, record)


def modal_demand(
    rows: pd.DataFrame, loads: Loads, gamma_n: float, excitations: Mapping[str, Excitation], record: Record
) -> ModalDemand:
    """The demand from a merged table whose seismic cases have modes."""
    refuse_bare_modes(rows, loads.model_copy(update={"seismic": []}), record)
    names = [_names(case, [mode])[0] if mode else case for case, mode in _pairs(rows)]
    flat = rows.assign(case=categorical(row_keys(rows, ("case", "mode")), names), mode=constant("", len(rows)))
    cases = [case for cases in loads.cases().values() for case in cases]
    cases += [name for case, excitation in excitations.items() for name in _names(case, excitation.modes)]
    return ModalDemand(replace(index_stations(flat, cases), rows=rows), loads, gamma_n, excitations)


def _pairs(rows: pd.DataFrame) -> list[tuple[str, str]]:
    """Every case with every mode, in the order of `row_keys`."""
    return [(case, mode) for case in rows["case"].cat.categories for mode in rows["mode"].cat.categories]


def _names(case: str, modes: Iterable[str]) -> list[str]:
    return [f"{case} (mode {mode})" for mode in modes]
