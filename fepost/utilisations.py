"""Utilisations computed elsewhere, such as LIRA's own design results, as rows with FS and HCLPF."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from fepost.errors import InputError, unknown
from fepost.items import Items
from fepost.project.steel import UtilisationKeys
from fepost.record import Record
from fepost.sheet import Working
from fepost.spread import Spread
from fepost.tables import Table, fold, name_key, read_tables
from sections.arrays import Floats
from sections.steps import Step

if TYPE_CHECKING:
    from fepost.project.model import Project

_PLACE = "[[utilisations]]"
_LABELS = {
    "element": ("element", "елемент", "элемент"),
    "check": ("check", "перевірка", "проверка"),
    "group": ("group", "група", "группа"),
    "section": ("section",),
    "station": ("station", "переріз", "сечение"),
    "combination": ("combination", "комбінація", "комбинация"),
}
_TERMS = {
    "p_ns": ("P_ns", "Пns"),
    "p_s": ("P_s", "Пs"),
    "p_sam": ("P_sam", "Пsam"),
    "dc_s": ("dC_s", "delta_C_s", "δC_s", "delta_C"),
}
_REQUIRED = ("element", "check", "p_ns", "p_s")
_PER_CENT = {"%": 1.0, "percent": 1.0, "fraction": 100.0, "-": 100.0, "1": 100.0}
_LIKE_FRACTIONS = 2.0


def margin(p_ns: Floats, p_s: Floats, p_sam: Floats, dc_s: Floats) -> Floats:
    """FS by formulas 28 and 34, from per cents of the capacity: 0 if P_ns alone exhausts it."""
    demand = np.hypot(p_s, p_sam) + dc_s
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where(p_ns >= 100, 0.0, (100 - p_ns) / demand)


def assess(project: "Project", record: Record, spread: Spread) -> Items:
    """The worst row of each element and check."""
    parts = []
    betas: dict[str, tuple[float | None, float | None]] = {}
    for keys in project.utilisations:
        parts.append(_rows(keys, record))
        betas |= dict.fromkeys(parts[-1]["group"].unique(), (keys.beta_r, keys.beta_u))
    rows = pd.concat(parts, ignore_index=True)
    groups = rows.drop_duplicates(["element", "group"])
    if (twice := groups.duplicated("element", keep=False)).any():
        element = groups["element"][twice].iloc[0]
        first, second = groups["group"][twice & (groups["element"] == element)].iloc[:2]
        raise record.error(_PLACE, f'element "{element}" is in two groups, "{first}" and "{second}"')
    if taken := betas.keys() & {group.name for group in project.groups}:
        raise record.error(_PLACE, f'"{min(taken)}" is also the name of a [[groups]] table')
    weakest = np.argsort((rows["fs_load"] * rows["f_mu"]).to_numpy(), kind="stable")
    rows = rows.take(weakest).drop_duplicates(["element", "check"]).sort_index()
    record.assume(
        "Utilisations computed elsewhere are taken as they stand, with P_s at `pga`: in proportion to the earthquake, "
        "with adverse signs and with γn included. Only the checks that their table lists are counted."
    )
    return Items(rows, _working, betas)


def _rows(keys: UtilisationKeys, record: Record) -> pd.DataFrame:
    required = [(_LABELS | _TERMS)[name] for name in _REQUIRED]
    tables = read_tables(record.file(keys.file, f"{_PLACE} file"), *required, sheet=keys.sheet)
    rows = pd.concat(map(partial(_read, keys=keys, record=record), tables), ignore_index=True)
    checks = rows["check"].unique()
    given = {fold(check): f_mu for check, f_mu in keys.f_mu.items()}
    for check in keys.f_mu:
        if fold(check) not in map(fold, checks):
            raise record.error(f"{_PLACE} f_mu", unknown("check", check, checks))
    fs = margin(*(rows[term].to_numpy() for term in _TERMS))
    f_mu = rows["check"].map({check: given.get(fold(check), 1.0) for check in checks}).astype(float)
    return rows.assign(kind="external", group=rows["group"].replace("", keys.name), fs_load=fs, fs_ratio=fs, f_mu=f_mu)


def _read(table: Table, keys: UtilisationKeys, record: Record) -> pd.DataFrame:
    """Labels, and the four terms in per cent."""
    table.require_rows()
    known = {name_key(name) for names in (_LABELS | _TERMS).values() for name in names}
    if ignored := [name for name in table.names if name and name_key(name) not in known]:
        record.warn(f"{table.source}: these columns are not read: {', '.join(ignored)}.")
    labels = {name: table.labels(names, blank=name not in _REQUIRED) for name, names in _LABELS.items()}
    read = {name: _per_cent(table, names, keys.unit, name in _REQUIRED) for name, names in _TERMS.items()}
    terms = {name: values for name, (values, _) in read.items()}
    if 0 < max((values.max() for values, sure in read.values() if not sure), default=0) <= _LIKE_FRACTIONS:
        cause = f"no utilisation is above {_LIKE_FRACTIONS:g} %. A spreadsheet stores a cell shown as 45 % as 0.45"
        if keys.unit is None:
            raise table.error(None, "", f'{cause}. If these really are per cent, say unit = "percent"')
        record.warn(f"{table.source}: {cause}.")
    return pd.DataFrame({name: np.asarray(values) for name, values in labels.items()}, dtype="str").assign(**terms)


def _per_cent(table: Table, column: tuple[str, ...], unit: str | None, required: bool) -> tuple[Floats, bool]:
    """The column in per cent, and whether it is sure that these are no fractions under a heading of per cent."""
    if not required and column not in table:
        return np.zeros(len(table)), True
    try:
        values = table.numbers(column, blank=None if required else 0.0)
    except InputError:
        # A spreadsheet saves its per cent format as "40,5%", and each cell then states its own unit.
        cells = pd.Series(table.labels(column, blank=not required), dtype="str").replace("", "0%")
        shown = cells.str.extract(r"^([0-9]{1,6}(?:\.[0-9]+|,[0-9]{1,2})?)\s*%$")[0]
        if shown.hasnans:
            raise
        return shown.str.replace(",", ".").to_numpy(dtype=float), True
    if (wrong := (values < 0) | (values > 1e12)).any():
        raise table.error(int(wrong.argmax()), column, f"{values[wrong][0]:g} cannot be a utilisation")
    scale = _scale(table, column, unit)
    return values * scale, scale != 1


def _scale(table: Table, column: tuple[str, ...], unit: str | None) -> float:
    """What turns the column into per cent."""
    printed = table.unit(column).casefold()
    if printed and printed not in _PER_CENT:
        raise table.error(None, column, f'the unit "{printed}" is neither [%] nor [fraction]')
    if printed and unit and _PER_CENT[printed] != _PER_CENT[unit]:
        raise table.error(None, column, f'the heading says "{printed}", but the project says unit = "{unit}"')
    if not (printed or unit):
        raise table.error(
            None, column, 'per cent or fraction? Put [%] in the heading, or give unit = "percent" or "fraction"'
        )
    return _PER_CENT[printed or str(unit)]


def _working(row: Mapping[str, Any]) -> Working:
    p_ns, p_s, p_sam, dc_s = (row[term] for term in _TERMS)
    given = [
        Step(symbol, "", "", row[term], "%") for term, symbol in zip(_TERMS, ("Pns", "Ps", "Psam", "δCs"), strict=True)
    ]
    formula, numbers = "(100 − Pns)/(√(Ps² + Psam²) + δCs)", f"(100 − {p_ns:g})/(√({p_s:g}² + {p_sam:g}²) + {dc_s:g})"
    return Working(
        row, [*given, Step("FS", formula, numbers, row["fs_load"], clause="Henzerskyi et al. 2023 (28), (34)")]
    )
