"""A table of known capacities: `name`, `hclpf` or `median`, `beta_r` and `beta_u`."""

from collections.abc import Collection
from pathlib import Path

import numpy as np
import pandas as pd

from fepost.project.psa import LARGEST_BETA
from fepost.record import Record
from fepost.result import STRUCTURE
from fepost.tables import Table, read_table
from fragility.arrays import Floats
from fragility.lognormal import Fragility

_NAME = ("name", "component", "назва", "название")
_CAPACITIES = {"hclpf": ("hclpf",), "median": ("median", "am", "медіана", "медиана")}
_BETAS = {"beta_r": ("beta_r", "βr", "br"), "beta_u": ("beta_u", "βu", "bu")}
_COMPOSITE = ("beta_c", "βc", "beta", "β")
_TOTALS = r"(?:(?:grand |sub)?totals?|sum|average|mean|всього|усього|разом|підсумок|сума|итого?|всего|сумма)\W*"
# An HCLPF printed beside its median may be rounded, and may come from the exact quantile.
_AGREEMENT = 0.03


def read_capacities(name: Path, listed: Collection[str], record: Record) -> tuple[pd.DataFrame, int | None]:
    """The `capacities` and `ungrouped` for `assess_components`.

    The `components.csv` of an earlier run is read without its structure, and without the components `listed` in the
    project. The elements that only its structure counted as unassessed still make that an upper bound.
    """
    table = read_table(record.file(name), _NAME, _CAPACITIES["hclpf"] + _CAPACITIES["median"])
    if "median_hybrid" not in table:
        return _rows(table, record), None
    names = table.labels(_NAME)
    rows = _rows(table.select(~names.isin([STRUCTURE, *listed])), record)
    in_all = table.numbers("unassessed", blank=0.0)[names == STRUCTURE].sum()
    return rows, max(0, int(in_all - rows["unassessed"].sum()))


def _rows(table: Table, record: Record) -> pd.DataFrame:
    _check_columns(table, record)
    rows = pd.DataFrame({"name": np.asarray(table.labels(_NAME), dtype=object)})
    for column, names in _CAPACITIES.items():
        rows[column] = table.numbers(names, unit="g", assume="g", blank=np.nan, infinite=True)
        _refuse(table, names, rows[column] < 0, rows[column], "a capacity cannot be negative")
    for column, names in _BETAS.items():
        rows[column] = table.numbers(names, blank=np.nan)
        outside = (rows[column] < 0) | (rows[column] > LARGEST_BETA)
        _refuse(table, names, outside, rows[column], f"a logarithmic deviation must be from 0 to {LARGEST_BETA:g}")
    rows["unassessed"] = table.numbers("unassessed", blank=0.0)
    no_count = (rows["unassessed"] < 0) | (rows["unassessed"] % 1 > 0)
    _refuse(table, "unassessed", no_count, rows["unassessed"], "it must be a count")
    _refuse(table, _NAME, rows["name"].duplicated(), rows["name"], "an earlier row has this name")
    _refuse(table, _NAME, rows["name"] == STRUCTURE, rows["name"], "this name is kept for the weakest of all rows")
    is_total = rows["name"].str.casefold().str.fullmatch(_TOTALS)
    _refuse(table, _NAME, is_total, rows["name"], "a total is no component: remove the row, or give it another name")
    empty = rows["hclpf"].isna() & rows["median"].isna() & (rows["unassessed"] == 0)
    _refuse(table, _NAME, empty, rows["name"], "the row has neither an HCLPF nor a median")

    both = rows["hclpf"].notna() & rows["median"].notna()
    agree = np.isclose(_hclpf_of_median(rows), rows["hclpf"], rtol=_AGREEMENT, atol=0)
    cause = "it does not follow from the row's median and betas; give only the HCLPF or only the median"
    _refuse(table, "hclpf", both & ~agree, rows["hclpf"], cause)
    return rows.assign(hclpf=rows["hclpf"].mask(both))


def _hclpf_of_median(rows: pd.DataFrame) -> Floats:
    return Fragility(rows["median"], rows["beta_r"], rows["beta_u"]).hclpf


def _check_columns(table: Table, record: Record) -> None:
    """A misspelt beta must not give way to the default in silence."""
    missing = [column for column, names in _BETAS.items() if names not in table]
    if not missing:
        return
    if _COMPOSITE in table:
        cause = "a composite beta is not enough: give beta_r and beta_u, of which beta_u may be 0"
        raise table.error(None, _COMPOSITE, cause)
    record.warn(f"The table of components has no column {' or '.join(missing)}, so the common value holds for all.")


def _refuse(table: Table, column: str | tuple[str, ...], bad: pd.Series, values: pd.Series, cause: str) -> None:
    if bad.any():
        row = int(bad.to_numpy().argmax())
        raise table.error(row, column, f'"{values.iloc[row]}": {cause}')
