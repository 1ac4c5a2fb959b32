"""A calculation sheet in words, tables and drawings, the same in the terminal and on a page."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fepost.attachments import Drawing
from fepost.forces import UNITS
from fepost.reports.drawings.capacity import capacity_drawings
from fepost.reports.drawings.section import describe_section, section_drawing
from fepost.reports.drawings.strains import strain_drawings
from fepost.reports.listing import Listing, listing
from fepost.reports.overview import naming
from fepost.reports.wording import Wording, margin, number
from fepost.result import Result
from fepost.sheet import Sheet, Working
from sections.steps import Step

_MOST_FORCES = 60


@dataclass(frozen=True)
class Line:
    """`symbol = term = term = value`."""

    symbol: str
    terms: list[str]
    value: str
    clause: str


@dataclass(frozen=True)
class WorkedCheck:
    title: str
    sentences: list[str]
    tables: list[Listing]
    lines: list[Line]
    drawings: list[Drawing]


@dataclass(frozen=True)
class Calculation:
    """One element: its verdict and section, its forces, then each check, the governing one first."""

    title: str
    status: str
    hclpf: str
    headline: str
    sentences: list[str]
    drawings: list[Drawing]
    tables: list[Listing]
    checks: list[WorkedCheck]


def calculation(sheet: Sheet, result: Result, words: Wording) -> Calculation:
    row, required = sheet.row, result.summary["required_pga"]
    name = naming(row["kind"], row["element"], row["group"], words)
    hclpf = "" if math.isnan(row["hclpf"]) else f"HCLPF = {margin(row['hclpf'], required)} g"
    sentences = describe_section(row["section"], sheet.section, words)
    if hclpf:
        governs = "{check} governs, against a required PGA of {pga} g."
        sentences.insert(0, words(governs, check=row["check"], pga=f"{required:g}"))
    if row["note"]:
        sentences.append(f"{words('Note')}: {words(row['note'])}")

    strains = result.strains[result.strains["element"] == row["element"]]
    strains = strains[strains["kind"] == row["kind"]]
    return Calculation(
        title=name[0].upper() + name[1:],
        status=row["status"],
        hclpf=hclpf,
        headline=f"{hclpf}: {words(row['status'])}".removeprefix(": "),
        sentences=sentences,
        drawings=[section_drawing(sheet, required)] if sheet.section and sheet.workings else [],
        tables=[table for table in (_checks(sheet, required, words), _given_forces(sheet, words)) if table],
        checks=[
            _worked(working, sheet.section, strains[strains["check"] == working.row["check"]], result.summary, words)
            for working in sheet.workings
        ],
    )


def _checks(sheet: Sheet, required: float, words: Wording) -> Listing:
    columns = ["check", "fs_load", "fs_ratio", "reserve", "f_mu", "hclpf", "status"]
    rows = pd.DataFrame([working.row for working in sheet.workings], columns=columns)
    return listing("Checks", rows, words, limit=required)


def _given_forces(sheet: Sheet, words: Wording) -> Listing | None:
    if sheet.forces is None:
        return None
    forces = sheet.forces.rename(columns=_with_units(sheet.row["kind"]))
    if "station" in forces and (forces["station"] == "").all():
        forces = forces.drop(columns="station")
    return listing("Forces by load case", forces, words, _MOST_FORCES)


def _worked(
    working: Working, section: object, strains: pd.DataFrame, summary: Mapping[str, Any], words: Wording
) -> WorkedCheck:
    row = working.row
    sentences = [f"{words(key.capitalize())}: {row[key]}" for key in ("station", "combination") if row[key]]
    if row["note"]:
        sentences.append(f"{words('Note')}: {words(row['note'])}")
    tables, drawings = [_acting_forces(working, words)] if working.non_seismic else [], []
    if len(strains):
        per_mille = {f"{name.upper()} [‰]": 1000 * strains[name] for name in ("c", "d_ns", "d_s")}
        gauges = strains[["point", "y", "z"]].assign(**per_mille, fs_ratio=strains["fs_ratio"])
        tables.append(listing("Strains", gauges, words))
        drawings = [*strain_drawings(section, strains), *capacity_drawings(section, working, words)]
    steps = [*working.steps]
    if not math.isnan(row["hclpf"]):
        numbers = f"{margin(row['fs'])}·{row['f_mu']:g}·{summary['pga']:g}"
        steps.append(Step("HCLPF", "FS·Fμ·PGA", numbers, row["hclpf"], "g", "Henzerskyi et al. 2023 (30)"))
    lines = [_line(step, words) for step in steps]
    return WorkedCheck(row["check"], sentences, tables, lines, [*drawings, *working.drawings])


def _acting_forces(working: Working, words: Wording) -> Listing:
    """F_ns, F_s, and the sum that the formulas below are worked for."""
    non_seismic, seismic, factor = pd.Series(working.non_seismic), pd.Series(working.seismic), working.row["fs_load"]
    rows = {words("Non-seismic, F_ns"): non_seismic, words("Seismic, F_s"): seismic}
    if not np.isfinite(factor):
        rows["F_ns + F_s"] = non_seismic + seismic
    elif factor > 0:
        rows[words("At the limit, F_ns + {factor}·F_s", factor=margin(factor))] = non_seismic + factor * seismic
    table = pd.DataFrame(rows).T.rename(columns=_with_units(working.row["kind"]))
    return listing("Forces", table.reset_index(names="forces"), words)


def _line(step: Step, words: Wording) -> Line:
    value = f"{number(step.value)} {words.unit(step.unit)}".strip()
    shown, unit = words.force(step.value, step.unit)
    if unit != words.unit(step.unit):
        # The numbers in a formula are in kN, so its result is given both ways.
        value = f"{value} = {number(shown)} {unit}"
    terms = [words.notation(term) for term in (step.formula, step.numbers) if term]
    return Line(words.notation(step.symbol), terms, value, words.notation(step.clause))


def _with_units(kind: Any) -> dict[str, str]:
    return {force: f"{force} [{unit}]" for force, unit in UNITS.get(kind, {}).items()}
