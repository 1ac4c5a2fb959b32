"""For each element of a batch, the station and combination that govern a check."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fepost.checks.base import Check, Details, texts
from fepost.checks.batch import Batch
from fepost.demand.modal_gain import gain_columns
from fepost.forces import SHEAR
from fepost.margins.findings import join_notes
from sections.arrays import Bools, Floats, Ints, Texts

_UNSOLVED = "the solver did not converge for some of the forces"


@dataclass(frozen=True)
class Governing:
    """One row for each element on which a check ran.

    Attributes:
        batch: The rows that govern.
        seismic: (n, f) the F_s that governs.
        combination: Its name.
        fs_load: Its load factor.
        least_load: The element's least load factor, which is another one only under the ratio method.
        unsolved: Some combination gave no factor.
    """

    batch: Batch
    seismic: Floats
    combination: Texts
    fs_load: Floats
    least_load: Floats
    unsolved: Bools


def screened(check: Check, batch: Batch) -> tuple[Batch, pd.Series]:
    """The rows on which `check` runs, and by element the first reason why it cannot."""
    own = check.stations(batch.only(check.forces))
    screen = check.screen(own)
    runs = own if screen.runs.all() else own.take(np.flatnonzero(screen.runs))
    doubts = (_given(found, batch.element) for found in (_unknown_shear(check, batch), check.doubts(batch)))
    reasons = pd.concat([_given(screen.incomplete, own.element), *doubts])
    return runs, reasons[~reasons.index.duplicated()]


def governing(check: Check, batch: Batch, method: str) -> Governing:
    """The worst of each element's rows and combinations by `method`."""
    vectors, factors = batch.seismic.trials(check, batch, least=method == "load")
    unsolved = np.isnan(factors)
    loads = np.where(unsolved, np.inf, factors) if unsolved.any() else factors
    ranks = loads if method == "load" else _ratios(check, batch, vectors, factors, loads)
    starts = _starts(batch.element)
    trial = ranks.argmin(axis=1)
    rows = _least_rows(ranks[np.arange(len(batch)), trial], starts)
    at, trial = batch.take(rows), trial[rows]
    seismic, fs_load = vectors[rows, trial], factors[rows, trial]
    least_load = fs_load if method == "load" else np.minimum.reduceat(loads.min(axis=1), starts)
    in_doubt = np.logical_or.reduceat(unsolved.any(axis=1), starts)
    fs_load = np.where(in_doubt & np.isinf(fs_load), np.nan, fs_load)
    return Governing(at, seismic, at.seismic.names(check, trial, seismic), fs_load, least_load, in_doubt)


def findings(check: Check, batch: Batch, method: str) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    """A row for each element that the check concerns, indexed by element, and the table of strains if it has one."""
    runs, reasons = screened(check, batch)
    rows, strains = pd.DataFrame(index=pd.Index([], dtype=np.int64)), None
    if len(runs):
        worst = governing(check, runs, method)
        details = check.details(worst.batch, worst.seismic, worst.fs_load)
        rows = _rows(check, worst, details, reasons)
        if (independent := runs.seismic.independent()) is not None:
            plain = governing(check, replace(runs, seismic=independent), "load").fs_load
            rows = rows.assign(**gain_columns(worst.least_load, plain))
        if details.strains is not None:
            columns = vars(details.strains).copy()
            strains = pd.DataFrame(columns, index=worst.batch.element[columns.pop("row")])
    not_run = reasons[~reasons.index.isin(rows.index)]
    if len(not_run):
        blank = {"station": -1, "variant": -1, "combination": "", "fs_load": np.nan, "brittle": False}
        missing = pd.DataFrame({"note": not_run.astype("str"), "incomplete": True, **blank})
        rows = pd.concat([rows, missing]) if len(rows) else missing
    return rows, strains


def _rows(check: Check, worst: Governing, details: Details, reasons: pd.Series) -> pd.DataFrame:
    at = worst.batch
    held = reasons.reindex(at.element, fill_value="").to_numpy(dtype=object)
    incomplete = join_notes(held, details.incomplete, texts(worst.unsolved, _UNSOLVED))
    together = np.ascontiguousarray((at.non_seismic + worst.seismic)[:, None])
    reserve = check.load_factors(replace(at, non_seismic=np.zeros_like(at.non_seismic)), together, least=False)
    columns = {
        "station": at.station,
        "variant": at.variant,
        "combination": worst.combination,
        "fs_load": worst.fs_load,
        "least_load": worst.least_load,
        "fs_ratio": details.fs_ratio,
        "reserve": reserve[:, 0],
        "note": join_notes(incomplete, details.note),
        "incomplete": incomplete != "",
        "brittle": False if details.brittle is None else details.brittle,
    }
    return pd.DataFrame({**columns, **details.columns}, index=at.element)


def _ratios(check: Check, batch: Batch, vectors: Floats, factors: Floats, loads: Floats) -> Floats:
    """(n, k) fs_ratio, with fs_load standing in where it is blank."""
    every = batch.take(np.repeat(np.arange(len(batch)), factors.shape[1]))
    ratios = check.details(every, vectors.reshape(len(every), -1), factors.ravel()).fs_ratio.reshape(factors.shape)
    return np.where(np.isnan(ratios) | np.isnan(factors) | (loads == 0), loads, ratios)


def _unknown_shear(check: Check, batch: Batch) -> Texts | None:
    lacking = [force for force in SHEAR["shell" if "Nx" in batch.forces else "bar"] if force in check.forces]
    if not lacking or not batch.without_shear.any():
        return None
    return texts(batch.without_shear, f"the input does not give {', '.join(lacking)}")


def _given(reasons: Texts | None, element: Ints) -> pd.Series:
    rows = np.empty(0, dtype=np.int64) if reasons is None else np.flatnonzero(reasons != "")
    return pd.Series(() if reasons is None else reasons[rows], index=element[rows], dtype=object)


def _starts(owners: Ints) -> Ints:
    """Where each run of equal numbers begins."""
    return np.flatnonzero(np.diff(owners, prepend=-1))


def _least_rows(values: Floats, starts: Ints) -> Ints:
    """The first row of each run that holds the run's least value."""
    least = np.repeat(np.minimum.reduceat(values, starts), np.diff(starts, append=len(values)))
    return np.minimum.reduceat(np.where(values == least, np.arange(len(values)), len(values)), starts)
