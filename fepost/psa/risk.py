"""Fragility convolved with the hazard. Rows are those of `Components.table`, and then the systems."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from fepost.errors import listing
from fepost.psa.components import CONFIDENCES, Components
from fepost.psa.hazard import SiteHazard
from fepost.psa.systems import NamedSystem
from fepost.record import Record
from fragility.arrays import Floats
from fragility.bins import Bins
from fragility.envelope import Envelope
from fragility.frequency import binned_frequencies, envelope_frequencies, failure_frequency
from fragility.hazard import Hazard, fractile_weights
from fragility.reliability import Target, index_of_frequency
from fragility.uncertainty import SAMPLED_CONFIDENCES, frequency_quantile
from sections.arrays import Bools

MET, NOT_MET, UNDECIDED = "met", "not-met", "undecided"

# Shares of a frequency beyond which the hazard curve is too short at its upper end, and at its lower.
MOST_ABOVE, MOST_AT_START = 0.05, 0.01


@dataclass(frozen=True)
class Risk:
    """The annual frequencies of failure, in all and bin by bin."""

    components: Components
    systems: Sequence[NamedSystem]
    site: SiteHazard
    bins: Bins

    @cached_property
    def rows(self) -> pd.DataFrame:
        """Each row's `name`, `hclpf` and `unassessed`. A system's HCLPF is by the min-max rule."""
        rows = self.components.table[["name", "hclpf", "unassessed"]]
        hclpf, unassessed = rows["hclpf"].to_numpy(), rows["unassessed"].to_numpy()
        gates = {named.keys.name: named.system.gate for named in self.systems}
        more = [(name, gate.min_max(hclpf), unassessed[gate.components].sum()) for name, gate in gates.items()]
        return pd.concat([rows, pd.DataFrame(more, columns=rows.columns)], ignore_index=True) if more else rows

    def probabilities(self, accelerations: Floats) -> Floats:
        """The mean curves, as (rows, accelerations)."""
        of_systems = [named.system.probability(accelerations) for named in self.systems]
        return np.vstack([self.components.probabilities("mean", accelerations), *of_systems])

    @cached_property
    def contributions(self) -> Floats:
        """The mean frequency from each bin, as (rows, bins)."""
        hazard, edges, components = self.site.mean, self.bins.lower, self.components
        of_structure = envelope_frequencies(hazard, components.structure["mean"], edges)
        return np.vstack(
            [
                components.with_structure(binned_frequencies(hazard, components.family.mean, edges), of_structure),
                *(named.system.frequencies(hazard, edges) for named in self.systems),
            ]
        )

    @cached_property
    def bin_probabilities(self) -> Floats:
        """The hazard-weighted probability of failure in each bin, as (rows, bins)."""
        return self.bins.probabilities(self.contributions, self.probabilities(self.bins.centres))

    @cached_property
    def frequencies(self) -> pd.DataFrame:
        """The mean frequency, its confidence bounds, and how much of it lies beyond the hazard curve."""
        hazard = self.site.mean
        mean = self._unbounded_at_zero(hazard, self.contributions.sum(axis=1))
        last, at_last = hazard.frequencies[-1], self._at_ends[:, 1]
        with np.errstate(invalid="ignore", divide="ignore"):
            share = np.where(mean == 0, 0.0, last * at_last / mean)
        return pd.DataFrame(
            {
                "name": self.rows["name"],
                "frequency": mean,
                **self._bounds(hazard),
                **self._overall_bounds(),
                "share_beyond_last_level": share,
                "frequency_with_whole_tail": mean + np.where(np.isinf(self.rows["hclpf"]), 0.0, last * (1 - at_last)),
                "note": np.where(self.rows["unassessed"] > 0, "A lower bound, because HCLPF is an upper bound", ""),
            }
        )

    def fractile_table(self) -> pd.DataFrame:
        """The frequencies under each fractile of the hazard."""
        tables = (
            pd.DataFrame(
                {
                    "name": self.rows["name"],
                    "fractile": share,
                    "frequency": self._exact(hazard),
                    **self._bounds(hazard),
                }
            )
            for share, hazard in self.site.fractiles.items()
        )
        return pd.concat(tables).sort_index(kind="stable").reset_index(drop=True)

    def bin_table(self) -> pd.DataFrame:
        """Each row's bins. `bin_frequency` times `probability` is `frequency`, and those add up to the total."""
        bins, count = self.bins, len(self.rows)
        columns = {
            "bin": np.arange(1, len(bins.lower) + 1),
            "pga_from": bins.lower,
            "pga_to": bins.upper,
            "bin_frequency": bins.frequencies,
        }
        return pd.DataFrame(
            {
                "name": self.rows["name"].array.repeat(len(bins.lower)),
                **{name: np.tile(values, count) for name, values in columns.items()},
                "probability": self.bin_probabilities.ravel(),
                "frequency": self.contributions.ravel(),
            },
            copy=False,
        )

    def binned_frequency(self, number: int) -> float:
        """What a PSA program finds for a system from `psa.xml`, where each bin has one probability for each member."""
        system, own = self.systems[number].system, self.bin_probabilities[len(self.components.table) + number]
        in_bins = own if system.is_correlated else system.independent_probability(self.bin_probabilities)
        return float(in_bins @ self.bins.frequencies)

    def reliability_table(self, target: Target) -> pd.DataFrame:
        """Each row's reliability index and verdict. The target is met only if nothing left out could undo that."""
        frequency = self.frequencies["frequency"].to_numpy()
        index = index_of_frequency(frequency)
        fails, unknown = self.rows["hclpf"] == 0, np.isnan(frequency)
        doubts = {
            "Some elements are incomplete or not assessed": unknown | (self.rows["unassessed"] > 0),
            "The hazard curve starts too high": self._starts_too_high,
            "The hazard curve ends too low": ~target.is_met(
                index_of_frequency(self.frequencies["frequency_with_whole_tail"])
            ),
            "The hazard has no mean curve": np.full(len(index), self.site.is_estimate),
        }
        not_met = fails | (~target.is_met(index) & ~unknown)
        note = np.select([fails, not_met, *doubts.values()], ["It fails without an earthquake", "", *doubts], "")
        return pd.DataFrame(
            {
                "name": self.rows["name"],
                "table": target.table,
                "class": target.consequence_class,
                "index_1_year": np.where(fails, -np.inf, index),
                "target_1_year": target.index_1_year,
                "index_50_years": np.where(fails, -np.inf, index_of_frequency(frequency, 50)),
                "target_50_years": target.index_50_years,
                "verdict": np.select([not_met, note != ""], [NOT_MET, UNDECIDED], MET),
                "note": note,
            }
        )

    def warn_of_short_hazard(self, record: Record) -> None:
        """Name the rows whose frequency depends much on earthquakes outside the hazard curve."""
        hazard, names = self.site.mean, self.rows["name"]
        if self._starts_too_high.any():
            record.warn(
                f"The hazard curve starts at {hazard.levels[0]:.4g} g, where failure is not negligible. Weaker "
                f"earthquakes are left out, so the frequency is too low for: {listing(names[self._starts_too_high])}."
            )
        with_tail = self.frequencies["frequency_with_whole_tail"]
        ends_too_low = (hazard.frequencies[-1] > MOST_ABOVE * with_tail) & (with_tail > 0)
        if ends_too_low.any() and not hazard.is_power_law:
            record.warn(
                f"The hazard curve ends at {hazard.levels[-1]:.4g} g. More than {100 * MOST_ABOVE:g} % of the "
                f"frequency may come from stronger earthquakes for: {listing(names[ends_too_low])}."
            )

    @cached_property
    def _at_ends(self) -> Floats:
        return self.probabilities(self.site.mean.levels[[0, -1]])

    @cached_property
    def _starts_too_high(self) -> Bools:
        at_start = self.site.mean.frequencies[0] * self._at_ends[:, 0]
        return at_start > MOST_AT_START * self.frequencies["frequency"].to_numpy()

    def _bounds(self, hazard: Hazard) -> dict[str, Floats]:
        return {f"frequency_{kind}": self._exact(hazard, confidence) for kind, confidence in CONFIDENCES.items()}

    def _overall_bounds(self) -> dict[str, Floats]:
        """The bounds with the hazard's uncertainty too, if it has fractiles to show that."""
        fractiles = self.site.fractiles
        if len(fractiles) < 2:
            return {}
        sampled = np.array([[self._exact(hazard, q) for q in SAMPLED_CONFIDENCES] for hazard in fractiles.values()])
        weights = fractile_weights(fractiles)
        return {f"overall_{kind}": frequency_quantile(sampled, weights, q) for kind, q in CONFIDENCES.items()}

    def _exact(self, hazard: Hazard, confidence: float | None = None) -> Floats:
        """The frequency of each row's curve at a `confidence`, or of its mean curve, which is a system's only one."""
        components, start = self.components, hazard.levels[:1]
        curves = components.family.mean if confidence is None else components.family.at_confidence(confidence)
        of_structure = envelope_frequencies(hazard, Envelope.of(curves[: components.parts]), start)[0]
        of_systems = [np.nan if confidence else system.frequencies(hazard, start)[0] for _, system in self.systems]
        frequencies = components.with_structure(failure_frequency(hazard, curves), of_structure)
        return self._unbounded_at_zero(hazard, np.append(frequencies, of_systems))

    def _unbounded_at_zero(self, hazard: Hazard, frequencies: Floats) -> Floats:
        """A power law has no weakest earthquake, so what has no capacity fails infinitely often."""
        return np.where(hazard.is_power_law & (self.rows["hclpf"] == 0) & (frequencies > 0), np.inf, frequencies)
