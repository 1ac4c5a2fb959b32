"""What all readers of tables share: finding the force columns and bringing them to our units and signs."""

import json
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from fepost.errors import listing
from fepost.forces import FORCES, LABELS, MEMBRANE, SHEAR, UNITS, ForceTable, Kind
from fepost.readers.base import Export
from fepost.tables import Grid, Table, conversion, find_table, name_key
from fepost.tables.labels import constant
from fepost.tables.table import Names, alternatives, missing_columns, split_heading
from fepost.tables.units import measures
from sections.arrays import Bools, Floats

STRESS = "kN/m2"
_SPELT = {"kN": "{0}", "kN*m": "{0}*{1}", "kN/m": "{0}/{1}", "kN*m/m": "{0}*{1}/{1}", STRESS: "{0}/{1}2"}
_ENOUGH_SYMBOLS = 3


@dataclass(frozen=True)
class Layout:
    """How a program prints the forces of one kind of element.

    Attributes:
        kind: `bar` or `shell`.
        columns: The program's names for each of our forces.
        reversed: Our forces that have the opposite sign there.
        stresses: Nx, Ny and Nxy are stresses, unless their printed unit says otherwise.
        dash_is_zero: A dash stands for a force that the element does not have.
        units: The units that the file states apart from its headings, by our force.
    """

    kind: Kind
    columns: Mapping[str, Names]
    reversed: tuple[str, ...] = ()
    stresses: bool = False
    dash_is_zero: bool = False
    units: Mapping[str, str] = field(default_factory=dict)

    def found(self, headings: Iterable[str]) -> list[Names]:
        """The columns that are among `headings`."""
        keys = {name_key(name) for heading in headings for name in (heading, split_heading(heading)[0])}
        return [names for names in self.columns.values() if keys.intersection(map(name_key, alternatives(names)))]


def find_layout(grid: Grid, layouts: Iterable[Layout]) -> tuple[Layout, list[Names]] | None:
    """The layout whose force symbols stand in one row of `grid`, and those of its columns that are there."""
    layouts = [layout for layout in layouts if len(layout.found(grid.words)) >= _ENOUGH_SYMBOLS]
    for row in grid.head if layouts else ():
        best = max(((layout, layout.found(row.cells)) for layout in layouts), key=lambda found: len(found[1]))
        if len(best[1]) >= _ENOUGH_SYMBOLS:
            return best
    return None


def find_forces(grid: Grid, layouts: Iterable[Layout], *labels: Names) -> tuple[Layout, Table] | None:
    """The force table in `grid`, or None if no row has force symbols. One that lacks the `labels` is an error."""
    if not (found := find_layout(grid, layouts)):
        return None
    layout, forces = found
    table = find_table(grid, *labels, *forces)
    if table is None:
        raise missing_columns(grid.source, [grid], [*labels, *forces])
    table.expect_numbers(forces)
    return layout, table


def holds_forces(export: Export, layouts: Iterable[Layout], *labels: Names) -> bool:
    """Whether a sheet has a table of these forces and `labels`."""
    return any((found := find_layout(grid, layouts)) and find_table(grid, *labels, *found[1]) for grid in export.grids)


def units_of(kind: Kind, force: str, length: str, stresses: bool = False) -> dict[str, str]:
    """The unit of each force in a model whose units are `force` and `length`."""
    ours = UNITS[kind] | (dict.fromkeys(MEMBRANE, STRESS) if stresses and kind == "shell" else {})
    return {name: _SPELT[unit].format(force, length) for name, unit in ours.items()}


def case_labels(export: Export, table: Table, names: Names, blank: bool = False) -> pd.Categorical:
    """The column of cases, or the key `case` if there is none."""
    if names in table:
        if export.keys.case is not None:
            raise table.error(None, names, f'the file names its cases, so case = "{export.keys.case}" cannot apply')
        return table.labels(names, blank=blank)
    if export.keys.case is None:
        wanted, found = alternatives(names)[0], listing(filter(None, table.names))
        cause = f'no column "{wanted}" in the header, which has: {found}. If all rows are one case, name it with "case"'
        raise table.error(None, "", cause)
    return constant(export.keys.case, len(table))


