"""The tilt of a foundation under the earthquake, as a row like any element's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from fepost.attachments import Table
from fepost.checks.base import Check, Details, at_limit
from fepost.checks.batch import Batch
from fepost.checks.utilisation import ratio_margin
from fepost.demand.combinations import unsigned
from fepost.demand.modal import find_excitations, modal_demand
from fepost.demand.seismic import Seismic
from fepost.demand.split import Demand, plain_demand
from fepost.errors import InputError, unknown
from fepost.items import Items
from fepost.margins.governing import findings, governing
from fepost.project.base import matching
from fepost.project.loads import Loads
from fepost.project.model import Project
from fepost.project.seismic import TiltKeys
from fepost.record import Record
from fepost.seismic.planes import TILTS, fit_tilts, read_tilts
from fepost.sheet import Working
from fepost.spread import Spread
from sections.arrays import Floats
from sections.steps import Step, filled

_CLAUSE = "Henzerskyi et al. 2023"
_COMBINED = "Combined displacements have lost their signs and hide rocking"


@dataclass(frozen=True)
class Tilt(Check):
    """The steepest slope, √(tilt_x² + tilt_y²), against `limit`. `standing` is a tilt in an unknown direction."""

    limit: float
    standing: float
    name = "tilt"
    forces = TILTS

    def load_factors(self, batch: Batch, seismic: Floats, least: bool) -> Floats:
        static, room = batch.non_seismic[:, None], self.limit - self.standing
        a, b, c = (
            np.square(seismic).sum(axis=2),
            (static * seismic).sum(axis=2),
            room**2 - np.square(static).sum(axis=2),
        )
        with np.errstate(divide="ignore", invalid="ignore"):
            factors = c / (b + np.sqrt(b**2 + a * c))
        return np.where((c > 0) & (room > 0), factors, 0.0)

    def details(self, batch: Batch, seismic: Floats, fs_load: Floats) -> Details:
        p_ns = (self.standing + np.hypot(*batch.non_seismic.T)) / self.limit
        p_s = np.hypot(*seismic.T) / self.limit
        with np.errstate(divide="ignore"):
            reserve = self.limit / (self.standing + np.hypot(*(batch.non_seismic + seismic).T))
        return Details(ratio_margin(p_ns, p_s), columns={"p_ns": 100 * p_ns, "p_s": 100 * p_s, "reserve": reserve})

    def explain(self, batch: Batch, seismic: Floats, fs_load: float) -> Sequence[Step]:
        factor, (ix, iy) = fs_load if np.isfinite(fs_load) else 1.0, at_limit(batch, seismic, fs_load)
        steps = [Step("iu", "", "", self.limit, clause=_CLAUSE)]
        for name, static, shaken in zip(("ix", "iy"), batch.non_seismic[0], seismic, strict=True):
            steps.append(
                filled(name, "{i_ns} + {λ}·{i_s}", static + factor * shaken, i_ns=static, λ=factor, i_s=shaken)
            )
        steepest = self.standing + np.hypot(ix, iy)
        return [*steps, filled("i", "{i0} + √({ix}² + {iy}²)", steepest, i0=self.standing, ix=ix, iy=iy)]


def assess(project: Project, record: Record, spread: Spread) -> Items:
    """A row for each of `[[tilts]]`."""
    method, gamma_n = project.assessment.method, project.assessment.gamma_n
    jobs: dict[str, tuple[Tilt, Batch]] = {}
    rows, planes = [], []
    for keys in project.tilts:
        if keys.name in jobs:
            raise record.error(_place(keys), "the name is given twice")
        if keys.seismic is None:
            demand = _demand(project, keys, record)
            planes.append(demand.stations.rows.drop(columns=["element", "station"]).assign(name=keys.name))
            batch, variants = _batch(*_split(demand, keys)), demand.variants
        else:
            batch, variants = _given(project, keys, keys.seismic, record), []
        jobs[keys.name] = Tilt(keys.limit, gamma_n * abs(keys.non_seismic or 0.0)), batch
        row = findings(*jobs[keys.name], method)[0]
        if len(variants) > 1:
            row["combination"] += f" with {variants[row['variant'].iloc[0]]}"
        rows.append(row.drop(columns=["station", "variant", "brittle"]).assign(element=keys.name, group=keys.name))

    def working(row: Mapping[str, Any]) -> Working:
        check, batch = jobs[row["element"]]
        worst = governing(check, batch, method)
        return Working(row, check.explain(worst.batch, worst.seismic[0], float(worst.fs_load[0])))

    tables = (
        [Table("tilts", "Tilts by case and mode", pd.concat(planes)[["name", "case", "mode", *TILTS]])]
        if planes
        else []
    )
    betas = {keys.name: (keys.beta_r, keys.beta_u) for keys in project.tilts}
    return Items(pd.concat(rows, ignore_index=True).assign(kind="foundation", check=Tilt.name), working, betas, tables)


def _given(project: Project, keys: TiltKeys, seismic: float, record: Record) -> Batch:
    if project.loads is not None and project.loads.new_spectrum is not None:
        raise record.error(f"{_place(keys)} seismic", "one number cannot be rescaled to a new spectrum: give the modes")
    if keys.non_seismic is None:
        record.assume(f'Foundation "{keys.name}" has no tilt without the earthquake.')
    return _batch(np.zeros((1, 2)), unsigned(np.array([[[project.assessment.gamma_n * seismic, 0.0]]]), ["given"]))


def _split(demand: Demand, keys: TiltKeys) -> tuple[Floats, Seismic]:
    station = np.zeros(1, dtype=np.int64)
    return demand.at(station) if keys.non_seismic is None else (np.zeros((1, 2)), demand.seismic(station))


def _batch(non_seismic: Floats, seismic: Seismic) -> Batch:
    """One foundation, with a row for each non-seismic combination."""
    one, variant = np.zeros(len(non_seismic), dtype=np.int64), np.arange(len(non_seismic))
    return Batch(
        None, one, (), one, one, one, one, variant, TILTS, non_seismic, seismic, 1.0, np.zeros(len(one), dtype=bool)
    )


def _demand(project: Project, keys: TiltKeys, record: Record) -> Demand:
    """The foundation's tilts, combined by the rules of `[loads]` as forces are."""
    if project.loads is None:
        raise record.error("[loads]", f"the table is missing: it says which cases of {_place(keys)} are the earthquake")
    path = record.file(keys.displacements or str(keys.tilts), _place(keys))
    if keys.displacements is None:
        rows = read_tilts(path)
    else:
        rows = fit_tilts(path, None if keys.nodes is None else record.file(keys.nodes, f"{_place(keys)} nodes"))
    loads = _loads_in(rows, path, project.loads, keys, record)
    if keys.displacements is not None:
        _refuse_combined(rows, path, loads, keys.name, record)
        rows = rows.drop(columns=["signed", "folded"])
    gamma_n = project.assessment.gamma_n
    if not loads.by_modes:
        return plain_demand(rows, loads, gamma_n, record)
    own = replace(record, warnings=[])
    excitations = find_excitations(project, loads, [rows], own)
    for text in own.warnings:
        if text not in record.warnings:
            record.warn(f'Foundation "{keys.name}": {text}')
    return modal_demand(rows, loads, gamma_n, excitations, record)


