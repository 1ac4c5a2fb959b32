"""The names of a force table's cases."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from fepost.errors import listing
from fepost.forces import LABELS, ForceTable
from fepost.record import Record
from fepost.tables import fold
from fepost.tables.labels import categorical


def renamed(table: ForceTable, name: Callable[[str], str]) -> ForceTable:
    """`table` with each case called `name(case)`."""
    case = table.rows["case"].array
    return replace(
        table,
        rows=table.rows.assign(case=categorical(case.codes, [name(each) for each in case.categories])),
        spectrum_cases=frozenset(map(name, table.spectrum_cases)),
        combination_cases=frozenset(map(name, table.combination_cases)),
        mode_shape_cases=frozenset(map(name, table.mode_shape_cases)),
        case_titles={name(each): title for each, title in table.case_titles.items()},
    )


def kept_apart(tables: list[ForceTable]) -> list[ForceTable]:
    """Cases and combinations are both numbered from 1, so in a file that holds both the combinations become C1, C2."""
    if all(table.combination_cases for table in tables):
        return tables
    return [renamed(table, lambda case: f"C{case}") if table.combination_cases else table for table in tables]


def spelt_alike(tables: list[ForceTable], record: Record) -> list[ForceTable]:
    """Cases that differ only in letter case or alphabet become one, unless some station has more than one of them."""
    spellings: dict[str, dict[str, None]] = {}
    for table in tables:
        for case in table.rows["case"].cat.categories:
            spellings.setdefault(fold(case), {})[case] = None
    names: dict[str, str] = {}
    for alike in (list(alike) for alike in spellings.values() if len(alike) > 1):
        rows = pd.concat(table.rows[table.rows["case"].isin(alike)].assign(kind=table.kind) for table in tables)
        places = rows[["kind", *LABELS]].drop_duplicates()
        if not places.drop(columns="case").duplicated().any():
            names |= dict.fromkeys(alike, rows["case"].value_counts().idxmax())
            record.assume(f"The load cases {listing(alike)} are taken as one: they differ only in how they are typed.")
    return [renamed(table, lambda case: names.get(case, case)) for table in tables] if names else tables
