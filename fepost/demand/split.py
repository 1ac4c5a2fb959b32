"""F_ns and F_s of each station, from its load cases."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fepost.demand.cases import refuse_bare_modes
from fepost.demand.combinations import Combinations, combine, each_alone
from fepost.demand.seismic import Seismic
from fepost.demand.stations import Stations, index_stations
from fepost.project.loads import Loads
from fepost.record import Record
from sections.arrays import Floats, Ints, Texts

_SAMPLE = 500  # Stations that are looked at first, which nearly always spares a look at the rest.
_ROUND_OFF = 1e-12


@dataclass(frozen=True)
class Demand:
    """The forces on one kind of element, split on request. Per-mode forces override `gaps` and `seismic`."""

    stations: Stations
    loads: Loads
    gamma_n: float

    @property
    def variants(self) -> list[str]:
        """The name of each non-seismic combination."""
        if not self.loads.non_seismic:
            return self.loads.total
        return [_sum_of(factors) for factors in self.loads.non_seismic]

    def gaps(self) -> Texts:
        """By element code, why its forces are not whole; empty text if they are."""
        return self.stations.gaps()

    def declare(self, elements: Ints, record: Record) -> None:
        """Puts on record what it assumes for the elements with these codes."""

    def at(self, stations: Ints) -> tuple[Floats, Seismic]:
        """(n·v, f) F_ns and the F_s that go with it: for each station, a row for each of the v `variants`."""
        loads, count = self.loads, len(self.variants)
        if loads.non_seismic:
            non_seismic = self._non_seismic(stations)
            seismic = self.seismic(stations) if loads.seismic else self._totals(stations)
            if count > 1:
                seismic = seismic.take(np.repeat(np.arange(len(stations)), count))
        else:
            parts = self._forces(stations, loads.seismic)
            non_seismic = self._forces(stations, loads.total) - parts
            name = loads.seismic[0] if count == 1 else "seismic part"
            alone = each_alone(parts.reshape(-1, 1, parts.shape[2]), [name], loads.sign_rule)
            seismic = self._with_anchors(alone, np.repeat(stations, count))
        return non_seismic.reshape(-1, non_seismic.shape[2]), seismic

    def seismic(self, stations: Ints) -> Seismic:
        """The directions combined, a row for each station."""
        loads = self.loads
        combined = combine(self._forces(stations, loads.seismic), loads.seismic, loads.combination, loads.sign_rule)
        return self._with_anchors(combined, stations)

    def anchors(self, stations: Ints) -> Floats:
        """(n, f) F_sam, the cases of anchor motion combined by SRSS; zeros if there are none."""
        return np.linalg.norm(self._forces(stations, self.loads.anchor_motion), axis=1)

    def idle_cases(self) -> list[str]:
        """The seismic or total cases that hold no earthquake at any station."""
        whole = np.flatnonzero((self.stations.line >= 0).all(axis=1))
        idle = (self.loads.seismic or self.loads.total) if whole.size else []
        for stations in (whole[:: len(whole) // _SAMPLE + 1], whole):
            idle = [case for case in idle if not self._seismic_parts(stations, [case]).any()]
        return idle

    def _non_seismic(self, stations: Ints) -> Floats:
        cases = self.loads.cases()["non_seismic"]
        factors = np.array([[variant.get(case, 0.0) for case in cases] for variant in self.loads.non_seismic])
        return factors @ self._forces(stations, cases)

    def _seismic_parts(self, stations: Ints, cases: Sequence[str]) -> Floats:
        """(n, c, f) seismic `cases`, or total ones less F_ns. Round-off must not lend a difference a sign."""
        forces = self._forces(stations, cases)
        if self.loads.seismic:
            return forces
        parts = forces - self._non_seismic(stations)
        return np.where(np.abs(parts) > _ROUND_OFF * np.abs(forces), parts, 0.0)

    def _totals(self, stations: Ints) -> Seismic:
        parts = self._seismic_parts(stations, self.loads.total)
        return self._with_anchors(each_alone(parts, self.loads.total, self.loads.sign_rule), stations)

    def _with_anchors(self, combinations: Combinations, stations: Ints) -> Combinations:
        if not self.loads.anchor_motion:
            return combinations
        return combinations.with_anchor_motion(self.anchors(stations))

    def _forces(self, stations: Ints, cases: Sequence[str]) -> Floats:
        return self.gamma_n * self.stations.forces(stations, cases)


def plain_demand(rows: pd.DataFrame, loads: Loads, gamma_n: float, record: Record) -> Demand:
    """The demand from cases whose modes, if they have any, the FE program has combined."""
    refuse_bare_modes(rows, loads, record)
    return Demand(index_stations(rows, [case for cases in loads.cases().values() for case in cases]), loads, gamma_n)


def _sum_of(factors: dict[str, float]) -> str:
    terms = " + ".join(case if factor == 1 else f"{factor:g}*{case}" for case, factor in factors.items())
    return f"({terms})".replace("+ -", "- ")