def _loads_in(rows: pd.DataFrame, path: object, loads: Loads, keys: TiltKeys, record: Record) -> Loads:
    """`loads`, with the cases that this foundation needs as its file spells them."""
    known = list(rows["case"].cat.categories)
    if keys.non_seismic is not None:
        if loads.total:
            raise record.error(f"{_place(keys)} non_seismic", "the total cases of [loads] already hold it")
        loads = loads.model_copy(update={"non_seismic": []})
    if loads.anchor_motion and not any(matching(case, known) for case in loads.anchor_motion):
        record.assume(f'Anchor motion does not tilt foundation "{keys.name}": its file has no such case.')
        loads = loads.model_copy(update={"anchor_motion": []})
    spelt = {}
    for key, cases in loads.cases().items():
        for case in cases:
            if (found := matching(case, known)) is None:
                hint = f'. Add it, or give the tilt as "non_seismic" in {_place(keys)}' if key == "non_seismic" else ""
                raise InputError(path, f"[loads] {key}", unknown("case", case, known) + hint)
            spelt[case] = found
    return loads.renamed(spelt)


def _refuse_combined(rows: pd.DataFrame, path: object, loads: Loads, name: str, record: Record) -> None:
    modal = rows[(rows["mode"] != "") & rows["case"].isin(loads.seismic)]
    for case in (*loads.total, *loads.seismic):
        if case not in set(modal["case"]):
            raise InputError(path, f'case "{case}"', f'it has no modes. {_COMBINED}: give them by "mode"')
    if not loads.by_modes:
        raise InputError(path, "", 'the displacements are given mode by mode: give "modes" or "modal" in [loads]')
    if modal["signed"].any():
        return
    if modal["folded"].any():
        cause = f"no displacement is negative, and they lie on no plane, so they look combined. {_COMBINED}"
        raise InputError(path, f'case "{modal["case"][modal["folded"]].iloc[0]}"', cause)
    record.warn(f'No seismic displacement of foundation "{name}" is negative. If they are sizes, its tilt is too low.')


def _place(keys: TiltKeys) -> str:
    return f'[[tilts]] "{keys.name}"'
