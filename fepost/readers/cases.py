"""Renaming the cases of a force table."""

from collections.abc import Callable
from dataclasses import replace

from fepost.forces import ForceTable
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
