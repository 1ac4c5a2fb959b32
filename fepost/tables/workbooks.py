"""The sheets of .xlsx and .xls workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any

from fepost.errors import InputError, unknown
from fepost.tables import limits
from fepost.tables.grid import CellGrid, Grid
from fepost.tables.names import fold
from fepost.tables.text import opened

_CHUNK, _OVERLAP = 2**22, 2**14
_WIDE_CELL = re.compile(rb' r="([A-Z]{2,9})\d+"[^>/]{0,99}>')
_ROW = re.compile(rb'<row r="(\d{1,18})"')
_DEEP_CELL = re.compile(rb' r="[A-Z]+(\d{7,18})')
_FORMULA = rb"<f[^<>]{0,200}(?:/>|>[^<]{0,8192}</f>)"
_FAULTY_CELL = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"(?: s="\d+")?'
    rb'(?: t="e">(?:%b)?<v>(#[ -;?-~]{1,20})</v>|(?: t="n")?>%b(?:<v ?/>|<v></v>)?</c>)' % (_FORMULA, _FORMULA)
)


def xlsx_grids(path: Path, sheet: str | None) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    with opened(path) as stream, _damage_reported(path):
        archive = zipfile.ZipFile(stream)
        faulty = _inspect(path, archive)
        parts = _sheet_parts(archive) if faulty else {}
        stream.seek(0)
        book = CalamineWorkbook.from_filelike(stream)
        grids = []
        names = [about.name for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet]
        for name in _chosen(path, names, sheet):
            cells: list[list[Any]] = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for (row, column), text in faulty.get(parts.get(name, ""), {}).items():
                if row < len(cells) and column < len(cells[row]):
                    cells[row][column] = text
            grids.append(_grid(path, name, cells))
        return grids


def xls_grids(path: Path, sheet: str | None) -> list[Grid]:
    """Read with xlrd, since calamine takes the numbers in LIRA's workbooks for dates."""
    import xlrd

    with opened(path, limits.TEXT_BYTES) as stream, _damage_reported(path):
        data = stream.read()
        _check_chains(data)
        # LIRA writes Windows-1251 and declares 1252. Excel 97 and later hold Unicode, which this does not touch.
        book = xlrd.open_workbook(
            file_contents=data, encoding_override="cp1251", logfile=io.StringIO(), ragged_rows=True
        )
        return [
            _grid(path, name, [[_xls_value(cell) for cell in row] for row in book.sheet_by_name(name).get_rows()])
            for name in _chosen(path, book.sheet_names(), sheet)
        ]


def _check_chains(data: bytes) -> None:
    """xlrd follows the sectors of a short stream for ever if damage has closed their chain into a loop."""
    from xlrd import compdoc

    if data.startswith(compdoc.SIGNATURE):
        container = compdoc.CompDoc(data, logfile=io.StringIO())
        for entry in container.dirlist:
            if entry.name.lower() in ("workbook", "book") and entry.tot_size < container.min_size_std_stream:
                sector, seen = entry.first_SID, set()
                while sector >= 0:
                    if sector in seen:
                        raise ValueError("its sectors form a loop")
                    seen.add(sector)
                    sector = container.SSAT[sector]


def _xls_value(cell: Any) -> Any:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#ERROR")
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value


def _grid(path: Path, name: str, cells: list[list[Any]]) -> Grid:
    return CellGrid(f'{path}, sheet "{name}"' if name.strip() else str(path), cells, name)


def _chosen(path: Path, names: list[str], sheet: str | None) -> list[str]:
    if sheet is None:
        return names
    chosen = [sheet] if sheet in names else [name for name in names if fold(name) == fold(sheet)]
    if not chosen:
        raise InputError(path, "", unknown("sheet", sheet, names))
    return chosen


@contextmanager
def _damage_reported(path: Path) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # the parsers raise anything on a damaged file, and a Rust panic is no Exception
        cause = f"the workbook is damaged or has a password ({str(error)[:120] or type(error).__name__})"
        raise InputError(path, "", f"{cause}; open it in Excel and save it again as .xlsx") from error


def _inspect(path: Path, archive: zipfile.ZipFile) -> dict[str, dict[tuple[int, int], str]]:
    """Refuses what would unpack beyond reason: calamine allocates a sheet's whole rectangle, however empty.

    Returns, by the name of each part, the cells that calamine gives as empty: errors and formulas never computed.
    """
    faulty: dict[str, dict[tuple[int, int], str]] = {}
    parts = archive.infolist()
    if "xl/workbook.xml" not in (part.filename.replace("\\", "/").lower() for part in parts):
        raise InputError(path, "", "this archive is not an .xlsx workbook; save the table as .xlsx or CSV")
    most = min(limits.UNPACKED_BYTES, limits.PACKING_RATIO * path.stat().st_size + 2**25)
    limits.check(path, "bytes in the unpacked workbook", sum(part.file_size for part in parts), most)
    for part in parts:
        if not part.filename.lower().endswith((".xml", ".rels")):
            continue
        columns, rows, chunk = 26, 1, b""
        with archive.open(part) as stream:
            while more := stream.read(_CHUNK):
                chunk = chunk[-_OVERLAP:] + more
                if b"<!ENTITY" in chunk:
                    raise InputError(path, part.filename, "declares XML entities, which are not read")
                columns = max([columns, *map(_column_number, set(_WIDE_CELL.findall(chunk)))])
                rows = max([rows, *map(int, _ROW.findall(chunk) + _DEEP_CELL.findall(chunk))])
                for letters, row, error in _FAULTY_CELL.findall(chunk) if b't="e"' in chunk or b"<f" in chunk else ():
                    cells = faulty.setdefault(PurePosixPath(part.filename).name, {})
                    cells[int(row) - 1, _column_number(letters) - 1] = error.decode() or "a formula never computed"
        limits.check(path, "cells between A1 and a sheet's last cell", columns * rows, limits.SHEET_CELLS)
    return faulty


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The name of the part that holds each sheet."""
    from defusedxml.ElementTree import fromstring

    links = {link.get("Id"): link.get("Target") for link in fromstring(archive.read("xl/_rels/workbook.xml.rels"))}
    return {
        sheet.get("name"): PurePosixPath(links[link]).name
        for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id")
    }


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
