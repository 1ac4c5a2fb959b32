"""Choosing the reader for an export, and what is done alike to whatever it returns."""

from dataclasses import replace
from pathlib import Path

from fepost.errors import InputError, listing, unknown
from fepost.forces import FORCES, ForceTable
from fepost.project.base import matching
from fepost.project.forces import ForcesKeys
from fepost.readers import csi, lira, meshes, opensees, own, scad, staad
from fepost.readers.base import Export, Reader
from fepost.readers.cases import renamed
from fepost.readers.plugins import plugin_readers
from fepost.record import Record
from fepost.tables import Grid, name_key
from fepost.tables.delimited import TextGrid
from fepost.tables.numbers import is_number
from fepost.tables.table import missing_columns

# Asked in this order. A reader of files that are not tables must come before any that looks at `Export.grids`.
READERS: tuple[Reader, ...] = (
    meshes.READER,
    opensees.READER,
    csi.READER,
    scad.READER,
    lira.READER,
    own.READER,
    staad.READER,
)
_NUMBERS_IN_A_ROW_OF_FORCES = 7


def read_forces(keys: ForcesKeys, record: Record) -> list[ForceTable]:
    """The force tables of one `[[forces]]` entry, in our units and signs. There is at least one."""
    path = Path("DataFrame") if keys.file is None else record.file(keys.file, "[[forces]] file")
    export = Export(path, keys, record)
    reader = _chosen(export)
    tables = [table for table in reader.read(export) if export.wants(table.kind)]
    if not tables:
        cause = (
            f'no table of the forces of {keys.kind or "bars or shells"} was found, reading it as "{reader.names[0]}"'
        )
        raise export.passed_over[0] if export.passed_over else InputError(path, "", cause)
    _report_unread(export, tables)
    if any(isinstance(grid, TextGrid) and grid.encoding == "cp1251" for grid in export.opened_grids):
        record.assume(f"{path.name} does not state its encoding, and is read as Windows-1251.")
    return _with_case_names(export, [_with_signs(export, table) for table in tables])


def _chosen(export: Export) -> Reader:
    program = export.keys.program
    if export.keys.table is not None or export.keys.columns:
        return own.READER
    if program is None:
        return _detected(export)
    readers = [*READERS, *plugin_readers()]
    for reader in readers:
        if name_key(program) in map(name_key, reader.names):
            return reader
    names = [name for reader in readers for name in reader.names[:2] if name.isascii() and name.isalnum()]
    raise export.record.error("[[forces]] program", unknown("program", program, names))


def _detected(export: Export) -> Reader:
    """Our readers are asked first, so that installing a package cannot change how a known format is read."""
    fault = None
    try:
        if reader := next((reader for reader in READERS if reader.recognises(export)), None):
            return reader
    except InputError as error:
        fault = error
    if reader := next((reader for reader in plugin_readers() if reader.recognises(export)), None):
        return reader
    if fault:
        raise fault
    if all(_starts_with_numbers(grid) for grid in export.grids):
        cause = (
            'the rows of numbers have no header to tell what they are. Give program = "scad" for a dump of element, '
            'section, case and six forces, "elements" for an OpenSees recorder, or else "columns"'
        )
        raise InputError(export.path, "", cause)
    nearest = missing_columns(export.path, export.grids, ["element", "case", ("N", "Nx")])
    cause = (
        f"no program's table of forces is recognised. As our own table, it has {nearest.cause}. "
        'Name the program that wrote it with "program", or describe its layout with "columns"'
    )
    raise InputError(nearest.source, nearest.place, cause)


def _starts_with_numbers(grid: Grid) -> bool:
    return sum(map(is_number, grid.first_cells)) > _NUMBERS_IN_A_ROW_OF_FORCES


def _report_unread(export: Export, tables: list[ForceTable]) -> None:
    """No sheet is left out in silence, least of all one that looks like more rows of a table."""
    for error in export.passed_over:
        export.record.warn(f"Not read: {error}.")
    read = {table.source for table in tables} | {error.source for error in export.passed_over}
    unread = [grid for grid in export.opened_grids if grid.source not in read and grid.head]
    for grid in unread:
        if _starts_with_numbers(grid):
            raise InputError(
                grid.source, "", "the sheet has rows of numbers but no header; give it one, or choose a sheet"
            )
    if unread:
        sheets = listing(f'"{grid.sheet}"' for grid in unread)
        export.record.assume(f"Sheets of {export.path.name} from which no forces were read: {sheets}.")


def _with_signs(export: Export, table: ForceTable) -> ForceTable:
    forces = [force for force in FORCES[table.kind] if export.keys.signs.get(force) == -1]
    if not forces:
        return table
    note = f"The signs of {listing(forces)} in {export.path.name} are reversed, as the project asks."
    rows = table.rows.assign(**{force: 0.0 - table.rows[force] for force in forces})
    return replace(table, rows=rows, assumptions=(*table.assumptions, note))


def _with_case_names(export: Export, tables: list[ForceTable]) -> list[ForceTable]:
    keys = export.keys
    if not keys.rename and not keys.case_prefix:
        return tables
    known = list(dict.fromkeys(case for table in tables for case in table.rows["case"].cat.categories))
    names = {}
    for old, new in keys.rename.items():
        if (case := matching(old, known)) is None:
            raise export.record.error("[[forces]] rename", unknown("case", old, known))
        names[case] = new
    return [renamed(table, lambda case: keys.case_prefix + names.get(case, case)) for table in tables]
