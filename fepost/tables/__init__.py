"""The one place that decodes and parses the text files, tables and workbooks that users save.

    table = read_table(path, "name", ("hclpf", "median"))    # required columns; a tuple gives alternatives
    names = table.labels("name")
    hclpf = table.numbers("hclpf", unit="g", assume="g", blank=np.nan)
    raise table.error(row, "hclpf", "must be positive")

`read_grids` gives the raw cells, for layouts that are not one plain table.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fepost.tables.names import fold, name_key
from fepost.tables.text import read_text, read_xml
from fepost.tables.units import conversion

if TYPE_CHECKING:
    from fepost.tables.files import read_grids, read_table, read_tables
    from fepost.tables.grid import Grid
    from fepost.tables.table import Table, find_table

__all__ = [
    "Grid",
    "Table",
    "conversion",
    "find_table",
    "fold",
    "name_key",
    "read_grids",
    "read_table",
    "read_tables",
    "read_text",
    "read_xml",
]

# Loaded on first use, so that a mistake in the project file does not wait for pandas.
_HOMES = {
    "Grid": "grid",
    "Table": "table",
    "find_table": "table",
    "read_grids": "files",
    "read_table": "files",
    "read_tables": "files",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
