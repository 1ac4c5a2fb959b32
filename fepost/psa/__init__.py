"""From capacities to fragility curves, failure frequencies and the tables of a seismic PSA."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from fepost.attachments import Attachment, Drawing, Export, Table
from fepost.errors import listing
from fepost.project.psa import PsaTables
from fepost.psa import plots
from fepost.psa.components import (
    DEFAULT_BETAS,
    UPPER_BOUND,
    Components,
    common_beta,
    default_beta,
    gather,
    listed_capacity,
)
from fepost.psa.curves import curve_table, default_accelerations
from fepost.psa.exports import is_lognormal, write_nrml, write_pelicun
from fepost.psa.hazard import SiteHazard, hazard_table, site_hazard
from fepost.psa.open_psa import warn_of_frequent_bins, write_open_psa
from fepost.psa.risk import MET, Risk
from fepost.psa.systems import NamedSystem, build_systems, check_systems, system_curve_table, system_table
from fepost.record import Record
from fepost.result import STRUCTURE
from fragility.bins import DEFAULT_EDGES, Bins
from fragility.reliability import Target


@dataclass(frozen=True)
class Fragilities:
    """The rows of `components.csv` and `fragility.csv`, all else for the reports, and keys for `summary.json`."""

    components: pd.DataFrame
    fragility: pd.DataFrame
    attachments: list[Attachment]
    summary: dict[str, Any]


def check_inputs(tables: PsaTables, names: Iterable[str], record: Record, *, of_pga: bool = True) -> None:
    """Refuse bad PSA input before the long computation.

    Args:
        tables: The project's PSA tables.
        names: Those of the groups and other items.
        record: Says where the files are.
        of_pga: Whether the capacities will be peak ground accelerations, as all that fepost computes are.
    """
    names = [*names, *(keys.name for keys in tables.components)]
    seen = {STRUCTURE}
    for name in [*names, *(keys.name for keys in tables.systems)]:
        if name in seen:
            owner = "the whole structure" if name == STRUCTURE else "another component or system"
            raise record.error("", f'the name "{name}" is taken by {owner}; choose another')
        seen.add(name)
    if of_pga and tables.fragility.measure != "PGA":
        cause = f'the margins are of PGA, so the hazard must be too, not of "{tables.fragility.measure}"'
        raise record.error("[fragility] intensity_measure", cause)
    if tables.reliability and not tables.fragility.has_hazard:
        raise record.error("[reliability]", "a verdict needs a failure frequency: give a hazard file or a power law")
    for keys in tables.components:
        listed_capacity(keys, record)
    check_systems(tables, names, record)
    site_hazard(tables.fragility, record)


def assess_components(
    capacities: pd.DataFrame,
    tables: PsaTables,
    record: Record,
    required_pga: float | None,
    *,
    ungrouped: int | None = None,
) -> Fragilities:
    """The fragility of each component, of the structure and of each system, and with a hazard their risk.

    Args:
        capacities: `name, hclpf, beta_r, beta_u, unassessed`, or `median` in place of `hclpf`. A beta is NaN where
            the project's holds, and the capacity is NaN where nothing was assessed.
        tables: The project's PSA tables, which `check_inputs` has passed.
        record: Takes the hazard's hash, the warnings and the unverified defaults.
        required_pga: Marked on the plot, g.
        ungrouped: Elements in no group, which make the structure's HCLPF an upper bound. None where there is no
            model, and the structure is simply the weakest of all components.
    """
    keys = tables.fragility
    components = gather(capacities, tables, record, ungrouped)
    systems = build_systems(tables, components, record)
    accelerations = np.array(keys.accelerations or default_accelerations(components, required_pga))
    _warn_of_weak_items(components, required_pga, record)
    rows, summary = components.table, _summary(components, tables, record)
    attachments: list[Attachment] = [
        Drawing("fragility", "Fragility", partial(plots.draw_fragility, components, required_pga, keys.measure)),
        *_function_exports(components.table, keys.measure, record),
    ]
    risk = None
    if site := site_hazard(keys, record):
        risk = Risk(components, systems, site, _bins(site, keys.bins, record))
        rows = rows.copy()
        rows.insert(rows.columns.get_loc("note"), "frequency", risk.frequencies["frequency"])
        summary |= risk.frequencies.iloc[components.parts].drop(["name", "note"]).to_dict()
        attachments += _risk_attachments(risk, keys.measure, record)
        if tables.reliability:
            verdicts = _verdicts(risk, tables.reliability.target, record)
            summary["reliability"] = verdicts.iloc[components.parts].drop("name").to_dict()
            attachments.append(Table("reliability", "Reliability", verdicts))
    if systems:
        attachments += _system_attachments(systems, components, risk, accelerations, keys.measure)
    return Fragilities(rows, curve_table(components, accelerations), attachments, summary)


def _summary(components: Components, tables: PsaTables, record: Record) -> dict[str, Any]:
    return {
        "hclpf": components.structure_hclpf,
        "upper_bound": components.is_upper_bound,
        "governing_component": None if components.weakest is None else components.names[components.weakest],
        **{name: common_beta(name, tables) for name in DEFAULT_BETAS},
        "default_betas": [name for name in DEFAULT_BETAS if default_beta(name) in record.unverified],
        "intensity_measure": tables.fragility.measure,
    }


def _warn_of_weak_items(components: Components, required_pga: float | None, record: Record) -> None:
    beside = slice(components.parts, None)
    if required_pga and len(weak := components.names[beside][components.hclpf[beside] <= required_pga]):
        record.warn(
            f"The verdict does not cover these components, which do not reach the required PGA: {listing(weak)}."
        )


def _bins(site: SiteHazard, edges: Sequence[float] | None, record: Record) -> Bins:
    first, last = site.mean.levels[[0, -1]]
    if outside := [f"{edge:g} g" for edge in edges or () if not first * (1 - 1e-9) <= edge <= last * (1 + 1e-10)]:
        record.warn(f"These edges of bins lie outside the hazard curve, and are left out: {listing(outside)}.")
    return Bins.of(site.mean, edges or DEFAULT_EDGES)


def _function_exports(rows: pd.DataFrame, measure: str, record: Record) -> Iterator[Export]:
    stated = is_lognormal(rows)
    if not stated.all():
        names = listing(rows["name"][~stated])
        record.assume(f"The NRML and pelicun files give no curve for these, which are not lognormal: {names}.")
    if stated.any():
        yield Export("fragility_nrml.xml", "csv", partial(write_nrml, rows, measure))
        yield Export("fragility_pelicun.csv", "csv", partial(write_pelicun, rows, measure))


def _risk_attachments(risk: Risk, measure: str, record: Record) -> Iterator[Attachment]:
    risk.warn_of_short_hazard(record)
    warn_of_frequent_bins(risk, record)
    record.assume(
        "Frequencies use the mean hazard. Only the overall bounds hold its uncertainty, and they need its fractiles."
    )
    yield Table("frequencies", "Annual frequency of failure", risk.frequencies)
    if risk.site.fractiles:
        yield Table("frequencies_by_fractile", "Frequency under each hazard fractile", risk.fractile_table())
    yield Table("bins", "Acceleration bins", risk.bin_table())
    if not risk.site.mean.is_power_law:
        yield Table("hazard_curves", "Hazard curves as used", hazard_table(risk.site))
    yield Drawing("hazard", "Hazard and risk", partial(plots.draw_risk, risk, measure))
    yield Export("psa.xml", "csv", partial(write_open_psa, risk))


def _verdicts(risk: Risk, target: Target, record: Record) -> pd.DataFrame:
    verdicts = risk.reliability_table(target)
    record.assume(
        "The one-year reliability index decides. It counts earthquakes alone, which are only a part of the total risk, "
        "and the comparison is not a nuclear acceptance criterion."
    )
    if len(short := verdicts["name"][verdicts["verdict"] != MET]):
        record.warn(f"The reliability target is not met, or is undecided, for: {listing(short)}.")
    return verdicts


def _system_attachments(
    systems: Sequence[NamedSystem], components: Components, risk: Risk | None, accelerations: np.ndarray, measure: str
) -> Iterator[Attachment]:
    rows = system_table(systems, components)
    if risk:
        rows["frequency"] = risk.frequencies["frequency"].to_numpy()[-len(systems) :]
        rows["frequency_binned"] = [risk.binned_frequency(number) for number in range(len(systems))]
    rows["note"] = np.where(rows["unassessed"] > 0, UPPER_BOUND, "")
    yield Table("systems", "Systems", rows)
    yield Table("system_fragility", "Mean fragility of the systems", system_curve_table(systems, accelerations))
    yield Drawing("systems", "Mean fragility of the systems", partial(plots.draw_systems, systems, rows, measure))