def force_table(export: Export, table: Table, layout: Layout, **labels: pd.Categorical) -> ForceTable:
    """The table's forces in our units and signs, beside the given `element`, `station`, `case` and `mode`."""
    table.require_rows()
    stresses = _holds_stresses(export, table, layout)
    absent = [force for force, names in layout.columns.items() if names not in table]
    if lacking := lacks(export, layout.kind, absent):
        cause = (
            f'no column "{alternatives(layout.columns[lacking[0]])[0]}" in the header, which has: '
            f"{listing(filter(None, table.names))}. Export it or, {zero_hint(absent)}"
        )
        raise table.error(None, "", cause)
    unknown = [force for force in absent if force not in export.keys.zero]
    if unknown:
        export.record.warn(f"{export.path.name} has no {listing(unknown)}: checks that need them are incomplete.")
    for force in (force for force in absent if force not in unknown):
        export.record.warn(f"{export.path.name} has no {force} for its {layout.kind}s: it is taken as zero.")
    forces = {
        force: np.zeros(len(table)) if force in absent else _force(export, table, layout, force, stresses)
        for force in FORCES[layout.kind]
    }
    every = {name: labels[name] if name in labels else constant("", len(table)) for name in LABELS}
    rows = pd.DataFrame(every | forces, index=table.lines, copy=False)
    notes = _dash_notes(table, layout) if layout.dash_is_zero else ()
    bare = frozenset(every["element"].categories if unknown else ())
    return ForceTable(
        layout.kind, rows, table.source, membrane_stresses=stresses, assumptions=notes, without_shear=bare
    )


def lacks(export: Export, kind: Kind, absent: Collection[str]) -> list[str]:
    """Those of the `absent` forces that a table cannot do without. It may leave out its shear, but not a part of it."""
    excused = SHEAR[kind] if set(SHEAR[kind]) <= set(absent) else ()
    return [force for force in absent if force not in (*export.keys.zero, *excused)]


def zero_hint(forces: Iterable[str]) -> str:
    return f"if the model has no such force, say so with zero = {json.dumps(list(forces))}"


def cases_where(cases: pd.Categorical | pd.Series, rows: Bools) -> frozenset[str]:
    return frozenset(cases[np.asarray(rows)].unique())


def _force(export: Export, table: Table, layout: Layout, force: str, stresses: bool) -> Floats:
    names = layout.columns[force]
    ours = STRESS if stresses and force in MEMBRANE else UNITS[layout.kind][force]
    try:
        factor = conversion(_unit(export, table, layout, force, ours), ours)
    except ValueError as error:
        raise table.error(None, names, str(error)) from None
    factor *= -1 if force in layout.reversed else 1
    values = table.numbers(names, dash=0.0 if layout.dash_is_zero else None)
    with np.errstate(over="ignore"):
        return values if factor == 1 else values * factor + 0.0


def _stated_unit(export: Export, table: Table, layout: Layout, force: str) -> str:
    names = layout.columns[force]
    printed = (table.unit(names) if names in table else "") or layout.units.get(force, "")
    return export.keys.units.get(force, printed)


def _unit(export: Export, table: Table, layout: Layout, force: str, ours: str) -> str:
    """The unit of a force's column. Raises ValueError if nothing says."""
    keys, stated = export.keys, _stated_unit(export, table, layout, force)
    complete = keys.force_unit and (keys.length_unit or ours == "kN")
    given = _SPELT[ours].format(keys.force_unit, keys.length_unit) if complete else ""
    if not stated and not given:
        missing = " and ".join(key for key in ("force_unit", "length_unit") if not getattr(keys, key))
        heading = f', or write it in the heading, as "{force} [{ours}]"' if table.header_line else ""
        raise ValueError(f"no unit is given; give {missing}{heading}")
    printed = table.unit(layout.columns[force]) or layout.units.get(force, "")
    if force in keys.units and measures(printed, stated) and not np.isclose(conversion(printed, stated), 1):
        raise ValueError(f'the file prints the unit "{printed}", but units gives "{stated}"')
    if force not in keys.units and measures(stated, given) and not np.isclose(conversion(stated, given), 1):
        export.record.warn(
            f"{export.path.name} prints its own units, which are used in place of force_unit and length_unit."
        )
    return stated or given


def _holds_stresses(export: Export, table: Table, layout: Layout) -> bool:
    if layout.kind == "bar":
        return False
    stated = next(filter(None, (_stated_unit(export, table, layout, force) for force in MEMBRANE)), "")
    return measures(stated, STRESS) if stated else layout.stresses


def _dash_notes(table: Table, layout: Layout) -> tuple[str, ...]:
    dashes = np.array([table.dashes(names) for names in layout.columns.values() if names in table])
    if (bare := dashes.all(axis=0)).any():
        raise table.error(int(bare.argmax()), "", 'every force of the row is "-": it has no results')
    return ('A force printed as "-" is one that the element does not have, and is taken as zero.',) * bool(dashes.any())
