"""Opening a file of tables, whatever its extension says."""

import re
from pathlib import Path

import pyarrow as pa

from fepost.errors import InputError, listing
from fepost.tables import limits
from fepost.tables.delimited import TextGrid
from fepost.tables.grid import FrameGrid, Grid
from fepost.tables.pages import html_grid
from fepost.tables.table import Names, Table, find_table, missing_columns
from fepost.tables.text import opened, opening
from fepost.tables.workbooks import xls_grids, xlsx_grids

_HTML = re.compile(rb"<(?:!doctype html|html|table|body|head|meta)\b", re.IGNORECASE)


def read_grids(path: Path, sheet: str | None = None) -> list[Grid]:
    """The sheets of an .xlsx or .xls workbook, or the one grid of a CSV, text, HTML or Parquet file.

    Args:
        path: The file. Its content tells its format.
        sheet: The only sheet to read, if the file is a workbook.
    """
    with opened(path) as stream:
        start = stream.read(4096)
    if start.startswith(b"PK\x03\x04"):
        return xlsx_grids(path, sheet)
    if start.startswith((b"\xd0\xcf\x11\xe0", b"\x09\x08", b"\x09\x04", b"\x09\x02", b"\x09\x00\x04\x00")):
        return xls_grids(path, sheet)
    if start.startswith(b"PAR1\x15"):
        return [_parquet_grid(path)]
    letters = opening(path)
    if not letters and len(start) < 4096:
        raise InputError(path, "", "the file is empty")
    if letters.startswith(b"<") and _HTML.search(letters):
        return [html_grid(path)]
    return [TextGrid(path)]


def read_tables(path: Path, *required: Names, sheet: str | None = None) -> list[Table]:
    """The table on each sheet that has the `required` columns. It is an error if none has."""
    grids = read_grids(path, sheet)
    tables = [table for grid in grids if (table := find_table(grid, *required))]
    if not tables:
        raise missing_columns(path, grids, required)
    return tables


def read_table(path: Path, *required: Names, sheet: str | None = None) -> Table:
    """The file's one table with the `required` columns, each a name or a tuple of alternatives. It has rows."""
    first, *others = read_tables(path, *required, sheet=sheet)
    if others:
        sheets = listing(f'"{table.grid.sheet}"' for table in (first, *others))
        raise InputError(path, "", f"the sheets {sheets} all hold such a table; keep one of them")
    first.require_rows()
    return first


def _parquet_grid(path: Path) -> Grid:
    from pyarrow import parquet

    try:
        with parquet.ParquetFile(path) as file:
            limits.check(path, "rows", file.metadata.num_rows, limits.ROWS)
            return FrameGrid(str(path), file.read().to_pandas(split_blocks=True, self_destruct=True))
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(path, "", f"the Parquet file is damaged: {str(error)[:120]}") from error
